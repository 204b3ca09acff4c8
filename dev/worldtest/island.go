package worldtest

import (
	"context"
	"errors"
	"math"

	"terrace/app/demo/cottage"
	"terrace/internal/noise"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

const seaLevel = 64

// newIsland returns synthetic terrain with a cottage at 4,4. As in a modded game, the terrain does not match the
// world's seed.
func newIsland(version voxel.Version, radius int) (*world.World, error) {
	w, err := world.New(gamestate.InitialSettings{Name: "Island", Version: version, Terrain: worldgen.Settings{Seed: 2026}})
	if err != nil {
		return nil, err
	}
	tx := w.Begin("Demo")
	chunk := new(voxel.Chunk)
	radiusInBlocks := radius * voxel.ChunkSide
	for pos := range voxel.NewArea(voxel.ColumnPos{X: -radiusInBlocks, Z: -radiusInBlocks}, voxel.ColumnPos{X: radiusInBlocks - 1, Z: radiusInBlocks - 1}).Chunks() {
		if math.Hypot(float64(pos.X)+0.5, float64(pos.Z)+0.5) < float64(radius)+0.3 {
			generateIslandChunk(pos, chunk)
			tx.PutChunk(pos, chunk)
		}
	}
	floorY := getIslandHeight(voxel.ColumnPos{X: 8, Z: 8})
	cottage.Build(tx, voxel.BlockPos{X: 4, Y: floorY, Z: 4})
	entities.SetSpawn(tx, voxel.BlockPos{X: 8, Y: floorY + 1, Z: 7})
	if _, err := tx.Commit(context.Background(), nil); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	if err := world.FinishBulkLoad(w); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func getIslandHeight(pos voxel.ColumnPos) int {
	getDistance := func(x, z int) float64 { return math.Hypot(float64(pos.X-x), float64(pos.Z-z)) }
	baseHeight := 9*(1-getDistance(0, 0)/125) + 18*(noise.FractalValue(pos.X, pos.Z, 70, 10)-0.5)
	peakHeight := math.Exp(-math.Pow(getDistance(-45, -55)/38, 2)) * (20 + 45*noise.FractalValue(pos.X, pos.Z, 26, 20))
	return min(seaLevel+int(math.Round(max(baseHeight, -14)+peakHeight)), 120)
}

func generateIslandChunk(pos voxel.ChunkPos, chunk *voxel.Chunk) {
	*chunk = voxel.Chunk{}
	for i := range chunk.Columns {
		columnPos, column := pos.Column(i), &chunk.Columns[i]
		groundY := getIslandHeight(columnPos)
		climate := voxel.NewClimate(
			int(6+8*noise.FractalValue(columnPos.X, columnPos.Z, 90, 30)+float64(columnPos.Z)/22-float64(max(groundY-76, 0))/3),
			int(6+12*noise.FractalValue(columnPos.X, columnPos.Z, 80, 40)-float64(columnPos.X)/14))
		topBlock, soilBlock := voxel.Grass, voxel.Dirt
		switch {
		case groundY > 88:
			topBlock, soilBlock = voxel.Granite, voxel.Granite
		case groundY <= seaLevel+1, climate.Temperature() > 8 && climate.Humidity() < 6:
			topBlock, soilBlock = voxel.Sand, voxel.Sand
		}
		column.Fill(0, 1, voxel.Bedrock.Cell())
		column.Fill(2, 30, voxel.Basalt.Cell())
		column.Fill(31, groundY, voxel.Granite.Cell())
		column.Fill(groundY-3, groundY, soilBlock.Cell())
		column[groundY] = topBlock.Cell()
		column.Fill(groundY+1, seaLevel, voxel.Water.Cell())
		if groundY > seaLevel && climate.Temperature() == 0 {
			column[groundY+1] = voxel.Snow.Cell()
		} else if topBlock == voxel.Grass && noise.White(columnPos.X, columnPos.Z, 1) < 0.06 {
			column[groundY+1] = voxel.TallGrass.Cell()
		}
		chunk.Climate[i] = climate
	}
	for attempt := range 4 {
		x, z := 2+int(12*noise.White(int(pos.X), int(pos.Z), 50+attempt)), 2+int(12*noise.White(int(pos.X), int(pos.Z), 60+attempt))
		if pos != (voxel.ChunkPos{}) && noise.FractalValue(pos.Column(0).X, pos.Column(0).Z, 60, 70) > 0.42 {
			plantTree(chunk, voxel.ColumnPos{X: x, Z: z}, 5+attempt%3)
		}
	}
}

func plantTree(chunk *voxel.Chunk, columnPos voxel.ColumnPos, trunkHeight int) {
	trunkColumn := &chunk.Columns[columnPos.Index()]
	groundY := trunkColumn.TopY()
	if trunkColumn[groundY].ID() != voxel.Grass {
		return
	}
	for neighbor := range voxel.NewArea(columnPos, columnPos).Expand(2).Columns() {
		for dy := -2; dy <= 1; dy++ {
			dx, dz, cell := neighbor.X-columnPos.X, neighbor.Z-columnPos.Z, &chunk.Columns[neighbor.Index()][groundY+trunkHeight+dy]
			if dx*dx+dz*dz+dy*dy <= 6 && *cell == 0 {
				*cell = voxel.OakLeaves.Cell()
			}
		}
	}
	trunkColumn.Fill(groundY+1, groundY+trunkHeight, voxel.OakWood.Cell())
}
