package app

import (
	"math"

	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// markerGesture opens the editor of a marker's target on a click, and moves a movable target on a drag.
type markerGesture struct {
	router         *pointerRouter
	marker         marker
	startPointer   workspace.Pointer
	currentPointer workspace.Pointer
	isDragging     bool
}

func (r *pointerRouter) startMarkerGesture(pointer workspace.Pointer) workspace.Gesture {
	r.updateHoveredMarker() // a zoom since the last hover event may have hidden the marker
	if r.hoveredMarker == nil {
		return nil
	}
	r.onEditStarted()
	return &markerGesture{router: r, marker: *r.hoveredMarker, startPointer: pointer, currentPointer: pointer}
}

// startCreatureGesture selects, drags or removes the creature under the pointer, or else adds new ones.
func (r *pointerRouter) startCreatureGesture(press pressEvent) workspace.Gesture {
	gesture := r.startMarkerGesture(press.pointer)
	switch {
	case gesture != nil && press.isSecondary:
		r.session.Creatures.Remove(*r.hoveredMarker.target.creature)
		return nil
	case gesture != nil || press.isSecondary || press.pointer.Missed:
		return gesture
	}
	r.onEditStarted()
	return r.session.Creatures.StartAdd(press.pointer)
}

// isDrag reports whether the pointer has moved beyond the click tolerance.
func (g *markerGesture) isDrag(to workspace.Pointer) bool {
	toleranceScale := 1.0
	if !g.marker.target.isMovable() {
		toleranceScale = 5 // a drag has no other meaning, so an unsteady click still opens a chest or a sign
	}
	if to.IsFrom3DView() {
		// Compare ray directions: the terrain behind a marker may be so distant that one pixel spans many blocks.
		const clickTolerance = 0.008 // radians
		return to.Ray.Direction.Normalize().Sub(g.startPointer.Ray.Direction.Normalize()).Length() > toleranceScale*clickTolerance
	}
	distance := math.Hypot(float64(to.Column.X-g.startPointer.Column.X), float64(to.Column.Z-g.startPointer.Column.Z))
	return distance > toleranceScale*g.router.getGrabRadius(g.startPointer)/2
}

func (g *markerGesture) Drag(to workspace.Pointer) {
	g.isDragging = g.isDragging || g.isDrag(to)
	if !g.isDragging || to == g.currentPointer || to.Missed || !g.marker.target.isMovable() {
		return
	}
	g.currentPointer = to
	draggedMarker := g.marker
	draggedMarker.position = geom.CellCenter(to.Column.At(to.Y + 1))
	draggedMarker.target = markerTarget{} // excludes the dragged copy from hit testing
	g.router.setDraggedMarker(&draggedMarker)
}

func (g *markerGesture) Cancel() { g.router.setDraggedMarker(nil) }

func (g *markerGesture) End() {
	hasMoved := g.router.draggedMarker != nil
	g.router.setDraggedMarker(nil)
	switch target, w := g.marker.target, g.router.session.World; {
	case !g.isDragging:
		g.router.host.Runner.Post(func() { g.router.onMarkerClicked(target) }) // deferred, because Fyne clears the focus at the end of a click
	case hasMoved && target.kind == creatureTarget:
		g.router.session.Creatures.Move(*target.creature, g.currentPointer)
	case hasMoved && target.kind == spawnTarget:
		g.dropTarget(message.New("The spawn point has moved. That is not saved yet."), func(basePos voxel.BlockPos) (world.CommitResult, error) {
			return entities.MoveSpawn(w, target.Pos, basePos)
		})
	case hasMoved:
		g.dropTarget(message.New("The player has moved. That is not saved yet."), func(basePos voxel.BlockPos) (world.CommitResult, error) {
			settings := w.GameState().Settings()
			settings.Players[target.PlayerNumber-1].Position = &basePos
			return entities.ChangeSettings(w, settings)
		})
	}
}

// dropTarget calls moveTarget on the worker with the destination under the pointer.
func (g *markerGesture) dropTarget(headline message.Text, moveTarget func(basePos voxel.BlockPos) (world.CommitResult, error)) {
	to, session := g.currentPointer, g.router.session
	session.RunProjectEdit(headline, func() (world.CommitResult, error) {
		basePos, err := session.FindStandingTarget(to)
		if err != nil {
			return world.CommitResult{}, err
		}
		return moveTarget(basePos)
	}, nil)
}

func (r *pointerRouter) setDraggedMarker(m *marker) {
	r.draggedMarker = m
	r.onMarkerDragged()
}
