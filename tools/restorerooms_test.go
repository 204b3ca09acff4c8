package tools

import (
	"slices"
	"testing"

	"terrace/analysis/stability"
	"terrace/dev/worldtest"
	"terrace/voxel"
	"terrace/world"
)

// cavity is a box of air.
type cavity struct {
	area    voxel.Area
	heights Range
}

func newFlatWorld(t *testing.T, cavities ...cavity) *world.World {
	worldtest.SetTempHome(t)
	w, err := NewWorld(t.Context(), NewWorldOptions{Name: "Flat", Version: voxel.Version24, TerrainKind: FlatTerrain, Level: 64, Ground: voxel.Grass, Area: newArea(0, 0, 63, 63), Spawn: &voxel.ColumnPos{X: 60, Z: 60}}, nil)
	worldtest.Must(t, err)
	t.Cleanup(func() { worldtest.Must(t, w.Close()) })
	for _, airBox := range cavities {
		applyOperation(t, w, Fill{Heights: airBox.heights}, airBox.area)
	}
	return w
}

func countAir(terrain worldtest.Terrain, airBox cavity) (count int) {
	for pos := range airBox.area.Columns() {
		for y := airBox.heights.Low; y <= airBox.heights.High; y++ {
			if terrain.Cell(pos.At(y)) == 0 {
				count++
			}
		}
	}
	return count
}

// findReachableCells returns the cells that are connected to y = skyY through air, fluid, plants, doors and
// ladders.
func findReachableCells(terrain worldtest.Terrain, blocks *voxel.Catalogue) map[voxel.ColumnPos]*[voxel.MaxHeight]bool {
	const skyY = 140
	reachedCells := map[voxel.ColumnPos]*[voxel.MaxHeight]bool{}
	var queue []voxel.BlockPos
	for chunk := range terrain {
		for pos := range chunk.Area().Columns() {
			reachedCells[pos], queue = new([voxel.MaxHeight]bool), append(queue, pos.At(skyY))
		}
	}
	for len(queue) > 0 {
		pos := queue[len(queue)-1].Column()
		y, column := queue[len(queue)-1].Y, terrain.Column(pos)
		queue = queue[:len(queue)-1]
		isReached := reachedCells[pos]
		isNew := func(y int) bool {
			if y < 0 || y > skyY || isReached[y] {
				return false
			}
			block := blocks.Block(column[y].ID())
			return !block.Collides || block.Kind >= voxel.KindDoor && block.Kind <= voxel.KindLadder || block.Kind == voxel.KindLeaves
		}
		if !isNew(y) {
			continue
		}
		for isNew(y + 1) {
			y++
		}
		topY := y
		for ; isNew(y); y-- {
			isReached[y] = true
		}
		for _, neighbor := range []voxel.ColumnPos{pos.Add(1, 0), pos.Add(-1, 0), pos.Add(0, 1), pos.Add(0, -1)} {
			for neighborReached, neighborY := reachedCells[neighbor], y+1; neighborReached != nil && neighborY <= topY; neighborY++ {
				if !neighborReached[neighborY] {
					queue = append(queue, neighbor.At(neighborY))
				}
			}
		}
	}
	return reachedCells
}

func TestRestoreNatureFillsCraterAboveRoom(t *testing.T) {
	room, crater := cavity{newArea(10, 10, 18, 18), Range{20, 23}}, cavity{newArea(12, 12, 16, 16), Range{63, 64}}
	w := newFlatWorld(t, room, crater)
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Chest.Cell()), Heights: room.heights}, newArea(14, 14, 14, 14))
	result := applyOperation(t, w, RestoreNature{}, newArea(8, 8, 20, 20))
	terrain := worldtest.TakeSnapshot(t, w)
	if countAir(terrain, crater) != 0 || countAir(terrain, room) != 80*4 || result.Stats.CellCount != 50 || len(result.Notes()) != 1 {
		t.Errorf("%d cells of the crater and %d of the room are air: %s %q", countAir(terrain, crater), countAir(terrain, room), result.Summary(), result.Notes())
	}
	applyOperation(t, w, RestoreNature{FillRooms: true}, newArea(8, 8, 20, 20))
	if count := countAir(worldtest.TakeSnapshot(t, w), room); count != 8*4 {
		t.Errorf("with FillRooms, %d cells of the room are air", count)
	}
}

