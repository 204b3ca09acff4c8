package tools

import (
	"cmp"

	"terrace/voxel"
)

// importFootprint is the set of columns that a [TerrainImport] has loaded.
type importFootprint struct {
	// importArea, if not empty, restricts importedChunks to its columns.
	importArea     voxel.Area
	importedChunks map[voxel.ChunkPos]bool
}

func (f *importFootprint) isInArea(pos voxel.ColumnPos) bool {
	return f.importArea.Empty() || f.importArea.Contains(pos)
}

func (f *importFootprint) isChunkInArea(chunk voxel.ChunkPos) bool {
	return f.isInArea(chunk.Area().Min) && f.isInArea(chunk.Area().Max())
}

func (f *importFootprint) isImported(pos voxel.ColumnPos) bool {
	return f.importedChunks[pos.Chunk()] && f.isInArea(pos)
}

func (f *importFootprint) isChunkImported(pos voxel.ChunkPos) bool {
	return f.importedChunks[pos] && f.isChunkInArea(pos)
}

// getImportedArea returns the imported columns of the chunk at pos.
func (f *importFootprint) getImportedArea(pos voxel.ChunkPos) voxel.Area {
	if !f.importedChunks[pos] {
		return voxel.Area{}
	}
	return pos.Area().Intersect(cmp.Or(f.importArea, pos.Area()))
}

// isInterior reports whether the chunk at pos and its eight neighbors are fully imported.
func (f *importFootprint) isInterior(pos voxel.ChunkPos) bool {
	for neighbor := range pos.Area().Expand(1).Chunks() {
		if !f.isChunkImported(neighbor) {
			return false
		}
	}
	return true
}
