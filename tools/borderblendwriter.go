package tools

import (
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/worldgen"
)

// borderWriter applies a borderPlan to one chunk.
type borderWriter struct {
	*borderBlend
	pos          voxel.ChunkPos
	chunk        *voxel.Chunk
	importedArea voxel.Area
	plan         *borderPlan // nil if only crowns extend into the chunk

	// generatedY and groundY are the heights of the columns with a plan, before and after the blend.
	generatedY, groundY, waterY [voxel.ChunkColumns]int
	mountainFactors             [voxel.ChunkColumns]float32
	// rebuiltColumns have lost everything that stood on them. They are among changedColumns.
	changedColumns, rebuiltColumns columnSet
}

func (w *borderWriter) writeChunk() {
	if w.plan != nil {
		w.writeTerrain()
	}
	for neighbor := range w.pos.Area().Expand(maxCopiedCrownRadius).Chunks() {
		if plan := w.getPlan(neighbor); plan != nil {
			for _, tree := range plan.trees {
				w.writeTree(tree, true)
			}
		}
		if w.edges[neighbor] != nil && w.plan != nil {
			for _, tree := range w.getEdgeTrees(neighbor).trees {
				w.writeTree(tree, false)
			}
		}
	}
	for i := range w.chunk.Columns {
		if w.changedColumns.has(i) && !w.importedArea.Contains(w.pos.Column(i)) {
			w.updateSnow(i)
		}
	}
}

// writeTerrain blends the climate and the ground, and moves the generated trees with it.
func (w *borderWriter) writeTerrain() {
	w.mountainFactors = w.finisher.SampleMountains(w.pos)
	for i := range w.chunk.Columns {
		planned := &w.plan.columns[i]
		w.blendClimate(i)
		w.generatedY[i] = w.blocks.GroundY(&w.chunk.Columns[i])
		w.groundY[i] = w.generatedY[i]
		if planned.weight == 0 {
			continue
		}
		w.groundY[i], w.waterY[i] = w.blendGround(w.pos.Column(i), planned, w.generatedY[i])
		hasOtherWater := w.waterY[i] != w.seaLevel && w.groundY[i] < max(w.waterY[i], w.seaLevel)
		if w.groundY[i] != w.generatedY[i] || planned.cavity.maxY > 0 || hasOtherWater || w.needsImportedSurface(i) {
			w.rebuiltColumns.add(i)
		}
	}
	w.changedColumns.addAll(w.rebuiltColumns)
	generatedTrees := w.extractGeneratedTrees()
	rock := w.generateRock()
	defer voxel.ReleaseChunk(rock)
	for i := range w.chunk.Columns {
		if w.rebuiltColumns.has(i) {
			w.rebuildColumn(i, &rock.Columns[i])
		}
	}
	for _, tree := range generatedTrees {
		index := tree.base.Column().Index()
		if id := w.chunk.Columns[index].Cell(tree.base.Y - 1).ID(); !w.rebuiltColumns.has(index) || id == voxel.Grass || id == voxel.Dirt {
			w.writeTree(tree, false)
		}
	}
}

// needsImportedSurface reports whether the planned surface would change a column at its generated height. In a flat
// world it mostly does not, so the chunk stays unsaved.
func (w *borderWriter) needsImportedSurface(index int) bool {
	surface, column, groundY := &w.plan.columns[index].surface, &w.chunk.Columns[index], w.generatedY[index]
	return surface.hasGround && (surface.coverHeight > 0 || surface.topCell != column.Cell(groundY) || column.TopY() > groundY)
}

func (w *borderWriter) blendClimate(index int) {
	planned, generated, pos := &w.plan.columns[index], w.chunk.Climate[index], w.pos.Column(index)
	if planned.climateWeight == 0 {
		return
	}
	// The dither breaks up the contour lines. It is too small to change a whole number.
	dither := 0.5 * (noise.White(pos.X, pos.Z, ditherSeed+2) - 0.5)
	blend := func(generatedValue int, importedValue float32) int {
		return generatedValue + int(math.Round(float64(planned.climateWeight*(importedValue-float32(generatedValue)))+dither))
	}
	w.chunk.Climate[index] = voxel.NewClimate(blend(generated.Temperature(), planned.temperature), blend(generated.Humidity(), planned.humidity))
	if w.chunk.Climate[index] != generated {
		w.changedColumns.add(index)
	}
}

// generateRock returns a pooled chunk with the rock and deposits for the columns that rise, from their generated to
// their new ground.
func (w *borderWriter) generateRock() *voxel.Chunk {
	const minOreDepth = soilDepth + 2
	rock := voxel.AcquireChunk()
	minY, maxY := voxel.MaxHeight, 0
	for i := range rock.Columns {
		rock.Columns[i].Fill(w.generatedY[i]+1, w.groundY[i], voxel.Granite.Cell())
		if w.groundY[i]-w.generatedY[i] > minOreDepth {
			minY, maxY = min(minY, w.generatedY[i]), max(maxY, w.groundY[i])
		}
	}
	if minY < maxY {
		w.finisher.AddDeposits(w.pos, rock, minY, maxY)
	}
	return rock
}

