package world

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/project"
	"terrace/world/storage"
)

// closeWithAutosave edits the world at path, writes an autosave and closes it unsaved. It returns the edited
// state.
func closeWithAutosave(t *testing.T, path string) worldState {
	w := openWorld(t, path)
	commitEdit(t, w, applyMixedEdit)
	must(t, w.Autosave().Write(t.Context()))
	setCell(t, w, chestPos, voxel.Dispenser)
	must(t, w.Autosave().Write(t.Context()))
	if _, isFound := w.Autosave().Find(); isFound || isAutosaveListed(path) {
		t.Error("the autosave of a world that is still open is offered")
	}
	editedState := readState(t, w)
	must(t, w.Close())
	return editedState
}

func isAutosaveListed(path string) bool {
	return slices.ContainsFunc(storage.ListAutosaves(), func(d storage.AutosaveInfo) bool { return d.Path == path })
}

func TestAutosaveSurvivesCrash(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		files, editedState := readFiles(t, path), closeWithAutosave(t, path)
		if !isAutosaveListed(path) || !haveEqualFiles(readFiles(t, path), files) {
			t.Fatal("the autosave is not offered, or it changed the world")
		}
		w := openWorld(t, path)
		if autosave, ok := w.Autosave().Find(); !ok || autosave.Summary != "Test (4 chunks)" {
			t.Errorf("the autosave is %+v", autosave)
		}
		try(w.Autosave().Recover()).or(t)
		if !readState(t, w).equal(editedState) {
			t.Error("the recovered edits differ")
		}
		w.Undo()
		if w.IsModified() {
			t.Error("recovering is not one undo step")
		}
		w.Redo()
		saveWorld(t, w)
		must(t, w.Close())
		if isAutosaveListed(path) || !readSavedState(t, path).equal(editedState) {
			t.Error("saving left the autosave, or lost its edits")
		}
	})
}

func TestAutosaveMergesWithPlayedWorld(t *testing.T) {
	path := storageVariant{version: voxel.Version22}.writeFixture(t)
	closeWithAutosave(t, path)
	simulatePlayInPlace(t, path)
	w := openWorld(t, path)
	expectNote(t, message.FormatEnglish(try(w.Autosave().Recover()).or(t).Notes), "has changed since")
	if expected := []string{"furnace -5,40,5", "dispenser 2,21,3"}; !slices.Equal(listEntries(w), expected) || w.Info().Players[0].Y != fixtureGroundY+2 {
		t.Errorf("entries %q, players %v", listEntries(w), w.Info().Players)
	}
}

func TestAutosaveOfAnotherWorldIsRefused(t *testing.T) {
	path := storageVariant{version: voxel.Version22}.writeFixture(t)
	closeWithAutosave(t, path)
	w := openWorld(t, writeFiles(t, path, getFixtureFiles(t, voxel.Version24)))
	_, err := w.Autosave().Recover()
	expectError(t, err, "upgraded")
}

func TestAutosaveIsRemovedByDiscardUndoAndSaveAs(t *testing.T) {
	for name, endEditing := range map[string]func(*World) error{
		"discarding": func(w *World) error { return w.Autosave().Discard() },
		"undoing":    func(w *World) error { w.Undo(); return w.Autosave().Write(t.Context()) },
		"saving as":  func(w *World) error { _, err := w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil); return err },
	} {
		w := openFixture(t)
		path := w.Path()
		commitEdit(t, w, applyMixedEdit)
		must(t, w.Autosave().Write(t.Context()))
		must(t, endEditing(w))
		must(t, w.Close())
		if isAutosaveListed(path) {
			t.Errorf("%s leaves the autosave", name)
		}
	}
}

func TestSecondProcessCannotRecoverOrDiscardLockedAutosave(t *testing.T) {
	firstWorld := openFixture(t)
	commitEdit(t, firstWorld, applyMixedEdit)
	must(t, firstWorld.Autosave().Write(t.Context()))
	secondWorld := openWorld(t, firstWorld.Path())
	_, err := secondWorld.Autosave().Recover()
	expectError(t, err, "another window")
	must(t, secondWorld.Autosave().Write(t.Context()))
	must(t, secondWorld.Autosave().Discard())
	must(t, firstWorld.Close())
	if !isAutosaveListed(firstWorld.Path()) {
		t.Error("the autosave is gone")
	}
}

func TestReadOnlyWorldHasSeparateAutosave(t *testing.T) {
	firstWorld := openFixture(t)
	secondWorld := openWorld(t, firstWorld.Path())
	setCell(t, firstWorld, chestPos, voxel.Sand)
	commitEdit(t, secondWorld, applyMixedEdit)
	expected := []worldState{readState(t, firstWorld), readState(t, secondWorld)}
	for _, w := range []*World{firstWorld, secondWorld} {
		must(t, w.Autosave().Write(t.Context()))
		must(t, w.Close())
	}
	for range 2 {
		w := openWorld(t, firstWorld.Path())
		try(w.Autosave().Recover()).or(t)
		expected = slices.DeleteFunc(expected, readState(t, w).equal)
		must(t, w.Autosave().Discard())
		must(t, w.Close())
	}
	if len(expected) > 0 || isAutosaveListed(firstWorld.Path()) {
		t.Errorf("%d autosaves did not come back, or one is still offered", len(expected))
	}
}

