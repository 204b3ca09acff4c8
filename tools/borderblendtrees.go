package tools

import (
	"cmp"
	"math"
	"slices"

	"terrace/analysis/builds"
	"terrace/analysis/trees"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// maxCopiedCrownRadius limits the cells of a copied tree, in blocks from its base along x and z.
const maxCopiedCrownRadius = 6

// treeCell is a cell of a tree, relative to its base.
type treeCell struct {
	cell   voxel.Cell
	dx, dz int8
	dy     int16
}

// plantedTree is a tree at a position. Copies share cells.
type plantedTree struct {
	base  voxel.BlockPos
	cells []treeCell
}

func newPlantedTree(tree *trees.Tree) plantedTree {
	planted := plantedTree{tree.Base, make([]treeCell, 0, len(tree.Cells))}
	for pos, cells := range tree.Columns() {
		for _, cell := range cells {
			planted.cells = append(planted.cells, treeCell{cell.Value, int8(pos.X - tree.Base.X), int8(pos.Z - tree.Base.Z), int16(int(cell.Y) - tree.Base.Y)})
		}
	}
	return planted
}

func (t plantedTree) getCellPos(cell treeCell) voxel.BlockPos {
	return t.base.Add(int(cell.dx), int(cell.dy), int(cell.dz))
}

// findLeaves returns the ID of the tree's leaves, or air if it has none.
func (t plantedTree) findLeaves(blocks *voxel.Catalogue) voxel.ID {
	for _, cell := range t.cells {
		if blocks.Kind(cell.cell) == voxel.KindLeaves {
			return cell.cell.ID()
		}
	}
	return voxel.Air
}

// columnTreeSource is a [trees.Source] for the columns of getColumn. detector is nil if nothing is built.
type columnTreeSource struct {
	getColumn func(voxel.ColumnPos) rle.Column
	detector  *builds.Detector
}

func (columnTreeSource) IsAvailable(voxel.ColumnPos) bool        { return true }
func (s columnTreeSource) Column(pos voxel.ColumnPos) rle.Column { return s.getColumn(pos) }
func (s columnTreeSource) IsBuilt(pos voxel.BlockPos) bool {
	return s.detector != nil && s.detector.IsBuilt(pos)
}

// segmentChunk returns the trees of source whose base is in the chunk at pos, and the cells that belong to no tree.
// It searches from the cells at y >= getMinY in each column.
func (b *borderBlend) segmentChunk(pos voxel.ChunkPos, source trees.Source, getMinY func(index int) int) ([]trees.Tree, []trees.DetachedCell) {
	cache := trees.NewCache(b.blocks)
	segmenter := trees.NewSegmenter(b.ctx, source, cache, pos.Area())
	defer segmenter.Release()
	for i := range voxel.ChunkColumns {
		segmenter.SeedColumn(pos.Column(i), getMinY(i), voxel.MaxHeight-1, func(int, voxel.Cell) bool { return true })
	}
	detachedCells := segmenter.Segment()
	for neighbor := range pos.Area().Expand(trees.Margin).Chunks() {
		cache.Chunk(neighbor).ReleaseAssignments()
	}
	return cache.Chunk(pos).Trees, detachedCells
}

// edgeTrees holds the trees of an imported chunk at the boundary.
type edgeTrees struct {
	// trees lists the living trees, with the parts that the boundary cuts off restored.
	trees []plantedTree
	// cutLeaves lists the leaves on the boundary whose trunk is not imported, from the highest down.
	cutLeaves []trees.DetachedCell
}

func (b *borderBlend) getEdgeTrees(pos voxel.ChunkPos) *edgeTrees {
	return b.treeCache.GetOrCompute(pos, func() *edgeTrees {
		result, surfaces := new(edgeTrees), b.getSurfaces(pos)
		bounds, detector := pos.Area().Expand(maxCopiedCrownRadius), b.detector.Fork()
		bounds = bounds.Intersect(cmp.Or(b.importArea, bounds))
		source := columnTreeSource{detector: detector, getColumn: func(columnPos voxel.ColumnPos) rle.Column {
			if !bounds.Contains(columnPos) {
				return ""
			}
			return detector.Column(columnPos)
		}}
		foundTrees, detachedCells := b.segmentChunk(pos, source, func(i int) int { return int(surfaces[i].groundY) + 1 })
		for i := range foundTrees {
			tree, surface := newPlantedTree(&foundTrees[i]), &surfaces[foundTrees[i].Base.Column().Index()]
			if surface.isNatural() && surface.hasTrunk && tree.base.Y == int(surface.groundY)+1 && tree.findLeaves(b.blocks) != voxel.Air {
				result.trees = append(result.trees, b.completeCrown(tree))
			}
		}
		area := b.getImportedArea(pos)
		for _, cell := range detachedCells {
			if area.Contains(cell.Pos.Column()) && b.isOnBoundary(area, cell.Pos.Column()) {
				result.cutLeaves = append(result.cutLeaves, cell)
			}
		}
		slices.SortFunc(result.cutLeaves, func(p, q trees.DetachedCell) int { return cmp.Or(q.Pos.Y-p.Pos.Y, p.Pos.Compare(q.Pos)) })
		return result
	})
}

// completeCrown limits tree to maxCopiedCrownRadius, and mirrors its crown into the columns that are not imported.
func (b *borderBlend) completeCrown(tree plantedTree) plantedTree {
	tree.cells = slices.DeleteFunc(tree.cells, func(cell treeCell) bool { return max(cell.dx, -cell.dx, cell.dz, -cell.dz) > maxCopiedCrownRadius })
	isWhole := true
	crownArea := tree.base.Column().Area().Expand(maxCopiedCrownRadius)
	for chunk := range crownArea.Chunks() {
		isWhole = isWhole && b.isChunkImported(chunk)
	}
	if isWhole {
		return tree
	}
	for _, cell := range tree.cells {
		for _, signs := range [...][2]int8{{-1, 1}, {1, -1}, {-1, -1}} {
			mirrored := treeCell{cell.cell, cell.dx * signs[0], cell.dz * signs[1], cell.dy}
			// Mirror only along the axes on which the column lies beyond the boundary.
			isCutX := signs[0] > 0 || !b.isImported(tree.base.Column().Add(int(mirrored.dx), int(cell.dz)))
			isCutZ := signs[1] > 0 || !b.isImported(tree.base.Column().Add(int(cell.dx), int(mirrored.dz)))
			if isCutX && isCutZ && cell.cell.ID() != voxel.Ivy && !b.isImported(tree.getCellPos(mirrored).Column()) {
				tree.cells = append(tree.cells, mirrored)
			}
		}
	}
	return tree
}

// copyTree plants the tree that stands on donor at pos.
func (p *borderPlanner) copyTree(pos voxel.ColumnPos, donor donorColumn) {
	for _, tree := range p.getEdgeTrees(donor.pos.Chunk()).trees {
		if tree.base.Column() == donor.pos {
			p.plantTree(pos, tree.cells)
		}
	}
}

// plantTree adds a tree to the plan, unless the column at pos is under water, on a new beach or too high.
func (p *borderPlanner) plantTree(pos voxel.ColumnPos, cells []treeCell) {
	planned, generatedY := &p.plan.columns[pos.Index()], p.generator.SampleColumn(pos).GroundY
	groundY, waterY := p.blendGround(pos, planned, generatedY)
	isTooHigh := func(cell treeCell) bool { return groundY+1+int(cell.dy) >= p.blocks.Version().Height()-1 }
	isOnBeach := groundY <= waterY+2 && generatedY < p.seaLevel && planned.weight <= maxBeachWeight
	if groundY >= waterY && !isOnBeach && !slices.ContainsFunc(cells, isTooHigh) {
		p.plan.trees = append(p.plan.trees, plantedTree{pos.At(groundY + 1), cells})
	}
}

// plantMissingTrunks plants a tree of the same species in the chunk at pos beside each crown whose trunk is not
// imported.
func (p *borderPlanner) plantMissingTrunks(pos voxel.ChunkPos) {
	const minSpacing = 4
	for _, edge := range p.field.nearEdges {
		if edge.area.Expand(1).Intersect(pos.Area()).Empty() {
			continue
		}
		for _, leaf := range p.getEdgeTrees(edge.pos).cutLeaves {
			for _, trunkPos := range leaf.Pos.Column().Neighbors() {
				isNear := func(tree plantedTree) bool {
					return max(tree.base.X-trunkPos.X, trunkPos.X-tree.base.X, tree.base.Z-trunkPos.Z, trunkPos.Z-tree.base.Z) < minSpacing
				}
				if trunkPos.Chunk() != pos || p.isImported(trunkPos) || slices.ContainsFunc(p.plan.trees, isNear) {
					continue
				}
				crownHeight := leaf.Pos.Y - int(p.plan.columns[trunkPos.Index()].groundY)
				if cells := p.findSimilarTree(edge.pos, leaf.Column.Cell(leaf.Pos.Y).ID(), crownHeight); cells != nil {
					p.plantTree(trunkPos, cells)
				}
			}
		}
	}
}

// findSimilarTree returns the cells of the tree with leafID, in or beside the chunk at pos, whose height is nearest to
// height. It returns nil if there is none.
func (p *borderPlanner) findSimilarTree(pos voxel.ChunkPos, leafID voxel.ID, height int) (cells []treeCell) {
	minDifference := math.MaxInt
	for neighbor := range pos.Area().Expand(1).Chunks() {
		if p.edges[neighbor] == nil {
			continue
		}
		for _, tree := range p.getEdgeTrees(neighbor).trees {
			treeHeight := int(slices.MaxFunc(tree.cells, func(a, b treeCell) int { return cmp.Compare(a.dy, b.dy) }).dy)
			if difference := max(treeHeight-height, height-treeHeight); difference < minDifference && tree.findLeaves(p.blocks) == leafID {
				cells, minDifference = tree.cells, difference
			}
		}
	}
	return cells
}
