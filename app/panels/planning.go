package panels

import (
	"strings"

	"fyne.io/fyne/v2/theme"

	"terrace/app/ui"
	"terrace/tools/spec"
)

// addPlanningRows adds the buttons and the notes of a tool that previews a plan before applying it.
func addPlanningRows(form *formBuilder, tool *spec.Tool, action *spec.Action) {
	planner := form.session.Planner
	form.addRow(form.newPrimaryButton(ui.Tr("Make it"), planner.Apply, planner.IsReady))
	if action.HasParam(spec.SeedParam) {
		reseedButton := form.newButton(ui.Tr("Another shape"), planner.RandomizeSeed, planner.IsReady)
		reseedButton.Icon = theme.ViewRefreshIcon()
		form.addRow(reseedButton)
	}
	if tool.PlanInput == spec.PathInput && action.HasParam(spec.SeedParam) {
		form.addRow(form.newButton(ui.Tr("Flow the other way"), func() { planner.Polyline().Reverse() }, planner.IsReady))
	}
	form.addRow(form.newButton(ui.Tr("Start again"), planner.Clear, func() bool {
		return planner.IsReady() || planner.Polyline() != nil && len(planner.Polyline().Points) > 0
	}))
	notesLabel := ui.NewParagraph("")
	form.addRefreshCallback(func() {
		text := ""
		if !planner.Problem.IsEmpty() {
			text = ui.FormatSentence(ui.Translate(planner.Problem))
		} else if planner.Plan != nil {
			text = strings.Join(ui.TranslateAll(planner.Plan.Notes), " ")
		}
		if text != notesLabel.Text {
			notesLabel.SetText(text)
			form.parent.refreshLayout()
		}
	})
	form.addRow(ui.WithCaptionSize(notesLabel))
}
