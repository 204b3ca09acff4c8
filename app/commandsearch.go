package app

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/voxel"
	"terrace/voxel/placement"
)

// showCommandSearch opens the search over all tools, menu items and blocks, and the contents of the world.
func (e *editor) showCommandSearch() {
	entries := slices.Concat(e.listToolEntries(), e.window.menus.listSearchEntries(), e.listBlockEntries(), e.listFindAliases(), e.listTaskEntries())
	dialogs.ShowCommandSearch(e.window.Host, entries, e.newFinder().FindEntries)
}

func (e *editor) newFinder() dialogs.Finder {
	return dialogs.Finder{Context: e.dialogContext, SetMarker: e.showSearchMarker}
}

// listTaskEntries returns entries for things that players want to make, and that no tool is named after.
func (e *editor) listTaskEntries() []dialogs.SearchEntry {
	return []dialogs.SearchEntry{
		{Name: ui.Tr("A house or a village"), Description: ui.Tr("Library of builds…"), Action: e.clipboard.showLibrary},
		{Name: ui.Tr("A photo or a statue"), Description: ui.Tr("Tools") + " > " + ui.Tr("Paste"), Action: func() { e.controller.selectTool(panels.PasteTool) }},
		{Name: ui.Tr("Colours, colors"), Description: ui.Tr("Palette…"), Action: func() { dialogs.ShowPalette(e.dialogContext) }},
		{Name: ui.Tr("A dungeon"), Description: ui.Tr("Tools") + " > " + ui.Tr("Room"), Action: func() { e.controller.selectTool(panels.RoomTool) }},
		{Name: ui.Tr("An adventure"), Description: ui.Tr("World settings…"), Action: func() { dialogs.ShowWorldSettings(e.dialogContext) }},
	}
}

// listFindAliases returns an entry for each name that a part of the Find dialog had in earlier releases.
func (e *editor) listFindAliases() (entries []dialogs.SearchEntry) {
	for _, name := range []string{ui.Tr("Chests, signs and players"), strings.TrimSuffix(ui.Tr("Find a block…"), "…")} {
		entries = append(entries, dialogs.SearchEntry{Name: name, Description: ui.Tr("View") + " > " + ui.Tr("Find"), Action: e.newFinder().ShowDialog})
	}
	return entries
}

func (e *editor) listToolEntries() (entries []dialogs.SearchEntry) {
	var variants []dialogs.SearchEntry
	for _, group := range panels.ListGroups() {
		for _, tool := range group.ListTools() {
			drawIcon := func(img *canvas.Image) { img.Resource = ui.LoadIcon(tool.ID) }
			entries = append(entries, dialogs.SearchEntry{Name: tool.Name, Description: cmp.Or(tool.Hint, ui.Tr("Tools")), DrawIcon: drawIcon, Action: func() { e.controller.selectTool(tool.ID) }})
			for _, variant := range tool.ListVariants(e.session) {
				variants = append(variants, dialogs.SearchEntry{Name: variant.Name, Description: ui.Tr("Tools") + " > " + tool.Name, DrawIcon: drawIcon, Action: func() {
					variant.Apply()
					e.controller.selectTool(tool.ID)
				}})
			}
		}
	}
	formerName := dialogs.SearchEntry{Name: ui.Tr("Blocks"), Description: ui.Tr("Tools") + " > " + ui.Tr("Fill, replace"), Action: func() { e.controller.selectTool("blocks") }}
	return append(append(entries, formerName), variants...)
}

func (e *editor) listBlockEntries() (entries []dialogs.SearchEntry) {
	picker := e.window.NewBlockPicker(e.session.World)
	for _, block := range picker.FindMatches("", func(b *voxel.Block) bool { return b.ID != voxel.Air }) {
		cell := placement.OrientUpright(block.ID.Cell())
		drawIcon := func(img *canvas.Image) { img.Image = picker.NewIcon(cell).Image }
		entries = append(entries, dialogs.SearchEntry{Name: ui.TranslateBlockName(block.Name), Description: ui.Tr("Build with it"), DrawIcon: drawIcon, Action: func() {
			e.session.Hotbar.Replace(e.session.Build.Block, voxel.NewMix(cell))
			e.session.Build.UseBlock(voxel.NewMix(cell))
			e.controller.selectTool(panels.BuildTool)
		}})
	}
	return entries
}

// listSearchEntries returns an entry for each menu item outside the Tools menu.
func (m *menus) listSearchEntries() (entries []dialogs.SearchEntry) {
	var addMenu func(menu *fyne.Menu, path string)
	addMenu = func(menu *fyne.Menu, path string) {
		for _, item := range menu.Items {
			index := slices.IndexFunc(m.commands, func(c *command) bool { return c.item == item })
			name := strings.TrimSuffix(item.Label, "…")
			switch {
			case item.ChildMenu != nil:
				addMenu(item.ChildMenu, path+" > "+item.Label)
			case index < 0 || m.commands[index] == m.toolbar.search:
			case item.Disabled:
				entries = append(entries, dialogs.SearchEntry{Name: name, Description: path})
			default:
				entries = append(entries, dialogs.SearchEntry{Name: name, Description: path, Action: m.commands[index].execute})
			}
		}
	}
	for _, menu := range m.window.fyneWindow.MainMenu().Items {
		if menu.Label != ui.Tr("Tools") {
			addMenu(menu, menu.Label)
		}
	}
	return entries
}
