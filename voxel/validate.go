package voxel

// CanLoad reports whether the game version of c, with its mods, can load cell.
func (c *Catalogue) CanLoad(cell Cell) bool {
	const maxLegacyID, maxLegacyData = 255, 15 // maximum ID and data values before version 1.29
	if c.Version() < Version129 && (cell.ID() > maxLegacyID || cell.Data() > maxLegacyData) {
		return false
	}
	isMod, _ := c.IsMod(cell.ID())
	return cell.ID() <= c.MaxID() || isMod
}

// Cell returns the cell at height y, or air if y is outside the column.
func (c *Column) Cell(y int) Cell {
	if y < 0 || y >= MaxHeight {
		return 0
	}
	return c[y]
}
