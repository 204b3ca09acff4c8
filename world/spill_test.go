package world

import (
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
)

// quotaFS accepts freeBytes of data. Further writes are partial and fail with ENOSPC.
type quotaFS struct {
	disk.FS
	freeBytes *atomic.Int64
}

type quotaFile struct {
	disk.File
	freeBytes *atomic.Int64
}

func (d quotaFS) Create(path string) (disk.File, error) {
	if d.freeBytes.Load() <= 0 {
		return nil, syscall.ENOSPC
	}
	file, err := disk.OS{}.Create(path)
	return quotaFile{file, d.freeBytes}, err
}

func (f quotaFile) WriteAt(data []byte, offset int64) (int, error) {
	if f.freeBytes.Add(-int64(len(data))) >= 0 {
		return f.File.WriteAt(data, offset)
	}
	writtenSize, _ := f.File.WriteAt(data[:len(data)/2], offset)
	return writtenSize, syscall.ENOSPC
}

// forceSpilling makes w evict each chunk state immediately, to a disk with freeBytes of space.
func forceSpilling(w *World, freeBytes int64) *World {
	fsys := quotaFS{freeBytes: new(atomic.Int64)}
	fsys.freeBytes.Store(freeBytes)
	w.spill = newSpillManager(fsys, 1)
	return w
}

var editSequence = []func(*Transaction){
	applyMixedEdit,
	func(tx *Transaction) { tx.SetClimate(chunkAt(2, 0).Column(9), voxel.NewClimate(1, 2)) },
	func(tx *Transaction) { tx.SetCell(chunkAt(40, -3).Column(3).At(90), voxel.Bricks.Cell()) },
	func(tx *Transaction) { tx.RemoveChunk(chunkAt(2, 0)) },
}

func TestUndoAndSaveWorkIfSpillDiskIsFull(t *testing.T) {
	forEachVariant(t, []storageVariant{{version: voxel.Version22}, {version: voxel.Version24}}, func(t *testing.T, f storageVariant) {
		referenceWorld := openWorld(t, f.writeFixture(t))
		states := []worldState{readState(t, referenceWorld)}
		for _, change := range editSequence {
			commitEdit(t, referenceWorld, change)
			states = append(states, readState(t, referenceWorld))
		}
		saveWorld(t, referenceWorld)
		const largeQuota = 1 << 30
		for _, freeBytes := range []int64{0, 1, 100, 200, largeQuota} {
			w := forceSpilling(openWorld(t, f.writeFixture(t)), freeBytes)
			var notes []string
			for _, change := range editSequence {
				notes = append(notes, message.FormatEnglish(commitEdit(t, w, change).Notes)...)
			}
			if isReported := strings.Contains(strings.Join(notes, " "), "could not be put on the disk"); isReported != (freeBytes < largeQuota) {
				t.Errorf("with %d free bytes the notes are %q", freeBytes, notes)
			}
			must(t, w.Autosave().Write(t.Context()))
			saveWorld(t, w)
			if !haveEqualFiles(readFiles(t, w.Path()), readFiles(t, referenceWorld.Path())) {
				t.Errorf("with %d free bytes the save differs", freeBytes)
			}
			for i, expected := range slices.Backward(states) {
				if !readState(t, w).equal(expected) {
					t.Errorf("with %d free bytes, undoing does not give state %d", freeBytes, i)
				}
				w.Undo()
			}
			saveWorld(t, w)
			if !readSavedState(t, w.Path()).equal(states[0]) {
				t.Errorf("with %d free bytes, saving after the undos does not give the first world", freeBytes)
			}
		}
	})
}

// spillConflictFS fails to create other files while a spill file is open.
type spillConflictFS struct {
	disk.FS
	openSpillCount *atomic.Int64 // number of open spill files
}

type spillFile struct {
	disk.File
	openSpillCount *atomic.Int64
}

func (d spillConflictFS) Create(path string) (disk.File, error) {
	isSpill := strings.HasPrefix(filepath.Base(path), "spill-")
	if !isSpill && d.openSpillCount.Load() > 0 {
		return nil, syscall.ENOSPC
	}
	file, err := d.FS.Create(path)
	if isSpill && err == nil {
		d.openSpillCount.Add(1)
		return spillFile{file, d.openSpillCount}, nil
	}
	return file, err
}

