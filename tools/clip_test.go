package tools

import (
	"reflect"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
)

func copyArea(t *testing.T, w *world.World, area voxel.Area, heights Range) Clip {
	selection, _ := SelectArea(area)
	clip, err := Copy(t.Context(), w, selection, heights, nil)
	worldtest.Must(t, err)
	return clip
}

func pasteClip(t *testing.T, w *world.World, clip Clip, position voxel.BlockPos) Result {
	result, err := Paste{Clip: clip, Position: position}.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	requireValidWorld(t, w)
	return result
}

// countUnattachedBlocks counts the wall torches, ladders, wall signs and fence connections in c, and those of them
// that point at air. It derives the directions from the file format, independently of the product code.
func countUnattachedBlocks(c Clip) (unattachedCount, attachmentCount int) {
	offsets := [4][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}
	for pos := range (voxel.Area{Width: c.Width, Depth: c.Depth}).Expand(-1).Columns() {
		for y, cell := range c.Column(pos.X, pos.Z) {
			var supportOffsets [][2]int
			switch id, data := cell.ID(), cell.Data(); {
			case id == voxel.Torch && data < 4, id == voxel.WoodenLadder, id == voxel.IronLadder, id == voxel.WoodenAttachedSign, id == voxel.IronAttachedSign:
				supportOffsets = append(supportOffsets, offsets[(data+2)%4])
			case voxel.CanonicalCatalogue().Kind(cell) == voxel.KindFence:
				for bit, offset := range [4][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
					if data>>bit&1 != 0 {
						supportOffsets = append(supportOffsets, offset)
					}
				}
			}
			for _, offset := range supportOffsets {
				attachmentCount++
				if c.Column(pos.X+offset[0], pos.Z+offset[1])[y] == 0 {
					unattachedCount++
				}
			}
		}
	}
	return unattachedCount, attachmentCount
}

func TestClipRotateAndMirrorPreserveAttachments(t *testing.T) {
	clip := copyArea(t, worldtest.OpenSample(t, "lancelot.scworld"), newArea(-208, -208, -49, 111), Range{5, 127})
	unattachedCount, attachmentCount := countUnattachedBlocks(clip)
	if attachmentCount < 10000 || len(clip.Designs) == 0 || len(clip.Details) == 0 {
		t.Fatalf("%d attachments, %d designs, %d details", attachmentCount, len(clip.Designs), len(clip.Details))
	}
	for name, transformedClip := range map[string]Clip{"turned": clip.Rotate(), "mirrored": clip.Mirror()} {
		if actualUnattachedCount, actualAttachmentCount := countUnattachedBlocks(transformedClip); actualUnattachedCount != unattachedCount || actualAttachmentCount != attachmentCount {
			t.Errorf("%s: %d of %d are unattached, expected %d of %d", name, actualUnattachedCount, actualAttachmentCount, unattachedCount, attachmentCount)
		}
	}
	if !reflect.DeepEqual(clip.Rotate().Rotate().Rotate().Rotate(), clip) || !reflect.DeepEqual(clip.Mirror().Mirror(), clip) {
		t.Error("four rotations or two reflections are not the identity")
	}
}

func TestPasteCopiesFurnitureAndSignsBetweenWorlds(t *testing.T) {
	sourceWorld := worldtest.OpenSample(t, "lancelot.scworld")
	clip := copyArea(t, sourceWorld, newArea(-208, -208, -49, 111), Range{5, 127})
	w, position := newPlainWorld(t, 70, nil), voxel.BlockPos{X: 1000, Y: 130, Z: 1000}
	pasteClip(t, w, clip.Mirror(), position) // this paste uses the lowest design indexes, so the next one must remap them
	pasteClip(t, w, clip, position.Add(500, 0, 0))
	savedWorld := saveAndReopen(t, w)
	recopiedClip := copyArea(t, savedWorld, Paste{Clip: clip, Position: position.Add(500, 0, 0)}.Area(), Range{130, 252})
	requireSameDetails(t, recopiedClip, clip)
	converter := newCellConverter(clip, w)
	designs := converter.convertDesigns(clip.Designs)
	for pos := range (voxel.Area{Width: clip.Width, Depth: clip.Depth}).Columns() {
		for y, expected := range clip.Column(pos.X, pos.Z) {
			actual := recopiedClip.Column(pos.X, pos.Z)[y]
			expected = converter.convertCell(expected) // the two worlds have different palettes
			if expected.ID() == voxel.Furniture && reflect.DeepEqual(recopiedClip.Designs[actual.DesignIndex()], designs[expected.DesignIndex()]) {
				actual = actual.WithDesignIndex(expected.DesignIndex())
			}
			if actual != expected && clip.HasColumn(pos.X, pos.Z) { // water beside an absent column gets a rim there
				t.Fatalf("at %v: %d:%d, not %d:%d", pos.At(y), actual.ID(), actual.Data(), expected.ID(), expected.Data())
			}
		}
	}
}

