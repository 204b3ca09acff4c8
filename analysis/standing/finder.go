package standing

import (
	"cmp"
	"math"

	"terrace/voxel"
	"terrace/voxel/rle"
)

const (
	// MaxRadius is the maximum search radius, in blocks.
	MaxRadius = 2048
	// SurfaceY is a sentinel for Request.Target.Y that selects the surface of the target's column.
	SurfaceY = math.MinInt32

	// indoorRadius is the radius, in blocks along each axis, of the search for a position under a roof.
	indoorRadius = 4
	// BurnRadius is the horizontal distance, in blocks, within which fire or magma makes a position unsafe.
	BurnRadius = 2
	// denseRingCount is the divisor of the sampling step in searchSurface. From ring 2*denseRingCount on, the
	// search skips rings and chunks.
	denseRingCount      = 16
	maxCachedChunkCount = 64
)

// Request describes one search.
type Request struct {
	Body Body
	// Target is the preferred position of the body's lowest cell.
	Target voxel.BlockPos
	// Radius is in blocks, at most [MaxRadius].
	Radius int
	// AllowsFall accepts a target in the air above safe ground.
	AllowsFall bool
	// AllowsIndoors accepts a position under a roof near the target. Otherwise only the surface is searched.
	AllowsIndoors bool
	// Contains, if not nil, restricts the search to the columns that it accepts.
	Contains func(voxel.ColumnPos) bool
	// accepts, if not nil, is a further condition for a position other than Target.
	accepts func(voxel.BlockPos) bool
}

// Finder searches terrain that does not change during its lifetime. It is not safe for concurrent use.
type Finder struct {
	blocks    *voxel.Catalogue
	readChunk func(voxel.ChunkPos) *rle.Chunk
	chunks    map[voxel.ChunkPos]*rle.Chunk
	// maxChunkCount limits the size of chunks.
	maxChunkCount int
	// surfaces caches the safe positions per chunk and body, so that repeated searches read each chunk only once.
	surfaces map[surfaceKey][]surface
}

type surfaceKey struct {
	chunk voxel.ChunkPos
	body  Body
}

// surface is a safe position on top of the column with the given index in its chunk.
type surface struct {
	index uint8
	y     int16
}

// NewFinder returns a finder that reads terrain with readChunk, which returns nil for an unknown chunk.
func NewFinder(blocks *voxel.Catalogue, readChunk func(voxel.ChunkPos) *rle.Chunk) *Finder {
	return &Finder{blocks, readChunk, map[voxel.ChunkPos]*rle.Chunk{}, maxCachedChunkCount, map[surfaceKey][]surface{}}
}

func (f *Finder) getChunk(pos voxel.ChunkPos) *rle.Chunk {
	chunk, isCached := f.chunks[pos]
	if !isCached {
		if len(f.chunks) >= f.maxChunkCount {
			clear(f.chunks)
		}
		chunk = f.readChunk(pos)
		f.chunks[pos] = chunk
	}
	return chunk
}

// Column returns the column at pos. isKnown is false if its chunk is unknown.
func (f *Finder) Column(pos voxel.ColumnPos) (column rle.Column, isKnown bool) {
	if chunk := f.getChunk(pos.Chunk()); chunk != nil {
		return chunk[pos.Index()], true
	}
	return column, false
}

// Find returns r.Target if r.Body is safe there, and otherwise the nearest safe position within r.Radius.
func (f *Finder) Find(r Request) (position voxel.BlockPos, isFound bool) {
	if position, isSafe := f.checkTarget(r); isSafe && !f.IsNearFire(position, r.Body, nil) {
		return position, true
	}
	s := positionSearch{Finder: f, Request: r, bestCost: math.MaxInt}
	if r.AllowsIndoors && r.Target.Y != SurfaceY {
		s.searchIndoors()
	}
	if s.bestCost == math.MaxInt {
		s.searchSurface()
	}
	return s.bestPos, s.bestCost < math.MaxInt
}

