package storage

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"terrace/internal/disk"
	"terrace/world/internal/archive"
	"terrace/world/internal/journal"
)

// fileSet maps slash-separated relative paths to file contents.
type fileSet map[string]disk.Contents

// newFileSet returns the files at names, relative to dir. They are read when the set is written.
func newFileSet(ctx context.Context, dir string, names []string) fileSet {
	files := fileSet{}
	for _, name := range names {
		files[name] = disk.FileContents(ctx, filepath.Join(dir, name))
	}
	return files
}

// writeTo writes the files below dir, and syncs their directories.
func (files fileSet) writeTo(fsys disk.FS, dir string) error {
	parents := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		target := filepath.Join(dir, name)
		parents[filepath.Dir(target)] = true
		if err := disk.MakeDirectory(fsys, filepath.Dir(target)); err != nil {
			return err
		}
		if err := disk.WriteFile(fsys, target, files[name]); err != nil {
			return err
		}
	}
	return disk.SyncDirectories(fsys, parents)
}

// listFilesRecursively returns the slash-separated paths of the regular files below dir, except for the journal's.
func listFilesRecursively(dir string) (names []string, err error) {
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name, err := filepath.Rel(dir, path)
		if name == journal.StagingDirName && entry.IsDir() {
			return fs.SkipDir
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			names = append(names, filepath.ToSlash(name))
		}
		return err
	})
	return names, err
}

// writeArchive atomically replaces the file at l.path with an archive of l.dir.
func (l *location) writeArchive(ctx context.Context, fsys disk.FS) error {
	names, err := listFilesRecursively(l.dir)
	if err != nil {
		return err
	}
	if l.envelope != nil {
		return disk.Replace(fsys, l.path, l.envelope.Pack(ctx, l.dir, names))
	}
	return disk.Replace(fsys, l.path, archive.Pack(ctx, l.dir, names))
}

// replaceWorldFiles atomically writes files into dir, and removes the other terrain, project and embedded files there.
// It keeps unrelated files.
func replaceWorldFiles(ctx context.Context, fsys disk.FS, dir string, files fileSet) error {
	index, oldNames, err := listReplacedFiles(dir)
	if err != nil {
		return err
	}
	// Reuse the existing letter case: on a case-insensitive disk both spellings are one file.
	oldSpellings := map[string]string{}
	for _, name := range oldNames {
		oldSpellings[normalizeName(name)] = name
	}
	// Write new terrain before the project that references it, and remove old terrain last.
	var additions, projectChanges, removals []journal.Change
	isWritten := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		change := journal.Change{Name: name, Contents: files[name]}
		if oldName := oldSpellings[normalizeName(name)]; oldName != "" && files[oldName] == nil && !isWritten[oldName] {
			change.Name = oldName
		}
		isWritten[change.Name] = true
		if change.Name == index.getProjectName() {
			projectChanges = append(projectChanges, change)
		} else {
			additions = append(additions, change)
		}
	}
	for _, name := range oldNames {
		if !isWritten[name] {
			removals = append(removals, journal.Change{Name: name})
		}
	}
	changes := slices.Concat(additions, projectChanges, removals)
	return journal.Transaction{Dir: dir, SentinelFile: index.getProjectName(), Changes: changes}.Commit(ctx, fsys)
}

// listReplacedFiles returns the files in dir that belong to the world there.
func listReplacedFiles(dir string) (fileIndex, []string, error) {
	index, names, err := readEditableFiles(dir)
	if err != nil || !index.hasProject() {
		return index, names, err
	}
	for _, name := range []string{projectBackupName, snapshotName} {
		if index.has(name) {
			names = append(names, index.diskNames[name])
		}
	}
	if embeddedDir := index.diskNames[embeddedContentName]; embeddedDir != "" {
		embeddedNames, err := listFilesRecursively(index.joinPath(embeddedDir))
		if err != nil {
			return index, nil, err
		}
		for _, name := range embeddedNames {
			names = append(names, path.Join(embeddedDir, name))
		}
	}
	return index, names, nil
}
