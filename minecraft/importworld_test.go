package minecraft

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/minecraft/internal/ledger"
	"terrace/voxel"
)

// readTerrain imports every chunk of the world at path, with Minecraft's y 0 at yOffset.
func readTerrain(t *testing.T, path string, catalog *voxel.Catalogue, palette voxel.Palette, yOffset int) (worldtest.Terrain, *Land) {
	t.Helper()
	worldtest.SetTempHome(t)
	w, err := OpenWorld(t.Context(), path)
	must(t, err)
	defer func() { must(t, w.Close()) }()
	terrain, err := w.Land(catalog, palette, Box{YOffset: yOffset, Height: voxel.MaxHeight, IsWorld: true})
	must(t, err)
	chunks := worldtest.Terrain{}
	for _, pos := range w.Chunks() {
		chunk := new(voxel.Chunk)
		found, err := terrain.ReadChunk(pos, chunk)
		must(t, err)
		if found {
			chunks[pos] = chunk
		}
	}
	return chunks, terrain
}

func assertBlockCounts(t *testing.T, name string, report ImportReport, expectedCount int64) {
	t.Helper()
	unknownCount := report.ledger.Sum(ledger.Block, ledger.Guessed)
	if report.Blocks() != expectedCount || 100*unknownCount > expectedCount {
		t.Errorf("%s has %d blocks, expected %d; %d are unknown", name, report.Blocks(), expectedCount, unknownCount)
	}
	t.Logf("%s: %d of %d blocks have no row", name, unknownCount, expectedCount)
}

// The expected counts come from third-party readers, and cover only fully generated chunks.
func TestImportMatchesBlockCountsOfSampleWorlds(t *testing.T) {
	for name, expected := range map[string]struct {
		chunks int
		blocks int64
	}{
		"bedrock-1.26.0.mcworld": {281, 9143484}, "bedrock-1.19-flat.mcworld": {5, 5120},
		"bedrock-1.18.30-blocks.zip": {792, 815366}, "bedrock-1.12-blocks.zip": {1118, 1146971},
		"java-1.12.2": {105, 1751731}, "java-1.13.2": {75, 1271481}, "java-1.16": {253, 5082508}, "java-1.20.6": {16, 475333}, "java-26.2": {194, 11390},
	} {
		_, terrain := readTerrain(t, samples.GetPath(t, "imports/"+name), latestCatalog, voxel.DefaultPalette(), 64)
		report, chunks := terrain.Report()
		assertBlockCounts(t, name, report, expected.blocks)
		if chunks != expected.chunks || report.notes != nil || report.ledger.Sum(ledger.Other, ledger.Unreadable) > 0 {
			t.Errorf("%s has %d chunks: %q", name, chunks, report.notes)
		}
	}
}

func TestReadSchematicMatchesBlockCountsOfSampleBuilds(t *testing.T) {
	for name, expected := range map[string][4]int{
		"minibiomes.mcstructure": {10, 10, 10, 374}, "inverted_door.mcstructure": {7, 4, 7, 114}, "large_nether.mcstructure": {16, 34, 64, 13251},
		"waterlogged.mcstructure": {2, 1, 1, 2}, "quarry.litematic": {102, 114, 81, 26231}, "simple.litematic": {5, 5, 5, 101},
		"brewer.litematic": {11, 11, 12, 1262}, "simple_house.nbt": {7, 7, 7, 162},
	} {
		// Copy to a name without an extension, so that the format must be detected from the contents.
		data, err := os.ReadFile(samples.GetPath(t, "imports/"+name))
		must(t, err)
		path := filepath.Join(t.TempDir(), "download")
		must(t, os.WriteFile(path, data, 0o600))
		s, report := mustReadSchematic(t, path, voxel.Version24)
		assertBlockCounts(t, name, report, int64(expected[3]))
		if actual := [3]int{s.Width, s.Height, s.Depth}; actual != [3]int(expected[:3]) {
			t.Errorf("%s is %v", name, actual)
		}
	}
}

func TestReadSchematicImportsSignsAndCellMask(t *testing.T) {
	door, _ := mustReadSchematic(t, samples.GetPath(t, "imports/inverted_door.mcstructure"), voxel.Version24)
	signs := slices.Collect(maps.Values(door.Details))
	if len(signs) != 1 || !strings.HasPrefix(strings.Join(signs[0].Lines, " "), "This door is") {
		t.Errorf("the structure's signs are %v", signs)
	}
	_, house := mustReadSchematic(t, samples.GetPath(t, "imports/simple_house.nbt"), voxel.Version24)
	if house.Cells().Count() != 162 {
		t.Errorf("the mask has %d cells, expected 162", house.Cells().Count())
	}
}

