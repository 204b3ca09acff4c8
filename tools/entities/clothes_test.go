package entities_test

import (
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world/gamestate"
)

var firstPlayer = gamestate.InventoryOwner{PlayerNumber: 1}

func newWornStack(garmentIndex uint32) voxel.Stack {
	item := voxel.NewCell(voxel.Clothing, garmentIndex)
	slot, _ := gamestate.FindClothingSlot(item)
	return voxel.Stack{Slot: slot, Item: item, Count: 1}
}

func TestClothesAreSavedInAscendingLayers(t *testing.T) {
	w := openPatchedSample(t, "played/game24", `(?s)<Values Name="Clothes">.*?</Values>`, "")
	const ironChestPlate, tShirt, chainMail, leatherBoots, socks = 3, 14, 2, 8, 26
	for _, garmentIndex := range []uint32{ironChestPlate, tShirt, chainMail, leatherBoots, socks} {
		_, err := entities.ChangeSlots(w, firstPlayer, newWornStack(garmentIndex))
		worldtest.Must(t, err)
	}
	root := saveAndReadProject(t, w)
	for part, expected := range map[string]string{"Head": "", "Torso": "229579;32971;49355", "Legs": "", "Feet": "426187;131275"} {
		if actual, isFound := root.findElement("Clothes", part); !isFound || actual.Value != expected {
			t.Errorf("%s = %q, isFound = %t; expected %q", part, actual.Value, isFound, expected)
		}
	}
}

func TestChangeOfClothesKeepsModGarment(t *testing.T) {
	w := openPatchedSample(t, "played/game24", `(Name="Torso" Type="string" Value=)"[^"]*"`, `$1"1638603"`) // garment 100
	_, err := entities.ChangeSlots(w, firstPlayer, newWornStack(14))
	worldtest.Must(t, err)
	if actual := saveAndReadProject(t, w).getValue("Clothes", "Torso"); actual != "229579;1638603" {
		t.Errorf("Torso = %q", actual)
	}
}

func TestClothingSlotRejectsOtherItems(t *testing.T) {
	w := worldtest.OpenSample(t, "woodford.scworld")
	const ironHelmet, socks, undefinedGarment = 10, 26, 38
	for _, item := range []voxel.Cell{voxel.Bread.Cell(), newWornStack(socks).Item, newWornStack(undefinedGarment).Item} {
		if _, err := entities.ChangeSlots(w, firstPlayer, voxel.Stack{Slot: newWornStack(ironHelmet).Slot, Item: item, Count: 1}); err == nil {
			t.Errorf("item %d is accepted on the head", item)
		}
	}
	if _, err := entities.ChangeSlots(worldtest.OpenSample(t, "punemiau.scworld"), firstPlayer, newWornStack(ironHelmet)); err == nil {
		t.Error("a worn garment is accepted in version 1.27")
	}
}
