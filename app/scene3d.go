package app

import (
	"context"
	"slices"

	"terrace/app/panels"
	"terrace/render"
	"terrace/render/geom"
	"terrace/render/scene"
	"terrace/tools"
	"terrace/view"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/workspace"
)

var (
	placementColor    = voxel.RGB{R: 150, G: 215, B: 255}
	removalColor      = voxel.RGB{R: 255, G: 90, B: 70}
	foundationColor   = voxel.RGB{R: 130, G: 130, B: 135}
	fillColor         = voxel.RGB{R: 150, G: 215, B: 120}
	selectionCubeMesh = scene.NewCubeMesh(selectionColor, 0.16)
)

// scene3D builds the overlays of the 3D view: markers, highlights, boxes, handles and preview meshes.
type scene3D struct {
	*mapScene
	// previewOverlay follows the pointer, so it is built at once. The other meshes can be large.
	previewOverlay                                   overlayCache
	selectionOverlay, foundationOverlay, fillOverlay backgroundValue[*cellset.Set, scene.Model]
	// clipModel is empty while it is being built, and if the clip exceeds the mesh size limit.
	clipModel backgroundValue[*voxel.Structure, scene.Model]
}

const overlayOpacity = 0.45

// overlayCache holds the translucent mesh of the most recently requested cell set and color.
type overlayCache struct {
	cells *cellset.Set
	color voxel.RGB
	model scene.Model
}

func (c *overlayCache) getModel(cells *cellset.Set, color voxel.RGB) scene.Model {
	if cells != c.cells || color != c.color {
		*c = overlayCache{cells, color, scene.NewOverlayMesh(cells, color, overlayOpacity)}
	}
	return c.model
}

// getOverlay returns the latest translucent mesh in cache, and starts building that of cells if it is new.
func (s *scene3D) getOverlay(cache *backgroundValue[*cellset.Set, scene.Model], cells *cellset.Set, color voxel.RGB) scene.Model {
	return cache.getValue(s.receiver, cells, func(context.Context) scene.Model { return scene.NewOverlayMesh(cells, color, overlayOpacity) })
}

func (s *scene3D) buildScene(sectionLine tools.Selection) view3d.Scene {
	result := view3d.Scene{
		Style: s.style(), Atlas: s.textures.getAtlas(), Distance: s.settings.ViewDistance, ShowGrid: s.settings.ShowsGrid,
		Highlights: s.listHighlights(sectionLine), Brush: s.controller.getActiveBrush(), OutlineBlock: s.controller.tool.ID != panels.BallTool,
		GetHoveredTarget: s.router.getHoveredTargetPos, Diagram: s.session.Circuits.GetDiagram(s.controller.getMaxVisibleY()),
	}
	for _, m := range s.listVisibleMarkers() {
		result.Markers = append(result.Markers, m.to3DMarker())
	}
	if s.views.isMapVisible() {
		result.Highlights = append(result.Highlights, view.Highlight{Region: borderRegion(s.views.mapView.Area()), Color: outlineColor, Opacity: 0.8})
	}
	if s.controller.isPlacingClip() {
		s.addPaste(&result)
	}
	s.addSelection(&result)
	if creature := s.controller.getSelectedCreature(); creature != nil {
		result.Boxes = append(result.Boxes, view3d.Box{Box: getBodyBox(*creature), Color: selectionColor})
	}
	model, planHighlights := s.planPreview.get3DPreview()
	result.Models, result.Highlights = append(result.Models, model...), append(result.Highlights, planHighlights...)
	preview, color := s.session.Build.Preview, placementColor
	if preview.IsRemoval {
		color = removalColor
	}
	result.Models = append(result.Models, s.previewOverlay.getModel(preview.Cells, color).Translate(geom.CellOrigin(preview.Offset))...)
	// Add a bounding box, since the terrain hides the cells to be carved and any buried part of a shape.
	if preview.Cells.Count() > 0 && (preview.IsRemoval || s.controller.tool.ID == panels.ShapesTool) {
		result.Boxes = append(result.Boxes, view3d.Box{Box: workspace.ToGeomBox(preview.Cells.Bounds().Translate(preview.Offset)), Color: color})
	}
	return result
}

func (s *scene3D) addSelection(result *view3d.Scene) {
	selection := s.session.Selection
	box, hasHeights := selection.Box()
	if hasHeights {
		result.Boxes = append(result.Boxes, view3d.Box{Box: workspace.ToGeomBox(box), Color: selectionColor})
	}
	result.Highlights = append(result.Highlights, s.newSelectionHighlight3D(selection.DragPreview))
	switch {
	case selection.Cells != nil && s.allowsTint():
		result.Models = append(result.Models, s.getOverlay(&s.selectionOverlay, selection.Cells, selectionColor)...)
	case selection.IsBox() && s.allowsTint():
		result.Models = append(result.Models, render.Instance{Mesh: selectionCubeMesh, Origin: geom.CellOrigin(box.Min), Scale: workspace.ToGeomBox(box).Size()})
	default:
		result.Highlights = append(result.Highlights, s.newSelectionHighlight3D(selection.Selection))
	}
	if hasHeights && selection.Cells == nil && s.controller.tool.ID == panels.SelectTool {
		result.Handles = workspace.ListHandles(box)
	}
}

// newSelectionHighlight3D is [mapScene.newSelectionHighlight] for the 3D view, which fills every highlight and
// outlines none.
func (s *scene3D) newSelectionHighlight3D(columns tools.Selection) view.Highlight {
	if s.allowsTint() {
		return s.newSelectionHighlight(columns)
	}
	return view.Highlight{Region: outlineRegion{columns}, Color: selectionColor, Opacity: 1}
}

func (s *scene3D) addPaste(result *view3d.Scene) {
	const fadeFraction, maxPartCount = 0.25, 2000
	structure, positions := s.getPastedStructure()
	clipModel := s.getClipModel(structure)
	boxes := s.session.Paste.Boxes()
	result.Handles = workspace.ListHandles(boxes[0])
	for _, box := range boxes {
		result.Boxes = append(result.Boxes, view3d.Box{Box: workspace.ToGeomBox(box), Color: outlineColor})
	}
	for i := 0; i < len(positions) && len(result.Models) <= maxPartCount; i++ {
		for _, part := range clipModel.Translate(geom.CellOrigin(positions[i])) {
			part.PreviewBlend = fadeFraction
			result.Models = append(result.Models, part)
		}
	}
	if seating := s.session.Paste.GetSeating(); seating != nil {
		result.Highlights = append(result.Highlights, s.listSeatingHighlights()...)
		result.Models = slices.Concat(result.Models, s.getOverlay(&s.foundationOverlay, seating.Foundation, foundationColor), s.getOverlay(&s.fillOverlay, seating.Fill, fillColor))
	}
}

func (s *scene3D) getClipModel(structure *voxel.Structure) scene.Model {
	if structure != s.clipModel.key {
		s.clipModel.value = nil // the old mesh may not fit the new box
	}
	return s.clipModel.getValue(s.receiver, structure, func(ctx context.Context) scene.Model {
		model, _ := scene.NewStructureModel(ctx, structure, s.session.World.Palette()) // on error, only the bounding box is shown
		return model
	})
}
