package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// NewSideColumn returns the column that holds options and, while it is visible, history below them. Its minimum size
// is constant, so that neither of them can move or resize the views.
func NewSideColumn(options, history fyne.CanvasObject) *fyne.Container {
	return container.New(sideColumnLayout{}, options, history)
}

type sideColumnLayout struct{}

func (sideColumnLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(optionsPanelWidth, 0)
}

func (sideColumnLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const historyFraction = 0.4 // of the height
	options, history := objects[0], objects[1]
	historyHeight := float32(0)
	if history.Visible() {
		historyHeight = historyFraction * size.Height
		history.Resize(fyne.NewSize(size.Width, historyHeight))
		history.Move(fyne.NewPos(0, size.Height-historyHeight))
	}
	options.Resize(size.SubtractWidthHeight(0, historyHeight))
}
