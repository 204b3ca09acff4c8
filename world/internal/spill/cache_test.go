package spill

import (
	"bytes"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// memoryFile accepts capacity bytes. A write beyond that is partial and fails with ENOSPC.
type memoryFile struct {
	mu       sync.Mutex
	data     []byte
	capacity int
	isClosed atomic.Bool
}

func (f *memoryFile) WriteAt(data []byte, offset int64) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	writtenSize := min(len(data), max(f.capacity-int(offset), 0))
	f.data = append(f.data, make([]byte, max(int(offset)+len(data)-len(f.data), 0))...)
	if copy(f.data[offset:], data[:writtenSize]) < len(data) {
		return writtenSize, syscall.ENOSPC
	}
	return writtenSize, nil
}

func (f *memoryFile) ReadAt(data []byte, offset int64) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return bytes.NewReader(f.data).ReadAt(data, offset)
}

func (f *memoryFile) Close() error {
	f.isClosed.Store(true)
	return nil
}

func newTestChunk(n int) *rle.Chunk {
	chunk := new(rle.Chunk)
	for i := range chunk[:200] { // the remaining columns are empty
		chunk[i] = chunk[i].ReplaceCells(i, []voxel.Cell{voxel.NewCell(voxel.Granite, uint32(n)), 0, voxel.Dirt.Cell()})
	}
	return chunk
}

const testBudget = 30_000 // in bytes: about three test chunks

func newFilledCache(file *memoryFile) (*Cache, []*Cells) {
	cache, allCells := New(testBudget, func() (File, error) { return file, nil }), make([]*Cells, 50)
	for i := range allCells {
		allCells[i] = NewCells(newTestChunk(i))
		cache.MakeEvictable(allCells[i])
	}
	return cache, allCells
}

func TestLoadReturnsEvictedCellsAtAnyDiskCapacity(t *testing.T) {
	for _, capacity := range []int{0, 1, 5000, 1 << 30} {
		cache, allCells := newFilledCache(&memoryFile{capacity: capacity})
		var readerGroup sync.WaitGroup
		for range 4 {
			readerGroup.Go(func() {
				for i, c := range allCells {
					if actual, err := c.Load(); err != nil || *actual != *newTestChunk(i) {
						t.Errorf("capacity %d: chunk %d differs after reloading (%v)", capacity, i, err)
					}
				}
			})
		}
		readerGroup.Wait()
		residentCount := len(slices.DeleteFunc(allCells, func(c *Cells) bool { return c.columns.Load() == nil }))
		if err := cache.TakeWriteError(); residentCount > 4 || errors.Is(err, syscall.ENOSPC) != (capacity < 1<<30) || cache.TakeWriteError() != nil {
			t.Errorf("capacity %d: %d chunks are resident and the write error is %v", capacity, residentCount, err)
		}
	}
}

func TestEqualComparesResidentAndEvictedCells(t *testing.T) {
	_, allCells := newFilledCache(&memoryFile{capacity: 1 << 30})
	if !allCells[0].Equal(NewCells(newTestChunk(0))) || allCells[1].Equal(NewCells(newTestChunk(2))) || allCells[3].Equal(allCells[4]) || !allCells[49].Equal(NewCells(newTestChunk(49))) {
		t.Error("Equal returns a wrong result for evicted or resident cells")
	}
}

func TestLoadDetectsCorruptSpillFile(t *testing.T) {
	file := &memoryFile{capacity: 1 << 30}
	_, allCells := newFilledCache(file)
	failureCount := 0
	for i := range allCells[0].spilledChunk.size {
		file.data[i] ^= 0x10
		actual, err := allCells[0].spilledChunk.load()
		if err == nil && *actual != *newTestChunk(0) {
			t.Fatalf("a change of byte %d is not detected", i)
		} else if err != nil {
			failureCount++
		}
		file.data[i] ^= 0x10
	}
	file.data = nil
	if _, err := allCells[0].Load(); err == nil || failureCount == 0 {
		t.Errorf("an empty file gives %v; %d corrupted bytes were detected", err, failureCount)
	}
}

func TestUnreferencedSpillFileIsClosed(t *testing.T) {
	file := &memoryFile{capacity: 1 << 30}
	cache, allCells := newFilledCache(file)
	cache.writer.currentSegment = nil // simulates the start of the next segment
	runtime.GC()
	if _, err := allCells[0].spilledChunk.load(); err != nil || file.isClosed.Load() {
		t.Fatalf("the file is closed while a chunk refers to it (%v)", err)
	}
	for !file.isClosed.Load() { // the cleanup runs asynchronously
		runtime.GC()
	}
	runtime.KeepAlive(cache)
}

func TestFirstEvictableCellsAreEvictedBeforeOlderOnes(t *testing.T) {
	cache, allCells := newFilledCache(&memoryFile{capacity: 1 << 30})
	for i := range 10 {
		cells := NewCells(newTestChunk(100 + i))
		cache.MakeFirstEvictable(cells)
		if cells.GetResident() != nil || allCells[len(allCells)-1].GetResident() == nil {
			t.Fatalf("step %d evicted older cells instead of the first-evictable ones", i)
		}
	}
}
