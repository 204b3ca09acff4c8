package extract

import (
	"context"
	"errors"
	"iter"
	"slices"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/placement"
	"terrace/world"
)

// Extraction holds the built cells of a region, separated from its terrain.
type Extraction struct {
	// Blocks holds the built cells and the crops, snow and liquids that rest on them.
	Blocks *cellset.Set
	// Volume is Blocks plus the interior air.
	Volume *cellset.Set
	// Foundation holds the lowest cell of Volume in each column where that cell rests on terrain.
	Foundation *cellset.Set

	catalog  *voxel.Catalogue
	surfaces map[voxel.ColumnPos]surface
}

// extractor holds the state of one extraction.
type extractor struct {
	*Extraction
	tx       *world.Transaction
	foliage  foliageFinder
	seaLevel int
}

// newExtractor begins a transaction on w, which the caller must roll back.
func newExtractor(w *world.World) extractor {
	tx := beginReadOnly(w, true)
	return extractor{
		Extraction: &Extraction{Blocks: new(cellset.Set), Volume: new(cellset.Set), Foundation: new(cellset.Set), catalog: w.Catalogue(), surfaces: map[voxel.ColumnPos]surface{}},
		tx:         tx, foliage: newFoliageFinder(tx), seaLevel: w.Info().Terrain.SeaLevel(),
	}
}

// ExtractBuilding extracts the builds in columns with y in [minY, maxY]. It returns an error if there are none.
func ExtractBuilding(ctx context.Context, w *world.World, columns iter.Seq[voxel.ColumnPos], minY, maxY int) (*Extraction, error) {
	e := newExtractor(w)
	defer e.tx.Rollback()
	for pos := range columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e.addColumn(pos, minY, maxY)
	}
	if e.Blocks.Count() == 0 {
		return nil, errors.New("nothing is built there; choose another place, or take the land too")
	}
	for pos := range columns {
		e.addEnclosedSoil(pos, minY, maxY)
	}
	isRefilled := map[voxel.ColumnPos]bool{}
	for pos := range e.Volume.Columns() {
		isRefilled[pos] = true
	}
	e.estimateTerrain(isRefilled)
	e.findFoundation()
	e.addSupportedSoil(maxY)
	return e.Extraction, nil
}

// FindBasementY returns the lowest y such that every layer from y to minY-1 has a built block in columns, or minY
// if layer minY-1 has none.
func FindBasementY(w *world.World, columns iter.Seq[voxel.ColumnPos], minY int) int {
	tx := beginReadOnly(w, false)
	defer tx.Rollback()
	hasBuiltBlock := func(y int) bool {
		for pos := range columns {
			if tx.Builds().IsBuilt(pos.At(y)) {
				return true
			}
		}
		return false
	}
	for minY > 0 && hasBuiltBlock(minY-1) {
		minY--
	}
	return minY
}

func (e extractor) addColumn(pos voxel.ColumnPos, minY, maxY int) {
	if !e.tx.Builds().HasBuildAbove(pos, minY) {
		minY = max(minY, e.tx.GroundY(pos)+1) // only foliage is possible
	}
	var column voxel.Column
	e.tx.ReadColumn(pos, &column)
	for y, topY := minY, column.TopY(); y <= min(maxY, topY); y++ {
		if column[y] != 0 && e.foliage.isPartOfBuild(pos.At(y)) || e.Blocks.Contains(pos.At(y-1)) && e.movesWithBuild(column[y], y) {
			e.Blocks.Add(pos.At(y))
		}
	}
	builtHeights := e.Blocks.Column(pos)
	if builtHeights.Empty() {
		return
	}
	// Extend the volume down to the floor, which may be natural ground, if that is within maxRoomHeight.
	const maxRoomHeight = 8
	builtMinY, builtMaxY := builtHeights.Bounds()
	floorY := builtMinY
	for floorY > minY && builtMinY-floorY <= maxRoomHeight && e.isInteriorCell(column[floorY-1]) {
		floorY--
	}
	if builtMinY-floorY > maxRoomHeight {
		floorY = builtMinY
	}
	for y := floorY; y <= builtMaxY; y++ {
		if builtHeights.Has(y) || e.isInteriorCell(column[y]) {
			e.Volume.Add(pos.At(y))
		}
	}
}

