package landscape

import (
	"cmp"
	"slices"
	"testing"

	"terrace/voxel"
)

var straightRoad = Road{ControlPoints: []voxel.ColumnPos{{}, {X: 100}}, Width: 3}

// newTrench returns a plain at y=80 with a north-south trench from x=40 to x=59.
func newTrench(floorY int) Terrain {
	return newTerrain(func(pos voxel.ColumnPos) int {
		if pos.X >= 40 && pos.X < 60 {
			return floorY
		}
		return 80
	})
}

func TestRoadOnFlatTerrainHasRequestedWidth(t *testing.T) {
	for _, width := range []int{1, 2, 3, 4, 9, MaxWidth} {
		plan := mustPlan(t, Road{ControlPoints: straightRoad.ControlPoints, Width: width}, newTrench(80))
		pavedCount := 0
		for z := -MaxWidth; z <= MaxWidth; z++ {
			column := plan.At(voxel.ColumnPos{X: 50, Z: z})
			if column.Cover != Paving {
				continue
			}
			pavedCount++
			if deckY, hasSlab := column.Deck(); deckY != 80 || hasSlab || column.IsBridge {
				t.Errorf("width %d: column at z=%d = %+v, expected paving at y=80", width, z, column)
			}
		}
		if pavedCount != width {
			t.Errorf("paved width = %d, expected %d", pavedCount, width)
		}
	}
}

func TestRoadCrossesShallowTrenchOnEmbankment(t *testing.T) {
	plan := mustPlan(t, straightRoad, newTrench(74))
	if center := plan.At(voxel.ColumnPos{X: 50}); center.IsBridge || center.GroundY != 80 {
		t.Errorf("center column = %+v, expected ground at y=80", center)
	}
	resultTerrain := applyPlan(newTrench(74), plan)
	for z := range 25 {
		innerY, outerY := resultTerrain.ColumnAt(voxel.ColumnPos{X: 50, Z: z}).GroundY, resultTerrain.ColumnAt(voxel.ColumnPos{X: 50, Z: z + 1}).GroundY
		if outerY > innerY || outerY < innerY-2 || z == 24 && outerY != 74 {
			t.Errorf("the embankment steps from y=%d to y=%d at z=%d", innerY, outerY, z)
		}
	}
}

func TestRoadBridgesDeepTrenchWithRailingsAndPiers(t *testing.T) {
	plan := mustPlan(t, straightRoad, newTrench(55))
	pierCount := 0
	for pos := range voxel.NewArea(voxel.ColumnPos{X: 40, Z: -2}, voxel.ColumnPos{X: 59, Z: 2}).Columns() {
		column, isEdge := plan.At(pos), pos.Z == -2 || pos.Z == 2
		if deckY, _ := column.Deck(); !column.IsBridge || deckY != 80 || column.GroundY != 55 || column.HasRailing != isEdge || column.HasPier && !isEdge {
			t.Fatalf("column at %v = %+v", pos, column)
		}
		if column.HasPier {
			pierCount++
		}
	}
	if pierCount != 2*3 {
		t.Errorf("pier count = %d, expected 3 on each side", pierCount)
	}
	expectNote(t, plan, "A bridge is 25 blocks high")
}

func TestRoadClearsWaterWithoutChangingItsBed(t *testing.T) {
	plan := mustPlan(t, straightRoad, withWater(newTrench(77), 80))
	for x := 40; x < 60; x++ {
		column := plan.At(voxel.ColumnPos{X: x})
		if deckY, _ := column.Deck(); !column.IsBridge || deckY < 82 || column.GroundY != 77 {
			t.Fatalf("column at x=%d = %+v, expected a bridge at least 2 blocks above the water", x, column)
		}
	}
}

func TestRoadStepsNeverExceedHalfBlockOnBends(t *testing.T) {
	hillside := newTerrain(func(pos voxel.ColumnPos) int { return 70 + max(pos.Z, 0)/2 })
	switchback := Road{ControlPoints: []voxel.ColumnPos{{}, {X: 60, Z: 15}, {Z: 30}, {X: 60, Z: 45}}, Width: 5}
	plan := mustPlan(t, switchback, hillside)
	for _, pos := range plan.Centerline {
		if plan.At(pos).RoadLevel == 0 {
			t.Fatalf("centerline column %v has no road", pos)
		}
	}
	for pos, column := range plan.Columns() {
		for _, neighborPos := range pos.Neighbors() {
			if neighbor := plan.At(neighborPos); column.RoadLevel > 0 && neighbor.RoadLevel > column.RoadLevel+1 {
				t.Fatalf("step from %v to %v = %d half blocks", pos, neighborPos, neighbor.RoadLevel-column.RoadLevel)
			}
		}
	}
}

func TestRoadNotesExcessiveGrade(t *testing.T) {
	for risePercent, expected := range map[int]string{70: "some steps are a whole block", 140: "misses the ground at its end by 45 blocks"} {
		slope := newTerrain(func(pos voxel.ColumnPos) int { return 70 + min(max(pos.X, 0), 100)*risePercent/100 })
		expectNote(t, mustPlan(t, straightRoad, slope), expected)
	}
}

func TestRoadIsInterruptedByBuildButBridgesOverOne(t *testing.T) {
	houseArea, center := voxel.NewArea(voxel.ColumnPos{X: 48, Z: -3}, voxel.ColumnPos{X: 52, Z: 3}), voxel.ColumnPos{X: 50}
	interruptedPlan := mustPlan(t, straightRoad, withBuild(newTrench(80), houseArea, 85))
	if interruptedPlan.At(center).Planned || !slices.Contains(interruptedPlan.ProtectedColumns, center) || interruptedPlan.At(voxel.ColumnPos{X: 60}).RoadLevel == 0 {
		t.Errorf("column in the house = %+v; expected the road to skip it and continue", interruptedPlan.At(center))
	}
	expectNote(t, interruptedPlan, "built in the road's way")

	bridgePlan := mustPlan(t, straightRoad, withBuild(newTrench(55), houseArea, 60))
	for pos := range houseArea.Columns() {
		if column := bridgePlan.At(pos); column.HasPier || pos.Z == 0 && !column.IsBridge {
			t.Errorf("column above the house at %v = %+v, expected a bridge without piers", pos, column)
		}
	}
}

func TestRoadCutIsSteeperThanEmbankment(t *testing.T) {
	const roadY, heightDifference = 80, 8
	// The centerline is level. The ground is heightDifference blocks higher for z > 0 and lower for z < 0.
	terrain := newTerrain(func(pos voxel.ColumnPos) int { return roadY + heightDifference*cmp.Compare(pos.Z, 0) })
	resultTerrain := applyPlan(terrain, mustPlan(t, straightRoad, terrain))
	countSlopeColumns := func(minZ, maxZ int) (columnCount int) {
		for pos := range voxel.NewArea(voxel.ColumnPos{X: 10, Z: minZ}, voxel.ColumnPos{X: 90, Z: maxZ}).Columns() {
			if y := resultTerrain.ColumnAt(pos).GroundY; y != roadY && y != terrain.ColumnAt(pos).GroundY {
				columnCount++
			}
		}
		return columnCount
	}
	if cutCount, embankmentCount := countSlopeColumns(1, 40), countSlopeColumns(-40, -1); cutCount == 0 || 4*embankmentCount < 5*cutCount {
		t.Errorf("the cut has %d columns and the embankment %d, expected a non-empty cut and an embankment at least 25%% wider", cutCount, embankmentCount)
	}
}
