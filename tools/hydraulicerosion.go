package tools

import (
	"math"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// HydraulicErosion simulates rainfall, which erodes gullies and deposits the sediment downhill.
type HydraulicErosion struct {
	// Amount is from 1 to [MaxErosion].
	Amount, Seed   int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (HydraulicErosion) Name() string { return "Erode" }

func (op HydraulicErosion) validate(*world.World) error {
	return checkRange("the amount", op.Amount, 1, MaxErosion)
}

func (HydraulicErosion) formatSummary(r Result) message.Text { return summarizeReshape(r) }

// Erosion is simulated on a fixed grid of tiles, so that a column's result does not depend on the path of a
// stroke. Adjacent tiles are cross-faded, and each is simulated with a further margin. The values are in blocks.
const erosionTileSide, erosionFadeWidth, erosionMargin = 64, 6, 16

type erosionTilePos struct{ x, z int }

// erosionSimulator caches the simulated tiles of a stroke's current layer.
type erosionSimulator struct {
	op         HydraulicErosion
	layerIndex int // the operationState.repeatCount for which tiles is valid

	mu    sync.Mutex
	tiles map[erosionTilePos]*erosionTile
}

// erosionTile holds the simulation of one tile, which the first call of getTile computes.
type erosionTile struct {
	once    sync.Once
	erosion *landscape.DropletErosion
}

func (op HydraulicErosion) newApplyFunc(e *executor) applyFunc {
	shaper := newTerrainShaper(e.blocks, op.TerrainOptions)
	simulator := &erosionSimulator{op: op, tiles: map[erosionTilePos]*erosionTile{}}
	return func(e *executor, chunks []chunkWeights) {
		if simulator.layerIndex != e.repeatCount {
			simulator.layerIndex = e.repeatCount
			clear(simulator.tiles)
		}
		shaper.reshapeTerrain(e, chunks, simulator.newRule)
	}
}

// getTile returns the simulation of the tile at pos. It is safe for concurrent use.
func (s *erosionSimulator) getTile(e *executor, pos erosionTilePos) *landscape.DropletErosion {
	s.mu.Lock()
	tile := s.tiles[pos]
	if tile == nil {
		tile = new(erosionTile)
		s.tiles[pos] = tile
	}
	s.mu.Unlock()
	tile.once.Do(func() {
		area := voxel.Area{Min: voxel.ColumnPos{X: pos.x * erosionTileSide, Z: pos.z * erosionTileSide}, Width: erosionTileSide, Depth: erosionTileSide}
		tile.erosion = landscape.NewDropletErosion(area.Expand(erosionFadeWidth+erosionMargin), e.accessor.OriginalGroundY, e.seaLevel, s.op.Seed)
		tile.erosion.Simulate(s.op.Amount, s.op.Seed+s.layerIndex*MaxErosion)
	})
	return tile.erosion
}

// getTileBlend returns the index of the first of the two tiles that contribute at coordinate, and the weight of
// the second.
func getTileBlend(coordinate int) (firstIndex int, secondWeight float64) {
	firstIndex = int(math.Floor(float64(coordinate-erosionFadeWidth) / erosionTileSide))
	return firstIndex, smoothstep(float64(coordinate-(firstIndex+1)*erosionTileSide+erosionFadeWidth) / (2 * erosionFadeWidth))
}

func (s *erosionSimulator) newRule(e *executor, _ voxel.ChunkPos) heightRule {
	tiles := map[erosionTilePos]*landscape.DropletErosion{} // avoids taking s.mu for each column
	return func(pos voxel.ColumnPos, groundY int, w weight) int {
		x, eastWeight := getTileBlend(pos.X)
		z, southWeight := getTileBlend(pos.Z)
		height := float64(groundY)
		for i, factor := range [4]float64{(1 - eastWeight) * (1 - southWeight), eastWeight * (1 - southWeight), (1 - eastWeight) * southWeight, eastWeight * southWeight} {
			tilePos := erosionTilePos{x + i%2, z + i/2}
			if factor > 0 && tiles[tilePos] == nil {
				tiles[tilePos] = s.getTile(e, tilePos)
			}
			if factor > 0 {
				height += factor * tiles[tilePos].HeightDelta(pos)
			}
		}
		if groundY < 0 || math.Round(height) != float64(groundY) && isAtInlandWater(e, pos, groundY) {
			return keepHeight
		}
		return w.lerpFloat(groundY, height)
	}
}

// isAtInlandWater reports whether the column at pos is the bed or the bank of a river or pond above sea level.
func isAtInlandWater(e *executor, pos voxel.ColumnPos, groundY int) bool {
	hasInlandWater := func(neighbor voxel.ColumnPos) bool {
		neighborGroundY := e.accessor.OriginalGroundY(neighbor)
		return neighborGroundY >= e.seaLevel && e.blocks.ContainsWater(e.accessor.OriginalCell(neighbor.At(neighborGroundY+1)))
	}
	neighbors := pos.Neighbors()
	return groundY >= e.seaLevel && hasInlandWater(pos) || slices.ContainsFunc(neighbors[:], hasInlandWater)
}
