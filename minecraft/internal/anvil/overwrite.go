package anvil

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terrace/internal/filelock"
	"terrace/internal/message"
	"terrace/minecraft/internal/staging"
)

// The files and directories of an existing world, in any release, that Minecraft would combine with a new world's.
var (
	chunkExtensions  = []string{".mca", ".mcc", ".mcr"}
	stateExtensions  = []string{".dat", ".dat_old", ".json"}
	chunkDirectories = []string{RegionDirectory, EntityDirectory, "poi", "DIM-1", "DIM1", "dimensions"}
	stateDirectories = []string{"data", "playerdata", "players", "advancements", "stats", "DIM-1", "DIM1", "dimensions"}
	rootFiles        = []string{LevelFile, "level.dat_old", "icon.png"}
)

// FindStaleFiles returns the Minecraft files in dir that must be removed when a new world is written there. It
// fails for a Bedrock world, a locked world, or a non-empty dir without overwrite. The result never includes files
// that Minecraft did not create.
func FindStaleFiles(dir string, overwrite bool) ([]string, error) {
	entries, err := os.ReadDir(dir)
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return staging.IsScratchName(entry.Name()) })
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && len(entries) == 0:
		return nil, nil
	case err != nil:
		return nil, newListError(dir, err)
	case isBedrockWorld(dir):
		return nil, message.Errorf("%s is a Minecraft Bedrock world, which Terrace will not replace; export under another name", dir)
	case filelock.IsLocked(filepath.Join(dir, sessionLockFile)):
		return nil, message.Errorf("%s is open in Minecraft, which holds its session.lock; leave that world first, or export under another name", dir)
	case !overwrite:
		return nil, message.Errorf("%s: %w; export under another name, or allow it to be replaced", dir, fs.ErrExist)
	}
	isWorld := slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == LevelFile })
	var staleFiles []string
	for _, entry := range entries {
		var extensions []string
		name := entry.Name()
		if slices.Contains(chunkDirectories, name) {
			extensions = chunkExtensions
		}
		if isWorld && slices.Contains(stateDirectories, name) {
			extensions = slices.Concat(extensions, stateExtensions)
		}
		if isWorld && slices.Contains(rootFiles, name) && !entry.IsDir() {
			staleFiles = append(staleFiles, name)
		}
		if extensions == nil {
			continue
		}
		matches, err := findFilesByExtension(dir, name, extensions)
		if err != nil {
			return nil, err
		}
		staleFiles = append(staleFiles, matches...)
	}
	return staleFiles, nil
}

// sessionLockFile is the file that Minecraft locks while a world is open.
const sessionLockFile = "session.lock"

// isBedrockWorld tests for Bedrock-specific files, since both editions have a level.dat.
func isBedrockWorld(dir string) bool {
	hasEntry := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	return hasEntry("levelname.txt") || hasEntry("db/CURRENT") || hasEntry("db") && hasEntry(LevelFile)
}

func findFilesByExtension(dir, subdirectory string, extensions []string) (matches []string, err error) {
	err = filepath.WalkDir(filepath.Join(dir, subdirectory), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return newListError(path, err)
		}
		if entry.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0 {
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				return message.Errorf("%s is a link to another folder, which Terrace will not empty: export under another name", path)
			}
		}
		if !entry.IsDir() && slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			name, err := filepath.Rel(dir, path)
			matches = append(matches, name)
			return err
		}
		return nil
	})
	return matches, err
}

func newListError(path string, cause error) error {
	return message.Errorf("cannot list the contents of %s: %w; check its permissions, or choose another folder", path, cause)
}
