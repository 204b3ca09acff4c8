package voxel

import (
	"fmt"
	"iter"
)

// MaxCoordinate is the maximum absolute x or z that is accepted as user input, in blocks.
const MaxCoordinate = 1_000_000_000

// Area is a rectangle of columns. The zero Area is empty.
type Area struct {
	// Min is the north-west corner.
	Min ColumnPos
	// Width (along x) and Depth (along z) are in blocks.
	Width, Depth int
}

// NewArea returns the area with the opposite corners a and b, inclusive, in either order.
func NewArea(a, b ColumnPos) Area {
	minCorner := ColumnPos{min(a.X, b.X), min(a.Z, b.Z)}
	return Area{minCorner, max(a.X, b.X) - minCorner.X + 1, max(a.Z, b.Z) - minCorner.Z + 1}
}

// ComputeBounds returns the smallest area that contains all of chunks, or an empty area if chunks is empty.
func ComputeBounds(chunks []ChunkPos) Area {
	var bounds Area
	for _, pos := range chunks {
		bounds = bounds.Union(pos.Area())
	}
	return bounds
}

// Max returns the south-east corner, inclusive.
func (a Area) Max() ColumnPos { return a.Min.Add(a.Width-1, a.Depth-1) }

// Center returns the center column. For an even size it rounds toward Max.
func (a Area) Center() ColumnPos { return a.Min.Add(a.Width/2, a.Depth/2) }

// Empty reports whether the area has no columns.
func (a Area) Empty() bool { return a.Width <= 0 || a.Depth <= 0 }

// Contains reports whether p is in a.
func (a Area) Contains(p ColumnPos) bool {
	return p.X >= a.Min.X && p.X < a.Min.X+a.Width && p.Z >= a.Min.Z && p.Z < a.Min.Z+a.Depth
}

// Expand returns a with margin blocks added on each side. An empty area stays empty.
func (a Area) Expand(margin int) Area {
	if a.Empty() {
		return Area{}
	}
	return Area{a.Min.Add(-margin, -margin), a.Width + 2*margin, a.Depth + 2*margin}
}

// Intersect returns the intersection of a and b, or the zero Area if they are disjoint.
func (a Area) Intersect(b Area) Area {
	minCorner := ColumnPos{max(a.Min.X, b.Min.X), max(a.Min.Z, b.Min.Z)}
	intersection := Area{minCorner, min(a.Max().X, b.Max().X) - minCorner.X + 1, min(a.Max().Z, b.Max().Z) - minCorner.Z + 1}
	if intersection.Empty() {
		return Area{}
	}
	return intersection
}

// Union returns the smallest area that contains a and b.
func (a Area) Union(b Area) Area {
	switch {
	case a.Empty():
		return b
	case b.Empty():
		return a
	}
	return NewArea(
		ColumnPos{min(a.Min.X, b.Min.X), min(a.Min.Z, b.Min.Z)},
		ColumnPos{max(a.Max().X, b.Max().X), max(a.Max().Z, b.Max().Z)})
}

// ChunkCount returns the number of chunks that intersect a.
func (a Area) ChunkCount() int64 {
	if a.Empty() {
		return 0
	}
	minCorner, maxCorner := a.Min.Chunk(), a.Max().Chunk()
	return (int64(maxCorner.X) - int64(minCorner.X) + 1) * (int64(maxCorner.Z) - int64(minCorner.Z) + 1)
}

// Chunks yields the chunks that intersect a, in [ChunkPos.Compare] order.
func (a Area) Chunks() iter.Seq[ChunkPos] {
	return func(yield func(ChunkPos) bool) {
		if a.Empty() {
			return
		}
		for z := a.Min.Z >> 4; z <= a.Max().Z>>4; z++ {
			for x := a.Min.X >> 4; x <= a.Max().X>>4; x++ {
				if !yield(ChunkPos{int32(x), int32(z)}) {
					return
				}
			}
		}
	}
}

// Columns yields the columns of a, with z varying fastest.
func (a Area) Columns() iter.Seq[ColumnPos] {
	return func(yield func(ColumnPos) bool) {
		for dx := range a.Width {
			for dz := range a.Depth {
				if !yield(a.Min.Add(dx, dz)) {
					return
				}
			}
		}
	}
}

// String formats the inclusive corners as "X1,Z1,X2,Z2".
func (a Area) String() string { return fmt.Sprintf("%v,%v", a.Min, a.Max()) }
