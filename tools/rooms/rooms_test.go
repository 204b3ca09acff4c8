package rooms

import (
	"math/rand/v2"
	"strings"
	"testing"

	"terrace/voxel"
	"terrace/voxel/cellset"
)

const surfaceY = 80

// testWorld is granite up to surfaceY, with the cells that a test has written.
type testWorld map[voxel.BlockPos]voxel.Cell

func (w testWorld) getCell(pos voxel.BlockPos) voxel.Cell {
	if cell, isWritten := w[pos]; isWritten || pos.Y > surfaceY {
		return cell
	}
	return voxel.Granite.Cell()
}

func (w testWorld) getTerrain() Terrain {
	return Terrain{voxel.NewCatalogue(voxel.Version24), w.getCell, func(pos voxel.BlockPos) bool { return w[pos] != 0 }}
}

func (w testWorld) fillCells(cells *cellset.Set, cell voxel.Cell) {
	for column, heights := range cells.Columns() {
		for y := range heights.All() {
			w[column.At(y)] = cell
		}
	}
}

func (w testWorld) applyLayout(t *testing.T, l Layout, err error) Layout {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	w.fillCells(l.Walls, voxel.Bricks.Cell())
	w.fillCells(l.Cavity, 0)
	for ascent, cells := range l.Stairs {
		w.fillCells(cells, voxel.NewCell(voxel.BrickStairs, uint32(ascent)))
	}
	return l
}

func (w testWorld) addRoom(t *testing.T, corner voxel.BlockPos, width, depth int) Layout {
	t.Helper()
	l, err := w.getTerrain().PlanRoom(cellset.NewBox(corner, corner.Add(width-1, 5, depth-1)), true)
	return w.applyLayout(t, l, err)
}

// canWalk reports whether a player gets from one floor cell to another without jumping or falling.
func (w testWorld) canWalk(from, to voxel.BlockPos) bool {
	isStairs := func(pos voxel.BlockPos, ascent voxel.Direction) bool {
		return w[pos] == voxel.NewCell(voxel.BrickStairs, uint32(ascent))
	}
	isClear := func(floor voxel.BlockPos, height int) bool {
		return w.getCell(floor.Add(0, 1, 0)) == 0 && w.getCell(floor.Add(0, 2, 0)) == 0 && w.getCell(floor.Add(0, height, 0)) == 0
	}
	visited := map[voxel.BlockPos]bool{from: true}
	for queue := []voxel.BlockPos{from}; len(queue) > 0 && len(visited) < 20000; queue = queue[1:] {
		for direction := range voxel.HorizontalDirectionCount {
			pos, level := queue[0], queue[0].Step(direction, 1)
			above, below := level.Add(0, 1, 0), level.Add(0, -1, 0)
			for next, isAllowed := range map[voxel.BlockPos]bool{
				level: true, above: isStairs(above, direction) && isClear(pos, 3), below: isStairs(pos, direction.Opposite()) && isClear(below, 3),
			} {
				if isAllowed && !visited[next] && w.getCell(next) != 0 && isClear(next, 2) {
					visited[next], queue = true, append(queue, next)
				}
			}
		}
	}
	return visited[to]
}

func (w testWorld) checkSealed(t *testing.T) {
	t.Helper()
	for pos, cell := range w {
		for direction := range voxel.DirectionCount {
			if neighbor := pos.Step(direction, 1); cell == 0 && w.getCell(neighbor).ID() == voxel.Granite {
				t.Fatalf("rock is exposed at %v", neighbor)
			}
		}
	}
}

func TestCorridorJoinsRoomsAtAnyOffset(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		w, first := testWorld{}, voxel.BlockPos{Y: 40}
		second := first.Add(28+random.IntN(10), random.IntN(13)-6, random.IntN(50)-25)
		if random.IntN(2) == 0 {
			second.X, second.Z = second.Z, -second.X
		}
		w.addRoom(t, first, 9, 9)
		w.addRoom(t, second, 9, 9)
		pickFloor := func(corner voxel.BlockPos) voxel.BlockPos { return corner.Add(1+random.IntN(7), 0, 1+random.IntN(7)) }
		c := Corridor{From: pickFloor(first), To: pickFloor(second), Width: 1 + random.IntN(5), Height: 2 + random.IntN(3)}
		l, err := w.getTerrain().PlanCorridor(c)
		w.applyLayout(t, l, err)
		if !w.canWalk(c.From, c.To) || !w.canWalk(c.To, c.From) {
			t.Fatalf("%+v is not walkable", c)
		}
		w.checkSealed(t)
		for _, corner := range []voxel.BlockPos{first, second} {
			for column := range voxel.NewArea(corner.Column().Add(1, 1), corner.Column().Add(7, 7)).Columns() {
				if w[column.At(corner.Y)] == 0 || w[column.At(corner.Y+5)] == 0 || w[column.At(corner.Y+1)] != 0 || w[column.At(corner.Y+4)] != 0 {
					t.Fatalf("%+v has changed a room at %v", c, column)
				}
			}
		}
	}
}

