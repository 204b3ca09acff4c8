package furniture

import (
	"slices"

	"terrace/voxel"
)

// MaxGroupRectangleCount is the number of rectangles at which the 16-bit indices of the unmodded game overflow. It
// applies to each group of faces in a section of 16 by 16 by 16 blocks; the groups are the four horizontal directions,
// and up and down together.
const MaxGroupRectangleCount = 1 << 16 / 4

// CountRectangles returns the number of rectangles in the game's mesh of design, by the direction that they face.
// Each is two triangles.
func CountRectangles(design voxel.Design) (counts [voxel.DirectionCount]int) {
	resolution, voxels := design.Resolution, ListVoxels(design)
	last, strideY, strideZ := resolution-1, resolution, resolution*resolution
	// Each pass has the index of its first voxel, and the strides to the right, down and inward. They decide how faces
	// are merged, so they are the game's.
	passes := [voxel.DirectionCount]struct{ origin, right, down, inward int }{
		voxel.North: {last + last*strideY, -1, -strideY, strideZ},
		voxel.West:  {last * strideY, strideZ, -strideY, 1},
		voxel.South: {last*strideY + last*strideZ, 1, -strideY, -strideZ},
		voxel.East:  {last + last*strideY + last*strideZ, -strideZ, -strideY, -1},
		voxel.Down:  {last, -1, strideZ, strideY},
		voxel.Up:    {last + last*strideY + last*strideZ, -1, -strideZ, -strideY},
	}
	faces := make([]voxel.Cell, resolution*resolution)
	for direction, pass := range passes {
		for layer := range resolution {
			for row := range resolution {
				index := pass.origin + layer*pass.inward + row*pass.down
				for column := range resolution {
					if cell := voxels[index]; cell != 0 && (layer == 0 || isVisibleThrough(cell, voxels[index-pass.inward])) {
						faces[row*resolution+column] = cell
					}
					index += pass.right
				}
			}
			counts[direction] += mergeFaces(faces, resolution)
		}
	}
	return counts
}

func isVisibleThrough(cell, cover voxel.Cell) bool {
	return cover == 0 || cover.ID() == voxel.Glass && cell.ID() != voxel.Glass
}

// mergeFaces clears faces, a square of side cells, by the largest rectangle at each remaining face in turn, and returns
// the number of rectangles.
func mergeFaces(faces []voxel.Cell, side int) (count int) {
	for start, cell := range faces {
		if cell == 0 {
			continue
		}
		bestWidth, bestHeight := 0, 0
		for height, maxWidth := 1, side-start%side; height <= side-start/side && maxWidth > 0; height++ {
			row, width := faces[start+(height-1)*side:], 0
			for width < maxWidth && row[width] == cell {
				width++
			}
			maxWidth = width
			if width*height > bestWidth*bestHeight {
				bestWidth, bestHeight = width, height
			}
		}
		for row := range bestHeight {
			clear(faces[start+row*side:][:bestWidth])
		}
		count++
	}
	return count
}

// FindMaxRectangleCount returns the most rectangles that the furniture of structure adds to one group of a section,
// wherever it is pasted. structure must be dense.
func FindMaxRectangleCount(structure *voxel.Structure) (maxCount int) {
	const sectionSide, groupCount = voxel.ChunkSide, int(voxel.Up) + 1
	countsByDesign := map[int][groupCount]int{}
	for index, design := range structure.Designs {
		var groupCounts [groupCount]int
		for direction, count := range CountRectangles(design) {
			groupCounts[min(direction, int(voxel.Up))] += count // up and down are one group
		}
		countsByDesign[index] = groupCounts
	}
	sizes := [...]int{structure.Width, structure.Depth, structure.Height}
	strides, counts := [...]int{sizes[1] * sizes[2], sizes[2], 1}, make([]int, sizes[0]*sizes[1]*sizes[2])
	for group := range groupCount {
		clear(counts)
		for i := range counts {
			if cell := structure.Column(i/strides[0], i/strides[1]%sizes[1])[i%sizes[2]]; cell.ID() == voxel.Furniture {
				counts[i] = countsByDesign[cell.DesignIndex()][group]
			}
		}
		// After the three axes, each count is that of the section whose minimum corner is there.
		for axis, stride := range strides {
			for i := range counts {
				for offset := 1; offset < min(sectionSide, sizes[axis]-i/stride%sizes[axis]); offset++ {
					counts[i] += counts[i+offset*stride]
				}
			}
		}
		maxCount = max(maxCount, slices.Max(counts))
	}
	return maxCount
}
