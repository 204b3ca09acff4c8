package world

import (
	"context"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

// Progress receives the completed and total amounts of a long operation. It may be nil.
// Calls are serialized, but may come from any goroutine.
type Progress func(done, total int)

// Options configure [Open].
type Options struct {
	// ReadOnly skips the write lock. The world can still be edited in memory and saved elsewhere.
	ReadOnly bool
	// Progress reports the extraction of an archive.
	Progress Progress
}

// Open opens the world at path: a directory, an archive, or a terrain or project file in a world's directory.
// It writes there only to roll back an interrupted save.
// It returns a [*storage.MultipleWorldsError] for a directory of several worlds.
func Open(path string, options Options) (*World, error) {
	return OpenContext(context.Background(), path, options)
}

// OpenContext is like [Open], and stops extracting an archive if ctx is canceled.
func OpenContext(ctx context.Context, path string, options Options) (*World, error) {
	return openFS(ctx, disk.OS{}, path, options)
}

func openFS(ctx context.Context, fsys disk.FS, path string, options Options) (*World, error) {
	files, err := storage.Open(ctx, fsys, path, storage.OpenOptions{IsReadOnly: options.ReadOnly, Progress: options.Progress})
	if err != nil {
		return nil, message.Errorf("cannot open %s: %w", path, err)
	}
	return newWorld(files, fsys), nil
}

// New returns a world with no chunks, in a temporary directory. Only [World.SaveAs] can save it.
func New(settings gamestate.InitialSettings) (*World, error) {
	settings.Terrain.HasSeed = true
	files, err := storage.Create(settings)
	if err != nil {
		return nil, message.Errorf("cannot make the world %q: %w", settings.Name, err)
	}
	return newWorld(files, disk.OS{}), nil
}

func newWorld(files *storage.Files, spillFS disk.FS) *World {
	return &World{files: files, spill: newSpillManager(spillFS, memoryBudget), overlay: newOverlay(), project: files.Project()}
}
