package tools

import (
	"maps"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/world"
)

// pass is one traversal of an operation's chunks. Its tasks run in parallel, and each must use only the executor
// that is passed to visit.
type pass struct {
	// sideInChunks is the width and depth of one task's area.
	sideInChunks int
	// margin is the distance, in blocks, beyond its area within which a task may read or write the current state.
	// The original state can be read anywhere.
	margin int
	// leadInChunks is how far the pass runs ahead of the next one in a large operation, beyond what margins require.
	leadInChunks int
	// visit receives a task's area and its editable chunks. chunks is never empty.
	visit func(e *executor, taskArea voxel.Area, chunks []*chunkWeights)
}

// newChunkPass returns a pass with one task per chunk.
func newChunkPass(margin int, visit func(e *executor, chunk *chunkWeights)) pass {
	return pass{sideInChunks: 1, margin: margin, visit: func(e *executor, _ voxel.Area, chunks []*chunkWeights) { visit(e, chunks[0]) }}
}

// appendStep returns a pass that also calls step for each chunk at the end of each task, with the same margin.
func (p pass) appendStep(step func(*executor, *chunkWeights)) pass {
	return pass{p.sideInChunks, p.margin, p.leadInChunks, func(e *executor, taskArea voxel.Area, chunks []*chunkWeights) {
		p.visit(e, taskArea, chunks)
		for _, chunk := range chunks {
			step(e, chunk)
		}
	}}
}

// newIndexPass returns a pass that finds the builds of each chunk. Without it, the tasks of a pass that reads builds far
// beyond its chunk would wait for each other, because adjacent tasks need the same chunks in the same order.
func newIndexPass() pass {
	p := newChunkPass(0, func(e *executor, chunk *chunkWeights) { e.accessor.Builds().HasBuilds(chunk.pos) })
	p.leadInChunks = 3
	return p
}

// statsPass computes the change statistics of a batch while its chunks are in memory.
var statsPass = newChunkPass(1, func(e *executor, chunk *chunkWeights) {
	// The sea or new vegetation may still change a flagged chunk.
	if e.getFlaggedColumns(flagBelowSea, chunk.pos) == (columnSet{}) && e.getFlaggedColumns(flagRegrown, chunk.pos) == (columnSet{}) {
		e.accessor.PrecomputeStats(chunk.pos)
	}
})

// runPasses runs passes over chunks in order, until e.ctx is canceled. Within its margin, a task sees the results
// of all earlier passes and of no later one.
func (e *executor) runPasses(chunks []chunkWeights, passes ...pass) {
	if len(chunks) == 0 {
		return
	}
	e.addChunks(chunks)
	if !e.isStroke && len(chunks) > maxUnbatchedCount {
		passes = append(slices.Clip(passes), statsPass)
	}
	batches := planBatches(chunks, passes)
	counter := &parallel.ProgressCounter{Total: len(chunks) * len(passes), Report: e.progress.reportProgress}
	for _, batch := range slices.SortedFunc(maps.Keys(batches), batchPos.compare) {
		for i, p := range passes {
			e.runTasks(p, batches[batch][i], counter)
		}
		delete(batches, batch)
	}
}

// runTasks runs the tasks of one pass and one batch in parallel.
func (e *executor) runTasks(p pass, tasks []*passTask, counter *parallel.ProgressCounter) {
	if len(tasks) == 0 || e.ctx.Err() != nil {
		return
	}
	minX := slices.MinFunc(tasks, func(a, b *passTask) int { return a.area.Min.X - b.area.Min.X }).area.Min.X
	slices.SortStableFunc(tasks, func(a, b *passTask) int { return p.rankTask(a.area.Min.X-minX) - p.rankTask(b.area.Min.X-minX) })
	areas := make([]voxel.Area, len(tasks))
	for i, task := range tasks {
		areas[i] = task.area.Expand(p.margin)
	}
	noteCount := len(e.notes)
	e.tx.RunParallel(e.ctx, areas, func(accessor *world.Accessor, i int) {
		worker := &executor{e.operationState, accessor, e.chunkTable[tasks[i].chunks[0].pos]}
		if editableChunks := worker.filterEditable(tasks[i].chunks); len(editableChunks) > 0 {
			p.visit(worker, tasks[i].area, editableChunks)
		}
		counter.Add(len(tasks[i].chunks))
	})
	e.sortNotes(noteCount)
}

// rankTask returns the sort key of a task that is x blocks from the west edge of its batch.
func (p pass) rankTask(x int) int {
	column := x / (p.sideInChunks * voxel.ChunkSide)
	if p.margin > 0 {
		// Overlapping tasks run sequentially. With even strips before odd ones, several can start concurrently.
		const stripWidth = 4
		return column / stripWidth % 2
	}
	// The cores take different parts of the list. A batch is wide, so those are then far apart, and rarely wait for
	// the same lazy result, such as the builds of a chunk.
	return column
}

// filterEditable returns chunks without the unsaved and damaged ones, and records the presence of each.
func (e *executor) filterEditable(chunks []*chunkWeights) []*chunkWeights {
	return slices.DeleteFunc(slices.Clone(chunks), func(chunk *chunkWeights) bool {
		state := e.chunkTable[chunk.pos]
		if !state.isVisited {
			state.isVisited, state.presence = true, e.accessor.Presence(chunk.pos)
		}
		return state.presence != world.Present
	})
}

func getChunkAreas(chunks []voxel.ChunkPos) []voxel.Area {
	areas := make([]voxel.Area, len(chunks))
	for i, chunk := range chunks {
		areas[i] = chunk.Area()
	}
	return areas
}
