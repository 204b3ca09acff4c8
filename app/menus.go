package app

import (
	"unicode"

	"fyne.io/fyne/v2"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/exchange"
	"terrace/internal/translate"
	"terrace/tools"
	"terrace/workspace"
)

// menus builds the main menu and holds all commands.
type menus struct {
	window   *window
	commands []*command
	toolbar  toolbarCommands
	// textHasFocus is true while a text box has the focus. It remains true while a menu is open, although the
	// canvas then reports the menu as focused.
	textHasFocus bool
}

// toolbarCommands are the commands that also have a button over the map.
type toolbarCommands struct {
	save, export, undo, redo, search     *command
	zoomIn, zoomOut, showAll, goToPlayer *command
}

func newMenu(label string, commands ...*command) *fyne.Menu {
	menu := fyne.NewMenu(label)
	for _, c := range commands {
		if c == nil {
			menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
		} else {
			menu.Items = append(menu.Items, c.item)
		}
	}
	return menu
}

func (m *menus) newSubmenu(label string, commands ...*command) *command {
	c := m.newCommand(label, nil)
	c.item.Action, c.item.ChildMenu = nil, newMenu(label, commands...)
	return c
}

// newMenus builds the main menu in the active language and installs it in w.
func newMenus(w *window) *menus {
	m := &menus{window: w}
	w.fyneWindow.SetMainMenu(fyne.NewMainMenu(m.newFileMenu(), m.newEditMenu(), m.newViewMenu(), m.newToolsMenu(), m.newWorldMenu(), m.newOptionsMenu(), m.newHelpMenu()))
	return m
}

func hasSelection(e *editor) bool { return e.session.Selection.IsActive() }
func hasClip(e *editor) bool      { return e.session.Paste.HasClip() }

// newDialogCommand returns an editor command that calls showDialog.
func (m *menus) newDialogCommand(label string, showDialog func(dialogs.Context), isEnabled ...func(*editor) bool) *command {
	return m.newEditorCommand(label, func(e *editor) { showDialog(e.dialogContext) }, isEnabled...)
}

func (m *menus) newSelectionCommand(label string, modifySelection func(*workspace.Selection), isEnabled ...func(*editor) bool) *command {
	return m.newEditorCommand(label, func(e *editor) { modifySelection(e.session.Selection) }, isEnabled...)
}

func (m *menus) newFileMenu() *fyne.Menu {
	w := m.window
	m.toolbar.save = m.newEditorCommand(ui.Tr("Save"), func(e *editor) { e.files.save(nil) }).withControlShortcut(fyne.KeyS, 0)
	m.toolbar.export = m.newDialogCommand(ui.Tr("Export to Minecraft…"), dialogs.ShowExport).withControlShortcut(fyne.KeyE, 0)
	quitCommand := m.newCommand(ui.Tr("Quit"), w.quit).withControlShortcut(fyne.KeyQ, 0)
	quitCommand.item.IsQuit = true
	commands := []*command{
		m.newCommand(ui.Tr("New world…"), w.showNewWorld).withControlShortcut(fyne.KeyN, 0),
		m.newCommand(ui.Tr("Open…"), w.browseToOpen).withControlShortcut(fyne.KeyO, 0),
		m.newCommand(ui.Tr("Get from a phone")+"…", w.receiveFromPhone),
		m.newCommand(ui.Tr("Open the demo world"), func() { w.confirmDiscard(w.openDemoWorld) }),
		nil,
		m.toolbar.save,
		m.newEditorCommand(ui.Tr("Save as…"), func(e *editor) { e.files.saveAs(nil) }).withControlShortcut(fyne.KeyS, fyne.KeyModifierShift),
		m.newEditorCommand(ui.Tr("Send to a phone")+"…", func(e *editor) { e.files.sendToPhone() }),
		m.newEditorCommand(ui.Tr("Backups…"), func(e *editor) { w.showBackups(e.session.World.Path()) }, func(e *editor) bool { return e.session.World.HasPath() }),
		nil,
		m.toolbar.export,
		m.newSubmenu(ui.Tr("Other exports"),
			m.newEditorCommand(ui.Tr("Save the map as an image…"), func(e *editor) { dialogs.ShowMapImageExport(e.dialogContext, e.mapScene.style()) }),
			m.newDialogCommand(ui.Tr("Export a heightmap…"), dialogs.ShowHeightmapExport),
			m.newEditorCommand(ui.Tr("Save the 3D view as an image")+"…", (*editor).export3DImage, func(e *editor) bool { return e.views.is3DVisible() }),
			m.newEditorCommand(ui.Tr("Export the selection as a 3D model")+"…", func(e *editor) { dialogs.ShowModelExport(e.dialogContext, e.mapScene.textures.getAtlas()) }, hasSelection),
		),
		nil,
	}
	for _, format := range exchange.Imports() {
		commands = append(commands, m.newEditorCommand(ui.Tr(format.ImportLabel), func(e *editor) { e.clipboard.browseToImport(format) }))
	}
	commands = append(commands, m.newCommand(ui.Tr("Import a Minecraft world")+"…", w.browseForMinecraftWorld))
	closeCommand := m.newEditorCommand(ui.Tr("Close world"), func(*editor) { w.confirmDiscard(func() { w.setWorld(nil) }) })
	return newMenu(ui.Tr("File"), append(commands, nil, closeCommand.withControlShortcut(fyne.KeyW, 0), quitCommand)...)
}

