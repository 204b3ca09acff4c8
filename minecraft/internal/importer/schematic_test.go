package importer

import (
	"reflect"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/schematic"
	"terrace/voxel"
)

// testStates maps positions to Minecraft states in the syntax of gamedata.ParseDescription.
type testStates map[voxel.BlockPos]string

// newTestSchematic returns the smallest schematic that contains states. Its Walk visits only those cells.
func newTestSchematic(states testStates) *schematic.Schematic {
	s := &schematic.Schematic{DataVersion: 4440}
	var positions []voxel.BlockPos
	for pos, state := range states {
		s.Width, s.Height, s.Length = max(s.Width, pos.X+1), max(s.Height, pos.Y+1), max(s.Length, pos.Z+1)
		s.Palette, positions = append(s.Palette, gamedata.ParseDescription(state)), append(positions, pos)
	}
	s.Walk = func(visit func(voxel.BlockPos, int) bool) {
		for index, pos := range positions {
			if !visit(pos, index) {
				return
			}
		}
	}
	return s
}

func mustConvertSchematic(t *testing.T, src *schematic.Schematic) Build {
	t.Helper()
	build, err := newTestMatcher(t, voxel.Version24).ConvertSchematic(src)
	worldtest.Must(t, err)
	return build
}

func TestConvertSchematicCountsBlocksByOutcome(t *testing.T) {
	build := mustConvertSchematic(t, newTestSchematic(testStates{
		{}: "dirt", {X: 1}: "podzol", {X: 2}: "podzol", {X: 3}: "cobweb", {X: 4}: "air", {X: 5}: "void_air",
		{X: 6}: "mod:xyzzy", {X: 7}: "oak_slab[waterlogged=true]",
	}))
	expected := map[ledger.Outcome]int64{ledger.Kept: 2, ledger.Substituted: 2, ledger.Guessed: 1, ledger.NoMatch: 1}
	actual := map[ledger.Outcome]int64{}
	for outcome := range expected {
		actual[outcome] = build.Ledger.Sum(ledger.Block, outcome)
	}
	if !reflect.DeepEqual(actual, expected) || build.Ledger.CountLost(ledger.Other) != 1 || build.Mask != nil {
		t.Errorf("actual %+v with mask %v, expected %+v without a mask", build.Ledger, build.Mask, expected)
	}
}

func TestConvertSchematicMasksListedCellsExceptStructureVoid(t *testing.T) {
	src := newTestSchematic(testStates{{}: "dirt", {X: 1}: "air", {X: 2}: "structure_void", {X: 4}: "dirt"})
	src.Sparse = true
	mask := mustConvertSchematic(t, src).Mask
	for x, expected := range []bool{true, true, false, false, true} {
		if actual := mask.Contains(voxel.BlockPos{X: x}); actual != expected {
			t.Errorf("x=%d: actual %t, expected %t", x, actual, expected)
		}
	}
}

func TestConvertSchematicClipsTallBuildOnlyIfSparse(t *testing.T) {
	for _, hasGap := range []bool{false, true} {
		states := testStates{}
		for y := range voxel.MaxHeight + 3 {
			states[voxel.BlockPos{Y: y}] = "dirt"
		}
		var expectedClippedCount int64
		if hasGap {
			delete(states, voxel.BlockPos{Y: 5})
			expectedClippedCount = 3
		}
		src := newTestSchematic(states)
		src.Sparse = true
		if build := mustConvertSchematic(t, src); (build.Mask != nil) != hasGap || build.Ledger.Sum(ledger.Block, ledger.TooHigh) != expectedClippedCount {
			t.Errorf("hasGap=%t: actual hasMask=%t and ClippedCount %d, expected %d", hasGap, build.Mask != nil, build.Ledger.Sum(ledger.Block, ledger.TooHigh), expectedClippedCount)
		}
	}
}

