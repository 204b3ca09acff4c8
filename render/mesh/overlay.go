package mesh

import (
	"iter"

	"terrace/render/blockmodel"
	"terrace/voxel"
)

// BuildOverlay returns a translucent surface of one color around cells, which must be in one chunk. contains
// reports whether a cell of any chunk is in the same set; faces toward such cells are omitted.
func BuildOverlay(cells iter.Seq[voxel.BlockPos], contains func(voxel.BlockPos) bool, color voxel.RGB, opacity float32) *Mesh {
	var q quadBuffer
	for pos := range cells {
		for side := range voxel.DirectionCount {
			if contains(pos.Step(side, 1)) {
				continue
			}
			f, shades := plainCubeFaces[side], computeEvenShades(side, opacity)
			f.Medium = blockmodel.Glass
			q.appendFace(&f, blockmodel.Point{pos.X & (voxel.ChunkSide - 1), pos.Y, pos.Z & (voxel.ChunkSide - 1)}, color, &shades, false)
		}
	}
	return New(Glass, q[Glass])
}
