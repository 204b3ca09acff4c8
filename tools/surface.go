package tools

import (
	"cmp"

	"terrace/analysis/builds"
	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/world"
)

// MaxSurfaceDepth is the maximum of [PaintSurface.Depth], in blocks.
const MaxSurfaceDepth = 8

// PaintSurface replaces the top Depth cells of the ground with Block. Partial weights are dithered.
type PaintSurface struct {
	Block          voxel.Mix
	Depth          int
	TerrainOptions TerrainOptions
}

// Name implements [Operation].
func (PaintSurface) Name() string { return "Paint surface" }

func (op PaintSurface) validate(w *world.World) error {
	for cell := range op.Block.Cells() {
		if block := w.Catalogue().Block(cell.ID()); !block.Collides {
			return message.Errorf("%s cannot be walked on, so it cannot be the surface; choose a solid block", block.Name)
		}
	}
	return cmp.Or(validateMix(w, op.Block), checkRange("the depth", op.Depth, 1, MaxSurfaceDepth))
}

func (PaintSurface) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Covered %s of land: %s changed.", formatChangedColumns(r), formatChangedBlocks(r)))
}

func (op PaintSurface) specifiesCell(e *executor, pos voxel.BlockPos) bool {
	id := op.Block.CellAt(pos.Column().At(0)).ID()
	return e.hasFlag(flagChanged, pos.Column()) && e.accessor.Cell(pos).ID() == id && e.accessor.OriginalCell(pos).ID() != id
}

func (op PaintSurface) newApplyFunc(*executor) applyFunc { return op.apply }

func (op PaintSurface) apply(e *executor, chunks []chunkWeights) {
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		var column voxel.Column
		for pos, w := range chunk.columns() {
			groundY := e.accessor.OriginalGroundY(pos)
			if groundY < 0 || !w.passesDither(pos, 0) || e.hasFlag(flagChanged, pos) {
				continue
			}
			e.accessor.ReadColumn(pos, &column)
			paintedColumn := column
			paintColumn(e.blocks, &paintedColumn, groundY, op.Depth, op.Block.CellAt(pos.At(0)))
			if paintedColumn != column && !e.protectIfBuilt(pos, findLowestDifference(&column, &paintedColumn), op.TerrainOptions) {
				e.writeColumn(pos, &paintedColumn)
			}
		}
	}))
}

func paintColumn(blocks *voxel.Catalogue, column *voxel.Column, groundY, depth int, cell voxel.Cell) {
	id := cell.ID()
	if column[groundY].ID() == id && id == voxel.Grass {
		return // keep the grass block's data, which encodes its snow cover
	}
	previousTopCell := column[groundY]
	for y := groundY; y >= 0 && y > groundY-MaxSurfaceDepth && blocks.IsGround(column[y]) && column[y].ID() != voxel.Bedrock; y-- {
		// Below depth, replace only soil under new rock: the build detector classifies rock on soil as a build.
		if y <= groundY-depth && (builds.IsSoil(id) || !blocks.IsGround(cell) || !builds.IsSoil(column[y].ID())) {
			break
		}
		column[y] = cell
		if id == voxel.Grass && (y < groundY || y+1 < voxel.MaxHeight && blocks.ContainsWater(column[y+1])) {
			column[y] = voxel.Dirt.Cell()
		}
		if stability.HasGravity(id) && y > 0 && !placement.HoldsSand(blocks, column[y-1]) {
			column[y] = stability.GetSolidID(id).Cell()
		}
	}
	if column[groundY].ID() == previousTopCell.ID() {
		return
	}
	for y := groundY + 1; y < voxel.MaxHeight && blocks.Kind(column[y]) == voxel.KindPlant && column[y].ID() != voxel.Ivy; y++ {
		if id != voxel.Grass && id != voxel.Dirt || column[y].ID() == voxel.Cactus {
			column[y] = 0
		}
	}
}

// findLowestDifference returns the lowest y at which a and b differ. They must not be equal.
func findLowestDifference(a, b *voxel.Column) (y int) {
	for a[y] == b[y] {
		y++
	}
	return y
}
