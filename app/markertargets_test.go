package app

import (
	"testing"

	"terrace/render/geom"
	"terrace/voxel"
	"terrace/workspace"
)

func TestMarkerGestureToleratesPointerJitterIn3D(t *testing.T) {
	projection := geom.Camera{}.Projection(1000, 700)
	g := markerGesture{startPointer: workspace.Pointer{Ray: projection.RayThrough(500, 350), Column: voxel.ColumnPos{Z: -40}}}
	g.marker.target.kind = playerTarget
	if g.isDrag(workspace.Pointer{Ray: projection.RayThrough(501, 348), Column: voxel.ColumnPos{Z: -60}}) {
		t.Error("isDrag = true for a movement of 2 pixels, expected false")
	}
	if !g.isDrag(workspace.Pointer{Ray: projection.RayThrough(512, 350), Column: g.startPointer.Column}) {
		t.Error("isDrag = false for a movement of 12 pixels, expected true")
	}
}

func TestUnsteadyClickOnChestIsNotDrag(t *testing.T) {
	projection := geom.Camera{}.Projection(1000, 700)
	g := markerGesture{marker: marker{target: markerTarget{kind: containerTarget}}, startPointer: workspace.Pointer{Ray: projection.RayThrough(500, 350)}}
	for distance, expected := range map[float64]bool{12: false, 60: true} {
		if actual := g.isDrag(workspace.Pointer{Ray: projection.RayThrough(500+distance, 350)}); actual != expected {
			t.Errorf("isDrag = %t for a movement of %v pixels", actual, distance)
		}
	}
}
