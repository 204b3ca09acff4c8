package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
)

// zoomableMap is a map in a dialog. A positive stepCount zooms in.
type zoomableMap interface {
	fyne.CanvasObject
	zoomBy(stepCount int)
}

// newZoomPanel returns mapView above a row of statusLabel, extraButtons and the zoom buttons, and hint below that.
func newZoomPanel(mapView zoomableMap, statusLabel *widget.Label, hint string, extraButtons ...fyne.CanvasObject) *fyne.Container {
	buttons := container.NewHBox(extraButtons...)
	buttons.Add(ui.NewFlatButton("", theme.ZoomInIcon(), func() { mapView.zoomBy(1) }))
	buttons.Add(ui.NewFlatButton("", theme.ZoomOutIcon(), func() { mapView.zoomBy(-1) }))
	footer := ui.NewCompactVBox(container.NewBorder(nil, nil, nil, buttons, statusLabel), ui.WithCaptionSize(ui.NewParagraph(hint)))
	return ui.WithPadding(0, 0, 12, 0, container.NewVBox(mapView, footer))
}
