package tools

import (
	"slices"

	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// Generate stores predicted terrain in the selected chunks that the world lacks. Saved chunks are not replaced.
type Generate struct {
	// OmitVegetation omits trees and plants.
	OmitVegetation bool
}

// Name implements [Operation].
func (Generate) Name() string                { return "Store land" }
func (Generate) validate(*world.World) error { return nil }

func (Generate) formatSummary(r Result) message.Text { return summarizeCreatedChunks(r) }

func (Generate) excludeIntendedEffects(stats *world.ChangeStats) {
	*stats = world.ChangeStats{} // Generate adds whole chunks, so no change is a side effect
}

func (Generate) markUnblendable() {}

func (op Generate) newApplyFunc(e *executor) applyFunc {
	mover := newTreeMover(e.blocks, TerrainOptions{})
	return func(e *executor, chunks []chunkWeights) {
		if op.OmitVegetation && e.treesCrossChunks() {
			removeUnsavedTrees(e, mover, chunks)
		}
		e.runPasses(chunks, newChunkPass(0, op.storeChunk))
	}
}

// removeUnsavedTrees removes the trees whose trunk is in an unsaved element of chunks, including the parts of
// their crowns in neighboring chunks.
func removeUnsavedTrees(e *executor, mover *treeMover, chunks []chunkWeights) {
	unsavedChunks := slices.DeleteFunc(slices.Clone(chunks), func(chunk chunkWeights) bool { return e.world.Has(chunk.pos) })
	for i := range unsavedChunks {
		unsavedChunks[i].weights = [voxel.ChunkColumns]weight(slices.Repeat([]weight{fullWeight}, voxel.ChunkColumns))
	}
	mover.trimCache()
	e.runPasses(unsavedChunks, mover.newRemovalPasses(func(e *executor, pos voxel.ColumnPos, _ weight, groundY int) bool {
		return trees.IsLog(e.blocks, e.accessor.Cell(pos.At(groundY+1)))
	})...)
	e.clearHeightChanges(unsavedChunks)
}

func (op Generate) storeChunk(e *executor, chunk *chunkWeights) {
	if e.world.Has(chunk.pos) {
		return
	}
	e.accessor.MaterializeChunk(chunk.pos)
	e.chunkTable[chunk.pos].flags[flagInArea] = new(allColumns)
	var column voxel.Column
	for i := 0; op.OmitVegetation && i < voxel.ChunkColumns; i++ {
		pos := chunk.pos.Column(i)
		e.accessor.OriginalRuns(pos).Unpack(&column)
		if removeVegetation(e.blocks, &column, e.prediction.Generator != nil) {
			applyWeather(e, pos, &column, e.accessor.Climate(pos))
			e.accessor.SetColumn(pos, &column)
		}
	}
}

// removeVegetation removes trees, plants and their snow from a predicted column, and reports whether it changed.
// hasGenerator is false if the column was extrapolated from saved terrain instead.
func removeVegetation(blocks *voxel.Catalogue, column *voxel.Column, hasGenerator bool) bool {
	originalColumn := *column
	for y, topY := 1, originalColumn.TopY(); y <= topY; y++ {
		kind := blocks.Kind(originalColumn[y])
		if trees.Classify(blocks, originalColumn[y]) != trees.NotTree || kind == voxel.KindPlant || kind == voxel.KindCover && column[y-1] == 0 {
			column[y] = 0
		}
		if !blocks.IsGround(originalColumn[y-1]) || !startsWithTrunk(blocks, originalColumn[y:]) {
			continue
		}
		if hasGenerator && blocks.Version() >= voxel.Version22 {
			column[y] = voxel.Grass.Cell() // from 2.2 on, a generated trunk replaces the grass block
		} else {
			column[y-1] = voxel.Grass.Cell()
		}
	}
	return *column != originalColumn
}

// startsWithTrunk reports whether cells begins with three identical upright logs, unlike a branch or a fallen
// tree.
func startsWithTrunk(blocks *voxel.Catalogue, cells []voxel.Cell) bool {
	return len(cells) > 2 && trees.IsLog(blocks, cells[0]) && cells[0].Data() == 0 && cells[1] == cells[0] && cells[2] == cells[0]
}
