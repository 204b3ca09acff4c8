package app

import (
	"fyne.io/fyne/v2"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/render/tile"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/workspace"
)

// editor is the window's content while a world is open. It lays out the panels and dispatches the workspace's
// events to them.
type editor struct {
	window            *window
	session           *workspace.Workspace
	views             *viewPair
	dialogContext     dialogs.Context
	controller        *toolController
	router            *pointerRouter
	clipboard         *clipboardActions
	mapScene          *mapScene
	scene3D           *scene3D
	files             fileActions
	isFlightHintShown bool
	// isImport is true for an imported world, which prompts for a save even without edits.
	isImport bool

	modeButtons *ui.SegmentedControl[viewMode]
	// selectedMode is the variable bound to modeButtons.
	selectedMode  viewMode
	toolbox       *panels.Toolbox
	options       *panels.OptionsPanel
	hotbar        *panels.Hotbar
	legend        *panels.Legend
	statusBar     *panels.StatusBar
	warningBox    *panels.WarningBox
	tutorial      *panels.Tutorial
	history       *panels.History
	crossSection  *panels.CrossSection
	sideColumn    *fyne.Container
	overlayLayout *ui.OverlayLayout
	warningSample warningSample

	appearanceWatcher appearanceWatcher
}

func newEditor(w *window, loaded *loadedWorld) *editor {
	e := &editor{window: w, views: newViewPair(loaded.World, w.ShowError)}
	e.session = workspace.New(loaded.Environment, w.Runner, &w.settings.Tools, &w.clipboard)
	e.session.ShowPredicted = w.settings.ShowsPrediction
	e.session.WatchChunks(e.views.mapView.Tiles().Invalidate)
	e.session.WatchChunks(e.views.view3D.Invalidate)
	e.session.Subscribe(e.handleWorkspaceEvent)
	e.dialogContext = dialogs.Context{Host: w.Host, Session: e.session, Camera: e.views}
	e.controller = newToolController(w.Host, e.session)
	e.router = &pointerRouter{host: w.Host, session: e.session, views: e.views, controller: e.controller}
	e.clipboard = &clipboardActions{host: w.Host, session: e.session, views: e.views, controller: e.controller, dialogContext: e.dialogContext}
	e.mapScene = newMapScene(e.session, w.settings, e.router, loaded.textures, w.refresh)
	e.controller.onToolChanged = e.showTool
	e.controller.onPreviewStale = e.router.updateHover
	e.router.listMarkers = e.mapScene.listVisibleMarkers
	e.router.onMarkerClicked = e.showTargetEditor
	e.router.onMarkerDragged = w.refresh
	e.scene3D = &scene3D{mapScene: e.mapScene}
	if e.mapScene.layer() == tile.Changes { // this layer is slow to compute, and empty in a new world
		w.settings.Layer = tile.LayerNames()[tile.Terrain]
	}
	e.files = fileActions{w, e.session}
	return e
}

func (e *editor) handleWorkspaceEvent(event workspace.Event) {
	if e.window.editor != e {
		return // this editor is being closed
	}
	switch event := event.(type) {
	case workspace.Notification:
		e.showNotification(event)
	case workspace.WorldEdited:
		e.warningBox.Hide() // its Undo button would revert another edit
		e.mapScene.markerLoader.update()
		e.options.SyncValues() // the edit has deselected the creature
		e.views.view3D.SyncProject()
		e.crossSection.ReloadSection()
		e.history.Refresh()
		e.router.updateHover()
	case workspace.SettingsChanged:
		e.options.SyncValues()
	case workspace.SignPlaced:
		e.showTargetEditor(newMarkerTarget(signTarget, event.Pos))
	}
	e.window.refresh()
}

func (e *editor) refresh() {
	e.syncAppearance()
	e.session.Planner.Update(e.controller.tool.Spec)
	e.updateProtectionMap()
	e.session.Circuits.Update(e.controller.tool.ID == panels.CircuitTool)
	e.options.Refresh()
	e.hotbar.Refresh(e.controller.tool)
	e.legend.Refresh(e.mapScene.style(), e.views.isMapVisible())
	e.statusBar.Refresh(e.controller.tool.ID == panels.SelectTool, e.getNavigationHint())
	if e.selectedMode != e.views.mode {
		e.selectedMode = e.views.mode
		e.modeButtons.SyncValue()
	}
	layout := ui.GetKeyboardLayout()
	e.toolbox.HideShortcuts(func(key rune) bool { return e.selectedMode == mode3D && view3d.IsFlightKey(layout.FindPosition(key)) })
	e.refreshMap()
	if !e.views.isMapVisible() {
		e.refresh3DView()
	}
}

// updateProtectionMap requests the protection of the visible area while the Protection tool is active.
func (e *editor) updateProtectionMap() {
	var area voxel.Area
	switch {
	case e.controller.tool.ID != panels.ProtectionTool:
	case e.views.isMapVisible():
		area = e.views.mapView.Area()
	default:
		eye := e.views.view3D.Camera().Eye.Cell().Column()
		area = voxel.NewArea(eye, eye).Expand(int(e.views.view3D.ViewRadius()))
	}
	e.session.Protection.Update(area)
}

// handleSettingsChange updates the workspace and the panels after a setting has changed outside the options panel.
func (e *editor) handleSettingsChange() {
	e.session.ShowPredicted = e.window.settings.ShowsPrediction
	e.options.SyncValues()
	e.crossSection.ReloadSection()
	e.window.refresh()
}

func (e *editor) handleRenderSettingsChange() {
	e.options.Rebuild()
	e.window.refresh()
}

func (e *editor) showTool(previousTool, tool panels.Tool) {
	e.toolbox.HighlightTool(tool.ID)
	e.options.ShowTool(tool)
	if tool.Layer() != tile.Terrain || previousTool.Layer() != tile.Terrain && previousTool.Layer() == e.mapScene.layer() {
		e.setLayer(tool.Layer())
	}
	e.window.refresh()
}

func (e *editor) setLayer(layer tile.Layer) {
	e.window.settings.Layer = tile.LayerNames()[layer]
	e.window.refresh()
}

// handleEscape cancels the pending interaction or, if there is none, clears the selection, the highlights and
// searchMarkers.
func (e *editor) handleEscape() {
	if !e.views.cancelGesture() && !e.controller.cancelPendingInput() {
		e.mapScene.searchMarkers = nil
		e.session.SetHighlights(workspace.Highlights{})
		e.session.Selection.Clear()
	}
	e.dismissNotifications()
	e.window.refresh()
}

func (e *editor) showCoordinateSelection() {
	dialogs.ShowCoordinateSelection(e.dialogContext, e.controller.state.SelectMode)
}

func (e *editor) showBuildSites() { dialogs.ShowBuildSites(e.dialogContext, e.showSearchMarker) }

func (e *editor) showSearchMarker(pos voxel.BlockPos, caption string) {
	e.mapScene.setSearchMarker(pos, caption)
	e.window.refresh()
}

func (e *editor) goToPlayer() { e.views.StandAt(workspace.FindHomePosition(e.session.World)) }

func (e *editor) showAllSavedTerrain() {
	if chunks := e.session.World.Chunks(); len(chunks) > 0 {
		e.views.Fit(voxel.ComputeBounds(chunks))
		return
	}
	e.window.Notify(ui.Tr("This world has no saved land yet."))
}
