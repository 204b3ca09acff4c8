package world

import (
	"bytes"
	"math"
	"os"
	"testing"

	"terrace/dev/samples"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
)

type sampleWorld struct {
	name, version       string
	format              storage.Format
	chunkCount          int
	hasGeneratedTerrain bool
}

var sampleWorlds = []sampleWorld{
	{"punemiau.scworld", "1.27", storage.FormatChunks, 228, true},
	{"lancelot.scworld", "2.1", storage.FormatChunks32, 135, false},
	{"woodford.scworld", "2.2", storage.FormatChunks32h, 78, true},
	{"scnet-xml", "SCNET-1", storage.FormatRegions, 27, true},
	{"world4-empty", "2.2", storage.FormatChunks32h, 0, false},
	{"scworld-rs-xml-only", "2.2", storage.FormatChunks32h, 0, false},
}

func forEachSample(t *testing.T, test func(t *testing.T, s sampleWorld, path string)) {
	for _, s := range sampleWorlds {
		t.Run(s.name, func(t *testing.T) { test(t, s, samples.Copy(t, "worlds/"+s.name)) })
	}
}

func TestOpeningSamplesChangesNoFile(t *testing.T) {
	forEachSample(t, func(t *testing.T, s sampleWorld, path string) {
		filesBefore, info := readFiles(t, path), try(os.Stat(path)).or(t)
		w := openWorld(t, path)
		if actual := w.Info(); actual.Version != s.version || storage.FormatOf(w.Catalogue().Version()) != s.format || len(w.Chunks()) != s.chunkCount || !actual.Terrain.HasSeed || len(actual.Players) == 0 {
			t.Errorf("%d chunks, %+v", len(w.Chunks()), actual)
		}
		checkAgainstReference(t, w, try(filesBefore.Check()).or(t))
		if problems := try(Check(t.Context(), w, nil)).or(t).Problems; len(problems)+len(w.Notices()) > 0 {
			t.Errorf("problems %v, notices %q", problems, w.Notices())
		}
		if saveResult := saveWorld(t, w); saveResult.BackupNumber != 0 {
			t.Error("saving nothing took a backup")
		}
		must(t, w.Close())
		if !haveEqualFiles(filesBefore, readFiles(t, path)) || !info.ModTime().Equal(try(os.Stat(path)).or(t).ModTime()) {
			t.Error("looking at the world changed it")
		}
	})
}

// checkAgainstReference compares every cell and climate with the independent reader's.
func checkAgainstReference(t *testing.T, w *World, terrain gametest.Terrain) {
	t.Helper()
	if len(terrain) != len(w.Chunks()) {
		t.Fatalf("the game would find %d chunks, not %d", len(terrain), len(w.Chunks()))
	}
	chunk := new(voxel.Chunk)
	for key, storedChunk := range terrain {
		if !try(w.ReadChunk(chunkAt(key[0], key[1]), chunk)).or(t) {
			t.Fatalf("chunk %v is missing", key)
		}
		for n := range 256 {
			x, z := n%16, n/16
			i := voxel.ColumnPos{X: x, Z: z}.Index()
			if temperature, humidity := storedChunk.Climate(x, z); chunk.Climate[i].Temperature() != temperature || chunk.Climate[i].Humidity() != humidity {
				t.Fatalf("chunk %v differs in the climate of %d,%d", key, x, z)
			}
			for y, cell := range chunk.Columns[i][:storedChunk.Height] {
				if id, data, _ := storedChunk.Cell(x, y, z); int(cell.ID()) != id || int(cell.Data()) != data {
					t.Fatalf("chunk %v differs at %d,%d,%d", key, x, y, z)
				}
			}
		}
	}
}

