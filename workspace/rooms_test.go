package workspace

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/placement"
)

func newCutPointer(x, y, z int) Pointer {
	return Pointer{Column: voxel.ColumnPos{X: x, Z: z}, Y: y, HasY: true}
}

func TestCorridorJoinsRoomsOnTwoLevelsWithStairs(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	initialDigest := worldtest.ComputeDigest(t, f.World)
	f.Build.UseBlock(voxel.Mix{{Cell: voxel.Bricks.Cell(), Weight: 70}, {Cell: voxel.Gravel.Cell(), Weight: 30}})
	f.Build.UseBlock(voxel.NewMix(voxel.Chest.Cell())) // it cannot be a wall
	f.Build.UseBlock(voxel.NewMix(voxel.Glass.Cell())) // it was meant for a window
	f.completeGesture(f.Build.StartRoom(newCutPointer(0, 50, 0)), newCutPointer(8, 50, 8))
	f.completeGesture(f.Build.StartRoom(newCutPointer(24, 46, 0)), newCutPointer(32, 46, 8))
	f.completeGesture(f.Build.StartCorridor(newCutPointer(4, 50, 4)), newCutPointer(28, 50, 4))
	f.expectCounts("the corridor", map[voxel.ID]int{voxel.BrickStairs: 3 * 4})
	if !f.Highlights.Warnings.Empty() || f.getCell(newBlockPos(8, 50, 4)) != 0 || f.getCell(newBlockPos(24, 46, 4)) != 0 {
		t.Error("expected two doorways and no warning")
	}
	westward := placement.OrientBlock(f.World.Catalogue(), voxel.BrickStairs.Cell(), placement.Aim{Face: voxel.Up, ViewDirection: voxel.West})
	if actual := len(worldtest.TakeSnapshot(t, f.World).FindCells(func(cell voxel.Cell) bool { return cell == westward })); actual != 3*4 {
		t.Errorf("%d stairs ascend to the west, expected all", actual)
	}
	for range 3 {
		f.History.Undo()
		f.waitForIdle()
	}
	if worldtest.ComputeDigest(t, f.World) != initialDigest {
		t.Error("three undo steps have not restored the world")
	}
}

func TestExitCorridorLengthensUntilItsStairsReachTheSurface(t *testing.T) {
	const floorY, groundY = 49, 80
	f := newFixture(t, tools.FlatTerrain)
	var notes string
	f.Subscribe(func(event Event) {
		if notification, ok := event.(Notification); ok {
			notes = fmt.Sprint(notification.Notes)
		}
	})
	f.completeGesture(f.Build.StartRoom(newCutPointer(0, floorY+1, 0)), newCutPointer(8, floorY+1, 8))
	if !strings.Contains(notes, "no way in") {
		t.Errorf("notes of a buried room = %s, expected one about its entrance", notes)
	}
	f.Build.Corridor.ClimbsToSurface = true
	f.completeGesture(f.Build.StartCorridor(newCutPointer(4, floorY+1, 4)), newCutPointer(12, floorY+1, 5))
	if strings.Contains(notes, "Removed") {
		t.Errorf("notes of a corridor = %s, expected none about its doorway", notes)
	}
	terrain, pos := worldtest.TakeSnapshot(t, f.World), newBlockPos(4, floorY+1, 4)
	for ; pos.X < 55; pos.X++ {
		if terrain.Cell(pos).ID() == voxel.CobblestoneStairs {
			pos.Y++
		}
		if terrain.Cell(pos) != 0 || terrain.Cell(pos.Add(0, 1, 0)) != 0 || terrain.Cell(pos.Add(0, -1, 0)) == 0 {
			t.Fatalf("a player cannot stand at %v", pos)
		}
	}
	if pos.Y != groundY+1 {
		t.Errorf("the walk ends at y %d, expected %d", pos.Y, groundY+1)
	}
}

