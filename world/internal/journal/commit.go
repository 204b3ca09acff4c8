package journal

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"terrace/internal/disk"
	"terrace/internal/message"
)

// Change describes the operation on one file. If Contents and Patch are both nil, the file is removed.
type Change struct {
	// Name is relative to [Transaction.Dir], with forward slashes.
	Name string
	// Contents, if set, replaces or creates the whole file.
	Contents disk.Contents
	// IsDeferred delays reading Contents until the preceding changes have been applied, so that it can read their
	// result. It must not be set for [Transaction.SentinelFile].
	IsDeferred bool
	// Patch, if set, modifies the file in place and must sync it. It may append, but may overwrite or truncate
	// only the (offset, length) ranges that Overwritten yields.
	Patch       func(disk.File) error
	Overwritten iter.Seq2[int64, int64]
	// PatchedSize is the file's size after Patch, or 0 if unknown.
	PatchedSize int64
}

// Transaction is a list of changes to the directory Dir, which are applied in order.
type Transaction struct {
	Dir     string
	Changes []Change
	// SentinelFile, if set, is the file whose digest [Recover] uses to detect that the game has since played the
	// world.
	SentinelFile string
	// AfterStaging, if set, is called after all Contents that are not deferred have been read, and before any file is changed.
	AfterStaging func() error
	// AfterApply, if set, is called after all files have been changed. If it fails, they are rolled back. If it
	// succeeds, they are kept, but the caller must call [Discard] if [IsPending] is still true.
	AfterApply func() error
}

// Commit applies all changes or none. After an error other than [disk.ErrUnconfirmed], the directory is unchanged,
// or will be after [Recover].
func (t Transaction) Commit(ctx context.Context, fsys disk.FS) error {
	if _, err := Recover(fsys, t.Dir); err != nil {
		return err
	}
	stagingDir := filepath.Join(t.Dir, StagingDirName)
	if err := os.Mkdir(stagingDir, 0o777); err != nil {
		return err
	}
	err := t.stageChanges(ctx, fsys, stagingDir)
	if err == nil {
		err = t.applyChanges(fsys, stagingDir)
	}
	if err == nil && t.AfterApply != nil {
		if err = t.AfterApply(); err == nil || errors.Is(err, disk.ErrUnconfirmed) {
			_ = Discard(fsys, t.Dir) // the caller detects a failure with [IsPending]
			return err
		}
	}
	if err == nil {
		err = fsys.Remove(filepath.Join(stagingDir, recordFileName))
	}
	if err != nil {
		_, rollbackErr := Recover(fsys, t.Dir)
		return errors.Join(err, rollbackErr)
	}
	// Sync the removal of the record first: if a power failure restored it, the old files would be needed.
	if err := fsys.SyncDir(stagingDir); err != nil {
		return message.Errorf("%w: %w", disk.ErrUnconfirmed, err)
	}
	_ = disk.RemoveAll(stagingDir) // the next Recover removes any remainder
	return nil
}

func (t Transaction) stageChanges(ctx context.Context, fsys disk.FS, stagingDir string) error {
	record := undoRecord{Version: 1, SentinelFile: t.SentinelFile}
	if t.SentinelFile != "" {
		record.SentinelDigests = []string{computeDigest(filepath.Join(t.Dir, t.SentinelFile))}
	}
	for i, change := range t.Changes {
		path := filepath.Join(t.Dir, change.Name)
		if err := ctx.Err(); err != nil {
			return err
		}
		if change.Contents != nil && !change.IsDeferred {
			if err := stageContents(fsys, change.Contents, path, getNewPath(stagingDir, i)); err != nil {
				return err
			}
		}
		if change.Name == t.SentinelFile {
			record.SentinelDigests = append(record.SentinelDigests, computeDigest(getNewPath(stagingDir, i)))
		}
		fileState, err := saveOldContents(ctx, fsys, change, path, getOldPath(stagingDir, i))
		if err != nil {
			return err
		}
		if stagedInfo, err := os.Stat(getNewPath(stagingDir, i)); err == nil {
			fileState.MaxSize = max(fileState.Size, stagedInfo.Size())
		} else if change.PatchedSize > 0 {
			fileState.MaxSize = max(fileState.Size, change.PatchedSize)
		}
		if fileState.CompressedSizes != nil {
			record.Version = compressedVersion
		}
		record.Files = append(record.Files, fileState)
	}
	if t.AfterStaging != nil {
		if err := t.AfterStaging(); err != nil {
			return err
		}
	}
	if err := fsys.SyncDir(stagingDir); err != nil {
		return err
	}
	encode := func(w io.Writer) error { return json.NewEncoder(w).Encode(record) }
	if err := disk.Replace(fsys, filepath.Join(stagingDir, recordFileName), encode); err != nil {
		// Do not wrap err: no file has changed, so the result must not match disk.ErrUnconfirmed.
		return message.Errorf("start the save: %v", err) //nolint:errorlint
	}
	return fsys.SyncDir(t.Dir)
}

// stageContents writes contents to stagedPath, with the permissions of the file at path that it will replace.
func stageContents(fsys disk.FS, contents disk.Contents, path, stagedPath string) error {
	err := disk.WriteFile(fsys, stagedPath, contents)
	if err == nil {
		disk.CopyPermissions(path, stagedPath)
	}
	return err
}

func saveOldContents(ctx context.Context, fsys disk.FS, change Change, path, oldPath string) (savedFile, error) {
	fileState := savedFile{Name: change.Name, IsPatched: change.Patch != nil, IsNewDirectory: !disk.Exists(filepath.Dir(path))}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) && !fileState.IsPatched {
		return fileState, nil
	}
	if err != nil {
		return fileState, err
	}
	fileState.Existed, fileState.Size, fileState.ModTime = true, info.Size(), info.ModTime()
	if !fileState.IsPatched {
		if fsys.Link(path, oldPath) == nil {
			return fileState, nil
		}
		return fileState, disk.WriteFile(fsys, oldPath, disk.FileContents(ctx, path)) // the file system may not support hard links
	}
	file, err := os.Open(path)
	if err != nil {
		return fileState, err
	}
	err = disk.WriteFile(fsys, oldPath, func(w io.Writer) error { return fileState.saveRanges(ctx, w, file, change.Overwritten) })
	return fileState, errors.Join(err, file.Close())
}

func (t Transaction) applyChanges(fsys disk.FS, stagingDir string) error {
	directories := map[string]bool{}
	for i, change := range t.Changes {
		path := filepath.Join(t.Dir, change.Name)
		if change.IsDeferred {
			if err := stageContents(fsys, change.Contents, path, getNewPath(stagingDir, i)); err != nil {
				return err
			}
		}
		var err error
		switch {
		case change.Patch != nil:
			err = patchFile(fsys, path, change.Patch)
		case change.Contents != nil:
			if err = disk.MakeDirectory(fsys, filepath.Dir(path)); err == nil {
				err = fsys.Rename(getNewPath(stagingDir, i), path)
			}
		default:
			err = disk.RemoveIfPresent(fsys, path)
		}
		if err != nil {
			return err
		}
		if change.Patch == nil {
			directories[filepath.Dir(path)] = true
		}
	}
	return disk.SyncDirectories(fsys, directories)
}

func patchFile(fsys disk.FS, path string, patch func(disk.File) error) error {
	file, err := fsys.Open(path)
	if err != nil {
		return err
	}
	file = disk.WithBackgroundSync(file)
	return errors.Join(patch(file), file.Close())
}
