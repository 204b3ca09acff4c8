package tools

import (
	"container/heap"
	"maps"
	"slices"

	"terrace/voxel"
	"terrace/world"
)

// Limits of the search for the sea, in columns. The sea is the water at sea level that is connected to the ocean.
const (
	minSeaArea          = 2000    // a smaller water body in saved chunks may be a player-made pond
	maxOceanSearchArea  = 1 << 15 // maximum number of water columns that searchOcean visits
	maxOutsideFloodArea = 1 << 14 // maximum number of flooded columns outside the operation's area
)

// fluidSolver floods the ground that an operation lowers beside the sea. It caches the classification of the water
// at sea level for one transaction. It is not safe for concurrent use.
type fluidSolver struct {
	seaColumns, pondColumns map[voxel.ChunkPos]columnSet
	// oversizedBasins is the set of columns below sea level that are not flooded, because their basin exceeds
	// maxOutsideFloodArea.
	oversizedBasins map[voxel.ChunkPos]columnSet
}

func newFluidSolver() *fluidSolver {
	return &fluidSolver{map[voxel.ChunkPos]columnSet{}, map[voxel.ChunkPos]columnSet{}, map[voxel.ChunkPos]columnSet{}}
}

// hasWaterAtSeaLevel reports whether column has water or ice at y = seaLevel.
func hasWaterAtSeaLevel(e *executor, column *voxel.Column) bool {
	return e.seaLevel >= 0 && e.seaLevel < voxel.MaxHeight && isWaterOrIce(e.blocks, column[e.seaLevel])
}

// isSea reports whether the column at startPos has water at sea level that is connected to the ocean.
func (f *fluidSolver) isSea(e *executor, startPos voxel.ColumnPos) bool {
	if !e.hasOcean || containsColumn(f.pondColumns, startPos) || !isWaterOrIce(e.blocks, e.accessor.Cell(startPos.At(e.seaLevel))) {
		return false
	}
	if containsColumn(f.seaColumns, startPos) {
		return true
	}
	waterColumns, found := f.searchOcean(e, startPos)
	classifiedColumns := f.pondColumns
	if found {
		classifiedColumns = f.seaColumns
	}
	for _, pos := range waterColumns {
		addColumn(classifiedColumns, pos)
	}
	return found
}

// searchOcean runs a best-first search through the water at sea level from startPos, ordered by ShoreDistance. It
// returns the visited water columns and whether it reached the ocean.
func (f *fluidSolver) searchOcean(e *executor, startPos voxel.ColumnPos) (waterColumns []voxel.ColumnPos, found bool) {
	generator, visitedColumns := e.world.Prediction().Generator, map[voxel.ChunkPos]columnSet{}
	addColumn(visitedColumns, startPos)
	for queue := (&columnHeap{{startPos, 0}}); queue.Len() > 0 && e.ctx.Err() == nil; {
		pos := heap.Pop(queue).(queuedColumn).pos
		isStored := e.world.Has(pos.Chunk())
		if !isStored && generator == nil {
			return waterColumns, true // without a generator, unsaved terrain counts as ocean
		}
		if !hasSeaSurface(e, pos, isStored) {
			continue
		}
		waterColumns = append(waterColumns, pos)
		isGeneratedWater := func() bool { return generator.SampleColumn(pos).GroundY < e.seaLevel }
		switch {
		case containsColumn(f.seaColumns, pos):
			return waterColumns, true
		case len(waterColumns) > maxOceanSearchArea: // assume that a water body of this size is not player-made
			return waterColumns, generator == nil || isGeneratedWater()
		case generator != nil && (!isStored || len(waterColumns) > minSeaArea) && generator.ShoreDistance(pos) < 0 && isGeneratedWater():
			return waterColumns, true
		}
		for _, neighbor := range pos.Neighbors() {
			if containsColumn(visitedColumns, neighbor) {
				continue
			}
			addColumn(visitedColumns, neighbor)
			queueEntry := queuedColumn{pos: neighbor}
			if generator != nil {
				queueEntry.priority = generator.ShoreDistance(neighbor)
			}
			heap.Push(queue, queueEntry)
		}
	}
	return waterColumns, false
}

// hasSeaSurface reports whether the column at pos has water at sea level. For an unsaved chunk outside the area it
// samples the generator, which is faster than generating the chunk.
func hasSeaSurface(e *executor, pos voxel.ColumnPos, isStored bool) bool {
	if isStored || e.isInEditableChunk(pos) {
		return isWaterOrIce(e.blocks, e.accessor.Cell(pos.At(e.seaLevel)))
	}
	return e.world.Prediction().Generator.SampleColumn(pos).GroundY < e.seaLevel
}

// floodFromSea floods the lowered columns of chunk that are below sea level and adjacent to the sea, and all low
// terrain connected to them.
func (f *fluidSolver) floodFromSea(e *executor, chunk voxel.ChunkPos) {
	// The GroundY comparison excludes underground water.
	isOpenSea := func(neighbor voxel.ColumnPos) bool {
		return e.accessor.GroundY(neighbor) < e.seaLevel && f.isSea(e, neighbor)
	}
	for pos, change := range e.iterateHeightChanges(chunk) {
		if e.ctx.Err() != nil {
			return
		}
		if change.toY >= change.fromY || !e.hasFlag(flagFloodable, pos) || containsColumn(f.oversizedBasins, pos) {
			continue
		}
		if neighbors := pos.Neighbors(); slices.ContainsFunc(neighbors[:], isOpenSea) {
			f.floodBasin(e, pos)
		}
	}
}

