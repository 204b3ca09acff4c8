package view

import (
	"image"
	"image/color"
	"image/draw"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/render/tile"
	"terrace/voxel"
)

const (
	axisWidth        = 32
	minSectionHeight = 160
	maxTicks         = 8
)

// SectionView is the widget that shows a cross-section with square blocks and a height axis.
type SectionView struct {
	widget.BaseWidget
	// OnHover is called with the position and the value of the cell under the pointer.
	OnHover func(voxel.BlockPos, voxel.Cell)

	section      *tile.Section
	surfaceRange [2]int // the minimum ground y and the maximum block y
	isFullHeight bool
	minY, maxY   int     // the visible range of y, inclusive
	blockSize    float32 // in Fyne units
	image        *canvas.Image
	labels       [maxTicks]*canvas.Text
	gridLines    [maxTicks]*canvas.Line
}

// NewSectionView returns an empty widget.
func NewSectionView() *SectionView {
	v := &SectionView{image: &canvas.Image{Image: image.NewRGBA(image.Rect(0, 0, 1, 1)), ScaleMode: canvas.ImageScalePixels}}
	for i := range maxTicks {
		v.labels[i] = &canvas.Text{TextSize: 11, Alignment: fyne.TextAlignTrailing}
		v.gridLines[i] = &canvas.Line{StrokeColor: color.NRGBA{A: 50}, StrokeWidth: 1, Hidden: true}
	}
	v.ExtendBaseWidget(v)
	return v
}

// SetSection replaces the displayed section. catalog identifies its ground cells.
func (v *SectionView) SetSection(section *tile.Section, catalog *voxel.Catalogue) {
	v.section, v.surfaceRange = section, [2]int{voxel.MaxHeight, 0}
	for i := range section.Columns {
		if column := &section.Columns[i]; column.TopY() >= 0 {
			v.surfaceRange = [2]int{min(v.surfaceRange[0], catalog.GroundY(column)), max(v.surfaceRange[1], column.TopY())}
		}
	}
	v.SetFullHeight(v.isFullHeight)
}

// SetFullHeight selects between the world's full height and the range around the surface.
func (v *SectionView) SetFullHeight(isFullHeight bool) {
	v.isFullHeight = isFullHeight
	v.Refresh()
}

// fitImage selects the largest block size at which the target heights fit in size, then extends the visible range
// to fill the widget's height.
func (v *SectionView) fitImage(size fyne.Size) {
	const marginBelow, marginAbove = 14, 6 // in blocks
	worldMaxY, columnCount := v.section.Rect.Dy()-1, v.section.Rect.Dx()
	minY, maxY := 0, worldMaxY
	if !v.isFullHeight && v.surfaceRange[0] <= v.surfaceRange[1] {
		minY, maxY = max(v.surfaceRange[0]-marginBelow, 0), min(v.surfaceRange[1]+marginAbove, worldMaxY)
	}
	v.blockSize = max(min((size.Width-axisWidth)/float32(columnCount), size.Height/float32(maxY-minY+1)), 0.01)
	rowCount := min(max(int(size.Height/v.blockSize), maxY-minY+1), worldMaxY+1)
	v.minY = min(max((minY+maxY+1-rowCount)/2, 0), worldMaxY+1-rowCount)
	v.maxY = v.minY + rowCount - 1
	croppedImage := image.NewRGBA(image.Rect(0, 0, columnCount, rowCount))
	draw.Draw(croppedImage, croppedImage.Rect, v.section.RGBA, image.Pt(0, worldMaxY-v.maxY), draw.Src)
	v.image.Image = croppedImage
	v.image.Resize(fyne.NewSize(v.blockSize*float32(columnCount), v.blockSize*float32(rowCount)))
}

// MouseMoved implements [desktop.Hoverable].
func (v *SectionView) MouseMoved(e *desktop.MouseEvent) {
	if v.section == nil || v.OnHover == nil || e.Position.X < axisWidth {
		return
	}
	i, y := int((e.Position.X-axisWidth)/v.blockSize), v.maxY-int(e.Position.Y/v.blockSize)
	if i < len(v.section.Path) && y >= v.minY && y <= v.maxY {
		v.OnHover(v.section.Path[i].At(y), v.section.Columns[i][y])
	}
}

// MouseIn implements [desktop.Hoverable].
func (v *SectionView) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseOut implements [desktop.Hoverable].
func (v *SectionView) MouseOut() {}

// CreateRenderer implements [fyne.Widget].
func (v *SectionView) CreateRenderer() fyne.WidgetRenderer { return sectionRenderer{v} }

type sectionRenderer struct{ *SectionView }

func (r sectionRenderer) Destroy()           {}
func (r sectionRenderer) MinSize() fyne.Size { return fyne.NewSize(4*axisWidth, minSectionHeight) }

func (r sectionRenderer) Objects() []fyne.CanvasObject {
	objects := []fyne.CanvasObject{r.image}
	for i := range maxTicks {
		objects = append(objects, r.gridLines[i], r.labels[i])
	}
	return objects
}

func (r sectionRenderer) Refresh() {
	r.Layout(r.Size())
	for _, object := range r.Objects() {
		object.Refresh()
	}
}

func (r sectionRenderer) Layout(size fyne.Size) {
	r.image.Move(fyne.NewPos(axisWidth, 0))
	if r.section != nil {
		r.fitImage(size)
	}
	const minGap = 14 // Fyne units between labels
	imageSize, step := r.image.Size(), 4
	for (r.maxY-r.minY)/step >= maxTicks || r.blockSize > 0 && float32(step)*r.blockSize < minGap {
		step *= 2
	}
	for i, label := range r.labels {
		height := (r.minY/step + 1 + i) * step
		y := (float32(r.maxY-height) + 0.5) * r.blockSize
		isHidden := r.section == nil || y < 7 || y > imageSize.Height-7
		label.Text, label.Color = strconv.Itoa(height), theme.Color(theme.ColorNameForeground)
		label.Hidden, r.gridLines[i].Hidden = isHidden, isHidden
		label.Resize(fyne.NewSize(axisWidth-5, 14))
		label.Move(fyne.NewPos(0, y-7))
		r.gridLines[i].Position1, r.gridLines[i].Position2 = fyne.NewPos(axisWidth, y), fyne.NewPos(axisWidth+imageSize.Width, y)
	}
}
