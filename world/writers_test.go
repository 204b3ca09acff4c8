package world

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/storage"
)

// getWriterCell returns the position that the writer with writerIndex sets.
func getWriterCell(writerIndex int) voxel.BlockPos {
	return voxel.BlockPos{X: writerIndex%48 - 16, Y: 40, Z: writerIndex / 48}
}

// writeOnce runs in a child process; see TestMain. It prints "saved" if the save succeeded.
func writeOnce(path string, writerIndex int) error {
	w, err := Open(path, Options{})
	if err != nil {
		return err
	}
	tx := w.Begin("Test")
	tx.SetCell(getWriterCell(writerIndex), voxel.Chest.Cell())
	_, err = tx.Commit(context.Background(), nil)
	if err == nil {
		_, err = w.Save(context.Background(), nil)
	}
	if err == nil {
		fmt.Print("saved")
	}
	if errors.Is(err, storage.ErrReadOnly) {
		err = nil
	}
	return errors.Join(err, w.Close())
}

// runConcurrentWriters starts one process for each of dataDirs, with writer indices from firstIndex. It returns
// the indices of those that saved.
func runConcurrentWriters(t *testing.T, path string, dataDirs []string, firstIndex int) (savedIndices []int) {
	executablePath := try(os.Executable()).or(t)
	outputs := make([]string, len(dataDirs))
	var writerGroup sync.WaitGroup
	for i, dataDir := range dataDirs {
		writerGroup.Go(func() {
			cmd := exec.Command(executablePath)
			cmd.Env = append(os.Environ(), "TERRACE_HOME="+dataDir, "TERRACE_TEST_WORLD="+path, "TERRACE_TEST_WRITER="+strconv.Itoa(firstIndex+i))
			output, err := cmd.CombinedOutput()
			if err != nil {
				t.Errorf("a writer failed: %v\n%s", err, output)
			}
			outputs[i] = string(output)
		})
	}
	writerGroup.Wait()
	for i, output := range outputs {
		if output == "saved" {
			savedIndices = append(savedIndices, firstIndex+i)
		}
	}
	return savedIndices
}

func TestConcurrentWriterProcessesLoseNoSave(t *testing.T) {
	const writerCount, roundCount = 8, 50
	if testing.Short() {
		t.Skip("starts 1,200 processes")
	}
	forEachVariant(t, []storageVariant{{voxel.Version22, false}, {voxel.Version24, false}, {voxel.Version24, true}}, func(t *testing.T, f storageVariant) {
		path := f.writeFixture(t)
		var dataDirs []string
		for range writerCount {
			dataDirs = append(dataDirs, t.TempDir())
		}
		var savedIndices []int
		for roundIndex := range roundCount {
			savedIndices = append(savedIndices, runConcurrentWriters(t, path, dataDirs, roundIndex*writerCount)...)
			terrain := try(readFiles(t, path).Check()).or(t)
			for writerIndex := range (roundIndex + 1) * writerCount {
				pos := getWriterCell(writerIndex)
				id, _, _ := terrain[[2]int32{int32(pos.X >> 4), 0}].Cell(pos.X&15, pos.Y, pos.Z)
				if (id == int(voxel.Chest)) != slices.Contains(savedIndices, writerIndex) {
					t.Fatalf("round %d: edit %d left block %d; those that reported success are %v", roundIndex, writerIndex, id, savedIndices)
				}
			}
		}
		t.Logf("%d of %d edits were saved, and the rest refused", len(savedIndices), writerCount*roundCount)
		siblings := try(os.ReadDir(filepath.Dir(path))).or(t)
		if problemKinds := listProblemKinds(t, openWorld(t, path)); len(problemKinds) > 0 || len(siblings) != 1 || len(savedIndices) < roundCount/2 {
			t.Errorf("faults %v, %d files beside the world, %d saves", problemKinds, len(siblings)-1, len(savedIndices))
		}
	})
}

func TestLockIsIndependentOfDataDirectory(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) {
		firstWorld := openWorld(t, f.writeFixture(t))
		setCell(t, firstWorld, chestPos, voxel.Air)
		saveWorld(t, firstWorld) // replaces the archive's inode
		t.Setenv("TERRACE_HOME", t.TempDir())
		secondWorld := try(Open(firstWorld.Path(), Options{})).or(t)
		must(t, secondWorld.Close())
		if !strings.Contains(secondWorld.ReadOnlyReason().String(), "another Terrace") {
			t.Errorf("the second may write: %q", secondWorld.ReadOnlyReason())
		}
	})
}

func TestReaderDoesNotRollBackRunningSave(t *testing.T) {
	forEachVariant(t, []storageVariant{{voxel.Version24, false}, {voxel.Version24, true}}, func(t *testing.T, f storageVariant) {
		w := openWorld(t, f.writeFixture(t))
		commitEdit(t, w, applyMixedEdit)
		expected := readState(t, w)
		t.Setenv("TERRACE_HOME", t.TempDir())
		canceledCtx, cancel := context.WithCancel(t.Context())
		cancel()
		setFS(w, faultFS{beforeStep: func(func()) error {
			if reader, err := OpenContext(canceledCtx, w.Path(), Options{ReadOnly: true}); err == nil {
				must(t, reader.Close())
			}
			return nil
		}})
		saveWorld(t, w)
		if !readSavedState(t, w.Path()).equal(expected) {
			t.Error("the save was rolled back")
		}
	})
}

func TestUnfinishedArchivesOfEveryReleaseAreRemoved(t *testing.T) {
	path := storageVariant{voxel.Version24, true}.writeFixture(t)
	names := []string{path + ".terrace-tmp", disk.NewTempPath(path), disk.NewTempPath(path), path + ".2.scworld.terrace-tmp"}
	for _, name := range names {
		must(t, os.WriteFile(name, []byte("PK"), 0o666))
	}
	expectNote(t, message.FormatEnglish(openWorld(t, path).Notices()), "cut short")
	remainingPaths := try(filepath.Glob(path + ".*")).or(t)
	if names[1] == names[2] || !slices.Equal(remainingPaths, names[3:]) {
		t.Errorf("of %q, these are left: %q", names, remainingPaths)
	}
}