// addEnclosedSoil adds the top ground cell at pos, with its plant, if it is between two extracted blocks of which
// one needs support, as in a window box of trapdoors that stands on the ground.
func (e extractor) addEnclosedSoil(pos voxel.ColumnPos, minY, maxY int) {
	soilPos := pos.At(e.readSurface(pos).groundY)
	isBetween := func(dx, dz int) bool {
		return e.isSupportedBlock(soilPos.Add(dx, 0, dz)) && e.Blocks.Contains(soilPos.Add(-dx, 0, -dz)) ||
			e.isSupportedBlock(soilPos.Add(-dx, 0, -dz)) && e.Blocks.Contains(soilPos.Add(dx, 0, dz))
	}
	if soilPos.Y < minY || soilPos.Y > maxY || !isBetween(1, 0) && !isBetween(0, 1) {
		return
	}
	for cellPos := soilPos; cellPos == soilPos || cellPos.Y <= maxY && e.movesWithBuild(e.tx.Cell(cellPos), cellPos.Y); cellPos.Y++ {
		e.Blocks.Add(cellPos)
		e.Volume.Add(cellPos)
	}
}

// isSupportedBlock reports whether pos holds an extracted crafted block that needs another one to hold it.
func (e extractor) isSupportedBlock(pos voxel.BlockPos) bool {
	return e.Blocks.Contains(pos) && e.catalog.IsCrafted(e.tx.Cell(pos)) && placement.NeedsSupport(e.tx.Cell(pos))
}

// addSupportedSoil adds soil and plants that rest on extracted blocks above the estimated ground, up to maxY.
func (e extractor) addSupportedSoil(maxY int) {
	for pos, terrain := range e.surfaces {
		for y := terrain.groundY + 1; y <= maxY; y++ {
			if cell := e.tx.Cell(pos.At(y)); e.Blocks.Contains(pos.At(y-1)) && (e.catalog.IsGround(cell) || e.movesWithBuild(cell, y)) {
				e.Blocks.Add(pos.At(y))
				e.Volume.Add(pos.At(y))
			}
		}
	}
}

// findFoundation computes e.Foundation. It includes a floor above a basement, but not a roof above a path or a
// deck above water.
func (e extractor) findFoundation() {
	for pos, heights := range e.Volume.Columns() {
		floorY, _ := heights.Bounds()
		basePos := pos.At(floorY)
		isOnGround := floorY <= e.surfaces[pos].groundY+1 || e.catalog.IsGround(e.tx.Cell(basePos.Add(0, -1, 0)))
		if isOnGround && (e.Blocks.Contains(basePos) || e.isEnclosed(basePos)) {
			e.Foundation.Add(basePos)
		}
	}
}

// isEnclosed reports whether pos has a built block within maxRoomWidth in all four directions. This distinguishes
// a room with a dirt floor from the ground under eaves.
func (e extractor) isEnclosed(pos voxel.BlockPos) bool {
	const maxRoomWidth = 24
	for _, offset := range horizontalOffsets {
		hasWall := false
		for distance := 1; distance <= maxRoomWidth && !hasWall; distance++ {
			hasWall = e.tx.Builds().IsBuilt(pos.Add(offset.X*distance, 0, offset.Z*distance))
		}
		if !hasWall {
			return false
		}
	}
	return true
}

func (e extractor) movesWithBuild(cell voxel.Cell, y int) bool {
	return placement.NeedsSupport(cell) || e.catalog.Kind(cell) == voxel.KindLiquid && y > e.seaLevel
}

func (e extractor) isInteriorCell(cell voxel.Cell) bool {
	return slices.Contains([]voxel.Kind{voxel.KindAir, voxel.KindPlant, voxel.KindCover, voxel.KindFire}, e.catalog.Kind(cell))
}
