package workspace

import (
	"math"
	"testing"

	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/creatures"
)

func TestCreaturesAreAddedAtTheHeightCutAndEditedBySelection(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.completeGesture(f.Build.StartRoom(newCutPointer(0, 50, 0)), newCutPointer(8, 50, 8))
	f.Creatures.Kind, f.Creatures.Count = creatures.Lookup("Wolf_Gray"), 3
	f.completeGesture(f.Creatures.StartAdd(newCutPointer(4, 51, 4)))
	f.expectNotification("grey wolf × 3")
	wolves := f.World.GameState().Creatures()
	for _, wolf := range wolves {
		if wolf.Y != 50 {
			t.Errorf("a wolf is at %v, expected it on the room's floor", wolf.Point)
		}
	}
	f.Creatures.Move(wolves[0], newMapPointer(30, 30))
	f.waitForIdle()
	f.Creatures.TurnSelected(math.Pi / 2)
	f.waitForIdle()
	if wolf := f.Creatures.Selected; wolf.BaseCell() != (voxel.BlockPos{X: 30, Y: 81, Z: 30}) || math.Abs(wolf.Heading+math.Pi/2) > 1e-4 {
		t.Errorf("the selected wolf is %+v, expected it at 30,81,30 and facing west", wolf)
	}
	f.History.Undo()
	f.waitForIdle()
	if f.Creatures.Selected != nil {
		t.Error("an undo has kept the selected creature")
	}
	f.selectArea(newArea(0, 0, 10, 10))
	f.Creatures.RemoveAll(true)
	f.waitForIdle()
	f.expectNotification("Removed 2 creatures")

	f.Creatures.Kind = creatures.Lookup("Orca")
	f.completeGesture(f.Creatures.StartAdd(newMapPointer(30, 30)))
	if !f.notification.IsRejection {
		t.Errorf("an orca on land gives %+v, expected a rejection", f.notification)
	}
}
