package storage

import (
	"archive/zip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/identity"
	"terrace/world/prediction"
	"terrace/world/project"
)

// ErrClosed is returned for reads and saves after [Files.Close].
var ErrClosed = errors.New("the world is closed")

// Files is the saved state of one open world.
//
// Terrain and the methods in this file, except Close, are safe for concurrent use.
// The caller must serialize all other calls, including those of Autosaver, Repairer and Profile.
type Files struct {
	Terrain   *Terrain
	Autosaver *Autosaver
	Repairer  Repairer
	Profile   Profile

	blocks        *voxel.Catalogue
	getPrediction func() prediction.Result

	fingerprint       identity.Fingerprint // of the files as last read or written
	extraction        extractionResult     // zero for a directory
	isProjectFallback bool                 // project was read from Project.bak
	projectErr        error                // why no project file is readable, or nil
	hasStaleJournal   bool                 // the journal of a completed save could not be removed
	isClosed          bool

	// mu is held only briefly. The serialized methods take it only to write these fields.
	mu         sync.RWMutex
	location   *location
	project    *project.Document
	hasProject bool // false if project is a placeholder
}

// Close releases the files and the lock. An autosave stays on disk.
func (f *Files) Close() error {
	f.isClosed = true
	return errors.Join(f.Terrain.close(), f.Autosaver.close(), f.location.close())
}

func (f *Files) getLocation() *location {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.location
}

// Path returns the world's directory or archive.
func (f *Files) Path() string { return f.getLocation().path }

// HasPath reports whether [Files.Path] is permanent. It is false after [Create] until [Files.SaveAs].
func (f *Files) HasPath() bool { return f.getLocation().hasPath() }

// ReadOnlyReason returns the reason why [Files.Save] would fail with [ErrReadOnly]. It is empty for a writable
// world.
func (f *Files) ReadOnlyReason() message.Text { return f.getLocation().readOnlyReason }

// Notices returns the messages for the user from opening the world.
func (f *Files) Notices() []message.Text { return slices.Clone(f.getLocation().notices) }

// Catalogue returns the blocks of the world's version and mods.
func (f *Files) Catalogue() *voxel.Catalogue { return f.blocks }

// GameState returns the saved project.
func (f *Files) GameState() *gamestate.Snapshot {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return &gamestate.Snapshot{Document: f.project, Blocks: f.blocks, DefaultName: deriveWorldName(f.location.path), IsPlaceholder: !f.hasProject}
}

// Project returns the document of [Files.GameState].
func (f *Files) Project() *project.Document {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.project
}

// Prediction returns the generator for the unsaved terrain. The first call reads a sample of chunks; the result is cached.
func (f *Files) Prediction() prediction.Result { return f.getPrediction() }

// ReadEmbeddedFile returns the contents of the file name in the world's EmbeddedContent directory, up to maxSize bytes.
func (f *Files) ReadEmbeddedFile(name string, maxSize int64) ([]byte, error) {
	path := f.getLocation().dir
	// name is untrusted, so it is matched against directory entries and never joined to a path.
	for _, element := range []string{embeddedContentName, name} {
		entries, _ := os.ReadDir(path) // an unreadable directory matches nothing
		i := slices.IndexFunc(entries, func(entry os.DirEntry) bool {
			return strings.EqualFold(entry.Name(), element) && (entry.IsDir() || entry.Type().IsRegular())
		})
		if i < 0 {
			return nil, errors.New("it is not among the world's files")
		}
		path = filepath.Join(path, entries[i].Name())
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	return io.ReadAll(io.LimitReader(file, maxSize))
}

// EstimateSizeReduction returns the number of bytes by which a save shrinks the world if it deletes removedChunks
// and keeps remainingChunks.
func (f *Files) EstimateSizeReduction(removedChunks, remainingChunks []voxel.ChunkPos) (int64, error) {
	l := f.getLocation()
	reduction, err := f.Terrain.estimateSize(removedChunks, l.isArchive)
	if err != nil || !l.isArchive {
		return reduction, err
	}
	// The game compresses more than Terrace does, so the remaining chunks may grow.
	remainingSize, err := f.Terrain.estimateSize(remainingChunks, true)
	if currentSize, isKnown := readCompressedTerrainSize(l.path); isKnown {
		reduction = min(reduction, max(currentSize-remainingSize, 0))
	}
	return reduction, err
}

// readCompressedTerrainSize returns the compressed size in bytes of the terrain files in the archive at path.
func readCompressedTerrainSize(path string) (byteCount int64, isKnown bool) {
	reader, err := zip.OpenReader(path)
	if err != nil {
		return 0, false
	}
	for _, file := range reader.File {
		if strings.EqualFold(filepath.Ext(file.Name), ".dat") {
			byteCount += int64(file.CompressedSize64)
		}
	}
	return byteCount, reader.Close() == nil
}
