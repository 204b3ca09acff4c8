package trees

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

const groundY = 60

var (
	testBlocks = voxel.NewCatalogue(voxel.Version24)
	testArea   = voxel.ChunkPos{}.Area()
)

// fakeSource is an infinite plain with grass at groundY, plus cells.
type fakeSource struct {
	cells             map[voxel.BlockPos]voxel.Cell
	builtLogs         map[voxel.BlockPos]bool
	unavailableChunks map[voxel.ChunkPos]bool
}

func newFakeSource() *fakeSource {
	return &fakeSource{map[voxel.BlockPos]voxel.Cell{}, map[voxel.BlockPos]bool{}, map[voxel.ChunkPos]bool{}}
}

func (s *fakeSource) IsAvailable(pos voxel.ColumnPos) bool { return !s.unavailableChunks[pos.Chunk()] }
func (s *fakeSource) IsBuilt(pos voxel.BlockPos) bool      { return s.builtLogs[pos] }

func (s *fakeSource) Column(pos voxel.ColumnPos) rle.Column {
	var column voxel.Column
	column.Fill(0, groundY, voxel.Grass.Cell())
	for y := groundY + 1; y < groundY+20; y++ {
		column[y] = s.cells[pos.At(y)]
	}
	return rle.Pack(&column)
}

// fillBox sets the cells between the inclusive corners minPos and maxPos to id.
func (s *fakeSource) fillBox(id voxel.ID, minPos, maxPos voxel.BlockPos) {
	for pos := range voxel.NewArea(minPos.Column(), maxPos.Column()).Columns() {
		for y := minPos.Y; y <= maxPos.Y; y++ {
			s.cells[pos.At(y)] = id.Cell()
		}
	}
}

// addTree adds 6 logs on the ground at x, z, with leaves around the upper two. It returns the lowest log.
func (s *fakeSource) addTree(x, z, crownRadius int) voxel.BlockPos {
	basePos := voxel.BlockPos{X: x, Y: groundY + 1, Z: z}
	s.fillBox(voxel.OakLeaves, basePos.Add(-crownRadius, 4, -crownRadius), basePos.Add(crownRadius, 5, crownRadius))
	s.fillBox(voxel.OakWood, basePos, basePos.Add(0, 5, 0))
	return basePos
}

func acceptAll(int, voxel.Cell) bool { return true }

// segmentColumns seeds all tree cells in seedArea, which must be within testArea.
func segmentColumns(ctx context.Context, source Source, cache *Cache, seedArea voxel.Area) []DetachedCell {
	segmenter := NewSegmenter(ctx, source, cache, testArea)
	defer segmenter.Release()
	for pos := range seedArea.Columns() {
		segmenter.SeedColumn(pos, 0, voxel.MaxHeight-1, acceptAll)
	}
	return segmenter.Segment()
}

func listTrees(cache *Cache) (trees []Tree) {
	for pos := range testArea.Expand(Margin).Chunks() {
		trees = append(trees, cache.Chunk(pos).Trees...)
	}
	return trees
}

// mapCellsToBases returns the base of each cell in cache. It fails if a cell is in two trees.
func mapCellsToBases(t *testing.T, cache *Cache) map[voxel.BlockPos]voxel.BlockPos {
	t.Helper()
	bases := map[voxel.BlockPos]voxel.BlockPos{}
	for _, tree := range listTrees(cache) {
		for pos, cells := range tree.Columns() {
			for _, cell := range cells {
				if otherBase, exists := bases[pos.At(int(cell.Y))]; exists {
					t.Errorf("cell %v is in the trees at %v and %v", pos.At(int(cell.Y)), otherBase, tree.Base)
				}
				bases[pos.At(int(cell.Y))] = tree.Base
			}
		}
	}
	return bases
}

func segmentAll(t *testing.T, source *fakeSource) map[voxel.BlockPos]voxel.BlockPos {
	t.Helper()
	cache := NewCache(testBlocks)
	segmentColumns(t.Context(), source, cache, testArea)
	return mapCellsToBases(t, cache)
}

func TestSegmentSplitsTouchingCrownsByDistance(t *testing.T) {
	source := newFakeSource()
	westBase, eastBase := source.addTree(5, 8, 2), source.addTree(10, 8, 2)
	bases := segmentAll(t, source)
	for pos := range source.cells {
		expected := westBase
		if pos.X >= 8 {
			expected = eastBase
		}
		if bases[pos] != expected {
			t.Errorf("cell %v has base %v, expected %v", pos, bases[pos], expected)
		}
	}
}

