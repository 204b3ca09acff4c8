package voxelize

import (
	"image"
	"image/color"
	"maps"
	"math"
	"runtime"
	"slices"
	"testing"

	"terrace/voxel"
)

func newTestMeshSource(t *testing.T, mesh *Mesh) Source {
	t.Helper()
	source, err := NewMeshSource(mesh)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

// addQuad adds a face that shows the whole texture, from its bottom left corner counterclockwise.
func addQuad(mesh *Mesh, material int32, corners ...[3]float64) {
	i := int32(len(mesh.Positions))
	mesh.Positions = append(mesh.Positions, corners...)
	mesh.TexCoords = [][2]float32{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	mesh.Triangles = append(mesh.Triangles,
		Triangle{[3]int32{i, i + 1, i + 2}, [3]int32{0, 1, 2}, material},
		Triangle{[3]int32{i, i + 2, i + 3}, [3]int32{0, 2, 3}, material})
}

// addBox adds a box of 8 by 8 units from minX to maxX.
func addBox(mesh *Mesh, material int32, minX, maxX float64) {
	bounds := [2][3]float64{{minX, 0, 0}, {maxX, 8, 8}}
	for axis := range 3 {
		for side := range 2 {
			corners := make([][3]float64, 4)
			for i, uv := range [][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
				u, v := (axis+1)%3, (axis+2)%3
				corners[i][axis] = bounds[side][axis]
				corners[i][u] = bounds[uv[0]][u]
				corners[i][v] = bounds[uv[1]][v]
			}
			if side == 0 {
				slices.Reverse(corners)
			}
			addQuad(mesh, material, corners...)
		}
	}
}

// buildSphereMesh returns a unit sphere with vertex colors. holeAngle is the angular radius of a hole at its top.
func buildSphereMesh(holeAngle float64) *Mesh {
	const stepCount = 24
	getPoint := func(row, column int) [3]float64 {
		latitude := holeAngle + (math.Pi-holeAngle)*float64(row)/stepCount
		longitude := 2 * math.Pi * float64(column) / stepCount
		return [3]float64{math.Sin(latitude) * math.Cos(longitude), math.Cos(latitude), math.Sin(latitude) * math.Sin(longitude)}
	}
	mesh := &Mesh{Materials: []Material{{}}}
	for row := range stepCount {
		for column := range stepCount {
			addQuad(mesh, 0, getPoint(row, column), getPoint(row, column+1), getPoint(row+1, column+1), getPoint(row+1, column))
			mesh.Colors = append(mesh.Colors, modelRed, modelGreen, modelBlue, modelRed)
		}
	}
	return mesh
}

// buildTexturedSquare returns a square that faces south.
func buildTexturedSquare(textureSide int, getTexel func(x, y int) color.NRGBA) *Mesh {
	img := image.NewNRGBA(image.Rect(0, 0, textureSide, textureSide))
	for i := range textureSide * textureSide {
		img.SetNRGBA(i%textureSide, i/textureSide, getTexel(i%textureSide, i/textureSide))
	}
	mesh := &Mesh{Materials: []Material{{Texture: NewTexture(img), TexScale: [2]float64{1, 1}}}}
	addQuad(mesh, 0, [3]float64{0, 0, 0}, [3]float64{1, 0, 0}, [3]float64{1, 1, 0}, [3]float64{0, 1, 0})
	return mesh
}

func TestMeshShellIsWatertight(t *testing.T) {
	source := newTestMeshSource(t, buildSphereMesh(0))
	for size := 5; size < 50; size += 3 {
		shell := voxelizeModel(t, source, size, false)
		center := shell.GetIndex(size/2, size/2, size/2)
		filled := voxelizeModel(t, NewGridSource(shell), size, true) // closes no holes
		if shell.Colors[center] != 0 || filled.Colors[center] == 0 {
			t.Errorf("size %d: the center is %x when hollow and %x after a flood fill", size, shell.Colors[center], filled.Colors[center])
		}
	}
}

func TestSolidMeshClosesSmallHoleWithUniformInterior(t *testing.T) {
	const size = 96
	for _, holeAngle := range []float64{0, 0.08} {
		grid := voxelizeModel(t, newTestMeshSource(t, buildSphereMesh(holeAngle)), size, true)
		expected := grid.Colors[grid.GetIndex(size/2, size/2, size/2)]
		for i, actual := range grid.Colors {
			x, y, z := i/size/size-size/2, i%size-size/2, i/size%size-size/2
			if x*x+y*y+z*z < 42*42 && (actual == 0 || actual != expected) {
				t.Fatalf("holeAngle %v: voxel %d,%d,%d from the center is %x, expected the fill %x", holeAngle, x, y, z, actual, expected)
			}
		}
	}
}

func TestBoxesOnVoxelBoundariesKeepTheirSizeAndGap(t *testing.T) {
	mesh := &Mesh{Materials: []Material{{Color: modelRed.RGB()}}}
	addBox(mesh, 0, 0, 20)
	addBox(mesh, 0, 21, 48)
	grid := voxelizeModel(t, newTestMeshSource(t, mesh), 48, true)
	if counts := countVoxelsByColor(grid); !maps.Equal(counts, map[Color]int{modelRed: 47 * 64}) || grid.Colors[grid.GetIndex(20, 4, 4)] != 0 {
		t.Errorf("counts = %v, expected 47 layers of 64 voxels and a gap at x = 20", counts)
	}
}

func TestTextureIsUprightAndTransparent(t *testing.T) {
	texels := [2][2]color.NRGBA{{{R: 255, A: 255}, {G: 255, A: 255}}, {{B: 255, A: 128}, {R: 255}}}
	for _, side := range []int{2, maxTextureSide + 2} {
		mesh := buildTexturedSquare(side, func(x, y int) color.NRGBA { return texels[2*y/side][2*x/side] })
		actual := voxelizeModel(t, newTestMeshSource(t, mesh), 2, false).Colors
		if expected := []Color{modelBlue, modelRed, 0, modelGreen}; !slices.Equal(actual, expected) {
			t.Errorf("texture side %d: colors = %x, expected %x", side, actual, expected)
		}
	}
}

func TestVoxelColorAveragesTexels(t *testing.T) {
	mesh := buildTexturedSquare(64, func(x, _ int) color.NRGBA { return color.NRGBA{R: uint8(x % 4 * 80), A: 255} })
	for _, actual := range voxelizeModel(t, newTestMeshSource(t, mesh), 4, false).Colors {
		if red := actual.RGB().R; red < 110 || red > 130 {
			t.Errorf("color = %v, expected about %v", actual.RGB(), voxel.RGB{R: 120})
		}
	}
}

func TestTextureRepeatsUnlessClamped(t *testing.T) {
	mesh := buildTexturedSquare(2, func(x, _ int) color.NRGBA { return color.NRGBA{R: uint8(255 - 255*x), G: uint8(255 * x), A: 255} })
	mesh.Materials[0].TexOffset[0] = -0.5
	for isClamped, expected := range map[bool]Color{false: modelGreen, true: modelRed} {
		mesh.Materials[0].IsClamped = isClamped
		if actual := voxelizeModel(t, newTestMeshSource(t, mesh), 2, false).Colors[0]; actual != expected {
			t.Errorf("IsClamped %t: color = %x, expected %x", isClamped, actual, expected)
		}
	}
}

func TestInvisibleMeshIsAnError(t *testing.T) {
	if _, err := NewMeshSource(&Mesh{}); err == nil {
		t.Error("NewMeshSource accepts a mesh without triangles")
	}
	source := newTestMeshSource(t, buildTexturedSquare(1, func(int, int) color.NRGBA { return color.NRGBA{} }))
	if _, err := source.Voxelize(t.Context(), 4, false); err == nil {
		t.Error("Voxelize accepts a fully transparent mesh")
	}
}

func TestMeshResultIsIndependentOfCoreCount(t *testing.T) {
	source := newTestMeshSource(t, buildSphereMesh(0.05))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	expected := voxelizeModel(t, source, 70, true)
	runtime.GOMAXPROCS(7)
	if !slices.Equal(voxelizeModel(t, source, 70, true).Colors, expected.Colors) {
		t.Error("the grids for 1 and 7 cores differ")
	}
}
