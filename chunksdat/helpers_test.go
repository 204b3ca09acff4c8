package chunksdat

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"testing"

	"terrace/voxel"
)

// testingT is the subset of methods that *testing.T and *rapid.T share.
type testingT interface {
	Helper()
	Fatalf(format string, args ...any)
}

func requireNoError(t testingT, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func chunkPos(x, z int32) voxel.ChunkPos { return voxel.ChunkPos{X: x, Z: z} }

func forEachLayout(t *testing.T, test func(*testing.T, Layout)) {
	for _, l := range []Layout{layout16, layout32, layout32h} {
		t.Run(l.fileName, func(t *testing.T) { test(t, l) })
	}
}

// withSmallRecords returns l with a height of 8, which speeds up directory tests.
func withSmallRecords(l Layout) Layout {
	l.height = 8
	return l
}

const directoryEnd = 786444

func expectedRecordSize(l Layout) int { return 16 + 256*l.height*l.cellSize + 1024 }

func readInt32(data []byte, offset int) int32 {
	return int32(binary.LittleEndian.Uint32(data[offset:]))
}

// loadLikeGame parses data with the game's algorithm, independently of this package. It returns the records that
// the game finds and the number of slots that it reads.
func loadLikeGame(t testingT, l Layout, data []byte) (records map[voxel.ChunkPos][]byte, slotCount int) {
	t.Helper()
	records = map[voxel.ChunkPos][]byte{}
	for ; ; slotCount++ {
		pos, address := chunkPos(readInt32(data, 12*slotCount), readInt32(data, 12*slotCount+4)), int(readInt32(data, 12*slotCount+8))
		if l.storesOffsets && address == 0 || !l.storesOffsets && address < 0 {
			return records, slotCount
		}
		if !l.storesOffsets {
			address = directoryEnd + address*expectedRecordSize(l)
		}
		if address+expectedRecordSize(l) > len(data) || !bytes.HasPrefix(data[address:], []byte{0xEF, 0xBE, 0xAD, 0xDE}) {
			t.Fatalf("slot %d does not point to a valid record", slotCount)
		}
		records[pos] = data[address:][:expectedRecordSize(l)]
	}
}

// checkFileContents checks that data has exactly the expected records, and that the game can append to it.
func checkFileContents(t testingT, l Layout, data []byte, expected map[voxel.ChunkPos][]byte) {
	t.Helper()
	actual, slotCount := loadLikeGame(t, l, data)
	if slotCount != len(expected) || len(data) != directoryEnd+len(expected)*expectedRecordSize(l) {
		t.Fatalf("%d chunks use %d slots and %d bytes", len(expected), slotCount, len(data))
	}
	for pos, record := range expected {
		if !bytes.Equal(actual[pos], record) {
			t.Fatalf("chunk %v has the wrong record", pos)
		}
	}
	unusedEntry := []byte{0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255}
	if l.storesOffsets {
		unusedEntry = make([]byte, 12)
	}
	if !bytes.Equal(data[12*slotCount:directoryEnd], bytes.Repeat(unusedEntry, 65537-slotCount)) {
		t.Fatalf("the directory slots after the last entry are not marked unused")
	}
}

// newTaggedRecord returns a record with a bedrock floor whose bytes are unique to pos and tag.
func newTaggedRecord(l Layout, pos voxel.ChunkPos, tag byte) []byte {
	record := make([]byte, expectedRecordSize(l))
	l.putHeader(record, pos)
	for i := range 256 {
		record[16+i*l.height*l.cellSize] = 1
	}
	copy(record[len(record)-4:], []byte{byte(pos.X), tag, byte(pos.Z)})
	return record
}

func newTaggedRecordFunc(l Layout, tag byte) RecordFunc {
	return func(pos voxel.ChunkPos, _ []byte) ([]byte, error) { return newTaggedRecord(l, pos, tag), nil }
}

func newFileData(t testingT, l Layout, chunks ...voxel.ChunkPos) []byte {
	t.Helper()
	var file bytes.Buffer
	requireNoError(t, l.Write(&file, chunks, newTaggedRecordFunc(l, 0)))
	return file.Bytes()
}

// openInMemory returns a File that uses data as its mapping. The result must not be closed.
func openInMemory(l Layout, data []byte) *File {
	f := newFile(l.fileName, l, nopCloser{bytes.NewReader(data)}, data)
	f.directory = l.readDirectory(data)
	return f
}

type nopCloser struct{ *bytes.Reader }

func (nopCloser) Close() error { return nil }

func writeTempFile(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "terrain.dat")
	requireNoError(t, os.WriteFile(path, data, 0o666))
	return path
}

func openFile(t *testing.T, path string, l Layout) *File {
	t.Helper()
	f, err := Open(path, l)
	requireNoError(t, err)
	t.Cleanup(func() { requireNoError(t, f.Close()) })
	return f
}
