package storage

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/regions"
	"terrace/world/project"
)

// fileIndex lists the game's files in one directory.
type fileIndex struct {
	dir string
	// diskNames maps each normalized name to the name on disk.
	diskNames map[string]string
	// terrainNames has the file or directory of each format that is present.
	terrainNames map[Format]string
}

func readFileIndex(dir string) (fileIndex, error) {
	entries, err := os.ReadDir(dir)
	index := fileIndex{dir, map[string]string{}, map[Format]string{}}
	for _, entry := range entries {
		name := normalizeName(entry.Name())
		if name == regions.DirectoryName && entry.Type().IsRegular() {
			continue // the game's importer turns a directory entry of an archive into such a file
		}
		if index.diskNames[name] != name {
			index.diskNames[name] = entry.Name()
		}
		if isBareRegionName(entry.Name()) {
			index.terrainNames[FormatRegions] = "."
		}
	}
	for _, version := range lastVersions {
		if name := index.diskNames[string(FormatOf(version))]; name != "" {
			index.terrainNames[FormatOf(version)] = name
		}
	}
	return index, err
}

func (x fileIndex) has(name string) bool { return x.diskNames[name] != "" }

// hasPrimaryProject reports whether Project.xml or Project.json exists.
func (x fileIndex) hasPrimaryProject() bool { return x.has(projectXMLName) || x.has(projectJSONName) }

func (x fileIndex) hasProject() bool { return x.hasPrimaryProject() || x.has(projectBackupName) }

func (x fileIndex) isWorld() bool {
	return x.hasProject() || len(x.terrainNames) > 0 || x.has(nodeStoreName)
}

// getProjectName returns the disk name of the primary project file, or "Project.xml" if there is none.
func (x fileIndex) getProjectName() string {
	return cmp.Or(x.diskNames[projectXMLName], x.diskNames[projectJSONName], projectXMLName)
}

// selectProjectName returns the name of the file to which doc is written.
func (x fileIndex) selectProjectName(doc *project.Document) string {
	if doc.IsJSON() && (x.has(projectJSONName) || !x.has(projectXMLName)) {
		return cmp.Or(x.diskNames[projectJSONName], projectJSONName)
	}
	return x.getProjectName()
}

func (x fileIndex) getRegionsDirName() string {
	return cmp.Or(x.diskNames[regions.DirectoryName], regions.DirectoryName)
}

func (x fileIndex) joinPath(name string) string { return filepath.Join(x.dir, name) }

// readProject parses the first readable file of projectFileNames. It returns a nil doc if there is none,
// with the first read error if any exists. isFallback is set for Project.bak.
func (x fileIndex) readProject() (doc *project.Document, isFallback bool, err error) {
	for _, name := range projectFileNames {
		if !x.has(name) {
			continue
		}
		doc, readErr := project.Read(x.joinPath(x.diskNames[name]))
		if readErr == nil {
			return doc, name == projectBackupName, nil
		}
		err = cmp.Or(err, message.Errorf("%s cannot be read (%w); restore a backup or export the world from the game again", name, readErr))
	}
	return nil, false, err
}

// listTerrainFiles returns the slash-separated paths of the files of each format that is present.
func (x fileIndex) listTerrainFiles() ([]string, error) {
	var names []string
	for _, version := range lastVersions {
		name := x.terrainNames[FormatOf(version)]
		if name == "" {
			continue
		}
		if FormatOf(version) != FormatRegions {
			names = append(names, name)
			continue
		}
		entries, err := os.ReadDir(x.joinPath(name))
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if isBareRegionName(strings.TrimSuffix(entry.Name(), ".new")) {
				names = append(names, path.Join(name, entry.Name()))
			}
		}
	}
	return names, nil
}

// listEditableFiles returns the primary project file, if any, and then the terrain files.
// A save changes no others, except for the restart snapshot.
func (x fileIndex) listEditableFiles() ([]string, error) {
	names, err := x.listTerrainFiles()
	if x.hasPrimaryProject() {
		names = append([]string{x.getProjectName()}, names...)
	}
	return names, err
}

// listWorldFiles returns the files that a copy or a full backup includes.
func (x fileIndex) listWorldFiles() ([]string, error) {
	terrainFiles, err := x.listTerrainFiles()
	if err != nil || !x.hasProject() {
		return terrainFiles, err // without a project file, other files may be unrelated
	}
	names, err := listFilesRecursively(x.dir)
	names = append(names, terrainFiles...) // the walk does not follow a Regions directory that is a symbolic link
	slices.Sort(names)
	return slices.Compact(names), err
}

// listMisplacedRegions returns the region files directly in x.dir that have no counterpart in the Regions directory.
func (x fileIndex) listMisplacedRegions() (names []string) {
	isInRegionsDir := map[string]bool{}
	entries, _ := os.ReadDir(x.joinPath(x.getRegionsDirName())) // the directory may not exist
	for _, entry := range entries {
		isInRegionsDir[normalizeName(entry.Name())] = true
	}
	entries, _ = os.ReadDir(x.dir) // readFileIndex has listed it
	for _, entry := range entries {
		if isBareRegionName(entry.Name()) && !isInRegionsDir[normalizeName(entry.Name())] {
			names = append(names, entry.Name())
		}
	}
	return names
}

// readEditableFiles returns the index of dir and its [fileIndex.listEditableFiles].
func readEditableFiles(dir string) (fileIndex, []string, error) {
	index, err := readFileIndex(dir)
	if err != nil {
		return index, nil, err
	}
	names, err := index.listEditableFiles()
	return index, names, err
}
