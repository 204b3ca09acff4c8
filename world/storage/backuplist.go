package storage

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
)

// Backup describes the state of a world just before a save.
type Backup struct {
	Number int
	Time   time.Time
	// Summary describes what the save changed.
	Summary string
	// IsExact is set if restoring reproduces the whole world; see [ErrPartialRestore].
	IsExact bool
	// Size is the size of the backup file in bytes.
	Size int64
	// IsChangedSince is set if another program has changed the world since the backup.
	IsChangedSince bool
}

// Conflict returns the error that [Restore] returns for b unless force is set, or nil.
func (b Backup) Conflict() error {
	switch {
	case !b.IsExact:
		return ErrPartialRestore
	case b.IsChangedSince:
		return ErrChangedSinceBackup
	}
	return nil
}

// backupList holds the backups of one world.
type backupList struct {
	// backups has the readable backups, newest first.
	backups []Backup
	// readErrors has the error of each unreadable backup, by backup number.
	readErrors map[int]error
	// latestNumber is the highest number, readable or not, or 0.
	latestNumber int
}

// ListBackups returns the backups of the world at path, newest first, and notices such as those for unreadable backups.
func ListBackups(path string) (backups []Backup, notices []message.Text, err error) {
	var list backupList
	l, err := findLocation(context.Background(), disk.OS{}, path)
	if err == nil {
		list, err = l.listBackups(context.Background())
	}
	if err != nil {
		return nil, nil, message.Errorf("cannot list the backups of %s: %w", path, err)
	}
	return list.backups, l.notices, nil
}

// findLocation returns the unlocked location for path. The world may be corrupt or, if it has backups, missing.
func findLocation(ctx context.Context, fsys disk.FS, path string) (*location, error) {
	worldPath, isArchive, locateErr := locateWorld(path)
	if locateErr != nil {
		var err error
		if worldPath, err = canonicalizePath(path); err != nil {
			return nil, err
		}
		isArchive = hasArchiveExtension(worldPath)
	}
	l, err := newLocation(fsys, worldPath, isArchive)
	if err != nil {
		return nil, err
	}
	if locateErr != nil && !l.getRegistry().HasOtherBackups(worldPath, nil) {
		return nil, locateErr
	}
	return l, l.recoverInterruptedSave(ctx)
}

func (l *location) listBackups(ctx context.Context) (list backupList, err error) {
	match := l.findProfile(ctx)
	if match.Profile != nil {
		if list, err = l.readBackupList(match); err != nil {
			return list, err
		}
	}
	if list.latestNumber == 0 && l.getRegistry().HasOtherBackups(l.path, match.Profile) {
		l.addNotice("A different world had this file name before, and its backups are kept. To get it back, rename this file or folder, then open the old name again.")
	}
	return list, nil
}

func (l *location) readBackupList(match identity.Match) (backupList, error) {
	backupStore, list := match.Profile.Backups(), backupList{readErrors: map[int]error{}}
	backupNumbers, err := backupStore.ListNumbers()
	if err != nil {
		return list, err
	}
	backupNumbers = slices.DeleteFunc(backupNumbers, func(backupNumber int) bool { return !match.IsOwner() && backupNumber > match.State.LastBackupNumber })
	list.latestNumber = slices.Max(append(backupNumbers, 0))
	nextStamp, err := l.readStamp()
	// isUnchanged is true while all changes since the backup were saves by Terrace. isIncremental is true while
	// the backups of all those saves are incremental.
	isUnchanged, isIncremental, exists := err == nil, true, disk.Exists(l.path)
	for i, backupNumber := range slices.Backward(backupNumbers) {
		bundle, err := backup.Open(backupStore.Path(backupNumber))
		if err != nil {
			l.addNotice("Backup %d is left out: %v.", backupNumber, err)
			list.readErrors[backupNumber], isUnchanged = err, false
			continue
		}
		manifest := bundle.Manifest
		info, err := os.Stat(backupStore.Path(backupNumber))
		if err := errors.Join(err, bundle.Close()); err != nil {
			return list, err
		}
		hasGap := i+1 < len(backupNumbers) && backupNumbers[i+1] != backupNumber+1
		// An archive's stamp changes when it is renamed or copied, so the recorded stamp also matches.
		precedesCurrentState := backupNumber == list.latestNumber && match.IsUnchanged && backupStore.IsPredecessorOf(backupNumber, manifest, match.State.Stamp)
		isUnchanged = isUnchanged && !hasGap && (precedesCurrentState || backupStore.IsPredecessorOf(backupNumber, manifest, nextStamp))
		isIncremental = isIncremental && !manifest.IsFull
		list.backups = append(list.backups, Backup{
			Number: backupNumber, Time: manifest.Time, Summary: message.Sanitize(manifest.Summary), Size: info.Size(),
			IsExact: manifest.IsFull || isUnchanged && isIncremental, IsChangedSince: exists && !isUnchanged,
		})
		nextStamp = manifest.Before
	}
	return list, nil
}

// findIndex returns the index of backupNumber in l.backups. A backupNumber of 0 selects the latest backup.
func (l backupList) findIndex(backupNumber int) (int, error) {
	if backupNumber == 0 {
		backupNumber = l.latestNumber
	}
	index := slices.IndexFunc(l.backups, func(b Backup) bool { return b.Number == backupNumber })
	switch {
	case l.latestNumber == 0:
		return 0, errors.New("it has no backups; Terrace takes one at each save")
	case l.readErrors[backupNumber] != nil:
		return 0, message.Errorf("backup %d is damaged: %w", backupNumber, l.readErrors[backupNumber])
	case index < 0:
		return 0, message.Errorf("it has no backup %d; the latest is %d", backupNumber, l.latestNumber)
	}
	return index, nil
}
