package standing

import (
	"math/rand/v2"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

const groundY = 10

var blocks = voxel.NewCatalogue(voxel.Version24)

// newTestFinder returns a finder for granite up to groundY, with modifyColumn applied to each column.
func newTestFinder(modifyColumn func(voxel.ColumnPos, *voxel.Column)) *Finder {
	return NewFinder(blocks, func(pos voxel.ChunkPos) *rle.Chunk {
		chunk := new(voxel.Chunk)
		for i := range chunk.Columns {
			chunk.Columns[i].Fill(0, groundY, voxel.Granite.Cell())
			modifyColumn(pos.Column(i), &chunk.Columns[i])
		}
		return rle.PackChunk(chunk)
	})
}

func TestFindReturnsNearestPositionOutsideHazard(t *testing.T) {
	for name, c := range map[string]struct {
		modifyColumn func(*voxel.Column)
		expectedX    int
	}{
		"water":  {func(c *voxel.Column) { c.Fill(5, groundY, voxel.Water.Cell()) }, 40},
		"void":   {func(c *voxel.Column) { clear(c[:]) }, 40},
		"cactus": {func(c *voxel.Column) { c[groundY+1] = voxel.Cactus.Cell() }, 40},
		"trunk":  {func(c *voxel.Column) { c[groundY+1], c[groundY+2] = voxel.OakWood.Cell(), voxel.OakLeaves.Cell() }, 40},
		"magma":  {func(c *voxel.Column) { c[groundY] = voxel.Magma.Cell() }, 40 + BurnRadius},
		"fire":   {func(c *voxel.Column) { c[groundY+1] = voxel.Fire.Cell() }, 40 + BurnRadius},
	} {
		f := newTestFinder(func(pos voxel.ColumnPos, column *voxel.Column) {
			if pos.X < 40 {
				c.modifyColumn(column)
			}
		})
		for _, y := range []int{SurfaceY, groundY + 1} {
			actual, isFound := f.Find(Request{Body: Player, Target: voxel.BlockPos{X: 3, Y: y, Z: -7}, Radius: 64, AllowsFall: true})
			if expected := (voxel.BlockPos{X: c.expectedX, Y: groundY + 1, Z: -7}); !isFound || actual != expected {
				t.Errorf("%s, y=%d: actual %v, expected %v", name, y, actual, expected)
			}
		}
		if actual, isFound := f.Find(Request{Body: Player, Target: voxel.BlockPos{Y: SurfaceY}, Radius: 30}); isFound {
			t.Errorf("%s: actual %v within a radius that holds no safe position", name, actual)
		}
	}
}

func TestFindReachesDistantShore(t *testing.T) {
	const shoreX = 600
	f := newTestFinder(func(pos voxel.ColumnPos, column *voxel.Column) {
		if pos.X < shoreX {
			column[groundY] = voxel.Water.Cell()
		}
	})
	actual, _ := f.Find(Request{Body: Player, Target: voxel.BlockPos{Y: SurfaceY}, Radius: MaxRadius})
	if actual.X < shoreX || actual.X > shoreX*11/10 {
		t.Errorf("actual %v for a shore at x=%d", actual, shoreX)
	}
}

func TestFindEntersCaveOnlyIfAllowed(t *testing.T) {
	f := newTestFinder(func(pos voxel.ColumnPos, column *voxel.Column) {
		if pos.X == 2 {
			column.Fill(3, 4, 0)
		}
	})
	r := Request{Body: Player, Target: voxel.BlockPos{Y: 3}, Radius: 64}
	outdoorPos, _ := f.Find(r)
	r.AllowsIndoors = true
	indoorPos, _ := f.Find(r)
	if outdoorPos != (voxel.BlockPos{Y: groundY + 1}) || indoorPos != (voxel.BlockPos{X: 2, Y: 3}) {
		t.Errorf("actual %v outdoors and %v indoors", outdoorPos, indoorPos)
	}
}

func TestFindPutsFishInWaterAndBoatsOnIt(t *testing.T) {
	f := newTestFinder(func(pos voxel.ColumnPos, column *voxel.Column) {
		if pos.X >= 5 {
			column.Fill(6, groundY, voxel.Water.Cell())
		}
	})
	fishPos, _ := f.Find(Request{Body: Body{1, Underwater}, Target: voxel.BlockPos{Y: groundY}, Radius: 64})
	boatPos, _ := f.Find(Request{Body: Body{1, GroundOrWater}, Target: voxel.BlockPos{X: 9, Y: SurfaceY}, Radius: 64})
	if fishPos != (voxel.BlockPos{X: 5, Y: groundY}) || boatPos != (voxel.BlockPos{X: 9, Y: groundY + 1}) {
		t.Errorf("the fish is at %v and the boat at %v", fishPos, boatPos)
	}
}

func TestFindNeverChoosesHazardInRandomTerrain(t *testing.T) {
	palette := []voxel.ID{voxel.Air, voxel.Air, voxel.Air, voxel.Air, voxel.Granite, voxel.Granite, voxel.Water, voxel.Cactus, voxel.OakLeaves}
	f := newTestFinder(func(pos voxel.ColumnPos, column *voxel.Column) {
		rng := rand.New(rand.NewPCG(uint64(pos.X), uint64(pos.Z)))
		for y := range 2 * groundY {
			column[y] = palette[rng.IntN(len(palette))].Cell()
		}
		if rng.IntN(20) == 0 {
			column[rng.IntN(2*groundY)] = []voxel.ID{voxel.Magma, voxel.Fire}[rng.IntN(2)].Cell()
		}
	})
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 500 {
		target := voxel.BlockPos{X: rng.IntN(32), Y: rng.IntN(30), Z: rng.IntN(32)}
		actual, isFound := f.Find(Request{Body: Player, Target: target, Radius: 64, AllowsIndoors: i%2 == 0})
		column, _ := f.Column(actual.Column())
		floorID := column.Cell(actual.Y - 1).ID()
		if !isFound || column.Cell(actual.Y) != 0 || column.Cell(actual.Y+1) != 0 || floorID != voxel.Granite && floorID != voxel.OakLeaves {
			t.Fatalf("target %v gives %v, on block %d", target, actual, floorID)
		}
	}
}
