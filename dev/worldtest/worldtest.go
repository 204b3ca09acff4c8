// Package worldtest opens and inspects worlds for the tests of the packages above world.
package worldtest

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"testing"

	"terrace/dev/samples"
	"terrace/voxel"
	"terrace/world"
)

// Versions has one game version for each terrain file format.
var Versions = []voxel.Version{voxel.Version128, voxel.Version21, voxel.Version22, voxel.Version24}

// Must fails the test if err is not nil.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// SetTempHome sets TERRACE_HOME to a temporary directory, isolating the test's backups and temporary files from
// the user's.
func SetTempHome(t testing.TB) {
	t.Setenv("TERRACE_HOME", t.TempDir())
	t.Setenv("TERRACE_LISTEN", "127.0.0.1:0") // keeps a link to a phone off the network
}

func closeAtCleanup(t testing.TB, w *world.World, err error) *world.World {
	t.Helper()
	Must(t, err)
	t.Cleanup(func() { Must(t, w.Close()) })
	return w
}

// Open opens the world at path, and closes it when the test ends.
func Open(t testing.TB, path string, readOnly bool) *world.World {
	t.Helper()
	w, err := world.Open(path, world.Options{ReadOnly: readOnly})
	return closeAtCleanup(t, w, err)
}

// OpenSample opens a sample world, such as "woodford.scworld", read-only. Edits stay in memory.
func OpenSample(t testing.TB, name string) *world.World {
	t.Helper()
	SetTempHome(t)
	return Open(t, samples.GetPath(t, "worlds/"+name), true)
}

// NewIsland returns an unsaved synthetic island with the chunks within radius chunks of the origin. It is closed
// when the test ends.
func NewIsland(t testing.TB, version voxel.Version, radius int) *world.World {
	t.Helper()
	SetTempHome(t)
	w, err := newIsland(version, radius)
	return closeAtCleanup(t, w, err)
}

// ReadChunk returns the chunk at pos, and fails the test if it does not exist in w.
func ReadChunk(t testing.TB, w *world.World, pos voxel.ChunkPos) *voxel.Chunk {
	t.Helper()
	chunk := new(voxel.Chunk)
	found, err := w.ReadChunk(pos, chunk)
	Must(t, err)
	if !found {
		t.Fatalf("chunk %v does not exist", pos)
	}
	return chunk
}

// GetGroundY returns the ground height of the column at pos.
func GetGroundY(t testing.TB, w *world.World, pos voxel.ColumnPos) int {
	t.Helper()
	return w.Catalogue().GroundY(&ReadChunk(t, w, pos.Chunk()).Columns[pos.Index()])
}

// GetClimate returns the climate of the column at pos.
func GetClimate(t testing.TB, w *world.World, pos voxel.ColumnPos) voxel.Climate {
	t.Helper()
	return ReadChunk(t, w, pos.Chunk()).Climate[pos.Index()]
}

// Terrain is a copy of every chunk of a world.
type Terrain map[voxel.ChunkPos]*voxel.Chunk

// TakeSnapshot returns a copy of all chunks of w.
func TakeSnapshot(t testing.TB, w *world.World) Terrain {
	t.Helper()
	terrain := Terrain{}
	for _, pos := range w.Chunks() {
		terrain[pos] = ReadChunk(t, w, pos)
	}
	return terrain
}

// Column returns the column at pos, or nil if its chunk is missing.
func (t Terrain) Column(pos voxel.ColumnPos) *voxel.Column {
	if chunk := t[pos.Chunk()]; chunk != nil {
		return &chunk.Columns[pos.Index()]
	}
	return nil
}

// Cell returns the cell at pos, or air if pos is outside the stored terrain.
func (t Terrain) Cell(pos voxel.BlockPos) voxel.Cell {
	if column := t.Column(pos.Column()); column != nil && pos.Y >= 0 && pos.Y < voxel.MaxHeight {
		return column[pos.Y]
	}
	return 0
}

// FindCells returns the positions of the cells that satisfy matches, in no particular order. It skips the air
// above each column's top.
func (t Terrain) FindCells(matches func(voxel.Cell) bool) []voxel.BlockPos {
	var found []voxel.BlockPos
	for pos, chunk := range t {
		for i := range chunk.Columns {
			for y, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
				if matches(cell) {
					found = append(found, pos.Column(i).At(y))
				}
			}
		}
	}
	return found
}

// ComputeDigest returns a SHA-256 hash of the world's info, cells and climate.
func ComputeDigest(t testing.TB, w *world.World) string {
	t.Helper()
	hash := sha256.New()
	data := fmt.Append(nil, w.Info())
	for _, pos := range w.Chunks() {
		chunk := ReadChunk(t, w, pos)
		data = fmt.Append(data, pos)
		for i := range chunk.Columns {
			data = append(data, byte(chunk.Climate[i]), byte(chunk.Columns[i].TopY()))
			for _, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
				data = binary.LittleEndian.AppendUint32(data, uint32(cell))
			}
		}
		hash.Write(data)
		data = data[:0]
	}
	hash.Write(data)
	return fmt.Sprintf("%x", hash.Sum(nil))
}
