package dialogs

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"terrace/app/internal/uitest"
	"terrace/app/ui"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world/gamestate"
)

// newPlayerFixture returns a flat world with one player, whose health is a fraction such as "0.5".
func newPlayerFixture(t *testing.T, health string) *fixture {
	path := saveAsDirectory(t, generateWorld(t, voxel.Version22, tools.FlatTerrain))
	projectPath := filepath.Join(path, "Project.xml")
	projectXML, err := os.ReadFile(projectPath)
	worldtest.Must(t, err)
	entitiesXML := `<Entities><Entity Id="900" Guid="bef1b918-6418-41c9-a598-95e8ffd39ab3" Name="MalePlayer">
<Values Name="Body"><Value Name="Position" Type="Vector3" Value="4.5,71,2.5" /></Values>
<Values Name="Health"><Value Name="Health" Type="float" Value="` + health + `" /></Values></Entity></Entities>`
	worldtest.Must(t, os.WriteFile(projectPath, bytes.Replace(projectXML, []byte("<Entities />"), []byte(entitiesXML), 1), 0o666))
	return newFixture(t, worldtest.Open(t, path, false))
}

func TestWorldSettingsAppliesEditedValues(t *testing.T) {
	f := newFlatFixture(t)
	hadWeather := f.world.GameState().Settings().HasWeather
	ShowWorldSettings(f.dialogContext)
	f.ReplaceText(f.listTextFields()[0], " Renamed ")
	f.SelectOption("Cruel")
	f.RequireCheckBox("Rain, snow and lightning").SetChecked(!hadWeather)
	uitest.ExpectEqual(t, "name before Apply", f.world.GameState().Settings().Name, "Test")
	f.TapButton("Apply")
	settings := f.world.GameState().Settings()
	uitest.ExpectEqual(t, "name", settings.Name, "Renamed")
	uitest.ExpectEqual(t, "game mode", settings.GameMode, "Cruel")
	uitest.ExpectEqual(t, "weather", settings.HasWeather, !hadWeather)
	f.expectDialogClosed()
}

func TestWorldSettingsMovesPlayerToGroundAtMapCenter(t *testing.T) {
	f := newPlayerFixture(t, "0.5")
	f.camera.center = voxel.ColumnPos{X: -9, Z: 8}
	ShowWorldSettings(f.dialogContext)
	positionField := f.listTextFields()[1]
	uitest.ExpectEqual(t, "initial position", positionField.Text, "4, 71, 2")
	for _, button := range uitest.FindAll[*widget.Button](f.Window) {
		if button.Text == "Middle of the map" {
			test.Tap(button)
		}
	}
	f.ReplaceText(f.listNumberBoxes()[0], "80")
	f.TapButton("Apply")
	player := f.world.GameState().Settings().Players[0]
	uitest.ExpectEqual(t, "position", *player.Position, voxel.BlockPos{X: -9, Y: flatGroundY + 1, Z: 8})
	uitest.ExpectEqual(t, "health", *player.Health, 80)
}

func TestWorldSettingsStaysOpenForInvalidPosition(t *testing.T) {
	f := newPlayerFixture(t, "1")
	ShowWorldSettings(f.dialogContext)
	f.ReplaceText(f.listTextFields()[0], "Renamed")
	f.ReplaceText(f.listTextFields()[1], "north")
	f.TapButton("Apply")
	if len(f.Errors) != 1 || !strings.Contains(f.Errors[0].Error(), `"north"`) {
		t.Errorf("errors = %v, expected one that quotes the text", f.Errors)
	}
	uitest.ExpectEqual(t, "dialog open", f.TopDialog() != nil, true)
	uitest.ExpectEqual(t, "name", f.world.GameState().Settings().Name, "Test")
}

func TestWorldSettingsRevivesDeadPlayer(t *testing.T) {
	f := newPlayerFixture(t, "0")
	ShowWorldSettings(f.dialogContext)
	f.RequireCheckBox("Revive").SetChecked(true)
	f.TapButton("Apply")
	uitest.ExpectEqual(t, "health", *f.world.GameState().Settings().Players[0].Health, 100)
}

