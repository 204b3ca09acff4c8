package tools

import (
	"fmt"
	"slices"
	"testing"

	"terrace/analysis/standing"
	"terrace/analysis/trees"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world"
)

// newFoothillWorld returns a world whose ground is level at y = 70 for x < 14, and then rises by 1 in 2.
func newFoothillWorld(t *testing.T) *world.World {
	return newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		groundY := 70 + max(pos.X-12, 0)/2
		column.Fill(67, groundY, voxel.Dirt.Cell())
		column[groundY] = voxel.Grass.Cell()
	})
}

// newHutClip returns a hut of 7 by 7 blocks with a marble floor and a door to the north. It has an empty margin of 2
// columns, and lawnDepth layers of soil up to its floor.
func newHutClip(lawnDepth int) Clip {
	floorY := max(lawnDepth-1, 0)
	structure, _ := voxel.NewStructure(11, floorY+7, 11)
	for pos := range (voxel.Area{Width: 11, Depth: 11}).Columns() {
		cells := structure.Column(pos.X, pos.Z)
		for y := range lawnDepth {
			cells[y] = voxel.Clay.Cell()
		}
		if !newArea(2, 2, 8, 8).Contains(pos) {
			continue
		}
		cells[floorY], cells[floorY+4] = voxel.Marble.Cell(), voxel.Planks.Cell()
		for y := 1; y < 4 && !newArea(3, 3, 7, 7).Contains(pos); y++ {
			cells[floorY+y] = voxel.Bricks.Cell()
		}
	}
	structure.Column(5, 2)[floorY+1], structure.Column(5, 2)[floorY+2] = voxel.WoodenDoor.Cell(), voxel.WoodenDoor.Cell()
	return NewClip(structure)
}

// requireSeatedHuts checks that w has expectedCount huts from newHutClip, each with a floor on solid ground, an empty
// room, and a level way from its door to open ground.
func requireSeatedHuts(t *testing.T, w *world.World, expectedCount int) {
	t.Helper()
	terrain, blocks := worldtest.TakeSnapshot(t, w), w.Catalogue()
	floorCells := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Marble })
	if len(floorCells) != 49*expectedCount {
		t.Fatalf("%d floor blocks, expected %d", len(floorCells), 49*expectedCount)
	}
	for _, pos := range floorCells {
		for y := range pos.Y {
			if !blocks.Block(terrain.Cell(pos.Column().At(y)).ID()).Collides {
				t.Fatalf("the floor at %v has a gap under it at y = %d", pos, y)
			}
		}
		for _, cell := range terrain.Column(pos.Column())[pos.Y+1 : pos.Y+4] {
			if cell != 0 && !blocks.IsCrafted(cell) {
				t.Fatalf("the room above %v contains block %d", pos, cell.ID())
			}
		}
		if terrain.Cell(pos.Add(0, 1, 0)).ID() == voxel.WoodenDoor {
			requireWayOut(t, terrain, blocks, pos.Add(0, 1, 0))
		}
	}
}

// requireWayOut checks that a player can step from doorPos onto ground at the same height, and then walk 7 blocks away.
func requireWayOut(t *testing.T, terrain worldtest.Terrain, blocks *voxel.Catalogue, doorPos voxel.BlockPos) {
	t.Helper()
	canStand := func(pos voxel.BlockPos) bool {
		return newArea(0, 0, 47, 47).Contains(pos.Column()) && blocks.IsGround(terrain.Cell(pos.Add(0, -1, 0))) &&
			standing.IsPassable(blocks, terrain.Cell(pos)) && standing.IsPassable(blocks, terrain.Cell(pos.Add(0, 1, 0))) && !blocks.ContainsWater(terrain.Cell(pos))
	}
	isVisited := map[voxel.BlockPos]bool{}
	for queue := []voxel.BlockPos{doorPos}; len(queue) > 0; queue = queue[1:] {
		if !newArea(doorPos.X, doorPos.Z, doorPos.X, doorPos.Z).Expand(6).Contains(queue[0].Column()) {
			return
		}
		for _, neighbor := range queue[0].Column().Neighbors() {
			for rise := -1; rise <= 1; rise++ {
				if next := neighbor.At(queue[0].Y + rise); !isVisited[next] && canStand(next) && (rise == 0 || queue[0] != doorPos) {
					isVisited[next] = true
					queue = append(queue, next)
				}
			}
		}
	}
	t.Fatalf("no way leads from the door at %v", doorPos)
}

