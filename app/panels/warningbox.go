package panels

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
)

// Limits of the displayed warnings, because the box covers part of the views.
const (
	maxWarningCount  = 3
	maxWarningLength = 200 // in runes
)

// WarningBox reports a loss or a danger over the views. Only its buttons receive mouse events.
type WarningBox struct {
	*ui.PassiveCard
	textLabel *widget.Label
	// editControls are the Show and Undo buttons and their caption.
	editControls  []fyne.CanvasObject
	showAllButton *ui.Button
	fullText      string
	onResized     func()
}

// WarningActions holds the callbacks from the warning box to the window.
type WarningActions struct {
	Undo, ShowLocation func()
	// OnResized is called when the box's minimum size may have changed.
	OnResized func()
}

// NewWarningBox returns a hidden box.
func NewWarningBox(host *ui.Host, actions WarningActions) *WarningBox {
	b := &WarningBox{textLabel: ui.NewParagraph(""), onResized: actions.OnResized}
	undoButton := ui.NewButton(ui.Tr("Undo"), theme.ContentUndoIcon(), func() {
		b.Hide()
		actions.Undo()
	})
	undoButton.Importance = widget.HighImportance
	showButton := ui.NewButton(ui.Tr("Show"), theme.VisibilityIcon(), actions.ShowLocation)
	caption := ui.WithCaptionSize(ui.NewTruncatedLabel(ui.Tr("Marked in pink")))
	b.editControls = []fyne.CanvasObject{showButton, undoButton, caption}
	b.showAllButton = ui.NewButton(ui.Tr("Show all…"), nil, func() { showFullText(host, b.fullText) })
	buttonRow := ui.WithPadding(0, 4, 8, 0, container.NewBorder(nil, nil, container.NewHBox(showButton, undoButton, b.showAllButton), nil, caption))
	icon := ui.WithPadding(6, 0, 4, -4, widget.NewIcon(theme.NewWarningThemedResource(theme.WarningIcon())))
	closeButton := ui.NewFlatButton("", theme.CancelIcon(), func() { b.Hide() })
	b.PassiveCard = ui.NewPassiveCard(container.NewBorder(nil, nil, container.NewVBox(icon), container.NewVBox(closeButton), ui.NewCompactVBox(b.textLabel, buttonRow)))
	b.Hide()
	return b
}

// ShowWarnings replaces the text with warnings, which must already be translated. The Show and Undo buttons are
// visible if isEdit is true.
func (b *WarningBox) ShowWarnings(warnings []string, isEdit bool) {
	b.fullText = ui.JoinLines(warnings)
	b.textLabel.SetText(truncateWarnings(warnings))
	ui.SetVisible(b.showAllButton, b.textLabel.Text != b.fullText)
	for _, control := range b.editControls {
		ui.SetVisible(control, isEdit)
	}
	b.Show()
	b.Refresh() // lays out the row of buttons
	b.onResized()
}

func truncateWarnings(warnings []string) string {
	var lines []string
	for _, line := range warnings[:min(len(warnings), maxWarningCount)] {
		truncatedLine := ui.TruncateText(line, maxWarningLength)
		if separatorIndex := strings.LastIndex(truncatedLine, ", "); truncatedLine != line && separatorIndex > 0 {
			truncatedLine = truncatedLine[:separatorIndex] + ", …" // truncate a list at an item boundary
		}
		lines = append(lines, truncatedLine)
	}
	return ui.JoinLines(lines)
}
