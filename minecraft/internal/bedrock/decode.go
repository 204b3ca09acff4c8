package bedrock

import (
	"encoding/binary"
	"math"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

const heightmapSize = 2 * level.ColumnCount

// decoder decodes the database records of chunks. It is not safe for concurrent use.
type decoder struct {
	translator
	stateCache        paletted.StateCache
	waterloggedStates map[*paletted.State]*paletted.State
}

func newDecoder(t translator) *decoder {
	return &decoder{t, paletted.StateCache{}, map[*paletted.State]*paletted.State{}}
}

// decodeChunk decodes the records of one chunk position into dst. It skips the records of other dimensions, whose
// keys are longer. appendListedActors appends the actors that are stored apart from the chunk.
func (d *decoder) decodeChunk(records []leveldb.Record, appendListedActors func([]paletted.Actor) ([]paletted.Actor, error), dst *paletted.Chunk) error {
	const keyOldTerrain, newestChunkVersion = 48, 42
	var oldActors []byte
	*dst = paletted.Chunk{Sections: dst.Sections[:0], DataVersion: math.MaxInt32, LacksStairShapes: true, BiomeAt: func(int, int, int) string { return "" }}
	dst.ReadActors = func() ([]paletted.Actor, error) {
		actors, err := d.appendActors(nil, oldActors)
		if err != nil {
			return nil, err
		}
		return appendListedActors(actors)
	}
	for _, record := range records {
		key, value := record.Key[chunkKeySize:], record.Value
		switch {
		case len(key) == 2 && key[0] == keySubChunk:
			section, err := d.decodeSubChunk(value, int(int8(key[1])))
			if err != nil {
				return err
			}
			dst.Sections = append(dst.Sections, section)
			if slices.ContainsFunc(section.Palette, func(s *paletted.State) bool { return s.HasStairShape }) {
				dst.LacksStairShapes = false
			}
		case len(key) != 1:
		case key[0] == keyOldTerrain:
			return paletted.ErrOutdatedFormat
		case key[0] == keyVersion:
			dst.IsNewer = len(value) > 0 && value[0] > newestChunkVersion
		case key[0] == keyOldActors:
			oldActors = value
		case key[0] == keyBiomes && len(value) > heightmapSize:
			dst.BiomeAt = d.decodeBiomes(value[heightmapSize:])
		case key[0] == keyOldBiomes && len(value) >= heightmapSize+level.ColumnCount:
			dst.BiomeAt = func(x, _, z int) string { return d.biomeNames[int(value[heightmapSize+z*level.SectionSide+x])] }
		case key[0] == keyEntities:
			if err := d.addEntities(value, dst); err != nil {
				return err
			}
		}
	}
	dst.Sections = slices.DeleteFunc(dst.Sections, func(s paletted.Section) bool { return len(s.Palette) == 0 })
	return nil
}

func (d *decoder) addEntities(data []byte, dst *paletted.Chunk) error {
	for len(data) > 0 {
		tag, rest, err := nbt.Parse(data, nbt.LittleEndian)
		if err != nil || len(dst.Entities) > 24*level.CellCount {
			return paletted.ErrCorrupt
		}
		dst.Entities = append(dst.Entities, d.toJavaEntity(tag))
		data = rest
	}
	return nil
}

func (d *decoder) decodeSubChunk(data []byte, sectionIndex int) (paletted.Section, error) {
	const versionSingleLayer, versionWithoutY = 1, 8
	section, layerCount := paletted.Section{MinY: sectionIndex * level.SectionSide, ColumnMajor: true}, 1
	switch {
	case len(data) < 2 || data[0] == subChunkVersion && len(data) < 3:
		return section, paletted.ErrCorrupt
	case data[0] > subChunkVersion:
		return section, paletted.ErrUnknownFormat
	case data[0] == versionSingleLayer:
		data = data[1:]
	case data[0] == versionWithoutY:
		layerCount, data = int(data[1]), data[2:]
	case data[0] == subChunkVersion: // this version stores the section's y, which takes precedence over the y in the key
		section.MinY, layerCount, data = int(int8(data[2]))*level.SectionSide, int(data[1]), data[3:]
	default:
		return section, paletted.ErrOutdatedFormat
	}
	if layerCount == 0 {
		return section, nil
	}
	blockIndices, palette, data, err := d.decodeLayer(data)
	section.Palette = palette
	if blockIndices.BitWidth > 0 && len(palette) > 1 {
		section.Unpack = blockIndices.Unpack
	}
	if err != nil || layerCount == 1 {
		return section, err
	}
	secondLayer, secondPalette, _, err := d.decodeLayer(data)
	if err == nil && slices.ContainsFunc(secondPalette, isWater) {
		d.applyWaterLayer(&section, secondLayer, secondPalette)
	}
	if err == nil && slices.ContainsFunc(secondPalette, isCoveredBlock) {
		section.CoveredCells = listCoveredCells(secondLayer, secondPalette)
	}
	return section, err
}

// isCoveredBlock reports whether s, in the second layer, is a block that Java Edition cannot store, such as grass in snow.
func isCoveredBlock(s *paletted.State) bool { return !isWater(s) && s.Name != "air" }

func listCoveredCells(secondLayer paletted.PackedArray, secondPalette []*paletted.State) (positions []voxel.BlockPos) {
	const side = level.SectionSide
	var indices paletted.Indices
	if secondLayer.BitWidth > 0 {
		secondLayer.Unpack(&indices)
	}
	for i, index := range indices {
		if int(index) < len(secondPalette) && isCoveredBlock(secondPalette[index]) {
			positions = append(positions, voxel.BlockPos{X: i / (side * side), Y: i % side, Z: i / side % side})
		}
	}
	return positions
}

func isWater(s *paletted.State) bool { return s.Name == "water" }

// applyWaterLayer appends a waterlogged copy of each palette entry, and makes section.Unpack select the copy where
// secondLayer has water.
func (d *decoder) applyWaterLayer(section *paletted.Section, secondLayer paletted.PackedArray, secondPalette []*paletted.State) {
	dryCount, unpack := len(section.Palette), section.Unpack
	if len(d.waterloggedStates) > len(d.stateCache) { // d.stateCache was cleared, so some keys are stale
		clear(d.waterloggedStates)
	}
	for _, state := range section.Palette[:dryCount] {
		if d.waterloggedStates[state] == nil {
			d.waterloggedStates[state] = &paletted.State{Description: addWater(state.Description)}
		}
		section.Palette = append(section.Palette, d.waterloggedStates[state])
	}
	indexOffsets := make([]uint16, 1<<secondLayer.BitWidth)
	for i, fluid := range secondPalette[:min(len(secondPalette), len(indexOffsets))] {
		if isWater(fluid) {
			indexOffsets[i] = uint16(dryCount)
		}
	}
	section.Unpack = func(dst *paletted.Indices) {
		var secondIndices paletted.Indices
		*dst = paletted.Indices{}
		if unpack != nil {
			unpack(dst)
		}
		if secondLayer.BitWidth > 0 {
			secondLayer.Unpack(&secondIndices)
		}
		for i, index := range dst {
			dst[i] = index + indexOffsets[secondIndices[i]]
			if int(index) >= dryCount {
				dst[i] = math.MaxUint16 // corrupt index: keep it out of range of the extended palette
			}
		}
	}
}

// readIndices reads the packed indices of a storage layer. It returns the palette size, and in rest the data from
// the first palette entry on.
func readIndices(data []byte) (packedIndices paletted.PackedArray, paletteSize int, rest []byte, err error) {
	if len(data) == 0 || data[0]>>1 > 16 {
		return packedIndices, 0, nil, paletted.ErrCorrupt
	}
	packedIndices = paletted.PackedArray{Data: data[1:], BitWidth: int(data[0] >> 1), Layout: paletted.PaddedInts}
	if packedIndices.BitWidth == 0 {
		return packedIndices, 1, data[1:], nil
	}
	size := packedIndices.ByteSize(level.CellCount)
	if len(packedIndices.Data) < size+4 {
		return packedIndices, 0, nil, paletted.ErrCorrupt
	}
	paletteSize = int(binary.LittleEndian.Uint32(packedIndices.Data[size:]))
	if paletteSize > 2*level.CellCount {
		return packedIndices, 0, nil, paletted.ErrCorrupt
	}
	return packedIndices, paletteSize, packedIndices.Data[size+4:], nil
}

// airState fills a layer whose palette is empty.
var airState = &paletted.State{Description: gamedata.ParseDescription("air")}

func (d *decoder) decodeLayer(data []byte) (packedIndices paletted.PackedArray, palette []*paletted.State, rest []byte, err error) {
	packedIndices, paletteSize, rest, err := readIndices(data)
	if err == nil && paletteSize == 0 {
		return paletted.PackedArray{}, []*paletted.State{airState}, rest, nil
	}
	for err == nil && len(palette) < paletteSize {
		var entry nbt.Tag
		if entry, rest, err = nbt.Parse(rest, nbt.LittleEndian); err == nil {
			palette = append(palette, d.stateCache.GetOrDecode(entry.Payload(), func() paletted.State { return d.decodeState(entry) }))
		}
	}
	return packedIndices, palette, rest, err
}

// decodeBiomes returns a lookup function for the 3D biome data. Decoding stops at the first malformed layer. The
// last decoded layer applies to every y above it.
func (d *decoder) decodeBiomes(data []byte) func(x, y, z int) string {
	const minY, maxLayerCount = -64, 32
	type layer struct {
		indices  paletted.PackedArray
		biomeIDs []byte
	}
	var layers []layer
	for len(data) > 0 && len(layers) < maxLayerCount {
		if data[0] == repeatBiomeLayer && len(layers) > 0 {
			layers = append(layers, layers[len(layers)-1])
			data = data[1:]
			continue
		}
		indices, paletteSize, rest, err := readIndices(data)
		if err != nil || paletteSize == 0 || len(rest) < 4*paletteSize {
			break
		}
		layers = append(layers, layer{indices, rest[:4*paletteSize]})
		data = rest[4*paletteSize:]
	}
	return func(x, y, z int) string {
		if len(layers) == 0 {
			return ""
		}
		l, index := layers[min(max(y-minY, 0)/level.SectionSide, len(layers)-1)], 0
		if l.indices.BitWidth > 0 {
			index = min(l.indices.At(x*level.ColumnCount+z*level.SectionSide+y&15), len(l.biomeIDs)/4-1)
		}
		return d.biomeNames[int(binary.LittleEndian.Uint32(l.biomeIDs[4*index:]))]
	}
}
