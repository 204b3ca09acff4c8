package panels

import (
	"terrace/app/ui"
	"terrace/tools"
	"terrace/tools/rooms"
	"terrace/workspace"
)

const minRoomHeight = 2 // in blocks; a player fits

func buildRoomPanel(form *formBuilder, state *ToolState) {
	room := &form.session.Build.Room
	addBlockRows(form, newWallBlockOption(form.session))
	form.addNumberField(ui.Tr("Height inside"), &room.Height, minRoomHeight, rooms.MaxHeight)
	form.addRow(form.newCheckBox(ui.Tr("With an entrance"), &room.HasEntrance))
	addCutRows(form, state)
	addMirrorRows(form)
}

func buildCorridorPanel(form *formBuilder, state *ToolState) {
	const maxSize = 9
	corridor := &form.session.Build.Corridor
	addBlockRows(form, newWallBlockOption(form.session))
	form.addNumberField(ui.Tr("Width"), &corridor.Width, 1, maxSize)
	form.addNumberField(ui.Tr("Height inside"), &corridor.Height, minRoomHeight, maxSize)
	form.addRow(form.newCheckBox(ui.Tr("Climb to the surface"), &corridor.ClimbsToSurface))
	addCutRows(form, state)
	addMirrorRows(form)
	if form.addExpander(corridor.Rise != 0) {
		form.addNumberField(ui.Tr("Blocks up or down"), &corridor.Rise, -rooms.MaxHeight, rooms.MaxHeight)
		form.addHint(ui.Tr("A corridor that ends in a room finds its height by itself."))
	}
}

// addCutRows adds the height cut, at which rooms are built.
func addCutRows(form *formBuilder, state *ToolState) {
	form.addLayoutKey(func() any { return state.IsCutEnabled })
	form.addRow(form.newCheckBoxFunc(ui.Tr("Work under the ground"), func() bool { return state.IsCutEnabled }, func(isChecked bool) {
		if isChecked && state.CutY == form.session.Environment.GroundY { // the user has chosen no height yet
			state.CutY = form.session.Build.SuggestCutY()
		}
		state.IsCutEnabled = isChecked
	}))
	if state.IsCutEnabled {
		form.addNumberField(ui.Tr("Height"), &state.CutY, 0, tools.WorldHeightRange(form.session.World).High)
	}
}

func buildTextPanel(form *formBuilder) {
	buildController := form.session.Build
	textField := form.host.NewTextField(buildController.Lettering.Text)
	textField.PlaceHolder = ui.Tr("Type your text")
	form.initialFocus = textField // otherwise the typed letters would select tools
	textField.OnChanged = func(text string) { buildController.Lettering.Text = text }
	form.addRow(ui.WithPadding(2, 2, 0, 0, textField))
	form.addRow(ui.WithPadding(2, 4, 0, 0, ui.NewSegmentedControl(&buildController.Lettering.IsFlat, nil,
		ui.NewOption(false, ui.Tr("Standing")), ui.NewOption(true, ui.Tr("Lying"))).Container))
	addBlockRows(form, newWallBlockOption(form.session))
	form.addNumberField(ui.Tr("Size"), &buildController.Lettering.Size, 1, tools.MaxLetteringSize)
	form.addRow(form.newCheckBox(ui.Tr("Protect builds"), &buildController.Protect))
}

func addMirrorRows(form *formBuilder) {
	mirror := &form.session.Build.Mirror
	form.addLayoutKey(func() any { return [...]bool{mirror.MirrorsX, mirror.MirrorsZ, mirror.IsMoving} })
	planes := [2]bool{mirror.MirrorsX, mirror.MirrorsZ}
	form.addSeparator()
	form.addRow(ui.NewDropDown(&planes, func() {
		mirror.IsMoving = planes != [2]bool{} && (mirror.IsMoving || !mirror.IsEnabled())
		mirror.MirrorsX, mirror.MirrorsZ = planes[0], planes[1]
		form.notifyChanged()
	}, ui.NewOption([2]bool{}, ui.Tr("No mirror")), ui.NewOption([2]bool{true, false}, ui.Tr("Mirror west and east")),
		ui.NewOption([2]bool{false, true}, ui.Tr("Mirror north and south")), ui.NewOption([2]bool{true, true}, ui.Tr("Mirror both ways"))))
	switch {
	case mirror.IsMoving:
		form.addRow(ui.NewHeading(ui.Tr("Click the middle.")))
	case mirror.IsEnabled():
		form.addRow(form.newButton(ui.Tr("Move the mirror"), func() {
			mirror.IsMoving = true
			form.notifyChanged()
		}, nil))
		form.addRow(form.newCheckBox(ui.Tr("Between two blocks"), &mirror.IsBetweenBlocks))
		form.addHint(ui.Trf("It works up to %d blocks from the middle.", workspace.MirrorRadius))
	}
}
