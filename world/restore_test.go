package world

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/backup"
	"terrace/world/internal/gametest"
	"terrace/world/internal/identity"
	"terrace/world/storage"
)

// editAndSave opens, edits, saves and closes a world, and returns its files.
func editAndSave(t *testing.T, path string, change func(*Transaction)) gametest.Files {
	t.Helper()
	w := try(openWithFS(t.Context(), unsyncedFS, path, Options{})).or(t)
	commitEdit(t, w, change)
	saveWorld(t, w)
	must(t, w.Close())
	return readFiles(t, path)
}

// simulateEdit returns the files that result from change on a copy of the world at path, with a separate data
// directory.
func simulateEdit(t *testing.T, path string, change func(*Transaction)) gametest.Files {
	defer t.Setenv("TERRACE_HOME", os.Getenv("TERRACE_HOME"))
	t.Setenv("TERRACE_HOME", t.TempDir())
	return editAndSave(t, writeTempDirectory(t, readFiles(t, path)), change)
}

var playedPos = voxel.BlockPos{X: -5, Y: 40, Z: 5}

// simulatePlayInPlace changes the world in the directory path as the game would, with no backup.
func simulatePlayInPlace(t *testing.T, path string) {
	files := simulateEdit(t, path, func(tx *Transaction) { tx.SetCell(playedPos, voxel.Furnace.Cell()) })
	files[projectXML] = bytes.Replace(files[projectXML], []byte(`"100"`), []byte(`"200"`), 1)
	for name, data := range files { // in place, because Windows cannot truncate a mapped file
		file := try(os.OpenFile(filepath.Join(path, name), os.O_RDWR, 0)).or(t)
		try(file.Write(data)).or(t)
		must(t, file.Close())
	}
}

func listBackups(t *testing.T, path string) []storage.Backup {
	t.Helper()
	backups, _, err := storage.ListBackups(path)
	must(t, err)
	return backups
}

// findBackupStore returns the store of the profile whose identity record has path.
func findBackupStore(t *testing.T, path string) backup.Store {
	t.Helper()
	for _, dir := range listProfileDirs(t) {
		if profile := identity.Read(dir); profile != nil && profile.Path == path {
			return profile.Backups()
		}
	}
	t.Fatalf("no profile has the path %s", path)
	return ""
}

func listProfileDirs(t *testing.T) []string {
	return try(filepath.Glob(filepath.Join(os.Getenv("TERRACE_HOME"), profilesDirectory, "*"))).or(t)
}

func TestEveryBackupOfAChainRestores(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		states := []gametest.Files{readFiles(t, path), editAndSave(t, path, applyMixedEdit),
			editAndSave(t, path, func(tx *Transaction) { tx.SetCell(chestPos, voxel.Furnace.Cell()); tx.RemoveChunk(chunkAt(2, 0)) }),
			editAndSave(t, path, func(tx *Transaction) { tx.PutChunk(chunkAt(-1, -17), new(voxel.Chunk)) })}
		backups := listBackups(t, path)
		if len(backups) != 3 || backups[2].Summary != "Test (4 chunks)" || backups[0].Number != 3 || backups[0].Time.Before(backups[2].Time) {
			t.Fatalf("the backups are %+v", backups)
		}
		for _, number := range []int{2, 1, 3, 4, 5} { // 4 and 5 undo the first two restores
			states = append(states[:len(states)-1], readFiles(t, path), nil)
			saveResult := try(storage.RestoreFS(t.Context(), unsyncedFS, path, number, false)).or(t)
			if !haveEqualTerrain(t, readFiles(t, path), states[number-1]) || saveResult.BackupNumber != len(states)-1 {
				t.Errorf("restoring backup %d gives another world, or took backup %d", number, saveResult.BackupNumber)
			}
		}
		_, err := storage.Restore(t.Context(), path, 99, false)
		expectError(t, err, "no backup 99")
	})
}

