package seating

import (
	"slices"

	"terrace/analysis/builds"
	"terrace/voxel"
)

// readColumn copies the column at pos, without partial trees, and initializes its state.
func (a *analyzer) readColumn(pos voxel.ColumnPos) {
	c, cells := a.getState(pos), a.getCells(pos)
	copy(cells, a.Column(pos.X, pos.Z))
	c.minBuiltLayer = a.Height
	if y := slices.IndexFunc(cells, voxel.CanonicalCatalogue().IsCrafted); y >= 0 {
		c.minBuiltLayer = y
	}
	if a.Source == nil {
		c.surface, c.hasSurface = inferSurface(cells)
		c.hasTerrain = c.hasSurface
		return
	}
	for y := range a.Source.PartialTrees.Column(pos).All() {
		cells[y] = 0
	}
	if heights := a.Source.Built.Column(pos); !heights.Empty() {
		minLayer, _ := heights.Bounds()
		c.minBuiltLayer = min(c.minBuiltLayer, minLayer)
	}
	c.surface, c.hasSurface = a.Source.Surfaces[pos]
	c.hasTerrain = c.hasSurface && voxel.CanonicalCatalogue().IsGround(a.getCell(pos.At(c.surface.GroundLayer)))
}

// inferSurface returns the surface of the terrain in a column of a schematic: the highest soil in a run of ground
// that starts at the lowest layer or is as thick as natural topsoil. Rock is ignored, because it may be a wall.
func inferSurface(cells []voxel.Cell) (surface Surface, found bool) {
	runStart := 0
	for y, cell := range cells {
		switch {
		case !voxel.CanonicalCatalogue().IsGround(cell):
			runStart = y + 1
		case builds.IsSoil(cell.ID()) && (runStart == 0 || y-runStart >= builds.SoilDepth):
			surface, found = Surface{y, y}, true
		}
	}
	for found && surface.WaterLayer+1 < len(cells) && voxel.CanonicalCatalogue().ContainsWater(cells[surface.WaterLayer+1]) {
		surface.WaterLayer++
	}
	return surface, found
}

// findSurface returns the natural surface at pos, which may be outside the structure.
func (a *analyzer) findSurface(pos voxel.ColumnPos) (surface Surface, isKnown bool) {
	if a.Source != nil {
		surface, isKnown = a.Source.Surfaces[pos]
	} else if a.area.Contains(pos) {
		surface, isKnown = a.getState(pos).surface, a.getState(pos).hasSurface
	}
	return surface, isKnown
}

// classify returns Landscape if the structure has terrain and no build, or uneven terrain with few built columns.
func (a *analyzer) classify() Class {
	const minTerrainPerBuiltColumn, maxLevelRelief = 12, 2
	builtCount, terrainCount, minLayer, maxLayer := 0, 0, a.Height, 0
	for _, c := range a.columns {
		if c.minBuiltLayer < a.Height {
			builtCount++
		}
		if c.hasTerrain {
			terrainCount++
			minLayer, maxLayer = min(minLayer, c.surface.GroundLayer), max(maxLayer, c.surface.GroundLayer)
		}
	}
	isMostlyTerrain := builtCount == 0 || terrainCount > minTerrainPerBuiltColumn*builtCount && maxLayer-minLayer > maxLevelRelief
	switch {
	case terrainCount > 0 && isMostlyTerrain && !a.OmitsTerrain:
		return Landscape
	case builtCount > 0:
		return Build
	}
	return Object
}

// removeMargin removes the bare terrain that is connected to the edge of the structure, and the terrain below the
// lowest build. Enclosed terrain, such as a planter or a yard, stays.
func (a *analyzer) removeMargin() {
	isMargin, minBuiltLayer, hasTerrain := a.fillFromEdge(a.isBareTerrain), a.Height, false
	for _, c := range a.columns {
		minBuiltLayer, hasTerrain = min(minBuiltLayer, c.minBuiltLayer), hasTerrain || c.hasTerrain
	}
	for pos := range a.area.Columns() {
		c, cells := a.getState(pos), a.getCells(pos)
		if !c.hasSurface || c.surface.GroundLayer >= a.Height && !hasTerrain { // a box from under ground is pasted whole
			continue
		}
		endLayer := min(c.surface.GroundLayer, minBuiltLayer-1)
		if isMargin[a.getIndex(pos)] {
			endLayer = c.surface.WaterLayer + 1
			for isGroundCover(a.getCell(pos.At(endLayer))) {
				endLayer++
			}
		}
		clear(cells[:min(max(endLayer, 0), a.Height)])
	}
}

// isBareTerrain reports whether the column at pos has only natural ground, water and ground cover, up to the
// cell on its surface.
func (a *analyzer) isBareTerrain(pos voxel.ColumnPos) bool {
	const playerHeight = 2
	c := a.getState(pos)
	if !c.hasSurface {
		return !slices.ContainsFunc(a.getCells(pos)[:min(playerHeight, a.Height)], isBlock)
	}
	if c.minBuiltLayer < a.Height && c.minBuiltLayer <= c.surface.WaterLayer+1 {
		return false
	}
	cell := a.getCell(pos.At(c.surface.WaterLayer + 1))
	isPlanted := a.Source == nil && voxel.CanonicalCatalogue().Kind(cell) == voxel.KindPlant && cell.ID() != voxel.TallGrass
	return cell == 0 || isGroundCover(cell) && !isPlanted
}

func isGroundCover(cell voxel.Cell) bool {
	kind := voxel.CanonicalCatalogue().Kind(cell)
	return kind == voxel.KindCover || kind == voxel.KindPlant && !isSolid(cell)
}

// fillFromEdge returns, by column index, the columns that are connected to the edge of the structure through
// columns for which isOpen is true.
func (a *analyzer) fillFromEdge(isOpen func(voxel.ColumnPos) bool) []bool {
	isReached := make([]bool, len(a.columns))
	var stack []voxel.ColumnPos
	for x := range a.Width {
		stack = append(stack, voxel.ColumnPos{X: x}, voxel.ColumnPos{X: x, Z: a.Depth - 1})
	}
	for z := range a.Depth {
		stack = append(stack, voxel.ColumnPos{Z: z}, voxel.ColumnPos{X: a.Width - 1, Z: z})
	}
	for len(stack) > 0 {
		pos := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if a.area.Contains(pos) && !isReached[a.getIndex(pos)] && isOpen(pos) {
			isReached[a.getIndex(pos)] = true
			neighbors := pos.Neighbors()
			stack = append(stack, neighbors[:]...)
		}
	}
	return isReached
}

// isInterior reports whether pos is solid or enclosed by solid blocks, including doors, within its layer.
func (a *analyzer) isInterior(pos voxel.BlockPos) bool {
	if !a.area.Contains(pos.Column()) || pos.Y < 0 || pos.Y >= a.Height {
		return false
	}
	if a.exteriors[pos.Y] == nil {
		a.exteriors[pos.Y] = a.fillFromEdge(func(other voxel.ColumnPos) bool { return !isSolid(a.getCell(other.At(pos.Y))) })
	}
	return !a.exteriors[pos.Y][a.getIndex(pos.Column())]
}
