package minecraft

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

func readGzip(t *testing.T, path string) nbt.Tag {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	gzipReader, err := gzip.NewReader(bytes.NewReader(data))
	must(t, err)
	return parseNBT(t, gzipReader)
}

func readChunk(t *testing.T, dir string, pos voxel.ChunkPos) nbt.Tag {
	t.Helper()
	region, err := os.ReadFile(filepath.Join(dir, "region", fmt.Sprintf("r.%d.%d.mca", pos.X>>5, pos.Z>>5)))
	must(t, err)
	record := region[binary.BigEndian.Uint32(region[4*(pos.X&31+pos.Z&31*32):])>>8*4096:]
	payload := record[5 : 4+binary.BigEndian.Uint32(record)]
	if record[4] == 128+2 {
		payload, err = os.ReadFile(filepath.Join(dir, "region", fmt.Sprintf("c.%d.%d.mcc", pos.X, pos.Z)))
		must(t, err)
	}
	inflater, err := zlib.NewReader(bytes.NewReader(payload))
	must(t, err)
	return parseNBT(t, inflater)
}

func parseNBT(t *testing.T, src io.Reader) nbt.Tag {
	t.Helper()
	data, err := io.ReadAll(src)
	must(t, err)
	root, _, err := nbt.Parse(data, nbt.BigEndian)
	must(t, err)
	return root
}

// lookupPath returns the tag at a slash-separated path, such as "Data/Version/Id".
func lookupPath(tag nbt.Tag, path string) nbt.Tag {
	for name := range strings.SplitSeq(path, "/") {
		tag = tag.Get(name)
	}
	return tag
}

// decodeTag converts tag to the maps, slices and scalars that JSON decoding would give. Arrays become nil.
func decodeTag(tag nbt.Tag) any {
	switch tag.Type {
	case nbt.TypeByte, nbt.TypeShort, nbt.TypeInt, nbt.TypeLong:
		return tag.Int()
	case nbt.TypeString:
		return tag.Text()
	case nbt.TypeList:
		var items []any
		for item := range tag.Items() {
			items = append(items, decodeTag(item))
		}
		return items
	case nbt.TypeCompound:
		fields := map[string]any{}
		for name, field := range tag.Fields() {
			fields[string(name)] = decodeTag(field)
		}
		return fields
	}
	return nil
}

func listFilesRecursively(t *testing.T, dir string) (names []string) {
	t.Helper()
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, path)
		}
		return err
	}))
	return names
}

func exportWorld(t *testing.T, source *memorySource, opts Options) (string, Report) {
	t.Helper()
	dir := t.TempDir() // an empty directory needs no Overwrite
	opts.Chunks = source.Chunks()
	report, err := Export(t.Context(), source, FormatWorld, dir, opts)
	must(t, err)
	return dir, report
}

func TestExportSelectsSpawnOnSolidGroundInsideArea(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-20, -20, 20, 20), 0, 60, voxel.Granite).fillBox(newArea(-20, -20, 20, 20), 61, 64, voxel.Water)
	source.fillBox(newArea(9, 0, 9, 0), 61, 70, voxel.Grass).fillBox(newArea(-15, 0, -15, 0), 61, 66, voxel.Grass).setBlock(9, 71, 0, voxel.TallGrass)
	source.setBlock(1, 70, 0, voxel.OakLeaves)
	for _, c := range []struct {
		opts     Options
		expected voxel.BlockPos
	}{
		{Options{Level: Level{Spawn: &voxel.BlockPos{}}}, voxel.BlockPos{X: 9, Y: 71}},
		{Options{Level: Level{Spawn: &voxel.BlockPos{X: -1 << 40}}, YOffset: -2}, voxel.BlockPos{X: -15, Y: 65}},
		{Options{Level: Level{Spawn: &voxel.BlockPos{X: 9}, Beyond: BeyondSea}, Area: newArea(-20, -3, 5, 3)}, voxel.BlockPos{X: -15, Y: 67}},
	} {
		dir, report := exportWorld(t, source, c.opts)
		data := readGzip(t, filepath.Join(dir, "level.dat"))
		if actual := fmt.Sprint(lookupPath(data, "Data/SpawnX").Int(), ",", lookupPath(data, "Data/SpawnY").Int(), ",", lookupPath(data, "Data/SpawnZ").Int()); actual != c.expected.String() || report.Spawn != c.expected {
			t.Errorf("the spawn is %s, reported as %v, expected %v", actual, report.Spawn, c.expected)
		}
	}
	_, report := exportWorld(t, source, Options{Area: newArea(3, 3, 5, 5)})
	assertWarning(t, report.Warnings(), "no dry ground")
}

