// Package packettest is a strict chunk packet decoder for tests. It shares no code or layout constants with the
// encoder.
package packettest

import (
	"fmt"
	"math/bits"
	"slices"
)

type layout struct {
	packetID, sectionCount, minY, stateCount int
	isLegacy, omitsEntities, hasFluidCount   bool
}

var layouts = map[string]layout{
	"1.12.2":  {packetID: 0x20, sectionCount: 16, stateCount: 256 * 16, isLegacy: true},
	"1.11.2":  {packetID: 0x20, sectionCount: 16, stateCount: 235 * 16, isLegacy: true},
	"1.10.2":  {packetID: 0x20, sectionCount: 16, stateCount: 218 * 16, isLegacy: true},
	"1.9.4":   {packetID: 0x20, sectionCount: 16, stateCount: 213 * 16, isLegacy: true},
	"1.9":     {packetID: 0x20, sectionCount: 16, stateCount: 213 * 16, isLegacy: true, omitsEntities: true},
	"1.21.11": {packetID: 0x2C, sectionCount: 24, minY: -64, stateCount: 29671},
	"1.21.8":  {packetID: 0x27, sectionCount: 24, minY: -64, stateCount: 27946},
	"26.1":    {packetID: 0x2D, sectionCount: 24, minY: -64, stateCount: 29873, hasFluidCount: true},
}

const modernBiomeCount = 65

// Container is a decoded paletted container.
type Container struct {
	BitWidth int
	// Palette is nil for a direct container.
	Palette []int
	Values  []int
}

// Section is a decoded section. A count that the version does not send is -1.
type Section struct {
	NonAirCount, FluidCount int
	Blocks, Biomes          Container
}

// Chunk is a decoded packet.
type Chunk struct {
	X, Z, MinY int
	// Sections has nil for a section that a legacy packet omits.
	Sections []*Section
	// Heightmaps is keyed by the protocol ID of the heightmap kind.
	Heightmaps map[int][]int
	// SkyLight and BlockLight start one section below the world, and have nil for a section that the packet omits.
	SkyLight, BlockLight [][]byte
	BlockEntityCount     int
	// PaddingSize is the number of bytes after the last section, which the game tolerates.
	PaddingSize int

	columnBiomes []byte
}

// Decode decodes the ID and body of a Chunk Data packet for the given version.
func Decode(version string, packet []byte) (*Chunk, error) {
	l, ok := layouts[version]
	if !ok {
		return nil, fmt.Errorf("the test decoder has no layout for %s", version)
	}
	r := &reader{data: packet}
	id := r.readVarInt()
	r.require(id == l.packetID, "the packet id is %#x, not %#x", id, l.packetID)
	c := &Chunk{X: int(int32(r.readUint(4))), Z: int(int32(r.readUint(4))), MinY: l.minY, Sections: make([]*Section, l.sectionCount)}
	if l.isLegacy {
		c.readLegacy(r, l)
	} else {
		c.readModern(r, l)
	}
	r.require(len(r.data) == 0, "%d bytes follow the packet", len(r.data))
	return c, r.err
}

func (c *Chunk) readLegacy(r *reader, l layout) {
	r.require(r.readUint(1) == 1, "the packet is not a full column")
	sectionMask := r.readVarInt()
	r.require(sectionMask < 1<<l.sectionCount, "the section mask is too wide")
	c.SkyLight, c.BlockLight = make([][]byte, l.sectionCount+2), make([][]byte, l.sectionCount+2)
	sectionReader := &reader{data: r.readBytes(r.readVarInt())}
	for i := range c.Sections {
		if sectionMask>>i&1 == 1 {
			c.Sections[i] = &Section{NonAirCount: -1, FluidCount: -1, Blocks: sectionReader.readLegacyContainer(l.stateCount)}
			c.BlockLight[i+1], c.SkyLight[i+1] = sectionReader.readBytes(2048), sectionReader.readBytes(2048)
		}
	}
	c.columnBiomes = sectionReader.readBytes(256)
	c.PaddingSize = len(sectionReader.data)
	r.require(sectionReader.err == nil, "in the sections: %w", sectionReader.err)
	if l.omitsEntities {
		return
	}
	for n := r.readVarInt(); c.BlockEntityCount < n && r.err == nil; c.BlockEntityCount++ {
		r.require(r.readUint(1) == 10 && r.readUint(2) == 0, "a block entity is not a compound with an empty name")
		r.skipNBT(10)
	}
}

func (r *reader) readLegacyContainer(idCount int) Container {
	c := Container{BitWidth: r.readUint(1)}
	if !r.require(c.BitWidth >= 4 && c.BitWidth <= 8 || c.BitWidth == 13, "unsupported bit width %d", c.BitWidth) {
		return c
	}
	if c.BitWidth == 13 {
		r.require(r.readVarInt() == 0, "a direct container has a palette")
	} else {
		c.Palette = r.readPalette(r.readVarInt(), c.BitWidth)
	}
	r.require(r.readVarInt() == 64*c.BitWidth, "the count of longs does not match the width")
	c.Values = r.readSpanning(4096, c.BitWidth)
	r.resolvePalette(&c, idCount)
	return c
}

