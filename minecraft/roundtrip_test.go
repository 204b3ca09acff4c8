package minecraft

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

func roundTripSchematic(t *testing.T, src Source, opts Options) *voxel.Structure {
	t.Helper()
	path := filepath.Join(t.TempDir(), "build.schem")
	_, err := Export(t.Context(), src, FormatSchematic, path, opts)
	must(t, err)
	s, _, err := ReadSchematic(path, src.Catalogue(), src.Palette())
	must(t, err)
	return s
}

// survivalcraftOnlyBlocks lists the blocks of the cathedral sample that have no Minecraft equivalent.
var survivalcraftOnlyBlocks = []string{"furniture", "framed_glass", "iron_ladder", "iron_posted_sign", "iron_attached_sign"}

// existsInBothGames reports whether cell must survive a round trip. Minecraft has no painted stairs, slabs, fences
// or signs, but white ones round-trip.
func existsInBothGames(catalog *voxel.Catalogue, cell voxel.Cell) bool {
	block := catalog.Block(cell.ID())
	paint, isPainted := catalog.PaintIndex(cell)
	return !slices.Contains(survivalcraftOnlyBlocks, block.Name) && (!isPainted || block.ID == voxel.Granite || paint == 0 && block.Name != "iron_fence")
}

func TestSchematicRoundTripPreservesSampleWorld(t *testing.T) {
	w := worldtest.OpenSample(t, "lancelot.scworld")
	source, bounds := worldtest.TakeSnapshot(t, w), voxel.ComputeBounds(w.Chunks())
	for _, version := range []int{2, 3} {
		s := roundTripSchematic(t, w, Options{Chunks: w.Chunks(), SpongeVersion: version})
		comparedCount, skippedCounts, mismatchCounts := 0, map[string]int{}, map[string]int{}
		for pos := range bounds.Columns() {
			importedColumn := make([]voxel.Cell, voxel.MaxHeight)
			copy(importedColumn, s.Column(pos.X-bounds.Min.X, pos.Z-bounds.Min.Z))
			column := source.Column(pos)
			if column == nil {
				column = new(voxel.Column)
			}
			for y, cell := range column {
				switch {
				case cell == 0 && importedColumn[y] == 0:
				case !existsInBothGames(w.Catalogue(), cell):
					if importedColumn[y] != cell {
						skippedCounts[w.Catalogue().Block(cell.ID()).Name]++
					}
				case w.Catalogue().FromCanonical(importedColumn[y]) != cell:
					mismatchCounts[formatCell(cell)+" to "+formatCell(importedColumn[y])]++
				default:
					comparedCount++
				}
			}
		}
		t.Logf("%d blocks are the same; those that Minecraft lacks and that changed are %v", comparedCount, skippedCounts)
		if len(mismatchCounts) > 0 || comparedCount < 400_000 {
			t.Errorf("version %d: these differ: %v", version, mismatchCounts)
		}
		for pos, detail := range w.Details() {
			if actual := s.Details[pos.Add(-bounds.Min.X, 0, -bounds.Min.Z)].Lines; !slices.Equal(actual, detail.Lines) {
				t.Errorf("the sign at %v has text %q, expected %q", pos, actual, detail.Lines)
			}
		}
	}
}

func TestSchematicRoundTripPreservesOrientations(t *testing.T) {
	source, x := newMemorySource(), 0
	for name, dataCount := range map[string]uint32{
		"brick_stairs": 24, "marble_slab": 2, "oak_wood": 3, "wooden_door": 16, "wooden_trapdoor": 16, "wooden_fence_gate": 8,
		"wooden_ladder": 4, "torch": 5, "wooden_posted_sign": 16, "wooden_attached_sign": 4, "switch": 12, "button": 6,
		"chest": 4, "furnace": 4, "dispenser": 6, "jack_o_lantern": 4,
	} {
		for data := range dataCount {
			source.setNamedBlock(x-20, 1, int(data)-7, name, data)
		}
		x++
	}
	for paint := range uint32(16) {
		source.setNamedBlock(x-20, 1, int(paint)-7, "granite", paint<<1|1)
	}
	chest := voxel.Detail{Items: []voxel.Stack{{Slot: 3, Item: newNamedCell("bread", 0), Count: 7}, {Slot: 15, Item: newNamedCell("granite", 29), Count: 40}}}
	source.setNamedBlock(0, 1, 0, "chest", 0)
	source.details[voxel.BlockPos{Y: 1}] = chest
	box := newArea(-20, -7, 1, 17)
	s := roundTripSchematic(t, source, Options{Chunks: slices.Collect(box.Chunks()), Area: box})
	for pos := range box.Columns() {
		if actual, expected := s.Column(pos.X+20, pos.Z+7)[1], source.column(pos)[1]; actual != expected {
			t.Errorf("%s round-trips to %s", formatCell(expected), formatCell(actual))
		}
	}
	if actual := s.Details[voxel.BlockPos{X: 20, Y: 1, Z: 7}]; !reflect.DeepEqual(actual, chest) {
		t.Errorf("the chest contains %v", actual)
	}
}
