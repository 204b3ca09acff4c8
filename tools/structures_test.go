package tools

import (
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"terrace/analysis/builds"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

// newGeneratedWorld returns a world with the generated terrain of seed 12345 in area.
func newGeneratedWorld(t *testing.T, version voxel.Version, area voxel.Area) *world.World {
	t.Helper()
	worldtest.SetTempHome(t)
	w, err := NewWorld(t.Context(), NewWorldOptions{Name: "Test", Version: version, Seed: 12345, Area: area}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

// structureBuilder builds one structure on the ground, as a player would.
type structureBuilder struct {
	*world.Transaction
	name  string
	block voxel.Cell
	// decaysGrass converts the grass under a block to dirt, as the game eventually does.
	decaysGrass bool
	cells       map[voxel.BlockPos]voxel.Cell
	// matchesGround is set if the structure is soil on soil or rock on rock.
	matchesGround bool
}

func (b *structureBuilder) placeBlock(pos voxel.BlockPos) {
	b.SetCell(pos, b.block)
	b.cells[pos] = b.block
}

func (b *structureBuilder) buildPillars(area voxel.Area, topY int) {
	for pos := range area.Columns() {
		groundY := b.OriginalGroundY(pos)
		if b.decaysGrass && b.Cell(pos.At(groundY)).ID() == voxel.Grass {
			b.SetCell(pos.At(groundY), voxel.Dirt.Cell())
		}
		b.matchesGround = b.matchesGround || b.Cell(pos.At(groundY)).ID() != voxel.Grass && builds.IsSoil(b.Cell(pos.At(groundY)).ID()) == builds.IsSoil(b.block.ID())
		for y := groundY + 1; y <= topY; y++ {
			b.placeBlock(pos.At(y))
		}
	}
}

func (b *structureBuilder) buildWalls(area voxel.Area, topY int) {
	for pos := range area.Columns() {
		if !area.Expand(-1).Contains(pos) {
			b.buildPillars(pos.Area(), topY)
		}
	}
}

func (b *structureBuilder) buildLayer(area voxel.Area, y int) {
	for pos := range area.Columns() {
		b.placeBlock(pos.At(y))
	}
}

// structureShapes lists the test structures. build receives the footprint area, its maximum groundY and a height
// parameter.
var structureShapes = []struct {
	name  string
	size  func(random *rand.Rand) (width, depth int)
	build func(b *structureBuilder, area voxel.Area, groundY, height int)
}{
	{"hut", func(rng *rand.Rand) (int, int) { return 4 + rng.IntN(6), 4 + rng.IntN(6) }, func(b *structureBuilder, area voxel.Area, groundY, height int) {
		b.buildWalls(area, groundY+height)
		b.buildLayer(area, groundY+height+1)
		doorPos := area.Min.Add(1, 0)
		for y := b.OriginalGroundY(doorPos) + 1; y <= groundY+2; y++ {
			b.SetCell(doorPos.At(y), 0)
			delete(b.cells, doorPos.At(y))
		}
	}},
	{"yard", func(rng *rand.Rand) (int, int) { return 5 + rng.IntN(6), 5 + rng.IntN(6) }, func(b *structureBuilder, area voxel.Area, groundY, height int) {
		b.buildWalls(area, groundY+height-1)
	}},
	{"wall", func(rng *rand.Rand) (int, int) { return 5 + rng.IntN(6), 1 + rng.IntN(2) }, func(b *structureBuilder, area voxel.Area, groundY, height int) {
		b.buildPillars(area, groundY+height-1)
	}},
	{"tower", func(rng *rand.Rand) (int, int) { side := 1 + rng.IntN(5); return side, side }, func(b *structureBuilder, area voxel.Area, groundY, height int) {
		b.buildPillars(area, groundY+3*height)
	}},
	{"bridge", func(rng *rand.Rand) (int, int) { return 1 + rng.IntN(3), 7 + rng.IntN(4) }, func(b *structureBuilder, area voxel.Area, groundY, height int) {
		b.buildPillars(voxel.Area{Min: area.Min, Width: area.Width, Depth: 1}, groundY+height)
		b.buildPillars(voxel.Area{Min: area.Min.Add(0, area.Depth-1), Width: area.Width, Depth: 1}, groundY+height)
		b.buildLayer(area, groundY+height+1)
	}},
}

var naturalBlocks = []voxel.ID{voxel.Granite, voxel.Sandstone, voxel.Basalt, voxel.Dirt, voxel.Clay, voxel.Limestone, voxel.OakWood, voxel.SpruceWood, voxel.Ice}

const siteSpacing = 16

// buildTown builds one structure in each chunk of townArea whose site is dry, between the existing trees.
func buildTown(t *testing.T, w *world.World, townArea voxel.Area, random *rand.Rand) (builders []*structureBuilder) {
	for chunk := range townArea.Chunks() {
		shape := structureShapes[len(builders)%len(structureShapes)]
		siteArea := voxel.Area{Min: chunk.Column(0).Add(3, 3)}
		siteArea.Width, siteArea.Depth = shape.size(random)
		applyOperation(t, w, ClearTrees{Plants: true}, siteArea.Expand(1))
		b := &structureBuilder{Transaction: w.Begin("Build"), decaysGrass: random.IntN(2) == 0, cells: map[voxel.BlockPos]voxel.Cell{}}
		b.block = naturalBlocks[len(builders)%len(naturalBlocks)].Cell()
		groundY, isDry := 0, true
		for pos := range siteArea.Columns() {
			groundY = max(groundY, b.GroundY(pos))
			isDry = isDry && !w.Catalogue().ContainsWater(b.Cell(pos.At(b.GroundY(pos)+1)))
		}
		if isDry {
			shape.build(b, siteArea, groundY, 3+random.IntN(3))
			b.name = fmt.Sprintf("a %s of %s at %v (decaysGrass=%v)", shape.name, w.Catalogue().Block(b.block.ID()).Name, siteArea, b.decaysGrass)
			builders = append(builders, b)
		}
		_, err := b.Commit(t.Context(), nil)
		worldtest.Must(t, err)
	}
	return builders
}

func listTerrainOperations(area voxel.Area) []Operation {
	keepVegetationOptions, gradientImage := TerrainOptions{KeepVegetation: true}, &image.Gray{Pix: []byte{40, 110}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}
	return []Operation{
		Flatten{Height: 50}, Flatten{Height: 70}, Flatten{Height: 110}, Raise{Offset: 6, TerrainOptions: keepVegetationOptions}, Raise{Offset: -6, TerrainOptions: keepVegetationOptions},
		Smooth{Radius: 5, TerrainOptions: keepVegetationOptions}, Roughen{Amount: 5, Size: 8, TerrainOptions: keepVegetationOptions}, Erode{IterationCount: 8, TerrainOptions: keepVegetationOptions}, Ramp{From: area.Min, To: area.Max(), Heights: &[2]int{60, 90}},
		ImportMap{Image: gradientImage, Area: area, Values: GroundHeight.FullRange()}, PaintSurface{Block: voxel.NewMix(voxel.Sand.Cell()), Depth: 3},
		HydraulicErosion{8, 1, naturalOptions}, Terraces{5, naturalOptions}, Flatten{Height: 150, TerrainOptions: naturalOptions}, newLandform(landscape.Mountains, 150, 1),
		River{Waypoints: []voxel.ColumnPos{area.Max(), area.Min}, Width: 8, TerrainOptions: naturalOptions},
		Road{Waypoints: []voxel.ColumnPos{area.Max(), area.Min}, Width: 5, Block: voxel.NewMix(voxel.Gravel.Cell()), TerrainOptions: naturalOptions},
		Flood{Level: 100}, Drain{}, PlantTrees{Density: 100}, ClearTrees{Plants: true},
		Climate{Temperature: new(15), Humidity: new(0), Snow: true, Soil: true},
	}
}

func assertStructuresIntact(t *testing.T, w *world.World, builders []*structureBuilder, operationName string, reportedBuilders map[*structureBuilder]bool) {
	t.Helper()
	tx := w.Begin("Look")
	defer tx.Rollback()
	for _, b := range builders {
		for pos, cell := range b.cells {
			if tx.Cell(pos) != cell && !reportedBuilders[b] {
				t.Errorf("after %s, %s has lost %v", operationName, b.name, pos)
				reportedBuilders[b] = true
			}
		}
	}
}

func TestTerrainOperationsProtectBuildsOfNaturalBlocks(t *testing.T) {
	townArea, structureCount := newArea(0, 64, 9*siteSpacing-1, 64+9*siteSpacing-1), 0
	for i, terrainOp := range []Operation{nil, Raise{Offset: 9}, Raise{Offset: -3, TerrainOptions: TerrainOptions{KeepVegetation: true}}, Flatten{Height: 45}} {
		w := newGeneratedWorld(t, voxel.Version24, townArea.Expand(siteSpacing))
		if terrainOp != nil {
			applyOperation(t, w, terrainOp, townArea)
		}
		builders, reportedBuilders := buildTown(t, w, townArea, rand.New(rand.NewPCG(1, uint64(i)))), map[*structureBuilder]bool{}
		structureCount += len(builders)
		for _, op := range listTerrainOperations(townArea) {
			result := applyOperation(t, w, op, townArea)
			assertStructuresIntact(t, w, builders, fmt.Sprintf("terrain %d and %s", i, op.Name()), reportedBuilders)
			if result.Stats.RemovedBuiltCount > 0 || result.Protected.Count() > townArea.Width*townArea.Depth/6 {
				t.Errorf("terrain %d, %s: %v", i, op.Name(), result.Notes())
			}
			if result.ChunkCount > 0 {
				w.Undo()
			}
		}
		// Now apply operations cumulatively. Soil on soil and rock on rock are detected only by shape, which is
		// lost once terrain is raised against them, so exclude those.
		builders = slices.DeleteFunc(builders, func(b *structureBuilder) bool { return b.matchesGround })
		for _, op := range []Operation{Raise{Offset: -2}, Smooth{Radius: 3}, Raise{Offset: 3}, Flatten{Height: 40}, Raise{Offset: 1}} {
			applyOperation(t, w, op, townArea)
			assertStructuresIntact(t, w, builders, fmt.Sprintf("terrain %d and the operations up to %s", i, op.Name()), reportedBuilders)
		}
	}
	t.Logf("%d structures", structureCount)
	if structureCount < 200 {
		t.Error("fewer than 200 structures were built")
	}
}

func TestUnmodifiedTerrainIsNotProtected(t *testing.T) {
	worldtest.SetTempHome(t)
	paths, err := filepath.Glob(filepath.Join(samples.GetPath(t, "generated"), "*.scworld"))
	worldtest.Must(t, err)
	for _, name := range []string{"worlds/woodford.scworld", "worlds/punemiau.scworld", "worlds/scnet-xml", "played/game24", "played/game23.scworld"} {
		paths = append(paths, samples.GetPath(t, name))
	}
	var falsePositiveCount, columnCount int
	for _, path := range paths {
		w := worldtest.Open(t, path, true)
		terrain, craftedChunks := worldtest.TakeSnapshot(t, w), map[voxel.ChunkPos]bool{}
		for _, pos := range terrain.FindCells(w.Catalogue().IsCrafted) { // placed by a player, or a generated grave or trap
			craftedChunks[pos.Column().Chunk()] = true
		}
		protectedColumns := applyOperation(t, w, Flatten{Height: 30}, voxel.Area{}).Protected
		for chunk := range terrain {
			for pos := range chunk.Area().Columns() {
				if !craftedChunks[chunk] && protectedColumns.Contains(pos) {
					falsePositiveCount++
				}
			}
			if !craftedChunks[chunk] {
				columnCount += voxel.ChunkColumns
			}
		}
	}
	t.Logf("%d of %d columns", falsePositiveCount, columnCount)
	if 1000*falsePositiveCount >= columnCount || columnCount < 100_000 {
		t.Fail()
	}
}

func TestPastedTerrainIsNotProtected(t *testing.T) {
	sourceArea := newArea(-64, 80, -1, 143)
	for name, newSourceWorld := range map[string]func(*testing.T) *world.World{
		"predicted": func(t *testing.T) *world.World { return newGeneratedWorld(t, voxel.Version24, sourceArea) },
		"with caves": func(t *testing.T) *world.World {
			return worldtest.Open(t, samples.GetPath(t, "generated/g24-default.scworld"), true)
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newSmallFlatWorld(t)
			sourceWorld := newSourceWorld(t)
			for _, c := range []struct{ sourceY, targetY int }{{50, 65}, {50, 90}, {20, 40}, {66, 65}} {
				clip, targetArea := copyArea(t, sourceWorld, sourceArea, Range{c.sourceY, 140}), newArea(0, 0, 63, 63)
				pasteClip(t, w, clip, targetArea.Min.At(c.targetY))
				craftedCount := len(worldtest.TakeSnapshot(t, w).FindCells(w.Catalogue().IsCrafted))
				protectedCount := applyOperation(t, w, Flatten{Height: 64}, targetArea).Protected.Count()
				t.Logf("from %d to %d: %d protected", c.sourceY, c.targetY, protectedCount)
				if protectedCount > craftedCount+targetArea.Width*targetArea.Depth/100 {
					t.Fail()
				}
				w.Undo()
				w.Undo()
			}
		})
	}
}

// newSmallFlatWorld returns a flat world with grass at y = 64 that stores the columns 0,0 to 31,31.
func newSmallFlatWorld(t *testing.T) *world.World {
	t.Helper()
	worldtest.SetTempHome(t)
	w, err := NewWorld(t.Context(), NewWorldOptions{
		Name: "Flat", Version: voxel.Version24, Seed: 1, TerrainKind: FlatTerrain, Area: newArea(0, 0, 31, 31), Ground: voxel.Grass, Level: 64, Climate: voxel.NewClimate(12, 12),
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

func TestStoneTowerOnRaisedTerrainIsProtected(t *testing.T) {
	siteArea, towerArea := voxel.NewArea(voxel.ColumnPos{X: 200, Z: 200}, voxel.ColumnPos{X: 239, Z: 239}), voxel.NewArea(voxel.ColumnPos{X: 217, Z: 217}, voxel.ColumnPos{X: 222, Z: 222})
	for _, block := range []voxel.ID{voxel.Basalt, voxel.Granite} {
		w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24})
		applyOperation(t, w, Flatten{Height: 150, TerrainOptions: naturalOptions}, siteArea, Options{})
		applyOperation(t, w, Fill{Block: voxel.NewMix(block.Cell()), Heights: Range{151, 162}}, towerArea, Options{})
		if protectedCount := applyOperation(t, w, Flatten{Height: 150, TerrainOptions: naturalOptions}, siteArea, Options{}).Protected.Count(); protectedCount != 36 {
			t.Errorf("%d columns of a tower of %v are protected", protectedCount, block)
		}
	}
}
