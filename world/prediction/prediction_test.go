package prediction

import (
	"strings"
	"testing"

	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

var testBlocks = voxel.NewCatalogue(voxel.Version24)

func listTestChunks() (chunks []voxel.ChunkPos) {
	for x := range int32(8) {
		chunks = append(chunks, voxel.ChunkPos{X: 40 + x, Z: 40})
	}
	return chunks
}

// computeResult calls Compute with saved chunks that savedGenerator produces, or with none if it is nil.
func computeResult(t *testing.T, settings gamestate.InitialSettings, savedGenerator *worldgen.Generator) Result {
	t.Helper()
	doc, err := gamestate.NewDocument(settings)
	if err != nil {
		t.Fatal(err)
	}
	if savedGenerator == nil {
		return Compute(doc, testBlocks, nil, nil)
	}
	return Compute(doc, testBlocks, listTestChunks(), func(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error) {
		savedGenerator.GenerateChunk(pos, into)
		return true, nil
	})
}

func TestComputeTrustsOnlyGeneratorThatMatchesSavedChunks(t *testing.T) {
	newSettings := func(seed int32, seedText string) gamestate.InitialSettings {
		return gamestate.InitialSettings{Version: voxel.Version24, Terrain: worldgen.Settings{Seed: seed, HasSeed: seed != 0}, SeedText: seedText}
	}
	savedGenerator := computeResult(t, newSettings(5, ""), nil).Generator
	for name, c := range map[string]struct {
		settings       gamestate.InitialSettings
		expectedNotice string
	}{
		"same seed":        {newSettings(5, ""), ""},
		"other seed":       {newSettings(6, ""), "does not fit"},
		"imported terrain": {newSettings(6, gamestate.ImportedSeedPrefix+"6"), ""},
		"no seed":          {newSettings(0, ""), "has no seed"},
	} {
		result, isTrusted := computeResult(t, c.settings, savedGenerator), c.expectedNotice == ""
		if (result.Generator != nil) != isTrusted || result.IsExact != isTrusted || !strings.Contains(result.Notice().String(), c.expectedNotice) {
			t.Errorf("%s: result = %+v, notice %q", name, result, result.Notice())
		}
		if result.Caveat().IsEmpty() != isTrusted || result.GenerateCertainTerrain(voxel.ChunkPos{}, new(voxel.Chunk)) != isTrusted {
			t.Errorf("%s: caveat %q", name, result.Caveat())
		}
	}
}

func TestAddModGroundAcceptsSurfaceAndOreButNotBuildingBlocks(t *testing.T) {
	const modSoil, modOre, modBrick voxel.ID = 600, 601, 602
	blocks := AddModGround(testBlocks, listTestChunks(), func(_ voxel.ChunkPos, into *voxel.Chunk) (bool, error) {
		*into = voxel.Chunk{}
		for i := range into.Columns {
			into.Columns[i].Fill(0, 20, voxel.Granite.Cell())
			into.Columns[i][21] = modSoil.Cell()
		}
		into.Columns[3][10] = modOre.Cell()
		into.Columns[5][22] = modBrick.Cell()
		return true, nil
	})
	for id, expected := range map[voxel.ID]bool{modSoil: true, modOre: true, modBrick: false} {
		if actual := blocks.IsGround(id.Cell()); actual != expected {
			t.Errorf("block %d: IsGround = %t, expected %t", id, actual, expected)
		}
	}
}
