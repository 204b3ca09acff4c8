package exchange

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
)

func TestFormatLookupMatchesExtensionIgnoringCase(t *testing.T) {
	for path, expected := range map[string]struct {
		exportKind         minecraft.Format
		isBuild, isHeights bool
	}{
		"a.SCHEM":     {minecraft.FormatSchematic, true, false},
		"a.litematic": {minecraft.FormatLitematic, true, false},
		"a.schematic": {"", true, false},
		"a.mcworld":   {minecraft.FormatBedrockWorld, false, false},
		"dir/a.TIF":   {"", false, true},
		"a.schem/b":   {},
	} {
		var exportKind minecraft.Format
		if format, isFound := FindExport(path); isFound {
			exportKind = format.Export.Kind
		}
		format, _ := FindImport(path)
		if exportKind != expected.exportKind || (format.ReadClip != nil) != expected.isBuild || (format.ReadMap != nil) != expected.isHeights {
			t.Errorf("%s: export kind = %q, import label = %q; expected %+v", path, exportKind, format.ImportLabel, expected)
		}
	}
}

func TestWriteRejectsExtensionOfAnotherFormat(t *testing.T) {
	w, dir := newFlatWorld(t), t.TempDir()
	for name, kind := range map[string]minecraft.Format{"a.mcworld": minecraft.FormatSchematic, "a.schem": minecraft.FormatWorld, "a.zip": minecraft.FormatPacket} {
		if _, err := newRequest(t, w, kind).Write(t.Context(), filepath.Join(dir, name)); err == nil || !strings.Contains(err.Error(), "does not fit") {
			t.Errorf("%s as %s: err = %v, expected an extension mismatch", name, kind, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("rejected exports wrote %v", entries)
	}
}

func TestFillGapsUsesBoundingBoxUnlessChunksAreSparse(t *testing.T) {
	var gridChunks []voxel.ChunkPos // the margins of these chunks cover most of their 91x91 bounding box
	for i := range int32(100) {
		gridChunks = append(gridChunks, voxel.ChunkPos{X: i % 10 * 10, Z: i / 10 * 10})
	}
	for name, c := range map[string]struct {
		savedChunks   []voxel.ChunkPos
		expectedCount int
		expectsNote   bool
	}{
		"empty":           {nil, 0, false},
		"largest small":   {[]voxel.ChunkPos{{}, {X: 63, Z: 63}}, 64 * 64, false},
		"smallest sparse": {[]voxel.ChunkPos{{}, {X: 64, Z: 63}}, 2 * 9 * 9, true},
		"large and dense": {gridChunks, 91 * 91, false},
	} {
		chunks, notes := FillGaps(c.savedChunks)
		if len(chunks) != c.expectedCount || (len(notes) > 0) != c.expectsNote {
			t.Errorf("%s: %d chunks, notes = %q; expected %d chunks", name, len(chunks), joinNotes(notes), c.expectedCount)
		}
		if slices.ContainsFunc(c.savedChunks, func(pos voxel.ChunkPos) bool { return !slices.Contains(chunks, pos) }) {
			t.Errorf("%s: the result omits a saved chunk", name)
		}
	}
}

func TestPreviewCountsSelectedAndPredictedChunks(t *testing.T) {
	w := newFlatWorld(t)
	_, err := tools.Apply(t.Context(), w, tools.Generate{}, mustSelect(t, newArea(48, 0, 48, 0)), tools.Options{})
	worldtest.Must(t, err)
	partlySavedSelection := mustSelect(t, newArea(16, 0, 47, 15))
	for name, c := range map[string]struct {
		terrain       tools.Selection
		savedOnly     bool
		expectedCount int
	}{
		"saved chunks":          {tools.Selection{}, true, 5},
		"filled bounding box":   {tools.Selection{}, false, 8},
		"saved part of an area": {partlySavedSelection, true, 1},
		"whole area":            {partlySavedSelection, false, 2},
	} {
		request := newRequest(t, w, minecraft.FormatPacket)
		request.Terrain, request.SavedOnly = c.terrain, c.savedOnly
		if report, err := request.Preview(t.Context()); err != nil || report.Chunks != c.expectedCount {
			t.Errorf("%s: %d chunks, err = %v; expected %d", name, report.Chunks, err, c.expectedCount)
		}
	}
}

func TestClipRoundTripsThroughEveryBuildFormat(t *testing.T) {
	w, dir := newFlatWorld(t), t.TempDir()
	copyClip := func(ctx context.Context) (tools.Clip, error) {
		return tools.Copy(ctx, w, mustSelect(t, newArea(3, 8, 22, 10)), tools.Range{Low: testGroundY, High: brickPos.Y}, nil)
	}
	formatCount := 0
	for _, format := range Exports() {
		if format.Export.Purpose == PasteAsBuild {
			_, err := ExportRequest{World: w, Format: format, CopyClip: copyClip}.Write(t.Context(), filepath.Join(dir, "build"+format.Extensions[0]))
			worldtest.Must(t, err)
			formatCount++
		}
	}
	worldtest.Must(t, os.WriteFile(filepath.Join(dir, "corrupt.schem"), []byte("not NBT"), 0o600))
	worldtest.Must(t, os.WriteFile(filepath.Join(dir, "readme.txt"), nil, 0o600))

	clipSet, err := ReadClips(t.Context(), dir, w)
	worldtest.Must(t, err)
	if notes := joinNotes(clipSet.Report.Notes); formatCount != 4 || len(clipSet.Clips) != 4 || !strings.Contains(notes, "corrupt.schem") || strings.Contains(notes, "readme") {
		t.Fatalf("read %d clips of %d formats, notes = %q", len(clipSet.Clips), formatCount, notes)
	}
	for i, clip := range clipSet.Clips {
		if size := [3]int{clip.Width, clip.Height, clip.Depth}; size != [3]int{20, 2, 3} {
			t.Fatalf("clip %d: size = %v, expected [20 2 3]", i, size)
		}
		if brickID, grassID := clip.Column(2, 1)[1].ID(), clip.Column(19, 2)[0].ID(); brickID != voxel.Bricks || grassID != voxel.Grass {
			t.Errorf("clip %d: blocks = %d and %d, expected bricks and grass", i, brickID, grassID)
		}
	}
}

func TestReadClipsRejectsDirectoryWithoutBuilds(t *testing.T) {
	dir := t.TempDir()
	if _, err := ReadClips(t.Context(), dir, newFlatWorld(t)); err == nil || !strings.Contains(err.Error(), dir) {
		t.Errorf("err = %v, expected an error that names the directory", err)
	}
}
