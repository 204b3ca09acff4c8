package exchange

import (
	"runtime"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
)

// findChangedCells returns the positions at which the cells of before and after differ.
func findChangedCells(before, after worldtest.Terrain) (positions []voxel.BlockPos) {
	for chunkPos, chunk := range after {
		for i := range chunk.Columns {
			for y, cell := range &chunk.Columns[i] {
				if cell != before[chunkPos].Columns[i][y] {
					positions = append(positions, chunkPos.Column(i).At(y))
				}
			}
		}
	}
	return positions
}

func TestImportAddsEveryOreOutOfSight(t *testing.T) {
	worldtest.SetTempHome(t)
	source, err := OpenMinecraft(t.Context(), samples.GetPath(t, "faults/bedrock-village.mcworld"))
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, source.Close()) })
	request := WorldImport{Source: source}
	plainWorld, _ := importWorld(t, request)
	request.AddsOres = source.NeedsOres()
	w, notes := importWorld(t, request)

	blocks, before, after := w.Catalogue(), worldtest.TakeSnapshot(t, plainWorld), worldtest.TakeSnapshot(t, w)
	changedPositions, oreIDs := findChangedCells(before, after), map[voxel.ID]bool{}
	for _, pos := range changedPositions {
		oreIDs[after.Cell(pos).ID()] = true
		for direction := range voxel.DirectionCount {
			if neighbor := before.Cell(pos.Step(direction, 1)); !blocks.IsGround(neighbor) || blocks.Kind(after.Cell(pos)) != voxel.KindOre {
				t.Fatalf("the cell at %v, beside %v, became %v; expected only hidden ore", pos, neighbor, after.Cell(pos))
			}
		}
	}
	if expected := formatOreNote(int64(len(changedPositions))).String(); !strings.Contains(notes, expected) || len(oreIDs) < 6 || !oreIDs[voxel.SaltpeterOre] {
		t.Errorf("added the ores %v with the notes %q, expected saltpeter, five others and %q", oreIDs, notes, expected)
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if serialWorld, _ := importWorld(t, request); worldtest.ComputeDigest(t, serialWorld) != worldtest.ComputeDigest(t, w) {
		t.Error("the terrain differs on one core")
	}
}

func TestFlatImportGetsNoOresByDefault(t *testing.T) {
	source := exportAndOpen(t, newFlatWorld(t), 0)
	if _, notes := importWorld(t, WorldImport{Source: source, AddsOres: true}); source.NeedsOres() || !strings.Contains(notes, "No ore was added") {
		t.Errorf("NeedsOres = %t, notes = %q; expected false, and no ore in soil", source.NeedsOres(), notes)
	}
}
