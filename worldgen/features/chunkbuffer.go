package features

import (
	"iter"

	"terrace/voxel"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

const (
	maxLocalCoordinate = voxel.ChunkSide - 1
	// maxFilledY is the highest y that can hold a block; the game clears the top layer.
	maxFilledY = voxel.MaxHeight - 2
)

// chunkBuffer holds a chunk during generation, and the state that stages pass to later stages. Its methods take
// chunk-local positions.
type chunkBuffer struct {
	pos     voxel.ChunkPos
	chunk   *voxel.Chunk
	samples TerrainSamples

	minRockY, maxRockY int  // bounds of the y of rock cells; deposits beyond them are skipped
	hasCavities        bool // a cave or pool may have left fluid above air
	omitsSolidCoal     bool // ore replaces the solid coal in a vein
	hasPools           bool
	outsideColumns     map[voxel.ColumnPos]*voxel.Column // cache of getColumnOrBase

	// forestRandom is the random source that addLogs used. Generators up to 2.2 reuse it to place trees.
	forestRandom *rng.Source
}

func isInChunk(pos voxel.ColumnPos) bool { return uint(pos.X|pos.Z) < voxel.ChunkSide }

// isInterior reports whether all neighbors of the chunk-local pos are in the chunk.
func isInterior(pos voxel.ColumnPos) bool {
	return min(pos.X, pos.Z) > 0 && max(pos.X, pos.Z) < maxLocalCoordinate
}

func (b *chunkBuffer) column(pos voxel.ColumnPos) *voxel.Column { return &b.chunk.Columns[pos.Index()] }

func (b *chunkBuffer) climate(pos voxel.ColumnPos) voxel.Climate { return b.chunk.Climate[pos.Index()] }

func (b *chunkBuffer) shoreDistance(pos voxel.ColumnPos) float32 {
	return b.samples[pos.Index()].ShoreDistance
}

// topPos returns the position of the highest non-air cell of a column, or y = 0 if there is none.
func (b *chunkBuffer) topPos(pos voxel.ColumnPos) voxel.BlockPos {
	return pos.At(max(b.column(pos).TopY(), 0))
}

// cell returns the cell at pos, or air if pos.Y is out of range.
func (b *chunkBuffer) cell(pos voxel.BlockPos) voxel.Cell {
	if uint(pos.Y) >= voxel.MaxHeight {
		return 0
	}
	return b.column(pos.Column())[pos.Y]
}

func (b *chunkBuffer) setCell(pos voxel.BlockPos, cell voxel.Cell) {
	if uint(pos.Y) < voxel.MaxHeight {
		b.column(pos.Column())[pos.Y] = cell
	}
}

// anyHorizontalNeighbor reports whether matches is true for one of the four horizontal neighbors of pos.
func (b *chunkBuffer) anyHorizontalNeighbor(pos voxel.BlockPos, matches func(voxel.Cell) bool) bool {
	for side := range voxel.HorizontalDirectionCount {
		if matches(b.cell(pos.Step(side, 1))) {
			return true
		}
	}
	return false
}

// nearbyChunks yields the chunks within radius of b.pos, including b.pos, with z varying fastest. The second value
// is the minimum corner of the chunk in b's local coordinates.
func (b *chunkBuffer) nearbyChunks(radius int) iter.Seq2[voxel.ChunkPos, voxel.ColumnPos] {
	return func(yield func(voxel.ChunkPos, voxel.ColumnPos) bool) {
		for dx := -radius; dx <= radius; dx++ {
			for dz := -radius; dz <= radius; dz++ {
				pos := voxel.ChunkPos{X: b.pos.X + int32(dx), Z: b.pos.Z + int32(dz)}
				if !yield(pos, voxel.ColumnPos{X: dx * voxel.ChunkSide, Z: dz * voxel.ChunkSide}) {
					return
				}
			}
		}
	}
}

// overlapsChunk reports whether the bounding box of s at the chunk-local origin intersects the chunk horizontally.
func overlapsChunk(s *template.Shape, origin voxel.BlockPos) bool {
	return origin.X+s.Max.X >= 0 && origin.X+s.Min.X <= maxLocalCoordinate && origin.Z+s.Max.Z >= 0 && origin.Z+s.Min.Z <= maxLocalCoordinate
}

// runCells returns the cells of the chunk that run covers when its shape is at origin. The slice aliases the
// chunk.
func (b *chunkBuffer) runCells(run template.Run, origin voxel.BlockPos) []voxel.Cell {
	pos := origin.Column().Add(int(run.X), int(run.Z))
	low, high := max(origin.Y+int(run.MinY), 0), min(origin.Y+int(run.MaxY), voxel.MaxHeight-1)
	if !isInChunk(pos) || low > high {
		return nil
	}
	return b.column(pos)[low : high+1]
}

// placeShape overwrites the chunk with the cells of s at origin, clipped to the chunk.
func (b *chunkBuffer) placeShape(s *template.Shape, origin voxel.BlockPos) {
	if !overlapsChunk(s, origin) {
		return
	}
	for _, run := range s.Runs {
		cells := b.runCells(run, origin)
		for i := range cells {
			cells[i] = run.Cell
		}
	}
}

// pickColumn returns a random column with x and z from low to high.
func pickColumn(random *rng.Source, low, high int) voxel.ColumnPos {
	return voxel.ColumnPos{X: random.IntRange(low, high), Z: random.IntRange(low, high)}
}

// pickNearbyColumn returns a random column within radius of pos along each axis.
func pickNearbyColumn(random *rng.Source, pos voxel.ColumnPos, radius int) voxel.ColumnPos {
	return pos.Add(random.IntRange(-radius, radius), random.IntRange(-radius, radius))
}

func pickHorizontalDirection(random *rng.Source) voxel.Direction {
	return voxel.Direction(random.IntRange(0, 3))
}
