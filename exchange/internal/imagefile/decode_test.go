package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"strings"
	"testing"
)

func TestDecodeRejectsAnEmptyFrame(t *testing.T) {
	palette := color.Palette{color.Black, color.White}
	animation := gif.GIF{
		Image:  []*image.Paletted{image.NewPaletted(image.Rectangle{}, palette)},
		Delay:  []int{0},
		Config: image.Config{ColorModel: palette, Width: 2, Height: 2},
	}
	var data bytes.Buffer
	if err := gif.EncodeAll(&data, &animation); err != nil {
		t.Fatal(err)
	}
	_, _, err := Decode(bytes.NewReader(data.Bytes()), Limits{PixelCount: MaxPixelCount})
	if err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("error = %v, expected one about damage", err)
	}
}
