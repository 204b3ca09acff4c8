package features

import (
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/worldgen/f32"
)

const testSeaLevel = 64

// levelTerrain is a Terrain with a constant height, climate and shore distance.
type levelTerrain struct {
	groundY       int
	soilID        voxel.ID
	climate       voxel.Climate
	shoreDistance float32
}

var (
	grassland = levelTerrain{70, voxel.Dirt, voxel.NewClimate(11, 14), 64}
	desert    = levelTerrain{70, voxel.Sand, voxel.NewClimate(14, 2), 64}
	tundra    = levelTerrain{70, voxel.Dirt, voxel.NewClimate(0, 10), 64}
	shallows  = levelTerrain{59, voxel.Sand, voxel.NewClimate(11, 10), -5}
)

func (l levelTerrain) GenerateBase(pos voxel.ChunkPos, dst *voxel.Chunk, samples *TerrainSamples) {
	for i := range dst.Columns {
		l.GenerateBaseColumn(pos.Column(i), &dst.Columns[i])
		dst.Climate[i], samples[i] = l.climate, TerrainSample{l.shoreDistance, 0.5, true}
	}
}

func (l levelTerrain) GenerateBaseColumn(_ voxel.ColumnPos, dst *voxel.Column) {
	clear(dst[:])
	dst.Fill(0, testSeaLevel, voxel.Water.Cell())
	dst.Fill(0, l.groundY, voxel.Granite.Cell())
	dst.Fill(0, 30, voxel.Basalt.Cell())
}

func (l levelTerrain) AddSoil(_ voxel.ChunkPos, chunk *voxel.Chunk, _ *TerrainSamples) {
	for i := range chunk.Columns {
		chunk.Columns[i].Fill(l.groundY-3, l.groundY, l.soilID.Cell())
	}
}

func (l levelTerrain) Height(f32.Point) float32 { return float32(l.groundY) }

func (levelTerrain) MountainFactor(f32.Point) float32 { return 0.5 }

func newTestDecorator(terrain Terrain, vegetation VegetationVersion) *Decorator {
	return NewDecorator(Config{Seed: 12345, Generator: Generator24, Vegetation: vegetation, SeaLevel: testSeaLevel}, terrain)
}

// newBaseBuffer returns a buffer with the base terrain and soil of the chunk at the origin.
func newBaseBuffer(terrain levelTerrain) (*Decorator, *chunkBuffer) {
	d, b := newTestDecorator(terrain, Vegetation24), &chunkBuffer{chunk: new(voxel.Chunk)}
	generateBaseTerrain(d, b)
	addSoil(d, b)
	return d, b
}

// forEachCell calls visit for each non-air cell of chunksPerSide × chunksPerSide generated chunks.
func forEachCell(d *Decorator, chunksPerSide int, visit func(pos voxel.BlockPos, cell voxel.Cell)) {
	chunk := new(voxel.Chunk)
	for pos := range (voxel.Area{Width: chunksPerSide * voxel.ChunkSide, Depth: chunksPerSide * voxel.ChunkSide}).Chunks() {
		d.GenerateChunk(pos, chunk)
		for i := range chunk.Columns {
			for y, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
				if cell != 0 {
					visit(pos.Column(i).At(y), cell)
				}
			}
		}
	}
}