func (f *Finder) checkTarget(r Request) (position voxel.BlockPos, isSafe bool) {
	pos, y := r.Target.Column(), r.Target.Y
	column, isKnown := f.Column(pos)
	switch {
	case r.Contains != nil && !r.Contains(pos):
		return position, false
	case y == SurfaceY:
		y, isSafe = r.Body.findSurface(f.blocks, column)
		return pos.At(y), isSafe
	case r.AllowsFall && !isKnown:
		return r.Target, true // accept a target in an unknown chunk without checking it
	case r.AllowsFall && r.Body.fitsAt(f.blocks, column, y):
		y = FindLanding(f.blocks, column, y) + 1
	}
	return r.Target, r.Body.CanRestAt(f.blocks, column, y)
}

func (f *Finder) listSurfaces(pos voxel.ChunkPos, body Body) []surface {
	key := surfaceKey{pos, body}
	surfaces, isCached := f.surfaces[key]
	if isCached {
		return surfaces
	}
	if chunk := f.getChunk(pos); chunk != nil {
		for i, column := range chunk {
			if y, isSafe := body.findSurface(f.blocks, column); isSafe {
				surfaces = append(surfaces, surface{uint8(i), int16(y)})
			}
		}
	}
	f.surfaces[key] = surfaces
	return surfaces
}

// IsNearFire reports whether fire or magma is within [BurnRadius] of body at position. If isRelevant is not nil,
// only the cells that it accepts are considered.
func (f *Finder) IsNearFire(position voxel.BlockPos, body Body, isRelevant func(voxel.BlockPos, voxel.Cell) bool) bool {
	for pos := range position.Column().Area().Expand(BurnRadius).Columns() {
		column, _ := f.Column(pos)
		for r := range column.RunsBackward() {
			for y := max(r.MinY, position.Y-1); y <= min(r.MaxY, position.Y+body.Height) && isBurning(f.blocks, r.Cell); y++ {
				if isRelevant == nil || isRelevant(pos.At(y), r.Cell) {
					return true
				}
			}
		}
	}
	return false
}

// positionSearch holds the best position found so far for one request.
type positionSearch struct {
	*Finder
	Request
	bestPos  voxel.BlockPos
	bestCost int // the squared distance from Target to bestPos
}

func (s *positionSearch) considerPosition(position voxel.BlockPos, dy int) {
	dx, dz := position.X-s.Target.X, position.Z-s.Target.Z
	cost := dx*dx + dy*dy + dz*dz
	isBetter := cmp.Or(cost-s.bestCost, position.Compare(s.bestPos)) < 0
	if isBetter && cost <= s.Radius*s.Radius && (s.Contains == nil || s.Contains(position.Column())) && !s.IsNearFire(position, s.Body, nil) && (s.accepts == nil || s.accepts(position)) {
		s.bestPos, s.bestCost = position, cost
	}
}

func (s *positionSearch) searchIndoors() {
	for pos := range s.Target.Column().Area().Expand(indoorRadius).Columns() {
		column, _ := s.Column(pos)
		for dy := -indoorRadius; dy <= indoorRadius; dy++ {
			if s.Body.CanRestAt(s.blocks, column, s.Target.Y+dy) {
				s.considerPosition(pos.At(s.Target.Y+dy), dy)
			}
		}
	}
}

// searchSurface visits square rings of chunks around the target, until no further ring can contain a nearer
// position.
func (s *positionSearch) searchSurface() {
	const side = voxel.ChunkSide
	center := s.Target.Column().Chunk()
	getStep := func(ringIndex int) int { return max(ringIndex/denseRingCount, 1) }
	for ringIndex := 0; (ringIndex-1)*side < s.Radius; ringIndex += getStep(ringIndex) {
		if minDistance := max(ringIndex-1, 0) * side; minDistance*minDistance > s.bestCost {
			return
		}
		for ringOffset := -ringIndex; ringOffset <= ringIndex; ringOffset += getStep(ringIndex) {
			for _, offset := range [4][2]int{{ringOffset, -ringIndex}, {-ringOffset, ringIndex}, {-ringIndex, -ringOffset}, {ringIndex, ringOffset}} {
				pos := voxel.ChunkPos{X: center.X + int32(offset[0]), Z: center.Z + int32(offset[1])}
				for _, safeSurface := range s.listSurfaces(pos, s.Body) {
					s.considerPosition(pos.Column(int(safeSurface.index)).At(int(safeSurface.y)), 0)
				}
			}
		}
	}
}
