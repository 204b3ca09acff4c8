package dialogs

import (
	"strconv"

	"terrace/app/ui"
	"terrace/world/storage"

	"fyne.io/fyne/v2"
)

// ShowDetails shows the world's path, version, format and generator settings.
func ShowDetails(c Context) {
	form := ui.NewForm()
	addRow := func(label, value string) {
		valueLabel := ui.NewParagraph(value)
		valueLabel.Selectable, valueLabel.Wrapping = true, fyne.TextWrapWord
		form.AddRow(label, valueLabel)
	}
	info := c.Session.World.Info()
	if c.Session.World.HasPath() {
		addRow(ui.Tr("Place"), c.Session.World.Path())
	}
	addRow(ui.Tr("Survivalcraft version"), ui.TruncateText(info.Version, 40))
	version := c.Session.World.Catalogue().Version()
	addRow(ui.Tr("Format"), ui.Trf("%s, %d blocks high", storage.FormatOf(version), version.Height()))
	addRow(ui.Tr("Game mode"), ui.Tr(ui.TruncateText(info.GameMode, 40)))
	addRow(ui.Tr("Terrain"), ui.Trf("%s, sea level %d", ui.Tr(ui.TruncateText(info.Terrain.Mode, 40)), info.Terrain.SeaLevel()))
	if info.Terrain.HasSeed {
		addRow(ui.Tr("Seed"), strconv.Itoa(int(info.Terrain.Seed)))
	}
	addRow(ui.Tr("Saved chunks"), strconv.Itoa(len(c.Session.World.Chunks())))
	addRow(ui.Tr("Unsaved land"), ui.JoinLines(ui.TranslateAll(c.Session.World.Prediction().Describe())))
	dialog := c.NewModal(info.Name, form.Container, ui.WideDialogWidth-80)
	dialog.Show(dialog.NewDefaultCloseButton(ui.Tr("Close"), nil))
}