func TestConvertSchematicPrunesFenceConnections(t *testing.T) {
	const east, west, south = 1, 2, 4
	for _, test := range []struct {
		state    string
		isLegacy bool
		expected uint32
	}{
		{"oak_fence[east=true,west=true,south=true,north=true]", false, east | west},
		{"oak_fence[east=true]", false, east},
		{"oak_fence", true, east | west},
		{"cobblestone_wall[east=low,west=tall,south=low,north=low]", false, east | west | south},
	} {
		src := newTestSchematic(testStates{
			{X: 1, Z: 1}: test.state, {X: 2, Z: 1}: "iron_bars", {Z: 1}: "oak_fence_gate", {X: 1, Z: 2}: "stone", {X: 1}: "glass",
		})
		src.Legacy = test.isLegacy
		if actual := mustConvertSchematic(t, src).cellAt(1, 0, 1).Data() & 15; actual != test.expected {
			t.Errorf("%s, legacy=%t: actual connections %04b, expected %04b", test.state, test.isLegacy, actual, test.expected)
		}
	}
}

func TestConvertSchematicCopiesHingeFromUpperDoorHalf(t *testing.T) {
	build := mustConvertSchematic(t, newTestSchematic(testStates{
		{}: "oak_door[half=lower,facing=east,open=true,hinge=left]", {Y: 1}: "oak_door[half=upper,hinge=right]",
	}))
	expected := matchText(newTestMatcher(t, voxel.Version24), "oak_door[facing=east,open=true,hinge=right]").cell
	if lowerCell, upperCell := build.cellAt(0, 0, 0), build.cellAt(0, 1, 0); lowerCell != expected || upperCell != expected {
		t.Errorf("actual data %d and %d, expected %d in both halves", lowerCell.Data(), upperCell.Data(), expected.Data())
	}
}

func TestConvertSchematicDerivesStairShapesOnlyIfAbsent(t *testing.T) {
	matcher := newTestMatcher(t, voxel.Version24)
	for _, test := range []struct {
		name             string
		neighbors        testStates // of north-facing stairs at 1,0,1
		lacksStairShapes bool
		expected         string
	}{
		{"stored shape", testStates{{X: 1}: "oak_stairs[facing=east]"}, false, "straight"},
		{"behind, to the right", testStates{{X: 1}: "oak_stairs[facing=east]"}, true, "outer_right"},
		{"behind, to the left", testStates{{X: 1}: "oak_stairs[facing=west]"}, true, "outer_left"},
		{"in front", testStates{{X: 1, Z: 2}: "oak_stairs[facing=east]"}, true, "inner_right"},
		{"other half", testStates{{X: 1}: "oak_stairs[facing=east,half=top]"}, true, "straight"},
		{"continued row", testStates{{X: 1}: "oak_stairs[facing=east]", {Z: 1}: "oak_stairs[facing=north]"}, true, "straight"},
	} {
		test.neighbors[voxel.BlockPos{X: 1, Z: 1}] = "oak_stairs[facing=north]"
		src := newTestSchematic(test.neighbors)
		src.LacksStairShapes = test.lacksStairShapes
		expected := matchText(matcher, "oak_stairs[facing=north,shape="+test.expected+"]").cell
		if actual := mustConvertSchematic(t, src).cellAt(1, 0, 1); actual != expected {
			t.Errorf("%s: actual data %d, expected %d (%s)", test.name, actual.Data(), expected.Data(), test.expected)
		}
	}
}

func TestConvertSchematicIgnoresEntitiesWithoutMatchingBlock(t *testing.T) {
	src := newTestSchematic(testStates{{}: "chest", {X: 1}: "dirt"})
	entity := encodeEntity(t, func(w *nbt.Writer) { putItems(w, testItem{0, "stick", 1}) })
	src.Entities = map[voxel.BlockPos]nbt.Tag{{}: entity, {X: 1}: entity, {X: -1}: entity, {Y: 9}: entity}
	build := mustConvertSchematic(t, src)
	if len(build.Details) != 1 || len(build.Details[voxel.BlockPos{}].Items) != 1 || build.Ledger.CountLost(ledger.Item) != 3 {
		t.Errorf("actual details %v and %d lost stacks, expected only the chest's and 3", build.Details, build.Ledger.CountLost(ledger.Item))
	}
}
