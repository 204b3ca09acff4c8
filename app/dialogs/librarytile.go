package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
)

// libraryTile shows one entry in the library's grid. The grid reuses it for other entries as it scrolls.
type libraryTile struct {
	widget.BaseWidget
	thumbnail *canvas.Image
	// placeholder is shown until there is a thumbnail, and for an entry that has none.
	placeholder *widget.Icon
	nameLabel   *widget.Label
	// checkMark and selectionFrame are visible while the entry is selected for scattering.
	checkMark                  fyne.CanvasObject
	selectionFrame             *canvas.Rectangle
	renameButton, removeButton *widget.Button
}

func newLibraryTile() *libraryTile {
	primaryColor := theme.Color(theme.ColorNamePrimary)
	checkIcon := widget.NewIcon(theme.NewColoredResource(theme.ConfirmIcon(), theme.ColorNameForegroundOnPrimary))
	t := &libraryTile{
		thumbnail:      &canvas.Image{FillMode: canvas.ImageFillContain},
		placeholder:    widget.NewIcon(nil),
		nameLabel:      ui.NewTruncatedLabel(""),
		checkMark:      ui.WithMinSize(26, 26, container.NewStack(&canvas.Rectangle{FillColor: primaryColor, CornerRadius: 4}, checkIcon)),
		selectionFrame: &canvas.Rectangle{StrokeColor: primaryColor, StrokeWidth: 3, CornerRadius: 4},
		renameButton:   widget.NewButtonWithIcon("", theme.DocumentCreateIcon(), nil),
		removeButton:   widget.NewButtonWithIcon("", theme.DeleteIcon(), nil),
	}
	t.nameLabel.Alignment = fyne.TextAlignCenter
	t.ExtendBaseWidget(t)
	return t
}

// CreateRenderer implements [fyne.Widget].
func (t *libraryTile) CreateRenderer() fyne.WidgetRenderer {
	const pictureWidth, pictureHeight, placeholderSize = 156, 117, 40
	topRow := container.NewVBox(container.NewHBox(t.checkMark, layout.NewSpacer(), t.renameButton, t.removeButton))
	placeholder := container.NewCenter(ui.WithMinSize(placeholderSize, placeholderSize, t.placeholder))
	picture := ui.WithMinSize(pictureWidth, pictureHeight, container.NewStack(placeholder, t.thumbnail, ui.WithPadding(2, 0, 2, 2, topRow)))
	return widget.NewSimpleRenderer(container.NewStack(ui.WithPadding(4, 0, 4, 4, ui.NewCompactVBox(picture, t.nameLabel)), t.selectionFrame))
}

func (t *libraryTile) showThumbnail(result thumbnailResult) {
	if t.thumbnail.Image != result.image {
		t.thumbnail.Image = result.image
		t.thumbnail.Refresh()
	}
	ui.SetVisible(t.thumbnail, result.image != nil)
	icon := theme.FileImageIcon()
	if result.err != nil {
		icon = theme.NewWarningThemedResource(theme.WarningIcon())
	}
	t.placeholder.SetResource(icon)
}
