// Package stats measures what a transaction changed, by comparing the states before and after it.
package stats

import (
	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/world/gamestate"
)

// Change is the measured difference between two states of a world, independent of the operation that caused it.
// A chunk that the world lacks is compared as its prediction.
type Change struct {
	// CellCount is the number of cells that differ. OutsideCellCount counts those outside the target heights.
	CellCount, OutsideCellCount int
	// ColumnCount is the number of changed columns that have target heights.
	ColumnCount int
	// ClimateColumnCount is the number of columns whose climate differs.
	ClimateColumnCount int
	// RemovedBuiltCount is the number of player-built blocks that were removed.
	RemovedBuiltCount int
	// LostItems has the items that were removed from containers.
	LostItems []gamestate.ItemCount
	// AddedWaterCount and AddedMagmaCount are the numbers of cells that gained the fluid, minus those from which a
	// move removed it.
	AddedWaterCount, AddedMagmaCount int
	AddedTreeCount, RemovedTreeCount int
	// The counts of creatures include boats. At most one of AddedCreatureCount and RemovedCreatureCount is not 0.
	MovedCreatureCount, AddedCreatureCount, RemovedCreatureCount int
	// HazardCounts is the number of cells, by kind, that the game will now change and would not have changed before.
	// The count of [stability.Exposed] is 0.
	HazardCounts     [stability.KindCount]int
	IsProjectChanged bool
	// LossColumns has the columns where built blocks, items or the bottom bedrock were lost, where an entity has no
	// safe position, and those of HazardCounts.
	LossColumns []voxel.ColumnPos
	// OutsideColumns has the changed columns that have no target heights.
	OutsideColumns []voxel.ColumnPos
	// OutsideBlocks has the cells of OutsideCellCount, each as its new block or, if that is air, its old one.
	OutsideBlocks BlockTally

	removedBuiltBlocks         BlockTally
	hazardBlocks               [stability.KindCount]BlockTally
	removedBedrockCount        int // columns that lost their bottom bedrock cell
	removedStructureBlockCount int // blocks of generated graves, traps and cairns
}

// addTerrainCounts adds the fields of other that are measured per chunk.
func (c *Change) addTerrainCounts(other *Change) {
	c.CellCount += other.CellCount
	c.OutsideCellCount += other.OutsideCellCount
	c.ColumnCount += other.ColumnCount
	c.ClimateColumnCount += other.ClimateColumnCount
	c.RemovedBuiltCount += other.RemovedBuiltCount
	c.AddedWaterCount += other.AddedWaterCount
	c.AddedMagmaCount += other.AddedMagmaCount
	c.AddedTreeCount += other.AddedTreeCount
	c.RemovedTreeCount += other.RemovedTreeCount
	c.removedBedrockCount += other.removedBedrockCount
	c.removedStructureBlockCount += other.removedStructureBlockCount
	c.OutsideBlocks.addTally(other.OutsideBlocks)
	c.removedBuiltBlocks.addTally(other.removedBuiltBlocks)
	c.LossColumns = append(c.LossColumns, other.LossColumns...)
	c.OutsideColumns = append(c.OutsideColumns, other.OutsideColumns...)
}
