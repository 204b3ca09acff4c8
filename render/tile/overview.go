package tile

import (
	"context"
	"image"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
)

// Overview renders a map of chunks that are slow to read and belong to no open world. It is not safe for
// concurrent use.
type Overview struct {
	sampler   *sampler
	readChunk func(voxel.ChunkPos, *voxel.Chunk) (bool, error)
	// summaries has a key for each existing chunk. The value is nil until the chunk is read.
	summaries   map[voxel.ChunkPos]*chunkSummary
	cachedCount int
}

// NewOverview returns an overview of chunks. readChunk must be safe for concurrent use, and must produce cells of
// the latest game version.
func NewOverview(chunks []voxel.ChunkPos, readChunk func(voxel.ChunkPos, *voxel.Chunk) (bool, error)) *Overview {
	o := &Overview{
		sampler:   &sampler{blocks: voxel.CanonicalCatalogue(), palette: voxel.DefaultPalette()},
		readChunk: readChunk,
		summaries: map[voxel.ChunkPos]*chunkSummary{},
	}
	for _, pos := range chunks {
		o.summaries[pos] = nil
	}
	return o
}

// Draw renders the square of imageSize pixels whose north-west column is corner, at 2^level blocks per pixel. It
// calls onImage with a more complete image after each batch of chunks.
func (o *Overview) Draw(ctx context.Context, corner voxel.ColumnPos, level, imageSize int, onImage func(*image.RGBA)) {
	const batchSize, maxCachedChunks, maxChunksPerRow = 512, 16384, 96
	if o.cachedCount > maxCachedChunks {
		for pos := range o.summaries {
			o.summaries[pos] = nil
		}
		o.cachedCount = 0
	}
	// When zoomed out, one chunk represents each square of step × step chunks.
	step := int32(max(imageSize<<level/voxel.ChunkSide/maxChunksPerRow, 1))
	area := voxel.Area{Min: corner, Width: imageSize << level, Depth: imageSize << level}
	representatives := map[voxel.ChunkPos]voxel.ChunkPos{}
	toSquare := func(pos voxel.ChunkPos) voxel.ChunkPos {
		return voxel.ChunkPos{X: (pos.X - corner.Chunk().X) / step, Z: (pos.Z - corner.Chunk().Z) / step}
	}
	for pos := range o.summaries {
		if otherPos, found := representatives[toSquare(pos)]; !area.Intersect(pos.Area()).Empty() && (!found || pos.Compare(otherPos) < 0) {
			representatives[toSquare(pos)] = pos
		}
	}
	var unreadPositions []voxel.ChunkPos
	for _, pos := range representatives {
		if o.summaries[pos] == nil {
			unreadPositions = append(unreadPositions, pos)
		}
	}
	slices.SortFunc(unreadPositions, voxel.ChunkPos.Compare)
	for isFirst := true; (isFirst || len(unreadPositions) > 0) && ctx.Err() == nil; isFirst = false {
		batch := unreadPositions[:min(len(unreadPositions), batchSize)]
		o.summarizeChunks(ctx, batch)
		unreadPositions = unreadPositions[len(batch):]
		g := newSampleGrid(imageSize, imageSize)
		for row := range imageSize {
			for x := range imageSize {
				pos := corner.Add(x<<level, row<<level)
				if representative, found := representatives[toSquare(pos.Chunk())]; found && o.summaries[representative] != nil {
					g.row(row)[x+1] = o.summaries[representative][pos.Index()]
				}
			}
		}
		onImage(g.renderTerrain(level))
	}
}

func (o *Overview) summarizeChunks(ctx context.Context, chunks []voxel.ChunkPos) {
	summaries := make([]*chunkSummary, len(chunks))
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		return func(i int) {
			chunk := voxel.AcquireChunk()
			defer voxel.ReleaseChunk(chunk)
			summaries[i] = unsavedSummary
			if found, err := o.readChunk(chunks[i], chunk); found && err == nil {
				summaries[i] = new(chunkSummary)
				for k := range chunk.Columns {
					summaries[i][k] = o.sampler.sampleColumn(&chunk.Columns[k], chunk.Climate[k])
					summaries[i][k].Source = Saved
				}
			}
		}
	})
	for i, pos := range chunks {
		o.summaries[pos] = summaries[i]
	}
	o.cachedCount += len(chunks)
}
