// Package search finds the blocks and cave entrances nearest to a position, in saved and predicted chunks, and
// items in inventories.
package search

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen/features"
)

// Search radii for predicted chunks, in blocks. The search extends beyond defaultRadius, up to MaxRadius, only
// while it has no match.
const (
	defaultRadius = 512
	MaxRadius     = 2048
)

// Query holds the parameters of [FindNearest].
type Query struct {
	Blocks []voxel.ID
	// Caves selects a search for generated cave entrances. Blocks is then ignored.
	Caves  bool
	Origin voxel.ColumnPos
	// Bounds restricts the search to an area. An empty area means no restriction.
	Bounds voxel.Area
	// IncludePredicted extends the search to chunks that are not saved.
	IncludePredicted bool
	// Limit is the maximum number of matches for each element of Blocks.
	Limit int
}

// Match is the highest block with a given ID in a column, or a cave entrance.
type Match struct {
	Pos voxel.BlockPos
	// Block is voxel.Air for a cave entrance.
	Block voxel.ID
}

// FindNearest returns the matches of q, grouped in the order of q.Blocks and sorted by distance from q.Origin. It
// skips corrupt chunks. progress may be nil.
func FindNearest(ctx context.Context, w *world.World, q Query, progress world.Progress) ([]Match, error) {
	if q.Caves && !w.Prediction().IsExact {
		return nil, message.Errorf("caves can be found only where Terrace knows the exact land of the seed: in worlds played in version 2.2 or later, without mods that change the land")
	}
	if q.Caves {
		q.Blocks = []voxel.ID{voxel.Air}
	}
	s := &searcher{Query: q, world: w, terrain: w.PredictedView(), matches: make([][]Match, len(q.Blocks))}
	s.IncludePredicted = q.IncludePredicted && (w.Info().Terrain.IsFlat() || slices.ContainsFunc(q.Blocks, features.CanGenerate))
	for i, id := range q.Blocks {
		s.ordinalsByID[id%voxel.IDCount] = i + 1
	}
	const batchSize = 128
	chunks := s.listChunksByDistance()
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	for batch := range slices.Chunk(chunks, batchSize) {
		distance := s.computeChunkDistance(batch[0])
		if s.isLimitReachedWithin(distance) {
			break
		}
		counter.Add(len(batch))
		if distance > defaultRadius && q.Bounds.Empty() && slices.ContainsFunc(s.matches, func(matches []Match) bool { return len(matches) > 0 }) {
			batch = slices.DeleteFunc(batch, func(pos voxel.ChunkPos) bool { return !w.Has(pos) })
		}
		if err := s.searchBatch(ctx, batch); err != nil {
			return nil, err
		}
	}
	return slices.Concat(s.matches...), nil
}

type searcher struct {
	Query
	world        *world.World
	terrain      world.PredictedView
	ordinalsByID [voxel.IDCount]int // 1 + the index of an ID in Blocks, or 0
	matches      [][]Match          // matches[i] holds the matches of Blocks[i]
}

func (s *searcher) isLimitReachedWithin(distance float64) bool {
	return !slices.ContainsFunc(s.matches, func(matches []Match) bool {
		return len(matches) < s.Limit || s.Limit > 0 && Distance(s.Origin, matches[s.Limit-1].Pos.Column()) >= distance
	})
}

func (s *searcher) listChunksByDistance() []voxel.ChunkPos {
	distances := map[voxel.ChunkPos]float64{}
	for _, pos := range s.world.Chunks() {
		if s.Bounds.Empty() || !s.Bounds.Intersect(pos.Area()).Empty() {
			distances[pos] = s.computeChunkDistance(pos)
		}
	}
	if s.IncludePredicted {
		for pos := range cmp.Or(s.Bounds, s.Origin.Area().Expand(MaxRadius)).Chunks() {
			if distance := s.computeChunkDistance(pos); distance <= MaxRadius || !s.Bounds.Empty() {
				distances[pos] = distance
			}
		}
	}
	return slices.SortedFunc(maps.Keys(distances), func(a, b voxel.ChunkPos) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), a.Compare(b))
	})
}

// computeChunkDistance returns the distance from Origin to the nearest column of chunk.
func (s *searcher) computeChunkDistance(chunk voxel.ChunkPos) float64 {
	minPos, maxPos := chunk.Area().Min, chunk.Area().Max()
	return Distance(s.Origin, voxel.ColumnPos{X: min(max(s.Origin.X, minPos.X), maxPos.X), Z: min(max(s.Origin.Z, minPos.Z), maxPos.Z)})
}

func (s *searcher) sortAndTruncate(matches []Match) []Match {
	slices.SortFunc(matches, func(a, b Match) int {
		return cmp.Or(cmp.Compare(Distance(s.Origin, a.Pos.Column()), Distance(s.Origin, b.Pos.Column())), a.Pos.Compare(b.Pos))
	})
	if s.Caves {
		matches = deduplicateEntrances(matches)
	}
	return matches[:min(len(matches), s.Limit)]
}

func (s *searcher) searchBatch(ctx context.Context, chunks []voxel.ChunkPos) error {
	matches, errs := make([][]Match, len(chunks)), make([]error, len(chunks))
	parallel.RunTasks(ctx, len(chunks), func() func(int) {
		return func(i int) { matches[i], errs[i] = s.searchChunk(chunks[i]) }
	})
	for _, match := range slices.Concat(matches...) {
		i := s.ordinalsByID[match.Block] - 1
		s.matches[i] = append(s.matches[i], match)
	}
	for i := range s.matches {
		s.matches[i] = s.sortAndTruncate(s.matches[i])
	}
	return cmp.Or(ctx.Err(), cmp.Or(errs...))
}

func (s *searcher) searchChunk(pos voxel.ChunkPos) (matches []Match, err error) {
	columns, err := s.terrain.ReadColumns(pos, new(voxel.ClimateMap))
	if voxel.IsDamage(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	area := pos.Area().Intersect(cmp.Or(s.Bounds, pos.Area()))
	if s.Caves {
		return s.findCaveEntrance(area, columns), nil
	}
	for columnPos := range area.Columns() {
		column, firstMatchIndex := columns[columnPos.Index()], len(matches)
		for run := range column.RunsBackward() {
			id := run.Cell.ID()
			if s.ordinalsByID[id] > 0 && !slices.ContainsFunc(matches[firstMatchIndex:], func(match Match) bool { return match.Block == id }) {
				matches = append(matches, Match{columnPos.At(run.MaxY), id})
			}
		}
	}
	return matches, nil
}

// Distance returns the Euclidean distance between a and b, in blocks.
func Distance(a, b voxel.ColumnPos) float64 {
	dx, dz := float64(a.X-b.X), float64(a.Z-b.Z)
	return math.Sqrt(dx*dx + dz*dz)
}

// FormatBearing describes the distance and compass direction from origin to target. North is -Z, the top of the
// map.
func FormatBearing(origin, target voxel.ColumnPos) message.Text {
	if origin == target {
		return message.New("right here")
	}
	distanceText := message.Count(int(math.Round(Distance(origin, target))), "block")
	octant := math.Round(math.Atan2(float64(target.X-origin.X), float64(origin.Z-target.Z)) / (math.Pi / 4))
	return [...]message.Text{
		message.New("%s north", distanceText), message.New("%s north-east", distanceText),
		message.New("%s east", distanceText), message.New("%s south-east", distanceText),
		message.New("%s south", distanceText), message.New("%s south-west", distanceText),
		message.New("%s west", distanceText), message.New("%s north-west", distanceText),
	}[int(octant)&7]
}
