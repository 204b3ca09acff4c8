package storage

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/gamestate"
	"terrace/world/internal/archive"
	"terrace/world/internal/journal"
	"terrace/world/project"
)

// SnapshotState describes AdventureRestart.snapshot, the archive that the game unpacks to restart an adventure.
type SnapshotState int

// Values of [SnapshotState].
const (
	SnapshotMissing SnapshotState = iota
	// SnapshotCurrent means that the snapshot has the saved project and terrain, so it can be recreated.
	SnapshotCurrent
	// SnapshotStale means that the snapshot has another state, or is not readable.
	SnapshotStale
	// SnapshotUnsupported applies to a package, whose reader is not known to accept a snapshot.
	SnapshotUnsupported
)

// ReadSnapshotState compares the restart snapshot with the saved files. It may read all of them.
func (f *Files) ReadSnapshotState(ctx context.Context) (SnapshotState, error) {
	if f.location.envelope != nil {
		return SnapshotUnsupported, nil
	}
	index, err := readFileIndex(f.location.dir)
	if err != nil {
		return SnapshotMissing, err
	}
	return index.readSnapshotState(ctx), ctx.Err()
}

func (x fileIndex) readSnapshotState(ctx context.Context) SnapshotState {
	if !x.has(snapshotName) {
		return SnapshotMissing
	}
	names, err := x.listEditableFiles()
	entries := listSnapshotEntries(x.joinPath(x.diskNames[snapshotName]))
	isDifferent := func(name string) bool {
		entry, exists := entries[normalizeName(name)]
		return !exists || !entry.MatchesFile(ctx, x.joinPath(name))
	}
	if err != nil || len(entries) != len(names) || slices.ContainsFunc(names, isDifferent) {
		return SnapshotStale
	}
	return SnapshotCurrent
}

// listSnapshotEntries returns the primary project and terrain entries of the archive at snapshotPath, by normalized
// name, or nil if it is not readable. The entries' contents cannot be read.
func listSnapshotEntries(snapshotPath string) map[string]archive.Entry {
	file, err := os.Open(snapshotPath)
	if err != nil {
		return nil
	}
	defer file.Close() //nolint:errcheck // read-only
	info, err := file.Stat()
	if err != nil {
		return nil
	}
	entries, _ := archive.ListEntries(file, info.Size()) // nil on error
	entriesByName := map[string]archive.Entry{}
	for _, entry := range entries {
		if name := normalizeName(entry.Name); isIdentifyingName(name) && name != projectBackupName {
			entriesByName[name] = entry
		}
	}
	return entriesByName
}

// snapshotUpdate is the effect of a save on the restart snapshot. The zero value leaves it unchanged.
type snapshotUpdate struct {
	changes []journal.Change // at most one, which must follow all other changes
	// isDiscardingStale is set if the change replaces or removes a snapshot that cannot be recreated.
	isDiscardingStale bool
}

func isAdventure(doc *project.Document) bool {
	return doc != nil && gamestate.ReadGameMode(doc) == gamestate.AdventureMode
}

// planSnapshotUpdate returns the update for a save that replaces oldDoc with newDoc in the directory of index,
// which becomes the world at l. Either document is nil if there is no project file.
func (l *location) planSnapshotUpdate(ctx context.Context, index fileIndex, oldDoc, newDoc *project.Document) snapshotUpdate {
	isRemoved := isAdventure(oldDoc) && index.has(snapshotName)
	if !l.hasPath() || l.envelope != nil || !isAdventure(newDoc) && !isRemoved {
		return snapshotUpdate{}
	}
	change := journal.Change{Name: index.getSnapshotName()}
	if isAdventure(newDoc) {
		change.Contents, change.IsDeferred = packSnapshot(ctx, index.dir), true
	}
	return snapshotUpdate{[]journal.Change{change}, index.readSnapshotState(ctx) == SnapshotStale}
}

// needsSnapshotUpdate reports whether the saved world is an adventure whose snapshot is missing or stale.
func (f *Files) needsSnapshotUpdate(ctx context.Context) bool {
	if !isAdventure(f.getStoredProject()) {
		return false
	}
	state, err := f.ReadSnapshotState(ctx)
	return err == nil && (state == SnapshotMissing || state == SnapshotStale)
}

// planRevisionSnapshot returns the update that follows rev in the directory of index.
func (f *Files) planRevisionSnapshot(ctx context.Context, index fileIndex, rev revision) snapshotUpdate {
	if rev.restoredSnapshot == nil && rev.restoredBackupNumber != 0 && index.readSnapshotState(ctx) == SnapshotStale {
		return snapshotUpdate{} // it is the game's, and the saves that are being undone left it alone
	}
	if rev.restoredSnapshot == nil {
		return f.location.planSnapshotUpdate(ctx, index, f.getStoredProject(), cmp.Or(rev.project, f.getStoredProject()))
	}
	change := journal.Change{Name: index.getSnapshotName(), Contents: rev.restoredSnapshot}
	return snapshotUpdate{[]journal.Change{change}, index.readSnapshotState(ctx) == SnapshotStale}
}

func (x fileIndex) getSnapshotName() string { return cmp.Or(x.diskNames[snapshotName], snapshotName) }

// packSnapshot returns an archive of the world in dir as it is when the result is written. Like the game, it omits
// snapshots and embedded content.
func packSnapshot(ctx context.Context, dir string) disk.Contents {
	return func(w io.Writer) error {
		index, err := readFileIndex(dir)
		if err != nil {
			return err
		}
		names, err := index.listWorldFiles()
		if err != nil {
			return err
		}
		names = slices.DeleteFunc(names, func(name string) bool {
			return strings.EqualFold(path.Ext(name), path.Ext(snapshotName)) || strings.HasPrefix(normalizeName(name), embeddedContentName+"/")
		})
		err = archive.Pack(ctx, dir, names)(w)
		if errors.Is(err, archive.ErrTooLarge) {
			return message.Errorf("%s cannot hold a world of 4 GiB or more; choose another game mode than Adventure", snapshotName)
		}
		return err
	}
}

// addBackupNote tells the user if u discards a stale snapshot, which backup result.BackupNumber holds.
func (u snapshotUpdate) addBackupNote(result *SaveResult) {
	if u.isDiscardingStale {
		result.addNote("The adventure no longer restarts from its earlier starting point, such as the one from before you played. Restoring backup %d brings that back.", result.BackupNumber)
	}
}
