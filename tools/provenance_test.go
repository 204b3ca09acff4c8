package tools_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
	"terrace/world/storage"
)

var (
	keepVegetation = tools.TerrainOptions{KeepVegetation: true}
	worldArea      = voxel.Area{Width: 64, Depth: 64}
	towerArea      = voxel.Area{Min: voxel.ColumnPos{X: 20, Z: 20}, Width: 2, Depth: 2}
)

// provenanceFixture is an open world. The ground of a flat one is at y=64.
type provenanceFixture struct {
	*world.World
	t *testing.T
}

func newProvenanceFixture(t *testing.T, kind tools.TerrainKind, area voxel.Area) *provenanceFixture {
	worldtest.SetTempHome(t)
	w, err := tools.NewWorld(t.Context(), tools.NewWorldOptions{Name: "Test", Version: voxel.Version24, TerrainKind: kind, Seed: 12345, Area: area, Ground: voxel.Grass, Level: 64}, nil)
	worldtest.Must(t, err)
	f := &provenanceFixture{w, t}
	t.Cleanup(func() { worldtest.Must(t, f.Close()) })
	return f
}

func (f *provenanceFixture) selectArea(area voxel.Area) tools.Selection {
	selection, err := tools.SelectArea(area)
	worldtest.Must(f.t, err)
	return selection
}

func (f *provenanceFixture) applyOperation(op tools.Operation, area voxel.Area) tools.Result {
	f.t.Helper()
	result, err := tools.Apply(f.t.Context(), f.World, op, f.selectArea(area), tools.Options{})
	worldtest.Must(f.t, err)
	return result
}

// fillAsPlayer writes a box without a provenance record.
func (f *provenanceFixture) fillAsPlayer(id voxel.ID, area voxel.Area, minY, maxY int) {
	tx := f.Begin("Play")
	for pos := range area.Columns() {
		for y := minY; y <= maxY; y++ {
			tx.SetCell(pos.At(y), id.Cell())
		}
	}
	_, err := tx.Commit(f.t.Context(), nil)
	worldtest.Must(f.t, err)
}

// raiseRockTower makes terrain at towerArea that the heuristics classify as a build.
func (f *provenanceFixture) raiseRockTower() {
	tx := f.Begin("Terrain")
	tx.RecordProvenance(func(*world.Accessor) world.Origins { return world.Origins{} })
	for pos := range towerArea.Columns() {
		for y := 65; y <= 72; y++ {
			tx.SetCell(pos.At(y), voxel.Granite.Cell())
		}
	}
	_, err := tx.Commit(f.t.Context(), nil)
	worldtest.Must(f.t, err)
}

func (f *provenanceFixture) saveAs(name string) {
	_, err := f.SaveAs(f.t.Context(), filepath.Join(f.t.TempDir(), name), false, nil)
	worldtest.Must(f.t, err)
}

func (f *provenanceFixture) saveWorld() (backupNumber int) {
	result, err := f.Save(f.t.Context(), nil)
	worldtest.Must(f.t, err)
	return result.BackupNumber
}

// reopenWorld closes the world, and opens the one at the path that whileClosed returns.
func (f *provenanceFixture) reopenWorld(whileClosed func(path string) string) {
	path := f.Path()
	worldtest.Must(f.t, f.Close())
	if whileClosed != nil {
		path = whileClosed(path)
	}
	w, err := world.Open(path, world.Options{})
	worldtest.Must(f.t, err)
	f.World = w
}

func (f *provenanceFixture) toggleProtection(pos voxel.ColumnPos) {
	_, err := tools.ToggleProtection(f.t.Context(), f.World, pos, tools.Selection{})
	worldtest.Must(f.t, err)
}

func (f *provenanceFixture) expectProtectedCount(stepName string, expected int) {
	f.t.Helper()
	protectionMap, err := tools.ComputeProtectionMap(f.t.Context(), f.World, voxel.ComputeBounds(f.Chunks()))
	worldtest.Must(f.t, err)
	if protectedColumns := protectionMap.Protected; protectedColumns.Count() != expected {
		f.t.Errorf("%s: %d protected columns in %v, expected %d", stepName, protectedColumns.Count(), protectedColumns.Bounds(), expected)
	}
}

func (f *provenanceFixture) isBuilt(pos voxel.BlockPos) bool {
	tx := f.Begin("")
	defer tx.Rollback()
	return tx.Builds().IsBuilt(pos)
}

