package mesh

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

func blockPos(x, y, z int) voxel.BlockPos { return voxel.BlockPos{X: x, Y: y, Z: z} }

// testChunk is an uncompressed chunk with helpers for filling and meshing it.
type testChunk struct{ voxel.Chunk }

// fillBox sets the cells between the corners from and to, inclusive.
func (c *testChunk) fillBox(from, to voxel.BlockPos, id voxel.ID) *testChunk {
	for column := range voxel.NewArea(from.Column(), to.Column()).Columns() {
		c.Columns[column.Index()].Fill(from.Y, to.Y, id.Cell())
	}
	return c
}

func (c *testChunk) setCell(pos voxel.BlockPos, cell voxel.Cell) *testChunk {
	c.Columns[pos.Column().Index()][pos.Y] = cell
	return c
}

// newGroundChunk returns a chunk with granite from y = 0 to topY.
func newGroundChunk(topY int) *testChunk {
	return new(testChunk).fillBox(blockPos(0, 0, 0), blockPos(15, topY, 15), voxel.Granite)
}

func newTestBuilder() *Builder {
	return NewBuilder(blockmodel.NewCache(testBlocks, voxel.DefaultPalette(), nil))
}

func (c *testChunk) toNeighborhood() *Neighborhood {
	return &Neighborhood{1: {1: NewChunk(testBlocks, &c.Chunk)}}
}

func (c *testChunk) buildMesh(detail Detail) *Mesh {
	return newTestBuilder().Build(c.toNeighborhood(), detail)
}

// findQuad returns the quad of group whose center is at center, or nil.
func findQuad(m *Mesh, group Group, center geom.Vec) *Quad {
	quads := m.GroupQuads(group)
	for i := range quads {
		if quads[i][0].Point().Add(quads[i][2].Point()).Mul(0.5).Sub(center).Length() < 0.01 {
			return &quads[i]
		}
	}
	return nil
}

func TestBuildEmitsOneOutwardQuadPerExposedFace(t *testing.T) {
	rng, chunk, isFilled := rand.New(rand.NewPCG(1, 2)), new(testChunk), map[voxel.BlockPos]bool{}
	for range 1500 {
		pos := blockPos(rng.IntN(16), rng.IntN(6), rng.IntN(16))
		chunk.setCell(pos, voxel.Granite.Cell())
		isFilled[pos] = true
	}
	m := chunk.buildMesh(Near)
	for side := range voxel.DirectionCount {
		expected, actual := map[voxel.BlockPos]int{}, map[voxel.BlockPos]int{}
		for pos := range isFilled {
			if !isFilled[pos.Step(side, 1)] {
				expected[pos]++
			}
		}
		for _, quad := range m.GroupQuads(Group(side)) {
			corner, edgeS, edgeT := quad.Edges()
			normal := edgeS.Cross(edgeT)
			if normal.Sub(geom.CellOrigin(side.Offset())).Length() > 1e-9 {
				t.Fatalf("a quad in group %d has the normal %v", side, normal)
			}
			actual[corner.Add(edgeS.Add(edgeT).Sub(normal).Mul(0.5)).Cell()]++
		}
		if !reflect.DeepEqual(actual, expected) {
			t.Errorf("direction %d: the faces of %d cells differ from the %d expected", side, len(actual), len(expected))
		}
	}
}

func TestBuildCullsFacesByOcclusionAndCullGroup(t *testing.T) {
	for _, testCase := range []struct {
		name         string
		lower, upper voxel.ID
		quadCount    int
	}{
		{"glass on glass", voxel.Glass, voxel.Glass, 10},
		{"glass on granite", voxel.Granite, voxel.Glass, 11},
		{"two kinds of glass", voxel.Glass, voxel.FramedGlass, 12},
		{"two kinds of leaves", voxel.OakLeaves, voxel.BirchLeaves, 10},
		{"a slab on granite", voxel.Granite, voxel.StoneSlab, 10},
		{"granite above a slab", voxel.StoneSlab, voxel.Granite, 12},
		{"water on water", voxel.Water, voxel.Water, 10},
		{"water on granite", voxel.Granite, voxel.Water, 11},
	} {
		chunk := new(testChunk).setCell(blockPos(8, 5, 8), testCase.lower.Cell()).setCell(blockPos(8, 6, 8), testCase.upper.Cell())
		if actual := len(chunk.buildMesh(Near).Quads); actual != testCase.quadCount {
			t.Errorf("%s: %d quads, expected %d", testCase.name, actual, testCase.quadCount)
		}
	}
}

