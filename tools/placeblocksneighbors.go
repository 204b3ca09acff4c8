package tools

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/placement"
)

// updateNeighbors updates the fence connections and the support of the cells in the column at pos that are in or
// adjacent to op.Cells.
func (op PlaceBlocks) updateNeighbors(e *executor, pos voxel.ColumnPos) {
	heights := op.Cells.Column(pos)
	minY, maxY := heights.Bounds()
	for _, neighbor := range pos.Neighbors() {
		neighborMinY, neighborMaxY := op.Cells.Column(neighbor).Bounds()
		minY, maxY = min(minY, neighborMinY), max(maxY, neighborMaxY)
	}
	getOriginal := e.accessor.OriginalCell
	currentChecker, originalChecker := placement.Checker{Blocks: e.blocks, Cell: e.accessor.Cell}, placement.Checker{Blocks: e.blocks, Cell: getOriginal}
	for y := max(minY-1, 0); y <= min(maxY+1, voxel.MaxHeight-1) && op.Paint == nil; y++ {
		cellPos := pos.At(y)
		switch cell := e.accessor.Cell(cellPos); {
		case e.blocks.Kind(cell) == voxel.KindFence && op.touchesCell(cellPos):
			e.accessor.SetCell(cellPos, connectFence(e, cellPos, cell))
		case !placement.NeedsSupport(cell) || currentChecker.IsSupported(cellPos, cell):
		case cell != getOriginal(cellPos):
			e.addOmissionNote("Left out what would have nothing to stand on or hang from, since the game would drop it.")
			e.accessor.SetCell(cellPos, removeUnsupported(currentChecker, cellPos, getOriginal(cellPos)))
			maxY = max(maxY, y)
		case !originalChecker.IsSupported(cellPos, cell):
		case !op.TerrainOptions.ClearBuilds && e.blocks.IsCrafted(cell) && restoreSupport(e, cellPos):
			e.setFlag(flagProtected, pos)
		default:
			if e.blocks.IsCrafted(cell) {
				e.addNote("Blocks that stood on it or hung from it are gone too, as they would be in the game.")
			}
			e.accessor.SetCell(cellPos, removeUnsupported(currentChecker, cellPos, getCellAfterRemoval(e.blocks, cell)))
			maxY = max(maxY, y)
		}
	}
}

// removeUnsupported returns what remains of the unsupported block at pos: the supported faces of a wire, or else
// replacement.
func removeUnsupported(checker placement.Checker, pos voxel.BlockPos, replacement voxel.Cell) voxel.Cell {
	if wire, hasFaces := checker.TrimWire(pos, checker.Cell(pos)); hasFaces {
		return wire
	}
	return replacement
}

// restoreSupport reverts the first neighbor of pos whose original cell supports the block at pos, and
// reports whether there is one.
func restoreSupport(e *executor, pos voxel.BlockPos) bool {
	support, found := findLostSupport(e.blocks, pos, e.accessor.Cell, e.accessor.OriginalCell)
	if found {
		e.accessor.SetCell(support, e.accessor.OriginalCell(support))
	}
	return found
}

// touchesCell reports whether op.Cells contains pos or one of its horizontal neighbors.
func (op PlaceBlocks) touchesCell(pos voxel.BlockPos) bool {
	return op.Cells.Contains(pos) || slices.ContainsFunc(horizontalDirections[:], func(direction voxel.Direction) bool {
		return op.Cells.Contains(pos.Step(direction, 1))
	})
}

// connectFence returns fence with its connection bits set for the fences, gates and opaque blocks beside pos.
func connectFence(e *executor, pos voxel.BlockPos, fence voxel.Cell) voxel.Cell {
	data := fence.Data() &^ 15
	for bit, direction := range horizontalDirections {
		if block := e.blocks.Block(e.accessor.Cell(pos.Step(direction, 1)).ID()); block.Kind == voxel.KindFence || block.Kind == voxel.KindGate || !block.Transparent {
			data |= 1 << bit
		}
	}
	return fence.WithData(data)
}
