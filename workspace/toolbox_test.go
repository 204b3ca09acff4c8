package workspace

import (
	"encoding/json"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
)

func TestFlattenUsesGroundHeightAtStrokeStart(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Raise{Offset: 10}, newArea(0, 0, 15, 15))
	f.applyStroke("flatten", newMapPointer(10, 8), newMapPointer(25, 8))
	f.expectGround(25, 8, 90)
	if actual := f.getValues("flatten")["height"]; actual != 90 {
		t.Errorf("flatten height = %d, expected 90", actual)
	}
	f.getValues("flatten")["height"] = 80
	f.selectArea(newArea(0, 8, 10, 20))
	f.Tools.Apply(findTool("flatten"))
	f.waitForIdle()
	f.expectGround(5, 20, 90)
	findTool("flatten").Pick(f.getValues("flatten"), spec.ColumnSample{GroundY: 85})
	f.applyStroke("flatten", newMapPointer(10, 8))
	f.expectGround(10, 8, 85)
}

func TestSelectionUpdatesFlattenHeightUnlessPicked(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Raise{Offset: 10}, newArea(0, 0, 15, 15))
	f.selectArea(newArea(0, 8, 10, 20))
	f.waitForIdle()
	if actual := f.getValues("flatten")["height"]; actual != 90 {
		t.Errorf("flatten height = %d, expected 90", actual)
	}
	findTool("flatten").Pick(f.getValues("flatten"), spec.ColumnSample{GroundY: 85})
	f.selectArea(newArea(30, 30, 40, 40))
	f.waitForIdle()
	if actual := f.getValues("flatten")["height"]; actual != 85 {
		t.Errorf("flatten height = %d, expected the picked 85", actual)
	}
}

func TestFlattenHeightFollowsLatestSelection(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Raise{Offset: 10}, newArea(0, 0, 15, 15))
	f.selectArea(newArea(30, 30, 40, 40))
	f.selectArea(newArea(0, 8, 10, 20))
	f.waitForIdle()
	if actual := f.getValues("flatten")["height"]; actual != 90 {
		t.Errorf("flatten height = %d, expected 90", actual)
	}
}

func TestVoidWorldDefaultsToPlatformHeight(t *testing.T) {
	f := newFixture(t, tools.VoidTerrain)
	f.applyStroke("flatten", newMapPointer(5, 5))
	f.expectGround(5, 5, 80)
	homePos := FindHomePosition(f.World).Column()
	f.setCell(voxel.Planks.Cell(), homePos.At(81))
	f.selectArea(voxel.NewArea(homePos, homePos))
	f.Paste.Copy(false, nil, func() { f.Paste.PlaceAt(newMapPointer(60, 60)) })
	f.waitForIdle()
	if plankPos := f.Paste.Boxes()[0].Max; plankPos != newMapPointer(60, 60).Column.At(81) {
		t.Errorf("previewed position of the plank = %v, expected 60,81,60", plankPos)
	}
}

func TestBuildProtectionIsPerToolAndOnByDefault(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	plankPos := voxel.BlockPos{X: 8, Y: 81, Z: 8}
	f.setCell(voxel.Planks.Cell(), plankPos)
	spec.Protect.Set(f.getValues("raise"), false)
	f.getValues("flatten")["toStart"], f.getValues("flatten")["height"] = 0, 78
	f.applyStroke("flatten", newMapPointer(8, 8))
	if f.getCell(plankPos).ID() != voxel.Planks || !f.Highlights.Protected.Contains(plankPos.Column()) || !f.Paste.Protect {
		t.Fatalf("Flatten did not protect the plank: %v", f.notification)
	}
	f.applyStroke("raise", newMapPointer(8, 8))
	if f.getCell(plankPos).ID() == voxel.Planks || !f.notification.IsWarning || !f.Highlights.Warnings.Contains(plankPos.Column()) {
		t.Errorf("Raise kept the plank, or emitted no warning: %v", f.notification)
	}
}

