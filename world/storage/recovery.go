package storage

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"terrace/internal/disk"
	"terrace/world/internal/journal"
)

// recoverInterruptedSave rolls back a save that did not finish. It also applies to a read-only open, which waits
// for a running save to end, because it would otherwise read partially written files.
func (l *location) recoverInterruptedSave(ctx context.Context) error {
	if !l.hasSaveArtifacts() {
		return nil
	}
	if !l.isExclusive() {
		if isAcquired, err := l.waitForLock(ctx); !isAcquired {
			return err
		}
		defer l.lock.release() //nolint:errcheck // closing a file releases its lock even on error
	}
	if !l.isArchive {
		return l.recoverJournal()
	}
	isAnyRemoved := false
	for _, tempPath := range disk.ListTempPaths(l.path) {
		isAnyRemoved = l.fsys.Remove(tempPath) == nil || isAnyRemoved // a file that remains is never read
	}
	if isAnyRemoved {
		l.addNotice("The last save was cut short. The world is as it was before that save.")
	}
	return nil
}

func (l *location) hasSaveArtifacts() bool {
	if l.isArchive {
		return len(disk.ListTempPaths(l.path)) > 0
	}
	return disk.Exists(filepath.Join(l.dir, journal.StagingDirName))
}

// waitForLock retries acquireLock while a journal is pending. It returns false, nil once no journal is pending,
// and an error after timeout.
func (l *location) waitForLock(ctx context.Context) (isAcquired bool, err error) {
	const timeout, retryInterval = 15 * time.Second, 50 * time.Millisecond
	for deadline := time.Now().Add(timeout); ; time.Sleep(retryInterval) {
		err := l.acquireLock()
		switch {
		case err == nil:
			return true, nil
		case !journal.IsPending(l.dir):
			return false, nil
		case !errors.Is(err, errLocked):
			return false, err
		case ctx.Err() != nil:
			return false, ctx.Err()
		case time.Now().After(deadline):
			return false, errors.New("another Terrace is saving it; try again when that has finished")
		}
	}
}

func (l *location) recoverJournal() error {
	outcome, err := journal.Recover(l.fsys, l.dir)
	if err != nil && !journal.IsPending(l.dir) {
		return nil // the world is consistent; only the cleanup failed
	}
	switch outcome {
	case journal.StagingRemoved:
		l.addNotice("The last save was cut short at its very start or end. The world is whole, and what the save left over was removed.")
	case journal.RolledBack:
		l.addNotice("The last save was cut short. Terrace recovered the world as it was before that save.")
	case journal.Abandoned:
		l.addNotice("A save was cut short, and the game has played the world since, so it may hold only part of that save. Check the world; the backup from before the save is kept.")
	case journal.Clean:
	}
	return err
}
