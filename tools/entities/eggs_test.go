package entities_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// copyChestWithEggs returns a clip of a chest of w with cooked boar eggs in slot 0 and pigeon eggs in slot 1. It
// fails unless w stores the boar eggs as expectedValue.
func copyChestWithEggs(t *testing.T, w *world.World, expectedValue string) tools.Clip {
	const cookedBoarData, pigeonData = 33<<4 | 1, 3 << 4
	pos := placeChests(t, w, 1)[0]
	_, err := entities.ChangeSlots(w, gamestate.InventoryOwner{Pos: pos},
		voxel.Stack{Item: voxel.NewCell(voxel.Egg, cookedBoarData), Count: 1}, voxel.Stack{Slot: 1, Item: voxel.NewCell(voxel.Egg, pigeonData), Count: 5})
	worldtest.Must(t, err)
	if actual := findSavedChest(t, saveAndReadProject(t, w), pos).getValue("Slot0", "Contents"); actual != expectedValue {
		t.Fatalf("the source stores %s, expected %s", actual, expectedValue)
	}
	selection, err := tools.SelectArea(pos.Column().Area())
	worldtest.Must(t, err)
	clip, err := tools.Region{Selection: selection, Heights: &tools.Range{Low: pos.Y, High: pos.Y}}.Copy(t.Context(), w, w, nil)
	worldtest.Must(t, err)
	return clip
}

// newForkIsland returns a world that declares the version of the multiplayer fork.
func newForkIsland(t *testing.T) *world.World {
	w, path := worldtest.NewIsland(t, voxel.Version24, 1), filepath.Join(t.TempDir(), "World")
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	forkPath := filepath.Join(t.TempDir(), "Fork") // w holds the lock on path
	worldtest.Must(t, os.CopyFS(forkPath, os.DirFS(path)))
	return openPatchedDirectory(t, forkPath, ` Version="2.4"`, ` Version="SCNET-1"`)
}

func TestPasteConvertsEggNumbers(t *testing.T) {
	const boar23, boar24, pigeon23, pigeon24 = "802934", "8667254", "12583030", "786550"
	clips := map[string]tools.Clip{
		"2.3":  copyChestWithEggs(t, worldtest.NewIsland(t, voxel.Version23, 1), boar23),
		"2.4":  copyChestWithEggs(t, worldtest.NewIsland(t, voxel.Version24, 1), boar24),
		"fork": copyChestWithEggs(t, newForkIsland(t), boar23),
	}
	for _, name := range []string{"2.3", "2.4", "fork"} {
		record, err := clips[name].ToRecord()
		worldtest.Must(t, err)
		clips["library "+name], err = tools.NewClipFromRecord(record)
		worldtest.Must(t, err)
	}
	for version, expected := range map[voxel.Version][2]string{voxel.Version22: {boar23, ""}, voxel.Version23: {boar23, pigeon23}, voxel.Version24: {boar24, pigeon24}} {
		for name, clip := range clips {
			w, pos := worldtest.NewIsland(t, version, 1), voxel.BlockPos{X: 3, Y: 112, Z: 3}
			result, err := tools.Paste{Clip: clip, Position: pos}.Apply(t.Context(), w, tools.Options{})
			worldtest.Must(t, err)
			chest := findSavedChest(t, saveAndReadProject(t, w), pos)
			actual := [2]string{chest.getValue("Slot0", "Contents"), chest.getValue("Slot1", "Contents")}
			notes := strings.Join(message.FormatEnglish(result.Notes()), " ")
			if actual != expected || strings.Contains(notes, "pigeon egg × 5") != (expected[1] == "") {
				t.Errorf("from %s to %v: values = %q, expected %q; notes: %s", name, version, actual, expected, notes)
			}
		}
	}
}