// Minecraft placed these blocks, so a block without support means that the import oriented it incorrectly.
func TestImportOrientsAttachedBlocksTowardSupport(t *testing.T) {
	faceOffsets := [][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}
	for _, name := range []string{"bedrock-1.18.30-blocks.zip", "bedrock-1.12-blocks.zip"} {
		terrain, source := readTerrain(t, samples.GetPath(t, "imports/"+name), latestCatalog, voxel.DefaultPalette(), 2)
		attachedPositions := terrain.FindCells(func(cell voxel.Cell) bool {
			return latestCatalog.Kind(cell) == voxel.KindLadder || cell.ID() == voxel.Torch && cell.Data() < 4 || cell.ID() == newNamedCell("wooden_attached_sign", 0).ID()
		})
		supportedPositions := slices.DeleteFunc(slices.Clone(attachedPositions), func(pos voxel.BlockPos) bool {
			face := faceOffsets[terrain.Cell(pos).Data()&3]
			return terrain.Cell(pos.Add(-face[0], 0, -face[1])) == 0
		})
		if len(attachedPositions) == 0 || len(supportedPositions) < len(attachedPositions) {
			t.Errorf("%s: %d of %d have support", name, len(supportedPositions), len(attachedPositions))
		}
		if len(source.Details()) < 20 {
			t.Errorf("%s: only %d chests and signs have contents", name, len(source.Details()))
		}
	}
}

func roundTripWorld(t *testing.T, src Source, chunks []voxel.ChunkPos, format Format) (worldtest.Terrain, *Land) {
	path := filepath.Join(t.TempDir(), "out")
	_, err := Export(t.Context(), src, format, path, Options{Chunks: chunks, YOffset: -2})
	must(t, err)
	return readTerrain(t, path, src.Catalogue(), src.Palette(), 2)
}

func TestWorldRoundTripIsEqualInBothEditions(t *testing.T) {
	w := worldtest.OpenSample(t, "lancelot.scworld")
	javaChunks, javaTerrain := roundTripWorld(t, w, w.Chunks(), FormatWorld)
	bedrockChunks, bedrockTerrain := roundTripWorld(t, w, w.Chunks(), FormatBedrockWorld)
	equalCount, cornerCount, mismatchCounts := 0, 0, map[string]int{}
	for pos, chunk := range javaChunks {
		for i := range chunk.Columns {
			for y, cell := range chunk.Columns[i] {
				if bedrockCell := bedrockChunks[pos].Columns[i][y]; bedrockCell != cell && latestCatalog.Kind(cell) == voxel.KindStairs && bedrockCell.ID() == cell.ID() && bedrockCell.Data()>>5 == cell.Data()>>5 {
					cornerCount++
				} else if bedrockCell != cell {
					mismatchCounts[formatCell(cell)+" and "+formatCell(bedrockCell)]++
				} else if cell != 0 {
					equalCount++
				}
			}
		}
	}
	if len(mismatchCounts) > 0 || equalCount < 400_000 || len(javaChunks) != len(bedrockChunks) {
		t.Errorf("%d blocks are the same, and these differ: %v", equalCount, mismatchCounts)
	}
	// Bedrock cannot store the corner shape of isolated stairs. The report must count each one.
	report, err := Preview(t.Context(), w, FormatBedrockWorld, Options{Chunks: w.Chunks()})
	must(t, err)
	t.Logf("%d blocks are the same, and %d stairs have another corner", equalCount, cornerCount)
	reshapedCount := report.ledger[ledger.Entry{Category: ledger.Other, Outcome: ledger.Substituted, From: "corners of stairs that meet no others", To: "straight stairs"}]
	if int64(cornerCount) != reshapedCount || cornerCount > equalCount/5000 {
		t.Errorf("%d stairs have another corner, and the report has %d", cornerCount, reshapedCount)
	}
	if !reflect.DeepEqual(javaTerrain.Details(), bedrockTerrain.Details()) || len(javaTerrain.Details()) == 0 {
		t.Errorf("through Java the signs and chests are\n%v\nand through Bedrock\n%v", javaTerrain.Details(), bedrockTerrain.Details())
	}
}

