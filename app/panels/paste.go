package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/tools"
	"terrace/voxel"
)

func buildPastePanel(form *formBuilder) {
	pasteController := form.session.Paste
	scatterController, masks := form.session.Scatter, &form.session.Tools.Masks
	form.addLayoutKey(func() any {
		return [...]any{pasteController.Clipboard().Clip, pasteController.IsMove, scatterController.Enabled, len(scatterController.LoadedClips), scatterController.FillsSelection, form.session.Tools.SavedOnly, masks.ByHeight, masks.BySlope, masks.BySurface}
	})
	if !pasteController.IsMove {
		form.addRow(ui.WithPadding(6, 0, 0, 0, ui.NewSegmentedControl(&scatterController.Enabled, form.notifyChanged, ui.NewOption(false, ui.Tr("One place")), ui.NewOption(true, ui.Tr("Scatter"))).Container))
	}
	libraryButton := form.newButton(ui.Tr("Library of builds…"), form.actions.OpenLibrary, nil)
	libraryButton.Icon = theme.GridIcon()
	form.addRow(ui.WithPadding(6, 2, 0, 0, libraryButton))
	if scatterController.Enabled {
		addScatterRows(form)
		return
	}
	newOpenButton := func(label string, format exchange.Format) *ui.Button {
		return form.newButton(label, func() { form.actions.OpenFile(format) }, nil)
	}
	form.addRow(ui.WithPadding(2, 2, 0, 0, container.NewGridWithColumns(2, newOpenButton(ui.Tr("Schematic"), exchange.Schematic), newOpenButton(ui.Tr("Song"), exchange.Song))))
	form.addRow(ui.WithPadding(2, 2, 0, 0, container.NewGridWithColumns(2, newOpenButton(ui.Tr("Picture"), exchange.Picture), newOpenButton(ui.Tr("3D model"), exchange.Model))))
	if !pasteController.HasClip() {
		form.addHint(ui.Tr("There is nothing to paste yet. Choose a build from the library, or select some land and press Copy."))
		return
	}
	form.addHint(ui.Tr("Click or drag to place it, then confirm below. The arrow keys, Page Up and Page Down shift it."))
	addClipRows(form)
	addPositionRows(form)
	form.addRow(form.newCheckBox(ui.Tr("Protect builds"), &pasteController.Protect))
	confirmLabel := ui.Tr("Paste here")
	if pasteController.IsMove {
		confirmLabel = ui.Tr("Move here")
	}
	form.addRow(form.newPrimaryButton(confirmLabel, form.actions.Paste, func() bool { return pasteController.IsPlaced }))
	if !form.addExpander(pasteController.SkipAir || pasteController.Repetition.CopyCount > 1) {
		return
	}
	form.addRow(form.newCheckBox(ui.Tr("Keep what is in its gaps"), &pasteController.SkipAir))
	if !pasteController.IsMove {
		addRepeatRows(form)
	}
}

func addRepeatRows(form *formBuilder) {
	const maxGap = 64
	repetition := &form.session.Paste.Repetition
	form.addSeparator()
	form.addNumberBox(ui.Tr("Copies in a row"), &repetition.CopyCount, 1, tools.MaxCopies)
	form.addRow(ui.NewDropDown(&repetition.Direction, form.notifyChanged,
		ui.NewOption(voxel.BlockPos{X: 1}, ui.Tr("To the east")), ui.NewOption(voxel.BlockPos{X: -1}, ui.Tr("To the west")),
		ui.NewOption(voxel.BlockPos{Z: 1}, ui.Tr("To the south")), ui.NewOption(voxel.BlockPos{Z: -1}, ui.Tr("To the north")),
		ui.NewOption(voxel.BlockPos{Y: 1}, ui.Tr("Upwards"))))
	form.addNumberBox(ui.Tr("Gap between them"), &repetition.Gap, 0, maxGap)
}

func addClipRows(form *formBuilder) {
	pasteController := form.session.Paste
	clip, report := pasteController.Clipboard().Clip, pasteController.Clipboard().Report
	form.addHint(ui.Trf("%d × %d blocks, %d high", clip.Width, clip.Depth, clip.Height))
	if !report.IsEmpty() {
		reportButton := form.newButton(ui.Trf("What is lost or changed (%d)", max(len(report.Rows), 1)), func() {
			form.host.ShowReport(ui.Tr("What is different in Survivalcraft"), "", report)
		}, nil)
		reportButton.Icon = theme.InfoIcon()
		form.addRow(ui.WithPadding(0, 6, 0, 0, reportButton))
	}
	rotateButton := form.newButton(ui.Tr("Turn"), func() { pasteController.Transform(tools.Clip.Rotate) }, nil)
	mirrorButton := form.newButton(ui.Tr("Mirror"), func() { pasteController.Transform(tools.Clip.Mirror) }, nil)
	rotateButton.Icon, mirrorButton.Icon = ui.LoadIcon("turn"), ui.LoadIcon("mirror")
	form.addRow(ui.WithPadding(0, 6, 0, 0, container.NewGridWithColumns(2, rotateButton, mirrorButton)))
}

func addPositionRows(form *formBuilder) {
	pasteController := form.session.Paste
	newCoordinateField := func(label string, value *int) fyne.CanvasObject {
		return form.newNumberField("", -voxel.MaxCoordinate, voxel.MaxCoordinate, func() int { return *value }, func(n int) {
			*value = n
			pasteController.Nudge(voxel.BlockPos{})
		}).NewBoxLayout(label)
	}
	form.addRow(ui.NewTruncatedLabel(ui.Tr("Its north-west corner")))
	form.addRow(ui.WithPadding(0, 6, 0, 0, container.NewGridWithColumns(2, newCoordinateField("X", &pasteController.Origin.X), newCoordinateField("Z", &pasteController.Origin.Z))))
	form.addRow(form.newNumberField(ui.Tr("Height of its base"), 1-pasteController.Clipboard().Clip.Height, tools.WorldHeightRange(form.session.World).High, func() int { return pasteController.Origin.Y }, func(y int) {
		pasteController.Origin.Y, pasteController.IsHeightFixed = y, true
	}).Container)
	form.addRow(form.newCheckBoxFunc(ui.Tr("Stand on the ground"), func() bool { return !pasteController.IsHeightFixed }, func(isChecked bool) {
		pasteController.IsHeightFixed = !isChecked
		if isChecked {
			pasteController.SnapToGround()
		}
	}))
}
