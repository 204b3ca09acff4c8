package diff

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Column describes the changes in one column.
type Column struct {
	// BuiltCount and DugCount are numbers of cells. A cell whose block was replaced by another solid one counts as
	// built.
	BuiltCount, DugCount int16
	// Y is the height of the highest built cell or, if there is none, of the highest dug cell.
	Y uint8
	// HasMinorChange is set for any other difference that the game cannot make on its own, such as a removed
	// flower or an edited climate.
	HasMinorChange bool
}

// classifier distinguishes player changes from those that the game makes on its own.
type classifier struct {
	blocks   *voxel.Catalogue
	seaLevel int // y of the top water cell
}

type changeKind int

const (
	changeNatural changeKind = iota
	changeMinor
	changeDug
	changeBuilt
)

// CompareColumn returns the changes from generatedColumn to currentColumn, for the given climate.
func (c classifier) CompareColumn(generatedColumn, currentColumn rle.Column, climate voxel.Climate) (changes Column) {
	if generatedColumn == currentColumn {
		return changes
	}
	for r, cell := range generatedColumn.Diff(currentColumn) {
		kind := c.classifyRun(r, cell, generatedColumn)
		if kind == changeBuilt && cell.ID() == voxel.Ice {
			kind = c.classifyIce(r, climate)
		}
		if kind == changeNatural && !c.isSpontaneous(r, cell, generatedColumn, currentColumn, climate) {
			kind = changeMinor
		}
		switch kind {
		case changeNatural:
		case changeMinor:
			changes.HasMinorChange = true
		case changeDug:
			changes.DugCount += int16(r.Len())
			if changes.BuiltCount == 0 {
				changes.Y = uint8(r.MaxY)
			}
		case changeBuilt:
			changes.BuiltCount += int16(r.Len())
			changes.Y = uint8(r.MaxY)
		}
	}
	return changes
}

func (c classifier) countCrafted(column rle.Column) (changes Column) {
	for r := range column.Runs() {
		if c.blocks.IsCrafted(r.Cell) {
			changes.BuiltCount += int16(r.Len())
			changes.Y = uint8(r.MaxY)
		}
	}
	return changes
}

// classifyRun classifies the replacement of the generated run r by currentCell. It returns changeNatural for a
// difference that natural processes can cause; CompareColumn then tests it with isSpontaneous.
func (c classifier) classifyRun(r rle.Run, currentCell voxel.Cell, generatedColumn rle.Column) changeKind {
	oldID, newID := c.normalizeBlock(r.Cell), c.normalizeBlock(currentCell)
	switch {
	case oldID == newID && c.blocks.IsCrafted(currentCell) && !c.hasSamePaint(r.Cell, currentCell):
		return changeBuilt
	case oldID == newID, oldID == voxel.Ice && currentCell.ID() == voxel.Water:
		return changeNatural
	case newID == voxel.Water && c.blocks.ContainsWater(r.Cell), currentCell.ID() == voxel.Water && oldID == voxel.Water:
		return changeNatural
	case newID == voxel.Air && c.blocks.Block(oldID).Kind == voxel.KindPlant:
		return changeNatural
	case newID == voxel.Cactus && generatedColumn.Contains(voxel.Cactus.Cell()):
		return changeNatural
	case !c.isNonStructural(newID):
		return changeBuilt
	case !c.isNonStructural(oldID):
		return changeDug
	}
	return changeMinor
}

// classifyIce classifies ice that replaces the generated run r. From 2.4 on, winter freezes any sea, so placed ice
// there is indistinguishable from natural ice and counts as changeMinor.
func (c classifier) classifyIce(r rle.Run, climate voxel.Climate) changeKind {
	const maxSeaIceThickness = 3
	version := c.blocks.Version()
	switch {
	case !c.blocks.ContainsWater(r.Cell) || r.MaxY > c.seaLevel || r.MinY <= c.seaLevel-maxSeaIceThickness:
		return changeBuilt
	case version.IsFreezing(climate, c.seaLevel):
		return changeNatural
	case version >= voxel.Version24:
		return changeMinor
	}
	return changeBuilt
}

// normalizeBlock returns the ID of cell, with grass as dirt, a rotten pumpkin as a pumpkin, and transient blocks
// as air.
func (c classifier) normalizeBlock(cell voxel.Cell) voxel.ID {
	switch id, kind := cell.ID(), c.blocks.Kind(cell); {
	case id == voxel.Grass:
		return voxel.Dirt
	case id == voxel.RottenPumpkin:
		return voxel.Pumpkin
	case id == voxel.Ivy, id == voxel.TallGrass, id == voxel.Shadow, kind == voxel.KindCover, kind == voxel.KindFire:
		return voxel.Air
	case kind == voxel.KindLiquid && cell.FlowLevel() != 0:
		return voxel.Air
	default:
		return id
	}
}

// isNonStructural reports whether id is air, vegetation or liquid, which does not count as built or dug.
func (c classifier) isNonStructural(id voxel.ID) bool {
	switch c.blocks.Block(id).Kind {
	case voxel.KindAir, voxel.KindLeaves, voxel.KindPlant, voxel.KindWaterPlant, voxel.KindLiquid:
		return true
	}
	return false
}

func (c classifier) hasSamePaint(a, b voxel.Cell) bool {
	paint, isPainted := c.blocks.PaintIndex(a)
	otherPaint, isOtherPainted := c.blocks.PaintIndex(b)
	return paint == otherPaint && isPainted == isOtherPainted
}
