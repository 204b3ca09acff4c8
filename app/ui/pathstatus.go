package ui

import (
	"fmt"
	"os"
	"path/filepath"

	"terrace/internal/disk"
	"terrace/world/storage"
)

// initialState is what a file browser needs from the file system before it is shown.
type initialState struct {
	bookmarks []bookmark
	directory string
	name      string // the suggested file name of a save dialog
}

func readInitialState(options FileBrowserOptions, kindDirectory, lastDirectory string) initialState {
	foundDirectory := ""
	if options.FindDirectory != nil {
		if directory, isFound := options.FindDirectory(); isFound {
			foundDirectory = directory
		}
	}
	state := initialState{bookmarks: listBookmarks(), directory: findInitialDirectory(kindDirectory, foundDirectory, options.Directory, lastDirectory)}
	if state.directory == foundDirectory {
		options.DefaultName = options.NameInFoundDirectory
	}
	if options.DefaultName != "" {
		state.name = findUnusedName(state.directory, options)
	}
	return state
}

// findUnusedName returns options.DefaultName, with a numeric suffix if that name exists in directory.
func findUnusedName(directory string, options FileBrowserOptions) string {
	name := options.DefaultName
	for n := 2; n < 100 && storage.CheckTargetFree(filepath.Join(directory, options.completeName(name))) != nil; n++ {
		name = fmt.Sprint(options.DefaultName, " ", n)
	}
	return name
}

// pathStatus is what a file browser needs from the file system to select a path.
type pathStatus struct {
	exists, isDirectory bool
	isWorld             bool // a directory accepted by FileBrowserOptions.IsWorld
	// The remaining fields are set only for a save dialog.
	isOccupied, isMinecraftWorld, belongsToOpenWorld bool
}

// readPathStatus returns the status of path. openWorldPath is "" if no world is open.
func readPathStatus(path string, options FileBrowserOptions, openWorldPath string) pathStatus {
	info, err := os.Stat(path)
	status := pathStatus{exists: err == nil, isDirectory: err == nil && info.IsDir()}
	status.isWorld = status.isDirectory && options.IsWorld != nil && options.IsWorld(path)
	if options.DefaultName != "" {
		status.isOccupied = storage.CheckTargetFree(path) != nil
		status.isMinecraftWorld = disk.Exists(filepath.Join(path, "level.dat"))
		status.belongsToOpenWorld = openWorldPath != "" && storage.WouldOverwriteWorld(openWorldPath, path)
	}
	return status
}
