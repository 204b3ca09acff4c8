package storage

import (
	"errors"
	"os"
	"path/filepath"

	"terrace/internal/datadir"
)

// TempStore holds extracted archives, unsaved new worlds and spill files. A directory with an autosave is kept
// after its process exits, because the autosave applies to the world in that directory.
var TempStore = datadir.TempStore{Name: "scratch", ShouldKeep: func(dir string) bool { return len(listAutosavePaths(dir)) > 0 }}

// tempWorldName is the subdirectory of a temporary directory that holds a world's files.
const tempWorldName = "world"

func getTempWorldDir(tempDir *datadir.TempDir) string {
	return filepath.Join(tempDir.Path, tempWorldName)
}

// createTempWorldDir returns a temporary directory with an empty subdirectory for a world.
func createTempWorldDir() (*datadir.TempDir, error) {
	tempDir, err := TempStore.Create()
	if err != nil {
		return nil, err
	}
	if err := os.Mkdir(getTempWorldDir(tempDir), 0o777); err != nil {
		return nil, errors.Join(err, tempDir.Close())
	}
	return tempDir, nil
}

// reopenTempWorldDir locks the temporary directory of an unsaved world at path that has an abandoned autosave.
// It returns nil for any other path.
func reopenTempWorldDir(path string) (*datadir.TempDir, error) {
	root := filepath.Dir(path)
	if !TempStore.Contains(root) || filepath.Base(path) != tempWorldName || len(listAbandonedAutosaves(root)) == 0 {
		return nil, nil
	}
	tempDir, err := TempStore.Reopen(root)
	return tempDir, convertLockError(err)
}
