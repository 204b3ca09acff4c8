package exchange

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
)

func TestImportRestoresExportedFlatWorld(t *testing.T) {
	w := newFlatWorld(t)
	// preferredOffset raises a flat world below y=0 to sea level; otherwise it is the difference of the two sea
	// levels.
	for exportOffset, expectedOffset := range map[int]int{-2: 2, -100: 94} {
		source := exportAndOpen(t, w, exportOffset)
		if source.Landscape != tools.FlatTerrain || source.preferredOffset != expectedOffset {
			t.Fatalf("landscape = %d, default offset = %d; expected flat and %d", source.Landscape, source.preferredOffset, expectedOffset)
		}
		request := WorldImport{Source: source, Name: "Imported", Version: voxel.Version24, YOffset: new(-exportOffset)}
		preview, err := request.Preview(t.Context(), nil)
		worldtest.Must(t, err)
		importedWorld, summary, err := request.CreateWorld(t.Context(), nil)
		worldtest.Must(t, err)

		if summary.ChunkCount != 4 || summary.BlockCount != preview.BlockCount || !strings.Contains(joinNotes(summary.Report.Notes), "height 70") {
			t.Errorf("summary = %+v, preview = %+v", summary, preview)
		}
		if actual := worldtest.TakeSnapshot(t, importedWorld).Cell(brickPos).ID(); actual != voxel.Bricks {
			t.Errorf("export offset %d: block at %v = %d, expected bricks", exportOffset, brickPos, actual)
		}
		worldtest.Must(t, importedWorld.Close())
	}
}

func TestImportRejectsAreaWithoutChunks(t *testing.T) {
	source := exportAndOpen(t, newFlatWorld(t), 0)
	request := WorldImport{Source: source, Name: "Imported", Version: voxel.Version24, Area: newArea(500, 500, 520, 520)}
	if _, _, err := request.CreateWorld(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "0,0,31,31") {
		t.Errorf("err = %v, expected an error that gives the world's bounds", err)
	}
}

func TestMinecraftCopyUsesMinecraftHeights(t *testing.T) {
	w := newFlatWorld(t)
	source, area := exportAndOpen(t, w, 200), newArea(4, 8, 6, 10)
	clip, _, err := source.Copy(t.Context(), w, area, &tools.Range{Low: 269, High: 272}, nil)
	worldtest.Must(t, err)
	if column := clip.Column(1, 1); len(column) != 4 || column[1].ID() == voxel.Air || column[2].ID() != voxel.Bricks || column[3] != 0 {
		t.Errorf("column = %v, expected ground, ground, bricks and air", column)
	}

	clip, _, err = source.Copy(t.Context(), w, area, nil, nil)
	worldtest.Must(t, err)
	if column := clip.Column(1, 1); column[len(column)-2].ID() != voxel.Bricks || len(column) > 4 {
		t.Errorf("column with default heights = %v, expected it to span from the ground to the air on the bricks", column)
	}

	if _, _, err := source.Copy(t.Context(), w, area, &tools.Range{High: voxel.MaxHeight}, nil); err == nil {
		t.Error("expected an error for more layers than a world has")
	}
}

func TestFilterEdgeChunksKeepsBorderOfTwelve(t *testing.T) {
	var chunks []voxel.ChunkPos
	for i := range int32(30 * 30) {
		chunks = append(chunks, voxel.ChunkPos{X: i % 30, Z: i / 30})
	}
	edgeChunks := filterEdgeChunks(chunks)
	if len(edgeChunks) != 30*30-6*6 {
		t.Errorf("%d edge chunks, expected all but the central 6x6", len(edgeChunks))
	}
	for _, pos := range edgeChunks {
		if min(pos.X, pos.Z) >= 12 && max(pos.X, pos.Z) < 18 {
			t.Errorf("interior chunk %v is classified as an edge", pos)
		}
	}
}

// failingSource has the chunks with an even Z. Those with a negative X return errors.
type failingSource struct{ tools.Source }

var errFirstRead = errors.New("first read error")

func (failingSource) ReadChunk(pos voxel.ChunkPos, _ *voxel.Chunk) (bool, error) {
	switch pos.X {
	case -1:
		return true, errFirstRead
	case -2:
		return true, errors.New("second read error")
	}
	return pos.Z%2 == 0, nil
}

func TestScanChunksContinuesAfterErrorAndReturnsFirst(t *testing.T) {
	chunks := []voxel.ChunkPos{{Z: 2}, {X: -1, Z: 100}, {Z: 1}, {X: -2, Z: 100}, {Z: 4}}
	var visitedZSum, doneCount atomic.Int32
	onProgress := func(done, _ int) { doneCount.Store(int32(done)) }
	err := scanChunks(t.Context(), failingSource{}, chunks, onProgress, func(pos voxel.ChunkPos, _ *voxel.Chunk) { visitedZSum.Add(pos.Z) })
	if !errors.Is(err, errFirstRead) || visitedZSum.Load() != 2+4 || doneCount.Load() != 5 {
		t.Errorf("err = %v, sum of visited Z = %d, progress = %d; expected the first error, 6 and 5", err, visitedZSum.Load(), doneCount.Load())
	}
}

func TestSanitizeWorldNameCollapsesTruncatesAndFallsBack(t *testing.T) {
	for name, expected := range map[string]string{
		"  My \t World\n": "My World", "": "Minecraft", strings.Repeat("я", 80): strings.Repeat("я", 64), strings.Repeat("a", 63) + " b": strings.Repeat("a", 63),
	} {
		if actual := SanitizeWorldName(name); actual != expected {
			t.Errorf("SanitizeWorldName(%q) = %q, expected %q", name, actual, expected)
		}
	}
}

func TestPathsOverlapDetectsDescendantsAndAncestors(t *testing.T) {
	root := t.TempDir()
	worldDir := filepath.Join(root, "saves", "Castle")
	worldtest.Must(t, os.MkdirAll(worldDir, 0o700))
	for path, expected := range map[string]bool{
		"saves/Castle": true, "saves/Castle/new/World.scworld": true, "saves": true, "saves/Castle2": false, "saves/Castle/../Other": false,
	} {
		for _, source := range []string{worldDir, filepath.Join(worldDir, "level.dat")} {
			if actual := PathsOverlap(source, filepath.Join(root, filepath.FromSlash(path))); actual != expected {
				t.Errorf("PathsOverlap(%q, %q) = %t, expected %t", source, path, actual, expected)
			}
		}
	}
}
