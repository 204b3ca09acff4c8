// Package paletted defines the palette-encoded chunk representation that the Java and Bedrock readers produce.
package paletted

import (
	"errors"
	"iter"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// World is the chunk index and metadata of a Minecraft world's overworld.
type World struct {
	// Name is empty and Spawn is nil if they could not be read.
	Name  string
	Spawn *voxel.ColumnPos
	// Chunks lists the stored positions, including chunks that are incomplete or corrupt.
	Chunks []voxel.ChunkPos
	// DamagedFiles names the files that are missing, or of which a part could not be read.
	DamagedFiles []string
	// IgnoredFiles names the copies of region files.
	IgnoredFiles []string
	// OrphanActors reads the actors whose chunk is not in Chunks. It may be nil. Each is valid until the next.
	OrphanActors iter.Seq[Actor]
	// NewReader returns a Reader for use by one goroutine.
	NewReader func() Reader
}

// Reader decodes the chunk at pos into dst, which is valid until the next call. Any error other than
// those below means that the chunk is corrupt.
type Reader func(pos voxel.ChunkPos, dst *Chunk) error

// The errors of a [Reader].
var (
	ErrIncomplete     = errors.New("chunk is not fully generated")
	ErrOutdatedFormat = errors.New("chunk format version is too old")
	ErrUnknownFormat  = errors.New("chunk format version is unknown")
	ErrCorrupt        = errors.New("chunk data is corrupt")
)

// State is a block state with Java Edition names. Readers intern states, so equal states usually share a pointer.
type State struct {
	gamedata.Description
	// Legacy is set for a state converted from a numeric ID, which stores no fence or wall connections.
	Legacy bool
	// HasStairShape is set for Bedrock stairs that store their corner, as they do from 1.26.50 on.
	HasStairShape bool
}

// Chunk is a chunk whose palette indices are still packed.
type Chunk struct {
	Sections []Section
	// BiomeAt returns the biome name, or "" if it is unknown. x and z are chunk-relative; y is absolute.
	BiomeAt func(x, y, z int) string
	// Entities holds the block entities in the Java Edition format of DataVersion.
	Entities    []nbt.Tag
	DataVersion int
	// IsNewer is set if a later release than any known one has written the chunk.
	IsNewer bool
	// ReadActors returns the chunk's actors. In a region that was renamed, their positions are still the old ones.
	ReadActors func() ([]Actor, error)
	// Legacy is set if the chunk has numeric block IDs. LacksStairShapes is set if stairs have no shape property.
	Legacy, LacksStairShapes bool
}

// Indices holds the palette index of each cell of a section. In a corrupt chunk, an index may be out of range.
type Indices [level.CellCount]uint16

// Section is a cube of 16×16×16 blocks.
type Section struct {
	// MinY is the y of the lowest layer.
	MinY    int
	Palette []*State
	// Unpack decodes the palette indices. It is nil if every index is 0.
	Unpack func(dst *Indices)
	// ColumnMajor is set if the cell index is y + 16z + 256x. Otherwise it is x + 16z + 256y.
	ColumnMajor bool
	// CoveredCells has the positions, relative to the section, of the cells with a second block other than water.
	CoveredCells []voxel.BlockPos
}

// StateCache maps the encoded bytes of a palette entry to its decoded state.
type StateCache map[string]*State

// GetOrDecode returns the cached state for entry, and calls decode on a cache miss.
func (s StateCache) GetOrDecode(entry []byte, decode func() State) *State {
	const maxEntryCount = 1 << 15 // bounds memory use for a corrupt world
	state := s[string(entry)]
	if state == nil {
		if len(s) == maxEntryCount {
			clear(s)
		}
		state = new(decode())
		s[string(entry)] = state
	}
	return state
}
