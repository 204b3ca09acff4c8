package tools

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools/landscape"
	"terrace/voxel"
	"terrace/world"
)

var naturalOptions = TerrainOptions{KeepVegetation: true, NaturalCover: true}

// cellReader caches the chunks of one state of a world.
type cellReader struct {
	t      *testing.T
	world  *world.World
	chunks map[voxel.ChunkPos]*voxel.Chunk
}

func newCellReader(t *testing.T, w *world.World) *cellReader {
	return &cellReader{t, w, map[voxel.ChunkPos]*voxel.Chunk{}}
}

func (r *cellReader) getColumn(pos voxel.ColumnPos) *voxel.Column {
	chunk := r.chunks[pos.Chunk()]
	if chunk == nil {
		chunk = voxel.AcquireChunk()
		_, err := r.world.PredictedView().ReadChunk(pos.Chunk(), chunk)
		worldtest.Must(r.t, err)
		r.chunks[pos.Chunk()] = chunk
	}
	return &chunk.Columns[pos.Index()]
}

func (r *cellReader) getCell(pos voxel.BlockPos) voxel.Cell {
	if uint(pos.Y) >= voxel.MaxHeight {
		return 0
	}
	return r.getColumn(pos.Column())[pos.Y]
}

// release frees the cached chunks.
func (r *cellReader) release() {
	for _, chunk := range r.chunks {
		voxel.ReleaseChunk(chunk)
	}
	clear(r.chunks)
}

// routeCase is a test case for rivers and roads. Each edit is undone, so before stays valid between cases.
type routeCase struct {
	*testing.T
	name          string
	world         *world.World
	waypoints     []voxel.ColumnPos
	width, seed   int
	before, after *cellReader
	// isSupported caches the tree cells of after that do not float.
	isSupported map[voxel.BlockPos]bool
}

func newRouteCase(t *testing.T, w *world.World) *routeCase {
	return &routeCase{T: t, world: w, before: newCellReader(t, w), after: newCellReader(t, w)}
}

// routeArea has coasts, plains, caves and mountains in the worlds of newTestWorld.
var routeArea = newArea(64, 64, 319, 319)

// forEachRoute calls run for routes in three versions. The first route of each version passes the demo cottage.
func forEachRoute(t *testing.T, run func(*routeCase)) {
	for _, version := range []voxel.Version{voxel.Version129, voxel.Version22, voxel.Version24} {
		c := newRouteCase(t, worldtest.NewIsland(t, version, 2))
		c.name, c.width, c.waypoints = fmt.Sprint("the cottage in version ", version), 5, []voxel.ColumnPos{{X: -40, Z: 2}, {X: 50, Z: 12}}
		run(c)

		c = newRouteCase(t, newTestWorld(t, NewWorldOptions{Version: version, Area: routeArea}))
		random, bounds := rand.New(rand.NewPCG(uint64(version), 1)), routeArea.Expand(-24)
		for c.seed = range 24 {
			c.width, c.waypoints = 1+random.IntN(14), []voxel.ColumnPos{bounds.Min.Add(random.IntN(bounds.Width), random.IntN(bounds.Depth))}
			for pointCount := 2 + random.IntN(3); len(c.waypoints) < pointCount; {
				if pos := c.waypoints[len(c.waypoints)-1].Add(random.IntN(101)-50, random.IntN(101)-50); bounds.Contains(pos) {
					c.waypoints = append(c.waypoints, pos)
				}
			}
			c.name = fmt.Sprintf("version %v, seed %d, width %d, through %v", version, c.seed, c.width, c.waypoints)
			run(c)
		}
		c.before.release()
	}
}

// applyAndUndo applies op, checks what holds for every river and road, calls check and undoes the change. It skips
// routes that the planner rejects.
func (c *routeCase) applyAndUndo(op Operation, check func(*landscape.Plan, Result)) {
	plan, err := PreviewPlan(c.Context(), c.world, op, Selection{}, Options{})
	if err != nil && strings.Contains(err.Error(), "runs into itself") || err != nil && strings.Contains(err.Error(), "lies higher") {
		return
	}
	worldtest.Must(c, err)
	affectedColumns := map[voxel.ColumnPos]bool{}
	for pos := range plan.Columns() {
		for neighbor := range pos.Area().Expand(1).Columns() {
			affectedColumns[neighbor] = true
			c.before.getColumn(neighbor)
		}
	}
	result, err := Apply(c.Context(), c.world, op, Selection{}, Options{})
	worldtest.Must(c, err)
	if result.Stats.RemovedBuiltCount > 0 || len(result.Stats.LossColumns) > 0 {
		c.Errorf("%s: at %v: %v", c.name, result.Stats.LossColumns, result.Notes())
	}
	c.isSupported = map[voxel.BlockPos]bool{}
	for pos := range affectedColumns {
		c.assertWaterStable(pos)
		c.assertTreesSupported(pos)
	}
	check(plan, result)
	c.after.release()
	if result.ChunkCount > 0 {
		c.world.Undo()
	}
}

