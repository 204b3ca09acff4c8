package tools

import (
	"path/filepath"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

func TestFlattenPreservesSampleCathedral(t *testing.T) {
	w := worldtest.OpenSample(t, "lancelot.scworld")
	blocks := w.Catalogue()
	// Builds can consist of natural blocks, so the cathedral must also survive without its paint.
	for _, isUnpainted := range []bool{false, true} {
		if isUnpainted {
			applyOperation(t, w, Replace{From: voxel.Granite.Cell(), To: voxel.NewMix(voxel.Granite.Cell()), Heights: WorldHeightRange(w)}, voxel.Area{})
		}
		terrainBefore := worldtest.TakeSnapshot(t, w)
		buildPositions := terrainBefore.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Granite || blocks.IsCrafted(cell) })
		for _, height := range []int{5, 8, 12} {
			result := applyOperation(t, w, Flatten{Height: height}, voxel.Area{})
			terrainAfter, lostCount := worldtest.TakeSnapshot(t, w), 0
			for _, pos := range buildPositions {
				if pos.Y > 8 && terrainAfter.Cell(pos) != terrainBefore.Cell(pos) {
					lostCount++
					if lostCount < 4 {
						t.Logf("at %v the column %v became %v", pos, getBlockIDs(terrainBefore.Column(pos.Column()), 0, 16), getBlockIDs(terrainAfter.Column(pos.Column()), 0, 16))
					}
				}
			}
			t.Logf("unpainted %v, height %d: %d blocks, %d lost, %d columns protected", isUnpainted, height, len(buildPositions), lostCount, result.Protected.Count())
			if lostCount > 0 || result.ColumnCount < 500 {
				t.Errorf("%d blocks lost, and %d columns changed", lostCount, result.ColumnCount)
			}
			w.Undo()
		}
	}
}

func TestFlattenRemovesHouseOnlyWithClearBuilds(t *testing.T) {
	w := worldtest.OpenSample(t, "punemiau.scworld")
	blocks, terrainBefore := w.Catalogue(), worldtest.TakeSnapshot(t, w)
	isChest := func(cell voxel.Cell) bool { return cell.ID() == voxel.Chest }
	houseArea := newArea(2430, 5858, 2442, 5870)
	for _, height := range []int{62, 64, 70} {
		applyOperation(t, w, Flatten{Height: height}, voxel.Area{})
		terrainAfter := worldtest.TakeSnapshot(t, w)
		for _, pos := range terrainBefore.FindCells(func(cell voxel.Cell) bool { return blocks.IsCrafted(cell) && cell.ID() != voxel.Coal }) { // veins have solid coal
			if pos.Y >= 62 && terrainAfter.Cell(pos) != terrainBefore.Cell(pos) {
				t.Errorf("height %d: block %d at %v was removed", height, terrainBefore.Cell(pos).ID(), pos)
			}
		}
		requireValidWorld(t, w)
		w.Undo()

		result := applyOperation(t, w, Flatten{Height: height, TerrainOptions: TerrainOptions{ClearBuilds: true}}, voxel.Area{})
		terrainAfter = worldtest.TakeSnapshot(t, w)
		for _, pos := range terrainAfter.FindCells(blocks.IsCrafted) {
			if houseArea.Contains(pos.Column()) && pos.Y >= 64 {
				t.Errorf("height %d: block %d at %v is left", height, terrainAfter.Cell(pos).ID(), pos)
			}
		}
		if len(terrainBefore.FindCells(isChest)) != 3 || len(terrainAfter.FindCells(isChest)) != 0 {
			t.Errorf("height %d: chests left: %v; %v", height, terrainAfter.FindCells(isChest), result.Notes())
		}
		requireValidWorld(t, w)
		w.Undo()
	}
}

func TestRaisedTerrainIsNotProtectedAfterReopen(t *testing.T) {
	for _, name := range []string{"woodford.scworld", "lancelot.scworld"} {
		w := worldtest.OpenSample(t, name)
		hillArea := map[string]voxel.Area{"woodford.scworld": newArea(-140, -60, -60, 20), "lancelot.scworld": newArea(0, 0, 60, 60)}[name]
		builtCount := applyOperation(t, w, Raise{Offset: 15}, hillArea, Options{}).Protected.Count()
		applyOperation(t, w, PaintSurface{Block: voxel.NewMix(voxel.Granite.Cell()), Depth: 1}, hillArea, Options{})
		applyOperation(t, w, Raise{Offset: 2}, hillArea, Options{})
		copyPath := filepath.Join(t.TempDir(), "copy") // reopening ensures that detection uses only the terrain
		_, err := w.SaveAs(t.Context(), copyPath, false, nil)
		worldtest.Must(t, err)
		if result := applyOperation(t, worldtest.Open(t, copyPath, true), Flatten{Height: w.Info().Terrain.SeaLevel() + 2}, hillArea, Options{}); result.Protected.Count() > builtCount+5 || builtCount > 30 {
			t.Errorf("%s: %d columns counted as built at first, and %d after raising", name, builtCount, result.Protected.Count())
		}
	}
}

func TestFlattenProtectsLogWalls(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if newArea(10, 10, 16, 16).Contains(pos) && !newArea(11, 11, 15, 15).Contains(pos) {
			column.Fill(71, 73, voxel.OakWood.Cell())
		}
	})
	applyOperation(t, w, Flatten{Height: 68}, voxel.Area{})
	if logs := worldtest.TakeSnapshot(t, w).FindCells(newTreePredicate(w.Catalogue())); len(logs) != 24*3 {
		t.Errorf("%d logs are left", len(logs))
	}
}