func TestSettingDropDownPreservesUnknownValue(t *testing.T) {
	value := "Modded"
	dropDown := newSettingDropDown(&value, []string{"Creative", "Cruel"})
	uitest.ExpectEqual(t, "value", value, "Modded")
	uitest.ExpectEqual(t, "options", strings.Join(dropDown.Options, ","), "Creative,Cruel,Modded")
}

func TestDetailsShowsPathOnlyForSavedWorld(t *testing.T) {
	f := newFlatFixture(t)
	ShowDetails(f.dialogContext)
	f.ExpectText("Seed\n12345", "Saved chunks\n4", "256 blocks high")
	uitest.ExpectEqual(t, "path row shown for an unsaved world", f.HasText("Place\n"), false)
	f.TapButton("Close")

	saveAsDirectory(t, f.world)
	ShowDetails(f.dialogContext)
	f.ExpectText("Place\n" + f.world.Path())
}

func TestStartingKitAppliesSettingsAndAddsPlayer(t *testing.T) {
	f := newFlatFixture(t)
	ShowWorldSettings(f.dialogContext)
	f.SelectOption("Adventure")
	f.RequireCheckBox("Werewolves").SetChecked(false)
	f.ReplaceText(f.listTextFields()[1], "5, 6")
	f.TapButton("Starting kit…")
	f.WaitForText("does not choose a name or a skin")
	uitest.ExpectEqual(t, "player count before the answer", len(f.world.GameState().Settings().Players), 0)
	f.TapButton("Add the player")
	f.WaitForText("Hotbar")
	settings := f.world.GameState().Settings()
	uitest.ExpectEqual(t, "game mode", settings.GameMode, "Adventure")
	uitest.ExpectEqual(t, "supernatural creatures", settings.Rules[gamestate.SupernaturalCreatures], false)
	uitest.ExpectEqual(t, "position", *settings.Players[0].Position, voxel.BlockPos{X: 5, Y: flatGroundY + 1, Z: 6})
}

func TestWorldSettingsOmitsRulesThatVersionLacks(t *testing.T) {
	f := newFixture(t, generateWorld(t, voxel.Version21, tools.FlatTerrain))
	ShowWorldSettings(f.dialogContext)
	uitest.ExpectEqual(t, "check box count, with that of the weather", len(uitest.FindAll[*ui.CheckBox](f.Window)), 5)
}

func TestPublishCheckRunsAgainAfterFix(t *testing.T) {
	f := newFlatFixture(t)
	settings := f.world.GameState().Settings()
	settings.Name, settings.GameMode = "My map!", gamestate.AdventureMode
	_, err := entities.ChangeSettings(f.world, settings)
	worldtest.Must(t, err)
	ShowPublishCheck(f.dialogContext, PublishActions{StartSave: func(onSaved func()) {
		saveAsDirectory(t, f.world)
		onSaved()
	}})
	f.WaitForText("may not upload it")
	f.TapButton("Rename…")
	f.ReplaceText(f.listTextFields()[0], "My map")
	f.TapButton("Apply")
	f.WaitForText("cannot restart the adventure")
	uitest.ExpectEqual(t, "name row shown", f.HasText("may not upload it"), false)
	f.TapButton("Save")
	f.WaitForText("Ready to publish")
}

func TestPublishCheckWritesSnapshotOfUneditedWorld(t *testing.T) {
	path := saveAsDirectory(t, generateWorld(t, voxel.Version24, tools.FlatTerrain))
	projectPath := filepath.Join(path, "Project.xml")
	projectXML, err := os.ReadFile(projectPath)
	worldtest.Must(t, err)
	worldtest.Must(t, os.WriteFile(projectPath, bytes.Replace(projectXML, []byte("Creative"), []byte("Adventure"), 1), 0o666))
	f := newFixture(t, worldtest.Open(t, path, false))
	ShowPublishCheck(f.dialogContext, PublishActions{})
	f.WaitForText("cannot restart the adventure")
	f.TapButton("Save")
	f.WaitForText("Ready to publish")
}
