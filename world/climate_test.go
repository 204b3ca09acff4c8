package world

import (
	"os"
	"slices"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
)

func newClimateEdit(chunk voxel.ChunkPos, temperature int) func(*Transaction) {
	return func(tx *Transaction) { tx.SetClimate(chunk.Column(7), voxel.NewClimate(temperature, 1)) }
}

func newBrickEdit(chunk voxel.ChunkPos) func(*Transaction) {
	return func(tx *Transaction) { tx.SetCell(chunk.Column(7).At(100), voxel.Bricks.Cell()) }
}

// applyClimateEdit changes only the climate of two chunks, and removes a third, which relocates the record of one
// of them.
func applyClimateEdit(tx *Transaction) {
	newClimateEdit(fixtureChunks[len(fixtureChunks)-1], 1)(tx)
	newClimateEdit(fixtureChunks[1], 2)(tx)
	tx.RemoveChunk(fixtureChunks[0])
}

func TestClimatePatchEqualsFullChunkWrite(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		w, copiedWorld := openWorld(t, f.writeFixture(t)), openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyClimateEdit)
		commitEdit(t, copiedWorld, applyClimateEdit)
		saveWorld(t, w)
		try(copiedWorld.SaveAs(t.Context(), newTempPath(t, "copy"), false, nil)).or(t)
		if !haveEqualFiles(readFiles(t, w.Path()), readFiles(t, copiedWorld.Path())) {
			t.Error("the files differ")
		}
	})
}

func TestRestoreOfMixedClimateAndChunkBackups(t *testing.T) {
	firstChunk, secondChunk := fixtureChunks[0], fixtureChunks[1]
	edits := []func(*Transaction){
		newClimateEdit(firstChunk, 1), newClimateEdit(firstChunk, 2), newBrickEdit(firstChunk), newClimateEdit(firstChunk, 3),
		newClimateEdit(secondChunk, 4), func(tx *Transaction) { tx.RemoveChunk(secondChunk) },
	}
	for backupIndex := range edits {
		path := storageVariant{version: voxel.Version22}.writeFixture(t)
		var filesBefore gametest.Files
		for i, change := range edits {
			if i == backupIndex {
				filesBefore = readFiles(t, path)
			}
			editAndSave(t, path, change)
		}
		latestFiles := readFiles(t, path)
		try(storage.Restore(t.Context(), path, backupIndex+1, false)).or(t)
		if !haveEqualTerrain(t, readFiles(t, path), filesBefore) {
			t.Errorf("backup %d gives another world", backupIndex+1)
		}
		try(storage.Restore(t.Context(), path, 0, false)).or(t)
		if !haveEqualTerrain(t, readFiles(t, path), latestFiles) {
			t.Errorf("the restore of backup %d cannot be undone", backupIndex+1)
		}
	}
}

func TestClimateRestoreKeepsLaterCellsAndReportsMissingChunks(t *testing.T) {
	path, keptChunk, removedChunk := storageVariant{version: voxel.Version22}.writeFixture(t), fixtureChunks[0], fixtureChunks[1]
	expected := newFixtureChunk(keptChunk)
	editAndSave(t, path, func(tx *Transaction) {
		newClimateEdit(keptChunk, 1)(tx)
		newClimateEdit(removedChunk, 1)(tx)
	})
	playedFiles := simulateEdit(t, path, func(tx *Transaction) {
		newBrickEdit(keptChunk)(tx)
		tx.RemoveChunk(removedChunk)
	})
	writeFiles(t, path, playedFiles)
	expected.Columns[7][100] = voxel.Bricks.Cell()
	saveResult := try(storage.Restore(t.Context(), path, 1, true)).or(t)
	expectNote(t, message.FormatEnglish(saveResult.Notes), "The climate of 1 chunk could not be put back")
	if readSavedState(t, path).chunks[keptChunk] != packContents(expected) {
		t.Error("the chunk does not have its old climate and its new block")
	}
}

// testdata/backup-v2.zip was made from the version 2.2 fixture and applyClimateEdit.
func TestRestoreReadsVersion2Backup(t *testing.T) {
	path := storageVariant{version: voxel.Version22}.writeFixture(t)
	before := readSavedState(t, path)
	editAndSave(t, path, applyClimateEdit)
	backupPath := findBackupStore(t, path).Path(1)
	must(t, os.WriteFile(backupPath, try(os.ReadFile("testdata/backup-v2.zip")).or(t), 0o666))
	try(storage.Restore(t.Context(), path, 1, false)).or(t)
	if !readSavedState(t, path).equal(before) {
		t.Error("the backup gives another world")
	}
}

func TestPartialRestoreKeepsItemsOfChestBuiltBetweenBackups(t *testing.T) {
	newChestPos, contents := chunkAt(1, 0).Column(5).At(100), voxel.Detail{Items: []voxel.Stack{{Item: voxel.Bricks.Cell(), Count: 7}}}
	for _, firstEdit := range []func(*Transaction){newClimateEdit(chunkAt(1, 0), 1), newBrickEdit(chunkAt(-1, 0))} {
		path := storageVariant{version: voxel.Version22}.writeFixture(t)
		editAndSave(t, path, firstEdit)
		playedFiles := simulateEdit(t, path, func(tx *Transaction) {
			tx.SetCell(newChestPos, voxel.Chest.Cell())
			tx.SetDetail(newChestPos, contents)
		})
		writeFiles(t, path, playedFiles)
		editAndSave(t, path, func(tx *Transaction) { tx.SetCell(newChestPos, 0) })
		try(storage.Restore(t.Context(), path, 1, true)).or(t)
		w := openWorld(t, path)
		if problemKinds := listProblemKinds(t, w); len(problemKinds) > 0 || readBlockID(t, w, newChestPos) != voxel.Chest || !slices.Equal(w.Details()[newChestPos].Items, contents.Items) {
			t.Errorf("the chest holds %v, and the faults are %v", w.Details()[newChestPos], problemKinds)
		}
	}
}
