// Package gametest reads worlds by the game's rules, for use in tests. It shares no code with Terrace's readers
// and writers, so it detects a mistake that they have in common.
package gametest

import (
	"encoding/xml"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Files maps the slash-separated relative paths of a world's files to their contents.
type Files map[string][]byte

// Terrain maps chunk coordinates {x, z} to chunks.
type Terrain map[[2]int32]Chunk

// Chunk is a stored chunk. Its functions take chunk-local coordinates.
type Chunk struct {
	// Record holds the stored bytes: a whole Chunks file record, or a region payload.
	Record  []byte
	Height  int
	Cell    func(x, y, z int) (id, data, light int)
	Climate func(x, z int) (temperature, humidity int)
	// Top returns the stored top height of a column. It is nil for region files, which store none.
	Top func(x, z int) int
}

// Read returns the files of the directory or archive at path. An archive must be valid for [Unzip].
func Read(path string) (Files, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		return Unzip(data)
	}
	files := Files{}
	return files, fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name], err = os.ReadFile(filepath.Join(path, name))
		}
		return err
	})
}

// Load returns the terrain that the game would load, or an error if the project or any listed chunk would fail to
// load.
func (f Files) Load() (Terrain, error) { return f.load(false) }

// Check is like Load, but also checks the invariants that a writer of Chunks files must maintain.
func (f Files) Check() (Terrain, error) { return f.load(true) }

func (f Files) load(isStrict bool) (Terrain, error) {
	var root struct {
		XMLName xml.Name `xml:"Project"`
		Version string   `xml:",attr"`
	}
	if err := xml.Unmarshal(f["Project.xml"], &root); err != nil {
		return nil, fmt.Errorf("parse Project.xml: %w", err)
	}
	var major, minor int
	_, err := fmt.Sscanf(root.Version, "%d.%d", &major, &minor)
	switch {
	case err != nil, major == 2 && minor >= 3: // forks use other version strings for 2.4
		return f.loadRegions()
	case major == 1 && minor <= 28:
		return chunksFileFormat{"Chunks.dat", 66576, 128, 2, -1}.load(f, isStrict)
	case major == 1, major == 2 && minor <= 1:
		return chunksFileFormat{"Chunks32.dat", 132112, 128, 4, -2}.load(f, isStrict)
	case major == 2:
		return chunksFileFormat{"Chunks32h.dat", 263184, 256, 4, -2}.load(f, isStrict)
	}
	return nil, fmt.Errorf("unsupported project version %q", root.Version)
}

func readInt32(data []byte, offset int) int32 {
	return int32(data[offset]) | int32(data[offset+1])<<8 | int32(data[offset+2])<<16 | int32(data[offset+3])<<24
}

func splitCell(word int32) (id, data, light int) {
	return int(word & 1023), int(uint32(word) >> 14), int(word >> 10 & 15)
}
