package minecraft

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// encodeBedrockStructure returns a structure with a row of states along x. A state is a name, followed by keys and
// values. The body is compressed unless compression is 0.
func encodeBedrockStructure(t testing.TB, compression int, states ...[]string) []byte {
	const stateVersion = 0x01121E00 // 1.18.30
	body := nbt.Writer{Order: nbt.LittleEndian}
	body.BeginList("block_indices", nbt.TypeList, 1)
	body.BeginNestedList(nbt.TypeInt, len(states))
	for i := range states {
		body.PutIntItem(i)
	}
	body.BeginCompound("palette")
	body.BeginCompound("default")
	body.BeginList("block_palette", nbt.TypeCompound, len(states))
	for _, state := range states {
		body.PutString("name", "minecraft:"+state[0])
		body.PutInt("version", stateVersion)
		body.BeginCompound("states")
		for i := 1; i < len(state); i += 2 {
			body.PutString(state[i], state[i+1])
		}
		body.EndCompound()
		body.EndCompound()
	}
	for range 3 {
		body.EndCompound()
	}
	b := nbt.Writer{Order: nbt.LittleEndian}
	b.BeginCompound("")
	b.PutInt("format_version", 2)
	b.PutByte("compression", compression)
	b.PutIntList("size", len(states), 1, 1)
	if compression == 0 {
		b.BeginCompound("structure")
		b.PutRaw(body.Data)
	} else {
		var compressedBody bytes.Buffer
		writer := zlib.NewWriter(&compressedBody)
		_, err := writer.Write(append([]byte{byte(nbt.TypeCompound), 0, 0}, body.Data...))
		must(t, err)
		must(t, writer.Close())
		b.BeginArray("structure", nbt.TypeByteArray, compressedBody.Len())
		b.PutRaw(compressedBody.Bytes())
	}
	b.EndCompound()
	return b.Data
}

func TestReadSchematicDecodesBedrockStatesOfEveryRelease(t *testing.T) {
	javaStairs, _ := mustReadSchematic(t, writeBuildFile(t, encodeSponge(4440, nil, "oak_stairs[facing=east,shape=outer_right]")), voxel.Version24)
	expected := []string{"bricks:0", "sandstone_slab:1", "cobblestone_slab:1", formatCell(javaStairs.Column(0, 0)[0])}
	for compression := range 2 {
		s, _ := mustReadSchematic(t, writeBuildFile(t, encodeBedrockStructure(t, compression,
			// These names are older than their version.
			[]string{"double_stone_slab", "stone_slab_type", "brick", "top_slot_bit", "0"},
			[]string{"stone_slab2", "stone_slab_type_2", "smooth_sandstone", "top_slot_bit", "1"},
			[]string{"stone_slab", "stone_slab_type", "cobblestone", "top_slot_bit", "1"},
			[]string{"oak_stairs", "weirdo_direction", "0", "upside_down_bit", "0", "minecraft:corner", "outer_right"},
		)), voxel.Version24)
		for x := range expected {
			if actual := formatCell(s.Column(x, 0)[0]); actual != expected[x] {
				t.Errorf("compression %d, x %d: actual %s, expected %s", compression, x, actual, expected[x])
			}
		}
	}
}

func TestReadSchematicRefusesUnknownStructureCompression(t *testing.T) {
	_, _, err := ReadSchematic(writeBuildFile(t, encodeBedrockStructure(t, 2, []string{"stone"})), latestCatalog, voxel.DefaultPalette())
	if err == nil || !strings.Contains(err.Error(), "compression 2") {
		t.Errorf("the error is %v", err)
	}
}

func TestImportNamesDamagedDatabaseFilesAndReadsTheRest(t *testing.T) {
	for _, pattern := range []string{"CURRENT", "MANIFEST-*"} {
		dir := exportToDirectory(t, FormatBedrockWorld)
		names, err := fs.Glob(os.DirFS(dir), "db/"+pattern)
		must(t, err)
		must(t, os.Truncate(filepath.Join(dir, names[0]), 12))
		chunks, terrain := readTerrain(t, dir, latestCatalog, voxel.DefaultPalette(), 0)
		report, _ := terrain.Report()
		assertWarning(t, report.Warnings(), "damaged or missing: "+names[0]+".")
		if len(chunks) != 3 {
			t.Errorf("with a truncated %s, %d of 3 chunks are read", pattern, len(chunks))
		}
	}
}

func TestStructureNameDistinguishesNamesInOtherScripts(t *testing.T) {
	for path, expected := range map[string]string{"Замок.mcpack": "zamok", "Дом.mcpack": "dom", "城堡.mcpack": "cheng_bao", "Château 2.mcpack": "chateau_2"} {
		if actual := StructureName(path); actual != expected {
			t.Errorf("%s: actual %q, expected %q", path, actual, expected)
		}
	}
	if name := StructureName("🏰.mcpack"); name == StructureName("🏠.mcpack") {
		t.Errorf("two names without letters are both %q", name)
	}
}

func TestExportWritesIconsThatShowTheTerrain(t *testing.T) {
	source := newMemorySource().fillBox(newArea(0, 0, 19, 19), 0, 9, voxel.Sand).fillBox(newArea(10, 0, 19, 19), 10, 10, voxel.Coal)
	for format, name := range map[Format]string{FormatPack: "pack_icon.png", FormatBedrockWorld: "world_icon.jpeg"} {
		path := filepath.Join(t.TempDir(), "out")
		_, err := Export(t.Context(), source, format, path, Options{Chunks: source.Chunks(), Area: newArea(0, 0, 19, 19)})
		must(t, err)
		archive, err := zip.OpenReader(path)
		must(t, err)
		data, err := fs.ReadFile(archive, name)
		must(t, err)
		must(t, archive.Close())
		icon, _, err := image.Decode(bytes.NewReader(data))
		must(t, err)
		sandRed, _, _, _ := icon.At(0, 0).RGBA()
		coalRed, _, _, _ := icon.At(icon.Bounds().Max.X-1, icon.Bounds().Max.Y-1).RGBA()
		if sandRed < 0xC000 || coalRed > 0x5000 {
			t.Errorf("%s has the red values %#x over sand and %#x over coal", name, sandRed, coalRed)
		}
	}
}
