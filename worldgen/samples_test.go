package worldgen_test

import (
	"math"
	"testing"

	"terrace/dev/samples"
	"terrace/voxel"
	"terrace/world"
	"terrace/worldgen"
)

// sampleWorld is an open sample save.
type sampleWorld struct {
	*world.World
	settings worldgen.Settings
	version  voxel.Version
	isFork   bool
}

const (
	woodford = "woodford.scworld"
	punemiau = "punemiau.scworld"
	lancelot = "lancelot.scworld"
	scnet    = "scnet-xml"
)

func openSave(t testing.TB, name string) sampleWorld {
	t.Helper()
	return openSample(t, "worlds/"+name)
}

func openSample(t testing.TB, name string) sampleWorld {
	t.Helper()
	path := samples.GetPath(t, name)
	t.Setenv("TERRACE_HOME", t.TempDir())
	w, err := world.Open(path, world.Options{ReadOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := w.Close(); err != nil {
			t.Error(err)
		}
	})
	info := w.Info()
	_, isOfficial := voxel.ParseVersion(info.Version)
	return sampleWorld{w, info.Terrain, w.Catalogue().Version(), !isOfficial}
}

func (s sampleWorld) candidates() []*worldgen.Generator {
	return worldgen.NewCandidates(s.settings, s.version, s.isFork)
}

// forEachChunk calls visit for each saved chunk, reusing one buffer.
func (s sampleWorld) forEachChunk(t testing.TB, visit func(voxel.ChunkPos, *voxel.Chunk)) {
	t.Helper()
	chunk := new(voxel.Chunk)
	for _, pos := range s.Chunks() {
		if found, err := s.ReadChunk(pos, chunk); !found || err != nil {
			t.Fatalf("chunk %v: found %v, error %v", pos, found, err)
		}
		visit(pos, chunk)
	}
}

// findGround returns the y and ID of the highest rock or soil of column, including painted blocks.
func findGround(column *voxel.Column) (int, voxel.ID) {
	for y := column.TopY(); y >= 0; y-- {
		switch id := column[y].ID(); id {
		case voxel.Bedrock, voxel.Dirt, voxel.Granite, voxel.Sandstone, voxel.Gravel,
			voxel.Sand, voxel.Grass, voxel.Limestone, voxel.Basalt, voxel.Clay:
			return y, id
		}
	}
	return -1, voxel.Air
}

// measureAgreement returns the percentages of saved columns that match g in climate, exact height, height within
// one block, and surface block.
func (s sampleWorld) measureAgreement(t *testing.T, g *worldgen.Generator) (percent [4]float64) {
	prediction := new(voxel.Chunk)
	percentPerColumn := 100 / float64(len(s.Chunks())*voxel.ChunkColumns)
	s.forEachChunk(t, func(pos voxel.ChunkPos, actual *voxel.Chunk) {
		g.GenerateBaseTerrain(pos, prediction)
		for i := range actual.Columns {
			y, id := findGround(&actual.Columns[i])
			expectedY, expectedID := findGround(&prediction.Columns[i])
			for k, isMatch := range []bool{actual.Climate[i] == prediction.Climate[i], y == expectedY, absDifference(y, expectedY) <= 1, id == expectedID} {
				if isMatch {
					percent[k] += percentPerColumn
				}
			}
		}
	})
	return percent
}

func TestBaseTerrainMatchesRealSaves(t *testing.T) {
	for name, expected := range map[string][4]float64{
		woodford: {100, 90.8, 93.6, 94.8},
		punemiau: {100, 97.3, 98.5, 98.2},
		lancelot: {100, 42.1, 42.9, 40.6},
		scnet:    {100, 98.6, 99.7, 97.2},
	} {
		s := openSave(t, name)
		g := s.candidates()[0]
		actual := s.measureAgreement(t, g)
		t.Logf("%s (%s): climate, exact height, within one, surface block: %.1f", name, g.Name(), actual)
		for i := range actual {
			if math.Abs(actual[i]-expected[i]) > 1 || actual[0] < 99.999 {
				t.Errorf("%s: agreement %.2f, expected %v", name, actual, expected)
			}
		}
		if !g.IsConfirmed() {
			t.Errorf("%s confirms %s, but IsConfirmed is false", name, g.Name())
		}
	}
}

func TestWrongGeneratorsMatchRealSavesLess(t *testing.T) {
	legacySave, forkSave := openSave(t, punemiau), openSave(t, scnet)
	unversionedSettings := legacySave.settings
	unversionedSettings.Generator = ""
	for name, testCase := range map[string]struct {
		sampleWorld
		model    *worldgen.Generator
		expected float64
	}{
		"the later coast":    {legacySave, worldgen.NewCandidates(legacySave.settings, voxel.Version22, false)[0], 94.4},
		"the earliest hills": {legacySave, worldgen.NewCandidates(unversionedSettings, legacySave.version, false)[0], 44.2},
		"plain 2.4":          {forkSave, forkSave.candidates()[1], 18.0},
	} {
		if actual := testCase.measureAgreement(t, testCase.model)[1]; math.Abs(actual-testCase.expected) > 1 {
			t.Errorf("%s: %.1f%% of heights agree, expected %v", name, actual, testCase.expected)
		}
	}
}

func TestOresAndCanopyResembleRealSaves(t *testing.T) {
	for _, name := range []string{woodford, punemiau, scnet} {
		s := openSave(t, name)
		g, generatedChunk := s.candidates()[0], new(voxel.Chunk)
		var savedCounts, prediction blockCounts
		s.forEachChunk(t, func(pos voxel.ChunkPos, actual *voxel.Chunk) {
			g.GenerateChunk(pos, generatedChunk)
			savedCounts.addChunk(actual, s.Catalogue())
			prediction.addChunk(generatedChunk, s.Catalogue())
		})
		t.Logf("%s: canopy %.2f saved, %.2f generated", name, savedCounts.canopyFraction(), prediction.canopyFraction())
		if ratio := prediction.canopyFraction() / savedCounts.canopyFraction(); ratio < 0.7 || ratio > 1.3 {
			t.Errorf("%s: %.2f times the saved canopy", name, ratio)
		}
		for id, expected := range savedCounts.cellCounts {
			const minCount = 500
			if block := s.Catalogue().Block(voxel.ID(id)); block.Kind == voxel.KindOre && expected > minCount {
				if ratio := float64(prediction.cellCounts[id]) / float64(expected); ratio < 0.75 || ratio > 1.3 {
					t.Errorf("%s: %.2f times the saved %s", name, ratio, block.Name)
				}
			}
		}
	}
}
