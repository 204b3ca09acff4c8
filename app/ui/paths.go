package ui

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// bookmark is a directory in the file browser's sidebar.
type bookmark struct {
	name, path string
	icon       fyne.Resource
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func getHomeDirectory() string {
	dir, _ := os.UserHomeDir() // on error, the browser starts in the working directory
	return dir
}

func listBookmarks() []bookmark {
	dir := getHomeDirectory()
	bookmarks := []bookmark{
		{Tr("Home"), dir, theme.HomeIcon()},
		{Tr("Desktop"), filepath.Join(dir, "Desktop"), theme.DesktopIcon()},
		{Tr("Downloads"), filepath.Join(dir, "Downloads"), theme.DownloadIcon()},
		{Tr("Documents"), filepath.Join(dir, "Documents"), theme.DocumentIcon()},
	}
	if runtime.GOOS == "windows" {
		for letter := 'C'; letter <= 'Z'; letter++ {
			bookmarks = append(bookmarks, bookmark{string(letter) + ":", string(letter) + `:\`, theme.StorageIcon()})
		}
	} else {
		bookmarks = append(bookmarks, bookmark{Tr("Computer"), "/", theme.ComputerIcon()})
		for _, pattern := range []string{"/media/*/*", "/run/media/*/*", "/Volumes/*"} {
			drives, _ := filepath.Glob(pattern) // the patterns are valid
			for _, drive := range drives {
				bookmarks = append(bookmarks, bookmark{TruncateText(filepath.Base(drive), 12), drive, theme.StorageIcon()})
			}
		}
	}
	return slices.DeleteFunc(bookmarks, func(p bookmark) bool { return !isDirectory(p.path) })
}

// findInitialDirectory returns the first existing absolute directory among preferredDirectories, Downloads and the
// home directory. It falls back to the working directory.
func findInitialDirectory(preferredDirectories ...string) string {
	workingDirectory, _ := os.Getwd()
	directories := append(preferredDirectories, filepath.Join(getHomeDirectory(), "Downloads"), getHomeDirectory())
	if i := slices.IndexFunc(directories, func(path string) bool { return filepath.IsAbs(path) && isDirectory(path) }); i >= 0 {
		return directories[i]
	}
	return workingDirectory
}

// resolvePath makes a typed or pasted path absolute. It trims quotes and spaces, expands a leading ~, and resolves
// a relative path against directory.
func resolvePath(directory, input string) string {
	input = strings.Trim(input, `" `)
	if pathSuffix, ok := strings.CutPrefix(input, "~"); ok && (pathSuffix == "" || os.IsPathSeparator(pathSuffix[0])) {
		input = getHomeDirectory() + pathSuffix
	}
	if filepath.IsAbs(input) {
		return filepath.Clean(input)
	}
	return filepath.Join(directory, input)
}

// FormatPath abbreviates the home directory to ~ and keeps only the last 48 runes of path, which are the most
// specific.
func FormatPath(path string) string {
	const maxLength = 48
	if pathSuffix, ok := strings.CutPrefix(path, getHomeDirectory()+"/"); ok && getHomeDirectory() != "" {
		path = "~/" + pathSuffix
	}
	if runes := []rune(path); len(runes) > maxLength {
		return "…" + string(runes[len(runes)-maxLength:])
	}
	return path
}

func FormatBaseName(path string) string { return TruncateText(filepath.Base(path), 50) }

// directoryEntry is a row of the file browser.
type directoryEntry struct {
	name         string
	isDirectory  bool
	isSelectable bool // true if the entry matches FileBrowserOptions.IsWorld or Extensions
}

func listDirectory(directory string, options FileBrowserOptions) ([]directoryEntry, error) {
	files, err := os.ReadDir(directory)
	var entries []directoryEntry
	for _, file := range files {
		path := filepath.Join(directory, file.Name())
		if strings.HasPrefix(file.Name(), ".") {
			continue
		}
		entry := directoryEntry{name: file.Name(), isDirectory: isDirectory(path)}
		entry.isSelectable = options.IsWorld != nil && options.IsWorld(path) ||
			!entry.isDirectory && slices.Contains(options.Extensions, strings.ToLower(filepath.Ext(path)))
		if entry.isDirectory || entry.isSelectable || options.DefaultName != "" {
			entries = append(entries, entry)
		}
	}
	getSortRank := func(e directoryEntry) int {
		return slices.Index([]bool{e.isSelectable, e.isDirectory, true}, true)
	}
	slices.SortFunc(entries, func(a, b directoryEntry) int {
		return cmp.Or(getSortRank(a)-getSortRank(b), strings.Compare(strings.ToLower(a.name), strings.ToLower(b.name)))
	})
	return entries, err
}

func EnsureExtension(name, extension string) string {
	if strings.EqualFold(filepath.Ext(name), extension) {
		return name
	}
	return name + extension
}

// SanitizeFileName converts a world name to a file name of at most 40 runes, replacing the characters that Windows
// forbids.
func SanitizeFileName(name string) string {
	name = strings.Trim(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, TruncateText(name, 40)), " .")
	if name == "" {
		return "World"
	}
	return name
}
