package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/parse"
	"terrace/tools/search"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/storage"
)

func TestAllWatchersAndListenersAreNotified(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	var chunks [2][]voxel.ChunkPos
	var editCounts [2]int
	var unsubscribe func()
	for viewIndex := range 2 {
		f.WatchChunks(func(changedChunks []voxel.ChunkPos) { chunks[viewIndex] = append(chunks[viewIndex], changedChunks...) })
		unsubscribe = f.Subscribe(func(event Event) {
			if event == (WorldEdited{}) {
				editCounts[viewIndex]++
			}
		})
	}
	f.applyStroke("raise", newMapPointer(8, 8))
	unsubscribe()
	f.History.Undo()
	f.waitForIdle()
	if !slices.Contains(chunks[0], voxel.ChunkPos{}) || !slices.Equal(chunks[0], chunks[1]) || editCounts != [2]int{2, 1} {
		t.Errorf("watched chunks = %v, edit event counts = %v", chunks, editCounts)
	}
}

func TestHistoryGoToReachesAnyStep(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	for range 3 {
		f.applyStroke("raise", newMapPointer(8, 8))
	}
	for _, step := range []int{1, 3, 0} {
		f.History.GoTo(step)
		f.waitForIdle()
		f.expectGround(8, 8, 80+2*step)
	}
	if f.History.CanUndo() || f.History.RedoName() != "Raise" {
		t.Errorf("at step 0, RedoName = %q; expected Raise and no undo", f.History.RedoName())
	}
}

func TestCanceledStrokeOrTaskChangesNothing(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Tools.Start(findTool("raise"), newMapPointer(8, 8), false).Cancel()
	f.waitForIdle()
	f.expectGround(8, 8, 80)
	f.expectNotification("Stopped")
	f.notification = Notification{}
	RunTask(f.Runner, message.New("Waiting"), func(ctx context.Context, _ world.Progress) (int, error) {
		<-ctx.Done()
		return 0, ctx.Err()
	}, func(int) { t.Error("onDone was called for a canceled task") }, nil)
	f.Runner.CurrentTask().Cancel()
	f.waitUntil(func() bool { return f.Runner.CurrentTask() == nil })
	f.expectNotification("Stopped")
}

func newCutPlankFixture(t *testing.T) (f *fixture, plankPos voxel.BlockPos) {
	f, plankPos = newFixture(t, tools.FlatTerrain), voxel.BlockPos{X: 5, Y: 81, Z: 5}
	f.setCell(voxel.Planks.Cell(), plankPos)
	f.selectArea(newArea(5, 5, 5, 5))
	f.Paste.Copy(true, nil, func() {})
	f.waitForIdle()
	return f, plankPos
}

func (f *fixture) confirmPaste() {
	f.Paste.Confirm(func(losses []message.Text, _ func()) { f.t.Errorf("unexpected confirmation of losses %v", losses) })
	f.waitForIdle()
}

func TestNudgeFollowsGroundUntilHeightIsFixed(t *testing.T) {
	f, _ := newCutPlankFixture(t)
	f.applyOperation(tools.Raise{Offset: 5}, newArea(21, 0, 30, 30))
	f.completeGesture(f.Paste.Start(newMapPointer(10, 10)), newMapPointer(20, 20))
	for _, step := range []struct{ by, expected voxel.BlockPos }{
		{voxel.BlockPos{X: 1}, voxel.BlockPos{X: 21, Y: 86, Z: 20}},
		{voxel.BlockPos{Y: 1}, voxel.BlockPos{X: 21, Y: 87, Z: 20}},
		{voxel.BlockPos{X: -1}, voxel.BlockPos{X: 20, Y: 87, Z: 20}}, // the vertical nudge fixed the height
	} {
		f.Paste.Nudge(step.by)
		f.waitForIdle()
		if f.Paste.Origin != step.expected {
			t.Errorf("paste origin = %v, expected %v", f.Paste.Origin, step.expected)
		}
	}
	f.Paste.PlaceAt(Pointer{Column: newMapPointer(21, 9).Column, Y: 83, HasY: true, Face: voxel.BlockPos{X: -1}, Cell: voxel.Bricks.Cell()})
	f.confirmPaste()
	if f.getCell(voxel.BlockPos{X: 20, Y: 83, Z: 9}).ID() != voxel.Planks {
		t.Error("the clip was not pasted against the face under the pointer")
	}
}

