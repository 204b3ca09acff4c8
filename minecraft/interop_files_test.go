//go:build interop

package minecraft

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/voxel"
)

// decodedBox is a box of cells as decoded by a third-party reader; interop/box.js defines the format.
type decodedBox struct {
	X, Y, Z               int
	Width, Height, Length int
	States                map[int]string
	Biomes                []string
	Entities              []decodedEntity

	cells        []byte
	descriptions []gamedata.Description // indexed by state ID
}

func (b *decodedBox) stateIDAt(x, y, z int) int {
	return int(binary.LittleEndian.Uint16(b.cells[2*(x+b.Width*(z+b.Length*y)):]))
}

func (b *decodedBox) area() voxel.Area {
	return voxel.Area{Min: voxel.ColumnPos{X: b.X, Z: b.Z}, Width: b.Width, Depth: b.Length}
}

// decodedWorld holds the output of a third-party reader, keyed by chunk.
type decodedWorld map[voxel.ChunkPos]*decodedBox

func (s decodedWorld) stateAt(pos voxel.BlockPos) gamedata.Description {
	b := s[pos.Column().Chunk()]
	if b == nil || !b.area().Contains(pos.Column()) || pos.Y < b.Y || pos.Y >= b.Y+b.Height {
		return gamedata.Description{Name: "air"}
	}
	return b.descriptions[b.stateIDAt(pos.X-b.X, pos.Y-b.Y, pos.Z-b.Z)]
}

func runReader(t *testing.T, reader *exec.Cmd) (s decodedWorld, entities []decodedEntity) {
	pipe, err := reader.StdoutPipe()
	must(t, err)
	must(t, reader.Start())
	s = decodedWorld{}
	for output := bufio.NewReader(pipe); ; {
		line, err := output.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			must(t, reader.Wait())
			return s, entities
		}
		b := new(decodedBox)
		must(t, json.Unmarshal(line, b))
		b.cells, b.descriptions = make([]byte, 2*b.Width*b.Height*b.Length), make([]gamedata.Description, slices.Max(slices.Collect(maps.Keys(b.States)))+1)
		_, err = io.ReadFull(output, b.cells)
		must(t, err)
		for stateID, text := range b.States {
			b.descriptions[stateID] = gamedata.ParseDescription(strings.TrimSuffix(text, " waterlogged"))
		}
		for pos := range b.area().Chunks() {
			s[pos] = b
		}
		entities = append(entities, b.Entities...)
	}
}

// checkDecodedWorld compares every cell of actual and expectedChunks, and returns the number of cells compared.
func checkDecodedWorld(t *testing.T, actual decodedWorld, expectedChunks map[voxel.ChunkPos]*level.Chunk) (cellCount int) {
	registry := loadRegistry(t, gamedata.FileRelease)
	emptyChunk := level.NewChunk(registry.Release)
	for pos := range expectedChunks {
		if actual[pos] == nil {
			t.Fatalf("chunk %v was not found", pos)
		}
	}
	for pos, b := range actual {
		expected := expectedChunks[pos]
		if expected == nil {
			expected = emptyChunk
		}
		verifiedStates := map[int]gamedata.State{} // state IDs that are already verified
		for y := registry.MinY; y <= registry.MaxY(); y++ {
			lastStateID, lastState := -1, gamedata.Air
			for column := range level.ColumnCount {
				p, state := pos.Column(0).Add(column%16, column/16), *expected.StateAt(column, y)
				if y < b.Y || y >= b.Y+b.Height {
					if state != gamedata.Air {
						t.Fatalf("%v was left out", p.At(y))
					}
					continue
				}
				stateID := b.stateIDAt(p.X-b.X, y-b.Y, p.Z-b.Z)
				cellCount++
				if stateID == lastStateID && state == lastState {
					continue
				}
				if verifiedState, ok := verifiedStates[stateID]; !ok || verifiedState != state {
					if expectedValue, actualValue := registry.Describe(state), b.descriptions[stateID]; expectedValue.Name != actualValue.Name || !maps.Equal(expectedValue.Properties, actualValue.Properties) {
						t.Fatalf("%v is %v, expected %v", p.At(y), actualValue, expectedValue)
					}
				}
				verifiedStates[stateID], lastStateID, lastState = state, stateID, state
			}
		}
		checkBiomes(t, registry, pos, b, expected)
	}
	return cellCount
}

func checkBiomes(t *testing.T, registry *gamedata.Registry, pos voxel.ChunkPos, b *decodedBox, expected *level.Chunk) {
	for i, name := range b.Biomes {
		if expectedValue := registry.BiomeName(expected.Biomes[i%4*4+i/4*4*16]); strings.TrimPrefix(name, gamedata.Namespace) != expectedValue {
			t.Fatalf("chunk %v has %s in square %d, expected %s", pos, name, i, expectedValue)
		}
	}
}

