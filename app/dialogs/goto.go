package dialogs

import (
	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/tools/parse"
)

// ShowGoTo prompts for coordinates and moves the camera to them.
func ShowGoTo(c Context) {
	field := c.NewTextField(ui.FormatColumn(c.Camera.Center()))
	dialog := c.NewModal(ui.Tr("Go to coordinates"), container.NewVBox(ui.NewParagraph(ui.Tr("Type X and Z, such as -120, 45.")), field), ui.NarrowDialogWidth)
	goButton := dialog.NewDefaultCloseButton(ui.Tr("Go"), func() {
		position, _ := parse.ParsePosition(field.Text) // invalid text disables the button
		if position.HasY {
			c.Camera.StandAt(position.BlockPos)
			return
		}
		c.Camera.GoTo(position.Column())
	})
	field.OnChanged = func(text string) {
		_, err := parse.ParsePosition(text)
		ui.SetEnabled(goButton, err == nil)
	}
	dialog.Show(dialog.NewCancelButton(), goButton)
	c.FocusField(field)
}
