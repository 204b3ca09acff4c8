package app

import (
	"math"

	"terrace/app/dialogs"
	"terrace/app/panels"
	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/world/gamestate"
)

// targetKind is the type of entity behind a marker. It determines how the Move tool handles clicks and drags.
type targetKind int

const (
	noTarget targetKind = iota
	containerTarget
	signTarget
	playerTarget
	spawnTarget
	creatureTarget
)

// markerTarget identifies the entity that a click on its marker edits, or a drag moves.
type markerTarget struct {
	kind targetKind
	gamestate.InventoryOwner
	creature *gamestate.Creature // nil unless kind is creatureTarget
}

func newMarkerTarget(kind targetKind, pos voxel.BlockPos) markerTarget {
	return markerTarget{kind: kind, InventoryOwner: gamestate.InventoryOwner{Pos: pos}}
}

func (t markerTarget) isMovable() bool {
	return t.kind == playerTarget || t.kind == spawnTarget || t.kind == creatureTarget
}

// The distances from a marker within which it is hit, in Fyne units. Aiming is harder in 3D.
const mapHitRadius, hitRadius3D = 12, 22

// findNearestTarget returns the visible marker with a target that is nearest to the pointer, or nil if none is
// within hitRadius. getDistance returns the distance from a position to the pointer, in Fyne units.
func findNearestTarget(markers []marker, hitRadius float64, isVisible func(marker) bool, getDistance func(geom.Vec) float64) (nearestMarker *marker) {
	const overlapMargin = 3
	minDistance := hitRadius + overlapMargin
	for i, m := range markers {
		if m.target.kind == noTarget || !isVisible(m) {
			continue
		}
		// Earlier markers are drawn on top, so a later one must be nearer by overlapMargin.
		if distance := getDistance(m.position); distance+overlapMargin < minDistance {
			nearestMarker, minDistance = &markers[i], distance
		}
	}
	return nearestMarker
}

func (r *pointerRouter) findTargetOnMap(column voxel.ColumnPos) *marker {
	zoom := float64(r.views.mapView.Size().Width) / float64(max(r.views.mapView.Area().Width, 1))
	pointerPosition := geom.CellCenter(column.At(0))
	return findNearestTarget(r.listMarkers(), mapHitRadius, func(m marker) bool { return zoom >= m.visibility.minZoom }, func(position geom.Vec) float64 {
		return zoom * math.Hypot(position[geom.X]-pointerPosition[geom.X], position[geom.Z]-pointerPosition[geom.Z])
	})
}

// findTargetIn3D returns the marker under the pointer, or nil. A sign or container block that is hit takes
// precedence.
func (r *pointerRouter) findTargetIn3D(hit view3d.PickResult) *marker {
	switch kind := r.session.World.Catalogue().Kind(hit.Cell); {
	case hit.Found && kind == voxel.KindSign:
		return &marker{target: newMarkerTarget(signTarget, hit.Pos)}
	case hit.Found && kind == voxel.KindContainer:
		return &marker{target: newMarkerTarget(containerTarget, hit.Pos)}
	}
	markers := r.listMarkers()
	if figureMarker := findFigureMarker(markers, hit); figureMarker != nil {
		return figureMarker
	}
	captionPosition, isOverCaption := r.views.view3D.PickCaption()
	isVisible := func(m marker) bool { return m.to3DMarker().IsVisibleFrom(hit.Ray.Origin) }
	return findNearestTarget(markers, hitRadius3D, isVisible, func(position geom.Vec) float64 {
		if isOverCaption && position == captionPosition {
			return 0
		}
		return r.views.view3D.DistanceToPointer(position)
	})
}

// findFigureMarker returns the marker of the nearest creature whose body the ray of hit meets before the terrain,
// or nil.
func findFigureMarker(markers []marker, hit view3d.PickResult) (nearestMarker *marker) {
	minDistance := math.Inf(1)
	if hit.Found && hit.Cell.ID() != voxel.Water {
		minDistance = hit.Point.Sub(hit.Ray.Origin).Length() / hit.Ray.Direction.Length()
	}
	for i, m := range markers {
		if m.target.kind != creatureTarget || m.position.Sub(hit.Ray.Origin).Length() > editedCreatureVisibility.maxDistance {
			continue
		}
		if distance, intersects := hit.Ray.IntersectBox(getBodyBox(*m.target.creature)); intersects && distance < minDistance {
			nearestMarker, minDistance = &markers[i], distance
		}
	}
	return nearestMarker
}

func getBodyBox(creature gamestate.Creature) geom.Box {
	width, height := creature.GetSize()
	corner := geom.Vec{creature.X - width/2, creature.Y, creature.Z - width/2}
	return geom.Box{Min: corner, Max: corner.Add(geom.Vec{width, height, width})}
}

// getHoveredTargetPos returns the cell of the target under the Move tool, or nil.
func (r *pointerRouter) getHoveredTargetPos() *voxel.BlockPos {
	if r.hoveredMarker == nil {
		return nil
	}
	return &r.hoveredMarker.target.Pos
}

// showTargetEditor opens the dialog for target.
func (e *editor) showTargetEditor(target markerTarget) {
	if e.window.IsInputBlocked() {
		return // a command ended the gesture and may be closing the world
	}
	switch target.kind {
	case containerTarget, playerTarget:
		dialogs.ShowInventory(e.dialogContext, target.InventoryOwner)
	case signTarget:
		dialogs.ShowSignEditor(e.dialogContext, target.Pos)
	case spawnTarget:
		e.session.Notify(message.New("Drag the flag to move the spawn point."))
	case creatureTarget:
		if e.controller.tool.ID != panels.CreatureTool {
			e.controller.selectTool(panels.CreatureTool)
		}
		e.session.Creatures.Select(target.creature)
	case noTarget:
	}
}
