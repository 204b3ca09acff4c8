package tile

import (
	"math"

	"terrace/analysis/diff"
	"terrace/voxel"
)

// Change classifies the player modifications in a column. A greater value takes precedence.
type Change uint8

// The Change values. They are computed only for the [Changes] layer.
const (
	Unchanged Change = iota
	// Unchecked means that the generated terrain is not known exactly, so only crafted blocks are detected.
	Unchecked
	// Slight covers planted flowers, replaced leaves, added water and edited climate.
	Slight
	Dug
	Built
)

// Color returns the color of c at full intensity. For Unchanged it is a typical color of flat terrain.
func (c Change) Color() voxel.RGB {
	return [...]voxel.RGB{voxel.UnpackRGB(0xC4C4C4), voxel.UnpackRGB(0xD8CDA4), voxel.UnpackRGB(0xB58AD6), voxel.UnpackRGB(0x0B50C8), voxel.UnpackRGB(0xF05A00)}[c]
}

// markChanges compares the saved chunk at pos with the generated baseline, and sets the change fields in dst.
func (s *sampler) markChanges(pos voxel.ChunkPos, dst *chunkSummary) error {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	if found, err := s.world.ReadChunk(pos, chunk); !found || err != nil {
		return err
	}
	var report diff.Report
	s.world.Prediction().Baseline.Compare(pos, chunk, &report)
	for i, c := range &report.Columns {
		sample := &dst[i]
		switch {
		case c.BuiltCount > 0:
			sample.Change, sample.ChangedCellCount = Built, uint8(min(c.BuiltCount, math.MaxUint8))
		case c.DugCount > 0:
			sample.Change, sample.ChangedCellCount = Dug, uint8(min(c.DugCount, math.MaxUint8))
		case c.HasMinorChange:
			sample.Change = Slight
		case report.Match == diff.Unknown:
			sample.Change = Unchecked
		}
	}
	return nil
}

// sampleWithMaxChange returns the sample at pos, with the greatest change in the square that it represents at
// level. Otherwise small builds would disappear when zoomed out.
func (s *chunkSummary) sampleWithMaxChange(pos voxel.ColumnPos, level int) Sample {
	sample, squareSize := s[pos.Index()], 1<<min(level, chunkLevel)
	corner := voxel.ColumnPos{X: pos.X &^ (squareSize - 1), Z: pos.Z &^ (squareSize - 1)}
	for column := range (voxel.Area{Min: corner, Width: squareSize, Depth: squareSize}).Columns() {
		if otherSample := &s[column.Index()]; otherSample.Change > sample.Change {
			sample.Change, sample.ChangedCellCount = otherSample.Change, otherSample.ChangedCellCount
		}
	}
	return sample
}

// computeChangeColor renders unchanged terrain in light gray, so that only changes are colored.
func (c *colorizer) computeChangeColor(currentSample, northSample, westSample *Sample) voxel.RGB {
	const saturationCount = 8 // changed cell count at which the color reaches full intensity
	grayLevel := uint8(150 + computeLuma(currentSample.color)/2800)
	terrainColor := voxel.RGB{R: grayLevel, G: grayLevel, B: grayLevel}
	if currentSample.isWater {
		terrainColor = voxel.UnpackRGB(0x8E98A2)
	}
	if currentSample.Change != Unchanged {
		terrainColor = terrainColor.Lerp(currentSample.Change.Color(), 0.6+0.4*float32(min(currentSample.ChangedCellCount, saturationCount))/saturationCount)
	}
	return c.applyHillShade(terrainColor, currentSample.shadeHeight, northSample.shadeHeight, westSample.shadeHeight, 1)
}