func TestExportWritesLevelOptions(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 3, voxel.Dirt)
	dir, _ := exportWorld(t, source, Options{Area: newArea(0, 0, 3, 3), YOffset: -2, Level: Level{Name: "§kMy\nisle", GameMode: "Cruel", SeaLevel: 70, Beyond: BeyondSea}})
	data := readGzip(t, filepath.Join(dir, "level.dat"))
	if name, mode, difficulty := lookupPath(data, "Data/LevelName").Text(), lookupPath(data, "Data/GameType").Int(), lookupPath(data, "Data/Difficulty").Int(); name != "kMy isle" || mode != 0 || difficulty != 3 {
		t.Errorf("actual %q, %v and %v", name, mode, difficulty)
	}
	topY, block := -65, ""
	for layer := range lookupPath(data, "Data/WorldGenSettings/dimensions/minecraft:overworld/generator/settings/layers").Items() {
		topY, block = topY+layer.Get("height").Int(), layer.Get("block").Text()
	}
	if topY != 68 || block != "minecraft:water" {
		t.Errorf("the surroundings end with %s at y %d", block, topY)
	}
	// The sea also fills the excluded columns of a partially selected chunk.
	if section := fmt.Sprint(decodeTag(slices.Collect(readChunk(t, dir, voxel.ChunkPos{}).Get("sections").Items())[4+68/16])); !strings.Contains(section, "minecraft:water") || !strings.Contains(section, "minecraft:ocean") {
		t.Errorf("the section at sea level is %s", section)
	}
}

func TestExportWritesSignsAndContainers(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-8, 0, -1, 0), 0, 0, voxel.Granite)
	newStack := func(slot int, name string, count int) voxel.Stack {
		return voxel.Stack{Slot: slot, Item: newNamedCell(name, 0), Count: count}
	}
	for x, c := range []struct {
		block  string
		detail voxel.Detail
	}{
		{"wooden_posted_sign", voxel.Detail{Lines: []string{"", `{"text":"§c"}`, "a\x1bb"}, Colors: []voxel.RGB{{}, {R: 200}}, URL: "x"}},
		{"chest", voxel.Detail{Items: []voxel.Stack{newStack(0, "snowball", 20), newStack(1, "torch", 3), newStack(2, "whistle", 1), newStack(15, "planks", 40)}}},
		{"furnace", voxel.Detail{Items: []voxel.Stack{newStack(2, "coal_chunk", 5), newStack(3, "iron_ingot", 1)}}},
		{"crafting_table", voxel.Detail{Items: []voxel.Stack{newStack(0, "stick", 1)}}},
	} {
		source.setNamedBlock(x-8, 1, 0, c.block, 0)
		source.details[voxel.BlockPos{X: x - 8, Y: 1}] = c.detail
	}
	dir, report := exportWorld(t, source, Options{YOffset: 5})
	entities := slices.Collect(readChunk(t, dir, voxel.ChunkPos{X: -1}).Get("block_entities").Items())
	if len(entities) != 3 {
		t.Fatalf("actual %v", entities)
	}
	if actual := fmt.Sprintf("%v %v %v %q %v", entities[0].Get("id").Text(), entities[0].Get("x").Int(), entities[0].Get("y").Int(), decodeTag(lookupPath(entities[0], "front_text/messages")), lookupPath(entities[0], "front_text/color").Text()); actual != `minecraft:sign -8 6 ["" "{\"text\":\"c\"}" "a b" ""] red` {
		t.Errorf("the sign is %s", actual)
	}
	for i, expected := range []string{"0 snowball 16, 1 torch 3, 2 snowball 4, 15 oak_planks 40", "1 coal 5, 2 iron_ingot 1"} {
		var actual []string
		for item := range entities[i+1].Get("Items").Items() {
			actual = append(actual, fmt.Sprint(item.Get("Slot").Int(), " ", strings.TrimPrefix(item.Get("id").Text(), "minecraft:"), " ", item.Get("count").Int()))
		}
		if strings.Join(actual, ", ") != expected {
			t.Errorf("actual %q, expected %s", actual, expected)
		}
	}
	assertWarning(t, report.Warnings(), "69 of 71 items")
	assertWarning(t, report.Warnings(), "web links of signs: left out: nothing like it (1)")
}

