package exchange

import (
	"testing"

	"terrace/tools"
	"terrace/voxel"
)

func TestSortSeedsByCostFindsSeedOfSamples(t *testing.T) {
	const expectedSeed = 17
	options := tools.NewWorldOptions{Version: voxel.Version24, Seed: expectedSeed, Spawn: new(voxel.ColumnPos)}
	generator, _ := options.Preview()
	var samples []edgeSample
	var seeds []int32
	for i := range 30 {
		pos := voxel.ColumnPos{X: 1000 + 40*i, Z: 900}
		column := generator.SampleColumn(pos)
		samples = append(samples, edgeSample{pos, column.GroundY, column.Climate, isSnowOrIce(column.TopCell)})
		seeds = append(seeds, int32(i))
	}
	sortSeedsByCost(t.Context(), options, seeds, samples)
	if seeds[0] != expectedSeed {
		t.Errorf("seeds = %v, expected %d first", seeds, expectedSeed)
	}
}

func TestMoveOutwardLeavesBoundsOfSamples(t *testing.T) {
	bounds := voxel.Area{Min: voxel.ColumnPos{X: -50, Z: 300}, Width: 100, Depth: 400}
	samples := []edgeSample{{pos: bounds.Min}, {pos: bounds.Max()}, {pos: bounds.Min.Add(0, 200)}, {pos: bounds.Min.Add(50, 0)}}
	moveOutward(samples)
	for _, sample := range samples {
		if bounds.Expand(40).Contains(sample.pos) {
			t.Errorf("sample %v is within 40 blocks of %v", sample.pos, bounds)
		}
	}
}
