package worldgen_test

import (
	"errors"
	"slices"
	"sync"
	"testing"

	"terrace/voxel"
	"terrace/worldgen"
)

// heightSteps accumulates the absolute height differences of adjacent columns.
type heightSteps struct{ pairCount, sum, maxStep int }

func (s *heightSteps) addPair(a, b int) {
	s.pairCount, s.sum, s.maxStep = s.pairCount+1, s.sum+absDifference(a, b), max(s.maxStep, absDifference(a, b))
}

func (s heightSteps) mean() float64 { return float64(s.sum) / float64(s.pairCount) }

// measureExtrapolation generates the missing chunks within radius of savedPositions. It returns the height steps
// between generated and saved chunks, between generated chunks, and inside generated chunks.
func measureExtrapolation(t *testing.T, b *worldgen.Extrapolator, blocks *voxel.Catalogue, savedPositions []voxel.ChunkPos, readChunk worldgen.Reader, radius int32) (borderSteps, seamSteps, interiorSteps heightSteps) {
	heights, isSaved, chunk := map[voxel.ColumnPos]int{}, map[voxel.ChunkPos]bool{}, new(voxel.Chunk)
	for _, center := range savedPositions {
		for i := range (2*radius + 1) * (2*radius + 1) {
			pos := voxel.ChunkPos{X: center.X - radius + i/(2*radius+1), Z: center.Z - radius + i%(2*radius+1)}
			if _, isVisited := isSaved[pos]; isVisited {
				continue
			}
			if isSaved[pos] = slices.Contains(savedPositions, pos); !isSaved[pos] {
				b.GenerateChunk(pos, chunk)
				checkCells(t, chunk, blocks)
				checkTrees(t, chunk, blocks)
			} else if _, err := readChunk(pos, chunk); err != nil {
				t.Fatal(err)
			}
			for k := range chunk.Columns {
				heights[pos.Column(k)] = blocks.GroundY(&chunk.Columns[k])
			}
		}
	}
	for pos, y := range heights {
		for _, neighborPos := range []voxel.ColumnPos{pos.Add(1, 0), pos.Add(0, 1)} {
			switch neighborY, found := heights[neighborPos]; {
			case !found || isSaved[pos.Chunk()] && isSaved[neighborPos.Chunk()]:
			case isSaved[pos.Chunk()] || isSaved[neighborPos.Chunk()]:
				borderSteps.addPair(y, neighborY)
			case pos.Chunk() != neighborPos.Chunk():
				seamSteps.addPair(y, neighborY)
			default:
				interiorSteps.addPair(y, neighborY)
			}
		}
	}
	return borderSteps, seamSteps, interiorSteps
}

func TestExtrapolatorIsContinuousWithRealSaves(t *testing.T) {
	for _, name := range []string{woodford, punemiau, lancelot, scnet} {
		s := openSave(t, name)
		b := worldgen.NewExtrapolator(s.settings, s.version, s.Chunks(), s.ReadChunk)
		borderSteps, seamSteps, interiorSteps := measureExtrapolation(t, b, s.Catalogue(), s.Chunks(), s.ReadChunk, 1)
		t.Logf("%s: mean step %.3f to saved terrain, %.3f between generated chunks, %.3f within them", name, borderSteps.mean(), seamSteps.mean(), interiorSteps.mean())
		if borderSteps.mean() > 0.2 || seamSteps.mean() > 1.5*interiorSteps.mean()+0.05 {
			t.Errorf("%s: mean height step exceeds the limit", name)
		}
	}
}

// readPlateaus is a Reader with sand at y = 90 for x < 0, and a clay seabed at y = 50 for x >= 0.
func readPlateaus(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	groundY, soilID, climate := 90, voxel.Sand, voxel.NewClimate(15, 0)
	if pos.X >= 0 {
		groundY, soilID, climate = 50, voxel.Clay, voxel.NewClimate(3, 14)
	}
	*dst = voxel.Chunk{}
	for i := range dst.Columns {
		dst.Columns[i].Fill(0, groundY, soilID.Cell())
		dst.Climate[i] = climate
	}
	return true, nil
}

