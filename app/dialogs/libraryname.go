package dialogs

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/exchange/library"
)

// ShowSaveToLibrary prompts for a name, and saves the selection to the library.
func ShowSaveToLibrary(c Context) {
	hint := ui.Tr("The selection is saved with its chests, signs, furniture and circuits. What is it called?")
	showBuildNamePrompt(c, ui.Tr("Save to the library"), hint, ui.Tr("My build"), c.Session.SaveSelectionToLibrary)
}

// showBuildNamePrompt calls saveName with a valid name. The dialog stays open until saveName calls onSaved.
func showBuildNamePrompt(c Context, title, hint, initialName string, saveName func(name string, onSaved func())) {
	field, errorLabel := c.NewTextField(initialName), ui.WithCaptionSize(ui.NewTruncatedLabel(""))
	errorLabel.Importance = widget.DangerImportance
	dialog := c.NewModal(title, container.NewVBox(ui.NewParagraph(hint), field, errorLabel), ui.DefaultDialogWidth)
	saveButton := dialog.SetDefaultButton(widget.NewButton(ui.Tr("Save"), func() {
		if name, err := library.NormalizeName(field.Text); err == nil && c.Runner.CurrentTask() == nil {
			saveName(name, dialog.Close)
		}
	}))
	field.OnChanged = func(text string) {
		_, err := library.NormalizeName(text)
		ui.SetEnabled(saveButton, err == nil)
		errorText := ""
		if err != nil && text != "" {
			errorText = ui.FormatError(err)
		}
		errorLabel.SetText(errorText)
	}
	dialog.Show(dialog.NewCancelButton(), saveButton)
	c.FocusField(field)
}
