package app

import (
	"image"
	"slices"
	"strings"

	"terrace/app/ui"
	"terrace/dev/uidriver"
)

// scenario is a scripted setup of a window state, from which random input starts.
type scenario struct {
	name string
	// worldName is the fixture that is open at the start: a path, anyWorld or "" for none.
	worldName string
	setUp     func(r *remoteWindow)
}

const anyWorld = "*"

// newMenuScenario returns a scenario that clicks the menu items labeled phrases, in order. It is named after the
// last.
func newMenuScenario(worldName string, phrases ...string) scenario {
	return scenario{phrases[len(phrases)-1], worldName, func(r *remoteWindow) {
		for _, phrase := range phrases {
			r.clickMenuItem(phrase)
		}
	}}
}

// newFileScenario returns a scenario that clicks the menu item labeled phrase and submits the fixture path in its
// file browser.
func newFileScenario(phrase, path string) scenario {
	return scenario{phrase + " " + path, anyWorld, func(r *remoteWindow) {
		r.clickMenuItem(phrase)
		r.submitPath(path)
	}}
}

// newFurnitureScenario returns a scenario that clicks the button labeled phrase in the Furniture dialog.
func newFurnitureScenario(phrase string) scenario {
	return scenario{"furniture " + phrase, islandWorld, func(r *remoteWindow) {
		r.clickMenuItem("Furniture…")
		r.clickControl(phrase)
	}}
}

const selectAllLabel = "Select all saved land"

// toolScenarioPrefix marks a scenario that selects its own tool. The others get a random one.
const toolScenarioPrefix = "tool: "

// viewScenarios are the scenarios that start with no dialog open.
var viewScenarios = []scenario{
	{"map", anyWorld, func(*remoteWindow) {}},
	{"3D", anyWorld, func(r *remoteWindow) { r.pressChords("F3") }},
	{"both views", anyWorld, func(r *remoteWindow) { r.pressChords("F4", "ctrl+a", "ctrl+c", "ctrl+shift+h") }},
	{toolScenarioPrefix + "rooms with a mix", anyWorld, func(r *remoteWindow) {
		r.pressChords("k", "4")
		r.clickControl("Room")
		r.clickControl("Mix in a block")
	}},
	{toolScenarioPrefix + "corridors in 3D", anyWorld, func(r *remoteWindow) {
		r.pressChords("k", "F3")
		r.clickControl("Corridor")
	}},
	{toolScenarioPrefix + "creatures", islandWorld, func(r *remoteWindow) {
		r.clickControl("Creatures")
		center := r.findView().getCenter().Add(image.Pt(-45, 0))
		r.clickAt(center)
		r.waitUntil("the creature", func() bool { return r.state.IsModified && !r.state.TaskRunning })
	}},
	{toolScenarioPrefix + "running circuits", islandWorld, func(r *remoteWindow) {
		r.selectMemoryBank()
		r.clickControl("Run")
	}},
	{toolScenarioPrefix + "warning box", islandWorld, func(r *remoteWindow) {
		r.pressChords("k")
		r.clickAt(r.findView().getCenter().Add(image.Pt(-45, 0)))
		r.waitUntil("the block", func() bool { return r.state.IsModified })
		r.pressChords("ctrl+a", "b")
		r.clickControl("All heights")
		for range 10 {
			r.input.ClickButton(uidriver.WheelDown) // the check box is below the visible part of the panel
		}
		r.clickControl("Protect builds")
		r.pressChords("ctrl+Return")
		r.findControl("the box", func(c control) bool { return matchesPhrase(c.Text, "Undo") })
	}},
	{toolScenarioPrefix + "text", anyWorld, func(r *remoteWindow) {
		r.pressChords("k")
		r.clickControl("Text")
	}},
}

