package adaptation

import (
	"math"

	"terrace/analysis/stability"
	"terrace/voxel"
)

// repairFalling replaces the lowest cell of a stack, which then holds the others.
func (a *adapter) repairFalling(pos voxel.BlockPos) {
	a.setCell(pos, stability.GetSolidID(a.checker.Cell(pos).ID()).Cell(), &a.report.HardenedCount)
}

// repairBurning replaces a fire with a campfire, or with air where a campfire has no support.
func (a *adapter) repairBurning(pos voxel.BlockPos) {
	const flameSize = 3
	if campfire := a.Blocks.FromCanonical(voxel.NewCell(voxel.Campfire, flameSize)); campfire.ID() == voxel.Campfire && a.isSupported(pos, campfire) {
		a.setCell(pos, campfire, &a.report.CampfireCount)
	} else {
		a.setCell(pos, 0, &a.report.RemovedFireCount)
	}
}

func (a *adapter) repairMelting(pos voxel.BlockPos) {
	switch {
	case a.IsWorld && a.freezeColumn(pos):
	case a.checker.Cell(pos).ID() == voxel.Snow:
		a.replaceSnow(pos)
	default:
		a.replaceIce(pos)
	}
}

// freezeColumn lowers the temperature of the column whose highest block is at top, by as little as keeps that block
// frozen. It returns false if no temperature does.
func (a *adapter) freezeColumn(top voxel.BlockPos) bool {
	climate := a.Terrain.Climate(top.Column())
	for temperature := climate.Temperature() - 1; temperature >= 0; temperature-- {
		if colder := voxel.NewClimate(temperature, climate.Humidity()); a.Blocks.Version().IsFreezing(colder, top.Y) {
			a.Terrain.SetClimate(top.Column(), colder)
			a.report.CooledColumnCount++
			return true
		}
	}
	return false
}

// replaceSnow replaces a layer of snow with white carpet, or with air where carpet has no support.
func (a *adapter) replaceSnow(pos voxel.BlockPos) {
	carpet, below := a.createLookalike(voxel.Carpet, voxel.Snow), pos.Step(voxel.Down, 1)
	if carpet.ID() != voxel.Carpet || !a.isSupported(pos, carpet) {
		a.setCell(pos, 0, &a.report.RemovedSnowCount)
		return
	}
	// The game turns grass under carpet into dirt.
	if a.setCell(pos, carpet, &a.report.CarpetCount) && a.checker.Cell(below).ID() == voxel.Grass && a.canEdit(below) {
		a.Terrain.SetCell(below, voxel.Dirt.Cell())
	}
}

// replaceIce replaces the ice at start with painted marble. In a paste it also replaces all connected ice, so that
// a build keeps one material. In a world that could be a whole frozen sea.
func (a *adapter) replaceIce(start voxel.BlockPos) {
	marble := a.createLookalike(voxel.Marble, voxel.Ice)
	for queue := []voxel.BlockPos{start}; len(queue) > 0; queue = queue[1:] {
		pos := queue[0]
		if a.checker.Cell(pos).ID() != voxel.Ice || !a.setCell(pos, marble, &a.report.ReplacedIceCount) || a.IsWorld {
			continue
		}
		for direction := range voxel.DirectionCount {
			queue = append(queue, pos.Step(direction, 1))
		}
	}
}

// createLookalike returns the block id with the paint, if any, that is nearest to the color of the block modelID.
func (a *adapter) createLookalike(id, modelID voxel.ID) (bestCell voxel.Cell) {
	modelColor, minDistance := a.Blocks.MapColor(modelID.Cell(), 0, 0, &a.Palette), math.MaxInt
	for paletteIndex := -1; paletteIndex < len(a.Palette); paletteIndex++ {
		cell := id.Cell()
		if paletteIndex >= 0 {
			cell, _ = a.Blocks.ApplyPaint(cell, paletteIndex)
		}
		cell = a.Blocks.FromCanonical(cell)
		color := a.Blocks.MapColor(cell, 0, 0, &a.Palette)
		if distance := color.GetSquaredDistance(modelColor); distance < minDistance {
			bestCell, minDistance = cell, distance
		}
	}
	return bestCell
}
