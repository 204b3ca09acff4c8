package simulation

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen/features"
)

// coverageCounts counts the effects of all edits in a run, to show that the run exercised them.
type coverageCounts struct{ cellCount, outsideCount, builtCount, itemCount, waterCount, creatureCount int }

// verifier compares the statistics of each edit with the saved files.
type verifier struct {
	*testing.T
	world                   *world.World
	worldBefore, worldAfter savedWorld
	naturalBuildCells       map[voxel.BlockPos]voxel.Cell
	totalCoverage           *coverageCounts
}

func (v *verifier) runAndVerify(e randomEdit) {
	result, err := e.run(v.Context())
	worldtest.Must(v, err)
	v.worldBefore, v.worldAfter = v.worldAfter, saveAndRead(v.T, v.world)
	stats := result.Stats
	cells, climateCount := v.findChanges()
	v.checkCount("cells", stats.CellCount, len(cells))
	v.checkCount("climates", stats.ClimateColumnCount, climateCount)
	if stats.IsProjectChanged == bytes.Equal(v.worldBefore.projectText, v.worldAfter.projectText) {
		v.Errorf("the statistics report a project change: %v, which the files contradict", stats.IsProjectChanged)
	}
	v.totalCoverage.cellCount += len(cells)
	v.checkOutside(e, stats, cells)
	v.checkWater(e, stats, cells)
	v.checkBuilds(e, stats, cells)
	v.checkTrees(e, stats, cells)
	v.checkItems(e, stats)
	v.checkCreatures(stats)
}

func (v *verifier) checkCount(label string, reportedCount, actualCount int) {
	v.Helper()
	if reportedCount != actualCount {
		v.Errorf("%s: the statistics report %d, and the files have %d", label, reportedCount, actualCount)
	}
}

func (v *verifier) findChanges() ([]cellChange, int) {
	cells, climateCount, unmatchedKeys := diffTerrain(v.worldBefore.terrain, v.worldAfter.terrain)
	if len(unmatchedKeys) == 0 {
		return cells, climateCount
	}
	after := addPredictedChunks(v.T, v.world, v.worldAfter.terrain, unmatchedKeys)
	v.world.Undo()
	before := addPredictedChunks(v.T, v.world, v.worldBefore.terrain, unmatchedKeys)
	v.world.Redo()
	cells, climateCount, _ = diffTerrain(before, after)
	return cells, climateCount
}

func countChanges(cells []cellChange, matches func(cellChange) bool) (count int) {
	for _, c := range cells {
		if matches(c) {
			count++
		}
	}
	return count
}

func (v *verifier) checkOutside(e randomEdit, stats world.ChangeStats, cells []cellChange) {
	if e.isTarget != nil {
		v.checkCount("cells outside", stats.OutsideCellCount, countChanges(cells, func(c cellChange) bool { return !e.isTarget(c.pos) }))
		v.totalCoverage.outsideCount += stats.OutsideCellCount
	}
}

func (v *verifier) checkWater(e randomEdit, stats world.ChangeStats, cells []cellChange) {
	holdsWater := v.world.Catalogue().ContainsWater
	addedCount := countChanges(cells, func(c cellChange) bool { return holdsWater(c.after) && !holdsWater(c.before) })
	if e.isMove {
		addedCount -= countChanges(cells, func(c cellChange) bool { return e.isSource(c.pos) && holdsWater(c.before) && !holdsWater(c.after) })
	}
	v.checkCount("water", stats.AddedWaterCount, max(addedCount, 0))
	v.totalCoverage.waterCount += stats.AddedWaterCount
}

// checkBuilds counts crafted blocks and the huts that the test built. Terrace may detect more builds.
func (v *verifier) checkBuilds(e randomEdit, stats world.ChangeStats, cells []cellChange) {
	blocks := v.world.Catalogue()
	removedCells := slices.DeleteFunc(slices.Clone(cells), func(c cellChange) bool {
		_, isNaturalBuild := v.naturalBuildCells[c.pos]
		return c.before == 0 || c.before.ID() == c.after.ID() || !isNaturalBuild && !blocks.IsCrafted(c.before) || e.isMove && e.isSource(c.pos)
	})
	removedCells = v.excludeGeneratedBlocks(removedCells)
	if e.protectsBuilds && len(removedCells)+stats.RemovedBuiltCount > 0 {
		v.Errorf("a terrain tool reports %d built blocks removed, and the files show these: %v", stats.RemovedBuiltCount, removedCells)
	}
	if stats.RemovedBuiltCount < len(removedCells) || stats.RemovedBuiltCount > countChanges(cells, func(c cellChange) bool { return c.before != 0 }) {
		v.Errorf("the statistics report %d built blocks removed, and the files have these: %v", stats.RemovedBuiltCount, removedCells)
	}
	v.totalCoverage.builtCount += len(removedCells)
	// The remains of a hut that was cut or filled may no longer be classified as a build.
	if !e.protectsBuilds && slices.ContainsFunc(cells, v.touchesHut) {
		clear(v.naturalBuildCells)
	}
}

