package worldgen_test

import (
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"terrace/voxel"
	"terrace/worldgen"
)

var versions = []voxel.Version{voxel.Version128, voxel.Version20, voxel.Version21, voxel.Version22, voxel.Version23, voxel.Version24}

// newContinentSettings returns the default settings of a world created in v.
func newContinentSettings(v voxel.Version) worldgen.Settings {
	return worldgen.Settings{
		Seed: 12345, HasSeed: true, Mode: "Continent", Generator: v.String(), BiomeSize: 1,
		IslandWidth: 200, IslandDepth: 100, Level: 20, GroundBlock: voxel.Grass, SeaBlock: voxel.Water,
	}
}

func newFlatSettings(v voxel.Version) worldgen.Settings {
	s := newContinentSettings(v)
	s.Mode = "FlatContinent"
	return s
}

func newFirstCandidate(s worldgen.Settings, v voxel.Version) *worldgen.Generator {
	return worldgen.NewCandidates(s, v, false)[0]
}

// newChunkGrid returns chunksPerSide × chunksPerSide chunks that are spaced to include sea, coast, desert and
// mountains.
func newChunkGrid(v voxel.Version, chunksPerSide int32) (positions []voxel.ChunkPos) {
	start := int32(-20)
	if v < voxel.Version21 {
		start = 160
	}
	for i := range chunksPerSide * chunksPerSide {
		positions = append(positions, voxel.ChunkPos{X: start + 13*(i/chunksPerSide), Z: start + 13*(i%chunksPerSide)})
	}
	return positions
}

func absDifference(a, b int) int { return max(a-b, b-a) }

func TestNewCandidatesOrdersEditionsByLikelihood(t *testing.T) {
	const fork = "2.4 (multiplayer fork)"
	for _, testCase := range []struct {
		generator, mode string
		fork            bool
		expected        []string
		confirmed       bool
	}{
		{"", "Normal", false, []string{"early 1.x", fork}, false},
		{"1.4", "Normal", false, []string{"1.x to 2.0"}, false},
		{"2.1", "Continent", false, []string{"2.1"}, false},
		{"2.1", "Flat", false, []string{"2.1, flat"}, true},
		{"2.2", "Continent", false, []string{"2.2"}, true},
		{"2.2", "Island", false, []string{"2.2"}, false},
		{"2.3", "Continent", false, []string{"2.3"}, false},
		{"2.4", "Continent", false, []string{"2.4", fork}, false},
		{"2.4", "FlatIsland", false, []string{"2.4, flat"}, false},
		{"", "Continent", true, []string{fork, "2.4"}, true},
		{"SCNET-1", "Continent", true, []string{fork, "2.4"}, true},
		{"", "LegacyIsland23", true, []string{"2.3"}, false},
		{"", "LegacyContinent21", true, []string{"2.1"}, false},
		{"", "LegacyContinentPre21", true, []string{"early 1.x"}, false},
	} {
		s := newContinentSettings(voxel.Version24)
		s.Generator, s.Mode = testCase.generator, testCase.mode
		generators := worldgen.NewCandidates(s, voxel.Version24, testCase.fork)
		var names []string
		for _, g := range generators {
			names = append(names, g.Name())
		}
		if !slices.Equal(names, testCase.expected) || generators[0].IsConfirmed() != testCase.confirmed {
			t.Errorf("%+v: actual %q, confirmed %v", testCase, names, generators[0].IsConfirmed())
		}
	}
	if generators := worldgen.NewCandidates(worldgen.Settings{}, voxel.Version22, false); len(generators) != 0 {
		t.Error("there are candidates without a seed")
	}
}

func TestFlatIslandHasExpectedBounds(t *testing.T) {
	s := newFlatSettings(voxel.Version22)
	s.Mode, s.SeaLevelOffset, s.HumidityOffset = "FlatIsland", -2, -3.5
	g := newFirstCandidate(s, voxel.Version22)
	var landColumn, seaColumn voxel.Column
	landColumn.Fill(2, 19, voxel.Dirt.Cell())
	seaColumn.Fill(2, 17, voxel.Water.Cell())
	landColumn[20], seaColumn[18] = voxel.Grass.Cell(), voxel.NewCell(voxel.Water, 16)
	landColumn.Fill(0, 1, voxel.Bedrock.Cell())
	seaColumn.Fill(0, 1, voxel.Bedrock.Cell())
	chunk := new(voxel.Chunk)
	for pos, expected := range map[voxel.ColumnPos]*voxel.Column{
		{X: -199, Z: -199}: &landColumn, {X: -200, Z: -199}: &seaColumn, {X: -199, Z: -200}: &seaColumn,
		{X: 1, Z: -99}: &landColumn, {X: 2, Z: -99}: &seaColumn, {X: 1, Z: -98}: &seaColumn,
	} {
		g.GenerateChunk(pos.Chunk(), chunk)
		if actual := &chunk.Columns[pos.Index()]; *actual != *expected {
			t.Errorf("column %v is %v", pos, actual[:22])
		}
		if actual := g.SampleColumn(pos); actual.TopY != expected.TopY() || actual.TopCell != expected[expected.TopY()] || actual.Climate != voxel.NewClimate(12, 9) {
			t.Errorf("SampleColumn(%v) = %+v", pos, actual)
		}
	}
}

