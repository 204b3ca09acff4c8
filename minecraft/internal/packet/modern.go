package packet

import (
	"encoding/binary"
	"math/bits"

	"terrace/minecraft/internal/level"
)

// biomeCells holds the biome IDs of a section, indexed by x + 4z + 16y in units of four blocks.
type biomeCells [64]uint16

func (e *Encoder) appendModernBody(out []byte, c *level.Chunk) []byte {
	var biomes biomeCells
	for i := range biomes {
		x, z := i&3*4, i>>2&3*4
		biomes[i] = uint16(c.Biomes[x+z*level.SectionSide])
	}
	e.sectionData = e.sectionData[:0]
	for i := range c.Sections {
		e.sectionData = e.appendSection(e.sectionData, &c.Sections[i], &biomes)
	}
	return appendLight(e.appendData(e.appendHeightmaps(out, c), c), c)
}

func (e *Encoder) appendHeightmaps(out []byte, c *level.Chunk) []byte {
	kinds := [...]level.HeightmapKind{level.WorldSurface, level.MotionBlocking, level.MotionBlockingNoLeaves}
	bitWidth := bits.Len(uint(e.registry.Height))
	out = appendVarInt(out, len(kinds))
	for _, kind := range kinds {
		heights := c.ComputeHeightmap(kind, e.registry.Traits)
		out = appendVarInt(appendVarInt(out, int(kind)), countPaddedLongs(len(heights), bitWidth))
		out = appendPadded(out, heights[:], bitWidth)
	}
	return out
}

func (e *Encoder) appendSection(out []byte, section *level.Section, biomes *biomeCells) []byte {
	var blockCount, fluidCount uint16
	for _, state := range section {
		traits := &e.registry.Traits[state]
		if !traits.Air {
			blockCount++
		}
		if traits.Fluid {
			fluidCount++
		}
	}
	out = binary.BigEndian.AppendUint16(out, blockCount)
	if e.registry.HasFluidCount {
		out = binary.BigEndian.AppendUint16(out, fluidCount)
	}
	fillPalette(&e.palette, section[:])
	out = appendModernContainer(out, &e.palette, section[:], e.blockWidths)
	fillPalette(&e.palette, biomes[:])
	return appendModernContainer(out, &e.palette, biomes[:], e.biomeWidths)
}

// appendLight appends the light masks and arrays. Every section is in either the lit mask or the empty mask, so no
// light level is left unspecified.
func appendLight(out []byte, c *level.Chunk) []byte {
	allSectionsMask := uint64(1)<<len(c.SkyLight) - 1
	skyMask, blockMask := computeLitMask(c.SkyLight), computeLitMask(c.BlockLight)
	for _, mask := range [...]uint64{skyMask, blockMask, allSectionsMask &^ skyMask, allSectionsMask &^ blockMask} {
		if mask == 0 {
			out = appendVarInt(out, 0)
		} else {
			out = binary.BigEndian.AppendUint64(appendVarInt(out, 1), mask)
		}
	}
	return appendLightArrays(appendLightArrays(out, c.SkyLight, skyMask), c.BlockLight, blockMask)
}

func computeLitMask(sections []level.NibbleArray) (mask uint64) {
	for i := range sections {
		if !sections[i].IsDark() {
			mask |= 1 << i
		}
	}
	return mask
}

func appendLightArrays(out []byte, sections []level.NibbleArray, mask uint64) []byte {
	out = appendVarInt(out, bits.OnesCount64(mask))
	for i := range sections {
		if mask>>i&1 != 0 {
			out = append(appendVarInt(out, len(sections[i])), sections[i][:]...)
		}
	}
	return out
}
