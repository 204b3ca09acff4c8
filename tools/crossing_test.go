package tools

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"terrace/analysis/stability"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

var crossingArea = newArea(0, 0, 95, 95)

// newSlopeWorld returns a world whose sea level is 64, with grass at getGroundY in crossingArea.
func newSlopeWorld(t *testing.T, getGroundY func(voxel.ColumnPos) int) *world.World {
	w := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, TerrainKind: FlatTerrain, Ground: voxel.Grass, Level: 64, Climate: voxel.NewClimate(8, 8), Area: crossingArea})
	applyOperation(t, w, reshapeTo(getGroundY), crossingArea)
	return w
}

// reshapeTo is an operation that sets the height of the ground.
type reshapeTo func(voxel.ColumnPos) int

func (reshapeTo) Name() string                      { return "Reshape" }
func (reshapeTo) validate(*world.World) error       { return nil }
func (reshapeTo) formatSummary(Result) message.Text { return message.Text{} }

func (op reshapeTo) newApplyFunc(e *executor) applyFunc {
	return newTerrainShaper(e.blocks, TerrainOptions{}).bindRule(func(*executor, voxel.ChunkPos) heightRule {
		return func(pos voxel.ColumnPos, _ int, _ weight) int { return op(pos) }
	})
}

// applyRoute applies op and returns its plan and notes. It fails if op removes a build or leaves a hazard.
func applyRoute(t *testing.T, w *world.World, op Operation) (plan *landscape.Plan, notes string) {
	t.Helper()
	plan, err := PreviewPlan(t.Context(), w, op, Selection{}, Options{})
	worldtest.Must(t, err)
	result := applyOperation(t, w, op, voxel.Area{}, Options{})
	notes = fmt.Sprint(result.Notes())
	if result.Stats.RemovedBuiltCount > 0 || len(result.Stats.LossColumns) > 0 || strings.Contains(notes, bankNote) {
		t.Errorf("%s: warnings at %v: %s", op.Name(), result.Stats.LossColumns, notes)
	}
	return plan, notes
}

// assertWaterConnected fails unless face-adjacent water joins the source of river to its mouth.
func (c *routeCase) assertWaterConnected(river *landscape.Plan) {
	source, mouth := river.Centerline[0], river.Centerline[len(river.Centerline)-1]
	start := source.At(voxel.MaxHeight - 1)
	for start.Y > 0 && !isWaterOrIce(c.world.Catalogue(), c.after.getCell(start)) {
		start.Y--
	}
	isVisited := map[voxel.BlockPos]bool{start: true}
	for queue := []voxel.BlockPos{start}; len(queue) > 0; queue = queue[1:] {
		if queue[0].Column() == mouth {
			return
		}
		for direction := range voxel.DirectionCount {
			if next := queue[0].Step(direction, 1); !isVisited[next] && isWaterOrIce(c.world.Catalogue(), c.after.getCell(next)) {
				isVisited[next] = true
				queue = append(queue, next)
			}
		}
	}
	c.Errorf("%s: the water from %v does not reach %v", c.name, source, mouth)
}

// assertCrossing fails unless the road is complete and walkable, and the river is connected and at rest.
func (c *routeCase) assertCrossing(road, river *landscape.Plan, paving voxel.Cell) {
	c.assertWalkable(road, 1)
	c.assertWaterConnected(river)
	for pos := range river.Bounds().Columns() {
		c.assertWaterStable(pos)
	}
	if index := slices.IndexFunc(road.Centerline, func(pos voxel.ColumnPos) bool { return !isRoadway(road.At(pos)) }); index >= 0 {
		c.Errorf("%s: the road has a gap at %v", c.name, road.Centerline[index])
	}
	for pos, column := range road.Columns() {
		deckY, _ := column.Deck()
		cell, cellBelow := c.after.getCell(pos.At(deckY)), c.after.getCell(pos.At(deckY-1))
		isFalling := stability.HasGravity(cell.ID()) && (cellBelow == 0 || cellBelow.ID() == voxel.Water)
		if column.RoadLevel > 0 && (isFalling || !column.IsBridge && cell != paving) {
			c.Errorf("%s: the paving at %v is %v on %v", c.name, pos.At(deckY), cell.ID(), cellBelow.ID())
			return
		}
	}
}

