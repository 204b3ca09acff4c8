package worldgen

import "terrace/voxel"

const (
	borderSide   = voxel.ChunkSide - 1
	borderLength = 4 * borderSide
)

// border holds the outermost columns of a saved chunk, indexed clockwise from the north-west corner. Generated
// neighbors depend on no other columns.
type border struct {
	surfaceBlocks [borderLength]voxel.ID
	// prefixSums[n] is the sum of the first n columns, so a range is averaged in constant time.
	prefixSums [borderLength + 1]borderSum
}

type borderSum struct{ height, temperature, humidity int16 }

// borderIndex returns the index of the border column at the chunk-local x and z.
func borderIndex(x, z int) int {
	if z == 0 || x == borderSide {
		return x + z
	}
	return borderLength - x - z
}

func newBorder(chunk *voxel.Chunk, blocks *voxel.Catalogue) *border {
	b := new(border)
	for i := range chunk.Columns {
		x, z := i/voxel.ChunkSide, i%voxel.ChunkSide
		if min(x, z) > 0 && max(x, z) < borderSide {
			continue
		}
		index, climate := borderIndex(x, z), chunk.Climate[i]
		groundY := max(blocks.GroundY(&chunk.Columns[i]), 0)
		b.prefixSums[index+1] = borderSum{int16(groundY), int16(climate.Temperature()), int16(climate.Humidity())}
		b.surfaceBlocks[index] = voxel.Granite // default for ore, bedrock or a column without ground, which must not be extrapolated
		if cell := chunk.Columns[i][groundY]; blocks.IsGround(cell) && blocks.Kind(cell) != voxel.KindOre && cell.ID() != voxel.Bedrock {
			b.surfaceBlocks[index] = cell.ID()
		}
	}
	for index := range borderLength {
		sum, previousSum := &b.prefixSums[index+1], b.prefixSums[index]
		*sum = borderSum{sum.height + previousSum.height, sum.temperature + previousSum.temperature, sum.humidity + previousSum.humidity}
	}
	return b
}

// averageWindow returns the mean of the columns from index-radius to index+radius, wrapping around.
func (b *border) averageWindow(index, radius int) columnValues {
	startIndex, endIndex := (index-radius+borderLength)%borderLength, (index+radius)%borderLength+1
	var wrapSum borderSum
	if endIndex <= startIndex {
		wrapSum = b.prefixSums[borderLength]
	}
	startSum, endSum, columnCount := b.prefixSums[startIndex], b.prefixSums[endIndex], float32(2*radius+1)
	return columnValues{
		height:      float32(endSum.height-startSum.height+wrapSum.height) / columnCount,
		temperature: float32(endSum.temperature-startSum.temperature+wrapSum.temperature) / columnCount,
		humidity:    float32(endSum.humidity-startSum.humidity+wrapSum.humidity) / columnCount,
	}
}
