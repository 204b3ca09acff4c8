package chunksdat

import (
	"bytes"
	"errors"
	"flag"
	"maps"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"terrace/voxel"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil { // -rapid.seed on the command line overrides it
		panic(err)
	}
	m.Run()
}

// memoryFile is an in-memory Target that calls onChange after each write or truncation.
type memoryFile struct {
	data     []byte
	onChange func(data []byte)
}

func (m *memoryFile) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(m.data).ReadAt(p, offset)
}

func (m *memoryFile) WriteAt(p []byte, offset int64) (int, error) {
	m.data = append(m.data, make([]byte, max(int(offset)+len(p)-len(m.data), 0))...)
	copy(m.data[offset:], p)
	m.onChange(m.data)
	return len(p), nil
}

func (m *memoryFile) Truncate(size int64) error {
	m.data = m.data[:size]
	m.onChange(m.data)
	return nil
}

func (*memoryFile) Sync() error { return nil }

func TestWritePlanMatchesReferenceModel(t *testing.T) {
	var positions []voxel.ChunkPos
	for _, x := range []int32{math.MinInt32, -17, -1, 0, 5} {
		positions = append(positions, chunkPos(x, -3), chunkPos(x, 0), chunkPos(x, math.MaxInt32))
	}
	forEachLayout(t, func(t *testing.T, l Layout) {
		l = withSmallRecords(l)
		rapid.Check(t, func(t *rapid.T) {
			data, model := newFileData(t, l), map[voxel.ChunkPos][]byte{}
			for iteration := range byte(4) {
				var writtenChunks, removedChunks []voxel.ChunkPos
				nextModel := maps.Clone(model)
				for _, pos := range rapid.Permutation(positions).Draw(t, "order") {
					switch rapid.SampledFrom([]string{"keep", "put", "remove"}).Draw(t, "action") {
					case "put":
						writtenChunks, nextModel[pos] = append(writtenChunks, pos), newTaggedRecord(l, pos, iteration)
					case "remove":
						removedChunks = append(removedChunks, pos)
						delete(nextModel, pos)
					}
				}
				plan, err := openInMemory(l, data).PlanWrites(writtenChunks, removedChunks)
				requireNoError(t, err)
				file := &memoryFile{slices.Clone(data), func(currentData []byte) { checkIntermediateState(t, l, currentData, positions, model, nextModel) }}
				requireNoError(t, plan.Apply(file, newTaggedRecordFunc(l, iteration)))
				checkFileContents(t, l, file.data, nextModel)
				checkReversible(t, plan, data, file.data)
				data, model = file.data, nextModel
			}
		})
	})
}

func checkIntermediateState(t testingT, l Layout, data []byte, positions []voxel.ChunkPos, before, after map[voxel.ChunkPos][]byte) {
	currentRecords, _ := loadLikeGame(t, l, data)
	for _, pos := range positions {
		if !bytes.Equal(currentRecords[pos], before[pos]) && !bytes.Equal(currentRecords[pos], after[pos]) {
			t.Fatalf("after a write, chunk %v matches neither the old nor the new record", pos)
		}
	}
}

func checkReversible(t testingT, plan *WritePlan, before, after []byte) {
	restoredData := make([]byte, len(before))
	copy(restoredData, after)
	for offset, length := range plan.OverwrittenRanges() {
		copy(restoredData[offset:offset+length], before[offset:])
	}
	if !bytes.Equal(restoredData, before) {
		t.Fatalf("restoring the overwritten ranges does not revert the plan")
	}
}

// writeSparseFile writes a file whose directory has chunkCount entries. Only the last record is written.
func writeSparseFile(t *testing.T, l Layout, chunkCount int) string {
	directoryData := newFileData(t, l)
	for i := range chunkCount {
		copy(directoryData[12*i:], l.encodeEntry(directoryEntry{chunkPos(int32(i), -1), l.recordOffset(i)}))
	}
	path := writeTempFile(t, directoryData)
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	requireNoError(t, err)
	_, err = file.WriteAt(newTaggedRecord(l, chunkPos(int32(chunkCount-1), -1), 7), directoryEnd+int64(chunkCount-1)*int64(expectedRecordSize(l)))
	requireNoError(t, errors.Join(err, file.Close()))
	return path
}

