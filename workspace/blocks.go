package workspace

import (
	"cmp"
	"context"
	"math"

	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/placement"
)

// PreviewBlock previews the cell in which a click at pointer would place a block.
func (b *BuildController) PreviewBlock(pointer Pointer) {
	b.SetPreview(Preview{Cells: b.shapeCache.getCells(Shape{Width: 1, Height: 1, Depth: 1}), Offset: b.findTargetCell(pointer)})
}

// StartBlocks begins a click or a drag of the block tool. If isInverted is true, painting removes paint, breaking
// places blocks, and the other modes break blocks.
func (b *BuildController) StartBlocks(pointer Pointer, isInverted bool) Gesture {
	g := &blocksGesture{controller: b, settings: *b, from: pointer, to: pointer}
	b.isDragging = true
	switch mode := &g.settings.Mode; {
	case !isInverted:
	case *mode == PaintBlocks:
		g.settings.Paint = -1
	case *mode == BreakBlocks:
		*mode = PlaceBlocks
	default:
		*mode = BreakBlocks
	}
	return g
}

type blocksGesture struct {
	controller *BuildController
	// settings is a snapshot taken at the press.
	settings BuildController
	from, to Pointer
}

func (g *blocksGesture) Drag(to Pointer) {
	isStart := func(p Pointer) bool { return p.Column == g.from.Column && p.Y == g.from.Y && !p.Missed }
	if to == g.to || isStart(to) && isStart(g.to) {
		return
	}
	g.to = to
	g.controller.SetPreview(Preview{Cells: g.computeCells(g.from, to), IsRemoval: g.settings.Mode == BreakBlocks})
}

func (g *blocksGesture) Cancel() { g.controller.endDrag() }

func (g *blocksGesture) End() {
	b, options := g.controller, tools.Options{SavedOnly: g.controller.ws.Tools.SavedOnly}
	b.endDrag()
	b.pendingCount++
	// Not RunTask, because a task blocks input and the next click would be dropped.
	b.ws.Runner.enqueueEdit(func() {
		result, signPos, err := g.apply(options)
		b.ws.Runner.Post(func() {
			b.pendingCount--
			if err != nil {
				b.ws.Runner.reportError(err)
				return
			}
			result.AcceptRemovedBuilds(g.getMaxIntendedCount())
			b.ws.reportResult(result, message.New(g.noChangeHint()))
			if signPos != nil {
				b.ws.emit(SignPlaced{*signPos})
			}
		})
	})
}

// getMaxIntendedCount returns the number of built blocks that the gesture may remove without a warning. The user has
// targeted them, but may not see their mirror images.
func (g *blocksGesture) getMaxIntendedCount() int {
	const maxMirroredCount = 24 // a window in each image
	if g.settings.Mirror.IsEnabled() {
		return maxMirroredCount
	}
	return math.MaxInt
}

func (g *blocksGesture) noChangeHint() string {
	if g.settings.Mode == PaintBlocks {
		return "That block has this paint already, or takes none. Stone, bricks and planks do."
	}
	if g.settings.Mode == PlaceBlocks {
		return "That place is taken. Try another one, or break the block first."
	}
	return "That place holds the same blocks already. Try another place."
}

// apply resolves both pointers and edits the world. It runs on the worker. signPos is nil unless a click has placed
// a sign.
func (g *blocksGesture) apply(options tools.Options) (result tools.Result, signPos *voxel.BlockPos, err error) {
	ws := g.controller.ws
	from, fromErr := ws.resolvePointer(g.from)
	to, toErr := ws.resolvePointer(g.to)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return tools.Result{}, nil, err
	}
	op := g.buildOperation(from, to)
	result, err = g.settings.Mirror.getSymmetryAt(from.Column).Mirror(ws.World.Catalogue(), op).Apply(context.Background(), ws.World, options)
	if result.ColumnCount > 0 && op.Cells.Count() == 1 && op.Paint == nil && op.Block.Len() == 1 && ws.World.Catalogue().Kind(op.Block[0].Cell) == voxel.KindSign {
		signPos = new(op.Cells.Bounds().Min)
	}
	return result, signPos, err
}

