package diagram

import (
	"math"

	"terrace/render/geom"
	"terrace/voxel"
)

// Target is a part, or one face of a conductor.
type Target struct {
	Pos  voxel.BlockPos
	Face voxel.Direction
}

// Pick returns what ray, whose direction is a unit vector, points at through any walls: the first target that it passes
// closely, or else the one that it misses by the least.
func (d *Diagram) Pick(ray geom.Ray) (target Target, isFound bool) {
	const hitRadius, maxRadius = 0.4, 0.75 // in blocks
	bestMiss, bestDepth := maxRadius, math.Inf(1)
	consider := func(pos voxel.BlockPos, face voxel.Direction) {
		offset := newSurface(pos, face).center.Sub(ray.Origin)
		depth, miss := offset.Dot(ray.Direction), max(offset.Cross(ray.Direction).Length(), hitRadius)
		if pos.Y <= d.MaxY && depth > 0 && (miss < bestMiss || miss == bestMiss && depth < bestDepth) {
			target, isFound, bestMiss, bestDepth = Target{pos, face}, true, miss, depth
		}
	}
	for _, part := range d.Circuit.Parts {
		consider(part.Pos, part.Ports[0].Face)
	}
	for _, net := range d.Circuit.Nets {
		for _, conductor := range net.Conductors {
			consider(conductor.Pos, conductor.Face)
		}
	}
	return target, isFound
}