func TestSampleColumnIsCloseToTerrain(t *testing.T) {
	chunk := new(voxel.Chunk)
	for _, v := range versions {
		g, blocks := newFirstCandidate(newContinentSettings(v), v), voxel.NewCatalogue(v)
		var columnCount, closeHeightRatio, sameTopRatio, expected float64
		var generatedCounts blockCounts
		for _, pos := range newChunkGrid(v, 20) {
			g.GenerateBaseTerrain(pos, chunk)
			for i := 0; i < voxel.ChunkColumns; i += 3 {
				column, sample := &chunk.Columns[i], g.SampleColumn(pos.Column(i))
				if sample.Climate != chunk.Climate[i] {
					t.Fatalf("%v: wrong climate at %v", v, pos.Column(i))
				}
				if p := pos.Column(i); p.X%4 == 0 && p.Z%4 == 0 && sample.TopY != column.TopY() {
					t.Errorf("%v: top %d at %v, expected %d", v, sample.TopY, p, column.TopY())
				}
				columnCount++
				expected += float64(sample.Canopy)
				if absDifference(sample.GroundY, blocks.GroundY(column)) <= 1 && absDifference(sample.TopY, column.TopY()) <= 1 {
					closeHeightRatio++
				}
				if sample.TopCell == column[column.TopY()] {
					sameTopRatio++
				}
			}
			g.GenerateChunk(pos, chunk)
			generatedCounts.addChunk(chunk, blocks)
		}
		closeHeightRatio, sameTopRatio, expected = closeHeightRatio/columnCount, sameTopRatio/columnCount, expected/columnCount
		t.Logf("%v: within one block %.3f, same top %.3f, canopy %.3f for %.3f", v, closeHeightRatio, sameTopRatio, expected, generatedCounts.canopyFraction())
		if closeHeightRatio < 0.93 || sameTopRatio < 0.97 || math.Abs(expected/generatedCounts.canopyFraction()-1) > 0.2 {
			t.Errorf("%v: SampleColumn error exceeds the tolerance", v)
		}
	}
}

func TestColdTerrainHasSnowAndShoreIce(t *testing.T) {
	s := newContinentSettings(voxel.Version22)
	s.TemperatureOffset = -100
	g, chunk := newFirstCandidate(s, voxel.Version22), new(voxel.Chunk)
	g.GenerateBaseTerrain(voxel.ChunkPos{X: -100, Z: 0}, chunk)
	if column := &chunk.Columns[0]; column.TopY() != 64 || column[64].ID() != voxel.Water {
		t.Error("the open sea is frozen")
	}
	lakePos := voxel.ColumnPos{X: 231, Z: 232}
	g.GenerateBaseTerrain(lakePos.Chunk(), chunk)
	if actual := chunk.Columns[lakePos.Index()][64].ID(); actual != voxel.Ice {
		t.Errorf("the lake's top is block %d", actual)
	}
	mountainPos := voxel.ColumnPos{X: 11, Z: 2}
	g.GenerateBaseTerrain(mountainPos.Chunk(), chunk)
	if column := &chunk.Columns[mountainPos.Index()]; column[column.TopY()].ID() != voxel.Snow {
		t.Error("the mountain has no snow")
	}
}

