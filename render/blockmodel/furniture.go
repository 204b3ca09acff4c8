package blockmodel

import "terrace/voxel"

// Furniture resolutions in voxels per edge: the maximum in any game version, and the limits for near and for far
// meshes.
const (
	maxResolution  = 256
	nearResolution = 16
	farResolution  = 4
)

// voxelGrid holds the voxels of a furniture design, with the block's rotation applied.
type voxelGrid struct {
	size  int
	cells [nearResolution][nearResolution][nearResolution]voxel.Cell
}

// newVoxelGrid decodes design. If design.Resolution exceeds resolutionLimit, the grid is downsampled: a voxel is
// filled if any of its source voxels is filled.
func newVoxelGrid(design voxel.Design, quarterTurns uint32, resolutionLimit int) *voxelGrid {
	resolution := design.Resolution
	grid := &voxelGrid{size: min(resolution, resolutionLimit)}
	index := 0
	for _, run := range design.Runs {
		endIndex := index + min(max(run.Count, 0), resolution*resolution*resolution-index)
		for ; index < endIndex && run.Cell.ID() != voxel.Air; index++ {
			x := index % resolution * grid.size / resolution
			y := index / resolution % resolution * grid.size / resolution
			z := index / (resolution * resolution) * grid.size / resolution
			for range quarterTurns % 4 {
				x, z = z, grid.size-1-x
			}
			grid.cells[x][y][z] = run.Cell
		}
		index = endIndex
	}
	return grid
}

func (grid *voxelGrid) cellAt(p Point) voxel.Cell {
	if min(p[0], p[1], p[2]) < 0 || max(p[0], p[1], p[2]) >= grid.size {
		return 0
	}
	return grid.cells[p[0]][p[1]][p[2]]
}

// buildFurnitureFaces returns the faces of design. Coplanar faces of adjacent, equal voxels are merged.
func buildFurnitureFaces(blocks *voxel.Catalogue, design voxel.Design, data uint32, resolutionLimit int) (faces []Face) {
	grid, materials := newVoxelGrid(design, data, resolutionLimit), map[voxel.Cell]Material{}
	for side := range voxel.DirectionCount {
		for depth := range grid.size {
			grid.mergeLayerFaces(side, depth, func(cell voxel.Cell, b box) {
				if _, isCached := materials[cell]; !isCached {
					materials[cell] = newFurnitureMaterial(blocks, cell)
				}
				b.materials[side] = materials[cell]
				faces = append(faces, b.buildFace(side))
			})
		}
	}
	return faces
}

func newFurnitureMaterial(blocks *voxel.Catalogue, cell voxel.Cell) Material {
	b := newBlock(blocks, cell)
	material := b.material
	material.CanMirror, material.IsEmissive = false, blocks.LightEmission(cell) > 0
	if b.isGlass() {
		material.Medium = Glass
	}
	return material
}

// mergeLayerFaces covers the exposed faces in direction side of the layer at depth with rectangles (greedy
// meshing), and calls addBox for each.
func (grid *voxelGrid) mergeLayerFaces(side voxel.Direction, depth int, addBox func(voxel.Cell, box)) {
	axis := Axis(side)
	makePoint := func(depth, u, v int) (p Point) {
		p[axis], p[(axis+1)%3], p[(axis+2)%3] = depth, u, v
		return p
	}
	var exposedCells [nearResolution + 1][nearResolution + 1]voxel.Cell // the extra row and column are empty sentinels
	for u := range grid.size {
		for v := range grid.size {
			if grid.cellAt(makePoint(depth+Sign(side), u, v)) == 0 {
				exposedCells[u][v] = grid.cellAt(makePoint(depth, u, v))
			}
		}
	}
	for i := range grid.size * grid.size {
		u, v := i/grid.size, i%grid.size
		cell := exposedCells[u][v]
		if cell == 0 {
			continue
		}
		endU, endV := extractRectangle(&exposedCells, u, v)
		b := box{min: makePoint(depth, u, v), max: makePoint(depth+1, endU, endV)}
		for axis := range b.min {
			b.min[axis] = b.min[axis] * UnitsPerBlock / grid.size
			b.max[axis] = b.max[axis] * UnitsPerBlock / grid.size
		}
		addBox(cell, b)
	}
}

// extractRectangle clears a rectangle of equal cells that starts at (u, v) in exposedCells, and returns its
// exclusive end.
func extractRectangle(exposedCells *[nearResolution + 1][nearResolution + 1]voxel.Cell, u, v int) (endU, endV int) {
	cell := exposedCells[u][v]
	for endV = v; exposedCells[u][endV] == cell; {
		endV++
	}
	for endU = u; ; endU++ {
		row := exposedCells[endU][v:endV]
		for _, otherCell := range row {
			if otherCell != cell {
				return endU, endV
			}
		}
		clear(row)
	}
}
