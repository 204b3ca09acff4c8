package voxel

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestColumnPosRoundsNegativeCoordinatesDown(t *testing.T) {
	p := ColumnPos{-1, -17}
	if p.Chunk() != (ChunkPos{-1, -2}) || p.Index() != 255 || p.Chunk().Column(p.Index()) != p {
		t.Errorf("chunk %v, index %d", p.Chunk(), p.Index())
	}
	if actual := (ColumnPos{2, 5}).Index(); actual != 5+16*2 {
		t.Errorf("index %d: z must vary fastest", actual)
	}
}

func TestAreaIncludesBothCorners(t *testing.T) {
	a := NewArea(ColumnPos{16, 0}, ColumnPos{-1, 15})
	expected := []ChunkPos{{-1, 0}, {0, 0}, {1, 0}}
	if actual := slices.Collect(a.Chunks()); !slices.Equal(actual, expected) || a.ChunkCount() != 3 {
		t.Errorf("chunks %v", actual)
	}
	if !a.Contains(ColumnPos{16, 15}) || a.Contains(ColumnPos{17, 15}) || len(slices.Collect(a.Columns())) != 18*16 {
		t.Error("corners must be included, and nothing beyond them")
	}
	if actual := a.Intersect(ChunkPos{1, 0}.Area()).String(); actual != "16,0,16,15" {
		t.Errorf("intersection %s", actual)
	}
	if !a.Intersect(ChunkPos{5, 5}.Area()).Empty() || (Area{}).Union(a) != a {
		t.Error("disjoint areas must have an empty intersection, and the empty area must be the identity of Union")
	}
}

func TestParseVersionTreatsMinorAsInteger(t *testing.T) {
	olderVersion, _ := ParseVersion("1.4")
	if laterVersion, _ := ParseVersion("1.28"); olderVersion >= laterVersion || laterVersion != Version128 {
		t.Errorf("1.4 is %v and 1.28 is %v", olderVersion, laterVersion)
	}
	if _, ok := ParseVersion("SCNET-1"); ok {
		t.Error("ParseVersion accepted the name of a fork")
	}
}

func TestBlockTableIsWellFormed(t *testing.T) {
	for line := range strings.Lines(blockTable) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		rowFields := strings.Fields(line)
		if len(rowFields) != 11 || kindsByName[rowFields[2]] == KindUnknown {
			t.Fatalf("bad row %q", line)
		}
		for _, i := range []int{0, 4, 5} {
			if _, err := strconv.Atoi(rowFields[i]); err != nil {
				t.Errorf("bad number in %q", line)
			}
		}
		if rowFields[9] != "-" && newTint(rowFields[9], Version24) == nil {
			t.Errorf("unknown tint in %q", line)
		}
	}
	for block := range NewCatalogue(Version24).PlaceableBlocks() {
		if block.ID != Air && block.color == (RGB{}) {
			t.Errorf("%s has no color", block.Name)
		}
	}
}

func TestCatalogueDependsOnVersion(t *testing.T) {
	for v, expected := range map[Version]ID{Version20: 238, Version21: 254, Version22: 256, Version23: 258, Version24: 263} {
		if actual := NewCatalogue(v).MaxID(); actual != expected {
			t.Errorf("%v: maximum ID %d, expected %d", v, actual, expected)
		}
	}
	olderCatalog, newerCatalog := NewCatalogue(Version128), NewCatalogue(Version21)
	if olderCatalog.Block(legacyPaintedGranite).Name != "painted_granite" || newerCatalog.Block(BasaltFence).Name != "basalt_fence" {
		t.Error("ID 163 must be painted granite in 1.28 and a basalt fence in 2.1")
	}
	if paletteIndex, ok := olderCatalog.PaintIndex(NewCell(legacyPaintedGranite, 14)); !ok || paletteIndex != 14 {
		t.Errorf("old painted granite has paint %d, %v", paletteIndex, ok)
	}
	if paletteIndex, ok := newerCatalog.PaintIndex(NewCell(CobblestoneStairs, 1<<5|9<<6|3)); !ok || paletteIndex != 9 {
		t.Errorf("painted stairs have paint %d, %v", paletteIndex, ok)
	}
	if newerCatalog.IsGround(NewCell(Granite, 1)) || !newerCatalog.IsCrafted(NewCell(Granite, 1)) {
		t.Error("painted granite must be crafted and not ground")
	}
}

func TestTintAndFreezingDependOnClimate(t *testing.T) {
	grassTint := newTint("grass", Version22)
	if hotWetColor, coldColor := grassTint[NewClimate(8, 14)], grassTint[NewClimate(0, 9)]; hotWetColor != (RGB{79, 225, 56}) || coldColor != (RGB{141, 198, 166}) {
		t.Errorf("hot wet %v, cold %v", hotWetColor, coldColor)
	}
	for y, expected := range map[int]int{0: 6, 100: -1, 128: -3, 200: -15, 255: -29} {
		if actual := Version22.TemperatureAt(0, y); actual != expected {
			t.Errorf("height %d adds %d, expected %d", y, actual, expected)
		}
	}
	if Version22.IsFreezing(NewClimate(1, 0), 64) || !Version22.IsFreezing(NewClimate(15, 0), 201) || !Version21.IsFreezing(NewClimate(13, 0), 127) {
		t.Error("wrong freezing threshold")
	}
}

func TestUpdateSurfaceBitsMarksWaterSurface(t *testing.T) {
	c := NewCatalogue(Version22)
	if actual := c.UpdateSurfaceBits(Water.Cell(), 0); actual != 262162 {
		t.Errorf("surface water is %d", actual)
	}
	if actual := c.UpdateSurfaceBits(262162, NewCell(Kelp, 0)); actual != 18 {
		t.Errorf("water under kelp is %d", actual)
	}
	if actual := NewCatalogue(Version128).UpdateSurfaceBits(Water.Cell(), 0); actual != 18 {
		t.Errorf("surface water in 1.28 is %d, expected 18 with no surface bit", actual)
	}
}

func TestColumnTopYFindsHighestCell(t *testing.T) {
	for _, expected := range []int{-1, 0, 7, 8, 255} {
		var c Column
		c.Fill(expected, expected, Dirt.Cell())
		if actual := c.TopY(); actual != expected {
			t.Errorf("top %d, expected %d", actual, expected)
		}
	}
}
