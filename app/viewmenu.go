package app

import (
	"fyne.io/fyne/v2"

	"terrace/app/dialogs"
	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/render/tile"
	"terrace/voxel"
)

func (m *menus) newViewMenu() *fyne.Menu {
	const zoomStep = 1.6
	commands := []*command{
		m.newViewModeCommand(ui.Tr("Map"), modeMap, fyne.KeyF2), m.newViewModeCommand(ui.Tr("3D view"), mode3D, fyne.KeyF3),
		m.newViewModeCommand(ui.Tr("Both, side by side"), modeSplit, fyne.KeyF4), nil,
	}
	commands[mode3D].key = 'd' // D cannot toggle back to the map, because it is a flight key in 3D
	for i, name := range tile.LayerNames() {
		digit := '1' + rune(i)
		c := m.newEditorCommand(ui.FormatLayerName(tile.Layer(i)), func(e *editor) { e.setLayer(tile.Layer(i)) }).withKey(digit, fyne.KeyName(digit))
		c.isChecked = func() bool { return m.window.settings.Layer == name }
		commands = append(commands, c)
	}
	m.toolbar.zoomIn = m.newEditorCommand(ui.Tr("Zoom in"), func(e *editor) { e.views.zoomBy(zoomStep) }).withKey('+', fyne.KeyPlus)
	m.toolbar.zoomOut = m.newEditorCommand(ui.Tr("Zoom out"), func(e *editor) { e.views.zoomBy(1 / zoomStep) }).withKey('-', fyne.KeyMinus)
	m.toolbar.showAll = m.newEditorCommand(ui.Tr("Show all saved land"), (*editor).showAllSavedTerrain).withKey('0', fyne.Key0)
	m.toolbar.goToPlayer = m.newEditorCommand(ui.Tr("Go to the player"), (*editor).goToPlayer).withKey('p', fyne.KeyP)
	return newMenu(ui.Tr("View"), append(commands,
		nil,
		m.newToggleCommand(ui.Tr("Chunk grid"), &m.window.settings.ShowsGrid).withKey('g', fyne.KeyG),
		m.newToggleCommand(ui.Tr("Markers"), &m.window.settings.ShowsMarkers),
		m.newToggleCommand(ui.Tr("Predicted land"), &m.window.settings.ShowsPrediction),
		m.newToggleCommand(ui.Tr("Outline saved land"), &m.window.settings.OutlinesSavedTerrain),
		nil,
		m.toolbar.zoomIn, m.toolbar.zoomOut, m.toolbar.showAll, m.toolbar.goToPlayer,
		m.newDialogCommand(ui.Tr("Go to coordinates…"), dialogs.ShowGoTo).withControlShortcut(fyne.KeyG, 0),
		m.newEditorCommand(ui.Tr("Find…"), func(e *editor) { e.newFinder().ShowDialog() }).withControlShortcut(fyne.KeyF, 0),
		m.newEditorCommand(ui.Tr("Build sites…"), (*editor).showBuildSites),
	)...)
}

func (m *menus) newViewModeCommand(label string, mode viewMode, key fyne.KeyName) *command {
	c := m.newEditorCommand(label, func(e *editor) { e.setViewMode(mode) }).withFunctionKey(key)
	return c.withEditorCheck(func(e *editor) bool { return e.views.mode == mode })
}

func (m *menus) newViewDistanceCommand(label string, chunkCount int) *command {
	c := m.newEditorCommand(label, func(e *editor) {
		m.window.settings.ViewDistance = chunkCount
		e.handleRenderSettingsChange()
	})
	c.isChecked = func() bool { return m.window.settings.ViewDistance == chunkCount }
	return c
}

func (m *menus) newViewDistanceMenu() *command {
	commands := []*command{m.newViewDistanceCommand(ui.Tr("To suit this computer"), 0)}
	for _, chunkCount := range []int{8, scene.DefaultDistance, 24, scene.MaxDistance} {
		commands = append(commands, m.newViewDistanceCommand(ui.Translate(message.Count(chunkCount*voxel.ChunkSide, "block")), chunkCount))
	}
	return m.newSubmenu(ui.Tr("How far to see in 3D"), commands...)
}

func (m *menus) newTexturesMenu() *command {
	setting := &m.window.settings.Textures
	packCommand := m.newEditorCommand(ui.Tr("Choose a texture pack")+"…", func(e *editor) { e.mapScene.textures.browseForPack(e.window.Host, e.handleRenderSettingsChange) })
	packCommand.isChecked = func() bool { return *setting != worldTextures && *setting != builtInTextures }
	newSourceCommand := func(label, value string) *command {
		c := m.newEditorCommand(label, func(e *editor) { e.mapScene.textures.selectSetting(e.window.Host, value, e.handleRenderSettingsChange) })
		c.isChecked = func() bool { return *setting == value }
		return c
	}
	return m.newSubmenu(ui.Tr("Textures in 3D"),
		newSourceCommand(ui.Tr("The world's pack, if it has one"), worldTextures),
		newSourceCommand(ui.Tr("Terrace's textures"), builtInTextures), packCommand)
}
