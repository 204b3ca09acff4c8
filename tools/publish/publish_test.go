package publish_test

import (
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/entities"
	"terrace/tools/publish"
	"terrace/voxel"
	"terrace/world"
)

const groundY = 64

// newFlatWorld returns a world in Harmless mode, with its spawn point at 5,65,5 and no player.
func newFlatWorld(t *testing.T) *world.World {
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{
		Name: "Test", Version: voxel.Version24, TerrainKind: tools.FlatTerrain, Seed: 1,
		Area: voxel.Area{Width: 32, Depth: 32}, Ground: voxel.Grass, Level: groundY, Climate: voxel.NewClimate(9, 5),
	}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	setProjectValue(t, w, []string{"Subsystems", "GameInfo"}, "GameMode", "Game.GameMode", "Harmless")
	setProjectValue(t, w, spawnGroupPath, "GlobalSpawnPosition", "Vector3", "5.5,65,5.5")
	return w
}

var (
	spawnGroupPath = []string{"Subsystems", "Players"}
	bodyGroupPath  = []string{"Entities", "MalePlayer", "Body"}
)

func commitEdit(t *testing.T, w *world.World, edit func(*world.Transaction)) {
	tx := w.Begin("Test")
	edit(tx)
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

func setProjectValue(t *testing.T, w *world.World, groupPath []string, name, typeName, value string) {
	commitEdit(t, w, func(tx *world.Transaction) {
		tx.Project().SetValue(tx.GameState().Document.Root, groupPath, name, typeName, value)
	})
}

func expectIssues(t *testing.T, w *world.World, expectedKinds ...publish.IssueKind) []publish.Issue {
	t.Helper()
	issues, err := publish.Check(t.Context(), w, nil)
	worldtest.Must(t, err)
	if !slices.EqualFunc(issues, expectedKinds, func(issue publish.Issue, kind publish.IssueKind) bool { return issue.Kind == kind }) {
		t.Fatalf("issues %v, expected %v", issues, expectedKinds)
	}
	return issues
}

func TestFixResolvesIssueInOneUndoStep(t *testing.T) {
	for name, c := range map[string]struct {
		hasPlayer                  bool
		groupPath                  []string
		valueName, typeName, value string
		expectedKind               publish.IssueKind
	}{
		"no spawn point":      {false, spawnGroupPath, "GlobalSpawnPosition", "Vector3", "0,0,0", publish.MissingSpawn},
		"buried spawn point":  {false, spawnGroupPath, "GlobalSpawnPosition", "Vector3", "5,30,5", publish.UnsafeSpawn},
		"buried respawn":      {true, []string{"Subsystems", "Players", "Players", "1"}, "SpawnPosition", "Vector3", "5,30,5", publish.UnsafeSpawn},
		"player in the air":   {true, bodyGroupPath, "Position", "Vector3", "5,120,5", publish.UnsafeSpawn},
		"player is not alive": {true, []string{"Entities", "MalePlayer", "Health"}, "Health", "float", "0", publish.DeadPlayer},
	} {
		t.Run(name, func(t *testing.T) {
			w := newFlatWorld(t)
			if c.hasPlayer {
				_, err := entities.AddPlayer(w)
				worldtest.Must(t, err)
			}
			setProjectValue(t, w, c.groupPath, c.valueName, c.typeName, c.value)
			_, err := expectIssues(t, w, c.expectedKind)[0].Fix(w)
			worldtest.Must(t, err)
			expectIssues(t, w)
			w.Undo()
			expectIssues(t, w, c.expectedKind)
		})
	}
}

func TestPlayerOnSlabIsSafe(t *testing.T) {
	w := newFlatWorld(t)
	_, err := entities.AddPlayer(w)
	worldtest.Must(t, err)
	commitEdit(t, w, func(tx *world.Transaction) {
		tx.SetCell(voxel.BlockPos{X: 9, Y: groundY + 1, Z: 9}, voxel.StoneSlab.Cell())
	})
	setProjectValue(t, w, bodyGroupPath, "Position", "Vector3", "9.5,65.5,9.5")
	expectIssues(t, w)
}

func TestCheckReportsDamageAndOpenFluid(t *testing.T) {
	w, waterPos := newFlatWorld(t), voxel.BlockPos{X: 20, Y: groundY + 1, Z: 20}
	commitEdit(t, w, func(tx *world.Transaction) { tx.SetCell(waterPos, voxel.Water.Cell()) })
	setProjectValue(t, w, []string{"Subsystems", "GameInfo"}, "IsFriendlyFireEnabled", "int", "1")
	if positions := expectIssues(t, w, publish.Damage, publish.OpenFluid)[1].Positions; !slices.Contains(positions, waterPos) {
		t.Errorf("positions %v, expected %v", positions, waterPos)
	}
}

func TestUnsavedEditMakesSnapshotStale(t *testing.T) {
	w := newFlatWorld(t)
	setProjectValue(t, w, []string{"Subsystems", "GameInfo"}, "GameMode", "Game.GameMode", "Adventure")
	expectIssues(t, w, publish.MissingSnapshot)
	_, err := w.SaveAs(t.Context(), t.TempDir()+"/Map.scworld", false, nil)
	worldtest.Must(t, err)
	expectIssues(t, w)
	setProjectValue(t, w, spawnGroupPath, "GlobalSpawnPosition", "Vector3", "6.5,65,6.5")
	expectIssues(t, w, publish.StaleSnapshot)
}
