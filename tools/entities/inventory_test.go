package entities_test

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world"
	"terrace/world/gamestate"
)

// stoneShovel exists only up to version 2.1.
const stoneShovel voxel.ID = 34

func expectLines(t *testing.T, text string, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if !strings.Contains(text, line) {
			t.Errorf("%s is not among\n%s", line, text)
		}
	}
}

func findFirstInventory(t *testing.T, w *world.World, block voxel.ID) gamestate.Inventory {
	for _, candidateInventory := range w.GameState().Inventories() {
		if candidateInventory.Block == block && (block != voxel.Chest || len(candidateInventory.Stacks) > 1) {
			return candidateInventory
		}
	}
	t.Fatalf("the world has no inventory with block %d", block)
	return gamestate.Inventory{}
}

func setHarmlessMode(t *testing.T, w *world.World) {
	settings := w.GameState().Settings()
	settings.GameMode = "Harmless"
	_, err := entities.ChangeSettings(w, settings)
	worldtest.Must(t, err)
}

func TestChangeSlotsModifiesOnlyThatSlot(t *testing.T) {
	// The expected item values are id + 16384 × data, or id + 4096 × data before version 1.29.
	for sample, c := range map[string]struct {
		ownerBlock voxel.ID
		stack      voxel.Stack
		expected   []string
	}{
		"lancelot.scworld": {voxel.Air, voxel.Stack{Slot: 2, Item: items.WithWear(voxel.Bow.Cell(), 3), Count: 1}, []string{`"Contents" Type="int" Value="12583103"`}},
		"woodford.scworld": {voxel.Air, voxel.Stack{Slot: 3, Item: voxel.Bread.Cell(), Count: 12}, []string{`"Slot3"`, `Value="177"`}},
		"scnet-xml":        {voxel.Air, voxel.Stack{Slot: 25, Item: items.WithWear(voxel.IronAxe.Cell(), 7), Count: 1}, []string{`"Slot25"`, `Value="1835045"`, `"Count" Type="int" Value="1"`}},
		"punemiau.scworld": {voxel.Chest, voxel.Stack{Slot: 15, Item: stoneShovel.Cell(), Count: 1}, []string{`Value="34"`}},
	} {
		t.Run(sample, func(t *testing.T) {
			worldtest.SetTempHome(t)
			w := worldtest.Open(t, samples.CopyAsDirectory(t, "worlds/"+sample), false)
			if sample == "scnet-xml" {
				setHarmlessMode(t, w)
				saveAndDiffProject(t, w)
			}
			inventoriesBefore, inventory := w.GameState().Inventories(), findFirstInventory(t, w, c.ownerBlock)
			_, err := entities.ChangeSlots(w, inventory.InventoryOwner, c.stack)
			worldtest.Must(t, err)
			w.Undo()
			if !reflect.DeepEqual(w.GameState().Inventories(), inventoriesBefore) || w.IsModified() {
				t.Error("undo did not bring the items back")
			}
			w.Redo()
			addedLines, removedLines := saveAndDiffProject(t, w)
			expectLines(t, addedLines, c.expected...)
			if strings.Count(addedLines, "\n") > 4 || strings.Count(removedLines, "\n") > 2 || inventory.IsInfinite && strings.Contains(addedLines, "Count") {
				t.Errorf("added:\n%s\nremoved:\n%s", addedLines, removedLines)
			}
			if actual, err := entities.FindInventory(worldtest.Open(t, w.Path(), true), inventory.InventoryOwner); err != nil || actual.StackAt(c.stack.Slot).Item != c.stack.Item {
				t.Errorf("the slot holds %v; %v", actual.StackAt(c.stack.Slot), err)
			}
		})
	}
}

func TestRemovedItemsAreReported(t *testing.T) {
	for sample, ownerBlock := range map[string]voxel.ID{"punemiau.scworld": voxel.Chest, "scnet-xml": voxel.Air} {
		w := worldtest.OpenSample(t, sample)
		setHarmlessMode(t, w)
		inventory := findFirstInventory(t, w, ownerBlock)
		result, err := entities.ChangeSlots(w, inventory.InventoryOwner, voxel.Stack{Slot: inventory.Stacks[0].Slot})
		if updatedInventory, _ := entities.FindInventory(w, inventory.InventoryOwner); err != nil || len(updatedInventory.Stacks) != len(inventory.Stacks)-1 || len(result.Notes) != 1 || !strings.HasPrefix(result.Notes[0].String(), "Lost ") {
			t.Errorf("%s: %q, %v", sample, result.Notes, err)
		}
	}
}

