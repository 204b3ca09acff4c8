package panels

import (
	"slices"

	"terrace/app/ui"
)

// Entry is a button of the toolbox. It selects the first of Tools, whose panel has a button for each of the others.
type Entry struct {
	Name  string
	Tools []Tool
}

// Group is a category of the toolbox.
type Group struct {
	// Name is empty for the first group.
	Name    string
	Entries []Entry
}

// ListGroups returns all tools in toolbox order.
func ListGroups() []Group {
	allTools := ListTools(nil)
	newEntry := func(name string, ids ...string) Entry {
		entry := Entry{Name: name}
		for _, id := range ids {
			entry.Tools = append(entry.Tools, allTools[slices.IndexFunc(allTools, func(t Tool) bool { return t.ID == id })])
		}
		return entry
	}
	return []Group{
		{"", []Entry{newEntry(ui.Tr("Move, look"), MoveTool, SectionTool), newEntry(ui.Tr("Select"), SelectTool, ProtectionTool)}},
		{ui.Tr("Land"), []Entry{
			newEntry(ui.Tr("Flatten"), "flatten"), newEntry(ui.Tr("Raise, lower"), "raise", "ramp"), newEntry(ui.Tr("Smooth"), "smooth", "roughen", "erode"),
			newEntry(ui.Tr("Mountains, islands"), "mountains"), newEntry(ui.Tr("Surface, roads"), "surface", "road"),
		}},
		{ui.Tr("Water and nature"), []Entry{newEntry(ui.Tr("Water, rivers"), "water", "river"), newEntry(ui.Tr("Trees, plants"), "trees", "nature"), newEntry(ui.Tr("Creatures"), CreatureTool)}},
		{ui.Tr("Climate"), []Entry{newEntry(ui.Tr("Climate"), "climate"), newEntry(ui.Tr("Temperature"), "temperature"), newEntry(ui.Tr("Humidity"), "humidity")}},
		{ui.Tr("Building"), []Entry{
			newEntry(ui.Tr("Blocks, rooms"), BuildTool, RoomTool, CorridorTool, TextTool),
			newEntry(ui.Tr("Shapes, circuits"), ShapesTool, BallTool, "blocks", CircuitTool),
			newEntry(ui.Tr("Paste"), PasteTool),
		}},
	}
}

// ListTools returns the tools of all entries of g.
func (g Group) ListTools() (groupTools []Tool) {
	for _, entry := range g.Entries {
		groupTools = append(groupTools, entry.Tools...)
	}
	return groupTools
}

// FindEntry returns the entry that has the tool with id.
func FindEntry(id string) Entry {
	for _, group := range ListGroups() {
		for _, entry := range group.Entries {
			if slices.ContainsFunc(entry.Tools, func(t Tool) bool { return t.ID == id }) {
				return entry
			}
		}
	}
	return Entry{}
}
