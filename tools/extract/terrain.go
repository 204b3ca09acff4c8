package extract

import (
	"math"
	"slices"

	"terrace/analysis/builds"
	"terrace/internal/noise"
	"terrace/voxel"
)

// surface describes the natural terrain of a column.
type surface struct {
	groundY int
	coverID voxel.ID
	// waterY is the y of the top water block, or 0 in a dry column.
	waterY int
	// plant is the tall grass or snow on the ground, or air.
	plant voxel.Cell
}

// estimateTerrain interpolates the terrain of the columns in isRefilled from the surrounding columns. The seed's
// terrain would be wrong wherever a player has leveled the ground.
func (e extractor) estimateTerrain(isRefilled map[voxel.ColumnPos]bool) {
	const maxMinorityRatio = 6 // less sand or grass than this along the border is a local patch
	borderSurfaces := map[voxel.ColumnPos]surface{}
	estimates := e.interpolateSurfaces(isRefilled, borderSurfaces)
	var groundHeights []int
	var plants []voxel.Cell
	var coverCounts [voxel.IDCount]int
	for _, s := range borderSurfaces {
		groundHeights = append(groundHeights, s.groundY)
		plants = append(plants, s.plant)
		coverCounts[s.coverID]++
	}
	slices.Sort(plants)
	coverID := voxel.ID(slices.Index(coverCounts[:], slices.Max(coverCounts[:])))
	isMixed := min(coverCounts[voxel.Grass], coverCounts[voxel.Sand]) > len(borderSurfaces)/maxMinorityRatio
	medianY := computeMedian(groundHeights)
	for pos, estimate := range estimates {
		s := surface{groundY: int(math.Round(estimate.combineAxes(estimate.heightSums))), coverID: coverID, waterY: estimate.waterY}
		if s.groundY == medianY-1 && s.waterY <= medianY && groundHeights[len(groundHeights)/4] == medianY { // fill a ditch of depth 1 in level ground
			s.groundY, s.waterY = medianY, 0
		}
		if isMixed {
			s.coverID = voxel.Grass
			if estimate.combineAxes(estimate.sandSums)+0.3*noise.FractalGradient(float64(pos.X), float64(pos.Z), 9, 2, 0) > 0.5 {
				s.coverID = voxel.Sand
			}
		}
		s.plant = plants[int(noise.White(pos.X, pos.Z, 0)*float64(len(plants)))]
		if medianPlant := plants[len(plants)/2]; medianPlant.ID() == voxel.Snow {
			s.plant = medianPlant
		} else if s.coverID != voxel.Grass || s.plant.ID() == voxel.Snow {
			s.plant = 0
		}
		e.surfaces[pos] = s
	}
}

func computeMedian(values []int) int {
	slices.Sort(values)
	return values[len(values)/2]
}

// surfaceEstimate accumulates the nearest known columns along 4 axes, each weighted by its inverse distance.
type surfaceEstimate struct {
	heightSums, sandSums, weightSums [4]float64
	// waterY is the lowest water level among those columns, or 0.
	waterY int
}

// combineAxes returns the mean of the linear interpolations along the axes, whose weighted values are in sums. It is
// exact on a plane. The squared weights make it continuous at the border.
func (s *surfaceEstimate) combineAxes(sums [4]float64) float64 {
	var sum, totalWeight float64
	for axis, weight := range s.weightSums {
		sum, totalWeight = sum+weight*sums[axis], totalWeight+weight*weight
	}
	return sum / totalWeight
}

