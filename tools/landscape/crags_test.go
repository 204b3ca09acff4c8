package landscape

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"testing"
)

func TestMountainsHaveOverhangsButNoFloatingRock(t *testing.T) {
	plan := planLandform(t, Landform{Kind: Mountains, Height: 160, Seed: 2}, 70)
	getSolidHeights := func(pos voxel.ColumnPos) cellset.HeightMask {
		return cellset.NewHeightMask(0, max(int(plan.At(pos).GroundY), 70)).Subtract(plan.Gaps(pos))
	}
	isReached, overhangCount := map[voxel.BlockPos]bool{}, 0
	var queue []voxel.BlockPos
	for pos := range plan.Columns() {
		queue = append(queue, pos.At(70))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for direction := range voxel.DirectionCount {
			if next := queue[0].Step(direction, 1); next.Y > 70 && !isReached[next] && getSolidHeights(next.Column()).Has(next.Y) {
				isReached[next] = true
				queue = append(queue, next)
			}
		}
	}
	for pos, column := range plan.Columns() {
		if !plan.Gaps(pos).Empty() {
			overhangCount++
		}
		if !isReached[pos.At(int(column.GroundY))] {
			t.Fatalf("the top of column %v floats", pos)
		}
	}
	if overhangCount < 100 {
		t.Errorf("%d columns have an overhang", overhangCount)
	}
}

func TestFittedPeakGrowsWithAreaUpToLimit(t *testing.T) {
	var peaks []int
	for _, side := range []int{60, 160, 400} {
		area := voxel.Area{Width: side, Depth: side}
		field := NewInputHeightField(area)
		for pos := range area.Columns() {
			field.Add(pos, 70, voxel.MaxHeight, false)
		}
		peakY := 0
		for _, column := range (Landform{Kind: Mountains, FitsArea: true, MaxY: 126}).Plan(t.Context(), field, testSeaLevel).Columns() {
			peakY = max(peakY, int(column.GroundY))
		}
		peaks = append(peaks, peakY)
	}
	if peaks[0] <= 75 || peaks[0] > 95 || peaks[1] <= peaks[0] || peaks[2] < peaks[1] || peaks[2] > 126 {
		t.Errorf("the peaks are at %v", peaks)
	}
}
