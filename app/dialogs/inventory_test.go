package dialogs

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"terrace/app/internal/uitest"
	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/gamestate"
)

// openContainer places a container with stacks at chestPos and shows its dialog.
func (f *fixture) openContainer(id voxel.ID, stacks ...voxel.Stack) {
	f.placeBlock(chestPos, id, &voxel.Detail{Items: stacks})
	ShowInventory(f.dialogContext, gamestate.InventoryOwner{Pos: chestPos})
	f.WaitForWorker()
}

func (f *fixture) readStack(slot int) voxel.Stack {
	f.t.Helper()
	inventory, err := entities.FindInventory(f.world, gamestate.InventoryOwner{Pos: chestPos})
	worldtest.Must(f.t, err)
	return inventory.StackAt(slot)
}

func (f *fixture) addItemByName(name string) {
	f.TypeText(name)
	f.PressKey(fyne.KeyReturn)
}

func TestInventoryAddsFullStacksToEmptySlots(t *testing.T) {
	f := newFlatFixture(t)
	existingStack := voxel.Stack{Slot: 1, Item: voxel.Planks.Cell(), Count: 7}
	f.openContainer(voxel.Chest, existingStack)
	f.addItemByName("bread")
	f.addItemByName("iron axe")
	uitest.ExpectEqual(t, "count in slot 0 before Apply", f.readStack(0).Count, 0)
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "slot 0", f.readStack(0), voxel.Stack{Slot: 0, Item: voxel.Bread.Cell(), Count: 12})
	uitest.ExpectEqual(t, "slot 1", f.readStack(1), existingStack)
	uitest.ExpectEqual(t, "slot 2", f.readStack(2), voxel.Stack{Slot: 2, Item: voxel.IronAxe.Cell(), Count: 1})
	f.expectDialogClosed()
}

func TestInventoryCancelDiscardsChanges(t *testing.T) {
	f := newFlatFixture(t)
	f.openContainer(voxel.Chest)
	f.addItemByName("bread")
	f.PressKey(fyne.KeyEscape)
	uitest.ExpectEqual(t, "count in slot 0", f.readStack(0).Count, 0)
	f.expectDialogClosed()
}

func TestInventoryClampsCountToStackLimit(t *testing.T) {
	for text, expected := range map[string]int{"5": 5, "999": 12, "0": 1} {
		f := newFlatFixture(t)
		f.openContainer(voxel.Chest)
		f.addItemByName("bread")
		f.ReplaceText(f.listNumberBoxes()[0], text)
		f.TapButton("Apply")
		uitest.ExpectEqual(t, "count after typing "+text, f.readStack(0).Count, expected)
	}
}

func TestInventorySetsWearAndPaint(t *testing.T) {
	const redPaint = 14
	f := newFlatFixture(t)
	f.openContainer(voxel.Chest)
	f.addItemByName("iron axe")
	f.ReplaceText(f.listNumberBoxes()[0], "9")
	f.ReplaceText(f.listTextFields()[0], "planks")
	f.PressKey(fyne.KeyReturn)
	f.SelectOption("Red")
	f.ExpectText("Planks · Red")
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "wear", items.DecodeWear(f.world.Catalogue(), f.readStack(0).Item), 9)
	paint, _ := items.DecodePaint(f.world.Catalogue(), f.readStack(1).Item)
	uitest.ExpectEqual(t, "paint", paint, redPaint)
}

func TestInventoryClearsSelectedSlot(t *testing.T) {
	f := newFlatFixture(t)
	f.openContainer(voxel.Chest, voxel.Stack{Slot: 0, Item: voxel.Bread.Cell(), Count: 3}, voxel.Stack{Slot: 2, Item: voxel.Torch.Cell(), Count: 4})
	slotButtons := uitest.FindAll[*draggableButton](f.Window)
	uitest.ExpectEqual(t, "slot count", len(slotButtons), 16)
	test.Tap(slotButtons[2])
	f.TapButton("Empty this slot")
	f.PressKey(fyne.KeyReturn) // applies, since the search text is empty
	uitest.ExpectEqual(t, "count in slot 0", f.readStack(0).Count, 3)
	uitest.ExpectEqual(t, "count in slot 2", f.readStack(2).Count, 0)
	f.expectDialogClosed()
}

