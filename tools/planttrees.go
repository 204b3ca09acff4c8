package tools

import (
	"slices"

	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen"
	"terrace/worldgen/features"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

// PlantTrees plants the game's tree templates on grass and dirt, away from builds and other trunks.
type PlantTrees struct {
	// Leaves is one of [worldgen.TreeLeafIDs], or air to select the species by climate.
	Leaves voxel.ID
	// Density is from 1 to 100; 100 gives a closed canopy.
	Density int
	Seed    int
}

// Name implements [Operation].
func (PlantTrees) Name() string { return "Plant trees" }

func (op PlantTrees) validate(w *world.World) error {
	if version := w.Catalogue().Version(); op.Leaves != voxel.Air && !slices.Contains(worldgen.TreeLeafIDs(version), op.Leaves) {
		return message.Errorf("version %v of the game has no such tree", version)
	}
	return checkRange("the density", op.Density, 1, 100)
}

func (PlantTrees) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Planted %s.", message.Count(r.Stats.AddedTreeCount, "tree")))
}

func (op PlantTrees) newApplyFunc(e *executor) applyFunc { return newTreePlanter(e.world, op).apply }

// treePlanter plants trees of the species that op selects, with leaves in the world's season.
type treePlanter struct {
	op     PlantTrees
	season season
}

func newTreePlanter(w *world.World, op PlantTrees) *treePlanter {
	return &treePlanter{op, getSeason(w)}
}

func (p *treePlanter) apply(e *executor, chunks []chunkWeights) {
	const maxProbability = 0.07
	isSingleClick := e.isStroke && len(chunks) == 1 && chunks[0].isSingleColumn() && !e.hasAnyFlag(flagChanged)
	e.runPasses(chunks, newChunkPass(trees.MaxCrownRadius, func(e *executor, chunk *chunkWeights) {
		for pos, w := range chunk.columns() {
			probability := maxProbability * float64(p.op.Density) / 100 * float64(w) / 255
			if noise.White(pos.X, pos.Z, p.op.Seed) < probability || isSingleClick && w == fullWeight {
				p.plantTree(e, pos)
			}
		}
	}))
}

// plantTree plants one tree on the ground at pos, if the soil is suitable and its trunk fits.
func (p *treePlanter) plantTree(e *executor, pos voxel.ColumnPos) {
	groundY := e.accessor.GroundY(pos)
	if groundID := e.accessor.Cell(pos.At(groundY)).ID(); groundID != voxel.Grass && groundID != voxel.Dirt || !hasTrunkClearance(e, pos, groundY) {
		return
	}
	random, basePos := rng.New(int32(noise.White(pos.X, pos.Z, p.op.Seed+1)*(1<<31))), pos.At(groundY+1)
	species := p.selectSpecies(e, basePos, random)
	shape := &species.Shapes[random.IntRange(0, len(species.Shapes)-1)]
	if basePos.Y+shape.Max.Y >= e.blocks.Version().Height()-1 {
		return
	}
	placement := newTreePlacement(shape, basePos)
	buildTops := findBuildTops(e, placement.area.Expand(crownClearance-1), basePos.Y)
	for offset, cell := range shape.Cells() {
		cellPos := basePos.Add(offset.X, offset.Y, offset.Z)
		if offset.Y < 0 {
			continue // keep the ground cell, so that a later removal of the tree leaves no hole
		}
		if canPlaceTreeCell(e, cell, cellPos) && !isBesideBuild(buildTops, cellPos) {
			placement.allowCell(cellPos)
		} else if cellPos.Column() == pos && cell.ID() == species.Wood {
			return
		}
	}
	e.accessor.SetCell(pos.At(groundY), voxel.Dirt.Cell())
	e.setFlag(flagChanged, pos)
	placement.findConnectedCells()
	placement.writeCells(e, p.season)
}

// selectSpecies returns the species for a tree at basePos. Where the game generates no trees, it falls back to
// oak, or to spruce in a cold climate.
func (p *treePlanter) selectSpecies(e *executor, basePos voxel.BlockPos, random *rng.Source) *template.Tree {
	const minOakTemperature = 5
	version, vegetation, climate := e.blocks.Version(), features.Vegetation22, e.accessor.Climate(basePos.Column())
	if version >= voxel.Version24 {
		vegetation = features.Vegetation24
	}
	leafID := p.op.Leaves
	if leafID == voxel.Air {
		species := vegetation.SelectTree(random, climate, basePos.Y)
		switch {
		case species != nil && slices.Contains(worldgen.TreeLeafIDs(version), species.Leaves.ID()):
			return species
		case version.TemperatureAt(climate, basePos.Y) < minOakTemperature:
			leafID = voxel.SpruceLeaves
		default:
			leafID = voxel.OakLeaves
		}
	}
	allSpecies := vegetation.Trees()
	return allSpecies[slices.IndexFunc(allSpecies, func(species *template.Tree) bool { return species.Leaves.ID() == leafID })]
}

// canPlaceTreeCell reports whether cell, a part of a new tree, may be written at pos. Only a log replaces other
// vegetation.
func canPlaceTreeCell(e *executor, cell voxel.Cell, pos voxel.BlockPos) bool {
	// Without an exact prediction, a created chunk lacks the game's caves, so a branch must not create one.
	if !e.isReadable(pos.Column()) || !e.prediction.IsExact && !e.allowsSideEffects(pos.Column()) {
		return false
	}
	existingCell := e.accessor.Cell(pos)
	return !e.isOccupiedByPlayer(pos) && (existingCell == 0 || trees.IsLog(e.blocks, cell) && canTreeCellReplace(e.blocks, cell, existingCell)) && !e.isUnderBuild(pos)
}

// crownClearance is the distance, in blocks, that a new tree keeps from the walls of builds, so that it does not
// block a door.
const crownClearance = 2

// findBuildTops returns the highest build cell of each column of area, if it is at y >= minY.
func findBuildTops(e *executor, area voxel.Area, minY int) (tops []voxel.BlockPos) {
	for chunk := range area.Chunks() {
		if !e.world.Has(chunk) || !e.accessor.Builds().HasBuilds(chunk) {
			continue
		}
		for pos := range area.Intersect(chunk.Area()).Columns() {
			if y := e.accessor.Builds().FindTopBuildY(pos, minY); y >= 0 {
				tops = append(tops, pos.At(y))
			}
		}
	}
	return tops
}

// isBesideBuild reports whether pos is within crownClearance of an element of buildTops, and not above it.
func isBesideBuild(buildTops []voxel.BlockPos, pos voxel.BlockPos) bool {
	area := pos.Column().Area().Expand(crownClearance)
	return slices.ContainsFunc(buildTops, func(top voxel.BlockPos) bool { return pos.Y <= top.Y && area.Contains(top.Column()) })
}

// hasTrunkClearance reports whether no trunk, and no build at y >= groundY, is within 2 blocks of pos.
func hasTrunkClearance(e *executor, pos voxel.ColumnPos, groundY int) bool {
	const spacing = 2
	for neighbor := range pos.Area().Expand(spacing).Columns() {
		column := e.accessor.Runs(neighbor)
		if trees.IsLog(e.blocks, column.Cell(column.GroundY(e.blocks)+1)) || e.accessor.Builds().HasBuildAbove(neighbor, groundY) {
			return false
		}
	}
	return true
}
