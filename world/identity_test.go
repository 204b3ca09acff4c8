package world

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
	"terrace/worldgen"
)

var identityVariants = []storageVariant{{voxel.Version22, false}, {voxel.Version24, false}, {voxel.Version24, true}}

func moveWorld(t *testing.T, path string) string {
	target := newTempPath(t, "Renamed"+filepath.Ext(path))
	must(t, os.Rename(path, target))
	return target
}

// simulatePlay returns the files as the game exports them after play: with a later clock and another name.
func simulatePlay(files gametest.Files) gametest.Files {
	project := bytes.Replace(files[projectXML], []byte(`"100"`), []byte(`"250.5"`), 1)
	return withFile(files, projectXML, bytes.Replace(project, []byte(`"Plain"`), []byte(`"On the phone"`), 1))
}

func newWallEdit(x int, id voxel.ID) func(*Transaction) {
	return func(tx *Transaction) {
		for z := range 16 {
			tx.SetCell(voxel.BlockPos{X: x, Y: 30, Z: z}, id.Cell())
		}
	}
}

func expectBackupCount(t *testing.T, path string, expected int) {
	t.Helper()
	if backups := listBackups(t, path); len(backups) != expected {
		t.Fatalf("%s has the backups %+v, expected %d", path, backups, expected)
	}
}

// removeIdentityRecords converts the data directory to that of a release without identity records.
func removeIdentityRecords(t *testing.T) {
	for _, path := range try(filepath.Glob(filepath.Join(os.Getenv("TERRACE_HOME"), profilesDirectory, "*", "identity.json"))).or(t) {
		must(t, os.Remove(path))
	}
}

func TestBackupsFollowRenameAndMove(t *testing.T) {
	for _, isMigrated := range []bool{false, true} {
		forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
			path := f.writeFixture(t)
			originalFiles := readFiles(t, path)
			editAndSave(t, path, applyMixedEdit)
			if isMigrated {
				removeIdentityRecords(t)
			}
			path = moveWorld(t, path)
			editAndSave(t, path, newWallEdit(5, voxel.Bricks))
			path = moveWorld(t, path)
			expectBackupCount(t, path, 2)
			try(storage.Restore(t.Context(), path, 1, false)).or(t)
			if !haveEqualTerrain(t, readFiles(t, path), originalFiles) {
				t.Errorf("migrated=%t: backup 1 does not give the original", isMigrated)
			}
		})
	}
}

func TestBackupsFollowImportAndExportByGame(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		for i, keepsOriginal := range []bool{true, false} {
			path, wallPos := f.writeFixture(t), voxel.BlockPos{X: 5 + i, Y: 30}
			editedFiles := editAndSave(t, path, newWallEdit(wallPos.X, voxel.Bricks))
			if !keepsOriginal {
				must(t, os.RemoveAll(path))
			}
			exportedPath := storageVariant{f.version, !f.isArchive}.writeFiles(t, simulatePlay(editedFiles))
			playedFiles := readFiles(t, exportedPath)
			_, err := storage.Restore(t.Context(), exportedPath, 0, false)
			if !errors.Is(err, storage.ErrPartialRestore) && !errors.Is(err, storage.ErrChangedSinceBackup) || !haveEqualFiles(readFiles(t, exportedPath), playedFiles) {
				t.Fatalf("restoring over a played world gives %v", err)
			}
			try(storage.Restore(t.Context(), exportedPath, 0, true)).or(t)
			w := openWorld(t, exportedPath)
			if readBlockID(t, w, wallPos) != voxel.Air {
				t.Error("the restore leaves the edit")
			}
			must(t, w.Close())
			try(storage.Restore(t.Context(), exportedPath, 0, false)).or(t)
			if !haveEqualTerrain(t, readFiles(t, exportedPath), playedFiles) {
				t.Error("the restore cannot be undone")
			}
			if keepsOriginal {
				expectBackupCount(t, path, 1)
			}
		}
	})
}

