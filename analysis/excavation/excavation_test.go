package excavation

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

const groundY = 64

type box struct{ minX, minZ, maxX, maxZ, minY, maxY int }

// analyzeBoxes digs boxes out of level ground, and analyzes the chunk at the origin.
func analyzeBoxes(boxes ...box) *[voxel.ChunkColumns]Protection {
	return Analyze(voxel.ChunkPos{}, func(pos voxel.ColumnPos) *Column {
		c := &Column{OriginalTopY: groundY}
		for _, b := range boxes {
			if pos.X >= b.minX && pos.X <= b.maxX && pos.Z >= b.minZ && pos.Z <= b.maxZ {
				c.Dug = c.Dug.Union(cellset.NewHeightMask(b.minY, b.maxY))
			}
		}
		c.Passable = c.Dug.Union(cellset.NewHeightMask(groundY+1, voxel.MaxHeight))
		_, topY := cellset.NewHeightMask(0, groundY).Subtract(c.Dug).Bounds()
		c.TopY = int16(topY)
		return c
	})
}

func TestAnalyzeKeepsNothingOfUndercutCrater(t *testing.T) {
	for i, p := range analyzeBoxes(box{4, 4, 10, 10, 60, groundY}, box{2, 2, 12, 12, 60, 62}) {
		if p != (Protection{}) {
			t.Fatalf("column %d has %+v", i, p)
		}
	}
}

func TestAnalyzeKeepsTunnelItsShaftAndItsWalls(t *testing.T) {
	protections := analyzeBoxes(box{2, 5, 40, 5, 50, 51}, box{2, 5, 2, 5, 50, groundY})
	for pos, expected := range map[voxel.ColumnPos]Protection{
		{X: 2, Z: 5}: {cellset.NewHeightMask(50, groundY), groundY + 2, true},
		{X: 9, Z: 5}: {cellset.NewHeightMask(50, 51), 53, false},
		{X: 9, Z: 6}: {Height: 53},
		{X: 9, Z: 7}: {},
	} {
		if actual := protections[pos.Index()]; actual != expected {
			t.Errorf("%v has %+v, expected %+v", pos, actual, expected)
		}
	}
}

func TestAnalyzeKeepsWalkablePathAcrossQuarry(t *testing.T) {
	boxes := []box{{-20, 8, 1, 8, 60, 61}, {2, 2, 8, 14, 60, groundY}}
	for step := 1; step <= 4; step++ { // the only exit is a staircase on the side opposite the tunnel
		boxes = append(boxes, box{8 + step, 2, 8 + step, 14, 60 + step, groundY})
	}
	for i, p := range analyzeBoxes(boxes...) {
		pos := (voxel.ChunkPos{}).Column(i)
		if expected := pos.Z == 8 && pos.X >= 2 && pos.X <= 12; p.IsEntrance != expected {
			t.Errorf("%v: entrance %t, expected %t", pos, p.IsEntrance, expected)
		}
	}
}

func TestAnalyzeKeepsCoveredCavityOnlyIfDryOrCrafted(t *testing.T) {
	cavity, center := cellset.NewHeightMask(40, 42), voxel.ColumnPos{X: 8, Z: 8}
	for name, c := range map[string]struct {
		modify   func(*Column)
		expected cellset.HeightMask
	}{
		"dry":                 {func(*Column) {}, cavity},
		"flooded":             {func(c *Column) { c.Flooded = cavity }, cellset.HeightMask{}},
		"flooded and crafted": {func(c *Column) { c.Flooded, c.Crafted = cavity, cellset.NewHeightMask(40, 40) }, cavity},
	} {
		protections := Analyze(voxel.ChunkPos{}, func(pos voxel.ColumnPos) *Column {
			column := &Column{TopY: groundY, OriginalTopY: groundY, Passable: cellset.NewHeightMask(groundY+1, voxel.MaxHeight)}
			if voxel.NewArea(center, center).Expand(2).Contains(pos) {
				column.Dug, column.Passable = cavity, column.Passable.Union(cavity)
				c.modify(column)
			}
			return column
		})
		if actual := protections[center.Index()].Kept; actual != c.expected {
			t.Errorf("%s: kept %x, expected %x", name, actual, c.expected)
		}
	}
}

func TestAnalyzeKeepsShaftOnlyIfItLeadsToARoom(t *testing.T) {
	shaft, index := box{8, 8, 8, 8, 50, groundY}, voxel.ColumnPos{X: 8, Z: 8}.Index()
	if actual := analyzeBoxes(shaft)[index]; actual != (Protection{}) {
		t.Errorf("a shaft to nothing has %+v", actual)
	}
	if actual := analyzeBoxes(shaft, box{6, 6, 10, 10, 50, 52})[index]; !actual.IsEntrance {
		t.Errorf("a shaft to a room has %+v", actual)
	}
}

func TestMayBeKeptRejectsOnlyIntactGroundAndWidePits(t *testing.T) {
	pit := Column{Dug: cellset.NewHeightMask(60, groundY), TopY: 59}
	for name, c := range map[string]struct {
		column    Column
		pitRadius int
		expected  bool
	}{
		"intact ground":  {Column{TopY: groundY}, 0, false},
		"covered cavity": {Column{Dug: cellset.NewHeightMask(40, 42), TopY: groundY}, 0, true},
		"crafted block":  {Column{Crafted: cellset.NewHeightMask(40, 40), TopY: groundY}, 0, true},
		"shaft":          {pit, 1, true},
		"wide pit":       {pit, minPitWidth, false},
	} {
		getTopY := func(pos voxel.ColumnPos) int {
			if max(pos.X, -pos.X, pos.Z, -pos.Z) <= c.pitRadius {
				return int(c.column.TopY)
			}
			return groundY
		}
		if actual := c.column.MayBeKept(voxel.ColumnPos{}, getTopY); actual != c.expected {
			t.Errorf("%s: MayBeKept is %t, expected %t", name, actual, c.expected)
		}
	}
}
