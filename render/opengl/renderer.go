package opengl

import (
	"errors"
	"image"
	"runtime"
	"slices"

	"github.com/go-gl/gl/v2.1/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"terrace/render"
	"terrace/render/mesh"
)

// Renderer renders frames in a [Context]. Only the goroutine that created it may use it.
type Renderer struct {
	opaqueProgram, translucentProgram, skyProgram *program
	buffers                                       *bufferCache
	images                                        *imageResources
	// fullScreenTriangle is the vertex buffer of a triangle that covers the viewport.
	fullScreenTriangle uint32
}

// NewRenderer locks the calling goroutine to its thread, makes c current there and compiles the shaders.
func (c *Context) NewRenderer() (*Renderer, error) {
	runtime.LockOSThread()
	c.window.MakeContextCurrent()
	r := &Renderer{buffers: newBufferCache(), images: newImageResources()}
	var errs [3]error
	r.opaqueProgram, errs[0] = newProgram(meshVertexShader, "#define OPAQUE\n"+meshFragmentShader)
	r.translucentProgram, errs[1] = newProgram(meshVertexShader, meshFragmentShader)
	r.skyProgram, errs[2] = newProgram(skyVertexShader, skyFragmentShader)
	corners := []float32{-1, -1, -1, 3, 3, -1}
	gl.GenBuffers(1, &r.fullScreenTriangle)
	gl.BindBuffer(gl.ARRAY_BUFFER, r.fullScreenTriangle)
	gl.BufferData(gl.ARRAY_BUFFER, 4*len(corners), gl.Ptr(corners), gl.STATIC_DRAW)
	gl.Enable(gl.DEPTH_TEST)
	gl.FrontFace(gl.CW) // the image is rendered upside down
	gl.BlendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE)
	if err := errors.Join(append(errs[:], checkGLError())...); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close detaches the context and unlocks the thread. [Context.Close] frees the GPU resources.
func (*Renderer) Close() {
	glfw.DetachCurrentContext()
	runtime.UnlockOSThread()
}

// Draw renders frame into img, whose origin must be (0, 0).
func (r *Renderer) Draw(frame render.Frame, img *image.RGBA) error {
	if err := r.submitFrame(frame, img.Rect.Size()); err != nil {
		return err
	}
	gl.ReadPixels(0, 0, int32(img.Rect.Dx()), int32(img.Rect.Dy()), gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(img.Pix))
	return checkGLError()
}

// submitFrame issues the draw calls for frame, without waiting for them to complete.
func (r *Renderer) submitFrame(frame render.Frame, size image.Point) error {
	frame.Projection = frame.Projection.Resize(size.X, size.Y)
	if err := r.images.prepareFrame(&frame, size); err != nil {
		return err
	}
	gl.DepthMask(true)
	gl.Clear(gl.DEPTH_BUFFER_BIT)
	gl.Disable(gl.BLEND)
	r.drawOpaque(&frame)
	gl.DepthMask(false)
	r.drawSky(&frame)
	gl.Enable(gl.BLEND)
	r.drawTranslucent(&frame)
	r.buffers.endFrame()
	r.images.endFrame()
	return nil
}

func enableAttributes(count uint32) {
	for attribute := range uint32(attributeCount) {
		if attribute < count {
			gl.EnableVertexAttribArray(attribute)
		} else {
			gl.DisableVertexAttribArray(attribute)
		}
	}
}

func (r *Renderer) drawOpaque(f *render.Frame) {
	r.opaqueProgram.activate(f)
	enableAttributes(attributeCount)
	gl.DepthFunc(gl.LESS)
	gl.Enable(gl.CULL_FACE)
	for i := range f.Instances {
		instance := &f.Instances[i]
		if start, _ := instance.Mesh.GroupRange(mesh.Water); start == 0 {
			continue
		}
		r.buffers.bindMesh(instance.Mesh)
		r.opaqueProgram.setInstanceUniforms(f, instance)
		eye, runStart, runEnd := instance.ToMeshSpace(f.Projection.Eye), 0, 0
		for g := range mesh.Water {
			start, end := instance.Mesh.GroupRange(g)
			if !instance.Mesh.MayFace(g, eye) {
				drawQuads(runStart, start)
				runStart = end
			}
			runEnd = end
		}
		drawQuads(runStart, runEnd)
	}
}

func (r *Renderer) drawSky(f *render.Frame) {
	r.skyProgram.activate(f)
	enableAttributes(1)
	gl.DepthFunc(gl.LEQUAL)
	gl.BindBuffer(gl.ARRAY_BUFFER, r.fullScreenTriangle)
	gl.VertexAttribPointerWithOffset(positionAttribute, 2, gl.FLOAT, false, 0, 0)
	gl.DrawArrays(gl.TRIANGLES, 0, 3)
}

func (r *Renderer) drawTranslucent(f *render.Frame) {
	r.translucentProgram.activate(f)
	enableAttributes(attributeCount)
	gl.DepthFunc(gl.LESS)
	for _, instance := range slices.Backward(f.Instances) {
		if start, _ := instance.Mesh.GroupRange(mesh.Water); start == len(instance.Mesh.Quads) {
			continue
		}
		r.buffers.bindMesh(instance.Mesh)
		r.images.bindAtlas(instance.Atlas)
		r.translucentProgram.setInstanceUniforms(f, &instance)
		gl.Disable(gl.CULL_FACE)
		r.translucentProgram.setFloat("isWater", 1)
		drawQuads(instance.Mesh.GroupRange(mesh.Water))
		gl.Enable(gl.CULL_FACE)
		r.translucentProgram.setFloat("isWater", 0)
		drawQuads(instance.Mesh.GroupRange(mesh.Glass))
	}
}
