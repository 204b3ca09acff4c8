package dialogs

import (
	"strings"

	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/voxel"
)

// showValidation sets label to text, or to err if that is not nil, and enables confirmButton only if err is nil.
func showValidation(label *widget.Label, confirmButton *widget.Button, text string, err error) {
	if err != nil {
		text = ui.FormatError(err)
	}
	label.SetText(text)
	ui.SetEnabled(confirmButton, err == nil)
}

// showEmphasizedValidation is [showValidation] with err in the theme's error color.
func showEmphasizedValidation(label *widget.Label, confirmButton *widget.Button, text string, err error) {
	label.Importance = widget.MediumImportance
	if err != nil {
		label.Importance = widget.DangerImportance
	}
	showValidation(label, confirmButton, text, err)
}

// formatStructureSummary returns one paragraph with the size of structure, followed by notes.
func formatStructureSummary(structure *voxel.Structure, notes []message.Text) string {
	size := ui.FormatSentence(ui.Trf("%d × %d blocks, %d high", structure.Width, structure.Depth, structure.Height))
	return strings.Join(append([]string{size}, ui.TranslateAll(notes)...), " ")
}
