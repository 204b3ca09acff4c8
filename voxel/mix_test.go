package voxel

import "testing"

func TestMixCellAtFollowsWeights(t *testing.T) {
	mix, counts := Mix{{Cobblestone.Cell(), 70}, {Gravel.Cell(), 20}, {Bricks.Cell(), 10}}, map[Cell]int{}
	for i := range 10_000 {
		counts[mix.CellAt(BlockPos{X: i%100 - 50, Y: i / 100, Z: 7})]++
	}
	for _, part := range mix[:mix.Len()] {
		if difference := counts[part.Cell] - 100*part.Weight; max(difference, -difference) > 200 {
			t.Errorf("%d of 10,000 cells are %v, expected about %d", counts[part.Cell], part.Cell, 100*part.Weight)
		}
	}
}
