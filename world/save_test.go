package world

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/internal/journal"
	"terrace/world/storage"
)

func TestSaveFailsAfterExternalChange(t *testing.T) {
	forEachVariant(t, directoryVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		w := openWorld(t, path)
		commitEdit(t, w, applyMixedEdit)
		simulatePlayInPlace(t, path)
		playedFiles := readFiles(t, path)
		if _, err := w.Save(t.Context(), nil); !errors.Is(err, storage.ErrChangedOutside) || len(listBackups(t, path)) > 0 {
			t.Errorf("err = %v", err)
		}
		expectNote(t, message.FormatEnglish(try(w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil)).or(t).Notes), "has changed since")
		checkAgainstReference(t, w, try(readFiles(t, w.Path()).Check()).or(t))
		if readBlockID(t, w, playedPos) != voxel.Furnace || readBlockID(t, w, playerPos) != voxel.Dirt || len(listProblemKinds(t, w)) > 0 || w.Info().Players[0].Y != fixtureGroundY+2 {
			t.Errorf("the copy has faults %v and players %v", listProblemKinds(t, w), w.Info().Players)
		}
		if !haveEqualFiles(readFiles(t, path), playedFiles) {
			t.Error("the original changed")
		}
	})
}

func TestSaveFailsAfterExternalChangeDuringSave(t *testing.T) {
	forEachVariant(t, allVariants[3:], func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyMixedEdit)
		otherFiles := withFile(getFixtureFiles(t, f.version), projectXML, []byte(duplicateChestEntity(formatFixtureProject(f.version))))
		changeExternally := sync.OnceFunc(func() { writeWorld(t, f, w.Path(), otherFiles) })
		setFS(w, faultFS{beforeStep: func(func()) error { changeExternally(); return nil }})
		if _, err := w.Save(t.Context(), nil); !errors.Is(err, storage.ErrChangedOutside) || !haveEqualFiles(readFiles(t, w.Path()), otherFiles) {
			t.Errorf("err = %v", err)
		}
	})
}

func TestSaveAsAfterOriginalIsDeleted(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyMixedEdit)
		expected := readState(t, w)
		if err := os.RemoveAll(w.Path()); err != nil && runtime.GOOS == "windows" {
			t.Skip("Windows does not let a mapped file go")
		}
		if _, err := w.Save(t.Context(), nil); !errors.Is(err, storage.ErrChangedOutside) {
			t.Errorf("err = %v", err)
		}
		saveResult := try(w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil)).or(t)
		if f == (storageVariant{version: voxel.Version24}) { // regions are not mapped
			expectNote(t, message.FormatEnglish(saveResult.Notes), "has lost 2 chunks")
			delete(expected.chunks, chunkAt(-1, 0))
			delete(expected.chunks, chunkAt(1, 0))
		}
		if !readSavedState(t, w.Path()).equal(expected) {
			t.Errorf("the copy holds only %v", w.Chunks())
		}
	})
}

func TestCheckAndCommitFailAfterFileIsTruncated(t *testing.T) {
	for name, v := range map[string]voxel.Version{"Chunks32h.dat": voxel.Version22, "Regions/Region 0,0.dat": voxel.Version24} {
		w := openWorld(t, storageVariant{version: v}.writeFixture(t))
		if err := os.Truncate(filepath.Join(w.Path(), name), 2060); err != nil && runtime.GOOS == "windows" {
			continue // Windows cannot truncate a mapped file
		}
		_, err := Check(t.Context(), w, nil)
		expectError(t, err, "shrank")
		tx := w.Begin("Test")
		tx.SetCell(chestPos, 0)
		_, err = tx.Commit(t.Context(), nil)
		expectError(t, err, "shrank")
	}
}

func TestSecondOpenIsReadOnly(t *testing.T) {
	forEachVariant(t, allVariants[3:], func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		readOnlyWorld := try(Open(path, Options{ReadOnly: true})).or(t)
		firstWorld, secondWorld := openWorld(t, path), openWorld(t, filepath.Dir(path))
		must(t, readOnlyWorld.Close())
		commitEdit(t, secondWorld, applyMixedEdit)
		if _, err := secondWorld.Save(t.Context(), nil); !errors.Is(err, storage.ErrReadOnly) || firstWorld.ReadOnlyReason().String() != "" {
			t.Errorf("the second gives %v, and the first %q", err, firstWorld.ReadOnlyReason())
		}
		_, err := openFixture(t).SaveAs(t.Context(), path, true, nil)
		expectError(t, err, "open in another Terrace")
		must(t, firstWorld.Close())
		if openWorld(t, path).ReadOnlyReason().String() != "" {
			t.Error("closing did not free the world")
		}
	})
}

