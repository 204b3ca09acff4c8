package spec

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
)

// worldCase is a world of the property test.
type worldCase struct {
	name string
	// isUnbuilt is true if the world has only generated terrain.
	isUnbuilt bool
	// prepare returns the path of the world, and the column around which it is edited.
	prepare func(t *testing.T, seed int) (path string, center voxel.ColumnPos)
}

// listWorldCases returns the generated worlds, followed by the sample worlds.
func listWorldCases() (cases []worldCase) {
	for _, version := range []voxel.Version{voxel.Version22, voxel.Version24} {
		for _, biome := range []string{"temperate", "cold", "coast"} {
			for _, contents := range []string{"unbuilt", "houses"} {
				cases = append(cases, worldCase{
					name: fmt.Sprintf("%v-%s-%s", version, biome, contents), isUnbuilt: contents == "unbuilt",
					prepare: func(t *testing.T, seed int) (string, voxel.ColumnPos) {
						return generateWorld(t, version, biome, seed, contents == "houses")
					},
				})
			}
		}
	}
	return append(cases,
		newSampleCase("worlds/woodford.scworld", -103, -20), newSampleCase("worlds/punemiau.scworld", 2444, 5860),
		newSampleCase("worlds/lochburn", 28, 55), newSampleCase("worlds/fujifuji", 2304, 6292), newSampleCase("played/game24", -72, -56))
}

func newSampleCase(name string, x, z int) worldCase {
	return worldCase{name: filepath.Base(name), prepare: func(t *testing.T, _ int) (string, voxel.ColumnPos) {
		return samples.GetPath(t, name), voxel.ColumnPos{X: x, Z: z}
	}}
}

// generateWorld saves a world whose stored area is smaller than the edited one, so that edits reach unsaved
// chunks.
func generateWorld(t *testing.T, version voxel.Version, biome string, seed int, hasHouses bool) (path string, center voxel.ColumnPos) {
	options := tools.NewWorldOptions{Name: "Property", Version: version, Seed: int32(seed)}
	if biome == "cold" {
		options.TemperatureOffset = -12
	}
	center = findSite(t, options, biome)
	options.Area = center.Area().Expand(houseSearchRadius + houseRadius + 1)
	w, err := tools.NewWorld(t.Context(), options, nil)
	worldtest.Must(t, err)
	defer func() { worldtest.Must(t, w.Close()) }()
	if hasHouses {
		buildHouses(t, w, center)
	}
	path = filepath.Join(t.TempDir(), "world")
	_, err = w.SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	return path, center
}

const seaLevel = 64

// findSite returns a dry column on uneven ground. biome is "temperate", "cold" or "coast".
func findSite(t *testing.T, options tools.NewWorldOptions, biome string) voxel.ColumnPos {
	const gridSide, gridSpacing = 400, 8
	generator, spawn := options.Preview()
	for i := range gridSide * gridSide {
		center := spawn.Add((i%gridSide-gridSide/2)*gridSpacing, (i/gridSide-gridSide/2)*gridSpacing)
		surface, shoreDistance := generator.SampleColumn(center), generator.ShoreDistance(center)
		if surface.GroundY <= seaLevel || (surface.Climate.Temperature() == 0) != (biome == "cold") || (shoreDistance < 30) != (biome == "coast") {
			continue
		}
		var heights []int
		for face := range uint32(4) {
			heights = append(heights, generator.SampleColumn(stepToFace(center.At(0), face, houseSearchRadius).Column()).GroundY)
		}
		slices.Sort(heights)
		if relief := heights[3] - heights[0]; relief >= 6 && relief <= 12 && heights[1] > seaLevel && heights[0] < seaLevel+2 && (biome != "coast" || heights[0] < seaLevel-1) {
			return center
		}
	}
	t.Fatalf("seed %d has no %s site", options.Seed, biome)
	return spawn
}

// Distances from the center of a site to the center of a house, and from there to its walls, in blocks.
const houseSearchRadius, houseRadius = 14, 3

// groundIDs are the blocks of generated ground, and ice.
var groundIDs = newIDSet(voxel.Dirt, voxel.Grass, voxel.Sand, voxel.Gravel, voxel.Granite, voxel.Sandstone, voxel.Basalt, voxel.Limestone, voxel.Clay, voxel.Ice)

