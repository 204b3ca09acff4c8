package landscape

import (
	"maps"
	"math"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen"
)

// carveCrags lowers and raises heights by the game's density noise, and returns the air under the overhangs. No
// column ends above maxY, and the highest one keeps its height.
func (p *landformPlanner) carveCrags(heights *grid, ruggedness, maxY float64) map[voxel.ColumnPos]cellset.HeightMask {
	const summitRadius, minAltitude = 14, 3
	_, peakX, peakZ := heights.findMax()
	getFloor := func(x, z int) float64 {
		return max(p.groundHeights.at(x, z), min(heights.at(x, z), p.seaLevel+minAltitude))
	}
	getSample := func(pos voxel.ColumnPos) worldgen.CragSample {
		x, z := min(max(pos.X-p.area.Min.X, 0), p.area.Width-1), min(max(pos.Z-p.area.Min.Z, 0), p.area.Depth-1)
		thickness := heights.at(x, z) - max(getFloor(x, z), p.meanGround.at(x, z)-4)
		weight := smoothstep(thickness, 0, 4) * smoothstep(math.Hypot(float64(x-peakX), float64(z-peakZ)), 3, summitRadius)
		return worldgen.CragSample{Height: float32(heights.at(x, z) + 0.5), Turbulence: float32(weight) * worldgen.ComputeTurbulence(float32(ruggedness*thickness))}
	}
	chunks, noiseOffset := slices.Collect(p.area.Chunks()), voxel.ColumnPos{X: p.Seed % 1009 * 37, Z: p.Seed % 997 * 53}
	carvedHeights, solidsByChunk := p.computeField(heights.at), make([]map[voxel.ColumnPos]cellset.HeightMask, len(chunks))
	carveChunk := func(index int) {
		var solids [voxel.ChunkColumns]cellset.HeightMask
		worldgen.CarveCrags(chunks[index], noiseOffset, getSample, &solids)
		solidsByChunk[index] = map[voxel.ColumnPos]cellset.HeightMask{}
		for pos := range chunks[index].Area().Intersect(p.area).Columns() {
			x, z := pos.X-p.area.Min.X, pos.Z-p.area.Min.Z
			if heights.at(x, z) < getFloor(x, z)+0.5 || p.groundHeights.at(x, z) < 0 || p.buildMask.at(x, z) > 0 {
				continue
			}
			solid := solids[pos.Index()].Union(cellset.NewHeightMask(0, int(math.Round(getFloor(x, z)))))
			topY := math.Round(lerp(heights.at(x, z), maxY, 0.3)) // a level limit would leave a plateau
			solid = solid.Intersect(cellset.NewHeightMask(0, int(min(topY, p.maxHeights.at(x, z)))))
			baseY := findBaseTop(solid)
			carvedHeights.values[z*p.area.Width+x] = float32(baseY)
			if overhang := solid.Subtract(cellset.NewHeightMask(0, baseY)); !overhang.Empty() {
				solidsByChunk[index][pos] = overhang
			}
		}
	}
	parallel.RunTasks(p.ctx, len(chunks), func() func(int) { return carveChunk })
	overhangs := map[voxel.ColumnPos]cellset.HeightMask{}
	for _, chunkOverhangs := range solidsByChunk {
		maps.Copy(overhangs, chunkOverhangs)
	}
	gaps := p.findAttachedOverhangs(overhangs, carvedHeights)
	for pos, overhang := range gaps {
		i := (pos.Z-p.area.Min.Z)*p.area.Width + pos.X - p.area.Min.X
		_, topY := overhang.Bounds()
		gaps[pos] = cellset.NewHeightMask(int(carvedHeights.values[i])+1, topY).Subtract(overhang)
		carvedHeights.values[i] = float32(topY)
	}
	*heights = *carvedHeights
	return gaps
}

// findBaseTop returns the highest y such that solid has all heights from 0 to y.
func findBaseTop(solid cellset.HeightMask) int {
	for y := range cellset.NewHeightMask(0, voxel.MaxHeight-1).Subtract(solid).All() {
		return y - 1
	}
	return voxel.MaxHeight - 1
}

// findAttachedOverhangs returns the cells of overhangs that are connected to the ground below baseHeights. The others
// would float.
func (p *landformPlanner) findAttachedOverhangs(overhangs map[voxel.ColumnPos]cellset.HeightMask, baseHeights *grid) map[voxel.ColumnPos]cellset.HeightMask {
	attached := map[voxel.ColumnPos]cellset.HeightMask{}
	for queue := slices.Collect(maps.Keys(overhangs)); len(queue) > 0; queue = queue[1:] {
		pos, neighbors := queue[0], queue[0].Neighbors()
		var support cellset.HeightMask
		for _, neighbor := range neighbors {
			baseY := min(baseHeights.at(neighbor.X-p.area.Min.X, neighbor.Z-p.area.Min.Z), p.maxHeights.at(neighbor.X-p.area.Min.X, neighbor.Z-p.area.Min.Z))
			support = support.Union(attached[neighbor]).Union(cellset.NewHeightMask(0, int(baseY)))
		}
		cells := overhangs[pos].Intersect(support)
		for previous := (cellset.HeightMask{}); cells != previous; {
			previous, cells = cells, cells.Dilate().Intersect(overhangs[pos])
		}
		if cells == attached[pos] {
			continue
		}
		attached[pos] = cells
		for _, neighbor := range neighbors {
			if overhangs[neighbor] != attached[neighbor] {
				queue = append(queue, neighbor)
			}
		}
	}
	return attached
}
