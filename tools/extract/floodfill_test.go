package extract

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

func TestFloodFillStopsAtDistanceLimit(t *testing.T) {
	start := voxel.BlockPos{X: 7, Y: 5}
	component, err := floodFill(t.Context(), start, func(pos voxel.BlockPos) bool { return pos.Y == 5 && pos.Z == 0 })
	if err != nil {
		t.Fatal(err)
	}
	expected := cellset.NewBox(start.Add(1-maxDistance, 0, 0), start.Add(maxDistance-1, 0, 0))
	if component.IsComplete || component.Cells.Bounds() != expected {
		t.Errorf("bounds = %v, IsComplete = %t; expected %v and false", component.Cells.Bounds(), component.IsComplete, expected)
	}
}

func TestFloodFillStaysWithinWorldHeight(t *testing.T) {
	component, err := floodFill(t.Context(), voxel.BlockPos{Y: 9}, func(pos voxel.BlockPos) bool { return pos.X == 0 && pos.Z == 0 })
	if err != nil {
		t.Fatal(err)
	}
	if !component.IsComplete || component.Cells.Count() != voxel.MaxHeight {
		t.Errorf("%d cells, IsComplete = %t; expected one full column", component.Cells.Count(), component.IsComplete)
	}
}
