package builds

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

const groundY = 64

// filledBox is a box of identical cells between two inclusive corners, in coordinates relative to a chunk.
type filledBox struct {
	cell           voxel.Cell
	minPos, maxPos voxel.BlockPos
}

func newBox(block voxel.ID, x1, y1, z1, x2, y2, z2 int) filledBox {
	return filledBox{block.Cell(), voxel.BlockPos{X: x1, Y: y1, Z: z1}, voxel.BlockPos{X: x2, Y: y2, Z: z2}}
}

func createChunk(boxes ...filledBox) *rle.Chunk {
	plain := []filledBox{newBox(voxel.Granite, 0, 0, 0, 15, groundY-4, 15), newBox(voxel.Dirt, 0, groundY-3, 0, 15, groundY-1, 15), newBox(voxel.Grass, 0, groundY, 0, 15, groundY, 15)}
	chunk := new(voxel.Chunk)
	fillBoxes(chunk, append(plain, boxes...))
	return rle.PackChunk(chunk)
}

func fillBoxes(chunk *voxel.Chunk, boxes []filledBox) {
	for _, box := range boxes {
		for pos := range voxel.NewArea(box.minPos.Column(), box.maxPos.Column()).Columns() {
			chunk.Columns[pos.Index()].Fill(box.minPos.Y, box.maxPos.Y, box.cell)
		}
	}
}

// newPlainDetector returns a detector with no generator for an infinite plain whose chunk 0,0 contains boxes.
func newPlainDetector(isStored bool, boxes ...filledBox) *Detector {
	plain, center := createChunk(), createChunk(boxes...)
	return NewDetector(voxel.NewCatalogue(voxel.Version24), nil, nil, groundY, func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		if pos == (voxel.ChunkPos{}) {
			return center, isStored
		}
		return plain, true
	})
}

func TestIsBuiltSeparatesBuildsFromTerrainAndTrees(t *testing.T) {
	trunk := newBox(voxel.OakWood, 8, 65, 8, 8, 70, 8)
	for name, c := range map[string]struct {
		boxes    []filledBox
		expected bool
	}{
		"planks":       {[]filledBox{newBox(voxel.Planks, 8, 66, 8, 8, 66, 8)}, true},
		"granite wall": {[]filledBox{newBox(voxel.Granite, 3, 65, 8, 12, 68, 8)}, true},
		"log wall":     {[]filledBox{newBox(voxel.OakWood, 3, 65, 8, 12, 68, 8)}, true},
		"tree":         {[]filledBox{newBox(voxel.OakLeaves, 6, 68, 6, 10, 71, 10), trunk}, false},
		"hill": {[]filledBox{
			newBox(voxel.Dirt, 2, 64, 2, 14, 64, 14), newBox(voxel.Grass, 2, 65, 2, 14, 65, 14),
			newBox(voxel.Dirt, 5, 65, 5, 11, 65, 11), newBox(voxel.Grass, 5, 66, 5, 11, 66, 11),
		}, false},
	} {
		if actual := newPlainDetector(true, c.boxes...).IsBuilt(voxel.BlockPos{X: 8, Y: 66, Z: 8}); actual != c.expected {
			t.Errorf("%s: IsBuilt is %t, expected %t", name, actual, c.expected)
		}
	}
}

func TestHasBuildAboveCountsOnlyStoredCellsFromTheHeightUp(t *testing.T) {
	chest, pos := newBox(voxel.Chest, 8, 30, 8, 8, 30, 8), voxel.ColumnPos{X: 8, Z: 8}
	detector := newPlainDetector(true, chest)
	if !detector.HasBuildAbove(pos, 30) || detector.HasBuildAbove(pos, 31) || detector.HasBuildAbove(pos.Add(1, 0), 0) {
		t.Error("the chest at 8,30,8 is expected to count only in its column, for fromY <= 30")
	}
	if newPlainDetector(false, chest).HasBuildAbove(pos, 0) {
		t.Error("a predicted chunk has a build")
	}
}

func TestFindStructureBaseReturnsTheGroundUnderAWall(t *testing.T) {
	detector := newPlainDetector(true, newBox(voxel.Granite, 3, 65, 8, 12, 68, 8))
	if baseY, isStructure := detector.FindStructureBase(voxel.ColumnPos{X: 8, Z: 8}); !isStructure || baseY != groundY {
		t.Errorf("under the wall, baseY=%d and isStructure=%t", baseY, isStructure)
	}
	if _, isStructure := detector.FindStructureBase(voxel.ColumnPos{X: 8, Z: 12}); isStructure {
		t.Error("the plain is a structure")
	}
}
