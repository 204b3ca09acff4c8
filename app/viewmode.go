package app

import (
	"terrace/app/dialogs"
	"terrace/app/ui"
	"terrace/view/view3d"
	"terrace/voxel"
)

func (e *editor) connectViews() {
	mapView, view3D := e.views.mapView, e.views.view3D
	mapView.OnMoved = func() {
		e.updateProtectionMap()
		e.overlayLayout.PositionFloating()
		e.refresh3DView()
	}
	view3D.OnMoved = func() {
		e.updateProtectionMap()
		e.overlayLayout.PositionFloating()
		e.refreshMap()
	}
	mapView.OnHover = func(column *voxel.ColumnPos) {
		if e.statusBar.SetHoveredColumn(column) {
			e.router.handleMapHover(column)
		}
	}
	view3D.OnHover = func(hit *view3d.PickResult) {
		e.statusBar.SetHoveredBlock(hit)
		e.router.handle3DHover(hit)
	}
	view3D.OnFallback = func(cause error) {
		e.window.Notify(ui.Tr("3D is drawn without the graphics card, so it is slower."), ui.Trf("OpenGL cannot be used (%s). A newer graphics driver may help.", cause.Error()))
	}
}

func (e *editor) setViewMode(mode viewMode) {
	if mode != e.views.mode && !e.window.IsInputBlocked() {
		if mode == modeMap {
			e.statusBar.Messages.Clear() // it may be showing the flight hint
		} else if !e.isFlightHintShown {
			e.isFlightHintShown = true
			horizontalKeys, upKey, downKey := ui.GetFlightKeyLabels()
			e.window.Notify(ui.Trf("Fly with %s. %s goes up, and %s down.", horizontalKeys, upKey, downKey), ui.Tr("Drag with the right button to look around. The wheel goes closer."))
		}
		e.views.view3D.SetScene(e.scene3D.buildScene(e.crossSection.SectionLine()))
		e.views.setMode(mode)
		e.router.updatePressHandlers()
		e.views.mapView.OnHover(nil) // the pointer position is unknown until the next pointer event
		e.views.view3D.OnHover(nil)
	}
	e.window.refresh()
}

func (e *editor) refreshMap() {
	if e.views.isMapVisible() {
		e.views.mapView.SetScene(e.mapScene.buildScene(e.crossSection.SectionLine())) // this also refreshes the 3D view, through OnMoved
	}
}

func (e *editor) refresh3DView() {
	if e.views.is3DVisible() {
		e.views.view3D.SetScene(e.scene3D.buildScene(e.crossSection.SectionLine()))
	}
}

// getNavigationHint returns the status bar's description of the camera controls for the current view mode.
func (e *editor) getNavigationHint() string {
	switch e.views.mode {
	case mode3D:
		horizontalKeys, upKey, downKey := ui.GetFlightKeyLabels()
		return ui.Trf("Fly with %s, %s and %s. The right button looks around. Hold Space and drag to go around something.", horizontalKeys, upKey, downKey)
	case modeSplit:
		return ui.Tr("With the Move tool, the right button on the map takes the 3D view there.")
	}
	return ui.Tr("The wheel zooms. Hold Space and drag to move the map.")
}

func (e *editor) export3DImage() {
	size := e.views.view3D.Size()
	dialogs.Show3DImageExport(e.dialogContext, e.views.view3D.RenderOptions(), e.mapScene.style(), size.Width/size.Height)
}
