package entities_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

// saveAndDiffProject saves w and returns the lines that were added to and removed from its project file.
func saveAndDiffProject(t *testing.T, w *world.World) (addedLines, removedLines string) {
	countProjectLines := func() map[string]int {
		data, err := os.ReadFile(filepath.Join(w.Path(), "Project.xml"))
		worldtest.Must(t, err)
		counts := map[string]int{}
		for line := range strings.Lines(string(data)) {
			counts[strings.TrimSpace(line)]++
		}
		return counts
	}
	countsBefore := countProjectLines()
	_, err := w.Save(t.Context(), nil)
	worldtest.Must(t, err)
	countsAfter := countProjectLines()
	for line, count := range countsAfter {
		addedLines += strings.Repeat(line+"\n", max(count-countsBefore[line], 0))
	}
	for line, count := range countsBefore {
		removedLines += strings.Repeat(line+"\n", max(count-countsAfter[line], 0))
	}
	return addedLines, removedLines
}

func TestChangeSettingsRevivesAndMovesPlayer(t *testing.T) {
	worldtest.SetTempHome(t)
	w := worldtest.Open(t, samples.CopyAsDirectory(t, "worlds/punemiau.scworld"), false)
	oldSettings, settings := w.GameState().Settings(), w.GameState().Settings()
	if result, err := entities.ChangeSettings(w, settings); result.Stats.IsProjectChanged || err != nil || *settings.Players[0].Health != 0 || settings.GameMode != "Cruel" {
		t.Fatalf("unchanged rules %+v gave %v, %v", settings, result, err)
	}
	basePos := voxel.BlockPos{X: 2448, Y: 65, Z: 5850}
	settings.Name, settings.GameMode, settings.TimeOfDay, settings.HasWeather = `A <new> "name"`, "Harmless", "Day", !oldSettings.HasWeather
	settings.Players[0] = gamestate.Player{Name: "Player", Position: &basePos, Spawn: &basePos, Health: new(80)}
	_, err := entities.ChangeSettings(w, settings)
	worldtest.Must(t, err)
	w.Undo()
	if !reflect.DeepEqual(w.GameState().Settings(), oldSettings) || w.IsModified() {
		t.Error("undo did not bring the old settings back")
	}
	w.Redo()
	settings.Spawn = &basePos // before version 2.1 the player's spawn point is the world's
	addedLines, removedLines := saveAndDiffProject(t, w)
	for _, expected := range []string{`"Health" Type="float" Value="0.8"`, `"GameMode" Type="Game.GameMode" Value="Harmless"`, `"Position" Type="Vector3" Value="2448.5,`} {
		if !strings.Contains(addedLines, expected) {
			t.Errorf("%s is not among\n%s", expected, addedLines)
		}
	}
	if !strings.Contains(removedLines, "DeathTime") || strings.Count(removedLines, "\n") > 14 || !reflect.DeepEqual(worldtest.Open(t, w.Path(), true).GameState().Settings(), settings) {
		t.Errorf("removed:\n%s", removedLines)
	}
}

func TestChangeSettingsRejectsInvalidValues(t *testing.T) {
	w := worldtest.OpenSample(t, "woodford.scworld")
	for expected, modifySettings := range map[string]func(*gamestate.Settings){
		"one of Creative": func(s *gamestate.Settings) { s.GameMode = "Survival" },
		"version 2.4":     func(s *gamestate.Settings) { s.Season = "Winter" },
		"one line":        func(s *gamestate.Settings) { s.Name = "a\nb" },
		"from 1 to 100":   func(s *gamestate.Settings) { s.Players[0].Health = new(0) },
	} {
		settings := w.GameState().Settings()
		modifySettings(&settings)
		if _, err := entities.ChangeSettings(w, settings); err == nil || !strings.Contains(err.Error(), expected) || w.IsModified() {
			t.Errorf("expected an error with %q, got %v", expected, err)
		}
	}
}

func TestSeasonIsStoredAsItsMidpoint(t *testing.T) {
	worldtest.SetTempHome(t)
	w := worldtest.Open(t, samples.CopyAsDirectory(t, "worlds/scnet-xml"), false)
	settings := w.GameState().Settings()
	settings.Season = "Winter"
	_, err := entities.ChangeSettings(w, settings)
	worldtest.Must(t, err)
	if addedLines, _ := saveAndDiffProject(t, w); addedLines != `<Value Name="TimeOfYear" Type="float" Value="0.625" />`+"\n" {
		t.Errorf("added %q", addedLines)
	}
}

func TestInstalledWorldsAreFound(t *testing.T) {
	w, appDataDir := worldtest.NewIsland(t, voxel.Version22, 1), t.TempDir()
	t.Setenv("LOCALAPPDATA", appDataDir)
	path := filepath.Join(appDataDir, "Packages", "20961CandyRufusGames.Survivalcraft2_c7jxg4av36ap6", "LocalState", "Worlds", "World1")
	_, err := w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	if foundWorlds := storage.FindInstalledWorlds(); len(foundWorlds) == 0 || foundWorlds[len(foundWorlds)-1] != (storage.FoundWorld{Path: path, Name: "Island"}) {
		t.Errorf("found %v", foundWorlds)
	}
}
