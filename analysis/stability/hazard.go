package stability

import (
	"cmp"

	"terrace/voxel"
)

// Hazard is a cell that the game changes without a player: on loading, or when an adjacent cell changes.
type Hazard struct {
	Kind Kind
	Pos  voxel.BlockPos
}

// Kind is the cause of a [Hazard].
type Kind uint8

// The hazard kinds.
const (
	// Flowing is a water or magma cell that is not at rest.
	Flowing Kind = iota
	// Falling is the lowest cell of a stack of sand or gravel that nothing holds.
	Falling
	// Melting is snow or ice at the top of a column that is not frozen in summer.
	Melting
	// Burning is a fire that consumes the block under or beside it.
	Burning
	// Unsupported is a block that lacks the support that the game requires.
	Unsupported
	// Exposed is a fluid cell with an open side. It may be at rest, as in a waterfall, so only
	// [Comparison.FindNewHazards] reports it.
	Exposed
	// KindCount is the number of kinds.
	KindCount
)

// Compare orders hazards by position, and then by kind.
func (h Hazard) Compare(other Hazard) int {
	return cmp.Or(h.Pos.Compare(other.Pos), cmp.Compare(h.Kind, other.Kind))
}

// HasGravity reports whether the block id falls if nothing holds it.
func HasGravity(id voxel.ID) bool { return id == voxel.Sand || id == voxel.Gravel }

// GetSolidID returns the rock that is most similar to id, which is sand or gravel, and does not fall.
func GetSolidID(id voxel.ID) voxel.ID {
	if id == voxel.Sand {
		return voxel.Sandstone
	}
	return voxel.Granite
}
