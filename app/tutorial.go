package app

import (
	"runtime"

	"terrace/app/demo"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/view/keyboard"
	"terrace/voxel"
)

// listTutorialSteps returns the steps of the tutorial, which refer to the demo world.
func (e *editor) listTutorialSteps() []panels.TutorialStep {
	newSetup := func(mode viewMode, toolID string, area voxel.Area) func() {
		return func() {
			e.controller.selectTool(toolID)
			e.setViewMode(mode)
			e.views.Fit(area)
			e.dismissNotifications() // the step's text repeats the flight hint
		}
	}
	flightKeys, _, _ := ui.GetFlightKeyLabels()
	return []panels.TutorialStep{{
		Title: ui.Tr("Welcome to the demo world"), Prepare: func() {},
		Text: ui.Tr("Try anything here: you cannot break it. The tour takes about a minute."),
	}, {
		Title: ui.Tr("Level the land"), Prepare: newSetup(modeMap, "flatten", demo.OverviewArea),
		Text: keyboard.LocalizeShortcuts(runtime.GOOS, ui.Tr("Drag over a hill to flatten it. Ctrl+Z takes it back. The mouse wheel zooms, and Space with a drag moves the map.")),
	}, {
		Title: ui.Tr("Change the climate"), Prepare: newSetup(modeMap, "climate", demo.OverviewArea),
		Text: ui.Tr("Choose a climate on the left, and paint with it. A desert turns green, or a meadow turns to sand."),
	}, {
		Title: ui.Tr("Fill a chest"), Prepare: newSetup(modeMap, panels.MoveTool, demo.CottageArea),
		Text: ui.Tr("With the Move tool, click a chest or a sign to change it. Drag the flag to move the spawn point."),
	}, {
		Title: ui.Tr("Fly around"), Prepare: newSetup(mode3D, panels.MoveTool, demo.BayArea),
		Text: ui.Trf("Fly with %s, and drag with the right button to look around. Every tool works here too.", flightKeys),
	}, {
		Title: ui.Tr("Take it with you"), Prepare: newSetup(modeMap, panels.MoveTool, demo.OverviewArea),
		Text: ui.Tr("Save makes a file for Survivalcraft, and Export one for Minecraft. To find any tool or block by name, press the magnifying glass beside them."),
	}}
}
