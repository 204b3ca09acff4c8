package landscape

import (
	"math"
	"testing"

	"terrace/voxel"
)

// getHillsideY returns the height at pos of a slope that descends eastward to a plain at y=70 from x=40.
func getHillsideY(pos voxel.ColumnPos) int { return 70 + max(40-pos.X, 0) }

func simulateErosion(area voxel.Area, getGroundY func(voxel.ColumnPos) int, seaLevel int) *DropletErosion {
	erosion := NewDropletErosion(area, getGroundY, seaLevel, 7)
	erosion.Simulate(4, 7)
	return erosion
}

func sumHeightDeltas(erosion *DropletErosion, area voxel.Area) (sum float64) {
	for pos := range area.Columns() {
		sum += erosion.HeightDelta(pos)
	}
	return sum
}

var erosionArea = voxel.Area{Width: 80, Depth: 48}

func TestErosionMovesSedimentFromSlopeToPlain(t *testing.T) {
	erosion := simulateErosion(erosionArea, getHillsideY, 0)
	slopeDelta := sumHeightDeltas(erosion, voxel.Area{Width: 36, Depth: 48})
	plainDelta := sumHeightDeltas(erosion, voxel.Area{Min: voxel.ColumnPos{X: 40}, Width: 40, Depth: 48})
	if slopeDelta > -100 || plainDelta < 10 || plainDelta > -slopeDelta {
		t.Errorf("slope delta = %.1f, plain delta = %.1f; expected erosion and a smaller deposit", slopeDelta, plainDelta)
	}
}

func TestErosionLeavesFlatAndSubmergedTerrainUnchanged(t *testing.T) {
	for name, erosion := range map[string]*DropletErosion{
		"flat":      simulateErosion(erosionArea, func(voxel.ColumnPos) int { return 70 }, 0),
		"submerged": simulateErosion(erosionArea, getHillsideY, 200),
		"unknown":   simulateErosion(erosionArea, func(voxel.ColumnPos) int { return -1 }, 0),
	} {
		for pos := range erosionArea.Columns() {
			if delta := erosion.HeightDelta(pos); delta != 0 {
				t.Fatalf("%s: delta at %v = %v, expected 0", name, pos, delta)
			}
		}
	}
}

func TestErosionIsFiniteBesideUnknownColumns(t *testing.T) {
	unknownArea := voxel.Area{Min: voxel.ColumnPos{X: 20, Z: 20}, Width: 8, Depth: 8}
	erosion := simulateErosion(erosionArea, func(pos voxel.ColumnPos) int {
		if unknownArea.Contains(pos) {
			return -1
		}
		return getHillsideY(pos)
	}, 0)
	if sum := sumHeightDeltas(erosion, erosionArea); math.IsNaN(sum) || sum >= 0 {
		t.Errorf("sum of deltas = %v, expected a negative number", sum)
	}
}

func TestErosionOfOverlappingAreasIsSimilar(t *testing.T) {
	firstErosion := simulateErosion(erosionArea.Expand(30), getHillsideY, 0)
	secondErosion := simulateErosion(erosionArea.Expand(47), getHillsideY, 0)
	var difference, magnitude float64
	for pos := range erosionArea.Columns() {
		difference += math.Abs(firstErosion.HeightDelta(pos) - secondErosion.HeightDelta(pos))
		magnitude += math.Abs(firstErosion.HeightDelta(pos))
	}
	if difference >= 0.3*magnitude {
		t.Errorf("sum of differences = %.1f, expected less than 30%% of the sum of deltas %.1f", difference, magnitude)
	}
}