func TestWorldRoundTripPreservesBiomes(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 64, voxel.Dirt)
	for pos := range newArea(0, 0, 15, 15).Columns() {
		source.chunks[pos.Chunk()].Climate[pos.Index()] = voxel.NewClimate(pos.Z, pos.X)
	}
	exportPacket := func() []byte {
		dir := t.TempDir()
		_, err := Export(t.Context(), source, FormatPacket, dir, Options{Version: "1.12.2", Chunks: source.Chunks()})
		must(t, err)
		packet, err := os.ReadFile(packetPath(dir, voxel.ChunkPos{}))
		must(t, err)
		return packet
	}
	originalPacket := exportPacket()
	importedChunks, _ := roundTripWorld(t, source, source.Chunks(), FormatBedrockWorld)
	source.chunks[voxel.ChunkPos{}].Climate = importedChunks[voxel.ChunkPos{}].Climate
	if !bytes.Equal(exportPacket(), originalPacket) {
		t.Errorf("the biomes changed; imported climates: %v", importedChunks[voxel.ChunkPos{}].Climate)
	}
}

func TestImportConnectsFencesAcrossBedrockChunkBorders(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 31, 15), 0, 4, voxel.Dirt)
	source.setNamedBlock(15, 5, 3, "wooden_fence", 1)
	source.setNamedBlock(16, 5, 3, "wooden_fence", 2)
	importedChunks, _ := roundTripWorld(t, source, source.Chunks(), FormatBedrockWorld)
	if westCell, eastCell := importedChunks.Cell(voxel.BlockPos{X: 15, Y: 5, Z: 3}), importedChunks.Cell(voxel.BlockPos{X: 16, Y: 5, Z: 3}); westCell.Data() != 1 || eastCell.Data() != 2 {
		t.Errorf("actual %s and %s, expected data 1 and 2", formatCell(westCell), formatCell(eastCell))
	}
}

func exportToDirectory(t *testing.T, format Format) string {
	source, path := newMemorySource().fillBox(newArea(0, 0, 47, 15), 0, 9, voxel.Dirt), filepath.Join(t.TempDir(), "out")
	_, err := Export(t.Context(), source, format, path, Options{Chunks: source.Chunks()})
	must(t, err)
	if format == FormatWorld {
		return path
	}
	worldtest.SetTempHome(t)
	dir, err := extractWorld(t.Context(), path, "")
	must(t, err)
	t.Cleanup(func() { must(t, dir.Close()) })
	return dir.Path
}

func TestImportSkipsAndCountsCorruptChunk(t *testing.T) {
	for format, c := range map[Format]struct {
		file   string
		offset int
	}{FormatWorld: {"region/r.0.0.mca", 8192 + 40}, FormatBedrockWorld: {"db/000002.ldb", 20}} {
		dir := exportToDirectory(t, format)
		data, err := os.ReadFile(filepath.Join(dir, c.file))
		must(t, err)
		data[c.offset] ^= 0x55
		must(t, os.WriteFile(filepath.Join(dir, c.file), data, 0o600))
		originalNames := listDirectory(t, filepath.Dir(filepath.Join(dir, c.file)))
		chunks, terrain := readTerrain(t, dir, latestCatalog, voxel.DefaultPalette(), 0)
		report, _ := terrain.Report()
		if len(chunks) != 2 || !strings.Contains(strings.Join(report.Warnings(), ""), "damaged") {
			t.Errorf("%s: %d chunks were imported; warnings: %q", format, len(chunks), report.Warnings())
		}
		if currentData, _ := os.ReadFile(filepath.Join(dir, c.file)); !bytes.Equal(currentData, data) || !slices.Equal(originalNames, listDirectory(t, filepath.Dir(filepath.Join(dir, c.file)))) {
			t.Errorf("%s: reading has changed the world", format)
		}
	}
}

func TestImportErrorsIdentifyUnsupportedInput(t *testing.T) {
	encryptedDir, emptyDir, mcRegionDir := exportToDirectory(t, FormatBedrockWorld), t.TempDir(), t.TempDir()
	must(t, os.WriteFile(filepath.Join(encryptedDir, "db", "CURRENT"), []byte("\x00\x00\x00\x00\xFC\xB9\xCF\x9B"), 0o600))
	must(t, os.WriteFile(filepath.Join(emptyDir, "level.dat"), nil, 0o600))
	must(t, os.Mkdir(filepath.Join(mcRegionDir, "region"), 0o700))
	must(t, os.WriteFile(filepath.Join(mcRegionDir, "region", "r.0.0.mcr"), nil, 0o600))
	for path, expected := range map[string]string{encryptedDir: "Marketplace", emptyDir: "no saved land", mcRegionDir: "McRegion", t.TempDir(): "not a Minecraft world"} {
		if _, err := OpenWorld(t.Context(), path); err == nil || !strings.Contains(err.Error(), expected) || !strings.Contains(err.Error(), path) {
			t.Errorf("actual %v, expected %q", err, expected)
		}
	}
	for contents, expected := range map[string]string{"Rar!\x1a\x07": "RAR", "<!DOCTYPE html>": "HTML", "\x0A\xE5\xBB\x36": "Axiom"} {
		path := filepath.Join(t.TempDir(), "house.schem")
		must(t, os.WriteFile(path, []byte(contents), 0o600))
		if _, _, err := ReadSchematic(path, latestCatalog, voxel.DefaultPalette()); err == nil || !strings.Contains(err.Error(), expected) {
			t.Errorf("actual %v, expected %q", err, expected)
		}
	}
}

