package picture

import (
	"bytes"
	"image"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

func encodePNG(t testing.TB, width, height int) []byte {
	var data bytes.Buffer
	worldtest.Must(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, width, height))))
	return data.Bytes()
}

func TestReadReducesALargePictureAndNamesABadFile(t *testing.T) {
	path, data := filepath.Join(t.TempDir(), "photo.jpg"), encodePNG(t, 5000, 2)
	worldtest.Must(t, os.WriteFile(path, data, 0o666))
	if source, _, err := Read(path); err != nil || source.GetNaturalSize() != maxKeptSide {
		t.Fatalf("error = %v, expected a picture that is %d wide", err, maxKeptSide)
	}
	hugeGIF := []byte("GIF89a\xff\xff\xff\xff\x00\x00\x00")
	for expectedText, contents := range map[string][]byte{"cut short": data[:len(data)-20], "not a picture": []byte("text"), "65535 by 65535": hugeGIF} {
		worldtest.Must(t, os.WriteFile(path, contents, 0o666))
		if _, _, err := Read(path); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), expectedText) {
			t.Errorf("error = %v, expected the path and %q", err, expectedText)
		}
	}
}

func FuzzDecodeImage(f *testing.F) {
	var gifData bytes.Buffer
	worldtest.Must(f, gif.Encode(&gifData, image.NewGray(image.Rect(0, 0, 3, 2)), nil))
	f.Add(gifData.Bytes())
	f.Add(encodePNG(f, 3, 2))
	f.Fuzz(func(t *testing.T, data []byte) {
		if img, _, err := decodeImage(bytes.NewReader(data)); err == nil && img.Bounds().Empty() {
			t.Error("an empty image gives no error")
		}
	})
}
