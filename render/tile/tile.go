package tile

import (
	"cmp"
	"runtime"
	"slices"
	"time"

	"terrace/voxel"
)

const (
	tileSize = 128 // edge length of a tile, in samples
	// chunkLevel is the zoom level at which one sample represents one chunk.
	chunkLevel = 4
	maxLevel   = 24
)

// tileKey identifies a tile. At level n, one sample represents 2^n × 2^n blocks.
type tileKey struct{ level, x, z int }

func (k tileKey) area() voxel.Area {
	span := tileSize << k.level
	return voxel.Area{Min: voxel.ColumnPos{X: k.x * span, Z: k.z * span}, Width: span, Depth: span}
}

// areaWithMargin returns the columns that can affect the tile's pixels.
func (k tileKey) areaWithMargin() voxel.Area {
	area := k.area()
	return voxel.NewArea(area.Min.Add(-1<<k.level, -1<<k.level), area.Max())
}

func (k tileKey) parent() tileKey { return tileKey{k.level + 1, k.x >> 1, k.z >> 1} }

// tile is a square of the map. The worker that has set isBusy owns grid; the other fields are guarded by the Map's
// mutex. pixels is replaced, never modified in place.
type tile struct {
	tileKey
	grid            sampleGrid
	pixels          []byte // RGBA; nil until first rendered
	hasTransparency bool   // some pixels are transparent
	style           Style  // style with which pixels was rendered
	staleArea       voxel.Area
	isComplete      bool // every sample has been computed at least once
	isBusy          bool
	lastUsedFrame   uint64 // the value of Map.frameIndex when the tile was last drawn
}

// resample recomputes the samples in staleArea, row by row. After deadline it returns the remaining area, so that
// a slow tile is displayed progressively.
func (t *tile) resample(cache *summaryCache, staleArea voxel.Area, deadline time.Time) (remainingArea voxel.Area, err error) {
	// Sample coordinates are in steps from the margin's corner.
	origin, step := t.areaWithMargin().Min, 1<<t.level
	toSampleCoordinates := func(pos voxel.ColumnPos) (x, z int) {
		return (pos.X - origin.X) >> t.level, (pos.Z - origin.Z) >> t.level
	}
	firstX, firstZ := toSampleCoordinates(staleArea.Min)
	lastX, lastZ := toSampleCoordinates(staleArea.Max())
	var savedChunkCenters map[[2]int]voxel.ColumnPos
	if t.level > chunkLevel {
		// A chunk is smaller than a sample at this level, so regular sampling would miss most saved chunks.
		savedChunkCenters = map[[2]int]voxel.ColumnPos{}
		for _, pos := range cache.world.Chunks() {
			if center := pos.Column(voxel.ChunkColumns/2 + voxel.ChunkSide/2); t.areaWithMargin().Contains(center) {
				x, z := toSampleCoordinates(center)
				savedChunkCenters[[2]int{x, z}] = center
			}
		}
	}
	type cachedChunk struct {
		pos voxel.ChunkPos
		*chunkSummary
	}
	var previousRow [tileSize + 1]cachedChunk // the chunk of each sample in the previous row
	for z := firstZ; z <= lastZ; z++ {
		if z > firstZ && time.Now().After(deadline) {
			return staleArea.Intersect(voxel.NewArea(origin.Add(0, z*step), staleArea.Max())), err
		}
		runtime.Gosched() // with a worker on every core, the UI thread would otherwise wait 10 ms to be scheduled
		for x := firstX; x <= lastX; x++ {
			pos, hasSavedChunk := savedChunkCenters[[2]int{x, z}]
			if !hasSavedChunk {
				pos = origin.Add(x*step, z*step)
			}
			if c := &previousRow[x]; c.chunkSummary == nil || c.pos != pos.Chunk() {
				if x > firstX && previousRow[x-1].pos == pos.Chunk() {
					*c = previousRow[x-1]
				} else {
					s, readErr := t.loadSummary(cache, pos.Chunk())
					*c = cachedChunk{pos.Chunk(), s}
					err = cmp.Or(err, readErr)
					if s != unsavedSummary && x&3 == 0 {
						runtime.Gosched()
					}
				}
			}
			if previousRow[x].chunkSummary == unsavedSummary && cache.generator != nil {
				t.grid.samples[z*t.grid.width+x] = cache.estimateSample(pos, t.level)
			} else if cache.detectChanges {
				t.grid.samples[z*t.grid.width+x] = previousRow[x].sampleWithMaxChange(pos, t.level)
			} else {
				t.grid.samples[z*t.grid.width+x] = previousRow[x].chunkSummary[pos.Index()]
			}
		}
	}
	return voxel.Area{}, err
}

// loadSummary returns the summary at pos. It generates whole predicted chunks only at level 0, where individual
// trees are visible.
func (t *tile) loadSummary(cache *summaryCache, pos voxel.ChunkPos) (*chunkSummary, error) {
	if t.level > 0 && !cache.world.Has(pos) {
		return unsavedSummary, nil
	}
	return cache.loadSummary(pos)
}

// fillPlaceholder fills the tile with a coarse prediction, in about 1% of the time of resample.
func (t *tile) fillPlaceholder(s *sampler) {
	const stride = 6
	origin := t.areaWithMargin().Min
	for z := 0; z <= tileSize; z += stride {
		for x := 0; x <= tileSize; x += stride {
			sample := s.estimateSample(origin.Add((x+stride/2)<<t.level, (z+stride/2)<<t.level), maxLevel)
			sample.shadeHeight = 0 // disable hill shading, which would emphasize the edges of the coarse samples
			for row := z; row < min(z+stride, tileSize+1); row++ {
				for i := x; i < min(x+stride, tileSize+1); i++ {
					t.grid.samples[row*t.grid.width+i] = sample
				}
			}
		}
	}
}

func (t *tile) renderPixels(tileColorizer *colorizer) (pixels []byte, hasTransparency bool) {
	pixels = make([]byte, 4*tileSize*tileSize)
	for z := range tileSize {
		tileColorizer.renderRow(pixels[4*tileSize*z:], t.grid, z)
	}
	return pixels, slices.ContainsFunc(t.grid.samples, func(s Sample) bool { return s.Source < Damaged })
}
