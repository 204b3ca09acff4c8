//go:build interop

package minecraft

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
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

// loadJavaToBedrock reads minecraft-data's original state table, not the one generated from it.
func loadJavaToBedrock(t *testing.T) (table map[string]string) {
	data, err := os.ReadFile(filepath.Join(samples.FindModuleRoot(t), "interop/node_modules/minecraft-data/minecraft-data/data/bedrock/1.21.111/blocksJ2B.json"))
	must(t, err)
	must(t, json.Unmarshal(data, &table))
	return table
}

func formatSortedState(d gamedata.Description) string {
	var pairs []string
	for key, value := range d.Properties {
		pairs = append(pairs, key+"="+value)
	}
	slices.Sort(pairs)
	return gamedata.Namespace + d.Name + "[" + strings.Join(pairs, ",") + "]"
}

// checkBedrockCells compares actual with expectedChunks and returns the number of cells compared.
func checkBedrockCells(t *testing.T, actual decodedWorld, expectedChunks map[voxel.ChunkPos]*level.Chunk) (cellCount int) {
	registry, table, expected := loadRegistry(t, gamedata.FileRelease), loadJavaToBedrock(t), map[gamedata.State]string{}
	for pos, chunk := range expectedChunks {
		b := actual[pos]
		if b == nil {
			t.Fatalf("chunk %v was not found", pos)
		}
		verifiedPairs := map[[2]int]bool{}
		for column := range pos.Area().Intersect(b.area()).Columns() {
			for y := registry.MinY; y <= registry.MaxY(); y++ {
				state, stateID := *chunk.StateAt(column.X&15+column.Z&15*16, y), -1
				if y >= b.Y && y < b.Y+b.Height {
					stateID = b.stateIDAt(column.X-b.X, y-b.Y, column.Z-b.Z)
					cellCount++
				}
				if stateID < 0 && state == gamedata.Air || verifiedPairs[[2]int{int(state), stateID}] {
					continue
				}
				if expected[state] == "" {
					d := registry.Describe(state)
					expected[state] = table[formatSortedState(d)]
					if d.Properties["waterlogged"] == "true" || slices.Contains([]string{"kelp", "kelp_plant", "seagrass"}, d.Name) {
						expected[state] += " waterlogged"
					}
				}
				if b.States[stateID] != expected[state] {
					t.Fatalf("%v is %q, expected %q", column.At(y), b.States[stateID], expected[state])
				}
				verifiedPairs[[2]int{int(state), stateID}] = true
			}
		}
	}
	return cellCount
}

func checkBedrockEntities(t *testing.T, actual []decodedEntity, expectedChunks map[voxel.ChunkPos]*level.Chunk) {
	entitiesByPos, expectedCount := map[voxel.BlockPos]decodedEntity{}, 0
	for _, entity := range actual {
		entitiesByPos[voxel.BlockPos{X: entity.X, Y: entity.Y, Z: entity.Z}] = entity
	}
	for _, chunk := range expectedChunks {
		for _, expected := range chunk.Entities {
			expectedCount++
			items, _ := entitiesByPos[expected.Pos].Tags["Items"].([]any)
			front, _ := entitiesByPos[expected.Pos].Tags["FrontText"].(map[string]any)
			text, _ := front["Text"].(string)
			if entitiesByPos[expected.Pos].ID != expected.Kind.BedrockName || len(items) != len(expected.Items) || strings.TrimSpace(text) != strings.TrimSpace(strings.Join(expected.Lines, "\n")) {
				t.Fatalf("the entity at %v is %+v, expected %+v", expected.Pos, entitiesByPos[expected.Pos], expected)
			}
		}
	}
	if expectedCount != len(actual) {
		t.Errorf("found %d block entities, expected %d", len(actual), expectedCount)
	}
}

// checkBedrockGeometry validates attachments and connections from Bedrock's property values alone, without
// Terrace's tables.
func checkBedrockGeometry(t *testing.T, src Source, chunks []voxel.ChunkPos, actual decodedWorld) map[string]int {
	g := geometryChecker{t, src.Catalogue(), worldtest.Terrain{}, actual, map[string]int{}}
	for _, pos := range chunks {
		g.source[pos] = new(voxel.Chunk)
		_, err := src.ReadChunk(pos, g.source[pos])
		must(t, err)
	}
	oppositeSides := map[string]string{"north": "south", "south": "north", "east": "west", "west": "east"}
	facingNames := map[string]string{"2": "north", "3": "south", "4": "west", "5": "east"}
	for _, pos := range g.source.FindCells(func(cell voxel.Cell) bool { return cell != 0 && g.catalog.Block(cell.ID()).Transparent }) {
		switch d := actual.stateAt(pos); {
		case d.Name == "torch" && d.Properties["torch_facing_direction"] != "top": // the property is the direction of the support
			g.checkMounted(pos, gamedata.Description{Name: d.Name, Properties: map[string]string{"facing": oppositeSides[d.Properties["torch_facing_direction"]]}})
		case d.Name == "ladder", strings.HasSuffix(d.Name, "wall_sign"):
			g.checkMounted(pos, gamedata.Description{Name: d.Name, Properties: map[string]string{"facing": facingNames[d.Properties["facing_direction"]]}})
		case strings.HasSuffix(d.Name, "_door"):
			g.checkCounts["door halves"]++
			yOffset := map[string]int{"true": -1, "false": 1}[d.Properties["upper_block_bit"]]
			if otherHalf := actual.stateAt(pos.Add(0, yOffset, 0)); otherHalf.Name != d.Name || otherHalf.Properties["upper_block_bit"] == d.Properties["upper_block_bit"] {
				t.Errorf("%v at %v is paired with %v", d, pos, otherHalf)
			}
		case strings.HasSuffix(d.Name, "_wall"):
			connections := map[string]string{}
			for side := range directionOffsets {
				connections[side] = d.Properties["wall_connection_type_"+side]
			}
			g.checkFence(pos, gamedata.Description{Name: d.Name, Properties: connections})
		case d.Name == "vine":
			g.checkBedrockVine(pos, d)
		}
	}
	return g.checkCounts
}