func TestBackupHoldsOnlyTheChangedChunks(t *testing.T) {
	forEachVariant(t, directoryVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		editAndSave(t, path, func(tx *Transaction) { tx.SetCell(chestPos, voxel.Sand.Cell()) })
		editAndSave(t, path, func(tx *Transaction) {
			for x := range int32(40) {
				tx.PutChunk(chunkAt(x, 5), newFixtureChunk(chunkAt(x, 5)))
			}
		})
		editAndSave(t, path, func(tx *Transaction) { tx.SetCell(chestPos, voxel.Clay.Cell()) })
		if backups := listBackups(t, path); backups[0].Size > backups[2].Size*5/4 {
			t.Errorf("one chunk of 4 takes %d bytes, and one of 44 takes %d", backups[2].Size, backups[0].Size)
		}
	})
}

func TestRestoreAfterPlayIsReportedAsPartial(t *testing.T) {
	forEachVariant(t, directoryVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		editAndSave(t, path, func(tx *Transaction) {
			tx.SetCell(chestPos, 0)
			setGround(tx, playerPos.Column(), 5)
		})
		simulatePlayInPlace(t, path)
		playedFiles := readFiles(t, path)
		if _, err := storage.Restore(t.Context(), path, 0, false); !errors.Is(err, storage.ErrPartialRestore) || listBackups(t, path)[0].IsExact || !haveEqualFiles(readFiles(t, path), playedFiles) {
			t.Fatalf("err = %v", err)
		}
		expectNote(t, message.FormatEnglish(try(storage.Restore(t.Context(), path, 0, true)).or(t).Notes), "part old")
		w := openWorld(t, path)
		if readBlockID(t, w, chestPos) != voxel.Chest || !hasChestItems(w.project) || readBlockID(t, w, playedPos) != voxel.Furnace || len(listProblemKinds(t, w)) > 0 {
			t.Errorf("the merged world has the entries %q and faults %v", listEntries(w), listProblemKinds(t, w))
		}
		if y := w.Info().Players[0].Y; y != fixtureGroundY+1 || !strings.Contains(readState(t, w).project, `"200"`) {
			t.Errorf("the player is at height %v, or the game's clock went back", y)
		}
		must(t, w.Close())
		try(storage.Restore(t.Context(), path, 0, false)).or(t)
		if !haveEqualTerrain(t, readFiles(t, path), playedFiles) {
			t.Error("the restore cannot be undone")
		}
	})
}

func TestGapInBackupChainMakesEarlierBackupsInexact(t *testing.T) {
	for name, changeExternally := range map[string]func(t *testing.T, path string){
		"play": simulatePlayInPlace,
		"a lost backup": func(t *testing.T, path string) {
			editAndSave(t, path, func(tx *Transaction) { tx.RemoveChunk(chunkAt(1, 0)) })
			must(t, os.Truncate(findBackupStore(t, path).Path(2), 10))
		},
		"another editor": func(t *testing.T, path string) { must(t, os.Remove(filepath.Join(path, "Regions/Region 2,-1.dat"))) },
	} {
		path := storageVariant{version: voxel.Version24}.writeFixture(t)
		editAndSave(t, path, applyMixedEdit)
		changeExternally(t, path)
		editAndSave(t, path, func(tx *Transaction) { tx.SetCell(chestPos, voxel.Sand.Cell()) })
		if backups := listBackups(t, path); len(backups) != 2 || !backups[0].IsExact || backups[1].IsExact {
			t.Errorf("after %s: %+v", name, backups)
		}
	}
}

func TestRestoreOverADamagedChunk(t *testing.T) {
	path := storageVariant{version: voxel.Version21}.writeFixture(t)
	before := readFiles(t, path)
	files := editAndSave(t, path, func(tx *Transaction) { tx.SetCell(chestPos, 0) })
	files["Chunks32.dat"][786444+2*132112] = 0
	writeFiles(t, path, files)
	try(storage.Restore(t.Context(), path, 1, true)).or(t)
	if !hasChestItems(openWorld(t, path).project) ||
		!bytes.Equal(readFiles(t, path)["Chunks32.dat"], before["Chunks32.dat"]) {
		t.Error("the chunk did not come back")
	}
}

