package diff

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/worldgen"
)

func TestNewBaselineComparesVersionsAsNumbers(t *testing.T) {
	for generator, expected := range map[string]bool{"": true, "1.27": true, "2.3": true, "2.4": false, "2.10": false, "10.0": false} {
		settings := worldgen.Settings{HasSeed: true, Generator: generator, BiomeSize: 1}
		baseline := NewBaseline(voxel.NewCatalogue(voxel.Version24), worldgen.NewCandidates(settings, voxel.Version24, false)[0], settings)
		if hasEarlierTrees := baseline.earlierTreeGenerator != nil; hasEarlierTrees != expected {
			t.Errorf("created in %q: earlier trees %t, expected %t", generator, hasEarlierTrees, expected)
		}
	}
}

// forestChunk has trees and ores in every version, for the seed of newSettings.
var forestChunk = voxel.ChunkPos{X: 7, Z: 16}

func newSettings(createdVersion voxel.Version) worldgen.Settings {
	return worldgen.Settings{HasSeed: true, Seed: 12345, Generator: createdVersion.String(), BiomeSize: 1}
}

// newTestBaseline returns the baseline of a world that is played in version 2.4.
func newTestBaseline(settings worldgen.Settings) *Baseline {
	return NewBaseline(voxel.NewCatalogue(voxel.Version24), worldgen.NewCandidates(settings, voxel.Version24, false)[0], settings)
}

func generateForestChunk(settings worldgen.Settings, playedVersion voxel.Version) *voxel.Chunk {
	chunk := new(voxel.Chunk)
	worldgen.NewCandidates(settings, playedVersion, false)[0].GenerateChunk(forestChunk, chunk)
	return chunk
}

func TestCompareIdentifiesGeneratorOfUnmodifiedChunk(t *testing.T) {
	for version, expected := range map[voxel.Version]GeneratorMatch{voxel.Version24: Current, voxel.Version23: EarlierTrees, voxel.Version21: Unknown} {
		settings := newSettings(version)
		var report Report
		newTestBaseline(settings).Compare(forestChunk, generateForestChunk(settings, version), &report)
		if report.Match != expected || report.IsUnmodified() != (expected != Unknown) {
			t.Errorf("version %v: match %d and IsUnmodified=%t, expected match %d", version, report.Match, report.IsUnmodified(), expected)
		}
	}
}

func TestCompareReportsOnlyChangedColumns(t *testing.T) {
	settings := newSettings(voxel.Version24)
	chunk := generateForestChunk(settings, voxel.Version24)
	chunk.Columns[3][200] = voxel.Planks.Cell()
	chunk.Columns[40][0] = 0
	chunk.Climate[77] ^= 1
	report := Report{Match: Unknown, Columns: [voxel.ChunkColumns]Column{9: {BuiltCount: 5}}} // Compare must overwrite these values
	newTestBaseline(settings).Compare(forestChunk, chunk, &report)
	expected := map[int]Column{3: {BuiltCount: 1, Y: 200}, 40: {DugCount: 1}, 77: {HasMinorChange: true}}
	for i, actual := range report.Columns {
		if actual != expected[i] {
			t.Errorf("column %d has %+v, expected %+v", i, actual, expected[i])
		}
	}
	if report.Match != Current || report.IsUnmodified() {
		t.Errorf("match %d and IsUnmodified=%t, expected Current and false", report.Match, report.IsUnmodified())
	}
}

func TestGenerateChunkToleratesMinedOresButNotMissingOnes(t *testing.T) {
	settings := newSettings(voxel.Version24)
	baseline := newTestBaseline(settings)
	for replacement, expected := range map[voxel.ID]GeneratorMatch{voxel.Air: Current, voxel.Granite: Unknown} {
		chunk := generateForestChunk(settings, voxel.Version24)
		for i := range chunk.Columns {
			for y, cell := range &chunk.Columns[i] {
				if baseline.blocks.Kind(cell) == voxel.KindOre {
					chunk.Columns[i][y] = replacement.Cell()
				}
			}
		}
		if actual := baseline.GenerateChunk(forestChunk, rle.PackChunk(chunk)).Match; actual != expected {
			t.Errorf("ores replaced by block %d: match %d, expected %d", replacement, actual, expected)
		}
	}
}

func TestCompareCountsOnlyCraftedBlocksWithoutGenerator(t *testing.T) {
	baseline, chunk := NewBaseline(voxel.NewCatalogue(voxel.Version24), nil, worldgen.Settings{}), new(voxel.Chunk)
	chunk.Columns[1].Fill(0, 90, voxel.Granite.Cell())
	chunk.Columns[2].Fill(70, 72, voxel.Planks.Cell())
	var actual Report
	baseline.Compare(voxel.ChunkPos{}, chunk, &actual)
	if expected := (Report{Match: Unknown, Columns: [voxel.ChunkColumns]Column{2: {BuiltCount: 3, Y: 72}}}); actual != expected || baseline.IsExact() {
		t.Errorf("match %d, columns %+v, IsExact=%t", actual.Match, actual.Columns[:3], baseline.IsExact())
	}
}