func TestRestoreNatureKeepsSmallRoomUnderWideShaftAndRoomInAddedHill(t *testing.T) {
	deepRoom, hillRoom := cavity{newArea(50, 20, 57, 27), Range{40, 43}}, cavity{newArea(20, 20, 30, 30), Range{66, 69}}
	w := newFlatWorld(t, deepRoom, cavity{newArea(52, 22, 55, 25), Range{40, 64}})
	applyOperation(t, w, Raise{Offset: 12}, newArea(15, 15, 45, 45))
	applyOperation(t, w, Fill{Heights: hillRoom.heights}, hillRoom.area)
	applyOperation(t, w, RestoreNature{}, newArea(0, 0, 63, 63))
	terrain := worldtest.TakeSnapshot(t, w)
	if countAir(terrain, deepRoom) != 8*8*4 || countAir(terrain, hillRoom) != 11*11*4 || countAir(terrain, cavity{hillRoom.area, Range{70, 70}}) != 0 || worldtest.GetGroundY(t, w, voxel.ColumnPos{X: 40, Z: 40}) != 64 {
		t.Errorf("%d cells of the deep room and %d of the one in the hill are left", countAir(terrain, deepRoom), countAir(terrain, hillRoom))
	}
}

func TestRestoreNatureFindsNoRoomsInLoweredGround(t *testing.T) {
	hillArea := newArea(0, 0, 127, 127)
	w := newGeneratedWorld(t, voxel.Version24, hillArea)
	applyOperation(t, w, Flatten{Height: 60, TerrainOptions: TerrainOptions{NaturalCover: true}}, newArea(20, 20, 100, 100))
	result := applyOperation(t, w, RestoreNature{}, hillArea)
	if remainingChanges, _ := sumChanges(t, w); remainingChanges.BuiltCount+remainingChanges.DugCount > 0 {
		t.Errorf("%+v is left: %q", remainingChanges, result.Notes())
	}
}

func TestRestoreNatureKeepsShaftIntoNaturalCave(t *testing.T) {
	hillArea := newArea(0, 48, 63, 111)
	w := newGeneratedWorld(t, voxel.Version24, hillArea)
	terrain, blocks := worldtest.TakeSnapshot(t, w), w.Catalogue()
	for pos := range hillArea.Expand(-8).Columns() {
		groundY := blocks.GroundY(terrain.Column(pos))
		caveY := slices.Index(terrain.Column(pos)[:groundY], 0)
		if caveY < 0 || slices.Contains(terrain.Column(pos)[groundY-10:groundY], 0) || terrain.Column(pos).TopY() != groundY {
			continue
		}
		shaft := cavity{pos.Area(), Range{caveY, groundY}}
		applyOperation(t, w, Fill{Heights: shaft.heights}, shaft.area)
		if result := applyOperation(t, w, RestoreNature{}, hillArea); result.Stats.CellCount > 0 {
			t.Errorf("the shaft at %v: %s", pos, result.Summary())
		}
		return
	}
	t.Fatal("no column has a cave")
}

func TestRestoreNatureKeepsEachKindOfEntrance(t *testing.T) {
	room := cavity{newArea(10, 10, 30, 24), Range{56, 58}}
	shaft, crater := cavity{newArea(29, 23, 29, 23), Range{56, 64}}, cavity{newArea(12, 13, 18, 19), Range{59, 64}}
	var stairs []cavity
	for step := range 9 {
		stairs = append(stairs, cavity{newArea(31+step, 12, 31+step, 13), Range{56 + step, min(58+step, 64)}})
	}
	for name, c := range map[string]struct {
		entrance, filledCavities []cavity
		// maxAirCount is the maximum number of air cells that may remain in each element of filledCavities.
		maxAirCount int
	}{
		"shaft":                       {entrance: []cavity{shaft}},
		"stairs":                      {entrance: stairs},
		"shaft in a crater":           {[]cavity{shaft}, []cavity{{newArea(25, 19, 34, 28), Range{62, 64}}}, 3},
		"stairs and a broken roof":    {stairs, []cavity{crater}, 0},
		"only a broken roof":          {nil, []cavity{crater}, 12},
		"only a tunnel from a quarry": {[]cavity{{newArea(31, 15, 40, 15), Range{56, 57}}}, []cavity{{newArea(41, 8, 52, 22), Range{56, 64}}}, 20},
	} {
		w := newFlatWorld(t, append(append([]cavity{room}, c.entrance...), c.filledCavities...)...)
		terrainBefore := worldtest.TakeSnapshot(t, w)
		applyOperation(t, w, RestoreNature{}, newArea(0, 0, 63, 63))
		terrainAfter := worldtest.TakeSnapshot(t, w)
		for _, airBox := range append(c.entrance, room) {
			if countAir(terrainAfter, airBox) != countAir(terrainBefore, airBox) {
				t.Errorf("%s: %d of the %d cells of %v are left", name, countAir(terrainAfter, airBox), countAir(terrainBefore, airBox), airBox)
			}
		}
		for _, airBox := range c.filledCavities {
			if count := countAir(terrainAfter, airBox); count > c.maxAirCount {
				t.Errorf("%s: %d cells of the pit are still open", name, count)
			}
		}
		if !findReachableCells(terrainAfter, w.Catalogue())[room.area.Min][room.heights.Low] {
			t.Errorf("%s: the room is sealed", name)
		}
	}
}

