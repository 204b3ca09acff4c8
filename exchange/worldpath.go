package exchange

import (
	"os"
	"path/filepath"
	"regexp"
)

// resolveWorldPath returns the parent directory if path is a level.dat or levelname.txt file, and otherwise path.
func resolveWorldPath(path string) string {
	if name := filepath.Base(path); name == "level.dat" || name == "levelname.txt" {
		return filepath.Dir(path)
	}
	return path
}

// deriveWorldName returns the base name of the world at path, without an archive extension.
func deriveWorldName(path string) string {
	absolutePath, _ := filepath.Abs(resolveWorldPath(path)) // on failure the name is "."
	return archiveExtensionPattern.ReplaceAllString(filepath.Base(absolutePath), "")
}

var archiveExtensionPattern = regexp.MustCompile(`(?i)\.(mcworld|zip|tar|tar\.gz|tgz)$`)

// PathsOverlap reports whether path is inside the Minecraft world at source or contains it, following symbolic
// links. Callers use it to reject an output path that would modify source.
func PathsOverlap(source, path string) bool {
	source = resolveWorldPath(source)
	return isWithin(source, path) || isWithin(path, source)
}

func isWithin(path, directory string) bool {
	directoryInfo, err := os.Stat(directory)
	path, _ = filepath.Abs(path) // on failure path is empty and matches nothing
	for ; err == nil && filepath.Dir(path) != path; path = filepath.Dir(path) {
		if resolvedPath, err := filepath.EvalSymlinks(path); err == nil { // fails until path is an existing ancestor
			path = resolvedPath
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, directoryInfo) {
			return true
		}
	}
	return false
}