func TestAutosaveRecoversUnsavedNewWorld(t *testing.T) {
	w := try(New(gamestate.InitialSettings{Name: "Fresh", Version: voxel.Version24})).or(t)
	commitEdit(t, w, func(tx *Transaction) { tx.PutChunk(chunkAt(0, 0), newFixtureChunk(chunkAt(0, 0))) })
	must(t, FinishBulkLoad(w))
	setCell(t, w, playerPos, voxel.Furnace)
	must(t, w.Autosave().Write(t.Context()))
	path, expected := w.Path(), readState(t, w)
	must(t, w.Close())
	staleTime := time.Now().Add(-time.Hour)
	must(t, os.Chtimes(filepath.Dir(path), staleTime, staleTime))
	storage.TempStore.RemoveStale()
	if !isAutosaveListed(path) {
		t.Fatal("the autosave is not offered")
	}
	w = openWorld(t, path)
	try(w.Autosave().Recover()).or(t)
	if !readState(t, w).equal(expected) || w.HasPath() {
		t.Errorf("the world differs, or would be saved in its temporary directory (%v)", w.HasPath())
	}
	try(w.SaveAs(t.Context(), newTempPath(t, "Fresh.scworld"), false, nil)).or(t)
	if isAutosaveListed(path) || disk.Exists(path) {
		t.Error("saving left the autosave or its world")
	}
}

func TestListingAutosavesLocksNoWorld(t *testing.T) {
	path := storageVariant{version: voxel.Version24}.writeFixture(t)
	closeWithAutosave(t, path)
	ctx, cancel := context.WithCancel(t.Context())
	var listerGroup sync.WaitGroup
	defer listerGroup.Wait()
	defer cancel()
	listerGroup.Go(func() {
		for ctx.Err() == nil {
			storage.ListAutosaves()
		}
	})
	for range 200 {
		w := try(Open(path, Options{})).or(t)
		must(t, w.Close())
		if w.ReadOnlyReason().String() != "" {
			t.Fatal(w.ReadOnlyReason())
		}
	}
}

func TestMergeEntriesCopiesMemoryBankItemData(t *testing.T) {
	formatMemoryItems := func(contents string) string {
		return `<Values Name="MemoryBankBlockBehavior"><Values Name="Items"><Value Name="1" Type="string" Value="` + contents + `" /></Values></Values></Subsystems>`
	}
	fixtureText := formatFixtureProject(voxel.Version24)
	autosavedDoc := try(project.Parse([]byte(strings.NewReplacer(`"111"`, `"16570"`, "</Subsystems>", formatMemoryItems("FEDC;0")).Replace(fixtureText)))).or(t)
	playedText := strings.Replace(fixtureText, "</Subsystems>", formatMemoryItems("1111;0"), 1)
	w := openWorld(t, writeTempDirectory(t, withFile(getFixtureFiles(t, voxel.Version24), projectXML, []byte(playedText))))
	commitEdit(t, w, func(tx *Transaction) { tx.reconciler.MergeEntries(autosavedDoc, fixtureChunks) })
	for _, substring := range []string{`Name="1" Type="string" Value="1111;0"`, `Name="2" Type="string" Value="FEDC;0"`, `"32954"`} {
		if !strings.Contains(string(w.project.Bytes()), substring) {
			t.Errorf("the project lacks %s:\n%s", substring, w.project.Bytes())
		}
	}
}

func TestCanceledAutosaveKeepsPreviousOne(t *testing.T) {
	path := storageVariant{version: voxel.Version24}.writeFixture(t)
	w := try(Open(path, Options{})).or(t)
	for _, change := range []func(*Transaction){applyMixedEdit, newBrickEdit(chunkAt(2, 0)), newClimateEdit(chunkAt(2, 0), 3)} {
		commitEdit(t, w, change)
		must(t, w.Autosave().Write(t.Context()))
	}
	expected := readState(t, w)
	commitEdit(t, w, newBrickEdit(chunkAt(40, -3)))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := w.Autosave().Write(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v", err)
	}
	must(t, w.Close())
	w = openWorld(t, path)
	try(w.Autosave().Recover()).or(t)
	if !readState(t, w).equal(expected) {
		t.Error("the autosave gives another world")
	}
}

func TestEditAndUndoDoNotWaitForAutosave(t *testing.T) {
	path := storageVariant{version: voxel.Version24}.writeFixture(t)
	var isBlocking atomic.Bool
	blocked, released := make(chan struct{}), make(chan struct{})
	w := try(openFS(t.Context(), faultFS{beforeStep: func(writeHalf func()) error {
		if writeHalf != nil && isBlocking.CompareAndSwap(true, false) {
			close(blocked)
			<-released
		}
		return nil
	}}, path, Options{})).or(t)
	commitEdit(t, w, applyMixedEdit)
	must(t, w.Autosave().Write(t.Context())) // creates the profile, so the next file to be written is the autosave
	commitEdit(t, w, newBrickEdit(chunkAt(2, 0)))
	expected, result := readState(t, w), make(chan error)
	isBlocking.Store(true)
	go func() { result <- w.Autosave().Write(t.Context()) }()
	<-blocked
	w.Undo()
	commitEdit(t, w, newBrickEdit(chunkAt(40, -3)))
	close(released)
	must(t, errors.Join(<-result, w.Close()))
	w = openWorld(t, path)
	try(w.Autosave().Recover()).or(t)
	if !readState(t, w).equal(expected) {
		t.Error("the autosave differs from the state at its start")
	}
}
