package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/tools"
	"terrace/voxel"
)

// buildContent creates the editor's widgets and returns their root. The size of the views depends only on that of the
// window: each panel that opens is in the side column or over the views.
func (e *editor) buildContent() fyne.CanvasObject {
	w, toolbar := e.window, e.window.menus.toolbar
	actionCard := ui.NewCard(container.NewHBox(
		toolbar.save.newButton(ui.Tr("Save"), theme.DocumentSaveIcon()),
		toolbar.export.newButton(ui.Tr("Export"), theme.UploadIcon()),
		widget.NewSeparator(),
		toolbar.undo.newButton("", theme.ContentUndoIcon()),
		toolbar.redo.newButton("", theme.ContentRedoIcon()),
		widget.NewSeparator(),
		toolbar.search.newButton("", theme.SearchIcon())))
	e.modeButtons = ui.NewSegmentedControl(&e.selectedMode, func() { e.setViewMode(e.selectedMode) },
		ui.NewOption(modeMap, ui.Tr("Map")), ui.NewOption(mode3D, "3D"), ui.NewOption(modeSplit, ui.Tr("Both")))
	e.modeButtons.Layout = layout.NewCustomPaddedVBoxLayout(2)
	cameraCard := ui.NewCard(ui.NewCompactVBox(
		ui.WithPadding(0, 4, 0, 0, e.modeButtons.Container),
		toolbar.zoomIn.newButton("", theme.ZoomInIcon()),
		toolbar.zoomOut.newButton("", theme.ZoomOutIcon()),
		toolbar.showAll.newButton("", theme.ViewFullScreenIcon()),
		toolbar.goToPlayer.newButton("", ui.LoadIcon("player"))))
	var viewArea *fyne.Container
	relayout := func() { viewArea.Layout.Layout(viewArea.Objects, viewArea.Size()) }
	e.warningBox = panels.NewWarningBox(w.Host, panels.WarningActions{Undo: e.session.History.Undo, ShowLocation: e.showWarningColumns, OnResized: relayout})
	e.tutorial = panels.NewTutorial(e.listTutorialSteps(), relayout)
	e.toolbox = panels.NewToolbox(e.controller.selectTool)
	e.options = panels.NewOptionsPanel(w.Host, e.session, e.newOptionActions())
	e.legend = panels.NewLegend(e.session, e.views.mapView.Tiles(), &e.controller.state, &w.settings.IsLegendCollapsed, panels.LegendActions{
		SetLayer: e.setLayer, OnResized: relayout, OnChanged: e.handleSettingsChange, ShowBuildSites: e.showBuildSites,
	})
	e.hotbar = panels.NewHotbar(w.Host, e.session, e.controller.selectTool, e.handleSettingsChange)
	e.statusBar = panels.NewStatusBar(w.Host, e.session, e.views.mapView.Tiles())
	e.history = panels.NewHistory(w.Host, e.session, e.toggleHistory)
	e.crossSection = panels.NewCrossSection(e.session, e.statusBar.ShowCell, w.refresh)
	e.overlayLayout = &ui.OverlayLayout{
		Background: container.NewStack(e.views.content, e.hotbar.Content), TopLeft: actionCard, TopRight: e.legend.Card, FitTopRight: e.legend.FitWidth, BottomRight: cameraCard,
		Wide: e.crossSection.Card, Narrow: e.tutorial.Card, Floating: e.warningBox.PassiveCard, ListAvoidedPoints: e.listWarningPoints,
	}
	viewArea = container.New(e.overlayLayout, e.overlayLayout.ListObjects()...)
	e.router.onEditStarted, e.router.onSectionDrawn = e.dismissNotifications, e.crossSection.OpenSection
	e.connectViews()
	e.sideColumn = panels.NewSideColumn(e.options.Content, e.history.Content)
	side := container.NewHBox(e.toolbox.Content, widget.NewSeparator(), e.sideColumn)
	content := container.NewBorder(nil, e.statusBar.Content, side, nil, viewArea)
	e.controller.selectTool(e.controller.tool.ID)
	return content
}

func (e *editor) newOptionActions() panels.OptionActions {
	return panels.OptionActions{
		OnChanged:              e.window.refresh,
		SelectTool:             e.controller.selectTool,
		StartPicking:           e.controller.startPicking,
		SelectByCoordinates:    e.showCoordinateSelection,
		OpenFile:               e.clipboard.browseToImport,
		OpenSchematicDirectory: e.clipboard.browseForSchematicDirectory,
		OpenLibrary:            e.clipboard.showLibrary,
		SaveToLibrary:          e.clipboard.showSaveToLibrary,
		OpenBrushImage:         e.controller.browseForBrushImage,
		Copy:                   func(isCut bool) { e.clipboard.copySelection(isCut, nil) },
		Paste:                  e.clipboard.confirmPaste,
		EditMemory:             func(pos voxel.BlockPos) { dialogs.ShowMemory(e.dialogContext, pos) },
		CountBlocks:            func(heights tools.Range) { dialogs.ShowBlockCounts(e.dialogContext, heights) },
	}
}

// rebuildContent recreates the widgets after a language change, and restores the open panels and the layer.
func (e *editor) rebuildContent() {
	oldSection, oldTutorial := e.crossSection, e.tutorial
	isHistoryOpen, layer := e.history.Content.Visible(), e.mapScene.layer()
	e.mapScene.searchMarkers = nil
	e.mapScene.markerLoader.reload()
	e.window.fyneWindow.SetContent(e.buildContent())
	e.crossSection.RestoreFrom(oldSection)
	e.tutorial.RestoreFrom(oldTutorial)
	if isHistoryOpen {
		e.toggleHistory()
	}
	e.setLayer(layer)
}

func (e *editor) toggleHistory() {
	ui.SetVisible(e.history.Content, !e.history.Content.Visible())
	e.sideColumn.Refresh()
	e.history.Refresh()
	e.window.refresh()
}
