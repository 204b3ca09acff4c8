package reconcile

import (
	"terrace/analysis/standing"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/project"
)

// collisionBody is the collision model of an entity.
type collisionBody struct {
	height int // in cells
	// maxSupportGap is the greatest distance above its support, in cells, at which the entity counts as standing.
	maxSupportGap int
	isSwimming    bool // water counts as free space
	canFloat      bool // a water surface counts as support
}

func newBody(role project.Role, hasRider bool) collisionBody {
	switch {
	case hasRider:
		return collisionBody{height: 3, maxSupportGap: 2, canFloat: role == project.Boat}
	case role == project.Respawn, role == project.WorldSpawn:
		return collisionBody{height: 2, maxSupportGap: 8} // the game's search radius around a spawn point
	case role == project.DroppedItem, role == project.Boat:
		return collisionBody{height: 1, maxSupportGap: 1, canFloat: true}
	}
	return collisionBody{height: 2, maxSupportGap: 2} // allows for a jump
}

// obstruction orders cells by how much they block a body.
type obstruction int

const (
	noObstruction obstruction = iota
	fluidObstruction
	partialObstruction
	fullObstruction
)

func (b collisionBody) getObstruction(blocks *voxel.Catalogue, cell voxel.Cell) obstruction {
	block := blocks.Block(cell.ID())
	switch {
	case block.Collides && !block.Transparent:
		return fullObstruction
	case block.Collides, cell.ID() == voxel.Magma:
		return partialObstruction
	case blocks.ContainsWater(cell) && !b.isSwimming:
		return fluidObstruction
	}
	return noObstruction
}

// findRestingY returns the base y in columnAfter for a body that was at y in columnBefore. It returns y for a body
// that is flying or swimming and is not obstructed.
func (b collisionBody) findRestingY(blocks *voxel.Catalogue, columnBefore, columnAfter *voxel.Column, y int) int {
	getObstruction := func(column *voxel.Column, y int) obstruction { return b.getObstruction(blocks, column.Cell(y)) }
	overlapsCell := func(baseY int, matches func(y int) bool) bool {
		for y := baseY; y < baseY+b.height; y++ {
			if matches(y) {
				return true
			}
		}
		return false
	}
	if overlapsCell(y, func(y int) bool { return getObstruction(columnAfter, y) > getObstruction(columnBefore, y) }) {
		for overlapsCell(y, func(y int) bool { return getObstruction(columnAfter, y) > noObstruction }) {
			y++
		}
		return y
	}
	if b.isSwimming && blocks.ContainsWater(columnAfter.Cell(y)) {
		return y
	}
	findSupportY := func(column *voxel.Column) int {
		supportY := min(y, voxel.MaxHeight)
		for supportY >= 0 && getObstruction(column, supportY) == noObstruction && !blocks.ContainsWater(column.Cell(supportY)) {
			supportY--
		}
		return supportY
	}
	oldSupportY, newSupportY := findSupportY(columnBefore), findSupportY(columnAfter)
	switch {
	case oldSupportY < 0 || newSupportY < 0 || newSupportY >= oldSupportY || y-oldSupportY > b.maxSupportGap+1:
		return y
	case b.isSwimming && blocks.ContainsWater(columnAfter[newSupportY]):
		return newSupportY
	}
	return newSupportY + 1
}

// needsPlacement reports whether a safe position must be found for entity, given y from [collisionBody.findRestingY].
// A hazard that existed before the transaction does not count.
func (b collisionBody) needsPlacement(blocks *voxel.Catalogue, entity project.PositionedEntity, columnBefore, columnAfter *voxel.Column, y int) bool {
	startY, hazardAfter := entity.BaseCell().Y, findHazard(blocks, columnAfter, y, b.height)
	switch {
	case b.isSwimming && blocks.ContainsWater(columnAfter.Cell(y)):
		return false
	case y != startY, b.isSwimming:
		return true
	case hazardAfter <= findHazard(blocks, columnBefore, y, b.height), hazardAfter == waterHazard && b.canFloat:
		return false
	}
	// A flying player is not relocated if it is above water, and a flying creature is not relocated above any
	// hazard.
	wasFlying := y-standing.FindLanding(blocks, rle.Pack(columnBefore), y) > b.maxSupportGap+1
	isInHazard := standing.FindLanding(blocks, rle.Pack(columnAfter), y+b.height-1) >= y
	return !wasFlying || isInHazard || hazardAfter == deadlyHazard && entity.Role != project.Creature
}

// hazard is a kind of unsafe position. The constants are in increasing order of severity.
type hazard int

const (
	noHazard hazard = iota
	waterHazard
	deadlyHazard // magma, fire, spikes or the void
)

// findHazard returns the most severe hazard that a body of height cells at y overlaps or would fall onto.
func findHazard(blocks *voxel.Catalogue, column *voxel.Column, y, height int) hazard {
	landingY, worstHazard := standing.FindLanding(blocks, rle.Pack(column), y), noHazard
	if landingY < 0 {
		return deadlyHazard
	}
	for ; landingY < y+height; landingY++ {
		if cell := column.Cell(landingY); standing.IsHarmful(blocks, cell) {
			return deadlyHazard
		} else if blocks.ContainsWater(cell) {
			worstHazard = waterHazard
		}
	}
	return worstHazard
}
