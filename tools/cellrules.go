package tools

import (
	"cmp"

	"terrace/analysis/builds"
	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// soilDepth is the depth, in blocks, of the topsoil on reshaped ground.
const soilDepth = builds.SoilDepth

// horizontalDirections lists the four horizontal directions in the order of a fence's connection bits, which is also
// that of [voxel.ColumnPos.Neighbors].
var horizontalDirections = [...]voxel.Direction{voxel.East, voxel.West, voxel.South, voxel.North}

// canTreeCellReplace reports whether treeCell may overwrite existingCell. Logs and leaves replace tree parts of a
// higher [trees.Part], snow, fire and plants without collision. Other cells replace only air.
func canTreeCellReplace(blocks *voxel.Catalogue, treeCell, existingCell voxel.Cell) bool {
	switch part, existingPart := trees.Classify(blocks, treeCell), trees.Classify(blocks, existingCell); {
	case existingCell == 0:
		return true
	case part == trees.NotTree || part == trees.Ivy:
		return false
	case existingPart != trees.NotTree:
		return existingPart > part
	}
	return trees.IsCoverOrFire(blocks, existingCell) || blocks.Kind(existingCell) == voxel.KindPlant && !blocks.Block(existingCell.ID()).Collides
}

func isRock(id voxel.ID) bool {
	return id == voxel.Granite || id == voxel.Basalt || id == voxel.Sandstone
}

func isFluid(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return blocks.FluidID(cell) != voxel.Air
}

func isWaterOrIce(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return blocks.ContainsWater(cell) || cell.ID() == voxel.Ice
}

// isFlowingWater reports whether cell is water with a nonzero flow level, that is, not a source block.
func isFlowingWater(cell voxel.Cell) bool {
	return cell.ID() == voxel.Water && cell.FlowLevel() != 0
}

// isReplaceable reports whether cell is air, or a natural block without collision.
func isReplaceable(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	block := blocks.Block(cell.ID())
	return !block.Collides && block.Kind < voxel.KindBuilding
}

// getCellAfterRemoval returns the cell that remains when the block in cell is removed: water or air.
func getCellAfterRemoval(blocks *voxel.Catalogue, cell voxel.Cell) voxel.Cell {
	if blocks.ContainsWater(cell) {
		return voxel.Water.Cell()
	}
	return 0
}

// submergeColumn fills column with water from groundY+1 to waterLevel. It removes plants and converts grass to
// dirt.
func submergeColumn(blocks *voxel.Catalogue, column *voxel.Column, groundY, waterLevel int) {
	if column[groundY].ID() == voxel.Grass {
		column[groundY] = voxel.Dirt.Cell()
	}
	for y := groundY + 1; y < voxel.MaxHeight; y++ {
		isPlant := blocks.Kind(column[y]) == voxel.KindPlant && column[y].ID() != voxel.Ivy
		switch {
		case y > waterLevel && isPlant: // remove the part of a cactus above waterLevel
			column[y] = 0
		case y > waterLevel:
			return
		case blocks.Kind(column[y]) < voxel.KindBuilding && !blocks.Block(column[y].ID()).BlocksFluids && !isFluid(blocks, column[y]):
			column[y] = voxel.Water.Cell()
		}
	}
}

// validateBlock returns an error if cell cannot be placed in w.
func validateBlock(w *world.World, cell voxel.Cell) error {
	blocks := w.Catalogue()
	isMod, _ := blocks.IsMod(cell.ID())
	if kind := blocks.Kind(cell); kind == voxel.KindUnknown && !isMod || kind == voxel.KindItem || !blocks.IsStandalone(cell.ID()) {
		return message.Errorf("block %d cannot be placed in a world of version %v", cell.ID(), blocks.Version())
	}
	if cell.ID() == voxel.Sapling {
		return checkRange("the block's data", int(cell.Data()), 0, getMaxSaplingData(blocks))
	}
	// The game uses the data of these blocks as a table index, and fails on larger values.
	if maxData, isLimited := map[voxel.ID]int{voxel.Torch: 4, voxel.Chest: 3, voxel.Furnace: 3, voxel.LitFurnace: 3}[cell.ID()]; isLimited {
		return checkRange("the block's data", int(cell.Data()), 0, maxData)
	}
	return nil
}

// validateMix applies [validateBlock] to each block of mix.
func validateMix(w *world.World, mix voxel.Mix) (err error) {
	for cell := range mix.Cells() {
		err = cmp.Or(err, validateBlock(w, cell))
	}
	return err
}

// getMaxSaplingData returns the data of the newest sapling species in the version of blocks.
func getMaxSaplingData(blocks *voxel.Catalogue) int {
	const poplarData = 5
	saplingCell := voxel.NewCell(voxel.Sapling, poplarData)
	for blocks.FromCanonical(saplingCell) != saplingCell {
		saplingCell = saplingCell.WithData(saplingCell.Data() - 1)
	}
	return int(saplingCell.Data())
}
