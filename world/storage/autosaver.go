package storage

import (
	"bytes"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"sync"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/regions"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/backup"
	"terrace/world/internal/identity"
	"terrace/world/project"
)

// Autosaver writes a world's unsaved edits to the data directory, and reads those of a process that crashed.
type Autosaver struct {
	files *Files
	// ownFile is the autosave of this process's edits, or nil.
	ownFile *autosaveFile
	// writtenChunks has the chunks in ownFile. The next write copies the records of unchanged ones without
	// encoding them.
	writtenChunks map[voxel.ChunkPos]EditedChunk
	// foundPath is the path of the autosave that Find last returned, or "".
	foundPath   string
	hasSearched bool // Find has been called
	// pendingWrite is the goroutine of the last StartWrite, which owns ownFile and writtenChunks until it ends.
	pendingWrite sync.WaitGroup
	cancelWrite  context.CancelFunc // nil before the first StartWrite
}

// stopWrite cancels the write in progress, if there is one, and waits for its goroutine.
func (a *Autosaver) stopWrite() {
	if a.cancelWrite != nil {
		a.cancelWrite()
		a.pendingWrite.Wait()
	}
}

func (a *Autosaver) close() error {
	a.stopWrite()
	file := a.ownFile
	a.ownFile = nil
	return file.unlock()
}

// Find returns the world's newest abandoned autosave. It returns false if this process has an autosave already.
func (a *Autosaver) Find() (AutosaveInfo, bool) {
	a.pendingWrite.Wait()
	l := a.files.location
	a.hasSearched, a.foundPath = true, ""
	var autosaves []abandonedAutosave
	if !l.hasPath() {
		autosaves = listAbandonedAutosaves(l.tempDir.Path)
	} else if match := a.files.Profile.findProfile(); match.IsOwner() {
		autosaves = listAbandonedAutosaves(match.Profile.Dir)
	} else if match.IsFileOfState {
		isOfOtherState := func(autosave abandonedAutosave) bool { return autosave.stamp != match.State.Stamp }
		autosaves = slices.DeleteFunc(listAbandonedAutosaves(match.Profile.Dir), isOfOtherState)
	}
	if a.ownFile != nil || len(autosaves) == 0 {
		return AutosaveInfo{}, false
	}
	a.foundPath = autosaves[0].filePath
	autosaves[0].Path = l.path
	return autosaves[0].AutosaveInfo, true
}

// StartWrite begins to replace this process's autosave with edits, atomically and on another goroutine. The
// returned channel receives the result, and the caller may edit and save in the meantime. Discarding the autosave,
// closing the files or another StartWrite cancels the write. It does nothing after [Files.Close].
func (a *Autosaver) StartWrite(ctx context.Context, edits Edits) <-chan error {
	a.stopWrite()
	result := make(chan error, 1)
	if a.files.isClosed {
		result <- nil
		return result
	}
	fsys := a.files.location.fsys
	dir, stamp, err := a.prepareDirectory(ctx)
	if err != nil {
		result <- err
		return result
	}
	manifest := newManifest(a.files, edits.Summary, stamp)
	ctx, cancel := context.WithCancel(ctx)
	a.cancelWrite = cancel
	a.pendingWrite.Go(func() {
		defer cancel()
		result <- a.writeFile(ctx, fsys, dir, manifest, edits)
	})
	return result
}

// writeFile runs concurrently with the methods of a.files, so it must not access them.
func (a *Autosaver) writeFile(ctx context.Context, fsys disk.FS, dir string, manifest backup.Manifest, edits Edits) error {
	if a.ownFile == nil {
		file, err := reserveAutosaveFile(fsys, dir)
		if err != nil {
			return err
		}
		a.ownFile = file
	}
	err := disk.Replace(fsys, a.ownFile.path, backup.NewContents(manifest, func(bundle *backup.Writer) error {
		if err := a.addChunks(ctx, bundle, edits); err != nil {
			return err
		}
		if err := bundle.AddFile(identity.ProvenanceFileName, newProvenanceContents(edits.Provenance)); err != nil {
			return err
		}
		return bundle.AddFile(projectXMLName, func(out io.Writer) error { return disk.Copy(ctx, out, bytes.NewReader(edits.Project.Bytes())) })
	}))
	if err == nil || errors.Is(err, disk.ErrUnconfirmed) {
		a.writtenChunks = edits.Chunks
	}
	return err
}

// prepareDirectory returns the directory for the world's autosaves, and the recorded stamp of the world's files.
func (a *Autosaver) prepareDirectory(ctx context.Context) (dir string, stamp backup.Fingerprint, err error) {
	l := a.files.location
	if !l.hasPath() {
		return l.tempDir.Path, a.files.fingerprint.Stamp, nil
	}
	if err := a.files.Profile.bindProfile(ctx); err != nil {
		return "", stamp, err
	}
	return l.profile.Profile.Dir, l.profile.State.Stamp, nil
}

