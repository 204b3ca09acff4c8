package adaptation

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/rle"
)

const groundY = 64

var (
	blocks   = voxel.NewCatalogue(voxel.Version24)
	testArea = voxel.Area{Min: voxel.ColumnPos{X: -12, Z: -12}, Width: 25, Depth: 25}
	// origin is the first cell above the ground, at the center of testArea.
	origin = voxel.BlockPos{Y: groundY + 1}
)

// testTerrain is warm, flat granite with its top at groundY.
type testTerrain struct {
	columns  map[voxel.ColumnPos]rle.Column
	climates map[voxel.ColumnPos]voxel.Climate
}

func newTestTerrain() *testTerrain {
	terrain := &testTerrain{map[voxel.ColumnPos]rle.Column{}, map[voxel.ColumnPos]voxel.Climate{}}
	var column voxel.Column
	column.Fill(0, groundY, voxel.Granite.Cell())
	for pos := range testArea.Columns() {
		terrain.columns[pos], terrain.climates[pos] = rle.Pack(&column), voxel.NewClimate(10, 7)
	}
	return terrain
}

func (t *testTerrain) Runs(pos voxel.ColumnPos) rle.Column       { return t.columns[pos] }
func (t *testTerrain) Climate(pos voxel.ColumnPos) voxel.Climate { return t.climates[pos] }
func (t *testTerrain) SetClimate(pos voxel.ColumnPos, climate voxel.Climate) {
	t.climates[pos] = climate
}
func (t *testTerrain) getCell(pos voxel.BlockPos) voxel.Cell {
	return t.columns[pos.Column()].Cell(pos.Y)
}

func (t *testTerrain) SetCell(pos voxel.BlockPos, cell voxel.Cell) {
	t.columns[pos.Column()] = t.columns[pos.Column()].ReplaceCells(pos.Y, []voxel.Cell{cell})
}

// addBasin puts fluid at origin, rim to the east of it, and bricks on the other sides.
func (t *testTerrain) addBasin(fluid voxel.ID, rim voxel.Cell) {
	t.SetCell(origin, fluid.Cell())
	for side := range voxel.HorizontalDirectionCount {
		t.SetCell(origin.Step(side, 1), voxel.Bricks.Cell())
	}
	t.SetCell(origin.Step(voxel.East, 1), rim)
}

func (t *testTerrain) newTarget(isWorld bool) Target {
	return Target{Terrain: t, Blocks: blocks, Palette: voxel.DefaultPalette(), IsKnown: testArea.Contains, CanEdit: func(voxel.BlockPos) bool { return true }, IsWorld: isWorld}
}

// findHazards returns the hazards of target that Repair must remove.
func findHazards(target Target) (hazards []stability.Hazard) {
	for pos := range testArea.Columns() {
		hazards = slices.AppendSeq(hazards, target.NewChecker().FindHazards(pos, 0))
	}
	return slices.DeleteFunc(hazards, func(hazard stability.Hazard) bool { return hazard.Kind == stability.Unsupported })
}

// repairAll repairs target, and fails the test if a hazard remains.
func repairAll(t *testing.T, target Target) (report Report) {
	t.Helper()
	Repair(t.Context(), target, findHazards(target), &report)
	if hazards := findHazards(target); len(hazards) > 0 {
		t.Errorf("remaining hazards = %v, expected none", hazards)
	}
	return report
}