func (f spillFile) Close() error {
	f.openSpillCount.Add(-1)
	return f.File.Close()
}

func TestSaveRetriesWithoutSpillFilesOnFullDisk(t *testing.T) {
	w, conflictFS := openFixture(t), spillConflictFS{disk.OS{}, new(atomic.Int64)}
	setFS(w, conflictFS)
	w.spill = newSpillManager(conflictFS, 1)
	before := readState(t, w)
	commitEdit(t, w, applyMixedEdit)
	if conflictFS.openSpillCount.Load() == 0 {
		t.Fatal("nothing was spilled")
	}
	after := readState(t, w)
	saveWorld(t, w)
	w.Undo()
	if !readSavedState(t, w.Path()).equal(after) || !readState(t, w).equal(before) {
		t.Error("the save or the undo gives another world")
	}
}

func TestRepairRetriesWithoutSpillFilesOnFullDisk(t *testing.T) {
	path := newTempPath(t, "World")
	writeDamagedWorld(t, storageVariant{version: voxel.Version24}, path)
	w, conflictFS := openWorld(t, path), spillConflictFS{disk.OS{}, new(atomic.Int64)}
	setFS(w, conflictFS)
	w.spill = newSpillManager(conflictFS, 1)
	commitEdit(t, w, func(tx *Transaction) { tx.PutChunk(chunkAt(40, -3), newFixtureChunk(chunkAt(40, -3))) })
	if conflictFS.openSpillCount.Load() == 0 {
		t.Fatal("no spill file is open")
	}
	try(Repair(t.Context(), w, nil)).or(t)
	if problemKinds := listProblemKinds(t, w); len(problemKinds) > 0 || !w.Has(chunkAt(40, -3)) {
		t.Errorf("the repaired world has the faults %v", problemKinds)
	}
}

func TestUnreadableSpillFileFailsSaveAndCommit(t *testing.T) {
	w := forceSpilling(openFixture(t), 1<<30)
	before := readFiles(t, w.Path())
	commitEdit(t, w, applyMixedEdit)
	must(t, w.spill.Close()) // simulates a removed disk
	_, err := w.Save(t.Context(), nil)
	expectError(t, err, "cannot be read back")
	tx := w.Begin("More")
	tx.SetCell(chunkAt(2, 0).Column(0).At(99), voxel.Dirt.Cell())
	_, err = tx.Commit(t.Context(), nil)
	expectError(t, err, "cannot be read back")
	if !haveEqualFiles(readFiles(t, w.Path()), before) {
		t.Error("the files have changed")
	}
}

func TestBuildsAreDetectedAgainAfterUnreadableSpillFile(t *testing.T) {
	w := openFixture(t)
	commitEdit(t, w, func(tx *Transaction) {
		for pos := range voxel.NewArea(chestPos.Column(), chestPos.Column()).Expand(64).Chunks() {
			if !w.Has(pos) { // only a chunk with stored neighbors is cached
				tx.PutChunk(pos, newFixtureChunk(pos))
			}
		}
	})
	try(w.Save(t.Context(), nil)).or(t)
	forceSpilling(w, 1<<30)
	failedTx := w.Begin("Fail")
	failedTx.Presence(chestPos.Column().Chunk())
	must(t, w.spill.Close())
	if failedTx.Builds().IsBuilt(chestPos) {
		t.Fatal("the evicted chunk is still readable")
	}
	failedTx.Rollback()
	forceSpilling(w, 1<<30)
	tx := w.Begin("Retry")
	defer tx.Rollback()
	if !tx.Builds().IsBuilt(chestPos) {
		t.Error("the chest is not detected as a build")
	}
}

func TestCloseRemovesSpillDirectory(t *testing.T) {
	w := forceSpilling(openFixture(t), 1<<30)
	commitEdit(t, w, applyMixedEdit)
	directory := w.spill.directory.Path
	must(t, w.Close())
	if disk.Exists(directory) {
		t.Errorf("%s is left", directory)
	}
}