func TestRiverAndRoadCrossInEitherOrder(t *testing.T) {
	newValley := func(depth int) func(voxel.ColumnPos) int {
		return func(pos voxel.ColumnPos) int { return 84 - depth + min(max(pos.X-54, 42-pos.X, 0), depth) }
	}
	terrains := map[string]func(voxel.ColumnPos) int{
		"sea level":    func(voxel.ColumnPos) int { return 64 },
		"plain":        func(voxel.ColumnPos) int { return 72 },
		"sloping road": func(pos voxel.ColumnPos) int { return 70 + pos.X/3 },
		"steep river":  func(pos voxel.ColumnPos) int { return 110 - pos.Z*2/5 },
		"embankment":   newValley(6),
		"bridge":       newValley(14),
		"road in a cutting below sea level": func(pos voxel.ColumnPos) int {
			return 58 + min(max(pos.Z-56, 40-pos.Z, 0), 8)
		},
	}
	pavings := []voxel.ID{voxel.Gravel, voxel.Planks, voxel.Sand, voxel.Cobblestone, voxel.Granite}
	for name, getGroundY := range terrains {
		t.Run(name, func(t *testing.T) {
			w := newSlopeWorld(t, getGroundY)
			c := newRouteCase(t, w)
			for pos := range crossingArea.Columns() {
				c.before.getColumn(pos)
			}
			for i, paving := range pavings {
				skew, widthIndex := []int{0, 25, -8, -30, 14}[i], (i+len(name))%len(pavings)
				road := Road{Waypoints: []voxel.ColumnPos{{X: 10, Z: 48 - skew}, {X: 86, Z: 48 + skew}}, Width: []int{3, 1, 8, 2, 12}[widthIndex], Block: voxel.NewMix(paving.Cell()), TerrainOptions: naturalOptions}
				river := River{Waypoints: []voxel.ColumnPos{{X: 48, Z: 16}, {X: 48, Z: 78}}, Width: []int{6, 1, 2, 10, 3}[widthIndex], Seed: i, TerrainOptions: naturalOptions}
				for _, ops := range [][2]Operation{{road, river}, {river, road}} {
					c.name = fmt.Sprintf("%+v, then %+v", ops[0], ops[1])
					plans := map[string]*landscape.Plan{}
					for _, op := range ops {
						plan, notes := applyRoute(t, w, op)
						plans[op.Name()] = plan
						if strings.Contains(notes, "'s way") {
							t.Errorf("%s: %s", c.name, notes)
						}
					}
					c.assertCrossing(plans["Road"], plans["River"], paving.Cell())
					c.after.release()
					w.Undo()
					w.Undo()
				}
			}
		})
	}
}

// buildHouse builds a house of planks with a floor at floorY, or none if hasFloor is false.
func buildHouse(t *testing.T, w *world.World, area voxel.Area, floorY int, hasFloor bool) {
	applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: Range{floorY + 1, floorY + 4}}, area)
	applyOperation(t, w, Fill{Heights: Range{floorY + 1, floorY + 3}}, area.Expand(-1))
	if hasFloor {
		applyOperation(t, w, Fill{Block: voxel.NewMix(voxel.Planks.Cell()), Heights: Range{floorY, floorY}}, area)
	}
}

// assertHouseOnLevelGround fails if a cell in house has changed, or the ground within two blocks of it is not level
// with its floor.
func (c *routeCase) assertHouseOnLevelGround(house voxel.Area, floorY int) {
	for pos := range house.Expand(1).Columns() {
		column := c.after.getColumn(pos)
		if house.Contains(pos) && *column != *c.before.getColumn(pos) || !house.Contains(pos) && column.TopY() != floorY {
			c.Errorf("%s: the column at %v has changed; its top is at y=%d", c.name, pos, column.TopY())
			return
		}
	}
}