func TestRepairHoldsFluidWithSimilarBlock(t *testing.T) {
	paint := func(id voxel.ID) voxel.Cell {
		cell, _ := blocks.ApplyPaint(id.Cell(), 3)
		return cell
	}
	for name, testCase := range map[string]struct {
		fluid         voxel.ID
		rim, expected voxel.Cell
	}{
		"painted stairs":       {voxel.Water, paint(voxel.MarbleStairs), paint(voxel.Marble)},
		"slab":                 {voxel.Water, voxel.WoodenSlab.Cell(), voxel.Planks.Cell()},
		"wooden slab in magma": {voxel.Magma, voxel.WoodenSlab.Cell(), voxel.Bricks.Cell()},
		"iron bars":            {voxel.Water, voxel.IronFence.Cell(), voxel.Glass.Cell()},
		"leaves":               {voxel.Water, voxel.BirchLeaves.Cell(), voxel.BirchWood.Cell()},
		"air":                  {voxel.Water, 0, voxel.Granite.Cell()},
	} {
		terrain := newTestTerrain()
		terrain.addBasin(testCase.fluid, testCase.rim)
		report := repairAll(t, terrain.newTarget(false))
		rim, fluid := terrain.getCell(origin.Step(voxel.East, 1)), terrain.getCell(origin).ID()
		if rim != testCase.expected || fluid != testCase.fluid || len(report.Notes()) != 1 {
			t.Errorf("%s: rim = %#x, fluid = %d, report = %+v; expected rim %#x", name, rim, fluid, report, testCase.expected)
		}
	}
}

func TestRepairKeepsPassagesSignsAndContainers(t *testing.T) {
	for _, id := range []voxel.ID{voxel.WoodenDoor, voxel.WoodenFenceGate, voxel.WoodenLadder, voxel.WoodenPostedSign, voxel.Furnace, voxel.CraftingTable} {
		terrain := newTestTerrain()
		terrain.addBasin(voxel.Water, id.Cell())
		repairAll(t, terrain.newTarget(false))
		if rim, fluid := terrain.getCell(origin.Step(voxel.East, 1)).ID(), terrain.getCell(origin).ID(); rim != id || fluid != voxel.Water {
			t.Errorf("beside water: block = %d, fluid = %d; expected %d and water", rim, fluid, id)
		}
	}
	for _, id := range []voxel.ID{voxel.WoodenPostedSign, voxel.Furnace, voxel.CraftingTable} {
		terrain := newTestTerrain()
		terrain.addBasin(voxel.Water, voxel.Bricks.Cell())
		terrain.SetCell(origin.Step(voxel.Down, 1), id.Cell())
		repairAll(t, terrain.newTarget(false))
		if actual := terrain.getCell(origin.Step(voxel.Down, 1)).ID(); actual != id {
			t.Errorf("under water: block = %d, expected %d", actual, id)
		}
	}
}

func TestRepairKeepsMinecraftWaterfall(t *testing.T) {
	terrain, top := newTestTerrain(), origin.Add(0, 5, 0)
	terrain.SetCell(top, voxel.Water.Cell())
	for y := origin.Y; y < top.Y; y++ {
		terrain.SetCell(origin.Column().At(y), voxel.Water.Cell().WithFlowLevel(1))
	}
	// In Minecraft the cells beside the bottom of a fall have level 1, and here they have level 2.
	for pos := range testArea.Columns() {
		if distance := max(pos.X, -pos.X) + max(pos.Z, -pos.Z); distance >= 1 && distance <= 7 {
			terrain.SetCell(pos.At(origin.Y), voxel.Water.Cell().WithFlowLevel(distance))
		}
	}
	report := repairAll(t, terrain.newTarget(true))
	if fall, edge := terrain.getCell(origin.Add(0, 3, 0)), terrain.getCell(origin.Add(6, 0, 0)); fall.ID() != voxel.Water || edge.FlowLevel() != 7 || report.PlugCount > 0 {
		t.Errorf("fall = %#x, edge = %#x, report = %+v; expected water, level 7 and no plugs", fall, edge, report)
	}
}

func TestRepairEndsStreamInsideEditableCells(t *testing.T) {
	terrain := newTestTerrain()
	terrain.addBasin(voxel.Water, voxel.Water.Cell().WithFlowLevel(1))
	target, originalColumns := terrain.newTarget(false), maps.Clone(terrain.columns)
	target.CanEdit = func(pos voxel.BlockPos) bool { return pos.X <= 3 }
	repairAll(t, target)
	for pos, column := range terrain.columns {
		if pos.X > 3 && column != originalColumns[pos] {
			t.Errorf("column %v has changed, but is not editable", pos)
		}
	}
}

