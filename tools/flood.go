package tools

import (
	"cmp"
	"container/heap"
	"context"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// maxLakeRadius is the maximum extent of a lake from its start column, in blocks. Water that spreads farther
// counts as unbounded.
const maxLakeRadius = 256

// Flood fills low ground with water. On a selection, it builds dirt banks that contain the water. In a stroke it
// fills the whole depression, and only if Level does not exceed the depression's spill level.
type Flood struct {
	// Level is the y of the top water block. 0 fills the depression up to its spill level.
	Level          int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (Flood) Name() string     { return "Flood" }
func (Flood) markUnblendable() {}

func (op Flood) validate(w *world.World) error {
	_, maxY := GroundHeightRange(w)
	return checkRange("the level", op.Level, 0, maxY)
}

func (Flood) formatSummary(r Result) message.Text {
	if r.Stats.AddedWaterCount > 0 {
		return selectSummary(r, message.New("Flooded the land with %s of water.", message.Count(r.Stats.AddedWaterCount, "block")))
	}
	return summarizeGeneric(r)
}

func (Flood) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.AddedWaterCount = 0
}

// findLowestColumn returns the covered column of chunks with the lowest ground for which isEligible returns true,
// and whether there is one. Ties are broken by chunk order.
func findLowestColumn(e *executor, chunks []chunkWeights, isEligible func(*executor, voxel.ColumnPos) bool) (voxel.ColumnPos, bool) {
	var mu sync.Mutex
	var candidates []voxel.BlockPos
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		lowestPos := voxel.BlockPos{Y: voxel.MaxHeight}
		for pos, w := range chunk.columns() {
			if groundY := e.accessor.GroundY(pos); w.isActive() && groundY >= 0 && groundY < lowestPos.Y && isEligible(e, pos) {
				lowestPos = pos.At(groundY)
			}
		}
		mu.Lock()
		defer mu.Unlock()
		if lowestPos.Y < voxel.MaxHeight {
			candidates = append(candidates, lowestPos)
		}
	}))
	if len(candidates) == 0 {
		return voxel.ColumnPos{}, false
	}
	return slices.MinFunc(candidates, func(a, b voxel.BlockPos) int {
		return cmp.Or(a.Y-b.Y, a.Column().Chunk().Compare(b.Column().Chunk()))
	}).Column(), true
}

func (op Flood) newApplyFunc(e *executor) applyFunc {
	mover := newTreeMover(e.blocks, op.TerrainOptions)
	return func(e *executor, chunks []chunkWeights) {
		mover.trimCache()
		if !e.isStroke && op.Level > 0 {
			floodColumns(e, mover, chunks, op.Level)
		} else if lake, waterLevel := op.findLake(e, chunks); !lake.Empty() {
			floodColumns(e, mover, lake.toWeights(), waterLevel)
		}
	}
}

// PreviewColumns returns the columns that brush would flood if applied once at pos. It does not modify w.
func (op Flood) PreviewColumns(ctx context.Context, w *world.World, brush Brush, pos voxel.ColumnPos, options Options) (Selection, error) {
	return previewBrush(ctx, w, op, brush, pos, options, func(e *executor, chunks []chunkWeights) Selection {
		lake, waterLevel := op.findLake(e, chunks)
		dryColumns := map[voxel.ChunkPos]columnSet{}
		for _, chunk := range lake.toWeights() {
			for columnPos := range chunk.columns() {
				if !isWaterOrIce(e.blocks, e.accessor.Cell(columnPos.At(waterLevel))) {
					addColumn(dryColumns, columnPos)
				}
			}
		}
		return newSelection(dryColumns)
	})
}

// previewBrush calls findColumns with the weights of brush at pos, in a transaction that it rolls back.
func previewBrush(ctx context.Context, w *world.World, op Operation, brush Brush, pos voxel.ColumnPos, options Options, findColumns func(*executor, []chunkWeights) Selection) (Selection, error) {
	s, err := NewStroke(ctx, w, op, brush, options)
	if err != nil {
		return Selection{}, err
	}
	defer s.executor.tx.Rollback()
	return findColumns(s.executor, s.executor.applyMask(s.brush.sweepSegment(pos, pos, s.maxWeights))), ctx.Err()
}

