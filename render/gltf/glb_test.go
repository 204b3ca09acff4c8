package gltf

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"image"
	"image/png"
	"io"
	"slices"
	"testing"

	"terrace/render"
	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
	"terrace/voxel"
)

// parsedFile is the subset of the glTF 2.0 schema that the tests check.
type parsedFile struct {
	Meshes []struct {
		Name       string
		Primitives []struct {
			Attributes        map[string]int
			Indices, Material int
		}
	}
	Materials []struct {
		Name, AlphaMode string
		DoubleSided     bool
	}
	Accessors []struct {
		BufferView, ByteOffset, Count int
		Min, Max                      [3]float32
	}
	BufferViews []struct{ ByteOffset, ByteLength, ByteStride int }
	Images      []struct{ BufferView int }
	binaryChunk []byte
}

func mustSucceed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newTestAtlas() *texture.Atlas {
	img := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	copy(img.Pix, []byte{1, 2, 3, 4, 5, 6, 7, 8})
	return &texture.Atlas{Levels: []*image.NRGBA{img}}
}

// newTestInstance returns an upward-facing unit square at origin.
func newTestInstance(group mesh.Group, origin geom.Vec) render.Instance {
	const size = blockmodel.UnitsPerBlock
	var quad mesh.Quad
	for i, pos := range [4][3]uint16{{0, 0, 0}, {0, 0, size}, {size, 0, size}, {size, 0, 0}} {
		quad[i] = mesh.Vertex{Pos: pos, UV: [2]uint16{uint16(i), 500}, Color: [4]uint8{255, texture.NeutralTint / 2, 0, 0x80}}
	}
	return render.NewInstance(mesh.New(group, []mesh.Quad{quad}), origin)
}

// writeAndParse also checks the headers, lengths and alignment of the GLB container.
func writeAndParse(t *testing.T, name string, instances ...render.Instance) *parsedFile {
	t.Helper()
	var buffer bytes.Buffer
	mustSucceed(t, Write(&buffer, name, instances, newTestAtlas()))
	data := buffer.Bytes()
	if !bytes.HasPrefix(data, []byte("glTF\x02\x00\x00\x00")) || int(binary.LittleEndian.Uint32(data[8:])) != len(data) {
		t.Fatalf("invalid header %q in a file of %d bytes", data[:12], len(data))
	}
	data = data[12:]
	readChunk := func(expectedType string) []byte {
		length := binary.LittleEndian.Uint32(data)
		if string(data[4:8]) != expectedType || length%4 != 0 {
			t.Fatalf("chunk %q has length %d, expected %q and a multiple of 4", data[4:8], length, expectedType)
		}
		chunk := data[8:][:length]
		data = data[8+length:]
		return chunk
	}
	file := new(parsedFile)
	mustSucceed(t, json.Unmarshal(readChunk("JSON"), file))
	file.binaryChunk = readChunk("BIN\x00")
	if len(data) != 0 {
		t.Fatalf("%d bytes follow the binary chunk", len(data))
	}
	return file
}

func readAccessor[T any](t *testing.T, file *parsedFile, index int) []T {
	t.Helper()
	accessor := file.Accessors[index]
	view, values := file.BufferViews[accessor.BufferView], make([]T, accessor.Count)
	data := file.binaryChunk[view.ByteOffset:][:view.ByteLength]
	stride := max(view.ByteStride, binary.Size(values[0]))
	for i := range values {
		_, err := binary.Decode(data[accessor.ByteOffset+i*stride:], binary.LittleEndian, &values[i])
		mustSucceed(t, err)
	}
	return values
}

func TestWritePadsChunksForEveryNameLength(t *testing.T) {
	for _, name := range []string{"a", "ab", "abc", `a "quoted" name`} {
		if actual := writeAndParse(t, name, newTestInstance(mesh.Glass, geom.Vec{})).Meshes[0].Name; actual != name {
			t.Errorf("the mesh name is %q, expected %q", actual, name)
		}
	}
}