func TestUndoMakesMovePendingAgain(t *testing.T) {
	f, plankPos := newCutPlankFixture(t)
	moveTo := func(x int) {
		f.completeGesture(f.Paste.Start(newMapPointer(x, 20)))
		f.confirmPaste()
	}
	moveTo(20)
	for _, expectedPending := range []bool{true, false, true} {
		if expectedPending {
			f.History.Undo()
		} else {
			f.History.Redo()
		}
		f.waitForIdle()
		if f.Paste.IsMove != expectedPending {
			t.Fatalf("unexpected IsMove = %v", f.Paste.IsMove)
		}
	}
	moveTo(30)
	if f.getCell(plankPos) != 0 || f.getCell(voxel.BlockPos{X: 20, Y: 81, Z: 20}) != 0 || f.getCell(voxel.BlockPos{X: 30, Y: 81, Z: 20}) == 0 {
		t.Errorf("expected the plank only at its last destination: %v", f.notification)
	}
}

func TestFindNearestAcceptsSeveralBlocks(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	orePos := voxel.BlockPos{X: 9, Y: 12, Z: 9}
	f.setCell(voxel.DiamondOre.Cell(), orePos)
	var searchResults []search.Match
	var query search.Query
	matches := parse.BlockIndex{Blocks: f.World.Catalogue()}.Search("diamond")
	for _, block := range matches {
		query.Blocks = append(query.Blocks, block.ID)
	}
	f.FindNearest(query, func(results []search.Match) { searchResults = results })
	f.waitForIdle()
	if len(matches) < 2 || len(searchResults) != 1 || searchResults[0].Pos != orePos {
		t.Errorf("%d block names match; search results = %v", len(matches), searchResults)
	}
}

func TestShutdownDetachesUIAndAutosavesReleasedStrokes(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	unblock := make(chan struct{})
	f.Runner.Enqueue(func() { <-unblock })
	f.Tools.Start(findTool("raise"), newMapPointer(8, 8), false).End()
	f.Tools.Start(findTool("raise"), newMapPointer(40, 40), false)    // this stroke is never ended
	f.waitUntil(func() bool { return f.Runner.CurrentTask() != nil }) // strokeProgressDelay has elapsed for the first stroke
	time.AfterFunc(100*time.Millisecond, func() { close(unblock) })
	worldtest.Must(t, f.Shutdown(func() {}))
	if len(f.postedCallbacks) > 0 {
		t.Error("a callback was posted after Shutdown")
	}
	autosaves := storage.ListAutosaves()
	if len(autosaves) != 1 {
		t.Fatalf("autosaves = %v, expected one", autosaves)
	}
	reopenedWorld, err := world.Open(autosaves[0].Path, world.Options{})
	worldtest.Must(t, err)
	nextFixture := newFixtureForWorld(t, reopenedWorld, new(DefaultPreferences()), new(Clipboard))
	nextFixture.Autosaver.Recover()
	nextFixture.waitForIdle()
	nextFixture.expectGround(8, 8, 82)
	nextFixture.expectGround(40, 40, 80)
}

