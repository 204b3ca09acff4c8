package storage

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// FindInstalledWorlds returns the worlds in the directories where the game is known to save them on a PC.
func FindInstalledWorlds() []FoundWorld {
	worlds := findCommunityBuildWorlds()
	if localAppData := os.Getenv("LOCALAPPDATA"); localAppData != "" {
		worlds = append(worlds, globWorlds(localAppData, "Packages/*Survivalcraft*/LocalState/Worlds", "[Ss]urvival[Cc]raft*/Worlds")...)
	}
	return worlds
}

// FindTransferredWorlds returns the .scworld files in the user's Downloads and Desktop directories, where a copy from a
// phone usually is. The most recently modified is first. It reads no archive.
func FindTransferredWorlds() []FoundWorld {
	home, err := os.UserHomeDir()
	if err != nil {
		return nil
	}
	return findArchives([]string{filepath.Join(home, downloadDirectoryName), filepath.Join(home, "Desktop")})
}

const downloadDirectoryName = "Downloads"

// GetDownloadDirectory returns a directory whose worlds [FindTransferredWorlds] lists. It may not exist.
func GetDownloadDirectory() (string, error) {
	home, err := os.UserHomeDir()
	return filepath.Join(home, downloadDirectoryName), err
}

// findArchives returns each .scworld and .scpkg file in directories once, the most recently modified first.
func findArchives(directories []string) (worlds []FoundWorld) {
	modifiedTimes := map[string]time.Time{}
	for _, directory := range directories {
		entries, _ := os.ReadDir(directory) // an unreadable directory is skipped
		for _, entry := range entries {
			isArchive := strings.EqualFold(filepath.Ext(entry.Name()), ArchiveExtension) || HasPackageExtension(entry.Name())
			if strings.HasPrefix(entry.Name(), ".") || !isArchive {
				continue
			}
			path, err := canonicalizePath(filepath.Join(directory, entry.Name()))
			if info, statErr := os.Stat(path); err == nil && statErr == nil && info.Mode().IsRegular() && modifiedTimes[path].IsZero() {
				modifiedTimes[path] = info.ModTime()
				worlds = append(worlds, FoundWorld{path, deriveWorldName(path)})
			}
		}
	}
	slices.SortStableFunc(worlds, func(a, b FoundWorld) int { return modifiedTimes[b.Path].Compare(modifiedTimes[a.Path]) })
	return worlds
}

// findCommunityBuildWorlds searches the home directory. Community builds save worlds beside the executable.
func findCommunityBuildWorlds() []FoundWorld {
	home, err := os.UserHomeDir()
	if err != nil {
		return nil
	}
	var patterns []string
	for _, parent := range []string{"", "Desktop/", "Downloads/", "Documents/", "Games/", ".local/share/"} {
		patterns = append(patterns, parent+"*[Ss]urvival[Cc]raft*/Worlds", parent+"*[Ss]urvival[Cc]raft*/doc/Worlds")
	}
	return globWorlds(home, patterns...)
}

// globWorlds returns the worlds in the directories below root that match patterns.
func globWorlds(root string, patterns ...string) (worlds []FoundWorld) {
	for _, pattern := range patterns {
		dirs, _ := fs.Glob(os.DirFS(root), pattern) // the patterns are well formed
		for _, dir := range dirs {
			worlds = append(worlds, findWorlds(filepath.Join(root, dir))...)
		}
	}
	return worlds
}
