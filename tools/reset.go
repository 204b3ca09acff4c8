package tools

import (
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/world"
)

// ListResetChunks returns the saved chunks that intersect selection or, if isInverted is true, those that do not.
func ListResetChunks(w *world.World, selection Selection, isInverted bool) []voxel.ChunkPos {
	var chunks []voxel.ChunkPos
	for _, pos := range w.Chunks() {
		if _, isSelected := selection.masks[pos]; isSelected != isInverted {
			chunks = append(chunks, pos)
		}
	}
	return chunks
}

// FindBuiltChunks returns the elements of chunks that contain a build. It omits damaged chunks, which [Reset]
// skips. It blocks until any open transaction ends.
func FindBuiltChunks(ctx context.Context, w *world.World, chunks []voxel.ChunkPos, progress world.Progress) ([]voxel.ChunkPos, error) {
	const batchSize = 1024 // bounds memory: a transaction retains every chunk that it has read
	var builtChunks []voxel.ChunkPos
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	for batch := range slices.Chunk(SelectChunks(chunks).Chunks(), batchSize) {
		tx, hasBuild := w.Begin("Reset"), make([]bool, len(batch))
		tx.RunParallel(ctx, getChunkAreas(batch), func(worker *world.Accessor, i int) {
			hasBuild[i] = worker.Builds().HasBuilds(batch[i])
			counter.Add(1)
		})
		tx.Rollback()
		for i, pos := range batch {
			if hasBuild[i] {
				builtChunks = append(builtChunks, pos)
			}
		}
	}
	return builtChunks, ctx.Err()
}

// Reset deletes chunks, including their builds, so that the game generates them again.
func Reset(ctx context.Context, w *world.World, chunks []voxel.ChunkPos, progress world.Progress) (Result, error) {
	return Apply(ctx, w, deleteChunks{name: "Reset"}, SelectChunks(chunks), Options{SavedOnly: true, Progress: progress})
}

// deleteChunks is the operation of [Reset] and [TrimPlan.Apply].
type deleteChunks struct {
	name  string
	notes []message.Text
	// areUnmodified is set if the chunks are known to have no changes.
	areUnmodified bool
}

func (op deleteChunks) Name() string { return op.name }

func (deleteChunks) validate(*world.World) error { return nil }

func (deleteChunks) formatSummary(r Result) message.Text {
	return message.New("Deleted %s.", message.Count(r.ChunkCount, "chunk"))
}

func (deleteChunks) excludeIntendedEffects(stats *world.ChangeStats) {
	*stats = world.ChangeStats{} // deleteChunks removes whole chunks, so no change is a side effect
}

func (op deleteChunks) newApplyFunc(*executor) applyFunc { return op.apply }

func (op deleteChunks) apply(e *executor, chunks []chunkWeights) {
	e.notes = slices.Clone(op.notes)
	if e.prediction.IsExact {
		e.tx.AcceptGeneratedHazards()
	}
	if op.areUnmodified {
		e.tx.AssumeRemovedChunksUnmodified()
	}
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) { e.accessor.RemoveChunk(chunk.pos) }))
}
