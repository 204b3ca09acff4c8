package tools

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"terrace/analysis/circuit"
	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/tools/grading"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/prediction"
)

// executor combines the shared state of a running operation with one goroutine's accessor. Each parallel task has
// its own executor.
type executor struct {
	*operationState
	accessor *world.Accessor
	// taskChunk is the entry of chunkTable that a task uses most, or nil. It saves a lookup for each column.
	taskChunk *chunkState
}

// getChunkState returns e.chunkTable[pos].
func (e *executor) getChunkState(pos voxel.ChunkPos) *chunkState {
	if e.taskChunk != nil && e.taskChunk.pos == pos {
		return e.taskChunk
	}
	return e.chunkTable[pos]
}

// operationState is shared by all executors of one transaction. During a pass, a task may modify only the
// chunkTable entries within its margin, and call addNote and addOmissionNote.
type operationState struct {
	ctx             context.Context
	op              Operation
	apply           applyFunc // the result of op.newApplyFunc; nil before the first step
	world           *world.World
	tx              *world.Transaction // must not be used during a pass
	blocks          *voxel.Catalogue
	seaLevel        int
	hasOcean        bool // false for a flat world whose SeaBlock is not water
	prediction      prediction.Result
	playerPositions []voxel.BlockPos // includes spawn points
	progress        *progressBar
	mask            Mask
	plan            *landscape.Plan // nil unless op is a planner
	grader          *grading.Grader
	isStroke        bool
	repeatCount     int // the number of times that the stroke has called startLayer
	chunkTable
	// miswiredChips has the pasted chips that a reflection has made behave differently.
	miswiredChips []circuit.Part
	err           error // if not nil, commit rolls back the transaction and returns err

	mu           sync.Mutex // guards the fields below during a pass
	isIncomplete bool       // a part of the requested change was omitted
	notes        []message.Text
}

// newExecutor validates op and begins a transaction on w, which the caller must commit or roll back.
func newExecutor(ctx context.Context, w *world.World, op Operation, options Options) (*executor, error) {
	if op == nil {
		return nil, errors.New("the operation is nil")
	}
	if err := op.validate(w); err != nil {
		return nil, err
	}
	info := w.Info()
	terrainSettings := info.Terrain
	state := &operationState{
		ctx:        ctx,
		op:         op,
		world:      w,
		blocks:     w.Catalogue(),
		seaLevel:   terrainSettings.SeaLevel(),
		hasOcean:   !terrainSettings.IsFlat() || terrainSettings.SeaBlock == voxel.Water,
		prediction: w.Prediction(),
		progress:   &progressBar{callback: options.Progress},
		mask:       options.Mask,
		chunkTable: chunkTable{},
	}
	for _, marker := range slices.Concat(info.Players, info.Spawns) {
		state.playerPositions = append(state.playerPositions, marker.Cell())
	}
	state.grader = grading.New(state.mayGradeChunk, state.gradesTowards)
	state.tx = w.Begin(op.Name())
	e := &executor{operationState: state, accessor: state.tx.Accessor}
	e.tx.SetTargetHeights(state.getTargetHeights)
	e.tx.RecordProvenance(state.describeOrigins)
	if !options.SavedOnly {
		e.tx.EnableChunkGeneration()
	}
	return e, nil
}

// getTargetHeights returns the inclusive y range that the operation targets at pos. minY > maxY if the range is
// empty.
func (s *operationState) getTargetHeights(pos voxel.ColumnPos) (minY, maxY int) {
	if !s.hasFlag(flagInArea, pos) {
		return 0, -1
	}
	if op, ok := s.op.(heightLimited); ok {
		heights := op.getTargetHeights(s.blocks, pos)
		return heights.Low, heights.High
	}
	return 0, voxel.MaxHeight - 1
}

// runStep adds chunks to the operation's area and applies the operation to them. A stroke calls it repeatedly.
func (e *executor) runStep(chunks []chunkWeights) {
	e.addToArea(chunks)
	e.applyMask(chunks)
	e.progress.startStage(progressAfterApply)
	if e.apply == nil {
		e.apply = e.op.newApplyFunc(e)
	}
	e.apply(e, chunks)
}

// commit runs the post-processing and ends the transaction. It rolls back if the context is canceled or the operation has failed.
func (e *executor) commit() (Result, error) {
	defer e.tx.Rollback()
	if e.err == nil {
		e.stabilize()
	}
	if err := cmp.Or(e.ctx.Err(), e.err); err != nil {
		return Result{}, err
	}
	e.progress.startStage(progressTotal)
	commitResult, err := e.tx.Commit(e.ctx, e.progress.reportProgress)
	if err != nil {
		return Result{}, err
	}
	return e.newResult(commitResult), nil
}

// mayGradeChunk reports whether gradesTowards can be true for a build in chunk.
func (s *operationState) mayGradeChunk(chunk voxel.ChunkPos) bool {
	isInArea := func(chunk voxel.ChunkPos) bool { return s.getFlaggedColumns(flagInArea, chunk) != columnSet{} }
	return (s.isStroke || slices.ContainsFunc(slices.Collect(chunk.Area().Expand(1).Chunks()), isInArea)) && s.world.Has(chunk)
}

