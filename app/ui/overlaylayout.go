package ui

import "fyne.io/fyne/v2"

// ReservedBottomHeight is the height, in Fyne units, of the strip at the bottom of an [OverlayLayout] that only
// BottomRight may enter. It is for the hotbar.
const ReservedBottomHeight = 60

const overlayMargin = 8 // in Fyne units

// OverlayLayout positions cards over Background, which always fills the container. Showing or hiding Wide, Narrow or
// Floating therefore neither moves nor resizes Background or the cards in the corners.
type OverlayLayout struct {
	Background fyne.CanvasObject
	// TopRight moves below TopLeft if they would overlap. BottomRight moves to the left if it would overlap TopRight.
	TopLeft, TopRight, BottomRight fyne.CanvasObject
	// Wide fills the width beside BottomRight and a third of the height. Narrow is drawn over its right end.
	Wide, Narrow fyne.CanvasObject
	// Floating takes the free corner in which it covers the fewest of the points from ListAvoidedPoints.
	Floating          fyne.CanvasObject
	ListAvoidedPoints func() []fyne.Position
	// FitTopRight is called with the maximum width of TopRight before that is measured.
	FitTopRight func(width float32)

	// freeMin and freeMax are the corners of the rectangle that the cards in the corners leave free.
	freeMin, freeMax fyne.Position
}

// ListObjects returns the objects for the container, from back to front.
func (l *OverlayLayout) ListObjects() []fyne.CanvasObject {
	return []fyne.CanvasObject{l.Background, l.TopLeft, l.TopRight, l.BottomRight, l.Wide, l.Narrow, l.Floating}
}

// MinSize implements [fyne.Layout].
func (*OverlayLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(400, 420) }

// Layout implements [fyne.Layout].
func (l *OverlayLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const maxNarrowWidth, maxFloatingWidth = 520, 440
	l.Background.Resize(size)
	l.positionCorners(size)
	freeWidth := l.freeMax.X - l.freeMin.X
	l.Wide.Resize(fyne.NewSize(freeWidth, max(l.Wide.MinSize().Height, size.Height/3)))
	l.Wide.Move(l.freeMax.Subtract(l.Wide.Size()))
	resizeToWidth(l.Narrow, min(freeWidth, maxNarrowWidth))
	l.Narrow.Move(l.freeMax.Subtract(l.Narrow.Size()))
	resizeToWidth(l.Floating, min(freeWidth, maxFloatingWidth))
	l.PositionFloating()
}

func resizeToWidth(object fyne.CanvasObject, width float32) {
	for range 2 { // wrapped text has its final height only after the width is set
		object.Resize(fyne.NewSize(width, object.MinSize().Height))
	}
}

func getBottomY(object fyne.CanvasObject) float32 { return object.Position().Y + object.Size().Height }

func (l *OverlayLayout) positionCorners(size fyne.Size) {
	l.FitTopRight(size.Width - 2*overlayMargin)
	for _, object := range []fyne.CanvasObject{l.TopLeft, l.TopRight, l.BottomRight} {
		object.Resize(object.MinSize())
	}
	l.TopLeft.Move(fyne.NewSquareOffsetPos(overlayMargin))
	l.TopRight.Move(fyne.NewPos(size.Width-overlayMargin-l.TopRight.Size().Width, overlayMargin))
	if l.TopRight.Position().X < 2*overlayMargin+l.TopLeft.Size().Width {
		l.TopRight.Move(l.TopRight.Position().AddXY(0, getBottomY(l.TopLeft)))
	}
	l.BottomRight.Move(fyne.NewPos(size.Width-overlayMargin, size.Height-overlayMargin).Subtract(l.BottomRight.Size()))
	l.freeMin = fyne.NewPos(overlayMargin, max(getBottomY(l.TopLeft), getBottomY(l.TopRight))+overlayMargin)
	l.freeMax = fyne.NewPos(l.BottomRight.Position().X-overlayMargin, size.Height-ReservedBottomHeight)
	if l.BottomRight.Position().Y < getBottomY(l.TopRight) {
		l.BottomRight.Move(fyne.NewPos(overlayMargin, l.BottomRight.Position().Y))
		l.freeMin.X = 2*overlayMargin + l.BottomRight.Size().Width
		l.freeMax.X = size.Width - overlayMargin
	}
}

// GetDefaultFloatingY returns the top edge of Floating while it has no point to avoid.
func (l *OverlayLayout) GetDefaultFloatingY() float32 {
	bottomY := l.freeMax.Y
	if l.Narrow.Visible() {
		bottomY = l.Narrow.Position().Y - overlayMargin
	}
	return max(bottomY-l.Floating.Size().Height, 0)
}

// PositionFloating moves Floating without changing any size. Call it after the avoided points have moved.
func (l *OverlayLayout) PositionFloating() {
	if !l.Floating.Visible() {
		return
	}
	points, size, lowerY := l.ListAvoidedPoints(), l.Floating.Size(), l.GetDefaultFloatingY()
	bestPosition, minCoveredCount := l.freeMin, len(points)+1
	for _, y := range []float32{lowerY, min(l.freeMin.Y, lowerY)} {
		for _, x := range []float32{l.freeMin.X, l.freeMax.X - size.Width} {
			if coveredCount := countCoveredPoints(points, fyne.NewPos(x, y), size); coveredCount < minCoveredCount {
				bestPosition, minCoveredCount = fyne.NewPos(x, y), coveredCount
			}
		}
	}
	l.Floating.Move(bestPosition)
}

// countCoveredPoints returns the number of points within overlayMargin of the rectangle at position.
func countCoveredPoints(points []fyne.Position, position fyne.Position, size fyne.Size) (count int) {
	for _, point := range points {
		offset := point.Subtract(position)
		if offset.X > -overlayMargin && offset.Y > -overlayMargin && offset.X < size.Width+overlayMargin && offset.Y < size.Height+overlayMargin {
			count++
		}
	}
	return count
}
