package extract

import (
	"context"
	"iter"
	"maps"
	"slices"

	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
	"terrace/world"
)

// Survey describes the natural terrain, builds and trees of a region, in world coordinates.
type Survey struct {
	// Surfaces has an entry for each column of the region that has ground, and for those adjacent to it.
	Surfaces map[voxel.ColumnPos]Surface
	// Built is the set of cells of the region that belong to builds.
	Built *cellset.Set
	// PartialTrees is the set of cells of the region whose tree is mostly or visibly outside it.
	PartialTrees *cellset.Set
}

// Surface holds the heights of a column's natural ground and of the water on it. They are equal in a dry column.
type Surface struct{ GroundY, WaterY int }

// SurveyRegion surveys the cells of columns with y in [minY, maxY].
func SurveyRegion(ctx context.Context, w *world.World, columns iter.Seq[voxel.ColumnPos], minY, maxY int) (*Survey, error) {
	e := newExtractor(w)
	defer e.tx.Rollback()
	survey := &Survey{Surfaces: map[voxel.ColumnPos]Surface{}, Built: new(cellset.Set), PartialTrees: new(cellset.Set)}
	isSelected := map[voxel.ColumnPos]bool{}
	for pos := range columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		isSelected[pos] = true
		for neighbor := range pos.Area().Expand(1).Columns() {
			if _, isRead := survey.Surfaces[neighbor]; !isRead {
				s := e.readSurface(neighbor)
				survey.Surfaces[neighbor] = Surface{s.groundY, max(s.groundY, s.waterY)}
			}
		}
		survey.Built.AddHeights(pos, e.tx.Builds().GetBuiltCells(pos).Intersect(cellset.NewHeightMask(minY, maxY)))
	}
	maps.DeleteFunc(survey.Surfaces, func(_ voxel.ColumnPos, s Surface) bool { return s.GroundY < 0 })
	isOutside := func(pos voxel.BlockPos) bool { return !isSelected[pos.Column()] || pos.Y < minY || pos.Y > maxY }
	survey.addPartialTrees(e.findTrees(ctx, columns), isOutside)
	return survey, ctx.Err()
}

// addPartialTrees fills s.PartialTrees. If the region has no build and no whole tree, a tree whose base is inside
// counts as whole, since it is what the user selected.
func (s *Survey) addPartialTrees(allTrees []naturalTree, isOutside func(voxel.BlockPos) bool) {
	const minCellsPerMissingCell = 16
	var partialTrees []naturalTree
	for _, tree := range allTrees {
		insideCount := len(slices.DeleteFunc(slices.Clone(tree.cells), isOutside))
		if isOutside(tree.base) || (len(tree.cells)-insideCount)*minCellsPerMissingCell > len(tree.cells) {
			partialTrees = append(partialTrees, tree)
		}
	}
	hasOtherContent := s.Built.Count() > 0 || len(partialTrees) < len(allTrees)
	for _, tree := range partialTrees {
		for _, pos := range tree.cells {
			if !isOutside(pos) && (hasOtherContent || isOutside(tree.base) && len(allTrees) > 1) {
				s.PartialTrees.Add(pos)
			}
		}
	}
}

// naturalTree is a tree with a trunk that belongs to no build.
type naturalTree struct {
	base  voxel.BlockPos
	cells []voxel.BlockPos
}

// findTrees returns the trees that have a cell above the ground in columns.
func (e extractor) findTrees(ctx context.Context, columns iter.Seq[voxel.ColumnPos]) (result []naturalTree) {
	columnsByChunk, cache := map[voxel.ChunkPos][]voxel.ColumnPos{}, trees.NewCache(e.catalog)
	for pos := range columns {
		columnsByChunk[pos.Chunk()] = append(columnsByChunk[pos.Chunk()], pos)
	}
	baseChunks := map[voxel.ChunkPos]bool{}
	for _, chunk := range slices.SortedFunc(maps.Keys(columnsByChunk), voxel.ChunkPos.Compare) {
		segmenter := trees.NewSegmenter(ctx, treeSource{e.tx}, cache, chunk.Area())
		for _, pos := range columnsByChunk[chunk] {
			segmenter.SeedColumn(pos, e.tx.GroundY(pos)+1, voxel.MaxHeight-1, func(int, voxel.Cell) bool { return true })
		}
		segmenter.Segment()
		segmenter.Release()
		for neighbor := range chunk.Area().Expand(trees.Margin).Chunks() {
			baseChunks[neighbor] = true
		}
	}
	for chunk := range baseChunks {
		for _, tree := range cache.Chunk(chunk).Trees {
			if !trees.IsLog(e.catalog, e.tx.Cell(tree.Base)) {
				continue
			}
			found := naturalTree{base: tree.Base}
			for pos, cells := range tree.Columns() {
				for _, cell := range cells {
					found.cells = append(found.cells, pos.At(int(cell.Y)))
				}
			}
			found.cells = slices.DeleteFunc(found.cells, e.tx.Builds().IsBuilt)
			result = append(result, found)
		}
	}
	return result
}

// treeSource adapts a transaction to [trees.Source].
type treeSource struct{ tx *world.Transaction }

func (s treeSource) IsAvailable(pos voxel.ColumnPos) bool {
	return s.tx.Presence(pos.Chunk()) == world.Present
}
func (s treeSource) Column(pos voxel.ColumnPos) rle.Column { return s.tx.Runs(pos) }
func (s treeSource) IsBuilt(pos voxel.BlockPos) bool       { return s.tx.Builds().IsBuilt(pos) }
