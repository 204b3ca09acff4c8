package tools

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"terrace/analysis/stability"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

func placeBlocksAt(t *testing.T, w *world.World, op PlaceBlocks, positions ...voxel.BlockPos) Result {
	t.Helper()
	op.Cells = cellset.NewSet(positions...)
	result, err := op.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	return result
}

func TestPlaceBlocksKeepsSupportOfProtectedBuild(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(voxel.WoodenDoor.Cell())}, voxel.BlockPos{X: 15, Y: 71, Z: 8})
	placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(voxel.WoodenPostedSign.Cell())}, voxel.BlockPos{X: 16, Y: 71, Z: 8})
	result, err := PlaceBlocks{Cells: cellset.Cuboid.Rasterize(cellset.NewBoxFromArea(newArea(10, 5, 20, 10), 66, 75), false)}.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	if stats := result.Stats; stats.RemovedBuiltCount+stats.HazardCounts[stability.Unsupported] > 0 || result.Protected.Count() != 2 || stats.CellCount != 11*6*5-2 {
		t.Errorf("the stats are %+v, with %d columns protected", stats, result.Protected.Count())
	}
}

func TestPlaceBlocksWritesBothDoorHalves(t *testing.T) {
	const woodenDoor, ironDoor = voxel.WoodenDoor, voxel.IronDoor
	w, pos := newPlainWorld(t, 70, nil), voxel.ColumnPos{X: 8, Z: 8}
	clearBuildsOptions := TerrainOptions{ClearBuilds: true}
	for _, step := range []struct {
		op       PlaceBlocks
		heights  []int
		expected voxel.ID
	}{
		{PlaceBlocks{Block: voxel.NewMix(woodenDoor.Cell()), OnlyReplaceable: true, TerrainOptions: clearBuildsOptions}, []int{71, 72, 73}, woodenDoor},
		{PlaceBlocks{Block: voxel.NewMix(ironDoor.Cell()), OnlyReplaceable: true, TerrainOptions: clearBuildsOptions}, []int{73}, woodenDoor},
		{PlaceBlocks{Block: voxel.NewMix(ironDoor.Cell()), TerrainOptions: clearBuildsOptions}, []int{72}, ironDoor},
		{PlaceBlocks{Block: voxel.NewMix(woodenDoor.Cell()), TerrainOptions: clearBuildsOptions}, []int{71}, woodenDoor},
	} {
		var positions []voxel.BlockPos
		for _, y := range step.heights {
			positions = append(positions, pos.At(y))
		}
		placeBlocksAt(t, w, step.op, positions...)
		if actual := getBlockIDs(worldtest.TakeSnapshot(t, w).Column(pos), 71, 74); !slices.Equal(actual, []voxel.ID{step.expected, step.expected, 0, 0}) {
			t.Errorf("after block %d at %v the column is %v", step.op.Block, step.heights, actual)
		}
	}
}

func TestPlaceBlocksSkipsExtendedPiston(t *testing.T) {
	pistonPos, extendedPiston := voxel.BlockPos{X: 8, Y: 71, Z: 8}, voxel.NewCell(voxel.Piston, pistonExtendedBit)
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if pos == pistonPos.Column() {
			column[pistonPos.Y] = extendedPiston
		}
	})
	placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(extendedPiston)}, pistonPos.Add(3, 0, 0))
	result, terrain := placeBlocksAt(t, w, PlaceBlocks{TerrainOptions: TerrainOptions{ClearBuilds: true}}, pistonPos), worldtest.TakeSnapshot(t, w)
	if result.IsComplete() || terrain.Cell(pistonPos) != extendedPiston || terrain.Cell(pistonPos.Add(3, 0, 0)) != voxel.Piston.Cell() {
		t.Errorf("the pistons are %d and %d: %v", terrain.Cell(pistonPos), terrain.Cell(pistonPos.Add(3, 0, 0)), result.Notes())
	}
}

// The game deletes a design whose use count falls to 0.
func TestPlaceBlocksUpdatesFurnitureUseCount(t *testing.T) {
	w := newPlainWorld(t, 70, nil)
	structure, err := voxel.NewStructure(1, 1, 1)
	worldtest.Must(t, err)
	structure.Column(0, 0)[0] = voxel.Furniture.Cell()
	structure.Designs[0] = voxel.Design{Resolution: 2, Runs: []voxel.Run{{Cell: voxel.Planks.Cell(), Count: 8}}, Interaction: "None", Linked: -1}
	pos := voxel.BlockPos{X: 8, Y: 71, Z: 8}
	pasteClip(t, w, NewClip(structure), pos)
	placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(worldtest.TakeSnapshot(t, w).Cell(pos))}, pos.Add(1, 0, 0), pos.Add(2, 0, 0))
	worldtest.SetTempHome(t)
	path := filepath.Join(t.TempDir(), "World")
	_, err = w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	project, err := os.ReadFile(filepath.Join(path, "Project.xml"))
	if err != nil || !regexp.MustCompile(`"TerrainUseCount"[^>]*"3"`).Match(project) {
		t.Errorf("the design is not used three times: %s, %v", regexp.MustCompile(`"TerrainUseCount"[^>]*`).Find(project), err)
	}
}
