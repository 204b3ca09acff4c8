package worldgen

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/simplex"
)

// flatBedrockDepth is the number of bedrock layers in a flat world.
const flatBedrockDepth = 2

// flatTerrain is the terrain of the flat modes, which has only two distinct columns: land and sea.
type flatTerrain struct {
	cornerCoordinate                             float32
	isIsland                                     bool
	size                                         f32.Point
	westShore, eastShore, northShore, southShore flatShore
	landColumn, seaColumn                        flatColumn
}

// flatShore is the noise displacement of one shore of a flat world.
type flatShore struct {
	amplitude, offset float32 // in blocks
	noise             simplex.Octaves
}

type flatColumn struct {
	cells   voxel.Column
	surface Surface
}

func newFlatTerrain(env *environment, s Settings) *flatTerrain {
	t := &flatTerrain{cornerCoordinate: -199, isIsland: s.isIsland(), size: f32.Point{X: s.IslandWidth, Z: s.IslandDepth}}
	if env.edition < edition21 {
		t.cornerCoordinate = 2001
	}
	random := rng.New(s.Seed)
	t.westShore, t.eastShore = newFlatShore(s, t.size.X, random), newFlatShore(s, t.size.X, random)
	t.northShore, t.southShore = newFlatShore(s, t.size.Z, random), newFlatShore(s, t.size.Z, random)
	t.landColumn, t.seaColumn = newFlatColumn(env, s, min(s.Level, env.maxY)), newFlatColumn(env, s, -1)
	return t
}

func newFlatShore(s Settings, islandSide float32, random *rng.Source) flatShore {
	maxAmplitude := float32(400)
	if s.isIsland() {
		maxAmplitude = min(4*islandSide, maxAmplitude)
	}
	amplitude, offset := s.ShoreRoughness*s.ShoreRoughness*maxAmplitude, random.FloatRange(-2000, 2000)
	const minAmplitude = 1e-6 // a smaller amplitude has no visible effect, and could overflow frequency
	if amplitude < minAmplitude {
		return flatShore{}
	}
	frequency := f32.Lerp(0.5, 1, s.ShoreRoughness) / amplitude
	octaveCount := int(f32.Clamp(float32(math.Log2(float64(1/frequency)))-1, 1, 7))
	return flatShore{amplitude, offset, simplex.NewOctaves(frequency, octaveCount, 2, 0.6)}
}

func (s *flatShore) computeDisplacement(position float32) float32 {
	if s.amplitude == 0 {
		return 0
	}
	return s.amplitude * s.noise.Noise1D(position+s.offset)
}

// newFlatColumn returns a column with ground up to y = level, and s.SeaBlock from there to the sea level.
func newFlatColumn(env *environment, s Settings, level int) flatColumn {
	var cells voxel.Column
	cells.Fill(0, env.seaLevel, s.SeaBlock.Cell())
	cells.Fill(0, level, s.GroundBlock.Cell())
	cells.Fill(0, level-1, toBuriedBlock(s.GroundBlock).Cell())
	if s.Level > 0 {
		cells.Fill(0, flatBedrockDepth-1, voxel.Bedrock.Cell())
	}
	env.updateSurfaceBits(&cells, 0, env.maxY)
	groundY, topY := env.blocks.GroundY(&cells), cells.TopY()
	surface := Surface{GroundY: groundY, TopY: topY, Climate: computeFlatClimate(s)}
	if groundY >= 0 {
		surface.GroundCell = cells[groundY]
	}
	if topY >= 0 {
		surface.TopCell = cells[topY]
	}
	return flatColumn{cells, surface}
}

func computeFlatClimate(s Settings) voxel.Climate {
	return voxel.NewClimate(12+int(s.TemperatureOffset), 12+int(s.HumidityOffset))
}

func (t *flatTerrain) shoreDistance(pos voxel.ColumnPos) float32 {
	point := f32.NewPoint(pos)
	nearestDistance := min(point.X-(t.cornerCoordinate+t.westShore.computeDisplacement(point.Z)), point.Z-(t.cornerCoordinate+t.northShore.computeDisplacement(point.X)))
	if t.isIsland {
		nearestDistance = min(nearestDistance, t.cornerCoordinate+t.size.X+t.eastShore.computeDisplacement(point.Z)-point.X, t.cornerCoordinate+t.size.Z+t.southShore.computeDisplacement(point.X)-point.Z)
	}
	return nearestDistance
}

func (t *flatTerrain) selectColumn(pos voxel.ColumnPos) *flatColumn {
	if t.shoreDistance(pos) < 0 {
		return &t.seaColumn
	}
	return &t.landColumn
}

func (t *flatTerrain) generateBaseTerrain(pos voxel.ChunkPos, dst *voxel.Chunk) {
	for i := range dst.Columns {
		column := t.selectColumn(pos.Column(i))
		dst.Columns[i], dst.Climate[i] = column.cells, column.surface.Climate
	}
}

func (t *flatTerrain) generateChunk(pos voxel.ChunkPos, dst *voxel.Chunk) {
	t.generateBaseTerrain(pos, dst)
}

func (t *flatTerrain) sampleColumn(pos voxel.ColumnPos) Surface { return t.selectColumn(pos).surface }

func (t *flatTerrain) newBaseColumnGenerator(pos voxel.ChunkPos) ColumnGenerator {
	return func(index int, dst *voxel.Column) { *dst = t.selectColumn(pos.Column(index)).cells }
}
