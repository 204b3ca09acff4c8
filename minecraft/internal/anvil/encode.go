// Package anvil reads and writes Minecraft Java Edition worlds: level.dat and the region files.
package anvil

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/klauspost/compress/zlib"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

// Encoder encodes chunks for region files. It reuses its buffers and is not safe for concurrent use.
type Encoder struct {
	registry *gamedata.Registry
	// entryCache holds the encoded palette entry of each state seen so far.
	entryCache map[gamedata.State][]byte
	// indexByState holds the palette index plus 1, or 0 for a state that is not in the palette. It is all zero
	// between sections.
	indexByState [1 << 16]uint16
	palette      []gamedata.State
	indices      [level.CellCount]uint16
	fourBitData  [level.CellCount / 2]byte
	// airSection holds the encoded block_states of an empty section.
	airSection nbt.Writer

	tags, biomes   nbt.Writer
	compressedData bytes.Buffer
	deflater       *zlib.Writer
}

// NewEncoder returns an encoder for registry, which must be of a modern release.
func NewEncoder(registry *gamedata.Registry) *Encoder {
	e := &Encoder{registry: registry, entryCache: map[gamedata.State][]byte{}}
	// Regions allocate whole 4 KiB sectors, so a higher compression level would save little.
	e.deflater, _ = zlib.NewWriterLevel(&e.compressedData, zlib.BestSpeed) // fails only for an invalid level
	e.writeBlocks(&e.airSection, new(level.Section))
	return e
}

// Encode returns c as zlib-compressed NBT, valid until the next call. It omits light and heightmaps, so the game
// recomputes them.
func (e *Encoder) Encode(c *level.Chunk) ([]byte, error) {
	b := &e.tags
	b.Reset()
	b.BeginCompound("")
	b.PutInt("DataVersion", e.registry.DataVersion)
	b.PutString("Status", "minecraft:full")
	b.PutInt("xPos", int(c.Pos.X))
	b.PutInt("yPos", c.MinY/level.SectionSide)
	b.PutInt("zPos", int(c.Pos.Z))
	b.PutLong("LastUpdate", 0)
	b.PutLong("InhabitedTime", 0)
	b.PutByte("isLightOn", 0)
	e.encodeBiomes(c)
	// Write empty sections too, because an omitted section gets the plains biome.
	b.BeginList("sections", nbt.TypeCompound, len(c.Sections))
	for i := range c.Sections {
		b.PutByte("Y", c.MinY/level.SectionSide+i)
		b.PutRaw(e.biomes.Data)
		if i >= c.FirstSection && i < c.EndSection {
			e.writeBlocks(b, &c.Sections[i])
		} else {
			b.PutRaw(e.airSection.Data)
		}
		b.EndCompound()
	}
	b.BeginList("block_entities", nbt.TypeCompound, len(c.Entities))
	for i := range c.Entities {
		c.Entities[i].Encode(b)
	}
	b.EndCompound()
	return e.compress(b.Data)
}

func (e *Encoder) compress(data []byte) ([]byte, error) {
	e.compressedData.Reset()
	e.deflater.Reset(&e.compressedData)
	if _, err := e.deflater.Write(data); err != nil {
		return nil, err
	}
	err := e.deflater.Close()
	return e.compressedData.Bytes(), err
}

// getOrAddPaletteIndex returns the index of state in e.palette, appending it if it is absent.
func (e *Encoder) getOrAddPaletteIndex(state gamedata.State) uint16 {
	if e.indexByState[state] == 0 {
		e.palette = append(e.palette, state)
		e.indexByState[state] = uint16(len(e.palette))
	}
	return e.indexByState[state] - 1
}

