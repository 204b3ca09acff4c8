package storage

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/identity"
	"terrace/world/internal/journal"
	"terrace/world/internal/reconcile"
	"terrace/world/project"
)

// copier writes a world with its edits to a new location.
type copier struct {
	source   *Files
	edits    Edits
	target   *location
	progress func(done, total int)
	result   SaveResult
}

// copyToTarget builds the copy in a staging directory, and then installs it atomically.
func (c *copier) copyToTarget(ctx context.Context, overwrite bool) (err error) {
	target := c.target
	if err := c.lockTarget(ctx, overwrite); err != nil {
		return err
	}
	// A new directory is staged beside its final path, so that one rename installs it.
	stagingDir, fsys := disk.NewTempPath(target.path), target.fsys
	if target.isArchive || disk.Exists(target.path) {
		if target.tempDir, err = createTempWorldDir(); err != nil {
			return err
		}
		stagingDir, fsys = getTempWorldDir(target.tempDir), disk.WithoutSync(fsys) // installWorld syncs the final files
	} else {
		for _, stalePath := range disk.ListTempPaths(target.path) {
			_ = disk.RemoveAll(stalePath) // a remaining directory has a different name from stagingDir
		}
		if err := os.Mkdir(stagingDir, 0o777); err != nil {
			return err
		}
		defer disk.RemoveAll(stagingDir) //nolint:errcheck // it exists only after a failure, which is returned
	}
	if err := c.writeCopy(ctx, fsys, stagingDir); target.tempDir != nil && disk.IsFull(err) {
		return message.Errorf("Terrace first builds this copy in its own working folder, whose disk is full; free some space there, or save as a new folder instead: %w", err)
	} else if err != nil {
		return err
	}
	if isOccupied(target.path) {
		if c.result.BackupNumber, err = c.backUpTarget(ctx, stagingDir); err != nil {
			return err
		}
	}
	return target.finalizeBackup(&c.result, target.installWorld(ctx, stagingDir))
}

// lockTarget locks c.target, and returns an error if its existing contents must not be replaced.
func (c *copier) lockTarget(ctx context.Context, overwrite bool) error {
	target := c.target
	if info, err := os.Stat(target.path); err == nil && info.IsDir() == target.isArchive {
		return errors.New("a file and a folder cannot share that name; choose another")
	}
	if err := disk.MakeDirectory(target.fsys, filepath.Dir(target.path)); err != nil {
		return err
	}
	if err := target.lockIfWritable(); err != nil {
		return err
	}
	if err := target.recoverInterruptedSave(ctx); err != nil {
		return err
	}
	switch {
	case !isOccupied(target.path):
	case !overwrite:
		return existError{} // another process saved there before the lock was acquired
	case !target.isArchive && !containsOnlyWorld(target.path):
		return errors.New("that folder holds other things than a world, and Terrace replaces only worlds; choose a new or empty folder")
	}
	return nil
}

// containsOnlyWorld reports whether a full backup of dir would include each file in it.
func containsOnlyWorld(dir string) bool {
	index, indexErr := readFileIndex(dir)
	worldFiles, worldErr := index.listWorldFiles()
	allFiles, allErr := listFilesRecursively(dir)
	return errors.Join(indexErr, worldErr, allErr) == nil && len(worldFiles) >= len(allFiles)
}

// backUpTarget takes a full backup of the world at the target, and assigns its profile to the world in stagingDir.
func (c *copier) backUpTarget(ctx context.Context, stagingDir string) (backupNumber int, err error) {
	target := c.target
	if err := target.bindProfile(ctx); err != nil {
		return 0, err
	}
	// The state is recorded first, so that the backup is found after a crash too.
	metadata, _ := readMetadata(stagingDir)
	state := identity.State{LastBackupNumber: target.profile.Profile.LatestState().LastBackupNumber + 1, Metadata: metadata, IsDuplicate: true}
	if err := target.getRegistry().Append(target.profile.Profile, state); err != nil {
		return 0, wrapBackupError(err)
	}
	name := cmp.Or(gamestate.ReadName(c.edits.Project), deriveWorldName(c.source.location.path))
	return target.writeFullBackup(ctx, "Replaced by a copy of "+name, metadata.ProjectDigest, nil)
}

