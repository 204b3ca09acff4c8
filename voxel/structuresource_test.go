package voxel

import "testing"

func TestStructureSourceOverwritesChunkAndReportsOverlap(t *testing.T) {
	structure, err := NewStructure(18, 3, 2)
	if err != nil {
		t.Fatal(err)
	}
	climate := NewClimate(10, 7)
	structure.Column(17, 1)[2] = Bricks.Cell()
	source, chunk := NewStructureSource(structure, DefaultPalette(), climate), new(Chunk)
	chunk.Columns[200][99] = Granite.Cell()

	expected := new(Chunk)
	expected.Columns[ColumnPos{X: 17, Z: 1}.Index()][2] = Bricks.Cell()
	for i := range expected.Climate {
		expected.Climate[i] = climate
	}
	if found, err := source.ReadChunk(ChunkPos{X: 1}, chunk); !found || err != nil || *chunk != *expected {
		t.Errorf("chunk 1,0: found = %t, err = %v, equal to expected = %t", found, err, *chunk == *expected)
	}
	if found, err := source.ReadChunk(ChunkPos{X: -1}, chunk); found || err != nil {
		t.Errorf("chunk -1,0: found = %t, err = %v; expected it to be absent", found, err)
	}
}
