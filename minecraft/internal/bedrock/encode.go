package bedrock

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// The record types, which follow the chunk position in a key. keySubChunk is followed by the section index.
const (
	keyBiomes        = 43
	keyVersion       = 44
	keyOldBiomes     = 45
	keySubChunk      = 47
	keyEntities      = 49
	keyOldActors     = 50
	keyGeneration    = 54
	keyBlending      = 64
	keyDigestVersion = 65
	keyOldVersion    = 118
)

const (
	chunkKeySize       = 8
	subChunkVersion    = 9
	generationComplete = 2
	repeatBiomeLayer   = 255 // layer header that repeats the layer below
)

// biomeIDs has the Bedrock IDs of the biomes that an export can contain.
var biomeIDs = map[string]uint32{
	"ocean": 0, "plains": 1, "desert": 2, "windswept_hills": 3, "forest": 4, "taiga": 5, "snowy_plains": 12, "jungle": 21,
	"sparse_jungle": 23, "birch_forest": 27, "snowy_taiga": 30, "old_growth_pine_taiga": 32, "savanna": 35, "the_void": 1,
}

func makeChunkKey(pos voxel.ChunkPos, suffix ...byte) []byte {
	return append(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, uint32(pos.X)), uint32(pos.Z)), suffix...)
}

// encoder encodes chunks as database records. It reuses its buffers and is not safe for concurrent use.
type encoder struct {
	*tables
	// entryCache holds the encoded palette entry of each state seen so far.
	entryCache map[state][]byte
	// indexByState holds, per Java state, the palette index plus 1. It is all zero between sub-chunks.
	indexByState [1 << 16]uint16
	seenStates   []gamedata.State
	palette      []state
	indices      [level.CellCount]uint16
	writer       nbt.Writer
	records      []leveldb.Record
}

func newEncoder(t *tables) *encoder {
	return &encoder{tables: t, entryCache: map[state][]byte{}, writer: nbt.Writer{Order: nbt.LittleEndian}}
}

// encodeChunk returns the records of c, which are valid until the next call.
func (e *encoder) encodeChunk(c *level.Chunk) []leveldb.Record {
	const chunkVersion, blendingVersion = 41, 8
	e.writer.Data, e.records = e.writer.Data[:0], e.records[:0]
	addRecord := func(write func(), key ...byte) {
		start := len(e.writer.Data)
		write()
		e.records = append(e.records, leveldb.Record{Key: makeChunkKey(c.Pos, key...), Value: e.writer.Data[start:]})
	}
	addRecord(func() { e.writer.Data = append(e.writer.Data, chunkVersion) }, keyVersion)
	addRecord(func() { e.writer.PutIntItem(generationComplete) }, keyGeneration)
	addRecord(func() { e.writer.Data = append(e.writer.Data, 0, blendingVersion) }, keyBlending)
	addRecord(func() { e.writeHeightsAndBiomes(c) }, keyBiomes)
	for i := c.FirstSection; i < c.EndSection; i++ {
		y := byte(c.MinY/level.SectionSide + i)
		if !c.Sections[i].IsEmpty() {
			addRecord(func() { e.writeSubChunk(&c.Sections[i], y) }, keySubChunk, y)
		}
	}
	if len(c.Actors) > 0 {
		addRecord(func() { e.writer.Data = append(e.writer.Data, 0) }, keyDigestVersion)
	}
	if len(c.Entities) > 0 {
		addRecord(func() {
			for i := range c.Entities {
				e.writer.BeginCompound("")
				e.writeEntity(&e.writer, &c.Entities[i])
			}
		}, keyEntities)
	}
	return e.records
}

// addToPalette adds the Bedrock state for javaState to the palette if it is absent, and sets indexByState.
// Several Java states can map to one Bedrock state.
func (e *encoder) addToPalette(javaState gamedata.State) {
	index := slices.Index(e.palette, e.stateByJava[javaState])
	if index < 0 {
		index = len(e.palette)
		e.palette = append(e.palette, e.stateByJava[javaState])
	}
	e.seenStates = append(e.seenStates, javaState)
	e.indexByState[javaState] = uint16(index + 1)
}

func (e *encoder) writeSubChunk(section *level.Section, y byte) {
	e.seenStates, e.palette = e.seenStates[:0], e.palette[:0]
	for i := range level.CellCount / level.SectionSide {
		row := (*[level.SectionSide]gamedata.State)(section[i*level.SectionSide:])
		startIndex := uint8(i%level.SectionSide*level.SectionSide + i/level.SectionSide) // Bedrock's cell index is y + 16z + 256x
		if e.storeRow(row, startIndex) {
			continue
		}
		for _, javaState := range row {
			if e.indexByState[javaState] == 0 {
				e.addToPalette(javaState)
			}
		}
		e.storeRow(row, startIndex)
	}
	hasWater := slices.ContainsFunc(e.seenStates, e.isWaterlogged)
	for _, javaState := range e.seenStates {
		e.indexByState[javaState] = 0
	}
	e.writer.Data = append(e.writer.Data, subChunkVersion, 1, y)
	layerCountOffset := len(e.writer.Data) - 2
	e.writeLayer(e.palette)
	if hasWater {
		e.writer.Data[layerCountOffset]++
		e.writeWaterLayer(section)
	}
}

