package panels

import (
	"terrace/app/ui"
	"terrace/tools"
)

func addScatterRows(form *formBuilder) {
	scatterController := form.session.Scatter
	form.addRow(form.newButton(ui.Tr("Open a folder of schematics…"), form.actions.OpenSchematicDirectory, nil))
	switch {
	case scatterController.LoadedClips != nil:
		form.addHint(ui.Trf("Builds to scatter: %d", len(scatterController.LoadedClips)))
	case form.session.Paste.HasClip():
		form.addHint(ui.Tr("It scatters what you have copied."))
	default:
		form.addHint(ui.Tr("There is nothing to scatter yet. Choose builds from the library, or copy a tree, a rock or a build."))
		return
	}
	form.addHint(ui.Tr("Paint where the copies go, or select an area. They keep off water, builds and steep slopes."))
	form.addRow(form.newCheckBox(ui.Tr("As many as fit"), &scatterController.FillsSelection))
	if !scatterController.FillsSelection {
		form.addNumberBox(ui.Tr("How many"), &scatterController.CopyCount, 1, tools.MaxCopies)
	}
	form.addNumberField(ui.Tr("Gap between them"), &scatterController.Spacing, 0, tools.MaxSpacing).SetSliderExponent(2)
	form.addRow(form.newCheckBox(ui.Tr("Turn them by chance"), &scatterController.RandomRotation))
	form.addRow(form.newPrimaryButton(ui.Tr("Place them"), scatterController.Apply, form.session.Selection.IsActive))
	addBrushRadiusRow(form)
	if form.addExpander(form.session.Tools.Masks.IsActive() || form.session.Tools.SavedOnly) {
		addBrushShapeRow(form, false)
		addMaskRows(form)
	}
}