func TestExportWritesOversizedChunkToExternalFile(t *testing.T) {
	source, random := newMemorySource(), rand.New(rand.NewPCG(1, 2))
	for i := range 2000 {
		line := make([]rune, 384)
		for j := range line {
			line[j] = 0x4E00 + random.Int32N(20000)
		}
		source.setNamedBlock(i%16, i/256, i/16%16, "wooden_posted_sign", 0)
		source.details[voxel.BlockPos{X: i % 16, Y: i / 256, Z: i / 16 % 16}] = voxel.Detail{Lines: []string{string(line)}}
	}
	dir, _ := exportWorld(t, source, Options{})
	if n := readChunk(t, dir, voxel.ChunkPos{}).Get("block_entities").Len(); n != 2000 || !slices.Contains(listFilesRecursively(t, dir), "region/c.0.0.mcc") {
		t.Errorf("found %d signs in %v", n, listFilesRecursively(t, dir))
	}
}

func TestExportWritesManyDistantRegions(t *testing.T) {
	source := newMemorySource()
	for i := -12; i < 12; i++ {
		source.setBlock(i*100_000, 0, -i*1000, voxel.Dirt)
	}
	dir, _ := exportWorld(t, source, Options{})
	for _, pos := range source.Chunks() {
		if chunk := readChunk(t, dir, pos); chunk.Get("xPos").Int() != int(pos.X) || chunk.Get("zPos").Int() != int(pos.Z) {
			t.Errorf("chunk %v has position %v,%v", pos, chunk.Get("xPos").Int(), chunk.Get("zPos").Int())
		}
	}
	if _, err := Preview(t.Context(), source, FormatSchematic, Options{Chunks: source.Chunks()}); err == nil || !strings.Contains(err.Error(), "select a smaller area") {
		t.Errorf("a schematic of it returned %v", err)
	}
}

