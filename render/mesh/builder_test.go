package mesh

import (
	"testing"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

var testBlocks = voxel.NewCatalogue(voxel.Version24)

func createChunk(block voxel.ID, positions ...voxel.BlockPos) *Chunk {
	chunk := new(voxel.Chunk)
	for _, pos := range positions {
		chunk.Columns[pos.Column().Index()][pos.Y] = block.Cell()
	}
	return NewChunk(testBlocks, chunk)
}

func buildMesh(center, eastChunk *Chunk) *Mesh {
	var neighborhood Neighborhood
	neighborhood[1][1], neighborhood[2][1] = center, eastChunk
	return NewBuilder(blockmodel.NewCache(testBlocks, voxel.Palette{}, nil)).Build(&neighborhood, Near)
}

func TestBuildOmitsHiddenFaces(t *testing.T) {
	edgePos := voxel.BlockPos{X: 15, Y: 70, Z: 8}
	singleBlockChunk := createChunk(voxel.Granite, edgePos)
	for name, testCase := range map[string]struct {
		center, east      *Chunk
		expectedQuadCount int
	}{
		"one block":                         {singleBlockChunk, nil, 6},
		"two stacked blocks":                {createChunk(voxel.Granite, edgePos, edgePos.Add(0, 1, 0)), nil, 10},
		"a block in the next chunk":         {singleBlockChunk, createChunk(voxel.Granite, edgePos.Add(1, 0, 0)), 5},
		"water in the next chunk":           {singleBlockChunk, createChunk(voxel.Water, edgePos.Add(1, 0, 0)), 6},
		"a distant block in the next chunk": {singleBlockChunk, createChunk(voxel.Granite, edgePos.Add(2, 0, 0)), 6},
	} {
		if actual := len(buildMesh(testCase.center, testCase.east).Quads); actual != testCase.expectedQuadCount {
			t.Errorf("%s: %d quads, expected %d", name, actual, testCase.expectedQuadCount)
		}
	}
}

func TestPickReturnsNearestBlockWithinMaxDistance(t *testing.T) {
	upperPos := voxel.BlockPos{X: 8, Y: 70, Z: 8}
	mesh := buildMesh(createChunk(voxel.Granite, upperPos, upperPos.Add(0, -5, 0)), nil)
	downwardRay := geom.Ray{Origin: geom.Vec{8.5, 80, 8.5}, Direction: geom.Vec{0, -1, 0}}
	if hit, isFound := mesh.Pick(downwardRay, 100, texture.DefaultAtlas(), false); !isFound || hit.Pos != upperPos || hit.Distance != 9 {
		t.Errorf("the hit is %+v (isFound=%t), expected %v at distance 9", hit, isFound, upperPos)
	}
	if hit, isFound := mesh.Pick(downwardRay, 8, texture.DefaultAtlas(), false); isFound {
		t.Errorf("within 8 blocks, the hit is %+v", hit)
	}
}

// Opposite rays intersect the blocks in opposite orders, so the result must not depend on the quad order.
func TestPickReturnsNearestBlockFromEveryDirection(t *testing.T) {
	center := voxel.BlockPos{X: 8, Y: 70, Z: 8}
	for _, offset := range []voxel.BlockPos{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Z: 1}, {Z: -1}} {
		nearestPos := center.Add(3*offset.X, 3*offset.Y, 3*offset.Z)
		x, y, z := float64(offset.X), float64(offset.Y), float64(offset.Z)
		ray := geom.Ray{Origin: geom.Vec{8.5 + 6*x, 70.5 + 6*y, 8.5 + 6*z}, Direction: geom.Vec{-x, -y, -z}}
		hit, isFound := buildMesh(createChunk(voxel.Granite, center, nearestPos), nil).Pick(ray, 100, texture.DefaultAtlas(), false)
		if !isFound || hit.Pos != nearestPos || hit.Distance != 2.5 {
			t.Errorf("direction %v: hit = %+v (isFound=%t), expected %v at distance 2.5", ray.Direction, hit, isFound, nearestPos)
		}
	}
}
