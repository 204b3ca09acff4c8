package voxel

import "testing"

func TestFromCanonicalSelectsClosestOlderCell(t *testing.T) {
	const oakSapling, birchSapling, mimosaSapling, poplarSapling = 0, 1, 4, 5
	for name, testCase := range map[string]struct {
		version        Version
		cell, expected Cell
	}{
		"supported block is unchanged":  {Version24, NewCell(PoplarLeaves, 24), NewCell(PoplarLeaves, 24)},
		"log keeps its axis":            {Version23, NewCell(PoplarWood, 2), NewCell(BirchWood, 2)},
		"leaves lose their season":      {Version23, NewCell(PoplarLeaves, 24), BirchLeaves.Cell()},
		"stairs keep their orientation": {Version23, NewCell(DirtStairs, 7|1<<5), NewCell(CobblestoneStairs, 7)},
		"no substitute gives air":       {Version23, FallenLeaves.Cell(), 0},
		"LED keeps its face":            {Version20, NewCell(MulticoloredLED, 5), NewCell(LED, 5)},
		"poplar sapling in 2.3":         {Version23, NewCell(Sapling, poplarSapling), NewCell(Sapling, birchSapling)},
		"mimosa sapling in 2.2":         {Version22, NewCell(Sapling, mimosaSapling), NewCell(Sapling, mimosaSapling)},
		"mimosa sapling in 2.1":         {Version21, NewCell(Sapling, mimosaSapling), NewCell(Sapling, oakSapling)},
		"painted block gets legacy ID":  {Version128, NewCell(Bricks, 9<<1|1), NewCell(legacyPaintedBricks, 9)},
		"paint that exceeds 4 bits":     {Version128, NewCell(WoodenStairs, 3|1<<5|9<<6), NewCell(WoodenStairs, 3)},
		"stone slab is not a wire":      {Version128, NewCell(StoneSlab, 1), NewCell(CobblestoneSlab, 1)},
		"fence is not painted granite":  {Version128, NewCell(BasaltFence, 5), NewCell(WoodenFence, 5)},
		"gate is not a wire":            {Version128, NandGate.Cell(), 0},
		"furniture in 1.28":             {Version128, Furniture.Cell(), 0},
	} {
		if actual := NewCatalogue(testCase.version).FromCanonical(testCase.cell); actual != testCase.expected {
			t.Errorf("%s: actual %d:%d, expected %d:%d", name, actual.ID(), actual.Data(), testCase.expected.ID(), testCase.expected.Data())
		}
	}
}

func TestFromCanonicalResultIsStorableInVersion(t *testing.T) {
	newestCatalog := NewCatalogue(Version24)
	for _, version := range []Version{Version128, Version129, Version20, Version21, Version22, Version23} {
		blocks := NewCatalogue(version)
		for block := range newestCatalog.PlaceableBlocks() {
			for _, data := range []uint32{0, 1, 15, 16, 0x155, 1<<18 - 1} {
				cell := blocks.FromCanonical(NewCell(block.ID, data))
				if cell.ID() > blocks.MaxID() || version == Version128 && cell.Data() > 15 {
					t.Errorf("%v: %s with data %d converts to %d:%d", version, block.Name, data, cell.ID(), cell.Data())
				}
			}
		}
	}
}
