package ui

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/voxel/placement"
	"terrace/world"
	"terrace/world/gamestate"
)

// BlockPicker creates the icons, buttons and dialog with which the user selects a block from one catalog.
type BlockPicker struct {
	// ListsFurniture adds the designs of the world to each list, after the blocks.
	ListsFurniture bool

	host       *Host
	paintNames gamestate.PaintNames
	catalog    *voxel.Catalogue
	icons      *scene.IconCache
}

// NewBlockPicker returns a picker for the blocks of w, which must be the open world.
func (h *Host) NewBlockPicker(w *world.World) BlockPicker {
	return BlockPicker{host: h, paintNames: w.GameState().GetPaintNames(), catalog: w.Catalogue(), icons: h.BlockIcons()}
}

// NewBlockPickerForVersion returns a picker for a game version, with the default palette and textures. It needs no
// open world.
func (h *Host) NewBlockPickerForVersion(version voxel.Version) BlockPicker {
	catalog := voxel.NewCatalogue(version)
	return BlockPicker{host: h, catalog: catalog, icons: scene.NewIconCache(catalog, voxel.DefaultPalette(), texture.DefaultAtlas())}
}

// NewIcon returns an icon of cell, sized for a list row.
func (p BlockPicker) NewIcon(cell voxel.Cell) *canvas.Image {
	const iconSize = 28
	icon := &canvas.Image{Image: p.icons.Icon(cell), FillMode: canvas.ImageFillContain}
	icon.SetMinSize(fyne.NewSquareSize(iconSize))
	return icon
}

// FormatCellName returns the translated block name of cell, followed by its paint color if it is painted. Furniture has
// the name of its design.
func (p BlockPicker) FormatCellName(cell voxel.Cell) string {
	if cell.ID() == voxel.Furniture {
		return FormatDesignName(p.icons.GetDesigns(), cell.DesignIndex())
	}
	name := TranslateBlockName(p.catalog.Block(cell.ID()).Name)
	if paintIndex, isPainted := p.catalog.PaintIndex(cell); isPainted {
		return name + " · " + ListPaintNames(p.paintNames)[paintIndex]
	}
	return name
}

// FormatDesignName returns the name of designs[index] or, if it has none, a translated one with its index.
func FormatDesignName(designs map[int]voxel.Design, index int) string {
	return FormatItemKind(items.Kind{Item: voxel.Furniture.Cell().WithDesignIndex(index), DesignName: message.Sanitize(designs[index].Name)})
}

// NewButton returns a button that displays *value and opens the picker dialog to change it. The dialog lists the
// blocks that filter accepts. Both filter and onChanged may be nil.
func (p BlockPicker) NewButton(value *voxel.Cell, filter func(*voxel.Block) bool, onChanged func()) fyne.CanvasObject {
	content := container.NewStack()
	var updateContent func()
	showPicker := func() {
		p.ShowDialog(filter, func(cell voxel.Cell) {
			*value = cell
			updateContent()
			if onChanged != nil {
				onChanged()
			}
		})
	}
	updateContent = func() {
		content.Objects = []fyne.CanvasObject{p.newCellButton(*value, theme.SearchIcon(), showPicker)}
		content.Refresh()
	}
	updateContent()
	return content
}

// NewFoldButton returns a button that displays cell, and whether a list below it is open.
func (p BlockPicker) NewFoldButton(cell voxel.Cell, isOpen bool, onTapped func()) fyne.CanvasObject {
	if isOpen {
		return p.newCellButton(cell, theme.MenuDropUpIcon(), onTapped)
	}
	return p.newCellButton(cell, theme.MenuDropDownIcon(), onTapped)
}

func (p BlockPicker) newCellButton(cell voxel.Cell, icon fyne.Resource, onTapped func()) fyne.CanvasObject {
	label := container.NewBorder(nil, nil, WithPadding(0, 0, 6, 0, p.NewIcon(cell)), WithPadding(0, 0, 0, 6, widget.NewIcon(icon)), NewTruncatedLabel(p.FormatCellName(cell)))
	return container.NewStack(NewButton("", nil, onTapped), label)
}

// FindMatches returns the standalone blocks whose translated or English name matches text. A nil filter accepts
// all.
func (p BlockPicker) FindMatches(text string, filter func(*voxel.Block) bool) []*voxel.Block {
	return slices.DeleteFunc(parse.BlockIndex{Blocks: p.catalog, Localize: TranslateBlockName}.Search(text), func(b *voxel.Block) bool {
		return !p.catalog.IsStandalone(b.ID) || filter != nil && !filter(b)
	})
}

func (p BlockPicker) newPaintedCell(b *voxel.Block, paintIndex int) voxel.Cell {
	if paintedCell, ok := p.catalog.ApplyPaint(p.catalog.ToCanonical(b.ID.Cell()), paintIndex); ok && paintIndex >= 0 {
		return p.catalog.FromCanonical(paintedCell)
	}
	return placement.OrientUpright(b.ID.Cell())
}

// ListPaintOptions returns an option with the value -1 for no paint, followed by one for each palette index.
func ListPaintOptions(customNames gamestate.PaintNames) []Option[int] {
	options := []Option[int]{NewOption(-1, Tr("No paint"))}
	for i, name := range ListPaintNames(customNames) {
		options = append(options, NewOption(i, name))
	}
	return options
}

// ListPaintNames returns the paint names in palette order: those in customNames, or else the translated defaults. They are
// distinct, as a drop-down requires.
func ListPaintNames(customNames gamestate.PaintNames) (names []string) {
	for i, label := range items.PaintLabels {
		name := cmp.Or(TruncateText(message.Sanitize(customNames[i]), entities.MaxPaintNameLength), Tr(label))
		if slices.Contains(names, name) {
			name += " (" + strconv.Itoa(i) + ")"
		}
		names = append(names, name)
	}
	return names
}
