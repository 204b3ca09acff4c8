package voxel

// substituteIDs maps blocks added after 2.0 to a similar older block, where one exists.
var substituteIDs = map[ID]ID{
	WireThroughCobblestone: WireThroughStone,
	RottenPumpkin:          Pumpkin,
	OneLED:                 LED,
	MulticoloredLED:        LED,
	MimosaWood:             OakWood,
	MimosaLeaves:           OakLeaves,
	Cairn:                  Cobblestone,
	DirtSlab:               CobblestoneSlab,
	DirtStairs:             CobblestoneStairs,
	PoplarWood:             BirchWood,
	PoplarLeaves:           BirchLeaves,
}

// SubstituteUnsupported returns cell if its ID is at most [Catalogue.MaxID]. Otherwise it returns the most similar
// older block, or air if there is none.
func (c *Catalogue) SubstituteUnsupported(cell Cell) Cell {
	if cell.ID() <= c.maxID {
		return cell
	}
	substituteID := substituteIDs[cell.ID()]
	switch c.Block(substituteID).Kind {
	case KindLog, KindSlab, KindStairs, KindElectric:
		return NewCell(substituteID, cell.Data()&7) // keep the orientation bits
	}
	return substituteID.Cell()
}

// FromCanonical converts a cell of the newest version to the closest cell of c's version. It is the inverse of
// [Catalogue.ToCanonical].
func (c *Catalogue) FromCanonical(cell Cell) Cell {
	cell = c.SubstituteUnsupported(cell)
	if cell.ID() == Sapling {
		cell = c.convertSapling(cell)
	}
	if c.version >= Version129 {
		return cell
	}
	const maxData = 15
	id, data := cell.ID(), cell.Data()
	if legacyID, ok := legacyPaintedIDs[id]; ok && data&1 != 0 {
		return NewCell(legacyID, data>>1&maxData)
	}
	switch id {
	case PaintStripperBucket, NandGate, NorGate, CopperAxe, Furniture:
		return 0
	case StoneSlab:
		return NewCell(CobblestoneSlab, data&1)
	case BasaltFence, BrickFence:
		return NewCell(WoodenFence, data&maxData)
	case Wire:
		return NewCell(Wire+ID(data>>4&3), data&maxData)
	case Lightbulb, LED, FourLED, SevenSegmentDisplay:
		nearestCell := cell.WithData(0)
		for legacyData := range uint32(maxData + 1) {
			if canonicalCell := c.ToCanonical(cell.WithData(legacyData)); canonicalCell == cell {
				return cell.WithData(legacyData)
			} else if canonicalCell.Data()&7 == data&7 { // same mounting face
				nearestCell = cell.WithData(legacyData)
			}
		}
		return nearestCell
	}
	if paintFlag := c.blocks[id].paintFlag; paintFlag != 0 && data > maxData {
		data &= paintFlag - 1 // the paint bits do not fit in 4 bits of data
	}
	return cell.WithData(data & maxData)
}

// legacyPaintedIDs maps a block to the separate ID that its painted form has up to 1.28.
var legacyPaintedIDs = map[ID]ID{
	Planks:  legacyPaintedPlanks,
	Granite: legacyPaintedGranite,
	Bricks:  legacyPaintedBricks,
	Basalt:  legacyPaintedBasalt,
}

// convertSapling replaces a species that c's version lacks with the species of its substitute wood.
func (c *Catalogue) convertSapling(cell Cell) Cell {
	const oak, birch, mimosa, poplar = 0, 1, 4, 5
	switch {
	case cell.Data() == mimosa && c.version < Version22:
		return cell.WithData(oak)
	case cell.Data() == poplar && c.version < Version24:
		return cell.WithData(birch)
	}
	return cell
}