func TestSaveShrinksFileThatAnotherWorldHasOpen(t *testing.T) {
	firstWorld := openWorld(t, storageVariant{version: voxel.Version22}.writeFixture(t))
	secondWorld := openWorld(t, firstWorld.Path())
	commitEdit(t, firstWorld, func(tx *Transaction) { tx.RemoveChunk(fixtureChunks[0]) })
	if runtime.GOOS == "windows" {
		_, err := firstWorld.Save(t.Context(), nil)
		expectError(t, err, "any other window")
		if !haveEqualFiles(readFiles(t, firstWorld.Path()), getFixtureFiles(t, voxel.Version22)) {
			t.Error("the refused save changed the world")
		}
		must(t, secondWorld.Close())
	}
	saveWorld(t, firstWorld)
	checkAgainstReference(t, firstWorld, try(readFiles(t, firstWorld.Path()).Check()).or(t))
	if _, err := secondWorld.ReadChunk(fixtureChunks[0], new(voxel.Chunk)); err == nil {
		t.Error("the other window reads another chunk in the place of the removed one")
	}
}

func TestWriteProtectedWorldCanOnlyBeSavedAsCopy(t *testing.T) {
	forEachVariant(t, allVariants[3:5], func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		protectedPath := path
		if !f.isArchive {
			protectedPath = filepath.Join(path, "Regions/Region 0,0.dat")
		}
		must(t, os.Chmod(protectedPath, 0o444))
		w := openWorld(t, path)
		commitEdit(t, w, applyMixedEdit)
		_, err := w.Save(t.Context(), nil)
		expectError(t, err, protectedPath+" is write-protected")
		if !errors.Is(err, storage.ErrReadOnly) {
			t.Errorf("err = %v", err)
		}
		try(w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil)).or(t)
		setCell(t, w, chestPos, voxel.Sand)
		saveWorld(t, w)
		if !haveEqualFiles(readFiles(t, path), getFixtureFiles(t, f.version)) {
			t.Error("the original changed")
		}
	})
}

func TestSaveAsOverwritesOnlyOnRequest(t *testing.T) {
	forEachVariant(t, allVariants[2:5], func(t *testing.T, f storageVariant) {
		w, target := openFixture(t), f.writeFixture(t)
		before := readFiles(t, target)
		if _, err := w.SaveAs(t.Context(), target, false, nil); !errors.Is(err, fs.ErrExist) {
			t.Errorf("err = %v", err)
		}
		_, err := w.SaveAs(t.Context(), filepath.Join(w.Path(), "Inner"), false, nil)
		expectError(t, err, "inside the world's own folder")
		commitEdit(t, w, applyMixedEdit)
		try(w.SaveAs(t.Context(), target, true, nil)).or(t)
		checkAgainstReference(t, w, try(readFiles(t, target).Check()).or(t))
		must(t, w.Close())
		try(storage.Restore(t.Context(), target, 0, false)).or(t)
		if !haveEqualFiles(readFiles(t, target), before) {
			t.Error("the overwritten world does not come back")
		}
	})
}

func TestCopyFollowsALinkedRegionsDirectory(t *testing.T) {
	path, linkTarget := storageVariant{version: voxel.Version24}.writeFixture(t), newTempPath(t, "Elsewhere")
	link := filepath.Join(path, "Regions")
	must(t, os.Rename(link, linkTarget))
	if err := os.Symlink(linkTarget, link); err != nil || !disk.Exists(link) {
		t.Skip("this system makes no links:", err)
	}
	w := openWorld(t, path)
	try(w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil)).or(t)
	if !slices.Equal(w.Chunks(), fixtureChunks) {
		t.Errorf("the copy holds %v", w.Chunks())
	}
}

func TestCanceledSaveChangesNothing(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyMixedEdit)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := w.Save(ctx, func(int, int) { cancel() })
		if !errors.Is(err, context.Canceled) || !w.IsModified() || !haveEqualFiles(readFiles(t, w.Path()), getFixtureFiles(t, f.version)) || len(listBackups(t, w.Path())) > 0 {
			t.Errorf("err = %v", err)
		}
	})
}