func TestRepairReplacesUnstableSolids(t *testing.T) {
	for name, testCase := range map[string]struct{ cells, expected []voxel.ID }{
		"sand on glass":  {[]voxel.ID{voxel.Glass, voxel.Sand, voxel.Sand}, []voxel.ID{voxel.Glass, voxel.Sandstone, voxel.Sand}},
		"cactus on sand": {[]voxel.ID{voxel.Air, voxel.Sand, voxel.Cactus}, []voxel.ID{voxel.Air, voxel.Sandstone, voxel.Air}},
		"ice":            {[]voxel.ID{voxel.Ice, voxel.Ice}, []voxel.ID{voxel.Marble, voxel.Marble}},
		"covered ice":    {[]voxel.ID{voxel.Ice, voxel.Glass}, []voxel.ID{voxel.Ice, voxel.Glass}},
		"snow on grass":  {[]voxel.ID{voxel.Grass, voxel.Snow}, []voxel.ID{voxel.Dirt, voxel.Carpet}},
		"snow on leaves": {[]voxel.ID{voxel.OakLeaves, voxel.Snow}, []voxel.ID{voxel.OakLeaves, voxel.Air}},
		"fire on rock":   {[]voxel.ID{voxel.Fire}, []voxel.ID{voxel.Campfire}},
		"fire on leaves": {[]voxel.ID{voxel.OakLeaves, voxel.Fire}, []voxel.ID{voxel.OakLeaves, voxel.Air}},
		"fire on coal":   {[]voxel.ID{voxel.Coal, voxel.Fire}, []voxel.ID{voxel.Coal, voxel.Fire}},
	} {
		terrain := newTestTerrain()
		for i, id := range testCase.cells {
			terrain.SetCell(origin.Add(0, i, 0), id.Cell())
		}
		report := repairAll(t, terrain.newTarget(false))
		var actual []voxel.ID
		for i := range testCase.cells {
			actual = append(actual, terrain.getCell(origin.Add(0, i, 0)).ID())
		}
		if isReported := len(report.Notes()) > 0; !slices.Equal(actual, testCase.expected) || isReported == slices.Equal(actual, testCase.cells) {
			t.Errorf("%s: blocks = %v, report = %+v; expected %v", name, actual, report, testCase.expected)
		}
	}
}

func TestRepairCoolsColumnOfWorldToKeepSnow(t *testing.T) {
	terrain := newTestTerrain()
	terrain.SetCell(origin, voxel.Snow.Cell())
	report := repairAll(t, terrain.newTarget(true))
	if climate := terrain.Climate(origin.Column()); terrain.getCell(origin).ID() != voxel.Snow || climate != voxel.NewClimate(0, 7) || report != (Report{CooledColumnCount: 1}) {
		t.Errorf("cell = %#x, climate = %#x, report = %+v; expected snow at temperature 0", terrain.getCell(origin), climate, report)
	}
}

func TestRepairStabilizesRandomLayouts(t *testing.T) {
	ids := []voxel.ID{
		voxel.Water, voxel.Water, voxel.Water, voxel.Magma, voxel.Granite, voxel.Granite, voxel.WoodenStairs, voxel.Sand, voxel.Ice, voxel.Snow,
		voxel.Fire, voxel.OakLeaves, voxel.WoodenPostedSign, voxel.WoodenLadder, voxel.Torch, voxel.Furnace, voxel.WoodenFenceGate, voxel.Kelp,
	}
	for seed := range uint64(200) {
		terrain, random := newTestTerrain(), rand.New(rand.NewPCG(seed, 0))
		for range 120 {
			cell := ids[random.IntN(len(ids))].Cell()
			if cell.ID() == voxel.Water {
				cell = cell.WithFlowLevel(random.IntN(4))
			}
			terrain.SetCell(origin.Add(random.IntN(7)-3, random.IntN(5)-1, random.IntN(7)-3), cell)
		}
		repairAll(t, terrain.newTarget(seed%2 == 0))
		if t.Failed() {
			t.Fatalf("seed = %d", seed)
		}
	}
}
