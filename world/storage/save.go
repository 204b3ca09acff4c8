package storage

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/identity"
	"terrace/world/internal/journal"
)

var (
	// ErrReadOnly is returned by a save if [Files.ReadOnlyReason] is not empty.
	ErrReadOnly = errors.New("save a copy somewhere else instead")
	// ErrChangedOutside is returned by a save if another program has changed the files since they were opened.
	ErrChangedOutside = errors.New("the game or another program has changed it since it was opened; open it again, or save a copy")
)

// SaveResult describes a completed save, repair or restore.
type SaveResult struct {
	// ChunkCount is the number of chunks written or removed.
	ChunkCount int
	// BackupNumber identifies the backup that was taken first. It is 0 if there is none.
	BackupNumber int
	// Notes are for the user.
	Notes []message.Text
}

func (r *SaveResult) addNote(format string, args ...any) {
	r.Notes = append(r.Notes, message.New(format, args...))
}

// Save writes edits to the world's files, atomically and in the existing format. progress may be nil.
// It first takes a backup, unless the world is a temporary clone. In Adventure mode it updates the restart snapshot.
func (f *Files) Save(ctx context.Context, edits Edits, progress func(done, total int)) (SaveResult, error) {
	if err := f.CheckWritable(); err != nil {
		return SaveResult{}, err
	}
	rev := f.newRevision(ctx, edits, f.Terrain.store.canPatchClimate())
	if rev.countChunks() == 0 && rev.project == nil && (!edits.ForcesSnapshotUpdate || !f.needsSnapshotUpdate(ctx)) {
		_ = f.Autosaver.DiscardOwn() // it holds at most provenance records, which are harmless to recover
		return SaveResult{}, nil
	}
	rev = rev.withProgress(estimateSaveProgress(f.location, rev, progress))
	result, err := f.writeRevision(ctx, rev)
	if err != nil {
		return result, err
	}
	rev.progress.finish()
	f.markSaved(edits, &result)
	return result, nil
}

// SaveInitialEdits writes edits to the temporary directory of a world from [Create].
func (f *Files) SaveInitialEdits(edits Edits) error {
	ctx := context.Background()
	if _, err := f.writeRevision(ctx, f.newRevision(ctx, edits, f.Terrain.store.canPatchClimate())); err != nil {
		return err
	}
	f.markSaved(edits, new(SaveResult))
	return nil
}

// WriteInitialRecords writes records from [EncodeChunk] to the temporary directory of a world from [Create].
func (f *Files) WriteInitialRecords(ctx context.Context, records map[voxel.ChunkPos][]byte) error {
	_, err := f.writeRevision(ctx, revision{
		writtenChunks: slices.SortedFunc(maps.Keys(records), voxel.ChunkPos.Compare),
		getRecord:     func(pos voxel.ChunkPos, _ []byte) ([]byte, error) { return records[pos], nil },
	})
	return err
}

// CheckWritable returns the error that [Files.Save] would return before writing. It may finish the cleanup of an
// earlier save.
func (f *Files) CheckWritable() error {
	if reason := f.location.readOnlyReason; !reason.IsEmpty() {
		return message.Errorf("%s; %w", reason, ErrReadOnly)
	}
	if err := f.resolvePendingJournal(); err != nil {
		return err
	}
	return f.checkUnchanged()
}

// resolvePendingJournal discards or rolls back a journal that an earlier save failed to remove.
func (f *Files) resolvePendingJournal() error {
	l := f.location
	switch {
	case f.isClosed:
		return ErrClosed
	case !journal.IsPending(l.dir):
		return nil
	case f.hasStaleJournal:
		return journal.Discard(l.fsys, l.dir)
	case !l.isExclusive():
		return errors.New("another Terrace is saving the original, or was stopped doing so; try again, or open it again")
	}
	f.Terrain.suspend()
	_, err := journal.Recover(l.fsys, l.dir)
	return errors.Join(err, f.Terrain.resume(l.dir))
}