// newHistoryCommand returns the Undo or Redo command. Its label includes the name of the affected step.
func (m *menus) newHistoryCommand(label string, execute func(*workspace.History), canExecute func(*workspace.History) bool, getStepName func(*workspace.History) string) *command {
	c := m.newEditorCommand(label, func(e *editor) { execute(e.session.History) }, func(e *editor) bool { return canExecute(e.session.History) })
	c.getLabel = func() string {
		if e := m.window.editor; e != nil && getStepName(e.session.History) != "" {
			return label + ": " + ui.Tr(getStepName(e.session.History))
		}
		return label
	}
	return c
}

func (m *menus) newEditMenu() *fyne.Menu {
	type history = workspace.History
	m.toolbar.undo = m.newHistoryCommand(ui.Tr("Undo"), (*history).Undo, (*history).CanUndo, (*history).UndoName).withShortcut(&fyne.ShortcutUndo{})
	m.toolbar.redo = m.newHistoryCommand(ui.Tr("Redo"), (*history).Redo, (*history).CanRedo, (*history).RedoName).withShortcut(&fyne.ShortcutRedo{})
	alternateRedoCommand := m.newEditorCommand("", func(e *editor) { e.session.History.Redo() }).withControlShortcut(fyne.KeyZ, fyne.KeyModifierShift)
	m.window.Canvas.AddShortcut(alternateRedoCommand.item.Shortcut, func(fyne.Shortcut) { alternateRedoCommand.execute() })
	historyCommand := m.newEditorCommand(ui.Tr("History"), (*editor).toggleHistory).withControlShortcut(fyne.KeyH, fyne.KeyModifierShift)
	historyCommand.withEditorCheck(func(e *editor) bool { return e.history.Content.Visible() })
	clipboard := fyne.CurrentApp().Clipboard() // a text box that receives these shortcuts does not check Clipboard for nil
	canApply := func(e *editor) bool { return hasSelection(e) && e.controller.isBrush() }
	return newMenu(ui.Tr("Edit"),
		m.toolbar.undo, m.toolbar.redo, historyCommand,
		nil,
		m.newEditorCommand(ui.Tr("Cut"), func(e *editor) { e.clipboard.copySelection(true, nil) }, hasSelection).withShortcut(&fyne.ShortcutCut{Clipboard: clipboard}),
		m.newEditorCommand(ui.Tr("Copy"), func(e *editor) { e.clipboard.copySelection(false, nil) }, hasSelection).withShortcut(&fyne.ShortcutCopy{Clipboard: clipboard}),
		m.newEditorCommand(ui.Tr("Copy between heights…"), func(e *editor) { dialogs.ShowCopyHeights(e.dialogContext, e.clipboard.copySelection) }, hasSelection),
		m.newEditorCommand(ui.Tr("Paste"), func(e *editor) { e.clipboard.startPaste() }).withShortcut(&fyne.ShortcutPaste{Clipboard: clipboard}),
		m.newEditorCommand(ui.Tr("Turn what is to be pasted"), func(e *editor) { e.session.Paste.Transform(tools.Clip.Rotate) }, hasClip).withControlShortcut(fyne.KeyR, 0),
		m.newEditorCommand(ui.Tr("Mirror what is to be pasted"), func(e *editor) { e.session.Paste.Transform(tools.Clip.Mirror) }, hasClip),
		m.newEditorCommand(ui.Tr("Library of builds…"), func(e *editor) { e.clipboard.showLibrary() }),
		m.newEditorCommand(ui.Tr("Save to the library…"), func(e *editor) { e.clipboard.showSaveToLibrary() }, hasSelection),
		nil,
		m.newSelectionCommand(ui.Tr("Select all saved land"), (*workspace.Selection).SelectAll).withShortcut(&fyne.ShortcutSelectAll{}),
		m.newSelectionCommand(ui.Tr("Select nothing"), (*workspace.Selection).Clear, hasSelection).withControlShortcut(fyne.KeyD, 0),
		m.newEditorCommand(ui.Tr("Select by coordinates…"), func(e *editor) { e.showCoordinateSelection() }),
		m.newSelectionCommand(ui.Tr("Snap to chunks"), (*workspace.Selection).SnapToChunks, hasSelection),
		m.newSelectionCommand(ui.Tr("Invert"), (*workspace.Selection).Invert, hasSelection),
		nil,
		m.newEditorCommand(ui.Tr("Apply to selection"), func(e *editor) { e.session.Tools.Apply(e.controller.tool.Spec) }, canApply).withControlShortcut(fyne.KeyReturn, 0),
		m.newEditorCommand(ui.Tr("Count in the selection"), func(e *editor) {
			dialogs.ShowBlockCounts(e.dialogContext, e.session.Selection.HeightsIn(e.session.World))
		}, hasSelection))
}

