package tile

import (
	"context"
	"image"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

// maxPixels limits the memory of an image to 256 MiB.
const maxPixels = 8192 * 8192

// RenderOptions configure [Render].
type RenderOptions struct {
	SourceOptions
	Progress world.Progress
}

// Image is a rendered map.
type Image struct {
	*image.RGBA
	// DamagedCount is the number of damaged chunks, which Render draws in pink.
	DamagedCount int
}

// CheckSize returns an error if area is too large to render.
func CheckSize(area voxel.Area) error {
	if area.Width > maxPixels || area.Depth > maxPixels || area.Width*area.Depth > maxPixels {
		return message.Errorf("a picture of %d by %d blocks is too large: the limit is as much as 8192 by 8192", area.Width, area.Depth)
	}
	return nil
}

// Render renders area at one pixel per block, with north at the top. Columns without terrain are transparent.
func Render(ctx context.Context, w *world.World, layer Layer, area voxel.Area, options RenderOptions) (Image, error) {
	if err := CheckSize(area); err != nil {
		return Image{}, err
	}
	r := renderer{
		sampler: newSampler(w, options.forLayer(layer)), colorizer: newColorizer(layer, 0, w.Info().Terrain.SeaLevel(), false),
		area: area, image: image.NewRGBA(image.Rect(0, 0, area.Width, area.Depth)),
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	origin := area.Min.Chunk().Column(0)
	for z := origin.Z; z <= area.Max().Z && ctx.Err() == nil; z += batchDepth {
		if options.Progress != nil {
			options.Progress(z-origin.Z, area.Depth+voxel.ChunkSide)
		}
		for x := origin.X; x <= area.Max().X; x += batchWidth {
			batch := area.Intersect(voxel.Area{Min: voxel.ColumnPos{X: x, Z: z}, Width: batchWidth, Depth: batchDepth})
			group.Go(func() error { return r.renderBatch(ctx, batch) })
		}
	}
	group.Go(ctx.Err)
	if err := group.Wait(); err != nil {
		return Image{}, err
	}
	return Image{r.image, int(r.damagedCount.Load())}, nil
}

// batchWidth and batchDepth are the size, in blocks, of the batches that are rendered in parallel. Large batches
// reduce the number of margin chunks that are read twice.
const batchWidth, batchDepth = 64 * voxel.ChunkSide, 32 * voxel.ChunkSide

type renderer struct {
	sampler      *sampler
	colorizer    *colorizer
	area         voxel.Area
	image        *image.RGBA
	damagedCount atomic.Int64
}

// renderBatch processes one row of chunks at a time, so that the samples stay in the CPU cache.
func (r *renderer) renderBatch(ctx context.Context, batch voxel.Area) error {
	g, scratch := newSampleGrid(batch.Width, voxel.ChunkSide), new(chunkSummary)
	climateOnly := r.colorizer.layer == Temperature || r.colorizer.layer == Humidity
	readArea := batch
	if !climateOnly {
		readArea = voxel.NewArea(batch.Min.Add(-1, -1), batch.Max())
	}
	for startZ := readArea.Min.Z &^ (voxel.ChunkSide - 1); startZ <= readArea.Max().Z; startZ += voxel.ChunkSide {
		if err := ctx.Err(); err != nil {
			return err
		}
		copy(g.row(-1), g.row(voxel.ChunkSide-1))
		stripArea := readArea.Intersect(voxel.Area{Min: voxel.ColumnPos{X: readArea.Min.X, Z: startZ}, Width: readArea.Width, Depth: voxel.ChunkSide})
		for pos := range stripArea.Chunks() {
			s, err := r.sampler.summarizeChunk(pos, climateOnly, scratch)
			if err != nil {
				return err
			}
			if s == damagedSummary && !batch.Intersect(pos.Area()).Empty() {
				r.damagedCount.Add(1)
			}
			overlap := stripArea.Intersect(pos.Area())
			for z := range voxel.ChunkSide {
				row, firstIndex := g.row(z)[overlap.Min.X-batch.Min.X+1:][:overlap.Width], voxel.ColumnPos{X: overlap.Min.X, Z: z}.Index()
				for x := range row {
					row[x] = s[byte(firstIndex+x*voxel.ChunkSide)]
				}
			}
		}
		for z := max(startZ, batch.Min.Z); z <= stripArea.Max().Z; z++ {
			r.colorizer.renderRow(r.image.Pix[r.image.PixOffset(batch.Min.X-r.area.Min.X, z-r.area.Min.Z):], g, z-startZ)
		}
	}
	return nil
}