func TestBuildGroupsQuadsByMedium(t *testing.T) {
	for id, group := range map[voxel.ID]Group{voxel.Glass: Glass, voxel.Water: Water, voxel.TallGrass: Group(blockmodel.Slanted)} {
		m := new(testChunk).setCell(blockPos(8, 5, 8), id.Cell()).buildMesh(Near)
		if count := len(m.GroupQuads(group)); count == 0 || count != len(m.Quads) {
			t.Errorf("block %d has %d of %d quads in group %d, expected all", id, count, len(m.Quads), group)
		}
	}
}

func TestBuildHandlesMissingChunkAndMaximumHeight(t *testing.T) {
	if m := newTestBuilder().Build(&Neighborhood{}, Near); len(m.Quads) != 0 {
		t.Errorf("a missing chunk has %d quads", len(m.Quads))
	}
	m := new(testChunk).setCell(blockPos(15, voxel.MaxHeight-1, 0), voxel.Granite.Cell()).buildMesh(Far)
	expected := geom.Box{Min: geom.Vec{15, voxel.MaxHeight - 1, 0}, Max: geom.Vec{16, voxel.MaxHeight, 1}}
	if len(m.Quads) != 6 || m.Bounds != expected {
		t.Errorf("%d quads in %v, expected 6 in %v", len(m.Quads), m.Bounds, expected)
	}
}

func TestReusedBuilderMatchesNewBuilder(t *testing.T) {
	builder, chunk := newTestBuilder(), newGroundChunk(3).setCell(blockPos(2, 4, 2), voxel.Water.Cell())
	firstMesh := builder.Build(newGroundChunk(40).setCell(blockPos(5, 41, 5), voxel.Magma.Cell()).toNeighborhood(), Near)
	firstQuads := slices.Clone(firstMesh.Quads)
	if !reflect.DeepEqual(builder.Build(chunk.toNeighborhood(), Near), chunk.buildMesh(Near)) {
		t.Error("the second mesh differs from that of a new builder")
	}
	if !slices.Equal(firstMesh.Quads, firstQuads) {
		t.Error("the second Build modified the first mesh")
	}
}

func TestFarDetailOmitsCavesButKeepsRoomsAboveGround(t *testing.T) {
	chunk := newGroundChunk(10).fillBox(blockPos(4, 3, 4), blockPos(6, 5, 6), voxel.Air).
		fillBox(blockPos(3, 11, 3), blockPos(7, 15, 7), voxel.Planks).fillBox(blockPos(4, 11, 4), blockPos(6, 14, 6), voxel.Air)
	nearMesh, farMesh := chunk.buildMesh(Near), chunk.buildMesh(Far)
	caveFloor, roomFloor := geom.Vec{5.5, 3, 5.5}, geom.Vec{5.5, 11, 5.5}
	if findQuad(nearMesh, Group(voxel.Up), caveFloor) == nil || findQuad(farMesh, Group(voxel.Up), caveFloor) != nil {
		t.Error("expected the cave floor in the near mesh only")
	}
	if findQuad(farMesh, Group(voxel.Up), roomFloor) == nil {
		t.Error("the far mesh lacks the floor of the closed room")
	}
}

func TestDoorUsesUpperModelAboveAnotherDoor(t *testing.T) {
	m := new(testChunk).fillBox(blockPos(8, 5, 8), blockPos(8, 6, 8), voxel.WoodenDoor).buildMesh(Unlit)
	for y, name := range map[float64]string{5.5: "wooden_door", 6.5: "wooden_door_top"} {
		const tileSpan = 1 << 16 / texture.TilesPerRow
		u, v := findQuad(m, Group(voxel.South), geom.Vec{8.5, y, 9}).UV(0.5, 0.5)
		expected, _ := texture.LookupTile(name)
		if actual := texture.Tile(v/tileSpan*texture.TilesPerRow + u/tileSpan); actual != expected {
			t.Errorf("the tile at y = %v is %d, expected %d (%s)", y, actual, expected, name)
		}
	}
}

