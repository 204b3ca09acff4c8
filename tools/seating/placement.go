package seating

import (
	"slices"

	"terrace/tools/landscape"
	"terrace/voxel"
)

// Placement is a shape at a position in a terrain.
type Placement struct {
	*Shape
	// Position is the world position of the structure's minimum corner.
	Position voxel.BlockPos
	// IsFloating is true for a structure without an entrance on open water. It gets no foundation and no ground.
	IsFloating bool
	// HasGround is false if no column under the structure has ground. Position.Y is then 0.
	HasGround bool
}

// Place returns the placement of s with its minimum corner in the column at corner. Its lowest entrance is level
// with the existing ground, within maxEntranceShift blocks of the height that balances cut and fill.
func (s *Shape) Place(terrain landscape.Terrain, corner voxel.ColumnPos) Placement {
	const maxEntranceShift, maxWaterRise, maxEmbedDepth, maxBalancedRelief = 2, 4, 3, 12
	p := Placement{Shape: s, Position: corner.At(0)}
	var heights, waterHeights []int // the values of Position.Y that would fit each sampled column
	for _, pad := range s.listSamples() {
		info := terrain.ColumnAt(corner.Add(pad.Pos.X, pad.Pos.Z))
		if info.GroundY < 0 {
			continue
		}
		y := info.SurfaceY - pad.Y - pad.FluidDepth
		heights = append(heights, y)
		if info.SurfaceY > info.GroundY {
			waterHeights = append(waterHeights, y)
		}
	}
	if p.HasGround = len(heights) > 0; !p.HasGround {
		return p
	}
	y := computeMedian(heights)
	switch {
	case s.Class == Object:
		y = max(slices.Min(heights), y-maxEmbedDepth)
	case s.Class == Build && heights[len(heights)-1]-heights[0] > maxBalancedRelief:
		y = heights[len(heights)/4] // on a steep slope, a bench looks more natural than a tall embankment
	case len(s.Entrances) > 0:
		entrance := s.Entrances[0]
		if info := terrain.ColumnAt(corner.Add(entrance.Pos.X, entrance.Pos.Z)); info.GroundY >= 0 {
			y = min(max(info.SurfaceY-entrance.Y, y-maxEntranceShift), y+maxEntranceShift)
		}
	}
	if len(waterHeights) > 0 && s.Class != Landscape && computeMedian(waterHeights) <= y+maxWaterRise {
		y = max(y, computeMedian(waterHeights))
	}
	p.Position.Y = y
	p.IsFloating = s.Class == Build && len(s.Entrances) == 0 && len(waterHeights) == len(heights)
	return p
}

// listSamples returns the pads that determine the height of s, or its center if it has none.
func (s *Shape) listSamples() (samples []landscape.Pad) {
	const maxSampleCount = 4096
	for i := 0; i < len(s.Pads); i += len(s.Pads)/maxSampleCount + 1 {
		if s.Pads[i].Kind != landscape.OverhangPad {
			samples = append(samples, s.Pads[i])
		}
	}
	if len(samples) > 0 {
		return samples
	}
	return []landscape.Pad{{Pos: voxel.ColumnPos{X: s.Structure.Width / 2, Z: s.Structure.Depth / 2}, Y: s.GroundLayer}}
}

// NewSite returns the ground that p requires, in world coordinates.
func (p Placement) NewSite() landscape.Site {
	if p.IsFloating {
		return landscape.Site{}
	}
	return landscape.Site{Pads: translatePads(p.Pads, p.Position), NoCut: p.Class == Object}
}

// NewEntranceSite returns the cuts that free the entrances of s if its minimum corner is at position. It omits an
// entrance deeper than maxDepth blocks under the ground, which is assumed to be intended.
func (s *Shape) NewEntranceSite(terrain landscape.Terrain, position voxel.BlockPos) landscape.Site {
	const maxDepth = 8
	return landscape.Site{NoFill: true, Pads: slices.DeleteFunc(translatePads(s.Entrances, position), func(pad landscape.Pad) bool {
		depth := terrain.ColumnAt(pad.Pos).GroundY - pad.Y
		return depth <= 0 || depth > maxDepth
	})}
}

func translatePads(pads []landscape.Pad, offset voxel.BlockPos) []landscape.Pad {
	pads = slices.Clone(pads)
	for i := range pads {
		pads[i].Pos, pads[i].Y = pads[i].Pos.Add(offset.X, offset.Z), pads[i].Y+offset.Y
	}
	return pads
}
