package regions

import (
	"bytes"
	"compress/flate"
	"io"
	"slices"
	"testing"

	"terrace/voxel"
)

func requireNoError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func encodeUncompressed(t testing.TB, chunk *voxel.Chunk) []byte {
	t.Helper()
	payload, err := Encode(chunk)
	requireNoError(t, err)
	data, err := io.ReadAll(flate.NewReader(bytes.NewReader(payload)))
	requireNoError(t, err)
	return data
}

func compressBytes(t testing.TB, data []byte) []byte {
	t.Helper()
	var payload bytes.Buffer
	w, err := flate.NewWriter(&payload, flate.BestSpeed)
	requireNoError(t, err)
	_, err = w.Write(data)
	requireNoError(t, err)
	requireNoError(t, w.Close())
	return payload.Bytes()
}

var maxAirRun = []byte{0x00, 0x3C, 0x00, 0x00, 0xFF}

func TestEncodeEmptyChunkAsAirRuns(t *testing.T) {
	expected := slices.Concat(make([]byte, 256), bytes.Repeat(maxAirRun, 241), []byte{0x00, 0x3C, 0x00, 0x00, 225 - 16})
	if actual := encodeUncompressed(t, new(voxel.Chunk)); len(actual) != 1466 || !bytes.Equal(actual, expected) {
		t.Errorf("an empty chunk inflates to %d bytes: % x", len(actual), actual[256:])
	}
}

func TestEncodeUsesFileOrder(t *testing.T) {
	chunk := new(voxel.Chunk)
	for x := range 3 {
		chunk.Columns[voxel.ColumnPos{X: x}.Index()][0] = voxel.Granite.Cell()
	}
	chunk.Climate[voxel.ColumnPos{X: 2, Z: 1}.Index()] = voxel.NewClimate(3, 12)
	data := encodeUncompressed(t, chunk)
	if data[1+16*2] != 0x3C {
		t.Errorf("the climate byte is %#x", data[1+16*2])
	}
	if expected := slices.Concat([]byte{0x03, 0x08, 0x00, 0x00}, maxAirRun); !bytes.HasPrefix(data[256:], expected) {
		t.Errorf("the runs start % x", data[256:266])
	}
}

func TestEncodeRoundTripsEveryRunLength(t *testing.T) {
	chunk, decodedChunk, cellIndex := new(voxel.Chunk), new(voxel.Chunk), 0
	for length := 1; length <= 300; length++ {
		for range length {
			chunk.Columns[voxel.ColumnPos{X: cellIndex % 16, Z: cellIndex / 16 % 16}.Index()][cellIndex/256] = voxel.NewCell(voxel.ID(1024-length), 1<<18-uint32(length))
			cellIndex++
		}
	}
	requireNoError(t, Decode(compressBytes(t, encodeUncompressed(t, chunk)), decodedChunk))
	if *decodedChunk != *chunk {
		t.Error("the chunk does not round-trip")
	}
}

func TestEncodeRejectsPayloadAboveBufferSize(t *testing.T) {
	chunk := new(voxel.Chunk)
	for i := range chunk.Columns {
		chunk.Columns[i].Fill(0, 255, voxel.ID(2+i>>4&1).Cell())
	}
	if _, err := Encode(chunk); err == nil {
		t.Error("65,536 runs were accepted")
	}
	chunk.Columns[0][0] = voxel.Granite.Cell()
	if n := len(encodeUncompressed(t, chunk)); n != 262400-4 {
		t.Errorf("65,535 runs encode to %d bytes", n)
	}
}

func newInvalidPayloads(t testing.TB) map[string][]byte {
	airData := encodeUncompressed(t, new(voxel.Chunk))
	return map[string][]byte{
		"empty":            {},
		"not deflate":      bytes.Repeat([]byte{0xFF}, 40),
		"truncated stream": compressBytes(t, airData)[:12],
		"short climate":    compressBytes(t, airData[:200]),
		"too few cells":    compressBytes(t, airData[:len(airData)-5]),
		"half a run":       compressBytes(t, airData[:len(airData)-1]),
		"too many cells":   compressBytes(t, slices.Concat(airData, maxAirRun)),
		"stray byte":       compressBytes(t, slices.Concat(airData, []byte{0})),
		"oversized":        compressBytes(t, make([]byte, 4<<20)),
	}
}

func TestDecodeRejectsInvalidPayloads(t *testing.T) {
	for name, payload := range newInvalidPayloads(t) {
		if Decode(payload, new(voxel.Chunk)) == nil {
			t.Errorf("%s: Decode returned no error", name)
		}
	}
}

// FuzzPayload also parses its input as decompressed data, because a mutated deflate stream is rarely valid.
func FuzzPayload(f *testing.F) {
	airData := encodeUncompressed(f, new(voxel.Chunk))
	f.Add(airData)
	f.Add(compressBytes(f, airData))
	for _, payload := range newInvalidPayloads(f) {
		f.Add(payload)
	}
	chunk, decodedChunk := new(voxel.Chunk), new(voxel.Chunk)
	f.Fuzz(func(t *testing.T, data []byte) {
		runs, runsErr := parseRuns(nil, data[min(256, len(data)):])
		if runsErr == nil {
			expandRuns(runs, chunk)
		}
		if runsErr != nil && Decode(data, chunk) != nil {
			return
		}
		if payload, err := Encode(chunk); err == nil && (Decode(payload, decodedChunk) != nil || *decodedChunk != *chunk) {
			t.Error("a decoded chunk does not round-trip")
		}
	})
}