// isNearOpenAir reports whether a column within 3 blocks of cellPos has its ground at y <= cellPos.Y+1.
func isNearOpenAir(terrain worldtest.Terrain, blocks *voxel.Catalogue, cellPos voxel.BlockPos) bool {
	for pos := range cellPos.Column().Area().Expand(3).Columns() {
		if column := terrain.Column(pos); column != nil && blocks.GroundY(column) <= cellPos.Y+1 {
			return true
		}
	}
	return false
}

func TestRestoreNatureLeavesRoomsAndMinesOfRealSavesOpen(t *testing.T) {
	for _, name := range []string{"fujifuji", "lochburn", "yetimor"} {
		w := worldtest.OpenSample(t, name)
		blocks, terrainBefore := w.Catalogue(), worldtest.TakeSnapshot(t, w)
		result := applyOperation(t, w, RestoreNature{}, voxel.Area{})
		terrainAfter := worldtest.TakeSnapshot(t, w)
		reachedBefore, reachedAfter := findReachableCells(terrainBefore, blocks), findReachableCells(terrainAfter, blocks)
		var spaceCount, filledCount, sealedCount, sealedCraftedCount int
		for pos, cells := range reachedBefore {
			for y := range blocks.GroundY(terrainBefore.Column(pos)) - 1 {
				cellPos := pos.At(y)
				if terrainBefore.Cell(cellPos) == 0 && terrainBefore.Cell(cellPos.Add(0, 1, 0)) == 0 { // two air cells, the height of a player
					spaceCount++
					if actual := terrainAfter.Cell(cellPos); (blocks.IsGround(actual) || blocks.Kind(actual) == voxel.KindLiquid) && !isNearOpenAir(terrainBefore, blocks, cellPos) {
						filledCount++
					} else if cells[y] && !reachedAfter[pos][y] {
						sealedCount++
					}
				}
				if cells[y+1] && !reachedAfter[pos][y+1] && blocks.IsCrafted(terrainBefore.Cell(cellPos)) {
					sealedCraftedCount++
				}
			}
		}
		t.Logf("%s: %s Of %d covered cells, %d are filled and %d sealed. %q", name, result.Summary(), spaceCount, filledCount, sealedCount, result.Notes())
		if result.Stats.RemovedBuiltCount > 0 || result.Stats.HazardCounts[stability.Unsupported] > 0 || sealedCraftedCount > 0 || filledCount > 0 || result.Stats.CellCount == 0 {
			t.Errorf("%s: %d crafted blocks are sealed in, %d removed and %d unsupported", name, sealedCraftedCount, result.Stats.RemovedBuiltCount, result.Stats.HazardCounts[stability.Unsupported])
		}
	}
}

func TestFillRoomsKeepsOresAndSurfaceOfOldTerrain(t *testing.T) {
	w, baseArea := worldtest.OpenSample(t, "fujifuji"), newArea(2242, 6254, 2337, 6360)
	applyOperation(t, w, RestoreNature{}, baseArea)
	blocks, terrainBefore := w.Catalogue(), worldtest.TakeSnapshot(t, w)
	applyOperation(t, w, RestoreNature{FillRooms: true}, baseArea)
	terrainAfter := worldtest.TakeSnapshot(t, w)
	filledCount, replacedCount := 0, 0
	for pos := range baseArea.Columns() {
		if terrainBefore.Column(pos) == nil {
			continue
		}
		for y, cell := range terrainBefore.Column(pos) {
			switch actual := terrainAfter.Cell(pos.At(y)); {
			case actual.ID() == cell.ID():
			case !blocks.Block(cell.ID()).Collides && blocks.IsGround(actual):
				filledCount++
			default:
				replacedCount++
			}
		}
	}
	t.Logf("%d cells were filled and %d replaced", filledCount, replacedCount)
	if filledCount < 1000 || replacedCount > filledCount/100 {
		t.Errorf("%d cells were filled and %d replaced", filledCount, replacedCount)
	}
}
