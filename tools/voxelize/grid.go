// Package voxelize turns pictures and 3D models into grids of colored voxels.
package voxelize

import (
	"context"

	"terrace/internal/message"
	"terrace/voxel"
)

// Source is a picture or a model that has been read from a file. It is immutable.
type Source interface {
	// GetNaturalSize returns the size at which one pixel or voxel of the file is one voxel, or 0 for a mesh.
	GetNaturalSize() int
	// Voxelize returns the grid whose longest side or, for a picture, whose width is size. With isSolid it fills the
	// space that a model encloses; otherwise a model is a shell.
	Voxelize(ctx context.Context, size int, isSolid bool) (*Grid, error)
}

// Color is the color of a voxel. The zero value is empty space.
type Color uint32

// NewColor returns the opaque color rgb.
func NewColor(rgb voxel.RGB) Color {
	return 1<<24 | Color(rgb.R)<<16 | Color(rgb.G)<<8 | Color(rgb.B)
}

// RGB returns the channels of c.
func (c Color) RGB() voxel.RGB { return voxel.UnpackRGB(uint32(c)) }

// MaxVoxelCount limits the memory of a [Grid] to 128 MiB.
const MaxVoxelCount = 1 << 25

// Grid is a box of voxels, with the axes of a world: x runs east, y up and z south. A model's front faces south.
type Grid struct {
	Width, Height, Depth int
	// Colors is indexed by [Grid.GetIndex].
	Colors []Color
}

// SizeError is returned for a grid of more than [MaxVoxelCount] voxels.
type SizeError struct{ error }

// Unwrap returns the translatable message.
func (e SizeError) Unwrap() error { return e.error }

// NewGrid returns an empty grid, or a [SizeError]. Each side must be positive.
func NewGrid(width, height, depth int) (*Grid, error) {
	if max(width, height, depth) > MaxVoxelCount || width*depth > MaxVoxelCount/height {
		return nil, SizeError{message.Errorf("%d by %d by %d voxels is too many: the limit is 33 million in all", width, height, depth)}
	}
	return &Grid{width, height, depth, make([]Color, width*height*depth)}, nil
}

// GetIndex returns the index in Colors of a voxel. y varies fastest, and then z.
func (g *Grid) GetIndex(x, y, z int) int { return (x*g.Depth+z)*g.Height + y }
