package dialogs

import (
	"testing"

	"fyne.io/fyne/v2"

	"terrace/render/tile"
	"terrace/voxel"
)

func TestDialogMapsZoomInProportionToScrollDistance(t *testing.T) {
	discardCallback := func(func()) {}
	seedWidget := newSeedMap(discardCallback, nil)
	seedWidget.isRendering = true // prevents rendering, which needs a generator
	seedWidget.zoomLevel = maxSeedZoomLevel
	areaWidget := newAreaMap(discardCallback, tile.NewOverview(nil, nil), nil, func(voxel.Area) {})
	areaWidget.zoomLevel = maxSeedZoomLevel
	for name, testCase := range map[string]struct {
		widget    fyne.Scrollable
		zoomLevel *int
	}{"seed map": {seedWidget, &seedWidget.zoomLevel}, "area map": {areaWidget, &areaWidget.zoomLevel}} {
		for range 20 { // a short trackpad swipe
			testCase.widget.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.Delta{DY: 1}})
		}
		if *testCase.zoomLevel != maxSeedZoomLevel {
			t.Errorf("%s: the level after 20 units is %d, expected %d", name, *testCase.zoomLevel, maxSeedZoomLevel)
		}
		for range 25 {
			testCase.widget.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.Delta{DY: 1}})
		}
		if *testCase.zoomLevel != maxSeedZoomLevel-1 {
			t.Errorf("%s: the level after 45 units is %d, expected %d", name, *testCase.zoomLevel, maxSeedZoomLevel-1)
		}
	}
}
