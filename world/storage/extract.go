package storage

import (
	"context"
	"errors"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/regions"
	"terrace/world/internal/archive"
	"terrace/world/project"
)

// extractionResult is the result of extracting a world archive.
type extractionResult struct {
	// damagedEntries has the files that were extracted only in part.
	damagedEntries []string
	// misplacedRegions has the region files that the archive stores outside the Regions directory.
	misplacedRegions []string
	// readOnlyReason is set if overwriting the archive would lose data.
	readOnlyReason message.Text
	// envelope is nil unless the archive is a package.
	envelope *archive.Envelope
}

// archiveFile is an archive entry with its normalized name.
type archiveFile struct {
	archive.Entry
	name string
}

// extractArchive writes the world in the archive at archivePath to dir, under normalized names. progress may be nil.
func extractArchive(ctx context.Context, archivePath, dir string, progress func(done, total int)) (result extractionResult, err error) {
	file, err := disk.OpenWithRetry(archivePath)
	if err != nil {
		return result, err
	}
	defer file.Close() //nolint:errcheck // read-only
	entries, prefix, err := listArchiveEntries(file)
	if err != nil {
		return result, err
	}
	files, err := result.selectFiles(entries, prefix)
	if err != nil {
		return result, err
	}
	if result.envelope, err = archive.ReadEnvelope(entries, prefix); err != nil {
		result.readOnlyReason = message.FromError(err)
	} else if result.envelope != nil {
		result.readOnlyReason = message.Text{} // a save keeps the entries outside the world
	}
	extractFile := func(f archiveFile) (archiveFile, error) { return f, f.Extract(ctx, filepath.Join(dir, f.name)) }
	doneCount := 0
	for f, err := range parallel.MapOrdered(slices.Values(files), extractFile) {
		doneCount++
		if progress != nil {
			progress(doneCount, len(files))
		}
		switch {
		case errors.Is(err, archive.ErrDamaged):
			result.recordDamage(f, dir)
		case disk.IsFull(err):
			return result, message.Errorf("there is no room to unpack it (free some space, or set TERRACE_HOME to a folder with room): %w", err)
		case err != nil:
			return result, err
		}
	}
	return result, nil
}

// selectFiles returns the entries whose name starts with prefix. If two entries have the same name, it keeps the
// later one.
func (e *extractionResult) selectFiles(entries []archive.Entry, prefix string) (files []archiveFile, err error) {
	indexByName := map[string]int{}
	for _, entry := range entries {
		name, hasPrefix := strings.CutPrefix(entry.Name, prefix)
		if !hasPrefix {
			e.readOnlyReason = message.New("the archive also holds files that are not part of the world, which saving over it would lose")
			continue
		}
		if isBareRegionName(name) {
			e.misplacedRegions = append(e.misplacedRegions, name)
		}
		name = normalizeName(name)
		if strings.HasPrefix(name, "Project.") && entry.Size > project.MaxSize {
			return nil, message.Errorf("its %s is larger than %d MiB, which no real world's is", name, project.MaxSize>>20)
		}
		key := name
		if runtime.GOOS != "linux" {
			key = strings.ToLower(name) // otherwise two goroutines would write one file on a case-insensitive file system
		}
		if i, isDuplicate := indexByName[key]; isDuplicate {
			files[i].Entry = entry
			continue
		}
		indexByName[key] = len(files)
		files = append(files, archiveFile{entry, name})
	}
	return files, nil
}

// recordDamage makes the archive read-only if no byte of a terrain or project file was extracted to dir.
// Another program may still be able to read that file.
func (e *extractionResult) recordDamage(f archiveFile, dir string) {
	e.damagedEntries = append(e.damagedEntries, f.name)
	info, err := os.Stat(filepath.Join(dir, f.name))
	if isIdentifyingName(f.name) && f.Size > 0 && (err != nil || info.Size() == 0) {
		e.readOnlyReason = message.New("a part of the archive cannot be read at all, and saving over it would lose that part")
	}
}