func (m *menus) newOptionsMenu() *fyne.Menu {
	return newMenu(ui.Tr("Options"),
		m.newEditorCommand(ui.Tr("Larger brush"), func(e *editor) { e.controller.resizeBrush(1) }).withKey(']', fyne.KeyRightBracket),
		m.newEditorCommand(ui.Tr("Smaller brush"), func(e *editor) { e.controller.resizeBrush(-1) }).withKey('[', fyne.KeyLeftBracket),
		m.newEditorCommand(ui.Tr("Pick a value from the map"), func(e *editor) { e.controller.startPicking() }, func(e *editor) bool { return e.controller.canPick() }),
		nil,
		m.newSubmenu(ui.Tr("Theme"), m.newThemeCommand(ui.Tr("Like the system"), ""), m.newThemeCommand(ui.Tr("Light"), "light"), m.newThemeCommand(ui.Tr("Dark"), "dark")),
		m.newLanguageMenu(),
		nil,
		m.newViewDistanceMenu(), m.newTexturesMenu(),
	)
}

func (m *menus) newThemeCommand(label, variant string) *command {
	c := m.newCommand(label, func() {
		m.window.settings.Theme = variant
		fyne.CurrentApp().Settings().SetTheme(ui.NewTheme(variant))
		m.window.refresh()
	})
	c.isChecked = func() bool { return m.window.settings.Theme == variant }
	return c
}

func (m *menus) newToolsMenu() *fyne.Menu {
	m.toolbar.search = m.newEditorCommand(ui.Tr("Search")+"…", (*editor).showCommandSearch).withControlShortcut(fyne.KeyK, 0)
	commands := []*command{m.toolbar.search, nil}
	for _, group := range panels.ListGroups() {
		var groupCommands []*command
		for _, tool := range group.ListTools() {
			groupCommands = append(groupCommands, m.newToolCommand(tool))
		}
		if group.Name != "" {
			groupCommands = []*command{m.newSubmenu(group.Name, groupCommands...)}
		}
		commands = append(commands, groupCommands...)
	}
	return newMenu(ui.Tr("Tools"), commands...)
}

