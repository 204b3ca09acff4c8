package tools

import (
	"context"

	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/voxel/rle"
	"terrace/world"
	"terrace/world/gamestate"
)

// PaintUsage counts the users of one palette entry.
type PaintUsage struct {
	// BlockCount includes wires. ItemCount is a number of stacks, and includes worn garments and moving blocks.
	BlockCount, DesignCount, ItemCount int
	// DensestChunk has the most blocks with the entry. It is zero if BlockCount is.
	DensestChunk voxel.ChunkPos
}

// FindUsedPaints reports for each palette entry whether any block, wire, design voxel, item or worn garment uses it.
// In a world with a damaged chunk, any entry may be used.
func FindUsedPaints(ctx context.Context, w *world.World) (isUsed [16]bool, err error) {
	usages, hasDamage, err := scanPaintUsage(ctx, w)
	for i, usage := range usages {
		isUsed[i] = usage != PaintUsage{} || hasDamage
	}
	return isUsed, err
}

// CountPaintUsage returns the usage of each palette entry of w. It reads all chunks, on all cores.
func CountPaintUsage(ctx context.Context, w *world.World) ([16]PaintUsage, error) {
	usages, _, err := scanPaintUsage(ctx, w)
	return usages, err
}

func scanPaintUsage(ctx context.Context, w *world.World) (usages [16]PaintUsage, hasDamage bool, err error) {
	state := w.GameState()
	blocks := state.Blocks
	paintableIDs := rle.NewFilter(func(cell voxel.Cell) bool {
		_, isPaintable := blocks.ApplyPaint(blocks.ToCanonical(cell), 0)
		return isPaintable
	})
	isPainted := func(cell voxel.Cell) bool {
		if !paintableIDs.Has(cell) {
			return false
		}
		_, isPainted := blocks.PaintIndex(cell)
		return isPainted
	}
	var maxBlockCounts [len(usages)]int
	for chunk, err := range countCells(ctx, w, isPainted) {
		if err != nil {
			return usages, false, err
		}
		hasDamage = hasDamage || chunk.isDamaged
		var blockCounts [len(usages)]int
		for cell, count := range chunk.counts {
			paintIndex, _ := blocks.PaintIndex(cell)
			blockCounts[paintIndex] += count
		}
		for i, count := range blockCounts {
			usages[i].BlockCount += count
			if count > maxBlockCounts[i] {
				maxBlockCounts[i], usages[i].DensestChunk = count, chunk.pos
			}
		}
	}
	countProjectPaints(state, &usages)
	return usages, hasDamage, nil
}

// countProjectPaints adds the designs and the items of state to usages.
func countProjectPaints(state *gamestate.Snapshot, usages *[16]PaintUsage) {
	blocks := state.Blocks
	for _, design := range state.Document.Designs() {
		var isCounted [len(usages)]bool
		for _, run := range design.Runs {
			if paintIndex, isPainted := blocks.PaintIndex(run.Cell); isPainted && !isCounted[paintIndex] {
				isCounted[paintIndex] = true
				usages[paintIndex].DesignCount++
			}
		}
	}
	codec := gamestate.NewItemCodec(blocks)
	for _, value := range state.Document.ListItemValues() {
		item := codec.Decode(value)
		// A garment has no flag for paint: an undyed one has index 0.
		if paintIndex, isPainted := items.DecodePaint(blocks, item); isPainted || item.ID() == voxel.Clothing {
			usages[paintIndex].ItemCount++
		}
	}
}
