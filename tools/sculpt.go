package tools

import (
	"cmp"
	"math"

	"terrace/internal/message"
	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/world"
)

// The maximum values of [Smooth.Radius], [Roughen.Amount], [Roughen.Size] and the erosion amounts.
const (
	MaxSmoothing = 16
	MaxRoughness = 32
	MaxBumpSize  = 128
	MaxErosion   = 16
)

// Raise adds Offset, which may be negative, to the ground height.
type Raise struct {
	Offset         int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (op Raise) Name() string {
	if op.Offset < 0 {
		return "Lower"
	}
	return "Raise"
}

func (op Raise) validate(*world.World) error {
	return checkRange("the number of blocks", op.Offset, 1-voxel.MaxHeight, voxel.MaxHeight-1)
}

func (op Raise) formatSummary(r Result) message.Text {
	if op.Offset < 0 {
		return selectSummary(r, message.New("Lowered %s of land: %s changed.", formatChangedColumns(r), formatChangedBlocks(r)))
	}
	return selectSummary(r, message.New("Raised %s of land: %s changed.", formatChangedColumns(r), formatChangedBlocks(r)))
}

func (op Raise) newApplyFunc(e *executor) applyFunc {
	return newTerrainShaper(e.blocks, op.TerrainOptions).bindRule(op.newRule)
}

func (op Raise) newRule(e *executor, _ voxel.ChunkPos) heightRule {
	// A constant rounding threshold would produce terraces when Stroke.Repeat is called repeatedly. A golden-ratio
	// sequence distributes the thresholds evenly for any e.repeatCount.
	_, threshold := math.Modf(0.5 + float64(e.repeatCount)*(math.Phi-1))
	amount, direction := math.Abs(float64(op.Offset)), cmp.Compare(op.Offset, 0)
	return func(_ voxel.ColumnPos, groundY int, w weight) int {
		if groundY < 0 {
			return keepHeight
		}
		return groundY + direction*int(amount*float64(w)/255+threshold)
	}
}

// Smooth moves the ground towards the mean height within Radius.
type Smooth struct {
	// Radius is in blocks.
	Radius         int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (Smooth) Name() string { return "Smooth" }

func (op Smooth) validate(*world.World) error {
	return checkRange("the reach", op.Radius, 1, MaxSmoothing)
}

func (Smooth) formatSummary(r Result) message.Text { return summarizeReshape(r) }

func (op Smooth) newApplyFunc(e *executor) applyFunc {
	return newTerrainShaper(e.blocks, op.TerrainOptions).bindRule(op.newRule)
}

func (op Smooth) newRule(e *executor, chunk voxel.ChunkPos) heightRule {
	heightField := newScalarField(e, chunk, op.Radius, e.accessor.OriginalGroundY)
	heightField.applyBoxBlur(op.Radius)
	return newFieldRule(heightField)
}

// Roughen adds smooth noise to the ground height.
type Roughen struct {
	// Amount is the amplitude and Size the approximate feature width, in blocks.
	Amount, Size   int
	Seed           int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (Roughen) Name() string { return "Roughen" }

func (op Roughen) validate(*world.World) error {
	return cmp.Or(checkRange("the amount", op.Amount, 1, MaxRoughness), checkRange("the size", op.Size, 2, MaxBumpSize))
}

func (Roughen) formatSummary(r Result) message.Text { return summarizeReshape(r) }

func (op Roughen) newApplyFunc(e *executor) applyFunc {
	return newTerrainShaper(e.blocks, op.TerrainOptions).bindRule(op.newRule)
}

func (op Roughen) newRule(*executor, voxel.ChunkPos) heightRule {
	return func(pos voxel.ColumnPos, groundY int, w weight) int {
		if groundY < 0 {
			return keepHeight
		}
		const contrast = 3.2 // the noise rarely deviates far from 0.5
		offset := min(max(contrast*(noise.FractalValue(pos.X, pos.Z, float64(op.Size), op.Seed)-0.5), -1), 1)
		return w.lerpFloat(groundY, float64(groundY)+offset*float64(op.Amount))
	}
}

// Erode applies thermal erosion: it moves material from steep slopes to their base. Slopes below the stability
// limit are unchanged.
type Erode struct {
	// IterationCount is also the maximum distance, in blocks, that material moves.
	IterationCount int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (Erode) Name() string { return "Erode" }

func (op Erode) validate(*world.World) error {
	return checkRange("the amount", op.IterationCount, 1, MaxErosion)
}

func (Erode) formatSummary(r Result) message.Text { return summarizeReshape(r) }

func (op Erode) newApplyFunc(e *executor) applyFunc {
	return newTerrainShaper(e.blocks, op.TerrainOptions).bindRule(op.newRule)
}

func (op Erode) newRule(e *executor, chunk voxel.ChunkPos) heightRule {
	heightField := newScalarField(e, chunk, op.IterationCount, e.accessor.OriginalGroundY)
	// The maximum stable slope varies with position, so that cliffs erode into ridges and gullies.
	maxSlopes := make([]float64, 0, len(heightField.values))
	for pos := range heightField.area.Columns() {
		maxSlopes = append(maxSlopes, max(3*noise.FractalValue(pos.X, pos.Z, 7, 0)-0.5, 0.6))
	}
	for range op.IterationCount {
		heightField.applyErosionStep(maxSlopes)
	}
	return newFieldRule(heightField)
}

// applyErosionStep moves material between adjacent columns whose height difference exceeds the mean of their maxSlopes.
func (heightField *scalarField) applyErosionStep(maxSlopes []float64) {
	const transferRate = 0.22 // a rate above 0.25 would overshoot
	side := heightField.area.Depth
	deltas := make([]float64, len(heightField.values))
	for i, height := range heightField.values {
		for _, neighborIndex := range [2]int{i + 1, i + side} {
			if neighborIndex >= len(heightField.values) || neighborIndex == i+1 && neighborIndex%side == 0 {
				continue
			}
			heightDifference := height - heightField.values[neighborIndex]
			if excess := math.Abs(heightDifference) - (maxSlopes[i]+maxSlopes[neighborIndex])/2; excess > 0 { // false if either height is NaN
				transferAmount := math.Copysign(transferRate*excess, heightDifference)
				deltas[i], deltas[neighborIndex] = deltas[i]-transferAmount, deltas[neighborIndex]+transferAmount
			}
		}
	}
	for i := range heightField.values {
		heightField.values[i] += deltas[i]
	}
}
