package voxel

import "testing"

func TestToCanonicalConvertsLegacyCells(t *testing.T) {
	legacyCatalog, newerCatalog := NewCatalogue(Version128), NewCatalogue(Version129)
	for name, testCase := range map[string]struct{ cell, expected Cell }{
		"painted planks":  {NewCell(legacyPaintedPlanks, 3), NewCell(Planks, 3<<1|1)},
		"painted granite": {NewCell(legacyPaintedGranite, 0), NewCell(Granite, 1)},
		"painted bricks":  {NewCell(legacyPaintedBricks, 15), NewCell(Bricks, 31)},
		"painted basalt":  {NewCell(legacyPaintedBasalt, 8), NewCell(Basalt, 17)},
		"floor wire":      {NewCell(legacyWireUp, 1<<East), NewCell(Wire, 1<<East|1<<Up)},
		"ceiling wire":    {NewCell(legacyWireDown, 0), NewCell(Wire, 1<<Down)},
		"lit lightbulb":   {NewCell(Lightbulb, 4<<1|1), NewCell(Lightbulb, 4|15<<3)},
		"unchanged block": {NewCell(OakWood, 2), NewCell(OakWood, 2)},
	} {
		if actual := legacyCatalog.ToCanonical(testCase.cell); actual != testCase.expected {
			t.Errorf("%s: actual %d:%d, expected %d:%d", name, actual.ID(), actual.Data(), testCase.expected.ID(), testCase.expected.Data())
		}
		if actual := newerCatalog.ToCanonical(testCase.cell); actual != testCase.cell {
			t.Errorf("%s: 1.29 converts the cell to %d:%d, expected no change", name, actual.ID(), actual.Data())
		}
	}
}

func TestApplyPaintRoundTripsAndPreservesOrientation(t *testing.T) {
	blocks := NewCatalogue(Version24)
	for block := range blocks.PlaceableBlocks() {
		cell := block.ID.Cell()
		for paletteIndex := 15; paletteIndex >= 0; paletteIndex-- {
			var isPaintable bool
			cell, isPaintable = blocks.ApplyPaint(cell, paletteIndex)
			if actual, isPainted := blocks.PaintIndex(cell); isPainted != isPaintable || isPainted && actual != paletteIndex {
				t.Fatalf("%s: palette index %d, %t; expected %d, %t", block.Name, actual, isPainted, paletteIndex, isPaintable)
			}
		}
	}
	if actual, _ := blocks.ApplyPaint(NewCell(WoodenStairs, 7), 9); actual.Data() != 7|1<<5|9<<6 {
		t.Errorf("painted stairs have data %b, expected orientation 7 and palette index 9", actual.Data())
	}
	if _, isPaintable := blocks.ApplyPaint(Water.Cell(), 1); isPaintable {
		t.Error("water is paintable")
	}
}

func TestLightEmissionDependsOnBlockState(t *testing.T) {
	blocks := NewCatalogue(Version24)
	for name, testCase := range map[string]struct {
		cell     Cell
		expected uint8
	}{
		"granite":              {Granite.Cell(), 0},
		"unlit lightbulb":      {NewCell(Lightbulb, 4), 0},
		"dimmed lightbulb":     {NewCell(Lightbulb, 4|9<<3), 9},
		"unlit campfire":       {Campfire.Cell(), 0},
		"small campfire":       {NewCell(Campfire, 2), 9},
		"large campfire":       {NewCell(Campfire, 40), 15},
		"unlit christmas tree": {ChristmasTree.Cell(), 0},
		"unlit furniture":      {NewCell(Furniture, 1<<14-1), 0},
	} {
		if actual := blocks.LightEmission(testCase.cell); actual != testCase.expected {
			t.Errorf("%s emits %d, expected %d", name, actual, testCase.expected)
		}
	}
	for _, cell := range []Cell{Torch.Cell(), NewCell(ChristmasTree, 1), NewCell(Furniture, 1<<14)} {
		if blocks.LightEmission(cell) == 0 {
			t.Errorf("%d:%d emits no light", cell.ID(), cell.Data())
		}
	}
}

func TestCatalogueClassifiesGroundAndCraftedCells(t *testing.T) {
	blocks := NewCatalogue(Version22)
	for name, testCase := range map[string]struct {
		cell                Cell
		isGround, isCrafted bool
	}{
		"air":             {0, false, false},
		"granite":         {Granite.Cell(), true, false},
		"ore":             {IronOre.Cell(), true, false},
		"snowy grass":     {NewCell(Grass, 1), true, false},
		"tilled soil":     {Soil.Cell(), true, true},
		"painted granite": {NewCell(Granite, 1), false, true},
		"ice":             {Ice.Cell(), false, false},
		"log":             {OakWood.Cell(), false, false},
		"planks":          {Planks.Cell(), false, true},
		"undefined ID":    {NewCell(900, 0), false, true},
	} {
		if isGround, isCrafted := blocks.IsGround(testCase.cell), blocks.IsCrafted(testCase.cell); isGround != testCase.isGround || isCrafted != testCase.isCrafted {
			t.Errorf("%s: ground %t, crafted %t; expected %t, %t", name, isGround, isCrafted, testCase.isGround, testCase.isCrafted)
		}
	}
}

