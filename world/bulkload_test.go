package world

import (
	"context"
	"errors"
	"slices"
	"testing"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/world/gamestate"
)

// fillFixtureChunk omits fixtureChunks[0], and gives each other chunk floating sand and water without surface bits.
func fillFixtureChunk(pos voxel.ChunkPos, chunk *voxel.Chunk) (bool, error) {
	*chunk = *newFixtureChunk(pos)
	chunk.Columns[0][fixtureGroundY+5] = voxel.Sand.Cell()
	chunk.Columns[17].Fill(fixtureGroundY-2, fixtureGroundY, voxel.Water.Cell())
	return pos != fixtureChunks[0], nil
}

func newBulkWorld(t *testing.T, version voxel.Version) *World {
	w := try(New(gamestate.InitialSettings{Version: version})).or(t)
	t.Cleanup(func() { must(t, w.Close()) })
	return w
}

func TestBulkLoadReturnsEntryBlocksAndNormalizesColumns(t *testing.T) {
	w := newBulkWorld(t, voxel.Version22)
	entryBlocks := try(BulkLoad(t.Context(), w, fixtureChunks, fillFixtureChunk, nil)).or(t)
	if len(entryBlocks) != 1 || entryBlocks[chestPos].ID() != voxel.Chest || readBlockID(t, w, chestPos) != voxel.Air {
		t.Errorf("entry blocks = %v", entryBlocks)
	}
	var chunk voxel.Chunk
	try(w.ReadChunk(fixtureChunks[1], &chunk)).or(t)
	water := voxel.Water.Cell()
	expected := []voxel.Cell{voxel.Granite.Cell(), water, water, w.Catalogue().UpdateSurfaceBits(water, 0), 0}
	if actual := chunk.Columns[17][fixtureGroundY-3:][:5]; !slices.Equal(actual, expected) {
		t.Errorf("water column = %v, expected %v", actual, expected)
	}
	_, err := BulkLoad(t.Context(), w, fixtureChunks, fillFixtureChunk, nil)
	expectError(t, err, "modified=true")
	must(t, FinishBulkLoad(w))
	if !slices.Equal(w.Chunks(), fixtureChunks[1:]) || w.IsModified() {
		t.Errorf("chunks = %v, modified = %t", w.Chunks(), w.IsModified())
	}
}

func TestBulkRepairSavesWrittenAndUnwrittenChunks(t *testing.T) {
	for _, unwrittenCount := range []int{0, 2, len(fixtureChunks)} {
		w := newBulkWorld(t, voxel.Version24)
		try(loadChunks(t.Context(), w, fixtureChunks, fillFixtureChunk, nil, unwrittenCount)).or(t)
		if actual, expected := len(w.files.Terrain.Chunks()), len(fixtureChunks)-max(unwrittenCount, 1); actual != expected {
			t.Errorf("unwrittenCount %d: %d chunks are in the files before the repair, expected %d", unwrittenCount, actual, expected)
		}
		setCell(t, w, chestPos, voxel.Chest)
		must(t, BulkRepair(t.Context(), w, func(editor *BulkEditor, hazards []stability.Hazard) {
			for _, hazard := range hazards {
				editor.SetCell(hazard.Pos, voxel.Sandstone.Cell())
			}
		}, nil))
		if !slices.Equal(w.files.Terrain.Chunks(), fixtureChunks[1:]) || w.IsModified() || readBlockID(t, w, chestPos) != voxel.Chest {
			t.Errorf("unwrittenCount %d: saved chunks = %v, modified = %t, block at chestPos = %v", unwrittenCount, w.files.Terrain.Chunks(), w.IsModified(), readBlockID(t, w, chestPos))
		}
		for _, pos := range fixtureChunks[1:] {
			if actual := readBlockID(t, w, pos.Column(0).At(fixtureGroundY+5)); actual != voxel.Sandstone {
				t.Errorf("unwrittenCount %d: chunk %v has block %v, expected the repair's sandstone", unwrittenCount, pos, actual)
			}
		}
		if problems := try(Check(t.Context(), w, nil)).or(t).Problems; len(problems) > 0 {
			t.Errorf("unwrittenCount %d: problems = %v", unwrittenCount, problems)
		}
	}
}

func TestBulkRepairStopsWhenCanceled(t *testing.T) {
	w := newBulkWorld(t, voxel.Version24)
	try(BulkLoad(t.Context(), w, fixtureChunks, fillFixtureChunk, nil)).or(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := BulkRepair(ctx, w, func(*BulkEditor, []stability.Hazard) { cancel() }, nil)
	if !errors.Is(err, context.Canceled) || len(w.files.Terrain.Chunks()) > 0 {
		t.Errorf("error = %v, saved chunks = %v; expected context.Canceled and none", err, w.files.Terrain.Chunks())
	}
}
