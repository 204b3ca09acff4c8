package grading

import (
	"terrace/analysis/standing"
	"terrace/voxel"
)

// anchor is a column with a build, and the range of heights that the ground beside it may be moved to.
type anchor struct {
	pos        voxel.ColumnPos
	minY, maxY int
}

// getLevel returns the limit of a in direction d, with the sign of d.
func (a anchor) getLevel(d direction) int {
	if d == fill {
		return a.maxY
	}
	return -a.minY
}

const (
	// coverDepth is the thickness of ground that stays above an underground build.
	coverDepth = 3
	// maxBuildWidth bounds, in blocks, the search across a build for its floor and its lowest side.
	maxBuildWidth = 24
)

// columnSummary describes the build in one column.
type columnSummary struct {
	// topY is the y of the highest built cell, or -1. groundY is that of the natural ground.
	topY, groundY int
	// floorY is the y of the lowest block, from the ground up, that a player can stand on. It is set only if
	// isSurfaceBuild is true.
	floorY int
}

func (c columnSummary) isSurfaceBuild() bool { return c.topY >= max(c.groundY, 0) }

// anchorFinder computes the anchors of one chunk.
type anchorFinder struct {
	Terrain
	summaries map[voxel.ColumnPos]columnSummary
}

func findAnchors(terrain Terrain, chunk voxel.ChunkPos, includesColumn func(voxel.ColumnPos) bool) (anchors []anchor) {
	if !terrain.Builds.HasBuilds(chunk) {
		return nil
	}
	f := anchorFinder{terrain, map[voxel.ColumnPos]columnSummary{}}
	for pos := range chunk.Area().Columns() {
		if terrain.Builds.FindTopBuildY(pos, 0) < 0 || !includesColumn(pos) {
			continue
		}
		column := f.summarize(pos)
		if !column.isSurfaceBuild() {
			anchors = append(anchors, anchor{pos, min(column.groundY, column.topY+coverDepth), 2 * voxel.MaxHeight})
			if exit, found := f.findExit(pos); found {
				anchors = append(anchors, anchor{exit.Column(), exit.Y - 1, exit.Y - 1})
			}
		} else if a, isAtEdge := f.computeSurfaceAnchor(pos, column); isAtEdge {
			anchors = append(anchors, a)
		}
	}
	return anchors
}

func (f anchorFinder) summarize(pos voxel.ColumnPos) columnSummary {
	summary, isCached := f.summaries[pos]
	if isCached {
		return summary
	}
	summary = columnSummary{topY: f.Builds.FindTopBuildY(pos, 0), groundY: f.Builds.GroundY(pos)}
	if baseY, isStructure := f.Builds.FindStructureBase(pos); isStructure {
		summary.groundY = baseY
	}
	if summary.isSurfaceBuild() {
		column := f.Builds.Column(pos)
		summary.floorY = summary.groundY
		for !standing.IsPassable(f.Blocks, column.Cell(summary.floorY+1)) || !standing.IsPassable(f.Blocks, column.Cell(summary.floorY+2)) {
			summary.floorY++
		}
	}
	f.summaries[pos] = summary
	return summary
}

// computeSurfaceAnchor returns the anchor for the build in column, which is at pos. isAtEdge is false if all four
// neighbors have a build too.
//
// The ground may be cut down to the lowest side of the build, which frees a house on a slope without exposing a
// cellar, and filled up to its lowest floor. Where a player steps from the ground onto the build, it stays level.
func (f anchorFinder) computeSurfaceAnchor(pos voxel.ColumnPos, column columnSummary) (a anchor, isAtEdge bool) {
	lowestSideY, lowestFloorY, entranceY := column.topY, column.floorY, -1
	hasRoom := column.floorY < column.topY
	for direction := range voxel.HorizontalDirectionCount {
		for distance := 1; distance <= maxBuildWidth; distance++ {
			other := f.summarize(pos.At(0).Step(direction, distance).Column())
			if other.isSurfaceBuild() {
				lowestFloorY, hasRoom = min(lowestFloorY, other.floorY), hasRoom || other.floorY < other.topY
				continue
			}
			lowestSideY, isAtEdge = min(lowestSideY, other.groundY), isAtEdge || distance == 1
			if step := column.floorY - other.groundY; distance == 1 && step >= -1 && step <= 1 {
				entranceY = max(entranceY, min(column.floorY, other.groundY))
			}
			break
		}
	}
	a = anchor{pos: pos, minY: max(column.groundY, min(lowestSideY, column.floorY), entranceY)}
	a.maxY = a.minY
	if hasRoom {
		a.maxY = max(a.minY, lowestFloorY)
	}
	return a, isAtEdge
}

// findExit returns the nearest cell under the sky that is connected through passable cells to a door in the column
// at pos, within maxBuildWidth. Raising the ground there would seal the door in.
func (f anchorFinder) findExit(pos voxel.ColumnPos) (exit voxel.BlockPos, found bool) {
	const maxVisitedCount = 4096
	var queue []voxel.BlockPos
	for run := range f.Builds.Column(pos).Runs() {
		if kind := f.Blocks.Kind(run.Cell); kind == voxel.KindDoor || kind == voxel.KindTrapdoor {
			queue = append(queue, pos.At(run.MinY))
		}
	}
	bounds, isVisited := pos.Area().Expand(maxBuildWidth), map[voxel.BlockPos]bool{}
	for ; len(queue) > 0 && len(isVisited) < maxVisitedCount; queue = queue[1:] {
		for direction := range voxel.DirectionCount {
			next := queue[0].Step(direction, 1)
			column := f.Builds.Column(next.Column())
			if isVisited[next] || next.Y < 0 || !bounds.Contains(next.Column()) || !standing.IsPassable(f.Blocks, column.Cell(next.Y)) {
				continue
			}
			if groundY := column.GroundY(f.Blocks); next.Y > groundY {
				return next.Column().At(groundY + 1), groundY >= 0
			}
			isVisited[next] = true
			queue = append(queue, next)
		}
	}
	return exit, false
}