func (g geometryChecker) checkBedrockVine(pos voxel.BlockPos, d gamedata.Description) {
	g.checkCounts["vines"]++
	side := map[string]string{"1": "south", "2": "west", "4": "north", "8": "east"}[d.Properties["vine_direction_bits"]]
	if step := directionOffsets[side]; isNonSolid(g.actual.stateAt(pos.Add(step.X, 0, step.Z))) && !maps.Equal(g.actual.stateAt(pos.Add(0, 1, 0)).Properties, d.Properties) {
		g.Errorf("%v at %v has no support", d, pos)
	}
}

func checkBedrockWorld(t *testing.T, src Source, chunks []voxel.ChunkPos) decodedWorld {
	path := filepath.Join(t.TempDir(), "out.mcworld")
	_, err := Export(t.Context(), src, FormatBedrockWorld, path, Options{Chunks: chunks})
	must(t, err)
	expectedChunks := convertChunks(t, src, FormatBedrockWorld, Options{Chunks: chunks})
	actual, entities := runReader(t, newNodeCommand(t, "read-bedrock.js", samples.Unzip(t, path)))
	t.Logf("%d cells and %d block entities", checkBedrockCells(t, actual, expectedChunks), len(entities))
	checkBedrockEntities(t, entities, expectedChunks)
	biomeIDs := map[string]string{
		"plains": "1", "desert": "2", "windswept_hills": "3", "forest": "4", "taiga": "5", "snowy_plains": "12", "jungle": "21",
		"sparse_jungle": "23", "birch_forest": "27", "snowy_taiga": "30", "old_growth_pine_taiga": "32", "savanna": "35",
	}
	for pos, b := range actual {
		for i, biome := range expectedChunks[pos].Biomes {
			if name := loadRegistry(t, gamedata.FileRelease).BiomeName(biome); b.Biomes[i] != biomeIDs[name] {
				t.Fatalf("chunk %v has biome %s in column %d, expected %s", pos, b.Biomes[i], i, name)
			}
		}
	}
	return actual
}

func TestInteropBedrockWorlds(t *testing.T) {
	for _, name := range []string{"punemiau.scworld", "lancelot.scworld", "woodford.scworld", "scnet-xml"} {
		w := worldtest.OpenSample(t, name)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkCounts := checkBedrockGeometry(t, w, w.Chunks(), checkBedrockWorld(t, w, w.Chunks()))
			t.Logf("checked %v", checkCounts)
			if len(checkCounts) == 0 {
				t.Error("nothing was checked")
			}
		})
	}
	source := newAllBlocksSource()
	checkBedrockWorld(t, source, source.Chunks())
}

func TestInteropBuilds(t *testing.T) {
	cathedral, source := worldtest.OpenSample(t, "lancelot.scworld"), newAllBlocksSource()
	center := voxel.ComputeBounds(cathedral.Chunks()).Center()
	for name, c := range map[string]struct {
		src  Source
		opts Options
	}{
		"cathedral":   {cathedral, Options{Chunks: cathedral.Chunks(), Area: voxel.NewArea(center.Add(-37, -20), center.Add(21, 43))}},
		"every block": {source, Options{Chunks: source.Chunks()}},
	} {
		t.Run(name, func(t *testing.T) {
			exportBuild := func(format Format, name string) string {
				path := filepath.Join(t.TempDir(), name)
				_, err := Export(t.Context(), c.src, format, path, c.opts)
				must(t, err)
				return path
			}
			expectedChunks := convertChunks(t, c.src, FormatStructure, c.opts)
			for _, path := range []string{exportBuild(FormatStructure, "a.mcstructure"), filepath.Join(samples.Unzip(t, exportBuild(FormatPack, "My house.mcpack")), "structures", "my_house.mcstructure")} {
				actual, entities := runReader(t, newNodeCommand(t, "read-build.js", path))
				checkBedrockCells(t, actual, expectedChunks)
				checkBedrockEntities(t, entities, expectedChunks)
			}
			c.opts.Area = voxel.ComputeBounds(slices.Collect(maps.Keys(expectedChunks)))
			expectedChunks = convertChunks(t, c.src, FormatLitematic, c.opts)
			actual, entities := runReader(t, newNodeCommand(t, "read-build.js", exportBuild(FormatLitematic, "a.litematic"), fmt.Sprint(c.opts.Area.Min.X), "0", fmt.Sprint(c.opts.Area.Min.Z)))
			checkDecodedWorld(t, actual, expectedChunks)
			var expected []level.BlockEntity
			for _, chunk := range expectedChunks {
				expected = append(expected, chunk.Entities...)
			}
			checkEntities(t, expected, entities)
		})
	}
}

func TestInteropBedrockTableIsCurrent(t *testing.T) {
	dir := t.TempDir()
	must(t, newNodeCommand(t, "bedrock-tables.js", dir).Run())
	generatedTable, err := os.ReadFile(filepath.Join(dir, "states.txt"))
	must(t, err)
	committedTable, err := os.ReadFile("internal/bedrock/tables/states.txt")
	must(t, err)
	if !bytes.Equal(generatedTable, committedTable) {
		t.Error("the table is out of date: run go generate ./minecraft/...")
	}
}
