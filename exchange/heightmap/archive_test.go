package heightmap

import (
	"bytes"
	"encoding/binary"
	"testing"
)

func TestArchiveGivesHeightsOfItsContent(t *testing.T) {
	expected := expectedMap{Meters, 2, []float32{1, 2, 3, 4}, ""}
	for name, data := range map[string][]byte{
		"N60E010.hgt": {0, 1, 0, 2, 0, 3, 0, 4},
		"hill.asc":    []byte("ncols 2 nrows 2 1 2 3 4"),
		"hill.TIF":    encodeTIFF(tiffPage{[]int16{1, 2, 3, 4}, tiffTags{256: []uint16{2}}}),
	} {
		expected.note = ""
		expectMap(t, name+".gz", encodeGzip(t, data), expected)
		expectMap(t, name+".ZIP", encodeZip(t, map[string][]byte{name: data}), expected)
		expected.note = "only tiles/" + name
		expectMap(t, "download.zip", encodeZip(t, map[string][]byte{"tiles/": nil, "tiles/" + name: data, "__MACOSX/._" + name: {1}, "preview.jpg": {1}, "readme.txt": {1}}), expected)
	}
	if m := decodeFile(t, writeTempFile(t, "photo.zip", encodeZip(t, map[string][]byte{"photo.jpg": encodeJPEG(t, 6)}))); m.Width != 16 || m.Depth != 24 {
		t.Errorf("size = %dx%d, expected 16x24", m.Width, m.Depth)
	}
}

func TestArchiveErrorNamesCause(t *testing.T) {
	tile := make([]byte, 8)
	patchDirectory := func(offset int, value uint32) []byte {
		data := encodeZip(t, map[string][]byte{"a.hgt": tile})
		binary.LittleEndian.PutUint32(data[bytes.Index(data, []byte("PK\x01\x02"))+offset:], value)
		return data
	}
	expectReadError(t, "two.zip", encodeZip(t, map[string][]byte{"a.hgt": tile, "b.hgt": tile}), "holds 2 heightmaps")
	expectReadError(t, "none.zip", encodeZip(t, map[string][]byte{"a.schem": tile}), "no heightmap")
	expectReadError(t, "encrypted.zip", patchDirectory(8, 1), "password")
	expectReadError(t, "checksum.zip", patchDirectory(16, 1), "damaged")
	expectReadError(t, "large.zip", patchDirectory(24, 1<<30+1), "more than 1024 MiB")
	expectReadError(t, "cut.hgt.gz", encodeGzip(t, tile)[:14], "cut short")
}