func (f *Files) checkUnchanged() error {
	stamp, err := f.location.readStamp()
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return message.Errorf("its files cannot be read just now (%w); check the disk and try again, or save a copy", err)
	case stamp != f.fingerprint.Stamp:
		return ErrChangedOutside
	}
	return nil
}

// writeRevision applies rev. If the world has a path, it takes a backup first, and then records the new state in the profile.
func (f *Files) writeRevision(ctx context.Context, rev revision) (SaveResult, error) {
	l := f.location
	index, err := readFileIndex(l.dir)
	if err != nil {
		return SaveResult{}, err
	}
	changes, err := rev.planChanges(index, f.Terrain.store)
	if err != nil {
		return SaveResult{}, err
	}
	snapshot := f.planRevisionSnapshot(ctx, index, rev)
	changes = append(changes, snapshot.changes...)
	result := SaveResult{ChunkCount: rev.countChunks()}
	if !l.hasPath() {
		return f.commitChanges(ctx, index, changes, result, rev.progress)
	}
	if err := f.Profile.bindProfile(ctx); err != nil {
		return SaveResult{}, wrapBackupError(err)
	}
	sampler := newEvidenceSampler(f, rev.listChunks())
	if result.BackupNumber, err = writeIncrementalBackup(ctx, f, index, rev, snapshot.isDiscardingStale); err != nil {
		return SaveResult{}, err
	}
	snapshot.addBackupNote(&result)
	if result, err = f.commitChanges(ctx, index, changes, result, rev.progress); err != nil {
		return SaveResult{}, err
	}
	state := identity.State{Metadata: getMetadata(cmp.Or(rev.project, f.getStoredProject()))}
	if rev.restoredBackupNumber != 0 {
		state.Evidence = l.profile.Profile.FindEvidenceBefore(rev.restoredBackupNumber)
	} else {
		state.Evidence = sampler.collectEvidence(l.profile.State.Evidence)
	}
	l.recordState(&result, state)
	return result, nil
}

// commitChanges applies changes to the directory of index in one journal transaction, and repacks an archive.
// It returns result with any notes added. progress may be nil.
func (f *Files) commitChanges(ctx context.Context, index fileIndex, changes []journal.Change, result SaveResult, progress *saveProgress) (SaveResult, error) {
	l, isSuspended := f.location, false
	transaction := journal.Transaction{Dir: index.dir, Changes: changes, SentinelFile: index.getProjectName()}
	transaction.AfterStaging = func() error {
		if err := f.checkUnchanged(); err != nil {
			return err
		}
		f.Terrain.suspend()
		isSuspended = true
		return ctx.Err()
	}
	fsys := l.fsys
	if l.isArchive {
		fsys = disk.WithoutSync(fsys) // only the archive must survive a crash
		transaction.AfterApply = func() error { return l.writeArchive(ctx, progress.countWrites(l.fsys)) }
	}
	err := l.finalizeBackup(&result, transaction.Commit(ctx, fsys))
	f.hasStaleJournal = err == nil && journal.IsPending(index.dir)
	if isSuspended {
		if resumeErr := f.Terrain.resume(l.dir); resumeErr != nil {
			result.addNote("The world's files cannot be read any more; open it again (%v).", resumeErr)
		}
	}
	if err != nil {
		return SaveResult{}, err
	}
	f.extraction.misplacedRegions = nil    // the new archive has normalized names
	f.fingerprint, _ = l.readFingerprint() // on error, the next save reports ErrChangedOutside
	return result, nil
}

// markSaved records that the files now hold edits, and discards their autosave.
func (f *Files) markSaved(edits Edits, result *SaveResult) {
	f.mu.Lock()
	f.project, f.isProjectFallback = edits.Project, false
	f.mu.Unlock()
	edits.OnSaved()
	if err := f.Autosaver.DiscardOwn(); err != nil {
		result.addNote("The copy of your edits that is kept in case of a crash could not be removed (%v).", err)
	}
	if f.location.envelope != nil {
		result.addNote("The package keeps its identifier and version, so a game that has imported it before may refuse it. In that case, save the world as a folder in the game's Worlds folder.")
	}
}
