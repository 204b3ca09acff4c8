package trees

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

const (
	// Margin is the distance, in blocks, that a [Segmenter] reads beyond its area. It is enough to find the
	// trunk of any tree whose crown touches that of a tree in the area.
	Margin = 16
	// MaxCrownRadius is an upper bound, in blocks, of the horizontal distance from a tree's base to its cells.
	MaxCrownRadius = 14
)

// Source is the terrain that a [Segmenter] reads.
type Source interface {
	// IsAvailable reports whether trees may extend into the chunk of pos. A true result is cached per chunk.
	IsAvailable(pos voxel.ColumnPos) bool
	// Column returns the cells of an available column.
	Column(pos voxel.ColumnPos) rle.Column
	// IsBuilt reports whether the log or leaves at pos belong to a build, and therefore to no tree.
	IsBuilt(pos voxel.BlockPos) bool
}

// Segmenter assigns tree cells to trunks. Each cell belongs to the trunk that is nearest through logs or, if there
// is none, through leaves. It ignores the cells that its cache has already assigned.
//
// Call [NewSegmenter], the Seed methods, [Segmenter.Segment] once, and then [Segmenter.Release].
type Segmenter struct {
	ctx    context.Context
	source Source
	blocks *voxel.Catalogue
	filter *rle.Filter
	cursor Cursor
	bounds voxel.Area // the area plus Margin

	// grid maps each column of bounds, and of a one-column border, to its index in columns, or to columnUnread.
	grid            []int32
	neighborOffsets [9]int32 // grid index offsets of a column itself and its eight neighbors
	columns         []treeColumn
	nodeIndices     []int32 // see treeColumn.firstSlot
	nodes           []node
	queue           []int32 // indices of the nodes that have a base, in order of assignment
}

// Special values in Segmenter.grid. columns[columnEmpty] has no cells.
const columnUnread, columnEmpty = -1, 0

// treeColumn holds the tree cells of one column that were not assigned before the search.
type treeColumn struct {
	unvisitedCells cellset.HeightMask // the cells that have no node yet
	// unassignedNodes[part-Log] marks the nodes that have no base and whose part is at most part.
	unassignedNodes [Ivy]cellset.HeightMask
	cells           cellset.HeightMask
	pos             voxel.ColumnPos
	runs            rle.Column
	groundY         int
	firstSlot       int // the node at height y is Segmenter.nodeIndices[firstSlot+y]
}

// node is a tree cell that is connected to a seed.
type node struct {
	cell      voxel.Cell
	gridIndex int32
	baseIndex int32 // the index of the base node of its tree, or noIndex
	treeIndex int32 // for a base node, its index among the recorded trees, or noIndex
	y         uint8
	part      Part
	// isDetached marks a seed that is connected to no supported cell.
	isDetached bool
}

const noIndex = -1

var segmenterPool = sync.Pool{New: func() any { return new(Segmenter) }}

// NewSegmenter returns a segmenter for seeds within area. It reads source, and modifies the entries of cache,
// up to [Margin] blocks beyond area.
func NewSegmenter(ctx context.Context, source Source, cache *Cache, area voxel.Area) *Segmenter {
	s := segmenterPool.Get().(*Segmenter)
	s.ctx, s.source = ctx, source
	s.blocks, s.filter, s.cursor = cache.blocks, cache.filter, cache.NewCursor()
	s.bounds = area.Expand(Margin)
	s.columns = append(s.columns[:0], treeColumn{})
	s.nodeIndices = s.nodeIndices[:0]
	s.nodes = s.nodes[:0]
	s.queue = s.queue[:0]

	// The border stays columnEmpty, so that neighbor offsets need no bounds check.
	width, depth := s.bounds.Width+2, s.bounds.Depth+2
	s.grid = slices.Grow(s.grid[:0], width*depth)[:width*depth]
	clear(s.grid)
	for x := 1; x <= s.bounds.Width; x++ {
		row := s.grid[x*depth+1:][:s.bounds.Depth]
		for z := range row {
			row[z] = columnUnread
		}
	}
	for i := range s.neighborOffsets {
		s.neighborOffsets[i] = int32((i/3-1)*depth + i%3 - 1)
	}
	return s
}

// Release returns the buffers of s to a pool. s must not be used afterwards.
func (s *Segmenter) Release() {
	s.ctx, s.source, s.cursor = nil, nil, Cursor{}
	clear(s.columns)
	segmenterPool.Put(s)
}

// SeedColumn adds as seeds the tree cells at pos, from minY to maxY, for which isSeed returns true. minY must not
// be negative. cellBelow is the cell at y-1.
func (s *Segmenter) SeedColumn(pos voxel.ColumnPos, minY, maxY int, isSeed func(y int, cellBelow voxel.Cell) bool) {
	gridIndex := s.toGridIndex(pos)
	index := s.loadColumn(gridIndex)
	if index == columnEmpty {
		return
	}
	column := &s.columns[index]
	for y, topY := minY, min(maxY, column.runs.TopY()); y <= topY; y++ {
		if hasHeight(&column.unvisitedCells, uint8(y)) && isSeed(y, column.runs.Cell(y-1)) {
			s.addNode(gridIndex, uint8(y))
		}
	}
}