func TestConfirmAsksBeforePastingAboveWorld(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.applyOperation(tools.Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: tools.Range{Low: 81, High: 84}}, newArea(5, 5, 5, 5))
	f.selectArea(newArea(5, 5, 5, 5))
	f.Paste.Copy(false, &tools.Range{Low: 81, High: 84}, func() {})
	f.waitForIdle()
	f.Paste.Origin, f.Paste.IsPlaced, f.Paste.IsHeightFixed = newBlockPos(20, 254, 20), true, true
	var onConfirmed func()
	f.Paste.Confirm(func(_ []message.Text, onProceed func()) { onConfirmed = onProceed })
	f.waitForIdle()
	if onConfirmed == nil || f.countBlocks(voxel.Planks) != 4 {
		t.Fatal("a paste that exceeds the world's height was applied without confirmation")
	}
	onConfirmed()
	f.waitForIdle()
	f.expectCounts("the confirmed paste", map[voxel.ID]int{voxel.Planks: 4 + 2})
}

func TestTransformKeepsClipCenterAndCancelRestoresPosition(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.selectArea(newArea(0, 0, 8, 2))
	f.Paste.Copy(false, &tools.Range{Low: 80, High: 80}, func() {})
	f.waitForIdle()
	f.completeGesture(f.Paste.Start(newMapPointer(30, 30)))
	f.Paste.Transform(tools.Clip.Rotate)
	f.waitForIdle()
	gesture := f.Paste.Start(newMapPointer(50, 50))
	gesture.Cancel()
	f.waitForIdle()
	if actual, expected := f.Paste.Boxes()[0].Area(), newArea(29, 26, 31, 34); actual != expected {
		t.Errorf("clip area = %v, expected %v", actual, expected)
	}
}

func TestScatterPlacesClipboardCopiesInSelectionAsOneStep(t *testing.T) {
	f, plankPos := newCutPlankFixture(t)
	area := newArea(20, 20, 59, 59)
	f.selectArea(area)
	if f.Scatter.IsReady() {
		t.Error("IsReady = true while scatter mode is disabled")
	}
	f.Scatter.Enabled = true
	f.Scatter.Apply()
	f.waitForIdle()
	planks := worldtest.TakeSnapshot(t, f.World).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Planks })
	isMisplaced := func(pos voxel.BlockPos) bool { return pos != plankPos && (pos.Y != 81 || !area.Contains(pos.Column())) }
	if len(planks) < 6 || slices.ContainsFunc(planks, isMisplaced) {
		t.Errorf("planks = %v, expected several on the ground in %v", planks, area)
	}
	f.History.Undo()
	f.waitForIdle()
	f.expectCounts("undo", map[voxel.ID]int{voxel.Planks: 1})
}

func TestFirstEditOfInexactUnsavedTerrainReportsTheCaveat(t *testing.T) {
	worldtest.SetTempHome(t)
	f := newFixtureForWorld(t, worldtest.NewIsland(t, voxel.Version21, 1), new(DefaultPreferences()), new(Clipboard))
	for i, expected := range []bool{true, false} {
		f.applyStroke("raise", newMapPointer(200+100*i, 0))
		if notes := fmt.Sprint(f.notification.Notes); strings.Contains(notes, "had not saved") != expected {
			t.Errorf("edit %d: notes = %s, expected the caveat = %v", i, notes, expected)
		}
	}
}

func TestPictureHangsFlatOnTheClickedWall(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	structure, err := voxel.NewStructure(3, 1, 1)
	worldtest.Must(t, err)
	structure.Column(0, 0)[0] = voxel.Marble.Cell() // the viewer's left
	clip := tools.NewClip(structure)
	clip.IsWall = true
	f.Paste.setClipboard(newClipboard(clip, message.Report{}), false)
	f.Paste.PlaceAt(Pointer{Column: voxel.ColumnPos{X: 10, Z: 10}, Y: 82, HasY: true, Face: voxel.BlockPos{X: 1}, Cell: voxel.Bricks.Cell()})
	if turnedClip := f.Paste.Clipboard().Clip; turnedClip.Depth != 3 || turnedClip.Column(0, 2)[0] == 0 || f.Paste.Origin != newBlockPos(11, 82, 9) {
		t.Errorf("depth = %d at %v, expected 3 at 11,82,9, with the left end to the south", turnedClip.Depth, f.Paste.Origin)
	}
}