// findMaxGroundStep returns the largest height difference between adjacent columns that have nothing crafted.
func findMaxGroundStep(t *testing.T, w *world.World, area voxel.Area) (maxStep int) {
	terrain, blocks := worldtest.TakeSnapshot(t, w), w.Catalogue()
	isBare := func(column *voxel.Column) bool { return !blocks.IsCrafted(column[column.TopY()]) }
	for pos := range area.Columns() {
		for _, neighbor := range pos.Neighbors() {
			if area.Contains(neighbor) && isBare(terrain.Column(pos)) && isBare(terrain.Column(neighbor)) {
				maxStep = max(maxStep, blocks.GroundY(terrain.Column(pos))-blocks.GroundY(terrain.Column(neighbor)))
			}
		}
	}
	return maxStep
}

func applySeated(t *testing.T, w *world.World, clip Clip, x, z int) {
	t.Helper()
	_, err := Paste{Clip: clip, Position: voxel.BlockPos{X: x, Z: z}, IsSeated: true}.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
}

func copyRegion(t *testing.T, w *world.World, area voxel.Area, region Region) Clip {
	t.Helper()
	region.Selection, _ = SelectArea(area)
	clip, err := region.Copy(t.Context(), w, w, nil)
	worldtest.Must(t, err)
	return clip
}

func TestSeatedPasteFitsSlopeInEveryOrientation(t *testing.T) {
	for turnCount, lawnDepth := range []int{0, 5, 1, 0} {
		t.Run(fmt.Sprint(turnCount, " turns"), func(t *testing.T) {
			w, clip := newFoothillWorld(t), newHutClip(lawnDepth)
			for range turnCount {
				clip = clip.Rotate()
			}
			applySeated(t, w, clip, 22, 18)
			requireSeatedHuts(t, w, 1)
			if step := findMaxGroundStep(t, w, newArea(0, 0, 47, 47)); step > 2 {
				t.Errorf("the ground has a step of %d blocks", step)
			}
			if lawnCells := worldtest.TakeSnapshot(t, w).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Clay }); len(lawnCells) > 49 {
				t.Errorf("%d blocks of the schematic's ground were pasted, expected at most those under the floor", len(lawnCells))
			}
		})
	}
}

func TestSeatedPasteOnShoreStaysDry(t *testing.T) {
	w := newPlainWorld(t, 65, addCoast)
	applySeated(t, w, newHutClip(0), 0, 18)
	requireSeatedHuts(t, w, 1)
}

func TestSeatedPasteRemovesWholeTrees(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if dx, dz := pos.X%8-4, pos.Z%8-4; max(dx, -dx, dz, -dz) <= 2 {
			column.Fill(74, 76, voxel.OakLeaves.Cell())
			if dx == 0 && dz == 0 {
				column.Fill(71, 75, voxel.OakWood.Cell())
			}
		}
	})
	applySeated(t, w, newHutClip(0), 19, 19)
	requireSeatedHuts(t, w, 1)
	cellCounts := map[voxel.ColumnPos]int{}
	for _, pos := range worldtest.TakeSnapshot(t, w).FindCells(func(cell voxel.Cell) bool { return trees.Classify(w.Catalogue(), cell) != trees.NotTree }) {
		cellCounts[voxel.ColumnPos{X: pos.X / 8, Z: pos.Z / 8}]++
	}
	for gridPos, count := range cellCounts {
		if count != 78 {
			t.Errorf("the tree in grid cell %v has %d cells, expected 78", gridPos, count)
		}
	}
	if len(cellCounts) != 32 {
		t.Errorf("%d trees remain, expected 32", len(cellCounts))
	}
}

func TestSeatedRepeatAndScatterSeatEachCopy(t *testing.T) {
	w := newFoothillWorld(t)
	row, err := Paste{Clip: newHutClip(0), Position: voxel.BlockPos{X: 2, Z: 18}, IsSeated: true}.Repeat(3, voxel.BlockPos{X: 16})
	worldtest.Must(t, err)
	_, err = row.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	requireSeatedHuts(t, w, 3)

	w = newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) { column.Fill(70, 70+pos.X/4, voxel.Dirt.Cell()) })
	selection, _ := SelectArea(newArea(2, 2, 45, 45))
	_, err = Scatter{Clips: []Clip{newHutClip(0)}, RandomizeOrientation: true}.Apply(t.Context(), w, selection, Options{})
	worldtest.Must(t, err)
	doorCells := worldtest.TakeSnapshot(t, w).FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.WoodenDoor })
	requireSeatedHuts(t, w, max(len(doorCells)/2, 3))
}

