package mesh

import (
	"terrace/voxel"
	"terrace/voxel/rle"
)

// Chunk is the compressed input of the mesher. It is immutable.
type Chunk struct {
	Columns *rle.Chunk
	Climate voxel.ClimateMap
	// SurfaceHeights holds the y just above each column's ground, water or ice, or 0 if the column has none.
	SurfaceHeights [voxel.ChunkColumns]int16
	maxY           int
}

// NewChunk returns a compressed copy of source. The caller may reuse source afterwards.
func NewChunk(blocks *voxel.Catalogue, source *voxel.Chunk) *Chunk {
	c := &Chunk{Columns: rle.PackChunk(source), Climate: source.Climate}
	for i, column := range c.Columns {
		c.maxY = max(c.maxY, column.TopY())
		for run := range column.RunsBackward() {
			if blocks.IsGround(run.Cell) || blocks.ContainsWater(run.Cell) || run.Cell.ID() == voxel.Ice {
				c.SurfaceHeights[i] = int16(run.MaxY + 1)
				break
			}
		}
	}
	return c
}

// Neighborhood holds a chunk at [1][1] and its eight neighbors, indexed by x and z. A nil chunk is all air.
type Neighborhood [3][3]*Chunk