// assertTreesSupported fails if the edit has removed a tree cell at pos and left an adjacent part floating.
func (c *routeCase) assertTreesSupported(pos voxel.ColumnPos) {
	blocks, columnAfter := c.world.Catalogue(), c.after.getColumn(pos)
	isTree := func(cell voxel.Cell) bool { return isLogOrLeaves(blocks, cell) }
	for y, cell := range c.before.getColumn(pos) {
		if !isTree(cell) || columnAfter[y] == cell {
			continue
		}
		for direction := range voxel.DirectionCount {
			start := pos.At(y).Step(direction, 1)
			if isTree(c.after.getCell(start)) && !c.isSupported[start] && c.isFloating(start, isTree) {
				c.Errorf("%s: the part of a tree at %v floats", c.name, start)
				return
			}
		}
	}
}

// isFloating reports whether no cell of the tree at start touches another solid block, not even at a corner.
func (c *routeCase) isFloating(start voxel.BlockPos, isTree func(voxel.Cell) bool) bool {
	isVisited := map[voxel.BlockPos]bool{start: true}
	for stack := []voxel.BlockPos{start}; len(stack) > 0; {
		pos := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for i := range 27 {
			next := pos.Add(i%3-1, 1-i/9, i/3%3-1)
			switch cell := c.after.getCell(next); {
			case c.isSupported[next], !isTree(cell) && c.world.Catalogue().Block(cell.ID()).BlocksFluids:
				maps.Copy(c.isSupported, isVisited)
				return false
			case isTree(cell) && !isVisited[next]:
				isVisited[next] = true
				stack = append(stack, next)
			}
		}
	}
	return true
}

// describeInstability returns the reason why the game would update the water at pos, or "" if it is stable.
func describeInstability(blocks *voxel.Catalogue, getCell func(voxel.BlockPos) voxel.Cell, pos voxel.BlockPos) string {
	isOpen := func(pos voxel.BlockPos) bool {
		return !blocks.ContainsWater(getCell(pos)) && !blocks.Block(getCell(pos).ID()).Collides
	}
	isSource := func(pos voxel.BlockPos) bool {
		return blocks.ContainsWater(getCell(pos)) && getCell(pos).Data()&15 == 0
	}
	sourceCount, openCount := 0, 0
	for _, neighbor := range pos.Column().Neighbors() {
		if isSource(neighbor.At(pos.Y)) {
			sourceCount++
		} else if isOpen(neighbor.At(pos.Y)) {
			openCount++
		}
	}
	switch {
	case !blocks.ContainsWater(getCell(pos)):
		return ""
	case isOpen(pos.Add(0, -1, 0)):
		return "the cell below is open"
	case isSource(pos) && openCount > 0 && !blocks.ContainsWater(getCell(pos.Add(0, -1, 0))):
		return "it is a source on the ground with an open side"
	case isSource(pos):
		return ""
	case !blocks.ContainsWater(getCell(pos.Add(0, -1, 0))):
		return "it flows onto the ground and would spread"
	case sourceCount > 1:
		return "it would become a source"
	case sourceCount == 0 && !blocks.ContainsWater(getCell(pos.Add(0, 1, 0))):
		return "it has no source"
	}
	return ""
}

func (c *routeCase) assertWaterStable(pos voxel.ColumnPos) {
	blocks := c.world.Catalogue()
	for y, cell := range c.after.getColumn(pos) {
		if cell == 0 || !blocks.ContainsWater(cell) {
			continue
		}
		if reason := describeInstability(blocks, c.after.getCell, pos.At(y)); reason != "" && describeInstability(blocks, c.before.getCell, pos.At(y)) == "" {
			c.Errorf("%s: the water at %v is unstable: %s", c.name, pos.At(y), reason)
			return
		}
	}
}

