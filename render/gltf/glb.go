// Package gltf writes meshes as one binary glTF 2.0 file, for Blender and the like.
package gltf

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"image/png"
	"io"
	"math"

	"terrace/render"
	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
)

// The numbers that glTF takes from OpenGL.
const (
	unsignedShort = 5123
	unsignedInt   = 5125
	float         = 5126
	vertexBuffer  = 34962
	indexBuffer   = 34963
	nearest       = 9728
)

// object is a JSON object.
type object = map[string]any

// material is the groups of quads that are drawn alike.
type material struct {
	name, alphaMode string
	first, last     mesh.Group
	roughness       float64
}

var materials = []material{
	{"Blocks", "MASK", 0, mesh.Water - 1, 1},
	{"Water", "BLEND", mesh.Water, mesh.Water, 0.2},
	{"Glass", "BLEND", mesh.Glass, mesh.Glass, 0.1},
}

// each calls visit with the material's quads, and where their part lies.
func (m material) each(parts []render.Part, visit func(q *mesh.Quad, origin geom.Vec)) {
	for _, part := range parts {
		start, _ := part.Mesh.Span(m.first)
		_, end := part.Mesh.Span(m.last)
		for i := start; i < end; i++ {
			visit(&part.Mesh.Quads[i], part.Origin)
		}
	}
}

// file is the description of what is written. The bulk is made only as it is written.
type file struct {
	views, accessors, primitives, materials []object
	bulk                                    []func(io.Writer)
	size                                    int
}

// Write writes parts that are not stretched, and have some quads. A block is one metre, and Y is up.
func Write(w io.Writer, name string, parts []render.Part, atlas *texture.Atlas) error {
	var f file
	for _, m := range materials {
		f.addPrimitive(m, parts)
	}
	var img bytes.Buffer
	if err := png.Encode(&img, atlas.Levels[0]); err != nil {
		return err
	}
	imageView := f.addView(object{}, img.Len(), func(w io.Writer) { _, _ = w.Write(img.Bytes()) })
	text, err := json.Marshal(object{
		"asset":  object{"version": "2.0", "generator": "Terrace"},
		"scene":  0,
		"scenes": []object{{"nodes": []int{0}}},
		"nodes":  []object{{"name": name, "mesh": 0}},
		"meshes": []object{{"name": name, "primitives": f.primitives}},
		// With no smaller copies of the atlas, no tile runs into the next.
		"samplers":  []object{{"magFilter": nearest, "minFilter": nearest}},
		"images":    []object{{"name": "Tiles", "mimeType": "image/png", "bufferView": imageView}},
		"textures":  []object{{"sampler": 0, "source": 0}},
		"materials": f.materials, "accessors": f.accessors, "bufferViews": f.views,
		"buffers": []object{{"byteLength": f.size}},
	})
	return errors.Join(err, f.write(w, text))
}

func padding(size int) int { return -size & 3 }

func (f *file) write(to io.Writer, text []byte) error {
	const version, headersSize = 2, 12 + 8 + 8
	text = append(text, "   "[:padding(len(text))]...)
	w := bufio.NewWriter(to) // it keeps the first error for Flush
	put := func(values ...any) {
		for _, value := range values {
			_ = binary.Write(w, binary.LittleEndian, value)
		}
	}
	put([]byte("glTF"), uint32(version), uint32(headersSize+len(text)+f.size))
	put(uint32(len(text)), []byte("JSON"), text)
	put(uint32(f.size), []byte("BIN\x00"))
	for _, write := range f.bulk {
		write(w)
	}
	return w.Flush()
}

func (f *file) addView(view object, size int, write func(io.Writer)) int {
	view["buffer"], view["byteOffset"], view["byteLength"] = 0, f.size, size
	f.views = append(f.views, view)
	f.bulk = append(f.bulk, write, func(w io.Writer) { _, _ = w.Write(make([]byte, padding(size))) })
	f.size += size + padding(size)
	return len(f.views) - 1
}

func (f *file) addAccessor(accessor object) int {
	f.accessors = append(f.accessors, accessor)
	return len(f.accessors) - 1
}

func (f *file) addPrimitive(m material, parts []render.Part) {
	quads, inf := 0, math.Inf(1)
	bounds := geom.Box{Low: geom.Vec{inf, inf, inf}, High: geom.Vec{-inf, -inf, -inf}}
	m.each(parts, func(q *mesh.Quad, origin geom.Vec) {
		quads++
		for i := range q {
			bounds = bounds.Including(q[i].Point().Add(origin))
		}
	})
	if quads == 0 {
		return
	}
	vertices := f.addView(object{"byteStride": vertexSize, "target": vertexBuffer}, 4*quads*vertexSize, func(w io.Writer) {
		var data []byte
		m.each(parts, func(q *mesh.Quad, origin geom.Vec) {
			data = appendQuad(data[:0], q, origin)
			_, _ = w.Write(data)
		})
	})
	indexes := f.addView(object{"target": indexBuffer}, 4*quads*mesh.CornersDrawn, func(w io.Writer) {
		_ = binary.Write(w, binary.LittleEndian, mesh.Triangles(quads))
	})
	attribute := func(offset, component int, kind string) object {
		return object{"bufferView": vertices, "byteOffset": offset, "componentType": component, "normalized": component != float, "type": kind, "count": 4 * quads}
	}
	position := attribute(0, float, "VEC3")
	position["min"], position["max"] = narrowed(bounds.Low), narrowed(bounds.High)
	f.primitives = append(f.primitives, object{
		"material": len(f.materials),
		"indices":  f.addAccessor(object{"bufferView": indexes, "componentType": unsignedInt, "type": "SCALAR", "count": quads * mesh.CornersDrawn}),
		"attributes": object{
			"POSITION": f.addAccessor(position), "NORMAL": f.addAccessor(attribute(normalOffset, float, "VEC3")),
			"TEXCOORD_0": f.addAccessor(attribute(texelOffset, unsignedShort, "VEC2")), "COLOR_0": f.addAccessor(attribute(colorOffset, unsignedShort, "VEC4")),
		},
	})
	f.materials = append(f.materials, object{
		"name": m.name, "alphaMode": m.alphaMode, "doubleSided": m.first == mesh.Water,
		"pbrMetallicRoughness": object{"baseColorTexture": object{"index": 0}, "metallicFactor": 0, "roughnessFactor": m.roughness},
	})
}
