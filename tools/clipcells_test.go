package tools

import (
	"slices"
	"strings"
	"testing"

	"terrace/app/demo/cottage"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// newHillsideWorld returns a world with a slope of 1 in 2 east of x = 32, and a cottage at corner on the level
// part.
func newHillsideWorld(t *testing.T) (w *world.World, terrainWithoutCottage worldtest.Terrain, corner voxel.BlockPos) {
	w = newPlainWorld(t, 70, nil)
	groundY := worldtest.GetGroundY(t, w, voxel.ColumnPos{})
	applyOperation(t, w, Ramp{From: voxel.ColumnPos{X: 32}, To: voxel.ColumnPos{X: 47}, Heights: &[2]int{groundY, groundY + 7}}, newArea(32, 0, 47, 40))
	terrainWithoutCottage, corner = worldtest.TakeSnapshot(t, w), voxel.BlockPos{X: 4, Y: groundY, Z: 4}
	tx := w.Begin("Cottage")
	cottage.Build(tx, corner)
	tx.SetDetail(corner.Add(1, 1, 1), voxel.Detail{Items: []voxel.Stack{{Item: voxel.Planks.Cell(), Count: 9}}})
	tx.SetCell(corner.Add(-2, 1, 0), voxel.RedFlower.Cell())
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	return w, terrainWithoutCottage, corner
}

func TestMoveBuildsRestoresSourceAndAddsFoundation(t *testing.T) {
	w, terrainWithoutCottage, corner := newHillsideWorld(t)
	terrainBefore := worldtest.TakeSnapshot(t, w)
	siteArea := newArea(0, 0, 16, 14)
	selection, err := SelectArea(siteArea)
	worldtest.Must(t, err)
	clip, err := CopyBuilds(t.Context(), w, selection, nil, nil)
	worldtest.Must(t, err)
	if clip.BaseY != corner.Y-2 || clip.GroundLevel() != 2 {
		t.Fatalf("the clip starts at height %d, with the ground in layer %d", clip.BaseY, clip.GroundLevel())
	}
	const offsetY = 6 // puts the west wall above the ground and the east wall inside the hill
	result, err := Paste{Clip: clip.Rotate().Rotate(), Position: voxel.BlockPos{X: 31, Y: clip.BaseY + offsetY, Z: 10}}.Move(t.Context(), w, Options{})
	worldtest.Must(t, err)
	terrainAfter := worldtest.TakeSnapshot(t, w)
	for pos := range siteArea.Columns() {
		expected := *terrainWithoutCottage.Column(pos)
		if pos == corner.Add(-2, 0, 0).Column() {
			expected[corner.Y+1] = voxel.RedFlower.Cell()
		}
		if *terrainAfter.Column(pos) != expected {
			t.Fatalf("the source column %v is %v", pos, getBlockIDs(terrainAfter.Column(pos), corner.Y-3, corner.Y+2))
		}
		targetPos := voxel.ColumnPos{X: 47 - pos.X, Z: 24 - pos.Z}
		assertColumnMoved(t, terrainBefore.Column(pos), terrainWithoutCottage.Column(targetPos), terrainAfter.Column(targetPos), corner.Y, offsetY)
	}
	if chestPos := (voxel.BlockPos{X: 42, Y: corner.Y + 1 + offsetY, Z: 19}); len(w.Details()[chestPos].Items) != 1 {
		t.Errorf("the chests are %v", w.Details())
	}
	if notes := strings.Join(message.FormatEnglish(result.Notes()), " "); !strings.Contains(notes, "foundation") || !result.WarningColumns.Empty() || strings.Contains(notes, "outside") {
		t.Errorf("the notes are %q, with %d warning columns", notes, result.WarningColumns.Count())
	}
	requireValidWorld(t, w)
}

// assertColumnMoved checks that targetAfter contains sourceColumn, offsetY blocks higher and on solid ground, if
// sourceColumn has cobblestone at floorY. Otherwise targetAfter must equal targetBefore.
func assertColumnMoved(t *testing.T, sourceColumn, targetBefore, targetAfter *voxel.Column, floorY, offsetY int) {
	t.Helper()
	if sourceColumn[floorY].ID() != voxel.Cobblestone {
		if *targetAfter != *targetBefore {
			t.Fatalf("a column beside the house changed to %v", getBlockIDs(targetAfter, floorY-3, floorY+9))
		}
		return
	}
	if topY := sourceColumn.TopY(); !slices.Equal(getBlockIDs(targetAfter, floorY+offsetY, topY+offsetY), getBlockIDs(sourceColumn, floorY, topY)) || slices.Contains(getBlockIDs(targetAfter, 0, floorY+offsetY), voxel.Air) {
		t.Fatalf("column %v was pasted as %v", getBlockIDs(sourceColumn, floorY, topY), getBlockIDs(targetAfter, floorY-3, topY+offsetY))
	}
}

func TestCopyBuildsRejectsSelectionWithoutBuild(t *testing.T) {
	w, _, _ := newHillsideWorld(t)
	selection, _ := SelectArea(newArea(20, 20, 40, 30))
	if _, err := CopyBuilds(t.Context(), w, selection, nil, nil); err == nil || !strings.Contains(err.Error(), "nothing is built") {
		t.Errorf("unexpected error value: %v", err)
	}
}

func TestPasteRepeatCopiesChestContents(t *testing.T) {
	w, _, corner := newHillsideWorld(t)
	clip := copyArea(t, w, newArea(4, 4, 12, 10), Range{corner.Y, corner.Y + 7})
	repeatedPaste, err := Paste{Clip: clip, Position: corner.Add(0, 0, 40)}.Repeat(3, voxel.BlockPos{Y: 1, Z: -10})
	worldtest.Must(t, err)
	_, err = repeatedPaste.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	for i := range 3 {
		if chestPos := corner.Add(1, 1+i, 41-10*i); len(w.Details()[chestPos].Items) != 1 {
			t.Errorf("the chest at %v is missing or empty", chestPos)
		}
	}
	if gapGroundY := worldtest.GetGroundY(t, w, corner.Add(1, 0, 38).Column()); gapGroundY != corner.Y {
		t.Errorf("between two copies the ground is at %d", gapGroundY)
	}
	requireValidWorld(t, w)
}

func copyCottage(t *testing.T, w *world.World) Clip {
	selection, _ := SelectArea(newArea(4, 4, 12, 10))
	clip, err := CopyBuilds(t.Context(), w, selection, nil, nil)
	worldtest.Must(t, err)
	return clip
}

func TestFoundationSkipsBuildsAndUpperCopies(t *testing.T) {
	w, _, corner := newHillsideWorld(t)
	cabinCells := cellset.Cuboid.Rasterize(cellset.NewBoxFromArea(newArea(4, 24, 12, 30), corner.Y+1, corner.Y+5), true)
	_, err := PlaceBlocks{Cells: cabinCells, Block: voxel.NewMix(voxel.OakWood.Cell())}.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	clip := copyCottage(t, w)
	repeatedPaste, err := Paste{Clip: clip, Position: voxel.BlockPos{X: 4, Y: corner.Y + 28, Z: 24}}.Repeat(2, voxel.BlockPos{Y: -20})
	worldtest.Must(t, err)
	result, err := repeatedPaste.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	terrain, centerPos := worldtest.TakeSnapshot(t, w), voxel.ColumnPos{X: 8, Z: 27}
	if result.Stats.RemovedBuiltCount > 0 || terrain.Cell(centerPos.At(corner.Y+3)) != 0 || terrain.Cell(centerPos.At(corner.Y+6)).ID() != voxel.Cobblestone || terrain.Cell(centerPos.At(corner.Y+25)) != 0 {
		t.Errorf("%d built blocks were removed, and the center column is %v", result.Stats.RemovedBuiltCount, getBlockIDs(terrain.Column(centerPos), corner.Y, corner.Y+30))
	}
}

func TestMoveBuildsIncludesSoilAndPlantsOnFloor(t *testing.T) {
	w, _, corner := newHillsideWorld(t)
	tx := w.Begin("Planter")
	tx.SetCell(corner.Add(4, 1, 3), voxel.Grass.Cell())
	tx.SetCell(corner.Add(4, 2, 3), voxel.WhiteFlower.Cell())
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	clip := copyCottage(t, w)
	_, err = Paste{Clip: clip, Position: voxel.BlockPos{X: 4, Y: clip.BaseY, Z: 24}}.Move(t.Context(), w, Options{})
	worldtest.Must(t, err)
	terrain := worldtest.TakeSnapshot(t, w)
	if terrain.Column(corner.Add(4, 0, 3).Column()).TopY() != corner.Y || terrain.Cell(corner.Add(4, 2, 23)).ID() != voxel.WhiteFlower {
		t.Error("the soil and flower were not moved")
	}
}

func TestSparsePasteProtectsOnlyOverlappingColumns(t *testing.T) {
	w, _, corner := newHillsideWorld(t)
	selection, _ := SelectArea(newArea(4, 4, 12, 10))
	clip, err := CopyBuilds(t.Context(), w, selection, &Range{40, 90}, nil)
	worldtest.Must(t, err)
	placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(voxel.Planks.Cell())}, voxel.BlockPos{X: 5, Y: 45, Z: 25}, voxel.BlockPos{X: 8, Y: corner.Y, Z: 27})
	if result := pasteClip(t, w, clip, voxel.BlockPos{X: 4, Y: 40, Z: 24}); result.Protected.Bounds() != newArea(8, 27, 8, 27) {
		t.Errorf("the columns %v are protected", result.Protected.Bounds())
	}
}
