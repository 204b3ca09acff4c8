package staging

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"terrace/internal/disk"
	"terrace/internal/filelock"
)

// A scratch directory is named scratchPrefix plus a random suffix, and contains stagedDirName and replacedDirName.
const (
	scratchPrefix   = ".terrace-export-"
	stagedDirName   = "new"
	replacedDirName = "old"
)

// IsScratchName reports whether name is that of a [Directory]'s scratch directory, which may be inside the target
// directory.
func IsScratchName(name string) bool { return strings.HasPrefix(name, scratchPrefix) }

// lockScratch marks a scratch directory as in use until the lock is closed or the process ends.
func lockScratch(path string) (io.Closer, error) {
	absolutePath, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return filelock.LockPath(absolutePath)
}

// removeAbandoned removes the unlocked scratch directories in dir. It keeps one whose process was killed during a
// merge, since that contains the user's replaced files.
func removeAbandoned(dir string) {
	entries, _ := os.ReadDir(dir) // on error there is nothing to remove
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if !entry.IsDir() || !IsScratchName(entry.Name()) {
			continue
		}
		scratchLock, err := lockScratch(path)
		if err != nil {
			continue
		}
		if !hasFiles(filepath.Join(path, replacedDirName)) || !hasFiles(filepath.Join(path, stagedDirName)) {
			_ = disk.RemoveAll(path) // the next export retries
		}
		_ = scratchLock.Close() // Close releases the lock even if it returns an error
	}
}

func hasFiles(dir string) (isFound bool) {
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error { // the callback returns no error
		if isFound = err == nil && !entry.IsDir(); isFound {
			return fs.SkipAll
		}
		return nil
	})
	return isFound
}
