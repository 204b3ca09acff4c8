package gltf

import (
	"encoding/binary"
	"math"

	"terrace/render/geom"
	"terrace/render/mesh"
	"terrace/render/texture"
)

// The vertex layout, in bytes. The position is at offset 0.
const (
	normalOffset   = 12
	texCoordOffset = 24
	colorOffset    = 28
	vertexSize     = 36
)

func toFloat32(v geom.Vec) [3]float32 {
	return [3]float32{float32(v[geom.X]), float32(v[geom.Y]), float32(v[geom.Z])}
}

// tintToLinear maps an 8-bit tint to the glTF vertex color, which multiplies the texel in linear color space.
var tintToLinear = func() (factors [256]uint16) {
	const gamma = 2.2
	for level := range factors {
		factors[level] = uint16(math.MaxUint16 * math.Pow(min(float64(level)*texture.Gain/255, 1), gamma))
	}
	return factors
}()

func appendQuad(data []byte, q *mesh.Quad, origin geom.Vec) []byte {
	_, edgeS, edgeT := q.Edges()
	normal := edgeS.Cross(edgeT).Normalize()
	for i := range q {
		v := &q[i]
		for _, vector := range [...]geom.Vec{v.Point().Add(origin), normal} {
			for _, value := range toFloat32(vector) {
				data = binary.LittleEndian.AppendUint32(data, math.Float32bits(value))
			}
		}
		opacity := uint16(v.Color[3]) * 0x101
		for _, value := range [...]uint16{v.UV[0], v.UV[1], tintToLinear[v.Color[0]], tintToLinear[v.Color[1]], tintToLinear[v.Color[2]], opacity} {
			data = binary.LittleEndian.AppendUint16(data, value)
		}
	}
	return data
}