func TestSegmentPrefersPathThroughLogsToNearerTrunk(t *testing.T) {
	source := newFakeSource()
	ownerBase := source.addTree(2, 8, 0)
	source.addTree(10, 8, 2)
	branchTipPos := ownerBase.Add(6, 4, 0) // inside the other crown, two blocks from its trunk
	source.fillBox(voxel.OakWood, ownerBase.Add(1, 4, 0), branchTipPos)
	if actual := segmentAll(t, source)[branchTipPos]; actual != ownerBase {
		t.Errorf("the branch tip has base %v, expected %v", actual, ownerBase)
	}
}

func TestSegmentKeepsAdjacentTrunksSeparate(t *testing.T) {
	source := newFakeSource()
	trunks := []voxel.BlockPos{source.addTree(7, 8, 0), source.addTree(8, 8, 0)}
	bases := segmentAll(t, source)
	for _, basePos := range trunks {
		for dy := range 6 {
			if actual := bases[basePos.Add(0, dy, 0)]; actual != basePos {
				t.Errorf("log %v has base %v, expected %v", basePos.Add(0, dy, 0), actual, basePos)
			}
		}
	}
}

func TestSegmentAssignsBranchOnSlopeToItsTrunk(t *testing.T) {
	source := newFakeSource()
	basePos := source.addTree(8, 8, 0)
	branchPos := basePos.Add(1, 3, 0)
	source.fillBox(voxel.Dirt, basePos.Add(1, 0, 0), branchPos.Add(0, -1, 0))
	source.cells[branchPos] = voxel.OakWood.Cell()
	if actual := segmentAll(t, source)[branchPos]; actual != basePos {
		t.Errorf("the branch has base %v, expected %v", actual, basePos)
	}
}

func TestSegmentIncludesIvyAndSnowButNoLeavesBehindIvy(t *testing.T) {
	source, cache := newFakeSource(), NewCache(testBlocks)
	basePos := source.addTree(8, 8, 1)
	snowPos, ivyPos, leafPos := basePos.Add(0, 6, 0), basePos.Add(2, 4, 0), basePos.Add(3, 4, 0)
	source.cells[snowPos], source.cells[ivyPos], source.cells[leafPos] = voxel.Snow.Cell(), voxel.Ivy.Cell(), voxel.OakLeaves.Cell()
	detachedCells := segmentColumns(t.Context(), source, cache, testArea)
	if bases := mapCellsToBases(t, cache); bases[snowPos] != basePos || bases[ivyPos] != basePos {
		t.Errorf("snow has base %v and ivy %v, expected %v", bases[snowPos], bases[ivyPos], basePos)
	}
	if len(detachedCells) != 1 || detachedCells[0].Pos != leafPos {
		t.Errorf("%d cells are detached, expected only %v", len(detachedCells), leafPos)
	}
}

func TestSegmentMakesEachHedgeColumnATree(t *testing.T) {
	source, cache := newFakeSource(), NewCache(testBlocks)
	start := voxel.BlockPos{X: 3, Y: groundY + 1, Z: 8}
	source.fillBox(voxel.OakLeaves, start, start.Add(4, 0, 0))
	detachedCells := segmentColumns(t.Context(), source, cache, testArea)
	if trees := listTrees(cache); len(trees) != 5 || len(detachedCells) != 0 {
		t.Errorf("%d trees and %d detached cells, expected 5 and 0", len(trees), len(detachedCells))
	}
}

func TestSegmentReturnsFloatingCellsAsDetached(t *testing.T) {
	source, cache := newFakeSource(), NewCache(testBlocks)
	seed := voxel.BlockPos{X: 8, Y: groundY + 5, Z: 8}
	source.fillBox(voxel.OakLeaves, seed, seed.Add(2, 0, 0))
	source.cells[seed.Add(2, 1, 0)] = voxel.Snow.Cell()
	actual := map[voxel.BlockPos]int{}
	for _, cell := range segmentColumns(t.Context(), source, cache, seed.Column().Area()) {
		actual[cell.Pos] = cell.Height
		if cell.SeedPos != seed || cell.Column.Cell(cell.Pos.Y).ID() != voxel.OakLeaves {
			t.Errorf("cell %v has seed %v, expected %v and a column with leaves", cell.Pos, cell.SeedPos, seed)
		}
	}
	expected := map[voxel.BlockPos]int{seed: 1, seed.Add(1, 0, 0): 1, seed.Add(2, 0, 0): 2}
	if !maps.Equal(actual, expected) || len(listTrees(cache)) != 0 {
		t.Errorf("detached heights are %v with %d trees, expected %v with none", actual, len(listTrees(cache)), expected)
	}
}