func TestRestoreOfDeletedOrTruncatedArchive(t *testing.T) {
	for _, corrupt := range []func(string) error{os.Remove, func(path string) error { return os.Truncate(path, 100) }} {
		path := storageVariant{voxel.Version24, true}.writeFixture(t)
		before := try(os.ReadFile(path)).or(t)
		editAndSave(t, path, applyMixedEdit)
		must(t, corrupt(path))
		try(storage.Restore(t.Context(), path, 1, disk.Exists(path))).or(t)
		if !bytes.Equal(try(os.ReadFile(path)).or(t), before) {
			t.Error("the archive did not come back")
		}
	}
}

func TestRestoreRejectsMissingBackupLockedWorldAndUpgradedWorld(t *testing.T) {
	path := storageVariant{version: voxel.Version22}.writeFixture(t)
	_, err := storage.Restore(t.Context(), path, 0, true)
	expectError(t, err, "no backups")
	editAndSave(t, path, applyMixedEdit)
	w := openWorld(t, path)
	_, err = storage.Restore(t.Context(), path, 0, true)
	expectError(t, err, "open in another Terrace")
	must(t, w.Close())
	writeFiles(t, path, getFixtureFiles(t, voxel.Version24))
	_, err = storage.Restore(t.Context(), path, 0, true)
	expectError(t, err, "upgraded")
}

func TestSavingPrunesOldBackups(t *testing.T) {
	w := try(openWithFS(t.Context(), unsyncedFS, storageVariant{version: voxel.Version24}.writeFixture(t), Options{})).or(t)
	for n := range 22 {
		setCell(t, w, chestPos.Add(0, n+1, 0), voxel.Sand)
		number := saveWorld(t, w).BackupNumber
		path := findBackupStore(t, w.Path()).Path(number)
		expiredTime := try(os.Stat(path)).or(t).ModTime().AddDate(0, 0, -91)
		must(t, os.Chtimes(path, expiredTime, expiredTime))
	}
	must(t, w.Close())
	if backups := listBackups(t, w.Path()); len(backups) != 20 || backups[19].Number != 3 || !backups[19].IsExact {
		t.Errorf("the backups are %+v", backups)
	}
}

// The version 1 files in testdata were made from the version 2.4 fixture and applyMixedEdit.
func TestRestoreReadsVersion1Backup(t *testing.T) {
	path := storageVariant{version: voxel.Version24}.writeFixture(t)
	before := readSavedState(t, path)
	editAndSave(t, path, applyMixedEdit)
	must(t, os.WriteFile(findBackupStore(t, path).Path(1), try(os.ReadFile("testdata/backup-v1.zip")).or(t), 0o666))
	if b := listBackups(t, path); len(b) != 1 || b[0].Summary != "Test (4 chunks)" || b[0].Time.Year() != 2026 {
		t.Errorf("the backups are %+v", b)
	}
	try(storage.Restore(t.Context(), path, 1, false)).or(t)
	if !readSavedState(t, path).equal(before) {
		t.Error("the backup gives another world")
	}
}

func TestRecoverReadsVersion1Autosave(t *testing.T) {
	w := openFixture(t)
	profileDir := listProfileDirs(t)[0]
	editedWorld := openFixture(t)
	commitEdit(t, editedWorld, applyMixedEdit)
	must(t, os.WriteFile(filepath.Join(profileDir, "unsaved.zip"), try(os.ReadFile("testdata/draft-v1.zip")).or(t), 0o666))
	try(w.Autosave().Recover()).or(t)
	if !readState(t, w).equal(readState(t, editedWorld)) || slices.Contains(w.Chunks(), chunkAt(-1, -17)) {
		t.Error("the autosave gives another world")
	}
}
