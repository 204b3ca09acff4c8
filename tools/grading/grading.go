// Package grading limits how far the ground may be raised or lowered near a build, so that it slopes towards the
// build instead of leaving it in a shaft or on a pillar.
package grading

import (
	"math"
	"slices"
	"sync"

	"terrace/analysis/builds"
	"terrace/voxel"
)

// Terrain is the state that a [Grader] analyzes. It is for use by one goroutine.
type Terrain struct {
	Blocks *voxel.Catalogue
	Builds *builds.Detector
}

// Grader caches the anchors of one state of a world. It is safe for concurrent use.
type Grader struct {
	includesChunk  func(voxel.ChunkPos) bool
	includesColumn func(voxel.ColumnPos) bool
	chunks         sync.Map // maps a voxel.ChunkPos to a *chunkAnchors
}

type chunkAnchors struct {
	once    sync.Once
	anchors []anchor
}

// New returns a grader for the builds in the columns that both functions accept. They must be safe for concurrent
// use, and their results must not change.
func New(includesChunk func(voxel.ChunkPos) bool, includesColumn func(voxel.ColumnPos) bool) *Grader {
	return &Grader{includesChunk: includesChunk, includesColumn: includesColumn}
}

// Limit moves each element of targets, the requested ground heights of chunk by column index, towards the existing
// height as far as the builds nearby require. It skips negative elements, and reports whether it changed any.
func (g *Grader) Limit(terrain Terrain, chunk voxel.ChunkPos, targets *[voxel.ChunkColumns]int) bool {
	var groundHeights [voxel.ChunkColumns]int
	for i, target := range targets {
		if target >= 0 {
			groundHeights[i] = terrain.Builds.GroundY(chunk.Column(i))
		}
	}
	isFillLimited := g.limitDirection(terrain, chunk, fill, &groundHeights, targets)
	isCutLimited := g.limitDirection(terrain, chunk, cut, &groundHeights, targets)
	return isFillLimited || isCutLimited
}

// direction is the sign of a height change. A cut is computed as a fill of the negated heights.
type direction int

const fill, cut direction = 1, -1

func (g *Grader) limitDirection(terrain Terrain, chunk voxel.ChunkPos, d direction, groundHeights, targets *[voxel.ChunkColumns]int) (isLimited bool) {
	sign := int(d)
	request := chunkRequest{area: chunk.Area(), direction: d, minGround: math.MaxInt, maxGround: math.MinInt, maxTarget: math.MinInt}
	isAffected := func(i int) bool {
		return targets[i] >= 0 && groundHeights[i] >= 0 && sign*targets[i] > sign*groundHeights[i]
	}
	for i := range targets {
		if isAffected(i) {
			request.add(sign*groundHeights[i], sign*targets[i])
		}
	}
	if request.maxChange == 0 {
		return false
	}
	anchors := request.selectRelevant(g.gatherAnchors(terrain, chunk.Area().Expand(findRadius(request.maxChange))))
	for i := 0; i < len(targets) && len(anchors) > 0; i++ {
		if !isAffected(i) {
			continue
		}
		pos, limit := chunk.Column(i), float64(sign*targets[i])
		scale := sampleDistanceScale(pos)
		for _, a := range anchors {
			distance := scale * math.Sqrt(float64((pos.X-a.pos.X)*(pos.X-a.pos.X)+(pos.Z-a.pos.Z)*(pos.Z-a.pos.Z)))
			limit = min(limit, computeLimit(a.getLevel(d), sign*groundHeights[i], distance))
		}
		if height := sign * int(math.Round(limit)); height != targets[i] {
			targets[i], isLimited = height, true
		}
	}
	return isLimited
}

// gatherAnchors returns the anchors of the chunks that intersect area.
func (g *Grader) gatherAnchors(terrain Terrain, area voxel.Area) (anchors []anchor) {
	for chunk := range area.Chunks() {
		entry, isCached := g.chunks.Load(chunk)
		if !isCached {
			entry, _ = g.chunks.LoadOrStore(chunk, new(chunkAnchors))
		}
		cached := entry.(*chunkAnchors)
		cached.once.Do(func() {
			if g.includesChunk(chunk) {
				cached.anchors = findAnchors(terrain, chunk, g.includesColumn)
			}
		})
		anchors = append(anchors, cached.anchors...)
	}
	return anchors
}

// chunkRequest summarizes the height changes of one chunk in one direction. Its heights have that direction's sign.
type chunkRequest struct {
	area                                       voxel.Area
	direction                                  direction
	minGround, maxGround, maxTarget, maxChange int
}

func (r *chunkRequest) add(ground, target int) {
	r.minGround, r.maxGround = min(r.minGround, ground), max(r.maxGround, ground)
	r.maxTarget, r.maxChange = max(r.maxTarget, target), max(r.maxChange, target-ground)
}

// selectRelevant deletes the anchors that cannot determine the limit of any column of the chunk.
func (r *chunkRequest) selectRelevant(anchors []anchor) []anchor {
	measure := func(a anchor) (minDistance, maxDistance float64) {
		west, east := r.area.Min.X-a.pos.X, a.pos.X-r.area.Max().X
		north, south := r.area.Min.Z-a.pos.Z, a.pos.Z-r.area.Max().Z
		return math.Hypot(float64(max(west, east, 0)), float64(max(north, south, 0))), math.Hypot(float64(min(west, east)), float64(min(north, south)))
	}
	upperBound := float64(r.maxTarget)
	for _, a := range anchors {
		_, maxDistance := measure(a)
		upperBound = min(upperBound, computeLimit(a.getLevel(r.direction), r.maxGround, maxDistance*(1+distanceJitter)))
	}
	return slices.DeleteFunc(anchors, func(a anchor) bool {
		minDistance, _ := measure(a)
		return computeLimit(a.getLevel(r.direction), r.minGround, minDistance*(1-distanceJitter)) > upperBound
	})
}
