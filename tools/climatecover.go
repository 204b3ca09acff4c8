package tools

import (
	"math"

	"terrace/analysis/trees"
	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/worldgen"
	"terrace/worldgen/features"
)

// isDesert reports whether a [Climate] operation covers the ground with sand in climate.
func isDesert(climate voxel.Climate) bool { return climate.Temperature() > 8 && climate.Humidity() < 4 }

// passesCoverThreshold reports whether a column with weight w gets the soil and plants of a new climate. The
// threshold varies smoothly with pos, which gives a soft brush a ragged outline without isolated columns.
func (w weight) passesCoverThreshold(pos voxel.ColumnPos) bool {
	const featureSize = 9 // in blocks
	return w == fullWeight || w > toWeight(noise.FractalValue(pos.X, pos.Z, featureSize, 0))
}

// convertSoil converts the dry topsoil of column, whose top ground cell is at groundY, to sand if climate is a
// desert, and otherwise from sand to grass and dirt. Beaches and the soil under a trunk are unchanged.
func convertSoil(e *executor, coast *coastClassifier, pos voxel.ColumnPos, column *voxel.Column, groundY int, climate voxel.Climate) {
	if groundY+1 >= voxel.MaxHeight || isWaterOrIce(e.blocks, column[groundY+1]) || trees.IsLog(e.blocks, column[groundY+1]) {
		return
	}
	soilCell, depth := voxel.Grass.Cell(), 0
	isOldSoil := func(id voxel.ID) bool { return id == voxel.Sand }
	if isDesert(climate) {
		soilCell = voxel.Sand.Cell()
		isOldSoil = func(id voxel.ID) bool { return id == voxel.Grass || id == voxel.Dirt }
	}
	for depth < min(MaxSurfaceDepth, groundY) && isOldSoil(column[groundY-depth].ID()) {
		depth++
	}
	if depth > 0 && (isDesert(climate) || !coast.isBeach(pos, groundY)) {
		paintColumn(e.blocks, column, groundY, depth, soilCell)
	}
}

// removeUnsuitedPlants removes the land plants above groundY that the game does not generate in climate.
func removeUnsuitedPlants(blocks *voxel.Catalogue, column *voxel.Column, groundY int, climate voxel.Climate) {
	removePlants(blocks, column, groundY, func(id voxel.ID) bool {
		return !features.SuitsClimate(id, column[groundY].ID(), climate, groundY+1)
	})
}

// maxBeachWidth bounds the distance of a beach from the water, in blocks.
const maxBeachWidth = 20

// coastClassifier tells beach from desert, and coastal water from open sea, in one chunk, in the original state.
type coastClassifier struct {
	e     *executor
	chunk voxel.ChunkPos
	// waterline has the water columns within maxBeachWidth of chunk that adjoin land. It is valid if isLoaded.
	waterline []voxel.ColumnPos
	isLoaded  bool
}

// isBeach reports whether the sand at groundY in the column at pos belongs to a beach.
func (f *coastClassifier) isBeach(pos voxel.ColumnPos, groundY int) bool {
	const bankWidth, lowBeachWidth, lowBeachHeight = 2, 10, 3
	generator, distance := f.e.prediction.Generator, f.measureWaterlineDistance(pos)
	isOnGeneratedCoast := generator != nil && math.Abs(float64(generator.ShoreDistance(pos))+0.5) < beachWidth
	if distance > maxBeachWidth && !isOnGeneratedCoast {
		return false
	}
	climate := f.e.accessor.OriginalClimate(pos)
	wasArid := worldgen.ComputeAridity(climate) > 0 // the generator covers such land with sand
	if generator != nil {
		// Where the ground has its generated height, the generator tells why it is sandy.
		surface := generator.SampleColumn(pos)
		if wasSand := surface.GroundCell.ID() == voxel.Sand; max(surface.GroundY-groundY, groundY-surface.GroundY) <= 1 && (wasSand || wasArid) {
			return wasSand && (isOnGeneratedCoast || distance <= bankWidth)
		}
	}
	if !wasArid {
		return distance <= maxBeachWidth
	}
	return distance <= bankWidth || distance <= lowBeachWidth+4*sampleBoundaryNoise(pos) && groundY <= f.e.seaLevel+lowBeachHeight
}

// isOpenSea reports whether the water at pos is too far from both the generated shore and any land to freeze.
func (f *coastClassifier) isOpenSea(pos voxel.ColumnPos) bool {
	generator := f.e.prediction.Generator
	if generator == nil {
		return false
	}
	shoreDistance := float32(generator.ShoreDistance(pos))
	if iceDepth, _ := features.ComputeIce(pos, shoreDistance); iceDepth > 0 {
		return false
	}
	return f.measureWaterlineDistance(pos) > beachWidth
}

// measureWaterlineDistance returns the distance from pos to the nearest water that adjoins land. A result above
// maxBeachWidth is not exact.
func (f *coastClassifier) measureWaterlineDistance(pos voxel.ColumnPos) float64 {
	if !f.isLoaded {
		f.waterline, f.isLoaded = findWaterline(f.e, f.chunk.Area().Expand(maxBeachWidth+1)), true
	}
	return measureNearestDistance(pos, f.waterline, math.MaxInt32)
}

// findWaterline returns the columns of area, without its border, that have water or sea ice on their ground and
// adjoin land. A column without ground, as in a skipped chunk, is neither.
func findWaterline(e *executor, area voxel.Area) (waterline []voxel.ColumnPos) {
	isWet, isLand := make([]bool, area.Width*area.Depth), make([]bool, area.Width*area.Depth)
	getIndex := func(pos voxel.ColumnPos) int { return (pos.Z-area.Min.Z)*area.Width + pos.X - area.Min.X }
	for pos := range area.Columns() {
		var cellAbove voxel.Cell
		for run := range e.accessor.OriginalRuns(pos).RunsBackward() {
			if e.blocks.IsGround(run.Cell) {
				i := getIndex(pos)
				isWet[i] = e.blocks.ContainsWater(cellAbove) || cellAbove.ID() == voxel.Ice && run.MaxY < e.seaLevel
				isLand[i] = !isWet[i]
				break
			}
			cellAbove = run.Cell
		}
	}
	for pos := range area.Expand(-1).Columns() {
		if i := getIndex(pos); isWet[i] && (isLand[i-1] || isLand[i+1] || isLand[i-area.Width] || isLand[i+area.Width]) {
			waterline = append(waterline, pos)
		}
	}
	return waterline
}
