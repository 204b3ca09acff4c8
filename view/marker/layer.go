// Package marker draws captioned icons over the map or the 3D view.
package marker

import (
	"image"
	"image/color"
	"iter"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// Placement is a captioned icon at a position in the view.
type Placement struct {
	Position fyne.Position
	Icon     fyne.Resource
	Caption  string
	// ID is returned by [Layer.FindCaption].
	ID int
}

const (
	iconSize   = 20
	maxMarkers = 120
)

// Layer displays markers. It reuses its canvas objects, because it is laid out again on every camera movement.
type Layer struct {
	*fyne.Container
	sprites []*sprite
}

type sprite struct {
	id         int
	icon       *canvas.Image
	background *canvas.Rectangle
	caption    *canvas.Text
}

// NewLayer returns an empty layer.
func NewLayer() *Layer { return &Layer{Container: container.NewWithoutLayout()} }

func (l *Layer) ensureSprite(i int) *sprite {
	if i == len(l.sprites) {
		s := &sprite{
			icon:       &canvas.Image{FillMode: canvas.ImageFillContain},
			background: &canvas.Rectangle{FillColor: color.NRGBA{A: 170}, CornerRadius: 4},
			caption:    &canvas.Text{Color: color.White, TextSize: 11},
		}
		s.icon.Resize(fyne.NewSquareSize(iconSize))
		l.sprites = append(l.sprites, s)
		l.Objects = append([]fyne.CanvasObject{s.icon, s.background, s.caption}, l.Objects...)
	}
	return l.sprites[i]
}

// SetMarkers displays up to maxMarkers of placements in a view of viewSize. Where icons or captions overlap, the
// earlier one takes precedence.
func (l *Layer) SetMarkers(viewSize fyne.Size, placements iter.Seq[Placement]) {
	bounds := image.Rect(0, 0, int(viewSize.Width), int(viewSize.Height)).Inset(-iconSize)
	var occupiedRects []image.Rectangle
	tryReserve := func(position fyne.Position, size fyne.Size) bool {
		rect := image.Rect(int(position.X), int(position.Y), int(position.X+size.Width), int(position.Y+size.Height))
		if !rect.Overlaps(bounds) || slices.ContainsFunc(occupiedRects, rect.Overlaps) {
			return false
		}
		occupiedRects = append(occupiedRects, rect)
		return true
	}
	usedCount := 0
	for placement := range placements {
		if usedCount == maxMarkers {
			break
		}
		center := placement.Position
		if !tryReserve(center.SubtractXY(iconSize/4, iconSize/4), fyne.NewSquareSize(iconSize/2)) {
			continue
		}
		s := l.ensureSprite(usedCount)
		usedCount++
		s.setContent(placement)
		s.icon.Move(center.SubtractXY(iconSize/2, iconSize/2))
		size := s.caption.MinSize().AddWidthHeight(8, 2)
		corner := center.AddXY(-size.Width/2, iconSize/2+1)
		s.background.Resize(size)
		s.background.Move(corner)
		s.caption.Move(corner.AddXY(4, 1))
		s.setVisibility(true, placement.Caption != "" && tryReserve(corner, size))
	}
	for _, s := range l.sprites[usedCount:] {
		s.setVisibility(false, false)
	}
}

// FindCaption returns the ID of the marker whose displayed caption contains position.
func (l *Layer) FindCaption(position fyne.Position) (id int, found bool) {
	for _, s := range l.sprites {
		offset, size := position.Subtract(s.background.Position()), s.background.Size()
		if !s.background.Hidden && min(offset.X, offset.Y) >= 0 && offset.X < size.Width && offset.Y < size.Height {
			return s.id, true
		}
	}
	return 0, false
}

func (s *sprite) setContent(placement Placement) {
	s.id = placement.ID
	if s.icon.Resource != placement.Icon {
		s.icon.Resource = placement.Icon
		s.icon.Refresh()
	}
	if s.caption.Text != placement.Caption {
		s.caption.Text = placement.Caption
		s.caption.Refresh()
	}
}

func (s *sprite) setVisibility(isIconVisible, isCaptionVisible bool) {
	s.icon.Hidden, s.background.Hidden, s.caption.Hidden = !isIconVisible, !isCaptionVisible, !isCaptionVisible
}