func TestWriteMergesInstancesIntoOneIndexedPrimitive(t *testing.T) {
	upGroup := mesh.Group(voxel.Up)
	file := writeAndParse(t, "model", newTestInstance(upGroup, geom.Vec{-4, 2, 0}), newTestInstance(upGroup, geom.Vec{16, 3, 5}))
	primitive := file.Meshes[0].Primitives[0]
	expectedPositions := [][3]float32{{-4, 2, 0}, {-4, 2, 1}, {-3, 2, 1}, {-3, 2, 0}, {16, 3, 5}, {16, 3, 6}, {17, 3, 6}, {17, 3, 5}}
	if actual := readAccessor[[3]float32](t, file, primitive.Attributes["POSITION"]); !slices.Equal(actual, expectedPositions) {
		t.Errorf("the positions are %v, expected %v", actual, expectedPositions)
	}
	expectedIndices := []uint32{0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7}
	if actual := readAccessor[uint32](t, file, primitive.Indices); !slices.Equal(actual, expectedIndices) {
		t.Errorf("the indices are %v, expected %v", actual, expectedIndices)
	}
	accessor := file.Accessors[primitive.Attributes["POSITION"]]
	if accessor.Min != [3]float32{-4, 2, 0} || accessor.Max != [3]float32{17, 3, 6} {
		t.Errorf("the position bounds are %v to %v", accessor.Min, accessor.Max)
	}
}

func TestWriteEncodesNormalsTexCoordsAndLinearColors(t *testing.T) {
	file := writeAndParse(t, "model", newTestInstance(mesh.Glass, geom.Vec{}))
	attributes := file.Meshes[0].Primitives[0].Attributes
	if normal := readAccessor[[3]float32](t, file, attributes["NORMAL"])[3]; normal != [3]float32{0, 1, 0} {
		t.Errorf("the normal is %v, expected +Y", normal)
	}
	if uv := readAccessor[[2]uint16](t, file, attributes["TEXCOORD_0"])[3]; uv != [2]uint16{3, 500} {
		t.Errorf("the texture coordinates are %v, expected 3 and 500", uv)
	}
	expected := [4]uint16{65535, 14262, 0, 0x8080} // 14262 is 65535 × 0.5^2.2
	if actual := readAccessor[[4]uint16](t, file, attributes["COLOR_0"])[3]; actual != expected {
		t.Errorf("the color is %v, expected %v", actual, expected)
	}
}

func TestWriteSelectsMaterialByGroup(t *testing.T) {
	for _, testCase := range []struct {
		group           mesh.Group
		name, alphaMode string
		isDoubleSided   bool
	}{
		{mesh.Group(voxel.South), "Blocks", "MASK", false},
		{mesh.Group(blockmodel.Slanted), "Blocks", "MASK", false},
		{mesh.Water, "Water", "BLEND", true},
		{mesh.Glass, "Glass", "BLEND", false},
	} {
		file := writeAndParse(t, "model", newTestInstance(testCase.group, geom.Vec{}))
		actual := file.Materials[file.Meshes[0].Primitives[0].Material]
		if len(file.Materials) != 1 || actual.Name != testCase.name || actual.AlphaMode != testCase.alphaMode || actual.DoubleSided != testCase.isDoubleSided {
			t.Errorf("the materials are %+v, expected only %+v", file.Materials, testCase)
		}
	}
}

func TestWriteEmbedsAtlasAsPNG(t *testing.T) {
	file := writeAndParse(t, "model", newTestInstance(mesh.Glass, geom.Vec{}))
	view := file.BufferViews[file.Images[0].BufferView]
	img, err := png.Decode(bytes.NewReader(file.binaryChunk[view.ByteOffset:][:view.ByteLength]))
	mustSucceed(t, err)
	if actual, expected := img.(*image.NRGBA).Pix, newTestAtlas().Levels[0].Pix; !bytes.Equal(actual, expected) {
		t.Errorf("the pixels are %v, expected %v", actual, expected)
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestWriteReturnsWriterError(t *testing.T) {
	err := Write(failingWriter{}, "model", []render.Instance{newTestInstance(mesh.Glass, geom.Vec{})}, newTestAtlas())
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("the error is %v, expected the writer's", err)
	}
}
