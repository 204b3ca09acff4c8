package voxel

// ColumnSurface holds the topmost cells of a column. It is sufficient for map rendering and much cheaper to read
// than the full column. A field is air if the column has no matching cell.
type ColumnSurface struct {
	// Top is the highest visible cell, Solid the highest colliding or magma cell, and Ground the highest ground
	// cell.
	Top, Solid, Ground    Cell
	TopY, SolidY, GroundY uint8
	// Covered is true if the column has a nonzero cell above [SurfaceScanner.MaxY].
	Covered bool
}

// ChunkSurface is the top-down summary of a chunk, indexed by [ColumnPos.Index].
type ChunkSurface struct {
	Columns [ChunkColumns]ColumnSurface
	Climate ClimateMap
}

// SurfaceScanner computes a [ColumnSurface] from the cells of a column.
type SurfaceScanner struct {
	Blocks *Catalogue
	// MaxY is the highest y that is scanned, inclusive.
	MaxY int
}

// ScanCell updates surface with cell at height y. The caller passes the nonzero cells of a column in descending y,
// and stops when ScanCell returns true, which it does for the first ground cell.
func (s SurfaceScanner) ScanCell(surface *ColumnSurface, cell Cell, y int) bool {
	if y > s.MaxY {
		surface.Covered = true
		return false
	}
	block := &s.Blocks.blocks[cell.ID()]
	if surface.Top == 0 && block.Kind != KindTechnical && block.Kind != KindAir {
		surface.Top, surface.TopY = cell, uint8(y)
	}
	if surface.Solid == 0 && (block.Collides || block.ID == Magma) {
		surface.Solid, surface.SolidY = cell, uint8(y)
	}
	if !s.Blocks.IsGround(cell) {
		return false
	}
	surface.Ground, surface.GroundY = cell, uint8(y)
	return true
}

// ScanColumn returns the surface of column.
func (s SurfaceScanner) ScanColumn(column *Column) (surface ColumnSurface) {
	for y := column.TopY(); y >= 0; y-- {
		if column[y] != 0 && s.ScanCell(&surface, column[y], y) {
			break
		}
	}
	return surface
}
