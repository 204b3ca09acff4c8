package view

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/tools"
	"terrace/voxel"
)

func newTestCamera() *camera {
	return &camera{center: tools.Point{X: -100, Z: 50}, zoom: 4, minZoom: defaultMinZoom, size: fyne.NewSize(800, 600)}
}

func TestZoomAtKeepsPointUnderPointerFixed(t *testing.T) {
	c, pointer := newTestCamera(), fyne.NewPos(700, 40)
	pointBeforeZoom := c.toWorld(pointer)
	c.zoomAt(pointer, 1000)
	if pointAfterZoom := c.toWorld(pointer); c.zoom != maxZoom || math.Hypot(pointAfterZoom.X-pointBeforeZoom.X, pointAfterZoom.Z-pointBeforeZoom.Z) > 1e-6 {
		t.Errorf("at zoom %v the point under the pointer moved from %v to %v", c.zoom, pointBeforeZoom, pointAfterZoom)
	}
}

func TestToWorldMapsTopLeftToNorthWest(t *testing.T) {
	if corner := newTestCamera().toWorld(fyne.Position{}); corner != (tools.Point{X: -200, Z: -25}) {
		t.Errorf("the top left corner is %v, expected -200,-25", corner)
	}
}

func TestFitAreaHandlesMillionBlockWidth(t *testing.T) {
	c, area := newTestCamera(), voxel.NewArea(voxel.ColumnPos{}, voxel.ColumnPos{X: 1_000_000, Z: 15})
	c.fitArea(area)
	if c.visibleArea().Intersect(area) != area {
		t.Errorf("the visible area %v does not contain the fitted area", c.visibleArea())
	}
}
