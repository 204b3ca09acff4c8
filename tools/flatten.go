package tools

import (
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Flatten sets the ground height to Height.
type Flatten struct {
	// Height is the y of the top ground block.
	Height int
	// NoFill skips the columns below Height, and NoCut those above it.
	NoFill, NoCut  bool
	TerrainOptions TerrainOptions
}

// GroundHeightRange returns the minimum and maximum ground height in w. The top layer stays air, as in generated
// terrain.
func GroundHeightRange(w *world.World) (minY, maxY int) {
	return 1, w.Catalogue().Version().Height() - 2
}

// Name implements [Operation].
func (Flatten) Name() string { return "Flatten" }

func (op Flatten) validate(w *world.World) error {
	minY, maxY := GroundHeightRange(w)
	return checkRange("the height", op.Height, minY, maxY)
}

func (Flatten) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Flattened %s of land: %s changed.", formatChangedColumns(r), formatChangedBlocks(r)))
}

func (op Flatten) newApplyFunc(e *executor) applyFunc {
	shaper := newTerrainShaper(e.blocks, op.TerrainOptions)
	shaper.style.siteY, shaper.style.maxBeachAltitude = op.Height, 1
	return shaper.bindRule(op.newRule)
}

func (op Flatten) newRule(*executor, voxel.ChunkPos) heightRule {
	return func(_ voxel.ColumnPos, groundY int, w weight) int {
		if op.NoFill && groundY < op.Height || op.NoCut && groundY > op.Height {
			return keepHeight
		}
		return w.lerp(groundY, op.Height)
	}
}
