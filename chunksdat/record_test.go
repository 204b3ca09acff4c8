package chunksdat

import (
	"bytes"
	"slices"
	"testing"

	"terrace/voxel"
)

var blocks = voxel.NewCatalogue(voxel.Version22)

func TestEncodeProducesExpectedBytes(t *testing.T) {
	const x, y, z = 3, 70, 9
	chunk := new(voxel.Chunk)
	index := voxel.ColumnPos{X: x, Z: z}.Index()
	chunk.Columns[index].Fill(0, 4, voxel.Granite.Cell())
	chunk.Columns[index][y] = voxel.NewCell(voxel.Planks, 5)
	chunk.Climate[index] = voxel.NewClimate(2, 11)
	for _, c := range []struct {
		version            voxel.Version
		size, height       int
		magic              byte
		cell, sky, surface []byte
	}{
		{voxel.Version128, 66576, 128, 0xFF, []byte{21, 0x50}, []byte{0, 0x0F}, []byte{y, 0xB2, 5, 0}},
		{voxel.Version129, 132112, 128, 0xFE, []byte{21, 0x40, 1, 0}, []byte{0, 0x3C, 0, 0}, []byte{y, 0xB2, 5, 0}},
		{voxel.Version22, 263184, 256, 0xFE, []byte{21, 0x40, 1, 0}, []byte{0, 0x3C, 0, 0}, []byte{y, 0xB2, 5, y + 1}},
	} {
		l, _ := LayoutFor(c.version)
		record, err := l.Encode(chunkPos(-2, 1), chunk, blocks, nil)
		requireNoError(t, err)
		if len(record) != c.size {
			t.Fatalf("a record of %s has %d bytes", l.fileName, len(record))
		}
		for offset, expected := range map[int][]byte{
			0: {0xEF, 0xBE, 0xAD, 0xDE, c.magic, 0xFF, 0xFF, 0xFF, 0xFE, 0xFF, 0xFF, 0xFF, 1, 0, 0, 0},
			16 + len(c.cell)*(y+c.height*z+16*c.height*x): slices.Concat(c.cell, c.sky),
			c.size - 1024 + 4*(z+16*x):                    c.surface,
		} {
			if actual := record[offset:][:len(expected)]; !bytes.Equal(actual, expected) {
				t.Errorf("%s at %d holds % x, expected % x", l.fileName, offset, actual, expected)
			}
		}
		decodedChunk := new(voxel.Chunk)
		decodedChunk.Columns[7].Fill(0, 255, voxel.Sand.Cell()) // decode must overwrite stale cells
		l.decodeRecord(record, decodedChunk)
		if *decodedChunk != *chunk {
			t.Errorf("%s does not round-trip", l.fileName)
		}
	}
}

func TestEncodePreservesLightOfUnchangedColumns(t *testing.T) {
	forEachLayout(t, func(t *testing.T, l Layout) {
		oldRecord := newTaggedRecord(l, chunkPos(0, 0), 1)
		for i := range 256 {
			l.columnBytes(oldRecord, i)[5*l.cellSize+1] = 0x04 // a nonzero light level in both cell formats
		}
		chunk := new(voxel.Chunk)
		l.decodeRecord(oldRecord, chunk)
		chunk.Columns[100][1] = voxel.Dirt.Cell()
		record, err := l.Encode(chunkPos(0, 0), chunk, blocks, slices.Clone(oldRecord))
		requireNoError(t, err)
		for i := range 256 {
			isUnchanged := bytes.Equal(l.columnBytes(oldRecord, i), l.columnBytes(record, i)) && bytes.Equal(getSurfaceWord(oldRecord, i), getSurfaceWord(record, i))
			if isUnchanged == (i == 100) {
				t.Errorf("column %d: unchanged is %v", i, isUnchanged)
			}
		}
	})
}

func TestEncodeRejectsUnrepresentableCells(t *testing.T) {
	for _, c := range []struct {
		layout Layout
		y      int
		cell   voxel.Cell
	}{{layout32, 128, voxel.Dirt.Cell()}, {layout16, 1, voxel.NewCell(256, 0)}, {layout16, 1, voxel.NewCell(3, 16)}} {
		chunk := new(voxel.Chunk)
		chunk.Columns[0][c.y] = c.cell
		if _, err := c.layout.Encode(chunkPos(0, 0), chunk, blocks, nil); err == nil {
			t.Errorf("%s accepted cell %#x at y %d", c.layout.fileName, c.cell, c.y)
		}
	}
}
