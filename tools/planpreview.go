package tools

import (
	"cmp"
	"context"
	"fmt"

	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen"
)

// PreviewPlan returns the plan of op, which must be a [Landform], a [River] or a [Road], with the surface that each
// column will have. It does not modify w.
func PreviewPlan(ctx context.Context, w *world.World, op Operation, selection Selection, options Options) (*landscape.Plan, error) {
	plannerOp, ok := op.(planner)
	if !ok {
		return nil, message.Errorf("the operation %q has no plan to preview", fmt.Sprintf("%T", op))
	}
	e, err := newExecutor(ctx, w, op, options)
	if err != nil {
		return nil, err
	}
	defer e.tx.Rollback()
	plan, err := plannerOp.computePlan(e, selection)
	if err == nil {
		plannerOp.newShaper(e, plan).predictSurfaces(e)
	}
	return plan, cmp.Or(ctx.Err(), err)
}

// predictSurfaces stores in s.plan the surface that [terrainShaper.applyPlan] gives each column, without vegetation.
func (s *terrainShaper) predictSurfaces(e *executor) {
	changePass := newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		changes := new([voxel.ChunkColumns]heightChange)
		for pos := range chunk.columns() {
			changes[pos.Index()] = heightChange{isActive: true, fromY: int16(e.accessor.GroundY(pos)), toY: s.plan.At(pos).GroundY, replacesSoil: true}
		}
		e.chunkTable[chunk.pos].heightChanges = changes
	})
	e.runPasses(selectPlannedColumns(s.plan).toWeights(), changePass, newChunkPass(beachWidth, func(e *executor, chunk *chunkWeights) {
		var sites [voxel.ChunkColumns]worldgen.Site
		s.describeSites(e, chunk.pos, &sites)
		for pos, change := range e.iterateHeightChanges(chunk.pos) {
			site := sites[pos.Index()]
			site.IsUnderwater = site.GroundY < e.seaLevel && isWaterOrIce(e.blocks, e.accessor.Cell(pos.At(e.seaLevel)))
			layers := s.selectStrata(e, site, inferStrata(e.blocks, e.accessor.Runs(pos), int(change.fromY)))
			surface := landscape.Surface{TopID: layers.topCell.ID(), RockID: layers.rockCell.ID(), Climate: site.Climate, IsUnderwater: site.IsUnderwater}
			if layers.depth == 0 {
				surface.TopID = surface.RockID
			}
			surface.HasSnow = !site.IsUnderwater && s.hasSnow(e, site)
			s.plan.SetSurface(pos, surface)
		}
	}))
}
