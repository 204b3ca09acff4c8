package tools

import (
	"cmp"
	"context"
	"slices"

	"terrace/voxel"
	"terrace/world"
)

// BlockCount is the number of occurrences of a block.
type BlockCount struct {
	Block *voxel.Block
	Count int64
}

// Count counts the non-air blocks in selection within heights, in descending order of count.
func Count(ctx context.Context, src Source, selection Selection, heights Range, progress world.Progress) ([]BlockCount, error) {
	var counts [voxel.IDCount]int64
	err := readColumns(ctx, src, selection, progress, func(_ voxel.ColumnPos, column *voxel.Column, _ voxel.Climate) {
		for y, maxY := max(heights.Low, 0), min(heights.High, column.TopY()); y <= maxY; y++ {
			counts[column[y].ID()]++
		}
	})
	var blockCounts []BlockCount
	for id, count := range counts {
		if count > 0 && voxel.ID(id) != voxel.Air {
			blockCounts = append(blockCounts, BlockCount{src.Catalogue().Block(voxel.ID(id)), count})
		}
	}
	slices.SortStableFunc(blockCounts, func(a, b BlockCount) int { return cmp.Compare(b.Count, a.Count) })
	return blockCounts, err
}