func TestChangeSlotsRejectsInvalidStacks(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version22, 1)
	chestOwner := gamestate.InventoryOwner{Pos: findFirstChest(w)}
	for expected, stack := range map[string]voxel.Stack{
		"from 0 to 15":             {Slot: 16, Item: voxel.Bread.Cell(), Count: 1},
		"at most 12":               {Item: voxel.Bread.Cell(), Count: 13},
		"at most 1 ":               {Item: voxel.IronAxe.Cell(), Count: 2},
		"from 0 to 150":            {Item: items.WithWear(voxel.IronAxe.Cell(), 151), Count: 1},
		"cannot hold water":        {Item: voxel.Water.Cell(), Count: 1},
		"no sapling with data 5":   {Item: voxel.NewCell(voxel.Sapling, 5), Count: 1},
		"no clothing with data 38": {Item: voxel.NewCell(voxel.Clothing, 38), Count: 1},
		"in this version of the g": {Item: stoneShovel.Cell(), Count: 1},
	} {
		if _, err := entities.ChangeSlots(w, chestOwner, voxel.Stack{Slot: 5, Item: voxel.Bread.Cell(), Count: 1}, stack); err == nil || !strings.Contains(err.Error(), expected) {
			t.Errorf("actual: %v, expected %q", err, expected)
		}
	}
	for _, invalidOwner := range []gamestate.InventoryOwner{{PlayerNumber: 1}, {Pos: chestOwner.Pos.Add(0, 1, 0)}, {Pos: chestOwner.Pos.Add(0, 999, 0)}} {
		if _, err := entities.ChangeSlots(w, invalidOwner); err == nil {
			t.Errorf("%v is taken for a inventory", invalidOwner)
		}
	}
	if inventory, _ := entities.FindInventory(w, chestOwner); len(inventory.Stacks) > 0 {
		t.Errorf("a refused change has left %v", inventory.Stacks)
	}
}

func TestChangeSignKeepsURLAndEscapesText(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version24, 1)
	pos, tx := findFirstChest(w).Add(0, 1, 0), w.Begin("Build")
	tx.SetCell(pos, voxel.WoodenPostedSign.Cell())
	tx.SetDetail(pos, voxel.Detail{Lines: []string{"one", "two"}, Colors: []voxel.RGB{{R: 9}}, URL: "example"})
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	text := entities.SignText{{Text: ` <a href="x">&`}, {}, {Text: "три", Color: voxel.RGB{G: 200}}}
	_, err = entities.ChangeSign(w, pos, text)
	if actual, _ := entities.ReadSign(w, pos); err != nil || actual != text || w.Details()[pos].URL != "example" {
		t.Errorf("the sign has %v; %v", w.Details()[pos], err)
	}
	if _, err := entities.ChangeSign(w, pos, entities.SignText{{Text: "a\nb"}}); err == nil {
		t.Error("a line break is accepted")
	}
	if _, err := entities.ChangeSign(w, pos.Add(0, -1, 0), text); err == nil {
		t.Error("a chest is taken for a sign")
	}
}

func TestMoveSpawnMovesAllSpawnPointsInCell(t *testing.T) {
	for _, sample := range []string{"woodford.scworld", "punemiau.scworld"} {
		w := worldtest.OpenSample(t, sample)
		spawnPos := w.Info().Spawns[0].Cell()
		_, err := entities.MoveSpawn(w, spawnPos, spawnPos.Add(5, 20, 0))
		worldtest.Must(t, err)
		if _, err := entities.MoveSpawn(w, spawnPos, spawnPos); err == nil || w.Info().Spawns[0].Cell() != spawnPos.Add(5, 20, 0) {
			t.Errorf("%s has %v", sample, w.Info().Spawns)
		}
	}
}

// openPatchedSample opens a copy of sample after replacing pattern in its project file.
func openPatchedSample(t *testing.T, sample, pattern, replacement string) *world.World {
	t.Helper()
	worldtest.SetTempHome(t)
	return openPatchedDirectory(t, samples.CopyAsDirectory(t, sample), pattern, replacement)
}

func openPatchedDirectory(t *testing.T, dir, pattern, replacement string) *world.World {
	t.Helper()
	path := filepath.Join(dir, "Project.xml")
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	patchedXML := regexp.MustCompile(pattern).ReplaceAllString(string(data), replacement)
	if patchedXML == string(data) {
		t.Fatalf("%s has no %s", path, pattern)
	}
	worldtest.Must(t, os.WriteFile(path, []byte(patchedXML), 0o600))
	return worldtest.Open(t, dir, false)
}