func TestWaterSurfaceIsLoweredAndMoreOpaqueWhenDeep(t *testing.T) {
	getSurfaceAlpha := func(groundY int) uint8 {
		m := newGroundChunk(groundY).fillBox(blockPos(0, groundY+1, 0), blockPos(15, 20, 15), voxel.Water).buildMesh(Near)
		surfaceQuad := findQuad(m, Water, geom.Vec{8.5, 20.875, 8.5})
		if surfaceQuad == nil {
			t.Fatal("no water surface at 7/8 of the top cell")
		}
		return surfaceQuad[0].Color[3]
	}
	if shallowAlpha, deepAlpha := getSurfaceAlpha(19), getSurfaceAlpha(5); shallowAlpha > 160 || deepAlpha < 230 {
		t.Errorf("alpha is %d for shallow and %d for deep water, expected at most 160 and at least 230", shallowAlpha, deepAlpha)
	}
}

func TestNewChunkComputesSurfaceHeights(t *testing.T) {
	for id, expected := range map[voxel.ID]int16{voxel.Water: 7, voxel.Ice: 7, voxel.Sand: 7, voxel.OakLeaves: 4, voxel.Planks: 4} {
		chunk := newGroundChunk(3).setCell(blockPos(0, 6, 0), id.Cell())
		if actual := NewChunk(testBlocks, &chunk.Chunk).SurfaceHeights[0]; actual != expected {
			t.Errorf("with block %d at y = 6 the surface height is %d, expected %d", id, actual, expected)
		}
	}
}

func TestBuildOverlayOmitsFacesInsideTheSet(t *testing.T) {
	cells := []voxel.BlockPos{blockPos(-2, 5, 19), blockPos(-1, 5, 19)}
	contains := func(pos voxel.BlockPos) bool { return slices.Contains(cells, pos) || pos == blockPos(0, 5, 19) }
	m := BuildOverlay(slices.Values(cells), contains, voxel.RGB{R: 255}, 0.4)
	expectedBounds := geom.Box{Min: geom.Vec{14, 5, 3}, Max: geom.Vec{16, 6, 4}}
	if count := len(m.GroupQuads(Glass)); count != 9 || m.Bounds != expectedBounds || m.Quads[0][0].Color[3] != 102 {
		t.Errorf("%d quads in %v with color %v, expected 9 in %v with alpha 102", count, m.Bounds, m.Quads[0][0].Color, expectedBounds)
	}
}

func TestPickReportsDirectionOfEachSide(t *testing.T) {
	pos := blockPos(8, 5, 8)
	m := new(testChunk).setCell(pos, voxel.Granite.Cell()).buildMesh(Near)
	for side := range voxel.DirectionCount {
		ray := geom.Ray{Origin: geom.CellCenter(pos.Step(side, 3)), Direction: geom.CellOrigin(side.Opposite().Offset())}
		hit, found := m.Pick(ray, 100, texture.DefaultAtlas(), false)
		if expected := (Hit{pos, side, 2.5}); !found || hit != expected {
			t.Errorf("the hit is %+v (found=%t), expected %+v", hit, found, expected)
		}
	}
}

func TestPickIgnoresWaterOnRequest(t *testing.T) {
	m := newGroundChunk(3).fillBox(blockPos(0, 4, 0), blockPos(15, 6, 15), voxel.Water).buildMesh(Near)
	ray := geom.Ray{Origin: geom.Vec{8.5, 20, 8.5}, Direction: geom.Vec{0, -1, 0}}
	for ignoreWater, expectedY := range map[bool]int{false: 6, true: 3} {
		if hit, _ := m.Pick(ray, 100, texture.DefaultAtlas(), ignoreWater); hit.Pos != blockPos(8, expectedY, 8) {
			t.Errorf("ignoreWater=%t: the hit is at %v, expected y = %d", ignoreWater, hit.Pos, expectedY)
		}
	}
}