func TestGenerateChunkPlacesFeaturesOfBiome(t *testing.T) {
	for name, testCase := range map[string]struct {
		terrain         levelTerrain
		present, absent []voxel.ID
	}{
		"grassland": {
			grassland,
			[]voxel.ID{voxel.Grass, voxel.TallGrass, voxel.RedFlower, voxel.OakLeaves, voxel.Pumpkin, voxel.Ivy},
			[]voxel.ID{voxel.Cactus, voxel.Snow, voxel.SpruceLeaves, voxel.Kelp, voxel.Cairn},
		},
		"desert": {
			desert,
			[]voxel.ID{voxel.Cactus, voxel.DryBush},
			[]voxel.ID{voxel.Grass, voxel.TallGrass, voxel.OakWood, voxel.Pumpkin, voxel.GrassTrap},
		},
		"tundra": {
			tundra,
			[]voxel.ID{voxel.Snow, voxel.TallGrass},
			[]voxel.ID{voxel.RedFlower, voxel.OakLeaves, voxel.Ivy, voxel.Cactus},
		},
		"shallows": {
			shallows,
			[]voxel.ID{voxel.Kelp, voxel.Seagrass, voxel.SeaUrchin, voxel.Starfish},
			[]voxel.ID{voxel.Ice, voxel.DryBush, voxel.Gravestone},
		},
	} {
		var counts [voxel.IDCount]int
		forEachCell(newTestDecorator(testCase.terrain, Vegetation24), 10, func(_ voxel.BlockPos, cell voxel.Cell) { counts[cell.ID()]++ })
		for id := range voxel.ID(voxel.IDCount) {
			if counts[id] == 0 && slices.Contains(testCase.present, id) || counts[id] > 0 && slices.Contains(testCase.absent, id) {
				t.Errorf("%s has %d cells of block %d", name, counts[id], id)
			}
			if counts[id] > 0 && !CanGenerate(id) {
				t.Errorf("%s has block %d, but CanGenerate is false for it", name, id)
			}
		}
	}
}

func TestGenerateChunkKeepsOresInHeightRanges(t *testing.T) {
	const basaltTopY, maxPocketRadius = 30, 6
	var coalCount, diamondCount int
	forEachCell(newTestDecorator(grassland, Vegetation24), 6, func(pos voxel.BlockPos, cell voxel.Cell) {
		switch id := cell.ID(); {
		case id == voxel.CoalOre:
			coalCount++
		case id == voxel.DiamondOre && pos.Y <= 15+maxPocketRadius:
			diamondCount++
		case id == voxel.DiamondOre, id == voxel.SaltpeterOre, id == voxel.IronOre && pos.Y > basaltTopY+10+maxPocketRadius:
			t.Fatalf("ore %d at %v is outside its host rock or height range", id, pos)
		}
	})
	if diamondCount == 0 || coalCount <= diamondCount {
		t.Errorf("%d coal and %d diamond ore cells, expected both, and more coal", coalCount, diamondCount)
	}
}

func TestGenerateChunkDoesNotDependOnCaches(t *testing.T) {
	warmDecorator := newTestDecorator(grassland, VegetationNewFork)
	actual, expected := new(voxel.Chunk), new(voxel.Chunk)
	for pos := range (voxel.Area{Width: 5 * voxel.ChunkSide, Depth: 5 * voxel.ChunkSide}).Chunks() {
		warmDecorator.GenerateChunk(pos, actual)
		newTestDecorator(grassland, VegetationNewFork).GenerateChunk(pos, expected)
		if *actual != *expected {
			t.Fatalf("chunk %v differs between a warm and a cold cache", pos)
		}
	}
}

func TestNewForkTreesAreNotClippedAtChunkBorders(t *testing.T) {
	const chunksPerSide = 6
	d, cells := newTestDecorator(grassland, VegetationNewFork), map[voxel.BlockPos]bool{}
	forEachCell(d, chunksPerSide, func(pos voxel.BlockPos, _ voxel.Cell) {
		if pos.Y > grassland.groundY {
			cells[pos] = true
		}
	})
	crossingCount := 0
	for pos := range (voxel.Area{Width: chunksPerSide * voxel.ChunkSide, Depth: chunksPerSide * voxel.ChunkSide}).Expand(-voxel.ChunkSide).Chunks() {
		for _, tree := range d.getTreePlacements(pos) {
			for offset := range tree.shape.Cells() {
				p := pos.Column(0).Add(tree.origin.X+offset.X, tree.origin.Z+offset.Z).At(tree.origin.Y + offset.Y)
				if p.Column().Chunk() == pos {
					continue
				}
				crossingCount++
				if !cells[p] {
					t.Fatalf("cell %v of a tree of chunk %v is air", p, pos)
				}
			}
		}
	}
	if crossingCount == 0 {
		t.Error("no tree crosses a chunk border")
	}
}
