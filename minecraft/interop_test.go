//go:build interop

package minecraft

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"terrace/minecraft/internal/exporter"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/packet"
	"terrace/minecraft/internal/packettest"
	"terrace/voxel"
)

// expectedBlockNames holds the modern and legacy state for cells with data 0, independently of the mapping and the
// state tables.
var expectedBlockNames = map[voxel.ID][gamedata.EraCount]string{
	voxel.Air:          {"air", "air:0"},
	voxel.Bedrock:      {"bedrock", "bedrock:0"},
	voxel.Dirt:         {"dirt", "dirt:0"},
	voxel.Granite:      {"stone", "stone:0"},
	voxel.Sandstone:    {"sandstone", "sandstone:0"},
	voxel.Cobblestone:  {"cobblestone", "cobblestone:0"},
	voxel.Gravel:       {"gravel", "gravel:0"},
	voxel.Sand:         {"sand", "sand:0"},
	voxel.Grass:        {"grass_block", "grass:0"},
	voxel.OakWood:      {"oak_log", "log:0"},
	voxel.SpruceWood:   {"spruce_log", "log:1"},
	voxel.BirchWood:    {"birch_log", "log:2"},
	voxel.OakLeaves:    {"oak_leaves", "leaves:4"},
	voxel.SpruceLeaves: {"spruce_leaves", "leaves:5"},
	voxel.BirchLeaves:  {"birch_leaves", "leaves:6"},
	voxel.Water:        {"water", "water:0"},
	voxel.Magma:        {"lava", "lava:0"},
	voxel.Planks:       {"oak_planks", "planks:0"},
	voxel.Snow:         {"snow", "snow_layer:0"},
	voxel.Ice:          {"ice", "ice:0"},
	voxel.Clay:         {"clay", "clay:0"},
	voxel.Bricks:       {"bricks", "brick_block:0"},
	voxel.Limestone:    {"calcite", "stone:3"},
	voxel.Basalt:       {"smooth_basalt", "stone:5"},
}

// convertChunks returns the exporter's chunks before they are encoded in format.
func convertChunks(t *testing.T, src Source, format Format, opts Options) map[voxel.ChunkPos]*level.Chunk {
	task, err := newExportTask(src, format, opts)
	must(t, err)
	var mutex sync.Mutex
	chunks := map[voxel.ChunkPos]*level.Chunk{}
	_, err = task.convertChunks(t.Context(), func() exporter.Sink {
		return func(c *level.Chunk) error {
			mutex.Lock()
			defer mutex.Unlock()
			chunks[c.Pos] = &level.Chunk{MinY: c.MinY, Sections: slices.Clone(c.Sections), Biomes: c.Biomes, Entities: c.Entities}
			return nil
		}
	})
	must(t, err)
	return chunks
}

// checkEntities compares the positions, IDs and tags of block entities.
func checkEntities(t *testing.T, expected []level.BlockEntity, actual []decodedEntity) {
	t.Helper()
	if len(actual) != len(expected) {
		t.Fatalf("found %d block entities, expected %d", len(actual), len(expected))
	}
	entitiesByPos := map[voxel.BlockPos]decodedEntity{}
	for _, entity := range actual {
		entitiesByPos[voxel.BlockPos{X: entity.X, Y: entity.Y, Z: entity.Z}] = entity
	}
	for _, entity := range expected {
		tags := decodeTag(parseNBT(t, bytes.NewReader(slices.Concat([]byte{10, 0, 0}, entity.Tags, []byte{0}))))
		actualEntity, ok := entitiesByPos[entity.Pos]
		if !ok || actualEntity.ID != entity.ID && actualEntity.ID != strconv.Itoa(entity.Type) || fmt.Sprint(actualEntity.Tags) != fmt.Sprint(tags) {
			t.Fatalf("the entity at %v is %+v, expected %s with %v", entity.Pos, actualEntity, entity.ID, tags)
		}
	}
}

// checkEveryCell exports chunks as packets, and compares each cell that the npm readers decode with the source
// cell at the same position, over Minecraft's full height.
func checkEveryCell(t *testing.T, src Source, chunks []voxel.ChunkPos, version string) {
	dir, registry := t.TempDir(), loadRegistry(t, version)
	report, err := Export(t.Context(), src, FormatPacket, dir, Options{Version: version, Chunks: chunks, LightPackets: registry.LightPacketID != 0})
	must(t, err)
	if report.Chunks != len(chunks) || report.CutOff != 0 || len(report.Unknown) != 0 {
		t.Fatalf("of %d chunks, the report has %+v", len(chunks), report)
	}
	expectedChunks := convertChunks(t, src, FormatPacket, Options{Version: version, Chunks: chunks})

	var cellCount, nonAirCount, nameCheckedCount int
	source := new(voxel.Chunk)
	readWithNPM(t, registry, dir, chunks, func(pos voxel.ChunkPos, actual *npmChunk) {
		for _, state := range actual.UndefinedStates {
			t.Errorf("%s is not a state that the game has", actual.States[state])
		}
		if !registry.OmitsEntities {
			checkEntities(t, expectedChunks[pos].Entities, actual.Entities)
		}
		_, err := src.ReadChunk(pos, source)
		must(t, err)
		for column := range pos.Area().Columns() {
			for y := actual.MinY; y < actual.MinY+actual.Height; y++ {
				cell, expected := voxel.Air.Cell(), *expectedChunks[pos].StateAt(column.X&15+column.Z&15*16, y)
				if y >= 0 && y < voxel.MaxHeight {
					cell = source.Columns[column.Index()][y]
				}
				state := actual.cell(column.X, y, column.Z).state
				cellCount++
				if state != expected {
					t.Fatalf("%v is %s, expected %s", column.At(y), actual.States[state], registry.Format(expected))
				}
				if cell == voxel.Air.Cell() && actual.States[state] == expectedBlockNames[voxel.Air][registry.Era] {
					continue
				}
				nonAirCount++
				if names, ok := expectedBlockNames[cell.ID()]; ok && cell.Data() == 0 {
					nameCheckedCount++
					if name, _, _ := strings.Cut(actual.States[state], "["); name != names[registry.Era] {
						t.Fatalf("%v is %s, expected %s", column.At(y), name, names[registry.Era])
					}
				}
			}
		}
	})
	t.Logf("%d cells compared; %d of the %d that are not air also by name", cellCount, nameCheckedCount, nonAirCount)
	if nameCheckedCount == 0 {
		t.Error("no cell was compared by name")
	}
}

