// Package mesh converts a chunk to its visible quads, with baked lighting. Both renderers and pointer picking use
// these meshes.
package mesh

import (
	"slices"

	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/texture"
	"terrace/voxel"
)

// Vertex is a corner of a [Quad], in the layout of the GPU vertex buffer. Column and Light pad Pos, so that UV and
// Color are aligned to 4 bytes.
type Vertex struct {
	// Pos is the offset from the mesh's origin, in model units ([blockmodel.UnitsPerBlock]).
	Pos [3]uint16
	// Column is the [voxel.ColumnPos.Index] of the quad's block.
	Column uint8
	// Light is the brightness without the tint. It multiplies the overlay texture color.
	Light uint8
	// UV ranges from 0 to 65,535 over the atlas.
	UV [2]uint16
	// Color is the tint multiplied by the light, followed by alpha.
	Color [4]uint8
}

// Point returns the position in blocks.
func (v *Vertex) Point() geom.Vec {
	return geom.Vec{float64(v.Pos[0]), float64(v.Pos[1]), float64(v.Pos[2])}.Mul(1.0 / blockmodel.UnitsPerBlock)
}

// Quad is a rectangle with counterclockwise winding. Vertex colors are interpolated over the two triangles that
// share vertices 0 and 2.
type Quad [4]Vertex

// IndicesPerQuad is the number of vertex indices of a quad's two triangles.
const IndicesPerQuad = 6

// BuildTriangleIndices returns the index buffer for quadCount consecutive quads.
func BuildTriangleIndices(quadCount int) []uint32 {
	indices := make([]uint32, 0, quadCount*IndicesPerQuad)
	for firstVertex := uint32(0); len(indices) < cap(indices); firstVertex += 4 {
		indices = append(indices, firstVertex, firstVertex+1, firstVertex+2, firstVertex, firstVertex+2, firstVertex+3)
	}
	return indices
}

// Group identifies quads that are drawn with the same state. Values up to [blockmodel.Slanted] are opaque groups,
// and equal the direction of their faces.
type Group int

// The translucent groups.
const (
	Water Group = Group(blockmodel.Slanted) + 1 + iota // double-sided
	Glass
	GroupCount
)

// Mesh is an immutable list of quads.
type Mesh struct {
	// Quads is sorted by group.
	Quads []Quad
	// Signs is empty unless the mesh has the detail Near.
	Signs []Sign
	// Bounds is in blocks from the mesh's origin.
	Bounds    geom.Box
	groupEnds [GroupCount]int
}

// New returns a mesh with a copy of quads, all in group g.
func New(g Group, quads []Quad) *Mesh {
	var q quadBuffer
	q[g] = quads
	return q.flush()
}

// GroupRange returns the range [start, end) of group g in Quads.
func (m *Mesh) GroupRange(g Group) (start, end int) {
	if g > 0 {
		start = m.groupEnds[g-1]
	}
	return start, m.groupEnds[g]
}

// GroupQuads returns the quads of group g.
func (m *Mesh) GroupQuads(g Group) []Quad {
	start, end := m.GroupRange(g)
	return m.Quads[start:end]
}

// MayFace reports whether a quad of group g can be front-facing from eye, which is in blocks from the mesh's
// origin.
func (m *Mesh) MayFace(g Group, eye geom.Vec) bool {
	if g >= Group(blockmodel.Slanted) {
		return true
	}
	side := voxel.Direction(g)
	if blockmodel.Sign(side) > 0 {
		return eye[blockmodel.Axis(side)] > m.Bounds.Min[blockmodel.Axis(side)]
	}
	return eye[blockmodel.Axis(side)] < m.Bounds.Max[blockmodel.Axis(side)]
}

// quadBuffer accumulates the quads of one mesh by group. Its memory is reused for the next mesh.
type quadBuffer [GroupCount][]Quad

// shade holds the light multipliers and the opacity of a vertex. 1 leaves a channel unchanged.
type shade struct{ red, green, blue, opacity float32 }

// appendFace appends the quad of f, positioned at cell within the chunk.
func (q *quadBuffer) appendFace(f *blockmodel.Face, cell blockmodel.Point, tint voxel.RGB, shades *[4]shade, isMirrored bool) {
	const tileSpan, margin = 1 << 16 / texture.TilesPerRow, 8 // the margin prevents bleeding from adjacent tiles
	toByte := func(v float32) uint8 { return uint8(min(v, 255)) }
	// Triangulate along the brighter diagonal. Otherwise the shadow of one dark corner would stretch along the
	// diagonal.
	firstVertex := 0
	if shades[0].green+shades[2].green < shades[1].green+shades[3].green {
		firstVertex = 1
	}
	var quad Quad
	for i := range quad {
		c := (firstVertex + i) % 4
		p, texCoord, s := f.Corners[c], f.TexCoords[c], shades[c]
		if isMirrored {
			texCoord[0] = blockmodel.UnitsPerBlock - texCoord[0]
		}
		quad[i] = Vertex{
			Pos: [3]uint16{
				uint16(cell[0]*blockmodel.UnitsPerBlock + p[0]),
				uint16(cell[1]*blockmodel.UnitsPerBlock + p[1]),
				uint16(cell[2]*blockmodel.UnitsPerBlock + p[2]),
			},
			UV: [2]uint16{
				uint16(int(f.Tile)%texture.TilesPerRow*tileSpan + margin + texCoord[0]*(tileSpan-2*margin)/blockmodel.UnitsPerBlock),
				uint16(int(f.Tile)/texture.TilesPerRow*tileSpan + margin + texCoord[1]*(tileSpan-2*margin)/blockmodel.UnitsPerBlock),
			},
			Color: [4]uint8{
				toByte(float32(tint.R) * s.red),
				toByte(float32(tint.G) * s.green),
				toByte(float32(tint.B) * s.blue),
				toByte(255 * s.opacity),
			},
			Column: uint8(voxel.ColumnPos{X: cell[0], Z: cell[2]}.Index()),
			Light:  toByte(240 * s.green),
		}
	}
	group := [...]Group{blockmodel.Opaque: Group(f.Direction), blockmodel.Water: Water, blockmodel.Glass: Glass}[f.Medium]
	q[group] = append(q[group], quad)
}

// flush returns the accumulated quads as a mesh, and empties the buffer.
func (q *quadBuffer) flush() *Mesh {
	m := &Mesh{Quads: slices.Concat(q[:]...)}
	end := 0
	for g := range q {
		end += len(q[g])
		m.groupEnds[g], q[g] = end, q[g][:0]
	}
	if end == 0 {
		return m
	}
	minVertex, maxVertex := m.Quads[0][0], m.Quads[0][0]
	for i := range m.Quads {
		for c := range m.Quads[i] {
			for axis, coordinate := range m.Quads[i][c].Pos {
				minVertex.Pos[axis] = min(minVertex.Pos[axis], coordinate)
				maxVertex.Pos[axis] = max(maxVertex.Pos[axis], coordinate)
			}
		}
	}
	m.Bounds = geom.Box{Min: minVertex.Point(), Max: maxVertex.Point()}
	return m
}
