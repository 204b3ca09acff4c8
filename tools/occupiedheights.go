package tools

import (
	"cmp"
	"context"

	"terrace/analysis/builds"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
)

// FindOccupiedHeights returns the y range from one above the lowest ground in selection to its highest block. It
// returns an error as soon as that volume exceeds [voxel.MaxStructureCells].
func FindOccupiedHeights(ctx context.Context, src Source, selection Selection) (Range, error) {
	const minLayerCount = 8 // terrain with a tree always spans more layers than this
	const maxSampleColumnCount = 1024
	bounds, heights := selection.Bounds(), Range{voxel.MaxHeight, -1}
	maxLayerCount := voxel.MaxStructureCells / max(bounds.Width*bounds.Depth, 1)
	errTooLarge := message.Errorf("an area of %d by %d blocks is too large to copy: the limit is as much as 512 by 512, 256 high; take a part at a time", bounds.Width, bounds.Depth)
	if maxLayerCount < minLayerCount {
		return heights, errTooLarge
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var lowestColumns []voxel.ColumnPos
	err := readColumns(ctx, src, selection, nil, func(pos voxel.ColumnPos, column *voxel.Column, _ voxel.Climate) {
		topY, baseY := column.TopY(), src.Catalogue().GroundY(column)+1
		if topY < 0 {
			return
		}
		if baseY < heights.Low {
			lowestColumns = lowestColumns[:0]
		}
		if baseY <= heights.Low && len(lowestColumns) < maxSampleColumnCount {
			lowestColumns = append(lowestColumns, pos)
		}
		heights = Range{min(heights.Low, baseY), max(heights.High, topY)}
		if heights.High-heights.Low >= maxLayerCount {
			cancel(errTooLarge)
		}
	})
	err = cmp.Or(context.Cause(ctx), err)
	if err == nil && heights.High < 0 {
		err = errEmptyCopySource
	}
	heights.Low = min(heights.Low, heights.High, findLowestStructureBase(src, lowestColumns)+1)
	return heights, err
}

// findLowestStructureBase returns the lowest terrain height under those of columns whose top ground cell belongs
// to a build, such as a stone roof. It returns voxel.MaxHeight if there is none.
func findLowestStructureBase(src Source, columns []voxel.ColumnPos) int {
	const noSea = -1 // the sea level affects only the classification of ice
	chunk, minBaseY := new(voxel.Chunk), voxel.MaxHeight
	chunks := map[voxel.ChunkPos]*rle.Chunk{}
	detector := builds.NewDetector(src.Catalogue(), nil, nil, noSea, func(pos voxel.ChunkPos) (*rle.Chunk, bool) {
		if chunks[pos] == nil {
			if found, err := src.ReadChunk(pos, chunk); !found || err != nil {
				return new(rle.Chunk), false
			}
			chunks[pos] = rle.PackChunk(chunk)
		}
		return chunks[pos], true
	})
	for _, pos := range columns {
		if baseY, isStructure := detector.FindStructureBase(pos); isStructure {
			minBaseY = min(minBaseY, baseY)
		}
	}
	return minBaseY
}