func TestBrushIsClippedToSelection(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.completeGesture(f.Selection.Start(newMapPointer(0, 0), SelectRectangle, CombineReplace, tools.Brush{}), newMapPointer(15, 15))
	f.applyStroke("raise", newMapPointer(10, 8), newMapPointer(30, 8))
	f.expectGround(12, 8, 82)
	f.expectGround(20, 8, 80)
	f.applyStroke("raise", newMapPointer(40, 40))
	f.expectNotification("only inside the selection")
	f.Tools.ClipToSelection = false
	f.applyStroke("raise", newMapPointer(40, 40))
	f.expectGround(40, 40, 82)
}

func TestPickKeepsPaintAndIgnoresHiddenCells(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	redCell, _ := f.World.Catalogue().ApplyPaint(voxel.Granite.Cell(), 14)
	f.setCell(redCell, voxel.BlockPos{X: 3, Y: 81, Z: 3})
	for _, id := range []string{"blocks", "surface"} {
		f.Tools.Pick(findTool(id), newMapPointer(3, 3))
		f.waitForIdle()
		if actual := voxel.Cell(f.getValues(id)["block"]); actual != redCell {
			t.Errorf("%s picked %#x, expected %#x", id, actual, redCell)
		}
	}
	f.Tools.Pick(findTool("blocks"), Pointer{Column: newMapPointer(3, 3).Column, Y: 79, HasY: true})
	f.waitForIdle()
	if actual := voxel.Cell(f.getValues("blocks")["block"]); actual.ID() != voxel.Dirt {
		t.Errorf("picked %#x at y=79, expected dirt", actual)
	}
}

func TestHoverHighlightsColumnsThatWaterFloods(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Raise{Offset: -3}, newArea(10, 10, 39, 19))
	initialDigest := worldtest.ComputeDigest(t, f.World)
	f.Tools.Hover(findTool("water"), new(newMapPointer(12, 12)))
	f.waitUntil(func() bool { return !f.Highlights.Affected.Empty() })
	affectedColumns := f.Highlights.Affected
	if affectedColumns.Count() != 300 || worldtest.ComputeDigest(t, f.World) != initialDigest {
		t.Fatalf("the preview has %d columns, or changed the world", affectedColumns.Count())
	}
	f.applyStroke("water", newMapPointer(12, 12))
	for pos := range newArea(0, 0, 63, 63).Columns() {
		if isWater := f.getCell(pos.At(80)).ID() == voxel.Water; isWater != affectedColumns.Contains(pos) {
			t.Fatalf("the preview was wrong at %v", pos)
		}
	}
	if !f.Highlights.Affected.Empty() {
		t.Error("the preview is still shown")
	}
}

func TestNoChangeNotificationIncludesHint(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	for id, reason := range map[string]string{"flatten": "at that height already", "erode": "try Smooth", "humidity": "use Climate"} {
		f.applyStroke(id, newMapPointer(20, 20))
		f.expectNotification("Nothing changed.")
		f.expectNotification(reason)
	}
	f.Tools.Masks.BySurface, f.Tools.Masks.Surface = true, voxel.Sand.Cell()
	f.applyStroke("raise", newMapPointer(20, 20))
	f.expectNotification("Only where")
	for _, tool := range spec.All() {
		for _, action := range tool.Actions {
			if action.NoChangeHint == "" {
				t.Errorf("%s has an action without NoChangeHint", tool.ID)
			}
		}
	}
}

func TestLineToolUsesDragEndpoints(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Raise{Offset: 20}, newArea(40, 0, 63, 63))
	f.applyStroke("ramp", newMapPointer(10, 30), newMapPointer(20, 5), newMapPointer(50, 30))
	f.expectGround(30, 30, 90)
	f.expectGround(20, 5, 80)
}

