package tools

import (
	"terrace/analysis/builds"
	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// columnSurface describes the top of a column without its trees.
type columnSurface struct {
	// topCell is the highest ground cell. soilCell lies under it, down to a total of soilDepth cells.
	topCell, soilCell voxel.Cell
	// coverCell is the plant, snow or ice on the ground, which is coverHeight cells high.
	coverCell              voxel.Cell
	soilDepth, coverHeight uint8
	// waterY is the y of the top of the still water on the ground, including its ice, or 0.
	groundY, waterY    uint8
	isFrozen, hasTrunk bool
	// hasGround is false for a column that is empty or not imported.
	hasGround bool
	// isBuilt is also set for a dirt path.
	isBuilt bool
	climate voxel.Climate
}

func (s *columnSurface) isWet() bool { return s.waterY > 0 }

func (s *columnSurface) isNatural() bool { return s.hasGround && !s.isBuilt }

func (s *columnSurface) isSnowy() bool {
	return s.isFrozen || s.coverCell.ID() == voxel.Snow || s.coverCell.ID() == voxel.Ice
}

func (s *columnSurface) removePlant() {
	if !s.isSnowy() {
		s.coverCell, s.coverHeight = 0, 0
	}
}

// chunkSurfaces holds the surfaces of an imported chunk by column index.
type chunkSurfaces [voxel.ChunkColumns]columnSurface

// readSurface returns the surface of column, whose ground ends at groundY. One layer of ice on the ground is
// frozen water up to maxWaterY, and otherwise cover.
func readSurface(blocks *voxel.Catalogue, column *voxel.Column, groundY, maxWaterY int) columnSurface {
	const maxSoilDepth = 2 * soilDepth
	if groundY < 0 {
		return columnSurface{}
	}
	s := columnSurface{topCell: column[groundY], soilCell: column[groundY], soilDepth: 1, groundY: uint8(groundY), hasGround: true}
	// Soil under rock is omitted, because the build detector classifies a copy of that as a build.
	below := column.Cell(groundY - 1)
	isLayer := blocks.IsGround(below) && below.ID() != voxel.Bedrock && (builds.IsSoil(s.topCell.ID()) || !builds.IsSoil(below.ID()))
	if below == s.topCell || isLayer {
		s.soilCell = below
		for s.soilDepth < maxSoilDepth && column.Cell(groundY-int(s.soilDepth)) == below {
			s.soilDepth++
		}
	}
	above := column.Cell(groundY + 1)
	isIceLayer := above.ID() == voxel.Ice && column.Cell(groundY+2).ID() != voxel.Ice
	if blocks.ContainsWater(above) || isIceLayer && groundY < maxWaterY {
		y := groundY + 1
		for isWaterOrIce(blocks, column.Cell(y+1)) {
			y++
		}
		if !isFlowingWater(column[y]) {
			s.waterY, s.isFrozen = uint8(y), column[y].ID() == voxel.Ice
		}
	}
	s.hasTrunk = trees.IsLog(blocks, above)
	kind := blocks.Kind(above)
	if kind == voxel.KindPlant && above.ID() != voxel.Ivy || kind == voxel.KindWaterPlant || kind == voxel.KindCover || above.ID() == voxel.Ice && !s.isWet() {
		s.coverCell = above
		for column.Cell(groundY+1+int(s.coverHeight)).ID() == above.ID() {
			s.coverHeight++
		}
	}
	return s
}

// getSurfaces returns the surfaces of the imported chunk at pos.
func (b *borderBlend) getSurfaces(pos voxel.ChunkPos) *chunkSurfaces {
	return b.surfaceCache.GetOrCompute(pos, func() *chunkSurfaces {
		surfaces, chunk, detector := new(chunkSurfaces), b.getImportedChunk(pos), b.detector.Fork()
		hasPaintedGround := hasPaintedGround(b.blocks, chunk.columns)
		hasBuilds := !hasPaintedGround && b.hasSurfaceBuilds(detector, pos)
		var column voxel.Column
		for columnPos := range b.getImportedArea(pos).Columns() {
			runs := chunk.columns[columnPos.Index()]
			groundY := runs.GroundY(b.blocks)
			isBuilt := false
			if hasPaintedGround {
				groundY, _ = findPaintedGroundY(b.blocks, runs)
			} else if hasBuilds {
				isBuilt = detector.HasBuildAbove(columnPos, groundY)
			}
			if isBuilt {
				if baseY, isStructure := detector.FindStructureBase(columnPos); isStructure {
					groundY = baseY
				}
			}
			runs.Unpack(&column)
			surface := readSurface(b.blocks, &column, groundY, voxel.MaxHeight)
			surface.isBuilt = isBuilt
			surface.climate = chunk.climate[columnPos.Index()]
			surfaces[columnPos.Index()] = surface
		}
		surfaces.markPaths()
		return surfaces
	})
}

// markPaths sets isBuilt for bare dirt if s has more grass than that. Copies of a village's paths would lead nowhere.
func (s *chunkSurfaces) markPaths() {
	var dirtColumns []*columnSurface
	grassCount := 0
	for i := range s {
		switch surface := &s[i]; {
		case surface.topCell.ID() == voxel.Grass:
			grassCount++
		case surface.topCell.ID() == voxel.Dirt && !surface.isWet() && !surface.hasTrunk:
			dirtColumns = append(dirtColumns, surface)
		}
	}
	for _, surface := range dirtColumns {
		surface.isBuilt = surface.isBuilt || grassCount > len(dirtColumns)
	}
}

// hasSurfaceBuilds reports whether a build with crafted blocks reaches the surface of the chunk at pos. The detector
// alone also reports rock on soil, which Minecraft generates.
func (b *borderBlend) hasSurfaceBuilds(detector *builds.Detector, pos voxel.ChunkPos) bool {
	for i, column := range b.getImportedChunk(pos).columns {
		if column.ContainsCrafted(b.blocks) && detector.HasBuildAbove(pos.Column(i), column.GroundY(b.blocks)) {
			return true
		}
	}
	return false
}

// hasPaintedGround reports whether the painted blocks on the ground of columns are natural, as converted
// terracotta is. They are if they cover a wide area, and nothing else is built there.
func hasPaintedGround(blocks *voxel.Catalogue, columns *rle.Chunk) bool {
	const minColumnCount = voxel.ChunkColumns / 8
	paintedCount := 0
	for _, column := range columns {
		topY, isBuilt := findPaintedGroundY(blocks, column)
		if isBuilt {
			return false
		}
		if topY > column.GroundY(blocks) {
			paintedCount++
		}
	}
	return paintedCount >= minColumnCount
}

// findPaintedGroundY returns the y of the highest cell of column that is ground or an opaque painted block, or -1.
// isBuilt is set if another crafted block lies above it, or a painted block has no solid cell under it.
func findPaintedGroundY(blocks *voxel.Catalogue, column rle.Column) (topY int, isBuilt bool) {
	topY = -1
	for run := range column.RunsBackward() {
		_, isPainted := blocks.PaintIndex(run.Cell)
		switch {
		case blocks.IsGround(run.Cell):
			return max(topY, run.MaxY), false
		case isPainted && !blocks.Block(run.Cell.ID()).Transparent:
			topY = max(topY, run.MaxY)
		case blocks.IsCrafted(run.Cell), topY >= 0 && !blocks.Block(run.Cell.ID()).Collides && trees.Classify(blocks, run.Cell) == trees.NotTree:
			return topY, true
		}
	}
	return topY, false
}
