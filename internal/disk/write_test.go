package disk_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"terrace/dev/disktest"
	"terrace/internal/disk"
)

func TestReplaceSyncsBeforeRenameAndRemovesStaleTempFiles(t *testing.T) {
	path, recorder := filepath.Join(t.TempDir(), "map.png"), new(disktest.Recorder)
	if err := os.WriteFile(disk.NewTempPath(path), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := disk.Replace(recorder, path, disk.BytesContents([]byte("data"))); err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(filepath.Dir(path))
	if expected := []string{"Sync", "Rename", "SyncDir"}; !slices.Equal(recorder.Calls, expected) || len(entries) != 1 {
		t.Errorf("the calls are %v, expected %v; the directory holds %v", recorder.Calls, expected, entries)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// checkOnlyFile checks that the file at path holds expected, and that its directory has no other entry.
func checkOnlyFile(t *testing.T, path, expected string) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(data) != expected || len(entries) != 1 {
		t.Errorf("the file holds %q, expected %q; the directory holds %v", data, expected, entries)
	}
}

var errInjected = errors.New("injected failure")

// failingFS fails at the operation named failingStep.
type failingFS struct {
	disk.OS
	failingStep string
}

func (f failingFS) runStep(name string, step func() error) error {
	if name == f.failingStep {
		return errInjected
	}
	return step()
}

func (f failingFS) Rename(from, to string) error {
	return f.runStep("Rename", func() error { return f.OS.Rename(from, to) })
}

func (f failingFS) SyncDir(path string) error {
	return f.runStep("SyncDir", func() error { return f.OS.SyncDir(path) })
}

func (f failingFS) Create(path string) (disk.File, error) {
	file, err := f.OS.Create(path)
	return failingFile{file, f}, err
}

type failingFile struct {
	disk.File
	fsys failingFS
}

func (f failingFile) Sync() error { return f.fsys.runStep("Sync", f.File.Sync) }

func TestReplaceIsAtomicAtEachFailingStep(t *testing.T) {
	for step, expected := range map[string]string{"Contents": "old", "Sync": "old", "Rename": "old", "SyncDir": "new"} {
		t.Run(step, func(t *testing.T) {
			path, fsys := filepath.Join(t.TempDir(), "file"), failingFS{failingStep: step}
			must(t, os.WriteFile(path, []byte("old"), 0o666))
			err := disk.Replace(fsys, path, func(w io.Writer) error {
				return fsys.runStep("Contents", func() error { return disk.BytesContents([]byte("new"))(w) })
			})
			if !errors.Is(err, errInjected) || errors.Is(err, disk.ErrUnconfirmed) != (expected == "new") {
				t.Errorf("Replace returns %v", err)
			}
			checkOnlyFile(t, path, expected)
		})
	}
}

func TestReplacePreservesPermissionsAndAddsOwnerWrite(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no permission bits")
	}
	path := filepath.Join(t.TempDir(), "file")
	must(t, errors.Join(os.WriteFile(path, nil, 0o666), os.Chmod(path, 0o440)))
	must(t, disk.Replace(disk.OS{}, path, disk.BytesContents(nil)))
	info, err := os.Stat(path)
	must(t, err)
	if actual := info.Mode().Perm(); actual != 0o640 {
		t.Errorf("the permissions are %o, expected 640", actual)
	}
}

func TestListTempPathsMatchesOnlyTempFilesOfPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "World")
	expected := []string{disk.NewTempPath(path), path + disk.TempSuffix}
	unrelatedPaths := []string{path, disk.NewTempPath(path + "2"), disk.NewTempPath(path + ".zip"), path + disk.TempSuffix + ".bak"}
	for _, filePath := range slices.Concat(expected, unrelatedPaths) {
		must(t, os.WriteFile(filePath, nil, 0o666))
	}
	if actual := disk.ListTempPaths(path); !slices.Equal(actual, expected) {
		t.Errorf("the paths are %v, expected %v", actual, expected)
	}
}

func TestMakeDirectorySyncsOncePerCreatedDirectory(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a", "b", "c")
	for _, expected := range []int{3, 0} {
		recorder := new(disktest.Recorder)
		must(t, disk.MakeDirectory(recorder, path))
		if len(recorder.Calls) != expected || !disk.Exists(path) {
			t.Errorf("the calls are %v, expected %d syncs; the directory exists: %t", recorder.Calls, expected, disk.Exists(path))
		}
	}
}

func TestWithoutSyncSkipsAllSyncs(t *testing.T) {
	path, recorder := filepath.Join(t.TempDir(), "file"), new(disktest.Recorder)
	must(t, disk.Replace(disk.WithoutSync(recorder), path, disk.BytesContents([]byte("data"))))
	checkOnlyFile(t, path, "data")
	if !slices.Equal(recorder.Calls, []string{"Rename"}) {
		t.Errorf("the calls are %v, expected only Rename", recorder.Calls)
	}
}

func TestCopyHandlesBlockBoundariesAndCancellation(t *testing.T) {
	const blockSize = 8 << 20
	for _, size := range []int{0, blockSize, blockSize + 1} {
		var output bytes.Buffer
		must(t, disk.Copy(t.Context(), &output, bytes.NewReader(make([]byte, size))))
		if output.Len() != size {
			t.Errorf("copied %d bytes, expected %d", output.Len(), size)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := disk.Copy(ctx, io.Discard, strings.NewReader("data")); !errors.Is(err, context.Canceled) {
		t.Errorf("Copy returns %v, expected context.Canceled", err)
	}
}

func TestWriteOutputFileOverwritesOnlyOnRequest(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "file")
	must(t, disk.WriteOutputFile(path, false, disk.BytesContents([]byte("first"))))
	if err := disk.WriteOutputFile(path, false, disk.BytesContents([]byte("second"))); !errors.Is(err, fs.ErrExist) {
		t.Errorf("the second write returns %v, expected ErrExist", err)
	}
	checkOnlyFile(t, path, "first")
	must(t, disk.WriteOutputFile(path, true, disk.BytesContents([]byte("third"))))
	checkOnlyFile(t, path, "third")
	for _, invalidPath := range []string{"", filepath.Dir(path)} {
		if err := disk.CheckOutputFile(invalidPath, true); err == nil || errors.Is(err, fs.ErrExist) {
			t.Errorf("CheckOutputFile(%q) returns %v, expected an error other than ErrExist", invalidPath, err)
		}
	}
}

func TestDeleteOnCloseKeepsFileUsableUntilClosed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	file, err := disk.OS{}.Create(path)
	must(t, err)
	file = disk.DeleteOnClose(file, path)
	data := make([]byte, 2)
	_, writeErr := file.Write([]byte("data"))
	_, readErr := file.ReadAt(data, 2)
	must(t, errors.Join(writeErr, readErr, file.Close()))
	if string(data) != "ta" || disk.Exists(path) {
		t.Errorf("read %q, expected \"ta\"; the file still exists: %t", data, disk.Exists(path))
	}
}

func TestIsFullRecognizesWrappedENOSPC(t *testing.T) {
	for cause, expected := range map[syscall.Errno]bool{syscall.ENOSPC: true, syscall.EIO: false} {
		if actual := disk.IsFull(&fs.PathError{Op: "write", Err: cause}); actual != expected {
			t.Errorf("IsFull(%v) is %t, expected %t", cause, actual, expected)
		}
	}
}
