// Package gamedata describes the supported releases of Minecraft Java Edition: their chunk layouts, block states,
// items and biomes.
package gamedata

import (
	"fmt"
	"slices"
	"strings"
)

//go:generate node ../../../interop/tables.js tables 26.1 1.21.11 1.21.8 1.12.2

// Era is a range of releases with the same block state scheme and chunk layout.
type Era uint8

const (
	// Modern releases have named block properties, and send light separately from sections.
	Modern Era = iota
	// Legacy releases identify a state by a block ID and four bits of metadata.
	Legacy
	// EraCount is the number of eras.
	EraCount
)

// FlatteningDataVersion is the first DataVersion that stores blocks by name instead of by numeric ID.
const FlatteningDataVersion = 1451

// Release describes one version of Minecraft Java Edition.
type Release struct {
	Name string
	// Aliases lists the other releases with the same blocks and chunk packet.
	Aliases []string
	Era     Era
	// ChunkPacketID and LightPacketID are protocol IDs. Legacy releases have no Update Light packet, and
	// LightPacketID is 0.
	ChunkPacketID, LightPacketID int
	// DataVersion identifies the release in saved files.
	DataVersion int
	// MinY and Height give the y range of the overworld, in blocks. Both are multiples of 16.
	MinY, Height int
	// BlockBits and BiomeBits are the bits per entry of a direct container, which has no palette.
	BlockBits, BiomeBits int
	// HasFluidCount is set if each section in a packet includes its number of fluid cells.
	HasFluidCount bool
	// MaxBlockID and MaxItemID restrict the table of [LastLegacy] for an earlier release. They are 0 for other
	// releases.
	MaxBlockID, MaxItemID int
	// OmitsEntities is set if the chunk packet has no block entity list.
	OmitsEntities bool
}

// Releases lists the supported releases, newest first.
var Releases = []Release{
	newModernRelease(Release{Name: "26.1", Aliases: []string{"26.1.1", "26.1.2"}, ChunkPacketID: 0x2D, LightPacketID: 0x30, DataVersion: 4786, HasFluidCount: true}),
	newModernRelease(Release{Name: "1.21.11", Aliases: []string{"1.21.9", "1.21.10"}, ChunkPacketID: 0x2C, LightPacketID: 0x2F, DataVersion: 4671}),
	newModernRelease(Release{Name: "1.21.8", Aliases: []string{"1.21.6", "1.21.7"}, ChunkPacketID: 0x27, LightPacketID: 0x2A, DataVersion: 4440}),
	newLegacyRelease(Release{Name: "1.12.2", Aliases: []string{"1.12", "1.12.1"}, DataVersion: 1343}),
	newLegacyRelease(Release{Name: "1.11.2", Aliases: []string{"1.11", "1.11.1"}, DataVersion: 922, MaxBlockID: 234, MaxItemID: 450}),
	newLegacyRelease(Release{Name: "1.10.2", Aliases: []string{"1.10", "1.10.1"}, DataVersion: 512, MaxBlockID: 217, MaxItemID: 448}),
	newLegacyRelease(Release{Name: "1.9.4", Aliases: []string{"1.9.3"}, DataVersion: 184, MaxBlockID: 212, MaxItemID: 448}),
	newLegacyRelease(Release{Name: "1.9", Aliases: []string{"1.9.1", "1.9.2"}, DataVersion: 169, MaxBlockID: 212, MaxItemID: 448, OmitsEntities: true}),
}

func newModernRelease(r Release) Release {
	r.Era, r.MinY, r.Height, r.BlockBits, r.BiomeBits = Modern, -64, 384, 15, 7
	return r
}

func newLegacyRelease(r Release) Release {
	r.Era, r.ChunkPacketID, r.Height, r.BlockBits, r.BiomeBits = Legacy, 0x20, 256, 13, 8
	return r
}

// lacksID reports whether the block or item id of [LastLegacy] was added after release r.
func (r Release) lacksID(id int) bool {
	const structureBlock, firstMusicDisc = 255, 2256
	return r.MaxBlockID > 0 && (id > r.MaxBlockID && id < structureBlock || id > r.MaxItemID && id < firstMusicDisc)
}

// The names of the releases that file import and export use.
const (
	// FileRelease is the release for which worlds and schematics are written. Later releases upgrade them on load.
	FileRelease = "1.21.8"
	// LastLegacy is the last release with numeric block IDs, which MCEdit schematics use.
	LastLegacy = "1.12.2"
)

// ReleaseNames returns the names of [Releases], in order.
func ReleaseNames() []string {
	names := make([]string, len(Releases))
	for i, r := range Releases {
		names[i] = r.Name
	}
	return names
}

// FindRelease returns the release that has name as its Name or in its Aliases.
func FindRelease(name string) (Release, error) {
	for _, r := range Releases {
		if r.Name == name || slices.Contains(r.Aliases, name) {
			return r, nil
		}
	}
	return Release{}, fmt.Errorf("cannot export for Minecraft %q: choose one of %s", name, strings.Join(ReleaseNames(), ", "))
}

// MaxY returns the highest valid block y.
func (r Release) MaxY() int { return r.MinY + r.Height - 1 }

// BiomeCellSize returns the horizontal resolution of biomes, in blocks.
func (r Release) BiomeCellSize() int {
	if r.Era == Legacy {
		return 1
	}
	return 4
}

// MayFreeze reports whether water at height y can freeze in biome b. The game lowers the temperature with height
// and adds noise; this assumes the coldest noise value.
func (r Release) MayFreeze(b Biome, y int) bool {
	const freezingPoint = 0.15
	baseY, noise, lapseRate := 80, 8, 0.05/40
	if r.Era == Legacy {
		baseY, noise, lapseRate = 64, 4, 0.05/30
	}
	if y <= baseY {
		return b.Temperature < freezingPoint
	}
	return b.Temperature-float64(y-baseY+noise)*lapseRate < freezingPoint
}