func TestBuildRoundTripIsEqualInEveryFormat(t *testing.T) {
	source := newMemorySource().fillBox(newArea(-3, -2, 20, 18), 0, 2, voxel.Dirt)
	source.setNamedBlock(17, 3, -1, "chest", 2)
	source.setNamedBlock(-2, 3, 17, "wooden_posted_sign", 3)
	source.setNamedBlock(4, 3, 5, "brick_stairs", 6)
	source.details[voxel.BlockPos{X: 17, Y: 3, Z: -1}] = voxel.Detail{Items: []voxel.Stack{{Slot: 3, Item: newNamedCell("bread", 0), Count: 7}, {Slot: 5, Item: newNamedCell("cobblestone_stairs", 0), Count: 9}}}
	source.details[voxel.BlockPos{X: -2, Y: 3, Z: 17}] = voxel.Detail{Lines: []string{"Île", "", "§4 two"}, Colors: []voxel.RGB{{R: 255}}}
	opts := Options{Chunks: source.Chunks(), Area: newArea(-3, -2, 20, 18)}
	expected := roundTripSchematic(t, source, opts)
	for _, format := range []Format{FormatLitematic, FormatStructure, FormatPack} {
		path := filepath.Join(t.TempDir(), "out")
		_, err := Export(t.Context(), source, format, path, opts)
		must(t, err)
		if actual, _ := mustReadSchematic(t, path, voxel.Version24); !reflect.DeepEqual(actual, expected) || len(actual.Details) != 2 {
			t.Errorf("%s differs from a schematic: %v and %v", format, actual.Details, expected.Details)
		}
	}
}

func TestReadSchematicMatchesUnknownBlocksByPartialName(t *testing.T) {
	for name, expected := range map[string]string{
		"poplar_door": "wooden_door", "copper_door": "iron_door", "poplar_log": "poplar_wood", "yellow_poplar_leaves": "poplar_leaves",
		"poplar_stairs": "wooden_stairs", "red_wool_slab": "stone_slab", "biomesoplenty:fir_trapdoor": "wooden_trapdoor",
		"create:framed_glass": "glass", "quark:sandstone_bricks_wall": "stone_fence", "mod:fancy_ladder": "wooden_ladder", "mod:gravel_path": "gravel",
		"mod:heavy_water": "granite",
	} {
		path := filepath.Join(t.TempDir(), "a.schem")
		must(t, os.WriteFile(path, encodeSponge(4440, nil, name), 0o600))
		if s, _ := mustReadSchematic(t, path, voxel.Version24); latestCatalog.Block(s.Column(0, 0)[0].ID()).Name != expected {
			t.Errorf("%s maps to %s, expected %s", name, formatCell(s.Column(0, 0)[0]), expected)
		}
	}
}

func TestCustomMappingCreatesBlockEntities(t *testing.T) {
	source, mappingPath := newMemorySource().fillBox(newArea(0, 0, 0, 0), 0, 0, voxel.Dirt), filepath.Join(t.TempDir(), "mapping.txt")
	must(t, os.WriteFile(mappingPath, []byte("dirt - ender_chest ender_chest"), 0o600))
	for version, expected := range map[string]string{"1.12.2": "minecraft:ender_chest", "1.10.2": "EnderChest", "26.1.2": "\x00\x00\x00\x03\x0a\x00"} {
		dir := t.TempDir()
		_, err := Export(t.Context(), source, FormatPacket, dir, Options{Version: version, Chunks: source.Chunks(), MappingFile: mappingPath})
		must(t, err)
		if packet, _ := os.ReadFile(packetPath(dir, voxel.ChunkPos{})); !bytes.Contains(packet, []byte(expected)) {
			t.Errorf("the packet for %s lacks %q", version, expected)
		}
	}
}
