package tools

import (
	"strings"
	"testing"

	"terrace/voxel"
)

func TestLetteringReadsFromLeftToRight(t *testing.T) {
	for _, viewDirection := range []voxel.Direction{voxel.North, voxel.East, voxel.South, voxel.West} {
		cells, err := Lettering{Text: "L", Size: 2, ViewDirection: viewDirection}.Rasterize()
		if err != nil {
			t.Fatal(err)
		}
		bounds := cells.Bounds()
		leftEnd := map[voxel.Direction]voxel.BlockPos{voxel.North: bounds.Min, voxel.East: bounds.Min, voxel.South: bounds.Max, voxel.West: bounds.Max}[viewDirection]
		if _, topY := cells.Column(leftEnd.Column()).Bounds(); topY < bounds.Height()/2 || bounds.Min.Y != 0 || bounds.Height() < 10 {
			t.Errorf("direction %d: the left column of an L ends at %d, within %v", viewDirection, topY, bounds)
		}
	}
}

func TestLetteringNamesMissingRunes(t *testing.T) {
	if _, err := (Lettering{Text: "aא", Size: 2}).Rasterize(); err == nil || !strings.HasSuffix(err.Error(), "א") {
		t.Errorf("err = %v, expected it to name the Hebrew letter", err)
	}
}
