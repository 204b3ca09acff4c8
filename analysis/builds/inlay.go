package builds

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Limits of floors, paving and planters, in blocks.
const maxFloorThickness, maxPavingWidth, maxPlanterWidth, maxPlanterDepth = 2, 9, 4, 3

// findInlayBase reports whether the top ground at pos is a floor, paving or the soil of a planter. If so, baseY is
// the y below it. These are level with their surroundings, so no wall shape identifies them. mayBePlanter is
// from findPossiblePlanters.
func (c *groundClassifier) findInlayBase(pos voxel.ColumnPos, p *profile, mayBePlanter bool) (baseY int, isInlay bool) {
	if p.topY < 0 || !mayBePlanter && isDirtOrGrass(p.topID) {
		return 0, false
	}
	topPos := pos.At(int(p.topY))
	if mayBePlanter {
		if baseY, isPlanter := c.findPlanterBase(topPos); isPlanter {
			return baseY, true
		}
	}
	thickness := c.measureFloor(topPos)
	isInlay = thickness > 0 && (c.hasCraftedAbove(topPos) && !c.baseline.isGenerated(topPos, c.getCell(topPos)) || c.isPaving(topPos))
	return topPos.Y - thickness, isInlay
}

// measureFloor returns the thickness of the layer that has its top at pos, if that is rock on soil or another soil
// on dirt, and at most maxFloorThickness. Otherwise it returns 0.
func (c *groundClassifier) measureFloor(pos voxel.BlockPos) int {
	cell := c.getCell(pos)
	if isDirtOrGrass(cell.ID()) || !c.blocks.IsGround(cell) || c.blocks.Kind(cell) != voxel.KindTerrain {
		return 0
	}
	for thickness := 1; thickness <= maxFloorThickness; thickness++ {
		switch idBelow := c.getCell(pos.Add(0, -thickness, 0)).ID(); {
		case idBelow == cell.ID():
		case isDirtOrGrass(idBelow), IsSoil(idBelow) && !IsSoil(cell.ID()):
			return thickness
		default:
			return 0
		}
	}
	return 0
}

func isDirtOrGrass(id voxel.ID) bool { return id == voxel.Dirt || id == voxel.Grass }

func (c *groundClassifier) hasCraftedAbove(pos voxel.BlockPos) bool {
	for r := range c.getColumn(pos.Column()).RunsBackward() {
		if r.MinY <= pos.Y || c.blocks.IsCrafted(r.Cell) {
			return r.MinY > pos.Y
		}
	}
	return false
}

// isPaving reports whether the thin layer with its top at pos belongs to a dry, narrow strip in grass that the seed
// does not generate.
func (c *groundClassifier) isPaving(pos voxel.BlockPos) bool {
	cell := c.getCell(pos)
	if c.blocks.ContainsWater(c.getCell(pos.Add(0, 1, 0))) {
		return false
	}
	isNarrow, pavedCount := false, 0
	for _, d := range [...]columnOffset{axisOffsets[0], axisOffsets[2], diagonalOffsets[0], diagonalOffsets[2]} {
		forwardCount, isForwardBounded := c.measurePaving(pos, d)
		backwardCount, isBackwardBounded := c.measurePaving(pos, columnOffset{-d.x, -d.z})
		isNarrow = isNarrow || isForwardBounded && isBackwardBounded && forwardCount+backwardCount < maxPavingWidth
		pavedCount += forwardCount + backwardCount
	}
	const minPavedCount = 3 // fewer columns may be fallen gravel or a filled hole
	return isNarrow && pavedCount >= minPavedCount && c.baseline.isKnown(pos.Column()) && !c.baseline.isGenerated(pos, cell) && c.baseline.compareColumn(pos.Column()).BuiltCount > 0
}

// measurePaving counts the consecutive columns after pos in direction d that have the same top block and a walkable
// slope. isBounded is true if grass or dirt follows them.
func (c *groundClassifier) measurePaving(pos voxel.BlockPos, d columnOffset) (columnCount int, isBounded bool) {
	previous := c.getProfile(pos.Column())
	for ; columnCount < maxPavingWidth; columnCount++ {
		next := c.getProfile(d.addTo(pos.Column(), columnCount+1))
		if next.topID != previous.topID || max(next.topY-previous.topY, previous.topY-next.topY) > 1 {
			return columnCount, isDirtOrGrass(next.topID)
		}
		previous = next
	}
	return columnCount, false
}

