package panels

import (
	"image"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/tile"
	"terrace/voxel"
	"terrace/workspace"
)

// Legend is the card that selects the map layer and shows its color key.
type Legend struct {
	Card *ui.Card

	session      *workspace.Workspace
	tiles        *tile.Map
	state        *ToolState
	actions      LegendActions
	layer        tile.Layer
	layerButtons *ui.SegmentedControl[tile.Layer]
	colorKey     *fyne.Container
	currentStyle tile.Style
	// isKeyUnneeded is true if layer is tile.Terrain and only the 3D view is visible. The color key is then
	// hidden.
	isKeyUnneeded       bool
	updateKeyVisibility func()
	cutWarningButton    *ui.Button // visible while the map is cut at a height; a tap disables the cut
	maskWarningButton   *ui.Button // visible while a mask is active; a tap clears the masks, which all tools share
}

// LegendActions holds the callbacks from the legend to the window.
type LegendActions struct {
	SetLayer func(tile.Layer)
	// OnChanged is called after the legend disables the cut or the masks. OnResized is called when its minimum
	// size may have changed.
	OnChanged, OnResized func()
	ShowBuildSites       func()
}

// NewLegend returns a legend that stores in *isCollapsed whether its color key is hidden.
func NewLegend(session *workspace.Workspace, tiles *tile.Map, state *ToolState, isCollapsed *bool, actions LegendActions) *Legend {
	l := &Legend{session: session, tiles: tiles, state: state, actions: actions, colorKey: container.NewStack()}
	l.layerButtons = ui.NewSegmentedControl(&l.layer, func() { actions.SetLayer(l.layer) }, ui.ListLayerOptions()...)
	l.cutWarningButton = l.newWarningButton("", func() { state.IsCutEnabled = false })
	l.maskWarningButton = l.newWarningButton(ui.Tr("Limited by “Only where…”"), session.Tools.Masks.Clear)
	colorKey := ui.WithMinSize(0, 48, ui.WithPadding(4, 0, 2, 2, l.colorKey))
	var collapseButton *ui.Button
	l.updateKeyVisibility = func() {
		ui.SetVisible(colorKey, !*isCollapsed && !l.isKeyUnneeded)
		ui.SetVisible(collapseButton, !l.isKeyUnneeded)
		collapseButton.SetIcon(theme.MenuDropUpIcon())
		if *isCollapsed {
			collapseButton.SetIcon(theme.MenuDropDownIcon())
		}
	}
	collapseButton = ui.NewFlatButton("", nil, func() {
		*isCollapsed = !*isCollapsed
		l.updateKeyVisibility()
		actions.OnResized()
	})
	l.updateKeyVisibility()
	l.Card = ui.NewCard(ui.NewCompactVBox(container.NewBorder(nil, nil, nil, collapseButton, l.layerButtons.Container), colorKey, l.cutWarningButton, l.maskWarningButton))
	return l
}

// FitWidth arranges the layer buttons in two rows if the card would otherwise be wider than width.
func (l *Legend) FitWidth(width float32) {
	l.layerButtons.Layout = layout.NewHBoxLayout()
	if l.Card.MinSize().Width > width {
		l.layerButtons.Layout = layout.NewGridLayoutWithColumns(3)
	}
}

// newWarningButton returns an initially hidden button that indicates an active mode. A tap calls disableMode.
func (l *Legend) newWarningButton(text string, disableMode func()) *ui.Button {
	button := ui.NewButton(text, theme.CancelIcon(), func() {
		disableMode()
		l.actions.OnChanged()
	})
	button.IconPlacement, button.Importance = widget.ButtonIconTrailingText, widget.WarningImportance
	button.Hide()
	return button
}

