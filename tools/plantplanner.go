package tools

import (
	"cmp"
	"math"
	"slices"

	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/world"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
)

// plantTileSide is the width, in blocks, of the square tiles in which the plant density is measured. It divides
// voxel.ChunkSide.
const plantTileSide = 8

// plant is a vertical run of equal cells. A height of 0 means no plant.
type plant struct {
	cell         voxel.Cell
	minY, height int
}

func (p plant) writeTo(column *voxel.Column) { column.Fill(p.minY, p.minY+p.height-1, p.cell) }

// fitsIn reports whether p is a plant, and is not sea life whose top cell has frozen in column.
func (p plant) fitsIn(blocks *voxel.Catalogue, column *voxel.Column) bool {
	return p.height > 0 && blocks.ContainsWater(p.cell) == blocks.ContainsWater(column[p.minY+p.height-1])
}

// plantSite describes one column for a plantPlanner.
type plantSite struct {
	groundY int
	// waterDepth is the number of still water cells directly above the ground, including sea life.
	waterDepth int
	// airHeight is the number of cells directly above the ground that hold air, snow or a land plant.
	airHeight int
	// existingID is the lowest small plant above the ground, or air.
	existingID voxel.ID
	// isHabitat is true if the planner's kind can grow in the column, whether or not it is occupied.
	isHabitat bool
	// plant is the plant to add.
	plant plant
}

// plantLayout is indexed by [voxel.ColumnPos.Index].
type plantLayout [voxel.ChunkColumns]plantSite

// plantPlanner selects the plants to add to a chunk. Its result does not depend on which columns an operation
// covers, so overlapping strokes agree.
type plantPlanner struct {
	op   AddPlants
	seed int
	// ignoresDensity plans a plant for each free habitat column, as for a click on a single column.
	ignoresDensity bool
}

func newPlantPlanner(w *world.World, op AddPlants) *plantPlanner {
	return &plantPlanner{op: op, seed: int(w.Info().Terrain.Seed)}
}

// planChunk returns the layout of chunk, whose columns and climate it gets from readColumn.
func (p *plantPlanner) planChunk(e *executor, chunk voxel.ChunkPos, readColumn func(voxel.ColumnPos, *voxel.Column) voxel.Climate) *plantLayout {
	terrain, layout := voxel.AcquireChunk(), new(plantLayout)
	defer voxel.ReleaseChunk(terrain)
	for i := range layout {
		terrain.Climate[i] = readColumn(chunk.Column(i), &terrain.Columns[i])
		layout[i] = surveyPlantSite(e.blocks, &terrain.Columns[i])
		stripToGround(e.blocks, &terrain.Columns[i], layout[i].groundY)
	}
	sites := plantSites{e, chunk, terrain, layout}
	if p.op.Kind.followsClimate() {
		p.proposeClimatePlants(sites)
	} else {
		p.proposeKind(sites)
	}
	for z := 0; z < voxel.ChunkSide; z += plantTileSide {
		for x := 0; x < voxel.ChunkSide; x += plantTileSide {
			p.limitToDensity(layout, voxel.Area{Min: chunk.Area().Min.Add(x, z), Width: plantTileSide, Depth: plantTileSide})
		}
	}
	return layout
}

func surveyPlantSite(blocks *voxel.Catalogue, column *voxel.Column) plantSite {
	const maxAirHeight = 4 // exceeds the tallest land plant
	site, maxY := plantSite{groundY: blocks.GroundY(column)}, blocks.Version().Height()-2
	for y := site.groundY + 1; y <= maxY && site.airHeight < maxAirHeight; y++ {
		cell := column[y]
		isPlant := isSmallPlant(blocks, cell)
		switch isWet := blocks.ContainsWater(cell); {
		case isWet && site.airHeight == 0 && !isFlowingWater(cell):
			site.waterDepth++
		case !isWet && site.waterDepth == 0 && (cell == 0 || isPlant || blocks.Kind(cell) == voxel.KindCover):
			site.airHeight++
		default:
			return site
		}
		if isPlant && site.existingID == voxel.Air {
			site.existingID = cell.ID()
		}
	}
	return site
}

