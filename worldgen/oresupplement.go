package worldgen

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen/f32"
)

// oreSupplement holds the state of one [Finisher.SupplementOres] call.
type oreSupplement struct {
	chunk         *voxel.Chunk
	excludedCells *[voxel.ChunkColumns]cellset.HeightMask
	// ceilingY is the exclusive upper bound of the cells that may change.
	ceilingY int
	// missingCounts holds, by ID, the number of cells that each ore lacks compared with generated rock.
	missingCounts map[voxel.ID]int
}

// oreCell is a cell of ore in a chunk.
type oreCell struct {
	columnIndex, y uint8
	id             voxel.ID
}

// SupplementOres adds the game's ores to chunk, which is at pos and comes from another generator, until it has as
// much of each as the game would generate. It returns the number of cells added.
//
// It replaces only granite, basalt and sandstone that is enclosed by natural ground, lies below all soil on the
// surface of the chunk, and is not in excludedCells. Where the surface is mostly bare, the rock must also lie below
// lowlandY. So no visible cell changes, and no cell of a building that stands on the ground.
func (f *Finisher) SupplementOres(pos voxel.ChunkPos, chunk *voxel.Chunk, excludedCells *[voxel.ChunkColumns]cellset.HeightMask, lowlandY int) (addedCount int) {
	s := oreSupplement{chunk, excludedCells, findLowestSoilY(f.terrain.blocks, chunk, lowlandY), map[voxel.ID]int{}}
	if s.ceilingY < 2 {
		return 0
	}
	veinCells := f.generateVeins(pos, chunk.Climate[voxel.ChunkColumns/2], s.ceilingY)
	for _, cell := range veinCells {
		if isNaturalGround(chunk.Columns[cell.columnIndex][cell.y]) {
			s.missingCounts[cell.id]++
		}
	}
	s.subtractExistingOres(f.terrain.selectDeposits())
	// The veins are used in column order, which keeps them whole. A random start avoids favoring one side.
	startIndex := int(hashPosition(f.terrain.seed, pos.X, pos.Z) >> 1)
	for i := range veinCells {
		if cell := veinCells[(startIndex%len(veinCells)+i)%len(veinCells)]; s.missingCounts[cell.id] > 0 && s.isReplaceable(cell) {
			chunk.Columns[cell.columnIndex][cell.y] = cell.id.Cell()
			s.missingCounts[cell.id]--
			addedCount++
		}
	}
	return addedCount
}

// findLowestSoilY returns the lowest ground height among the columns of chunk that have soil on top. It is at most
// lowlandY if few columns do, since they may be planters on a roof.
func findLowestSoilY(blocks *voxel.Catalogue, chunk *voxel.Chunk, lowlandY int) int {
	const minSoilColumnCount = voxel.ChunkColumns / 4
	lowestY, soilColumnCount := voxel.MaxHeight-1, 0
	for i := range chunk.Columns {
		if groundY := blocks.GroundY(&chunk.Columns[i]); groundY >= 0 && isSoil(chunk.Columns[i][groundY].ID()) {
			lowestY = min(lowestY, groundY)
			soilColumnCount++
		}
	}
	if soilColumnCount < minSoilColumnCount {
		return min(lowestY, lowlandY)
	}
	return lowestY
}

// generateVeins returns, in column order, the ore below groundY that the game generates at pos under level ground.
func (f *Finisher) generateVeins(pos voxel.ChunkPos, climate voxel.Climate, groundY int) (cells []oreCell) {
	// Saltpeter needs sandstone, which the game has under deserts and shores. One chunk in sandyChunkPeriod stands
	// in for the shores, so that terrain without a desert gets saltpeter too.
	const sandyChunkPeriod = 9
	// The mountain factor sets the top of the basalt. It varies by chunk over the range of most generated land.
	const minMountainFactor, maxMountainFactor, stepCount = 0.5, 0.94, 16
	step := hashPosition(f.terrain.seed, pos.Z, pos.X) % (stepCount + 1)
	site := Site{GroundY: groundY, Climate: climate, MountainFactor: f32.Lerp(maxMountainFactor, minMountainFactor, float32(step*step)/(stepCount*stepCount))}
	if isArid(climate) || (pos.X+3*pos.Z)%sandyChunkPeriod == 0 {
		site.Sandiness = 1
	}
	var rock voxel.Column
	f.FillRock(&rock, site, 0)
	reference := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(reference)
	for i := range reference.Columns {
		copy(reference.Columns[i][:groundY], rock[:]) // the cells above are not read
	}
	f.addOres(pos, reference, 0, groundY)
	for i := range reference.Columns {
		for y, cell := range reference.Columns[i][:groundY] {
			if cell != rock[y] {
				cells = append(cells, oreCell{uint8(i), uint8(y), cell.ID()})
			}
		}
	}
	return cells
}

// subtractExistingOres reduces s.missingCounts by the ore that s.chunk has within the heights of deposits.
func (s oreSupplement) subtractExistingOres(deposits []deposit) {
	var isOre [voxel.IDCount]bool
	for _, d := range deposits {
		isOre[d.oreID] = true
	}
	for i := range s.chunk.Columns {
		for y, cell := range s.chunk.Columns[i][:s.ceilingY] {
			if !isOre[cell.ID()] {
				continue
			}
			for _, d := range deposits {
				if cell.ID() == d.oreID && y >= d.minY && y <= d.maxY {
					s.missingCounts[d.oreID]--
				}
			}
		}
	}
}

// isReplaceable reports whether cell is rock with natural ground on all six sides. It is false at the border of the
// chunk, where one side is unknown.
func (s oreSupplement) isReplaceable(cell oreCell) bool {
	pos := voxel.ChunkPos{}.Column(int(cell.columnIndex)).At(int(cell.y))
	isNatural := func(p voxel.BlockPos) bool {
		return isInChunk(p) && p.Y >= 0 && isNaturalGround(*cellAt(s.chunk, p)) && !s.excludedCells[p.Column().Index()].Has(p.Y)
	}
	if !isRock(*cellAt(s.chunk, pos)) || !isNatural(pos) {
		return false
	}
	return !slices.ContainsFunc(neighborOffsets[:], func(step voxel.BlockPos) bool { return !isNatural(pos.Add(step.X, step.Y, step.Z)) })
}

// isRock reports whether cell is unpainted granite, basalt or sandstone.
func isRock(cell voxel.Cell) bool {
	return cell == voxel.Granite.Cell() || cell == voxel.Basalt.Cell() || cell == voxel.Sandstone.Cell()
}

func isSoil(id voxel.ID) bool {
	return id == voxel.Grass || id == voxel.Dirt || id == voxel.Sand || id == voxel.Gravel || id == voxel.Clay
}

// isNaturalGround reports whether cell is opaque and unpainted rock, soil or ore.
func isNaturalGround(cell voxel.Cell) bool {
	id := cell.ID()
	return isRock(cell) || cell == id.Cell() && (isSoil(id) || id == voxel.Bedrock || slices.ContainsFunc(modernDeposits, func(d deposit) bool { return d.oreID == id }))
}