func TestExportOverwritesOnlyMinecraftFiles(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 0, 0), 0, 3, voxel.Dirt)
	dir := t.TempDir()
	userFiles := []string{"data/notes.txt", "datapacks/a/pack.json", "map.png", "region/notes.txt"}
	existingFiles := slices.Concat(userFiles, []string{"level.dat", "level.dat_old", "region/r.0.0.mca", "region/r.5.5.mca", "entities/r.0.0.mca",
		"playerdata/x.dat", "dimensions/minecraft/overworld/region/r.0.0.mca", "data/minecraft/world_gen_settings.dat"})
	for _, name := range existingFiles {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o666))
	}
	slices.Sort(existingFiles)
	opts := Options{Chunks: source.Chunks()}
	if _, err := Export(t.Context(), source, FormatWorld, dir, opts); !errors.Is(err, fs.ErrExist) || !slices.Equal(listFilesRecursively(t, dir), existingFiles) {
		t.Errorf("without Overwrite: %v, remaining files: %v", err, listFilesRecursively(t, dir))
	}
	opts.Overwrite = true
	ctx, cancel := context.WithCancel(t.Context())
	opts.Progress = func(int, int) { cancel() }
	if _, err := Export(ctx, source, FormatWorld, dir, opts); !errors.Is(err, context.Canceled) || !slices.Equal(listFilesRecursively(t, dir), existingFiles) {
		t.Errorf("canceled: %v, remaining files: %v", err, listFilesRecursively(t, dir))
	}
	_, err := Export(t.Context(), source, FormatWorld, dir, opts)
	must(t, err)
	readChunk(t, dir, voxel.ChunkPos{})
	expected := slices.Sorted(slices.Values(append(userFiles, "level.dat", "region/r.0.0.mca")))
	if actual := listFilesRecursively(t, dir); !slices.Equal(actual, expected) || slices.Contains(listDirectory(t, dir), "dimensions") {
		t.Errorf("the directory contains %v in %v", actual, listDirectory(t, dir))
	}
}

func TestPreviewAndFailureAreConsistentAcrossFormats(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-20, 0, 20, 0), 1, 3, voxel.Sand)
	source.setNamedBlock(0, 4, 0, "magnet", 0)
	unreadablePos := voxel.ChunkPos{Z: 1}
	source.readErrors[unreadablePos] = errors.New("injected read error")
	for _, format := range javaFormats {
		parentDir := t.TempDir()
		path, opts := filepath.Join(parentDir, "a", "b"), Options{Chunks: source.Chunks()}
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := Export(ctx, source, format, path, Options{Chunks: source.Chunks(), Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: canceling returned %v", format, err)
		}
		if _, err := Export(t.Context(), source, format, path, Options{Chunks: append(source.Chunks(), unreadablePos)}); err == nil || len(listDirectory(t, parentDir)) != 0 {
			t.Errorf("%s: %v, remaining files: %v", format, err, listDirectory(t, parentDir))
		}
		preview, err := Preview(t.Context(), source, format, opts)
		must(t, err)
		report, err := Export(t.Context(), source, format, path, opts)
		must(t, err)
		if !reflect.DeepEqual(preview, report) || len(report.Warnings()) != 2 {
			t.Errorf("%s: the preview is %+v, the report %+v", format, preview, report)
		}
		if _, err := Export(t.Context(), source, format, path, opts); !errors.Is(err, fs.ErrExist) {
			t.Errorf("%s: exporting again returned %v", format, err)
		}
	}
	for expected, c := range map[string]struct {
		format Format
		opts   Options
	}{
		"choose world, mcworld": {"anvil", Options{}},
		"1.21.8 or later":       {FormatWorld, Options{Version: "1.12.2"}},
		"2 or 3":                {FormatSchematic, Options{SpongeVersion: 1}},
		"void or sea":           {FormatWorld, Options{Level: Level{Beyond: "lava"}}},
	} {
		if _, err := Preview(t.Context(), source, c.format, c.opts); err == nil || !strings.Contains(err.Error(), expected) {
			t.Errorf("actual %v, expected %q", err, expected)
		}
	}
}

func TestSavesFolderFindsDefaultLocation(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{"HOME", "USERPROFILE", "APPDATA"} {
		t.Setenv(name, home)
	}
	if path, ok := SavesFolder(); ok {
		t.Errorf("found %s", path)
	}
	for _, gameDirectory := range []string{".minecraft", "Library/Application Support/minecraft"} {
		must(t, os.MkdirAll(filepath.Join(home, gameDirectory, "saves"), 0o777))
	}
	if path, ok := SavesFolder(); !ok || !strings.HasPrefix(path, home) || filepath.Base(path) != "saves" {
		t.Errorf("found %q", path)
	}
}
