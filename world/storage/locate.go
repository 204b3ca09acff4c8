package storage

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"terrace/internal/disk"
	"terrace/regions"
	"terrace/world/gamestate"
)

var (
	errMinecraftWorld = errors.New("this is a Minecraft world; import it to make a Survivalcraft world from it")
	errNoWorld        = errors.New("there is no Survivalcraft world here; choose a .scworld file, or the folder that holds Project.xml")
	errOtherPackage   = errors.New("this package holds a mod, a texture, a skin or furniture, and not a world")
	errNodeStore      = errors.New("its terrain is in Chunks32fs.dat, a format that no released game is known to use and that Terrace cannot read")
)

// notExistError is [fs.ErrNotExist] with a message for the user.
type notExistError struct{}

func (notExistError) Error() string { return "there is no such file or folder; check the name" }
func (notExistError) Unwrap() error { return fs.ErrNotExist }

// FoundWorld is a world that a directory search has found.
type FoundWorld struct{ Path, Name string }

// MultipleWorldsError is returned for a directory that contains several worlds.
type MultipleWorldsError struct{ Worlds []FoundWorld }

func (e *MultipleWorldsError) Error() string {
	text := fmt.Sprintf("it holds %d worlds; choose one of them:", len(e.Worlds))
	for _, world := range e.Worlds {
		text += fmt.Sprintf("\n  %s (%s)", world.Path, world.Name)
	}
	return text
}

// locateWorld returns the canonical directory or archive of the world that path names, is inside of, or contains.
func locateWorld(path string) (worldPath string, isArchive bool, err error) {
	if path, err = canonicalizePath(path); err != nil {
		return "", false, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", false, notExistError{}
	case err != nil:
		return "", false, err
	case info.IsDir():
	case !info.Mode().IsRegular():
		return "", false, errNoWorld
	case isIdentifyingName(info.Name()):
		path = filepath.Dir(path)
	case info.Name() == "level.dat", strings.EqualFold(filepath.Ext(path), ".mca"):
		return "", false, errMinecraftWorld
	default:
		return path, true, nil
	}
	if strings.EqualFold(filepath.Base(path), regions.DirectoryName) && isWorldDirectory(filepath.Dir(path)) {
		path = filepath.Dir(path)
	}
	if _, err := os.ReadDir(path); err != nil || isWorldDirectory(path) {
		return path, false, err
	}
	if disk.Exists(filepath.Join(path, "level.dat")) {
		return "", false, errMinecraftWorld
	}
	switch worlds := findWorlds(path); len(worlds) {
	case 0:
		return "", false, errNoWorld
	case 1:
		return locateWorld(worlds[0].Path)
	default:
		return "", false, &MultipleWorldsError{worlds}
	}
}

func isWorldDirectory(dir string) bool {
	index, err := readFileIndex(dir)
	return err == nil && index.isWorld()
}

// IsWorld reports whether path is a world's directory, one of its files, or an archive. It checks names only.
func IsWorld(path string) bool {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return err == nil && isWorldDirectory(path)
	}
	return isArchivePath(path) || isIdentifyingName(filepath.Base(path))
}

// findWorlds searches dir breadth-first, and returns the worlds at the first depth that has any.
func findWorlds(dir string) []FoundWorld {
	const maxDepth, maxDirectoryCount = 3, 2000 // dir may be the root of a disk
	var worlds []FoundWorld
	parents, directoryCount := []string{dir}, 0
	for depth := 0; depth < maxDepth && len(worlds) == 0; depth++ {
		var children []string
		for _, parent := range parents {
			entries, _ := os.ReadDir(parent) // an unreadable directory is skipped
			for _, entry := range entries {
				path := filepath.Join(parent, entry.Name())
				isIgnored := strings.HasPrefix(entry.Name(), ".") || strings.HasSuffix(entry.Name(), disk.TempSuffix) || entry.Name() == "__MACOSX"
				switch {
				case isIgnored, directoryCount >= maxDirectoryCount:
				case !entry.IsDir() && isWorldArchive(path):
					worlds = append(worlds, FoundWorld{path, deriveWorldName(path)})
				case entry.IsDir() && isWorldDirectory(path):
					worlds = append(worlds, FoundWorld{path, readWorldName(path)})
				case entry.IsDir():
					directoryCount++
					children = append(children, path)
				}
			}
		}
		parents = children
	}
	return worlds
}

// readWorldName returns the name in dir's project file, or else the name of dir.
func readWorldName(dir string) string {
	var name string
	if index, err := readFileIndex(dir); err == nil {
		if doc, _, _ := index.readProject(); doc != nil {
			name = gamestate.ReadName(doc)
		}
	}
	return cmp.Or(name, deriveWorldName(dir))
}
