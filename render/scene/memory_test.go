package scene

import (
	"image"
	"runtime"
	"testing"
	"weak"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/voxel/rle"
)

func TestSoftwareRendererReleasesMeshesAfterDraw(t *testing.T) {
	icons := NewIconCache(blocks, voxel.DefaultPalette(), texture.DefaultAtlas())
	var column voxel.Column
	column[0] = voxel.Granite.Cell()
	terrainMesh := icons.builder.Build(&mesh.Neighborhood{1: {1: {Columns: &rle.Chunk{rle.Pack(&column)}}}}, mesh.Near)
	frame := NewOrthographicFrame(Model{render.NewInstance(terrainMesh, geom.Vec{})}, geom.Camera{Pitch: 0.5}, geom.Vec{0.5, 0.5, 0.5}, image.Pt(16, 16), 8)
	frame.Atlas = texture.DefaultAtlas()
	var renderer render.SoftwareRenderer
	renderer.Draw(t.Context(), frame, image.NewRGBA(image.Rect(0, 0, 16, 16)), 1)
	weakMesh := weak.Make(terrainMesh)
	runtime.GC()
	if weakMesh.Value() != nil {
		t.Error("the mesh is still reachable after Draw")
	}
	runtime.KeepAlive(&renderer)
}
