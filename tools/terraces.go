package tools

import (
	"math"

	"terrace/internal/message"
	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/world"
)

// MaxTerraceStep is the maximum of [Terraces.Step], in blocks.
const MaxTerraceStep = 32

// Terraces quantizes the ground height into level steps.
type Terraces struct {
	// Step is the height difference between terraces, in blocks.
	Step           int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (Terraces) Name() string { return "Terraces" }

func (op Terraces) validate(*world.World) error {
	return checkRange("the step", op.Step, 2, MaxTerraceStep)
}

func (Terraces) formatSummary(r Result) message.Text { return summarizeReshape(r) }

func (op Terraces) newApplyFunc(e *executor) applyFunc {
	return newTerrainShaper(e.blocks, op.TerrainOptions).bindRule(op.newRule)
}

func (op Terraces) newRule(e *executor, chunk voxel.ChunkPos) heightRule {
	const blurRadius, noiseAmplitude = 2, 0.12
	step := float64(op.Step)
	heightField := newScalarField(e, chunk, blurRadius, e.accessor.OriginalGroundY)
	heightField.applyBoxBlur(blurRadius)
	for pos := range chunk.Area().Columns() {
		// The steps start one block above sea level, so that the coastline does not move.
		altitude := *heightField.at(pos) - float64(e.seaLevel+1)
		*heightField.at(pos) = float64(e.seaLevel+1) + step*math.Round(altitude/step+noiseAmplitude*noise.FractalGradient(float64(pos.X), float64(pos.Z), 14, 2, 0))
		if e.hasOcean && e.accessor.OriginalGroundY(pos) <= e.seaLevel {
			*heightField.at(pos) = math.NaN()
		} else if e.hasOcean {
			*heightField.at(pos) = max(*heightField.at(pos), float64(e.seaLevel+1))
		}
	}
	return newFieldRule(heightField)
}