func TestSegmentExcludesBuiltLogsButLetsThemSupportLeaves(t *testing.T) {
	source := newFakeSource()
	postPos := voxel.BlockPos{X: 8, Y: groundY + 1, Z: 8}
	leafPos := postPos.Add(0, 1, 0)
	source.cells[postPos], source.cells[leafPos] = voxel.OakWood.Cell(), voxel.OakLeaves.Cell()
	source.builtLogs[postPos] = true
	if actual, expected := segmentAll(t, source), (map[voxel.BlockPos]voxel.BlockPos{leafPos: leafPos}); !maps.Equal(actual, expected) {
		t.Errorf("bases are %v, expected %v", actual, expected)
	}
}

func TestSegmentFollowsCrownOnlyIntoAvailableChunks(t *testing.T) {
	for _, isAvailable := range []bool{true, false} {
		source := newFakeSource()
		source.unavailableChunks[voxel.ChunkPos{X: 1}] = !isAvailable
		basePos := source.addTree(15, 8, 2)
		if _, isIncluded := segmentAll(t, source)[basePos.Add(2, 4, 0)]; isIncluded != isAvailable {
			t.Errorf("isAvailable=%t: isIncluded=%t for leaves in the next chunk", isAvailable, isIncluded)
		}
	}
}

func TestSegmentFindsOnlyTreesConnectedToSeeds(t *testing.T) {
	source, cache := newFakeSource(), NewCache(testBlocks)
	seededBase := source.addTree(3, 3, 1)
	source.addTree(12, 12, 1)
	segmentColumns(t.Context(), source, cache, seededBase.Column().Area())
	if trees := listTrees(cache); len(trees) != 1 || trees[0].Base != seededBase {
		t.Errorf("%d trees were found, expected only the one at %v", len(trees), seededBase)
	}
}

func TestSegmentMarksCrownAtSearchLimitAsTruncated(t *testing.T) {
	for radius, expected := range map[int]bool{MaxCrownRadius: false, Margin + 4: true} {
		source, cache := newFakeSource(), NewCache(testBlocks)
		basePos := source.addTree(15, 15, radius)
		segmentColumns(t.Context(), source, cache, basePos.Column().Area())
		trees := listTrees(cache)
		if len(trees) != 1 {
			t.Fatalf("radius %d: %d trees, expected 1", radius, len(trees))
		}
		if isComplete := len(trees[0].Cells) == len(source.cells); trees[0].IsTruncated != expected || isComplete == expected {
			t.Errorf("radius %d: IsTruncated=%t with %d of %d cells", radius, trees[0].IsTruncated, len(trees[0].Cells), len(source.cells))
		}
	}
}

func TestSegmentRecordsNothingAfterCancel(t *testing.T) {
	source, cache := newFakeSource(), NewCache(testBlocks)
	source.addTree(8, 8, 2)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if detachedCells := segmentColumns(ctx, source, cache, testArea); len(detachedCells) != 0 || len(listTrees(cache)) != 0 {
		t.Errorf("%d detached cells and %d trees, expected none", len(detachedCells), len(listTrees(cache)))
	}
}

func TestSegmentPartitionsRandomForests(t *testing.T) {
	for seed := range uint64(10) {
		rng, source, cache := rand.New(rand.NewPCG(seed, 1)), newFakeSource(), NewCache(testBlocks)
		var trunks []voxel.BlockPos
		for i := range 16 {
			trunks = append(trunks, source.addTree(i%4*4+rng.IntN(3), i/4*4+rng.IntN(3), 1+rng.IntN(3)))
		}
		for _, basePos := range trunks { // later crowns have overwritten some logs
			source.fillBox(voxel.OakWood, basePos, basePos.Add(0, 5, 0))
		}
		segmentColumns(t.Context(), source, cache, testArea)
		if actual := len(mapCellsToBases(t, cache)); actual != len(source.cells) {
			t.Errorf("seed %d: %d cells are assigned, expected %d", seed, actual, len(source.cells))
		}
		var bases []voxel.BlockPos
		for _, tree := range listTrees(cache) {
			bases = append(bases, tree.Base)
			if minY, maxY := tree.Span(); minY != groundY+1 || maxY != groundY+6 {
				t.Errorf("seed %d: the tree at %v spans %d to %d", seed, tree.Base, minY, maxY)
			}
		}
		slices.SortFunc(trunks, voxel.BlockPos.Compare)
		if !slices.Equal(bases, trunks) {
			t.Errorf("seed %d: bases are %v, expected %v", seed, bases, trunks)
		}
	}
}

