package view

import (
	"fyne.io/fyne/v2"

	"terrace/tools"
	"terrace/view/marker"
)

// Marker is a captioned icon at a position on the map. Where markers overlap, the earlier one takes precedence.
type Marker struct {
	Position tools.Point
	Icon     fyne.Resource
	Caption  string
	// MinZoom hides the marker at lower zoom values, in Fyne units per block.
	MinZoom float64
}

func (m *Map) layoutMarkers() {
	m.markers.SetMarkers(m.camera.size, func(yield func(marker.Placement) bool) {
		for _, item := range m.scene.Markers {
			if m.camera.zoom < item.MinZoom {
				continue
			}
			if !yield(marker.Placement{Position: m.camera.toScreen(item.Position), Icon: item.Icon, Caption: item.Caption}) {
				return
			}
		}
	})
}
