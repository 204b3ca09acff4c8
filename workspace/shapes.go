package workspace

import (
	"cmp"
	"context"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// MaxShapeSize is the maximum side length, in blocks, of a shape that is placed with the pointer.
const MaxShapeSize = 128

// Shape is a geometric solid and its dimensions in blocks.
type Shape struct {
	Solid                cellset.Solid
	Width, Height, Depth int
	Hollow               bool
}

// shapeCache holds the cells of the most recent shape, which the preview requests at every pointer move.
type shapeCache struct {
	shape Shape
	cells *cellset.Set
}

// getCells returns the cells of shape with its minimum corner at the origin.
func (c *shapeCache) getCells(shape Shape) *cellset.Set {
	if c.cells == nil || shape != c.shape {
		c.shape, c.cells = shape, shape.Solid.Rasterize(shape.boxAt(voxel.BlockPos{}), shape.Hollow)
	}
	return c.cells
}

func (s Shape) boxAt(corner voxel.BlockPos) cellset.Box {
	return cellset.NewBox(corner, corner.Add(s.Width-1, s.Height-1, s.Depth-1))
}

// findShapeOrigin returns the minimum corner of s when it is placed against the face under pointer, or behind that
// face if isCarving is true.
func (b *BuildController) findShapeOrigin(s Shape, pointer Pointer, isCarving bool) voxel.BlockPos {
	from, direction := b.findTargetCell(pointer), pointer.Face
	if isCarving {
		from, direction = pointer.pos(), voxel.BlockPos{X: -direction.X, Y: -direction.Y, Z: -direction.Z}
	}
	getInset := func(direction, size int) int { return [...]int{size - 1, size / 2, 0}[direction+1] }
	corner := from.Add(-getInset(direction.X, s.Width), 0, -getInset(direction.Z, s.Depth))
	if direction.Y < 0 {
		corner.Y -= s.Height - 1
	}
	return corner
}

// PreviewShape previews the shape at pointer.
func (b *BuildController) PreviewShape(pointer Pointer) { b.previewShape(pointer, b.CarvesShape) }

func (b *BuildController) previewShape(pointer Pointer, isCarving bool) {
	b.SetPreview(Preview{Cells: b.shapeCache.getCells(b.Shape), Offset: b.findShapeOrigin(b.Shape, pointer, isCarving), IsRemoval: isCarving || b.Block.IsAir()})
}

// StartShape begins dragging the shape, which is applied on release. isInverted swaps building and carving.
func (b *BuildController) StartShape(pointer Pointer, isInverted bool) Gesture {
	isCarving := b.CarvesShape != isInverted
	b.isDragging = true
	b.previewShape(pointer, isCarving)
	return &solidGesture{b, pointer, isCarving}
}

type solidGesture struct {
	controller *BuildController
	pointer    Pointer
	isCarving  bool
}

func (g *solidGesture) Drag(to Pointer) {
	if !to.Missed {
		g.pointer = to
		g.controller.previewShape(to, g.isCarving)
	}
}

func (g *solidGesture) Cancel() { g.controller.endDrag() }

func (g *solidGesture) End() {
	b, shape := g.controller, g.controller.Shape
	b.endDrag()
	b.buildShape(g.isCarving, func() (cellset.Box, error) {
		pointer, err := b.ws.resolvePointer(g.pointer)
		return shape.boxAt(b.findShapeOrigin(shape, pointer, g.isCarving)), err
	})
}

// FitShapeToSelection builds the shape in the selection's box. If Selection.Heights is nil, the shape has
// Shape.Height and starts above the ground at the selection's center.
func (b *BuildController) FitShapeToSelection() {
	area, heights, height := b.ws.Selection.Bounds(), b.ws.Selection.Heights, b.Shape.Height
	b.buildShape(b.CarvesShape, func() (cellset.Box, error) {
		if heights != nil {
			return cellset.NewBoxFromArea(area, heights.Low, heights.High), nil
		}
		sample, err := sampleColumn(b.ws.World, Pointer{Column: area.Center()})
		return cellset.NewBoxFromArea(area, sample.GroundY+1, sample.GroundY+height), err
	})
}

// buildShape runs a task that builds or carves the shape. It calls computeBox on the worker.
func (b *BuildController) buildShape(isCarving bool, computeBox func() (cellset.Box, error)) {
	op, shape, mirror, options := b.newPlaceOperation(isCarving), b.Shape, b.Mirror, tools.Options{SavedOnly: b.ws.Tools.SavedOnly}
	b.ws.RunEdit(message.New(op.Name()), func(ctx context.Context, progress world.Progress) (tools.Result, error) {
		box, err := computeBox()
		if err := cmp.Or(err, box.ValidateSize()); err != nil {
			return tools.Result{}, err
		}
		op.Cells, options.Progress = shape.Solid.Rasterize(box, shape.Hollow), progress
		return mirror.getSymmetryAt(box.Area().Center()).Mirror(b.ws.World.Catalogue(), op).Apply(ctx, b.ws.World, options)
	})
}

func (b *BuildController) newPlaceOperation(isCarving bool) tools.PlaceBlocks {
	op := tools.PlaceBlocks{Cells: new(cellset.Set), Block: b.Block, TerrainOptions: tools.TerrainOptions{ClearBuilds: !b.Protect}}
	if isCarving {
		op.Block = voxel.Mix{}
	}
	return op
}
