package tools

import (
	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/analysis/trees"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/worldgen"
	"terrace/worldgen/features"
)

// strata describes the layers of a column's ground, from the top down.
type strata struct {
	topCell, soilCell, rockCell voxel.Cell
	// depth is the combined thickness of the topCell and soilCell layers. 0 means bare rock.
	depth     int
	hasIceCap bool
}

func newSoilStrata(soilID, rockID voxel.ID, depth int) strata {
	return strata{topCell: soilID.Cell(), soilCell: soilID.Cell(), rockCell: rockID.Cell(), depth: depth}
}

// inferStrata returns the layers of column, whose top ground cell is at groundY. For bare rock it returns the soil
// that the game generates on that rock.
func inferStrata(blocks *voxel.Catalogue, column rle.Column, groundY int) strata {
	layers := strata{topCell: voxel.Grass.Cell(), soilCell: voxel.Dirt.Cell(), rockCell: voxel.Granite.Cell(), depth: soilDepth}
	if groundY < 0 {
		return layers
	}
	for run := range column.RunsBackward() {
		if run.MaxY < groundY-2*soilDepth {
			break
		}
		if run.MinY <= groundY && isRock(run.Cell.ID()) {
			layers.rockCell = run.Cell.ID().Cell()
			break
		}
	}
	switch topCell := column.Cell(groundY); {
	case stability.HasGravity(topCell.ID()):
		layers.topCell, layers.soilCell = topCell, topCell
	case topCell.ID() == voxel.Sandstone:
		layers.topCell, layers.soilCell = voxel.Sand.Cell(), voxel.Sand.Cell()
	case blocks.Kind(topCell) == voxel.KindUnknown && groundY > 0 && builds.IsSoil(column.Cell(groundY-1).ID()):
		layers.topCell = topCell // assume that an unknown block on soil is a mod's grass block
	case blocks.Kind(topCell) != voxel.KindTerrain && blocks.Kind(topCell) != voxel.KindOre:
		layers = strata{topCell: topCell, soilCell: topCell, rockCell: topCell, depth: soilDepth} // assume that topCell is the ground block of a flat world
	}
	return layers
}

// moveGround applies change to the column at pos. Caves below the affected depth are preserved. finish is nil
// without natural cover.
func (s *terrainShaper) moveGround(e *executor, pos voxel.ColumnPos, change heightChange, finish *chunkFinish) {
	var column voxel.Column
	fromY, toY, plannedColumn := int(change.fromY), int(change.toY), s.plan.At(pos)
	buriedY := fromY
	if finish != nil && toY > fromY {
		buriedY = getBuriedY(e, pos, change)
	}
	minY := max(min(min(buriedY, toY)-2*soilDepth, int(change.minBuildY)-1), 0) // no cell below minY is read or written
	originalColumn := e.accessor.Runs(pos)
	originalColumn.UnpackRange(minY, max(originalColumn.TopY(), minY), &column)
	if s.options.ClearBuilds {
		removeBuilds(e, pos, &column, int(change.minBuildY))
	}
	if change.needsNewSurface() || s.options.ClearBuilds {
		removeLandmarks(e, pos, originalColumn, &column, min(fromY, toY))
	}
	removeUnprotectedBlocks(e, pos, &column, min(fromY, toY))
	var buffer [8]voxel.Cell
	coverCells := s.extractCover(e, &column, change, buffer[:0])
	site := worldgen.Site{Pos: pos}
	var layers strata
	if change.needsNewSurface() {
		layers = inferStrata(e.blocks, originalColumn, fromY)
		var rock *voxel.Column
		if finish != nil {
			site = finish.sites[pos.Index()]
			if toY > fromY && isRock(layers.rockCell.ID()) {
				rock = &finish.rock.Columns[pos.Index()]
			}
		}
		removeOverhangIce(e, pos, &column, fromY, originalColumn.TopY())
		switch cover := plannedColumn.Cover; {
		case cover == landscape.Bank, cover == landscape.MagmaBank:
			removeSurfaceFluid(e.blocks, &column, fromY)
		case fromY != toY && cover != landscape.LakeBed:
			clearAboveGround(e, &column, fromY, toY, plannedColumn.FluidY > 0)
		}
		if plannedColumn.FluidY > 0 {
			writePlannedFluid(e.blocks, plannedColumn, &column)
		}
		site.IsUnderwater = e.blocks.ContainsWater(column[toY+1])
		layers = s.selectStrata(e, site, layers)
		if toY < fromY && toY == s.style.siteY {
			fillCavesUnderSite(e, pos, &column, toY, layers.rockCell)
		}
		minNewY := writeGround(e.blocks, &column, buriedY, toY, layers, rock)
		if toY > fromY {
			s.carveCavities(e, pos, &column, minNewY, change, finish)
		}
	}
	s.replaceCover(e, coverCells, &column, originalColumn, change)
	if change.needsNewSurface() && s.options.NaturalCover {
		s.decorateSurface(e, site, &column, change, originalColumn.Cell(max(fromY, 0)), layers.hasIceCap)
	}
	if e.accessor.SetCells(pos.At(minY), column[minY:max(column.TrimmedHeight(), originalColumn.TopY()+1, minY)]) || fromY != toY {
		e.setFlag(flagChanged, pos)
	}
}