// storeRow writes the palette indices of row, which runs along x, to e.indices from startIndex. It returns false
// if a state is not in the palette.
func (e *encoder) storeRow(row *[level.SectionSide]gamedata.State, startIndex uint8) bool {
	const stride = level.ColumnCount
	var allBits uint16
	indices := (*[15*stride + 1]uint16)(e.indices[startIndex:])
	storeFour := func(x int) {
		a, b, c, d := e.indexByState[row[x]]-1, e.indexByState[row[x+1]]-1, e.indexByState[row[x+2]]-1, e.indexByState[row[x+3]]-1
		indices[x*stride], indices[(x+1)*stride], indices[(x+2)*stride], indices[(x+3)*stride] = a, b, c, d
		allBits |= a | b | c | d // the index of an absent state wraps around
	}
	storeFour(0)
	storeFour(4)
	storeFour(8)
	storeFour(12)
	return allBits < level.CellCount
}

func (e *encoder) writeWaterLayer(section *level.Section) {
	clear(e.indices[:])
	for _, javaState := range e.seenStates {
		if e.isWaterlogged(javaState) {
			e.indexByState[javaState] = 1
		}
	}
	for i, javaState := range section {
		e.indices[i%level.SectionSide*level.ColumnCount+i/level.SectionSide%level.SectionSide*level.SectionSide+i/level.ColumnCount] = e.indexByState[javaState]
	}
	for _, javaState := range e.seenStates {
		e.indexByState[javaState] = 0
	}
	e.writeLayer([]state{e.stateByJava[gamedata.Air], e.waterSourceState()})
}

func (t *tables) waterSourceState() state {
	water, _ := t.javaRegistry.Parse("water") // exists in every release
	return t.stateByJava[water]
}

func (e *encoder) writeLayer(palette []state) {
	e.writeIndices(len(palette), 0)
	for _, s := range palette {
		entry, cached := e.entryCache[s]
		if !cached {
			w := nbt.Writer{Order: nbt.LittleEndian}
			w.BeginCompound("")
			s.encode(&w)
			entry = w.Data
			e.entryCache[s] = entry
		}
		e.writer.PutRaw(entry)
	}
}

// writeIndices writes the header, e.indices and paletteSize of a storage layer. It never uses a width of 0 bits,
// which some readers reject.
func (e *encoder) writeIndices(paletteSize int, headerFlag byte) {
	bitWidth := max(bits.Len(uint(paletteSize-1)), 1)
	switch {
	case bitWidth == 7:
		bitWidth = 8
	case bitWidth > 8:
		bitWidth = 16
	}
	out, indicesPerWord := append(e.writer.Data, byte(bitWidth<<1)|headerFlag), 32/bitWidth
	if paletteSize == 1 {
		out = append(out, make([]byte, level.CellCount/8)...)
	}
	rest := e.indices[:]
	// Pack eight indices at a time where they fill whole bytes.
	for ; len(rest) >= 8 && paletteSize > 1 && 4%bitWidth == 0; rest = rest[8:] {
		shift := uint(bitWidth) & 7
		low := uint32(rest[0]) | uint32(rest[1])<<shift | (uint32(rest[2])|uint32(rest[3])<<shift)<<(2*shift)
		high := uint32(rest[4]) | uint32(rest[5])<<shift | (uint32(rest[6])|uint32(rest[7])<<shift)<<(2*shift)
		out = binary.LittleEndian.AppendUint32(out, low|high<<(4*shift))[:len(out)+bitWidth]
	}
	for len(rest) > 0 && paletteSize > 1 {
		wordIndices, word := rest[:min(indicesPerWord, len(rest))], uint32(0)
		for i := len(wordIndices) - 1; i >= 0; i-- {
			word = word<<(bitWidth&31) | uint32(wordIndices[i])
		}
		out = binary.LittleEndian.AppendUint32(out, word)
		rest = rest[len(wordIndices):]
	}
	e.writer.Data = binary.LittleEndian.AppendUint32(out, uint32(paletteSize))
}

// computeHeights returns, by column index, 1 + y - c.MinY of the highest block that dims light, or 0 if there is
// none.
func (e *encoder) computeHeights(c *level.Chunk) (heights [level.ColumnCount]uint16) {
	remainingCount := len(heights)
	for height := c.EndSection * level.SectionSide; height > 0 && remainingCount > 0; height-- {
		layer := c.LayerAt(c.MinY + height - 1)
		if *layer == (level.Layer{}) {
			continue
		}
		for column, state := range layer {
			if state != gamedata.Air && heights[column] == 0 && e.javaRegistry.Traits[state].Opacity != 0 {
				heights[column] = uint16(height)
				remainingCount--
			}
		}
	}
	return heights
}

func (e *encoder) writeHeightsAndBiomes(c *level.Chunk) {
	var palette []uint8
	heights := e.computeHeights(c)
	for column, biome := range c.Biomes {
		e.writer.Data = binary.LittleEndian.AppendUint16(e.writer.Data, heights[column])
		if !slices.Contains(palette, biome) {
			palette = append(palette, biome)
		}
		index, start := uint16(slices.Index(palette, biome)), column%level.SectionSide*level.ColumnCount+column/level.SectionSide*level.SectionSide
		for y := range level.SectionSide {
			e.indices[start+y] = index
		}
	}
	if len(palette) == 1 {
		e.writer.Data = append(e.writer.Data, 1)
	} else {
		e.writeIndices(len(palette), 1)
	}
	for _, biome := range palette {
		e.writer.PutIntItem(int(biomeIDs[e.javaRegistry.BiomeName(biome)]))
	}
	for range len(c.Sections) - 1 {
		e.writer.Data = append(e.writer.Data, repeatBiomeLayer)
	}
}
