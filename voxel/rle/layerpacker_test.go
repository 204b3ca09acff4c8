package rle

import (
	"testing"

	"pgregory.net/rapid"

	"terrace/voxel"
)

func TestLayerPackerMatchesPackOfDenseChunk(t *testing.T) {
	const cellCount = voxel.ChunkColumns * voxel.MaxHeight
	expected, actual := new(voxel.Chunk), new(voxel.Chunk)
	rapid.Check(t, func(t *rapid.T) {
		var runs []LayerRun
		for start := 0; start < cellCount; {
			cell, end := cellGenerator.Draw(t, "cell"), min(start+rapid.SampledFrom([]int{1, 7, 9, 255, 256, 700, 9000}).Draw(t, "length"), cellCount)
			runs = append(runs, LayerRun{cell, int32(start)})
			for ; start < end; start++ {
				expected.Columns[voxel.ColumnPos{X: start, Z: start >> 4}.Index()][start>>8] = cell
			}
		}
		packer := NewLayerPacker(runs)
		defer packer.Release()
		packer.Unpack(actual)
		if *packer.Pack() != *PackChunk(expected) || *actual != *expected {
			t.Fatal("the columns differ from the runs")
		}
	})
}
