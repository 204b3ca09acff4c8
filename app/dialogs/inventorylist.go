package dialogs

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/voxel"
	"terrace/voxel/items"
)

// itemCategory is a filter of an [itemList]. Its value is its index in the drop-down.
type itemCategory int

const (
	allCategories itemCategory = iota
	blocksCategory
	toolsCategory
	clothesCategory
	eggsCategory
	furnitureCategory
)

// itemList lists the kinds of items in one category, or those of any category that match the search text.
type itemList struct {
	*fyne.Container
	catalog                ui.ItemCatalog
	allKinds, visibleKinds []items.Kind
	category               itemCategory
	searchField            *ui.TextField
	categoryDropDown       *ui.DropDown
	list                   *ui.List
	noMatchLabel           *widget.Label
}

// newItemList returns a list of kinds that calls onChosen for a click on a row, or for Enter after a search. Enter
// with no search text calls onAccepted.
func newItemList(host *ui.Host, catalog ui.ItemCatalog, kinds []items.Kind, onChosen func(voxel.Cell), onAccepted func()) *itemList {
	l := &itemList{catalog: catalog, allKinds: kinds, visibleKinds: kinds, searchField: host.NewTextField("")}
	l.list = ui.NewImageList(func() int { return len(l.visibleKinds) }, func(i int, img *canvas.Image, label *widget.Label) {
		label.SetText(ui.FormatItemKind(l.visibleKinds[i]))
		catalog.DrawIcon(l.visibleKinds[i].Item, img)
	})
	l.list.OnSelected = func(i widget.ListItemID) {
		l.list.UnselectAll()
		onChosen(l.visibleKinds[i].Item)
	}
	l.noMatchLabel = ui.NewParagraph(ui.Tr("Nothing has that name. Try a shorter word."))
	l.noMatchLabel.Hide()
	l.searchField.PlaceHolder = ui.Tr("Search for an item")
	l.searchField.OnChanged = func(text string) {
		if text != "" && l.category != allCategories {
			l.showCategory(allCategories)
		}
		l.updateRows()
	}
	l.searchField.OnSubmitted = func(text string) {
		if strings.TrimSpace(text) == "" {
			onAccepted() // the search field always has the focus, so the dialog never receives Enter
			return
		}
		l.list.Select(0)
	}
	l.categoryDropDown = ui.NewDropDown(&l.category, func() {
		if l.category != allCategories {
			l.searchField.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd}) // SetText keeps a selection, and the next typed character would be lost
			l.searchField.SetText("")
		}
		l.updateRows()
	}, l.listCategoryOptions()...)
	l.Container = container.NewBorder(container.NewVBox(l.searchField, l.categoryDropDown), nil, nil, nil, l.list, l.noMatchLabel)
	return l
}

func (l *itemList) listCategoryOptions() []ui.Option[itemCategory] {
	options := []ui.Option[itemCategory]{
		ui.NewOption(allCategories, ui.Tr("All items")),
		ui.NewOption(blocksCategory, ui.Tr("Blocks and plants")),
		ui.NewOption(toolsCategory, ui.Tr("Tools, weapons and food")),
		ui.NewOption(clothesCategory, ui.Tr("Clothes and armour")),
		ui.NewOption(eggsCategory, ui.Tr("Eggs")),
	}
	if len(l.catalog.Designs) > 0 {
		options = append(options, ui.NewOption(furnitureCategory, ui.TranslateBlockName("furniture")))
	}
	return options
}

func (l *itemList) getCategory(item voxel.Cell) itemCategory {
	switch {
	case item.ID() == voxel.Clothing:
		return clothesCategory
	case item.ID() == voxel.Egg:
		return eggsCategory
	case item.ID() == voxel.Furniture:
		return furnitureCategory
	case item.ID() != voxel.Seeds && items.LookupBlock(l.catalog.Blocks, item).Kind == voxel.KindItem:
		return toolsCategory
	}
	return blocksCategory
}

func (l *itemList) showCategory(category itemCategory) {
	if category != l.category {
		l.categoryDropDown.SetSelectedIndex(int(category))
	}
}

func (l *itemList) updateRows() {
	l.visibleKinds = slices.DeleteFunc(l.catalog.FilterKinds(l.allKinds, l.searchField.Text), func(kind items.Kind) bool {
		return l.category != allCategories && l.getCategory(kind.Item) != l.category
	})
	ui.SetVisible(l.noMatchLabel, len(l.visibleKinds) == 0)
	l.list.ScrollToTop()
	l.list.Refresh()
}