// newAllBlocksSource returns a source with one column per block, containing the data values 0 to 255.
func newAllBlocksSource() *memorySource {
	source := newMemorySource()
	for block := range source.Catalogue().PlaceableBlocks() {
		column := source.column(voxel.ColumnPos{X: int(block.ID%16) - 8, Z: int(block.ID/16) - 8})
		for data := range uint32(voxel.MaxHeight) {
			column[data] = voxel.NewCell(block.ID, data)
		}
	}
	source.setNamedBlock(-8, 1, -8, "chest", 0)
	source.setNamedBlock(-8, 2, -8, "wooden_posted_sign", 0)
	source.details[voxel.BlockPos{X: -8, Y: 1, Z: -8}] = voxel.Detail{Items: []voxel.Stack{{Slot: 2, Item: newNamedCell("spruce_wood", 0), Count: 9}}}
	source.details[voxel.BlockPos{X: -8, Y: 2, Z: -8}] = voxel.Detail{Lines: []string{`"é"`}}
	return source
}

func TestInteropEveryBlock(t *testing.T) {
	source := newAllBlocksSource()
	for _, version := range Versions() {
		t.Run(version, func(t *testing.T) { checkEveryCell(t, source, source.Chunks(), version) })
	}
}

func TestInteropPaletteSizes(t *testing.T) {
	for _, version := range Versions() {
		t.Run(version, func(t *testing.T) {
			dir, registry := t.TempDir(), loadRegistry(t, version)
			chunk := level.NewChunk(registry.Release)
			for i, size := range []int{1, 2, 16, 17, 33, 65, 256, 257, 2000} {
				packettest.FillSection(&chunk.Sections[i], registry, size)
			}
			must(t, os.WriteFile(packetPath(dir, chunk.Pos), packet.NewEncoder(registry).Encode(chunk), 0o666))
			readWithNPM(t, registry, dir, []voxel.ChunkPos{chunk.Pos}, func(_ voxel.ChunkPos, actual *npmChunk) {
				for s := range chunk.Sections {
					for i, expected := range chunk.Sections[s] {
						if state := actual.cell(i, actual.MinY+16*s+i>>8, i>>4).state; state != expected {
							t.Fatalf("section %d, cell %d is %d, expected %d", s, i, state, expected)
						}
					}
				}
			})
		})
	}
}

// Twelve biomes in one chunk also exercise the direct container format.
func TestInteropBiomes(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 64, voxel.Dirt)
	for pos := range newArea(0, 0, 15, 15).Columns() {
		source.chunks[pos.Chunk()].Climate[pos.Index()] = voxel.NewClimate([]int{0, 4, 10, 15}[pos.Z/4], pos.X/4*4)
	}
	modernNames := `snowy_plains snowy_plains snowy_taiga snowy_taiga  windswept_hills windswept_hills taiga old_growth_pine_taiga
		savanna plains forest forest  desert savanna sparse_jungle jungle`
	legacyNames := `snowy_tundra snowy_tundra snowy_taiga snowy_taiga  mountains mountains taiga giant_tree_taiga
		savanna plains forest forest  desert savanna jungle_edge jungle`
	for _, version := range Versions() {
		dir, registry := t.TempDir(), loadRegistry(t, version)
		names := strings.Fields([gamedata.EraCount]string{modernNames, legacyNames}[registry.Era])
		_, err := Export(t.Context(), source, FormatPacket, dir, Options{Version: version, Chunks: source.Chunks()})
		must(t, err)
		readWithNPM(t, registry, dir, source.Chunks(), func(pos voxel.ChunkPos, actual *npmChunk) {
			for p := range pos.Area().Columns() {
				if name, expected := actual.Biomes[actual.cell(p.X, 64, p.Z).biome], names[p.Z/4*4+p.X/4]; name != expected {
					t.Fatalf("%s: column %v is %s, expected %s; the chunk has %v", version, p, name, expected, slices.Collect(maps.Values(actual.Biomes)))
				}
			}
		})
	}
}

func TestInteropTablesAreCurrent(t *testing.T) {
	dir := t.TempDir()
	versions := Versions()[:slices.Index(Versions(), gamedata.LastLegacy)+1] // earlier versions share its table
	must(t, newNodeCommand(t, "tables.js", append([]string{dir}, versions...)...).Run())
	for _, version := range versions {
		generatedTable, err := os.ReadFile(filepath.Join(dir, version+".txt"))
		must(t, err)
		committedTable, err := os.ReadFile(filepath.Join("internal", "gamedata", "tables", version+".txt"))
		must(t, err)
		if !bytes.Equal(generatedTable, committedTable) {
			t.Errorf("the table for %s is out of date: run go generate ./minecraft/...", version)
		}
	}
}