func TestSeedColumnPassesCellsInRangeToPredicate(t *testing.T) {
	source, cache := newFakeSource(), NewCache(testBlocks)
	basePos := source.addTree(8, 8, 0)
	segmenter := NewSegmenter(t.Context(), source, cache, testArea)
	defer segmenter.Release()
	actual := map[int]voxel.ID{}
	segmenter.SeedColumn(basePos.Column(), 0, basePos.Y+1, func(y int, cellBelow voxel.Cell) bool {
		actual[y] = cellBelow.ID()
		return false
	})
	segmenter.Segment()
	if expected := (map[int]voxel.ID{basePos.Y: voxel.Grass, basePos.Y + 1: voxel.OakWood}); !maps.Equal(actual, expected) {
		t.Errorf("isSeed received %v, expected %v", actual, expected)
	}
	if count := len(listTrees(cache)); count != 0 {
		t.Errorf("rejected seeds produced %d trees", count)
	}
}

func TestSeedAdjacentLeavesSelectsOnlyElevatedLeavesInRange(t *testing.T) {
	center := voxel.ColumnPos{X: 8, Z: 8}
	for name, c := range map[string]struct {
		id       voxel.ID
		pos      voxel.BlockPos
		expected bool
	}{
		"diagonal leaves":  {voxel.OakLeaves, center.Add(1, 1).At(groundY + 4), true},
		"above the range":  {voxel.OakLeaves, center.Add(1, 0).At(groundY + 6), false},
		"two columns away": {voxel.OakLeaves, center.Add(2, 0).At(groundY + 4), false},
		"on the ground":    {voxel.OakLeaves, center.Add(1, 0).At(groundY + 1), false},
		"log":              {voxel.OakWood, center.Add(1, 0).At(groundY + 4), false},
	} {
		source, cache := newFakeSource(), NewCache(testBlocks)
		source.cells[c.pos] = c.id.Cell()
		segmenter := NewSegmenter(t.Context(), source, cache, testArea)
		segmenter.SeedAdjacentLeaves(center, groundY, groundY+5)
		if actual := len(segmenter.Segment())+len(listTrees(cache)) > 0; actual != c.expected {
			t.Errorf("%s: seeded=%t, expected %t", name, actual, c.expected)
		}
		segmenter.Release()
	}
}

func TestCachePreventsSegmentingATreeTwice(t *testing.T) {
	for name, c := range map[string]struct {
		modify            func(*Cache)
		expectedTreeCount int
	}{
		"unchanged":            {func(*Cache) {}, 1},
		"assignments released": {func(cache *Cache) { cache.Chunk(voxel.ChunkPos{}).ReleaseAssignments() }, 2},
		"cells unassigned": {func(cache *Cache) {
			cursor, tree := cache.NewCursor(), listTrees(cache)[0]
			for pos, cells := range tree.Columns() {
				for _, cell := range cells {
					cursor.Unassign(pos, cell.Y)
				}
			}
		}, 2},
	} {
		source, cache := newFakeSource(), NewCache(testBlocks)
		source.addTree(8, 8, 2)
		segmentColumns(t.Context(), source, cache, testArea)
		c.modify(cache)
		segmentColumns(t.Context(), source, cache, testArea)
		if actual := len(listTrees(cache)); actual != c.expectedTreeCount {
			t.Errorf("%s: %d trees, expected %d", name, actual, c.expectedTreeCount)
		}
	}
}

func TestCacheClearIfLargerComparesChunkCount(t *testing.T) {
	cache := NewCache(testBlocks)
	entry := cache.Chunk(voxel.ChunkPos{})
	cache.Chunk(voxel.ChunkPos{X: 1})
	cache.ClearIfLarger(2)
	if cache.Chunk(voxel.ChunkPos{}) != entry {
		t.Error("2 entries were cleared with maxChunkCount=2")
	}
	cache.ClearIfLarger(1)
	if cache.Chunk(voxel.ChunkPos{}) == entry {
		t.Error("2 entries were kept with maxChunkCount=1")
	}
}