func TestClosedWorldIsNotSaved(t *testing.T) {
	w, target := openWorld(t, storageVariant{voxel.Version24, true}.writeFixture(t)), newTempPath(t, "Copy")
	must(t, w.Close())
	if _, err := w.SaveAs(t.Context(), target, false, nil); !errors.Is(err, storage.ErrClosed) || disk.Exists(target) {
		t.Errorf("err = %v", err)
	}
}

// noRemoveFS fails each Remove.
type noRemoveFS struct{ disk.OS }

func (noRemoveFS) Remove(string) error { return errInjected }

func TestStaleJournalDoesNotRollBackArchiveSave(t *testing.T) {
	w := openWorld(t, storageVariant{voxel.Version24, true}.writeFixture(t))
	commitEdit(t, w, applyMixedEdit)
	setFS(w, noRemoveFS{})
	saveWorld(t, w)
	setCell(t, w, playedPos, voxel.Sand)
	expected := readState(t, w)
	setFS(w, disk.OS{})
	saveWorld(t, w)
	if !readSavedState(t, w.Path()).equal(expected) || len(listBackups(t, w.Path())) != 2 {
		t.Error("the first save or its backup was lost")
	}
}

// captureInterruptedSave returns the files of a directory at the last step before a save commits.
func captureInterruptedSave(t *testing.T, v voxel.Version) (files gametest.Files) {
	w := openWorld(t, storageVariant{version: v}.writeFixture(t))
	commitEdit(t, w, applyMixedEdit)
	setFS(w, faultFS{beforeStep: func(func()) error {
		if journal.IsPending(w.Path()) {
			files = readFiles(t, w.Path())
		}
		return nil
	}})
	saveWorld(t, w)
	return files
}

func TestInterruptedSaveRollsBackAfterCopy(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFiles(t, captureInterruptedSave(t, f.version)))
		expectNote(t, message.FormatEnglish(w.Notices()), "as it was before")
		if !readState(t, w).equal(readSavedState(t, f.writeFixture(t))) {
			t.Error("the world is not the old one")
		}
	})
}

func TestInterruptedSaveIsNotRolledBackAfterPlay(t *testing.T) {
	files := captureInterruptedSave(t, voxel.Version22)
	files[projectXML] = append(files[projectXML], '\n')
	w := openWorld(t, writeTempDirectory(t, files))
	expectNote(t, message.FormatEnglish(w.Notices()), "has played the world since")
	if !haveEqualTerrain(t, readFiles(t, w.Path()), files) {
		t.Error("recovery overwrote what the game saved")
	}
}

func TestReadersNeverSeeOldChunksDuringSaves(t *testing.T) {
	forEachVariant(t, allVariants[2:5], func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyMixedEdit)
		ctx, cancel := context.WithCancel(t.Context())
		var readerGroup sync.WaitGroup
		defer readerGroup.Wait()
		defer cancel()
		readerGroup.Go(func() {
			for chunk := new(voxel.Chunk); ctx.Err() == nil; runtime.Gosched() {
				if isFound, err := w.ReadChunk(chunkAt(40, -3), chunk); !isFound || !w.Has(chunkAt(2, 0)) {
					t.Errorf("an edited chunk went missing (%v)", err)
					return
				}
			}
		})
		try(w.SaveAs(ctx, newTempPath(t, "Copy"), false, nil)).or(t)
		commitEdit(t, w, func(tx *Transaction) { tx.RemoveChunk(chunkAt(0, 0)) })
		saveWorld(t, w)
	})
}

func TestSaveReportsProgressDuringBackup(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		w := openWorld(t, path)
		commitEdit(t, w, applyMixedEdit)
		var fractions []float64
		var hasEarlyReport, hasLateReport bool // before and after the backup is complete
		try(w.Save(t.Context(), func(done, total int) {
			fractions = append(fractions, float64(done)/float64(total))
			backupPaths, _ := filepath.Glob(filepath.Join(os.Getenv("TERRACE_HOME"), "worlds", "*", "*", "[0-9]*.zip"))
			hasEarlyReport = hasEarlyReport || len(backupPaths) == 0
			hasLateReport = len(backupPaths) == 1
		})).or(t)
		if !hasEarlyReport || !hasLateReport || !slices.IsSorted(fractions) || fractions[0] == 1 || fractions[len(fractions)-1] != 1 {
			t.Errorf("fractions = %v, hasEarlyReport = %t, hasLateReport = %t; expected a rise to 1, true and true", fractions, hasEarlyReport, hasLateReport)
		}
	})
}
