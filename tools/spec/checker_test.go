package spec

import (
	"fmt"
	"maps"
	"strings"

	"terrace/voxel"
)

// snapshot is one state of a world. It loads chunks on demand.
type snapshot struct {
	chunks    map[voxel.ChunkPos]*voxel.Chunk
	loadChunk func(voxel.ChunkPos) *voxel.Chunk
	// lastChunk caches the entry of chunks at lastPos.
	lastChunk *voxel.Chunk
	lastPos   voxel.ChunkPos
}

func newSnapshot(loadChunk func(voxel.ChunkPos) *voxel.Chunk) *snapshot {
	return &snapshot{chunks: map[voxel.ChunkPos]*voxel.Chunk{}, loadChunk: loadChunk}
}

// replaceChunks returns a snapshot that has changedChunks, and shares all other chunks with s.
func (s *snapshot) replaceChunks(changedChunks map[voxel.ChunkPos]*voxel.Chunk) *snapshot {
	return &snapshot{chunks: maps.Clone(changedChunks), loadChunk: s.getChunk}
}

func (s *snapshot) getChunk(pos voxel.ChunkPos) *voxel.Chunk {
	if s.lastChunk == nil || s.lastPos != pos {
		if s.chunks[pos] == nil {
			s.chunks[pos] = s.loadChunk(pos)
		}
		s.lastChunk, s.lastPos = s.chunks[pos], pos
	}
	return s.lastChunk
}

func (s *snapshot) getColumn(pos voxel.ColumnPos) *voxel.Column {
	return &s.getChunk(pos.Chunk()).Columns[pos.Index()]
}

// getCell returns the cell at pos. It returns bedrock below the world, where the game updates nothing.
func (s *snapshot) getCell(pos voxel.BlockPos) voxel.Cell {
	if pos.Y < 0 {
		return voxel.Bedrock.Cell()
	}
	return s.getColumn(pos.Column()).Cell(pos.Y)
}

// fault is one violation of a property.
type fault struct {
	kind faultKind
	pos  voxel.BlockPos
}

// findChangedBounds returns the bounding box of the columns of chunks that differ between before and after.
func findChangedBounds(before, after *snapshot, chunks []voxel.ChunkPos) (bounds voxel.Area) {
	for _, chunk := range chunks {
		for pos := range chunk.Area().Columns() {
			if *before.getColumn(pos) != *after.getColumn(pos) {
				bounds = bounds.Union(pos.Area())
			}
		}
	}
	return bounds
}

// findNewInstabilities returns the cells that are unstable in after, unless they were so in before for the same
// reason. changedBounds contains all changes.
func findNewInstabilities(before, after *snapshot, changedBounds voxel.Area) (faults []fault) {
	if changedBounds.Empty() {
		return nil
	}
	const maxFlowDistance = 7 // in blocks; no rule reads a more distant cell
	for columnPos := range changedBounds.Expand(maxFlowDistance).Columns() {
		for y, cell := range after.getColumn(columnPos) {
			if cell == 0 || opaqueIDs.contains(cell) && cell.ID() != voxel.Sand && cell.ID() != voxel.Gravel {
				continue
			}
			pos := columnPos.At(y)
			if kind := findInstability(after, pos); kind != "" && findInstability(before, pos) != kind {
				faults = append(faults, fault{kind, pos})
			}
		}
	}
	return faults
}

// findLostDoors returns a fault for each of doors that is missing or unreachable in s.
func findLostDoors(s *snapshot, doors []voxel.BlockPos) (faults []fault) {
	for _, pos := range doors {
		if !doorIDs.contains(s.getCell(pos)) || !isReachable(s, pos) {
			faults = append(faults, fault{unreachableDoor, pos})
		}
	}
	return faults
}

// formatCells returns the 3 by 3 by 3 cells around center in both states, as ID:data with x increasing to the
// right.
func formatCells(before, after *snapshot, center voxel.BlockPos) string {
	var text strings.Builder
	for dy := 1; dy >= -1; dy-- {
		for dz := -1; dz <= 1; dz++ {
			fmt.Fprintf(&text, "y %d, z %d:", center.Y+dy, center.Z+dz)
			for i, s := range []*snapshot{before, after} {
				text.WriteString([]string{" before", "   after"}[i])
				for dx := -1; dx <= 1; dx++ {
					cell := s.getCell(center.Add(dx, dy, dz))
					fmt.Fprintf(&text, " %3d:%-3d", cell.ID(), cell.Data())
				}
			}
			text.WriteString("\n")
		}
	}
	return text.String()
}

// formatHeights returns a table of the y of the highest opaque cell in each column around center.
func formatHeights(s *snapshot, center voxel.ColumnPos) string {
	var text strings.Builder
	area := center.Area().Expand(openGroundDistance / 2)
	for z := area.Min.Z; z <= area.Max().Z; z++ {
		for x := area.Min.X; x <= area.Max().X; x++ {
			fmt.Fprintf(&text, "%4d", findTopY(s, voxel.ColumnPos{X: x, Z: z}, opaqueIDs))
		}
		text.WriteString("\n")
	}
	return text.String()
}

// findTopY returns the y of the highest cell at pos that is in ids, or 0.
func findTopY(s *snapshot, pos voxel.ColumnPos, ids *idSet) int {
	column, y := s.getColumn(pos), voxel.MaxHeight-1
	for y > 0 && !ids.contains(column[y]) {
		y--
	}
	return y
}