// excludeGeneratedBlocks removes from cells the crafted blocks that the generator places, such as graves.
func (v *verifier) excludeGeneratedBlocks(cells []cellChange) []cellChange {
	prediction := v.world.Prediction()
	generatedChunks := map[voxel.ChunkPos]*voxel.Chunk{}
	return slices.DeleteFunc(cells, func(c cellChange) bool {
		if c.before.ID() == voxel.Coal && v.isBesideCoalOre(c.pos) {
			return true
		}
		if !prediction.IsExact || !features.CanGenerate(c.before.ID()) {
			return false
		}
		chunk := c.pos.Column().Chunk()
		if generatedChunks[chunk] == nil {
			generatedChunks[chunk] = new(voxel.Chunk)
			prediction.Generator.GenerateChunk(chunk, generatedChunks[chunk])
		}
		return generatedChunks[chunk].Columns[c.pos.Column().Index()][c.pos.Y].ID() == c.before.ID()
	})
}

// isBesideCoalOre reports whether coal ore was directly above or below pos before the edit, as in a generated vein.
func (v *verifier) isBesideCoalOre(pos voxel.BlockPos) bool {
	chunkPos := pos.Column().Chunk()
	chunk, isStored := v.worldBefore.terrain[[2]int32{chunkPos.X, chunkPos.Z}]
	return isStored && slices.ContainsFunc([]int{pos.Y - 1, pos.Y + 1}, func(y int) bool {
		id, _, _ := chunk.Cell(pos.X&15, y, pos.Z&15)
		return voxel.ID(id) == voxel.CoalOre
	})
}

func (v *verifier) touchesHut(c cellChange) bool {
	for pos := range voxel.NewArea(c.pos.Column(), c.pos.Column()).Expand(1).Columns() {
		for y := c.pos.Y - 1; y <= c.pos.Y+3; y++ {
			if v.naturalBuildCells[pos.At(y)] != 0 {
				return true
			}
		}
	}
	return false
}

// checkTrees counts the trunks that PlantTrees added. Only that tool, a copy and a reset add trees.
func (v *verifier) checkTrees(e randomEdit, stats world.ChangeStats, cells []cellChange) {
	blocks, plantedCount := v.world.Catalogue(), 0
	if strings.HasPrefix(e.name, "tools.PlantTrees") {
		plantedCount = countChanges(cells, func(c cellChange) bool {
			idBelow := v.worldAfter.getCell(c.pos.Add(0, -1, 0)).ID()
			return blocks.Kind(c.after) == voxel.KindLog && c.after.Data()&3 == 0 && v.worldAfter.getCell(c.pos.Add(0, 1, 0)) == c.after && (idBelow == voxel.Grass || idBelow == voxel.Dirt)
		})
	}
	if !e.isCopy && !strings.HasPrefix(e.name, "reset") {
		v.checkCount("trees added", stats.AddedTreeCount, plantedCount)
	}
	if logCount := countChanges(cells, func(c cellChange) bool { return blocks.Kind(c.before) == voxel.KindLog }); stats.RemovedTreeCount > logCount {
		v.Errorf("the statistics report %d trees removed, but only %d logs were removed", stats.RemovedTreeCount, logCount)
	}
}

func (v *verifier) checkItems(e randomEdit, stats world.ChangeStats) {
	before, after := v.worldBefore.countItems(v.world.Catalogue()), v.worldAfter.countItems(v.world.Catalogue())
	expected := maps.Clone(before)
	for _, lostItem := range stats.LostItems {
		expected[lostItem.Name] -= lostItem.Count
		v.totalCoverage.itemCount += lostItem.Count
	}
	for name := range after {
		expected[name] += 0
	}
	for name, expected := range expected {
		// A copy can at most double the previous count.
		isCopied := e.isCopy && after[name] > expected && after[name] <= expected+before[name]
		if after[name] != expected && !isCopied {
			v.Errorf("%s: there were %d and are %d, but the reported losses are %v", name, before[name], after[name], stats.LostItems)
		}
	}
}

func (v *verifier) checkCreatures(stats world.ChangeStats) {
	before, after := v.worldBefore.listCreatures(), v.worldAfter.listCreatures()
	if len(after) != len(before) {
		v.Errorf("%d creatures became %d", len(before), len(after))
	}
	movedCount := 0
	for _, c := range after {
		isUnmoved := slices.Contains(before, c)
		if !isUnmoved && !c.isPlayer {
			movedCount++
		}
		wasBuried := isUnmoved && v.isBuried(v.worldBefore, c)
		if v.isBuried(v.worldAfter, c) && !wasBuried {
			v.Errorf("%s is in the ground at %v", c.name, c.position)
		}
	}
	v.checkCount("creatures moved", stats.MovedCreatureCount, movedCount)
	v.totalCoverage.creatureCount += movedCount
}

func (v *verifier) isBuried(s savedWorld, c creature) bool {
	block := v.world.Catalogue().Block(s.getCell(c.basePos()).ID())
	return block.Collides && !block.Transparent
}