// interpolateSurfaces returns, for each column in isRefilled, the inverse-distance-weighted heights of the nearest
// other columns along 8 directions. It stores those columns in borderSurfaces.
func (e extractor) interpolateSurfaces(isRefilled map[voxel.ColumnPos]bool, borderSurfaces map[voxel.ColumnPos]surface) map[voxel.ColumnPos]*surfaceEstimate {
	estimates := make(map[voxel.ColumnPos]*surfaceEstimate, len(isRefilled))
	for pos := range isRefilled {
		estimates[pos] = new(surfaceEstimate)
	}
	for i, step := range [...]voxel.ColumnPos{{X: 1}, {X: -1}, {Z: 1}, {Z: -1}, {X: 1, Z: 1}, {X: -1, Z: -1}, {X: 1, Z: -1}, {X: -1, Z: 1}} {
		stepLength := math.Hypot(float64(step.X), float64(step.Z))
		for firstPos := range isRefilled {
			borderPos := firstPos.Add(-step.X, -step.Z)
			if isRefilled[borderPos] {
				continue
			}
			border := e.readSurface(borderPos)
			borderSurfaces[borderPos] = border
			for pos, distance := firstPos, stepLength; isRefilled[pos]; pos, distance = pos.Add(step.X, step.Z), distance+stepLength {
				estimate := estimates[pos]
				estimate.heightSums[i/2] += float64(border.groundY) / distance
				estimate.weightSums[i/2] += 1 / distance
				if border.coverID == voxel.Sand {
					estimate.sandSums[i/2] += 1 / distance
				}
				if border.waterY > 0 && (estimate.waterY == 0 || border.waterY < estimate.waterY) {
					estimate.waterY = border.waterY
				}
			}
		}
	}
	return estimates
}

func (e extractor) readSurface(pos voxel.ColumnPos) surface {
	s := surface{groundY: e.tx.GroundY(pos)}
	if floorY, hasStructure := e.tx.Builds().FindStructureBase(pos); hasStructure {
		s.groundY = floorY
	}
	s.coverID = e.tx.Cell(pos.At(s.groundY)).ID()
	if s.coverID == voxel.Soil {
		s.coverID = voxel.Dirt
	}
	if cell := e.tx.Cell(pos.At(s.groundY + 1)); cell.ID() == voxel.TallGrass || cell.ID() == voxel.Snow {
		s.plant = cell
	}
	for y := s.groundY + 1; s.groundY >= 0 && e.catalog.ContainsWater(e.tx.Cell(pos.At(y))); y++ {
		s.waterY = y
	}
	return s
}

// ClearColumn replaces the cells of Volume in column, which is at pos, with the estimated terrain.
func (e *Extraction) ClearColumn(pos voxel.ColumnPos, column *voxel.Column) {
	heights := e.Volume.Column(pos)
	terrain, hasTerrain := e.surfaces[pos]
	for y := range heights.All() {
		column[y] = 0
		if hasTerrain {
			column[y] = terrain.cellAt(y)
		}
	}
	if heights.Empty() || !hasTerrain {
		return
	}
	// Fill the air below the lowest cell of Volume, so that the new terrain has no gap under it.
	minY, _ := heights.Bounds()
	for y := minY - 1; y >= 0 && y < terrain.groundY && column[y] == 0 && minY-y <= builds.SoilDepth; y-- {
		column[y] = terrain.cellAt(y)
	}
	topY := e.catalog.GroundY(column)
	if topY < max(minY-1, 0) || topY < terrain.waterY || topY+1 >= voxel.MaxHeight {
		return
	}
	if isNewTop := topY == minY-1 || heights.Has(topY); isNewTop && (column[topY].ID() == voxel.Dirt || column[topY].ID() == voxel.Granite) && terrain.coverID == voxel.Grass {
		column[topY] = voxel.Grass.Cell()
	}
	if column[topY+1] == 0 && heights.Has(topY+1) && column[topY].ID() == terrain.coverID {
		column[topY+1] = terrain.plant
	}
}

// GetSurface returns the estimated surface at pos. isKnown is false if [Extraction.ClearColumn] leaves no terrain there.
func (e *Extraction) GetSurface(pos voxel.ColumnPos) (s Surface, isKnown bool) {
	terrain, isKnown := e.surfaces[pos]
	return Surface{terrain.groundY, max(terrain.groundY, terrain.waterY)}, isKnown
}

func (s surface) cellAt(y int) voxel.Cell {
	switch depth := s.groundY - y; {
	case depth < 0 && y <= s.waterY:
		return voxel.Water.Cell()
	case depth < 0:
		return 0
	case depth >= builds.SoilDepth && s.coverID == voxel.Sand:
		return voxel.Sandstone.Cell()
	case depth >= builds.SoilDepth:
		return voxel.Granite.Cell()
	case s.coverID == voxel.Grass:
		return voxel.Dirt.Cell() // ClearColumn converts the top block to grass
	}
	return s.coverID.Cell()
}
