package builds

import (
	"testing"

	"terrace/analysis/diff"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
	"terrace/worldgen"
)

// flatSettings describes a flat world with grass at groundY. inlandChunk is far from that world's ocean.
var (
	flatSettings = worldgen.Settings{HasSeed: true, Mode: "Flat", Generator: "2.4", BiomeSize: 1, Level: groundY, GroundBlock: voxel.Grass, SeaBlock: voxel.Water}
	inlandChunk  = voxel.ChunkPos{X: 1000, Z: 1000}
)

// newGeneratedDetector returns a detector with an exact baseline, for generated terrain with boxes in the chunk
// centerChunk.
func newGeneratedDetector(settings worldgen.Settings, centerChunk voxel.ChunkPos, boxes ...filledBox) *Detector {
	blocks, generator := voxel.NewCatalogue(voxel.Version24), worldgen.NewCandidates(settings, voxel.Version24, false)[0]
	chunks := chunkCache[*rle.Chunk]{compute: func(pos voxel.ChunkPos) *rle.Chunk {
		chunk := new(voxel.Chunk)
		generator.GenerateChunk(pos, chunk)
		if pos == centerChunk {
			fillBoxes(chunk, boxes)
		}
		return rle.PackChunk(chunk)
	}}
	return NewDetector(blocks, generator, diff.NewBaseline(blocks, generator, settings), groundY, func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		return chunks.getEntry(pos).value(), true
	})
}

func getInlandColumn(z int) voxel.ColumnPos { return inlandChunk.Column(0).Add(8, z) }

func TestGeneratedTrapIsNotABuildButAPlacedOneIs(t *testing.T) {
	settings, chunk := worldgen.Settings{HasSeed: true, Seed: 12345, Generator: "2.4", BiomeSize: 1}, voxel.ChunkPos{X: 7, Z: 16}
	detector, trapCount := newGeneratedDetector(settings, chunk, newBox(voxel.GrassTrap, 0, 200, 0, 0, 200, 0)), 0
	for pos := range chunk.Area().Columns() {
		for run := range detector.terrain.getColumn(pos).Runs() {
			if run.Cell.ID() != voxel.GrassTrap {
				continue
			}
			trapCount++
			isPlaced := run.MinY == 200
			if detector.IsBuilt(pos.At(run.MinY)) != isPlaced || detector.IsGenerated(pos.At(run.MinY), run.Cell) == isPlaced {
				t.Errorf("the trap at %v is misclassified; isPlaced=%t", pos.At(run.MinY), isPlaced)
			}
		}
		if actual := detector.HasBuildAbove(pos, 0); actual != (pos == chunk.Column(0)) {
			t.Errorf("HasBuildAbove(%v) is %t", pos, actual)
		}
	}
	if trapCount < 2 {
		t.Error("the chunk has no generated trap")
	}
}

func TestHasAddedBuildAboveRequiresAddedBlocks(t *testing.T) {
	quarry, wall := newBox(voxel.Air, 1, 58, 1, 14, 64, 14), newBox(voxel.Granite, 3, 65, 0, 12, 68, 0)
	detector := newGeneratedDetector(flatSettings, inlandChunk, quarry, wall)
	if !detector.HasAddedBuildAbove(getInlandColumn(0), 65) {
		t.Error("the added wall is not detected")
	}
	if detector.HasAddedBuildAbove(getInlandColumn(0), 69) || detector.HasAddedBuildAbove(getInlandColumn(8), 0) {
		t.Error("the air above the wall or the quarry counts as an added build")
	}
}

func TestFindStructureBaseDetectsDirtPileButNotSingleLayer(t *testing.T) {
	layer := newBox(voxel.Dirt, 2, 64, 2, 13, 65, 13)
	for name, c := range map[string]struct {
		boxes    []filledBox
		expected bool
	}{
		"one layer":    {[]filledBox{layer}, false},
		"stepped pile": {[]filledBox{layer, newBox(voxel.Dirt, 4, 66, 4, 11, 66, 11), newBox(voxel.Dirt, 6, 67, 6, 9, 67, 9)}, true},
	} {
		baseY, isStructure := newGeneratedDetector(flatSettings, inlandChunk, c.boxes...).FindStructureBase(getInlandColumn(8))
		if isStructure != c.expected || isStructure && baseY != groundY {
			t.Errorf("%s: baseY=%d and isStructure=%t, expected %t", name, baseY, isStructure, c.expected)
		}
	}
}

func TestOriginalColumnIgnoresChangesAndGroundYDoesNot(t *testing.T) {
	detector, pos := newGeneratedDetector(flatSettings, inlandChunk, newBox(voxel.Air, 4, 60, 4, 11, 64, 11)), getInlandColumn(8)
	if originalTopY, currentGroundY := detector.OriginalColumn(pos).TopY(), detector.GroundY(pos); originalTopY != groundY || currentGroundY != 59 {
		t.Errorf("the original top is %d and the current ground %d, expected %d and 59", originalTopY, currentGroundY, groundY)
	}
}

func TestProtectionsKeepRoomAndShaftButNotCrater(t *testing.T) {
	room, shaft := newBox(voxel.Air, 1, 40, 1, 6, 42, 6), newBox(voxel.Air, 1, 40, 1, 1, 64, 1)
	crater := newBox(voxel.Air, 9, 61, 9, 14, 64, 14)
	protections := newGeneratedDetector(flatSettings, inlandChunk, room, shaft, crater).Protections(inlandChunk)
	for pos, c := range map[voxel.ColumnPos]struct {
		kept       cellset.HeightMask
		isEntrance bool
	}{
		{X: 4, Z: 4}:   {cellset.NewHeightMask(40, 42), false},
		{X: 1, Z: 1}:   {cellset.NewHeightMask(40, 64), true},
		{X: 12, Z: 12}: {},
	} {
		if actual := protections[pos.Index()]; actual.Kept != c.kept || actual.IsEntrance != c.isEntrance {
			t.Errorf("column %v has %+v, expected %+v", pos, actual, c)
		}
	}
}