func TestPreferencesOmitTransientValues(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.getValues("raise")["strength"], f.getValues("smooth")["strength"] = 30, 70
	spec.Protect.Set(f.getValues("raise"), false)
	f.getValues("flatten")["toStart"] = 0
	storedJSON, err := json.Marshal(f.Tools.Preferences)
	worldtest.Must(t, err)
	var restoredPreferences Preferences
	worldtest.Must(t, json.Unmarshal(storedJSON, &restoredPreferences))
	nextFixture := newFixtureForWorld(t, worldtest.Open(t, f.World.Path(), true), &restoredPreferences, new(Clipboard))
	if raiseValues := nextFixture.getValues("raise"); raiseValues["strength"] != 30 || nextFixture.getValues("smooth")["strength"] != 70 || !spec.Protect.Get(raiseValues) || nextFixture.getValues("flatten")["toStart"] != 1 {
		t.Errorf("settings %s restored the raise values %v", storedJSON, raiseValues)
	}
}

func TestPreferencesMigrateLegacyKeys(t *testing.T) {
	var p Preferences
	worldtest.Must(t, json.Unmarshal([]byte(`{"clearSculpt": true, "flattenMode": "fill", "nudge": -3, "lower": [1]}`), &p))
	if spec.KeepPlants.Get(p.valuesByTool["erode"]) || p.valuesByTool["flatten"]["mode"] != 2 ||
		p.valuesByTool["humidity"]["nudge"] != -3 || p.valuesByTool["raise"]["by"] != 2 {
		t.Errorf("migrated values = %v", p.valuesByTool)
	}
}

func TestConnectStrokesDrawsLineFromPreviousStroke(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyStroke("raise", newMapPointer(10, 10))
	f.applyStroke("raise", newMapPointer(10, 50))
	f.Tools.ConnectStrokes = true
	f.applyStroke("raise", newMapPointer(50, 50))
	f.expectGround(10, 30, 80)
	f.expectGround(30, 50, 82)
}

func TestResizeBrushScalesStepAndKeepsPaintRadiusSeparate(t *testing.T) {
	f, mountainsTool := newFixture(t, tools.FlatTerrain), findTool("mountains")
	for _, c := range []struct{ radius, direction, expected int }{
		{4, 1, 5}, {60, 1, 70}, {60, -1, 50}, {tools.MaxRadius, 1, tools.MaxRadius}, {tools.MinRadius, -1, tools.MinRadius},
	} {
		f.Tools.Radius = c.radius
		f.Tools.ResizeBrush(findTool("raise"), c.direction)
		if f.Tools.Radius != c.expected {
			t.Errorf("radius %d, direction %d: actual %d, expected %d", c.radius, c.direction, f.Tools.Radius, c.expected)
		}
	}
	f.Tools.ResizeBrush(mountainsTool, 1)
	if paintRadius := f.Tools.Brush(mountainsTool).Radius; paintRadius != 105 || f.Tools.Radius != tools.MinRadius {
		t.Errorf("paint radius = %d, shared radius = %d; expected only the first to grow, to 105", paintRadius, f.Tools.Radius)
	}
}

func TestHeightMaskAcceptsReversedRange(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Raise{Offset: 10}, newArea(0, 0, 15, 15))
	f.Tools.Masks.ByHeight, f.Tools.Masks.Height = true, tools.Range{Low: 95, High: 85}
	f.selectArea(newArea(0, 0, 31, 15))
	f.Tools.Apply(findTool("raise"))
	f.waitForIdle()
	f.expectGround(8, 8, 92)
	f.expectGround(24, 8, 80)
}

func TestFlattenOfASelectionDoesNotSinkTheShoreToTheBed(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	pond := newArea(6, 0, 14, 20)
	f.applyOperation(tools.Fill{Block: voxel.NewMix(voxel.Water.Cell()), Heights: tools.Range{Low: 74, High: 80}}, pond)
	f.selectArea(newArea(0, 5, 20, 15))
	f.Tools.Apply(findTool("flatten"))
	f.waitForIdle()
	f.expectGround(1, 10, 80)
	f.expectGround(10, 10, 80)
}
