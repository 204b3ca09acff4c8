package landscape

import (
	"context"
	"slices"
	"strings"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
)

const testSeaLevel = 64

// pathPlanner is a River or a Road.
type pathPlanner interface {
	Plan(context.Context, Terrain) (*Plan, error)
}

func mustPlan(t *testing.T, planner pathPlanner, terrain Terrain) *Plan {
	t.Helper()
	plan, err := planner.Plan(t.Context(), terrain)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func joinNotes(plan *Plan) string { return strings.Join(message.FormatEnglish(plan.Notes), " ") }

func expectNote(t *testing.T, plan *Plan, expected string) {
	t.Helper()
	if actual := joinNotes(plan); !strings.Contains(actual, expected) {
		t.Errorf("notes = %q, expected them to contain %q", actual, expected)
	}
}

// withWater returns terrain with every column below waterY flooded to that height.
func withWater(terrain Terrain, waterY int) Terrain {
	getColumn := terrain.ColumnAt
	terrain.ColumnAt = func(pos voxel.ColumnPos) ColumnInfo {
		info := getColumn(pos)
		info.SurfaceY = max(info.SurfaceY, waterY)
		return info
	}
	return terrain
}

// withBuild returns terrain with a protected build in area that reaches up to topY.
func withBuild(terrain Terrain, area voxel.Area, topY int) Terrain {
	terrain.IsProtected = func(pos voxel.ColumnPos, fromY int) bool { return area.Contains(pos) && fromY <= topY }
	return terrain
}

// applyPlan returns terrain with the ground and water heights of plan. It keeps an existing water surface that is
// higher than the planned one.
func applyPlan(terrain Terrain, plan *Plan) Terrain {
	getColumn := terrain.ColumnAt
	terrain.ColumnAt = func(pos voxel.ColumnPos) ColumnInfo {
		oldInfo, column := getColumn(pos), plan.At(pos)
		if !column.Planned {
			return oldInfo
		}
		newInfo := ColumnInfo{GroundY: int(column.GroundY), SurfaceY: int(max(column.GroundY, column.FluidY, column.WaterfallY))}
		if oldInfo.hasWater() {
			newInfo.SurfaceY = max(newInfo.SurfaceY, oldInfo.SurfaceY)
		}
		return newInfo
	}
	return terrain
}

// newTerrain returns dry terrain without builds.
func newTerrain(getGroundY func(voxel.ColumnPos) int) Terrain {
	return Terrain{
		ColumnAt: func(pos voxel.ColumnPos) ColumnInfo {
			return ColumnInfo{GroundY: getGroundY(pos), SurfaceY: getGroundY(pos)}
		},
		IsProtected:  func(voxel.ColumnPos, int) bool { return false },
		LimitHeights: func(map[voxel.ColumnPos]int) bool { return false },
		SeaLevel:     testSeaLevel, MaxGroundY: 250,
	}
}

func TestLandformReachesPeakHeightWithoutLoweringGround(t *testing.T) {
	const groundY, peakY = 70, 110
	area := voxel.Area{Width: 128, Depth: 128}
	for _, kind := range []Kind{Mountains, Island} {
		field := NewInputHeightField(area)
		for pos := range area.Columns() {
			field.Add(pos, groundY, voxel.MaxHeight, false)
		}
		maxY := 0
		for pos, column := range (Landform{Kind: kind, Height: peakY, Seed: 1}).Plan(t.Context(), field, testSeaLevel).Columns() {
			if !area.Contains(pos) || column.GroundY < groundY {
				t.Fatalf("kind %d plans the ground at %v at y=%d", kind, pos, column.GroundY)
			}
			maxY = max(maxY, int(column.GroundY))
		}
		if maxY != peakY {
			t.Errorf("kind %d reaches y=%d, expected %d", kind, maxY, peakY)
		}
	}
}

func TestRiverNeverFlowsUphill(t *testing.T) {
	slopeWithRidge := newTerrain(func(pos voxel.ColumnPos) int { return 100 - pos.X/8 + max(8-max(pos.X-100, 100-pos.X)/2, 0) })
	plan, err := River{ControlPoints: []voxel.ColumnPos{{}, {X: 200}}, Width: 5}.Plan(t.Context(), slopeWithRidge)
	if err != nil {
		t.Fatal(err)
	}
	var levels []int16
	for _, pos := range plan.Centerline {
		if column := plan.At(pos); column.FluidY > column.GroundY {
			levels = append(levels, column.FluidY)
		}
	}
	if len(levels) < 180 || levels[0]-levels[len(levels)-1] < 15 {
		t.Fatalf("the water levels along the river are %v", levels)
	}
	for i := 1; i < len(levels); i++ {
		if levels[i] > levels[i-1] {
			t.Fatalf("the water rises at index %d of %v", i, levels)
		}
	}
}

func TestRoadClimbsCliffInHalfBlockSteps(t *testing.T) {
	cliff := newTerrain(func(pos voxel.ColumnPos) int { return 70 + 10*min(max(pos.X-49, 0), 1) })
	plan, err := Road{ControlPoints: []voxel.ColumnPos{{}, {X: 100}}, Width: 3}.Plan(t.Context(), cliff)
	if err != nil {
		t.Fatal(err)
	}
	getHalfBlocks := func(x int) int16 { return plan.At(voxel.ColumnPos{X: x}).RoadLevel }
	if start, end := getHalfBlocks(0), getHalfBlocks(100); start != 2*71 || end != 2*81 {
		t.Errorf("the road runs from %d to %d half blocks, expected the ground at both ends", start, end)
	}
	for x := range 100 {
		if step := getHalfBlocks(x+1) - getHalfBlocks(x); step < -1 || step > 1 {
			t.Errorf("the step at x=%d is %d half blocks", x, step)
		}
	}
}

func TestPlanStoresColumnsAcrossChunksInSortedOrder(t *testing.T) {
	expected := []voxel.ColumnPos{{X: -17, Z: -1}, {X: 3, Z: 4}, {X: 40, Z: 20}}
	plan := newPlan()
	for _, pos := range slices.Backward(expected) {
		plan.setColumn(pos, Column{GroundY: int16(pos.X + 50)})
	}
	var actual []voxel.ColumnPos
	for pos, column := range plan.Columns() {
		actual = append(actual, pos)
		if column != (Column{Planned: true, GroundY: int16(pos.X + 50)}) || plan.At(pos) != column {
			t.Errorf("column at %v = %+v, At returns %+v", pos, column, plan.At(pos))
		}
	}
	if !slices.Equal(actual, expected) {
		t.Errorf("positions = %v, expected %v", actual, expected)
	}
	if expected := voxel.NewArea(voxel.ColumnPos{X: -32, Z: -16}, voxel.ColumnPos{X: 47, Z: 31}); plan.Bounds() != expected {
		t.Errorf("bounds = %v, expected %v", plan.Bounds(), expected)
	}
	if plan.At(voxel.ColumnPos{X: 4, Z: 4}).Planned || (*Plan)(nil).At(expected[0]).Planned {
		t.Error("an unset column or a nil plan is reported as planned")
	}
}