func TestSeatedMoveRestoresSource(t *testing.T) {
	for name, c := range map[string]struct {
		region  Region
		targetX int
	}{
		"builds only":              {Region{BuildsOnly: true}, 24},
		"rectangle":                {Region{}, 24},
		"rectangle with deep soil": {Region{Heights: &Range{62, 80}}, 24},
		"overlapping its source":   {Region{BuildsOnly: true}, 4},
	} {
		t.Run(name, func(t *testing.T) {
			w := newFoothillWorld(t)
			terrainBefore := worldtest.TakeSnapshot(t, w)
			applySeated(t, w, newHutClip(0), 0, 18)
			clip := copyRegion(t, w, newArea(0, 18, 10, 28), c.region).Rotate()
			result, err := Paste{Clip: clip, Position: voxel.BlockPos{X: c.targetX, Z: 18}, IsSeated: true}.Move(t.Context(), w, Options{})
			worldtest.Must(t, err)
			requireSeatedHuts(t, w, 1)
			terrainAfter := worldtest.TakeSnapshot(t, w)
			for pos := range newArea(0, 18, min(c.targetX+1, 10), 28).Columns() {
				if column := terrainAfter.Column(pos); *column != *terrainBefore.Column(pos) {
					t.Fatalf("the source column %v is %v", pos, getBlockIDs(column, 66, 73))
				}
			}
			if !result.IsComplete() {
				t.Errorf("the move is incomplete: %v", result.Notes())
			}
		})
	}
}

func TestMoveOfBoxLeavesSurfaceInPlace(t *testing.T) {
	for name, heights := range map[string]Range{"across the surface": {65, 90}, "under ground": {50, 55}, "in the air": {100, 105}} {
		t.Run(name, func(t *testing.T) {
			w, area := newFoothillWorld(t), newArea(16, 4, 27, 15)
			placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(voxel.Planks.Cell())}, voxel.BlockPos{X: 20, Y: 102, Z: 8})
			terrainBefore := worldtest.TakeSnapshot(t, w)
			_, err := Paste{Clip: copyRegion(t, w, area, Region{Heights: &heights}), Position: voxel.BlockPos{X: 16, Y: 120, Z: 30}}.Move(t.Context(), w, Options{})
			worldtest.Must(t, err)
			terrainAfter, tolerance := worldtest.TakeSnapshot(t, w), 0
			if name == "across the surface" {
				tolerance = 1
			}
			for pos := range area.Columns() {
				groundY, expectedY := w.Catalogue().GroundY(terrainAfter.Column(pos)), w.Catalogue().GroundY(terrainBefore.Column(pos))
				if max(groundY-expectedY, expectedY-groundY) > tolerance || terrainAfter.Cell(pos.At(groundY)).ID() != voxel.Grass {
					t.Fatalf("the ground at %v is block %d at y = %d, expected grass at %d", pos, terrainAfter.Cell(pos.At(groundY)).ID(), groundY, expectedY)
				}
			}
		})
	}
}

func TestMoveOfHouseWithCellarLeavesNoPit(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if newArea(7, 7, 11, 11).Contains(pos) {
			column.Fill(64, 69, 0)
			column[70] = voxel.Planks.Cell()
		}
	})
	clip := copyRegion(t, w, newArea(5, 5, 13, 13), Region{Heights: &Range{66, 75}})
	_, err := Paste{Clip: clip, Position: voxel.BlockPos{X: 25, Z: 25}, IsSeated: true}.Move(t.Context(), w, Options{})
	worldtest.Must(t, err)
	terrain := worldtest.TakeSnapshot(t, w)
	if terrain.Cell(voxel.BlockPos{X: 9, Y: 70, Z: 9}).ID() != voxel.Grass || terrain.Cell(voxel.BlockPos{X: 29, Y: 70, Z: 29}).ID() != voxel.Planks {
		t.Errorf("source = %v, target = %v", getBlockIDs(terrain.Column(voxel.ColumnPos{X: 9, Z: 9}), 63, 72), getBlockIDs(terrain.Column(voxel.ColumnPos{X: 29, Z: 29}), 63, 72))
	}
}

func TestMoveBuildsIncludesFloorOfNaturalBlocks(t *testing.T) {
	w, area := newPlainWorld(t, 70, nil), newArea(4, 4, 12, 12)
	terrainBefore := worldtest.TakeSnapshot(t, w)
	boxCells := cellset.Cuboid.Rasterize(cellset.NewBoxFromArea(area, 70, 75), true)
	_, err := PlaceBlocks{Cells: boxCells, Block: voxel.NewMix(voxel.Sandstone.Cell())}.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	_, err = Paste{Clip: copyRegion(t, w, area, Region{BuildsOnly: true}), Position: voxel.BlockPos{X: 24, Z: 4}, IsSeated: true}.Move(t.Context(), w, Options{})
	worldtest.Must(t, err)
	terrainAfter := worldtest.TakeSnapshot(t, w)
	for pos := range area.Columns() {
		if *terrainAfter.Column(pos) != *terrainBefore.Column(pos) || terrainAfter.Cell(pos.Add(20, 0).At(70)).ID() != voxel.Sandstone {
			t.Fatalf("source column %v = %v, target = %v", pos, getBlockIDs(terrainAfter.Column(pos), 68, 76), getBlockIDs(terrainAfter.Column(pos.Add(20, 0)), 68, 76))
		}
	}
}