// writeCopy fills the empty directory dir with the source's files, and applies the edits to them.
func (c *copier) writeCopy(ctx context.Context, fsys disk.FS, dir string) error {
	if err := copyWorldFiles(ctx, fsys, c.source.location, dir); err != nil {
		return err
	}
	index, err := readFileIndex(dir)
	if err != nil {
		return err
	}
	terrain, err := c.openCopiedStore(ctx, index)
	if err != nil {
		return err
	}
	defer terrain.Close() //nolint:errcheck // already closed unless an error is returned
	rev := c.source.newRevision(ctx, c.edits, false)
	rev = rev.withProgress(newSaveProgress(len(rev.writtenChunks), 0, c.progress))
	originalDoc := c.source.getStoredProject()
	if c.source.isOutdated() {
		originalDoc, _, _ = index.readProject() // nil if it is not readable
		c.result.addNote("The original has changed since you opened it. The copy is the original as it is now, with the chunks that you edited laid over it.")
		if err := c.rebaseProject(&rev, originalDoc, index, terrain); err != nil {
			return err
		}
		c.addDeletedChunks(&rev, terrain)
	}
	if !index.hasProject() {
		rev.project = c.edits.Project // the game requires a project file
	}
	changes, err := rev.planChanges(index, terrain)
	if err != nil {
		return err
	}
	snapshot := c.target.planSnapshotUpdate(ctx, index, originalDoc, cmp.Or(rev.project, originalDoc))
	if snapshot.isDiscardingStale {
		c.result.addNote("The copy does not restart from the adventure's earlier starting point, such as the one from before you played. The original still does.")
	}
	c.result.ChunkCount = rev.countChunks()
	return journal.Transaction{Dir: dir, Changes: append(changes, snapshot.changes...), AfterStaging: terrain.Close}.Commit(ctx, fsys)
}

// copyWorldFiles copies the files of source to dir, under normalized names.
func copyWorldFiles(ctx context.Context, fsys disk.FS, source *location, dir string) error {
	index, err := readFileIndex(source.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // the edits can still be saved
	} else if err != nil {
		return err
	}
	names, err := index.listWorldFiles()
	if source.isArchive {
		names, err = listFilesRecursively(source.dir)
	}
	if err != nil {
		return err
	}
	files := fileSet{}
	for _, name := range names {
		if normalizedName := normalizeName(name); files[normalizedName] == nil || normalizedName == name { // of names that differ only in case, the game reads the normalized one
			files[normalizedName] = disk.FileContents(ctx, index.joinPath(name))
		}
	}
	return files.writeTo(fsys, dir)
}

// openCopiedStore opens the copied terrain. It repairs corrupt files first if chunks must be written to them.
func (c *copier) openCopiedStore(ctx context.Context, index fileIndex) (store, error) {
	version := c.source.blocks.Version()
	terrain, err := openStore(index, version)
	if err != nil || len(terrain.Corruptions()) == 0 || len(c.edits.Chunks) == 0 && !c.source.isOutdated() {
		return terrain, err
	}
	var lostChunks []voxel.ChunkPos
	changes := terrain.planRepairs(nil, func(chunks []voxel.ChunkPos) { lostChunks = append(lostChunks, chunks...) })
	if err := (journal.Transaction{Dir: index.dir, Changes: changes, AfterStaging: terrain.Close}).Commit(ctx, c.target.fsys); err != nil {
		return nil, errors.Join(err, terrain.Close())
	}
	c.result.addNote("The terrain file was damaged, and is repaired in the copy.")
	c.result.Notes = append(c.result.Notes, formatLostChunkNotes(lostChunks)...)
	return openStore(index, version)
}

// rebaseProject sets rev.project to currentDoc, which another program has changed, merged with the edited chunks' entries.
// currentDoc is the project in index, or nil.
func (c *copier) rebaseProject(rev *revision, currentDoc *project.Document, index fileIndex, terrain store) error {
	if currentDoc == nil {
		rev.project = c.edits.Project
		return nil
	}
	blocks, version := c.source.blocks, currentDoc.Root.Attr("Version")
	if selectVersion(version, index.terrainNames) != blocks.Version() && version != c.edits.Project.Root.Attr("Version") {
		return errors.New("the game has upgraded the original to another version; open it again")
	}
	mergedDoc, notes, err := mergeProjects(currentDoc, c.edits.Project, terrain, blocks, *rev)
	rev.project = mergedDoc
	c.result.Notes = append(c.result.Notes, append(notes, reconcile.NoteSettingsNotMerged)...)
	return err
}

// addDeletedChunks adds to rev the chunks that the source had and the copied terrain lacks. The game never deletes a chunk.
// A deleted single file is still readable through its mapping; a deleted region file is not.
func (c *copier) addDeletedChunks(rev *revision, copiedStore store) {
	source, copiedChunks := c.source.Terrain.store, copiedStore.Chunks()
	isRecovered, lostCount := map[voxel.ChunkPos]bool{}, 0
	for _, pos := range source.Chunks() {
		_, isCopied := slices.BinarySearchFunc(copiedChunks, pos, voxel.ChunkPos.Compare)
		if _, isEdited := c.edits.Chunks[pos]; isCopied || isEdited {
			continue
		}
		if record, _ := source.ReadRecord(pos); record != nil {
			isRecovered[pos], rev.writtenChunks = true, append(rev.writtenChunks, pos)
		} else {
			lostCount++
		}
	}
	getEditedRecord := rev.getRecord
	rev.getRecord = func(pos voxel.ChunkPos, previous []byte) ([]byte, error) {
		if isRecovered[pos] {
			return source.ReadRecord(pos)
		}
		return getEditedRecord(pos, previous)
	}
	if lostCount > 0 {
		c.result.addNote("The original has lost %s, which the copy lacks too.", message.Count(lostCount, "chunk"))
	}
}
