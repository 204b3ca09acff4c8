package view

import (
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"terrace/dev/worldtest"
	"terrace/voxel"
)

// recordingGesture records its targets.
type recordingGesture struct{ columns []voxel.ColumnPos }

func (g *recordingGesture) Drag(to voxel.ColumnPos) { g.columns = append(g.columns, to) }
func (*recordingGesture) End()                      {}
func (*recordingGesture) Cancel()                   {}

// newTestMap returns a map of 300 × 300 units at 3 units per block, centered on the column 0,0. It is in no window,
// so it requests no tiles.
func newTestMap(t *testing.T) *Map {
	test.NewTempApp(t)
	m := NewMap(worldtest.NewIsland(t, voxel.Version24, 1), func(err error) { t.Error(err) })
	t.Cleanup(m.Tiles().Close)
	m.Resize(fyne.NewSquareSize(300))
	m.GoTo(voxel.ColumnPos{})
	return m
}

func newMouseEvent(button desktop.MouseButton, x, y float32) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, y)}, Button: button}
}

func TestMapDragPansUnlessItStartsGesture(t *testing.T) {
	m := newTestMap(t)
	for _, testCase := range []struct {
		name                              string
		button                            desktop.MouseButton
		isPanKeyDown, hasGesture, pansMap bool
	}{
		{"left button", desktop.MouseButtonPrimary, false, true, false},
		{"right button", desktop.MouseButtonSecondary, false, true, false},
		{"no gesture", desktop.MouseButtonPrimary, false, false, true},
		{"middle button", desktop.MouseButtonTertiary, false, true, true},
		{"pan key", desktop.MouseButtonPrimary, true, true, true},
	} {
		gesture := new(recordingGesture)
		m.OnPress = func(Press) Gesture {
			if testCase.hasGesture {
				return gesture
			}
			return nil
		}
		m.GoTo(voxel.ColumnPos{})
		m.SetPanKeyDown(testCase.isPanKeyDown)
		m.MouseDown(newMouseEvent(testCase.button, 150, 150))
		m.MouseUp(newMouseEvent(testCase.button, 180, 135))
		expectedCenter, expectedColumns := voxel.ColumnPos{}, []voxel.ColumnPos{{X: 10, Z: -5}}
		if testCase.pansMap {
			expectedCenter, expectedColumns = voxel.ColumnPos{X: -10, Z: 5}, nil
		}
		if m.Center() != expectedCenter || !slices.Equal(gesture.columns, expectedColumns) {
			t.Errorf("%s: center %v and drags %v, expected %v and %v", testCase.name, m.Center(), gesture.columns, expectedCenter, expectedColumns)
		}
	}
}

func TestMapReportsHoveredColumnUntilPointerLeaves(t *testing.T) {
	m := newTestMap(t)
	var hoveredColumn *voxel.ColumnPos
	m.OnHover = func(pos *voxel.ColumnPos) { hoveredColumn = pos }
	m.MouseIn(newMouseEvent(0, 120, 165))
	if expected := (voxel.ColumnPos{X: -10, Z: 5}); hoveredColumn == nil || *hoveredColumn != expected {
		t.Errorf("the hovered column is %v, expected %v", hoveredColumn, expected)
	}
	m.MouseOut()
	if hoveredColumn != nil {
		t.Errorf("the hovered column is %v after MouseOut", *hoveredColumn)
	}
}

func TestMapZoomsByOneFactorPerWheelNotch(t *testing.T) {
	m := newTestMap(t)
	m.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, 25)})
	if expected := 1.3 * defaultZoom; math.Abs(m.camera.zoom-expected) > 1e-9 {
		t.Errorf("the zoom is %v, expected %v", m.camera.zoom, expected)
	}
}
