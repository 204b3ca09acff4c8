package tools

import (
	"cmp"
	"math"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Ramp creates a constant slope from From to To. Apply it to [Ramp.SelectStrip] or to any other selection.
type Ramp struct {
	From, To voxel.ColumnPos
	// Heights are the ground heights at From and To. If it is nil, the existing heights are used.
	Heights        *[2]int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (Ramp) Name() string { return "Ramp" }

// SelectStrip selects a strip of width blocks from op.From to op.To.
func (op Ramp) SelectStrip(width int) (Selection, error) {
	if err := checkRange("the width", width, 1, MaxRadius); err != nil {
		return Selection{}, err
	}
	candidates, err := SelectPath([]voxel.ColumnPos{op.From, op.To}, Brush{Radius: width/2 + 2})
	dx, dz := float64(op.To.X-op.From.X), float64(op.To.Z-op.From.Z)
	length, halfWidth, strip := max(math.Hypot(dx, dz), 1), float64(width)/2, map[voxel.ChunkPos]columnSet{}
	for _, chunk := range candidates.toWeights() {
		for pos := range chunk.columns() {
			x, z := float64(pos.X-op.From.X), float64(pos.Z-op.From.Z)
			if axialDistance, lateralOffset := (x*dx+z*dz)/length, (z*dx-x*dz)/length; axialDistance >= 0 && axialDistance <= length+0.01 && lateralOffset >= -halfWidth && lateralOffset < halfWidth {
				addColumn(strip, pos)
			}
		}
	}
	return newSelection(strip), err
}

func (op Ramp) validate(w *world.World) error {
	if op.Heights == nil {
		return nil
	}
	minY, maxY := GroundHeightRange(w)
	return cmp.Or(checkRange("the height", op.Heights[0], minY, maxY), checkRange("the height", op.Heights[1], minY, maxY))
}

func (Ramp) formatSummary(r Result) message.Text { return summarizeReshape(r) }

func (op Ramp) newApplyFunc(e *executor) applyFunc {
	shaper := newTerrainShaper(e.blocks, op.TerrainOptions)
	return func(e *executor, chunks []chunkWeights) {
		heights := *cmp.Or(op.Heights, &[2]int{e.accessor.OriginalGroundY(op.From), e.accessor.OriginalGroundY(op.To)})
		if min(heights[0], heights[1]) < 0 {
			e.addNote("A ramp needs ground at both of its ends.")
			return
		}
		shaper.reshapeTerrain(e, chunks, func(*executor, voxel.ChunkPos) heightRule { return op.newRule(heights) })
	}
}

// newRule returns the rule for a slope from heights[0] at op.From to heights[1] at op.To.
func (op Ramp) newRule(heights [2]int) heightRule {
	dx, dz := float64(op.To.X-op.From.X), float64(op.To.Z-op.From.Z)
	return func(pos voxel.ColumnPos, groundY int, w weight) int {
		fraction := (float64(pos.X-op.From.X)*dx + float64(pos.Z-op.From.Z)*dz) / max(dx*dx+dz*dz, 1)
		return w.lerpFloat(groundY, float64(heights[0])+float64(heights[1]-heights[0])*min(max(fraction, 0), 1))
	}
}
