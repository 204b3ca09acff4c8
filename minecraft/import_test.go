package minecraft

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/importer"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/schematic"
	"terrace/voxel"
)

// encodeSponge returns an uncompressed Sponge schematic with states in a row along x. writeEntities, if not nil,
// writes the block entity list.
func encodeSponge(dataVersion int, writeEntities func(*nbt.Writer), states ...string) []byte {
	var b nbt.Writer
	b.BeginCompound("Schematic")
	b.PutInt("Version", 2)
	b.PutInt("DataVersion", dataVersion)
	b.PutShort("Width", len(states))
	b.PutShort("Height", 1)
	b.PutShort("Length", 1)
	b.BeginCompound("Palette")
	var data []byte
	for i, state := range states {
		b.PutInt("minecraft:"+state, i)
		data = binary.AppendUvarint(data, uint64(i))
	}
	b.EndCompound()
	b.BeginArray("BlockData", nbt.TypeByteArray, len(data))
	b.PutRaw(data)
	if writeEntities != nil {
		writeEntities(&b)
	}
	b.EndCompound()
	return b.Data
}

// encodeMCEdit returns an uncompressed MCEdit schematic. Each element of cells is a block ID and its metadata.
func encodeMCEdit(width, height, length int, writeEntities func(*nbt.Writer), cells ...[2]byte) []byte {
	var b nbt.Writer
	b.BeginCompound("Schematic")
	b.PutShort("Width", width)
	b.PutShort("Height", height)
	b.PutShort("Length", length)
	b.PutString("Materials", "Alpha")
	for i, name := range []string{"Blocks", "Data"} {
		b.BeginArray(name, nbt.TypeByteArray, len(cells))
		for _, cell := range cells {
			b.PutRaw(cell[i : i+1])
		}
	}
	if writeEntities != nil {
		writeEntities(&b)
	}
	b.EndCompound()
	return b.Data
}

func writeBuildFile(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "build.schem")
	must(t, os.WriteFile(path, data, 0o666))
	return path
}

func mustReadSchematic(t *testing.T, path string, gameVersion voxel.Version) (*voxel.Structure, ImportReport) {
	t.Helper()
	s, report, err := ReadSchematic(path, voxel.NewCatalogue(gameVersion), voxel.DefaultPalette())
	must(t, err)
	return s, report
}

func formatCell(cell voxel.Cell) string {
	return fmt.Sprint(latestCatalog.Block(cell.ID()).Name, ":", cell.Data())
}

func TestReadSchematicMapsStatesToCells(t *testing.T) {
	for gameVersion, cases := range map[voxel.Version]map[string]string{
		voxel.Version24: {
			"oak_stairs[facing=north,half=top,shape=outer_left]": "wooden_stairs:13",
			"dark_oak_slab[type=top]":                            "wooden_slab:51", // brown
			"stone_brick_slab[type=double]":                      "stone_brick:0",
			"stripped_birch_log[axis=x]":                         "birch_wood:2",
			"soul_wall_torch[facing=east]":                       "torch:1",
			"redstone_torch":                                     "torch:4",
			"oak_sign[rotation=13]":                              "wooden_posted_sign:2",
			"oak_hanging_sign[rotation=8]":                       "wooden_posted_sign:12",
			"lever[face=floor,facing=east,powered=true]":         "switch:9",
			"birch_button[face=wall,facing=west]":                "button:3",
			"iron_trapdoor[facing=east,open=true,half=top]":      "cell_trapdoor:13",
			"sticky_piston[facing=down]":                         "piston:42",
			"red_wool":                                           "granite:29",
			"lime_carpet":                                        "carpet:5",
			"red_sand":                                           "sand:0",
			"carrots[age=3]":                                     "rye:3",
			"water[level=2]":                                     "water:18",
			"vine[west=true]":                                    "ivy:3",
			"campfire[lit=true]":                                 "campfire:3",
			"campfire[lit=false]":                                "campfire:0",
			"lilac[half=upper]":                                  "air:0",
			"grass":                                              "tall_grass:0",
			"acacia_log":                                         "mimosa_wood:0",
		},
		voxel.Version21:  {"acacia_log[axis=z]": "oak_wood:1", "leaf_litter": "air:0"},
		voxel.Version128: {"red_wool": "granite:29", "piston": "cobblestone:0", "dark_oak_slab": "wooden_slab:0", "polished_deepslate_wall": "wooden_fence:0"},
	} {
		var states []string
		for state := range cases {
			states = append(states, state)
		}
		s, _ := mustReadSchematic(t, writeBuildFile(t, encodeSponge(4440, nil, states...)), gameVersion)
		for x, state := range states {
			if actual := formatCell(s.Column(x, 0)[0]); actual != cases[state] {
				t.Errorf("%s maps to %s for %v, expected %s", state, actual, gameVersion, cases[state])
			}
		}
	}
}

