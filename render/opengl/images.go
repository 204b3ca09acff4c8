package opengl

import (
	"fmt"
	"image"

	"github.com/go-gl/gl/v2.1/gl"

	"terrace/render"
	"terrace/render/texture"
)

// The texture units.
const (
	atlasUnit = iota
	overlayUnit
)

// imageResources holds the uploaded textures, and the renderbuffers of the framebuffer.
type imageResources struct {
	atlas *texture.Atlas
	// atlasID is the texture object of atlas, and instanceAtlases holds those of [render.Instance.Atlas].
	atlasID                  uint32
	instanceAtlases          map[*texture.Atlas]*instanceAtlas
	overlay                  *render.OverlayTexture
	size                     image.Point
	colorBuffer, depthBuffer uint32
}

type instanceAtlas struct {
	id     uint32
	isUsed bool // in the current frame
}

// createTexture creates a texture object, and binds it to unit.
func createTexture(unit uint32, minFilter int32) (id uint32) {
	gl.GenTextures(1, &id)
	bindTexture(unit, id)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, minFilter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	return id
}

func bindTexture(unit, id uint32) {
	gl.ActiveTexture(gl.TEXTURE0 + unit)
	gl.BindTexture(gl.TEXTURE_2D, id)
}

func newImageResources() *imageResources {
	r := &imageResources{atlasID: createTexture(atlasUnit, gl.NEAREST_MIPMAP_LINEAR), instanceAtlases: map[*texture.Atlas]*instanceAtlas{}}
	createTexture(overlayUnit, gl.NEAREST)
	uploadTexture(overlayUnit, image.NewNRGBA(image.Rect(0, 0, 1, 1)))
	var framebuffer uint32
	gl.GenFramebuffers(1, &framebuffer)
	gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
	gl.GenRenderbuffers(1, &r.colorBuffer)
	gl.GenRenderbuffers(1, &r.depthBuffer)
	return r
}

func uploadTexture(unit uint32, levels ...*image.NRGBA) {
	gl.ActiveTexture(gl.TEXTURE0 + unit)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, int32(len(levels)-1))
	for level, img := range levels {
		gl.TexImage2D(gl.TEXTURE_2D, int32(level), gl.RGBA8, int32(img.Rect.Dx()), int32(img.Rect.Dy()), 0, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(img.Pix))
	}
}

// bindAtlas binds atlas, after uploading it if necessary. nil selects the atlas of the frame.
func (r *imageResources) bindAtlas(atlas *texture.Atlas) {
	if atlas == nil {
		bindTexture(atlasUnit, r.atlasID)
		return
	}
	if r.instanceAtlases[atlas] == nil {
		r.instanceAtlases[atlas] = &instanceAtlas{id: createTexture(atlasUnit, gl.NEAREST_MIPMAP_LINEAR)}
		uploadTexture(atlasUnit, atlas.Levels...)
	}
	r.instanceAtlases[atlas].isUsed = true
	bindTexture(atlasUnit, r.instanceAtlases[atlas].id)
}

// endFrame deletes the instance atlases that the frame has not used, and binds the atlas of the frame.
func (r *imageResources) endFrame() {
	r.bindAtlas(nil)
	for atlas, uploaded := range r.instanceAtlases {
		if !uploaded.isUsed {
			gl.DeleteTextures(1, &uploaded.id)
			delete(r.instanceAtlases, atlas)
		}
		uploaded.isUsed = false
	}
}

func (r *imageResources) prepareFrame(f *render.Frame, size image.Point) error {
	if f.Atlas != r.atlas {
		r.atlas = f.Atlas
		uploadTexture(atlasUnit, f.Atlas.Levels...)
	}
	if f.Overlay != r.overlay && f.Overlay != nil {
		r.overlay = f.Overlay
		uploadTexture(overlayUnit, f.Overlay.Image)
	}
	if size == r.size {
		return nil
	}
	r.size = size
	attachRenderbuffer := func(buffer, format, attachment uint32) {
		gl.BindRenderbuffer(gl.RENDERBUFFER, buffer)
		gl.RenderbufferStorage(gl.RENDERBUFFER, format, int32(size.X), int32(size.Y))
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer)
	}
	attachRenderbuffer(r.colorBuffer, gl.RGBA8, gl.COLOR_ATTACHMENT0)
	attachRenderbuffer(r.depthBuffer, gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT)
	gl.Viewport(0, 0, int32(size.X), int32(size.Y))
	if status := gl.CheckFramebufferStatus(gl.FRAMEBUFFER); status != gl.FRAMEBUFFER_COMPLETE {
		return fmt.Errorf("the OpenGL framebuffer of %d by %d pixels is incomplete: status %#x", size.X, size.Y, status)
	}
	return nil
}
