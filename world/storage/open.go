package storage

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"sync"

	"terrace/chunksdat"
	"terrace/internal/disk"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/prediction"
	"terrace/world/project"
)

// OpenOptions configure [Open].
type OpenOptions struct {
	// IsReadOnly skips the write lock.
	IsReadOnly bool
	// Progress reports the extraction of an archive. It may be nil.
	Progress func(done, total int)
}

// Open opens the world at path: a directory, an archive, or a terrain or project file in a world's directory.
// It writes there only to roll back an interrupted save. All writes go through fsys.
func Open(ctx context.Context, fsys disk.FS, path string, options OpenOptions) (*Files, error) {
	l, err := openLocation(fsys, path, options.IsReadOnly)
	if err != nil {
		return nil, err
	}
	f, err := openFiles(ctx, l, options.Progress)
	if err != nil {
		return nil, errors.Join(err, l.close())
	}
	return f, nil
}

// Create writes a world with no chunks to a temporary directory, and opens it.
func Create(settings gamestate.InitialSettings) (*Files, error) {
	doc, err := gamestate.NewDocument(settings)
	if err != nil {
		return nil, err
	}
	tempDir, err := createTempWorldDir()
	if err != nil {
		return nil, err
	}
	l := newTempLocation(disk.OS{}, tempDir)
	err = disk.WriteFile(l.fsys, filepath.Join(l.dir, projectXMLName), disk.BytesContents(doc.Bytes()))
	if layout, isSingleFile := chunksdat.LayoutFor(settings.Version); isSingleFile && err == nil {
		// The game cannot upgrade a world that lacks its terrain file.
		err = disk.WriteFile(l.fsys, filepath.Join(l.dir, layout.FileName()), func(w io.Writer) error { return layout.Write(w, nil, nil) })
	}
	var f *Files
	if err == nil {
		f, err = openFiles(context.Background(), l, nil)
	}
	if err != nil {
		return nil, errors.Join(err, l.close())
	}
	return f, nil
}

func newFiles(l *location) *Files {
	f := &Files{location: l}
	f.Autosaver, f.Repairer, f.Profile = &Autosaver{files: f}, Repairer{f}, Profile{f}
	f.getPrediction = sync.OnceValue(func() prediction.Result {
		return prediction.Compute(f.Project(), f.blocks, f.Terrain.Chunks(), f.Terrain.ReadChunk)
	})
	return f
}

// openFiles recovers, extracts and loads the world at l. It does not close l on error.
func openFiles(ctx context.Context, l *location, progress func(done, total int)) (*Files, error) {
	err := l.recoverInterruptedSave(ctx)
	if err != nil {
		return nil, err
	}
	f := newFiles(l)
	// Take the fingerprint first, so that the next save detects a change made during loading.
	if f.fingerprint, err = l.readFingerprint(); err != nil {
		return nil, err
	}
	if l.isArchive {
		if f.extraction, err = extractToTempDir(ctx, l, progress); err != nil {
			return nil, err
		}
	}
	if err := f.load(); err != nil {
		return nil, err
	}
	return f, nil
}

// extractToTempDir extracts the archive at l, and makes the result l.dir.
func extractToTempDir(ctx context.Context, l *location, progress func(done, total int)) (result extractionResult, err error) {
	if l.tempDir, err = createTempWorldDir(); err != nil {
		return result, err
	}
	l.dir = getTempWorldDir(l.tempDir)
	if result, err = extractArchive(ctx, l.path, l.dir, progress); err != nil {
		return result, err
	}
	l.envelope = result.envelope
	for _, name := range result.damagedEntries {
		l.addNotice("%s is damaged inside the archive and was read as far as possible. If you can, export the world from the game again.", name)
	}
	if !result.readOnlyReason.IsEmpty() {
		l.readOnlyReason = result.readOnlyReason
	}
	return result, l.recoverJournal() // the archive may have been made from a directory with an interrupted save
}

func (f *Files) load() error {
	index, err := readFileIndex(f.location.dir)
	switch {
	case err != nil:
		return err
	case !index.isWorld(): // recovery can roll back the save that created the world
		return errNoWorld
	case index.has(nodeStoreName) && len(index.terrainNames) == 0:
		return errNodeStore
	}
	version, err := f.loadProject(index)
	if err != nil {
		return err
	}
	f.blocks = gamestate.NewCatalogue(version, f.project)
	if f.Terrain, err = openTerrain(index, version); err != nil {
		return err
	}
	if gamestate.IsModded(f.project) {
		f.blocks = prediction.AddModGround(f.blocks, f.Terrain.Chunks(), f.Terrain.ReadChunk)
	}
	if corruptions := f.Terrain.store.Corruptions(); len(corruptions) > 0 {
		f.location.addNotice("%s is damaged: %s. The rest is open; check and repair the world before you play it.", corruptions[0].File, corruptions[0].Detail)
	}
	return nil
}

// loadProject sets f.project, to a placeholder if only the terrain is readable. It returns the version to open.
func (f *Files) loadProject(index fileIndex) (version voxel.Version, err error) {
	l := f.location
	f.project, f.isProjectFallback, f.projectErr = index.readProject()
	f.hasProject = f.project != nil
	var declaredVersion string
	switch {
	case f.projectErr != nil && len(index.terrainNames) == 0:
		return 0, f.projectErr
	case f.projectErr != nil:
		l.addNotice("%v. Only the terrain is open: names, chests and players are unknown.", f.projectErr)
	case !f.hasProject:
		l.addNotice("There is no Project.xml, so only the terrain is open: names, chests and players are unknown.")
	default:
		declaredVersion = gamestate.ReadVersion(f.project)
	}
	if f.hasProject && f.project.HasInvalidUTF8() {
		l.addNotice("Some text in the project file is in an unknown encoding. It shows as question marks here, and is saved as it is.")
	}
	if f.isProjectFallback {
		l.addNotice("The project file is missing or broken, so Terrace read Project.bak, as the game would. Saving writes a good one.")
	}
	version = selectVersion(declaredVersion, index.terrainNames)
	if parsedVersion, ok := voxel.ParseVersion(declaredVersion); ok && parsedVersion != version {
		l.addNotice("The project is of version %v, whose terrain is in %s, but only %s is here. Terrace opened that; the game will ignore it.", parsedVersion, FormatOf(parsedVersion), FormatOf(version))
	}
	if !f.hasProject {
		f.project, err = gamestate.NewDocument(gamestate.InitialSettings{Name: deriveWorldName(l.path), Version: version})
	}
	return version, err
}

// getStoredProject returns f.project, or nil if the files have no readable project.
func (f *Files) getStoredProject() *project.Document {
	if !f.hasProject {
		return nil
	}
	return f.project
}
