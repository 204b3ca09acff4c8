package ui_test

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"

	"terrace/app/ui"
)

func newOverlayLayout(t *testing.T, avoidedPoints *[]fyne.Position) *ui.OverlayLayout {
	test.NewTempApp(t)
	newObject := func(width, height float32) fyne.CanvasObject {
		return ui.WithMinSize(width, height, container.NewStack())
	}
	return &ui.OverlayLayout{
		Background: newObject(0, 0), TopLeft: newObject(200, 40), TopRight: newObject(300, 110), BottomRight: newObject(50, 200),
		Wide: newObject(0, 200), Narrow: newObject(0, 60), Floating: newObject(0, 30),
		FitTopRight: func(float32) {}, ListAvoidedPoints: func() []fyne.Position { return *avoidedPoints },
	}
}

func getBounds(object fyne.CanvasObject) image.Rectangle {
	origin, end := object.Position(), object.Position().Add(object.Size())
	return image.Rect(int(origin.X), int(origin.Y), int(end.X), int(end.Y))
}

func TestOverlayLayoutAvoidsOverlapsAndReservedStrip(t *testing.T) {
	l := newOverlayLayout(t, new([]fyne.Position))
	for _, size := range []fyne.Size{{Width: 1000, Height: 700}, {Width: 450, Height: 700}, {Width: 900, Height: 300}} {
		l.Layout(nil, size)
		var bounds []image.Rectangle
		for _, object := range []fyne.CanvasObject{l.TopLeft, l.TopRight, l.BottomRight, l.Narrow, l.Floating} {
			if overlay := getBounds(object); !overlay.In(getBounds(l.Background)) || slices.ContainsFunc(bounds, overlay.Overlaps) {
				t.Errorf("size %v: overlay %v is outside the container or overlaps one of %v", size, overlay, bounds)
			}
			bounds = append(bounds, getBounds(object))
		}
		for _, object := range []fyne.CanvasObject{l.Wide, l.Narrow, l.Floating} {
			if getBounds(object).Max.Y > int(size.Height)-ui.ReservedBottomHeight {
				t.Errorf("size %v: overlay %v enters the reserved strip", size, getBounds(object))
			}
		}
	}
}

func TestFloatingOverlayNeverCoversSinglePoint(t *testing.T) {
	var points []fyne.Position
	l := newOverlayLayout(t, &points)
	l.Layout(nil, fyne.NewSize(620, 560))
	for x := 0; x < 620; x += 20 {
		for y := 0; y < 560; y += 10 {
			points = []fyne.Position{{X: float32(x), Y: float32(y)}}
			l.PositionFloating()
			if image.Pt(x, y).In(getBounds(l.Floating)) {
				t.Fatalf("the overlay %v covers %d,%d", getBounds(l.Floating), x, y)
			}
		}
	}
}
