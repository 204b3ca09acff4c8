package dialogs

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/tools"
	"terrace/voxel"
)

// runNewWorldDialog shows the dialog, calls configure, presses Create and returns the resulting options.
func runNewWorldDialog(t *testing.T, configure func(window *uitest.Window)) (options tools.NewWorldOptions) {
	window := uitest.NewWindow(t)
	ShowNewWorld(window.Host, func(createdOptions tools.NewWorldOptions) { options = createdOptions })
	configure(window)
	window.TapButton("Create")
	return options
}

func setSeedText(window *uitest.Window, text string) {
	uitest.FindAll[*ui.TextField](window)[1].SetText(text)
}

func TestNewWorldHashesSeedTextUnlessNumeric(t *testing.T) {
	options := runNewWorldDialog(t, func(window *uitest.Window) {
		window.TypeText(" Valley ")
		setSeedText(window, "Terrace")
	})
	uitest.ExpectEqual(t, "name", options.Name, "Valley")
	uitest.ExpectEqual(t, "version", options.Version, voxel.Version24)
	uitest.ExpectEqual(t, "seed", options.Seed, 63350)
	uitest.ExpectEqual(t, "seed text", options.SeedText, "Terrace")

	options = runNewWorldDialog(t, func(window *uitest.Window) {
		setSeedText(window, "777")
		window.SelectOption("The number in a world's Details")
	})
	uitest.ExpectEqual(t, "numeric seed", options.Seed, 777)
	uitest.ExpectEqual(t, "text of a numeric seed", options.SeedText, "")
}

func TestNewWorldIslandIsSquare(t *testing.T) {
	options := runNewWorldDialog(t, func(window *uitest.Window) { window.SelectOption("Island, 400 × 400 blocks") })
	uitest.ExpectEqual(t, "island width", options.IslandWidth, 400)
	uitest.ExpectEqual(t, "island depth", options.IslandDepth, 400)
}

func TestNewWorldClearsInapplicableTerrainSettings(t *testing.T) {
	for _, label := range []string{"Flat", "1.28 or later"} {
		options := runNewWorldDialog(t, func(window *uitest.Window) {
			window.SelectOption("2×")
			window.SelectOption(label)
		})
		uitest.ExpectEqual(t, "terrain settings for "+label, options.TerrainSettings, tools.TerrainSettings{})
	}
}

func TestNewWorldCollectsFlatOptions(t *testing.T) {
	options := runNewWorldDialog(t, func(window *uitest.Window) {
		window.SelectOption("Flat")
		for index, text := range []string{"999", "3", "14"} {
			window.ReplaceText(uitest.FindAll[*ui.NumberBox](window)[index], text)
		}
	})
	uitest.ExpectEqual(t, "landscape", options.TerrainKind, tools.FlatTerrain)
	uitest.ExpectEqual(t, "clamped ground height", options.Level, 252)
	uitest.ExpectEqual(t, "climate", options.Climate, voxel.NewClimate(3, 14))
}

func TestNewWorldKeepsClickedSpawnUntilSeedChanges(t *testing.T) {
	var expected voxel.ColumnPos
	clickMap := func(window *uitest.Window) {
		previewMap := uitest.FindAll[*seedMap](window)[0]
		expected = previewMap.center.Add(40, -80) // 4 blocks per pixel
		test.TapAt(previewMap, fyne.NewPos(seedMapSize/2+10, seedMapSize/2-20))
	}
	if spawn := runNewWorldDialog(t, clickMap).Spawn; spawn == nil || *spawn != expected {
		t.Errorf("spawn = %v, expected %v", spawn, expected)
	}
	options := runNewWorldDialog(t, func(window *uitest.Window) {
		clickMap(window)
		setSeedText(window, "other")
	})
	uitest.ExpectEqual(t, "spawn after a seed change", options.Spawn, nil)
}

func TestNewWorldDoesNotOpenOverAnotherDialog(t *testing.T) {
	window := uitest.NewWindow(t)
	ShowAbout(window.Host)
	aboutDialog := window.TopDialog()
	ShowNewWorld(window.Host, nil)
	uitest.ExpectEqual(t, "top dialog", window.TopDialog(), aboutDialog)
}
