package panels

import (
	"fyne.io/fyne/v2/container"

	"terrace/app/ui"
	"terrace/workspace"
)

func buildSelectPanel(form *formBuilder, state *ToolState) {
	selectionMethod, selection := &form.session.Tools.SelectionMethod, form.session.Selection
	isOneClick := *selectionMethod == workspace.SelectBuilding || *selectionMethod == workspace.SelectConnected
	if isOneClick {
		form.addHint(ui.Tr("Click on a block to select all that belongs with it."))
	} else {
		form.addHint(ui.Tr("Drag to select. On the map a click takes one chunk; in 3D a drag makes a box. Shift adds; the right button takes away."))
	}
	form.addRow(ui.NewDropDown(selectionMethod, func() {
		state.SelectMode = workspace.CombineReplace
		if *selectionMethod == workspace.SelectBrush {
			state.SelectMode = workspace.CombineAdd // a painted selection accumulates over several strokes
		}
		form.parent.Rebuild()
		form.notifyChanged()
	}, ui.NewOption(workspace.SelectRectangle, ui.Tr("Rectangle")), ui.NewOption(workspace.SelectLasso, ui.Tr("Lasso")), ui.NewOption(workspace.SelectBrush, ui.Tr("Brush")),
		ui.NewOption(workspace.SelectBuilding, ui.Tr("One click: a whole building")), ui.NewOption(workspace.SelectConnected, ui.Tr("One click: connected blocks"))))
	if !isOneClick {
		form.addRow(ui.NewDropDown(&state.SelectMode, nil,
			ui.NewOption(workspace.CombineReplace, ui.Tr("New selection")), ui.NewOption(workspace.CombineAdd, ui.Tr("Add to it")), ui.NewOption(workspace.CombineSubtract, ui.Tr("Take away from it"))))
	}
	if *selectionMethod == workspace.SelectBrush {
		addBrushRadiusRow(form)
		addBrushShapeRow(form, false)
	}
	buildsOnlyCheckBox := form.newCheckBox(ui.Tr("Builds only"), &selection.BuildsOnly)
	form.addRefreshCallback(func() { ui.SetEnabled(buildsOnlyCheckBox, selection.IsActive() && selection.Cells == nil) })
	form.addRow(ui.WithPadding(4, 0, 0, 0, buildsOnlyCheckBox))
	form.addRow(ui.WithPadding(2, 0, 0, 0, container.NewGridWithColumns(2,
		form.newButton(ui.Tr("Copy"), func() { form.actions.Copy(false) }, selection.IsActive),
		form.newButton(ui.Tr("Cut"), func() { form.actions.Copy(true) }, selection.IsActive))))
	form.addRow(ui.WithPadding(4, 0, 0, 0, form.newButton(ui.Tr("Save to the library…"), form.actions.SaveToLibrary, selection.IsActive)))
	form.addHint(ui.Tr("Builds only leaves the land behind. To change the selected land, choose a tool and press Apply to selection."))
	form.addSeparator()
	form.addRow(form.newButton(ui.Tr("Select nothing"), selection.Clear, selection.IsActive))
	form.addRow(form.newButton(ui.Tr("Select all saved land"), selection.SelectAll, nil))
	if form.addExpander(false) {
		form.addRow(form.newButton(ui.Tr("Type coordinates…"), form.actions.SelectByCoordinates, nil))
		form.addRow(form.newButton(ui.Tr("Snap to chunks"), selection.SnapToChunks, selection.IsActive))
		form.addRow(form.newButton(ui.Tr("Invert"), selection.Invert, selection.IsActive))
	}
}
