package anvil

import (
	"bytes"
	"encoding/binary"
	"errors"
	"testing"

	"github.com/pierrec/lz4/v4"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

func newTestParser(t testing.TB) *parser {
	legacyRegistry, err := gamedata.Load(gamedata.LastLegacy)
	worldtest.Must(t, err)
	return newParser(legacyRegistry)
}

// encodeNewestChunk returns a chunk with the palette format of 26.3: a heterogeneous list that wraps each plain
// name in a compound.
func encodeNewestChunk(status string, isUpgraded bool) []byte {
	var b nbt.Writer
	b.BeginCompound("")
	b.PutInt("DataVersion", 5023)
	b.PutString("Status", status)
	b.BeginList("PostProcessing", nbt.TypeList, 0)
	if isUpgraded {
		b.BeginCompound("below_zero_retrogen")
		b.EndCompound()
	}
	b.BeginList("sections", nbt.TypeCompound, 1)
	b.PutByte("Y", -1)
	b.BeginCompound("block_states")
	b.BeginList("palette", nbt.TypeCompound, 2)
	b.PutString("", "minecraft:stone")
	b.EndCompound()
	b.PutString("id", "minecraft:oak_log")
	b.BeginCompound("properties")
	b.PutString("axis", "x")
	b.EndCompound()
	b.EndCompound()
	b.BeginArray("data", nbt.TypeLongArray, level.CellCount/16)
	b.PutRaw(bytes.Repeat([]byte{0x10}, level.CellCount/2))
	b.EndCompound()
	b.BeginCompound("biomes")
	b.PutStringList("palette", "minecraft:desert")
	for range 3 {
		b.EndCompound()
	}
	return b.Data
}

func encodeLegacyChunk(extraTags ...byte) []byte {
	var b nbt.Writer
	b.BeginCompound("")
	b.BeginCompound("Level")
	b.PutRaw(extraTags)
	b.BeginList("Sections", nbt.TypeCompound, 1)
	for _, array := range []struct {
		name  string
		bytes []byte
	}{{"Blocks", bytes.Repeat([]byte{17, 44}, level.CellCount/2)}, {"Data", bytes.Repeat([]byte{0x02}, level.CellCount/2)}, {"Add", bytes.Repeat([]byte{0x10}, level.CellCount/2)}} {
		b.BeginArray(array.name, nbt.TypeByteArray, len(array.bytes))
		b.PutRaw(array.bytes)
	}
	for range 3 {
		b.EndCompound()
	}
	return b.Data
}

func TestParseChunkReadsNewestPaletteAndModdedLegacyIDs(t *testing.T) {
	var c paletted.Chunk
	var indices paletted.Indices
	p := newTestParser(t)
	if err := p.parseChunk(encodeNewestChunk("minecraft:carvers", false), readNoEntityChunk, &c); !errors.Is(err, paletted.ErrIncomplete) {
		t.Errorf("an unfinished chunk returns %v", err)
	}
	worldtest.Must(t, p.parseChunk(encodeNewestChunk("minecraft:empty", true), readNoEntityChunk, &c))
	s := c.Sections[0]
	s.Unpack(&indices)
	if s.MinY != -16 || s.Palette[indices[0]].Name != "stone" || s.Palette[indices[1]].Properties["axis"] != "x" || c.BiomeAt(3, -2, 9) != "desert" {
		t.Errorf("the newest form has %v at %d", s.Palette, s.MinY)
	}
	worldtest.Must(t, p.parseChunk(encodeLegacyChunk(), readNoEntityChunk, &c))
	if palette := c.Sections[0].Palette; palette[0].Name != "birch_log" || palette[1].Name != "#300" {
		t.Errorf("modded IDs map to %v and %v", palette[0], palette[1])
	}
}

func encodeLZ4Stream(t testing.TB, data []byte) []byte {
	block := make([]byte, lz4.CompressBlockBound(len(data)))
	size, err := lz4.CompressBlock(data, block, nil)
	worldtest.Must(t, err)
	header := binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32([]byte("LZ4Block\x26"), uint32(size)), uint32(len(data)))
	return append(append(append(header, 0, 0, 0, 0), block[:size]...), "LZ4Block\x16\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"...)
}

func TestDecompressReadsLZ4BlockStream(t *testing.T) {
	if actual, err := new(regionReader).decompress(encodeLZ4Stream(t, encodeLegacyChunk()), 4); err != nil || !bytes.Equal(actual, encodeLegacyChunk()) {
		t.Errorf("actual %d bytes and %v", len(actual), err)
	}
}

func FuzzChunk(f *testing.F) {
	f.Add(encodeNewestChunk("full", false))
	f.Add(encodeLegacyChunk())
	f.Add(encodeLZ4Stream(f, encodeLegacyChunk()))
	var byteArrayBiomes, intArrayBiomes, listBiomes nbt.Writer
	byteArrayBiomes.BeginArray("Biomes", nbt.TypeByteArray, level.ColumnCount)
	byteArrayBiomes.PutRaw(make([]byte, level.ColumnCount))
	intArrayBiomes.BeginArray("Biomes", nbt.TypeIntArray, 4*level.ColumnCount)
	intArrayBiomes.PutRaw(make([]byte, 16*level.ColumnCount))
	listBiomes.BeginList("Biomes", nbt.TypeByte, level.ColumnCount)
	listBiomes.PutRaw(make([]byte, level.ColumnCount))
	for _, biomes := range []nbt.Writer{byteArrayBiomes, intArrayBiomes, listBiomes} {
		f.Add(encodeLegacyChunk(biomes.Data...))
	}
	var actors nbt.Writer
	actors.BeginList("Entities", nbt.TypeCompound, 1)
	actors.BeginList("Passengers", nbt.TypeCompound, 1)
	level.Actor{Name: "horse"}.Encode(&actors)
	level.Actor{Name: "oak_boat"}.Encode(&actors)
	f.Add(encodeLegacyChunk(actors.Data...))
	p := newTestParser(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = decompressLZ4(data)
		var c paletted.Chunk
		if p.parseChunk(data, readNoEntityChunk, &c) != nil {
			return
		}
		if actors, _ := c.ReadActors(); len(actors) > paletted.MaxActorCount {
			t.Fatalf("the chunk has %d actors", len(actors))
		}
		for _, section := range c.Sections {
			c.BiomeAt(15, section.MinY+15, 15)
			if section.Unpack != nil {
				section.Unpack(new(paletted.Indices))
			}
			if section.Palette[0].Name == "" {
				t.Fatal("a block has no name")
			}
		}
	})
}

func TestParseChunkRejectsMoreEntitiesThanCells(t *testing.T) {
	for entityCount, expected := range map[int]error{24 * level.CellCount: nil, 24*level.CellCount + 1: paletted.ErrCorrupt} {
		var w nbt.Writer
		w.BeginCompound("")
		w.PutInt("DataVersion", 4440)
		w.PutString("Status", "full")
		w.BeginList("block_entities", nbt.TypeCompound, entityCount)
		w.PutRaw(make([]byte, entityCount)) // empty compounds
		w.EndCompound()
		if err := newTestParser(t).parseChunk(w.Data, readNoEntityChunk, new(paletted.Chunk)); !errors.Is(err, expected) {
			t.Errorf("%d entities: actual %v, expected %v", entityCount, err, expected)
		}
	}
}

func readNoEntityChunk() ([]byte, error) { return nil, nil }
