package furniture

import (
	"context"
	"errors"

	"terrace/internal/message"
	"terrace/voxel"
)

// Shrink returns furniture with one voxel for each cell of structure, converted by getMaterial. A structure of at most
// [MaxResolution] cells each way becomes one design, in which it is centered on the floor. A larger one becomes several
// blocks, of which equal ones share a design.
func Shrink(ctx context.Context, structure *voxel.Structure, getMaterial func(voxel.Cell) voxel.Cell) (*voxel.Structure, error) {
	resolution := min(max(structure.Width, structure.Height, structure.Depth, MinResolution), MaxResolution)
	countBlocks := func(cellCount int) int { return (cellCount + resolution - 1) / resolution }
	result, err := voxel.NewStructure(countBlocks(structure.Width), countBlocks(structure.Height), countBlocks(structure.Depth))
	if err != nil {
		return nil, err
	}
	var offset voxel.BlockPos
	if result.Width*result.Height*result.Depth == 1 {
		offset = voxel.BlockPos{X: (resolution - structure.Width) / 2, Z: (resolution - structure.Depth) / 2}
	}
	cellsByKey := map[string]voxel.Cell{}
	for pos := range result.StoredColumns() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for y := range result.Height {
			corner := voxel.BlockPos{X: pos.X*resolution - offset.X, Y: y * resolution, Z: pos.Z*resolution - offset.Z}
			design := readDesign(structure, corner, resolution, getMaterial)
			if IsEmpty(design) {
				continue
			}
			key := EncodeState(design)
			if cellsByKey[key] == 0 {
				index := len(result.Designs)
				result.Designs[index], cellsByKey[key] = design, NewCell(design, index)
			}
			result.Column(pos.X, pos.Z)[y] = cellsByKey[key]
		}
		if len(result.Designs) > MaxDesignCount {
			return nil, message.Errorf("the selection needs more than the %d designs that a world can have; select less", MaxDesignCount)
		}
	}
	if len(result.Designs) == 0 {
		return nil, errors.New("the selection has no blocks to make furniture of")
	}
	return result, nil
}

// readDesign returns the design of the cube of structure that starts at corner. Cells outside structure are air.
func readDesign(structure *voxel.Structure, corner voxel.BlockPos, resolution int, getMaterial func(voxel.Cell) voxel.Cell) voxel.Design {
	voxels := make([]voxel.Cell, resolution*resolution*resolution)
	cube := voxel.Area{Min: corner.Column(), Width: resolution, Depth: resolution}
	var previousCell, material voxel.Cell
	for pos := range cube.Intersect(voxel.Area{Width: structure.Width, Depth: structure.Depth}).Columns() {
		for y, cell := range structure.Column(pos.X, pos.Z)[corner.Y:min(corner.Y+resolution, structure.Height)] {
			if cell != previousCell {
				previousCell, material = cell, getMaterial(cell)
			}
			voxels[GetVoxelIndex(resolution, pos.X-corner.X, y, pos.Z-corner.Z)] = material
		}
	}
	return NewDesign(resolution, voxels)
}

// Expand returns a cube with one cell for each voxel of design. It is the inverse of [Shrink].
func Expand(design voxel.Design) (*voxel.Structure, error) {
	resolution := design.Resolution
	structure, err := voxel.NewStructure(resolution, resolution, resolution)
	if err != nil {
		return nil, err
	}
	voxels := ListVoxels(design)
	for pos := range structure.StoredColumns() {
		column := structure.Column(pos.X, pos.Z)
		for y := range column {
			column[y] = voxels[GetVoxelIndex(resolution, pos.X, y, pos.Z)]
		}
	}
	return structure, nil
}
