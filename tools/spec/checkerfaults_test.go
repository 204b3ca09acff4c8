package spec

import (
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

// newPlainSnapshot returns an unbounded plain of dirt up to y 9, with cells written over it.
func newPlainSnapshot(cells map[voxel.BlockPos]voxel.Cell) *snapshot {
	s := newSnapshot(func(voxel.ChunkPos) *voxel.Chunk {
		chunk := new(voxel.Chunk)
		for i := range chunk.Columns {
			chunk.Columns[i].Fill(0, 9, voxel.Dirt.Cell())
		}
		return chunk
	})
	for pos, cell := range cells {
		s.getColumn(pos.Column())[pos.Y] = cell
	}
	return s
}

func TestCheckerFindsNewInstabilities(t *testing.T) {
	type cells = map[voxel.BlockPos]voxel.Cell
	ground := voxel.BlockPos{Y: 9} // at a chunk corner
	west, above := ground.Add(-1, 0, 0), ground.Add(0, 1, 0)
	water, sand := voxel.Water.Cell(), voxel.Sand.Cell()
	for name, test := range map[string]struct {
		before, after cells
		expected      []fault
	}{
		"enclosed water":          {after: cells{ground: water}},
		"source on a source":      {after: cells{ground: water, above: water}},
		"water on a plain":        {after: cells{above: water}, expected: []fault{{flowingFluid, above}}},
		"magma on a plain":        {after: cells{above: voxel.Magma.Cell()}, expected: []fault{{flowingFluid, above}}},
		"water beside leaves":     {after: cells{ground: water, west: voxel.OakLeaves.Cell()}, expected: []fault{{flowingFluid, ground}}},
		"water over air":          {after: cells{ground: water, ground.Add(0, -1, 0): 0}, expected: []fault{{flowingFluid, ground}}},
		"flow without a source":   {after: cells{ground: water.WithData(3)}, expected: []fault{{flowingFluid, ground}}},
		"removed barrier":         {before: cells{ground: water}, after: cells{ground: water, west: 0}, expected: []fault{{flowingFluid, ground}}},
		"sand on the ground":      {after: cells{above: sand}},
		"sand on glass":           {after: cells{above: sand, ground: voxel.Glass.Cell()}, expected: []fault{{fallingBlock, above}}},
		"existing instability":    {before: cells{above: sand, ground: 0}, after: cells{above: sand, ground: 0, west: sand}},
		"plant on dirt":           {after: cells{above: voxel.TallGrass.Cell()}},
		"plant on granite":        {after: cells{above: voxel.TallGrass.Cell(), ground: voxel.Granite.Cell()}, expected: []fault{{unsupportedBlock, above}}},
		"snow over air":           {after: cells{above: voxel.Snow.Cell(), ground: 0}, expected: []fault{{unsupportedBlock, above}}},
		"half of a door":          {after: cells{above: voxel.WoodenDoor.Cell()}, expected: []fault{{unsupportedBlock, above}}},
		"torch on its wall":       {after: cells{above: voxel.NewCell(voxel.Torch, 1), west.Add(0, 1, 0): sand}},
		"torch opposite its wall": {after: cells{above: voxel.NewCell(voxel.Torch, 3), west.Add(0, 1, 0): sand}, expected: []fault{{unsupportedBlock, above}}},
		"ivy on its wall":         {after: cells{above: voxel.NewCell(voxel.Ivy, 3), west.Add(0, 1, 0): sand}},
		"ivy opposite its wall":   {after: cells{above: voxel.NewCell(voxel.Ivy, 1), west.Add(0, 1, 0): sand}, expected: []fault{{unsupportedBlock, above}}},
	} {
		before, after := newPlainSnapshot(test.before), newPlainSnapshot(test.after)
		bounds := findChangedBounds(before, after, []voxel.ChunkPos{{}, {X: -1}})
		if actual := findNewInstabilities(before, after, bounds); !slices.Equal(actual, test.expected) {
			t.Errorf("%s: faults are %v, expected %v", name, actual, test.expected)
		}
	}
}

func TestCheckerFindsUnreachableDoors(t *testing.T) {
	door := voxel.BlockPos{X: houseRadius, Y: 10, Z: 2 * houseRadius}
	houseArea := voxel.NewArea(voxel.ColumnPos{}, voxel.ColumnPos{X: 2 * houseRadius, Z: 2 * houseRadius})
	for name, test := range map[string]struct {
		// id fills the heights from minY to maxY in a ring of three columns around the house.
		id         voxel.ID
		minY, maxY int
		isLost     bool
	}{
		"wall of one block":    {voxel.Dirt, 10, 10, false},
		"wall of two blocks":   {voxel.Dirt, 10, 11, true},
		"ditch of one block":   {voxel.Air, 9, 9, false},
		"ditch of two blocks":  {voxel.Air, 8, 9, true},
		"ditch full of water":  {voxel.Water, 5, 9, false},
		"ditch full of magma":  {voxel.Magma, 9, 9, true},
		"leaves at head level": {voxel.OakLeaves, 11, 11, true},
	} {
		s := newPlainSnapshot(nil)
		writeHouse(func(pos voxel.BlockPos, cell voxel.Cell) { s.getColumn(pos.Column())[pos.Y] = cell }, s, houseArea, 9)
		doors := findReachableDoors(s, houseArea)
		if !slices.Equal(doors, []voxel.BlockPos{door}) {
			t.Fatalf("reachable doors are %v, expected %v", doors, door)
		}
		for pos := range houseArea.Expand(5).Columns() {
			if !houseArea.Expand(2).Contains(pos) {
				s.getColumn(pos).Fill(test.minY, test.maxY, test.id.Cell())
			}
		}
		if faults := findLostDoors(s, doors); (len(faults) > 0) != test.isLost {
			t.Errorf("%s: faults are %v, expected isLost=%v", name, faults, test.isLost)
		}
	}
	if len(findLostDoors(newPlainSnapshot(nil), []voxel.BlockPos{door})) != 1 {
		t.Error("a removed door is not a fault")
	}
}

func TestCheckerFindsProtectedColumnsAndMissingWarnings(t *testing.T) {
	worldtest.SetTempHome(t)
	area := voxel.Area{Width: 16, Depth: 16}
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{Name: "Checker", Version: voxel.Version24, Seed: 3, Area: area}, nil)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, w.Close()) }()
	if faults := findProtectedColumns(w, tools.Selection{}, area); len(faults) > 0 {
		t.Errorf("generated terrain has the faults %v", faults)
	}
	pos := voxel.BlockPos{X: 5, Y: 200, Z: 5}
	selection, _ := tools.SelectArea(pos.Column().Area())
	result, err := tools.Apply(t.Context(), w, tools.Fill{Block: voxel.NewMix(voxel.Torch.Cell()), Heights: tools.Range{Low: pos.Y, High: pos.Y}}, selection, tools.Options{})
	worldtest.Must(t, err)
	if faults := findProtectedColumns(w, tools.Selection{}, area); !slices.Contains(faults, fault{protectedTerrain, pos}) {
		t.Errorf("faults are %v, expected one at %v", faults, pos)
	}
	for f, expected := range map[fault]bool{{unsupportedBlock, pos}: true, {flowingFluid, pos}: false, {unsupportedBlock, pos.Add(3, 0, 0)}: false} {
		if isReported(f, result) != expected {
			t.Errorf("isReported(%v) is not %v; notes are %v", f, expected, result.Notes())
		}
	}
}
