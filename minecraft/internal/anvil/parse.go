package anvil

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

// paddedDataVersion is the first DataVersion in which packed values do not cross long boundaries.
const paddedDataVersion = 2529

// postLegacyBiomes names the biome IDs that were added in 1.13 to 1.17.
var postLegacyBiomes = map[int]string{
	44: "warm_ocean", 45: "lukewarm_ocean", 46: "cold_ocean", 47: "deep_warm_ocean", 48: "deep_lukewarm_ocean",
	49: "deep_cold_ocean", 50: "deep_frozen_ocean", 168: "bamboo_jungle", 169: "bamboo_jungle_hills",
}

// parser decodes chunks of any release, according to each chunk's DataVersion.
type parser struct {
	legacyRegistry *gamedata.Registry
	stateCache     paletted.StateCache
	// The remaining fields are for sections with numeric IDs. indexByState holds the palette index plus 1, and is
	// all zero between sections.
	legacyStates map[uint16]*paletted.State
	indexByState [1 << 16]uint16
	indexBuffers []paletted.Indices
}

func newParser(registry *gamedata.Registry) *parser {
	return &parser{legacyRegistry: registry, stateCache: paletted.StateCache{}, legacyStates: map[uint16]*paletted.State{}}
}

// parseChunk decodes data into dst. readEntityChunk returns the chunk's data in [EntityDirectory], or nil.
func (p *parser) parseChunk(data []byte, readEntityChunk func() ([]byte, error), dst *paletted.Chunk) error {
	const maxSectionCount = 300                 // data packs allow at most 254 sections
	const maxEntityCount = 24 * level.CellCount // one per cell of a chunk of the default height
	root, _, err := nbt.Parse(data, nbt.BigEndian)
	if err != nil {
		return err
	}
	var c chunkTags
	c.readFields(root)
	isNewer := c.dataVersion > NewestDataVersion
	switch err := c.checkStatus(); {
	case err != nil:
		return err
	case isNewer && (!c.sections.Exists() || !c.entities.Exists()):
		return paletted.ErrUnknownFormat
	case c.sections.Len() > maxSectionCount || c.entities.Len() > maxEntityCount || c.sections.Type != nbt.TypeList && c.status == "":
		return paletted.ErrCorrupt
	}
	isLegacy := c.dataVersion < gamedata.FlatteningDataVersion
	*dst = paletted.Chunk{Sections: dst.Sections[:0], DataVersion: c.dataVersion, Legacy: isLegacy, LacksStairShapes: isLegacy, IsNewer: isNewer}
	dst.ReadActors = func() ([]paletted.Actor, error) {
		actors, err := appendActors(nil, c.actors)
		entityData, readErr := readEntityChunk()
		if err = cmp.Or(err, readErr); err != nil {
			return nil, err
		}
		return appendStoredActors(actors, entityData)
	}
	biomes := biomeSections{}
	for tag := range c.sections.Items() {
		var s sectionTags
		s.readFields(tag)
		section := paletted.Section{MinY: level.SectionSide * int(int8(s.y))}
		if isLegacy {
			err = p.readLegacySection(s, &section, len(dst.Sections))
		} else {
			err = p.readPalette(s, &section, c.dataVersion)
		}
		if isNewer && (err != nil || s.biomes.Exists() && !s.palette.Exists() || slices.ContainsFunc(section.Palette, isUnnamed)) {
			return paletted.ErrUnknownFormat
		}
		if err != nil {
			return err
		}
		if len(section.Palette) > 0 {
			dst.Sections = append(dst.Sections, section)
		}
		biomes[section.MinY] = &sectionBiomes{tag: s.biomes}
	}
	if isNewer && len(dst.Sections) == 0 && c.sections.Len() > 0 {
		return paletted.ErrUnknownFormat
	}
	dst.BiomeAt = biomes.biomeAt
	if (c.biomes.Type == nbt.TypeByteArray || c.biomes.Type == nbt.TypeIntArray) && c.biomes.Len() >= level.ColumnCount {
		dst.BiomeAt = func(x, y, z int) string { return p.numericBiomeAt(c.biomes, x, y, z) }
	}
	for entity := range c.entities.Items() {
		dst.Entities = append(dst.Entities, entity)
	}
	return nil
}

func isUnnamed(state *paletted.State) bool { return state.Name == "?" }

// chunkTags holds the chunk fields that the parser uses, under their old or new names. One pass over the compound
// is faster than a Get per field.
type chunkTags struct {
	dataVersion                              int
	status                                   string
	isUpgraded, isInhabited, isWrittenByGame bool
	sections, biomes, entities, actors       nbt.Tag
}

func (c *chunkTags) readFields(compound nbt.Tag) {
	for name, tag := range compound.Fields() {
		switch string(name) {
		case "Level":
			c.readFields(tag)
		case "DataVersion":
			c.dataVersion = tag.Int()
		case "Status", "status":
			c.status = strings.TrimPrefix(tag.Text(), gamedata.Namespace)
		case "below_zero_retrogen":
			c.isUpgraded = true
		case "InhabitedTime", "inhabited_time":
			c.isInhabited = tag.Int() > 0
		case "PostProcessing", "post_processing":
			c.isWrittenByGame = true
		case "Entities", "entities":
			c.actors = tag
		case "sections", "Sections":
			c.sections = tag
		case "Biomes":
			c.biomes = tag
		case "block_entities", "TileEntities":
			c.entities = tag
		}
	}
}

type sectionTags struct {
	y                                         int
	palette, indices, biomes                  nbt.Tag
	legacyIDs, legacyHighBits, legacyMetadata []byte
}

