package library

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"terrace/exchange"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/minecraft"
)

// Directory is a directory of schematics that the user has added. Its files are listed anew each time, and not copied.
type Directory struct {
	Path string
	// Err, if not nil, says why Path cannot be listed, such as that its drive is not connected.
	Err error

	linkPath string
}

// link is the contents of the file that adds a directory to the library.
type link struct {
	Version int    `json:"version"`
	Path    string `json:"path"`
}

// AddDirectory adds the directory at path, which must contain a schematic. Adding it again changes nothing.
func AddDirectory(ctx context.Context, path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	entries, err := listSchematics(ctx, path)
	if err != nil {
		return err
	}
	if len(entries) == 0 {
		return message.Errorf("%s holds no schematic that can be read; choose another folder", path)
	}
	linkPath, err := getLibraryPath(fmt.Sprintf("%.8x%s", sha256.Sum256([]byte(path)), linkExtension))
	if err != nil {
		return err
	}
	if _, err := readLink(linkPath); err == nil || errors.Is(err, ErrNewerVersion) {
		return err
	}
	return disk.WriteOutputFile(linkPath, true, func(w io.Writer) error { return json.NewEncoder(w).Encode(link{formatVersion, path}) })
}

// RemoveDirectory removes directory from the library. It deletes only the link, and nothing in directory.Path.
func RemoveDirectory(directory Directory) error { return removeFile(directory.linkPath) }

func readLink(linkPath string) (Directory, error) {
	var l link
	data, err := readFilePrefix(linkPath, maxJSONSize)
	if err == nil {
		err = parseVersionedJSON(data, &l)
	}
	if err == nil && !filepath.IsAbs(l.Path) {
		err = newDamageError("path")
	}
	if err != nil {
		return Directory{}, message.Errorf("cannot read %s: %w", linkPath, unwrapPathError(err))
	}
	return Directory{Path: l.Path, linkPath: linkPath}, nil
}

// readFilePrefix returns at most the first maxSize bytes of the file at path.
func readFilePrefix(path string, maxSize int64) ([]byte, error) {
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	return io.ReadAll(io.LimitReader(file, maxSize))
}

// listSchematics returns an entry for each Minecraft build directly in directoryPath, in file name order.
func listSchematics(ctx context.Context, directoryPath string) (entries []Entry, err error) {
	files, err := os.ReadDir(directoryPath)
	if err != nil {
		return nil, message.Errorf("cannot read %s: %w", directoryPath, unwrapPathError(err))
	}
	for _, file := range files {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		name, path := file.Name(), filepath.Join(directoryPath, file.Name())
		isHidden := strings.HasPrefix(name, ".") // such as the "._" files of macOS
		if format, _ := exchange.FindImport(name); format.ReadClip != nil && !file.IsDir() && !isHidden && !minecraft.IsWorld(path) {
			entries = append(entries, Entry{Kind: Schematic, Name: message.Sanitize(strings.TrimSuffix(name, filepath.Ext(name))), Path: path})
		}
	}
	return entries, nil
}
