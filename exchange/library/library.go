// Package library stores builds for pasting into any world. It lists three kinds of entries: builds that the user has
// saved, the starter builds, and the schematics in directories that the user has added.
//
// Each saved build and each link to a directory is one file, which is replaced atomically. There is no index, so
// several windows can share a library, and a damaged file affects no other. All functions may be called concurrently.
package library

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terrace/exchange/library/starter"
	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/tools"
)

// The extensions of the files in the library's directory.
const (
	buildExtension = ".zip"
	linkExtension  = ".json"
)

// Contents is the result of [ListContents].
type Contents struct {
	// Entries has the saved builds by name, then the starter builds, then the schematics of each directory.
	Entries     []Entry
	Directories []Directory
}

// getLibraryPath joins elem to the library's directory.
func getLibraryPath(elem ...string) (string, error) {
	return datadir.Path(append([]string{"library"}, elem...)...)
}

// ListContents lists the library. An unreadable file is an entry with Err set. It deletes the cached thumbnails that
// belong to no entry.
func ListContents(ctx context.Context) (contents Contents, err error) {
	libraryPath, err := getLibraryPath()
	if err != nil {
		return contents, err
	}
	files, err := os.ReadDir(libraryPath)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return contents, message.Errorf("cannot read %s: %w", libraryPath, unwrapPathError(err))
	}
	for _, file := range files {
		switch path := filepath.Join(libraryPath, file.Name()); {
		case ctx.Err() != nil:
			return Contents{}, ctx.Err()
		case file.IsDir():
		case filepath.Ext(path) == buildExtension:
			contents.Entries = append(contents.Entries, readSavedEntry(path))
		case filepath.Ext(path) == linkExtension:
			if directory, err := readLink(path); err != nil {
				contents.Entries = append(contents.Entries, newUnreadableEntry(path, err))
			} else {
				contents.Directories = append(contents.Directories, directory)
			}
		}
	}
	slices.SortStableFunc(contents.Entries, func(a, b Entry) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	for _, build := range starter.ListBuilds() {
		contents.Entries = append(contents.Entries, Entry{Kind: Starter, Name: build.Name, generateStructure: build.Generate})
	}
	slices.SortFunc(contents.Directories, func(a, b Directory) int { return cmp.Compare(a.Path, b.Path) })
	for i, directory := range contents.Directories {
		var entries []Entry
		entries, contents.Directories[i].Err = listSchematics(ctx, directory.Path)
		contents.Entries = append(contents.Entries, entries...)
	}
	if ctx.Err() != nil {
		return Contents{}, ctx.Err()
	}
	pruneThumbnails(contents.Entries)
	return contents, nil
}

// SaveBuild adds clip, an unmodified result of [tools.Region.Copy], under name. Names need not be unique, and are no
// part of any path.
func SaveBuild(ctx context.Context, name string, clip tools.Clip) error {
	name, err := NormalizeName(name)
	if err != nil {
		return err
	}
	record, err := clip.ToRecord()
	if err != nil {
		return err
	}
	data, err := encodeBuild(ctx, name, record)
	if err != nil {
		return message.Errorf("cannot save “%s”: %w", name, err)
	}
	path, err := getLibraryPath(strings.ToLower(rand.Text()) + buildExtension)
	if err != nil {
		return err
	}
	return disk.WriteOutputFile(path, false, disk.BytesContents(data))
}

// RenameBuild changes the name of entry, which must be of the kind [Saved].
func RenameBuild(entry Entry, name string) error {
	name, err := NormalizeName(name)
	if err != nil {
		return err
	}
	if entry.Kind != Saved {
		return errNotSaved
	}
	data, err := readBuildFile(entry.Path, func(d *buildDecoder) ([]byte, error) { return encodeRenamedBuild(d, name) })
	if err != nil {
		return err
	}
	return disk.WriteOutputFile(entry.Path, true, disk.BytesContents(data))
}

var errNotSaved = errors.New("only a build that you saved can be renamed or removed")

// RemoveBuild deletes the file of entry. It returns an error unless [Entry.IsRemovable] is true.
func RemoveBuild(entry Entry) error {
	if !entry.IsRemovable() {
		return cmp.Or(entry.Err, errNotSaved)
	}
	return removeFile(entry.Path)
}

func removeFile(path string) error {
	if err := disk.RemoveIfPresent(disk.OS{}, path); err != nil {
		return message.Errorf("cannot remove %s: %w", path, unwrapPathError(err))
	}
	return nil
}

// readBuildFile returns the result of decode for the build file at path. Its error names path.
func readBuildFile[T any](path string, decode func(*buildDecoder) (T, error)) (result T, err error) {
	defer func() {
		if err != nil {
			err = message.Errorf("cannot read %s: %w", path, unwrapPathError(err))
		}
	}()
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return result, err
	}
	defer file.Close() //nolint:errcheck // read-only
	info, err := file.Stat()
	if err != nil {
		return result, err
	}
	decoder, err := newBuildDecoder(file, info.Size())
	if err != nil {
		return result, err
	}
	return decode(decoder)
}

// unwrapPathError returns the cause of a [fs.PathError], for a message that names the path itself, and otherwise err.
func unwrapPathError(err error) error {
	if pathError, isPathError := errors.AsType[*fs.PathError](err); isPathError {
		return pathError.Err
	}
	return err
}