func TestRoutesLeaveHouseOnLevelGround(t *testing.T) {
	house := newArea(44, 44, 52, 52)
	getRidgeHeight := func(pos voxel.ColumnPos) int { return 80 - min(max(pos.Z-56, 40-pos.Z, 0)/2, 8) }
	getHollowHeight := func(pos voxel.ColumnPos) int { return 72 + min(max(pos.Z-56, 40-pos.Z, 0), 7) }
	for i, getGroundY := range []func(voxel.ColumnPos) int{getRidgeHeight, getHollowHeight} {
		w, floorY := newSlopeWorld(t, getGroundY), getGroundY(house.Center())
		buildHouse(t, w, house, floorY, i == 0)
		c := newRouteCase(t, w)
		for _, x := range []int{48, 56, 60} {
			waypoints := []voxel.ColumnPos{{X: x, Z: 6}, {X: x, Z: 90}}
			for _, op := range []Operation{River{Waypoints: waypoints, Width: 4}, Road{Waypoints: waypoints, Width: 4, Block: voxel.NewMix(voxel.Gravel.Cell())}} {
				c.name = fmt.Sprintf("terrain %d, %T at x=%d", i, op, x)
				for pos := range house.Columns() {
					c.before.getColumn(pos)
				}
				c.applyAndUndo(op, func(plan *landscape.Plan, _ Result) {
					c.assertHouseOnLevelGround(house, floorY)
					if _, isRiver := op.(River); isRiver {
						c.assertWaterConnected(plan)
					}
					for pos, column := range plan.Columns() {
						if groundY := w.Catalogue().GroundY(c.after.getColumn(pos)); column.RoadLevel == 0 && groundY != int(column.GroundY) {
							t.Fatalf("%s: ground at %v = %d, but the preview shows %d", c.name, pos, groundY, column.GroundY)
						}
					}
				})
			}
		}
	}
}

// writeFlowingFalls replaces the waterfalls of plan with flowing water, as earlier releases made them. It skips the
// columns with several higher neighbors, which those releases avoided.
func writeFlowingFalls(t *testing.T, w *world.World, plan *landscape.Plan) {
	tx := w.Begin("Flowing falls")
	for pos, column := range plan.Columns() {
		higherCount := 0
		for _, neighbor := range pos.Neighbors() {
			if plan.At(neighbor).FluidY > column.FluidY {
				higherCount++
			}
		}
		for y := column.FluidY + 1; y <= column.WaterfallY && higherCount == 1; y++ {
			tx.SetCell(pos.At(int(y)), voxel.Water.Cell().WithFlowLevel(1))
		}
	}
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
}

func TestLaterEditsKeepRiverAtRest(t *testing.T) {
	river := River{Waypoints: []voxel.ColumnPos{{X: 48, Z: 10}, {X: 48, Z: 84}}, Width: 3, TerrainOptions: naturalOptions}
	for _, state := range []string{"new", "frozen", "flowing"} {
		w := newSlopeWorld(t, func(pos voxel.ColumnPos) int { return 110 - pos.Z*2/5 })
		plan, _ := applyRoute(t, w, river)
		switch state {
		case "frozen":
			applyOperation(t, w, Climate{Temperature: new(0), Snow: true}, crossingArea)
		case "flowing":
			writeFlowingFalls(t, w, plan)
		}
		c := newRouteCase(t, w)
		tributary := River{Waypoints: []voxel.ColumnPos{{X: 10, Z: 20}, {X: 80, Z: 60}}, Width: 4}
		road := Road{Waypoints: []voxel.ColumnPos{{X: 20, Z: 30}, {X: 80, Z: 50}}, Width: 5, Block: voxel.NewMix(voxel.Gravel.Cell())}
		for _, op := range []Operation{tributary, road} {
			c.name = fmt.Sprintf("%T across a %s river", op, state)
			c.applyAndUndo(op, func(_ *landscape.Plan, result Result) {
				if notes := fmt.Sprint(result.Notes()); op.Name() == "River" && !strings.Contains(notes, "flows into another river") {
					t.Errorf("%s: notes = %s", c.name, notes)
				}
				for pos, column := range plan.Columns() {
					if column.FluidY > 0 && !isWaterOrIce(w.Catalogue(), c.after.getCell(pos.At(int(column.FluidY)))) {
						t.Fatalf("%s: the water at %v is gone", c.name, pos)
					}
				}
			})
		}
		for _, op := range []Operation{Raise{-6, naturalOptions}, Raise{4, naturalOptions}} {
			for _, area := range []voxel.Area{newArea(20, 40, 80, 50), newArea(20, 20, 47, 70)} {
				if result := applyOperation(t, w, op, area); len(result.Stats.LossColumns) > 0 {
					t.Errorf("%+v in %v, at a %s river: %v", op, area, state, result.Notes())
				}
				w.Undo()
			}
		}
	}
}