func TestCopiesKeepSeparateBackups(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		firstPath, uneditedPath := f.writeFixture(t), f.writeFixture(t)
		sharedFiles := editAndSave(t, firstPath, newWallEdit(5, voxel.Bricks))
		secondPath := f.writeFiles(t, sharedFiles)
		firstFiles := editAndSave(t, firstPath, newWallEdit(6, voxel.Clay))
		expectBackupCount(t, uneditedPath, 0)
		expectBackupCount(t, secondPath, 1)
		editAndSave(t, secondPath, newWallEdit(7, voxel.Sand))
		secondFiles := editAndSave(t, secondPath, newWallEdit(20, voxel.Sand))
		expectBackupCount(t, f.writeFiles(t, simulatePlay(firstFiles)), 2)
		expectBackupCount(t, f.writeFiles(t, simulatePlay(secondFiles)), 3)
		expectBackupCount(t, f.writeFiles(t, simulatePlay(readFiles(t, uneditedPath))), 0)

		tempPath := moveWorld(t, firstPath)
		must(t, errors.Join(os.Rename(secondPath, firstPath), os.Rename(tempPath, secondPath)))
		expectBackupCount(t, firstPath, 3)
		expectBackupCount(t, secondPath, 2)
		for _, path := range []string{firstPath, secondPath} {
			try(storage.Restore(t.Context(), path, 2, false)).or(t)
			if !haveEqualTerrain(t, readFiles(t, path), sharedFiles) {
				t.Errorf("backup 2 of %s does not give the state that both copies came from", path)
			}
		}
	})
}

func TestOtherWorldAtSamePathGetsNoBackups(t *testing.T) {
	for _, isMigrated := range []bool{false, true} {
		forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
			path, otherFiles := f.writeFixture(t), getFixtureFiles(t, f.version)
			otherFiles[projectXML] = bytes.Replace(otherFiles[projectXML], []byte(`"-42"`), []byte(`"7"`), 1)
			editAndSave(t, path, applyMixedEdit)
			if isMigrated {
				removeIdentityRecords(t)
			}
			movedPath := moveWorld(t, path)
			writeWorld(t, f, path, otherFiles)
			saveResult, err := storage.Restore(t.Context(), path, 0, true)
			expectError(t, err, "no backups")
			expectNote(t, message.FormatEnglish(saveResult.Notes), "different world")
			if !haveEqualFiles(readFiles(t, path), otherFiles) {
				t.Error("the other world changed")
			}
			editAndSave(t, path, newWallEdit(5, voxel.Bricks))
			expectBackupCount(t, path, 1)
			try(storage.Restore(t.Context(), movedPath, 0, false)).or(t)
			expectBackupCount(t, movedPath, 2)
		})
	}
}

func TestFreshCopyDoesNotGetBackupsOfDeletedRestoredWorld(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		editAndSave(t, path, applyMixedEdit)
		try(storage.Restore(t.Context(), path, 1, false)).or(t)
		path = moveWorld(t, path)
		expectBackupCount(t, f.writeFixture(t), 0)
		expectBackupCount(t, path, 2)
	})
}

func TestSourceOfSaveAsDoesNotGetTargetBackups(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		source, target := f.writeFixture(t), storageVariant{voxel.Version23, f.isArchive}.writeFixture(t)
		for i, change := range []func(*Transaction){func(*Transaction) {}, newWallEdit(5, voxel.Bricks)} {
			w := openWorld(t, source)
			commitEdit(t, w, change)
			try(w.SaveAs(t.Context(), target, true, nil)).or(t)
			must(t, w.Close())
			expectBackupCount(t, target, i+1)
			expectBackupCount(t, source, 0)
			expectBackupCount(t, f.writeFiles(t, readFiles(t, source)), 0)
		}
	})
}

