package dialogs

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/app/internal/uitest"
	"terrace/voxel"
)

var boarPos = voxel.BlockPos{X: -14, Y: flatGroundY + 1, Z: -14}

func newEntityFixture(t *testing.T) *fixture {
	f := newFlatFixture(t)
	f.placeBlock(chestPos, voxel.Chest, &voxel.Detail{Items: []voxel.Stack{{Item: voxel.Bread.Cell(), Count: 6}}})
	f.placeBlock(signPos, voxel.WoodenPostedSign, &voxel.Detail{Lines: []string{"Bakery"}})
	f.placeBlock(boarPos, voxel.Air, &voxel.Detail{Creatures: []string{"Wildboar"}})
	return f
}

func (f *fixture) newFinder() Finder { return Finder{f.dialogContext, f.setMarker} }

func (f *fixture) showFindDialog() {
	f.newFinder().ShowDialog()
	f.WaitForWorker()
}

// expectResultPositions checks the rows of the Find dialog, except the terrain queries.
func (f *fixture) expectResultPositions(expected ...voxel.BlockPos) {
	f.t.Helper()
	var actual []voxel.BlockPos
	for _, result := range uitest.FindAll[*locationList](f.Window)[0].locations {
		if result.query == nil {
			actual = append(actual, result.pos)
		}
	}
	if !slices.Equal(actual, expected) {
		f.t.Errorf("result positions for %q = %v, expected %v", f.listTextFields()[0].Text, actual, expected)
	}
}

func TestFindSortsEntitiesByDistanceFromOrigin(t *testing.T) {
	f := newEntityFixture(t)
	f.camera.center = voxel.ColumnPos{X: 15, Z: 15}
	f.showFindDialog()
	f.expectResultPositions(chestPos, signPos, boarPos)
	f.TapButton("Near the middle of the map")
	f.expectResultPositions(signPos, chestPos, boarPos)
	f.TapButton("Near the spawn point")
	f.expectResultPositions(chestPos, signPos, boarPos)
}

func TestFindMatchesNamesKindsItemsAndSignText(t *testing.T) {
	f := newEntityFixture(t)
	f.showFindDialog()
	for text, expected := range map[string]voxel.BlockPos{"boar": boarPos, "animals": boarPos, "chest": chestPos, " bakery ": signPos, "signs": signPos} {
		f.ReplaceText(f.listTextFields()[0], text)
		f.expectResultPositions(expected)
	}
	f.ReplaceText(f.listTextFields()[0], "bread")
	f.ExpectText("Chest: Bread × 6")
	f.ReplaceText(f.listTextFields()[0], "zzzz")
	f.expectResultPositions()
	f.ExpectText("Nothing has that name.")
}

func TestFindOpensEditorOfSelectedEntity(t *testing.T) {
	f := newEntityFixture(t)
	f.showFindDialog()
	f.TypeText("sign") // also the name of four blocks, which must not precede the sign
	f.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "camera center", f.camera.center, signPos.Column())
	uitest.ExpectEqual(t, "marker position", f.markerPos, signPos)
	uitest.ExpectEqual(t, "first line in the sign editor", f.listTextFields()[0].Text, "Bakery")
}

func TestFindMarksBuriedBlockWithItsDepth(t *testing.T) {
	f := newFlatFixture(t)
	nearPos, farPos := voxel.BlockPos{X: 1, Y: flatGroundY - 5}, voxel.BlockPos{X: -15, Y: flatGroundY - 20, Z: 6}
	f.placeBlock(nearPos, voxel.Semiconductor, nil)
	f.placeBlock(farPos, voxel.Semiconductor, nil)
	f.showFindDialog()
	f.TypeText("semiconductor")
	f.PressKey(fyne.KeyReturn)
	f.expectResultPositions(nearPos, farPos)
	f.PressKey(fyne.KeyDown)
	f.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "marker position", f.markerPos, farPos)
	uitest.ExpectEqual(t, "marker caption", f.markerCaption, "20 blocks under the ground")
	f.expectDialogClosed()
}

func TestCommandSearchGoesToFoundCreature(t *testing.T) {
	f := newEntityFixture(t)
	ShowCommandSearch(f.Host, []SearchEntry{{Name: "Paste", Description: "From the clipboard"}}, f.newFinder().FindEntries)
	f.TypeText("boar")
	f.PressKey(fyne.KeyReturn)
	uitest.ExpectEqual(t, "marker position", f.markerPos, boarPos)
	uitest.ExpectEqual(t, "marker caption", f.markerCaption, "Wild boar")
	f.expectDialogClosed()
}

