package app

import (
	"context"
	"image"
	"slices"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/view"
	"terrace/voxel"
	"terrace/workspace"
)

var (
	selectionColor   = voxel.RGB{R: 255, G: 230, B: 60}
	outlineColor     = voxel.RGB{R: 255, G: 255, B: 255}
	warningColor     = voxel.RGB{R: 255, G: 30, B: 150}
	protectedColor   = voxel.RGB{R: 255, G: 90, B: 30}
	unprotectedColor = voxel.RGB{R: 30, G: 255, B: 170}
	mirrorColor      = voxel.RGB{R: 190, G: 120, B: 255}
	floodColor       = voxel.RGB{R: 40, G: 150, B: 255}
)

// mapScene builds the map's overlays: highlights, markers, the brush outline and the paste preview.
type mapScene struct {
	session       *workspace.Workspace
	settings      *settings
	controller    *toolController
	router        *pointerRouter
	views         *viewPair
	textures      *textureCache
	planPreview   *planPreview
	markerLoader  *markerLoader
	searchMarkers []marker
	receiver      valueReceiver
	// clipImage is the top-down image of the pasted structure.
	clipImage backgroundValue[*voxel.Structure, *image.RGBA]
}

// newMapScene returns a scene for the views, the tool and the markers of router. It calls onChanged when a
// background rendering completes.
func newMapScene(session *workspace.Workspace, settings *settings, router *pointerRouter, textures loadedTextures, onChanged func()) *mapScene {
	receiver := valueReceiver{session.Runner, onChanged}
	s := &mapScene{
		session: session, settings: settings, controller: router.controller, router: router, views: router.views, receiver: receiver,
		textures: newTextureCache(session, settings, textures),
		markerLoader: &markerLoader{session: session, onLoaded: func() {
			router.updateHoveredMarker()
			onChanged()
		}},
		planPreview: &planPreview{session: session, receiver: receiver},
	}
	s.markerLoader.update()
	return s
}

func (s *mapScene) layer() tile.Layer {
	layer, _ := tile.ParseLayer(s.settings.Layer)
	return max(layer, tile.Terrain)
}

func (s *mapScene) style() tile.Style {
	sourceOptions := tile.SourceOptions{Predict: s.settings.ShowsPrediction, Cut: s.controller.state.IsCutEnabled, CutAt: s.controller.state.CutY}
	return tile.Style{Layer: s.layer(), MarkSaved: s.settings.OutlinesSavedTerrain, Source: sourceOptions}
}

// allowsTint is false for the layers whose colors are read against a legend. They show only the outline of the
// selection and of the camera's view.
func (s *mapScene) allowsTint() bool { return s.layer() == tile.Terrain }

// newSelectionHighlight returns the map's highlight for columns.
func (s *mapScene) newSelectionHighlight(columns tools.Selection) view.Highlight {
	highlight := view.Highlight{Region: columns, Color: selectionColor}
	if s.allowsTint() {
		highlight.Opacity = 0.16
	}
	return highlight
}

// listHighlights returns the highlights common to the map and the 3D view.
func (s *mapScene) listHighlights(sectionLine tools.Selection) []view.Highlight {
	highlights := s.session.Highlights
	var skippedOpacity float32
	if s.allowsTint() {
		skippedOpacity = 0.35
	}
	result := []view.Highlight{
		{Region: s.session.Protection.Protected, Color: protectedColor, Opacity: 0.55},
		{Region: s.session.Protection.Unprotected, Color: unprotectedColor, Opacity: 0.55},
		{Region: highlights.Protected, Color: protectedColor, Opacity: skippedOpacity},
		{Region: highlights.Warnings, Color: warningColor, Opacity: 0.8},
		{Region: highlights.Affected, Color: floodColor, Opacity: 0.55},
		{Region: s.planPreview.getPathColumns(), Color: outlineColor, Opacity: 1},
		{Region: sectionLine, Color: outlineColor, Opacity: 1},
	}
	if s.controller.tool.IsMirrored() {
		for _, plane := range s.session.Build.Mirror.ListPlanes() {
			result = append(result, view.Highlight{Region: tile.Rectangle(plane), Color: mirrorColor, Opacity: 0.45})
		}
	}
	return result
}

