package voxelize

import (
	"context"
	"math"
	"slices"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
)

// Mesh is a list of triangles, with the axes of a [Grid] and any unit. All indices must be in range.
type Mesh struct {
	Positions [][3]float64
	// Colors is empty, or has an element for each position. A triangle uses them if none of its three is 0.
	Colors []Color
	// TexCoords are finite, and run from (0, 0) at a texture's bottom left to (1, 1) at its top right.
	TexCoords [][2]float32
	Triangles []Triangle
	Materials []Material
}

// NoTexCoord is the index in [Triangle.TexCoords] of a corner that has no texture coordinates.
const NoTexCoord = -1

// Triangle holds indices into the slices of a [Mesh]. Its corners run counterclockwise, seen from outside.
type Triangle struct {
	Positions, TexCoords [3]int32
	Material             int32
}

// Material colors a triangle. Texture takes precedence over the mesh's vertex colors, and those over Color.
type Material struct {
	Color   voxel.RGB
	Texture *Texture // may be nil
	// TexScale and then TexOffset are applied to the texture coordinates.
	TexScale, TexOffset [2]float64
	// IsClamped extends the texture's edges instead of repeating it.
	IsClamped bool
}

type meshSource struct {
	mesh *Mesh
	// origin and extent are the bounding box of the triangles.
	origin, extent [3]float64
}

// NewMeshSource returns a [Source] for mesh, which the caller must not modify afterwards. Every voxel that an opaque
// part of a triangle crosses is filled, so a closed mesh gives a watertight shell. NewMeshSource returns an error if
// mesh has no triangles, or no finite extent.
func NewMeshSource(mesh *Mesh) (Source, error) {
	lower := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	upper := [3]float64{math.Inf(-1), math.Inf(-1), math.Inf(-1)}
	for _, triangle := range mesh.Triangles {
		for _, index := range triangle.Positions {
			for axis, coordinate := range mesh.Positions[index] {
				lower[axis] = min(lower[axis], coordinate)
				upper[axis] = max(upper[axis], coordinate)
			}
		}
	}
	s := &meshSource{mesh, lower, subtractVectors(upper, lower)}
	// Outside these limits, scaling could overflow.
	const minExtent, maxExtent = 1e-100, 1e100
	if longest := slices.Max(s.extent[:]); !(longest >= minExtent && longest <= maxExtent) {
		return nil, newInvisibleMeshError()
	}
	return s, nil
}

func newInvisibleMeshError() error { return message.Errorf("the model has no visible faces") }

func (s *meshSource) GetNaturalSize() int { return 0 }

func (s *meshSource) Voxelize(ctx context.Context, size int, isSolid bool) (*Grid, error) {
	if err := checkModelSize(size); err != nil {
		return nil, err
	}
	grid, err := s.buildShell(ctx, size)
	if err != nil {
		return nil, err
	}
	if isSolid {
		const sizePerHoleRadius = 24 // closes holes up to about a twelfth of the longest side
		labels := labelVoxels(ctx, grid, max(1, size/sizePerHoleRadius))
		labels.replaceHidden(labels.findDominantColor())
	} else {
		labelVoxels(ctx, grid, 0).replaceHidden(0)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(grid.Colors, func(color Color) bool { return color != 0 }) {
		return nil, newInvisibleMeshError()
	}
	return grid, nil
}

// buildShell returns the voxels that the triangles cross. The model rests on the grid's floor, and is centered in x
// and z so that a symmetric one stays symmetric.
func (s *meshSource) buildShell(ctx context.Context, size int) (*Grid, error) {
	longest := slices.Max(s.extent[:])
	layout := shellLayout{origin: s.origin, scale: float64(size) / longest}
	for axis, extent := range s.extent {
		layout.lengths[axis] = max(1, int(math.Ceil(extent*layout.scale-boundaryTolerance)))
		if axis != 1 {
			layout.offset[axis] = (float64(layout.lengths[axis]) - extent*layout.scale) / 2
		}
	}
	grid, err := NewGrid(layout.lengths[0], layout.lengths[1], layout.lengths[2])
	if err != nil {
		return nil, err
	}
	// Each task owns a slab of the grid, and adds the triangles in their order, so no sum depends on the core count.
	const maxSlabCount = 32
	layout.slabAxis = slices.Index(s.extent[:], longest)
	layout.slabThickness = (size + maxSlabCount - 1) / maxSlabCount
	slabs := layout.binTriangles(s.mesh)
	parallel.RunTasks(ctx, len(slabs), func() func(int) {
		r := newSlabRasterizer(s.mesh, &layout)
		return func(slabIndex int) { r.rasterizeSlab(ctx, slabIndex, slabs[slabIndex], grid) }
	})
	return grid, ctx.Err()
}

// shellLayout maps a mesh to a grid, and divides the grid into slabs along its longest axis.
type shellLayout struct {
	origin, offset          [3]float64
	scale                   float64
	lengths                 [3]int
	slabAxis, slabThickness int
}

// convertPosition returns a position of the mesh in voxels.
func (l *shellLayout) convertPosition(position [3]float64) [3]float64 {
	for axis := range position {
		position[axis] = (position[axis]-l.origin[axis])*l.scale + l.offset[axis]
	}
	return position
}

// binTriangles returns, for each slab, the indices of the triangles that may touch it.
func (l *shellLayout) binTriangles(mesh *Mesh) [][]int32 {
	slabs := make([][]int32, (l.lengths[l.slabAxis]+l.slabThickness-1)/l.slabThickness)
	for i, triangle := range mesh.Triangles {
		lower, upper := math.Inf(1), math.Inf(-1)
		for _, index := range triangle.Positions {
			coordinate := l.convertPosition(mesh.Positions[index])[l.slabAxis]
			lower = min(lower, coordinate)
			upper = max(upper, coordinate)
		}
		first := max(0, int(lower-boundaryTolerance)/l.slabThickness)
		last := min(len(slabs)-1, int(upper+boundaryTolerance)/l.slabThickness)
		for slabIndex := first; slabIndex <= last; slabIndex++ {
			slabs[slabIndex] = append(slabs[slabIndex], int32(i))
		}
	}
	return slabs
}
