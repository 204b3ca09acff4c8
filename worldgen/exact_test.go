package worldgen_test

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/voxel"
)

// computeChecksum returns the CRC-32 of the cells of chunk as little-endian words, with y varying fastest, then z,
// then x.
func computeChecksum(chunk *voxel.Chunk) string {
	data := make([]byte, 0, 4*voxel.ChunkColumns*voxel.MaxHeight)
	for i := range chunk.Columns {
		for _, cell := range &chunk.Columns[i] {
			data = binary.LittleEndian.AppendUint32(data, uint32(cell))
		}
	}
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE(data))
}

// readExpectedChecksums returns the reference checksums by world, chunk and stage name.
func readExpectedChecksums(t *testing.T) map[string]map[voxel.ChunkPos]map[string]string {
	text, err := os.ReadFile(samples.GetPath(t, "generated/stages.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	columnNames, checksumsByWorld := strings.Fields(lines[0]), map[string]map[voxel.ChunkPos]map[string]string{}
	for _, line := range lines[1:] {
		var name, lastChecksum string
		var pos voxel.ChunkPos
		if _, err := fmt.Sscan(line, &name, &pos.X, &pos.Z); err != nil {
			t.Fatal(err)
		}
		checksumsByStage := map[string]string{}
		for i, checksum := range strings.Fields(line)[3:] {
			if checksum != "=" && checksum != "-" {
				lastChecksum = checksum
			}
			if checksum != "-" {
				checksumsByStage[columnNames[i+3]] = lastChecksum
			}
		}
		if checksumsByWorld[name] == nil {
			checksumsByWorld[name] = map[voxel.ChunkPos]map[string]string{}
		}
		checksumsByWorld[name][pos] = checksumsByStage
	}
	return checksumsByWorld
}

// The generator under test is the one that the world selects from its saved chunks.
func TestExactStagesMatchReferenceChecksums(t *testing.T) {
	generatedChunk, chunkCount, checksumCount := new(voxel.Chunk), 0, 0
	for name, checksumsByChunk := range readExpectedChecksums(t) {
		s := openSample(t, "generated/"+name+".scworld")
		g := s.Prediction().Generator
		if g == nil || !g.IsExact() || len(s.Chunks()) != len(checksumsByChunk) {
			t.Fatalf("%s: %d chunks for %d rows, prediction %+v", name, len(s.Chunks()), len(checksumsByChunk), s.Prediction())
		}
		s.forEachChunk(t, func(pos voxel.ChunkPos, savedChunk *voxel.Chunk) {
			expected, isMatching := checksumsByChunk[pos], true
			checksumCount += len(expected)
			g.TraceChunk(pos, generatedChunk, func(stage string) {
				expectedValue, found := expected[stage]
				if found && isMatching && computeChecksum(generatedChunk) != expectedValue {
					t.Errorf("%s, chunk %v: first checksum mismatch after stage %q", name, pos, stage)
					isMatching = false
				}
				delete(expected, stage)
			})
			g.GenerateChunk(pos, generatedChunk) // may use the ground cached for a neighbor
			if len(expected) > 0 || isMatching && *generatedChunk != *savedChunk {
				t.Errorf("%s, chunk %v differs from the saved one, or lacks the stages %v", name, pos, expected)
			}
			chunkCount++
		})
	}
	t.Logf("%d checksums of %d chunks", checksumCount, chunkCount)
}

// The expected checksums come from an independent implementation, and need no sample files.
func TestExactChunksMatchReferenceChecksums(t *testing.T) {
	g, chunk := newFirstCandidate(newContinentSettings(voxel.Version24), voxel.Version24), new(voxel.Chunk)
	for pos, expected := range map[voxel.ChunkPos]string{
		{X: 4, Z: 6}: "71dd4f61", {X: 7, Z: 16}: "6e663acf", {X: -14, Z: 6}: "a0338a4a", {X: 13, Z: 79}: "fc16f991",
	} {
		g.GenerateChunk(pos, chunk)
		if actual := computeChecksum(chunk); actual != expected {
			t.Errorf("chunk %v has the checksum %s, expected %s", pos, actual, expected)
		}
	}
}

func TestExactChunksMatchRealSaves(t *testing.T) {
	const cellsInChunk = voxel.ChunkColumns * voxel.MaxHeight
	for name, maxMismatchCount := range map[string]int{scnet: 5, woodford: 78 * cellsInChunk * 3 / 1000} {
		s := openSave(t, name)
		g, generatedChunk, mismatchCount := s.Prediction().Generator, new(voxel.Chunk), 0
		s.forEachChunk(t, func(pos voxel.ChunkPos, savedChunk *voxel.Chunk) {
			g.GenerateChunk(pos, generatedChunk)
			for i := range savedChunk.Columns {
				for y, cell := range &savedChunk.Columns[i] {
					if cell.ID() != generatedChunk.Columns[i][y].ID() {
						mismatchCount++
					}
				}
			}
		})
		t.Logf("%s: %d ids differ, and %.3f%% agree", name, mismatchCount, 100-100*float64(mismatchCount)/float64(len(s.Chunks())*cellsInChunk))
		if mismatchCount > maxMismatchCount {
			t.Errorf("%s: more than %d ids differ", name, maxMismatchCount)
		}
	}
}
