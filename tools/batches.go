package tools

import (
	"cmp"

	"terrace/voxel"
)

// batchWidth and batchDepth are the size of a batch, in chunks. All passes run on a batch while it is in memory.
// The batches of a strip are processed from north to south, so only the chunks at a strip's edge are loaded twice.
const batchWidth, batchDepth = 64, 6

// maxUnbatchedCount is the number of chunks up to which an operation is a single batch.
const maxUnbatchedCount = 768

// batchPos is a position in the batch grid. strip is the index along x, and row is the index along z.
type batchPos struct{ strip, row int }

func (p batchPos) compare(q batchPos) int { return cmp.Or(p.strip-q.strip, p.row-q.row) }

// passTask is one call of a pass's visit function: a square area and its weighted chunks. Passes with equal sides share it.
type passTask struct {
	area   voxel.Area
	chunks []*chunkWeights
}

// planBatches returns the tasks of each batch, indexed by pass. The batch grid of each pass is shifted north-west
// of the previous pass's grid by the distance over which the two passes can interact.
func planBatches(chunks []chunkWeights, passes []pass) map[batchPos][][]*passTask {
	var bounds voxel.Area
	for i := range chunks {
		bounds = bounds.Union(chunks[i].pos.Area())
	}
	origin := bounds.Min.Chunk()
	findBatch := func(chunk voxel.ChunkPos, shift int) batchPos {
		if len(chunks) <= maxUnbatchedCount {
			return batchPos{}
		}
		lastStrip := (countChunksToCover(bounds.Width) - 1) / batchWidth // the last strip also includes the chunks that shift moves beyond it
		return batchPos{min((int(chunk.X-origin.X)+shift)/batchWidth, lastStrip), (int(chunk.Z-origin.Z) + shift) / batchDepth}
	}
	batches, tasksBySide, shift := map[batchPos][][]*passTask{}, map[int][]passTask{}, 0
	for i, p := range passes {
		if i > 0 {
			shift += p.sideInChunks - 1 + countChunksToCover(p.margin) + countChunksToCover(passes[i-1].margin) + passes[i-1].leadInChunks
		}
		if tasksBySide[p.sideInChunks] == nil {
			tasksBySide[p.sideInChunks] = groupIntoTasks(chunks, origin, p.sideInChunks)
		}
		for taskIndex := range tasksBySide[p.sideInChunks] {
			task := &tasksBySide[p.sideInChunks][taskIndex]
			batch := findBatch(task.area.Min.Chunk(), shift)
			if batches[batch] == nil {
				batches[batch] = make([][]*passTask, len(passes))
			}
			batches[batch][i] = append(batches[batch][i], task)
		}
	}
	return batches
}

// countChunksToCover converts a distance in blocks to chunks, rounding up.
func countChunksToCover(blockCount int) int {
	return (blockCount + voxel.ChunkSide - 1) / voxel.ChunkSide
}

// groupIntoTasks groups the sorted chunks into squares of side by side chunks. The grid starts at origin, which
// must be north-west of all chunks.
func groupIntoTasks(chunks []chunkWeights, origin voxel.ChunkPos, side int) []passTask {
	tasks, indexByCorner := make([]passTask, 0, len(chunks)/(side*side)), map[voxel.ChunkPos]int{}
	for i := range chunks {
		pos := chunks[i].pos
		corner := voxel.ChunkPos{X: pos.X - (pos.X-origin.X)%int32(side), Z: pos.Z - (pos.Z-origin.Z)%int32(side)}
		index, exists := indexByCorner[corner]
		if !exists {
			index, indexByCorner[corner] = len(tasks), len(tasks)
			tasks = append(tasks, passTask{area: voxel.Area{Min: corner.Column(0), Width: side * voxel.ChunkSide, Depth: side * voxel.ChunkSide}})
		}
		tasks[index].chunks = append(tasks[index].chunks, &chunks[i])
	}
	return tasks
}