// stripToGround reduces column to what the generator has before its plant stages: ground, with dirt in place of
// dry grass, and the water on it.
func stripToGround(blocks *voxel.Catalogue, column *voxel.Column, groundY int) {
	y := groundY + 1
	for ; y < voxel.MaxHeight && isWaterOrIce(blocks, column[y]); y++ {
		column[y] = voxel.Water.Cell()
	}
	clear(column[y:])
	if groundY >= 0 && y == groundY+1 && column[groundY].ID() == voxel.Grass {
		column[groundY] = voxel.Dirt.Cell()
	}
}

// plantSites is a chunk during planning. terrain has the columns that stripToGround produces.
type plantSites struct {
	e       *executor
	chunk   voxel.ChunkPos
	terrain *voxel.Chunk
	layout  *plantLayout
}

func (s plantSites) getCell(pos voxel.BlockPos) voxel.Cell {
	if pos.Column().Chunk() != s.chunk || uint(pos.Y) >= voxel.MaxHeight {
		return 0
	}
	return s.terrain.Columns[pos.Column().Index()][pos.Y]
}

// fitPlant converts proposed, which has a canonical cell, to the world's version and shortens it to the space at
// pos. It returns the zero value if the game would not keep the plant, or if it is in the way of a build or a player.
func (s plantSites) fitPlant(pos voxel.ColumnPos, proposed plant) plant {
	const buildClearance = 2 // in blocks; keeps plants with collision out of doorways
	site, blocks := &s.layout[pos.Index()], s.e.blocks
	cell, spaceHeight := blocks.FromCanonical(proposed.cell), site.airHeight
	if blocks.ContainsWater(cell) {
		spaceHeight = site.waterDepth
	}
	fitted := plant{cell, proposed.minY, min(proposed.height, site.groundY+1+spaceHeight-proposed.minY)}
	if fitted.height <= 0 || !isSmallPlant(blocks, cell) || !(placement.Checker{Blocks: blocks, Cell: s.getCell}).IsSupported(pos.At(fitted.minY), cell) {
		return plant{}
	}
	for y := fitted.minY; blocks.ContainsWater(cell) && y < fitted.minY+fitted.height; y++ {
		if !isInBasin(s.e, pos.At(y)) { // the game would make this water flow
			return plant{}
		}
	}
	clearArea := pos.Area()
	if blocks.Block(cell.ID()).Collides {
		if s.e.isOccupiedByPlayer(pos.At(fitted.minY)) {
			return plant{}
		}
		clearArea = clearArea.Expand(buildClearance)
	}
	for neighbor := range clearArea.Columns() {
		if hasBuiltGroundOrRoof(s.e, neighbor, site.groundY) {
			return plant{}
		}
	}
	return fitted
}

// proposeClimatePlants runs the generator's plant stages once for each naturalPlantDensity of the density. The first
// round uses the world's seed, so it restores the plants of generated terrain.
func (p *plantPlanner) proposeClimatePlants(sites plantSites) {
	e, samples := sites.e, new(features.TerrainSamples)
	hasWater := slices.ContainsFunc(sites.layout[:], func(site plantSite) bool { return site.waterDepth > 0 })
	for i := range sites.layout {
		site, pos := &sites.layout[i], sites.chunk.Column(i)
		site.isHabitat = site.waterDepth > 0 || sites.fitPlant(pos, plant{voxel.DryBush.Cell(), site.groundY + 1, 1}).height > 0
		if hasWater && e.prediction.Generator != nil {
			samples[i].ShoreDistance = float32(e.prediction.Generator.ShoreDistance(pos))
		}
	}
	for round := 0; round*naturalPlantDensity < p.op.Density; round++ {
		seed := int32(p.seed) + int32(rng.Hash(uint32(round)))
		keptFraction := float64(p.op.Density)/naturalPlantDensity - float64(round)
		features.GeneratePlants(features.Config{Seed: seed, Generator: features.Generator24, SeaLevel: e.seaLevel}, sites.chunk, sites.terrain, samples)
		for i := range sites.layout {
			site, pos, column := &sites.layout[i], sites.chunk.Column(i), &sites.terrain.Columns[i]
			generated := extractPlant(column, site.groundY)
			stripToGround(e.blocks, column, site.groundY)
			if generated.height > 0 && site.plant.height == 0 && noise.White(pos.X, pos.Z, int(seed)) < keptFraction {
				site.plant = generated
			}
		}
		// The support of an urchin or starfish can be in another column, so all columns must be stripped first.
		for i := range sites.layout {
			if site := &sites.layout[i]; site.plant.height > 0 {
				site.plant = sites.fitPlant(sites.chunk.Column(i), site.plant)
			}
		}
	}
}

