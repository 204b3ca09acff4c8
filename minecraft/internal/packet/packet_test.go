package packet

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/packettest"
	"terrace/voxel"
)

func loadRegistry(t *testing.T, version string) *gamedata.Registry {
	t.Helper()
	registry, err := gamedata.Load(version)
	if err != nil {
		t.Fatal(err)
	}
	return registry
}

func assertHex(t *testing.T, actual []byte, expected string) {
	t.Helper()
	if expected = strings.ReplaceAll(expected, " ", ""); !strings.EqualFold(hex.EncodeToString(actual), expected) {
		t.Errorf("actual %X, expected %s", actual, expected)
	}
}

// The next three tests use the examples from the chunk format pages of wiki.vg and minecraft.wiki.

func TestAppendSpanningMatchesPublishedVector(t *testing.T) {
	actual := appendSpanning(nil, []uint16{32, 48, 48, 49, 16, 16, 19, 208, 208, 16}, 13)
	assertHex(t, actual, "01001880C0060020 0200D0068004C020 0000000000000000")
}

func TestAppendPaddedMatchesPublishedVector(t *testing.T) {
	actual := appendPadded(nil, []uint16{1, 2, 2, 3, 4, 4, 5, 6, 6, 4, 8, 0, 7, 4, 3, 13, 15, 16, 9, 14, 10, 12, 0, 2}, 5)
	assertHex(t, actual, "0020863148418841 01018A7260F68C87")
}

func TestAppendSectionMatchesPublishedVector(t *testing.T) {
	layer := []uint16{3, 3, 3, 3, 3, 3, 3, 3, 39, 39, 3, 3, 39, 39, 3, 3}
	biomes := biomeCells(slices.Repeat(layer, 4))
	for version, expected := range map[string]string{
		"26.1":   "0000 0000 00 00 01 02 27 03 CCFFCCFFCCFFCCFF",
		"1.21.8": "0000 00 00 01 02 27 03 CCFFCCFFCCFFCCFF",
	} {
		assertHex(t, NewEncoder(loadRegistry(t, version)).appendSection(nil, new(level.Section), &biomes), expected)
	}
}

func encodeAndDecode(t *testing.T, registry *gamedata.Registry, chunk *level.Chunk) *packettest.Chunk {
	t.Helper()
	actual, err := packettest.Decode(registry.Name, NewEncoder(registry).Encode(chunk))
	if err == nil {
		err = actual.ValidateStrict(registry)
	}
	if err != nil {
		t.Fatal(err)
	}
	return actual
}

func TestEncodeSelectsBlockBitWidthByPaletteSize(t *testing.T) {
	for version, widths := range map[string][]int{
		"26.1":   {0, 4, 4, 5, 6, 7, 8, 15, 15},
		"1.21.8": {0, 4, 4, 5, 6, 7, 8, 15, 15},
		"1.12.2": {4, 4, 4, 5, 6, 7, 8, 13, 13},
	} {
		registry := loadRegistry(t, version)
		for i, paletteSize := range []int{1, 2, 16, 17, 33, 65, 256, 257, 2000} {
			t.Run(fmt.Sprint(version, "/", paletteSize), func(t *testing.T) {
				chunk := level.NewChunk(registry.Release)
				chunk.Pos = voxel.ChunkPos{X: -3, Z: 1 << 20}
				packettest.FillSection(&chunk.Sections[5], registry, paletteSize)
				actual := encodeAndDecode(t, registry, chunk)
				if actual.X != -3 || actual.Z != 1<<20 {
					t.Errorf("the chunk is at %d,%d", actual.X, actual.Z)
				}
				container := actual.Sections[5].Blocks
				if container.BitWidth != widths[i] || paletteSize <= 256 && len(container.Palette) != paletteSize {
					t.Errorf("actual %d bits and a palette of %d, expected %d bits", container.BitWidth, len(container.Palette), widths[i])
				}
				for cell, expected := range chunk.Sections[5] {
					if container.Values[cell] != int(expected) {
						t.Fatalf("cell %d is %d, expected %d", cell, container.Values[cell], expected)
					}
				}
			})
		}
	}
}