// findPossiblePlanters reports, by column index, whether a column of chunk has a crafted block, or has one within
// maxPlanterWidth to its west or north. Any other column is no planter.
func (c *groundClassifier) findPossiblePlanters(chunk voxel.ChunkPos) (mayBePlanter [voxel.ChunkColumns]bool) {
	for _, neighbor := range [...]voxel.ChunkPos{chunk, {X: chunk.X - 1, Z: chunk.Z}, {X: chunk.X, Z: chunk.Z - 1}} {
		summary := c.getSummary(neighbor)
		for i := 0; i < voxel.ChunkColumns && summary.allContents&contentCrafted != 0; i++ {
			for distance := 0; distance <= maxPlanterWidth && summary.contents[i]&contentCrafted != 0; distance++ {
				for _, pos := range [...]voxel.ColumnPos{neighbor.Column(i).Add(distance, 0), neighbor.Column(i).Add(0, distance)} {
					mayBePlanter[pos.Index()] = mayBePlanter[pos.Index()] || pos.Chunk() == chunk
				}
			}
		}
	}
	return mayBePlanter
}

// findPlanterBase reports whether the open soil with its top at pos rests on a crafted block or lies within a raised rim
// of crafted blocks. If so, baseY is the y below that soil.
func (c *groundClassifier) findPlanterBase(pos voxel.BlockPos) (baseY int, isPlanter bool) {
	column := c.getColumn(pos.Column())
	if cellAbove := column.Cell(pos.Y + 1); !IsSoil(column.Cell(pos.Y).ID()) || c.blocks.IsCrafted(cellAbove) && c.blocks.Block(cellAbove.ID()).Collides {
		return 0, false
	}
	if y := c.findSoilBottom(column, pos.Y) - 1; pos.Y-y <= maxPlanterDepth && c.isPlacedCell(pos.Column().At(y)) {
		return y, true
	}
	baseY = pos.Y
	for baseY > pos.Y-maxPlanterDepth && IsSoil(column.Cell(baseY).ID()) && c.isWithinRim(pos.Column().At(baseY)) {
		baseY--
	}
	return baseY, baseY < pos.Y
}

// findSoilBottom returns the lowest y of the contiguous soil in column that has its top at topY.
func (c *groundClassifier) findSoilBottom(column rle.Column, topY int) int {
	for r := range column.RunsBackward() {
		if r.MaxY < topY && !IsSoil(r.Cell.ID()) {
			return r.MaxY + 1
		}
	}
	return 0
}

// isWithinRim reports whether the soil at pos lies between two crafted blocks, of which at least one is thin or has
// no solid cell behind it.
func (c *groundClassifier) isWithinRim(pos voxel.BlockPos) bool {
	findRim := func(d columnOffset) (isFound, isExposed bool) {
		for distance := 1; distance <= maxPlanterWidth; distance++ {
			rimPos := d.addTo(pos.Column(), distance).At(pos.Y)
			if !IsSoil(c.getCell(rimPos).ID()) {
				kind := c.blocks.Kind(c.getCell(rimPos))
				return c.isPlacedCell(rimPos), kind == voxel.KindTrapdoor || kind == voxel.KindSign || !c.blocks.Block(c.getCell(rimPos.Add(d.x, 0, d.z)).ID()).Collides
			}
		}
		return false, false
	}
	for _, d := range [...]columnOffset{axisOffsets[0], axisOffsets[2]} {
		if isFound, isExposed := findRim(d); isFound {
			if isOppositeFound, isOppositeExposed := findRim(columnOffset{-d.x, -d.z}); isOppositeFound && (isExposed || isOppositeExposed) {
				return true
			}
		}
	}
	return false
}

// isPlacedCell reports whether the cell at pos is crafted and not part of a generated grave or trap.
func (c *groundClassifier) isPlacedCell(pos voxel.BlockPos) bool {
	cell := c.getCell(pos)
	return c.blocks.IsCrafted(cell) && c.blocks.Kind(cell) != voxel.KindUnknown && c.isStored(pos.Column()) && !c.baseline.isGenerated(pos, cell)
}
