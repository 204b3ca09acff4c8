package worldgen_test

import (
	"errors"
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/worldgen"
)

func newGeneratorReader(g *worldgen.Generator) worldgen.Reader {
	return func(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
		g.GenerateChunk(pos, dst)
		return true, nil
	}
}

// newEditingReader returns a reader that applies editColumn to each column that readChunk returns.
func newEditingReader(readChunk worldgen.Reader, edit func(*voxel.Column, *voxel.Climate)) worldgen.Reader {
	return func(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
		found, err := readChunk(pos, dst)
		for i := range dst.Columns {
			edit(&dst.Columns[i], &dst.Climate[i])
		}
		return found, err
	}
}

// newFlattenEdit returns an edit that levels a column at y and sets a constant climate.
func newFlattenEdit(y int, blocks *voxel.Catalogue) func(*voxel.Column, *voxel.Climate) {
	return func(column *voxel.Column, climate *voxel.Climate) {
		column.Fill(blocks.GroundY(column)+1, y, voxel.Granite.Cell())
		column.Fill(y-3, y-1, voxel.Dirt.Cell())
		column[y] = voxel.Grass.Cell()
		column.Fill(y+1, voxel.MaxHeight, voxel.Air.Cell())
		*climate = voxel.NewClimate(1, 1)
	}
}

func TestSelectGeneratorTrustsEditedRealSaves(t *testing.T) {
	for _, name := range []string{woodford, punemiau, lancelot, scnet} {
		s := openSave(t, name)
		expected := s.candidates()[0]
		reorderedCandidates := append(s.candidates()[1:], expected)
		if g, fit := worldgen.SelectGenerator(reorderedCandidates, s.Chunks(), s.ReadChunk); g != expected || !fit.Trusted || fit.Climate != 1 || fit.Ground < 0.85 {
			t.Errorf("%s: selected %s with %+v", name, g.Name(), fit)
		}
		for _, y := range []int{12, 40, 66, 110} {
			g, fit := worldgen.SelectGenerator(s.candidates(), s.Chunks(), newEditingReader(s.ReadChunk, newFlattenEdit(y, s.Catalogue())))
			if g.Name() != expected.Name() || !fit.Trusted || fit.Climate > 0.5 {
				t.Errorf("%s flattened at %d: selected %s with %+v", name, y, g.Name(), fit)
			}
		}
	}
}

func TestSelectGeneratorTrustsUpgradedSave(t *testing.T) {
	s := openSave(t, punemiau)
	if _, fit := worldgen.SelectGenerator(worldgen.NewCandidates(s.settings, voxel.Version22, false), s.Chunks(), s.ReadChunk); !fit.Trusted {
		t.Errorf("terrain generated with the earlier coast: %+v", fit)
	}
}

func TestSelectGeneratorTrustsSmallFlattenedSaves(t *testing.T) {
	for _, name := range []string{woodford, punemiau, scnet} {
		s := openSave(t, name)
		candidates, readChunk := s.candidates(), newEditingReader(s.ReadChunk, newFlattenEdit(66, s.Catalogue()))
		for subset := range slices.Chunk(s.Chunks(), 3) {
			if _, fit := worldgen.SelectGenerator(candidates, subset, readChunk); !fit.Trusted {
				t.Errorf("%s, chunks %v: %+v", name, subset, fit)
			}
		}
	}
}

func TestSelectGeneratorRejectsWrongSettings(t *testing.T) {
	for _, name := range []string{woodford, punemiau, scnet} {
		s := openSave(t, name)
		for setting, edit := range map[string]func(*worldgen.Settings){
			"seed":      func(s *worldgen.Settings) { s.Seed++ },
			"generator": func(s *worldgen.Settings) { s.Generator = "2.3" },
			"mode":      func(s *worldgen.Settings) { s.Mode = "Flat" },
		} {
			wrongSettings := s.settings
			edit(&wrongSettings)
			candidates := worldgen.NewCandidates(wrongSettings, s.version, false)
			for _, readChunk := range []worldgen.Reader{s.ReadChunk, newEditingReader(s.ReadChunk, newFlattenEdit(66, s.Catalogue()))} {
				if _, fit := worldgen.SelectGenerator(candidates, s.Chunks(), readChunk); fit.Trusted {
					t.Errorf("%s is trusted with the wrong %s: %+v", name, setting, fit)
				}
			}
		}
	}
}

func TestSelectGeneratorRejectsClimateOnlyMatch(t *testing.T) {
	s := openSave(t, scnet)
	if _, fit := worldgen.SelectGenerator(s.candidates()[1:], s.Chunks(), s.ReadChunk); fit.Trusted || fit.Climate != 1 {
		t.Errorf("different heights with the same climate: %+v", fit)
	}
}