// gradesTowards reports whether the ground slopes towards a build at pos. A selection ignores the builds that it
// does not touch. A stroke ignores none, because its area is not known in advance.
func (s *operationState) gradesTowards(pos voxel.ColumnPos) bool {
	const maxDistance = 2
	for neighbor := range pos.Area().Expand(maxDistance).Columns() {
		if s.isStroke || s.hasFlag(flagInArea, neighbor) {
			return true
		}
	}
	return false
}

// gradeTowardsBuilds applies [grading.Grader.Limit] to targets, unless options.ClearBuilds is set.
func (e *executor) gradeTowardsBuilds(chunk voxel.ChunkPos, targets *[voxel.ChunkColumns]int, options TerrainOptions) (isLimited bool) {
	return !options.ClearBuilds && e.grader.Limit(grading.Terrain{Blocks: e.blocks, Builds: e.accessor.Builds()}, chunk, targets)
}

// addNote appends the formatted message to s.notes, unless an equal one is present.
func (s *operationState) addNote(format string, args ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if text := message.New(format, args...); !slices.ContainsFunc(s.notes, text.Equal) {
		s.notes = append(s.notes, text)
	}
}

// addOmissionNote is like addNote, and also marks the result as incomplete.
func (s *operationState) addOmissionNote(format string, args ...any) {
	s.addNote(format, args...)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.isIncomplete = true
}

// sortNotes sorts s.notes[startIndex:], so that their order does not depend on the scheduling of tasks.
func (s *operationState) sortNotes(startIndex int) {
	slices.SortFunc(s.notes[startIndex:], func(a, b message.Text) int { return strings.Compare(a.String(), b.String()) })
}

// writeColumn stores column at pos and sets flagChanged.
func (e *executor) writeColumn(pos voxel.ColumnPos, column *voxel.Column) {
	e.writeColumnFrom(pos, 0, column)
}

// writeColumnFrom is [executor.writeColumn] for the cells at y >= minY.
func (e *executor) writeColumnFrom(pos voxel.ColumnPos, minY int, column *voxel.Column) {
	e.accessor.SetCells(pos.At(minY), column[minY:max(column.TopY(), e.accessor.Runs(pos).TopY(), minY)+1])
	e.setFlag(flagChanged, pos)
}

// protectIfBuilt sets flagProtected and returns true if the column at pos has a build at y >= fromY
// and options.ClearBuilds is false.
func (e *executor) protectIfBuilt(pos voxel.ColumnPos, fromY int, options TerrainOptions) bool {
	if options.ClearBuilds || !e.accessor.Builds().HasBuildAbove(pos, fromY) {
		return false
	}
	e.setFlag(flagProtected, pos)
	return true
}

// isUnderBuild reports whether a column without flagChanged has a build at or above pos.
func (e *executor) isUnderBuild(pos voxel.BlockPos) bool {
	return !e.hasFlag(flagChanged, pos.Column()) && e.accessor.Builds().HasBuildAbove(pos.Column(), pos.Y)
}

// isNaturalLog reports whether cell, which is at pos, is a log that belongs to no build.
func (e *executor) isNaturalLog(pos voxel.BlockPos, cell voxel.Cell) bool {
	return trees.IsLog(e.blocks, cell) && !e.accessor.Builds().IsBuilt(pos)
}

// allowsSideEffects reports whether trees and water may extend into the column at pos. It returns false for an
// unsaved chunk outside the operation's area unless treesCrossChunks is true, because all leaves in such a chunk
// belong to its own trees.
func (e *executor) allowsSideEffects(pos voxel.ColumnPos) bool {
	return e.isInEditableChunk(pos) || e.world.Has(pos.Chunk()) || e.treesCrossChunks() && e.isReadable(pos)
}

func (s *operationState) treesCrossChunks() bool {
	return s.prediction.IsExact && s.prediction.Generator.TreesCrossChunks()
}

// isInEditableChunk reports whether pos is in a readable chunk of the operation's area.
func (e *executor) isInEditableChunk(pos voxel.ColumnPos) bool {
	return e.chunkTable[pos.Chunk()] != nil && e.isReadable(pos)
}

func (e *executor) isReadable(pos voxel.ColumnPos) bool {
	return e.accessor.Presence(pos.Chunk()) == world.Present
}

// isOccupiedByPlayer reports whether pos is in the column of a player or spawn point and at most clearance blocks
// above it. A block at pos would move the player to the top of the column.
func (s *operationState) isOccupiedByPlayer(pos voxel.BlockPos) bool {
	const clearance = 3 // blocks above the player's position; sufficient for a mounted player
	return slices.ContainsFunc(s.playerPositions, func(playerPos voxel.BlockPos) bool {
		return playerPos.Column() == pos.Column() && pos.Y <= playerPos.Y+clearance
	})
}