// isFloodable reports whether the column at pos is dry ground below sea level, with no magma or protected build on
// it.
func isFloodable(e *executor, pos voxel.ColumnPos) bool {
	seaLevelCell := e.accessor.Cell(pos.At(e.seaLevel))
	if isWaterOrIce(e.blocks, seaLevelCell) || e.blocks.Block(seaLevelCell.ID()).Collides || !e.isReadable(pos) {
		return false
	}
	groundY := e.accessor.GroundY(pos)
	if groundY < 0 || groundY >= e.seaLevel || containsMagma(e, pos, groundY, e.seaLevel) {
		return false
	}
	return e.hasFlag(flagChanged, pos) || !e.accessor.Builds().HasBuildAbove(pos, groundY)
}

// containsMagma reports whether the column at pos has magma at a y from groundY+1 to maxY.
func containsMagma(e *executor, pos voxel.ColumnPos, groundY, maxY int) bool {
	for run := range e.accessor.Runs(pos).RunsFrom(groundY + 1) {
		if run.MinY <= maxY && run.Cell.ID() == voxel.Magma {
			return true
		}
	}
	return false
}

// findBasin returns the floodable columns connected to startPos. isBounded is false, and basin incomplete, if more
// than maxOutsideFloodArea of them are outside the operation's area.
func (f *fluidSolver) findBasin(e *executor, startPos voxel.ColumnPos) (basin map[voxel.ChunkPos]columnSet, isBounded bool) {
	basin, outsideCount := map[voxel.ChunkPos]columnSet{}, 0
	addColumn(basin, startPos)
	// Process one chunk at a time, because a large transaction loads chunks from disk.
	pendingByChunk, queue := map[voxel.ChunkPos][]voxel.ColumnPos{startPos.Chunk(): {startPos}}, []voxel.ChunkPos{startPos.Chunk()}
	for ; len(queue) > 0 && e.ctx.Err() == nil; queue = queue[1:] {
		chunk := queue[0]
		stack, visitedColumns, areaColumns, oversizedColumns := pendingByChunk[chunk], basin[chunk], e.getFlaggedColumns(flagInArea, chunk), f.oversizedBasins[chunk]
		floodableColumns := e.getFlaggedColumns(flagFloodable, chunk)
		delete(pendingByChunk, chunk)
		for len(stack) > 0 {
			pos := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if !areaColumns.has(pos.Index()) {
				outsideCount++
			}
			if outsideCount > maxOutsideFloodArea || oversizedColumns.has(pos.Index()) {
				basin[chunk] = visitedColumns
				return basin, false
			}
			for _, neighbor := range pos.Neighbors() {
				switch neighborChunk := neighbor.Chunk(); {
				case neighborChunk == chunk && !visitedColumns.has(neighbor.Index()) && (floodableColumns.has(neighbor.Index()) || isFloodable(e, neighbor)):
					visitedColumns.add(neighbor.Index())
					stack = append(stack, neighbor)
				case neighborChunk != chunk && !containsColumn(basin, neighbor) && (e.hasFlag(flagFloodable, neighbor) || e.allowsSideEffects(neighbor) && isFloodable(e, neighbor)):
					if pendingByChunk[neighborChunk] == nil {
						queue = append(queue, neighborChunk)
					}
					addColumn(basin, neighbor)
					pendingByChunk[neighborChunk] = append(pendingByChunk[neighborChunk], neighbor)
				}
			}
		}
		basin[chunk] = visitedColumns
	}
	return basin, true
}

// floodBasin fills the basin that contains startPos with water up to sea level, unless it exceeds
// maxOutsideFloodArea.
func (f *fluidSolver) floodBasin(e *executor, startPos voxel.ColumnPos) {
	basin, isBounded := f.findBasin(e, startPos)
	if !isBounded {
		addAllColumns(f.oversizedBasins, basin)
		e.addNote("The sea is kept out, because it would flood a great deal of land outside the area.")
		return
	}
	chunks := slices.SortedFunc(maps.Keys(basin), voxel.ChunkPos.Compare)
	e.tx.RunParallel(e.ctx, getChunkAreas(chunks), func(worker *world.Accessor, i int) {
		basinColumns := basin[chunks[i]]
		for pos := range chunks[i].Area().Columns() {
			if basinColumns.has(pos.Index()) {
				floodColumn(e.blocks, worker, pos, worker.GroundY(pos), e.seaLevel)
			}
		}
	})
	for chunk, columns := range basin {
		if state := e.chunkTable[chunk]; state != nil {
			state.getMutableColumns(flagFloodable).removeAll(columns)
		}
	}
	addAllColumns(f.seaColumns, basin)
	clear(f.pondColumns) // the new water may connect a pond to the sea
}
