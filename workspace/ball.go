package workspace

import (
	"context"

	"terrace/internal/message"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// MaxBallRadius is the maximum radius of the ball, in blocks.
const MaxBallRadius = 24

// Ball is a spherical brush that adds or removes blocks.
type Ball struct {
	Radius int
	Carves bool
	// FollowsSurface keeps the center on the block under the pointer. Otherwise the center stays in a vertical
	// plane that faces the camera.
	FollowsSurface bool
}

// defaultDistance returns the distance from the camera to the ball, in blocks, when the pick ray hits nothing.
func (b Ball) defaultDistance() float64 { return float64(24 + 4*b.Radius) }

func (b Ball) findCenter(pointer Pointer) voxel.BlockPos {
	if pointer.Missed {
		return pointer.Ray.At(b.defaultDistance()).Cell()
	}
	return pointer.pos()
}

// ResizeBall adds direction to the radius, within [1, MaxBallRadius].
func (b *BuildController) ResizeBall(direction int) {
	b.Ball.Radius = min(max(b.Ball.Radius+direction, 1), MaxBallRadius)
	b.ws.emit(SettingsChanged{})
}

// PreviewBall previews the ball at pointer.
func (b *BuildController) PreviewBall(pointer Pointer) {
	r := b.Ball.Radius
	ball := b.shapeCache.getCells(Shape{Solid: cellset.Sphere, Width: 2*r + 1, Height: 2*r + 1, Depth: 2*r + 1})
	b.SetPreview(Preview{Cells: ball, Offset: b.Ball.findCenter(pointer).Add(-r, -r, -r), IsRemoval: b.Ball.Carves})
}

// StartBall begins a ball stroke. On the map, the stroke stays at the height of its first column.
func (b *BuildController) StartBall(pointer Pointer, isInverted bool) Gesture {
	ball, options := b.Ball, tools.Options{SavedOnly: b.ws.Tools.SavedOnly}
	op := b.newPlaceOperation(ball.Carves != isInverted)
	op.OnlyReplaceable = !op.Block.IsAir()
	symmetry := b.Mirror.getSymmetryAt(ball.findCenter(pointer).Column())
	b.SetPreview(Preview{})
	// When the pointer leaves the surface, the stroke continues in the vertical plane that faces the camera.
	lastPos, normal := ball.findCenter(pointer), geom.Vec{pointer.Ray.Direction[geom.X], 0, pointer.Ray.Direction[geom.Z]}.Normalize()
	mapPointer := func(to Pointer) voxel.BlockPos {
		if !to.IsFrom3DView() || ball.FollowsSurface && !to.Missed {
			lastPos = to.pos()
			return lastPos
		}
		if distance, intersects := to.Ray.IntersectPlane(geom.CellCenter(lastPos), normal); intersects {
			return to.Ray.At(min(distance, geom.MaxEyeHeight)).Cell()
		}
		return lastPos
	}
	return b.ws.Tools.startStroke(lastPos, true, mapPointer, func(ctx context.Context) (strokeTarget, error) {
		start, err := b.ws.resolvePointer(pointer)
		if err != nil {
			return nil, err
		}
		stroke, err := tools.NewStroke(ctx, b.ws.World, op, tools.Brush{}, options)
		return &ballStroke{Stroke: stroke, op: op, symmetry: symmetry, catalog: b.ws.World.Catalogue(), radius: ball.Radius, yOffset: start.Y - pointer.Y}, err
	}, message.New("There was nothing for the ball to change there."))
}

// ballStroke is the strokeTarget of the ball. It is used only on the worker.
type ballStroke struct {
	*tools.Stroke
	op       tools.PlaceBlocks
	symmetry tools.Symmetry
	catalog  *voxel.Catalogue
	radius   int
	// yOffset is added to each position, because map pointers have no height.
	yOffset int
	lastPos *voxel.BlockPos
}

func (s *ballStroke) applyDab(to voxel.BlockPos) {
	to.Y += s.yOffset
	if s.lastPos == nil {
		s.lastPos = &to
	}
	path, spacing := cellset.RasterizeLine(*s.lastPos, to), max(s.radius/3, 1)
	s.op.Cells = new(cellset.Set)
	for i := len(path) - 1; i >= 0; i -= spacing {
		s.op.Cells.AddBall(path[i], s.radius)
	}
	for _, step := range s.symmetry.Mirror(s.catalog, s.op).Steps {
		s.AddBlocks(step)
	}
	s.lastPos = &to
}

func (*ballStroke) repeatDab() {}
