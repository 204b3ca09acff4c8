package reconcile

import (
	"terrace/voxel"
	"terrace/voxel/transform"
	"terrace/world/gamestate"
)

// Transfer describes the source and the transform of a paste or move.
// A commit uses it to copy or relocate the project entries of the pasted cells.
type Transfer struct {
	// Source is nil for cells that do not come from a world.
	Source *gamestate.Snapshot
	// Transform maps source positions to target positions.
	Transform transform.Transform
	// ContainsSource reports whether the cell at a source position is transferred.
	ContainsSource func(voxel.BlockPos) bool
	// ContainsTarget reports whether a block has been pasted at a target position.
	ContainsTarget func(voxel.BlockPos) bool
	// ConvertItem returns an item in the target's version, or air if that has no equivalent.
	ConvertItem func(voxel.Cell) voxel.Cell
	// RemovesSource is set for a move within one world. Players and creatures then move with the cells.
	RemovesSource bool
}

// IsMove reports whether t removes its source cells. t may be nil.
func (t *Transfer) IsMove() bool { return t != nil && t.RemovesSource }

// MovesCell reports whether t moves the cell at pos elsewhere. t may be nil.
func (t *Transfer) MovesCell(pos voxel.BlockPos) bool { return t.IsMove() && t.ContainsSource(pos) }

// getSource returns t.Source, or nil if t is nil.
func (t *Transfer) getSource() *gamestate.Snapshot {
	if t == nil {
		return nil
	}
	return t.Source
}
