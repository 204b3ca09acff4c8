package tools

import (
	"sync"

	"terrace/analysis/stability"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen"
)

// chunkFinish holds the game's rock and caves for the columns of one chunk that a step raises.
type chunkFinish struct {
	sites [voxel.ChunkColumns]worldgen.Site
	// rock is valid from 2*soilDepth below getBuriedY up to the new ground. It is nil if no column rises.
	rock  *voxel.Chunk
	caves [voxel.ChunkColumns]cellset.HeightMask
}

var chunkFinishPool = sync.Pool{New: func() any { return new(chunkFinish) }}

// moveChunkGround applies the height changes of chunk.
func (s *terrainShaper) moveChunkGround(e *executor, chunk *chunkWeights) {
	var finish *chunkFinish
	if s.options.NaturalCover {
		finish = chunkFinishPool.Get().(*chunkFinish)
		defer finish.release()
		s.describeSites(e, chunk.pos, &finish.sites)
		s.generateRock(e, chunk.pos, finish)
	}
	for pos, change := range e.iterateHeightChanges(chunk.pos) {
		s.moveGround(e, pos, change, finish)
	}
}

func (f *chunkFinish) release() {
	if f.rock != nil {
		voxel.ReleaseChunk(f.rock)
	}
	f.rock = nil
	chunkFinishPool.Put(f)
}

// getBuriedY returns the height of the old ground under the rock that change adds at pos. A stroke rewrites the rock
// of its earlier steps, because strata depend on the final height.
func getBuriedY(e *executor, pos voxel.ColumnPos, change heightChange) int {
	if e.isStroke {
		return min(int(change.fromY), e.accessor.OriginalGroundY(pos))
	}
	return int(change.fromY)
}

// generateRock sets finish.rock and finish.caves from finish.sites.
func (s *terrainShaper) generateRock(e *executor, chunk voxel.ChunkPos, finish *chunkFinish) {
	finisher, minRockY, maxRockY := e.prediction.Finisher, voxel.MaxHeight, 0
	for pos, change := range e.iterateHeightChanges(chunk) {
		if change.toY <= change.fromY {
			continue
		}
		if finish.rock == nil {
			finish.rock = voxel.AcquireChunk() // deposits in its undefined cells are never read
		}
		column, minY := &finish.rock.Columns[pos.Index()], max(getBuriedY(e, pos, change)-2*soilDepth, 0)
		finisher.FillRock(column, finish.sites[pos.Index()], minY)
		if cover := s.plan.At(pos).Cover; cover == landscape.Mesa || cover == landscape.Dune {
			column.Fill(minY, int(change.toY), voxel.Sandstone.Cell())
		}
		minRockY, maxRockY = min(minRockY, minY), max(maxRockY, int(change.toY))
	}
	if finish.rock == nil {
		return
	}
	finisher.AddDeposits(chunk, finish.rock, minRockY, maxRockY)
	for pos, change := range e.iterateHeightChanges(chunk) {
		if cover := s.plan.At(pos).Cover; cover == landscape.Lava || cover == landscape.Crater || cover == landscape.MagmaBank {
			finish.rock.Columns[pos.Index()].Fill(max(int(change.toY)-2*soilDepth, 0), int(change.toY), voxel.Basalt.Cell())
		}
	}
	if s.style.caveRoofThickness > 0 {
		finisher.FindCaves(chunk, minRockY, maxRockY, &finish.caves)
	}
}

// carveCavities sets the caves and the gaps under overhangs to air in column, whose new rock and soil reach from minY to
// change.toY.
func (s *terrainShaper) carveCavities(e *executor, pos voxel.ColumnPos, column *voxel.Column, minY int, change heightChange, finish *chunkFinish) {
	cavities, hasCaves := s.plan.Gaps(pos), finish != nil && s.style.caveRoofThickness > 0 && !finish.caves[pos.Index()].Empty()
	if !hasCaves && cavities.Empty() {
		return
	}
	cavities = cavities.Intersect(cellset.NewHeightMask(minY, int(change.toY)-1))
	if hasCaves && s.plan.At(pos).FluidY == 0 {
		minCaveY := minY
		if minY > 0 && (!e.blocks.IsGround(column[minY-1]) || e.blocks.IsCrafted(column[minY-1])) {
			minCaveY = max(int(change.fromY), minY) + 1 // the buried soil is the roof of a room or a pool
		}
		caves := finish.caves[pos.Index()].Intersect(cellset.NewHeightMask(minCaveY, int(change.toY)-s.style.caveRoofThickness))
		for _, neighbor := range pos.Neighbors() {
			if !caves.Empty() {
				caves = caves.Intersect(s.findSafeHeights(e, neighbor))
			}
		}
		cavities = cavities.Union(caves)
	}
	for y := range cavities.All() {
		column[y] = 0
		solidifyCeiling(column, y+1)
	}
}

// solidifyCeiling replaces sand or gravel at y in column, which has a cavity under it, with rock.
func solidifyCeiling(column *voxel.Column, y int) {
	if id := column[y].ID(); stability.HasGravity(id) {
		column[y] = stability.GetSolidID(id).Cell()
	}
}

// fillCavesUnderSite replaces the air of made caves and overhangs with rockCell in the topsoil of column, which is at pos
// and has its new ground at groundY. Rooms and generated caves stay.
func fillCavesUnderSite(e *executor, pos voxel.ColumnPos, column *voxel.Column, groundY int, rockCell voxel.Cell) {
	label := e.accessor.Builds().GetLabel(pos)
	for y := groundY; label != nil && label.MinCaveY > 0 && y > groundY-soilDepth && y >= int(label.MinCaveY); y-- {
		if column[y] == 0 {
			column[y] = rockCell
		}
	}
}

// findSafeHeights returns the heights at which a cave may be adjacent to the column at pos after the step. No fluid
// and no build can be there.
func (s *terrainShaper) findSafeHeights(e *executor, pos voxel.ColumnPos) (heights cellset.HeightMask) {
	if !e.isReadable(pos) {
		return heights
	}
	change, original := e.getHeightChange(pos), e.accessor.OriginalRuns(pos)
	groundY := getTargetGroundY(e, pos)
	if !change.isActive && e.accessor.Builds().HasBuildAbove(pos, 0) {
		return heights
	}
	originalGroundY := e.accessor.OriginalGroundY(pos)
	heights = cellset.NewHeightMask(originalGroundY+1, groundY)
	for run := range original.Runs() {
		if run.MinY <= originalGroundY && e.blocks.IsGround(run.Cell) && !e.blocks.IsCrafted(run.Cell) {
			heights = heights.Union(cellset.NewHeightMask(run.MinY, run.MaxY))
		}
	}
	if !s.style.isNewTerrain {
		return heights.Intersect(cellset.NewHeightMask(0, groundY-s.style.caveRoofThickness))
	}
	minOpenY := max(original.TopY(), e.seaLevel, int(s.plan.At(pos).FluidY), groundY) + 1
	return heights.Intersect(cellset.NewHeightMask(0, groundY)).Union(cellset.NewHeightMask(minOpenY, voxel.MaxHeight-1))
}

// getTargetGroundY returns the height of the ground at pos after the current step.
func getTargetGroundY(e *executor, pos voxel.ColumnPos) int {
	if change := e.getHeightChange(pos); change.isActive {
		return int(change.toY)
	}
	return e.accessor.GroundY(pos)
}