func TestTerrainIsSmoothAcrossChunkBorders(t *testing.T) {
	forEachSample(t, func(t *testing.T, s sampleWorld, path string) {
		if !s.hasGeneratedTerrain {
			t.Skip("it has no generated terrain")
		}
		w, chunk := openWorld(t, path), new(voxel.Chunk)
		groundHeights, swappedHeights := map[voxel.ColumnPos]int{}, map[voxel.ColumnPos]int{}
		for _, pos := range w.Chunks() {
			try(w.ReadChunk(pos, chunk)).or(t)
			for i := range chunk.Columns {
				y := w.Catalogue().GroundY(&chunk.Columns[i])
				groundHeights[pos.Column(i)], swappedHeights[pos.Column(i%16*16+i/16)] = y, y
			}
		}
		meanStep, swappedMeanStep := computeMeanBorderStep(groundHeights), computeMeanBorderStep(swappedHeights)
		t.Logf("mean step %.2f; with x and z swapped %.2f", meanStep, swappedMeanStep)
		if !(meanStep < 1 && swappedMeanStep > 2) {
			t.Fail()
		}
	})
}

func computeMeanBorderStep(groundHeights map[voxel.ColumnPos]int) float64 {
	var sum, count float64
	for pos, y := range groundHeights {
		for _, neighbor := range []voxel.ColumnPos{pos.Add(1, 0), pos.Add(0, 1)} {
			if neighborY, ok := groundHeights[neighbor]; ok && neighbor.Chunk() != pos.Chunk() {
				sum, count = sum+math.Abs(float64(y-neighborY)), count+1
			}
		}
	}
	return sum / count
}

func TestSavedSamplesPassReferenceReader(t *testing.T) {
	forEachSample(t, func(t *testing.T, _ sampleWorld, path string) { checkSave(t, path) })
}

func TestSavedFixturesPassReferenceReader(t *testing.T) {
	forEachVariant(t, allVariants, func(t *testing.T, f storageVariant) { checkSave(t, f.writeFixture(t)) })
}

// checkSave adds two chunks and, if there are any, changes one and removes another.
func checkSave(t *testing.T, path string) {
	filesBefore, w := readFiles(t, path), openWorld(t, path)
	isEdited := map[voxel.ChunkPos]bool{chunkAt(-700, -33): true, chunkAt(500, -1): true}
	var columnTop voxel.BlockPos
	commitEdit(t, w, func(tx *Transaction) {
		for pos := range isEdited {
			tx.PutChunk(pos, newFixtureChunk(pos))
		}
		columnTop = chunkAt(500, -1).Column(37).At(126)
		if chunks := w.Chunks(); len(chunks) > 0 {
			columnTop = chunks[1].Column(37).At(126)
			tx.RemoveChunk(chunks[0])
			isEdited[chunks[0]], isEdited[chunks[1]] = true, true
		}
		var column voxel.Column
		column.Fill(0, columnTop.Y, voxel.Basalt.Cell())
		tx.SetColumn(columnTop.Column(), &column)
		tx.SetClimate(columnTop.Column(), voxel.NewClimate(1, 14))
	})
	editedState := readState(t, w)
	saveWorld(t, w)
	filesAfter := readFiles(t, path)
	terrain := try(filesAfter.Check()).or(t)
	checkAgainstReference(t, w, terrain)
	if w.IsModified() || !readState(t, w).equal(editedState) || !bytes.Equal(filesAfter[projectXML], w.project.Bytes()) {
		t.Error("the saved world is not the edited one")
	}
	for key, oldChunk := range try(filesBefore.Load()).or(t) {
		if !isEdited[chunkAt(key[0], key[1])] && !bytes.Equal(oldChunk.Record, terrain[key].Record) {
			t.Errorf("the untouched chunk %v changed", key)
		}
	}
	if c, x, z := terrain[[2]int32{int32(columnTop.X >> 4), int32(columnTop.Z >> 4)}], columnTop.X&15, columnTop.Z&15; c.Top != nil {
		if _, _, light := c.Cell(x, columnTop.Y+1, z); c.Top(x, z) != columnTop.Y || light != 15 {
			t.Errorf("the changed column has top %d and light %d above it", c.Top(x, z), light)
		}
	}
	for name, data := range filesBefore {
		if !isSavedFile(name) && !bytes.Equal(data, filesAfter[name]) {
			t.Errorf("%s changed", name)
		}
	}
	for name := range filesAfter {
		if filesBefore[name] == nil && !isSavedFile(name) {
			t.Errorf("%s was left behind", name)
		}
	}
}