func TestReadSchematicMapsEveryMinecraftBlock(t *testing.T) {
	for _, version := range Versions() {
		registry, states, seenNames := loadRegistry(t, version), []string{"a\x1bmod:thing"}, map[string]bool{"": true}
		for state := range registry.Traits {
			if name := registry.Describe(gamedata.State(state)).Name; !seenNames[name] {
				states, seenNames[name] = append(states, name), true
			}
		}
		for _, gameVersion := range []voxel.Version{voxel.Version128, voxel.Version21, voxel.Version24} {
			s, report := mustReadSchematic(t, writeBuildFile(t, encodeSponge(4440, nil, states...)), gameVersion)
			if report.ledger.Sum(ledger.Block, ledger.Guessed) != 1 || !slices.Contains(report.Warnings(), "a mod:thing: granite (a guess) (1)") {
				t.Errorf("%s: some blocks have no row: %q", version, slices.DeleteFunc(report.Warnings(), func(line string) bool { return !strings.Contains(line, "guess") }))
			}
			catalog := voxel.NewCatalogue(gameVersion)
			for x, state := range states {
				cell := s.Column(x, 0)[0]
				if nativeCell := catalog.FromCanonical(cell); catalog.ToCanonical(nativeCell).ID() != cell.ID() || catalog.Kind(nativeCell) == voxel.KindUnknown || catalog.Kind(nativeCell) == voxel.KindItem {
					t.Errorf("%s maps to %s, which %v lacks", state, formatCell(cell), gameVersion)
				}
			}
		}
	}
}

func TestReadSchematicDerivesLegacyPropertiesFromNeighbors(t *testing.T) {
	const stairs, door, fence = 53, 64, 85
	s, report := mustReadSchematic(t, writeBuildFile(t, encodeMCEdit(5, 2, 2, nil,
		[2]byte{stairs, 2}, [2]byte{door, 4}, [2]byte{fence}, [2]byte{fence}, [2]byte{54},
		[2]byte{stairs, 0}, [2]byte{}, [2]byte{}, [2]byte{}, [2]byte{253},
		[2]byte{}, [2]byte{door, 8}, [2]byte{}, [2]byte{}, [2]byte{},
		[2]byte{}, [2]byte{}, [2]byte{}, [2]byte{}, [2]byte{})), voxel.Version24)
	var actual []string
	for x := range 5 {
		actual = append(actual, formatCell(s.Column(x, 0)[0]))
	}
	// South-facing stairs with east-facing stairs behind them form an outer corner in the south-east.
	if expected := "wooden_stairs:11 wooden_door:15 wooden_fence:1 wooden_fence:2 chest:2"; strings.Join(actual, " ") != expected || s.Column(1, 0)[1] != s.Column(1, 0)[0] {
		t.Errorf("actual %v, expected %s", actual, expected)
	}
	assertWarning(t, report.Warnings(), "#253")
}

func TestReadSchematicReadsEverySignFormat(t *testing.T) {
	for _, c := range []struct {
		dataVersion int
		write       func(*nbt.Writer)
		expected    string
	}{
		{1343, func(b *nbt.Writer) {
			b.PutString("Text1", "§cold")
			b.PutString("Text2", "null")
			b.PutString("Text3", "12")
		}, "old||12|"},
		{2584, func(b *nbt.Writer) {
			b.PutString("Text2", `{"text":"a","extra":[{"text":"b","clickEvent":{"value":"/op"}},"c\n"]}`)
		}, "|abc ||"},
		{3465, func(b *nbt.Writer) {
			b.BeginCompound("back_text")
			b.PutStringList("messages", `"back"`, `""`)
			b.EndCompound()
		}, "back|||"},
		{4440, func(b *nbt.Writer) {
			b.BeginCompound("front_text")
			b.PutStringList("messages", `"as is"`)
			b.EndCompound()
		}, `"as is"|||`},
		{4440, func(b *nbt.Writer) {
			b.BeginCompound("front_text")
			b.BeginList("messages", nbt.TypeCompound, 2)
			b.PutString("", "plain")
			b.EndCompound()
			b.PutString("text", "styled")
			b.EndCompound()
			b.EndCompound()
		}, "plain|styled||"},
	} {
		s, _ := mustReadSchematic(t, writeBuildFile(t, encodeSponge(c.dataVersion, func(b *nbt.Writer) {
			b.BeginList("BlockEntities", nbt.TypeCompound, 1)
			b.PutIntArray("Pos", 0, 0, 0)
			c.write(b)
			b.EndCompound()
		}, "oak_sign")), voxel.Version24)
		if actual := strings.Join(s.Details[voxel.BlockPos{}].Lines, "|"); actual != c.expected {
			t.Errorf("actual %q, expected %q", actual, c.expected)
		}
	}
}

