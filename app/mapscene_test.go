package app

import (
	"testing"

	"terrace/render/tile"
	"terrace/tools"
	"terrace/voxel"
)

func TestSelectionIsOnlyOutlinedOnClimateLayers(t *testing.T) {
	selection, _ := tools.SelectArea(voxel.Area{Width: 5, Depth: 5})
	for layer, expectedFill := range map[tile.Layer]bool{tile.Terrain: true, tile.Temperature: false, tile.Humidity: false} {
		s := &scene3D{mapScene: &mapScene{settings: new(settings)}}
		s.settings.Layer = tile.LayerNames()[layer]
		if isFilled := s.newSelectionHighlight(selection).Opacity > 0; isFilled != expectedFill {
			t.Errorf("%s: filled on the map = %t", s.settings.Layer, isFilled)
		}
		var row [4]bool
		s.newSelectionHighlight3D(selection).Region.Row(2, []int{-1, 0, 2, 4}, row[:])
		if expected := [4]bool{false, true, expectedFill, true}; row != expected {
			t.Errorf("%s: row in 3D = %v, expected %v", s.settings.Layer, row, expected)
		}
	}
}