func TestRoomStandsOnTheLawnOfAFloatingIsland(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	island := new(cellset.Set)
	island.AddBox(cellset.NewBoxFromArea(newArea(10, 10, 30, 30), 90, 93))
	_, err := tools.Construction{Steps: []tools.PlaceBlocks{{Cells: island, Block: voxel.NewMix(voxel.Grass.Cell())}}}.Apply(t.Context(), f.World, tools.Options{})
	worldtest.Must(t, err)
	f.completeGesture(f.Build.StartRoom(newMapPointer(15, 15)), newMapPointer(22, 22))
	if wall := f.getCell(newBlockPos(15, 95, 15)); wall.ID() != voxel.Cobblestone {
		t.Errorf("the cell above the island is %v, expected the room's wall", wall)
	}
}

func TestPlacingOneSignEmitsItsPosition(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	var positions []voxel.BlockPos
	f.Subscribe(func(event Event) {
		if placed, ok := event.(SignPlaced); ok {
			positions = append(positions, placed.Pos)
		}
	})
	f.placeBlock(voxel.Chest, newBlockPos(3, 80, 3), topFace)
	f.placeBlock(voxel.WoodenPostedSign, newBlockPos(5, 80, 5), topFace)
	if expected := []voxel.BlockPos{newBlockPos(5, 81, 5)}; !slices.Equal(positions, expected) {
		t.Errorf("sign positions = %v, expected %v", positions, expected)
	}
}

func TestMirrorReflectsEveryBuildingTool(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Build.Mirror.Symmetry = tools.Symmetry{MirrorsX: true, MirrorsZ: true, Center: voxel.ColumnPos{X: 30, Z: 30}, IsBetweenBlocks: true}
	f.Build.Room.HasEntrance, f.Build.Corridor.Width = false, 2
	f.completeGesture(f.Build.StartRoom(newMapPointer(10, 10)), newMapPointer(17, 16))
	f.completeGesture(f.Build.StartCorridor(newMapPointer(13, 13)), newMapPointer(30, 13))
	f.completeGesture(f.Build.StartShape(newMapPointer(4, 25), false))
	f.completeGesture(f.Build.StartBall(newMapPointer(24, 24), false))
	f.placeBlock(voxel.BrickStairs, newBlockPos(20, 80, 28), topFace)
	terrain, catalog := worldtest.TakeSnapshot(t, f.World), f.World.Catalogue()
	positions := terrain.FindCells(catalog.IsCrafted)
	for _, pos := range positions {
		cell := terrain.Cell(pos)
		if terrain.Cell(newBlockPos(61-pos.X, pos.Y, pos.Z)) != catalog.MirrorCell(cell) || terrain.Cell(newBlockPos(61-pos.X, pos.Y, 61-pos.Z)) != catalog.RotateCell(catalog.RotateCell(cell)) {
			t.Fatalf("%v at %v has no mirror image", cell, pos)
		}
	}
	f.expectCounts("the stairs", map[voxel.ID]int{voxel.BrickStairs: 4})
	f.Build.Block = voxel.NewMix(voxel.Glass.Cell())
	f.completeGesture(f.Build.StartBlocks(newMapPointer(31+MirrorRadius, 28), false))
	f.expectCounts("a distant block", map[voxel.ID]int{voxel.Glass: 1})
}

func TestRoomThatReachesTheMirrorBecomesOne(t *testing.T) {
	newArea := func(minX, minZ, maxX, maxZ int) voxel.Area {
		return voxel.NewArea(voxel.ColumnPos{X: minX, Z: minZ}, voxel.ColumnPos{X: maxX, Z: maxZ})
	}
	symmetry := tools.Symmetry{MirrorsX: true, MirrorsZ: true}
	if actual, expected := mirrorRoomArea(newArea(-5, 4, 0, 9), symmetry), []voxel.Area{newArea(-5, 4, 5, 9), newArea(-5, -9, 5, -4)}; !slices.Equal(actual, expected) {
		t.Errorf("areas = %v, expected %v", actual, expected)
	}
}