func buildGoMC(t *testing.T) string {
	dir, program := filepath.Join(samples.FindModuleRoot(t), "interop", "gomc"), filepath.Join(t.TempDir(), "gomc.exe")
	for _, name := range listDirectory(t, dir) {
		_, err := os.Stat(filepath.Join(dir, name)) // makes the go test cache depend on the file
		must(t, err)
	}
	if output, err := exec.Command("go", "build", "-C", dir, "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return program
}

func TestInteropWorldsAndSchematics(t *testing.T) {
	goMC := buildGoMC(t)
	for _, name := range []string{"punemiau.scworld", "lancelot.scworld", "woodford.scworld", "scnet-xml"} {
		w := worldtest.OpenSample(t, name)
		t.Run(name, func(t *testing.T) { checkFileFormats(t, w, w.Chunks(), goMC, true) })
	}
	source := newAllBlocksSource()
	t.Run("every block", func(t *testing.T) { checkFileFormats(t, source, source.Chunks(), goMC, false) })
}

// checkFileFormats exports src in each Java file format and verifies it with each reader. validateGeometry is only
// for terrain that the game saved.
func checkFileFormats(t *testing.T, src Source, chunks []voxel.ChunkPos, goMC string, validateGeometry bool) {
	expectedChunks := convertChunks(t, src, FormatWorld, Options{Chunks: chunks})
	var entities []level.BlockEntity
	for _, chunk := range expectedChunks {
		entities = append(entities, chunk.Entities...)
	}
	for _, c := range []struct {
		name, script  string
		format        Format
		spongeVersion int
	}{{"world", "read-world.js", FormatWorld, 0}, {"v2", "read-schematic.js", FormatSchematic, 2}, {"v3", "read-schematic.js", FormatSchematic, 3}} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), "out")
			report, err := Export(t.Context(), src, c.format, path, Options{Chunks: chunks, SpongeVersion: c.spongeVersion})
			must(t, err)
			if len(report.Unknown) > 0 || report.Chunks != len(chunks) {
				t.Fatalf("the report has %+v", report)
			}
			goMCCommand := exec.CommandContext(t.Context(), goMC, path)
			goMCCommand.Stderr = os.Stderr
			for reader, cmd := range map[string]*exec.Cmd{"npm": newNodeCommand(t, c.script, path), "go-mc": goMCCommand} {
				actual, decodedEntities := runReader(t, cmd)
				t.Logf("%s: %d cells and %d block entities", reader, checkDecodedWorld(t, actual, expectedChunks), len(decodedEntities))
				checkEntities(t, entities, decodedEntities)
				if validateGeometry && reader == "npm" {
					checkGeometry(t, src, chunks, actual)
				}
			}
		})
	}
}

func TestInteropLevel(t *testing.T) {
	dir, _ := exportWorld(t, newMemorySource().fillBox(newArea(3, 4, 3, 4), 0, 9, voxel.Dirt), Options{Level: Level{Name: "Île", GameMode: "Adventure"}})
	output, err := newNodeCommand(t, "read-level.js", filepath.Join(dir, "level.dat")).Output()
	must(t, err)
	pathTrimmer := strings.NewReplacer("/Data/WorldGenSettings/dimensions/minecraft:", "", "/Data/", "")
	for expected := range strings.Lines(`/Data compound
version int 19133
DataVersion int 4440
WorldGenSettings/seed long
WorldGenSettings/generate_features byte 0
WorldGenSettings/bonus_chest byte 0
Version/Id int 4440
Version/Name string "1.21.8"
Version/Series string "main"
Version/Snapshot byte 0
LevelName string "Île"
LastPlayed long
GameType int 2
Difficulty byte 2
allowCommands byte 1
hardcore byte 0
initialized byte 1
SpawnX int 3
SpawnY int 10
SpawnZ int 4
SpawnAngle float 0
Time long
DayTime long [0,6000]
GameRules/spawnRadius string "0"
GameRules/doFireTick string "false"
DataPacks/Enabled list ["vanilla"]
DataPacks/Disabled list []
DragonFight compound
overworld/type string "minecraft:overworld"
overworld/generator/type string "minecraft:flat"
overworld/generator/settings/layers list [{"block":"minecraft:air","height":1}]
overworld/generator/settings/biome string "minecraft:the_void"
overworld/generator/settings/features byte 0
overworld/generator/settings/lakes byte 0
overworld/generator/settings/structure_overrides list []
the_nether/type string "minecraft:the_nether"
the_nether/generator/type string "minecraft:noise"
the_nether/generator/settings string "minecraft:nether"
the_nether/generator/biome_source/type string "minecraft:multi_noise"
the_nether/generator/biome_source/preset string "minecraft:nether"
the_end/type string "minecraft:the_end"
the_end/generator/type string "minecraft:noise"
the_end/generator/settings string "minecraft:end"
the_end/generator/biome_source/type string "minecraft:the_end"`) {
		if !strings.Contains(pathTrimmer.Replace(string(output)), "\n"+strings.TrimSpace(expected)) {
			t.Errorf("level.dat lacks %s", expected)
		}
	}
}

func TestInteropBenchmarkScriptCountsChunks(t *testing.T) {
	dir, _ := exportWorld(t, newMemorySource().fillBox(newArea(-1, -1, 16, 0), 0, 9, voxel.Dirt), Options{})
	scratchDir := t.TempDir()
	output, err := newNodeCommand(t, "bench-anvil.js", dir, scratchDir).Output()
	must(t, err)
	var result struct{ Chunks int }
	must(t, json.Unmarshal(output, &result))
	if result.Chunks != 6 || len(listDirectory(t, scratchDir)) != 0 {
		t.Errorf("it printed %s and left %v", output, listDirectory(t, scratchDir))
	}
}
