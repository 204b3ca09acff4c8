package diff

import (
	"context"
	"errors"
	"slices"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/worldgen"
)

// flatSettings describes a world whose terrain around inlandOrigin is grass at y = 64.
var (
	flatSettings = worldgen.Settings{HasSeed: true, Mode: "Flat", Generator: "2.4", BiomeSize: 1, Level: 64, GroundBlock: voxel.Grass, SeaBlock: voxel.Water}
	inlandOrigin = voxel.BlockPos{X: 16000, Z: 16000}
	inlandChunks = slices.Collect(voxel.Area{Min: inlandOrigin.Column(), Width: 64, Depth: 32}.Chunks())
)

// newReader returns a reader of the generated terrain of baseline, with changes applied.
func newReader(baseline *Baseline, changes map[voxel.BlockPos]voxel.Cell) worldgen.Reader {
	return func(chunkPos voxel.ChunkPos, chunk *voxel.Chunk) (bool, error) {
		baseline.generator.GenerateChunk(chunkPos, chunk)
		for pos, cell := range changes {
			if pos.Column().Chunk() == chunkPos {
				chunk.Columns[pos.Column().Index()][pos.Y] = cell
			}
		}
		return true, nil
	}
}

func TestFindClustersMergesAdjacentTilesAndSortsBuildsFirst(t *testing.T) {
	getPos, planks := inlandOrigin.Add, voxel.Planks.Cell()
	changes := map[voxel.BlockPos]voxel.Cell{
		getPos(14, 70, 6): planks, getPos(15, 75, 7): planks, getPos(17, 70, 9): planks, // diagonal tiles in two chunks
		getPos(33, 70, 9): planks, // separated by one empty tile
	}
	for y := 30; y < 40; y++ {
		changes[getPos(60, y, 28)] = 0
	}
	baseline := newTestBaseline(flatSettings)
	overview, err := baseline.FindClusters(t.Context(), newReader(baseline, changes), inlandChunks, nil)
	newArea := func(from, to voxel.BlockPos) voxel.Area { return voxel.NewArea(from.Column(), to.Column()) }
	expected := []Cluster{
		{Area: newArea(getPos(14, 0, 6), getPos(17, 0, 9)), BuiltCount: 3, Anchor: getPos(15, 75, 7)},
		{Area: newArea(getPos(33, 0, 9), getPos(33, 0, 9)), BuiltCount: 1, Anchor: getPos(33, 70, 9)},
		{Area: newArea(getPos(60, 0, 28), getPos(60, 0, 28)), DugCount: 10, Anchor: getPos(60, 39, 28)},
	}
	if err != nil || !slices.Equal(overview.Clusters, expected) {
		t.Errorf("clusters %+v with error %v, expected %+v", overview.Clusters, err, expected)
	}
}

func TestScanSkipsMissingAndDamagedChunks(t *testing.T) {
	baseline := newTestBaseline(flatSettings)
	readChunk := func(pos voxel.ChunkPos, chunk *voxel.Chunk) (bool, error) {
		switch pos {
		case inlandChunks[0]:
			return false, nil
		case inlandChunks[1]:
			return true, &voxel.DamageError{Chunk: pos}
		}
		return newReader(baseline, nil)(pos, chunk)
	}
	var visitedChunks []voxel.ChunkPos
	err := baseline.Scan(t.Context(), readChunk, inlandChunks, nil, func(pos voxel.ChunkPos, _ *Report) { visitedChunks = append(visitedChunks, pos) })
	slices.SortFunc(visitedChunks, voxel.ChunkPos.Compare)
	if expected := slices.SortedFunc(slices.Values(inlandChunks[2:]), voxel.ChunkPos.Compare); err != nil || !slices.Equal(visitedChunks, expected) {
		t.Errorf("visited %v with error %v, expected %v", visitedChunks, err, expected)
	}
}

func TestFindClustersReturnsReadErrorOrCancellation(t *testing.T) {
	baseline, errRead := newTestBaseline(flatSettings), errors.New("read failed")
	failRead := func(voxel.ChunkPos, *voxel.Chunk) (bool, error) { return false, errRead }
	if _, err := baseline.FindClusters(t.Context(), failRead, inlandChunks, nil); !errors.Is(err, errRead) {
		t.Errorf("error %v, expected %v", err, errRead)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := baseline.FindClusters(ctx, newReader(baseline, nil), inlandChunks, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, expected %v", err, context.Canceled)
	}
}

func TestOverviewNotesDescribeOmittedClusters(t *testing.T) {
	for _, c := range []struct {
		clusterCount, listedCount int
		expected                  []string
	}{
		{0, 5, []string{"Nothing built or dug was found."}},
		{5, 5, nil},
		{7, 0, nil},
		{7, 5, []string{"These are the largest 5 of 7."}},
	} {
		overview := Overview{Clusters: make([]Cluster, c.clusterCount)}
		if actual := message.FormatEnglish(overview.Notes(c.listedCount)); !slices.Equal(actual, c.expected) {
			t.Errorf("%d of %d listed: notes %q, expected %q", c.listedCount, c.clusterCount, actual, c.expected)
		}
	}
}