func TestCommandSearchRunsTerrainQueryInFindDialog(t *testing.T) {
	f := newFlatFixture(t)
	f.placeBlock(chestPos, voxel.Semiconductor, nil)
	ShowCommandSearch(f.Host, nil, f.newFinder().FindEntries)
	f.TypeText("cave")
	f.ExpectText("Find caves")
	f.ReplaceText(f.listTextFields()[0], "semiconductor")
	f.PressKey(fyne.KeyReturn)
	f.expectResultPositions(chestPos)
}

func TestCommandSearchDefersEnterUntilResultsArrive(t *testing.T) {
	window, isExecuted := uitest.NewWindow(t), false
	var deliverEntries func([]SearchEntry)
	ShowCommandSearch(window.Host, nil, func(_ context.Context, _ string, onDone func([]SearchEntry)) { deliverEntries = onDone })
	window.TypeText("boar")
	window.PressKey(fyne.KeyReturn)
	deliverEntries([]SearchEntry{{Name: "Wildboar", Action: func() { isExecuted = true }}})
	uitest.ExpectEqual(t, "entry executed", isExecuted, true)
}

func findNoEntries(_ context.Context, _ string, onDone func([]SearchEntry)) { onDone(nil) }

func TestRankEntriesPrefersNameMatches(t *testing.T) {
	entries := []SearchEntry{
		{Name: "Flatten", Description: "Levels sand dunes"},
		{Name: "Water", Description: "Lakes"},
		{Name: "Sandstone"},
		{Name: "Sand"},
	}
	var names []string
	for _, entry := range slices.Concat(rankEntries(entries, "sand")) {
		names = append(names, entry.Name)
	}
	uitest.ExpectEqual(t, "ranked names", strings.Join(names, ","), "Sand,Sandstone,Flatten")
}

func TestCommandSearchRunsHighlightedEntry(t *testing.T) {
	for name, testCase := range map[string]struct {
		text     string
		keys     []fyne.KeyName
		expected string
	}{
		"first entry by default": {"", nil, "Save"},
		"filtered":               {"undo", nil, "Undo"},
		"down":                   {"save", []fyne.KeyName{fyne.KeyDown}, "Save as"},
		"clamped at the end":     {"", []fyne.KeyName{fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyUp}, "Save as"},
		"clamped at the start":   {"", []fyne.KeyName{fyne.KeyUp}, "Save"},
		"no match":               {"zzzz", nil, ""},
	} {
		t.Run(name, func(t *testing.T) {
			window, executedName := uitest.NewWindow(t), ""
			var entries []SearchEntry
			for _, name := range []string{"Save", "Save as", "Undo"} {
				entries = append(entries, SearchEntry{Name: name, Action: func() { executedName = name }})
			}
			ShowCommandSearch(window.Host, entries, findNoEntries)
			window.TypeText(testCase.text)
			for _, key := range append(testCase.keys, fyne.KeyReturn) {
				window.PressKey(key)
			}
			uitest.ExpectEqual(t, "executed entry", executedName, testCase.expected)
			uitest.ExpectEqual(t, "dialog open", window.TopDialog() != nil, testCase.expected == "")
		})
	}
}

func TestCommandSearchExplainsDisabledEntry(t *testing.T) {
	window := uitest.NewWindow(t)
	ShowCommandSearch(window.Host, []SearchEntry{{Name: "Copy"}}, findNoEntries)
	window.PressKey(fyne.KeyReturn)
	window.ExpectText("That cannot be done just now.")
}

func TestListMenuShortcutsIncludesSubmenusAndStripsLabels(t *testing.T) {
	newItem := func(label string, key fyne.KeyName, modifier fyne.KeyModifier) *fyne.MenuItem {
		return &fyne.MenuItem{Label: label, Shortcut: &desktop.CustomShortcut{KeyName: key, Modifier: modifier}}
	}
	menu := fyne.NewMenu("Edit",
		newItem("Undo: Flatten", fyne.KeyZ, fyne.KeyModifierShortcutDefault),
		fyne.NewMenuItem("No shortcut", nil),
		&fyne.MenuItem{Label: "More", ChildMenu: fyne.NewMenu("", newItem("Apply…", fyne.KeyReturn, fyne.KeyModifierShift))},
		newItem("Grid", fyne.KeyG, 0))
	expected := [][2]string{{"Ctrl+Z", "Undo"}, {"Shift+Enter", "Apply"}, {"G", "Grid"}}
	if runtime.GOOS == "darwin" {
		expected[0][0] = "Cmd+Z"
	}
	if actual := listMenuShortcuts(menu); !slices.Equal(actual, expected) {
		t.Errorf("shortcuts = %v, expected %v", actual, expected)
	}
}
