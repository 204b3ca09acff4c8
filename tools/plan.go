package tools

import (
	"slices"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/tools/grading"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// planner is implemented by the operations that compute all target heights in advance. The plan replaces the
// selection, so a planner cannot run in a stroke.
type planner interface {
	// computePlan must not modify the world.
	computePlan(e *executor, selection Selection) (*landscape.Plan, error)
	// newShaper returns the shaper that moves the ground to the heights of plan.
	newShaper(e *executor, plan *landscape.Plan) *terrainShaper
	// newPlanApplyFunc returns the function that applies plan. It is called instead of Operation.newApplyFunc.
	newPlanApplyFunc(e *executor, plan *landscape.Plan) applyFunc
}

// loadPlan copies the notes and protected columns of plan to e, disables the mask, and returns the plan's columns.
func loadPlan(e *executor, plan *landscape.Plan) Selection {
	e.mask, e.plan = Mask{}, plan
	e.notes = append(e.notes, plan.Notes...)
	for _, pos := range plan.ProtectedColumns {
		e.addChunks([]chunkWeights{{pos: pos.Chunk()}})
		e.setFlag(flagProtected, pos)
	}
	return selectPlannedColumns(plan)
}

func selectPlannedColumns(plan *landscape.Plan) Selection {
	sets := map[voxel.ChunkPos]columnSet{}
	for chunk, columns := range plan.Chunks() {
		var set columnSet
		for i := range columns {
			if columns[i].Planned {
				set.add(i)
			}
		}
		sets[chunk] = set
	}
	return newSelection(sets)
}

// rejectStroke sets e.err. A planner's newApplyFunc returns it, because only a stroke calls that method on a
// planner.
func rejectStroke(e *executor, _ []chunkWeights) {
	e.err = message.Errorf("the operation %q cannot be used as a brush; apply it to a selection", e.op.Name())
}

// newPlanTerrain returns the terrain queries for computing a plan. They must be called on the goroutine that owns
// e.
func newPlanTerrain(e *executor, options TerrainOptions) landscape.Terrain {
	_, maxY := GroundHeightRange(e.world)
	infos := map[voxel.ColumnPos]landscape.ColumnInfo{}
	terrain := landscape.Terrain{
		ColumnAt: func(pos voxel.ColumnPos) landscape.ColumnInfo {
			info, isCached := infos[pos]
			if !isCached {
				info = readPlanColumn(e, pos, options)
				infos[pos] = info
			}
			return info
		},
		LimitHeights: func(heights map[voxel.ColumnPos]int) bool {
			return !options.ClearBuilds && limitHeights(e, heights)
		},
		MaxGroundY: maxY,
		IsProtected: func(pos voxel.ColumnPos, fromY int) bool {
			return !options.ClearBuilds && e.accessor.Builds().HasBuildAbove(pos, fromY)
		},
	}
	if e.hasOcean {
		terrain.SeaLevel = max(e.seaLevel, 0)
	}
	return terrain
}

// limitHeights implements [landscape.Terrain.LimitHeights]. It ignores the builds in distant chunks, because build
// detection dominates the cost of a plan.
func limitHeights(e *executor, heights map[voxel.ColumnPos]int) (isLimited bool) {
	const margin = 6 // in blocks
	isNear := map[voxel.ChunkPos]bool{}
	targetsByChunk := map[voxel.ChunkPos]*[voxel.ChunkColumns]int{}
	for pos, height := range heights {
		if targetsByChunk[pos.Chunk()] == nil {
			targetsByChunk[pos.Chunk()] = (*[voxel.ChunkColumns]int)(slices.Repeat([]int{keepHeight}, voxel.ChunkColumns))
		}
		targetsByChunk[pos.Chunk()][pos.Index()] = height
		for chunk := range pos.Area().Expand(margin).Chunks() {
			isNear[chunk] = true
		}
	}
	grader := grading.New(func(chunk voxel.ChunkPos) bool { return isNear[chunk] && e.world.Has(chunk) }, func(voxel.ColumnPos) bool { return true })
	for chunk, targets := range targetsByChunk {
		if e.ctx.Err() == nil && grader.Limit(grading.Terrain{Blocks: e.blocks, Builds: e.accessor.Builds()}, chunk, targets) {
			isLimited = true
		}
	}
	for pos := range heights {
		heights[pos] = targetsByChunk[pos.Chunk()][pos.Index()]
	}
	return isLimited
}

// readPlanColumn is like readColumnInfo, but describes a protected road separately from what is under it.
func readPlanColumn(e *executor, pos voxel.ColumnPos, options TerrainOptions) landscape.ColumnInfo {
	if options.ClearBuilds || !e.isReadable(pos) {
		return readColumnInfo(e, pos)
	}
	deck, groundY := findDeck(e, pos)
	if deck.TopY == 0 {
		return readColumnInfo(e, pos)
	}
	info := measureWater(e, e.accessor.Runs(pos), groundY)
	info.Deck = deck
	return info
}

func readColumnInfo(e *executor, pos voxel.ColumnPos) landscape.ColumnInfo {
	if !e.isReadable(pos) {
		return landscape.ColumnInfo{GroundY: -1, SurfaceY: -1}
	}
	column := e.accessor.Runs(pos)
	return measureWater(e, column, column.GroundY(e.blocks))
}

// measureWater describes the water and ice on the ground at groundY in column.
func measureWater(e *executor, column rle.Column, groundY int) landscape.ColumnInfo {
	info := landscape.ColumnInfo{GroundY: groundY, SurfaceY: groundY}
	for groundY >= 0 && isWaterOrIce(e.blocks, column.Cell(info.SurfaceY+1)) {
		info.SurfaceY++
	}
	info.HasFlowingWater = isFlowingWater(column.Cell(info.SurfaceY))
	// Ice on sand or gravel is a river that has frozen down to its bed. Other ice on the ground is the cap of a peak.
	if info.SurfaceY > e.seaLevel && column.Cell(groundY+1).ID() == voxel.Ice && !stability.HasGravity(column.Cell(groundY).ID()) {
		info.SurfaceY = groundY
	}
	return info
}

// newRouteShaper returns the shaper for a river or a road, whose plan is graded towards builds already.
func newRouteShaper(e *executor, options TerrainOptions, plan *landscape.Plan) *terrainShaper {
	shaper := newPlanShaper(e.blocks, options, plan)
	shaper.isPlanGraded = true
	return shaper
}