func TestPasteCopiesChestContentsBetweenVersions(t *testing.T) {
	oldWorld := worldtest.OpenSample(t, "punemiau.scworld")
	houseArea := newArea(2430, 5858, 2442, 5870)
	clip := copyArea(t, oldWorld, houseArea, Range{64, 70})
	countStacks := func(c Clip) (stackCount int) {
		for _, detail := range c.Details {
			stackCount += len(detail.Items)
		}
		return stackCount
	}
	for _, version := range []voxel.Version{voxel.Version128, voxel.Version24} {
		w, position := worldtest.NewIsland(t, version, 2), voxel.BlockPos{X: -25, Y: 100, Z: -25}
		pasteClip(t, w, clip, position)
		recopiedClip := copyArea(t, saveAndReopen(t, w), Paste{Clip: clip, Position: position}.Area(), Range{100, 106})
		t.Logf("%v: %d of %d stacks", version, countStacks(recopiedClip), countStacks(clip))
		if countStacks(clip) < 20 || countStacks(recopiedClip) < countStacks(clip)-1 { // 2.2 removed some tools
			t.Errorf("%v: the chests hold %v", version, recopiedClip.Details)
		}
		if version == voxel.Version128 {
			requireSameDetails(t, recopiedClip, clip)
		}
	}
}

func TestPasteReportsClippedAndSubstitutedBlocks(t *testing.T) {
	const paintedGranite128 = 163 // the ID in version 1.28 only
	structure, _ := voxel.NewStructure(1, 4, 1)
	copy(structure.Column(0, 0), []voxel.Cell{voxel.MimosaWood.Cell(), voxel.NewCell(voxel.Granite, 2*14+1), voxel.Dirt.Cell(), voxel.Dirt.Cell()})
	w, position := worldtest.NewIsland(t, voxel.Version128, 1), voxel.BlockPos{X: -5, Y: 125, Z: -5}
	notes := strings.Join(message.FormatEnglish(pasteClip(t, w, NewClip(structure), position).Notes()), "\n")
	if !strings.Contains(notes, "lacks mimosa wood, so it becomes oak wood: 1 block") || !strings.Contains(notes, "ceiling at height 127: 1 block") {
		t.Errorf("the notes are %q", notes)
	}
	if terrain := worldtest.TakeSnapshot(t, w); terrain.Cell(position).ID() != voxel.OakWood || terrain.Cell(position.Add(0, 1, 0)) != voxel.NewCell(paintedGranite128, 14) {
		t.Error("the blocks are not those of 1.28")
	}
}

func requireSameDetails(t *testing.T, actual, expected Clip) {
	t.Helper()
	for pos, detail := range expected.Details {
		if !reflect.DeepEqual(actual.Details[pos], detail) {
			t.Errorf("block %d at %v has %v, not %v", expected.Column(pos.X, pos.Z)[pos.Y].ID(), pos, actual.Details[pos], detail)
		}
	}
}

func TestCopyIncludesDesignOfFurnitureInChest(t *testing.T) {
	structure, _ := voxel.NewStructure(1, 1, 1)
	structure.Column(0, 0)[0] = voxel.Chest.Cell()
	design := voxel.Design{Resolution: 2, Runs: []voxel.Run{{Cell: voxel.Planks.Cell(), Count: 8}}, Interaction: "None", Linked: -1}
	structure.Designs[5], structure.Details[voxel.BlockPos{}] = design, voxel.Detail{Items: []voxel.Stack{{Item: voxel.Furniture.Cell().WithDesignIndex(5), Count: 1}}}
	w, position := newPlainWorld(t, 70, nil), centerColumn.At(71)
	pasteClip(t, w, NewClip(structure), position)
	clip := copyArea(t, w, newArea(24, 24, 24, 24), Range{71, 71})
	if item := clip.Details[voxel.BlockPos{}].Items[0].Item; item.ID() != voxel.Furniture || !reflect.DeepEqual(clip.Designs[item.DesignIndex()], design) {
		t.Errorf("the item is %v, and the designs %v", item, clip.Designs)
	}
}

func TestPasteKeepsModBlocksOnlyInSourceWorld(t *testing.T) {
	w, position, modCell := worldtest.OpenSample(t, "scnet-xml"), voxel.BlockPos{X: 214, Y: 120, Z: -118}, voxel.NewCell(300, 9)
	tx := w.Begin("Mod")
	tx.EnableChunkGeneration()
	tx.SetCell(position, modCell)
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	clip := copyArea(t, w, newArea(position.X, position.Z, position.X, position.Z), Range{position.Y, position.Y})
	if result := pasteClip(t, w, clip, position.Add(1, 0, 0)); !result.IsComplete() || worldtest.TakeSnapshot(t, w).Cell(position.Add(1, 0, 0)) != modCell {
		t.Errorf("in the source world: %v", result.Notes())
	}
	if pasteClip(t, newPlainWorld(t, 70, nil), clip, centerColumn.At(90)).IsComplete() {
		t.Error("a paste into another world did not report the lost mod block")
	}
}