func TestInventoryRejectsItemWhenFull(t *testing.T) {
	f := newFlatFixture(t)
	f.openContainer(voxel.Furnace)
	f.ExpectText("To heat", "Fuel", "Result and remains")
	for range 5 {
		f.addItemByName("planks")
	}
	uitest.ExpectEqual(t, "message shown after 5 items", f.HasText("There is no room"), false)
	f.addItemByName("planks")
	f.ExpectText("There is no room")
}

func TestInventoryReportsSearchWithoutMatches(t *testing.T) {
	f := newFlatFixture(t)
	f.openContainer(voxel.Chest)
	f.addItemByName("zzzz")
	f.ExpectText("Nothing has that name")
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "count in slot 0", f.readStack(0).Count, 0)
}

func TestEditorsShowErrorForPositionWithoutEntity(t *testing.T) {
	f := newFlatFixture(t)
	ShowInventory(f.dialogContext, gamestate.InventoryOwner{Pos: chestPos})
	f.WaitForWorker()
	f.ExpectText("That did not work")
	f.TapButton("OK")
	ShowSignEditor(f.dialogContext, signPos)
	f.WaitForWorker()
	f.ExpectText("That did not work")
}

func TestSignEditorStoresLinesAndColors(t *testing.T) {
	const bluePaint = 11
	f := newFlatFixture(t)
	f.placeBlock(signPos, voxel.WoodenPostedSign, &voxel.Detail{Lines: []string{"old", "text", "kept"}})
	ShowSignEditor(f.dialogContext, signPos)
	f.WaitForWorker()
	f.TypeText("Привет")
	f.PressKey(fyne.KeyReturn)
	f.TypeText("a < b")
	f.SelectOption("Blue")
	f.TapButton("Apply")
	text, err := entities.ReadSign(f.world, signPos)
	worldtest.Must(t, err)
	for index, expected := range []string{"Привет", "a < b", "kept", ""} {
		uitest.ExpectEqual(t, fmt.Sprint("line ", index), text[index].Text, expected)
	}
	uitest.ExpectEqual(t, "color of line 0", text[0].Color, f.world.Palette()[bluePaint])
	uitest.ExpectEqual(t, "color of line 1", text[1].Color, voxel.RGB{})
	f.expectDialogClosed()
}

func TestSignColorOptionsIncludeOnlyCustomCurrentColor(t *testing.T) {
	palette, customColor := voxel.DefaultPalette(), voxel.RGB{R: 1, G: 2, B: 3}
	uitest.ExpectEqual(t, "option count for a palette color", len(listSignColorOptions(palette, gamestate.PaintNames{}, palette[3])), 17)
	options := listSignColorOptions(palette, gamestate.PaintNames{}, customColor)
	uitest.ExpectEqual(t, "option count for a custom color", len(options), 18)
	uitest.ExpectEqual(t, "second option", options[1].Value(), customColor)
}

func TestSignEditorShowsAndEnforcesLineLimit(t *testing.T) {
	f := newFlatFixture(t)
	f.placeBlock(signPos, voxel.WoodenPostedSign, nil)
	ShowSignEditor(f.dialogContext, signPos)
	f.WaitForWorker()
	f.TypeText("Привет")
	f.ExpectText("6/64")
	f.TypeText(strings.Repeat("я", entities.MaxSignLineLength))
	f.ExpectText("64/64")
	f.TapButton("Apply")
	f.expectDialogClosed()
}

func TestInventoryOffersReviveOnlyForDeadPlayer(t *testing.T) {
	f := newPlayerFixture(t, "0")
	ShowInventory(f.dialogContext, gamestate.InventoryOwner{PlayerNumber: 1})
	f.WaitForWorker()
	f.TapButton("Revive")
	uitest.ExpectEqual(t, "health", *f.world.GameState().Settings().Players[0].Health, 100)
	f.TapButton("Cancel")

	ShowInventory(f.dialogContext, gamestate.InventoryOwner{PlayerNumber: 1})
	f.WaitForText("Hotbar")
	uitest.ExpectEqual(t, "Revive button for a living player", f.FindButton("Revive"), nil)
}