func applyChanges(t *testing.T, path string, l Layout, writtenChunks, removedChunks []voxel.ChunkPos) error {
	f := openFile(t, path, l)
	plan, planErr := f.PlanWrites(writtenChunks, removedChunks)
	requireNoError(t, f.Close())
	if planErr != nil {
		return planErr
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	requireNoError(t, err)
	return errors.Join(plan.Apply(file, newTaggedRecordFunc(l, 9)), file.Close())
}

func checkRecord(t *testing.T, f *File, pos voxel.ChunkPos, expected []byte) {
	t.Helper()
	if actual, err := f.ReadRecord(pos); err != nil || !bytes.Equal(actual, expected) {
		t.Errorf("chunk %v has the wrong record (%v)", pos, err)
	}
}

func TestWritePlanHandlesOffsetsAbove4GiB(t *testing.T) {
	const chunkCount = 16400
	l, lastChunk := layout32h, chunkPos(chunkCount-1, -1)
	path := writeSparseFile(t, l, chunkCount)
	requireNoError(t, applyChanges(t, path, l, []voxel.ChunkPos{chunkPos(-5, -5), chunkPos(chunkCount-2, -1)}, []voxel.ChunkPos{chunkPos(0, -1)}))
	f := openFile(t, path, l)
	if size := int64(len(f.data)); size != directoryEnd+chunkCount*263184 || size < 1<<32 || len(f.Corruptions()) > 0 {
		t.Fatalf("file size %d, corruptions %v", size, f.Corruptions())
	}
	checkRecord(t, f, lastChunk, newTaggedRecord(l, lastChunk, 7)) // moved from an offset above 4 GiB
	checkRecord(t, f, chunkPos(chunkCount-2, -1), newTaggedRecord(l, chunkPos(chunkCount-2, -1), 9))
	checkRecord(t, f, chunkPos(-5, -5), newTaggedRecord(l, chunkPos(-5, -5), 9))
	checkRecord(t, f, chunkPos(0, -1), nil)
}

func TestPlanWritesRejectsFullFile(t *testing.T) {
	for capacity, l := range map[int]Layout{32245: layout16, 65536: withSmallRecords(layout32)} {
		path := writeSparseFile(t, l, capacity-1)
		if err := applyChanges(t, path, l, []voxel.ChunkPos{chunkPos(1, 1), chunkPos(2, 2)}, nil); !errors.Is(err, ErrFull) {
			t.Errorf("%s with one free slot: error for two chunks = %v, expected ErrFull", l.fileName, err)
		}
		requireNoError(t, applyChanges(t, path, l, []voxel.ChunkPos{chunkPos(1, 1)}, nil))
		if err := applyChanges(t, path, l, []voxel.ChunkPos{chunkPos(2, 2)}, nil); !errors.Is(err, ErrFull) {
			t.Errorf("full %s: error = %v, expected ErrFull", l.fileName, err)
		}
		requireNoError(t, applyChanges(t, path, l, []voxel.ChunkPos{chunkPos(2, 2)}, []voxel.ChunkPos{chunkPos(0, -1)}))
		f := openFile(t, path, l)
		if len(f.Chunks()) != capacity || len(f.Corruptions()) > 0 {
			t.Errorf("%s has %d chunks and corruptions %v", l.fileName, len(f.Chunks()), f.Corruptions())
		}
		checkRecord(t, f, chunkPos(1, 1), newTaggedRecord(l, chunkPos(1, 1), 9))
		checkRecord(t, f, chunkPos(2, 2), newTaggedRecord(l, chunkPos(2, 2), 9))

		var out bytes.Buffer
		if err := l.Write(&out, make([]voxel.ChunkPos, capacity+1), newTaggedRecordFunc(l, 0)); !errors.Is(err, ErrFull) || out.Len() > 0 {
			t.Errorf("Write of an oversized %s wrote %d bytes and returned %v, expected ErrFull", l.fileName, out.Len(), err)
		}
	}
}
