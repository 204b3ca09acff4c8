package workspace

import (
	"slices"
	"testing"

	"terrace/dev/worldtest"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

var cameraPos = geom.Vec{20.5, 90, 40.5}

func newBlockPos(x, y, z int) voxel.BlockPos { return voxel.BlockPos{X: x, Y: y, Z: z} }

var topFace, southFace = newBlockPos(0, 1, 0), newBlockPos(0, 0, 1)

// newFacePointer returns a 3D pointer at the center of a face of block, seen from cameraPos.
func (f *fixture) newFacePointer(blockPos, face voxel.BlockPos) Pointer {
	point := geom.CellCenter(blockPos).Add(geom.CellOrigin(face).Mul(0.5))
	p := newSkyPointer(point)
	p.Column, p.Y, p.HasY, p.Face, p.Point, p.Cell, p.Missed = blockPos.Column(), blockPos.Y, true, face, point, f.getCell(blockPos), false
	return p
}

// newSkyPointer returns a 3D pointer whose ray passes through point and hits nothing.
func newSkyPointer(point geom.Vec) Pointer {
	return Pointer{Ray: geom.Ray{Origin: cameraPos, Direction: point.Sub(cameraPos).Normalize()}, Missed: true}
}

func (f *fixture) placeBlock(id voxel.ID, blockPos, face voxel.BlockPos, path ...Pointer) {
	f.Build.Block = voxel.NewMix(id.Cell())
	f.completeGesture(f.Build.StartBlocks(f.newFacePointer(blockPos, face), false), path...)
}

func (f *fixture) breakBlock(blockPos voxel.BlockPos) {
	f.completeGesture(f.Build.StartBlocks(f.newFacePointer(blockPos, topFace), true))
}

func (f *fixture) countBlocks(id voxel.ID) int {
	return len(worldtest.TakeSnapshot(f.t, f.World).FindCells(func(cell voxel.Cell) bool { return cell.ID() == id }))
}

func (f *fixture) expectCounts(stepName string, expected map[voxel.ID]int) {
	f.t.Helper()
	for id, count := range expected {
		if actual := f.countBlocks(id); actual != count {
			f.t.Errorf("after %s: %d cells of block %d, expected %d", stepName, actual, id, count)
		}
	}
}

func TestBlockToolPlacesConnectsAndBreaksBlocks(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	initialDigest := worldtest.ComputeDigest(t, f.World)
	f.Build.DragShape = DragWall
	f.placeBlock(voxel.Bricks, newBlockPos(18, 80, 20), topFace, newSkyPointer(geom.Vec{22.5, 83.5, 20.5}))
	f.placeBlock(voxel.Torch, newBlockPos(19, 82, 20), southFace)
	f.placeBlock(voxel.WoodenDoor, newBlockPos(23, 80, 20), topFace)
	f.Build.DragShape = DragLine
	f.placeBlock(voxel.WoodenFence, newBlockPos(17, 80, 20), topFace, f.newFacePointer(newBlockPos(15, 80, 20), topFace))
	f.expectCounts("building", map[voxel.ID]int{voxel.Bricks: 15, voxel.Torch: 1, voxel.WoodenDoor: 2, voxel.WoodenFence: 3})
	if connections := []uint32{f.getCell(newBlockPos(15, 81, 20)).Data(), f.getCell(newBlockPos(17, 81, 20)).Data()}; !slices.Equal(connections, []uint32{1, 3}) {
		t.Errorf("data of the fence ends = %v, expected [1 3]", connections)
	}

	f.placeBlock(voxel.Torch, newBlockPos(15, 81, 20), newBlockPos(0, -1, 0)) // the target cell is ground
	f.expectNotification("is taken")
	f.placeBlock(voxel.WoodenDoor, newBlockPos(20, 83, 20), southFace)
	f.expectNotification("nothing to stand on")
	f.breakBlock(newBlockPos(19, 82, 20))
	f.expectNotification("hung from it are gone too")
	f.breakBlock(newBlockPos(23, 82, 20))
	f.breakBlock(newBlockPos(18, 81, 20))
	f.expectCounts("breaking", map[voxel.ID]int{voxel.Bricks: 13, voxel.Torch: 0, voxel.WoodenDoor: 0})
	if f.notification.IsWarning || f.getCell(newBlockPos(17, 81, 20)).Data() != 2 {
		t.Errorf("fence data = %d, notification = %+v; expected 2 and no warning", f.getCell(newBlockPos(17, 81, 20)).Data(), f.notification)
	}

	f.History.GoTo(0)
	f.waitForIdle()
	if worldtest.ComputeDigest(t, f.World) != initialDigest {
		t.Error("undo did not restore the initial digest")
	}
}

func TestBlockToolPaintsPicksAndRemovesPaint(t *testing.T) {
	f, blockPos := newFixture(t, tools.FlatTerrain), newBlockPos(20, 81, 20)
	f.placeBlock(voxel.WoodenStairs, newBlockPos(20, 80, 20), topFace)
	unpaintedCell := f.getCell(blockPos)
	f.Build.Mode, f.Build.Paint = PaintBlocks, 11
	f.completeGesture(f.Build.StartBlocks(f.newFacePointer(blockPos, topFace), false))
	f.Build.Paint = 0
	f.Build.Pick(newMapPointer(20, 20)) // a map pointer
	f.waitForIdle()
	if expected := voxel.NewCell(voxel.WoodenStairs, unpaintedCell.Data()|1<<5|11<<6); f.Build.Block != voxel.NewMix(expected) || f.Build.Paint != 11 {
		t.Errorf("picked cell %d with paint %d, expected cell %d", f.Build.Block, f.Build.Paint, expected)
	}
	f.completeGesture(f.Build.StartBlocks(f.newFacePointer(blockPos, topFace), true))
	if f.getCell(blockPos) != unpaintedCell {
		t.Errorf("cell after removing paint = %d, expected %d", f.getCell(blockPos), unpaintedCell)
	}
	f.completeGesture(f.Build.StartBlocks(f.newFacePointer(newBlockPos(5, 80, 5), topFace), false))
	f.expectNotification("takes none")
}

func TestShapeAndBallBuildAndCarve(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.Build.Block, f.Build.Shape = voxel.NewMix(voxel.Bricks.Cell()), Shape{Width: 5, Height: 3, Depth: 5, Hollow: true}
	f.completeGesture(f.Build.StartShape(newMapPointer(40, 40), false), newMapPointer(20, 20))
	if f.countBlocks(voxel.Bricks) != 75-9 || f.getCell(newBlockPos(18, 81, 18)) == 0 {
		t.Fatalf("the box has %d blocks instead of 66, or is not at the release position", f.countBlocks(voxel.Bricks))
	}
	f.Build.Ball.Radius = 2
	f.completeGesture(f.Build.StartBall(f.newFacePointer(newBlockPos(10, 80, 20), topFace), true), f.newFacePointer(newBlockPos(30, 80, 20), topFace))
	f.expectNotification("protect")
	for x := 10; x <= 30; x++ {
		f.expectGround(x, 20, 77)
	}
	f.expectCounts("a trench", map[voxel.ID]int{voxel.Bricks: 66})
	if _, stepCount := f.World.History(); stepCount != 2 {
		t.Errorf("history step count = %d, expected 2", stepCount)
	}

	f.Build.Block = voxel.NewMix(voxel.Sandstone.Cell())
	f.completeGesture(f.Build.StartBall(newSkyPointer(geom.Vec{20.5, 95, 20}), false), newSkyPointer(geom.Vec{24, 95, 20}))
	placedCells := worldtest.TakeSnapshot(t, f.World).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Sandstone })
	if len(placedCells) < 150 || slices.ContainsFunc(placedCells, func(p voxel.BlockPos) bool { return p.Y < 90 }) {
		t.Errorf("cells of the mid-air stroke = %v", placedCells)
	}
}