// dialogScenarios must open every dialog that findDialogSites returns.
var dialogScenarios = []scenario{
	{"memory", islandWorld, func(r *remoteWindow) {
		r.selectMemoryBank()
		r.clickControl("Edit its digits…")
	}},
	{"start screen", "", func(*remoteWindow) {}},
	newMenuScenario("", "New world…"),
	newMenuScenario("", "Open…"),
	newMenuScenario("", "Get from a phone"),
	newMenuScenario(oldWorld, "Send to a phone"),
	{"save before sending", islandWorld, func(r *remoteWindow) {
		raiseGround(r, image.Pt(-45, 0))
		r.clickMenuItem("Send to a phone")
	}},
	newMenuScenario("", "Import a Minecraft world"),
	newMenuScenario("", "Mouse and keys"),
	newMenuScenario("", "Getting a world out of the game and back"),
	newMenuScenario("", "About Terrace"),
	newMenuScenario(anyWorld, "Save as…"),
	newMenuScenario(anyWorld, "Export to Minecraft…"),
	newMenuScenario(anyWorld, "Save the map as an image…"),
	newMenuScenario(anyWorld, "Export a heightmap…"),
	newMenuScenario(anyWorld, "3D view", "Save the 3D view as an image"),
	newMenuScenario(anyWorld, selectAllLabel, "Export the selection as a 3D model"),
	newMenuScenario(anyWorld, selectAllLabel, "Copy between heights…"),
	newMenuScenario(islandWorld, selectAllLabel, "Count in the selection"),
	newMenuScenario(islandWorld, selectAllLabel, "Reset the selected chunks…"),
	newMenuScenario(anyWorld, "Paste a Minecraft build…"),
	newMenuScenario(anyWorld, "Library of builds…"),
	newMenuScenario(anyWorld, selectAllLabel, "Save to the library…"),
	newMenuScenario(anyWorld, "Select by coordinates…"),
	newMenuScenario(anyWorld, "Go to coordinates…"),
	newMenuScenario(anyWorld, "Find…"),
	newMenuScenario(anyWorld, "Search"),
	newMenuScenario(anyWorld, "World settings…"),
	newMenuScenario(hillsWorld, "Palette…"),
	newMenuScenario(hillsWorld, "Furniture…"),
	newFurnitureScenario("Import a pack…"),
	newFurnitureScenario("Export a pack…"),
	newFurnitureScenario("Name, light and states…"),
	{"furniture state", islandWorld, func(r *remoteWindow) {
		newFurnitureScenario("Name, light and states…").setUp(r)
		r.clickControl("Nothing happens")
		r.clickMenuEntry(ui.Tr("It takes its next state"))
		r.clickControl("Add a state…")
	}},
	newMenuScenario(anyWorld, "Details…"),
	newMenuScenario(anyWorld, "Choose a texture pack"),
	newMenuScenario(hillsWorld, "Build sites…"),
	newMenuScenario(damagedWorld, "Check for damage…"),
	newMenuScenario(hillsWorld, "Check for damage…"),
	newMenuScenario(damagedWorld, "Check before publishing…"),
	newFileScenario("Import a heightmap…", heightmapFile),
	newFileScenario("Paste a picture…", heightmapFile),
	newFileScenario("Paste a song…", songFile),
	newFileScenario("Import a Minecraft world", minecraftWorld),
	newFileScenario("Save as…", hillsWorld),
	{"import report", "", func(r *remoteWindow) {
		r.clickMenuItem("Import a Minecraft world")
		r.submitPath(minecraftWorld)
		r.waitUntil("the import to start", func() bool {
			r.pressChords("Return") // ignored until the dialog has read the world
			return r.state.WorldOpen
		})
		r.clickControl("What is different in Survivalcraft")
	}},
	{"several worlds", severalWorlds, func(*remoteWindow) {}},
	{"sign", islandWorld, openSign},
	{"chest", islandWorld, func(r *remoteWindow) { openFindResult(r, ui.TranslateBlockName("chest")) }},
	{"fireworks in a chest", islandWorld, func(r *remoteWindow) {
		openFindResult(r, ui.TranslateBlockName("chest"))
		r.findControl("the button Copy items", func(c control) bool { return c.Text == ui.Tr("Copy items") })
		r.pressChords("f", "i", "r", "e", "w", "Return")
	}},
	{"exported", oldWorld, exportToMinecraft},
	{"progress", islandWorld, func(r *remoteWindow) { r.sendRequest(startSlowTask, "") }},
	{"autosave", "", func(r *remoteWindow) {
		r.writeAutosave()
		r.openFixture(islandWorld)
	}},
	{"backups", islandWorld, func(r *remoteWindow) {
		raiseGround(r, image.Pt(-45, 0))
		r.pressChords("ctrl+s")
		r.clickMenuItem("Backups…")
	}},
	{"unsaved changes", islandWorld, func(r *remoteWindow) {
		raiseGround(r, image.Pt(-45, 0))
		r.pressChords("ctrl+w")
	}},
	{"block picker", anyWorld, func(r *remoteWindow) {
		r.clickMenuItem("New world…")
		r.clickControl("Natural, from a seed")
		r.clickMenuEntry(ui.Tr("Flat"))
		r.findControl("the flat terrain's form", func(c control) bool { return c.Kind == otherControl && c.Text == ui.Tr("Flat") })
		// The block button is the first control that has no label of its own.
		if index := slices.IndexFunc(r.state.Controls, func(c control) bool { return c.Kind == otherControl && c.Text == "" }); index >= 0 {
			r.clickAt(r.state.Controls[index].getCenter())
		}
		r.waitUntil("the block picker", func() bool { return r.state.DialogCount > 1 })
	}},
	{"block mapping", anyWorld, func(r *remoteWindow) {
		r.pressChords("ctrl+e")
		r.clickControl("Use my own file…")
	}},
	{"image file", anyWorld, func(r *remoteWindow) {
		r.clickMenuItem("Export a heightmap…")
		r.pressChords("Return")
	}},
	{"export file", anyWorld, func(r *remoteWindow) { r.pressChords("ctrl+e", "Return") }},
	{"schematic directory", anyWorld, func(r *remoteWindow) {
		r.pressChords("v")
		r.clickControl("Scatter")
		r.clickControl("Open a folder of schematics…")
	}},
	{"library with a saved build", oldWorld, func(r *remoteWindow) {
		r.clickMenuItem(selectAllLabel)
		r.clickMenuItem("Save to the library…")
		r.pressChords("Return")
		r.waitUntil("the saved build", func() bool { return r.state.DialogCount == 0 && !r.state.TaskRunning })
		r.clickMenuItem("Library of builds…")
	}},
	{"library directory", anyWorld, func(r *remoteWindow) {
		r.clickMenuItem("Library of builds…")
		r.clickControl("Add a folder of schematics…")
	}},
	{"brush image", anyWorld, func(r *remoteWindow) {
		r.pressChords("r")
		r.clickControl("More options")
		r.clickControl("Picture")
	}},
}

// openFindResult opens the Find dialog and clicks the row whose text starts with label.
func openFindResult(r *remoteWindow, label string) {
	r.clickMenuItem("Find…")
	row := r.findControl("the row "+label, func(c control) bool { return strings.HasPrefix(c.Text, label) })
	r.clickAt(row.getCenter())
}

func openSign(r *remoteWindow) { openFindResult(r, signText) }

func exportToMinecraft(r *remoteWindow) { r.pressChords("ctrl+e", "Return", "Return") }

// raiseGround clicks with the Raise tool at an offset, in pixels, from the center of the map.
func raiseGround(r *remoteWindow, offset image.Point) {
	center := r.findView().getCenter()
	r.pressChords("r")
	r.clickAt(center.Add(offset))
	r.waitUntil("the edit", func() bool { return r.state.IsModified && !r.state.TaskRunning })
}

// selectMemoryBank clicks a bank of [addCircuit] with the Circuits tool.
func (r *remoteWindow) selectMemoryBank() {
	r.pressChords("j")
	r.clickControl("Circuits")
	r.findControl("the Run button", func(c control) bool { return matchesPhrase(c.Text, "Run") })
	r.clickAt(r.findView().getCenter())
}
