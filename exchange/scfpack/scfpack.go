// Package scfpack reads and writes the game's furniture packs: zip archives with one XML file of designs.
package scfpack

import (
	"archive/zip"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world/project"
)

// Extension is the file name extension of a pack.
const Extension = ".scfpack"

const (
	entryName = "FurnitureDesigns.xml"
	// maxSize limits the archive and its XML, in bytes. It holds 1,024 designs in which no adjacent voxels are equal.
	maxSize = 64 << 20
	// maxDesignCount is the number of design indices in the largest modded game.
	maxDesignCount = 8192
)

var errTooLarge = message.Errorf("it is larger than %d MiB or has more than %d designs", maxSize>>20, maxDesignCount)

// GetName returns the name of the pack at path, which is that of its file.
func GetName(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// ReadFile is [Read] for the file at path. Its errors name the file.
func ReadFile(path string) (map[int]voxel.Design, error) {
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	designs, err := Read(file, info.Size())
	if err != nil {
		return nil, message.Errorf("cannot read the furniture pack %s: %w", path, err)
	}
	return designs, nil
}

// Read returns the designs of the pack in r, which has size bytes, by index.
func Read(r io.ReaderAt, size int64) (map[int]voxel.Design, error) {
	if size > maxSize {
		return nil, errTooLarge
	}
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return nil, errors.New("it is not a zip archive, or it is damaged")
	}
	entryIndex := slices.IndexFunc(archive.File, func(file *zip.File) bool { return file.Name == entryName })
	if entryIndex < 0 {
		return nil, errors.New("it holds no furniture")
	}
	data, err := readEntry(archive.File[entryIndex])
	if err != nil {
		return nil, err
	}
	designs, err := project.ParseDesignPack(data)
	if len(designs) > maxDesignCount {
		return nil, errTooLarge
	}
	return designs, err
}

func readEntry(entry *zip.File) ([]byte, error) {
	if entry.UncompressedSize64 > maxSize { // package zip returns no more than this size
		return nil, errTooLarge
	}
	reader, err := entry.Open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(reader)
	return data, errors.Join(err, reader.Close())
}

// WriteFile is [Write] for the file at path, which must not exist unless overwrite is set.
func WriteFile(path string, overwrite bool, designs map[int]voxel.Design) (notes message.Notes, err error) {
	err = disk.WriteOutputFile(path, overwrite, func(w io.Writer) (err error) {
		notes, err = Write(w, designs)
		return err
	})
	return notes, err
}

// Write writes a pack of those of designs whose states the unmodded game loads, with normalized names. The notes count
// the others.
func Write(w io.Writer, designs map[int]voxel.Design) (notes message.Notes, err error) {
	isUnloadable := func(index int) bool { return !furniture.HasLoadableGrid(designs[index], furniture.MaxResolution) }
	loadableDesigns := map[int]voxel.Design{}
	for index, design := range designs {
		if !slices.ContainsFunc(furniture.ListStates(designs, index), isUnloadable) {
			loadableDesigns[index] = furniture.Normalize(design)
		}
	}
	if len(loadableDesigns) == 0 {
		return nil, errors.New("there is no furniture that a pack can hold")
	}
	notes.AddCount(len(designs)-len(loadableDesigns), "design", "Left out %s that only a game with mods can load.")
	archive := zip.NewWriter(w)
	// The game rejects an entry with no date. A constant one does not depend on the system clock.
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: entryName, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
	if err != nil {
		return nil, err
	}
	if _, err := io.WriteString(entry, project.FormatDesignPack(loadableDesigns)); err != nil {
		return nil, err
	}
	return notes, archive.Close()
}
