package chunksdat

import (
	"bytes"
	"errors"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"terrace/voxel"
)

func rebuildFile(t testingT, f *File) (data []byte, lostChunks []voxel.ChunkPos) {
	t.Helper()
	var out bytes.Buffer
	lostChunks, err := f.Rebuild(&out)
	requireNoError(t, err)
	return out.Bytes(), lostChunks
}

// If a record has no entry, the game appends each new chunk to the file but stores the index of the preceding
// record in its entry.
func TestRebuildRecoversChunksAppendedAfterOrphan(t *testing.T) {
	l, chunks := withSmallRecords(layout32h), []voxel.ChunkPos{chunkPos(0, 0), chunkPos(1, 0), chunkPos(2, 0), chunkPos(3, 0)}
	data := newFileData(t, l, chunks...)
	copy(data, newFileData(t, l, chunks[0], chunks[2], chunks[3])[:directoryEnd])
	expected := map[voxel.ChunkPos][]byte{}
	for _, pos := range chunks {
		expected[pos] = newTaggedRecord(l, pos, 0)
	}
	rebuiltData, _ := rebuildFile(t, openInMemory(l, data))
	checkFileContents(t, l, rebuiltData, expected)
}

func TestDirectoryEntryOverridesRecordHeader(t *testing.T) {
	l := withSmallRecords(layout32)
	data := newFileData(t, l, chunkPos(4, 4))
	clear(data[directoryEnd+8:][:8])
	for _, padding := range []string{"", "junk"} {
		f := openInMemory(l, append(data, padding...))
		checkRecord(t, f, chunkPos(4, 4), data[directoryEnd:])
		if !slices.Equal(f.Chunks(), []voxel.ChunkPos{chunkPos(4, 4)}) {
			t.Errorf("Chunks() = %v, expected only 4,4", f.Chunks())
		}
	}
}

func TestRebuildKeepsLastDuplicate(t *testing.T) {
	l := withSmallRecords(layout16)
	data := append(newFileData(t, l, chunkPos(0, 0), chunkPos(0, 0))[:directoryEnd+expectedRecordSize(l)], newTaggedRecord(l, chunkPos(0, 0), 5)...)
	rebuiltData, _ := rebuildFile(t, openInMemory(l, data))
	checkFileContents(t, l, rebuiltData, map[voxel.ChunkPos][]byte{chunkPos(0, 0): newTaggedRecord(l, chunkPos(0, 0), 5)})
}

func TestReadFailsAfterFileIsTruncated(t *testing.T) {
	path := writeTempFile(t, newFileData(t, layout32h, chunkPos(0, 0)))
	f := openFile(t, path, layout32h)
	if err := os.Truncate(path, directoryEnd+10000); err != nil && runtime.GOOS == "windows" {
		t.Skip("Windows does not let a mapped file shrink")
	}
	_, readErr := f.Read(chunkPos(0, 0), new(voxel.Chunk))
	_, climateErr := f.ReadClimate(chunkPos(0, 0), new(voxel.ClimateMap))
	_, recordErr := f.ReadRecord(chunkPos(0, 0))
	_, rebuildErr := f.Rebuild(new(bytes.Buffer))
	for _, err := range []error{readErr, climateErr, recordErr, rebuildErr} {
		if err == nil || !strings.Contains(err.Error(), path+" shrank") {
			t.Errorf("error = %v, expected a truncation error", err)
		}
	}
}

func TestReadFailsAfterRecordIsMoved(t *testing.T) {
	l := withSmallRecords(layout32)
	data := newFileData(t, l, chunkPos(0, 0), chunkPos(1, 0))
	f := openInMemory(l, data)
	copy(data, newFileData(t, l, chunkPos(1, 0), chunkPos(2, 0)))
	if record, err := f.ReadRecord(chunkPos(0, 0)); err == nil {
		t.Errorf("read %d bytes of another chunk, expected an error", len(record))
	}
}

// FuzzFile copies its inputs over the start of the directory and of a record, because a whole file is too large to
// mutate.
func FuzzFile(f *testing.F) {
	layouts := []Layout{withSmallRecords(layout16), withSmallRecords(layout32h)}
	var files [][]byte
	for i, l := range layouts {
		file := newFileData(f, l, chunkPos(0, 0), chunkPos(-1, 2), chunkPos(3, -4))
		files = append(files, file)
		f.Add(uint8(i), file[:60], file[directoryEnd:][:32], uint32(0))
		f.Add(uint8(i), file[12:60], []byte{}, uint32(100))
		f.Add(uint8(i), make([]byte, 24), []byte{1}, uint32(len(file)-30))
	}
	chunk := new(voxel.Chunk)
	f.Fuzz(func(t *testing.T, caseSelector uint8, directoryData, records []byte, truncatedSize uint32) {
		l, data := layouts[caseSelector%2], slices.Clone(files[caseSelector%2])
		copy(data, directoryData)
		copy(data[directoryEnd+int(caseSelector/2%3)*expectedRecordSize(l):], records)
		file := openInMemory(l, slices.Clip(data[:len(data)-int(truncatedSize)%(len(data)+1)]))
		for _, pos := range file.Chunks() {
			isFound, err := file.Read(pos, chunk)
			if _, isDamaged := errors.AsType[*voxel.DamageError](err); isFound == isDamaged {
				t.Fatalf("Read(%v) = %v, %v; expected either a chunk or a DamageError", pos, isFound, err)
			}
		}
		if plan, err := file.PlanWrites([]voxel.ChunkPos{chunkPos(9, 9)}, []voxel.ChunkPos{chunkPos(0, 0)}); err == nil {
			target := &memoryFile{slices.Clone(file.data), func([]byte) {}}
			requireNoError(t, plan.Apply(target, newTaggedRecordFunc(l, 1)))
			if len(openInMemory(l, target.data).Corruptions()) > 0 {
				t.Fatal("applying the plan corrupted a valid file")
			}
		}
		rebuiltData, lostChunks := rebuildFile(t, file)
		if rebuiltFile := openInMemory(l, rebuiltData); len(rebuiltFile.Corruptions()) > 0 || len(rebuiltFile.Chunks())+len(lostChunks) != len(file.Chunks()) {
			t.Fatalf("rebuilt file has chunks %v and corruptions %v", rebuiltFile.Chunks(), rebuiltFile.Corruptions())
		}
	})
}
