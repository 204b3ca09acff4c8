package dialogs

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"terrace/render/scene"
	"terrace/voxel"
	"terrace/workspace"
)

// previewRequest holds the inputs of a [structurePreview].
type previewRequest struct {
	structure *voxel.Structure
	palette   voxel.Palette
}

// structurePreview is an image of a structure. It renders one request at a time on another goroutine, and skips those that
// a later one has superseded.
type structurePreview struct {
	image       *canvas.Image
	runner      *workspace.Runner
	request     previewRequest
	isRendering bool
}

func newStructurePreview(runner *workspace.Runner, size fyne.Size) *structurePreview {
	preview := &structurePreview{runner: runner, image: &canvas.Image{FillMode: canvas.ImageFillContain}}
	preview.image.SetMinSize(size)
	return preview
}

// showStructure replaces the image, asynchronously.
func (p *structurePreview) showStructure(structure *voxel.Structure, palette voxel.Palette) {
	if request := (previewRequest{structure, palette}); request != p.request {
		p.request = request
		p.startRendering()
	}
}

func (p *structurePreview) startRendering() {
	if p.isRendering {
		return
	}
	p.isRendering = true
	request, size := p.request, image.Pt(int(p.image.MinSize().Width), int(p.image.MinSize().Height))
	go func() {
		thumbnail, err := scene.RenderThumbnail(context.Background(), request.structure, request.palette, size)
		p.runner.Post(func() {
			p.isRendering, p.image.Image = false, nil
			if err == nil { // a structure that exceeds the mesh size limit has no image
				p.image.Image = thumbnail
			}
			p.image.Refresh()
			if request != p.request {
				p.startRendering()
			}
		})
	}()
}
