package tools

import (
	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// Landform generates mountains or another landform in a selection.
type Landform struct {
	// Kind is, from 0: mountains, hills, mesas, dunes, volcano, island.
	Kind landscape.Kind
	// Height is the y of the peak or, for hills, mesas and dunes, the maximum added height.
	Height, Seed int
	// FitsArea derives the height from the size of the selection, and ignores Height.
	FitsArea       bool
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (op Landform) Name() string {
	return [...]string{"Mountains", "Hills", "Mesas", "Dunes", "Volcano", "Island"}[min(max(op.Kind, 0), landscape.Island)]
}

func (Landform) markUnblendable() {}

func (op Landform) validate(w *world.World) error {
	const minIslandAltitude = 3 // blocks above sea level
	minY, maxY := GroundHeightRange(w)
	if op.Kind == landscape.Island {
		minY = max(w.Info().Terrain.SeaLevel()+minIslandAltitude, minY)
	}
	if err := checkRange("the kind", int(op.Kind), 0, int(landscape.Island)); err != nil || op.FitsArea {
		return err
	}
	return checkRange("the height", op.Height, minY, maxY)
}

func (Landform) formatSummary(r Result) message.Text { return summarizeReshape(r) }

func (op Landform) computePlan(e *executor, selection Selection) (*landscape.Plan, error) {
	const maxColumnCount = 2048 * 2048
	bounds := selection.Bounds()
	if bounds.Width*bounds.Depth > maxColumnCount {
		return nil, message.Errorf("an area of %d by %d blocks is too large for new land: the limit is as much as 2048 by 2048; choose a part of it", bounds.Width, bounds.Depth)
	}
	heightField := landscape.NewInputHeightField(bounds)
	e.progress.startStage(progressAfterMask)
	chunks := e.applyMask(selection.toWeights())
	e.addToArea(chunks)
	e.runPasses(chunks, newIndexPass(), newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		terrain := newPlanTerrain(e, op.TerrainOptions)
		var maxHeights [voxel.ChunkColumns]int
		for i := range maxHeights {
			maxHeights[i] = voxel.MaxHeight
		}
		e.gradeTowardsBuilds(chunk.pos, &maxHeights, op.TerrainOptions)
		for pos := range chunk.columns() {
			groundY := e.accessor.GroundY(pos)
			heightField.Add(pos, groundY, maxHeights[pos.Index()], terrain.IsProtected(pos, groundY))
		}
	}))
	_, maxY := GroundHeightRange(e.world)
	landform := landscape.Landform{Kind: op.Kind, Height: op.Height, Seed: op.Seed, FitsArea: op.FitsArea, MaxY: maxY}
	return landform.Plan(e.ctx, heightField, e.seaLevel), nil
}

func (Landform) newApplyFunc(*executor) applyFunc { return rejectStroke }

func (op Landform) newShaper(e *executor, plan *landscape.Plan) *terrainShaper {
	shaper := newPlanShaper(e.blocks, op.TerrainOptions, plan)
	shaper.style, shaper.season = newTerrainStyle, getSeason(e.world)
	return shaper
}

func (op Landform) newPlanApplyFunc(e *executor, plan *landscape.Plan) applyFunc {
	return op.newShaper(e, plan).applyPlan
}
