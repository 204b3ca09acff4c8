package journal

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"terrace/internal/disk"
	"terrace/internal/message"
)

// Outcome is the result of [Recover].
type Outcome int

const (
	// Clean means that there was no staging directory.
	Clean Outcome = iota
	// StagingRemoved means that only a staging directory was left, by a transaction that had either changed no
	// file or committed.
	StagingRemoved
	// RolledBack means that an interrupted transaction has been rolled back.
	RolledBack
	// Abandoned means that an interrupted transaction was not rolled back, because the game has since modified the
	// world and a rollback would corrupt it.
	Abandoned
)

// IsPending reports whether dir has an undo record, which means that a transaction may be partly applied.
func IsPending(dir string) bool {
	return disk.Exists(filepath.Join(dir, StagingDirName, recordFileName))
}

// Recover rolls back an interrupted transaction in dir. It can be run again if it is itself interrupted. The
// caller must be the only writer of dir.
func Recover(fsys disk.FS, dir string) (Outcome, error) {
	stagingDir := filepath.Join(dir, StagingDirName)
	if !disk.Exists(stagingDir) {
		return Clean, nil
	}
	path := filepath.Join(stagingDir, recordFileName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return StagingRemoved, Discard(fsys, dir)
	}
	var r undoRecord
	if err == nil {
		r, err = parseRecord(data)
	}
	if err != nil {
		return Clean, message.Errorf("the record of an unfinished save, %s, cannot be used (move its folder away and check the world): %w", path, err)
	}
	outcome := Abandoned
	if !r.isModifiedExternally(dir) {
		outcome = RolledBack
		if err := r.rollBack(fsys, dir, stagingDir); err != nil {
			return Clean, message.Errorf("an unfinished save in %s could not be taken back yet (close the game, check the disk and open the world again): %w", dir, err)
		}
	}
	return outcome, Discard(fsys, dir)
}

// isModifiedExternally reports whether another program has written to dir since the transaction. File sizes are
// checked too, because the game appends chunks continuously but rewrites the sentinel file only every two minutes.
func (r undoRecord) isModifiedExternally(dir string) bool {
	if r.SentinelFile != "" && !slices.Contains(r.SentinelDigests, computeDigest(filepath.Join(dir, r.SentinelFile))) {
		return true
	}
	return slices.ContainsFunc(r.Files, func(fileState savedFile) bool {
		info, err := os.Stat(filepath.Join(dir, fileState.Name))
		if err != nil {
			return fileState.IsPatched && errors.Is(err, fs.ErrNotExist)
		}
		return fileState.MaxSize > 0 && info.Size() > fileState.MaxSize
	})
}

// Discard removes the undo record and the staging directory of dir, so that the transaction can no longer be
// rolled back.
func Discard(fsys disk.FS, dir string) error {
	stagingDir := filepath.Join(dir, StagingDirName)
	if err := disk.RemoveIfPresent(fsys, filepath.Join(stagingDir, recordFileName)); err != nil {
		return err
	}
	if err := fsys.SyncDir(stagingDir); err != nil {
		return err
	}
	return disk.RemoveAll(stagingDir)
}

func (r undoRecord) rollBack(fsys disk.FS, dir, stagingDir string) error {
	directories := map[string]bool{}
	for i, fileState := range slices.Backward(r.Files) {
		path, oldPath := filepath.Join(dir, fileState.Name), getOldPath(stagingDir, i)
		directories[filepath.Dir(path)] = true
		var err error
		switch {
		case !fileState.Existed:
			err = disk.RemoveIfPresent(fsys, path)
			if fileState.IsNewDirectory {
				_ = os.Remove(filepath.Dir(path)) // fails while the directory holds other new files
			}
		case fileState.IsPatched:
			err = fileState.restore(fsys, path, oldPath)
		case disk.Exists(oldPath) && !isSameFile(oldPath, path):
			err = fsys.Rename(oldPath, path)
		}
		if err != nil {
			return err
		}
		if fileState.Existed {
			// Restore the modification time, so that the world does not appear to be modified externally.
			_ = os.Chtimes(path, fileState.ModTime, fileState.ModTime)
		}
	}
	return disk.SyncDirectories(fsys, directories)
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
