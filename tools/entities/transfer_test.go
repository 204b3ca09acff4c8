package entities_test

import (
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world/gamestate"
)

func TestCopyContentsIsOneUndoStep(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version23, 1)
	positions := placeChests(t, w, 4)
	oldStack, newStack := voxel.Stack{Slot: 7, Item: voxel.Torch.Cell(), Count: 2}, voxel.Stack{Slot: 1, Item: voxel.Bread.Cell(), Count: 3}
	_, err := entities.ChangeSlots(w, gamestate.InventoryOwner{Pos: positions[1]}, oldStack)
	worldtest.Must(t, err)
	expectContents := func(expected ...[]voxel.Stack) {
		t.Helper()
		for i, pos := range positions {
			if actual := w.Details()[pos].Items; !slices.Equal(actual, expected[i]) {
				t.Errorf("chest %d has %v, expected %v", i, actual, expected[i])
			}
		}
	}
	result, err := entities.CopyContents(w, positions[0], func(pos voxel.BlockPos) bool { return slices.Contains(positions[:3], pos) }, newStack)
	worldtest.Must(t, err)
	expectContents([]voxel.Stack{newStack}, []voxel.Stack{newStack}, []voxel.Stack{newStack}, nil)
	if len(result.Notes) != 2 {
		t.Errorf("notes = %v, expected the number of copies and the lost torches", result.Notes)
	}
	w.Undo()
	expectContents(nil, []voxel.Stack{oldStack}, nil, nil)
}

func TestStackAboveLimitCanBeMoved(t *testing.T) {
	w := openPatchedSample(t, "played/game24", `(Name="Count" Type="int" Value=)"\d+"`, `$1"5000"`)
	inventory := findFirstInventory(t, w, voxel.Chest)
	source, target := entities.MoveStack(w.Catalogue(), inventory, inventory.Stacks[0], inventory.StackAt(14))
	_, err := entities.ChangeSlots(w, inventory.InventoryOwner, source, target)
	if actual := findFirstInventory(t, w, voxel.Chest).StackAt(14); err != nil || actual.Count != 5000 {
		t.Errorf("slot 14 = %v, err = %v", actual, err)
	}
}
