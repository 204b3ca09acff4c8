package exchange

import (
	"cmp"
	"context"

	"terrace/internal/parallel"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// scanChunks calls visit concurrently for each readable element of chunks. It continues after a read
// error, and returns the first one in the order of chunks. visit must not retain its chunk. progress may be nil.
func scanChunks(ctx context.Context, terrain tools.Source, chunks []voxel.ChunkPos, progress world.Progress, visit func(voxel.ChunkPos, *voxel.Chunk)) error {
	errs := make([]error, len(chunks))
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		return func(i int) {
			defer counter.Add(1)
			chunk := voxel.AcquireChunk()
			defer voxel.ReleaseChunk(chunk)
			var found bool
			if found, errs[i] = terrain.ReadChunk(chunks[i], chunk); found && errs[i] == nil {
				visit(chunks[i], chunk)
			}
		}
	})
	return cmp.Or(cmp.Or(errs...), ctx.Err())
}

// sampleChunks returns at most maxCount elements of chunks, at evenly spaced indexes.
func sampleChunks(chunks []voxel.ChunkPos, maxCount int) []voxel.ChunkPos {
	sample := make([]voxel.ChunkPos, min(len(chunks), maxCount))
	for i := range sample {
		sample[i] = chunks[i*len(chunks)/len(sample)]
	}
	return sample
}