// extractPlant removes all generated plants above groundY from column, and returns the lowest one.
func extractPlant(column *voxel.Column, groundY int) (lowest plant) {
	for y := groundY + 1; y < voxel.MaxHeight && column[y] != 0; y++ {
		switch cell := column[y]; {
		case !isSmallPlant(voxel.CanonicalCatalogue(), cell):
			continue
		case lowest.height == 0:
			lowest = plant{cell, y, 1}
		case cell == lowest.cell && y == lowest.minY+lowest.height:
			lowest.height++
		}
		column[y] = getCellAfterRemoval(voxel.CanonicalCatalogue(), column[y])
	}
	return lowest
}

// proposeKind proposes a random plant of the planner's kind for each column in which one fits.
func (p *plantPlanner) proposeKind(sites plantSites) {
	cells := p.op.Kind.cells
	for i := range sites.layout {
		site, pos := &sites.layout[i], sites.chunk.Column(i)
		random := rng.New(int32(noise.White(pos.X, pos.Z, p.seed) * math.MaxInt32))
		firstIndex := random.IntRange(0, len(cells)-1)
		for offset := 0; offset < len(cells) && !site.isHabitat; offset++ {
			cell := cells[(firstIndex+offset)%len(cells)]
			site.plant = sites.fitPlant(pos, drawPlant(random, cell, site, sites.getCell(pos.At(site.groundY)).ID()))
			site.isHabitat = site.plant.height > 0
		}
	}
}

// drawPlant returns a plant of cell with a random height or look, on the ground of site. It returns the zero value
// if groundID is not the plant's natural soil.
func drawPlant(random *rng.Source, cell voxel.Cell, site *plantSite, groundID voxel.ID) plant {
	const maxKelpHeight = 6
	result := plant{cell, site.groundY + 1, 1}
	switch cell.ID() {
	case voxel.Cactus:
		result.height = random.IntRange(2, 3)
	case voxel.Kelp:
		maxHeight := min(site.waterDepth-1, maxKelpHeight)
		result.height = random.IntRange((maxHeight+1)/2, maxHeight)
	case voxel.Seagrass:
		result.height = min(site.waterDepth-1, 1)
	case voxel.SeaUrchin, voxel.Starfish:
		result.cell = features.NewSeaAnimal(random, cell.ID(), voxel.Up)
	case voxel.DryBush, voxel.LargeDryBush:
	default:
		if groundID != voxel.Dirt {
			return plant{}
		}
	}
	return result
}

// limitToDensity discards the proposals in tile that exceed its quota, less the plants that it already has. The
// order in which it keeps them is fixed, so the plan after a part has been applied is the remaining part.
func (p *plantPlanner) limitToDensity(layout *plantLayout, tile voxel.Area) {
	var freeColumns []voxel.ColumnPos
	proposedCount, existingCount := 0, 0
	for pos := range tile.Columns() {
		site := &layout[pos.Index()]
		if site.existingID != voxel.Air && p.op.Kind.includes(site.existingID) {
			existingCount++
		}
		if site.plant.height == 0 {
			continue
		}
		proposedCount++
		if site.existingID == voxel.Air {
			freeColumns = append(freeColumns, pos)
		} else {
			site.plant = plant{}
		}
	}
	if p.ignoresDensity {
		return
	}
	quota := proposedCount
	if !p.op.Kind.followsClimate() {
		coverage := p.op.Kind.maxCoverage * float64(p.op.Density) / 100
		quota = int(float64(coverage*float64(proposedCount)) + noise.White(tile.Min.X, tile.Min.Z, p.seed+1))
	}
	getRank := func(pos voxel.ColumnPos) float64 { return noise.White(pos.X, pos.Z, p.seed+2) }
	slices.SortStableFunc(freeColumns, func(a, b voxel.ColumnPos) int { return cmp.Compare(getRank(a), getRank(b)) })
	for _, pos := range freeColumns[min(max(quota-existingCount, 0), len(freeColumns)):] {
		layout[pos.Index()].plant = plant{}
	}
}