func TestChangeSlotsRejectsModContainer(t *testing.T) {
	w := openPatchedSample(t, "played/game24", "08550017-af17", "11111111-af17")
	chestOwner := gamestate.InventoryOwner{Pos: voxel.BlockPos{X: -79, Y: 73, Z: -63}}
	if _, err := entities.ChangeSlots(w, chestOwner, voxel.Stack{Item: voxel.Bread.Cell(), Count: 1}); err == nil || w.IsModified() {
		t.Errorf("the chest was changed; %v", err)
	}
}

func TestOutOfRangeSlotDoesNotExtendUnmoddedChest(t *testing.T) {
	w := openPatchedSample(t, "worlds/punemiau.scworld", `"Slot3"`, `"Slot30"`)
	for _, candidateInventory := range w.GameState().Inventories() {
		if candidateInventory.Block == voxel.Chest && candidateInventory.SlotCount != 16 {
			t.Errorf("the chest at %v has %d slots", candidateInventory.Pos, candidateInventory.SlotCount)
		}
	}
}

func TestCountChangeKeepsStoredItemValue(t *testing.T) {
	// Cobblestone with data 16, which exceeds the 4 data bits of this version's cells.
	w := openPatchedSample(t, "worlds/punemiau.scworld", `("Contents" Type="[^"]*" Value=)"5"`, `$1"65541"`)
	inventory, err := entities.FindInventory(w, gamestate.InventoryOwner{Pos: voxel.BlockPos{X: 2438, Y: 65, Z: 5869}})
	worldtest.Must(t, err)
	stack := inventory.StackAt(0)
	stack.Count--
	_, err = entities.ChangeSlots(w, inventory.InventoryOwner, stack)
	worldtest.Must(t, err)
	if addedLines, _ := saveAndDiffProject(t, w); strings.Contains(addedLines, "Contents") || !strings.Contains(addedLines, "Count") {
		t.Errorf("added:\n%s", addedLines)
	}
}

func TestAddingItemsToDeadPlayerWarns(t *testing.T) {
	w := worldtest.OpenSample(t, "punemiau.scworld")
	result, err := entities.ChangeSlots(w, gamestate.InventoryOwner{PlayerNumber: 1}, voxel.Stack{Item: voxel.Bread.Cell(), Count: 1})
	worldtest.Must(t, err)
	expectLines(t, strings.Join(message.FormatEnglish(result.Notes), "\n"), "is dead")
}

func TestChangeSignWithDuplicateEntries(t *testing.T) {
	w := openPatchedSample(t, "played/game24", `<Values Name="Texts">`, `$0<Values Name="9"><Value Name="Point" Type="Point3" Value="-79,73,-61" /></Values>`)
	pos, text := voxel.BlockPos{X: -79, Y: 73, Z: -61}, entities.SignText{{Text: "new"}}
	_, err := entities.ChangeSign(w, pos, text)
	if actual, _ := entities.ReadSign(w, pos); err != nil || actual != text {
		t.Errorf("the sign has %v; %v", actual, err)
	}
}

func TestChangeSlotsAcceptsEachOfferedItem(t *testing.T) {
	for _, version := range []voxel.Version{voxel.Version128, voxel.Version21, voxel.Version24} {
		w := worldtest.NewIsland(t, version, 1)
		blocks, chestOwner := w.Catalogue(), gamestate.InventoryOwner{Pos: findFirstChest(w)}
		for _, kind := range items.ListKinds(blocks, nil) {
			stacks := []voxel.Stack{{Item: kind.Item, Count: 1}}
			for _, property := range items.ListProperties(blocks, kind.Item) {
				for _, index := range []int{0, 1, len(property.Choices) - 1} {
					stacks = append(stacks, voxel.Stack{Slot: len(stacks), Item: property.Choices[index].Item, Count: 1})
				}
			}
			if _, err := entities.ChangeSlots(w, chestOwner, stacks...); err != nil {
				t.Errorf("in %v, %s: %v", version, kind.Name, err)
			}
		}
	}
}

func findFirstChest(w *world.World) voxel.BlockPos {
	inventories := w.GameState().Inventories()
	return inventories[slices.IndexFunc(inventories, func(candidateInventory gamestate.Inventory) bool { return candidateInventory.Block == voxel.Chest })].Pos
}
