package voxel

// ToCanonical converts cell from the encoding of c's version to the canonical encoding, that of 1.29 and later.
// Earlier versions assign other meanings to some IDs and data bits.
func (c *Catalogue) ToCanonical(cell Cell) Cell {
	if c.version >= Version129 {
		return cell
	}
	data := cell.Data()
	paintedData := 2*data + 1
	switch id := cell.ID(); id {
	case legacyPaintedPlanks:
		return NewCell(Planks, paintedData)
	case legacyPaintedGranite:
		return NewCell(Granite, paintedData)
	case legacyPaintedBricks:
		return NewCell(Bricks, paintedData)
	case legacyPaintedBasalt:
		return NewCell(Basalt, paintedData)
	case Wire, legacyWireUp, legacyWireDown, legacyWireUpDown:
		return NewCell(Wire, data+16*uint32(id-Wire))
	case Lightbulb:
		return cell.WithData(data>>1 + 8*15*(data&1))
	case LED:
		return cell.WithData(data>>1 + 8*[]uint32{2, 5}[data&1])
	case FourLED:
		return cell.WithData(data>>1 + 8*[]uint32{3, 0}[data&1])
	case SevenSegmentDisplay:
		return cell.WithData(data>>2 + 8*[]uint32{2, 5, 3, 0}[data&3])
	}
	return cell
}

// PaintIndex returns the [Palette] index of cell, and whether it is painted.
func (c *Catalogue) PaintIndex(cell Cell) (paletteIndex int, isPainted bool) {
	cell = c.ToCanonical(cell)
	data := cell.Data()
	if cell.ID() == Carpet {
		return int(data & 15), true
	}
	paintFlag := c.blocks[cell.ID()].paintFlag
	if data&paintFlag == 0 {
		return 0, false
	}
	return int(data / paintFlag >> 1 & 15), true
}

// LightEmission returns the light level that cell emits, 0 to 15.
func (c *Catalogue) LightEmission(cell Cell) uint8 {
	maxEmission := c.blocks[cell.ID()].maxEmission
	if maxEmission == 0 {
		return 0
	}
	data := c.ToCanonical(cell).Data()
	switch cell.ID() {
	case ChristmasTree:
		return maxEmission * uint8(data&1)
	case Furniture:
		return maxEmission * uint8(data>>14&1)
	case Lightbulb:
		return uint8(data >> 3 & 15)
	case Campfire:
		if data == 0 {
			return 0
		}
		return uint8(min(8+data/2, 15))
	}
	return maxEmission
}

// ContainsWater reports whether cell is water or a [KindWaterPlant] block.
func (c *Catalogue) ContainsWater(cell Cell) bool {
	return cell.ID() == Water || c.Kind(cell) == KindWaterPlant
}

// FluidID returns the fluid in cell: [Water], [Magma], or [Air] if there is none.
func (c *Catalogue) FluidID(cell Cell) ID {
	switch {
	case c.ContainsWater(cell):
		return Water
	case cell.ID() == Magma:
		return Magma
	}
	return Air
}

// IsGround reports whether cell is unpainted rock, soil or ore, or the block given to [Catalogue.WithGround]. Ice
// is not ground.
func (c *Catalogue) IsGround(cell Cell) bool { return !matchesMask(cell, c.nonGroundMasks[cell.ID()]) }

// IsCrafted reports whether cell is a block that players make: a building block, painted ground or tilled soil.
// Unknown blocks, including those of mods, count as crafted.
func (c *Catalogue) IsCrafted(cell Cell) bool { return matchesMask(cell, c.craftedMasks[cell.ID()]) }

// GroundY returns the y of the highest ground cell of column, or -1 if there is none.
func (c *Catalogue) GroundY(column *Column) int {
	y := column.TopY()
	for y >= 0 && !c.IsGround(column[y]) {
		y--
	}
	return y
}

// UpdateSurfaceBits returns cell with the data bits that depend on the cell above recomputed: the surface bit of a
// fluid and the snow flag of grass. The game does not recompute them when it loads a chunk.
func (c *Catalogue) UpdateSurfaceBits(cell, above Cell) Cell {
	const surfaceBit = 1 << 4
	var isCovered bool
	switch {
	case cell.ID() == Grass && above.ID() == Snow:
		return cell.WithData(1)
	case cell.ID() == Grass:
		return Grass.Cell()
	case c.version < Version129:
		return cell
	case cell.ID() == Magma:
		isCovered = above.ID() == Magma
	case c.ContainsWater(cell):
		isCovered = c.ContainsWater(above)
	default:
		return cell
	}
	if isCovered {
		return cell.WithData(cell.Data() &^ surfaceBit)
	}
	return cell.WithData(cell.Data() | surfaceBit)
}

// ApplyPaint returns the canonical cell painted with paletteIndex, and whether the block can be painted.
func (c *Catalogue) ApplyPaint(cell Cell, paletteIndex int) (Cell, bool) {
	if cell.ID() == Carpet {
		return cell.WithData(uint32(paletteIndex & 15)), true
	}
	paintFlag := c.blocks[cell.ID()].paintFlag
	return cell.WithData(cell.Data()&^(paintFlag*31) | paintFlag*uint32(1|paletteIndex&15<<1)), paintFlag != 0
}

// IsStandalone reports whether id can be placed with no other data or block. It is false for furniture, which
// needs a design, for a piston head and for [KindTechnical] blocks.
func (c *Catalogue) IsStandalone(id ID) bool {
	return id != Furniture && id != PistonHead && c.Block(id).Kind != KindTechnical
}

// CopyPaint returns target with the paint of source. It returns target unchanged if source has none.
func (c *Catalogue) CopyPaint(target, source Cell) Cell {
	if paletteIndex, isPainted := c.PaintIndex(source); isPainted {
		target, _ = c.ApplyPaint(target, paletteIndex)
	}
	return target
}
