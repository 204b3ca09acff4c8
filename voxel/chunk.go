package voxel

const (
	// ChunkSide is the width and depth of a chunk, in blocks.
	ChunkSide = 16
	// ChunkColumns is the number of columns in a chunk.
	ChunkColumns = ChunkSide * ChunkSide
	// MaxHeight is the maximum world height, in blocks. In versions with a lower height, the remaining cells are
	// air.
	MaxHeight = 256
)

// Column is the cells at one x and z, indexed by y.
type Column [MaxHeight]Cell

// TopY returns the y of the highest non-air cell, or -1 if there is none.
func (c *Column) TopY() int {
	y := c.TrimmedHeight() - 1
	for y >= 0 && c[y].ID() == Air {
		y--
	}
	return y
}

// zeroCells is the all-zero operand for comparisons. It must not be modified.
var zeroCells Column

// TrimmedHeight returns the length of c without its trailing zero cells. Air with nonzero data is not trimmed.
func (c *Column) TrimmedHeight() int {
	const halfHeight, longStride, stride = MaxHeight / 2, 32, 8
	height := MaxHeight
	// Most of a column is trailing air, and a comparison of large arrays is vectorized.
	if c[halfHeight] == 0 && *(*[halfHeight]Cell)(c[halfHeight:]) == *(*[halfHeight]Cell)(zeroCells[:]) {
		height = halfHeight
	}
	for height > 0 && c[height-longStride] == 0 && *(*[longStride]Cell)(c[height-longStride:]) == *(*[longStride]Cell)(zeroCells[:]) {
		height -= longStride
	}
	for ; height > 0; height -= stride {
		if s := c[height-stride : height : height]; s[0]|s[1]|s[2]|s[3]|s[4]|s[5]|s[6]|s[7] != 0 {
			break
		}
	}
	for height > 0 && c[height-1] == 0 {
		height--
	}
	return height
}

// Fill sets the cells from minY to maxY, inclusive, to cell. The range is clipped to the column.
func (c *Column) Fill(minY, maxY int, cell Cell) {
	minY, maxY = max(minY, 0), min(maxY, MaxHeight-1)
	if minY > maxY {
		return
	}
	cells := c[minY : maxY+1]
	for ; len(cells) >= 4; cells = cells[4:] {
		cells[0], cells[1], cells[2], cells[3] = cell, cell, cell, cell
	}
	for i := range cells {
		cells[i] = cell
	}
}

// Chunk is 16 by 16 columns. Both arrays are indexed by [ColumnPos.Index]. A Chunk takes 256 KiB; see
// [AcquireChunk].
type Chunk struct {
	Columns [ChunkColumns]Column
	Climate ClimateMap
}

// ClimateMap is the climate of each column of a chunk, indexed by [ColumnPos.Index].
type ClimateMap [ChunkColumns]Climate
