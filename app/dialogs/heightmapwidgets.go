package dialogs

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"terrace/app/ui"
	"terrace/tools"
	"terrace/voxel"
)

const previewSize = 220

func newQuantityDropDown(q *tools.Quantity, onChanged func()) *ui.DropDown {
	return ui.NewDropDown(q, onChanged, ui.NewOption(tools.GroundHeight, ui.Tr("Height")),
		ui.NewOption(tools.Temperature, ui.Tr("Temperature")), ui.NewOption(tools.Humidity, ui.Tr("Humidity")))
}

func newPreviewImage() *canvas.Image {
	previewImage := &canvas.Image{Image: image.NewRGBA(image.Rect(0, 0, 1, 1)), FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScalePixels}
	previewImage.SetMinSize(fyne.NewSquareSize(previewSize))
	return previewImage
}

// renderThumbnail samples getColor over area into an image whose longer side is at most previewSize pixels.
func renderThumbnail(area voxel.Area, getColor func(voxel.ColumnPos) color.Color) *image.RGBA {
	maxDimension := max(area.Width, area.Depth)
	pixelSize := min(maxDimension, previewSize)
	img := image.NewRGBA(image.Rect(0, 0, max(area.Width*pixelSize/maxDimension, 1), max(area.Depth*pixelSize/maxDimension, 1)))
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			img.Set(x, y, getColor(area.Min.Add(x*maxDimension/pixelSize, y*maxDimension/pixelSize)))
		}
	}
	return img
}
