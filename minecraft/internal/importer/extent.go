package importer

import (
	"math"
	"slices"

	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// Extent holds the heights that one chunk uses, in Minecraft's coordinates.
type Extent struct {
	// BuiltCount is the number of built blocks. MinBuiltY and MaxBuiltY are valid if it is not 0.
	BuiltCount           int
	MinBuiltY, MaxBuiltY int
	// TopY is the y of the highest block, or math.MinInt if there is none or the chunk cannot be read.
	TopY int
}

// MeasureChunk returns the extent of the chunk at pos, regardless of t.Bounds. It unpacks only the sections that matter,
// and counts nothing.
func (t *Terrain) MeasureChunk(pos voxel.ChunkPos) Extent {
	w := t.workerPool.Get().(*terrainWorker)
	defer t.workerPool.Put(w)
	c, extent := &w.mapper, Extent{MinBuiltY: math.MaxInt, MaxBuiltY: math.MinInt, TopY: math.MinInt}
	if c.loadSource(pos) != nil {
		return extent
	}
	slices.SortFunc(c.source.Sections, func(a, b paletted.Section) int { return b.MinY - a.MinY })
	for i := range c.source.Sections {
		section := &c.source.Sections[i]
		if c.loadPalette(section.Palette) && (extent.TopY == math.MinInt || slices.ContainsFunc(c.palette, func(entry paletteEntry) bool { return entry.isBuilt })) {
			c.measureSection(section, &extent)
		}
	}
	return extent
}

func (c *chunkMapper) measureSection(section *paletted.Section, extent *Extent) {
	c.unpackIndices(section)
	for i, paletteIndex := range &c.indices {
		if int(paletteIndex) >= len(c.palette) || c.palette[paletteIndex].isAir {
			continue
		}
		y := section.MinY + i/level.ColumnCount
		if section.ColumnMajor {
			y = section.MinY + i%level.SectionSide
		}
		extent.TopY = max(extent.TopY, y)
		if c.palette[paletteIndex].isBuilt {
			extent.BuiltCount++
			extent.MinBuiltY, extent.MaxBuiltY = min(extent.MinBuiltY, y), max(extent.MaxBuiltY, y)
		}
	}
}
