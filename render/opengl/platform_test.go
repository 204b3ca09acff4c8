package opengl

import (
	"testing"
	"unsafe"

	"github.com/go-gl/gl/v2.1/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"terrace/dev/worldtest"
	"terrace/render/mesh"
)

func TestVertexAttributesAreAlignedToFourBytes(t *testing.T) {
	runWithRenderer(t, func(r *Renderer) {
		r.buffers.bindMesh(mesh.New(mesh.Glass, make([]mesh.Quad, 1)))
		for attribute := range uint32(attributeCount) {
			var offset uintptr
			var componentCount, componentType, stride int32
			gl.GetVertexAttribPointerv(attribute, gl.VERTEX_ATTRIB_ARRAY_POINTER, (*unsafe.Pointer)(unsafe.Pointer(&offset)))
			gl.GetVertexAttribiv(attribute, gl.VERTEX_ATTRIB_ARRAY_SIZE, &componentCount)
			gl.GetVertexAttribiv(attribute, gl.VERTEX_ATTRIB_ARRAY_TYPE, &componentType)
			gl.GetVertexAttribiv(attribute, gl.VERTEX_ATTRIB_ARRAY_STRIDE, &stride)
			byteSize := componentCount * map[int32]int32{gl.UNSIGNED_BYTE: 1, gl.UNSIGNED_SHORT: 2}[componentType]
			if offset%4 != 0 || byteSize%4 != 0 || byteSize == 0 || stride%4 != 0 {
				t.Errorf("attribute %d has offset %d, size %d and stride %d; expected multiples of 4", attribute, offset, byteSize, stride)
			}
		}
	})
}

func TestOpenOverridesInheritedOpenGLESHints(t *testing.T) {
	runWithRenderer(t, func(*Renderer) {
		// Fyne leaves these hints set on ARM.
		glfw.WindowHint(glfw.ClientAPI, glfw.OpenGLESAPI)
		glfw.WindowHint(glfw.ContextVersionMajor, 2)
		glfw.WindowHint(glfw.ContextVersionMinor, 0)
		context, err := Open()
		worldtest.Must(t, err)
		defer context.Close()
		if api := context.window.GetAttrib(glfw.ClientAPI); api != glfw.OpenGLAPI {
			t.Errorf("the client API is %#x, expected desktop OpenGL", api)
		}
	})
}
