package mesh

import (
	"testing"

	"terrace/render/geom"
	"terrace/voxel"
)

// computeLight meshes chunk, and returns functions that look up the sky light and the block light in it.
func computeLight(chunk *testChunk, detail Detail) (getSkyLight, getBlockLight func(x, y, z int) int) {
	builder := newTestBuilder()
	builder.Build(chunk.toNeighborhood(), detail)
	newGetter := func(light []uint8) func(x, y, z int) int {
		return func(x, y, z int) int { return int(light[builder.indexOf(margin+x, y, margin+z)]) }
	}
	return newGetter(builder.skyLight), newGetter(builder.blockLight)
}

func TestSkyLightFallsByOnePerCellAlongTunnel(t *testing.T) {
	chunk := newGroundChunk(10).fillBox(blockPos(1, 5, 8), blockPos(1, 10, 8), voxel.Air).
		fillBox(blockPos(1, 5, 8), blockPos(14, 5, 8), voxel.Air)
	getSkyLight, _ := computeLight(chunk, Near)
	for distance := range 14 {
		if actual := getSkyLight(1+distance, 5, 8); actual != maxLightLevel-distance {
			t.Errorf("the sky light %d cells from the shaft is %d, expected %d", distance, actual, maxLightLevel-distance)
		}
	}
}

func TestWaterAttenuatesSkyLightToMinimum(t *testing.T) {
	getSkyLight, _ := computeLight(newGroundChunk(30).fillBox(blockPos(1, 1, 1), blockPos(14, 30, 14), voxel.Water), Near)
	for y, expected := range map[int]int{30: 15, 27: 12, 19: 4, 1: 4} {
		if actual := getSkyLight(8, y, 8); actual != expected {
			t.Errorf("the sky light at y = %d is %d, expected %d", y, actual, expected)
		}
	}
}

func TestBlockLightFallsWithManhattanDistanceAndStopsAtWalls(t *testing.T) {
	lamp := voxel.WickerLamp.Cell()
	chunk := newGroundChunk(10).fillBox(blockPos(1, 2, 1), blockPos(8, 8, 8), voxel.Air).
		setCell(blockPos(10, 4, 4), 0).setCell(blockPos(4, 4, 4), lamp)
	_, getBlockLight := computeLight(chunk, Near)
	emission := int(testBlocks.LightEmission(lamp))
	for pos, expected := range map[voxel.BlockPos]int{
		blockPos(5, 4, 4): emission - 1, blockPos(2, 7, 5): emission - 6, blockPos(10, 4, 4): 0,
	} {
		if actual := getBlockLight(pos.X, pos.Y, pos.Z); actual != expected {
			t.Errorf("the block light at %v is %d, expected %d", pos, actual, expected)
		}
	}
}

func TestDeepMagmaEmitsLightOnlyInNearMeshes(t *testing.T) {
	chunk := newGroundChunk(20).setCell(blockPos(8, 5, 8), voxel.Magma.Cell()).setCell(blockPos(8, 6, 8), 0)
	for detail, isLit := range map[Detail]bool{Near: true, Far: false} {
		if _, getBlockLight := computeLight(chunk, detail); (getBlockLight(8, 6, 8) > 0) != isLit {
			t.Errorf("detail %d: the block light above the magma is %d", detail, getBlockLight(8, 6, 8))
		}
	}
}

func TestAmbientOcclusionDarkensVerticesNextToWall(t *testing.T) {
	// The wall is on the north side, so it casts no shadow on the floor.
	m := newGroundChunk(3).fillBox(blockPos(0, 4, 7), blockPos(15, 4, 7), voxel.Granite).buildMesh(Near)
	openLight := findQuad(m, Group(voxel.Up), geom.Vec{8.5, 4, 12.5})[0].Light
	for _, vertex := range findQuad(m, Group(voxel.Up), geom.Vec{8.5, 4, 8.5}) {
		if touchesWall := vertex.Point()[geom.Z] == 8; touchesWall != (vertex.Light < openLight) {
			t.Errorf("the light at %v is %d, and %d on open ground", vertex.Point(), vertex.Light, openLight)
		}
	}
}

func TestUnlitDetailHasUniformLight(t *testing.T) {
	m := newGroundChunk(10).fillBox(blockPos(4, 3, 4), blockPos(6, 5, 6), voxel.Air).buildMesh(Unlit)
	for _, quad := range m.Quads {
		for _, vertex := range quad {
			if vertex.Color != m.Quads[0][0].Color {
				t.Fatalf("the color at %v is %v, expected %v", vertex.Point(), vertex.Color, m.Quads[0][0].Color)
			}
		}
	}
}
