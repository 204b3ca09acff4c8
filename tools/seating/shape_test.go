package seating

import (
	"strings"
	"testing"

	"terrace/tools/landscape"
	"terrace/voxel"
)

// parseSection returns a structure from a cross-section along x, with the top layer first. The section is at z = 1.
// At z = 0 and z = 2, the cells between the first and last crafted block of each layer are walls.
func parseSection(section string) *voxel.Structure {
	cells := map[byte]voxel.Cell{'#': voxel.Planks.Cell(), 'D': voxel.WoodenDoor.Cell(), 's': voxel.WoodenStairs.Cell(), 'g': voxel.Grass.Cell(), 'L': voxel.OakWood.Cell(), 'l': voxel.OakLeaves.Cell()}
	rows := strings.Fields(section)
	structure, _ := voxel.NewStructure(len(rows[0]), len(rows), 3)
	for i, row := range rows {
		for x := range row {
			y, sideCell := len(rows)-1-i, voxel.Cell(0)
			if x >= strings.IndexAny(row, "#D") && x <= strings.LastIndexAny(row, "#D") {
				sideCell = voxel.Planks.Cell()
			}
			structure.Column(x, 0)[y], structure.Column(x, 1)[y], structure.Column(x, 2)[y] = sideCell, cells[row[x]], sideCell
		}
	}
	return structure
}

func TestAnalyzeFindsGroundLayer(t *testing.T) {
	for name, c := range map[string]struct {
		section                              string
		expectedClass                        Class
		expectedLayer, expectedEntranceCount int
	}{
		"no floor":         {"..#### ..D..# ..D..#", Build, -1, 1},
		"floor":            {"..#### ..D..# ..D..# ..####", Build, 0, 1},
		"steps":            {"..#### ..D..# ..D..# .s#### s#####", Build, -1, 1},
		"cellar":           {".#### .D..# .D..# .#### .#..# .#..# .#..# .####", Build, 4, 1},
		"upper door":       {".#### .D..# .D..# .#### .#..# .#..# .D..# .D..# .####", Build, 0, 1},
		"two doors":        {".####. .D..D. .D..D. .####.", Build, 0, 2},
		"interior door":    {"##### #.D.# #.D.# #####", Build, -1, 0},
		"lawn and no door": {".###. .#.#. ggggg ggggg", Build, 1, 0},
		"empty layers":     {"### #.# ... ...", Build, 1, 0},
		"tree":             {"lll .L. .L.", Object, -1, 0},
		"hill":             {".g. ggg", Landscape, 0, 0},
	} {
		shape := Analyze(Input{Structure: parseSection(c.section)})
		if shape.Class != c.expectedClass || shape.GroundLayer != c.expectedLayer || len(shape.Entrances) != c.expectedEntranceCount {
			t.Errorf("%s: class = %d, ground layer = %d, entrances = %v; expected %+v", name, shape.Class, shape.GroundLayer, shape.Entrances, c)
		}
	}
}

func TestPlaceSelectsHeight(t *testing.T) {
	slope := func(pos voxel.ColumnPos) landscape.ColumnInfo {
		return landscape.ColumnInfo{GroundY: 70 + pos.X/2, SurfaceY: 70 + pos.X/2}
	}
	sea := func(voxel.ColumnPos) landscape.ColumnInfo { return landscape.ColumnInfo{GroundY: 50, SurfaceY: 64} }
	for name, c := range map[string]struct {
		section            string
		getColumn          func(voxel.ColumnPos) landscape.ColumnInfo
		expectedY          int
		isFloatingExpected bool
	}{
		"floor at the ground of the door": {"..#### ..D..# ..D..# ..####", slope, 70, false},
		"rock embedded in a slope":        {"LLLLLL", slope, 71, false},
		"house on the water level":        {"..#### ..D..# ..D..# ..####", sea, 64, false},
		"boat":                            {"#...# #####", sea, 65, true},
	} {
		p := Analyze(Input{Structure: parseSection(c.section)}).Place(landscape.Terrain{ColumnAt: c.getColumn}, voxel.ColumnPos{})
		if p.Position.Y != c.expectedY || p.IsFloating != c.isFloatingExpected {
			t.Errorf("%s: y = %d, floating = %t; expected %d, %t", name, p.Position.Y, p.IsFloating, c.expectedY, c.isFloatingExpected)
		}
	}
}
