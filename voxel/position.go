package voxel

import (
	"cmp"
	"fmt"
)

// BlockPos is the position of a cell in the world, in blocks.
type BlockPos struct{ X, Y, Z int }

// Column returns the position of the column that contains p.
func (p BlockPos) Column() ColumnPos { return ColumnPos{p.X, p.Z} }

// Add returns p translated by dx, dy and dz.
func (p BlockPos) Add(dx, dy, dz int) BlockPos { return BlockPos{p.X + dx, p.Y + dy, p.Z + dz} }

// Compare orders positions by x, then z, then y.
func (p BlockPos) Compare(q BlockPos) int {
	return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Z, q.Z), cmp.Compare(p.Y, q.Y))
}

func (p BlockPos) String() string { return fmt.Sprintf("%d,%d,%d", p.X, p.Y, p.Z) }

// ColumnPos is the position of a column in the world, in blocks.
type ColumnPos struct{ X, Z int }

// Chunk returns the position of the chunk that contains p.
func (p ColumnPos) Chunk() ChunkPos { return ChunkPos{int32(p.X >> 4), int32(p.Z >> 4)} }

// Index returns the index of p in its chunk: z + 16x, in chunk-local coordinates.
func (p ColumnPos) Index() int { return p.Z&15 | (p.X&15)<<4 }

// At returns the position of the column's cell at height y.
func (p ColumnPos) At(y int) BlockPos { return BlockPos{p.X, y, p.Z} }

// Add returns p translated by dx and dz.
func (p ColumnPos) Add(dx, dz int) ColumnPos { return ColumnPos{p.X + dx, p.Z + dz} }

// Area returns the area that has only the column p.
func (p ColumnPos) Area() Area { return Area{Min: p, Width: 1, Depth: 1} }

// Neighbors returns the four adjacent columns: east, west, south and north.
func (p ColumnPos) Neighbors() [4]ColumnPos {
	return [4]ColumnPos{p.Add(1, 0), p.Add(-1, 0), p.Add(0, 1), p.Add(0, -1)}
}

func (p ColumnPos) String() string { return fmt.Sprintf("%d,%d", p.X, p.Z) }

// ChunkPos is the position of a chunk in the world, in chunks.
type ChunkPos struct{ X, Z int32 }

// Column returns the world position of the column at index. It is the inverse of [ColumnPos.Index].
func (p ChunkPos) Column(index int) ColumnPos {
	return ColumnPos{int(p.X)*ChunkSide + index>>4, int(p.Z)*ChunkSide + index&15}
}

// Area returns the 16 by 16 columns of the chunk.
func (p ChunkPos) Area() Area { return NewArea(p.Column(0), p.Column(ChunkColumns-1)) }

// Compare orders chunks by z, then x.
func (p ChunkPos) Compare(q ChunkPos) int {
	return cmp.Or(cmp.Compare(p.Z, q.Z), cmp.Compare(p.X, q.X))
}

func (p ChunkPos) String() string { return fmt.Sprintf("%d,%d", p.X, p.Z) }
