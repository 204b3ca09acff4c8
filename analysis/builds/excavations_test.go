package builds

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen"
)

// findUndergroundWater returns the first generated water cell in area that is below the ground surface.
func findUndergroundWater(t *testing.T, detector *Detector, area voxel.Area) voxel.BlockPos {
	t.Helper()
	for pos := range area.Columns() {
		for run := range detector.OriginalColumn(pos).Runs() {
			if run.Cell.ID() == voxel.Water && run.MaxY < detector.GroundY(pos) {
				return pos.At(run.MaxY)
			}
		}
	}
	t.Fatalf("area %v has no underground water", area)
	return voxel.BlockPos{}
}

func TestComputeExcavationColumnMarksDrainedUndergroundPoolAsDug(t *testing.T) {
	settings := worldgen.Settings{HasSeed: true, Seed: 12345, Generator: "2.4", BiomeSize: 1}
	searchCenter := voxel.ChunkPos{X: 7, Z: 16}
	unmodifiedDetector := newGeneratedDetector(settings, searchCenter)
	waterPos := findUndergroundWater(t, unmodifiedDetector, searchCenter.Area().Expand(48))
	column := waterPos.Column()
	if actual := unmodifiedDetector.computeExcavationColumn(column).Dug; !actual.Empty() {
		t.Errorf("Dug = %v in the unmodified column %v, expected an empty mask", actual, column)
	}

	drainedDetector := newGeneratedDetector(settings, column.Chunk(), filledBox{voxel.Air.Cell(), waterPos, waterPos})
	if actual, expected := drainedDetector.computeExcavationColumn(column).Dug, cellset.NewHeightMask(waterPos.Y, waterPos.Y); actual != expected {
		t.Errorf("Dug = %v after removing the water at %v, expected %v", actual, waterPos, expected)
	}
}
