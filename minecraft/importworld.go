package minecraft

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terrace/internal/datadir"
	"terrace/internal/message"
	"terrace/minecraft/internal/anvil"
	"terrace/minecraft/internal/bedrock"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// World is the overworld of a Java or Bedrock world, opened read-only.
type World struct {
	// Name is empty and Spawn is nil if they could not be read.
	Name  string
	Spawn *voxel.ColumnPos

	source *paletted.World
	// extractedDir is the temporary directory of an extracted archive, or nil.
	extractedDir *datadir.TempDir
}

// IsWorld reports whether path appears to be a world that [OpenWorld] accepts. It reads no chunk data.
func IsWorld(path string) bool {
	if dir, _ := findWorld(path); dir != "" {
		return true
	}
	_, isArchived := findArchivedWorld(path, true)
	return isArchived
}

// findWorld returns the world directory for path, or "" if there is none. regionPaths is nil for a Bedrock world.
func findWorld(path string) (dir string, regionPaths []string) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", nil
	case !info.IsDir() && anvil.IsRegionFile(info.Name()):
		return filepath.Dir(path), []string{path}
	case !info.IsDir() && !slices.Contains([]string{anvil.LevelFile, bedrock.NameFile}, info.Name()):
		return "", nil
	case !info.IsDir():
		path = filepath.Dir(path)
	}
	for _, pattern := range []string{"CURRENT", "MANIFEST-*"} {
		if names, _ := fs.Glob(os.DirFS(path), bedrock.DatabaseDirectory+"/"+pattern); names != nil { // Glob fails only for a malformed pattern
			return path, nil
		}
	}
	if regionPaths = anvil.ListRegionFiles(path); regionPaths != nil {
		return path, regionPaths
	}
	return "", nil
}

// OpenWorld opens the world at path, which is a world directory, its level.dat, a region file, a directory of
// region files, or a zip or tar archive such as a .mcworld. The caller must call [World.Close].
func OpenWorld(ctx context.Context, path string) (*World, error) {
	w := new(World)
	if err := w.open(ctx, path); err != nil {
		return nil, errors.Join(message.Errorf("cannot import %s: %w", path, toUserError(err)), w.Close())
	}
	w.Name, w.Spawn = strings.TrimSpace(level.StripFormatting(w.source.Name)), w.source.Spawn
	return w, nil
}

func (w *World) open(ctx context.Context, path string) (err error) {
	if _, err := os.Stat(path); err != nil {
		return message.Errorf("%w; check its name and permissions", errors.Unwrap(err))
	}
	if prefix, isArchived := findArchivedWorld(path, false); isArchived {
		if w.extractedDir, err = extractWorld(ctx, path, prefix); err != nil {
			return err
		}
		path = w.extractedDir.Path
	}
	switch dir, regionPaths := findWorld(path); {
	case dir == "":
		return diagnoseInvalidWorld(path)
	case regionPaths == nil:
		w.source, err = bedrock.Open(ctx, dir)
	default:
		w.source, err = anvil.Open(ctx, dir, regionPaths)
	}
	switch {
	case err != nil || len(w.source.Chunks) > 0:
		return err
	case len(w.source.DamagedFiles) > 0:
		return leveldb.ErrCorrupt
	}
	return errNoTerrain
}

var errNoTerrain = errors.New("it has no saved land in its overworld; play it in Minecraft first, or choose another world")

func diagnoseInvalidWorld(path string) error {
	dir := strings.TrimSuffix(path, anvil.LevelFile)
	if legacyRegions, _ := fs.Glob(os.DirFS(dir), anvil.RegionDirectory+"/*.mcr"); len(legacyRegions) > 0 { // Glob fails only for a malformed pattern
		return errors.New("it is in the McRegion format of 2011; open it in a later Minecraft first")
	}
	if _, err := os.Stat(filepath.Join(dir, anvil.LevelFile)); err == nil {
		return errNoTerrain
	}
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".scworld" {
		return errors.New("it is a Survivalcraft world already; open it instead")
	}
	if extension == ".mcpack" || slices.Contains(BuildExtensions(), extension) {
		return errors.New("it is a build and not a whole world; open a world, and paste it there")
	}
	return errors.New("it is not a Minecraft world, or its archive is damaged; choose a .mcworld or .zip file, or the folder that holds level.dat")
}

func toUserError(err error) error {
	switch {
	case errors.Is(err, leveldb.ErrEncrypted):
		return errors.New("it is encrypted, as worlds from the Marketplace are; only Minecraft can open those, so choose another world")
	case errors.Is(err, leveldb.ErrCorrupt):
		return errors.New("its land is damaged; export or copy it from Minecraft again")
	}
	return err
}

// Close removes the files that were extracted from an archive.
func (w *World) Close() error {
	return w.extractedDir.Close()
}

// Chunks returns the positions of all stored chunks, including incomplete and corrupt ones. The caller must not
// modify the slice.
func (w *World) Chunks() []voxel.ChunkPos { return w.source.Chunks }
