package opengl

import (
	"cmp"
	"maps"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v2.1/gl"

	"terrace/render/mesh"
)

// maxUnusedQuads limits the quads that are cached in GPU memory but not used by the current frame (16 MB). The
// cache avoids repeated uploads when the camera rotates.
const maxUnusedQuads = 250_000

// bufferCache holds one vertex buffer per mesh, and the shared index buffer.
type bufferCache struct {
	buffersByMesh map[*mesh.Mesh]*vertexBuffer
	frameIndex    uint64
	// indexedQuadCount is the number of quads that the index buffer covers.
	indexedQuadCount int
}

type vertexBuffer struct {
	id            uint32
	lastUsedFrame uint64
}

func newBufferCache() *bufferCache {
	var indexBuffer uint32
	gl.GenBuffers(1, &indexBuffer)
	gl.BindBuffer(gl.ELEMENT_ARRAY_BUFFER, indexBuffer)
	return &bufferCache{buffersByMesh: map[*mesh.Mesh]*vertexBuffer{}}
}

// bindMesh binds the vertex buffer of m, after uploading it if necessary. m must not be empty.
func (b *bufferCache) bindMesh(m *mesh.Mesh) {
	var v mesh.Vertex
	const stride = int32(unsafe.Sizeof(v))
	buffer := b.buffersByMesh[m]
	if buffer == nil {
		buffer = new(vertexBuffer)
		b.buffersByMesh[m] = buffer
		gl.GenBuffers(1, &buffer.id)
		gl.BindBuffer(gl.ARRAY_BUFFER, buffer.id)
		gl.BufferData(gl.ARRAY_BUFFER, len(m.Quads)*int(unsafe.Sizeof(m.Quads[0])), unsafe.Pointer(&m.Quads[0]), gl.STATIC_DRAW)
		b.growIndexBuffer(len(m.Quads))
	}
	buffer.lastUsedFrame = b.frameIndex
	gl.BindBuffer(gl.ARRAY_BUFFER, buffer.id)
	// Some drivers are slow unless each attribute's offset and size are multiples of 4 bytes, so positionAttribute
	// and columnAttribute overlap. The shader ignores the fourth component of the position and the first two
	// components of the column.
	gl.VertexAttribPointerWithOffset(positionAttribute, 4, gl.UNSIGNED_SHORT, false, stride, unsafe.Offsetof(v.Pos))
	gl.VertexAttribPointerWithOffset(texCoordAttribute, 2, gl.UNSIGNED_SHORT, false, stride, unsafe.Offsetof(v.UV))
	gl.VertexAttribPointerWithOffset(colorAttribute, 4, gl.UNSIGNED_BYTE, true, stride, unsafe.Offsetof(v.Color))
	gl.VertexAttribPointerWithOffset(columnAttribute, 4, gl.UNSIGNED_BYTE, false, stride, unsafe.Offsetof(v.Column)-2)
}

const indexSize = 4 // size of one vertex index, in bytes

func (b *bufferCache) growIndexBuffer(quadCount int) {
	if quadCount <= b.indexedQuadCount {
		return
	}
	b.indexedQuadCount = 2 * quadCount
	indexBuffer := mesh.BuildTriangleIndices(b.indexedQuadCount)
	gl.BufferData(gl.ELEMENT_ARRAY_BUFFER, len(indexBuffer)*indexSize, gl.Ptr(indexBuffer), gl.STATIC_DRAW)
}

func drawQuads(start, end int) {
	if end > start {
		gl.DrawElementsWithOffset(gl.TRIANGLES, int32((end-start)*mesh.IndicesPerQuad), gl.UNSIGNED_INT, uintptr(start*mesh.IndicesPerQuad*indexSize))
	}
}

// endFrame evicts the least recently used buffers if the unused ones exceed maxUnusedQuads.
func (b *bufferCache) endFrame() {
	unusedQuadCount := 0
	for m, buffer := range b.buffersByMesh {
		if buffer.lastUsedFrame < b.frameIndex {
			unusedQuadCount += len(m.Quads)
		}
	}
	b.frameIndex++
	if unusedQuadCount <= maxUnusedQuads {
		return
	}
	compareLastUse := func(x, y *mesh.Mesh) int {
		return cmp.Compare(b.buffersByMesh[x].lastUsedFrame, b.buffersByMesh[y].lastUsedFrame)
	}
	for _, m := range slices.SortedFunc(maps.Keys(b.buffersByMesh), compareLastUse) {
		if unusedQuadCount <= maxUnusedQuads*3/4 {
			break
		}
		gl.DeleteBuffers(1, &b.buffersByMesh[m].id)
		delete(b.buffersByMesh, m)
		unusedQuadCount -= len(m.Quads)
	}
}
