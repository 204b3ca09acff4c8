package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/scene"
	"terrace/voxel"
)

// designTile shows one design in a grid, which reuses it for other designs as it scrolls.
type designTile struct {
	widget.BaseWidget
	icon           *canvas.Image
	nameLabel      *widget.Label
	selectionFrame *canvas.Rectangle
}

func newDesignTile() *designTile {
	const iconSize = 64
	t := &designTile{
		icon:           &canvas.Image{FillMode: canvas.ImageFillContain},
		nameLabel:      ui.WithCaptionSize(ui.NewTruncatedLabel("")),
		selectionFrame: &canvas.Rectangle{StrokeColor: theme.Color(theme.ColorNamePrimary), StrokeWidth: 3, CornerRadius: 4},
	}
	t.icon.SetMinSize(fyne.NewSquareSize(iconSize))
	t.nameLabel.Alignment = fyne.TextAlignCenter
	t.ExtendBaseWidget(t)
	return t
}

// CreateRenderer implements [fyne.Widget].
func (t *designTile) CreateRenderer() fyne.WidgetRenderer {
	const tileWidth = 108
	content := ui.NewCompactVBox(ui.WithPadding(6, 0, 0, 0, t.icon), t.nameLabel)
	return widget.NewSimpleRenderer(container.NewStack(ui.WithMinSize(tileWidth, 0, content), t.selectionFrame))
}

func (t *designTile) showDesign(icons *scene.IconCache, index int, name string, isSelected bool) {
	t.icon.Image = icons.Icon(voxel.Furniture.Cell().WithDesignIndex(index))
	t.icon.Refresh()
	ui.SetText(t.nameLabel, name)
	ui.SetVisible(t.selectionFrame, isSelected)
}

// showDesignChooser shows the designs of icons that have indices, and calls onSelected with the index that the user clicks.
func showDesignChooser(c Context, title string, icons *scene.IconCache, indices []int, onSelected func(index int)) {
	const dialogHeight = 460
	var modal *ui.Modal
	grid := ui.NewGrid(func() int { return len(indices) }, newDesignTile, func(i int, tile *designTile) {
		tile.showDesign(icons, indices[i], ui.FormatDesignName(icons.GetDesigns(), indices[i]), false)
	}, func(i int) {
		modal.Close()
		onSelected(indices[i])
	})
	modal = c.NewModal(title, grid, ui.DefaultDialogWidth)
	modal.PreferredHeight = dialogHeight
	modal.Show(modal.NewCancelButton())
}

// newDesignIcon returns the icon of the design at index, of size by size units.
func newDesignIcon(icons *scene.IconCache, index int, size float32) *canvas.Image {
	icon := &canvas.Image{Image: icons.Icon(voxel.Furniture.Cell().WithDesignIndex(index)), FillMode: canvas.ImageFillContain}
	icon.SetMinSize(fyne.NewSquareSize(size))
	return icon
}
