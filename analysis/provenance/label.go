// Package provenance records which cells of a column are terrain and which are built, so that build detection need
// not infer that from shapes. A record holds a hash of its column, and applies only while the hash matches.
package provenance

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Origin is the recorded class of a cell.
type Origin uint8

// Values of [Origin].
const (
	// Unknown leaves the cell to the heuristics of build detection.
	Unknown Origin = iota
	Terrain
	Built
)

// Label holds the origins of one column's cells. Its masks are disjoint, and a cell in none of them is terrain.
type Label struct {
	Built, Unknown cellset.HeightMask
	// Unprotected holds the built cells that the user has marked as terrain.
	Unprotected cellset.HeightMask
	// IsPinned is set if the user has protected the column. Built then applies even if the hash does not match.
	IsPinned bool
	// MinCaveY is the y from which all air under the ground is a cave or an overhang that a terrain tool made, and not
	// a room. It is 0 if there is no such air.
	MinCaveY uint8
}

// GetOrigin returns the origin of the cell at y. It is Unknown if l is nil.
func (l *Label) GetOrigin(y int) Origin {
	switch {
	case l == nil || l.Unknown.Has(y):
		return Unknown
	case l.Built.Has(y):
		return Built
	}
	return Terrain
}

// IsAllTerrain reports whether l is not nil and has no built or unknown cell.
func (l *Label) IsAllTerrain() bool { return l != nil && l.Built.Empty() && l.Unknown.Empty() }

// IsUserDefined reports whether the user has protected or unprotected the column. It is false if l is nil.
func (l *Label) IsUserDefined() bool { return l != nil && (l.IsPinned || !l.Unprotected.Empty()) }

// CanBeBuilt reports whether cell is of a block that can belong to a build. Fluids, snow and small plants cannot.
func CanBeBuilt(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return classifyBlock(blocks, cell) != ignoredBlock
}

// blockClass selects the hash to which a block contributes.
type blockClass uint8

const (
	ignoredBlock  blockClass = iota
	stableBlock              // only a player or a tool changes it
	volatileBlock            // the game can also add or remove it
)

func classifyBlock(blocks *voxel.Catalogue, cell voxel.Cell) blockClass {
	switch kind := blocks.Kind(cell); {
	case blocks.IsGround(cell):
		return stableBlock
	case kind == voxel.KindLeaves, cell.ID() == voxel.Ice, cell.ID() == voxel.Cactus:
		return volatileBlock
	case kind == voxel.KindLog, blocks.IsCrafted(cell):
		return stableBlock
	}
	return ignoredBlock
}