func (s *sectionTags) readFields(compound nbt.Tag) {
	for name, tag := range compound.Fields() {
		switch string(name) {
		case "block_states":
			s.readFields(tag)
		case "Y":
			s.y = tag.Int()
		case "palette", "Palette":
			s.palette = tag
		case "data", "BlockStates":
			s.indices = tag
		case "biomes":
			s.biomes = tag
		case "Blocks":
			s.legacyIDs = tag.ArrayBytes()
		case "Add":
			s.legacyHighBits = tag.ArrayBytes()
		case "Data":
			s.legacyMetadata = tag.ArrayBytes()
		}
	}
}

func (p *parser) readPalette(s sectionTags, section *paletted.Section, dataVersion int) error {
	const minBits = 4
	if s.palette.Len() > 2*level.CellCount {
		return paletted.ErrCorrupt
	}
	for entry := range s.palette.Items() {
		section.Palette = append(section.Palette, p.stateCache.GetOrDecode(entry.Payload(), func() paletted.State { return paletted.State{Description: paletted.DecodePaletteEntry(entry)} }))
	}
	if len(section.Palette) < 2 {
		return nil
	}
	packedIndices := paletted.PackedArray{Data: s.indices.ArrayBytes(), BitWidth: max(bits.Len(uint(len(section.Palette)-1)), minBits)}
	if dataVersion < paddedDataVersion {
		packedIndices.Layout = paletted.SpanningLongs
	}
	if len(packedIndices.Data) != packedIndices.ByteSize(level.CellCount) {
		return paletted.ErrCorrupt
	}
	section.Unpack = packedIndices.Unpack
	return nil
}

// readLegacySection builds a palette from the numeric IDs in s. bufferIndex selects the element of p.indexBuffers
// to use.
func (p *parser) readLegacySection(s sectionTags, section *paletted.Section, bufferIndex int) error {
	if len(s.legacyIDs) != level.CellCount || len(s.legacyMetadata) != level.CellCount/2 || s.legacyHighBits != nil && len(s.legacyHighBits) != level.CellCount/2 {
		return paletted.ErrCorrupt
	}
	if bufferIndex == len(p.indexBuffers) {
		p.indexBuffers = append(p.indexBuffers, paletted.Indices{})
	}
	var usedStates []uint16
	indices := &p.indexBuffers[bufferIndex]
	for i, id := range s.legacyIDs {
		shift := i % 2 * 4
		state := uint16(id)<<4 | uint16(s.legacyMetadata[i/2]>>shift&15)
		if s.legacyHighBits != nil {
			state |= uint16(s.legacyHighBits[i/2]>>shift) << 12
		}
		if p.indexByState[state] == 0 {
			usedStates = append(usedStates, state)
			p.indexByState[state] = uint16(len(usedStates))
		}
		indices[i] = p.indexByState[state] - 1
	}
	for _, state := range usedStates {
		if p.legacyStates[state] == nil {
			p.legacyStates[state] = &paletted.State{Description: paletted.DescribeLegacy(p.legacyRegistry, int(state/paletted.MetadataCount), int(state%paletted.MetadataCount), ""), Legacy: true}
		}
		section.Palette = append(section.Palette, p.legacyStates[state])
		p.indexByState[state] = 0
	}
	if len(usedStates) > 1 {
		section.Unpack = func(dst *paletted.Indices) { *dst = *indices }
	}
	return nil
}

// numericBiomeAt looks up a biome in the ID array used before 1.18, which has one element per column or per 4×4×4
// cube.
func (p *parser) numericBiomeAt(biomeIDs nbt.Tag, x, y, z int) string {
	index := z*level.SectionSide + x
	layerCount := biomeIDs.Len() / 16
	if biomeIDs.Len() > level.ColumnCount {
		index = min(max(y/4, 0), layerCount-1)*16 + z/4*4 + x/4
	}
	id := biomeIDs.ArrayBytes()[index]
	if biomeIDs.Type != nbt.TypeByteArray {
		id = byte(binary.BigEndian.Uint32(biomeIDs.ArrayBytes()[4*index:]))
	}
	if name := p.legacyRegistry.BiomeName(id); name != "" {
		return name
	}
	return postLegacyBiomes[int(id)]
}

// biomeSections is keyed by the y of a section's lowest layer.
type biomeSections map[int]*sectionBiomes

// sectionBiomes decodes tag on first access.
type sectionBiomes struct {
	tag     nbt.Tag
	names   []string
	indices paletted.PackedArray
}

func (b biomeSections) biomeAt(x, y, z int) string {
	const coarseCellCount = 64 // before 26.4, a biome covers 4×4×4 blocks
	s := b[y&^(level.SectionSide-1)]
	if s == nil {
		return ""
	}
	if s.names == nil {
		for name := range s.tag.Get("palette").Items() {
			s.names = append(s.names, strings.TrimPrefix(name.Text(), gamedata.Namespace))
		}
		s.indices = paletted.PackedArray{Data: s.tag.Get("data").ArrayBytes(), BitWidth: bits.Len(uint(max(len(s.names)-1, 1)))}
	}
	index := len(s.names) // an unknown layout gives an unknown biome
	switch {
	case len(s.names) == 1:
		index = 0
	case s.indices.BitWidth > 16:
	case len(s.indices.Data) == s.indices.ByteSize(coarseCellCount):
		index = s.indices.At(y&15/4*16 + z/4*4 + x/4)
	case len(s.indices.Data) == s.indices.ByteSize(level.CellCount):
		index = s.indices.At(y&15*level.ColumnCount + z*level.SectionSide + x)
	}
	if index >= len(s.names) {
		return ""
	}
	return s.names[index]
}
