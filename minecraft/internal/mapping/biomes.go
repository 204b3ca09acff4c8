package mapping

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// The temperature bands, which index the rows of biomeNames.
const (
	bandFrozen = iota
	bandCold
	bandMild
	bandWarm
	bandHot
	bandCount
)

// biomeNames is indexed by temperature band and by humidity/4.
var biomeNames = [bandCount][4]string{
	bandFrozen: {"snowy_plains", "snowy_plains", "snowy_taiga", "snowy_taiga"},
	bandCold:   {"windswept_hills", "windswept_hills", "taiga", "old_growth_pine_taiga"},
	bandMild:   {"plains", "plains", "birch_forest", "birch_forest"},
	bandWarm:   {"savanna", "plains", "forest", "forest"},
	bandHot:    {"desert", "savanna", "sparse_jungle", "jungle"},
}

var legacyBiomeNames = map[string]string{
	"snowy_plains": "snowy_tundra", "windswept_hills": "mountains",
	"old_growth_pine_taiga": "giant_tree_taiga", "sparse_jungle": "jungle_edge",
}

// BiomeMapper maps the climate of one world to the biomes of one release. After setup it is immutable and safe for
// concurrent use.
type BiomeMapper struct {
	release  gamedata.Release
	catalog  *voxel.Catalogue
	yOffset  int
	cellSize int // side of the square of columns that share a biome
	table    [bandCount][4]gamedata.Biome
}

// NewBiomeMapper returns a mapper for terrain whose y is shifted by yOffset.
func NewBiomeMapper(registry *gamedata.Registry, catalog *voxel.Catalogue, yOffset int) (*BiomeMapper, error) {
	b := &BiomeMapper{release: registry.Release, catalog: catalog, yOffset: yOffset, cellSize: registry.BiomeCellSize()}
	for band, names := range biomeNames {
		for i, name := range names {
			if legacyName, ok := legacyBiomeNames[name]; ok && registry.Era == gamedata.Legacy {
				name = legacyName
			}
			var err error
			if b.table[band][i], err = registry.Biome(name); err != nil {
				return nil, err
			}
		}
	}
	return b, nil
}

// EnablePerColumnBiomes gives each column its own biome, as Bedrock supports. Call it before the first MapChunk.
func (b *BiomeMapper) EnablePerColumnBiomes() { b.cellSize = 1 }

// MapChunk writes the biome ID of each of columns to dst, indexed by x + 16z.
func (b *BiomeMapper) MapChunk(columns *rle.Chunk, climates *voxel.ClimateMap, dst *[level.ColumnCount]uint8) {
	cellSize := b.cellSize
	for x := 0; x < level.SectionSide; x += cellSize {
		for z := 0; z < level.SectionSide; z += cellSize {
			biomeCell := voxel.Area{Min: voxel.ColumnPos{X: x, Z: z}, Width: cellSize, Depth: cellSize}
			id := b.selectBiome(columns, climates, biomeCell).ID
			for pos := range biomeCell.Columns() {
				dst[pos.X+pos.Z*level.SectionSide] = id
			}
		}
	}
}

// selectBiome returns the biome for the columns of biomeCell. It is a frozen biome if more than half of them
// freeze and none of the others has exposed water.
func (b *BiomeMapper) selectBiome(columns *rle.Chunk, climates *voxel.ClimateMap, biomeCell voxel.Area) gamedata.Biome {
	const seaLevel = 64
	version := b.catalog.Version()
	var temperatureSum, humiditySum, freezingCount, maxTopY int
	hasOpenWater := false
	for pos := range biomeCell.Columns() {
		column, climate := columns[pos.Index()], climates[pos.Index()]
		topY := column.TopY()
		if topY < 0 {
			topY = seaLevel
		}
		temperatureSum += version.TemperatureAt(climate, topY)
		humiditySum += climate.Humidity()
		if version.IsFreezing(climate, topY) {
			freezingCount++
			continue
		}
		maxTopY = max(maxTopY, topY)
		hasOpenWater = hasOpenWater || b.hasExposedWater(column)
	}
	columnCount := biomeCell.Width * biomeCell.Depth
	humidityBand := (humiditySum + columnCount/2) / columnCount / 4
	if 2*freezingCount > columnCount && !hasOpenWater {
		return b.table[bandFrozen][humidityBand]
	}
	band := classifyTemperature((temperatureSum + columnCount/2) / columnCount)
	// Minecraft's cold biomes freeze above a snow line. Use a warmer band if that would freeze a column that the
	// source does not.
	for band < bandHot && b.release.MayFreeze(b.table[band][humidityBand], maxTopY+1+b.yOffset) {
		band++
	}
	return b.table[band][humidityBand]
}

// hasExposedWater reports whether column has water with only transparent blocks above it.
func (b *BiomeMapper) hasExposedWater(column rle.Column) bool {
	for run := range column.RunsBackward() {
		if b.catalog.ContainsWater(run.Cell) {
			return true
		}
		// Test Transparent, not Collides: ladders and carpets collide in Survivalcraft, but do not block
		// precipitation in Minecraft.
		if !b.catalog.Block(run.Cell.ID()).Transparent {
			break
		}
	}
	return false
}

func classifyTemperature(temperature int) int {
	switch {
	case temperature <= 5:
		return bandCold
	case temperature <= 8:
		return bandMild
	case temperature <= 12:
		return bandWarm
	}
	return bandHot
}
