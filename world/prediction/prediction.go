// Package prediction selects the generator that reproduces a world's unsaved terrain, and rates its accuracy.
package prediction

import (
	"terrace/analysis/diff"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/sampling"
	"terrace/world/project"
	"terrace/worldgen"
)

// Result is the generator for a world's unsaved terrain, and its accuracy.
type Result struct {
	// Generator is nil unless Fit is trusted. New chunks are then extrapolated from their saved neighbors.
	Generator *worldgen.Generator
	// GeneratorName names the best-fitting generator, trusted or not. It is empty if the world has no seed.
	GeneratorName string
	Fit           worldgen.Fit
	// IsExact is set if Generator reproduces every cell that the game generates.
	IsExact bool
	// Baseline is the unedited terrain to compare with. It has no generator unless IsExact is set.
	Baseline *diff.Baseline
	// Finisher gives edited terrain the world's rock, soil and vegetation. It is never nil.
	Finisher *worldgen.Finisher

	version voxel.Version
	isFlat  bool
}

// ChunkReader reads a saved chunk. It returns false if the chunk is not saved.
type ChunkReader = func(voxel.ChunkPos, *voxel.Chunk) (bool, error)

// Compute compares the candidate generators for doc's settings with a sample of savedChunks.
func Compute(doc *project.Document, blocks *voxel.Catalogue, savedChunks []voxel.ChunkPos, readChunk ChunkReader) Result {
	if gamestate.IsImported(doc) {
		savedChunks = nil
	}
	_, isOfficial := voxel.ParseVersion(gamestate.ReadVersion(doc))
	terrain := gamestate.ReadTerrainSettings(doc)
	generator, fit := worldgen.SelectGenerator(worldgen.NewCandidates(terrain, blocks.Version(), !isOfficial), savedChunks, readChunk)
	result := Result{Fit: fit, Baseline: diff.NewBaseline(blocks, nil, terrain), version: blocks.Version(), isFlat: terrain.IsFlat()}
	if generator != nil {
		result.GeneratorName = generator.Name()
	}
	if fit.Trusted {
		result.Generator = generator
	}
	result.Finisher = worldgen.NewFinisher(terrain, blocks, result.Generator)
	if result.Generator != nil && generator.IsExact() {
		// Without mods, a chunk with other ores comes from an older version or an editor. A mod may change all ores.
		baseline := diff.NewBaseline(blocks, generator, terrain)
		if !gamestate.IsModded(doc) || matchesAnyChunk(baseline, savedChunks, readChunk) {
			result.IsExact, result.Baseline = true, baseline
		}
	}
	return result
}

// matchesAnyChunk reports whether the ores of baseline occur in a sample of savedChunks, or no chunk is readable.
// One match suffices: the other chunks may come from an older version or an editor.
func matchesAnyChunk(baseline *diff.Baseline, savedChunks []voxel.ChunkPos, readChunk ChunkReader) bool {
	const sampleSize = 128
	chunk, report := new(voxel.Chunk), new(diff.Report)
	for _, pos := range sampling.SelectEvenly(savedChunks, sampleSize) {
		if isFound, err := readChunk(pos, chunk); !isFound || err != nil {
			continue
		}
		baseline.Compare(pos, chunk, report)
		if report.Match != diff.Unknown {
			return true
		}
	}
	return report.Match != diff.Unknown
}

// GenerateCertainTerrain writes to chunk what the game is known to generate at pos.
// It returns false if there is no trusted generator.
func (r Result) GenerateCertainTerrain(pos voxel.ChunkPos, chunk *voxel.Chunk) bool {
	switch {
	case r.Generator == nil:
		return false
	case r.IsExact:
		r.Generator.GenerateChunk(pos, chunk)
	default:
		r.Generator.GenerateBaseTerrain(pos, chunk) // the positions of approximate trees differ from the game's
	}
	return true
}