// checkRiver verifies that the river of c descends along its centerline, and returns its number of waterfalls.
func (c *routeCase) checkRiver() (fallCount int) {
	blocks := c.world.Catalogue()
	c.applyAndUndo(River{Waypoints: c.waypoints, Width: c.width, Seed: c.seed, TerrainOptions: naturalOptions}, func(plan *landscape.Plan, result Result) {
		upstreamY := voxel.MaxHeight
		for _, pos := range plan.Centerline {
			column, y := c.after.getColumn(pos), voxel.MaxHeight-1
			for y > 0 && !blocks.IsGround(column[y]) && !isWaterOrIce(blocks, column[y]) {
				y--
			}
			if y > upstreamY || blocks.IsGround(column[y]) {
				if !strings.Contains(fmt.Sprint(result.Notes()), "built in the river's way") {
					c.Errorf("%s: at %v there is %v at %d, after water at %d", c.name, pos, column[y].ID(), y, upstreamY)
				}
				return
			}
			// In winter the top block freezes, and flowing water under it would dry up.
			if slices.ContainsFunc(column[:], isFlowingWater) && plan.At(pos).FluidY > 0 {
				c.Errorf("%s: the water at %v is not all sources", c.name, pos)
			}
			fallCount += min(upstreamY-y, 1)
			upstreamY = y
		}
	})
	return fallCount
}

// findWalkHeight returns the height, in half blocks, at which a player stands at pos near expectedHeight, or 0 if
// there is no headroom.
func (c *routeCase) findWalkHeight(pos voxel.ColumnPos, expectedHeight int) int {
	blocks := c.world.Catalogue()
	isSolid := func(y int) bool { return blocks.Block(c.after.getCell(pos.At(y)).ID()).Collides }
	for y := expectedHeight/2 + 1; y >= expectedHeight/2-3; y-- {
		switch {
		case !isSolid(y) || isSolid(y+1) || isSolid(y+2) || blocks.ContainsWater(c.after.getCell(pos.At(y+1))):
		case blocks.Kind(c.after.getCell(pos.At(y))) == voxel.KindSlab:
			return 2*y + 1
		default:
			return 2*y + 2
		}
	}
	return 0
}

// assertWalkable fails if a step between two columns of the road of plan exceeds maxStep half blocks. It returns the
// number of columns with a slab.
func (c *routeCase) assertWalkable(plan *landscape.Plan, maxStep int) (slabCount int) {
	for pos, column := range plan.Columns() {
		if !isRoadway(column) {
			continue
		}
		height := c.findWalkHeight(pos, int(column.RoadLevel))
		slabCount += height % 2
		for _, neighbor := range pos.Neighbors() {
			if !isRoadway(plan.At(neighbor)) {
				continue
			}
			if neighborHeight := c.findWalkHeight(neighbor, int(column.RoadLevel)); height == 0 || neighborHeight-height > maxStep {
				c.Errorf("%s: from %v to %v the walking height goes from %d to %d half blocks", c.name, pos, neighbor, height, neighborHeight)
				return slabCount
			}
		}
	}
	return slabCount
}

func isRoadway(column landscape.Column) bool { return column.RoadLevel > 0 && !column.HasRailing }

// checkRoad verifies that the road of c is walkable and has no gap.
func (c *routeCase) checkRoad() (pierCount, slabCount int) {
	c.applyAndUndo(Road{Waypoints: c.waypoints, Width: c.width, Block: voxel.NewMix(voxel.Gravel.Cell()), TerrainOptions: naturalOptions}, func(plan *landscape.Plan, result Result) {
		notes, maxStep := fmt.Sprint(result.Notes()), 1
		if strings.Contains(notes, "steep") {
			maxStep = 2
		}
		if slices.ContainsFunc(plan.Centerline, func(pos voxel.ColumnPos) bool { return !isRoadway(plan.At(pos)) }) && !strings.Contains(notes, "built in the road's way") {
			c.Errorf("%s: the road has a gap", c.name)
		}
		slabCount = c.assertWalkable(plan, maxStep)
		for _, column := range plan.Columns() {
			if column.HasPier {
				pierCount++
			}
		}
	})
	return pierCount, slabCount
}

func TestRiversDescendAndRoadsAreWalkable(t *testing.T) {
	var fallCount, pierCount, slabCount int
	forEachRoute(t, func(c *routeCase) {
		fallCount += c.checkRiver()
		piers, slabs := c.checkRoad()
		pierCount, slabCount = pierCount+piers, slabCount+slabs
	})
	if fallCount < 140 || pierCount < 100 || slabCount < 1000 {
		t.Errorf("only %d waterfalls, %d piers and %d slabs were tested", fallCount, pierCount, slabCount)
	}
}

