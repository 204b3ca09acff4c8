package features

import (
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

// newBoxShape returns a box of cell from -radius to radius along each axis.
func newBoxShape(radius int, cell voxel.Cell) *template.Shape {
	s := &template.Shape{Min: voxel.BlockPos{X: -radius, Y: -radius, Z: -radius}, Max: voxel.BlockPos{X: radius, Y: radius, Z: radius}}
	for p := range voxel.NewArea(s.Min.Column(), s.Max.Column()).Columns() {
		s.Runs = append(s.Runs, template.Run{X: int8(p.X), Z: int8(p.Z), MinY: int8(-radius), MaxY: int8(radius), Cell: cell})
	}
	return s
}

func countCells(chunk *voxel.Chunk, id voxel.ID) (count int) {
	for i := range chunk.Columns {
		for _, cell := range &chunk.Columns[i] {
			if cell.ID() == id {
				count++
			}
		}
	}
	return count
}

func TestPlaceShapeClipsToChunk(t *testing.T) {
	for origin, expected := range map[voxel.BlockPos]int{
		{X: 8, Y: 8, Z: 8}:     27,
		{X: 0, Y: 0, Z: 0}:     8,
		{X: 15, Y: 255, Z: 15}: 8,
		{X: 16, Y: 8, Z: -1}:   3,
		{X: 17, Y: 8, Z: 8}:    0,
		{X: 8, Y: -2, Z: 8}:    0,
	} {
		b := &chunkBuffer{chunk: new(voxel.Chunk)}
		b.placeShape(newBoxShape(1, voxel.Clay.Cell()), origin)
		if actual := countCells(b.chunk, voxel.Clay); actual != expected {
			t.Errorf("origin %v: %d cells, expected %d", origin, actual, expected)
		}
	}
}

func TestReplaceHostRockSkipsOtherBlocks(t *testing.T) {
	_, b := newBaseBuffer(grassland) // basalt up to y = 30, then granite
	replaceHostRock(b, newBoxShape(1, voxel.IronOre.Cell()), voxel.BlockPos{X: 8, Y: 31, Z: 8}, voxel.Basalt.Cell())
	if actual := countCells(b.chunk, voxel.IronOre); actual != 9 || b.cell(voxel.BlockPos{X: 8, Y: 30, Z: 8}).ID() != voxel.IronOre {
		t.Errorf("%d ore cells, expected 9 at y = 30", actual)
	}
}

func TestCarveSegmentDoesNotOpenSea(t *testing.T) {
	for _, x := range []int{0, 8} { // at x = 0 the neighbor column comes from the Terrain
		d, b := newBaseBuffer(shallows)
		carveSegment(d, b, newBoxShape(2, 0), voxel.BlockPos{X: x, Y: shallows.groundY, Z: 8})
		expected := []voxel.Cell{voxel.Sand.Cell(), 0, 0, voxel.Sand.Cell(), voxel.Water.Cell(), voxel.Water.Cell()}
		if actual := b.column(voxel.ColumnPos{X: x, Z: 8})[shallows.groundY-3:][:6]; !slices.Equal(actual, expected) {
			t.Errorf("x = %d: cells %v, expected %v", x, actual, expected)
		}
	}
}

func TestFluidStagesFillCavityAndMarkSurface(t *testing.T) {
	const surfaceBit = 16
	d, b := newBaseBuffer(grassland)
	column := b.column(voxel.ColumnPos{X: 3, Z: 3})
	column.Fill(40, 44, 0)
	column[43], b.hasCavities = voxel.Magma.Cell(), true
	propagateFluidsDown(d, b)
	setFluidSurfaceBits(d, b)
	magma := voxel.Magma.Cell()
	expected := []voxel.Cell{voxel.Granite.Cell(), magma, magma, magma, magma.WithData(surfaceBit), 0}
	if actual := column[39:45]; !slices.Equal(actual, expected) {
		t.Errorf("cells %v, expected %v", actual, expected)
	}
}

func TestAddSnowAndIceFreezesOnlyNearShore(t *testing.T) {
	for shoreDistance, isFrozen := range map[float32]bool{-19: true, -20: false} {
		d, b := newBaseBuffer(levelTerrain{50, voxel.Sand, voxel.NewClimate(0, 8), shoreDistance})
		addSnowAndIce(d, b)
		for i := range b.chunk.Columns {
			column := &b.chunk.Columns[i]
			if (column[testSeaLevel].ID() == voxel.Ice) != isFrozen || column[testSeaLevel-3].ID() != voxel.Water {
				t.Fatalf("shore distance %v: column %d ends in %v", shoreDistance, i, column[testSeaLevel-3:][:5])
			}
		}
	}
}

func TestAddCairnMarksInteriorPeakFrom23(t *testing.T) {
	for name, testCase := range map[string]struct {
		generator GeneratorVersion
		peak      voxel.BlockPos // position of the air cell above the highest column
		expected  voxel.Cell
	}{
		"low peak":        {Generator23, voxel.BlockPos{X: 5, Y: 195, Z: 9}, voxel.NewCell(voxel.Cairn, 0)},
		"high peak":       {Generator24, voxel.BlockPos{X: 5, Y: 250, Z: 9}, voxel.NewCell(voxel.Cairn, 3)},
		"below threshold": {Generator24, voxel.BlockPos{X: 5, Y: 180, Z: 9}, 0},
		"border column":   {Generator24, voxel.BlockPos{X: 15, Y: 250, Z: 9}, 0},
		"generator 2.2":   {Generator22, voxel.BlockPos{X: 5, Y: 250, Z: 9}, 0},
	} {
		d, b := newBaseBuffer(grassland)
		d.Generator = testCase.generator
		b.column(testCase.peak.Column()).Fill(0, testCase.peak.Y-1, voxel.Granite.Cell())
		addCairn(d, b)
		if actual := b.cell(testCase.peak); actual != testCase.expected {
			t.Errorf("%s: cell %d:%d, expected %d:%d", name, actual.ID(), actual.Data(), testCase.expected.ID(), testCase.expected.Data())
		}
	}
}

func TestCanPlaceLogRequiresSupportUnderBothHalves(t *testing.T) {
	log := fallenTree{startPos: voxel.BlockPos{X: 8, Y: grassland.groundY + 1, Z: 4}, direction: voxel.East, length: 5}
	for name, testCase := range map[string]struct {
		airOffsets []int // cells below the log, by distance from its start
		expected   bool
	}{
		"level ground":  {nil, true},
		"gap in middle": {[]int{1, 2, 3}, true},
		"gap at base":   {[]int{0, 1, 2}, false},
		"gap at tip":    {[]int{3, 4}, false},
	} {
		_, b := newBaseBuffer(grassland)
		for _, offset := range testCase.airOffsets {
			b.setCell(log.startPos.Add(offset, -1, 0), 0)
		}
		if actual := canPlaceLog(b, log); actual != testCase.expected {
			t.Errorf("%s: canPlaceLog = %t, expected %t", name, actual, testCase.expected)
		}
	}
	_, b := newBaseBuffer(grassland)
	log.length = 8
	if canPlaceLog(b, log) {
		t.Error("canPlaceLog accepted a log that ends in a border column")
	}
}

func TestTrapezoidEvaluatesPiecewiseLinearly(t *testing.T) {
	for value, expected := range map[int]float32{1: 0, 2: 0, 3: 0.25, 6: 1, 8: 1, 9: 0.5, 10: 0, 11: 0} {
		if actual := (trapezoid{2, 6, 8, 10}).evaluate(value); actual != expected {
			t.Errorf("evaluate(%d) = %v, expected %v", value, actual, expected)
		}
	}
}

func TestSelectTreeReturnsSpeciesOfClimate(t *testing.T) {
	for name, testCase := range map[string]struct {
		vegetation VegetationVersion
		climate    voxel.Climate
		y          int
		expected   []voxel.ID // leaf block IDs, in ascending order
	}{
		"temperate in 2.2": {Vegetation22, voxel.NewClimate(11, 14), 66, []voxel.ID{voxel.OakLeaves, voxel.BirchLeaves}},
		"temperate in 2.4": {Vegetation24, voxel.NewClimate(11, 14), 66, []voxel.ID{voxel.OakLeaves, voxel.BirchLeaves, voxel.PoplarLeaves}},
		"cold":             {Vegetation24, voxel.NewClimate(2, 10), 66, []voxel.ID{voxel.SpruceLeaves, voxel.TallSpruceLeaves}},
		"dry":              {Vegetation24, voxel.NewClimate(11, 2), 66, []voxel.ID{voxel.MimosaLeaves}},
		"high altitude":    {Vegetation24, voxel.NewClimate(8, 10), 220, nil},
	} {
		random := rng.New(1)
		var actual []voxel.ID
		for range 500 {
			if tree := testCase.vegetation.SelectTree(random, testCase.climate, testCase.y); tree != nil {
				actual = append(actual, tree.Leaves.ID())
			}
		}
		slices.Sort(actual)
		if actual = slices.Compact(actual); !slices.Equal(actual, testCase.expected) {
			t.Errorf("%s: leaves %v, expected %v", name, actual, testCase.expected)
		}
	}
}
