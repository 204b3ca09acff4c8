package worldgen

import (
	"slices"

	"terrace/voxel"
)

// chunkMatchCounts counts the columns of one saved chunk that match a prediction.
type chunkMatchCounts struct {
	climateCount, groundCount, bedrockCount int
	// intactCount is the number of columns whose rock boundary is unmodified. Of these, boundaryCount have it at
	// the predicted y, and shiftedCount one cell above or below.
	intactCount, boundaryCount, shiftedCount int
}

// minIntactColumns is the minimum intactCount at which the rock boundary is used for matching.
const minIntactColumns = voxel.ChunkColumns / 8

// matchesSurface reports whether climate and ground height each match in at least 90% of the columns.
func (c chunkMatchCounts) matchesSurface() bool {
	const minMatches = voxel.ChunkColumns * 9 / 10
	return c.climateCount >= minMatches && c.groundCount >= minMatches
}

// matchesUnderground reports whether the bedrock and the rock boundary match, regardless of surface edits. Bedrock
// alone is insufficient, because it does not depend on the seed.
func (c chunkMatchCounts) matchesUnderground() bool {
	// In real saves, caves and pockets change the boundary in up to a quarter of the columns.
	return c.matchesBedrock() && c.intactCount >= minIntactColumns && 4*c.boundaryCount >= 3*c.intactCount
}

// fitsBetterThan reports whether e matches on the surface or underground, and has significantly more matching
// columns than other.
func (c chunkMatchCounts) fitsBetterThan(other chunkMatchCounts) bool {
	const margin = voxel.ChunkColumns / 8
	return (c.matchesSurface() || c.matchesUnderground()) && c.groundCount+c.boundaryCount > other.groundCount+other.boundaryCount+margin
}

// isConclusive reports whether a mismatch is in the bedrock or the intact rock boundary, which edits rarely
// change.
func (c chunkMatchCounts) isConclusive() bool {
	return !c.matchesBedrock() || c.intactCount >= minIntactColumns
}

func (c chunkMatchCounts) matchesBedrock() bool { return c.bedrockCount >= voxel.ChunkColumns*3/4 }

func (g *Generator) compareChunks(predicted, actual *voxel.Chunk) chunkMatchCounts {
	var e chunkMatchCounts
	blocks, compareBoundary := g.env.blocks, compareRockBoundary
	if g.settings.IsFlat() {
		compareBoundary = g.compareFlatFloor
	}
	for i := range actual.Columns {
		expectedColumn, actualColumn := &predicted.Columns[i], &actual.Columns[i]
		e.climateCount += boolToInt(predicted.Climate[i] == actual.Climate[i])
		e.groundCount += boolToInt(blocks.GroundY(expectedColumn) == blocks.GroundY(actualColumn))
		e.bedrockCount += boolToInt(countBedrock(expectedColumn) == countBedrock(actualColumn))
		match := compareBoundary(expectedColumn, actualColumn)
		e.intactCount += boolToInt(match != boundaryDisturbed)
		e.boundaryCount += boolToInt(match == boundaryExact)
		e.shiftedCount += boolToInt(match == boundaryShifted)
	}
	return e
}

// countBedrock returns the number of consecutive bedrock cells at the bottom of column.
func countBedrock(column *voxel.Column) int {
	return slices.IndexFunc(column[:], func(c voxel.Cell) bool { return c.ID() != voxel.Bedrock })
}

// boundaryMatch is the result of comparing the underground of one column with its prediction.
type boundaryMatch int

const (
	boundaryDisturbed boundaryMatch = iota // the boundary was excavated or replaced and cannot be compared
	boundaryExact
	boundaryShifted // the boundary is one cell off, as under terrain of a slightly different height
	boundaryDifferent
)

// compareRockBoundary compares the y at which basalt changes to granite. That boundary is tens of blocks deep, but
// depends on the original height, mountain factor and humidity.
func compareRockBoundary(expected, actual *voxel.Column) boundaryMatch {
	isRock := func(y int) bool { return actual[y].ID() == voxel.Granite || actual[y].ID() == voxel.Basalt }
	startsGranite := func(column *voxel.Column, y int) bool {
		return column[y-1].ID() == voxel.Basalt && column[y].ID() == voxel.Granite
	}
	y := slices.Index(expected[:], voxel.Granite.Cell())
	switch {
	case y < 2 || !startsGranite(expected, y) || !isRock(y-1) || !isRock(y):
		return boundaryDisturbed
	case startsGranite(actual, y):
		return boundaryExact
	case startsGranite(actual, y-1) || startsGranite(actual, y+1):
		return boundaryShifted
	}
	return boundaryDifferent
}

// compareFlatFloor compares the lowest cell above the bedrock of a flat world. It returns boundaryDisturbed for a
// predicted sea cell, because a player may have filled the sea.
func (g *Generator) compareFlatFloor(expectedColumn, actual *voxel.Column) boundaryMatch {
	expectedID, actualID := toBuriedBlock(expectedColumn[flatBedrockDepth].ID()), toBuriedBlock(actual[flatBedrockDepth].ID())
	switch {
	case g.settings.Level < flatBedrockDepth || expectedID == g.settings.SeaBlock || actualID == voxel.Air:
		return boundaryDisturbed
	case actualID == expectedID:
		return boundaryExact
	}
	return boundaryDifferent
}

func boolToInt(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
