package schematic

import (
	"bytes"
	"compress/gzip"
	"errors"
	"maps"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// blockNames maps the positions of the non-air cells to their block names.
type blockNames map[voxel.BlockPos]string

func decodeBlocks(data []byte) (*Schematic, blockNames, error) {
	s, err := Parse(data)
	if err != nil {
		return nil, nil, err
	}
	names := blockNames{}
	err = s.ForEachCell(func(pos voxel.BlockPos, index int) {
		if name := s.Palette[index].Name; name != "air" {
			names[pos] = name
		}
	})
	return s, names, err
}

func assertBlocks(t *testing.T, data []byte, expected blockNames) *Schematic {
	t.Helper()
	s, actual, err := decodeBlocks(data)
	worldtest.Must(t, err)
	if !maps.Equal(actual, expected) {
		t.Errorf("actual blocks %v, expected %v", actual, expected)
	}
	return s
}

func encodeRoot(writeFields func(*nbt.Writer)) []byte {
	var w nbt.Writer
	w.BeginCompound("")
	writeFields(&w)
	w.EndCompound()
	return w.Data
}

func putBytes(w *nbt.Writer, name string, data ...byte) {
	w.BeginArray(name, nbt.TypeByteArray, len(data))
	w.PutRaw(data)
}

func putDimensions(w *nbt.Writer, width, height, length int) {
	w.PutShort("Width", width)
	w.PutShort("Height", height)
	w.PutShort("Length", length)
}

func putVector(w *nbt.Writer, name string, v voxel.BlockPos) {
	w.BeginCompound(name)
	w.PutInt("x", v.X)
	w.PutInt("y", v.Y)
	w.PutInt("z", v.Z)
	w.EndCompound()
}

func putPaletteEntries(w *nbt.Writer, names ...string) {
	for _, name := range names {
		w.PutString("Name", "minecraft:"+name)
		w.EndCompound()
	}
}

// encodeSponge returns a 2×2×2 schematic without a Version field. Its palette is air (0), stone (1) and dirt (dirtIndex).
func encodeSponge(dirtIndex int, blockData ...byte) []byte {
	return encodeRoot(func(w *nbt.Writer) {
		putDimensions(w, 2, 2, 2)
		w.BeginCompound("Palette")
		w.PutInt("minecraft:air", 0)
		w.PutInt("minecraft:stone", 1)
		w.PutInt("minecraft:dirt", dirtIndex)
		w.EndCompound()
		putBytes(w, "BlockData", blockData...)
		w.BeginList("TileEntities", nbt.TypeCompound, 2)
		w.PutIntArray("Pos", 1, 0, 0)
		w.PutString("Id", "valid")
		w.EndCompound()
		w.PutIntArray("Pos", 1, 1)
		w.EndCompound()
	})
}

func TestParseSpongeReadsVarintsInXZYOrder(t *testing.T) {
	s := assertBlocks(t, encodeSponge(200, 0, 1, 0xC8, 0x01, 0, 1, 0, 0, 0), blockNames{{X: 1}: "stone", {Z: 1}: "dirt", {Y: 1}: "stone"})
	if len(s.Entities) != 1 || s.Entities[voxel.BlockPos{X: 1}].Get("Id").Text() != "valid" {
		t.Errorf("actual entities %v, expected only the one with a three-element Pos", s.Entities)
	}
}

func TestParseMCEditOrdersAddBlocksNibblesByWriter(t *testing.T) {
	for hasMapping, expected := range map[bool]blockNames{
		false: {{}: "#291", {X: 1}: "red_wool"},
		true:  {{}: "white_wool", {X: 1}: "mod:crate"},
	} {
		s := assertBlocks(t, encodeRoot(func(w *nbt.Writer) {
			putDimensions(w, 2, 1, 1)
			putBytes(w, "Blocks", 35, 35)
			putBytes(w, "Data", 0, 14)
			putBytes(w, "AddBlocks", 0x01)
			if hasMapping {
				w.BeginCompound("SchematicaMapping")
				w.PutShort("mod:crate", 256+35)
				w.EndCompound()
			}
		}), expected)
		if !s.Legacy {
			t.Error("Legacy is false for an MCEdit schematic")
		}
	}
}

// putRegion writes a Litematica region of two cells, with palette indices 1 and 2 and a block entity in the first cell.
func putRegion(w *nbt.Writer, position, size voxel.BlockPos, palette ...string) {
	w.BeginCompound(palette[1])
	putVector(w, "Position", position)
	putVector(w, "Size", size)
	w.BeginList("BlockStatePalette", nbt.TypeCompound, len(palette))
	putPaletteEntries(w, palette...)
	w.BeginArray("BlockStates", nbt.TypeLongArray, 1)
	w.PutRaw([]byte{7: 0b10_01})
	w.BeginList("TileEntities", nbt.TypeCompound, 1)
	w.PutString("id", palette[1])
	w.EndCompound()
	w.EndCompound()
}

func encodeLitematic(version int, writeRegions func(*nbt.Writer)) []byte {
	return encodeRoot(func(w *nbt.Writer) {
		w.PutInt("Version", version)
		w.BeginCompound("Regions")
		writeRegions(w)
		w.EndCompound()
	})
}

func TestParseLitematicMergesRegionsWithNegativeSizes(t *testing.T) {
	s := assertBlocks(t, encodeLitematic(6, func(w *nbt.Writer) {
		putRegion(w, voxel.BlockPos{X: -3}, voxel.BlockPos{X: -2, Y: 1, Z: 1}, "air", "chest", "dirt")
		putRegion(w, voxel.BlockPos{Y: 2, Z: 1}, voxel.BlockPos{X: 1, Y: 2, Z: -1}, "air", "barrel", "sand")
	}), blockNames{{}: "chest", {X: 1}: "dirt", {X: 4, Y: 2, Z: 1}: "barrel", {X: 4, Y: 3, Z: 1}: "sand"})
	if actual := [3]int{s.Width, s.Height, s.Length}; actual != [3]int{5, 4, 2} || !s.Sparse {
		t.Errorf("actual size %v and Sparse=%t, expected [5 4 2] and true", actual, s.Sparse)
	}
	if actual := s.Entities[voxel.BlockPos{X: 4, Y: 2, Z: 1}].Get("id").Text(); actual != "barrel" {
		t.Errorf("actual entity %q in the second region, expected barrel", actual)
	}
}

// encodeStructure returns a 3×3×3 structure with two alternative palettes and one block at x, 1, 0.
func encodeStructure(dataVersion, x int) []byte {
	return encodeRoot(func(w *nbt.Writer) {
		w.PutInt("DataVersion", dataVersion)
		w.PutIntList("size", 3, 3, 3)
		w.BeginList("palettes", nbt.TypeList, 2)
		for _, name := range []string{"chest", "barrel"} {
			w.BeginNestedList(nbt.TypeCompound, 1)
			putPaletteEntries(w, name)
		}
		w.BeginList("blocks", nbt.TypeCompound, 1)
		w.PutIntList("pos", x, 1, 0)
		w.PutInt("state", 0)
		w.BeginCompound("nbt")
		w.EndCompound()
		w.EndCompound()
	})
}

func TestParseStructureUsesFirstPalette(t *testing.T) {
	pos := voxel.BlockPos{X: 2, Y: 1}
	if s := assertBlocks(t, encodeStructure(4440, 2), blockNames{pos: "chest"}); !s.Sparse || !s.Entities[pos].Exists() {
		t.Errorf("actual Sparse=%t and entities %v, expected true and one at %v", s.Sparse, s.Entities, pos)
	}
}

func TestParseRejectsInvalidFiles(t *testing.T) {
	zeros := make([]byte, 7)
	for name, test := range map[string]struct {
		data     []byte
		expected string
	}{
		"not NBT":                {[]byte("text"), errUnknownFormat.Error()},
		"unrelated NBT":          {encodeRoot(func(w *nbt.Writer) { w.PutInt("Version", 2) }), errUnknownFormat.Error()},
		"truncated":              {encodeSponge(2)[:30], ErrTruncated.Error()},
		"short block data":       {encodeSponge(2, zeros...), errTooFewBlocks.Error()},
		"unterminated varint":    {encodeSponge(2, append(zeros, 0x80)...), errTooFewBlocks.Error()},
		"negative palette index": {encodeSponge(-1, append(zeros, 0)...), errCorruptPalette.Error()},
		"unused palette index":   {encodeSponge(3, append(zeros, 2)...), "1,1,1 is not in its palette"},
		"legacy structure":       {encodeStructure(1343, 0), errLegacyStructure.Error()},
		"block outside size":     {encodeStructure(4440, 3), errTooFewBlocks.Error()},
		"legacy Litematica":      {encodeLitematic(4, func(*nbt.Writer) {}), errLegacyLitematic.Error()},
		"no regions":             {encodeLitematic(6, func(*nbt.Writer) {}), errTooFewBlocks.Error()},
		"index in another region's palette": {encodeLitematic(6, func(w *nbt.Writer) {
			putRegion(w, voxel.BlockPos{}, voxel.BlockPos{X: 2, Y: 1, Z: 1}, "air", "stone")
			putRegion(w, voxel.BlockPos{Y: 1}, voxel.BlockPos{X: 2, Y: 1, Z: 1}, "air", "dirt", "sand")
		}), "1,0,0 is not in its palette"},
		"Pocket Edition materials": {encodeRoot(func(w *nbt.Writer) {
			putDimensions(w, 1, 1, 1)
			putBytes(w, "Blocks", 1)
			w.PutString("Materials", "Pocket")
		}), "not those of Java Edition"},
	} {
		if _, _, err := decodeBlocks(test.data); err == nil || !strings.Contains(err.Error(), test.expected) {
			t.Errorf("%s: actual error %v, expected %q", name, err, test.expected)
		}
	}
}

func TestDecompressAcceptsPlainAndGzipInput(t *testing.T) {
	expected := encodeStructure(4440, 0)
	var gzipData bytes.Buffer
	gzipWriter := gzip.NewWriter(&gzipData)
	_, err := gzipWriter.Write(expected)
	worldtest.Must(t, errors.Join(err, gzipWriter.Close()))
	for name, input := range map[string]string{
		"plain": string(expected), "gzip": gzipData.String(), "gzip with trailing bytes": gzipData.String() + "\x00\x00",
	} {
		if actual, err := Decompress(strings.NewReader(input)); err != nil || !bytes.Equal(actual, expected) {
			t.Errorf("%s: actual %q and %v, expected %q", name, actual, err, expected)
		}
	}
	if _, err := Decompress(strings.NewReader(gzipData.String()[:30])); !errors.Is(err, ErrTruncated) {
		t.Errorf("truncated gzip: actual %v, expected ErrTruncated", err)
	}
}

func TestParseLimitsBlockEntityCountInEveryFormat(t *testing.T) {
	putEntities := func(w *nbt.Writer, count int) {
		w.BeginList("TileEntities", nbt.TypeCompound, count)
		w.PutRaw(make([]byte, count)) // empty compounds
	}
	for format, writeFields := range map[string]func(w *nbt.Writer, count int){
		"Sponge": func(w *nbt.Writer, count int) {
			putDimensions(w, 1, 1, 1)
			putBytes(w, "BlockData", 0)
			putEntities(w, count)
		},
		"MCEdit": func(w *nbt.Writer, count int) {
			putDimensions(w, 1, 1, 1)
			putBytes(w, "Blocks", 0)
			putBytes(w, "Data", 0)
			putEntities(w, count)
		},
		"Litematica": func(w *nbt.Writer, count int) {
			w.PutInt("Version", 6)
			w.BeginCompound("Regions")
			w.BeginCompound("region")
			putVector(w, "Size", voxel.BlockPos{X: 1, Y: 1, Z: 1})
			w.BeginArray("BlockStates", nbt.TypeLongArray, 1)
			w.PutRaw(make([]byte, 8))
			putEntities(w, count)
			w.EndCompound()
			w.EndCompound()
		},
		"structure": func(w *nbt.Writer, count int) {
			w.PutIntList("size", 1, 1, 1)
			w.BeginList("blocks", nbt.TypeCompound, count)
			for range count {
				w.BeginCompound("nbt")
				w.EndCompound()
				w.EndCompound()
			}
		},
	} {
		if _, err := Parse(encodeRoot(func(w *nbt.Writer) { writeFields(w, maxEntityCount) })); err != nil {
			t.Errorf("%s at maxEntityCount: actual error %v, expected none", format, err)
		}
		if _, err := Parse(encodeRoot(func(w *nbt.Writer) { writeFields(w, maxEntityCount+1) })); err == nil || !strings.Contains(err.Error(), "block entities exceed") {
			t.Errorf("%s above maxEntityCount: actual error %v, expected the block entity limit", format, err)
		}
	}
}

func TestAddEntityLimitsTotalSize(t *testing.T) {
	const allowedCount, overheadBytes = 64, 9
	entity, _, err := nbt.Parse(encodeRoot(func(w *nbt.Writer) {
		putBytes(w, "a", make([]byte, maxEntityBytes/allowedCount-overheadBytes)...)
	}), nbt.BigEndian)
	worldtest.Must(t, err)
	s := Schematic{Entities: map[voxel.BlockPos]nbt.Tag{}}
	for x := range allowedCount {
		worldtest.Must(t, s.AddEntity(voxel.BlockPos{X: x}, entity))
	}
	if s.AddEntity(voxel.BlockPos{}, entity) == nil {
		t.Error("AddEntity accepted more than maxEntityBytes")
	}
}

func TestParseSpongeLimitsPaletteEntryCount(t *testing.T) {
	_, err := Parse(encodeRoot(func(w *nbt.Writer) {
		putDimensions(w, 1, 1, 1)
		putBytes(w, "BlockData", 0)
		w.BeginCompound("Palette")
		for range maxPaletteSize + 1 {
			w.PutInt("air", 0)
		}
		w.EndCompound()
	}))
	if !errors.Is(err, errCorruptPalette) {
		t.Errorf("actual error %v, expected errCorruptPalette", err)
	}
}
