package minecraft

import (
	"strings"

	"terrace/internal/message"
	"terrace/minecraft/internal/importer"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Land is a [Source] that converts the chunks of a [World] to Survivalcraft cells, as [ReadSchematic] does. Every
// ReadChunk call adds to the report, so read each chunk only once.
type Land struct {
	terrain *importer.Terrain
	palette voxel.Palette
	world   *World
}

// Box selects the part of a [World] to import.
type Box struct {
	// Area, if not empty, restricts the import: columns outside it become air.
	Area voxel.Area
	// YOffset is added to the y of each block. Blocks with a resulting y in [0, Height) are kept.
	YOffset, Height int
	// IsWorld is set when importing into a new world. All clipped blocks are then reported, and columns clipped
	// below get a bedrock floor.
	IsWorld bool
}

// Land returns a converter for box that uses only the blocks in catalog and the colors in palette.
func (w *World) Land(catalog *voxel.Catalogue, palette voxel.Palette, box Box) (*Land, error) {
	const maxYOffset = 4096 // twice the y limit of data packs
	if box.YOffset < -maxYOffset || box.YOffset > maxYOffset {
		return nil, message.Errorf("a y offset of %d moves every block out of the world; choose one nearer to 0", box.YOffset)
	}
	matcher, err := importer.NewBlockMatcher(catalog, palette)
	if err != nil {
		return nil, err
	}
	bounds := importer.Bounds{Area: box.Area, YOffset: box.YOffset, Height: min(max(box.Height, 1), voxel.MaxHeight), AddFloor: box.IsWorld}
	return &Land{importer.NewTerrain(w.source, matcher, bounds), palette, w}, nil
}

// ReadChunk converts the chunk at pos. It returns false for a missing, incomplete or corrupt chunk. It is safe for
// concurrent use.
func (l *Land) ReadChunk(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	return l.terrain.ReadChunk(pos, dst)
}

// ReadChunkWithSubstitutes is like [Land.ReadChunk]. It also stores in substitutes, by column index, the cells that
// became plain rock but are not natural rock in Minecraft, such as smooth stone and deepslate bricks.
func (l *Land) ReadChunkWithSubstitutes(pos voxel.ChunkPos, dst *voxel.Chunk, substitutes *[voxel.ChunkColumns]cellset.HeightMask) (bool, error) {
	return l.terrain.ReadChunkWithSubstitutes(pos, dst, substitutes)
}

// Catalogue returns the catalog of the latest game version, whose IDs the cells use.
func (l *Land) Catalogue() *voxel.Catalogue { return l.terrain.Catalog() }

// Palette returns the palette that was passed to [World.Land].
func (l *Land) Palette() voxel.Palette { return l.palette }

// Details returns the sign texts, container items and creatures of the chunks read so far.
func (l *Land) Details() map[voxel.BlockPos]voxel.Detail { return l.terrain.Details() }

// Designs returns the furniture that stands in for blocks such as hanging lanterns.
func (*Land) Designs() map[int]voxel.Design { return importer.Designs() }

// Extent holds the heights that one chunk uses, in Minecraft's coordinates.
type Extent = importer.Extent

// MeasureChunk returns the extent of the whole chunk at pos. It is faster than reading it, does not add to the report,
// and is safe for concurrent use.
func (l *Land) MeasureChunk(pos voxel.ChunkPos) Extent { return l.terrain.MeasureChunk(pos) }

// Report returns the account of the chunks read so far, and the number of chunks that were converted.
func (l *Land) Report() (report ImportReport, chunkCount int) {
	stats := l.terrain.Stats()
	report.ledger = stats.Ledger
	if names := l.world.source.DamagedFiles; len(names) > 0 {
		report.notes = append(report.notes, message.New("These files of the world are damaged or missing: %s. Land may be missing, or be as it was earlier.", formatFileNames(names)))
	}
	if names := l.world.source.IgnoredFiles; len(names) > 0 {
		report.notes = append(report.notes, message.New("These files are not read, because another one has the same land: %s.", formatFileNames(names)))
	}
	if stats.NewerChunkCount > 0 {
		report.notes = append(report.notes, newerVersionNote)
	}
	return report, stats.ChunkCount
}

func formatFileNames(names []string) string {
	const maxCount = 5
	if len(names) > maxCount {
		names = append(names[:maxCount:maxCount], "…")
	}
	return message.Sanitize(strings.Join(names, ", "))
}
