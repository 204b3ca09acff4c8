package voxelize

import (
	"context"
	"math"
	"slices"

	"terrace/voxel"
)

const (
	// boundaryTolerance is the depth, in voxels, to which a polygon may enter a voxel without filling it. It absorbs
	// the rounding of coordinates in a text file.
	boundaryTolerance = 1e-3
	// minOpacity is the mean alpha, out of 1, below which the part of a triangle in a voxel is ignored. It is under a
	// half so that foliage survives at small sizes.
	minOpacity = 0.25
)

// colorSum holds red, green and blue from 0 to 255, each multiplied by the weight that is its last element.
type colorSum [4]float64

func (s *colorSum) addScaled(other colorSum, factor float64) {
	for i, value := range other {
		s[i] += value * factor
	}
}

// slabRasterizer clips triangles to the voxels of one slab at a time, and averages their colors by area.
type slabRasterizer struct {
	mesh   *Mesh
	layout *shellLayout
	// start and lengths are the box of the current slab. The last slab may extend beyond the grid.
	start, lengths [3]int
	sums           []colorSum
	// buffers holds two polygons for each level of splitPolygon.
	buffers [3][2][]vertex

	// The remaining fields describe the current triangle.
	normal   [3]float64
	material *Material // nil unless the attributes are positions in texels
	position [3]int    // of the voxel that splitPolygon has reached
}

func newSlabRasterizer(mesh *Mesh, layout *shellLayout) *slabRasterizer {
	lengths := layout.lengths
	lengths[layout.slabAxis] = layout.slabThickness
	return &slabRasterizer{mesh: mesh, layout: layout, lengths: lengths, sums: make([]colorSum, lengths[0]*lengths[1]*lengths[2])}
}

// rasterizeSlab writes the voxels of one slab to grid, unless ctx is canceled.
func (r *slabRasterizer) rasterizeSlab(ctx context.Context, slabIndex int, triangleIndices []int32, grid *Grid) {
	r.start[r.layout.slabAxis] = slabIndex * r.layout.slabThickness
	for _, index := range triangleIndices {
		if ctx.Err() != nil {
			return
		}
		corners := r.loadTriangle(&r.mesh.Triangles[index])
		r.splitPolygon(corners[:], 0)
	}
	for i := range r.sums {
		sum := &r.sums[i]
		if sum[3] == 0 {
			continue
		}
		getMean := func(channel int) uint8 { return uint8(min(math.Round(sum[channel]/sum[3]), math.MaxUint8)) }
		x, y, z := i/r.lengths[1]/r.lengths[2], i%r.lengths[1], i/r.lengths[1]%r.lengths[2]
		grid.Colors[grid.GetIndex(r.start[0]+x, r.start[1]+y, r.start[2]+z)] = NewColor(voxel.RGB{R: getMean(0), G: getMean(1), B: getMean(2)})
		*sum = colorSum{}
	}
}

// loadTriangle makes triangle the current one, and returns its corners.
func (r *slabRasterizer) loadTriangle(triangle *Triangle) (corners [3]vertex) {
	mesh := r.mesh
	material := &mesh.Materials[triangle.Material]
	r.material = nil
	if material.Texture != nil && !slices.Contains(triangle.TexCoords[:], NoTexCoord) {
		r.material = material
	}
	hasVertexColors := len(mesh.Colors) > 0 && !slices.ContainsFunc(triangle.Positions[:], func(index int32) bool { return mesh.Colors[index] == 0 })
	for i, index := range triangle.Positions {
		p := r.layout.convertPosition(mesh.Positions[index])
		if r.material != nil {
			x, y := material.convertTexCoord(mesh.TexCoords[triangle.TexCoords[i]])
			corners[i] = vertex{p[0], p[1], p[2], x, y}
			continue
		}
		rgb := material.Color
		if hasVertexColors {
			rgb = mesh.Colors[index].RGB()
		}
		corners[i] = vertex{p[0], p[1], p[2], float64(rgb.R), float64(rgb.G), float64(rgb.B)}
	}
	r.normal = computeNormal(&corners[0], &corners[1], &corners[2])
	return corners
}

// splitPolygon cuts polygon into layers of one voxel along the axis of level, and recurses into the next level. The
// slab's axis is level 0.
func (r *slabRasterizer) splitPolygon(polygon []vertex, level int) {
	if len(polygon) < 3 {
		return
	}
	if level == len(r.buffers) {
		r.addFragment(polygon)
		return
	}
	axis := (r.layout.slabAxis + level) % 3
	first, last := r.findLayers(polygon, axis)
	buffers := &r.buffers[level]
	for layer := max(first, r.start[axis]); layer <= min(last, r.start[axis]+r.lengths[axis]-1); layer++ {
		part := polygon
		if layer > first {
			buffers[0] = clipPolygon(buffers[0][:0], part, axis, float64(layer), 1)
			part = buffers[0]
		}
		if layer < last {
			buffers[1] = clipPolygon(buffers[1][:0], part, axis, float64(layer+1), -1)
			part = buffers[1]
		}
		r.position[axis] = layer
		r.splitPolygon(part, level+1)
	}
}

// findLayers returns the inclusive range of grid coordinates along axis that polygon crosses. A polygon between two
// layers belongs to the one behind it, so that a box-shaped model does not grow.
func (r *slabRasterizer) findLayers(polygon []vertex, axis int) (first, last int) {
	lower, upper := polygon[0][axis], polygon[0][axis]
	for i := 1; i < len(polygon); i++ {
		lower = min(lower, polygon[i][axis])
		upper = max(upper, polygon[i][axis])
	}
	first = int(math.Floor(lower + boundaryTolerance))
	last = int(math.Floor(upper - boundaryTolerance))
	if first > last && r.normal[axis] > 0 {
		first = last
	}
	maxLayer := r.layout.lengths[axis] - 1
	first = min(max(first, 0), maxLayer)
	return first, min(max(last, first), maxLayer)
}

// addFragment adds a polygon that lies in the voxel at r.position.
func (r *slabRasterizer) addFragment(polygon []vertex) {
	var sum colorSum
	totalArea := 0.0
	for i := 2; i < len(polygon); i++ {
		a, b, c := &polygon[0], &polygon[i-1], &polygon[i]
		area := computeArea(a, b, c)
		totalArea += area
		if r.material != nil {
			sum.addScaled(r.material.averageTexels(a, b, c), area)
			continue
		}
		mean := colorSum{3: 1}
		for channel := range 3 {
			mean[channel] = (a[firstAttribute+channel] + b[firstAttribute+channel] + c[firstAttribute+channel]) / 3
		}
		sum.addScaled(mean, area)
	}
	if sum[3] >= minOpacity*totalArea {
		x, y, z := r.position[0]-r.start[0], r.position[1]-r.start[1], r.position[2]-r.start[2]
		r.sums[(x*r.lengths[2]+z)*r.lengths[1]+y].addScaled(sum, 1)
	}
}