func (s *mapScene) listVisibleMarkers() []marker {
	result := slices.Concat(s.planPreview.listControlPointMarkers(s.controller.tool.Spec), s.searchMarkers)
	if s.router.draggedMarker != nil {
		result = append(result, *s.router.draggedMarker)
	}
	if creature := s.controller.getSelectedCreature(); creature != nil {
		selectedMarker := newCreatureMarker(*creature)
		selectedMarker.icon, selectedMarker.visibility = ui.LoadMarkerIcon("selected"), alwaysVisible
		result = append(result, selectedMarker)
	}
	isCreatureTool := s.controller.tool.ID == panels.CreatureTool
	if s.settings.ShowsMarkers || isCreatureTool {
		result = append(result, s.markerLoader.markers...)
	}
	for i := 0; i < len(result) && isCreatureTool; i++ {
		if result[i].visibility == creatureVisibility {
			result[i].visibility = editedCreatureVisibility
		}
	}
	return result
}

func (s *mapScene) buildScene(sectionLine tools.Selection) view.Scene {
	result := view.Scene{Style: s.style(), ShowGrid: s.settings.ShowsGrid, Brush: s.controller.getActiveBrush(), Highlights: append(s.listHighlights(sectionLine),
		s.newSelectionHighlight(s.session.Selection.DragPreview), s.newSelectionHighlight(s.session.Selection.Selection),
		view.Highlight{Region: previewRegion(s.session.Build.Preview), Color: placementColor, Opacity: 0.4},
	)}
	result.Preview = s.planPreview.getMapOverlay()
	result.Diagram = s.session.Circuits.GetDiagram(s.controller.getMaxVisibleY())
	if s.controller.isPlacingClip() {
		structure, positions := s.getPastedStructure()
		result.Preview = s.getClipOverlay(structure, positions[0].Column())
		result.Highlights = append(result.Highlights, s.listSeatingHighlights()...)
		for _, box := range s.session.Paste.Boxes() {
			result.Highlights = append(result.Highlights, view.Highlight{Region: tile.Rectangle(box.Area()), Color: outlineColor})
		}
	}
	if s.views.is3DVisible() {
		view3D := s.views.view3D
		result.Markers = append(result.Markers, marker{position: view3D.Camera().Eye, icon: ui.LoadMarkerIcon("camera")}.toMapMarker())
		frustum := view.Highlight{Region: frustumRegion{view3D.Camera(), view3D.HalfFieldOfView(), view3D.ViewRadius()}, Color: outlineColor}
		if s.allowsTint() {
			frustum.Opacity = 0.1
		}
		result.Highlights = append(result.Highlights, frustum)
	}
	markers := s.listVisibleMarkers()
	result.Markers = slices.Grow(result.Markers, len(markers))
	for _, m := range markers {
		result.Markers = append(result.Markers, m.toMapMarker())
	}
	return result
}

// getPastedStructure returns the blocks to paste and the minimum corner of each copy.
func (s *mapScene) getPastedStructure() (structure *voxel.Structure, positions []voxel.BlockPos) {
	if seating := s.session.Paste.GetSeating(); seating != nil {
		return seating.Structure, seating.Positions
	}
	for _, box := range s.session.Paste.Boxes() {
		positions = append(positions, box.Min)
	}
	return s.session.Paste.Clipboard().Clip.Structure, positions
}

// listSeatingHighlights returns the ground that a seated paste raises and lowers.
func (s *mapScene) listSeatingHighlights() []view.Highlight {
	const opacity = 0.3
	seating := s.session.Paste.GetSeating()
	if seating == nil {
		return nil
	}
	return []view.Highlight{{Region: seating.Filled, Color: placementColor, Opacity: opacity}, {Region: seating.Cut, Color: roadColor, Opacity: opacity}}
}

// getClipOverlay returns the image of structure with its minimum corner at corner, or nil until one of that size has
// been rendered.
func (s *mapScene) getClipOverlay(structure *voxel.Structure, corner voxel.ColumnPos) *tile.ImageOverlay {
	img := s.clipImage.getValue(s.receiver, structure, func(context.Context) *image.RGBA { return tile.RenderStructure(structure, s.session.World.Palette()) })
	if img == nil || img.Rect.Size() != image.Pt(structure.Width, structure.Depth) {
		return nil
	}
	return &tile.ImageOverlay{Image: img, Area: voxel.Area{Min: corner, Width: structure.Width, Depth: structure.Depth}}
}

func (s *mapScene) setSearchMarker(pos voxel.BlockPos, caption string) {
	s.searchMarkers = []marker{newMarker(pos, "found", caption, alwaysVisible)}
}
