package furniture

import (
	"slices"

	"terrace/voxel"
)

// temperateClimate has the temperature and the humidity with which the game tints water in furniture.
var temperateClimate = voxel.NewClimate(12, 12)

// substituteIDs are the unpainted materials that may replace a block which is not a plain cube.
var substituteIDs = []voxel.ID{
	voxel.Planks, voxel.Cobblestone, voxel.StoneBrick, voxel.Granite, voxel.Sandstone, voxel.Basalt, voxel.Marble, voxel.Bricks, voxel.Clay,
}

// MaterialTable converts blocks to the voxels of a design. All its cells are canonical.
type MaterialTable struct {
	Blocks  *voxel.Catalogue
	Palette voxel.Palette
	// Designs has the designs of the furniture cells to convert. It may be nil.
	Designs map[int]voxel.Design
}

// GetColor returns the color in which cell appears from a distance.
func (t MaterialTable) GetColor(cell voxel.Cell) voxel.RGB {
	if paintIndex, isPainted := t.Blocks.PaintIndex(cell); isPainted {
		return t.Palette[paintIndex]
	}
	return t.Blocks.MapColor(cell, temperateClimate, 0, &t.Palette)
}

// GetMaterial returns the voxel for cell. The game draws each voxel as a cube with no climate tint, so a tinted block
// and one of another shape become the material of the nearest color. A block with no collision box becomes air, unless
// the game's hammer accepts it.
func (t MaterialTable) GetMaterial(cell voxel.Cell) voxel.Cell {
	block := t.Blocks.Block(cell.ID())
	switch {
	case cell.ID() == voxel.Furniture:
		return getCommonestVoxel(t.Designs[cell.DesignIndex()])
	case t.Blocks.FluidID(cell) != voxel.Air:
		return t.Blocks.FluidID(cell).Cell()
	case cell.ID() == voxel.Glass || cell.ID() == voxel.Carpet || isLamp(cell):
		return cell
	case !block.Collides || block.Kind == voxel.KindUnknown:
		return 0
	case !block.Transparent && cell.ID() != voxel.Grass:
		return cell
	}
	return t.findNearestMaterial(cell)
}

func (t MaterialTable) findNearestMaterial(cell voxel.Cell) voxel.Cell {
	var candidates []voxel.Cell
	for _, id := range substituteIDs {
		candidates = append(candidates, id.Cell())
	}
	for paintIndex := range t.Palette {
		paintedClay, _ := t.Blocks.ApplyPaint(voxel.Clay.Cell(), paintIndex)
		candidates = append(candidates, paintedClay)
	}
	target := t.GetColor(cell)
	computeDistance := func(candidate voxel.Cell) int { return t.GetColor(candidate).GetSquaredDistance(target) }
	return slices.MinFunc(candidates, func(a, b voxel.Cell) int { return computeDistance(a) - computeDistance(b) })
}

// getCommonestVoxel returns the most frequent voxel of design other than air, or air if there is none.
func getCommonestVoxel(design voxel.Design) (commonestCell voxel.Cell) {
	counts := map[voxel.Cell]int{}
	for _, run := range design.Runs {
		if run.Cell != 0 {
			counts[run.Cell] += run.Count
		}
		if counts[run.Cell] > counts[commonestCell] {
			commonestCell = run.Cell
		}
	}
	return commonestCell
}
