package search

import (
	"cmp"
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/worldgen"
	"terrace/worldgen/features"
)

func newWorld(t *testing.T, version voxel.Version) *world.World {
	worldtest.SetTempHome(t)
	w, err := world.New(gamestate.InitialSettings{Name: "Test", Version: version, Terrain: worldgen.Settings{Seed: 12345}})
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	return w
}

func TestFindNearestMatchesFullScan(t *testing.T) {
	w, origin := newWorld(t, voxel.Version24), voxel.ColumnPos{X: 203, Z: -7}
	matches, err := FindNearest(t.Context(), w, Query{Blocks: []voxel.ID{voxel.DiamondOre}, Origin: origin, IncludePredicted: true, Limit: 400}, nil)
	worldtest.Must(t, err)
	expected := findByFullScan(t, w, voxel.DiamondOre, origin, 250)[:400]
	if !slices.EqualFunc(matches, expected, func(match Match, pos voxel.BlockPos) bool { return match.Pos == pos }) || len(matches) != 400 {
		t.Errorf("actual %v\nexpected %v", matches, expected)
	}

	tx := w.Begin("Mine")
	tx.EnableChunkGeneration()
	tx.MaterializeChunk(matches[0].Pos.Column().Chunk())
	for y := range 20 {
		tx.SetCell(matches[0].Pos.Column().At(y), 0)
	}
	_, err = tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	matchesAfterMining, err := FindNearest(t.Context(), w, Query{Blocks: []voxel.ID{voxel.DiamondOre}, Origin: origin, IncludePredicted: true, Limit: 1}, nil)
	if err != nil || len(matchesAfterMining) != 1 || matchesAfterMining[0] != matches[1] {
		t.Errorf("after mining the nearest: %v (%v)", matchesAfterMining, err)
	}
}

// The expected positions come from an independent implementation of the generator.
func TestFindNearestLocatesReferenceGraveAndCave(t *testing.T) {
	w, graveChunk := newWorld(t, voxel.Version24), voxel.ChunkPos{X: 13, Z: 79}
	matches, err := FindNearest(t.Context(), w, Query{Blocks: []voxel.ID{voxel.Gravestone}, Origin: graveChunk.Column(0).Add(-20, 0), IncludePredicted: true, Limit: 1}, nil)
	if err != nil || len(matches) != 1 || matches[0].Pos.Column().Chunk() != graveChunk {
		t.Errorf("graves: %v (%v)", matches, err)
	}
	entrance := voxel.ColumnPos{X: 40, Z: 111}
	matches, err = FindNearest(t.Context(), w, Query{Caves: true, Origin: entrance, IncludePredicted: true, Limit: 3}, nil)
	if err != nil || len(matches) != 3 || Distance(matches[0].Pos.Column(), entrance) > 16 {
		t.Errorf("caves: %v (%v)", matches, err)
	}
	if _, err := FindNearest(t.Context(), newWorld(t, voxel.Version21), Query{Caves: true, Limit: 1}, nil); err == nil {
		t.Error("expected an error for a cave search in a 2.1 world")
	}
}

func TestEveryBlockInSampleTerrainIsGenerated(t *testing.T) {
	for _, name := range []string{"g24-default", "g24-cold-sea", "g24-island", "g24-dry-far", "g24-graves", "fork-newer"} {
		worldtest.SetTempHome(t)
		terrain := worldtest.TakeSnapshot(t, worldtest.Open(t, samples.GetPath(t, "generated/"+name+".scworld"), true))
		if ungeneratedCells := terrain.FindCells(func(cell voxel.Cell) bool { return !features.CanGenerate(cell.ID()) }); len(ungeneratedCells) > 0 {
			t.Errorf("%s has block %d", name, terrain.Cell(ungeneratedCells[0]).ID())
		}
	}
	if features.CanGenerate(voxel.Chest) {
		t.Error("the chest is classified as a generated block")
	}
}

func TestFormatBearingGivesDistanceAndCompassDirection(t *testing.T) {
	for target, expected := range map[voxel.ColumnPos]string{
		{}: "right here", {Z: -1}: "1 block north", {X: 30, Z: -40}: "50 blocks north-east", {X: 9, Z: 1}: "9 blocks east",
		{Z: 7}: "7 blocks south", {X: -1, Z: 70}: "70 blocks south", {X: -30, Z: 40}: "50 blocks south-west", {X: -3, Z: -4}: "5 blocks north-west",
	} {
		if actual := FormatBearing(voxel.ColumnPos{}, target).String(); actual != expected {
			t.Errorf("%v: actual %q, expected %q", target, actual, expected)
		}
	}
}

// findByFullScan returns the highest block with id in each column within radius of center, sorted by distance.
func findByFullScan(t *testing.T, w *world.World, id voxel.ID, center voxel.ColumnPos, radius int) (matches []voxel.BlockPos) {
	chunk := new(voxel.Chunk)
	for chunkPos := range center.Area().Expand(radius).Chunks() {
		_, err := w.PredictedView().ReadChunk(chunkPos, chunk)
		worldtest.Must(t, err)
		for pos := range chunkPos.Area().Columns() {
			column := &chunk.Columns[pos.Index()]
			for y := column.TopY(); y >= 0; y-- {
				if column[y].ID() == id {
					matches = append(matches, pos.At(y))
					break
				}
			}
		}
	}
	getSquaredDistance := func(p voxel.BlockPos) int { return (p.X-center.X)*(p.X-center.X) + (p.Z-center.Z)*(p.Z-center.Z) }
	slices.SortFunc(matches, func(a, b voxel.BlockPos) int {
		return cmp.Or(cmp.Compare(getSquaredDistance(a), getSquaredDistance(b)), a.Compare(b))
	})
	return matches
}