// SeedAdjacentLeaves adds as seeds the leaves from minY to maxY at pos and in its eight neighbors, except those
// that rest on their own column's ground.
func (s *Segmenter) SeedAdjacentLeaves(pos voxel.ColumnPos, minY, maxY int) {
	gridIndex := s.toGridIndex(pos)
	for _, offset := range &s.neighborOffsets {
		index := s.loadColumn(gridIndex + offset)
		if index == columnEmpty {
			continue
		}
		column := &s.columns[index]
		for y := max(minY, column.groundY+2); y <= min(maxY, column.runs.TopY()); y++ {
			if hasHeight(&column.unvisitedCells, uint8(y)) && Classify(s.blocks, column.runs.Cell(y)) == Leaves {
				s.addNode(gridIndex+offset, uint8(y))
			}
		}
	}
}

// Segment adds the trees that are connected to the seeds to the cache. It omits those whose base is so far
// outside the area that the search may have missed some of their cells. It returns the cells that are
// connected to a seed but to nothing solid. If the context is canceled, it records and returns nothing.
func (s *Segmenter) Segment() []DetachedCell {
	seedCount := len(s.nodes)
	s.addConnectedNodes()
	s.assignTrunkBases(seedCount)
	if s.ctx.Err() != nil {
		return nil
	}
	return s.recordTrees(s.bounds.Expand(-MaxCrownRadius))
}

func (s *Segmenter) toGridIndex(pos voxel.ColumnPos) int32 {
	return int32((pos.X-s.bounds.Min.X+1)*(s.bounds.Depth+2) + pos.Z - s.bounds.Min.Z + 1)
}

func (s *Segmenter) getColumn(n *node) *treeColumn      { return &s.columns[s.grid[n.gridIndex]] }
func (s *Segmenter) getPosition(n *node) voxel.BlockPos { return s.getColumn(n).pos.At(int(n.y)) }

func (s *Segmenter) getNodeIndex(column *treeColumn, y uint8) int32 {
	return s.nodeIndices[column.firstSlot+int(y)]
}

// loadColumn returns the index in s.columns for gridIndex, reading the column on first use.
// It invalidates pointers into s.columns.
func (s *Segmenter) loadColumn(gridIndex int32) int32 {
	if s.grid[gridIndex] == columnUnread {
		s.readColumn(gridIndex)
	}
	return s.grid[gridIndex]
}

func (s *Segmenter) readColumn(gridIndex int32) {
	depth := int32(s.bounds.Depth + 2)
	pos := s.bounds.Min.Add(int(gridIndex/depth)-1, int(gridIndex%depth)-1)
	s.grid[gridIndex] = columnEmpty
	chunk := s.cursor.getChunk(pos)
	chunk.isAvailable = chunk.isAvailable || s.source.IsAvailable(pos)
	if !chunk.isAvailable {
		return
	}
	runs := s.source.Column(pos)
	if !runs.ContainsAny(s.filter) {
		return
	}
	var cells cellset.HeightMask
	minY, maxY := 0, -1
	for r := range runs.RunsBackward() {
		part := Classify(s.blocks, r.Cell)
		for y := r.MaxY; part != NotTree && y >= r.MinY; y-- {
			isAssigned := chunk.assignedCells != nil && hasHeight(chunk.getAssignedMask(pos), uint8(y))
			if !isAssigned && (part == Ivy || !s.source.IsBuilt(pos.At(y))) {
				addHeight(&cells, uint8(y))
				minY, maxY = y, max(maxY, y)
			}
		}
	}
	if maxY < 0 {
		return
	}
	s.grid[gridIndex] = int32(len(s.columns))
	s.columns = append(s.columns, treeColumn{
		unvisitedCells: cells, cells: cells, pos: pos, runs: runs, groundY: runs.GroundY(s.blocks), firstSlot: len(s.nodeIndices) - minY,
	})
	s.nodeIndices = slices.Grow(s.nodeIndices, maxY-minY+1)[:len(s.nodeIndices)+maxY-minY+1]
}

// addNode creates the node for the unvisited cell at height y of the column at gridIndex.
func (s *Segmenter) addNode(gridIndex int32, y uint8) {
	column := &s.columns[s.grid[gridIndex]]
	cell := column.runs.Cell(int(y))
	part := Classify(s.blocks, cell)
	removeHeight(&column.unvisitedCells, y)
	for maxPart := part; maxPart <= Ivy; maxPart++ {
		addHeight(&column.unassignedNodes[maxPart-Log], y)
	}
	s.nodeIndices[column.firstSlot+int(y)] = int32(len(s.nodes))
	s.nodes = append(s.nodes, node{cell: cell, gridIndex: gridIndex, baseIndex: noIndex, treeIndex: noIndex, y: y, part: part})
}

// addConnectedNodes creates nodes for all tree cells that are 26-connected to the existing nodes.
func (s *Segmenter) addConnectedNodes() {
	for i := 0; i < len(s.nodes) && !s.pollCanceled(i); i++ {
		gridIndex, y := s.nodes[i].gridIndex, s.nodes[i].y
		for _, offset := range &s.neighborOffsets {
			index := s.loadColumn(gridIndex + offset)
			for window := getWindow(&s.columns[index].unvisitedCells, y); window != 0; window &= window - 1 {
				s.addNode(gridIndex+offset, y-1+uint8(bits.TrailingZeros64(window)))
			}
		}
	}
}

// pollCanceled reports whether s.ctx is canceled, but checks it only once per 16,384 iterations. A solid volume of
// leaves can have a million nodes.
func (s *Segmenter) pollCanceled(iteration int) bool {
	return iteration&(1<<14-1) == 0 && s.ctx.Err() != nil
}
