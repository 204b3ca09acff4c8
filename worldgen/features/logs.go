package features

import (
	"terrace/voxel"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

// logParams holds the fallen tree parameters of one generator version.
type logParams struct {
	attemptCount                            int
	densityFactor                           float32 // multiplies the tree density
	sideLeafProbability, topLeafProbability float32 // probabilities of a leaf cell beside and above a log cell
}

var logParamsByVersion = [...]logParams{
	GeneratorLegacy: {8, 1, 0.3, 0.1},
	Generator22:     {12, 2, 0.5, 0.5},
	Generator23:     {12, 2, 0.5, 0.5},
	Generator24:     {16, 2, 0.5, 0.5},
	GeneratorFork:   {16, 2, 0.5, 0.5},
}

func (g GeneratorVersion) drawLogCount(random *rng.Source, forestDensity float32) int {
	drawExtraLog := func() int {
		if random.Bool(0.25) {
			return 1
		}
		return 0
	}
	switch {
	case g == GeneratorLegacy && forestDensity > 0.95:
		return 1 + drawExtraLog()
	case g == GeneratorLegacy && forestDensity > 0.5:
		return drawExtraLog()
	case forestDensity > 0.9:
		return random.IntRange(1, 2)
	case forestDensity > 0.6, g >= Generator24 && forestDensity > 0.5:
		return random.IntRange(0, 1)
	}
	return 0
}

// fallenTree is a horizontal line of log cells.
type fallenTree struct {
	startPos  voxel.BlockPos
	direction voxel.Direction
	length    int
}

func addLogs(d *Decorator, b *chunkBuffer) {
	random, forestDensity := d.drawForestDensity(b.pos)
	b.forestRandom = random
	params, remainingLogCount := logParamsByVersion[d.Generator], d.Generator.drawLogCount(random, forestDensity)
	for attemptCount := params.attemptCount; attemptCount > 0 && remainingLogCount > 0; attemptCount-- {
		startPos, isPlantable := findPlantingPos(d, b, pickColumn(random, 0, maxLocalCoordinate))
		if !isPlantable {
			continue
		}
		log := orientLogInward(b, fallenTree{startPos: startPos, length: random.IntRange(3, 7), direction: pickHorizontalDirection(random)})
		if !canPlaceLog(b, log) {
			continue
		}
		remainingLogCount--
		if species := d.Vegetation.pickTree(random, getConditionsAt(d, b, startPos), params.densityFactor); species != nil {
			placeLog(b, log, species, params, random)
		}
	}
}

// orientLogInward reproduces the game's attempt to keep a log in its chunk. The game compares the world coordinate
// instead of the chunk-local one, so nearly all logs point toward the world origin.
func orientLogInward(b *chunkBuffer, log fallenTree) fallenTree {
	const positiveOffset, negativeOffset = 0, 2 // axis plus one of these offsets is a direction along that axis
	axis, startPos := log.direction%2, b.pos.Column(log.startPos.Column().Index())
	coordinate := [...]int{startPos.Z, startPos.X}[axis]
	if coordinate-log.length+1 < 0 {
		log.direction = axis + positiveOffset
	}
	if coordinate+log.length-1 > maxLocalCoordinate {
		log.direction = axis + negativeOffset
	}
	return log
}

// canPlaceLog reports whether log is unobstructed, avoids the border columns and has a solid cell below each half.
func canPlaceLog(b *chunkBuffer, log fallenTree) bool {
	var isBaseSupported, isTipSupported bool
	for i := range log.length {
		pos := log.startPos.Step(log.direction, i)
		switch {
		case !isInterior(pos.Column()) || hasAnyFlag(b.cell(pos), flagSolid):
			return false
		case !hasAnyFlag(b.cell(pos.Add(0, -1, 0)), flagSolid):
		case i <= log.length/2:
			isBaseSupported = true
		default:
			isTipSupported = true
		}
	}
	return isBaseSupported && isTipSupported
}

func placeLog(b *chunkBuffer, log fallenTree, species *template.Tree, params logParams, random *rng.Source) {
	const branchProbability = 0.05
	axis := log.direction % 2
	woodCell, lateralDirection := voxel.NewCell(species.Wood, [...]uint32{template.LogAxisZ, template.LogAxisX}[axis]), 1-axis
	tryPlaceCell := func(probability float32, pos voxel.BlockPos, cell voxel.Cell) {
		if random.Bool(probability) && !hasAnyFlag(b.cell(pos), flagSolid) {
			b.setCell(pos, cell)
		}
	}
	for i := range log.length {
		pos := log.startPos.Step(log.direction, i)
		b.setCell(pos, woodCell)
		if i <= log.length/2 {
			continue
		}
		for _, sidePos := range []voxel.BlockPos{pos.Step(lateralDirection, 1), pos.Step(lateralDirection, -1)} {
			tryPlaceCell(params.sideLeafProbability, sidePos, species.Leaves)
			tryPlaceCell(branchProbability, sidePos, woodCell)
		}
		tryPlaceCell(params.topLeafProbability, pos.Add(0, 1, 0), species.Leaves)
	}
}
