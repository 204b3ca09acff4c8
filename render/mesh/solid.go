package mesh

import (
	"math"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/voxel"
)

// ColoredBox is a cuboid of one color. Its bounds are in blocks.
type ColoredBox struct {
	geom.Box
	Color voxel.RGB
}

// BuildBoxes returns an opaque, evenly lit mesh of boxes. It turns them about the y axis by heading, in radians
// clockwise from above, and then moves them by offset, which must make all coordinates positive.
func BuildBoxes(boxes []ColoredBox, heading float64, offset geom.Vec) *Mesh {
	var q quadBuffer
	sin, cos := math.Sincos(heading)
	for _, box := range boxes {
		for side := range voxel.DirectionCount {
			face := plainCubeFaces[side]
			face.Direction = blockmodel.Slanted
			for i, corner := range face.Corners {
				p := geom.Vec{float64(corner[0]), float64(corner[1]), float64(corner[2])}.Mul(1.0 / blockmodel.UnitsPerBlock).MulElements(box.Size()).Add(box.Min)
				p = geom.Vec{p[geom.X]*cos - p[geom.Z]*sin, p[geom.Y], p[geom.X]*sin + p[geom.Z]*cos}.Add(offset).Mul(blockmodel.UnitsPerBlock)
				face.Corners[i] = blockmodel.Point{int(math.Round(p[geom.X])), int(math.Round(p[geom.Y])), int(math.Round(p[geom.Z]))}
			}
			shades := computeEvenShades(side, 1)
			q.appendFace(&face, blockmodel.Point{}, box.Color, &shades, false)
		}
	}
	return q.flush()
}