// addChunks writes edits.Chunks in the region encoding, whatever the world's format.
func (a *Autosaver) addChunks(ctx context.Context, bundle *backup.Writer, edits Edits) error {
	var previousItems map[voxel.ChunkPos]backup.Item
	if previousBundle, err := backup.Open(a.ownFile.path); err == nil { // on error, all chunks are encoded
		defer previousBundle.Close() //nolint:errcheck // read-only
		previousItems = previousBundle.Chunks
	}
	getRecord := func(pos voxel.ChunkPos, chunk EditedChunk) ([]byte, error) {
		if item, isFound := previousItems[pos]; isFound && a.writtenChunks[pos] == chunk {
			if record, err := item.ReadRecord(); err == nil {
				return record, nil
			}
		}
		return encodeEditedChunk(chunk, regions.Encode)
	}
	return bundle.AddChunks(slices.Concat(edits.listChunks()), func(pos voxel.ChunkPos, consumeRecord func([]byte)) error {
		chunk := edits.Chunks[pos]
		if chunk == nil || ctx.Err() != nil {
			return ctx.Err()
		}
		record, err := getRecord(pos, chunk)
		consumeRecord(record)
		return err
	})
}

// DiscardAll removes this process's autosave, and the one that [Autosaver.Find] returns. It does nothing after
// [Files.Close].
func (a *Autosaver) DiscardAll() error {
	l := a.files.location
	if a.files.isClosed {
		return nil
	}
	a.stopWrite()
	if !a.hasSearched && l.lock.isHeld() {
		a.Find()
	}
	var err error
	if path := a.foundPath; path != "" {
		a.foundPath = ""
		if file, lockErr := lockAutosaveFile(path); lockErr == nil { // otherwise another process has recovered it
			err = file.remove(l.fsys)
		}
	}
	return errors.Join(err, a.DiscardOwn())
}

// DiscardOwn removes this process's autosave, if it has one.
func (a *Autosaver) DiscardOwn() error {
	a.stopWrite()
	file := a.ownFile
	a.ownFile, a.writtenChunks = nil, nil
	return file.remove(a.files.location.fsys)
}

// RecoveredEdits is the contents of an autosave.
type RecoveredEdits struct {
	Project *project.Document
	// IsWorldUnchanged is set if the world's files are those on which the edits were made.
	IsWorldUnchanged bool

	bundle *backup.Bundle
}

// Chunks returns the positions of the edited chunks, in no particular order.
func (e RecoveredEdits) Chunks() []voxel.ChunkPos { return slices.Collect(maps.Keys(e.bundle.Chunks)) }

// ReadChunk decodes an element of [RecoveredEdits.Chunks]. It returns false for a removed chunk.
func (e RecoveredEdits) ReadChunk(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error) {
	item := e.bundle.Chunks[pos]
	if item.IsEmpty() {
		return false, nil
	}
	record, err := item.ReadRecord()
	if err != nil {
		return false, err
	}
	if err := regions.Decode(record, into); err != nil {
		return false, message.Errorf("chunk %v: %w", pos, err)
	}
	return true, nil
}

// Recover calls apply with the edits in the autosave that [Autosaver.Find] returns. They are valid only during the
// call. If apply succeeds, this process takes ownership of the autosave.
func (a *Autosaver) Recover(apply func(RecoveredEdits) error) error {
	if a.foundPath == "" {
		a.Find()
	}
	if a.foundPath == "" {
		return errors.New("there are none, or another window still has them open")
	}
	file, err := lockAutosaveFile(a.foundPath)
	if err != nil {
		return err
	}
	if err := a.visitRecoveredEdits(file.path, apply); err != nil {
		return errors.Join(err, file.unlock())
	}
	err = a.DiscardOwn()
	a.ownFile, a.foundPath = file, ""
	return err
}

func (a *Autosaver) visitRecoveredEdits(path string, apply func(RecoveredEdits) error) error {
	f := a.files
	bundle, err := backup.Open(path)
	if err != nil {
		return err
	}
	defer bundle.Close() //nolint:errcheck // read-only
	item, hasProject := bundle.Files[projectXMLName]
	if !hasProject || bundle.Format != string(FormatOf(f.blocks.Version())) || bundle.Seed != gamestate.ReadTerrainSettings(f.project).Seed {
		return errors.New("the game has since upgraded this world or put another in its place")
	}
	data, err := item.ReadAll(project.MaxSize)
	if err != nil {
		return err
	}
	doc, err := project.Parse(data)
	if err != nil {
		return err
	}
	match := f.Profile.findProfile()
	isUnchanged := bundle.Before == f.fingerprint.Stamp || match.IsUnchanged && bundle.Before == match.State.Stamp
	return apply(RecoveredEdits{doc, isUnchanged, bundle})
}
