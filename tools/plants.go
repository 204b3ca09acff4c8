package tools

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// naturalPlantDensity is the [AddPlants.Density] at which the climate's plants are as dense as in generated terrain.
const naturalPlantDensity = 30

// AddPlants adds small plants or sea life to natural ground until they reach Density. Existing plants stay and
// count towards it, so repeating the operation changes nothing. The positions depend on the world's seed.
type AddPlants struct {
	Kind PlantKind
	// Density is from 1 to 100.
	Density int
}

// Name implements [Operation].
func (AddPlants) Name() string { return "Add plants" }

func (op AddPlants) validate(w *world.World) error {
	if !op.Kind.IsAvailable(w.Catalogue()) {
		return message.Errorf("version %v of the game has no such plant", w.Catalogue().Version())
	}
	return checkRange("the density", op.Density, 1, 100)
}

func (AddPlants) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Planted %s.", message.Count(r.Stats.ColumnCount, "plant")))
}

// explainNoChange names the habitat of op.Kind if no column of the area has it.
func (op AddPlants) explainNoChange(e *executor) message.Text {
	switch {
	case e.hasAnyFlag(flagHabitat) || !e.hasAnyFlag(flagNoHabitat):
		return message.Text{}
	case op.Kind.followsClimate():
		return message.New("Plants need grass, dirt, sand or water, with nothing built on it. There is none here.")
	case op.Kind.includes(voxel.Cactus):
		return message.New("Cactus needs dry sand, away from builds. There is none here: paint sand with Surface first.")
	case op.Kind.includes(voxel.SeaUrchin) || op.Kind.includes(voxel.Starfish):
		return message.New("Sea life needs still water, away from builds. There is none here.")
	case op.Kind.includes(voxel.Kelp) || op.Kind.includes(voxel.Seagrass):
		return message.New("This plant needs dirt, sand or clay under still water, at least 2 blocks deep. There is none here.")
	}
	return message.New("This plant needs dry grass or dirt, away from builds. There is none here: paint grass with Surface first.")
}

func (op AddPlants) newApplyFunc(e *executor) applyFunc {
	planner := newPlantPlanner(e.world, op)
	return func(e *executor, chunks []chunkWeights) {
		planner.ignoresDensity = e.isStroke && len(chunks) == 1 && chunks[0].isSingleColumn() && !e.hasAnyFlag(flagChanged)
		e.runPasses(chunks, newChunkPass(0, planner.plantChunk))
	}
}

func (p *plantPlanner) plantChunk(e *executor, chunk *chunkWeights) {
	layout := p.planChunk(e, chunk.pos, func(pos voxel.ColumnPos, column *voxel.Column) voxel.Climate {
		e.accessor.OriginalRuns(pos).Unpack(column)
		return e.accessor.OriginalClimate(pos)
	})
	var column voxel.Column
	for pos, w := range chunk.columns() {
		site := &layout[pos.Index()]
		if !site.isHabitat {
			e.setFlag(flagNoHabitat, pos)
			continue
		}
		e.setFlag(flagHabitat, pos)
		if site.plant.height > 0 && w.passesDither(pos, 0) && !e.hasFlag(flagChanged, pos) {
			e.accessor.ReadColumn(pos, &column)
			site.plant.writeTo(&column)
			e.writeColumn(pos, &column)
		}
	}
}

// ClearPlants removes the small plants or sea life of Kind from natural ground. The kind that follows the climate
// matches all of them.
type ClearPlants struct{ Kind PlantKind }

// Name implements [Operation].
func (ClearPlants) Name() string { return "Clear plants" }

func (ClearPlants) validate(*world.World) error { return nil }

func (ClearPlants) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Removed %s.", message.Count(r.Stats.ColumnCount, "plant")))
}

func (op ClearPlants) newApplyFunc(*executor) applyFunc { return op.apply }

func (op ClearPlants) apply(e *executor, chunks []chunkWeights) {
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		var column voxel.Column
		for pos, w := range chunk.columns() {
			if !w.passesDither(pos, 0) {
				continue
			}
			e.accessor.ReadColumn(pos, &column)
			previousColumn, groundY := column, e.accessor.GroundY(pos)
			removePlants(e.blocks, &column, groundY, op.Kind.includes)
			if column != previousColumn && !hasBuiltGroundOrRoof(e, pos, groundY) {
				e.writeColumn(pos, &column)
			}
		}
	}))
}

// hasBuiltGroundOrRoof reports whether the column at pos has a build at or above groundY. A cactus that the
// detector attributes to a player is not such a build if it is the column's highest one.
func hasBuiltGroundOrRoof(e *executor, pos voxel.ColumnPos, groundY int) bool {
	detector := e.accessor.Builds()
	if !detector.HasBuildAbove(pos, groundY) {
		return false
	}
	return detector.IsBuilt(pos.At(groundY)) || detector.Column(pos).Cell(detector.FindTopBuildY(pos, groundY)).ID() != voxel.Cactus
}