// replaceCover writes the plants and snow in coverCells on the new ground, up to the first cell that is obstructed
// or unsupported.
func (s *terrainShaper) replaceCover(e *executor, coverCells []voxel.Cell, column *voxel.Column, originalColumn rle.Column, change heightChange) {
	for i, cell := range coverCells {
		y := int(change.toY) + 1 + i
		if y >= voxel.MaxHeight || column[y] != 0 || !canStandOn(e.blocks, cell, column[y-1], originalColumn.Cell(max(int(change.fromY)+i, 0))) {
			return
		}
		if s.options.NaturalCover && change.needsNewSurface() && (e.blocks.Kind(cell) == voxel.KindCover || stability.HasGravity(column[y-1].ID()) && !stability.HasGravity(originalColumn.Cell(max(int(change.fromY), 0)).ID())) {
			return // snow is recomputed for the new height, and plants from soil are not moved onto sand or gravel
		}
		column[y] = cell
	}
}

// removeBuilds removes the crafted and non-ground build cells at y >= fromY from column.
func removeBuilds(e *executor, pos voxel.ColumnPos, column *voxel.Column, fromY int) {
	for y := max(fromY, 0); y <= column.TopY(); y++ {
		switch cell := column[y]; {
		case cell == 0, e.blocks.IsGround(cell) && !e.blocks.IsCrafted(cell), !e.accessor.Builds().IsBuilt(pos.At(y)):
		case y == fromY:
			column[y] = voxel.Dirt.Cell()
		case y > 0 && y <= e.seaLevel && e.blocks.ContainsWater(column[y-1]):
			column[y] = voxel.Water.Cell()
		default:
			column[y] = 0
			if y+1 < voxel.MaxHeight && e.blocks.Kind(column[y+1]) == voxel.KindCover {
				column[y+1] = 0
			}
		}
	}
}

// removeLandmarks removes generated graves, traps and cairns above fromY from column, which was decoded from
// runs. They span several columns, so they cannot be moved with the ground of one column.
func removeLandmarks(e *executor, pos voxel.ColumnPos, runs rle.Column, column *voxel.Column, fromY int) {
	for r := range runs.RunsBackward() {
		if r.MaxY < fromY-1 {
			return
		}
		if e.blocks.Kind(r.Cell) == voxel.KindTechnical && e.accessor.Builds().IsGenerated(pos.At(r.MaxY), r.Cell) {
			column.Fill(r.MinY, r.MaxY, voxel.Dirt.Cell()) // replace the treasure generator block of a grave
		}
		if r.MaxY > fromY && features.IsStructureBlock(r.Cell.ID()) && !e.accessor.Builds().IsBuilt(pos.At(r.MaxY)) {
			column.Fill(r.MinY, r.MaxY, 0)
		}
	}
}

// removeOverhangIce removes natural ice with air under it, and its snow. Such ice covers an overhang of a peak,
// and would be unsupported after the ground moves.
func removeOverhangIce(e *executor, pos voxel.ColumnPos, column *voxel.Column, groundY, topY int) {
	for y := topY; y > max(groundY+1, e.seaLevel); y-- {
		if column[y].ID() != voxel.Ice || column[y-1] != 0 || e.accessor.Builds().IsBuilt(pos.At(y)) {
			continue
		}
		column[y] = 0
		if y+1 < voxel.MaxHeight && trees.IsCoverOrFire(e.blocks, column[y+1]) {
			column[y+1] = 0
		}
	}
}