// rebuildColumn moves the ground of a column, and gives it its surface and water. Deeper caves and ores stay.
func (w *borderWriter) rebuildColumn(index int, rock *voxel.Column) {
	const maxShiftWithOverhangs = 2
	column, fromY, toY, waterY := &w.chunk.Columns[index], w.generatedY[index], w.groundY[index], w.waterY[index]
	surface := w.selectSurface(index)
	clear(column[min(fromY, toY)+1:])
	// A thin crust would remain over a cavity that is now near the surface.
	minSolidY := min(fromY, toY) - soilDepth
	if max(toY-fromY, fromY-toY) > maxShiftWithOverhangs {
		minSolidY = min(minSolidY, w.seaLevel)
	}
	for y := max(minSolidY, 0); y <= min(fromY, toY); y++ {
		if !w.blocks.IsGround(column[y]) {
			column[y] = voxel.Granite.Cell()
		}
	}
	layers := strata{topCell: surface.topCell, soilCell: surface.soilCell, rockCell: voxel.Granite.Cell(), depth: int(surface.soilDepth)}
	rock.Fill(fromY-2*soilDepth, fromY, layers.rockCell)
	writeGround(w.blocks, column, fromY, toY, layers, rock)
	if cavity := w.plan.columns[index].cavity; cavity.maxY > 0 {
		cavity.carve(column, w.findLowestAdjacentGround(index))
	}
	maxCoverY := w.blocks.Version().Height() - 2
	if waterY > toY {
		submergeColumn(w.blocks, column, toY, waterY)
		maxCoverY = waterY - 1
		if surface.isFrozen {
			column[waterY] = voxel.Ice.Cell()
		}
	}
	column.Fill(toY+1, min(toY+int(surface.coverHeight), maxCoverY), surface.coverCell)
}

// findLowestAdjacentGround returns the minimum new ground height of a column and its four neighbors. It extrapolates
// the neighbors outside the chunk.
func (w *borderWriter) findLowestAdjacentGround(index int) int {
	pos, minY := w.pos.Column(index), w.groundY[index]
	for _, neighbor := range pos.Neighbors() {
		if neighbor.Chunk() == w.pos {
			minY = min(minY, w.groundY[neighbor.Index()])
		} else {
			opposite := pos.Add(pos.X-neighbor.X, pos.Z-neighbor.Z)
			minY = min(minY, 2*w.groundY[index]-w.groundY[opposite.Index()]-1)
		}
	}
	return minY
}

// selectSurface returns the surface of a rebuilt column: the imported one, the generated one if that has hardly
// moved, or else what the game would generate at the new height.
func (w *borderWriter) selectSurface(index int) columnSurface {
	const maxShift, beachSandiness = 3, 0.2
	pos, planned, climate := w.pos.Column(index), &w.plan.columns[index], w.chunk.Climate[index]
	fromY, toY, waterY := w.generatedY[index], w.groundY[index], w.waterY[index]
	generated, isWet := readSurface(w.blocks, &w.chunk.Columns[index], fromY, w.seaLevel), waterY > toY
	isBeach := generated.isWet() && w.isBeach(index)
	switch {
	case planned.surface.hasGround && planned.surface.isWet() == isWet && (!isBeach || isWet):
		return planned.surface
	case generated.hasGround && generated.isWet() == isWet && max(toY-fromY, fromY-toY) <= maxShift && planned.weight < shoreWeight:
		return generated
	}
	site := worldgen.Site{Pos: pos, GroundY: toY, Climate: climate, MountainFactor: w.mountainFactors[index], IsUnderwater: isWet, Sandiness: worldgen.ComputeAridity(climate)}
	site.HasFullSoil = planned.weight > shoreWeight
	if isBeach {
		site.Sandiness = max(site.Sandiness, beachSandiness)
	}
	soil := w.finisher.SelectSoil(site)
	surface := columnSurface{topCell: soil.TopID.Cell(), soilCell: soil.SoilID.Cell(), soilDepth: uint8(soil.Depth)}
	if isWet {
		surface.isFrozen = w.blocks.Version().IsFreezing(climate, waterY) && (generated.isFrozen || !generated.isWet())
	} else {
		surface.coverCell, surface.coverHeight = selectNaturalPlant(w.blocks, site, soil.TopID), 1
	}
	return surface
}

// isBeach reports whether a column lies on or below a coast that the blend creates. The beach narrows towards the import.
func (w *borderWriter) isBeach(index int) bool {
	pos, weight := w.pos.Column(index), float64(w.plan.columns[index].weight)
	if w.waterY[index] != w.seaLevel || weight > maxBeachWeight {
		return false
	}
	beachHeight := (2.5 + 2*sampleBoundaryNoise(pos)) * saturate(4*(1-weight))
	return float64(w.groundY[index]-w.seaLevel+1) < beachHeight && w.finisher.IsNearOcean(pos, beachWidth)
}