// Refresh updates the selected layer, the color key and the warning buttons for style.
func (l *Legend) Refresh(style tile.Style, showsMap bool) {
	if isKeyUnneeded := !showsMap && style.Layer == tile.Terrain; isKeyUnneeded != l.isKeyUnneeded {
		l.isKeyUnneeded = isKeyUnneeded
		l.updateKeyVisibility()
		l.actions.OnResized()
	}
	if l.state.IsCutEnabled {
		l.cutWarningButton.SetText(ui.Trf("Cut at height %d", l.state.CutY))
	}
	if hasMasks := l.session.Tools.Masks.IsActive(); l.cutWarningButton.Visible() != l.state.IsCutEnabled || l.maskWarningButton.Visible() != hasMasks {
		ui.SetVisible(l.cutWarningButton, l.state.IsCutEnabled)
		ui.SetVisible(l.maskWarningButton, hasMasks)
		l.actions.OnResized()
	}
	style.Source.CutAt = 0
	if len(l.colorKey.Objects) > 0 && style == l.currentStyle {
		return
	}
	l.layer, l.currentStyle = style.Layer, style
	l.layerButtons.SyncValue()
	var colorKey fyne.CanvasObject
	seaLevel := l.session.World.Info().Terrain.SeaLevel()
	switch l.layer {
	case tile.Terrain:
		colorKey = l.newSwatchGrid()
	case tile.Height:
		const step = 32
		minY := max(seaLevel-step, seaLevel%step, 0)
		labels := container.NewGridWithRows(1)
		for y := minY; y < minY+4*step; y += step {
			if y == seaLevel {
				labels.Add(newCaption(ui.Trf("%d sea", y)))
			} else {
				labels.Add(newCaption(strconv.Itoa(y)))
			}
		}
		colorKey = l.newGradientBar(minY, minY+4*step-1, labels)
	case tile.Changes:
		colorKey = l.newChangeSwatches()
	case tile.Temperature:
		colorKey = l.newGradientBar(0, voxel.MaxClimate, newRangeLabels(ui.Tr("0 freezing"), ui.Tr("15 hot")))
	case tile.Humidity:
		colorKey = l.newGradientBar(0, voxel.MaxClimate, newRangeLabels(ui.Tr("0 dry"), ui.Tr("15 wet")))
	}
	l.colorKey.Objects = []fyne.CanvasObject{colorKey}
	l.Card.Refresh()
	l.actions.OnResized()
}

func newCaption(text string) fyne.CanvasObject {
	return ui.WithPadding(-4, -4, -2, -2, ui.WithCaptionSize(widget.NewLabel(text)))
}

func (l *Legend) newSwatchGrid() fyne.CanvasObject {
	grid := container.NewGridWithColumns(3)
	for _, swatch := range l.tiles.Swatches() {
		name := ui.TranslateBlockName(l.session.World.Catalogue().Block(swatch.Block).Name)
		if swatch.Block == voxel.OakLeaves {
			name = ui.Tr("Trees")
		}
		grid.Add(container.NewHBox(ui.NewSwatch(ui.ToOpaqueColor(swatch.Color), 13), newCaption(name)))
	}
	if l.currentStyle.MarkSaved && l.currentStyle.Source.Predict && l.session.World.Prediction().Generator != nil {
		outline := &canvas.Rectangle{FillColor: ui.NewHexColor(0x4C9A2AFF), StrokeColor: ui.NewHexColor(0xDDEBD6FF), StrokeWidth: 2}
		outline.SetMinSize(fyne.NewSquareSize(13))
		return container.NewVBox(grid, container.NewHBox(container.NewCenter(outline), newCaption(ui.Tr("Outlined: saved. The rest is predicted."))))
	}
	return grid
}

func (l *Legend) newChangeSwatches() fyne.CanvasObject {
	newKeyEntry := func(change tile.Change, text string) fyne.CanvasObject {
		return container.NewHBox(ui.NewSwatch(ui.ToOpaqueColor(change.Color()), 13), newCaption(text))
	}
	changeEntries := container.NewHBox(newKeyEntry(tile.Built, ui.Tr("Built")))
	if l.session.World.Prediction().IsExact {
		changeEntries.Add(newKeyEntry(tile.Dug, ui.Tr("Dug")))
		changeEntries.Add(newKeyEntry(tile.Slight, ui.Tr("Plants, water or climate")))
	}
	sitesButton := ui.NewButton(ui.Tr("Build sites…"), theme.ListIcon(), l.actions.ShowBuildSites)
	return container.NewVBox(changeEntries, newKeyEntry(tile.Unchecked, ui.Tr("Older land: only crafted blocks show")), sitesButton)
}

func newRangeLabels(minLabel, maxLabel string) fyne.CanvasObject {
	return container.NewHBox(newCaption(minLabel), layout.NewSpacer(), newCaption(maxLabel))
}

func (l *Legend) newGradientBar(minValue, maxValue int, labels fyne.CanvasObject) fyne.CanvasObject {
	gradient := image.NewRGBA(image.Rect(0, 0, maxValue-minValue+1, 1))
	for x := range gradient.Rect.Dx() {
		gradient.Set(x, 0, ui.ToOpaqueColor(l.layer.Color(minValue+x, l.session.World.Info().Terrain.SeaLevel())))
	}
	img := &canvas.Image{Image: gradient, ScaleMode: canvas.ImageScalePixels}
	img.SetMinSize(fyne.NewSize(0, 16))
	return container.NewVBox(ui.WithPadding(2, 0, 0, 0, img), labels)
}