func TestTerrainToolsLeaveNoProtectedColumn(t *testing.T) {
	area := voxel.Area{Width: 128, Depth: 128}
	f := newProvenanceFixture(t, tools.GeneratedTerrain, area)
	for _, op := range []tools.Operation{
		tools.Terraces{Step: 6, TerrainOptions: keepVegetation},
		tools.Smooth{Radius: 3, TerrainOptions: keepVegetation},
		tools.PlantTrees{Density: 60},
		tools.River{Waypoints: []voxel.ColumnPos{{X: 15, Z: 15}, {X: 110, Z: 100}}, Width: 5, TerrainOptions: keepVegetation},
		tools.Landform{Kind: landscape.Volcano, Height: 40, TerrainOptions: keepVegetation},
		tools.Flood{Level: 72, TerrainOptions: keepVegetation},
		tools.Flatten{Height: 66, TerrainOptions: keepVegetation},
	} {
		f.applyOperation(op, area.Expand(-10))
		f.expectProtectedCount(op.Name(), 0)
	}
	f.applyOperation(tools.RestoreNature{}, area.Expand(-40))
	f.expectProtectedCount("restore", 0)
}

func TestProvenanceFollowsTheWorld(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	f.saveAs("original")
	f.raiseRockTower()
	f.Undo()
	f.Redo()
	f.expectProtectedCount("redo", 0)

	worldtest.Must(t, f.Autosave().Write(t.Context()))
	f.reopenWorld(nil)
	_, err := f.Autosave().Recover()
	worldtest.Must(t, err)
	f.expectProtectedCount("recovery", 0)

	f.saveWorld()
	f.reopenWorld(func(path string) string {
		worldtest.Must(t, os.CopyFS(path+"-copy", os.DirFS(path)))
		return path + "-copy"
	})
	f.fillAsPlayer(voxel.Snow, towerArea, 73, 73)
	f.saveWorld()
	f.reopenWorld(nil)
	f.expectProtectedCount("copy with snow", 0)

	f.saveAs("archive.scworld")
	f.reopenWorld(nil)
	f.expectProtectedCount("Save As", 0)

	f.applyOperation(tools.Flatten{Height: 60}, towerArea.Expand(5))
	backupNumber := f.saveWorld()
	f.reopenWorld(func(path string) string {
		_, err := storage.Restore(t.Context(), path, backupNumber, false)
		worldtest.Must(t, err)
		return path
	})
	f.expectProtectedCount("restored backup", 0)

	f.reopenWorld(func(path string) string {
		recordPaths, _ := filepath.Glob(filepath.Join(os.Getenv("TERRACE_HOME"), "worlds", "*", "provenance*"))
		for _, recordPath := range recordPaths {
			worldtest.Must(t, os.Truncate(recordPath, 40))
		}
		return path
	})
	f.expectProtectedCount("corrupt file", 4)
}

func TestBuildsInRecordedColumnsStayProtected(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	f.fillAsPlayer(voxel.Chest, towerArea, 30, 30)
	f.applyOperation(tools.Raise{Offset: 3}, worldArea)
	if !f.isBuilt(towerArea.Min.At(30)) {
		t.Error("the chest under the raised ground is not built")
	}
	f.fillAsPlayer(voxel.Granite, towerArea, 68, 75)
	f.expectProtectedCount("tower on raised ground", 4)
}

func TestPlacedAndCopiedCellsKeepTheirOrigin(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	f.raiseRockTower()
	bush := towerArea.Min.Add(3, 0).At(65)
	f.applyOperation(tools.PlaceBlocks{Cells: cellset.NewSet(bush), Block: voxel.NewMix(voxel.OakLeaves.Cell())}, worldArea)
	f.expectProtectedCount("placed leaves", 1)
	clip, err := tools.Copy(t.Context(), f.World, f.selectArea(voxel.NewArea(towerArea.Min, bush.Column().Add(0, 1))), tools.Range{Low: 65, High: 72}, nil)
	worldtest.Must(t, err)
	_, err = tools.Paste{Clip: clip.Rotate(), Position: voxel.BlockPos{X: 40, Y: 65, Z: 40}}.Apply(t.Context(), f.World, tools.Options{})
	worldtest.Must(t, err)
	f.expectProtectedCount("pasted copy", 2)
}