func TestAutosaveFollowsRenameAndNotCopy(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyMixedEdit)
		expected := readState(t, w)
		must(t, errors.Join(w.Autosave().Write(t.Context()), w.Close()))
		if _, isOffered := openWorld(t, f.writeFiles(t, readFiles(t, w.Path()))).Autosave().Find(); isOffered {
			t.Error("a copy is offered the original's autosave")
		}
		movedWorld := openWorld(t, moveWorld(t, w.Path()))
		if result := try(movedWorld.Autosave().Recover()).or(t); len(result.Notes) > 0 || !readState(t, movedWorld).equal(expected) {
			t.Errorf("the recovered autosave differs, with the notes %q", result.Notes)
		}
	})
}

func TestCorruptIdentityRecordIsRebuiltFromBackups(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		editAndSave(t, path, applyMixedEdit)
		must(t, os.Truncate(filepath.Join(filepath.Dir(string(findBackupStore(t, path))), "identity.json"), 40))
		try(storage.Restore(t.Context(), path, 1, false)).or(t)
		expectBackupCount(t, path, 2)
	})
}

func TestTruncatedLatestBackupIsNamedAndNotSkipped(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		editAndSave(t, path, applyMixedEdit)
		files := editAndSave(t, path, newWallEdit(5, voxel.Bricks))
		must(t, os.Truncate(findBackupStore(t, path).Path(2), 10))
		_, notices, err := storage.ListBackups(path)
		must(t, err)
		expectNote(t, message.FormatEnglish(notices), "000002.zip cannot be read")
		_, err = storage.Restore(t.Context(), path, 0, true)
		expectError(t, err, "backup 2 is damaged")
		if !haveEqualFiles(readFiles(t, path), files) {
			t.Error("an older backup was restored")
		}
	})
}

func TestReadErrorDuringSaveIsNotReportedAsOutsideChange(t *testing.T) {
	w := openWorld(t, storageVariant{version: voxel.Version24}.writeFixture(t))
	commitEdit(t, w, applyMixedEdit)
	path := filepath.Join(w.Path(), projectXML)
	must(t, errors.Join(os.Rename(path, path+".aside"), os.Mkdir(path, 0o777))) // reading a directory fails
	_, err := w.Save(t.Context(), nil)
	if _, hasCause := errors.AsType[*fs.PathError](err); !hasCause || errors.Is(err, storage.ErrChangedOutside) || !strings.Contains(err.Error(), projectXML) {
		t.Errorf("Save gives %v", err)
	}
	must(t, errors.Join(os.Remove(path), os.Rename(path+".aside", path)))
	saveWorld(t, w)
}

func TestWriteProtectedWorldTakesNoLock(t *testing.T) {
	path := storageVariant{voxel.Version24, true}.writeFixture(t)
	must(t, os.Chmod(path, 0o444))
	if reason := openWorld(t, path).ReadOnlyReason(); reason.IsEmpty() {
		t.Fatal("a write-protected world is writable")
	}
	must(t, os.Chmod(path, 0o644))
	if reason := openWorld(t, path).ReadOnlyReason(); !reason.IsEmpty() {
		t.Errorf("the second open is read-only: %s", reason)
	}
}

func TestResetChunksAreNoEvidenceForOtherWorldsOfSeed(t *testing.T) {
	var paths []string
	for _, name := range []string{"Other.scworld", "Reset.scworld"} {
		path, w := newTempPath(t, name), try(New(gamestate.InitialSettings{Name: name, Version: voxel.Version24, Terrain: worldgen.Settings{Seed: 5}})).or(t)
		try(w.SaveAs(t.Context(), path, false, nil)).or(t)
		must(t, w.Close())
		editAndSave(t, path, func(tx *Transaction) {
			tx.EnableChunkGeneration()
			setGround(tx, voxel.ColumnPos{X: 40 * len(paths)}, 100)
		})
		paths = append(paths, path)
	}
	editAndSave(t, paths[1], func(tx *Transaction) { tx.RemoveChunk(chunkAt(2, 0)) })
	files := readFiles(t, paths[0])
	writeWorld(t, storageVariant{isArchive: true}, paths[0], withFile(files, projectXML, append(files[projectXML], '\n')))
	expectBackupCount(t, paths[0], 1)
}

