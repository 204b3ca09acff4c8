package builds

import (
	"iter"
	"slices"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

const (
	// maxLeafDistance is the usual maximum distance, in blocks, from a leaf to the nearest log of its tree.
	maxLeafDistance = 3
	// maxHedgeSearchCount is the number of leaf runs that one search for a hedge's core visits.
	maxHedgeSearchCount = 24
)

// leafRun is a maximal vertical range of leaves in one column. Its bounds are inclusive.
type leafRun struct {
	pos        voxel.ColumnPos
	minY, maxY int
}

// hedgeClassifier finds the leaves that a player placed. Such leaves are anchored: they rest on a solid block or
// touch a crafted one. A crown can be anchored too, but has logs or unanchored leaves nearby.
type hedgeClassifier struct {
	*terrainReader
	baseline   *baselineReader
	isBuiltLog func(voxel.BlockPos) bool
}

// findHedges returns the built leaves of chunk by column index, or nil if there are none.
func (c *hedgeClassifier) findHedges(chunk voxel.ChunkPos) (hedges map[int]cellset.HeightMask) {
	for i, contents := range &c.getSummary(chunk).contents {
		if contents&contentLeaves == 0 {
			continue
		}
		for run := range c.iterateLeafRuns(chunk.Column(i)) {
			if !c.isAnchored(run) || !c.isConnectedToCore(run) || c.isGenerated(run) {
				continue
			}
			if hedges == nil {
				hedges = map[int]cellset.HeightMask{}
			}
			hedges[i] = hedges[i].Union(cellset.NewHeightMask(run.minY, run.maxY))
		}
	}
	return hedges
}

// iterateLeafRuns yields the leaf runs at pos that are not deep under the ground, in descending y.
func (c *hedgeClassifier) iterateLeafRuns(pos voxel.ColumnPos) iter.Seq[leafRun] {
	const minBedThickness = 4 // a thicker run of ground is not a roof or a floor, so the scan ends there
	return func(yield func(leafRun) bool) {
		current := leafRun{pos: pos, maxY: -1}
		for r := range c.getColumn(pos).RunsBackward() {
			if c.isLeaves(r.Cell) {
				current.minY, current.maxY = r.MinY, max(current.maxY, r.MaxY)
				continue
			}
			if current.maxY >= 0 && !yield(current) || r.Len() >= minBedThickness && c.blocks.IsGround(r.Cell) {
				return
			}
			current.maxY = -1
		}
	}
}

// listNeighbors returns the leaf runs in the eight adjacent columns that touch run.
func (c *hedgeClassifier) listNeighbors(run leafRun) (neighbors []leafRun) {
	for pos := range run.pos.Area().Expand(1).Columns() {
		for neighbor := range c.iterateLeafRuns(pos) {
			if pos != run.pos && neighbor.minY <= run.maxY+1 && neighbor.maxY >= run.minY-1 {
				neighbors = append(neighbors, neighbor)
			}
		}
	}
	return neighbors
}

func (c *hedgeClassifier) isAnchored(run leafRun) bool {
	belowPos := run.pos.At(run.minY - 1)
	if cellBelow := c.getCell(belowPos); c.isLog(cellBelow) {
		return c.isBuiltLog(belowPos)
	} else if c.blocks.IsGround(cellBelow) {
		return true
	}
	return c.touchesCraftedBlock(run)
}

func (c *hedgeClassifier) touchesCraftedBlock(run leafRun) bool {
	hasCraftedRun := func(pos voxel.ColumnPos, minY, maxY int) bool {
		return c.getContents(pos)&contentCrafted != 0 && c.hasRun(pos, minY, maxY, func(_ voxel.ColumnPos, r rle.Run) bool { return c.blocks.IsCrafted(r.Cell) })
	}
	return hasCraftedRun(run.pos, run.minY-1, run.maxY+1) ||
		slices.ContainsFunc(axisOffsets[:], func(d columnOffset) bool { return hasCraftedRun(d.addTo(run.pos, 1), run.minY, run.maxY) })
}

// hasRun reports whether matches is true for a run at pos that overlaps the range [minY, maxY].
func (c *hedgeClassifier) hasRun(pos voxel.ColumnPos, minY, maxY int, matches func(voxel.ColumnPos, rle.Run) bool) bool {
	for r := range c.getColumn(pos).RunsBackward() {
		if r.MaxY < minY {
			break
		}
		if r.MinY <= maxY && matches(pos, r) {
			return true
		}
	}
	return false
}

// isConnectedToCore searches the anchored runs around start for one for which isCore is true. This includes the
// part of a hedge that passes a tree.
func (c *hedgeClassifier) isConnectedToCore(start leafRun) bool {
	queue := []leafRun{start}
	for i := 0; i < min(len(queue), maxHedgeSearchCount); i++ {
		neighbors := c.listNeighbors(queue[i])
		neighborCount := len(neighbors)
		anchoredNeighbors := slices.DeleteFunc(neighbors, func(neighbor leafRun) bool { return !c.isAnchored(neighbor) })
		if len(anchoredNeighbors) == neighborCount && c.isCore(queue[i], neighborCount) {
			return true
		}
		for _, neighbor := range anchoredNeighbors {
			if !slices.Contains(queue, neighbor) {
				queue = append(queue, neighbor)
			}
		}
	}
	return false
}

// isCore reports whether run, whose neighborCount neighbors are all anchored, is certainly built. A single leaf
// run on the ground can be the remains of a tree.
func (c *hedgeClassifier) isCore(run leafRun, neighborCount int) bool {
	if neighborCount == 0 && !c.touchesCraftedBlock(run) {
		return false
	}
	isNaturalLog := func(pos voxel.ColumnPos, r rle.Run) bool { return c.isLog(r.Cell) && !c.isBuiltLog(pos.At(r.MaxY)) }
	for pos := range run.pos.Area().Expand(maxLeafDistance).Columns() {
		if c.hasRun(pos, run.minY-maxLeafDistance, run.maxY+maxLeafDistance, isNaturalLog) {
			return false
		}
	}
	return !c.isGenerated(run)
}

func (c *hedgeClassifier) isGenerated(run leafRun) bool {
	pos := run.pos.At(run.minY)
	return c.baseline.isGenerated(pos, c.getCell(pos))
}

// isPlantedCactus reports whether the cactus at pos stands on a build, or on ground of the generated height where
// the seed has no cactus.
func (d *Detector) isPlantedCactus(pos voxel.BlockPos) bool {
	for d.terrain.getCell(pos.Add(0, -1, 0)).ID() == voxel.Cactus {
		pos.Y--
	}
	if belowPos := pos.Add(0, -1, 0); d.classifyCell(belowPos, d.terrain.getCell(belowPos)) {
		return true
	}
	if !d.terrain.isStored(pos.Column()) || !d.baseline.isKnown(pos.Column()) || d.baseline.isGenerated(pos, voxel.Cactus.Cell()) {
		return false
	}
	generatedY, _ := d.baseTerrain.getGroundY(pos.Column())
	return int(generatedY) == pos.Y-1
}
