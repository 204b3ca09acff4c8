package builds

import (
	"math"
	"slices"

	"terrace/voxel"
)

// noStructure is the value in [baseHeights] for a column of natural ground.
const noStructure = math.MinInt16

// baseHeights holds, for each column of a chunk that is built of rock or soil, the y of the natural ground under
// the build.
type baseHeights [voxel.ChunkColumns]int16

// groundClassifier finds the builds of rock and soil in one chunk at a time. It combines the results of a
// groupClassifier and a wallClassifier with the baseline.
type groundClassifier struct {
	*profileCache
	baseTerrain     *baseTerrainReader
	baseline        *baselineReader
	groupClassifier *groupClassifier
	wallClassifier  *wallClassifier
}

func newGroundClassifier(terrain *terrainReader, baseTerrain *baseTerrainReader, baseline *baselineReader, isBuiltLog func(voxel.BlockPos) bool) groundClassifier {
	profiles := &profileCache{terrainReader: terrain, chunks: map[voxel.ChunkPos]*chunkProfiles{}}
	groups := &groupClassifier{profileCache: profiles, baseTerrain: baseTerrain, isBuiltLog: isBuiltLog}
	walls := &wallClassifier{profileCache: profiles, baseTerrain: baseTerrain, groupClassifier: groups}
	return groundClassifier{profiles, baseTerrain, baseline, groups, walls}
}

// classifyChunk returns the base heights of chunk, or nil if all of its ground is natural.
func (c *groundClassifier) classifyChunk(chunk voxel.ChunkPos) (heights *baseHeights) {
	c.reset()
	var around surroundings
	c.measureSurroundings(chunk, &around)
	mayBePlanter := c.findPossiblePlanters(chunk)
	for i := range voxel.ChunkColumns {
		pos := chunk.Column(i)
		p := c.getProfile(pos)
		baseY, isStructure := c.findStructureBase(pos, p, around.minTops[i], around.hasDrop[i])
		if isStructure {
			baseY -= c.measureFloor(pos.At(baseY))
		} else if baseY, isStructure = c.findInlayBase(pos, p, mayBePlanter[i]); !isStructure {
			continue
		}
		if heights == nil {
			heights = new(baseHeights(slices.Repeat([]int16{noStructure}, voxel.ChunkColumns)))
		}
		heights[i] = int16(baseY)
	}
	return heights
}

// findStructureBase classifies the column at pos, which has profile p. minNearbyTop and hasDrop describe its
// [surroundings].
func (c *groundClassifier) findStructureBase(pos voxel.ColumnPos, p *profile, minNearbyTop int16, hasDrop bool) (baseY int, isStructure bool) {
	switch {
	case p.topY < 0 || isClearlyNatural(p, minNearbyTop) && !c.groupClassifier.isInBuiltGroup(pos):
		return 0, false
	case !hasDrop && p.hasNaturalLayers() && p.soilDepth <= 2*SoilDepth && !c.groupClassifier.isInBuiltGroup(pos),
		!c.wallClassifier.isCore(pos) && !c.wallClassifier.isAttachedToCore(pos, p):
		return c.findDirtPileBase(pos)
	case c.baseline.isUnmodifiedAround(pos), c.isGrave(pos, p):
		return 0, false
	}
	return c.wallClassifier.findBaseY(pos, p), true
}

// isClearlyNatural reports whether the column with profile p is natural terrain, by a fast test that is true for
// most columns. If it is true, isShapedTerrain holds for any drop near the column, so the column cannot be a wall.
func isClearlyNatural(p *profile, minNearbyTop int16) bool {
	return p.soilDepth <= SoilDepth && p.isNaturalDownTo(minNearbyTop-2)
}

// isGrave reports whether the top of the column at pos is the rock that the game generates above a grave's
// treasure.
func (c *groundClassifier) isGrave(pos voxel.ColumnPos, p *profile) bool {
	belowPos := pos.At(int(p.topY) - 1)
	return c.blocks.Kind(c.getCell(belowPos)) == voxel.KindTechnical && c.baseline.isGenerated(belowPos, c.getCell(belowPos))
}

// findDirtPileBase reports whether the column at pos is in a pile of dirt that a player placed, and returns the
// generated ground height under it.
func (c *groundClassifier) findDirtPileBase(pos voxel.ColumnPos) (baseY int, isPile bool) {
	baseY, height := c.measureAddedSoil(pos)
	if height == 0 {
		return 0, false
	}
	// Require an adjacent column with added soil and a height above 1. A single column may be a filled hole, and a
	// single layer a surface repair.
	neighborHeight := 0
	for _, d := range axisOffsets {
		_, otherHeight := c.measureAddedSoil(d.addTo(pos, 1))
		neighborHeight = max(neighborHeight, otherHeight)
	}
	return baseY, neighborHeight > 0 && max(height, neighborHeight) > 1 && c.baseline.isKnown(pos)
}

// measureAddedSoil returns the generated ground height at pos and the height of the bare dirt on its topsoil.
// height is 0 for raised terrain, because tools convert buried topsoil to rock. It is also 0 for a pile with grass
// on top, which is indistinguishable from pasted terrain.
func (c *groundClassifier) measureAddedSoil(pos voxel.ColumnPos) (generatedY, height int) {
	p := c.getProfile(pos)
	if c.baseline.chunks == nil || p.soilDepth <= SoilDepth || p.topID != voxel.Dirt || !c.isStored(pos) {
		return 0, 0
	}
	// Most bare dirt is under a trunk or water. Testing that first avoids generating the base terrain.
	if cellAbove := c.getCell(pos.At(int(p.topY) + 1)); c.isLog(cellAbove) || c.blocks.ContainsWater(cellAbove) || c.isBank(pos, p) {
		return 0, 0
	}
	generatedColumn := c.baseTerrain.getColumn(pos)
	generatedY = generatedColumn.GroundY(c.blocks)
	if generatedY < 0 || int(p.topY) <= generatedY {
		return 0, 0
	}
	for y := int(p.topY); y > generatedY; y-- {
		if !IsSoil(c.getCell(pos.At(y)).ID()) {
			return 0, 0
		}
	}
	if belowPos := pos.At(generatedY - SoilDepth + 1); !IsSoil(c.getCell(pos.At(generatedY)).ID()) || c.getCell(belowPos).ID() != generatedColumn.Cell(belowPos.Y).ID() {
		return 0, 0
	}
	return generatedY, int(p.topY) - generatedY
}
