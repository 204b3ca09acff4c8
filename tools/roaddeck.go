package tools

import (
	"terrace/analysis/stability"
	"terrace/tools/landscape"
	"terrace/voxel"
)

// findDeck returns the piece of road in the column at pos, and the y of the ground under it. The deck is zero if the
// column has no build at its surface, or one that is part of a building.
func findDeck(e *executor, pos voxel.ColumnPos) (deck landscape.Deck, groundY int) {
	deck, groundY = readDeck(e, pos)
	if deck.TopY == 0 || isBetweenWalls(e, pos) {
		return landscape.Deck{}, 0
	}
	return deck, groundY
}

// readDeck is like findDeck, but looks at one column only, in which a flat roof has the shape of a bridge. A deck is
// the highest build of its column: one block of paving, with a slab or a railing on it and a bearer or pier under it.
func readDeck(e *executor, pos voxel.ColumnPos) (deck landscape.Deck, groundY int) {
	detector, column := e.accessor.Builds(), e.accessor.Runs(pos)
	surfaceY := column.GroundY(e.blocks)
	y := detector.FindTopBuildY(pos, surfaceY)
	if y < 0 {
		return landscape.Deck{}, 0
	}
	topKind := e.blocks.Kind(column.Cell(y))
	hasRailing := topKind == voxel.KindFence
	if hasRailing || topKind == voxel.KindSlab {
		y--
	}
	isPaving := func(y int) bool { return y > 1 && canPave(e.blocks, column.Cell(y)) && detector.IsBuilt(pos.At(y)) }
	if !isPaving(y) && (topKind != voxel.KindSlab || !canPave(e.blocks, column.Cell(y))) {
		return landscape.Deck{}, 0
	}
	deck = landscape.Deck{TopY: y, BottomY: y, HasSlab: topKind == voxel.KindSlab, BuildBelowY: -1}
	if stability.HasGravity(column.Cell(y).ID()) || hasRailing && isPaving(y-1) {
		deck.BottomY--
	}
	groundY = deck.BottomY - 1
	for ; hasRailing && isPaving(groundY); groundY-- {
		deck.HasPier = true
	}
	for groundY >= 0 && !e.blocks.IsGround(column.Cell(groundY)) && !detector.IsBuilt(pos.At(groundY)) {
		groundY--
	}
	for run := range column.Runs() {
		if y := min(run.MaxY, groundY); run.MinY <= y && detector.IsBuilt(pos.At(y)) {
			deck.BuildBelowY = y
		}
	}
	if deck.BuildBelowY == groundY { // a wall, or a floor under a roof
		return landscape.Deck{}, 0
	}
	return deck, groundY
}

// canPave reports whether cell is a solid cube without another function.
func canPave(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	kind := blocks.Kind(cell)
	return blocks.Block(cell.ID()).BlocksFluids && cell.ID() != voxel.Soil && kind != voxel.KindContainer && kind != voxel.KindDoor
}

// isBetweenWalls reports whether the deck at pos adjoins other builds in at least three directions, as a roof or the
// floor of a courtyard does.
func isBetweenWalls(e *executor, pos voxel.ColumnPos) bool {
	const maxDistance, minWallCount = 24, 3
	wallCount := 0
	for _, direction := range horizontalDirections {
		for distance := 1; distance <= maxDistance; distance++ {
			other := pos.At(0).Step(direction, distance).Column()
			if !e.isReadable(other) {
				break
			}
			if deck, _ := readDeck(e, other); deck.TopY > 0 {
				continue
			}
			if e.accessor.Builds().HasBuildAbove(other, e.accessor.GroundY(other)) {
				wallCount++
			}
			break
		}
	}
	return wallCount >= minWallCount
}
