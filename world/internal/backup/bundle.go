// Package backup stores earlier states of a world outside the game's directories.
//
// Each backup is a bundle: a zip archive with a manifest, whole files under "files/" and chunk records under
// "chunks/". From version 2, a chunk of which a save changes only the climate is stored under "climate/".
// Autosaves are bundles too.
package backup

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/klauspost/compress/zip"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
)

const (
	latestVersion   = 2
	manifestName    = "manifest.json"
	filePrefix      = "files/"
	chunkPrefix     = "chunks/"
	climatePrefix   = "climate/"
	maxManifestSize = 1 << 20
	maxRecordSize   = 1 << 20
)

// Fingerprint identifies the state of a world's files, to detect changes.
type Fingerprint struct {
	// Project is a digest of the project file, which the game rewrites whenever it plays the world.
	Project string `json:"project"`
	// Terrain is a digest of the names, sizes and modification times of the terrain files.
	Terrain string `json:"terrain"`
}

// Manifest describes a bundle.
type Manifest struct {
	Version int       `json:"version"`
	Time    time.Time `json:"time"`
	// World is the path of the world, and Format the name of its terrain format.
	World  string `json:"world"`
	Format string `json:"format"`
	Seed   int32  `json:"seed"`
	// Summary describes in English the change that follows a backup, or the edits in an autosave.
	Summary string `json:"summary"`
	// IsFull is set if the bundle holds all of the world's files, and not only selected chunks.
	IsFull bool `json:"whole"`
	// Before is the fingerprint of the world when the bundle was created.
	Before Fingerprint `json:"before"`
	// ProjectAfter is the digest of the project file after the change.
	ProjectAfter string `json:"projectAfter"`
}

// Bundle is a bundle that is open for reading. The caller must close it.
type Bundle struct {
	Manifest
	Files    map[string]Item
	Chunks   map[voxel.ChunkPos]Item
	Climates map[voxel.ChunkPos]Item
	io.Closer
}

// Item is a file, chunk record or climate map in an open bundle.
type Item struct{ file *zip.File }

// Open opens the bundle at path, and reads its manifest and its list of items.
func Open(path string) (*Bundle, error) {
	reader, err := zip.OpenReader(path)
	if err != nil {
		return nil, message.Errorf("%s cannot be read: %w", path, err)
	}
	b, err := readBundle(&reader.Reader)
	if err != nil {
		return nil, errors.Join(message.Errorf("%s cannot be read: %w", path, err), reader.Close())
	}
	b.Closer = reader
	return b, nil
}

func readBundle(reader *zip.Reader) (*Bundle, error) {
	b := &Bundle{Files: map[string]Item{}, Chunks: map[voxel.ChunkPos]Item{}, Climates: map[voxel.ChunkPos]Item{}}
	for _, file := range reader.File {
		var pos voxel.ChunkPos
		if name, ok := strings.CutPrefix(file.Name, filePrefix); ok && filepath.IsLocal(name) {
			b.Files[name] = Item{file}
		} else if _, err := fmt.Sscanf(file.Name, chunkPrefix+"%d,%d", &pos.X, &pos.Z); err == nil {
			b.Chunks[pos] = Item{file}
		} else if _, err := fmt.Sscanf(file.Name, climatePrefix+"%d,%d", &pos.X, &pos.Z); err == nil {
			b.Climates[pos] = Item{file}
		} else if file.Name == manifestName {
			data, err := Item{file}.ReadAll(maxManifestSize)
			if err != nil {
				return nil, err
			}
			if err := json.Unmarshal(data, &b.Manifest); err != nil {
				return nil, err
			}
		}
	}
	if b.Version < 1 || b.Version > latestVersion {
		return nil, message.Errorf("it has format %d, which needs another version of Terrace", b.Version)
	}
	return b, nil
}

// IsEmpty reports whether the item's size is 0. An empty chunk record means that the chunk did not exist.
func (i Item) IsEmpty() bool { return i.file.UncompressedSize64 == 0 }

// Contents returns the item's data as a stream, which fails on a checksum mismatch or when ctx is canceled.
func (i Item) Contents(ctx context.Context) disk.Contents {
	return func(w io.Writer) error {
		r, err := i.file.Open()
		if err != nil {
			return err
		}
		return errors.Join(disk.Copy(ctx, w, r), r.Close())
	}
}

// ReadAll returns the item's data, or an error if it has more than limit bytes.
func (i Item) ReadAll(limit uint64) ([]byte, error) {
	if i.file.UncompressedSize64 > limit {
		return nil, message.Errorf("%s has %d bytes, but the limit is %d", i.file.Name, i.file.UncompressedSize64, limit)
	}
	r, err := i.file.Open()
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(r)
	return data, errors.Join(err, r.Close())
}

// ReadRecord returns the data of an item in [Bundle.Chunks].
func (i Item) ReadRecord() ([]byte, error) { return i.ReadAll(maxRecordSize) }

// ReadClimate decodes an item in [Bundle.Climates].
func (i Item) ReadClimate() (*voxel.ClimateMap, error) {
	climate := new(voxel.ClimateMap)
	data, err := i.ReadAll(uint64(len(climate)))
	if err == nil && len(data) != len(climate) {
		err = message.Errorf("%s is incomplete", i.file.Name)
	}
	for i, value := range data {
		climate[i] = voxel.Climate(value)
	}
	return climate, err
}