func writeLegacyChest(b *nbt.Writer) {
	b.BeginList("TileEntities", nbt.TypeCompound, 1)
	b.BeginList("Items", nbt.TypeCompound, 3)
	for i, name := range []string{"wool", "iron_pickaxe", "ender_pearl"} {
		b.PutByte("Slot", 26-13*i)
		b.PutString("id", "minecraft:"+name)
		b.PutByte("Count", []int{64, 1, 1}[i])
		b.PutShort("Damage", 14)
		b.EndCompound()
	}
	b.EndCompound()
}

func TestReadSchematicConvertsLegacyChestItems(t *testing.T) {
	s, report := mustReadSchematic(t, writeBuildFile(t, encodeMCEdit(1, 1, 1, writeLegacyChest, [2]byte{54, 2})), voxel.Version24)
	redGranite := newNamedCell("granite", 29)
	expected := []voxel.Stack{{Slot: 0, Item: redGranite, Count: 40}, {Slot: 1, Item: redGranite, Count: 24}, {Slot: 13, Item: newNamedCell("iron_pickaxe", 0), Count: 1}}
	if actual := s.Details[voxel.BlockPos{}].Items; !reflect.DeepEqual(actual, expected) {
		t.Errorf("actual %v, expected %v", actual, expected)
	}
	assertWarning(t, report.Warnings(), "ender pearl (item): left out: nothing like it (1)")
}

func TestReadSchematicDescribesInvalidFiles(t *testing.T) {
	validData := encodeSponge(4440, nil, "stone", "dirt")
	replaceOnce := func(oldText, newText string) []byte {
		return bytes.Replace(validData, []byte(oldText), []byte(newText), 1)
	}
	for _, c := range []struct {
		data     []byte
		expected string
	}{
		{nil, "not a Minecraft build"},
		{[]byte("PK\x03\x04"), "damaged"},
		{[]byte("\x0a\x00\x00\x00"), "not a Minecraft build"},
		{[]byte("\x1f\x8b\x08"), "ends too early"},
		{validData[:len(validData)-3], "ends too early"},
		{replaceOnce("Version\x00\x00\x00\x02", "Version\x00\x00\x00\x04"), "version 4"},
		{replaceOnce("Height\x00\x01", "Height\xff\xff"), "fewer blocks than its size"},
		{replaceOnce("Height\x00\x01", "Height\x00\x00"), "is empty"},
		{replaceOnce("dirt\x00\x00\x00\x01", "dirt\x7f\x00\x00\x01"), "palette of blocks is damaged"},
		{replaceOnce("dirt\x00\x00\x00\x01", "dirt\x00\x00\x00\x02"), "not in its palette"},
		{replaceOnce("BlockData\x00", "BlockData\x7f"), "ends too early"},
		{encodeMCEdit(30000, 30000, 30000, nil, [2]byte{1}), "fewer blocks than its size"},
		{bytes.Repeat([]byte("\x0a\x00\x00"), 1000), "nested too deeply"},
	} {
		path := writeBuildFile(t, c.data)
		if _, _, err := ReadSchematic(path, latestCatalog, voxel.DefaultPalette()); err == nil || !strings.Contains(err.Error(), c.expected) || !strings.Contains(err.Error(), path) {
			t.Errorf("%.30q returned %v, expected %q", c.data, err, c.expected)
		}
	}
}

