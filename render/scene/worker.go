package scene

import (
	"runtime"

	"terrace/render/blockmodel"
	"terrace/render/mesh"
	"terrace/voxel"
)

// meshJob holds the inputs for meshing one chunk.
type meshJob struct {
	entry      *chunkEntry
	readers    [3][3]func() readResult
	detail     mesh.Detail
	modelCache *blockmodel.Cache
}

// waitForJob blocks until an entry needs meshing, and claims the one with the highest priority. It returns false
// once the stream is closed.
func (s *Stream) waitForJob() (meshJob, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for ; !s.isClosed; s.workAvailable.Wait() {
		var bestEntry *chunkEntry
		bestPriority := priorityUpToDate
		for _, entry := range s.requestedEntries {
			if entry.isBusy || entry.priority == priorityUpToDate {
				continue
			}
			// The first condition avoids the frustum test for entries that cannot have a higher priority.
			if (bestPriority < priorityVisible || entry.priority > bestPriority) && s.effectivePriority(entry) > bestPriority {
				bestEntry, bestPriority = entry, s.effectivePriority(entry)
			}
		}
		if bestEntry == nil || s.isPaused {
			continue
		}
		bestEntry.isBusy, bestEntry.priority, bestEntry.detail = true, priorityUpToDate, s.selectDetail(bestEntry)
		job := meshJob{entry: bestEntry, detail: bestEntry.detail, modelCache: s.modelCache}
		forEachInNeighborhood(bestEntry.pos, func(x, z int, neighbor voxel.ChunkPos) { job.readers[x][z] = s.ensureEntry(neighbor).readChunk })
		return job, true
	}
	return meshJob{}, false
}

func (s *Stream) runWorker() {
	var builder *mesh.Builder
	var modelCache *blockmodel.Cache
	for job, ok := s.waitForJob(); ok; job, ok = s.waitForJob() {
		if job.modelCache != modelCache {
			builder, modelCache = mesh.NewBuilder(job.modelCache), job.modelCache
		}
		var chunks mesh.Neighborhood
		forEachInNeighborhood(job.entry.pos, func(x, z int, _ voxel.ChunkPos) { chunks[x][z] = job.readers[x][z]().chunk })
		centerResult := job.readers[1][1]()
		if centerResult.err != nil {
			s.errorOnce.Do(func() { s.onError(centerResult.err) })
		}
		meshResult := meshedChunk{pos: job.entry.pos, chunk: centerResult.chunk, mesh: builder.Build(&chunks, job.detail), isDamaged: centerResult.isDamaged}
		s.mu.Lock()
		job.entry.meshResult, job.entry.isBusy, s.snapshot = meshResult, false, nil
		s.mu.Unlock()
		s.onChange()
		runtime.Gosched() // yield, or the render goroutine could wait for a whole scheduler time slice
	}
}
