package demo

import (
	"context"
	"errors"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world/gamestate"
)

func TestNewBuildsLandmarksInUnsavedWorld(t *testing.T) {
	worldtest.SetTempHome(t)
	w, err := New(t.Context())
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	if w.HasPath() || w.IsModified() {
		t.Errorf("HasPath = %t, Modified = %t; expected both false", w.HasPath(), w.IsModified())
	}

	terrain := worldtest.TakeSnapshot(t, w)
	for name, expected := range map[string]struct {
		pos voxel.BlockPos
		id  voxel.ID
	}{
		"cottage door":         {cottageCenter.Add(0, 1, 2), voxel.WoodenDoor},
		"lighthouse wall":      {lighthouseBase.Add(0, 10, 0), voxel.Cobblestone},
		"lighthouse lamp":      {lighthouseBase.Add(0, 23, 0), voxel.WickerLamp},
		"floating island":      {floatingIslandCenter.Add(0, -3, 0), voxel.Granite},
		"air under the island": {floatingIslandCenter.Add(0, -10, 0), voxel.Air},
	} {
		if actual := terrain.Cell(expected.pos).ID(); actual != expected.id {
			t.Errorf("%s: block ID at %v = %d, expected %d", name, expected.pos, actual, expected.id)
		}
	}

	// The tutorial asks the user to click the chest and the sign, and to drag the spawn point.
	chest, err := entities.FindInventory(w, gamestate.InventoryOwner{Pos: cottageCenter.Add(-3, 1, -3)})
	worldtest.Must(t, err)
	if stack := chest.StackAt(2); stack.Item.ID() != voxel.Bread || stack.Count != 6 {
		t.Errorf("chest slot 2 = %+v, expected 6 bread", stack)
	}
	sign, err := entities.ReadSign(w, cottageCenter.Add(2, 2, 3))
	worldtest.Must(t, err)
	if sign[1].Text != "Terrace" {
		t.Errorf("sign line 1 = %q, expected \"Terrace\"", sign[1].Text)
	}
	if playerCount, creatureCount := len(w.Info().Players), len(w.GameState().Creatures()); playerCount != 1 || creatureCount != 10 {
		t.Errorf("%d players and %d creatures, expected 1 and 10", playerCount, creatureCount)
	}
	if spawn := w.Info().StartPosition(); !CottageArea.Contains(spawn.Column()) {
		t.Errorf("spawn point = %v, expected it in %v", spawn, CottageArea)
	}
}

func TestNewReturnsCancellationError(t *testing.T) {
	worldtest.SetTempHome(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if w, err := New(ctx); w != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("world returned = %t, error = %v; expected no world and context.Canceled", w != nil, err)
	}
}
