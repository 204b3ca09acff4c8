// Package blockmodel defines the 3D model of every block as a list of textured rectangles.
package blockmodel

import (
	"slices"

	"terrace/render/texture"
	"terrace/voxel"
)

// UnitsPerBlock is the edge length of a block in model units. It is a multiple of 16 and of most furniture
// resolutions.
const UnitsPerBlock = 240

// Point is an offset along x, y and z from a cell's minimum corner, in model units.
type Point [3]int

// Slanted is the Direction of a face that is not axis-aligned. It is the first value after the valid directions.
const Slanted = voxel.DirectionCount

// Axis returns the index in a [Point] of the axis of d, which must not be [Slanted].
func Axis(d voxel.Direction) int { return [...]int{2, 0, 2, 0, 1, 1}[d] }

// Sign returns 1 if d is the positive direction of its axis, and -1 otherwise. d must not be [Slanted].
func Sign(d voxel.Direction) int { return [...]int{1, 1, -1, -1, 1, -1}[d] }

// Medium determines how a face is blended with what is behind it.
type Medium uint8

// The Medium values.
const (
	Opaque Medium = iota // alpha-tested: transparent texels are discarded
	Water
	Glass
)

// Face is a single-sided rectangle.
type Face struct {
	// Corners are in counterclockwise order, seen from the front.
	Corners [4]Point
	// TexCoords are the corners' coordinates in the tile, in model units from its top left.
	TexCoords [4][2]int
	// Direction is the normal, or [Slanted].
	Direction voxel.Direction
	// IsOnBoundary is set if the face lies in a side of its cell, where a neighbor can occlude it.
	IsOnBoundary bool
	Material
}

// Material is the texture, tint and blending of a face.
type Material struct {
	Tile   texture.Tile
	Medium Medium
	// TintCell is the cell whose paint or climate color tints the tile. If it is air, the tint is Color.
	TintCell voxel.Cell
	Color    voxel.RGB
	// IsEmissive is set if the face has full brightness regardless of light.
	IsEmissive bool
	// IsFoliage is set if the tint is a plant's green, which the mesher desaturates.
	IsFoliage bool
	// CanMirror lets the mesher mirror the tile at random, which hides its repetition.
	CanMirror bool
}

// Model is the geometry and the optical properties of one cell value. It is immutable.
type Model struct {
	Cell  voxel.Cell
	Faces []Face
	// Ports are the connections of an electric block.
	Ports []Port
	// TextFace is the area for the text of a sign, and nil for other blocks.
	TextFace *Face
	// Far, if not nil, is a simpler model for distant meshes.
	Far *Model
	// Upper, if not nil, replaces this model when the model of the cell below also has a non-nil Upper, as for the
	// top half of a door.
	Upper *Model
	// OccludingSides has bit n set if the side with direction n is completely opaque.
	OccludingSides uint8
	// CullGroup, if not 0, omits the boundary faces between adjacent blocks that have the same value.
	CullGroup voxel.Cell
	// Attenuation is the light that the block absorbs, from 0 to [MaxAttenuation]. Emission is the light level
	// that it emits.
	Attenuation, Emission uint8
	// WaterHeight is the height of the water in the cell, in model units, if no water is above it. It is 0 for a
	// dry cell.
	WaterHeight int
}

// MaxAttenuation is the attenuation of a block that transmits no light.
const MaxAttenuation = 15

// Air is the empty model.
var Air = &Model{}

func (m Model) withFaces(faces []Face) *Model {
	m.Faces = faces
	return &m
}

// buildFarLeaves returns a leaf model that is opaque, so that it occludes the branches inside, and has no bottom
// face. Trees account for most faces of a distant view.
func (m Model) buildFarLeaves() *Model {
	farModel := m.withFaces(slices.DeleteFunc(slices.Clone(m.Faces), func(f Face) bool { return f.Direction == voxel.Down }))
	for i := range farModel.Faces {
		farModel.Faces[i].Tile = farModel.Faces[i].Tile.DenseVariant()
	}
	farModel.OccludingSides = computeOccludingSides(farModel.Faces)
	return farModel
}

// computeOccludingSides returns the bit mask of the cell sides that opaque faces cover completely.
func computeOccludingSides(faces []Face) (sideMask uint8) {
	var coveredArea [voxel.DirectionCount]int
	for _, f := range faces {
		if f.IsOnBoundary && f.Medium == Opaque {
			coveredArea[f.Direction] += f.area()
		}
	}
	for side, area := range coveredArea {
		if area >= UnitsPerBlock*UnitsPerBlock {
			sideMask |= 1 << side
		}
	}
	return sideMask
}

func (f *Face) area() int {
	area := 1
	for axis := range f.Corners[0] {
		if length := f.Corners[2][axis] - f.Corners[0][axis]; length != 0 {
			area *= max(length, -length)
		}
	}
	return area
}

// computeFluidHeight returns the height in model units of a fluid that flows at most maxFlowDistance cells. The
// low 4 bits of data are its distance from the source.
func computeFluidHeight(data uint32, maxFlowDistance int) int {
	const sourceHeight = UnitsPerBlock * 7 / 8
	return max(sourceHeight-sourceHeight*int(data&15)/maxFlowDistance, UnitsPerBlock/16)
}