// findLake returns the columns to flood around the lowest unchanged column of chunks, and the water level.
func (op Flood) findLake(e *executor, chunks []chunkWeights) (lake Selection, waterLevel int) {
	startPos, found := findLowestColumn(e, chunks, func(e *executor, pos voxel.ColumnPos) bool { return !e.hasFlag(flagChanged, pos) })
	if !found || op.Level == 0 && e.hasAnyFlag(flagChanged) {
		return Selection{}, 0
	}
	depression, spillLevel := findDepression(e, startPos)
	waterLevel = op.Level
	switch {
	case waterLevel == 0 && spillLevel <= e.accessor.GroundY(startPos):
		e.addNote("There is no hollow here to hold water. Lower the ground first.")
		return Selection{}, 0
	case waterLevel == 0:
		waterLevel = spillLevel
	case waterLevel <= e.accessor.GroundY(startPos):
		return Selection{}, 0
	case waterLevel > spillLevel:
		e.addNote("Water at height %d would run away: this place holds it up to height %d.", waterLevel, spillLevel)
		return Selection{}, 0
	}
	lakeColumns := map[voxel.ChunkPos]columnSet{}
	for _, column := range depression {
		if column.priority < waterLevel {
			addColumn(lakeColumns, column.pos)
		}
	}
	return newSelection(lakeColumns), waterLevel
}

// findDepression runs a priority flood from startPos, ordered by ground height, until the water overflows or
// reaches the sea. Each returned column's priority is the height that the water must exceed to reach it.
// spillLevel is the highest water level that does not overflow.
func findDepression(e *executor, startPos voxel.ColumnPos) (depression []queuedColumn, spillLevel int) {
	const maxDescent = 3 // in blocks; ground more than this below minGroundY, beyond higher ground, counts as overflow
	bounds := startPos.Area().Expand(maxLakeRadius)
	visitedColumns := map[voxel.ChunkPos]columnSet{}
	addColumn(visitedColumns, startPos)
	minGroundY := e.accessor.GroundY(startPos)
	for queue := (&columnHeap{{startPos, minGroundY}}); queue.Len() > 0 && e.ctx.Err() == nil; {
		column := heap.Pop(queue).(queuedColumn)
		groundY := e.accessor.GroundY(column.pos)
		spillLevel = max(spillLevel, groundY)
		isAtSea := spillLevel >= e.seaLevel && groundY < e.seaLevel && column.pos != startPos && minGroundY >= e.seaLevel && isWaterOrIce(e.blocks, e.accessor.Cell(column.pos.At(e.seaLevel)))
		if !bounds.Contains(column.pos) || groundY < 0 || isAtSea || groundY < minGroundY-maxDescent && spillLevel > minGroundY {
			break
		}
		minGroundY = min(minGroundY, groundY)
		depression = append(depression, queuedColumn{column.pos, spillLevel})
		for _, neighbor := range column.pos.Neighbors() {
			if !containsColumn(visitedColumns, neighbor) {
				addColumn(visitedColumns, neighbor)
				heap.Push(queue, queuedColumn{neighbor, e.accessor.GroundY(neighbor)})
			}
		}
	}
	return depression, min(spillLevel, e.blocks.Version().Height()-2)
}

// floodColumns removes the trees from the covered columns of chunks and fills them with water up to waterLevel. It
// skips the columns with magma, and those with a build unless mover.options.ClearBuilds is set.
func floodColumns(e *executor, mover *treeMover, chunks []chunkWeights, waterLevel int) {
	defer e.clearHeightChanges(chunks)
	removalPasses := mover.newRemovalPasses(func(e *executor, pos voxel.ColumnPos, w weight, groundY int) bool {
		return w.isActive() && groundY < waterLevel && !containsMagma(e, pos, groundY, waterLevel) && !e.protectIfBuilt(pos, groundY, mover.options)
	})
	floodPass := newHeightChangePass(0, func(e *executor, pos voxel.ColumnPos, change heightChange) {
		if floodColumn(e.blocks, e.accessor, pos, int(change.fromY), waterLevel) {
			e.setFlag(flagChanged, pos)
		}
	})
	e.runPasses(chunks, append(removalPasses, floodPass)...)
}

// floodColumn fills the column at pos with water from groundY+1 to waterLevel, and reports whether it changed.
func floodColumn(blocks *voxel.Catalogue, accessor *world.Accessor, pos voxel.ColumnPos, groundY, waterLevel int) bool {
	var column voxel.Column
	runs := accessor.Runs(pos)
	maxY := max(runs.TopY(), waterLevel)
	runs.UnpackRange(groundY, maxY, &column)
	submergeColumn(blocks, &column, groundY, waterLevel)
	return accessor.SetCells(pos.At(groundY), column[groundY:maxY+1])
}
