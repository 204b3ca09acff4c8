package storage

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/regions"
)

// ArchiveExtension is the file extension of a world archive.
const ArchiveExtension = ".scworld"

// PackageExtension is the file extension of the multiplayer fork's archive, which also has a manifest.
const PackageExtension = ".scpkg"

// The names of the game's files.
const (
	projectXMLName      = "Project.xml"
	projectJSONName     = "Project.json"
	projectBackupName   = "Project.bak"
	snapshotName        = "AdventureRestart.snapshot"
	embeddedContentName = "EmbeddedContent"
	nodeStoreName       = "Chunks32fs.dat"
)

var (
	// projectFileNames is in order of preference.
	projectFileNames = []string{projectXMLName, projectJSONName, projectBackupName}
	// identifyingNames are the names that identify a directory as a world.
	identifyingNames = []string{
		projectXMLName, projectJSONName, projectBackupName, nodeStoreName,
		string(FormatChunks), string(FormatChunks32), string(FormatChunks32h), string(FormatRegions),
	}
	gameFileNames = append([]string{snapshotName, embeddedContentName}, identifyingNames...)
)

// normalizeName returns a slash-separated path within a world in the game's letter case, with a region file
// in its directory. Copying a world between devices can change the case, and Android is case-sensitive.
func normalizeName(name string) string {
	firstElement, rest, isNested := strings.Cut(name, "/")
	for _, gameName := range gameFileNames {
		if strings.EqualFold(firstElement, gameName) {
			firstElement = gameName
		}
	}
	if pos, ok := regions.ParseFileName(path.Base(name)); ok && (!isNested || firstElement == regions.DirectoryName) {
		return regions.DirectoryName + "/" + pos.FileName()
	}
	if isNested {
		return firstElement + "/" + rest
	}
	return firstElement
}

// isIdentifyingName reports whether the first element of name, in any letter case, is in identifyingNames.
func isIdentifyingName(name string) bool {
	firstElement, _, _ := strings.Cut(normalizeName(name), "/")
	return slices.Contains(identifyingNames, firstElement)
}

// isBareRegionName reports whether name is a region file name with no directory.
func isBareRegionName(name string) bool {
	_, ok := regions.ParseFileName(name)
	return ok
}

func hasArchiveExtension(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ArchiveExtension) || HasPackageExtension(path)
}

// HasPackageExtension reports whether path ends in [PackageExtension], ignoring case.
func HasPackageExtension(path string) bool {
	return strings.EqualFold(filepath.Ext(path), PackageExtension)
}

// isArchivePath reports whether saving at path writes an archive.
func isArchivePath(path string) bool {
	return hasArchiveExtension(path) || strings.EqualFold(filepath.Ext(path), ".zip")
}

// deriveWorldName returns the sanitized base name of path, without archive extensions.
func deriveWorldName(path string) string {
	name := filepath.Base(path)
	for _, extension := range []string{".zip", ArchiveExtension, PackageExtension} {
		if strings.EqualFold(filepath.Ext(name), extension) {
			name = name[:len(name)-len(extension)]
		}
	}
	return message.Sanitize(name)
}

// canonicalizePath returns path made absolute, with symbolic links resolved where it or its parent exists.
// Locks and backups are keyed by the result.
func canonicalizePath(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if resolvedPath, err := filepath.EvalSymlinks(path); err == nil {
		return resolvedPath, nil
	}
	if parent, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(parent, filepath.Base(path)), nil
	}
	return path, nil
}

// WouldOverwriteWorld reports whether writing at path would replace the directory or archive
// at worldPath, or one of the game's files in it.
func WouldOverwriteWorld(worldPath, path string) bool {
	worldInfo, err := os.Stat(worldPath)
	if path == "" || err != nil {
		return false
	}
	if path, err = canonicalizePath(path); err != nil {
		return false
	}
	for child := ""; ; child, path = filepath.Base(path), filepath.Dir(path) {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, worldInfo) {
			return child == "" || slices.Contains(gameFileNames, normalizeName(child)) || isIdentifyingName(child)
		}
		if filepath.Dir(path) == path {
			return false
		}
	}
}

// fileExtensions lists the extensions of formats that players exchange, which are unlikely to be meant as
// directory names.
var fileExtensions = []string{
	".schem", ".schematic", ".litematic", ".nbt", ".mcworld", ".mcpack", ".mcaddon", ".mcstructure", ".mca", ".scworld", ".scpkg",
	".zip", ".7z", ".rar", ".tar", ".gz", ".tgz", ".glb", ".gltf", ".obj", ".vox", ".stl", ".scfpack",
	".png", ".jpg", ".jpeg", ".tif", ".tiff", ".dat", ".xml", ".json", ".txt",
}

// HasFileExtension reports whether path has the extension of a known file format, ignoring case.
func HasFileExtension(path string) bool {
	return slices.Contains(fileExtensions, strings.ToLower(filepath.Ext(filepath.Clean(path))))
}