func TestWithGroundAddsOnlyCollidingBlocksToCopy(t *testing.T) {
	blocks := NewCatalogue(Version22)
	var column Column
	column.Fill(0, 3, Granite.Cell())
	column.Fill(4, 6, Planks.Cell())
	column.Fill(7, 9, Water.Cell())
	if actual := blocks.WithGround(Planks).WithGround(Water).GroundY(&column); actual != 6 {
		t.Errorf("ground y with planks as ground = %d, expected 6", actual)
	}
	if actual := blocks.GroundY(&column); actual != 3 {
		t.Errorf("ground y of the original catalog = %d, expected 3", actual)
	}
}

func TestWithModsNamesOnlyUndefinedIDs(t *testing.T) {
	vanillaCatalog := NewCatalogue(Version22)
	moddedCatalog := vanillaCatalog.WithMods(map[ID]string{Dirt: "FakeDirt", 400: "CrusherBlock", 401: ""})
	for id, expected := range map[ID][2]bool{Dirt: {false, false}, 400: {true, true}, 401: {true, false}} {
		if isMod, isNamed := moddedCatalog.IsMod(id); [2]bool{isMod, isNamed} != expected {
			t.Errorf("IsMod(%d) = %t, %t; expected %v", id, isMod, isNamed, expected)
		}
	}
	if moddedCatalog.Block(400).Name != "CrusherBlock" || moddedCatalog.Block(Dirt).Name != "dirt" {
		t.Errorf("names %q and %q, expected CrusherBlock and dirt", moddedCatalog.Block(400).Name, moddedCatalog.Block(Dirt).Name)
	}
	if isMod, _ := vanillaCatalog.IsMod(400); isMod {
		t.Error("WithMods modified its receiver")
	}
}

func TestUpdateSurfaceBitsDependsOnCellAbove(t *testing.T) {
	const surfaceBit = 1 << 4
	blocks := NewCatalogue(Version24)
	for name, testCase := range map[string]struct{ cell, above, expected Cell }{
		"grass below snow":  {Grass.Cell(), Snow.Cell(), NewCell(Grass, 1)},
		"grass below air":   {NewCell(Grass, 1), 0, Grass.Cell()},
		"flowing water":     {NewCell(Water, 3), 0, NewCell(Water, 3|surfaceBit)},
		"water below ice":   {Water.Cell(), Ice.Cell(), NewCell(Water, surfaceBit)},
		"kelp below water":  {NewCell(Kelp, surfaceBit), Water.Cell(), Kelp.Cell()},
		"magma below magma": {NewCell(Magma, surfaceBit), Magma.Cell(), Magma.Cell()},
		"magma below water": {Magma.Cell(), Water.Cell(), NewCell(Magma, surfaceBit)},
		"dirt below snow":   {Dirt.Cell(), Snow.Cell(), Dirt.Cell()},
	} {
		if actual := blocks.UpdateSurfaceBits(testCase.cell, testCase.above); actual != testCase.expected {
			t.Errorf("%s: data %d, expected %d", name, actual.Data(), testCase.expected.Data())
		}
	}
}

func TestScanColumnSeparatesTopSolidAndGround(t *testing.T) {
	var column Column
	column.Fill(0, 10, Granite.Cell())
	column[11], column[15], column[16], column[20] = TallGrass.Cell(), Planks.Cell(), Torch.Cell(), Shadow.Cell()
	granite, planks := Granite.Cell(), Planks.Cell()
	for maxY, expected := range map[int]ColumnSurface{
		255: {Top: Torch.Cell(), TopY: 16, Solid: planks, SolidY: 15, Ground: granite, GroundY: 10},
		14:  {Top: TallGrass.Cell(), TopY: 11, Solid: granite, SolidY: 10, Ground: granite, GroundY: 10, Covered: true},
		5:   {Top: granite, TopY: 5, Solid: granite, SolidY: 5, Ground: granite, GroundY: 5, Covered: true},
	} {
		if actual := (SurfaceScanner{NewCatalogue(Version24), maxY}).ScanColumn(&column); actual != expected {
			t.Errorf("up to y %d: actual %+v, expected %+v", maxY, actual, expected)
		}
	}
}

func TestWithDesignIndexPreservesOtherBits(t *testing.T) {
	const otherBits = 3 | 7<<12 // rotation, shadow and light bits of the furniture data
	cell := NewCell(Furniture, otherBits)
	for _, index := range []int{8191, 1024, 1023, 1, 0} {
		cell = cell.WithDesignIndex(index)
		if cell.DesignIndex() != index || cell.Data()&otherBits != otherBits {
			t.Errorf("design %d: decoded %d from data %b", index, cell.DesignIndex(), cell.Data())
		}
	}
}
