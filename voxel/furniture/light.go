package furniture

import (
	"slices"

	"terrace/voxel"
)

// WithLight returns design with or without light. The game derives light from the voxels, so it replaces the least
// exposed voxel with a lamp, or replaces each lamp with an adjacent material.
func WithLight(design voxel.Design, emitsLight bool) voxel.Design {
	if EmitsLight(design) == emitsLight {
		return design
	}
	resolution, voxels := design.Resolution, ListVoxels(design)
	if emitsLight {
		voxels[findLeastExposedVoxel(resolution, voxels)] = voxel.WickerLamp.Cell()
	} else {
		originalVoxels := slices.Clone(voxels)
		for i, cell := range originalVoxels {
			if isLamp(cell) {
				voxels[i] = selectLampReplacement(listOpaqueNeighbors(resolution, originalVoxels, i))
			}
		}
	}
	design.Runs = NewDesign(resolution, voxels).Runs
	return design
}

func isLamp(cell voxel.Cell) bool { return cell.ID() == voxel.Torch || cell.ID() == voxel.WickerLamp }

func selectLampReplacement(neighbors []voxel.Cell) voxel.Cell {
	if i := slices.IndexFunc(neighbors, func(cell voxel.Cell) bool { return !isLamp(cell) }); i >= 0 {
		return neighbors[i]
	}
	return voxel.Sand.Cell() // the material whose color is nearest to a lamp's
}

// findLeastExposedVoxel returns the index of the first non-air voxel with the most opaque neighbors.
func findLeastExposedVoxel(resolution int, voxels []voxel.Cell) (bestIndex int) {
	const directionCount = int(voxel.DirectionCount)
	maxCount := -1
	for i := 0; i < len(voxels) && maxCount < directionCount; i++ {
		if voxels[i] == 0 {
			continue
		}
		if count := len(listOpaqueNeighbors(resolution, voxels, i)); count > maxCount {
			bestIndex, maxCount = i, count
		}
	}
	return bestIndex
}

// listOpaqueNeighbors returns the voxels that share a face with voxels[index] and are neither air nor glass.
func listOpaqueNeighbors(resolution int, voxels []voxel.Cell, index int) (neighbors []voxel.Cell) {
	for _, stride := range []int{1, resolution, resolution * resolution} {
		coordinate := index / stride % resolution
		if coordinate > 0 {
			neighbors = append(neighbors, voxels[index-stride])
		}
		if coordinate < resolution-1 {
			neighbors = append(neighbors, voxels[index+stride])
		}
	}
	return slices.DeleteFunc(neighbors, isClear)
}
