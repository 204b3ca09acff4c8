package marker

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
)

var viewSize = fyne.NewSize(400, 400)

func newPlacement(x, y float32, caption string) Placement {
	return Placement{Position: fyne.NewPos(x, y), Caption: caption}
}

// listVisibleMarkers returns the centers of the visible icons and the visible captions, from front to back.
func listVisibleMarkers(layer *Layer) (centers []fyne.Position, captions []string) {
	for _, object := range slices.Backward(layer.Objects) {
		if !object.Visible() {
			continue
		}
		switch object := object.(type) {
		case *canvas.Image:
			centers = append(centers, object.Position().AddXY(object.Size().Width/2, object.Size().Height/2))
		case *canvas.Text:
			captions = append(captions, object.Text)
		}
	}
	return centers, captions
}

func TestSetMarkersResolvesOverlapsInOrder(t *testing.T) {
	test.NewTempApp(t)
	firstPlacement := newPlacement(100, 100, "a long first caption")
	for _, testCase := range []struct {
		name                  string
		second                Placement
		showsIcon, hasCaption bool
	}{
		{"separate", newPlacement(300, 300, "second"), true, true},
		{"overlapping icons", newPlacement(104, 100, "second"), false, false},
		{"overlapping captions", newPlacement(125, 100, "second"), true, false},
		{"no caption", newPlacement(300, 300, ""), true, false},
		{"partly outside the view", newPlacement(-5, 300, "second"), true, true},
		{"outside the view", newPlacement(500, 300, "second"), false, false},
	} {
		expectedCenters, expectedCaptions := []fyne.Position{firstPlacement.Position}, []string{firstPlacement.Caption}
		if testCase.showsIcon {
			expectedCenters = append(expectedCenters, testCase.second.Position)
		}
		if testCase.hasCaption {
			expectedCaptions = append(expectedCaptions, testCase.second.Caption)
		}
		layer := NewLayer()
		layer.SetMarkers(viewSize, slices.Values([]Placement{firstPlacement, testCase.second}))
		if centers, captions := listVisibleMarkers(layer); !slices.Equal(centers, expectedCenters) || !slices.Equal(captions, expectedCaptions) {
			t.Errorf("%s: icons %v and captions %q, expected %v and %q", testCase.name, centers, captions, expectedCenters, expectedCaptions)
		}
	}
}

func TestSetMarkersLimitsCountAndReusesObjects(t *testing.T) {
	test.NewTempApp(t)
	var placements []Placement
	for i := range 2 * maxMarkers {
		placements = append(placements, newPlacement(float32(i%20*20), float32(i/20*20), ""))
	}
	layer := NewLayer()
	layer.SetMarkers(viewSize, slices.Values(placements))
	if centers, _ := listVisibleMarkers(layer); len(centers) != maxMarkers {
		t.Errorf("%d icons are visible, expected %d", len(centers), maxMarkers)
	}
	objectCount := len(layer.Objects)
	layer.SetMarkers(viewSize, slices.Values([]Placement{newPlacement(50, 60, "only")}))
	centers, captions := listVisibleMarkers(layer)
	if len(centers) != 1 || !slices.Equal(captions, []string{"only"}) || len(layer.Objects) != objectCount {
		t.Errorf("icons %v, captions %q and %d objects; expected one marker and %d objects", centers, captions, len(layer.Objects), objectCount)
	}
}
