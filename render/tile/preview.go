package tile

import (
	"context"
	"image"

	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/worldgen"
)

// RenderPreview renders an estimate of the terrain of generator, without a world. The image is a square of
// imageSize pixels whose north-west column is corner, at 2^level blocks per pixel.
func RenderPreview(generator *worldgen.Generator, version voxel.Version, corner voxel.ColumnPos, level, imageSize int) *image.RGBA {
	s := &sampler{blocks: voxel.NewCatalogue(version), palette: voxel.DefaultPalette(), generator: generator}
	g := newSampleGrid(imageSize, imageSize)
	parallel.RunTasks(context.Background(), imageSize+1, func() func(int) {
		return func(row int) {
			samples := g.row(row - 1)
			for x := range samples {
				samples[x] = s.estimateSample(corner.Add((x-1)<<level, (row-1)<<level), level)
			}
		}
	})
	return g.renderTerrain(level)
}
