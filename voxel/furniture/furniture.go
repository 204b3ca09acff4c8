// Package furniture has the game's rules for furniture designs and for the cells that show them.
package furniture

import (
	"errors"
	"math"
	"slices"

	"terrace/voxel"
)

// The limits of the unmodded game.
const (
	MinResolution, MaxResolution = 2, 16
	// MaxDesignCount is also the first index that stops a world from loading.
	MaxDesignCount = 1024
)

// NoInteraction is the [voxel.Design.Interaction] of a design with one state.
const NoInteraction = "None"

// CheckVersion returns an error if version has no furniture.
func CheckVersion(version voxel.Version) error {
	if version < voxel.Version129 {
		return errors.New("furniture came with version 1.29 of the game, and this world is older")
	}
	return nil
}

// GetVoxelPos is the inverse of [GetVoxelIndex].
func GetVoxelPos(resolution, index int) (x, y, z int) {
	return index % resolution, index / resolution % resolution, index / resolution / resolution
}

// GetVoxelIndex returns the index of a voxel in the grid of a design.
func GetVoxelIndex(resolution, x, y, z int) int { return x + resolution*(y+resolution*z) }

// NewDesign returns an unnamed design with one state. voxels is indexed by [GetVoxelIndex], and must not be all air,
// which hangs the game.
func NewDesign(resolution int, voxels []voxel.Cell) voxel.Design {
	design := voxel.Design{Resolution: resolution, Interaction: NoInteraction, Linked: -1}
	for start, end := 0, 0; start < len(voxels); start = end {
		for end < len(voxels) && voxels[end] == voxels[start] {
			end++
		}
		design.Runs = append(design.Runs, voxel.Run{Cell: voxels[start], Count: end - start})
	}
	return design
}

// ListVoxels returns the grid of design, indexed by [GetVoxelIndex].
func ListVoxels(design voxel.Design) []voxel.Cell {
	voxels := make([]voxel.Cell, design.Resolution*design.Resolution*design.Resolution)
	start := 0
	for _, run := range design.Runs {
		for i := start; i < start+run.Count && run.Cell != 0; i++ {
			voxels[i] = run.Cell
		}
		start += run.Count
	}
	return voxels
}

// NewCell returns the unturned cell, or the item, of design at index. The game reads the shadow and the light from the
// cell, and never corrects them.
func NewCell(design voxel.Design, index int) voxel.Cell {
	const shadowShift, lightBit = 12, 1 << 14
	data := uint32(computeShadow(design)) << shadowShift
	if EmitsLight(design) {
		data |= lightBit
	}
	return voxel.NewCell(voxel.Furniture, data).WithDesignIndex(index)
}

// EmitsLight reports whether design has a torch or a lamp.
func EmitsLight(design voxel.Design) bool {
	return slices.ContainsFunc(design.Runs, func(run voxel.Run) bool { return isLamp(run.Cell) })
}

// computeShadow returns the strength of the shadow, from 0 to 3. It uses float32, as the game does, to round ties alike.
func computeShadow(design voxel.Design) int {
	const maxShadow = 3
	resolution, voxels := design.Resolution, ListVoxels(design)
	var sum float32
	for z := range resolution {
		for x := range resolution {
			height := resolution
			for height > 0 && isClear(voxels[GetVoxelIndex(resolution, x, height-1, z)]) {
				height--
			}
			sum += float32(height) / float32(resolution)
		}
	}
	strength := float32(float32(sum/float32(resolution*resolution))*maxShadow) * 1.5
	return min(int(math.RoundToEven(float64(strength))), maxShadow)
}

func isClear(cell voxel.Cell) bool { return cell.ID() == voxel.Air || cell.ID() == voxel.Glass }
