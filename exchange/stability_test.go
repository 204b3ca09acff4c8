package exchange

import (
	"slices"
	"strings"
	"testing"

	"terrace/analysis/stability"
	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world"
)

// expectStable fails the test if the game would move, melt or burn a cell of w.
func expectStable(t *testing.T, w *world.World) {
	t.Helper()
	terrain := worldtest.TakeSnapshot(t, w)
	packedChunks := map[voxel.ChunkPos]*rle.Chunk{}
	for pos, chunk := range terrain {
		packedChunks[pos] = rle.PackChunk(chunk)
	}
	checker := stability.Checker{
		Blocks:  w.Catalogue(),
		Climate: func(pos voxel.ColumnPos) voxel.Climate { return terrain[pos.Chunk()].Climate[pos.Index()] },
		Column: func(pos voxel.ColumnPos) (column rle.Column, isKnown bool) {
			if chunk := packedChunks[pos.Chunk()]; chunk != nil {
				return chunk[pos.Index()], true
			}
			return column, false
		},
	}
	for chunk := range terrain {
		for pos := range chunk.Area().Columns() {
			for hazard := range checker.FindHazards(pos, 0) {
				if hazard.Kind != stability.Unsupported {
					t.Fatalf("found hazard %v, expected none", hazard)
				}
			}
		}
	}
}

func importWorld(t *testing.T, request WorldImport) (*world.World, string) {
	t.Helper()
	request.Name, request.Version, request.Seed = "Imported", voxel.Version24, new(int32(1))
	w, summary, err := request.CreateWorld(t.Context(), nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w, joinNotes(summary.Report.Lines())
}

// addUnstableBlocks adds cells that last in Minecraft, and not in Survivalcraft, to the world from newFlatWorld.
func addUnstableBlocks(t *testing.T, w *world.World) {
	t.Helper()
	tx := w.Begin("Test")
	defer tx.Rollback()
	pool := voxel.BlockPos{X: 15, Y: testGroundY + 1, Z: 16} // its rim is in three chunks
	tx.SetCell(pool, voxel.Water.Cell())
	for side := range voxel.HorizontalDirectionCount {
		tx.SetCell(pool.Step(side, 1), voxel.StoneBrickStairs.Cell())
	}
	tx.SetCell(pool.Add(5, 0, 0), voxel.Fire.Cell())
	tx.SetCell(pool.Add(7, 0, 0), voxel.Ice.Cell())
	tx.SetCell(pool.Add(9, 2, 0), voxel.Sand.Cell())
	tx.SetCells(pool.Add(0, -1, 3), []voxel.Cell{voxel.Dirt.Cell(), voxel.Sapling.Cell(), voxel.Water.Cell()})
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

func TestImportAndPasteOfMinecraftWorldAreStable(t *testing.T) {
	w := newFlatWorld(t)
	addUnstableBlocks(t, w)
	source := exportAndOpen(t, w, 0)
	importedWorld, notes := importWorld(t, WorldImport{Source: source})
	expectStable(t, importedWorld)
	if result, err := world.Check(t.Context(), importedWorld, nil); err != nil || len(result.Problems) > 0 { // the sapling's entry must be removed
		t.Errorf("problems = %v, error = %v; expected none", result.Problems, err)
	}
	for _, expected := range []string{"whole blocks (4)", "campfire (1)", "a colder climate (1)", "rock (1)"} {
		if !strings.Contains(notes, expected) {
			t.Errorf("notes = %q, expected %q", notes, expected)
		}
	}

	target, heights := newFlatWorld(t), tools.Range{Low: testGroundY, High: testGroundY + 4}
	clip, _, err := source.Copy(t.Context(), target, newArea(12, 12, 28, 20), &heights, nil)
	worldtest.Must(t, err)
	_, err = tools.Paste{Clip: clip, Position: voxel.BlockPos{X: 12, Y: testGroundY, Z: 12}}.Apply(t.Context(), target, tools.Options{})
	worldtest.Must(t, err)
	expectStable(t, target)
	if waterCells := worldtest.TakeSnapshot(t, target).FindCells(target.Catalogue().ContainsWater); len(waterCells) != 2 {
		t.Errorf("pasted water = %v, expected 2 cells", waterCells)
	}
}

func TestPastedSamplesAreStable(t *testing.T) {
	for _, name := range []string{
		"faults/pool.schem", "faults/icehouse.schem", "faults/hearth.schem", "faults/waterlogged.schem",
		"imports/quarry.litematic", "imports/minibiomes.mcstructure", "imports/large_nether.mcstructure",
	} {
		t.Run(name, func(t *testing.T) {
			path, w := samples.GetPath(t, name), newFlatWorld(t)
			clip, _, err := ReadClip(path, w)
			worldtest.Must(t, err)
			result, err := tools.Paste{Clip: clip, Position: voxel.BlockPos{X: 20, Y: testGroundY + 1, Z: 20}}.Apply(t.Context(), w, tools.Options{})
			if err != nil || !w.IsModified() {
				t.Fatalf("result = %+v, error = %v", result, err)
			}
			expectStable(t, w)
		})
	}
}

func TestImportedSampleIsStableAndSurvivesRoundTrip(t *testing.T) {
	path := samples.GetPath(t, "imports/java-1.16")
	worldtest.SetTempHome(t)
	source, err := OpenMinecraft(t.Context(), path)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, source.Close()) }()
	area := newArea(320, -128, 431, -1) // has snowy mountains, waterfalls and lava
	w, _ := importWorld(t, WorldImport{Source: source, Area: area})
	expectStable(t, w)

	secondWorld, _ := importWorld(t, WorldImport{Source: exportAndOpen(t, w, 0)})
	expected, actual := worldtest.TakeSnapshot(t, w), worldtest.TakeSnapshot(t, secondWorld)
	isAffected := func(cell voxel.Cell) bool {
		return slices.Contains([]voxel.ID{voxel.Water, voxel.Magma, voxel.Sand, voxel.Gravel, voxel.Snow, voxel.Ice}, cell.ID())
	}
	for _, pos := range slices.Concat(expected.FindCells(isAffected), actual.FindCells(isAffected)) {
		if area.Contains(pos.Column()) && actual.Cell(pos) != expected.Cell(pos) {
			t.Fatalf("cell at %v = %#x after the round trip, expected %#x", pos, actual.Cell(pos), expected.Cell(pos))
		}
	}
}
