// Package circuittest lets tests simulate a structure without a world.
package circuittest

import (
	"terrace/analysis/circuit"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// NewStructureLayout returns the blocks and memories of structure, at their positions in it. It omits furniture.
func NewStructureLayout(structure *voxel.Structure, version voxel.Version) circuit.Layout {
	layout := circuit.Layout{Cells: map[voxel.BlockPos]voxel.Cell{}, Memories: map[voxel.BlockPos]string{}, Version: version}
	for column := range structure.StoredColumns() {
		for y, cell := range structure.Column(column.X, column.Z) {
			if electric.HasPorts(cell.ID()) {
				layout.Cells[column.At(y)] = cell
			}
		}
	}
	for pos, detail := range structure.Details {
		layout.Memories[pos] = detail.Memory
	}
	return layout
}
