package tools

import (
	"math"
	"slices"

	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// TerrainOptions selects how an operation treats vegetation, builds and the surface of the ground that it changes.
type TerrainOptions struct {
	// KeepVegetation moves trees and plants with the ground instead of removing them.
	KeepVegetation bool
	// ClearBuilds removes builds instead of protecting their columns.
	ClearBuilds bool
	// NaturalCover gives moved ground the rock and soil that the game would generate, instead of the previous ones.
	NaturalCover bool
}

// heightRule returns the target ground height of the column at pos, or keepHeight. groundY is the height at the
// last checkpoint.
type heightRule func(pos voxel.ColumnPos, groundY int, w weight) int

// keepHeight is the result of a heightRule that skips a column.
const keepHeight = math.MinInt

// ruleFactory returns the rule for the columns of chunk. The rule runs in the task that owns e.
type ruleFactory func(e *executor, chunk voxel.ChunkPos) heightRule

// heightChange is the pending change of one column's ground.
type heightChange struct {
	isActive   bool
	fromY, toY int16 // the old and new ground heights; fromY is -1 if the column has no ground
	minBuildY  int16 // the change affects builds at y >= minBuildY
	// replacesSoil rewrites the topsoil even if fromY == toY. clearsVegetation removes all trees and plants.
	replacesSoil, clearsVegetation bool
	// regrows replaces the plants and snow with those that the game would generate.
	regrows bool
}

func (c heightChange) needsNewSurface() bool { return c.fromY != c.toY || c.replacesSoil }

// terrainShaper changes ground heights for one transaction. All operations that change ground heights use it.
type terrainShaper struct {
	options     TerrainOptions
	plan        *landscape.Plan // nil unless the operation is a planner
	treeMover   *treeMover
	fluidSolver *fluidSolver

	// style applies if options.NaturalCover is set. season applies if style.isNewTerrain is set too.
	style  finishStyle
	season season
	// isPostProcessing is set if plan holds banks, which avoid builds already and are not part of the user's request.
	isPostProcessing bool
	// exemptColumns is the set of columns that are neither protected nor graded, because plan has done that.
	exemptColumns Selection
	// isPlanGraded is set if the heights of plan slope towards builds already.
	isPlanGraded bool
}

func newTerrainShaper(blocks *voxel.Catalogue, options TerrainOptions) *terrainShaper {
	return &terrainShaper{options: options, treeMover: newTreeMover(blocks, options), fluidSolver: newFluidSolver(), style: sculptedStyle}
}

// newPlanShaper returns a shaper that also takes surface types and fluids from plan.
func newPlanShaper(blocks *voxel.Catalogue, options TerrainOptions, plan *landscape.Plan) *terrainShaper {
	s := newTerrainShaper(blocks, options)
	s.plan, s.style = plan, earthworkStyle
	s.treeMover.requiresSoil = true
	return s
}

// bindRule returns an applyFunc that calls reshapeTerrain with newRule.
func (s *terrainShaper) bindRule(newRule ruleFactory) applyFunc {
	return func(e *executor, chunks []chunkWeights) { s.reshapeTerrain(e, chunks, newRule) }
}

// applyPlan moves the ground of chunks to the heights of s.plan.
func (s *terrainShaper) applyPlan(e *executor, chunks []chunkWeights) {
	s.reshapeTerrain(e, chunks, func(*executor, voxel.ChunkPos) heightRule {
		return func(pos voxel.ColumnPos, _ int, _ weight) int { return int(s.plan.At(pos).GroundY) }
	})
}

// reshapeTerrain moves the ground of chunks to the heights that the rules from newRule return. It extracts the trees
// first, and reinserts each tree after determining whether its new position is flooded.
func (s *terrainShaper) reshapeTerrain(e *executor, chunks []chunkWeights, newRule ruleFactory) {
	defer e.clearHeightChanges(chunks)
	s.treeMover.trimCache()
	groundMargin := 0
	if s.options.NaturalCover {
		groundMargin = beachWidth
	}
	changePass := newChunkPass(0, func(e *executor, chunk *chunkWeights) { s.computeHeightChanges(e, chunk, newRule(e, chunk.pos)) })
	passes := slices.Concat([]pass{newIndexPass(), changePass}, s.treeMover.newExtractionPasses(), []pass{
		newChunkPass(groundMargin, s.moveChunkGround).appendStep(flagDryColumnsBelowSea),
		s.treeMover.newInsertionPass(e.seaLevel + 1).appendStep(s.releaseFinishedChunk),
	})
	if s.style.isNewTerrain {
		passes = append(passes, newChunkPass(1, s.growVegetationIfFinished))
	}
	e.runPasses(chunks, passes...)

	// Flooding can spread from any chunk, so process the columns below sea level after all ground heights have
	// changed.
	var pendingChunks []chunkWeights
	for i := range chunks {
		if pos := chunks[i].pos; e.chunkTable[pos].heightChanges != nil {
			pendingChunks = append(pendingChunks, chunks[i])
			s.fluidSolver.floodFromSea(e, pos)
		}
	}
	for i := range pendingChunks {
		e.chunkTable[pendingChunks[i].pos].flags[flagBelowSea] = nil
	}
	e.runPasses(pendingChunks, s.treeMover.newInsertionPass(-voxel.MaxHeight))
	if s.style.isNewTerrain {
		bareChunks := slices.DeleteFunc(slices.Clone(chunks), func(chunk chunkWeights) bool { return e.getFlaggedColumns(flagRegrown, chunk.pos) == columnSet{} })
		e.runPasses(bareChunks, newChunkPass(0, s.growVegetation))
	}
}

// newHeightChangePass returns a pass that calls visit for each active height change.
func newHeightChangePass(margin int, visit func(*executor, voxel.ColumnPos, heightChange)) pass {
	return newChunkPass(margin, func(e *executor, chunk *chunkWeights) {
		for pos, change := range e.iterateHeightChanges(chunk.pos) {
			visit(e, pos, change)
		}
	})
}

// flagDryColumnsBelowSea sets flagBelowSea for the reshaped columns of chunk that the sea may still flood.
func flagDryColumnsBelowSea(e *executor, chunk *chunkWeights) {
	for pos, change := range e.iterateHeightChanges(chunk.pos) {
		if int(change.toY) < e.seaLevel && !isWaterOrIce(e.blocks, e.accessor.Cell(pos.At(e.seaLevel))) {
			e.setFlag(flagBelowSea, pos)
			if isFloodable(e, pos) {
				e.setFlag(flagFloodable, pos)
			}
		}
	}
}

// releaseFinishedChunk frees the height changes of chunk if the sea cannot affect it.
// This bounds the memory of a large operation.
func (s *terrainShaper) releaseFinishedChunk(e *executor, chunk *chunkWeights) {
	for neighbor := range chunk.pos.Area().Expand(1).Chunks() {
		if e.getFlaggedColumns(flagBelowSea, neighbor) != (columnSet{}) {
			return
		}
	}
	if !s.treeMover.hasExtractedTrees(chunk.pos) {
		e.chunkTable[chunk.pos].heightChanges = nil
	}
}

// computeHeightChanges evaluates rule for chunk, and stores the changes in e.chunkTable.
// It flags the columns that are protected or clamped.
func (s *terrainShaper) computeHeightChanges(e *executor, chunk *chunkWeights, rule heightRule) {
	var requestedHeights, targetHeights [voxel.ChunkColumns]int
	for i := range targetHeights {
		targetHeights[i] = keepHeight
	}
	for pos, w := range chunk.columns() {
		originalY := e.accessor.OriginalGroundY(pos)
		toY := rule(pos, originalY, w)
		requestedHeights[pos.Index()] = toY
		if toY != originalY && toY != keepHeight {
			toY = min(clampToBedrock(e.accessor.Runs(pos), toY), e.blocks.Version().Height()-2)
		}
		targetHeights[pos.Index()] = toY
	}
	gradedHeights := s.gradeHeights(e, chunk.pos, targetHeights)
	changes := new([voxel.ChunkColumns]heightChange)
	var unobstructedColumns columnSet
	if s.style.isNewTerrain && s.options.NaturalCover && s.options.KeepVegetation {
		unobstructedColumns = s.findUnobstructedColumns(e, chunk.pos)
	}
	for pos, w := range chunk.columns() {
		i := pos.Index()
		if targetHeights[i] < 0 {
			continue
		}
		change, isProtected := s.newHeightChange(e, pos, w, gradedHeights[i])
		isGraded := gradedHeights[i] != targetHeights[i]
		switch {
		case isProtected && requestedHeights[i] != e.accessor.GroundY(pos), isGraded && e.accessor.Builds().HasBuildAbove(pos, min(targetHeights[i], e.accessor.GroundY(pos))):
			e.setFlag(flagProtected, pos)
		case isGraded:
			e.addNote("The ground slopes towards what is built there. For a level site, keep further from it, or choose the height of its floor.")
		case change.isActive && requestedHeights[i] > targetHeights[i]:
			e.setFlag(flagClampedHigh, pos)
		case change.isActive && requestedHeights[i] < targetHeights[i]:
			e.setFlag(flagClampedLow, pos)
		}
		if change.regrows = unobstructedColumns.has(i) && change.needsNewSurface() && s.plan.At(pos).Cover < landscape.Lava; change.regrows {
			e.setFlag(flagRegrown, pos)
		}
		changes[i] = change
		if change.isActive && !s.isPostProcessing {
			e.setFlag(flagHeightSet, pos)
		}
	}
	e.chunkTable[chunk.pos].heightChanges = changes
}

// gradeHeights returns targetHeights, the new ground heights of chunk, limited by the slopes around builds. The floor
// of a crater keeps its planned height.
func (s *terrainShaper) gradeHeights(e *executor, chunk voxel.ChunkPos, targetHeights [voxel.ChunkColumns]int) [voxel.ChunkColumns]int {
	gradedHeights := targetHeights
	if s.isPostProcessing || s.isPlanGraded || !e.gradeTowardsBuilds(chunk, &gradedHeights, s.options) {
		return targetHeights
	}
	for i := range gradedHeights {
		if planned := s.plan.At(chunk.Column(i)); planned.FluidY > 0 || s.exemptColumns.Contains(chunk.Column(i)) {
			gradedHeights[i] = targetHeights[i]
		}
	}
	return gradedHeights
}

// newHeightChange returns the change that moves the ground at pos to toY. It is inactive if there is nothing to do,
// or if isProtected is true.
func (s *terrainShaper) newHeightChange(e *executor, pos voxel.ColumnPos, w weight, toY int) (change heightChange, isProtected bool) {
	fromY, cover := e.accessor.GroundY(pos), s.plan.At(pos).Cover
	change = heightChange{
		fromY: int16(fromY), toY: int16(toY), minBuildY: int16(min(fromY, toY)),
		replacesSoil: cover != landscape.Natural && cover != landscape.Verge, clearsVegetation: cover.ClearsVegetation(),
	}
	// A column that is already at its target height is still cleared, but only at full weight.
	isCleared := w == fullWeight && (!s.options.KeepVegetation || s.options.ClearBuilds || isUnprotected(e.accessor.Builds(), pos))
	isResurfaced := s.options.NaturalCover && w == fullWeight && toY == fromY && toY == s.style.siteY && hasGeneratedSurface(e.accessor.Runs(pos), toY)
	change.replacesSoil = change.replacesSoil || isResurfaced
	switch {
	case toY == fromY && !isCleared && !isResurfaced && cover == landscape.Natural:
		return heightChange{}, false
	case s.options.ClearBuilds:
		if baseY, isStructure := e.accessor.Builds().FindStructureBase(pos); isStructure {
			change.minBuildY = min(change.minBuildY, int16(baseY))
		}
	case !s.isPostProcessing && !s.exemptColumns.Contains(pos) && e.accessor.Builds().HasBuildAbove(pos, int(change.minBuildY)):
		return heightChange{}, true
	}
	change.isActive = true
	return change, false
}

// clampToBedrock returns the maximum of height, 0 and the top of the generated bedrock in column.
func clampToBedrock(column rle.Column, height int) int {
	const maxBedrockY = 8 // the game generates up to 6 layers; higher bedrock was placed by a player
	for y := maxBedrockY; y > max(height, 0); y-- {
		if column.Cell(y).ID() == voxel.Bedrock {
			return y
		}
	}
	return max(height, 0)
}
