package storage

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
)

var (
	// ErrPartialRestore is returned by [Restore] if an incremental backup cannot reproduce the whole world.
	ErrPartialRestore = errors.New("the world has been played or changed since, so restoring would mix old and new: " +
		"the chunks that Terrace edited would go back, with their chests and signs, and everything else would stay as it is now")
	// ErrChangedSinceBackup is returned by [Restore] if a full backup would overwrite another program's changes.
	ErrChangedSinceBackup = errors.New("the world has been played or changed since this backup, and restoring would undo all of that too")
)

// Restore reverts the world at path, which must not be locked, to backup backupNumber; 0 selects the latest. It
// takes a backup first, so a restore can be undone. Unless force is set, it returns the backup's
// [Backup.Conflict].
func Restore(ctx context.Context, path string, backupNumber int, force bool) (SaveResult, error) {
	return RestoreFS(ctx, disk.OS{}, path, backupNumber, force)
}

// RestoreFS is like [Restore], and writes through fsys.
func RestoreFS(ctx context.Context, fsys disk.FS, path string, backupNumber int, force bool) (SaveResult, error) {
	var result SaveResult
	l, err := findLocation(ctx, fsys, path)
	if err == nil {
		result, err = restoreBackup(ctx, l, backupNumber, force)
		err = errors.Join(err, l.close())
	}
	if err != nil {
		return result, message.Errorf("cannot restore %s, which is left as it was: %w", path, err)
	}
	return result, nil
}

func restoreBackup(ctx context.Context, l *location, backupNumber int, force bool) (result SaveResult, err error) {
	if err := disk.MakeDirectory(l.fsys, filepath.Dir(l.path)); err != nil {
		return result, err
	}
	if err := l.lockIfWritable(); err != nil {
		return result, err
	}
	list, err := l.listBackups(ctx)
	if err != nil {
		return result, err
	}
	notices := slices.Clone(l.notices)
	index, err := list.findIndex(backupNumber)
	if err == nil && !list.backups[index].IsExact && !disk.Exists(l.path) {
		err = errors.New("it no longer exists, and that backup holds only the chunks that were edited; put the world back there first")
	}
	if err == nil && !force {
		err = list.backups[index].Conflict()
	}
	if err == nil {
		result, err = restoreChain(ctx, l, list.backups[:index+1])
	}
	result.Notes = slices.Concat(notices, result.Notes)
	return result, err
}

// restoreChain restores the last element of backups, which is ordered newest first.
func restoreChain(ctx context.Context, l *location, backups []Backup) (SaveResult, error) {
	if err := l.bindProfile(ctx); err != nil {
		return SaveResult{}, err
	}
	var chain []*backup.Bundle // oldest first
	for _, b := range slices.Backward(backups) {
		bundle, err := backup.Open(l.getBackupStore().Path(b.Number))
		if err != nil {
			return SaveResult{}, err
		}
		defer bundle.Close() //nolint:errcheck // read-only
		chain = append(chain, bundle)
	}
	target := backups[len(backups)-1]
	summary := fmt.Sprintf("Restore of backup %d", target.Number)
	if !chain[0].IsFull {
		return restoreIncrementalBackup(ctx, l, chain, target, summary)
	}
	result, err := restoreFullBackup(ctx, l, chain[0], summary)
	if err == nil {
		metadata, _ := readMetadata(l.path)
		l.recordState(&result, identity.State{Metadata: metadata, Evidence: l.profile.Profile.FindEvidenceBefore(target.Number)})
	}
	return result, err
}

func restoreFullBackup(ctx context.Context, l *location, bundle *backup.Bundle, summary string) (result SaveResult, err error) {
	archiveItem, isArchiveBackup := bundle.Files[archiveItemName]
	isArchiveBackup = isArchiveBackup && len(bundle.Files) == 1
	if !disk.Exists(l.path) {
		l.isArchive = isArchiveBackup
	}
	var projectAfter string
	if !l.isArchive {
		projectAfter = getMetadata(readBundleProject(bundle)).ProjectDigest
	}
	if result.BackupNumber, err = l.writeFullBackup(ctx, summary, projectAfter, nil); err != nil {
		return result, err
	}
	switch {
	case isArchiveBackup != l.isArchive:
		err = convertAndInstall(ctx, l, getBundleFiles(ctx, bundle))
	case isArchiveBackup:
		err = disk.Replace(l.fsys, l.path, archiveItem.Contents(ctx))
	default:
		if err = os.MkdirAll(l.path, 0o777); err == nil {
			err = replaceWorldFiles(ctx, l.fsys, l.dir, getBundleFiles(ctx, bundle))
		}
	}
	err = l.finalizeBackup(&result, err)
	return result, err
}

func getBundleFiles(ctx context.Context, bundle *backup.Bundle) fileSet {
	files := fileSet{}
	for name, item := range bundle.Files {
		files[name] = item.Contents(ctx)
	}
	return files
}

// convertAndInstall restores the backup of an archive into a directory, or that of a directory into an archive.
func convertAndInstall(ctx context.Context, l *location, files fileSet) (err error) {
	if l.tempDir, err = createTempWorldDir(); err != nil {
		return err
	}
	stagingDir := getTempWorldDir(l.tempDir)
	if l.isArchive {
		err = files.writeTo(disk.WithoutSync(l.fsys), stagingDir)
	} else if err = files.writeTo(disk.WithoutSync(l.fsys), l.tempDir.Path); err == nil {
		_, err = extractArchive(ctx, filepath.Join(l.tempDir.Path, archiveItemName), stagingDir, nil)
	}
	if err != nil {
		return err
	}
	return l.installWorld(ctx, stagingDir)
}