func TestCorridorFromWallToWallOpensBothAndKeepsChest(t *testing.T) {
	w, chestPos := testWorld{}, voxel.BlockPos{X: 7, Y: 41, Z: 3}
	w.addRoom(t, voxel.BlockPos{Y: 40}, 9, 9)
	w.addRoom(t, voxel.BlockPos{X: 20, Y: 40}, 9, 9)
	w[chestPos] = voxel.Chest.Cell()
	l, err := w.getTerrain().PlanCorridor(Corridor{From: voxel.BlockPos{X: 9, Y: 40, Z: 4}, To: voxel.BlockPos{X: 19, Y: 40, Z: 4}, Width: 3, Height: 3})
	w.applyLayout(t, l, err)
	if !w.canWalk(voxel.BlockPos{X: 2, Y: 40, Z: 2}, voxel.BlockPos{X: 25, Y: 40, Z: 2}) || w[chestPos].ID() != voxel.Chest {
		t.Errorf("the rooms are not joined, or the chest has become %v", w[chestPos])
	}
}

func TestCorridorRejectsStairsThatDoNotFit(t *testing.T) {
	_, err := testWorld{}.getTerrain().PlanCorridor(Corridor{From: voxel.BlockPos{Y: 40}, To: voxel.BlockPos{X: 6, Y: 50}, Width: 1, Height: 2})
	if err == nil || !strings.Contains(err.Error(), "5 blocks more") {
		t.Errorf("err = %v, expected the missing length", err)
	}
}

func TestRoomJoinsTheRoomThatItMeets(t *testing.T) {
	for name, x := range map[string]int{"overlap": 5, "shared wall": 8, "double wall": 9} {
		w := testWorld{}
		w.addRoom(t, voxel.BlockPos{Y: 40}, 9, 9)
		l := w.addRoom(t, voxel.BlockPos{X: x, Y: 40, Z: 2}, 9, 9)
		if !w.canWalk(voxel.BlockPos{X: 2, Y: 40, Z: 2}, voxel.BlockPos{X: x + 6, Y: 40, Z: 8}) || (l.Doorways.Count() == 0) != (name == "overlap") {
			t.Errorf("%s: the rooms are not joined, or there are wrongly %d doorway cells", name, l.Doorways.Count())
		}
		w.checkSealed(t)
	}
}

func TestRoomOnTheGroundHasAnEntrance(t *testing.T) {
	w := testWorld{}
	w.addRoom(t, voxel.BlockPos{Y: surfaceY}, 7, 7)
	if !w.canWalk(voxel.BlockPos{X: 3, Y: surfaceY, Z: 3}, voxel.BlockPos{X: 3, Y: surfaceY, Z: 9}) {
		t.Error("there is no way out")
	}
}

func TestFindFloorLooksIntoRooms(t *testing.T) {
	w := testWorld{}
	w.addRoom(t, voxel.BlockPos{Y: surfaceY}, 7, 7)
	w.addRoom(t, voxel.BlockPos{X: 20, Y: 40}, 7, 7)
	for y := 35; y < 46; y++ {
		w[voxel.BlockPos{X: 12, Y: y, Z: 2}] = 0
	}
	for name, test := range map[string]struct {
		x, y, expectedY int
		buildsOnRoofs   bool
	}{
		"ground": {10, 255, surfaceY, false}, "roof": {3, 255, surfaceY, false}, "wall": {0, 255, surfaceY, false},
		"upper storey": {3, 255, surfaceY + 5, true}, "cut rock": {10, 43, 42, true}, "cut cave": {12, 43, 42, true}, "cut wall": {20, 43, 40, true}, "cut room": {23, 43, 40, true},
	} {
		if actual := w.getTerrain().FindFloor(voxel.BlockPos{X: test.x, Y: test.y, Z: 2}, test.buildsOnRoofs).Y; actual != test.expectedY {
			t.Errorf("%s: floor y = %d, expected %d", name, actual, test.expectedY)
		}
	}
	if floor, found := w.getTerrain().FindRoomFloor(voxel.BlockPos{X: 23, Y: 55, Z: 3}); !found || floor.Y != 40 {
		t.Errorf("the room below the cut: floor %v, found %t", floor, found)
	}
}

func TestPlanRoomsJoinsRoomsThatShareAWall(t *testing.T) {
	w, box := testWorld{}, cellset.NewBox(voxel.BlockPos{Y: 40}, voxel.BlockPos{X: 8, Y: 45, Z: 8})
	l, err := w.getTerrain().PlanRooms([]cellset.Box{box, box.Translate(voxel.BlockPos{X: 8})}, true)
	w.applyLayout(t, l, err)
	if !w.canWalk(voxel.BlockPos{X: 2, Y: 40, Z: 2}, voxel.BlockPos{X: 12, Y: 40, Z: 2}) {
		t.Error("the rooms are not joined")
	}
	w.checkSealed(t)
}