func TestEncodeSelectsBiomeBitWidthByPaletteSize(t *testing.T) {
	registry := loadRegistry(t, "26.1")
	for paletteSize, width := range map[int]int{1: 0, 2: 1, 3: 2, 4: 2, 5: 3, 8: 3, 9: 7, 16: 7} {
		chunk := level.NewChunk(registry.Release)
		for i := range chunk.Biomes {
			chunk.Biomes[i] = uint8(64 - (i%16/4+i/64*4)%paletteSize)
		}
		actual := encodeAndDecode(t, registry, chunk)
		if bits := actual.Sections[0].Biomes.BitWidth; bits != width {
			t.Errorf("%d biomes take %d bits, expected %d", paletteSize, bits, width)
		}
		for i, expected := range chunk.Biomes {
			if biome := actual.Biome(i%16, i-64, i/16); biome != int(expected) {
				t.Fatalf("with %d biomes, column %d has %d, expected %d", paletteSize, i, biome, expected)
			}
		}
	}
}

func TestEncodeWritesExactCountsAndHeightmaps(t *testing.T) {
	registry := loadRegistry(t, "26.1")
	chunk := level.NewChunk(registry.Release)
	for y, text := range []string{"stone", "oak_slab[waterlogged=true]", "kelp", "lava", "oak_leaves", "snow", "cave_air"} {
		state, err := registry.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		chunk.Sections[4][y*256+2*16+7] = state
	}
	actual := encodeAndDecode(t, registry, chunk)
	if s := actual.Sections[4]; s.NonAirCount != 6 || s.FluidCount != 3 {
		t.Errorf("actual %d blocks and %d fluids, expected 6 and 3", s.NonAirCount, s.FluidCount)
	}
	for kind, expected := range map[int]int{1: 70, 4: 69, 5: 68} {
		if heights := actual.Heightmaps[kind]; heights[2*16+7] != expected || heights[0] != 0 {
			t.Errorf("heightmap %d has %d and %d, expected %d and 0", kind, heights[2*16+7], heights[0], expected)
		}
	}

	for expected, corruptField := range map[string]func(*packettest.Chunk){
		"counts 7 blocks": func(c *packettest.Chunk) { c.Sections[4].NonAirCount++ },
		"and 2 fluids":    func(c *packettest.Chunk) { c.Sections[4].FluidCount-- },
		"heightmap 4":     func(c *packettest.Chunk) { c.Heightmaps[4][9]++ },
		"bytes follow":    func(c *packettest.Chunk) { c.PaddingSize++ },
		"neither light":   func(c *packettest.Chunk) { c.SkyLight[25] = nil },
	} {
		corruptChunk := encodeAndDecode(t, registry, chunk)
		corruptField(corruptChunk)
		if err := corruptChunk.ValidateStrict(registry); err == nil || !strings.Contains(err.Error(), expected) {
			t.Errorf("the strict check returned %v, expected %q", err, expected)
		}
	}
}

func TestEncodeLegacyOmitsAirSectionsWithDefaultLight(t *testing.T) {
	registry := loadRegistry(t, "1.12.2")
	chunk := level.NewChunk(registry.Release)
	for i := range chunk.SkyLight {
		chunk.SkyLight[i] = level.FullSkyLight
	}
	chunk.BlockLight[1+3][5] = 0x70
	chunk.SkyLight[1+9][5] = 0xEF
	actual := encodeAndDecode(t, registry, chunk)
	for i, section := range actual.Sections {
		if isSent := section != nil; isSent != (i == 3 || i == 9) {
			t.Errorf("section %d: sent is %v", i, isSent)
		}
	}
	if !bytes.Equal(actual.BlockLight[1+3], chunk.BlockLight[1+3][:]) || !bytes.Equal(actual.SkyLight[1+9], chunk.SkyLight[1+9][:]) {
		t.Error("the decoded light differs from the encoded light")
	}
}
