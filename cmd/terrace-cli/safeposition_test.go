package main

import (
	"path/filepath"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

// expectSafePlayers checks the cells at each player and spawn point, independently of the code that placed them.
func expectSafePlayers(t *testing.T, path string) {
	t.Helper()
	w := worldtest.Open(t, path, true)
	catalog, chunk, info := w.Catalogue(), new(voxel.Chunk), w.Info()
	for _, marker := range append(info.Players, info.Spawns...) {
		marker.Y += 0.01
		pos := marker.Cell()
		_, err := w.PredictedView().ReadChunk(pos.Column().Chunk(), chunk)
		worldtest.Must(t, err)
		column := &chunk.Columns[pos.Column().Index()]
		for _, cell := range column[pos.Y : pos.Y+2] {
			if catalog.Block(cell.ID()).Collides || catalog.Kind(cell) == voxel.KindLiquid || catalog.Kind(cell) == voxel.KindFire {
				t.Errorf("%s at %v is in block %d", marker.Name, pos, cell.ID())
			}
		}
		if floorID := column[pos.Y-1].ID(); !catalog.Block(floorID).Collides {
			t.Errorf("%s at %v is on block %d", marker.Name, pos, floorID)
		}
	}
}

func TestSettingsMovePlayerBesideMagma(t *testing.T) {
	worldtest.SetTempHome(t)
	path := samples.Copy(t, "played/game24")
	runScript(t, path, `
		flatten W --height 72 --area -110,-100,-40,-30 --builds clear
		fill W --block magma --area -76,-56,-70,-50 --heights 70,72
		settings W --position -73,-53 --spawn -73,-53 => Nobody can stand safely at -73,-53`)
	expectSafePlayers(t, path)
	runScript(t, path, `settings W --position -73,70,-53 --spawn -73,80,-53 => Nobody can stand safely at -73,70,-53 => at -73,80,-53`)
	expectSafePlayers(t, path)
}

func TestFlattenBelowSeaMovesPlayerToShore(t *testing.T) {
	worldtest.SetTempHome(t)
	path := samples.Copy(t, "played/game24")
	runScript(t, path, `flatten W --height 40 --area -140,-130,-60,-45 => moved to the nearest safe ground`)
	expectSafePlayers(t, path)
}

func TestNewWorldSpawnsOnShoreAndPrintsBothSeeds(t *testing.T) {
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "World")
	runScript(t, path, `new W --seed 12345 --spawn -400,-400 => nearest safe ground => seed is 12345 => seed 15335`)
	expectSafePlayers(t, path)
}

func TestSettingsRefusePositionWithNoSafeGround(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addPlayer("8.5,65,4.5")
	originalProject := s.readProject()
	s.runScript(`fail settings W --position -5000,-5000 => no safe ground`)
	if s.readProject() != originalProject {
		t.Error("the project changed")
	}
}

func TestFloodAndDrainKeepEachCreatureInItsMedium(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addEntity(1, "Cow_Brown", formatBody("4.5,65,3.5"))
	s.addEntity(2, "Seagull", formatBody("5.5,90,5.5"))
	s.addEntity(3, "Boat", formatBody("6.5,65,6.5"))
	s.runScript(`fill W --block water --area 2,2,12,12 --heights 60,64 => 1 animal`)
	s.expectInProject("4.5,65,1.5", "5.5,90,5.5", "6.5,65,6.5")
	s.addEntity(4, "Bass_Freshwater", formatBody("3.5,62,7.5"))
	s.runScript(`fill W --block dirt --area 2,2,4,12 --heights 60,64 => 1 animal`)
	s.expectInProject("5.5,64,7.5")
}

func TestAdjacentMagmaRelocatesPlayer(t *testing.T) {
	s := newFlatFixture(t, "2.4")
	s.addPlayer("15.5,65,4.5")
	s.runScript(`
		fill W --block magma --area 16,0,20,12 --heights 65,67 => Ann moved to the nearest safe ground, at 13,65,4
		settings W --position 15,4 => nearest safe ground, at 13,65,4`)
}

func TestHighWallMovesPlayerAsideAndNotOntoItsTop(t *testing.T) {
	worldtest.SetTempHome(t)
	path := samples.Copy(t, "played/game24")
	runScript(t, path, `
		flatten W --height 72 --area -110,-100,-40,-30 --builds clear
		settings W --position -73,-53
		fill W --block bricks --area -90,-54,-60,-52 --heights 73,130 => moved to the nearest safe ground, at -73,73,-5`)
	expectSafePlayers(t, path)
}
