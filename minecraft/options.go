package minecraft

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// Source is the world to export. It must not be modified during the export. If it has the method
// Entities() []voxel.Entity, as an open world does, its creatures and boats are exported too.
type Source interface {
	// ReadChunk must be safe for concurrent use. It returns false for a missing chunk, and a [*voxel.DamageError]
	// for a corrupt one.
	ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error)
	Catalogue() *voxel.Catalogue
	Palette() voxel.Palette
	Details() map[voxel.BlockPos]voxel.Detail
	Designs() map[int]voxel.Design
}

// Versions returns the Minecraft versions for which packets can be written,
// newest first. The first is the default.
func Versions() []string { return gamedata.ReleaseNames() }

// VersionOf returns the element of [Versions] that is compatible with the release name, such as 26.1 for 26.1.2.
func VersionOf(name string) (version string, found bool) {
	r, err := gamedata.FindRelease(name)
	return r.Name, err == nil
}

// BuiltInMapping returns the text of the default mapping, which [Options.MappingFile] overrides. Its header
// documents the syntax.
func BuiltInMapping() string { return mapping.BuiltInText }

// Options holds the parameters of [Export] and [Preview].
type Options struct {
	// Version is an element of [Versions], a release with the same packet format, or empty for the default.
	// Formats other than [FormatPacket] are always written for Java 1.21.8 or Bedrock 1.21.110, which later
	// versions can load, and reject a Version before 1.21.8.
	Version string
	// Chunks lists the chunks to export, in any order. Lighting and neighbor resolution treat all other chunks as
	// air.
	Chunks []voxel.ChunkPos
	// Area, if not empty, restricts the export: columns outside it become air, and chunks entirely outside it are
	// skipped.
	Area voxel.Area
	// Contains, if not nil, restricts the export: columns for which it returns false become air. It must be safe
	// for concurrent use.
	Contains func(voxel.ColumnPos) bool
	// YOffset is added to the y of every block.
	YOffset int
	// MappingFile, if not empty, is the path of a file whose rules override [BuiltInMapping].
	MappingFile string
	// Level applies to [FormatWorld] and [FormatBedrockWorld].
	Level Level
	// SpongeVersion applies to [FormatSchematic]. It is 2 or 3; 0 means 2.
	SpongeVersion int
	// LightPackets makes [FormatPacket] also write l.CX.CZ.bin, the Update Light packet, for each chunk.
	LightPackets bool
	// Overwrite allows existing files to be replaced.
	Overwrite bool
	// Progress, if not nil, is called after each chunk. Calls come from worker goroutines and are serialized.
	Progress func(done, total int)
}

// Level holds the metadata of an exported world.
type Level struct {
	Name string
	// GameMode is a Survivalcraft game mode name. Any other value selects Creative.
	GameMode string
	// Spawn is the preferred spawn position. The player starts on top of the nearest exported column with solid
	// ground. If Spawn is nil, the center of the export is preferred.
	Spawn *voxel.BlockPos
	// SeaLevel is the source y of the top water block for [BeyondSea]; 0 means 64.
	SeaLevel int
	Beyond   Beyond
}

// Beyond selects the terrain that Minecraft generates outside the exported chunks.
type Beyond string

// The values of [Beyond]. The zero value means [BeyondVoid].
const (
	BeyondVoid Beyond = "void"
	BeyondSea  Beyond = "sea"
)