func (e *Encoder) writeBlocks(b *nbt.Writer, section *level.Section) {
	e.palette = e.palette[:0]
	fitsFourBits := e.packFourBits(section)
	if !fitsFourBits {
		for i, state := range section {
			e.indices[i] = e.getOrAddPaletteIndex(state)
		}
	}
	b.BeginCompound("block_states")
	b.BeginList("palette", nbt.TypeCompound, len(e.palette))
	for _, state := range e.palette {
		b.PutRaw(e.getPaletteEntry(state))
		e.indexByState[state] = 0
	}
	if !fitsFourBits {
		writeIndices(b, e.indices[:], len(e.palette))
	} else if len(e.palette) > 1 {
		b.BeginArray("data", nbt.TypeLongArray, len(e.fourBitData)/8)
		b.PutRaw(e.fourBitData[:])
	}
	b.EndCompound()
}

// packFourBits packs section into e.fourBitData at the minimum width of 4 bits, and reports whether the palette
// has at most 16 entries. A row of 16 blocks is one long.
func (e *Encoder) packFourBits(section *level.Section) bool {
	const maxPaletteSize = 1 << 4
	for i := range level.CellCount / level.SectionSide {
		row := (*[level.SectionSide]gamedata.State)(section[i*level.SectionSide:])
		long, isComplete := e.packRow(row)
		if !isComplete {
			for _, state := range row {
				e.getOrAddPaletteIndex(state)
			}
			if len(e.palette) > maxPaletteSize {
				return false
			}
			long, _ = e.packRow(row)
		}
		binary.BigEndian.PutUint64(e.fourBitData[8*i:], long)
	}
	return true
}

// packRow returns the 4-bit palette indices of row. isComplete is false if a state is not in the palette.
func (e *Encoder) packRow(row *[level.SectionSide]gamedata.State) (long uint64, isComplete bool) {
	var allBits uint64
	packFour := func(a, b, c, d gamedata.State) uint64 {
		indexA, indexB, indexC, indexD := uint64(e.indexByState[a])-1, uint64(e.indexByState[b])-1, uint64(e.indexByState[c])-1, uint64(e.indexByState[d])-1
		allBits |= indexA | indexB | indexC | indexD // the index of an absent state wraps around
		return indexA | indexB<<4 | indexC<<8 | indexD<<12
	}
	long = packFour(row[0], row[1], row[2], row[3]) | packFour(row[4], row[5], row[6], row[7])<<16 |
		packFour(row[8], row[9], row[10], row[11])<<32 | packFour(row[12], row[13], row[14], row[15])<<48
	return long, allBits < 1<<4
}

func (e *Encoder) getPaletteEntry(state gamedata.State) []byte {
	b, ok := e.entryCache[state]
	if !ok {
		b = paletted.EncodePaletteEntry(e.registry, state)
		e.entryCache[state] = b
	}
	return b
}

// encodeBiomes encodes the biomes of c into e.biomes, which all sections share.
func (e *Encoder) encodeBiomes(c *level.Chunk) {
	var indices [64]uint16
	ids := make([]uint8, 0, 16)
	for i := range indices {
		id := c.Biomes[i&3*4+i>>2&3*4*level.SectionSide]
		if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
		indices[i] = uint16(slices.Index(ids, id))
	}
	b := &e.biomes
	b.Reset()
	b.BeginCompound("biomes")
	b.BeginList("palette", nbt.TypeString, len(ids))
	for _, id := range ids {
		b.PutStringItem(gamedata.Namespace + e.registry.BiomeName(id))
	}
	writeIndices(b, indices[:], len(ids))
	b.EndCompound()
}

// writeIndices writes palette indices as a long array, least significant bits first, without crossing long
// boundaries. It writes nothing if paletteSize is 1.
func writeIndices(b *nbt.Writer, indices []uint16, paletteSize int) {
	if paletteSize == 1 {
		return
	}
	bitWidth := bits.Len(uint(paletteSize - 1))
	valuesPerLong := 64 / bitWidth
	b.BeginArray("data", nbt.TypeLongArray, (len(indices)+valuesPerLong-1)/valuesPerLong)
	out := b.Data
	for len(indices) > 0 {
		n := min(valuesPerLong, len(indices))
		var long uint64
		for i := n - 1; i >= 0; i-- {
			long = long<<bitWidth | uint64(indices[i])
		}
		out, indices = binary.BigEndian.AppendUint64(out, long), indices[n:]
	}
	b.Data = out
}
