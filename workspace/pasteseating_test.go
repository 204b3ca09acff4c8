package workspace

import (
	"testing"

	"terrace/tools"
	"terrace/voxel"
)

func TestSeatingPreviewShowsFoundationThatPasteLays(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	for x := 4; x <= 8; x++ {
		f.setCell(voxel.Planks.Cell(), newBlockPos(x, 81, 5))
	}
	f.selectArea(newArea(4, 5, 8, 5))
	f.Paste.Copy(false, nil, func() {})
	f.waitForIdle()
	f.applyOperation(tools.Raise{Offset: 3}, newArea(20, 10, 30, 30))
	f.completeGesture(f.Paste.Start(newMapPointer(10, 20)), newMapPointer(20, 20))
	preview := f.Paste.GetSeating()
	if preview == nil || preview.Positions[0] != newBlockPos(18, 84, 20) || preview.Foundation.Count() != 6 || preview.Filled.Empty() {
		t.Fatalf("preview = %+v, expected 18,84,20 with 6 foundation blocks and fill", preview)
	}
	f.confirmPaste()
	f.expectCounts("the paste", map[voxel.ID]int{voxel.Planks: 10, voxel.Cobblestone: 6})
	f.Paste.Nudge(voxel.BlockPos{Y: 1})
	if f.Paste.GetSeating() != nil || f.Paste.BuildOperation().IsSeated {
		t.Error("the paste is still seated after its height was set")
	}
}
