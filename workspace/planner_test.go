package workspace

import (
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func (f *fixture) waitForPlan(id string) {
	previousPlan := f.Planner.Plan
	f.Planner.Update(findTool(id))
	f.waitUntil(func() bool { return f.Planner.Plan != previousPlan || f.Planner.Problem.String() != "" })
}

func TestPlannerAppliesPreviewedPlan(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.selectArea(newArea(0, 0, 63, 63))
	f.waitForPlan("mountains")
	firstPlan := f.Planner.Plan
	f.Planner.RandomizeSeed()
	f.waitForPlan("mountains")
	previewPlan, changedCount := f.Planner.Plan, 0
	f.expectGround(32, 32, 80)
	f.Planner.Apply()
	f.waitForIdle()
	for pos := range previewPlan.Columns() {
		f.expectGround(pos.X, pos.Z, int(previewPlan.At(pos).GroundY))
		if previewPlan.At(pos) != firstPlan.At(pos) {
			changedCount++
		}
	}
	if changedCount < 500 || f.Selection.IsActive() {
		t.Errorf("the new seed changed %d columns; selection active = %v", changedCount, f.Selection.IsActive())
	}
	f.History.Undo()
	f.waitForIdle()
	if f.Selection.Bounds() != newArea(0, 0, 63, 63) {
		t.Errorf("selection bounds after undo = %v", f.Selection.Bounds())
	}
}

func TestPolylineAddsMovesAndRemovesPoints(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Planner.Update(findTool("road"))
	polyline := f.Planner.Polyline()
	press := func(isRemoval bool, path ...Pointer) {
		f.completeGesture(polyline.Start(path[0], 3, isRemoval), path...)
	}
	press(false, newMapPointer(5, 5))
	press(false, newMapPointer(55, 5))
	press(false, newMapPointer(55, 55))
	press(false, newMapPointer(30, 6), newMapPointer(30, 20)) // on the segment between the first two points
	press(true, newMapPointer(54, 4))
	press(false, newMapPointer(60, 60))
	f.History.Undo()
	if expected := []voxel.ColumnPos{{X: 5, Z: 5}, {X: 30, Z: 20}, {X: 55, Z: 55}}; !slices.Equal(polyline.Columns(), expected) {
		t.Fatalf("control points = %v", polyline.Columns())
	}
	f.waitForPlan("road")
	f.Planner.Apply()
	f.waitForIdle()
	if actual := f.getCell(voxel.BlockPos{X: 30, Y: 80, Z: 20}); actual.ID() != voxel.Cobblestone || len(polyline.Points) > 0 {
		t.Errorf("road block = %v, remaining point count = %d", actual, len(polyline.Points))
	}
}

func TestPlannerRejectsSelfIntersectingRiver(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Planner.Update(findTool("river"))
	for _, p := range []Pointer{newMapPointer(0, 30), newMapPointer(90, 30), newMapPointer(90, 90), newMapPointer(40, 90), newMapPointer(40, -30)} {
		f.completeGesture(f.Planner.Polyline().Start(p, 3, false), p)
	}
	initialDigest := worldtest.ComputeDigest(t, f.World)
	f.waitForPlan("river")
	f.Planner.Apply()
	f.waitForIdle()
	if f.Planner.Plan != nil || worldtest.ComputeDigest(t, f.World) != initialDigest || len(f.Planner.Polyline().Points) != 5 {
		t.Errorf("the river was applied, or its points were cleared; Problem = %q", f.Planner.Problem)
	}
	f.expectNotification("itself")
}