func TestRiverPassesUnderRoadOnGeneratedTerrain(t *testing.T) {
	w, random := newGeneratedWorld(t, voxel.Version24, newArea(0, 0, 159, 159)), rand.New(rand.NewPCG(7, 1))
	for seed := range 15 {
		center := voxel.ColumnPos{X: 50 + random.IntN(60), Z: 50 + random.IntN(60)}
		paving := []voxel.ID{voxel.Gravel, voxel.Cobblestone, voxel.Sand}[seed%3].Cell()
		skew := random.IntN(61) - 30
		road := Road{Waypoints: []voxel.ColumnPos{center.Add(-35, -skew), center.Add(35, skew)}, Width: 1 + random.IntN(7), Block: voxel.NewMix(paving), TerrainOptions: naturalOptions}
		roadPlan, err := PreviewPlan(t.Context(), w, road, Selection{}, Options{})
		worldtest.Must(t, err)
		applyOperation(t, w, road, crossingArea, Options{})
		c := newRouteCase(t, w)
		river := River{Waypoints: []voxel.ColumnPos{center.Add(0, -30), center.Add(0, 30)}, Width: 1 + random.IntN(9), Seed: seed, TerrainOptions: naturalOptions}
		c.name = fmt.Sprintf("%+v, then %+v", road, river)
		c.applyAndUndo(river, func(plan *landscape.Plan, result Result) {
			c.assertWalkable(roadPlan, 2)
			c.assertWaterConnected(plan)
			if notes := fmt.Sprint(result.Notes()); strings.Contains(notes, "s way") {
				t.Errorf("%s: %s", c.name, notes)
			}
		})
		c.before.release()
		w.Undo()
	}
}

func TestColdRiverLeavesNoIceInTheAir(t *testing.T) {
	area := newArea(-48, 80, 47, 159)
	w := newGeneratedWorld(t, voxel.Version24, area)
	findFloatingIce := func() []voxel.BlockPos {
		terrain := worldtest.TakeSnapshot(t, w)
		return slices.DeleteFunc(terrain.FindCells(func(cell voxel.Cell) bool { return cell.ID() == voxel.Ice }), func(pos voxel.BlockPos) bool {
			cells := getTouchingCells(pos)
			return !area.Expand(-1).Contains(pos.Column()) || slices.ContainsFunc(cells[:], func(other voxel.BlockPos) bool {
				return other != pos && terrain.Cell(other) != 0 && terrain.Cell(other).ID() != voxel.Snow
			})
		})
	}
	floatingBefore := findFloatingIce()
	river := River{Waypoints: []voxel.ColumnPos{{X: 10, Z: 130}, {X: -30, Z: 90}}, Width: 2, TerrainOptions: naturalOptions}
	applyOperation(t, w, river, area, Options{})
	if flowing := worldtest.TakeSnapshot(t, w).FindCells(isFlowingWater); slices.ContainsFunc(flowing, func(pos voxel.BlockPos) bool { return pos.Y > 90 }) {
		t.Error("the river has flowing water, which dries up when the pool above it freezes")
	}
	if result := applyOperation(t, w, Climate{Temperature: new(0), Snow: true}, area); len(result.Stats.LossColumns) > 0 {
		t.Errorf("after freezing: %v", result.Notes())
	}
	if floating := findFloatingIce(); len(floating) > len(floatingBefore) {
		t.Errorf("ice floats at %v, and before the river at %v", floating, floatingBefore)
	}
}