// buildHouses builds one house on the most level plot near center and one on the steepest. It writes the cells
// directly, as a player does.
func buildHouses(t *testing.T, w *world.World, center voxel.ColumnPos) {
	type plot struct {
		area     voxel.Area
		doorstep voxel.BlockPos
		relief   int
	}
	terrain := newWorldSnapshot(t, w)
	var plots []plot
	for pos := range center.Area().Expand(houseSearchRadius).Columns() {
		area, doorstep := pos.Area().Expand(houseRadius), pos.Add(0, houseRadius+1)
		minY, maxY := voxel.MaxHeight, 0
		for columnPos := range area.Expand(1).Columns() {
			y := findTopY(terrain, columnPos, groundIDs)
			minY, maxY = min(minY, y), max(maxY, y)
		}
		if doorstepY := findTopY(terrain, doorstep, groundIDs) + 1; doorstepY > seaLevel && maxY-minY <= 7 {
			plots = append(plots, plot{area, doorstep.At(doorstepY), maxY - minY})
		}
	}
	slices.SortStableFunc(plots, func(a, b plot) int { return cmp.Compare(a.relief, b.relief) })
	for range 2 {
		index := slices.IndexFunc(plots, func(p plot) bool {
			return hasApproach(terrain, p.doorstep)
		})
		if index < 0 {
			t.Skipf("the site at %v has no reachable plots for two houses", center)
		}
		selected := plots[index]
		transaction := w.Begin("House")
		writeHouse(transaction.SetCell, terrain, selected.area, selected.doorstep.Y-1)
		_, err := transaction.Commit(t.Context(), nil)
		worldtest.Must(t, err)
		plots = slices.DeleteFunc(plots, func(p plot) bool { return !p.area.Intersect(selected.area.Expand(3)).Empty() })
		slices.Reverse(plots)
	}
}

// hasApproach reports whether doorstep is reachable from +Z, where the house does not obstruct the path.
func hasApproach(terrain *snapshot, doorstep voxel.BlockPos) bool {
	return canOccupy(terrain, doorstep) && slices.ContainsFunc([]int{0, 1, -1}, func(dy int) bool { return isReachable(terrain, doorstep.Add(0, dy, 1)) })
}

// writeHouse writes a house on area, with a foundation down to the ground, a torch and a door in the +Z wall.
func writeHouse(setCell func(voxel.BlockPos, voxel.Cell), terrain *snapshot, area voxel.Area, floorY int) {
	const height = 4 // from the floor to the roof, in blocks
	for pos := range area.Columns() {
		for y := min(findTopY(terrain, pos, groundIDs)+1, floorY); y <= floorY+height; y++ {
			switch {
			case y <= floorY:
				setCell(pos.At(y), voxel.Cobblestone.Cell())
			case y < floorY+height && area.Expand(-1).Contains(pos):
				setCell(pos.At(y), voxel.Air.Cell())
			default:
				setCell(pos.At(y), voxel.Planks.Cell())
			}
		}
	}
	door := area.Min.Add(houseRadius, 2*houseRadius).At(floorY + 1)
	setCell(door, voxel.WoodenDoor.Cell())
	setCell(door.Add(0, 1, 0), voxel.WoodenDoor.Cell())
	setCell(door.Add(1, 1, -1), voxel.NewCell(voxel.Torch, 2))
}

// newWorldSnapshot returns a snapshot of w, with unsaved chunks as the game generates them. A chunk must be loaded
// before w changes it.
func newWorldSnapshot(t *testing.T, w *world.World) *snapshot {
	return newSnapshot(func(pos voxel.ChunkPos) *voxel.Chunk { return readPredictedChunk(t, w, pos) })
}

// readPredictedChunk returns the chunk at pos with the IDs of version 2.4.
func readPredictedChunk(t *testing.T, w *world.World, pos voxel.ChunkPos) *voxel.Chunk {
	chunk := new(voxel.Chunk)
	_, err := w.PredictedView().ReadChunk(pos, chunk)
	worldtest.Must(t, err)
	if catalog := w.Catalogue(); catalog.Version() < voxel.Version21 {
		for i := range chunk.Columns {
			for y, cell := range &chunk.Columns[i] {
				chunk.Columns[i][y] = catalog.ToCanonical(cell)
			}
		}
	}
	return chunk
}
