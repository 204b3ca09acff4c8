package heightmap

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"slices"
	"testing"

	"terrace/dev/worldtest"
)

// encodeJPEG returns 3 by 2 uniform blocks of 8 pixels, which JPEG stores exactly. Block n, from 1, has gray 40*n.
func encodeJPEG(t testing.TB, exifOrientation uint16) []byte {
	img := image.NewGray(image.Rect(0, 0, 24, 16))
	for i := range img.Pix {
		img.Pix[i] = uint8(40 * (1 + i%24/8 + i/24/8*3))
	}
	var buffer bytes.Buffer
	worldtest.Must(t, jpeg.Encode(&buffer, img, &jpeg.Options{Quality: 100}))
	exif := append([]byte("Exif\x00\x00"), encodeTIFF(tiffPage{[]byte{}, tiffTags{274: []uint16{exifOrientation}}})...)
	return slices.Concat(buffer.Bytes()[:2], []byte{0xff, 0xe1, 0, byte(len(exif) + 2)}, exif, buffer.Bytes()[2:])
}

func TestJPEGIsOrientedByEXIF(t *testing.T) {
	for exifOrientation, expected := range map[uint16]string{
		1: "123 456 ", 2: "321 654 ", 3: "654 321 ", 4: "456 123 ", 5: "14 25 36 ", 6: "41 52 63 ", 7: "63 52 41 ", 8: "36 25 14 ", 9: "123 456 ",
	} {
		m, actual := decodeFile(t, writeTempFile(t, "photo.jpg", encodeJPEG(t, exifOrientation))), ""
		for z := 0; z < m.Depth; z += 8 {
			for x := 0; x < m.Width; x += 8 {
				gray, _ := m.At(x, z)
				actual += fmt.Sprintf("%.0f", gray*255/40)
			}
			actual += " "
		}
		if actual != expected {
			t.Errorf("orientation %d: blocks = %q, expected %q", exifOrientation, actual, expected)
		}
	}
}

func TestPNGIsOrientedByEXIF(t *testing.T) {
	const headerSize = 33 // the signature and the IHDR chunk
	var buffer bytes.Buffer
	worldtest.Must(t, png.Encode(&buffer, &image.Gray{Pix: []byte{0, 51, 255}, Stride: 3, Rect: image.Rect(0, 0, 3, 1)}))
	chunk := append([]byte("eXIf"), encodeTIFF(tiffPage{[]byte{}, tiffTags{274: []uint16{8}}})...)
	length, checksum := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4)), binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk))
	data := slices.Concat(buffer.Bytes()[:headerSize], length, chunk, checksum, buffer.Bytes()[headerSize:])
	expectMap(t, "photo.png", data, expectedMap{Gray, 1, []float32{1, 0.2, 0}, ""})
}

func TestMetersEncodingKeeps8BitValues(t *testing.T) {
	m, err := (&File{img: &image.Gray{Pix: []byte{5, 200}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}}).Decode(Meters)
	worldtest.Must(t, err)
	if !slices.Equal(m.values, []float32{5, 200}) {
		t.Errorf("values = %v, expected 5 and 200", m.values)
	}
}