func TestBoxSelectionResizesTranslatesAndFills(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.completeGesture(f.Selection.Start(f.newFacePointer(newBlockPos(18, 80, 18), topFace), SelectRectangle, CombineReplace, tools.Brush{}), f.newFacePointer(newBlockPos(21, 80, 20), topFace))
	f.Selection.BuildsOnly = true
	box, _ := f.Selection.Box()
	topHandle := ListHandles(box)[3]
	f.completeGesture(f.Selection.StartResize(topHandle, newSkyPointer(topHandle.Position)), newSkyPointer(topHandle.Position.Add(geom.Vec{0, 4, 0})))
	canceledGesture := f.Selection.StartResize(topHandle, newSkyPointer(topHandle.Position))
	canceledGesture.Drag(newSkyPointer(topHandle.Position.Add(geom.Vec{0, 9, 0})))
	canceledGesture.Cancel()
	f.Selection.Translate(newBlockPos(1, 1, 0))
	if box, _ := f.Selection.Box(); box != cellset.NewBox(newBlockPos(19, 81, 18), newBlockPos(22, 85, 20)) || !f.Selection.BuildsOnly {
		t.Fatalf("the box is %v", box)
	}
	f.Tools.Apply(findTool("blocks"))
	f.waitForIdle()
	f.expectCounts("filling the box", map[voxel.ID]int{voxel.Cobblestone: 4 * 5 * 3})
}

func TestConnectedSelectionMovesAndRepeatsOnlyItsCells(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	f.setCell(voxel.Planks.Cell(), newBlockPos(12, 81, 10))
	for _, p := range []voxel.BlockPos{newBlockPos(10, 81, 10), newBlockPos(11, 82, 10), newBlockPos(12, 83, 10), newBlockPos(20, 81, 10)} {
		f.setCell(voxel.Bricks.Cell(), p)
	}
	f.setCell(voxel.Planks.Cell(), newBlockPos(32, 81, 30))
	f.completeGesture(f.Selection.Start(newMapPointer(10, 10), SelectConnected, CombineReplace, tools.Brush{}))
	f.Paste.Copy(true, nil, func() {})
	f.waitForIdle()
	f.completeGesture(f.Paste.Start(f.newFacePointer(newBlockPos(30, 80, 30), topFace)))
	eastHandle := ListHandles(f.Paste.Boxes()[0])[1]
	f.completeGesture(f.Paste.StartSlide(eastHandle, newSkyPointer(eastHandle.Position)), newSkyPointer(eastHandle.Position.Add(geom.Vec{1, 0, 0})))
	f.confirmPaste()
	f.expectCounts("the move", map[voxel.ID]int{voxel.Bricks: 4, voxel.Planks: 2})
	if f.getCell(newBlockPos(32, 83, 30)).ID() != voxel.Bricks || f.getCell(newBlockPos(10, 81, 10)) != 0 {
		t.Error("the bricks did not move by the handle's offset")
	}
	f.Paste.Repetition = Repetition{CopyCount: 3, Direction: newBlockPos(0, 0, -1), Gap: 2}
	f.completeGesture(f.Paste.Start(newMapPointer(50, 50)))
	f.confirmPaste()
	f.expectCounts("the row", map[voxel.ID]int{voxel.Bricks: 4 + 9})
	if f.getCell(newBlockPos(49, 81, 44)).ID() != voxel.Bricks {
		t.Error("the last copy is not at 49,81,44")
	}
}
