package trees

import "math/bits"

// assignTrunkBases runs a multi-source breadth-first search from all trunk bases, through logs, then leaves,
// then ivy. An unreached log or leaf on a solid block becomes the base of a new tree. Those of the first
// seedCount nodes that are still unreached become the bases of detached groups.
func (s *Segmenter) assignTrunkBases(seedCount int) {
	s.searchFromBases(func(n *node) bool { return n.part == Log && s.isTrunkBase(n) })
	s.searchFromBases(func(n *node) bool { return n.part != Ivy && s.isSupported(n) })
	for i := range seedCount {
		s.nodes[i].isDetached = s.nodes[i].baseIndex == noIndex
	}
	s.searchFromBases(func(n *node) bool { return n.isDetached })
}

// searchFromBases makes each unassigned node for which isBase returns true a base, and assigns the reachable nodes
// to those bases.
func (s *Segmenter) searchFromBases(isBase func(*node) bool) {
	startIndex := len(s.queue)
	if startIndex == len(s.nodes) || s.ctx.Err() != nil {
		return
	}
	for i := range s.nodes {
		if s.nodes[i].baseIndex == noIndex && isBase(&s.nodes[i]) {
			s.assignNode(int32(i), int32(i))
		}
	}
	for _, baseIndex := range s.queue[startIndex:] {
		s.assignTrunk(baseIndex)
	}
	for maxPart := Log; maxPart <= Ivy; maxPart++ {
		s.propagateBases(startIndex, maxPart)
	}
}

// assignNode assigns the node at index to the tree whose base node is at baseIndex, and appends index to s.queue.
func (s *Segmenter) assignNode(index, baseIndex int32) {
	n := &s.nodes[index]
	n.baseIndex = baseIndex
	s.queue = append(s.queue, index)
	column := s.getColumn(n)
	for i := range column.unassignedNodes {
		removeHeight(&column.unassignedNodes[i], n.y)
	}
}

// assignTrunk assigns the logs directly above the node at baseIndex to its tree, before the search from another
// tree's branch reaches them.
func (s *Segmenter) assignTrunk(baseIndex int32) {
	n := &s.nodes[baseIndex]
	column := s.getColumn(n)
	for y := n.y + 1; n.part == Log && y > 0 && hasHeight(&column.unassignedNodes[0], y); y++ {
		s.assignNode(s.getNodeIndex(column, y), baseIndex)
	}
}

// propagateBases searches from s.queue[startIndex:] through the unassigned nodes whose part is at most maxPart.
// The search continues from an ivy node only to other ivy nodes.
func (s *Segmenter) propagateBases(startIndex int, maxPart Part) {
	if !s.hasUnassignedNode(maxPart) {
		return
	}
	for queueIndex := startIndex; queueIndex < len(s.queue) && len(s.queue) < len(s.nodes) && !s.pollCanceled(queueIndex); queueIndex++ {
		n := s.nodes[s.queue[queueIndex]]
		for _, offset := range &s.neighborOffsets {
			column := &s.columns[s.grid[n.gridIndex+offset]]
			window := getWindow(&column.unassignedNodes[maxPart-Log], n.y)
			if n.part == Ivy {
				window &^= getWindow(&column.unassignedNodes[Leaves-Log], n.y)
			}
			for ; window != 0; window &= window - 1 {
				s.assignNode(s.getNodeIndex(column, n.y-1+uint8(bits.TrailingZeros64(window))), n.baseIndex)
			}
		}
	}
}

func (s *Segmenter) hasUnassignedNode(part Part) bool {
	for i := range s.nodes {
		if s.nodes[i].baseIndex == noIndex && s.nodes[i].part == part {
			return true
		}
	}
	return false
}

// isSupported reports whether the cell under n is solid and not part of a tree.
func (s *Segmenter) isSupported(n *node) bool {
	column, belowPos := s.getColumn(n), s.getPosition(n).Add(0, -1, 0)
	cellBelow := column.runs.Cell(belowPos.Y)
	if !s.blocks.Block(cellBelow.ID()).Collides || hasHeight(&column.cells, uint8(belowPos.Y)) {
		return false
	}
	part := Classify(s.blocks, cellBelow)
	return part == NotTree || part != Ivy && s.source.IsBuilt(belowPos)
}

// isTrunkBase reports whether n is the lowest log of a trunk, rather than a branch that ends on a slope. A
// supported log beside another trunk must have two logs above it.
func (s *Segmenter) isTrunkBase(n *node) bool {
	if !s.isSupported(n) {
		return false
	}
	hasLog := func(column *treeColumn, y int) bool { return IsLog(s.blocks, column.runs.Cell(y)) }
	column, height := s.getColumn(n), int(n.y)
	for _, offset := range &s.neighborOffsets {
		neighbor := &s.columns[s.grid[n.gridIndex+offset]]
		for y := max(height-1, 0); y <= height && neighbor != column; y++ {
			if hasHeight(&neighbor.cells, uint8(y)) && hasLog(neighbor, y) && hasLog(neighbor, y-1) {
				return hasLog(column, height+1) && hasLog(column, height+2)
			}
		}
	}
	return true
}