func (c *Chunk) readModern(r *reader, l layout) {
	c.Heightmaps = map[int][]int{}
	for n := r.readVarInt(); n > 0 && r.err == nil; n-- {
		kind := r.readVarInt()
		r.require(kind <= 5 && c.Heightmaps[kind] == nil, "heightmap %d is unknown or repeated", kind)
		r.require(r.readVarInt() == 37, "a heightmap does not have 37 longs")
		c.Heightmaps[kind] = r.readPadded(256, 9)
	}
	sectionReader := &reader{data: r.readBytes(r.readVarInt())}
	r.require(len(sectionReader.data) <= 2<<20, "the sections take more than 2 MiB")
	for i := range c.Sections {
		s := &Section{NonAirCount: sectionReader.readUint(2), FluidCount: -1}
		if l.hasFluidCount {
			s.FluidCount = sectionReader.readUint(2)
		}
		s.Blocks = sectionReader.readModernContainer(4096, 4, 8, l.stateCount)
		s.Biomes = sectionReader.readModernContainer(64, 1, 3, modernBiomeCount)
		c.Sections[i] = s
	}
	c.PaddingSize = len(sectionReader.data)
	r.require(sectionReader.err == nil, "in the sections: %w", sectionReader.err)
	for n := r.readVarInt(); c.BlockEntityCount < n && r.err == nil; c.BlockEntityCount++ {
		r.readBytes(3)
		r.readVarInt()
		if tagType := r.readUint(1); tagType != 0 {
			r.skipNBT(tagType)
		}
	}
	skyMask, blockMask, emptySkyMask, emptyBlockMask := r.readLightMask(), r.readLightMask(), r.readLightMask(), r.readLightMask()
	c.SkyLight = r.readLightArrays(skyMask, emptySkyMask, l.sectionCount+2)
	c.BlockLight = r.readLightArrays(blockMask, emptyBlockMask, l.sectionCount+2)
}

func (r *reader) readModernContainer(entryCount, minBits, maxBits, idCount int) Container {
	c := Container{BitWidth: r.readUint(1)}
	switch {
	case c.BitWidth == 0:
		c.Palette, c.Values = r.readPalette(1, 0), make([]int, entryCount)
	case c.BitWidth >= minBits && c.BitWidth <= maxBits:
		c.Palette = r.readPalette(r.readVarInt(), c.BitWidth)
		c.Values = r.readPadded(entryCount, c.BitWidth)
	case r.require(c.BitWidth == bits.Len(uint(idCount-1)), "unsupported bit width %d", c.BitWidth):
		c.Values = r.readPadded(entryCount, c.BitWidth)
	}
	r.resolvePalette(&c, idCount)
	return c
}

func (r *reader) readPalette(size, bitWidth int) (palette []int) {
	r.require(size >= 1 && size <= 1<<bitWidth, "palette size %d is invalid for %d bits", size, bitWidth)
	for len(palette) < size && r.err == nil {
		id := r.readVarInt()
		r.require(!slices.Contains(palette, id), "a palette lists %d twice", id)
		palette = append(palette, id)
	}
	return palette
}

// resolvePalette replaces the palette indices in c.Values with IDs, which must be less than idCount.
func (r *reader) resolvePalette(c *Container, idCount int) {
	for i, value := range c.Values {
		if c.Palette != nil {
			if value >= len(c.Palette) {
				r.require(false, "palette index %d is out of range", value)
				return
			}
			c.Values[i] = c.Palette[value]
		}
		if c.Values[i] >= idCount {
			r.require(false, "id %d does not exist", c.Values[i])
			return
		}
	}
}

func (r *reader) readLightMask() uint64 {
	longs := r.readLongs(r.readVarInt())
	if len(longs) == 0 {
		return 0
	}
	r.require(len(longs) == 1 && longs[0] != 0, "a light mask has redundant longs")
	return longs[0]
}

func (r *reader) readLightArrays(litMask, emptyMask uint64, sectionCount int) [][]byte {
	r.require(litMask&emptyMask == 0, "a section is both lit and empty")
	r.require((litMask|emptyMask)>>sectionCount == 0, "a light mask is too wide")
	r.require(r.readVarInt() == bits.OnesCount64(litMask), "the light arrays do not match their mask")
	arrays := make([][]byte, sectionCount)
	for i := range arrays {
		if emptyMask>>i&1 == 1 {
			arrays[i] = make([]byte, 2048)
		} else if litMask>>i&1 == 1 && r.require(r.readVarInt() == 2048, "a light array is not 2048 bytes") {
			arrays[i] = r.readBytes(2048)
		}
	}
	return arrays
}