func (g *blocksGesture) buildOperation(from, to Pointer) tools.PlaceBlocks {
	s, ws := &g.settings, g.controller.ws
	op := tools.PlaceBlocks{Cells: g.computeCells(from, to), Block: s.Block, OnlyReplaceable: s.Mode == PlaceBlocks, TerrainOptions: tools.TerrainOptions{ClearBuilds: true}}
	switch {
	case s.Mode == PaintBlocks:
		op.Paint = &s.Paint
	case s.Mode == BreakBlocks:
		op.Block = voxel.Mix{}
	case s.AutoOrient || s.isPlacingWire(): // a wire has no face until it is oriented
		aim := placement.Aim{Face: placement.DirectionOrUp(s.resolveWirePointer(from).Face), ViewDirection: placement.DirectionOrUp(from.Forward())}
		op.Block = s.Block.Map(func(cell voxel.Cell) voxel.Cell { return placement.OrientBlock(ws.World.Catalogue(), cell, aim) })
	}
	return op
}

// computeCells returns the cells that a drag between from and to covers.
func (g *blocksGesture) computeCells(from, to Pointer) *cellset.Set {
	const maxLength = 128 // in blocks; bounds a drag toward the horizon
	getCell := Pointer.pos
	if g.settings.Mode == PlaceBlocks {
		getCell = g.settings.findTargetCell
	}
	startPos, endPos := getCell(from), getCell(to)
	if to.pos() == from.pos() && !to.Missed {
		return cellset.NewSet(startPos)
	}
	if normal, isConstrained := g.findDragPlane(from, to); isConstrained {
		endPos = intersectPlane(to.Ray, startPos, from.Point, normal)
	}
	clampLength := func(to, from int) int { return min(max(to, from-maxLength), from+maxLength) }
	endPos = voxel.BlockPos{X: clampLength(endPos.X, startPos.X), Y: min(max(clampLength(endPos.Y, startPos.Y), 0), voxel.MaxHeight-1), Z: clampLength(endPos.Z, startPos.Z)}
	switch g.settings.DragShape {
	case DragWall:
		return cellset.RasterizeWall(startPos, endPos)
	case DragFloor:
		return cellset.Cuboid.Rasterize(cellset.NewBox(startPos, endPos.Column().At(startPos.Y)), false)
	}
	line := cellset.RasterizeLine(startPos, endPos)
	if g.settings.isPlacingWire() {
		line = fillDiagonalSteps(line)
	}
	return cellset.NewSet(line...)
}

// findDragPlane returns the normal axis of the plane to which the drag is constrained. isConstrained is false if
// the drag ends at the block under the pointer.
func (g *blocksGesture) findDragPlane(from, to Pointer) (normal int, isConstrained bool) {
	normalStep := from.Face
	if normalStep.Y != 0 {
		normalStep = from.Forward()
	}
	switch {
	case !from.IsFrom3DView() || g.settings.DragShape == DragLine && !to.Missed:
		return 0, false
	case g.settings.DragShape == DragFloor:
		return geom.Y, true
	case normalStep.X != 0:
		return geom.X, true
	}
	return geom.Z, true
}

// intersectPlane returns the cell where ray meets the plane through point that is normal to axis, with the
// coordinate on axis taken from start. It returns start if ray misses the plane.
func intersectPlane(ray geom.Ray, startPos voxel.BlockPos, point geom.Vec, axis int) voxel.BlockPos {
	const maxDistance = 4096
	var normal geom.Vec
	normal[axis] = 1
	distance, intersects := ray.IntersectPlane(point, normal)
	if !intersects {
		return startPos
	}
	hit := ray.At(math.Min(distance, maxDistance))
	hit[axis] = geom.CellCenter(startPos)[axis]
	return hit.Cell()
}