// extractCover removes the plants, fire and snow on the old ground from column. It appends the cells that
// replaceCover should restore to coverCells.
func (s *terrainShaper) extractCover(e *executor, column *voxel.Column, change heightChange, coverCells []voxel.Cell) []voxel.Cell {
	y := int(change.fromY) + 1
	if y > e.seaLevel && y < voxel.MaxHeight && column[y].ID() == voxel.Ice && change.needsNewSurface() {
		column[y] = 0 // remove the ice layer on a peak
		y++
	}
	for ; y < voxel.MaxHeight; y++ {
		switch e.blocks.Kind(column[y]) {
		case voxel.KindCover:
			coverCells = append(coverCells, column[y])
		case voxel.KindPlant, voxel.KindFire:
			if column[y].ID() == voxel.Ivy && !change.needsNewSurface() {
				return coverCells
			}
			if s.options.KeepVegetation && !change.clearsVegetation && !change.regrows && column[y].ID() != voxel.Ivy {
				coverCells = append(coverCells, column[y])
			}
		default:
			return coverCells
		}
		column[y] = 0
	}
	return coverCells
}

// canStandOn reports whether cellBelow can support cell, a plant or snow that was on previousCellBelow.
func canStandOn(blocks *voxel.Catalogue, cell, cellBelow, previousCellBelow voxel.Cell) bool {
	return blocks.Kind(cell) == voxel.KindCover || cellBelow.ID() == previousCellBelow.ID() ||
		cell.ID() != voxel.Cactus && builds.IsSoil(cellBelow.ID())
}

// clearAboveGround fills the cells from toY+1 to fromY with water if the column is under the sea, and otherwise
// with air. It removes magma and inland water. isRefilled suppresses the note about drained water.
func clearAboveGround(e *executor, column *voxel.Column, fromY, toY int, isRefilled bool) {
	isUnderSea := fromY < e.seaLevel && hasWaterAtSeaLevel(e, column)
	if fromY >= e.seaLevel && e.blocks.ContainsWater(column[min(fromY+1, voxel.MaxHeight-1)]) && !isRefilled {
		e.addNote("A river or a pond lay on ground that has moved. Its water is gone there.")
	}
	for y := fromY + 1; y < voxel.MaxHeight && isFluid(e.blocks, column[y]); y++ {
		switch {
		case !isUnderSea || y > e.seaLevel:
			column[y] = 0
		case column[y].ID() != voxel.Water:
			column[y] = voxel.Water.Cell() // remove a water plant that was on the old ground
		}
	}
	if isUnderSea {
		column.Fill(toY+1, fromY, voxel.Water.Cell())
	} else {
		column.Fill(toY+1, fromY, 0)
	}
}

// removeSurfaceFluid removes the fluid above groundY from column, with its ice and snow.
func removeSurfaceFluid(blocks *voxel.Catalogue, column *voxel.Column, groundY int) {
	for y := groundY + 1; y < voxel.MaxHeight && (isFluid(blocks, column[y]) || column[y].ID() == voxel.Ice || column[y].ID() == voxel.Snow); y++ {
		column[y] = 0
	}
}

// writeGround writes layers into column for a ground height that changes from fromY to toY. It takes new rock from
// rock, unless that is nil, and returns the y of the lowest cell of new rock.
func writeGround(blocks *voxel.Catalogue, column *voxel.Column, fromY, toY int, layers strata, rock *voxel.Column) (minNewY int) {
	if fromY < 0 {
		column[0], fromY = voxel.Bedrock.Cell(), 0
	}
	// Buried topsoil becomes rock, as in generated terrain.
	minNewY = fromY + 1
	for y := fromY; toY > fromY && y > fromY-2*soilDepth && y >= 0 && (builds.IsSoil(column[y].ID()) || column[y] == layers.topCell); y-- {
		minNewY = y
	}
	// Remove soil under thin or missing topsoil: the build detector classifies rock on soil as a build.
	for y := min(toY, fromY); layers.depth < soilDepth && y > max(min(fromY, toY)-2*soilDepth, 0); y-- {
		if builds.IsSoil(column[y].ID()) && !blocks.IsCrafted(column[y]) || y == toY && !blocks.IsGround(column[y]) {
			column[y] = layers.rockCell
		}
	}
	switch {
	case toY <= fromY:
	case rock == nil:
		column.Fill(minNewY, toY, layers.rockCell)
	default:
		copy(column[minNewY:toY+1], rock[minNewY:])
	}
	for y := toY; y > toY-layers.depth && y > 0 && column[y].ID() != voxel.Bedrock; y-- {
		if y < toY && (!blocks.IsGround(column[y]) || blocks.IsCrafted(column[y])) {
			break // stop at a cave or a build
		}
		cell := layers.soilCell
		if y == toY {
			cell = layers.topCell
		}
		column[y] = cell
	}
	return minNewY
}
