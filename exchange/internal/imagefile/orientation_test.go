package imagefile

import (
	"image"
	"image/color"
	"testing"
)

func TestOrientationSixTurnsClockwise(t *testing.T) {
	stored := image.NewGray(image.Rect(0, 0, 3, 2))
	stored.SetGray(0, 0, color.Gray{Y: 255})
	upright := exifOrientations[6].Apply(stored)
	if size := upright.Bounds().Size(); size != image.Pt(2, 3) || upright.At(1, 0) != (color.Gray{Y: 255}) {
		t.Errorf("size = %v and the top right pixel is %v, expected (2,3) and white", size, upright.At(1, 0))
	}
}
