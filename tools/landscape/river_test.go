package landscape

import (
	"context"
	"errors"
	"strings"
	"testing"

	"terrace/voxel"
)

// newCoast returns terrain that descends eastward and is under the sea from x=150.
func newCoast() Terrain {
	return withWater(newTerrain(func(pos voxel.ColumnPos) int { return max(94-pos.X/5, 55) }), testSeaLevel)
}

var coastRiver = River{ControlPoints: []voxel.ColumnPos{{}, {X: 70, Z: 20}, {X: 140}}, Width: 6}

func TestRiverWaterIsStableUnderFluidRules(t *testing.T) {
	for seed := range 4 {
		river, terrain := coastRiver, newCoast()
		river.Seed, river.Width = seed, 1+4*seed
		plan := mustPlan(t, river, terrain)
		resultTerrain := applyPlan(terrain, plan)
		for pos, column := range plan.Columns() {
			if column.FluidY == 0 {
				continue
			}
			for _, neighborPos := range pos.Neighbors() {
				if neighbor := resultTerrain.ColumnAt(neighborPos); neighbor.SurfaceY < int(column.FluidY) {
					t.Fatalf("seed %d: water at %v, y=%d, can flow to %v: %+v", seed, pos, column.FluidY, neighborPos, neighbor)
				}
			}
		}
	}
}

func TestRiverExtendsToNearbySea(t *testing.T) {
	terrain := newCoast()
	plan := mustPlan(t, coastRiver, terrain)
	resultTerrain := applyPlan(terrain, plan)
	for _, pos := range plan.Centerline {
		if info := resultTerrain.ColumnAt(pos); !info.hasWater() {
			t.Fatalf("centerline column %v is dry: %+v", pos, info)
		}
	}
	mouthColumn := plan.Centerline[len(plan.Centerline)-1]
	if !terrain.ColumnAt(mouthColumn).hasWater() || resultTerrain.ColumnAt(mouthColumn).SurfaceY != testSeaLevel {
		t.Errorf("mouth at %v = %+v, expected a column of the sea", mouthColumn, resultTerrain.ColumnAt(mouthColumn))
	}
	if notes := joinNotes(plan); strings.Contains(notes, "pond") {
		t.Errorf("notes = %q, expected no pond", notes)
	}
}

func TestUphillRiverCutsGorgeAndEndsInPond(t *testing.T) {
	risingTerrain := newTerrain(func(pos voxel.ColumnPos) int { return 80 + max(pos.X, 0)/4 })
	plan := mustPlan(t, River{ControlPoints: []voxel.ColumnPos{{}, {X: 80}}, Width: 4}, risingTerrain)
	if source, mouthColumn := plan.At(plan.Centerline[0]), plan.At(plan.Centerline[len(plan.Centerline)-1]); source.FluidY != 79 || mouthColumn.FluidY != 79 {
		t.Errorf("water levels = %d and %d, expected 79 at both ends", source.FluidY, mouthColumn.FluidY)
	}
	for _, expected := range []string{"gorge", "Is its first point the source?", "pond"} {
		expectNote(t, plan, expected)
	}
}

func TestRiverSkipsProtectedColumnsAndTheirNeighbors(t *testing.T) {
	wallArea := voxel.NewArea(voxel.ColumnPos{X: 50, Z: -60}, voxel.ColumnPos{X: 52, Z: 60})
	plan := mustPlan(t, coastRiver, withBuild(newCoast(), wallArea, voxel.MaxHeight))
	for pos, column := range plan.Columns() {
		if wallArea.Contains(pos) || wallArea.Expand(1).Contains(pos) && column.FluidY > 0 {
			t.Fatalf("column %v at the wall is planned as %+v", pos, column)
		}
	}
	if len(plan.ProtectedColumns) == 0 {
		t.Error("expected protected columns")
	}
	expectNote(t, plan, "dams it")
}

func TestTributaryEndsAtExistingRiverWithoutLoweringIt(t *testing.T) {
	mainPlan := mustPlan(t, River{ControlPoints: []voxel.ColumnPos{{}, {X: 140}}, Width: 6}, newCoast())
	terrain := applyPlan(newCoast(), mainPlan)
	tributary := mustPlan(t, River{ControlPoints: []voxel.ColumnPos{{X: 60, Z: -70}, {X: 70, Z: 60}}, Width: 3}, terrain)
	if end := tributary.Centerline[len(tributary.Centerline)-1]; end.Z > 20 {
		t.Errorf("the tributary ends at %v, expected it to stop at the main river", end)
	}
	expectNote(t, tributary, "flows into another river")

	resultTerrain := applyPlan(terrain, tributary)
	for pos := range mainPlan.Columns() {
		if oldInfo, newInfo := terrain.ColumnAt(pos), resultTerrain.ColumnAt(pos); oldInfo.hasWater() && (newInfo.GroundY != oldInfo.GroundY || newInfo.SurfaceY < oldInfo.SurfaceY) {
			t.Fatalf("main river at %v changed from %+v to %+v", pos, oldInfo, newInfo)
		}
	}
}

func TestPathPlannersReportInvalidInput(t *testing.T) {
	terrainWithVoid := newTerrain(func(pos voxel.ColumnPos) int {
		if pos.X >= 200 {
			return -1
		}
		return 80
	})
	pointsIntoVoid := []voxel.ColumnPos{{X: 150}, {X: 250}}
	loopPoints := []voxel.ColumnPos{{Z: 30}, {X: 90, Z: 30}, {X: 90, Z: 90}, {X: 40, Z: 90}, {X: 40, Z: -30}}
	for _, c := range []struct {
		planner  pathPlanner
		expected string
	}{
		{River{ControlPoints: pointsIntoVoid, Width: 3}, "no ground that can be edited at 200,"},
		{Road{ControlPoints: pointsIntoVoid, Width: 3}, "no ground that can be edited at 200,0"},
		{River{ControlPoints: loopPoints, Width: 3}, "runs into itself"},
		{River{ControlPoints: pointsIntoVoid[:1], Width: 3}, "two points"},
		{Road{ControlPoints: pointsIntoVoid[:1], Width: 3}, "two points"},
	} {
		if _, err := c.planner.Plan(t.Context(), terrainWithVoid); err == nil || !strings.Contains(err.Error(), c.expected) {
			t.Errorf("%T%+[1]v: err = %v, expected %q", c.planner, err, c.expected)
		}
	}
}

func TestPathPlannersReturnCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, planner := range []pathPlanner{coastRiver, Road{ControlPoints: coastRiver.ControlPoints, Width: 3}} {
		if _, err := planner.Plan(ctx, newCoast()); !errors.Is(err, context.Canceled) {
			t.Errorf("%T: err = %v, expected context.Canceled", planner, err)
		}
	}
}

func TestRiverBendsAroundBuilding(t *testing.T) {
	house := voxel.NewArea(voxel.ColumnPos{X: 64, Z: 14}, voxel.ColumnPos{X: 76, Z: 26})
	plan := mustPlan(t, coastRiver, withBuild(newCoast(), house, voxel.MaxHeight))
	for pos := range house.Expand(2).Columns() {
		if plan.At(pos).FluidY > 0 {
			t.Fatalf("column %v beside the house has water", pos)
		}
	}
	expectNote(t, plan, "bends around")
}
