package provenance

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

func TestLabelListReturnsAddedLabelsAndSharesEqualOnes(t *testing.T) {
	allHeights := cellset.NewHeightMask(0, voxel.MaxHeight-1)
	labels := []Label{
		{}, {Built: allHeights, Unknown: allHeights, Unprotected: allHeights, IsPinned: true, MinCaveY: 255},
		{Built: cellset.NewHeightMask(1, 1)}, {Unknown: cellset.NewHeightMask(1, 1)}, {Unknown: cellset.NewHeightMask(65, 65)},
	}
	for y := len(labels); y < voxel.ChunkColumns; y++ {
		labels = append(labels, Label{MinCaveY: uint8(y), Unprotected: cellset.NewHeightMask(y, 200)})
	}
	var list labelList
	for i, label := range labels {
		if index := list.add(&label); int(index) != i {
			t.Fatalf("label %d got index %d", i, index)
		}
		if i < voxel.ChunkColumns-1 && int(list.add(&labels[i%20])) != i%20 {
			t.Fatalf("label %d was added twice", i%20)
		}
	}
	for i, expected := range labels {
		if actual := list.get(i); actual != expected {
			t.Errorf("label %d is %+v, expected %+v", i, actual, expected)
		}
	}
}
