package seating

import (
	"slices"

	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// addColumn adds the cells, the pad and the footing of the column at pos.
func (a *analyzer) addColumn(pos voxel.ColumnPos) {
	pad, hasPad := a.computePad(pos)
	a.addCells(pos, pad.Y)
	minLayer, _ := a.shape.Cells.Column(pos).Bounds()
	if pad.Kind == landscape.FoundationPad {
		a.shape.Footing.Add(pos.At(minLayer))
		if minLayer < pad.Y { // a cellar or a post needs the ground beside it
			pad.Kind = landscape.GroundPad
		}
	}
	if hasPad {
		a.shape.Pads = append(a.shape.Pads, pad)
	}
}

// computePad returns the ground of the column at pos. hasPad is false if the terrain there need not change.
func (a *analyzer) computePad(pos voxel.ColumnPos) (pad landscape.Pad, hasPad bool) {
	const maxOverhangHeight = 6 // the ground under a higher block does not obstruct the build
	c, class := a.getState(pos), a.shape.Class
	pad = landscape.Pad{Pos: pos, Y: a.shape.GroundLayer, Kind: landscape.GroundPad}
	if c.maxLayer < 0 { // a courtyard
		return pad, true
	}
	hasOwnGround := c.hasTerrain && c.minLayer <= c.surface.GroundLayer
	restsOnSurface := c.hasSurface && c.minLayer <= c.surface.GroundLayer+1 && c.surface.GroundLayer <= c.maxLayer
	if restsOnSurface && a.Source != nil && c.surface.GroundLayer > pad.Y+1 { // a part of the build stood higher on a slope
		pad.Y = c.surface.GroundLayer
	}
	switch isLow := c.minLayer <= pad.Y+1 || restsOnSurface; {
	case hasOwnGround && (class == Landscape || c.surface.GroundLayer > pad.Y+1):
		pad.Y, pad.FluidDepth = c.surface.GroundLayer, c.surface.WaterLayer-c.surface.GroundLayer
	case class == Landscape && c.hasSurface && c.surface.GroundLayer > c.maxLayer: // the top of a hill was not copied
		pad.Y = c.maxLayer
	case class == Landscape && !restsOnSurface:
		return pad, false
	case c.hasSurface && !hasOwnGround && c.surface.WaterLayer > c.surface.GroundLayer: // a pier or a boat
		if restsOnSurface {
			pad.Kind = landscape.FoundationPad
		}
		return pad, false
	case isLow && class == Build && !hasOwnGround && needsFoundation(a.getCell(pos.At(c.minLayer))):
		pad.Kind = landscape.FoundationPad
	case isLow || class == Build && a.isInterior(pos.At(pad.Y+1)):
	case class == Build && c.minLayer <= pad.Y+maxOverhangHeight:
		pad.Kind = landscape.OverhangPad
	default:
		return pad, false
	}
	return pad, true
}

// addCells adds the cells to paste in the column at pos, whose ground is at groundLayer.
func (a *analyzer) addCells(pos voxel.ColumnPos, groundLayer int) {
	c, cells, mask := a.getState(pos), a.getCells(pos), a.Mask.Column(pos)
	var pastedLayers cellset.HeightMask
	for y := range min(c.maxLayer+1, voxel.MaxHeight) {
		isPasted := cells[y] != 0
		switch {
		case isPasted, a.shape.Class == Object:
		case y > groundLayer:
			isPasted = a.Mask == nil || mask.Has(y) || a.isInterior(pos.At(y))
		case a.Mask != nil:
			isPasted = mask.Has(y) && (c.hasTerrain || a.isInterior(pos.At(y)) || slices.ContainsFunc(cells[y:min(groundLayer+2, len(cells))], isBlock))
		default:
			isPasted = y > c.minLayer && (c.hasTerrain || a.isInterior(pos.At(y)))
		}
		if isPasted {
			pastedLayers.Add(y)
		}
	}
	a.shape.Cells.AddHeights(pos, pastedLayers)
	// An empty pool or an open stairwell is above the highest block of its column.
	for y := c.maxLayer + 1; c.maxLayer >= 0 && a.shape.Class == Build && y <= groundLayer && a.isInterior(pos.At(y)); y++ {
		a.shape.Cells.Add(pos.At(y))
	}
}

// needsFoundation reports whether bottomCell, the lowest block of a column, should rest on masonry and not on soil.
func needsFoundation(bottomCell voxel.Cell) bool {
	kind := voxel.CanonicalCatalogue().Kind(bottomCell)
	return isSolid(bottomCell) && kind != voxel.KindLeaves && kind != voxel.KindPlant
}
