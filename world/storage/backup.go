package storage

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"syscall"
	"time"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/backup"
	"terrace/world/internal/journal"
)

// The item names in a backup for a whole archive, and for a project file that does not parse.
const (
	archiveItemName       = "world" + ArchiveExtension
	brokenProjectItemName = projectXMLName + ".broken"
)

func wrapBackupError(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return message.Errorf("the backup could not be taken (free some space, or set TERRACE_HOME to a folder with room): %w", err)
}

// newManifest returns the manifest of a bundle of chunks that apply to the files identified by stamp.
func newManifest(f *Files, summary string, stamp backup.Fingerprint) backup.Manifest {
	return backup.Manifest{
		World: f.location.path, Format: string(FormatOf(f.blocks.Version())), Seed: gamestate.ReadTerrainSettings(f.project).Seed,
		Summary: summary, Before: stamp,
	}
}

// writeIncrementalBackup stores the project and the chunks that rev replaces, and returns the backup's number.
// With includesSnapshot it stores the restart snapshot too. It takes a full backup of an archive. The profile must be bound.
func writeIncrementalBackup(ctx context.Context, f *Files, index fileIndex, rev revision, includesSnapshot bool) (int, error) {
	l := f.location
	if l.isArchive {
		return l.writeFullBackup(ctx, rev.summary, "", rev.progress)
	}
	manifest := newManifest(f, rev.summary, l.profile.State.Stamp)
	manifest.ProjectAfter = f.fingerprint.Stamp.Project
	if rev.project != nil {
		manifest.ProjectAfter = computeDigest(rev.project.Bytes())
	}
	backupNumber, err := l.getBackupStore().Add(l.fsys, backup.NewContents(manifest, func(bundle *backup.Writer) error {
		if index.hasPrimaryProject() && (f.isProjectFallback || !f.hasProject) { // kept for manual repair
			if err := bundle.AddFile(brokenProjectItemName, disk.FileContents(ctx, index.joinPath(index.getProjectName()))); err != nil {
				return err
			}
		}
		if f.hasProject {
			if err := bundle.AddFile(projectXMLName, disk.BytesContents(f.project.Bytes())); err != nil {
				return err
			}
		}
		if includesSnapshot {
			if err := bundle.AddFile(snapshotName, disk.FileContents(ctx, index.joinPath(index.getSnapshotName()))); err != nil {
				return err
			}
		}
		return addReplacedChunks(ctx, bundle, f.Terrain.store, rev)
	}))
	if _, isDamage := errors.AsType[*voxel.DamageError](err); isDamage { // a restore replaces a chunk that has no readable record
		return l.writeFullBackup(ctx, rev.summary, manifest.ProjectAfter, nil)
	}
	return backupNumber, wrapBackupError(err)
}

func addReplacedChunks(ctx context.Context, bundle *backup.Writer, terrain store, rev revision) error {
	climate := new(voxel.ClimateMap)
	for _, pos := range slices.SortedFunc(maps.Keys(rev.climates), voxel.ChunkPos.Compare) {
		rev.progress.addChunk()
		_, err := terrain.ReadClimate(pos, climate)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := bundle.AddClimate(pos, climate); err != nil {
			return err
		}
	}
	return bundle.AddChunks(slices.Concat(rev.writtenChunks, rev.removedChunks), func(pos voxel.ChunkPos, consumeRecord func([]byte)) error {
		rev.progress.addChunk()
		return errors.Join(terrain.viewRecord(pos, consumeRecord), ctx.Err())
	})
}

func (l *location) getBackupStore() backup.Store { return l.profile.Profile.Backups() }

// writeFullBackup stores the archive, or the directory's files, and returns the backup's number, or 0 if there is no world at l.
// projectAfter is the digest of the project file after the change; an archive ignores it. The profile must be bound.
// progress may be nil.
func (l *location) writeFullBackup(ctx context.Context, summary, projectAfter string, progress *saveProgress) (int, error) {
	manifest := backup.Manifest{World: l.path, Summary: summary, IsFull: true, Before: l.profile.State.Stamp}
	files := fileSet{archiveItemName: disk.FileContents(ctx, l.path)}
	if !l.isArchive {
		index, err := readFileIndex(l.path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return 0, err
		}
		names, err := index.listWorldFiles()
		if err != nil {
			return 0, err
		}
		files, manifest.ProjectAfter = newFileSet(ctx, l.path, names), projectAfter
	}
	if len(files) == 0 || !disk.Exists(l.path) {
		return 0, nil
	}
	backupNumber, err := l.getBackupStore().Add(progress.countWrites(l.fsys), backup.NewContents(manifest, func(bundle *backup.Writer) error {
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if err := bundle.AddFile(name, files[name]); err != nil {
				return err
			}
		}
		return nil
	}))
	return backupNumber, wrapBackupError(err)
}

// finalizeBackup records the resulting stamp for backup result.BackupNumber and prunes old backups if the change
// that returned changeErr was applied, and otherwise removes that backup. It returns nil if the change was
// applied.
func (l *location) finalizeBackup(result *SaveResult, changeErr error) error {
	if errors.Is(changeErr, disk.ErrUnconfirmed) {
		result.addNote("The world is saved, but %v. Eject the drive safely before you unplug it.", changeErr)
	} else if changeErr != nil {
		if result.BackupNumber != 0 && !journal.IsPending(l.dir) {
			_ = l.getBackupStore().Remove(l.fsys, result.BackupNumber) // a backup that cannot be removed is redundant but harmless
		}
		if _, isSystemError := errors.AsType[syscall.Errno](changeErr); isSystemError {
			return message.Errorf("%w; close the game and any other window that shows this world, make sure that the disk has room, and try again", changeErr)
		}
		return changeErr
	}
	if result.BackupNumber == 0 {
		return nil
	}
	stamp, err := l.readStamp()
	if err == nil {
		err = errors.Join(l.getBackupStore().WriteFingerprintAfter(result.BackupNumber, stamp), l.getBackupStore().Prune(l.fsys, time.Now()))
	}
	if err != nil {
		result.addNote("The world is saved, but its backups could not be tidied: %v.", err)
	}
	return nil
}
