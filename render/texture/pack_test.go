package texture

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func encodeTestPack(t testing.TB, width, height int, slotColor func(slot int) color.NRGBA) []byte {
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		x, y := i%width, i/width
		img.SetNRGBA(x, y, slotColor(y*TilesPerRow/height*TilesPerRow+x*TilesPerRow/width))
	}
	var data bytes.Buffer
	if err := png.Encode(&data, img); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func encodeSlotAsColor(slot int) color.NRGBA {
	return color.NRGBA{R: uint8(slot), G: 90, B: 40, A: 255}
}

func sampleTileCenter(a *Atlas, name string) [4]uint8 {
	const tileSpan = 1 << 16 / TilesPerRow
	tile, _ := LookupTile(name)
	return *a.Texel(0, uint16(int(tile)%TilesPerRow*tileSpan+tileSpan/2), uint16(int(tile)/TilesPerRow*tileSpan+tileSpan/2))
}

func TestDecodePackMapsSlotsToTiles(t *testing.T) {
	for _, size := range []image.Point{{16, 16}, {512, 256}, {2048, 2048}} {
		atlas, err := DecodePack(encodeTestPack(t, size.X, size.Y, encodeSlotAsColor))
		if err != nil {
			t.Fatal(err)
		}
		for name, slot := range map[string]uint8{"granite": 1, "bricks": 70, "sandstone": 176, "chest_front": 27} {
			if actual := sampleTileCenter(atlas, name); actual != [4]uint8{slot, 90, 40, 255} {
				t.Errorf("pack size %v: tile %s has color %v", size, name, actual)
			}
		}
		if sampleTileCenter(atlas, "keg") != sampleTileCenter(DefaultAtlas(), "keg") {
			t.Errorf("pack size %v: a tile without a slot differs from the default atlas", size)
		}
	}
}

func TestOpenPackErrorNamesFileAndCause(t *testing.T) {
	for expected, data := range map[string][]byte{
		"not a PNG": []byte("hello"), "300 by 512": encodeTestPack(t, 300, 512, encodeSlotAsColor), "PNG or JPEG": encodeTestPack(t, 64, 64, encodeSlotAsColor)[:60],
	} {
		path := filepath.Join(t.TempDir(), "bad.scbtex")
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := OpenPack(path); err == nil || !strings.Contains(err.Error(), expected) || !strings.Contains(err.Error(), path) {
			t.Errorf("expected an error with %q and the path, actual %v", expected, err)
		}
	}
}
