package builds

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// logMarks records the logs that a logClassifier has visited, and those that it has found to be built.
type logMarks struct {
	// visitedMasks is indexed by the values of maskIndices. Few columns have logs, so they are not stored by chunk.
	visitedMasks []cellset.HeightMask
	maskIndices  map[voxel.ChunkPos]*[voxel.ChunkColumns]int32 // 0 for a column without a mask
	lastChunk    voxel.ChunkPos
	lastIndices  *[voxel.ChunkColumns]int32
	isBuilt      map[voxel.BlockPos]bool
}

func (m *logMarks) reset() {
	*m = logMarks{visitedMasks: append(m.visitedMasks[:0], cellset.HeightMask{}), maskIndices: map[voxel.ChunkPos]*[voxel.ChunkColumns]int32{}}
}

// getVisited returns the visited logs of the column at pos. The pointer is valid until the next call.
func (m *logMarks) getVisited(pos voxel.ColumnPos) *cellset.HeightMask {
	if chunk := pos.Chunk(); m.lastIndices == nil || chunk != m.lastChunk {
		if m.maskIndices[chunk] == nil {
			m.maskIndices[chunk] = new([voxel.ChunkColumns]int32)
		}
		m.lastChunk, m.lastIndices = chunk, m.maskIndices[chunk]
	}
	index := &m.lastIndices[pos.Index()]
	if *index == 0 {
		*index = int32(len(m.visitedMasks))
		m.visitedMasks = append(m.visitedMasks, cellset.HeightMask{})
	}
	return &m.visitedMasks[*index]
}

func (m *logMarks) markBuilt(pos voxel.BlockPos) {
	if m.isBuilt == nil {
		m.isBuilt = map[voxel.BlockPos]bool{}
	}
	m.isBuilt[pos] = true
	m.getVisited(pos.Column()).Add(pos.Y)
}