func TestRiverAndRoadKeepExistingRiverStable(t *testing.T) {
	w, random, confluenceCount := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, Area: routeArea}), rand.New(rand.NewPCG(5, 1)), 0
	for seed := range 6 {
		center := routeArea.Center().Add(random.IntN(101)-50, random.IntN(101)-50)
		firstRiver := River{Waypoints: []voxel.ColumnPos{center.Add(-60, 0), center.Add(60, 6)}, Width: 7, Seed: seed, TerrainOptions: naturalOptions}
		if applyOperation(t, w, firstRiver, center.Chunk().Area(), Options{}).ChunkCount == 0 {
			continue
		}
		c := newRouteCase(t, w)
		crossingWaypoints, parallelWaypoints := []voxel.ColumnPos{center.Add(-25, -60), center.Add(-20, 60)}, []voxel.ColumnPos{center.Add(-60, 14), center.Add(0, 20)}
		for _, secondOp := range []Operation{
			River{Waypoints: crossingWaypoints, Width: 5, TerrainOptions: naturalOptions}, River{Waypoints: parallelWaypoints, Width: 5, TerrainOptions: naturalOptions},
			River{Waypoints: []voxel.ColumnPos{center.Add(-60, 0), center.Add(-70, 50)}, Width: 5, TerrainOptions: naturalOptions},
			Road{Waypoints: crossingWaypoints, Width: 3, Block: voxel.NewMix(voxel.Cobblestone.Cell()), TerrainOptions: naturalOptions},
			Road{Waypoints: parallelWaypoints, Width: 3, Block: voxel.NewMix(voxel.Cobblestone.Cell()), TerrainOptions: naturalOptions},
		} {
			c.name = fmt.Sprint(firstRiver.Waypoints, secondOp)
			c.applyAndUndo(secondOp, func(_ *landscape.Plan, result Result) {
				confluenceCount += strings.Count(fmt.Sprint(result.Notes()), "flows into another river")
			})
		}
		c.before.release()
		w.Undo()
	}
	if confluenceCount < 2 {
		t.Errorf("only %d rivers have joined another", confluenceCount)
	}
}

func TestRoadCrossesExistingRoadAtSameHeight(t *testing.T) {
	w, siteArea := newTestWorld(t, NewWorldOptions{Version: voxel.Version24, TerrainKind: FlatTerrain, Ground: voxel.Grass, Level: 70}), voxel.NewArea(voxel.ColumnPos{X: -30, Z: -4}, voxel.ColumnPos{X: 30, Z: 4})
	applyOperation(t, w, Raise{Offset: -8}, siteArea, Options{})
	newRoad := func(from, to voxel.ColumnPos) Road {
		return Road{Waypoints: []voxel.ColumnPos{from, to}, Width: 3, Block: voxel.NewMix(voxel.Cobblestone.Cell())}
	}
	applyOperation(t, w, newRoad(voxel.ColumnPos{X: -25}, voxel.ColumnPos{X: 25}), siteArea, Options{})
	result := applyOperation(t, w, newRoad(voxel.ColumnPos{Z: -50}, voxel.ColumnPos{Z: 50}), siteArea, Options{})
	if notes := fmt.Sprint(result.Notes()); strings.Contains(notes, "road's way") {
		t.Errorf("notes = %s, expected no obstacle", notes)
	}
	getCell := worldtest.TakeSnapshot(t, w)
	for z := -50; z < 50; z++ {
		if height, nextHeight := getCell.Column(voxel.ColumnPos{Z: z}).TopY(), getCell.Column(voxel.ColumnPos{Z: z + 1}).TopY(); max(height-nextHeight, nextHeight-height) > 1 {
			t.Errorf("at %d the road goes from %d to %d", z, height, nextHeight)
		}
	}
}

func TestHydraulicErosionPreservesRiverAndRaiseReportsDraining(t *testing.T) {
	w, siteArea := newTestWorld(t, NewWorldOptions{Version: voxel.Version24}), voxel.NewArea(voxel.ColumnPos{X: 200, Z: 200}, voxel.ColumnPos{X: 319, Z: 319})
	applyOperation(t, w, newLandform(landscape.Mountains, 130, 1), siteArea, Options{})
	applyOperation(t, w, River{Waypoints: []voxel.ColumnPos{siteArea.Center(), siteArea.Min}, Width: 6, TerrainOptions: naturalOptions}, siteArea, Options{})
	findInlandWater := func() []voxel.BlockPos {
		waterPositions := worldtest.TakeSnapshot(t, w).FindCells(w.Catalogue().ContainsWater)
		return slices.DeleteFunc(waterPositions, func(pos voxel.BlockPos) bool { return pos.Y < 68 })
	}
	waterCountBefore := len(findInlandWater())
	applyOperation(t, w, HydraulicErosion{8, 1, naturalOptions}, siteArea, Options{})
	if waterCountAfter := len(findInlandWater()); waterCountAfter != waterCountBefore || waterCountBefore < 100 {
		t.Errorf("erosion left %d of %d blocks of water", waterCountAfter, waterCountBefore)
	}
	if notes := applyOperation(t, w, Raise{5, naturalOptions}, siteArea, Options{}).Notes(); !strings.Contains(fmt.Sprint(notes), "Its water is gone") {
		t.Errorf("after raising the river's bed, the notes are %v", notes)
	}
}