func TestExtrapolatorInterpolatesBetweenPlateaus(t *testing.T) {
	const v = voxel.Version22
	blocks, chunk := voxel.NewCatalogue(v), new(voxel.Chunk)
	savedPositions := []voxel.ChunkPos{{X: -2}, {X: 1}}
	b := worldgen.NewExtrapolator(newContinentSettings(v), v, savedPositions, readPlateaus)
	if borderSteps, seamSteps, interiorSteps := measureExtrapolation(t, b, blocks, savedPositions, readPlateaus, 5); borderSteps.maxStep > 0 || max(seamSteps.maxStep, interiorSteps.maxStep) > 4 {
		t.Errorf("maximum steps: %d to saved terrain, %d between generated chunks, %d within them", borderSteps.maxStep, seamSteps.maxStep, interiorSteps.maxStep)
	}
	b.GenerateChunk(voxel.ChunkPos{X: -1}, chunk)
	if column := &chunk.Columns[5]; column[90].ID() != voxel.Sand || column[0].ID() != voxel.Bedrock || chunk.Climate[5] != voxel.NewClimate(15, 0) {
		t.Errorf("beside the sand: %v", column[:92])
	}
	b.GenerateChunk(voxel.ChunkPos{X: 2}, chunk)
	if column := &chunk.Columns[5]; column[50].ID() != voxel.Clay || column[64].ID() != voxel.Water || column.TopY() != 64 {
		t.Errorf("beside the sea floor: %v", column[:66])
	}
	b.GenerateChunk(voxel.ChunkPos{X: 50}, chunk)
	if y := blocks.GroundY(&chunk.Columns[0]); y < 65 || y > 71 || chunk.Columns[0][y].ID() != voxel.Grass {
		t.Errorf("beyond blendRadius, the ground is block %d at y %d", chunk.Columns[0][y].ID(), y)
	}
}

func TestExtrapolatorIsOrderIndependentAndReadsChunksOnce(t *testing.T) {
	const v = voxel.Version22
	savedPositions := []voxel.ChunkPos{{X: -2}, {X: 1}, {Z: 2}}
	readCounts := map[voxel.ChunkPos]int{}
	sharedExtrapolator := worldgen.NewExtrapolator(newContinentSettings(v), v, savedPositions, func(pos voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
		readCounts[pos]++
		if pos == savedPositions[2] {
			return false, errors.New("damaged")
		}
		return readPlateaus(pos, dst)
	})
	var waitGroup sync.WaitGroup
	for x := range int32(8) {
		waitGroup.Go(func() {
			pos, actual, expected := voxel.ChunkPos{X: x - 4, Z: 1}, new(voxel.Chunk), new(voxel.Chunk)
			sharedExtrapolator.GenerateChunk(pos, actual)
			worldgen.NewExtrapolator(newContinentSettings(v), v, savedPositions[:2], readPlateaus).GenerateChunk(pos, expected)
			if *actual != *expected {
				t.Errorf("chunk %v depends on the generation order", pos)
			}
		})
	}
	waitGroup.Wait()
	if len(readCounts) != 3 || readCounts[savedPositions[0]]+readCounts[savedPositions[1]]+readCounts[savedPositions[2]] != 3 {
		t.Errorf("reads: %v", readCounts)
	}
}

func TestExtrapolatorPreservesFlatTerrain(t *testing.T) {
	const v = voxel.Version22
	generator, actual, expected := newFirstCandidate(newFlatSettings(v), v), new(voxel.Chunk), new(voxel.Chunk)
	b := worldgen.NewExtrapolator(newFlatSettings(v), v, []voxel.ChunkPos{{}}, newGeneratorReader(generator))
	for x := range int32(6) {
		b.GenerateChunk(voxel.ChunkPos{X: x + 1}, actual)
		generator.GenerateChunk(voxel.ChunkPos{X: x + 1}, expected)
		if *actual != *expected {
			t.Errorf("the chunk at x = %d differs from the flat terrain", x+1)
		}
	}
}

// BenchmarkExtrapolator generates a chunk surrounded by saved chunks, which is the slowest case.
func BenchmarkExtrapolator(b *testing.B) {
	const v = voxel.Version22
	var savedPositions []voxel.ChunkPos
	for i := range int32(81) {
		savedPositions = append(savedPositions, voxel.ChunkPos{X: i/9 - 4, Z: i%9 - 4})
	}
	extrapolator, chunk := worldgen.NewExtrapolator(newContinentSettings(v), v, savedPositions, readPlateaus), new(voxel.Chunk)
	for b.Loop() {
		extrapolator.GenerateChunk(voxel.ChunkPos{}, chunk)
	}
}