func FuzzReadSchematic(f *testing.F) {
	f.Add(encodeSponge(4440, nil, "oak_stairs[shape=inner_left]", "oak_fence[east=true]", "water[level=9]"))
	f.Add(encodeMCEdit(1, 2, 1, writeLegacyChest, [2]byte{54, 2}, [2]byte{53, 1}))
	f.Add(encodeSponge(3000, func(b *nbt.Writer) {
		b.BeginList("BlockEntities", nbt.TypeCompound, 1)
		b.PutIntArray("Pos", 0, 0, 0)
		b.PutString("Text1", `{"text":"a","extra":["b"]}`)
		b.EndCompound()
	}, "oak_sign"))
	source := newMemorySource().fillBox(newArea(0, 0, 1, 1), 0, 0, voxel.Dirt)
	source.setNamedBlock(0, 1, 0, "chest", 0)
	source.entities = []voxel.Entity{{Name: "Boat", Pos: voxel.BlockPos{X: 1, Y: 1}}}
	f.Add(encodeBedrockStructure(f, 1, []string{"stone_slab", "minecraft:corner", "none"}))
	for _, format := range []Format{FormatLitematic, FormatStructure, FormatSchematic} {
		path := filepath.Join(f.TempDir(), "seed")
		_, err := Export(f.Context(), source, format, path, Options{Chunks: source.Chunks(), Area: newArea(0, 0, 1, 1)})
		must(f, err)
		compressedData, err := os.ReadFile(path)
		must(f, err)
		decompressedData, err := schematic.Decompress(bytes.NewReader(compressedData))
		must(f, err)
		f.Add(decompressedData)
	}
	f.Add([]byte("\x0a\x00\x00\x09\x00\x04size\x01\x00\x00\x00\x03\x01\x01\x01\x09\x00\x07palette\x08\x00\x00\x00\x01\x00\x04dirt\x09\x00\x06blocks\x0a\x00\x00\x00\x01\x01\x00\x05state\x00\x00\x00"))
	matcher, err := importer.NewBlockMatcher(latestCatalog, voxel.DefaultPalette())
	must(f, err)
	f.Fuzz(func(t *testing.T, data []byte) {
		contents, err := readBuild(bytes.NewReader(data))
		if err != nil {
			return
		}
		s, err := matcher.ConvertSchematic(contents)
		if err != nil {
			return
		}
		for pos, detail := range s.Details {
			if detail.Creatures == nil && s.Column(pos.X, pos.Z)[pos.Y] == 0 {
				t.Fatalf("air at %v has a detail", pos)
			}
		}
		if text := strings.Join(ImportReport{ledger: s.Ledger}.Warnings(), ""); strings.ContainsAny(text, "\x00\x1b\n") {
			t.Fatalf("the warnings are %q", text)
		}
	})
}

// encodeTower returns a Java structure of the given height with one block in its lowest layer and one in its
// highest.
func encodeTower(dataVersion, height int) []byte {
	var b nbt.Writer
	b.BeginCompound("")
	b.PutInt("DataVersion", dataVersion)
	b.PutIntList("size", 2, height, 2)
	b.BeginList("palette", nbt.TypeCompound, 1)
	b.PutString("Name", "minecraft:bricks")
	b.EndCompound()
	b.BeginList("blocks", nbt.TypeCompound, 2)
	for _, y := range []int{0, height - 1} {
		b.PutIntList("pos", 0, y, 0)
		b.PutInt("state", 0)
		b.EndCompound()
	}
	b.EndCompound()
	return b.Data
}

func TestReadSchematicClipsTallStructureAndRejectsLegacyStructure(t *testing.T) {
	_, report := mustReadSchematic(t, writeBuildFile(t, encodeTower(3839, 300)), voxel.Version24)
	if report.Cells().Count() != 1 || !slices.Contains(report.Warnings(), "bricks: cut off: too high (1)") {
		t.Errorf("the mask has %d cells; warnings: %q", report.Cells().Count(), report.Warnings())
	}
	if _, _, err := ReadSchematic(writeBuildFile(t, encodeTower(1343, 5)), latestCatalog, voxel.DefaultPalette()); err == nil || !strings.Contains(err.Error(), "1.12") {
		t.Errorf("an old structure returns %v", err)
	}
}

func TestImportConvertsLegacyBedrockBuckets(t *testing.T) {
	_, terrain := readTerrain(t, samples.GetPath(t, "imports/bedrock-1.12-blocks.zip"), latestCatalog, voxel.DefaultPalette(), 2)
	itemNames := map[string]bool{}
	for _, detail := range terrain.Details() {
		for _, stack := range detail.Items {
			itemNames[latestCatalog.Block(stack.Item.ID()).Name] = true
		}
	}
	if !itemNames["milk_bucket"] || !itemNames["water_bucket"] || !itemNames["magma_bucket"] || !itemNames["boat"] {
		t.Errorf("the chests contain %v", itemNames)
	}
}
