package storage

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// FindDropboxWorlds is like [FindTransferredWorlds] for the game's directory in a synchronized Dropbox, and its
// subdirectories.
func FindDropboxWorlds() []FoundWorld {
	const gamePattern = "*/*[Ss]urvival[Cc]raft*" // the name of the Apps directory depends on the account's language
	var directories []string
	for _, root := range listDropboxRoots() {
		for _, pattern := range []string{gamePattern, gamePattern + "/*"} {
			matches, _ := fs.Glob(os.DirFS(root), pattern) // the patterns are well formed
			for _, match := range matches {
				directories = append(directories, filepath.Join(root, match))
			}
		}
	}
	return findArchives(directories)
}

// listDropboxRoots returns the default directory of Dropbox, and those that its client lists in info.json.
func listDropboxRoots() []string {
	home, err := os.UserHomeDir()
	if err != nil {
		return nil
	}
	roots := []string{filepath.Join(home, "Dropbox")}
	for _, directory := range []string{".dropbox", "AppData/Local/Dropbox", "AppData/Roaming/Dropbox"} {
		var rootsByKind map[string]struct{ Path string }
		data, _ := os.ReadFile(filepath.Join(home, directory, "info.json"))
		_ = json.Unmarshal(data, &rootsByKind) // a missing or damaged file lists no directory
		for _, root := range rootsByKind {
			roots = append(roots, root.Path)
		}
	}
	return slices.DeleteFunc(roots, func(root string) bool { return !filepath.IsAbs(root) })
}