func TestFlattenKeepsAHedgeAndAGravelRoad(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	hedgeArea, roadPos := voxel.Area{Min: towerArea.Min, Width: 12, Depth: 1}, voxel.BlockPos{X: 30, Y: 64, Z: 40}
	f.fillAsPlayer(voxel.OakLeaves, hedgeArea, 65, 66)
	f.applyOperation(tools.Road{Waypoints: []voxel.ColumnPos{{X: 10, Z: 40}, {X: 50, Z: 40}}, Width: 3, Block: voxel.NewMix(voxel.Gravel.Cell())}, worldArea)
	f.applyOperation(tools.Flatten{Height: 60}, worldArea)
	f.applyOperation(tools.ClearTrees{}, worldArea)
	terrain := worldtest.TakeSnapshot(t, f.World)
	leaves := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.OakLeaves })
	if len(leaves) != 24 || terrain.Cell(hedgeArea.Min.At(66)).ID() != voxel.OakLeaves || terrain.Cell(roadPos).ID() != voxel.Gravel {
		t.Errorf("%d of 24 leaves remain, and the road is block %d", len(leaves), terrain.Cell(roadPos).ID())
	}
}

func TestToggleProtectionOverridesDetection(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	f.fillAsPlayer(voxel.Planks, towerArea, 65, 70)
	f.fillAsPlayer(voxel.Chest, towerArea, 20, 20)
	f.saveAs("world")
	f.toggleProtection(towerArea.Min)
	f.expectProtectedCount("unprotected", 0)
	f.Undo()
	f.expectProtectedCount("undone", 4)
	if f.IsModified() {
		t.Error("the world is modified after the undo")
	}
	f.Redo()
	if !f.IsModified() {
		t.Error("the world is not modified after the redo")
	}
	f.saveWorld()
	f.reopenWorld(nil)
	f.expectProtectedCount("reopened", 0)
	f.toggleProtection(towerArea.Min)
	f.expectProtectedCount("protected again", 4)
	f.toggleProtection(towerArea.Min)
	f.applyOperation(tools.Flatten{Height: 64, TerrainOptions: keepVegetation}, worldArea)
	if cell := worldtest.TakeSnapshot(t, f.World).Cell(towerArea.Min.At(68)); cell != 0 || !f.isBuilt(towerArea.Min.At(20)) {
		t.Errorf("the tower is block %d, expected air above a protected chest", cell.ID())
	}
}

func TestToggleProtectionProtectsAMissedFeature(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	f.raiseRockTower()
	f.toggleProtection(towerArea.Min)
	if result := f.applyOperation(tools.Flatten{Height: 64}, worldArea); result.Protected.Bounds() != towerArea {
		t.Errorf("protected columns = %v, expected %v", result.Protected.Bounds(), towerArea)
	}
	f.toggleProtection(voxel.ColumnPos{X: 50, Z: 50})
	f.expectProtectedCount("patch of open land", 4+25)
}

func TestPastedPlanterThatEqualsTheGroundIsProtected(t *testing.T) {
	f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
	f.applyOperation(tools.Raise{Offset: 3}, worldArea)
	structure, err := voxel.NewStructure(5, 2, 5)
	worldtest.Must(t, err)
	for pos := range (voxel.Area{Width: 5, Depth: 5}).Expand(-1).Columns() {
		structure.Column(pos.X, pos.Z)[0] = voxel.Planks.Cell()
	}
	copy(structure.Column(2, 2), []voxel.Cell{voxel.Dirt.Cell(), voxel.RedFlower.Cell()})
	_, err = tools.Paste{Clip: tools.NewClip(structure), Position: voxel.BlockPos{X: 20, Y: 66, Z: 20}}.Apply(t.Context(), f.World, tools.Options{})
	worldtest.Must(t, err)
	f.applyOperation(tools.Flatten{Height: 65}, worldArea)
	if actual := worldtest.TakeSnapshot(t, f.World).Cell(voxel.BlockPos{X: 22, Y: 67, Z: 22}); actual.ID() != voxel.RedFlower {
		t.Errorf("the planter holds block %d, expected its flower", actual.ID())
	}
}

func TestMoveTellsOfBuildThatItSplits(t *testing.T) {
	for width, expected := range map[int]bool{3: true, 4: false} {
		f := newProvenanceFixture(t, tools.FlatTerrain, worldArea)
		f.fillAsPlayer(voxel.Planks, voxel.Area{Min: towerArea.Min, Width: 4, Depth: 1}, 65, 66)
		clip, err := tools.Copy(t.Context(), f.World, f.selectArea(voxel.Area{Min: towerArea.Min, Width: width, Depth: 1}), tools.Range{Low: 65, High: 66}, nil)
		worldtest.Must(t, err)
		result, err := tools.Paste{Clip: clip, Position: voxel.BlockPos{X: 40, Y: 65, Z: 40}}.Move(t.Context(), f.World, tools.Options{})
		worldtest.Must(t, err)
		if notes := fmt.Sprint(result.Notes()); strings.Contains(notes, "stayed behind") != expected {
			t.Errorf("width %d: notes = %s", width, notes)
		}
	}
}