func TestPlayedCopyKeepsItsBackupsAtPathOfOriginal(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		originalPath := f.writeFixture(t)
		copyPath := f.writeFiles(t, editAndSave(t, originalPath, newWallEdit(5, voxel.Bricks)))
		editAndSave(t, copyPath, newWallEdit(6, voxel.Clay))
		files := editAndSave(t, copyPath, newWallEdit(7, voxel.Clay))
		editAndSave(t, originalPath, func(tx *Transaction) {
			tx.Project().SetValue(tx.GameState().Document.Root, []string{"Subsystems", "Players"}, "GlobalSpawnPosition", "Vector3", "8.5,21,9.5")
		})
		must(t, errors.Join(os.RemoveAll(originalPath), os.RemoveAll(copyPath)))
		writeWorld(t, f, originalPath, simulatePlay(files))
		expectBackupCount(t, originalPath, 3)
	})
}

func TestAutosaveFollowsRenameWhenCopyReusesOldPath(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		for _, isCopySaved := range []bool{false, true} {
			path := f.writeFixture(t)
			olderFiles := readFiles(t, path)
			editAndSave(t, path, newWallEdit(5, voxel.Bricks))
			closeWithAutosave(t, path)
			renamedPath := moveWorld(t, path)
			writeWorld(t, f, path, olderFiles)
			if isCopySaved {
				editAndSave(t, path, newWallEdit(6, voxel.Clay))
			}
			w := openWorld(t, renamedPath)
			if result, err := w.Autosave().Recover(); err != nil || len(result.Notes) > 0 {
				t.Errorf("copy saved=%t: %v, %q", isCopySaved, err, result.Notes)
			}
			must(t, w.Autosave().Discard())
		}
	})
}

func TestOverwrittenArchiveIsRestoredOnceOtherWorldIsRenamed(t *testing.T) {
	f := storageVariant{voxel.Version24, true}
	path, otherFiles := f.writeFixture(t), getFixtureFiles(t, f.version)
	originalFiles := readFiles(t, path)
	editAndSave(t, path, applyMixedEdit)
	writeWorld(t, f, path, withFile(otherFiles, projectXML, bytes.Replace(otherFiles[projectXML], []byte(`"-42"`), []byte(`"7"`), 1)))
	editAndSave(t, path, newWallEdit(5, voxel.Bricks))
	must(t, os.Rename(path, filepath.Join(filepath.Dir(path), "Other.scworld")))
	try(storage.Restore(t.Context(), path, 0, false)).or(t)
	if !haveEqualFiles(readFiles(t, path), originalFiles) {
		t.Error("the restore gives the other world")
	}
}

func TestMigratedBackupsFollowMoveThatChangesModificationTimes(t *testing.T) {
	forEachVariant(t, identityVariants, func(t *testing.T, f storageVariant) {
		path, uneditedPath := f.writeFixture(t), f.writeFixture(t)
		files := editAndSave(t, path, newWallEdit(5, voxel.Bricks))
		removeIdentityRecords(t)
		expectBackupCount(t, uneditedPath, 0)
		must(t, os.RemoveAll(path))
		expectBackupCount(t, f.writeFiles(t, files), 1)
	})
}

func TestRestoreOfDeletedDirectoryNamesCause(t *testing.T) {
	path := storageVariant{version: voxel.Version24}.writeFixture(t)
	editAndSave(t, path, applyMixedEdit)
	must(t, os.RemoveAll(path))
	_, err := storage.Restore(t.Context(), path, 0, false)
	expectError(t, err, "no longer exists")
}
