package exchange

import (
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

func TestFindBestOffsetKeepsBuildsNearestToPreferredOffset(t *testing.T) {
	newExtent := func(builtCount, minY, maxY, topY int) minecraft.Extent {
		return minecraft.Extent{BuiltCount: builtCount, MinBuiltY: minY, MaxBuiltY: maxY, TopY: topY}
	}
	for name, test := range map[string]struct {
		extents   []minecraft.Extent
		isNatural bool
		expected  int
	}{
		"nothing built":         {[]minecraft.Extent{{TopY: 300}}, true, 2},
		"builds fit":            {[]minecraft.Extent{newExtent(9, 10, 90, 90)}, true, 2},
		"deep base":             {[]minecraft.Extent{newExtent(9, -40, 70, 70), {TopY: 120}}, true, 41},
		"high tower":            {[]minecraft.Extent{newExtent(9, 64, 280, 280)}, true, -25},
		"peak would be cut off": {[]minecraft.Extent{newExtent(9, -40, 70, 70), {TopY: 230}}, true, 2},
		"too tall, natural":     {[]minecraft.Extent{newExtent(90, -60, 0, 0), newExtent(9, 250, 300, 300)}, true, 2},
		"too tall, flat":        {[]minecraft.Extent{newExtent(90, -60, 0, 0), newExtent(9, 250, 300, 300)}, false, 61},
	} {
		if actual := findBestOffset(test.extents, 2, voxel.MaxHeight, test.isNatural); actual != test.expected {
			t.Errorf("%s: actual %d, expected %d", name, actual, test.expected)
		}
	}
}

func fillBox(t *testing.T, w *world.World, id voxel.ID, area voxel.Area, minY, maxY int) {
	t.Helper()
	_, err := tools.Apply(t.Context(), w, tools.Fill{Block: voxel.NewMix(id.Cell()), Heights: tools.Range{Low: minY, High: maxY}}, mustSelect(t, area), tools.Options{})
	worldtest.Must(t, err)
}

func TestImportFindsFlatGroundUnderTown(t *testing.T) {
	const exportOffset = -64 - testGroundY + 3 // as in a superflat world
	w := newFlatWorld(t)
	fillBox(t, w, voxel.Bricks, newArea(0, 0, 31, 17), testGroundY, testGroundY)
	fillBox(t, w, voxel.Planks, newArea(0, 10, 31, 25), testGroundY+1, testGroundY+20)
	source := exportAndOpen(t, w, exportOffset)
	summary, err := WorldImport{Source: source, Version: voxel.Version24}.Preview(t.Context(), nil)
	worldtest.Must(t, err)
	if source.Landscape != tools.FlatTerrain || summary.YOffset != 64+61 || slices.ContainsFunc(summary.Report.Rows, message.Row.IsLoss) {
		t.Errorf("landscape = %d, offset = %d, rows = %v; expected flat ground at 64, and no loss", source.Landscape, summary.YOffset, summary.Report.Rows)
	}
}

func TestImportKeepsDeepChestByDefaultAndNamesItOtherwise(t *testing.T) {
	w := newFlatWorld(t)
	fillBox(t, w, voxel.Granite, newArea(0, 0, 15, 31), testGroundY, testGroundY+9)
	fillBox(t, w, voxel.Chest, newArea(20, 20, 20, 20), 10, 10)
	source := exportAndOpen(t, w, -30)
	imported, notes := importWorld(t, WorldImport{Source: source})
	if len(imported.GameState().Document.Entries()) != 1 || !strings.Contains(notes, "It moves up by 21") {
		t.Errorf("the chest is missing, or the notes are %q", notes)
	}
	if _, notes := importWorld(t, WorldImport{Source: source, YOffset: new(2)}); !strings.Contains(notes, "chest: cut off: too deep (1)") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestCreaturesArriveByImportAndByPaste(t *testing.T) {
	w, expected := newFlatWorld(t), []voxel.Entity{{Name: "Horse_Black", Pos: voxel.BlockPos{X: 20, Y: testGroundY + 1, Z: 5}}}
	tx := w.Begin("Add")
	tx.SetDetail(expected[0].Pos, voxel.Detail{Creatures: []string{expected[0].Name}})
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	source := exportAndOpen(t, w, -2)
	if imported, _ := importWorld(t, WorldImport{Source: source}); !slices.Equal(imported.Entities(), expected) {
		t.Errorf("the import has %v, expected %v", imported.Entities(), expected)
	}
	target := newFlatWorld(t)
	clip, _, err := source.Copy(t.Context(), target, newArea(16, 4, 31, 7), nil, nil)
	worldtest.Must(t, err)
	paste := tools.Paste{Clip: clip.Mirror(), Position: voxel.BlockPos{Y: testGroundY + 2 - clip.Height, Z: 4}}
	for range 2 { // the second paste changes nothing
		_, err = tools.Apply(t.Context(), target, paste, mustSelect(t, paste.Area()), tools.Options{})
		worldtest.Must(t, err)
	}
	expected[0].Pos.X = 11
	if !slices.Equal(target.Entities(), expected) {
		t.Errorf("the paste has %v, expected %v", target.Entities(), expected)
	}
	target.Undo()
	if target.Entities() != nil {
		t.Errorf("after an undo the world has %v", target.Entities())
	}
}

func TestPasteKeepsCreaturesOfOverlappingCopiesAndBuriesNone(t *testing.T) {
	structure, err := voxel.NewStructure(2, 2, 1)
	worldtest.Must(t, err)
	structure.Column(0, 0)[0], structure.Column(1, 0)[0] = voxel.Planks.Cell(), voxel.Planks.Cell()
	structure.Details[voxel.BlockPos{Y: 1}] = voxel.Detail{Creatures: []string{"Donkey"}}
	paste, err := tools.Paste{Clip: tools.NewClip(structure), Position: voxel.BlockPos{X: 20, Y: 30, Z: 20}, SkipAir: true}.Repeat(2, voxel.BlockPos{Y: 1})
	worldtest.Must(t, err)
	w := newFlatWorld(t)
	_, err = tools.Apply(t.Context(), w, paste, mustSelect(t, paste.Area()), tools.Options{})
	worldtest.Must(t, err)
	donkey := voxel.Entity{Name: "Donkey", Pos: voxel.BlockPos{X: 20, Y: testGroundY + 1, Z: 20}}
	if actual := w.Entities(); !slices.Equal(actual, []voxel.Entity{donkey, donkey}) {
		t.Errorf("actual %v, expected two donkeys on the ground", actual)
	}
}
