package tools

import (
	"context"
	"maps"
	"slices"

	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

// CopyPaintSamples returns a structure that shows each palette entry of w: the chunk that has most blocks with it, or else
// examples of painted blocks and the designs that use it. usages is from [CountPaintUsage].
func CopyPaintSamples(ctx context.Context, w *world.World, usages [16]PaintUsage) (samples [16]*voxel.Structure, err error) {
	designs := w.Designs()
	for paintIndex, usage := range usages {
		if usage.BlockCount == 0 {
			samples[paintIndex] = newPaintExamples(paintIndex, designs)
		} else if samples[paintIndex], err = copyPaintedLayers(ctx, w, usage.DensestChunk, paintIndex); err != nil {
			return samples, err
		}
	}
	return samples, nil
}

// copyPaintedLayers copies the layers of the chunk at pos up to its highest block with paintIndex, so that this is visible.
func copyPaintedLayers(ctx context.Context, w *world.World, pos voxel.ChunkPos, paintIndex int) (*voxel.Structure, error) {
	const maxLayerCount = 12
	selection, err := SelectArea(pos.Area())
	if err != nil {
		return nil, err
	}
	heights := Range{voxel.MaxHeight - 1, 0}
	err = readColumns(ctx, w, selection, nil, func(_ voxel.ColumnPos, column *voxel.Column, _ voxel.Climate) {
		for y, cell := range column {
			if index, isPainted := w.Catalogue().PaintIndex(cell); isPainted && index == paintIndex {
				heights = Range{min(heights.Low, y), max(heights.High, y)}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	heights.Low = max(heights.Low-1, heights.High-maxLayerCount+1, 0)
	clip, err := Copy(ctx, w, selection, heights, nil)
	return clip.Structure, err
}

// newPaintExamples returns a row of blocks with paintIndex, and in front of it a row of the first designs that use it.
func newPaintExamples(paintIndex int, designs map[int]voxel.Design) *voxel.Structure {
	exampleIDs := []voxel.ID{voxel.Clay, voxel.Planks, voxel.Bricks, voxel.Cobblestone}
	structure, _ := voxel.NewStructure(len(exampleIDs), 1, 3) // the size is valid
	for x, id := range exampleIDs {
		structure.Column(x, 0)[0], _ = voxel.CanonicalCatalogue().ApplyPaint(id.Cell(), paintIndex)
	}
	hasPaint := func(run voxel.Run) bool {
		index, isPainted := voxel.CanonicalCatalogue().PaintIndex(run.Cell)
		return isPainted && index == paintIndex
	}
	for _, index := range slices.Sorted(maps.Keys(designs)) {
		if x := len(structure.Designs); x < structure.Width && slices.ContainsFunc(designs[index].Runs, hasPaint) {
			structure.Designs[index] = designs[index]
			structure.Column(x, 2)[0] = furniture.WithTurns(furniture.NewCell(designs[index], index), int(voxel.North))
		}
	}
	return structure
}
