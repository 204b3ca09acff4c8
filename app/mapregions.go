package app

import (
	"math"

	"terrace/render/geom"
	"terrace/render/tile"
	"terrace/voxel"
	"terrace/workspace"
)

// frustumRegion is the sector of the map that is within the 3D camera's field of view.
type frustumRegion struct {
	camera geom.Camera
	// halfAngle is half the horizontal field of view, in radians. radius is the view distance, in blocks.
	halfAngle, radius float64
}

func (r frustumRegion) Bounds() voxel.Area {
	eye := r.camera.Eye.Cell().Column()
	return voxel.NewArea(eye, eye).Expand(int(r.radius) + 1)
}

func (r frustumRegion) Row(z int, xs []int, inside []bool) {
	sin, cos := math.Sincos(r.camera.Yaw)
	slope, dz := math.Tan(r.halfAngle), float64(z)+0.5-r.camera.Eye[geom.Z]
	for i, x := range xs {
		dx := float64(x) + 0.5 - r.camera.Eye[geom.X]
		forwardDistance, lateralDistance := dx*sin-dz*cos, dx*cos+dz*sin
		inside[i] = math.Abs(lateralDistance) <= forwardDistance*slope && dx*dx+dz*dz <= r.radius*r.radius
	}
}

// borderRegion is the outermost ring of columns of an area.
type borderRegion voxel.Area

func (r borderRegion) Bounds() voxel.Area { return voxel.Area(r) }

func (r borderRegion) Row(z int, xs []int, inside []bool) {
	interiorArea := r.Bounds().Expand(-1)
	for i, x := range xs {
		pos := voxel.ColumnPos{X: x, Z: z}
		inside[i] = r.Bounds().Contains(pos) && !interiorArea.Contains(pos)
	}
}

// outlineRegion is the columns of a region that adjoin a column outside it.
type outlineRegion struct{ tile.Region }

func (r outlineRegion) Row(z int, xs []int, inside []bool) {
	r.Region.Row(z, xs, inside)
	isEdge, hasNeighbor, neighborXs := make([]bool, len(xs)), make([]bool, len(xs)), make([]int, len(xs))
	for _, offset := range [...]voxel.ColumnPos{{X: -1}, {X: 1}, {Z: -1}, {Z: 1}} {
		for i, x := range xs {
			neighborXs[i] = x + offset.X
		}
		r.Region.Row(z+offset.Z, neighborXs, hasNeighbor)
		for i := range xs {
			isEdge[i] = isEdge[i] || inside[i] && !hasNeighbor[i]
		}
	}
	copy(inside, isEdge)
}

// previewRegion is the projection of a building preview onto the map.
type previewRegion workspace.Preview

func (r previewRegion) Bounds() voxel.Area {
	if r.Cells.Count() == 0 {
		return voxel.Area{}
	}
	return r.Cells.Bounds().Translate(r.Offset).Area()
}

func (r previewRegion) Row(z int, xs []int, inside []bool) {
	for i, x := range xs {
		inside[i] = !r.Cells.Column(voxel.ColumnPos{X: x - r.Offset.X, Z: z - r.Offset.Z}).Empty()
	}
}
