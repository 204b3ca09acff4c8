package minecraft

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/packettest"
	"terrace/voxel"
)

// memorySource is an in-memory [Source].
type memorySource struct {
	chunks     map[voxel.ChunkPos]*voxel.Chunk
	readErrors map[voxel.ChunkPos]error
	details    map[voxel.BlockPos]voxel.Detail
	designs    map[int]voxel.Design
	entities   []voxel.Entity
}

func newMemorySource() *memorySource {
	return &memorySource{chunks: map[voxel.ChunkPos]*voxel.Chunk{}, readErrors: map[voxel.ChunkPos]error{}, details: map[voxel.BlockPos]voxel.Detail{}}
}

func (s *memorySource) Catalogue() *voxel.Catalogue { return latestCatalog }
func (s *memorySource) Palette() voxel.Palette      { return voxel.DefaultPalette() }
func (s *memorySource) Chunks() []voxel.ChunkPos    { return slices.Collect(maps.Keys(s.chunks)) }

func (s *memorySource) Details() map[voxel.BlockPos]voxel.Detail { return s.details }
func (s *memorySource) Designs() map[int]voxel.Design            { return s.designs }

func (s *memorySource) Entities() []voxel.Entity { return s.entities }

func (s *memorySource) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	if s.chunks[pos] == nil {
		return false, s.readErrors[pos]
	}
	*dst = *s.chunks[pos]
	return true, nil
}

func (s *memorySource) column(pos voxel.ColumnPos) *voxel.Column {
	if s.chunks[pos.Chunk()] == nil {
		s.chunks[pos.Chunk()] = new(voxel.Chunk)
	}
	return &s.chunks[pos.Chunk()].Columns[pos.Index()]
}

func (s *memorySource) setBlock(x, y, z int, id voxel.ID) {
	s.column(voxel.ColumnPos{X: x, Z: z})[y] = id.Cell()
}

// setNamedBlock sets the cell at x, y, z to the named block with the given data.
func (s *memorySource) setNamedBlock(x, y, z int, name string, data uint32) {
	s.column(voxel.ColumnPos{X: x, Z: z})[y] = newNamedCell(name, data)
}

var latestCatalog = voxel.NewCatalogue(voxel.Version24)

func newNamedCell(name string, data uint32) voxel.Cell {
	for id := range latestCatalog.MaxID() + 1 {
		if latestCatalog.Block(id).Name == name {
			return voxel.NewCell(id, data)
		}
	}
	panic("unknown block name: " + name)
}

func (s *memorySource) fillBox(area voxel.Area, minY, maxY int, id voxel.ID) *memorySource {
	for pos := range area.Columns() {
		s.column(pos).Fill(minY, maxY, id.Cell())
	}
	return s
}

func newArea(x1, z1, x2, z2 int) voxel.Area {
	return voxel.NewArea(voxel.ColumnPos{X: x1, Z: z1}, voxel.ColumnPos{X: x2, Z: z2})
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func loadRegistry(t testing.TB, version string) *gamedata.Registry {
	t.Helper()
	registry, err := gamedata.Load(version)
	must(t, err)
	return registry
}

func packetPath(dir string, pos voxel.ChunkPos) string {
	return filepath.Join(dir, fmt.Sprintf("c.%d.%d.bin", pos.X, pos.Z))
}

func decodePacketFile(t *testing.T, registry *gamedata.Registry, dir string, pos voxel.ChunkPos) *packettest.Chunk {
	t.Helper()
	data, err := os.ReadFile(packetPath(dir, pos))
	must(t, err)
	chunk, err := packettest.Decode(registry.Name, data)
	must(t, err)
	must(t, chunk.ValidateStrict(registry))
	if chunk.X != int(pos.X) || chunk.Z != int(pos.Z) {
		t.Fatalf("the file for chunk %v contains chunk %d,%d", pos, chunk.X, chunk.Z)
	}
	return chunk
}

// decodedExport is a packet export as decoded by packettest.
type decodedExport struct {
	Report
	registry *gamedata.Registry
	chunks   map[voxel.ChunkPos]*packettest.Chunk
}

func exportPackets(t *testing.T, s *memorySource, opts Options) decodedExport {
	t.Helper()
	if opts.Chunks == nil {
		opts.Chunks = s.Chunks()
	}
	dir := t.TempDir()
	report, err := Export(t.Context(), s, FormatPacket, dir, opts)
	must(t, err)
	e := decodedExport{report, loadRegistry(t, report.Version), map[voxel.ChunkPos]*packettest.Chunk{}}
	for _, pos := range opts.Chunks {
		if _, err := os.Stat(packetPath(dir, pos)); err == nil {
			e.chunks[pos] = decodePacketFile(t, e.registry, dir, pos)
		}
	}
	if files := listDirectory(t, dir); len(files) != report.Chunks || len(e.chunks) != report.Chunks {
		t.Fatalf("the report has %d chunks, but the directory contains %v", report.Chunks, files)
	}
	return e
}

func (e decodedExport) chunkAt(x, z int) *packettest.Chunk {
	return e.chunks[voxel.ColumnPos{X: x, Z: z}.Chunk()]
}

func (e decodedExport) blockNameAt(x, y, z int) string {
	return parseBlockName(e.registry.Format(e.chunkAt(x, z).State(x, y, z)))
}

// assertState checks the block name and a subset of the properties at x, y, z. expected has the form "oak_fence
// east=true".
func (e decodedExport) assertState(t *testing.T, x, y, z int, expected string) {
	t.Helper()
	actual := e.registry.Describe(e.chunkAt(x, z).State(x, y, z))
	name, properties, _ := strings.Cut(expected, " ")
	isMatch := actual.Name == name
	for pair := range strings.FieldsSeq(properties) {
		key, value, _ := strings.Cut(pair, "=")
		isMatch = isMatch && actual.Properties[key] == value
	}
	if !isMatch {
		t.Errorf("%s: %d,%d,%d is %v, expected %s", e.Version, x, y, z, actual, expected)
	}
}

// parseBlockName returns state without its properties or metadata.
func parseBlockName(state string) string {
	for i, c := range state {
		if c == '[' || c == ':' {
			return state[:i]
		}
	}
	return state
}

func listDirectory(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}