func TestGenerateChunkHandlesExtremeSettingsAndPositions(t *testing.T) {
	chunk := new(voxel.Chunk)
	nan, infinity := float32(math.NaN()), float32(math.Inf(1))
	positions := []voxel.ChunkPos{{}, {X: math.MaxInt32, Z: math.MaxInt32}, {X: math.MinInt32, Z: 1 << 24}}
	for _, v := range []voxel.Version{voxel.Version128, voxel.Version21, voxel.Version24} {
		blocks := voxel.NewCatalogue(v)
		for _, mode := range []string{"Continent", "Island", "FlatContinent", "FlatIsland"} {
			for i, floatValue := range []float32{0, nan, infinity, -infinity, 1e-30, -1} {
				intValue := []int{0, math.MaxInt, math.MinInt, 250, -64, 61}[i]
				s := worldgen.Settings{
					Seed: math.MinInt32 - 100*int32(-i), HasSeed: true, Mode: mode, Generator: v.String(), SeaLevelOffset: intValue, Level: intValue,
					TemperatureOffset: floatValue, HumidityOffset: floatValue, BiomeSize: floatValue, IslandWidth: floatValue, IslandDepth: floatValue, ShoreRoughness: floatValue,
					GroundBlock: voxel.Grass, SeaBlock: voxel.Water,
				}
				g := newFirstCandidate(s, v)
				b := worldgen.NewExtrapolator(s, v, positions, newGeneratorReader(g))
				for _, pos := range positions {
					g.GenerateChunk(pos, chunk)
					checkCells(t, chunk, blocks)
					if sample := g.SampleColumn(pos.Column(0)); sample.Climate != chunk.Climate[0] || sample.TopY >= v.Height() {
						t.Errorf("%+v: SampleColumn(%v) = %+v", s, pos, sample)
					}
					b.GenerateChunk(voxel.ChunkPos{X: pos.X ^ 1, Z: pos.Z}, chunk)
					checkCells(t, chunk, blocks)
				}
			}
		}
	}
}

func TestGenerateChunkIsDeterministic(t *testing.T) {
	const v = voxel.Version24
	sharedGenerator := newFirstCandidate(newContinentSettings(v), v)
	var waitGroup sync.WaitGroup
	for range 3 {
		waitGroup.Go(func() {
			localGenerator, reusedChunk := newFirstCandidate(newContinentSettings(v), v), new(voxel.Chunk)
			for _, pos := range newChunkGrid(v, 4) {
				newChunk := new(voxel.Chunk)
				localGenerator.GenerateChunk(pos, newChunk)
				sharedGenerator.GenerateChunk(pos, reusedChunk)
				if *reusedChunk != *newChunk {
					t.Errorf("chunk %v differs between two generators", pos)
				}
			}
		})
	}
	waitGroup.Wait()
}

// BenchmarkGenerateChunk generates base and complete terrain for squares of 24 by 24 chunks, and reports the ratio
// of their times.
func BenchmarkGenerateChunk(b *testing.B) {
	for _, testCase := range []struct {
		name      string
		generator string
		version   voxel.Version
		fork      bool
	}{
		{"1.28", "1.28", voxel.Version128, false},
		{"2.1 in 2.4", "2.1", voxel.Version24, false},
		{"2.2", "2.2", voxel.Version22, false},
		{"2.4", "2.4", voxel.Version24, false},
		{"newer fork", "", voxel.Version24, true},
	} {
		b.Run(testCase.name, func(b *testing.B) {
			const chunksPerSide = 24
			s, corners, chunk := newContinentSettings(testCase.version), newChunkGrid(testCase.version, 20), new(voxel.Chunk)
			s.Generator = testCase.generator
			var g *worldgen.Generator
			var baseDuration, fullDuration time.Duration
			for i := int32(0); b.Loop(); i++ {
				if i%(chunksPerSide*chunksPerSide) == 0 {
					g = worldgen.NewCandidates(s, testCase.version, testCase.fork)[0] // start with empty caches
				}
				corner := corners[int(i)/(chunksPerSide*chunksPerSide)*37%len(corners)]
				pos, start := voxel.ChunkPos{X: corner.X + i%chunksPerSide, Z: corner.Z + i/chunksPerSide%chunksPerSide}, time.Now()
				g.GenerateBaseTerrain(pos, chunk)
				baseEndTime := time.Now()
				g.GenerateChunk(pos, chunk)
				baseDuration += baseEndTime.Sub(start)
				fullDuration += time.Since(baseEndTime)
			}
			b.ReportMetric(float64(fullDuration.Microseconds())/float64(b.N), "µs/chunk")
			b.ReportMetric(float64(fullDuration)/float64(baseDuration), "×base")
		})
	}
}

func BenchmarkSampleColumn(b *testing.B) {
	for _, v := range []voxel.Version{voxel.Version128, voxel.Version24} {
		b.Run(v.String(), func(b *testing.B) {
			g, corner := newFirstCandidate(newContinentSettings(v), v), newChunkGrid(v, 1)[0].Column(0)
			for i := 0; b.Loop(); i++ {
				g.SampleColumn(corner.Add(i%1024*4, i/1024%1024*4))
			}
		})
	}
}
