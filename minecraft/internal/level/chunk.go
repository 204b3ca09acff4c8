// Package level defines the in-memory Minecraft chunk that the exporter produces and the format encoders consume.
package level

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

const (
	// SectionSide is the width, depth and height of a section, in blocks.
	SectionSide = 16
	// ColumnCount is the number of columns in a chunk. The column index is x + 16z.
	ColumnCount = SectionSide * SectionSide
	// CellCount is the number of cells in a section. The cell index is x + 16z + 256y.
	CellCount = ColumnCount * SectionSide
)

// Section holds the block states of a 16×16×16 cube, by cell index.
type Section [CellCount]gamedata.State

// Layer holds the block states of a chunk at one y, by column index.
type Layer [ColumnCount]gamedata.State

// NibbleArray holds a 4-bit light level for each cell of a section. An even cell index uses the low nibble.
type NibbleArray [CellCount / 2]byte

// IsDark reports whether every light level is 0.
func (n *NibbleArray) IsDark() bool { return *n == NibbleArray{} }

// FullSkyLight has [gamedata.MaxLight] in every cell. It must not be modified.
var FullSkyLight = func() (n NibbleArray) {
	for i := range n {
		n[i] = gamedata.MaxLight<<4 | gamedata.MaxLight
	}
	return n
}()

// Chunk holds 16×16 columns over the full world height.
type Chunk struct {
	Pos voxel.ChunkPos
	// Sections is ordered by ascending y, starting at MinY, the release's lowest y.
	Sections []Section
	MinY     int
	// Sections outside Sections[FirstSection:EndSection] contain only air; see [Chunk.ExpandUsedRange].
	FirstSection, EndSection int
	// SkyLight and BlockLight have one extra section below the world and one above it. They are computed only for
	// formats that store light.
	SkyLight, BlockLight []NibbleArray
	// Biomes holds a biome ID per column. It is constant within each square of [gamedata.Release.BiomeCellSize]
	// columns.
	Biomes [ColumnCount]uint8
	// Excluded marks the columns outside the selection, which contain only air.
	Excluded [ColumnCount]bool
	Entities []BlockEntity
	Actors   []Actor
}

// BlockEntity is the data of a block that its state cannot hold, such as items or sign text.
type BlockEntity struct {
	Pos voxel.BlockPos
	// ID identifies the entity type in files, and Type in the packets of modern releases.
	ID   string
	Type int
	// Tags holds the encoded Java fields, excluding the ID, the position and the end tag.
	Tags []byte

	// The remaining fields hold the same data in decoded form, for the Bedrock encoder.
	Kind  *gamedata.EntityKind
	State gamedata.State
	Items []ItemStack
	Lines []string
	Dye   string
}

// ItemStack is the content of a container slot. Name is the Java Edition item name.
type ItemStack struct {
	Slot, Count int
	Name        string
}

// Encode writes the fields of e in the format of a saved Java chunk, followed by the compound's end tag.
func (e *BlockEntity) Encode(b *nbt.Writer) {
	b.PutString("id", e.ID)
	b.PutInt("x", e.Pos.X)
	b.PutInt("y", e.Pos.Y)
	b.PutInt("z", e.Pos.Z)
	b.PutRaw(e.Tags)
	b.EndCompound()
}

// NewChunk returns a chunk of air with light level 0 and the height of r.
func NewChunk(r gamedata.Release) *Chunk {
	sectionCount := r.Height / SectionSide
	return &Chunk{
		MinY:         r.MinY,
		FirstSection: sectionCount,
		Sections:     make([]Section, sectionCount),
		SkyLight:     make([]NibbleArray, sectionCount+2),
		BlockLight:   make([]NibbleArray, sectionCount+2),
	}
}

// ExpandUsedRange extends FirstSection and EndSection to cover the inclusive range minY to maxY. Callers must call
// it for every range in which they set blocks.
func (c *Chunk) ExpandUsedRange(minY, maxY int) {
	c.FirstSection, c.EndSection = min(c.FirstSection, (minY-c.MinY)/SectionSide), max(c.EndSection, (maxY-c.MinY)/SectionSide+1)
}

// Clear sets every block to air and empties the used range.
func (c *Chunk) Clear() {
	clear(c.Sections[min(c.FirstSection, c.EndSection):c.EndSection])
	c.FirstSection, c.EndSection = len(c.Sections), 0
}

// StateAt returns a pointer to the state at the given column index and absolute y.
func (c *Chunk) StateAt(column, y int) *gamedata.State {
	y -= c.MinY
	return &c.Sections[y/SectionSide][y%SectionSide*ColumnCount+column]
}

// LayerAt returns the layer at the absolute y.
func (c *Chunk) LayerAt(y int) *Layer {
	y -= c.MinY
	return (*Layer)(c.Sections[y/SectionSide][y%SectionSide*ColumnCount:])
}

// IsEmpty reports whether every state of s is [gamedata.Air].
func (s *Section) IsEmpty() bool { return *s == Section{} }

// IsWithinWorldBorder reports whether pos is inside Minecraft's world border, 30 million blocks from the origin.
func IsWithinWorldBorder(pos voxel.ChunkPos) bool {
	const borderDistance = 30_000_000 / SectionSide // borderDistance is in chunks
	return min(pos.X, pos.Z) >= -borderDistance && max(pos.X, pos.Z) < borderDistance
}