func (m *menus) newToolCommand(tool panels.Tool) *command {
	c := m.newEditorCommand(tool.Name, func(e *editor) { e.controller.selectTool(tool.ID) })
	if tool.Key != 0 {
		c.withKey(tool.Key, fyne.KeyName(unicode.ToUpper(tool.Key)))
	}
	return c.withEditorCheck(func(e *editor) bool { return e.controller.tool.ID == tool.ID })
}

func (m *menus) newWorldMenu() *fyne.Menu {
	savedOnlyCommand := m.newToggleCommand(ui.Tr("Edit saved land only"), &m.window.settings.Tools.SavedOnly)
	return newMenu(ui.Tr("World"),
		m.newDialogCommand(ui.Tr("World settings…"), dialogs.ShowWorldSettings),
		m.newDialogCommand(ui.Tr("Palette…"), dialogs.ShowPalette),
		m.newEditorCommand(ui.Tr("Furniture…"), func(e *editor) { dialogs.ShowFurniture(e.dialogContext, e.clipboard.startPaste) }),
		m.newDialogCommand(ui.Tr("Details…"), dialogs.ShowDetails).withControlShortcut(fyne.KeyI, 0),
		m.newEditorCommand(ui.Tr("Check for damage…"), func(e *editor) {
			dialogs.ShowCheck(e.dialogContext, func(err error) { e.files.handleSaveError(err, nil) })
		}),
		m.newEditorCommand(ui.Tr("Check before publishing…"), func(e *editor) {
			dialogs.ShowPublishCheck(e.dialogContext, dialogs.PublishActions{StartSave: e.files.save, OnSaveError: func(err error) { e.files.handleSaveError(err, nil) }})
		}),
		nil,
		savedOnlyCommand,
		m.newDialogCommand(ui.Tr("Store the predicted land in the selection"), dialogs.StoreTerrain, hasSelection),
		m.newEditorCommand(ui.Tr("Reset the selected chunks…"), func(e *editor) { dialogs.ShowReset(e.dialogContext, false) }, hasSelection),
		m.newEditorCommand(ui.Tr("Reset all other chunks…"), func(e *editor) { dialogs.ShowReset(e.dialogContext, true) }, hasSelection),
		m.newDialogCommand(ui.Tr("Trim the chunks that nobody changed…"), dialogs.ShowTrim))
}

func (m *menus) newHelpMenu() *fyne.Menu {
	return newMenu(ui.Tr("Help"),
		m.newCommand(ui.Tr("Mouse and keys"), func() { dialogs.ShowShortcuts(m.window.Host, m.window.fyneWindow.MainMenu()) }).withKey('?', "?"),
		m.newCommand(ui.Tr("Getting a world out of the game and back"), func() { dialogs.ShowTransferGuide(m.window.Host) }),
		m.newCommand(ui.Tr("Take the tour"), func() { m.window.confirmDiscard(m.window.openDemoWorld) }),
		m.newCommand(ui.Tr("About Terrace"), func() { dialogs.ShowAbout(m.window.Host) }))
}

// newLanguageMenu returns the Language submenu. Its label always includes the English word and each language has
// its native name, so that the menu is usable whatever the active language.
func (m *menus) newLanguageMenu() *command {
	newLanguageCommand := func(label, language string) *command {
		c := m.newCommand(label, func() { m.window.setLanguage(language) })
		c.isChecked = func() bool { return m.window.settings.Language == language }
		return c
	}
	label := ui.Tr("Language")
	if !ui.IsEnglish() {
		label += " (Language)"
	}
	return m.newSubmenu(label, newLanguageCommand(ui.Tr("Like the system"), ""),
		newLanguageCommand("English", translate.English), newLanguageCommand("Español", translate.Spanish), newLanguageCommand("Português", translate.Portuguese),
		newLanguageCommand("Русский", translate.Russian), newLanguageCommand("简体中文", translate.Chinese))
}