func TestTextClearsTheHighestGroundUnderIt(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	hill, err := tools.SelectArea(voxel.NewArea(voxel.ColumnPos{X: 24, Z: 15}, voxel.ColumnPos{X: 28, Z: 25}))
	worldtest.Must(t, err)
	_, err = tools.Apply(t.Context(), f.World, tools.Raise{Offset: 3}, hill, tools.Options{})
	worldtest.Must(t, err)
	f.Build.Lettering.Text = "HHH"
	f.completeGesture(f.Build.StartText(newMapPointer(20, 20)))
	positions := worldtest.TakeSnapshot(t, f.World).FindCells(f.World.Catalogue().IsCrafted)
	if minY := slices.MinFunc(positions, func(a, b voxel.BlockPos) int { return a.Y - b.Y }).Y; minY != 84 {
		t.Errorf("the text starts at y %d, expected 84", minY)
	}
}

func TestTextStandsOnTheClickedBlock(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Build.Lettering.Text = "家Ж"
	f.completeGesture(f.Build.StartText(newMapPointer(20, 20)))
	minY := voxel.MaxHeight
	for _, pos := range worldtest.TakeSnapshot(t, f.World).FindCells(f.World.Catalogue().IsCrafted) {
		minY = min(minY, pos.Y)
	}
	if minY != 81 {
		t.Errorf("the text starts at y %d, expected 81", minY)
	}
}

func TestHotbarSurvivesInSettingsExceptBlocksThatTheWorldLacks(t *testing.T) {
	preferences, latestCatalog := DefaultPreferences(), voxel.NewCatalogue(voxel.Version24)
	hotbar := newHotbar(latestCatalog, &preferences)
	defaults, mix := hotbar.Slots, voxel.Mix{{Cell: voxel.Marble.Cell(), Weight: 70}, {Cell: voxel.Gravel.Cell(), Weight: 30}}
	hotbar.Replace(hotbar.SelectSlot(1), mix)
	hotbar.Replace(hotbar.SelectSlot(2), voxel.NewMix(voxel.PoplarWood.Cell()))
	hotbar.Replace(hotbar.SelectSlot(3), voxel.NewMix(voxel.Furniture.Cell()))
	data, err := json.Marshal(preferences)
	worldtest.Must(t, err)
	var restored Preferences
	worldtest.Must(t, json.Unmarshal(data, &restored))
	if slots := newHotbar(latestCatalog, &restored).Slots; slots[1] != mix || slots[2] != hotbar.Slots[2] || slots[3] != defaults[3] {
		t.Errorf("slots in 2.4 = %v", slots)
	}
	if slots := newHotbar(voxel.NewCatalogue(voxel.Version22), &restored).Slots; slots[1] != mix || slots[2] != defaults[2] {
		t.Errorf("slots in 2.2 = %v", slots)
	}
}

func TestBuildingToolsWarnOfLossesBeyondDoorways(t *testing.T) {
	for name, edit := range map[string]func(*fixture){
		"corridor": func(f *fixture) {
			f.completeGesture(f.Build.StartCorridor(newMapPointer(2, 14)), newMapPointer(30, 14))
		},
		"room": func(f *fixture) { f.completeGesture(f.Build.StartRoom(newMapPointer(5, 5)), newMapPointer(25, 25)) },
		"mirror": func(f *fixture) {
			f.Build.Mirror.Symmetry, f.Build.DragShape = tools.Symmetry{MirrorsX: true, Center: voxel.ColumnPos{X: 25}}, DragFloor
			f.completeGesture(f.Build.StartBlocks(newCutPointer(30, 80, 10), true), newCutPointer(40, 80, 20))
		},
	} {
		f := newFixture(t, tools.FlatTerrain)
		f.applyOperation(tools.Fill{Block: voxel.NewMix(voxel.Bricks.Cell()), Heights: tools.Range{Low: 80, High: 83}}, newArea(10, 10, 20, 20))
		edit(f)
		if f.Highlights.Warnings.Empty() {
			t.Errorf("%s has removed bricks without a warning", name)
		}
	}
}