func TestExactPasteOfBuildsFreesDoor(t *testing.T) {
	w := newFoothillWorld(t)
	applySeated(t, w, newHutClip(0), 0, 18)
	clip := copyRegion(t, w, newArea(0, 18, 10, 28), Region{BuildsOnly: true}).Rotate() // the door faces uphill
	pasteClip(t, w, clip, voxel.BlockPos{X: 22, Y: clip.BaseY + 6, Z: 18})
	requireSeatedHuts(t, w, 2)
}

func TestSeatingPreviewMatchesResult(t *testing.T) {
	w := newFoothillWorld(t)
	op := Paste{Clip: newHutClip(0).Rotate(), Position: voxel.BlockPos{X: 22, Z: 18}, IsSeated: true}
	terrainBefore := worldtest.TakeSnapshot(t, w)
	preview, err := op.PreviewSeating(t.Context(), w, false, Options{})
	worldtest.Must(t, err)
	_, err = op.Apply(t.Context(), w, Options{})
	worldtest.Must(t, err)
	terrain, blocks := worldtest.TakeSnapshot(t, w), w.Catalogue()
	foundationCells := terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Cobblestone })
	if terrain.Cell(preview.Positions[0].Add(5, 0, 5)).ID() != voxel.Marble || len(foundationCells) == 0 || len(foundationCells) != preview.Foundation.Count() {
		t.Errorf("previewed position = %v, with %d foundation blocks; the paste laid %d", preview.Positions, preview.Foundation.Count(), len(foundationCells))
	}
	for pos := range newArea(0, 0, 47, 47).Columns() {
		change := blocks.GroundY(terrain.Column(pos)) - blocks.GroundY(terrainBefore.Column(pos))
		if !newArea(24, 20, 30, 26).Contains(pos) && (preview.Cut.Contains(pos) != (change < 0) || preview.Filled.Contains(pos) != (change > 0)) {
			t.Fatalf("the ground at %v changed by %d, which the preview does not show", pos, change)
		}
	}
}

func TestMoveBuildsIncludesWindowBoxOnGround(t *testing.T) {
	w := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if pos.Z == 8 && pos.X >= 6 && pos.X <= 8 {
			column[71] = [...]voxel.Cell{voxel.Bricks.Cell(), voxel.Grass.Cell(), voxel.WoodenTrapdoor.Cell()}[pos.X-6]
		}
	})
	clip := copyRegion(t, w, newArea(4, 6, 10, 10), Region{BuildsOnly: true})
	_, err := Paste{Clip: clip, Position: voxel.BlockPos{X: 24, Z: 6}, IsSeated: true}.Move(t.Context(), w, Options{})
	worldtest.Must(t, err)
	raisedCells := slices.DeleteFunc(worldtest.TakeSnapshot(t, w).FindCells(w.Catalogue().IsGround), func(pos voxel.BlockPos) bool { return pos.Y <= 70 })
	if expected := []voxel.BlockPos{{X: 27, Y: 71, Z: 8}}; !slices.Equal(raisedCells, expected) {
		t.Errorf("the ground above the plain is %v, expected %v", raisedCells, expected)
	}
}

func TestMoveOfBoxKeepsBuildAboveIt(t *testing.T) {
	w, plankPos := newPlainWorld(t, 70, func(pos voxel.ColumnPos, column *voxel.Column) {
		if newArea(6, 6, 8, 8).Contains(pos) {
			column.Fill(68, 70, 0)
		}
	}), voxel.BlockPos{X: 7, Y: 70, Z: 7}
	placeBlocksAt(t, w, PlaceBlocks{Block: voxel.NewMix(voxel.Planks.Cell())}, plankPos)
	clip := copyRegion(t, w, newArea(6, 6, 8, 8), Region{Heights: &Range{66, 68}})
	_, err := Paste{Clip: clip, Position: voxel.BlockPos{X: 26, Y: 71, Z: 6}}.Move(t.Context(), w, Options{})
	worldtest.Must(t, err)
	if cell := worldtest.TakeSnapshot(t, w).Cell(plankPos); cell.ID() != voxel.Planks {
		t.Errorf("the refill replaced the plank with block %d", cell.ID())
	}
}