func TestSelectGeneratorTrustsOnlyMatchingTerrain(t *testing.T) {
	for _, v := range versions {
		g, savedPositions := newFirstCandidate(newContinentSettings(v), v), newChunkGrid(v, 12)
		extrapolator := worldgen.NewExtrapolator(newContinentSettings(v), v, nil, nil)
		for name, testCase := range map[string]struct {
			read    worldgen.Reader
			trusted bool
		}{
			"unmodified": {newGeneratorReader(g), true},
			"flattened":  {newEditingReader(newGeneratorReader(g), newFlattenEdit(70, voxel.NewCatalogue(v))), true},
			"flat":       {newGeneratorReader(newFirstCandidate(newFlatSettings(v), v)), false},
			"extrapolated": {func(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
				extrapolator.GenerateChunk(pos, dst)
				return true, nil
			}, false},
		} {
			if _, fit := worldgen.SelectGenerator([]*worldgen.Generator{g}, savedPositions, testCase.read); fit.Trusted != testCase.trusted {
				t.Errorf("%v, %s terrain: %+v", v, name, fit)
			}
		}
	}
}

func TestSelectGeneratorDistinguishesCandidates(t *testing.T) {
	const v = voxel.Version24
	candidates := worldgen.NewCandidates(newContinentSettings(v), v, false)
	for _, expected := range candidates {
		if g, fit := worldgen.SelectGenerator(candidates, newChunkGrid(v, 12), newGeneratorReader(expected)); g != expected || !fit.Trusted || fit.Ground < 0.99 {
			t.Errorf("terrain of %s: selected %s with %+v", expected.Name(), g.Name(), fit)
		}
	}
}

func TestSelectGeneratorReadsSmallDeterministicSample(t *testing.T) {
	const v = voxel.Version24
	candidates, savedPositions := worldgen.NewCandidates(newContinentSettings(v), v, false), newChunkGrid(v, 200)
	recordSampledPositions := func() (requestedPositions []voxel.ChunkPos) {
		_, fit := worldgen.SelectGenerator(candidates, savedPositions, func(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
			requestedPositions = append(requestedPositions, pos)
			if len(requestedPositions)%3 == 0 {
				return false, errors.New("damaged")
			}
			return newGeneratorReader(candidates[0])(pos, dst)
		})
		if fit.ChunkCount != 12 || fit.Climate != 1 || fit.Ground < 0.98 || !fit.Trusted {
			t.Errorf("fit = %+v", fit)
		}
		return requestedPositions
	}
	firstSample := recordSampledPositions()
	slices.Reverse(savedPositions)
	if secondSample := recordSampledPositions(); !slices.Equal(firstSample, secondSample) || len(firstSample) > 20 {
		t.Errorf("read %v, then %v", firstSample, secondSample)
	}
	quadrants := map[[2]bool]bool{}
	for _, pos := range firstSample {
		quadrants[[2]bool{pos.X > 1300, pos.Z > 1300}] = true
	}
	if len(quadrants) < 4 {
		t.Errorf("the sample %v omits a quadrant of the world", firstSample)
	}
}

func TestSelectGeneratorHandlesEmptySample(t *testing.T) {
	const v = voxel.Version24
	candidates := worldgen.NewCandidates(newContinentSettings(v), v, false)
	readCorrupt := func(voxel.ChunkPos, *voxel.Chunk) (bool, error) { return false, errors.New("damaged") }
	for _, savedPositions := range [][]voxel.ChunkPos{nil, newChunkGrid(v, 3)} {
		if g, fit := worldgen.SelectGenerator(candidates, savedPositions, readCorrupt); g != candidates[0] || fit != (worldgen.Fit{Trusted: true}) {
			t.Errorf("selected %s with %+v", g.Name(), fit)
		}
	}
	if g, fit := worldgen.SelectGenerator(nil, newChunkGrid(v, 3), readCorrupt); g != nil || fit.Trusted {
		t.Errorf("without candidates: %+v", fit)
	}
}

// BenchmarkSelectGenerator uses a million saved chunks. The time includes generating the sampled ones.
func BenchmarkSelectGenerator(b *testing.B) {
	const v = voxel.Version24
	candidates, savedPositions := worldgen.NewCandidates(newContinentSettings(v), v, false), newChunkGrid(v, 1000)
	for b.Loop() {
		worldgen.SelectGenerator(candidates, savedPositions, newGeneratorReader(candidates[0]))
	}
}

func TestSelectGeneratorIdentifiesForkByFeatures(t *testing.T) {
	const v = voxel.Version24
	levelPositions := []voxel.ChunkPos{{X: 7, Z: 16}, {X: 8, Z: 16}, {X: 7, Z: 17}, {X: 8, Z: 17}}
	officialCandidates, forkCandidates := worldgen.NewCandidates(newContinentSettings(v), v, false), worldgen.NewCandidates(newContinentSettings(v), v, true)
	expected, actual := new(voxel.Chunk), new(voxel.Chunk)
	for name, sourceGenerator := range map[string]*worldgen.Generator{"2.4": officialCandidates[0], "older fork": officialCandidates[1], "newer fork": forkCandidates[0]} {
		for _, candidates := range [][]*worldgen.Generator{officialCandidates, forkCandidates} {
			selectedGenerator, _ := worldgen.SelectGenerator(candidates, levelPositions, newGeneratorReader(sourceGenerator))
			for _, pos := range newChunkGrid(v, 6) {
				sourceGenerator.GenerateChunk(pos, expected)
				selectedGenerator.GenerateChunk(pos, actual)
				if *actual != *expected {
					t.Fatalf("terrain of the %s, starting from %s: chunk %v differs", name, candidates[0].Name(), pos)
				}
			}
		}
	}
}