// listArchiveEntries returns all entries of file, and the name prefix of the world's entries.
func listArchiveEntries(file *os.File) (entries []archive.Entry, prefix string, err error) {
	info, err := file.Stat()
	if err != nil {
		return nil, "", err
	}
	entries, err = archive.ListEntries(file, info.Size())
	if errors.Is(err, archive.ErrNotZip) {
		return nil, "", diagnoseNonZipFile(file)
	} else if err != nil {
		return nil, "", err
	}
	prefix, err = findWorldPrefix(entries)
	return entries, prefix, err
}

func diagnoseNonZipFile(file *os.File) error {
	signature := make([]byte, 4)
	if n, _ := file.ReadAt(signature, 0); n == 0 {
		return errors.New("the file is empty; copy or export the world again")
	}
	if string(signature) == "PK\x03\x04" {
		return errors.New("the archive is cut short, as after an unfinished download; copy or export the world again")
	}
	return errors.New("it is not a Survivalcraft world; choose a .scworld file, or the folder that holds Project.xml")
}

// findWorldPrefix returns the directory of the world in an archive, with a trailing slash, or "" for the root.
func findWorldPrefix(entries []archive.Entry) (string, error) {
	prefixes := map[string]bool{}
	var prefix string
	notFoundErr := errNoWorld
	if archive.IsPackage(entries) {
		notFoundErr = errOtherPackage
	}
	for _, entry := range entries {
		dir, base := path.Split(entry.Name)
		switch {
		case base == "level.dat":
			notFoundErr = errMinecraftWorld
		case hasArchiveExtension(base):
			notFoundErr = message.Errorf("the world is in another archive inside this one; unpack this one and open %s", message.Sanitize(base))
		case isIdentifyingName(base):
			if strings.EqualFold(path.Base(dir), regions.DirectoryName) {
				dir = dir[:len(dir)-len(regions.DirectoryName+"/")]
			}
			prefix, prefixes[dir] = dir, true
		}
	}
	switch {
	case prefixes[""]:
		return "", nil
	case len(prefixes) == 0:
		return "", notFoundErr
	case len(prefixes) > 1:
		return "", message.Errorf("it holds %d worlds; unpack it and open the folder to choose one", len(prefixes))
	}
	return prefix, nil
}

// visitArchiveEntries calls visit with the world's entries in the archive at path, by normalized name. It does not
// call visit if the archive cannot be listed.
func visitArchiveEntries(path string, visit func(map[string]archive.Entry)) {
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return
	}
	defer file.Close() //nolint:errcheck // read-only
	entries, prefix, err := listArchiveEntries(file)
	if err != nil {
		return
	}
	entriesByName := map[string]archive.Entry{}
	for _, entry := range entries {
		if name, hasPrefix := strings.CutPrefix(entry.Name, prefix); hasPrefix {
			entriesByName[normalizeName(name)] = entry
		}
	}
	visit(entriesByName)
}

// isWorldArchive reports whether path is a .scworld file, or a package of a world and not of a mod or a skin.
func isWorldArchive(path string) (hasWorld bool) {
	if !HasPackageExtension(path) {
		return hasArchiveExtension(path)
	}
	visitArchiveEntries(path, func(map[string]archive.Entry) { hasWorld = true })
	return hasWorld
}

// readArchiveProject returns the project in the archive at path, or nil if none is readable.
func readArchiveProject(path string) (doc *project.Document) {
	visitArchiveEntries(path, func(entries map[string]archive.Entry) {
		for _, name := range projectFileNames {
			if entry, exists := entries[name]; exists && doc == nil && entry.Size <= project.MaxSize {
				if data, err := entry.ReadAll(); err == nil {
					doc, _ = project.Parse(data) // on error, the next name is tried
				}
			}
		}
	})
	return doc
}
