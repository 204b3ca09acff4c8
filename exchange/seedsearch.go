package exchange

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"terrace/internal/parallel"
	"terrace/tools"
	"terrace/voxel"
	"terrace/worldgen"
)

// edgeSample is a column near the border of the imported terrain.
type edgeSample struct {
	pos     voxel.ColumnPos
	groundY int
	climate voxel.Climate
	isSnowy bool
}

// findBestSeed returns the seed in [0, seedCount) whose terrain has the lowest height and climate error around the
// import. An arbitrary seed could generate a different biome or elevation there.
func (wi WorldImport) findBestSeed(ctx context.Context, options tools.NewWorldOptions) (int32, error) {
	// A subset of the samples eliminates all but finalistCount seeds.
	const seedCount, finalistCount, subsetStride = 3000, 200, 4
	samples, err := wi.sampleEdge(ctx)
	if err != nil {
		return 0, err
	}
	moveOutward(samples)
	var subset []edgeSample
	for group := range slices.Chunk(samples, subsetStride) {
		subset = append(subset, group[0])
	}
	seeds := make([]int32, seedCount)
	for i := range seeds {
		seeds[i] = int32(i)
	}
	sortSeedsByCost(ctx, options, seeds, subset)
	sortSeedsByCost(ctx, options, seeds[:finalistCount], samples)
	return seeds[0], ctx.Err()
}

// sortSeedsByCost sorts seeds by the ascending error of their terrain at samples, and then by value.
func sortSeedsByCost(ctx context.Context, options tools.NewWorldOptions, seeds []int32, samples []edgeSample) {
	costs := make([]int, slices.Max(seeds)+1)
	parallel.RunTasks(ctx, len(seeds), func() func(int) {
		candidateOptions := options
		candidateOptions.Spawn = new(voxel.ColumnPos) // a fixed spawn skips the spawn search
		return func(i int) {
			candidateOptions.Seed = seeds[i]
			generator, _ := candidateOptions.Preview()
			for _, sample := range samples {
				costs[seeds[i]] += sample.computeCost(generator.SampleColumn(sample.pos))
			}
		}
	})
	slices.SortFunc(seeds, func(a, b int32) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), cmp.Compare(a, b)) })
}

// moveOutward moves samples away from the center of their bounds, to where the generated terrain remains visible.
func moveOutward(samples []edgeSample) {
	const distance = 80 // in blocks
	var bounds voxel.Area
	for _, sample := range samples {
		bounds = bounds.Union(sample.pos.Area())
	}
	for i, sample := range samples {
		dx := float64(sample.pos.X-bounds.Center().X) / float64(bounds.Width)
		dz := float64(sample.pos.Z-bounds.Center().Z) / float64(bounds.Depth)
		if length := math.Hypot(dx, dz); length > 0 {
			samples[i].pos = sample.pos.Add(int(distance*dx/length), int(distance*dz/length))
		}
	}
}

// computeCost returns the squared error of s against generated. One climate step weighs as much as three blocks of
// height, and snow on only one side as much as twenty.
func (s edgeSample) computeCost(generated worldgen.Surface) int {
	heightError := s.groundY - generated.GroundY
	temperatureError := s.climate.Temperature() - generated.Climate.Temperature()
	humidityError := s.climate.Humidity() - generated.Climate.Humidity()
	cost := heightError*heightError + 9*(temperatureError*temperatureError+humidityError*humidityError)
	if s.isSnowy != isSnowOrIce(generated.TopCell) {
		cost += 400
	}
	return cost
}

func isSnowOrIce(cell voxel.Cell) bool { return cell.ID() == voxel.Snow || cell.ID() == voxel.Ice }

// sampleEdge returns columns near the border, sorted by position.
func (wi WorldImport) sampleEdge(ctx context.Context) (samples []edgeSample, err error) {
	const maxCount = 48
	terrain, err := wi.openTerrain() // a separate reader, because each one accumulates statistics
	if err != nil {
		return nil, err
	}
	edgeChunks := filterEdgeChunks(wi.Source.listChunksIn(wi.Area))
	var mutex sync.Mutex
	err = scanChunks(ctx, terrain, sampleChunks(edgeChunks, maxCount), nil, func(pos voxel.ChunkPos, chunk *voxel.Chunk) {
		center := pos.Area().Center()
		column := &chunk.Columns[center.Index()]
		if groundY := terrain.Catalogue().GroundY(column); groundY >= 0 {
			mutex.Lock()
			defer mutex.Unlock()
			samples = append(samples, edgeSample{center, groundY, chunk.Climate[center.Index()], isSnowOrIce(column[column.TopY()])})
		}
	})
	slices.SortFunc(samples, func(a, b edgeSample) int { return a.pos.At(0).Compare(b.pos.At(0)) })
	return samples, err
}

// filterEdgeChunks removes, in place, the chunks that have another chunk at edgeWidth in all four directions.
// edgeWidth is large because Java Edition leaves its outermost chunks partly generated.
func filterEdgeChunks(chunks []voxel.ChunkPos) []voxel.ChunkPos {
	const edgeWidth = 12
	chunkSet := map[voxel.ChunkPos]bool{}
	for _, pos := range chunks {
		chunkSet[pos] = true
	}
	return slices.DeleteFunc(chunks, func(pos voxel.ChunkPos) bool {
		return chunkSet[voxel.ChunkPos{X: pos.X - edgeWidth, Z: pos.Z}] && chunkSet[voxel.ChunkPos{X: pos.X + edgeWidth, Z: pos.Z}] &&
			chunkSet[voxel.ChunkPos{X: pos.X, Z: pos.Z - edgeWidth}] && chunkSet[voxel.ChunkPos{X: pos.X, Z: pos.Z + edgeWidth}]
	})
}
