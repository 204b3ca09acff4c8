// Package spill bounds the memory used by the cells of edited chunks and undo steps. It evicts chunks to temporary
// files in FIFO order, and reloads them on access.
package spill

import (
	"container/list"
	"sync"
	"sync/atomic"

	"terrace/voxel/rle"
)

// Cache evicts [Cells] when their total size exceeds a budget. It is safe for concurrent use. The zero value keeps
// everything in memory.
type Cache struct {
	writer segmentWriter

	mu            sync.Mutex
	budgetBytes   int       // 0 means unlimited
	residentCells list.List // the evictable *Cells that are in memory, oldest first
	usedSize      int       // total size of residentCells, in bytes
}

// New returns a cache that keeps about budgetBytes in memory. It calls createFile for each spill file that it needs,
// never concurrently.
func New(budgetBytes int, createFile func() (File, error)) *Cache {
	return &Cache{budgetBytes: budgetBytes, writer: segmentWriter{createFile: createFile}}
}

// SetBudget replaces the budget that was passed to [New]. It takes effect when cells are next added or reloaded.
func (c *Cache) SetBudget(budgetBytes int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.budgetBytes = budgetBytes
}

// Close closes the spill files. Cells that were evicted to them can no longer be loaded.
func (c *Cache) Close() error { return c.writer.close() }

// TakeWriteError returns and clears the last error that forced evicted cells to stay in memory, or nil.
func (c *Cache) TakeWriteError() error { return c.writer.takeError() }

// RunWithoutSpillFiles loads all spill files into memory and closes them, then calls work while no new file is
// written. It does not call work if no file could be closed.
func (c *Cache) RunWithoutSpillFiles(work func()) {
	defer c.writer.resume()
	if c.writer.suspend() {
		work()
	}
}

// Cells is one version of a chunk's cells. Its creator may modify the columns until it calls
// [Cache.MakeEvictable].
type Cells struct {
	columns atomic.Pointer[rle.Chunk] // nil while evicted

	// element and size are guarded by cache.mu.
	cache   *Cache
	element *list.Element
	size    int

	mu           sync.Mutex
	spilledChunk *spilledChunk // nil until the first eviction
}

// NewCells wraps columns, which stay in memory until [Cache.MakeEvictable] is called.
func NewCells(columns *rle.Chunk) *Cells {
	c := new(Cells)
	c.columns.Store(columns)
	return c
}

// MakeEvictable allows the cache to evict cells, which must not be modified afterwards.
func (c *Cache) MakeEvictable(cells *Cells) {
	cells.cache = c
	c.addResident(cells, cells.columns.Load(), (*list.List).PushBack)
}

// MakeFirstEvictable is like [Cache.MakeEvictable] for cells that will not be needed soon. They are evicted before all
// others.
func (c *Cache) MakeFirstEvictable(cells *Cells) {
	cells.cache = c
	c.addResident(cells, cells.columns.Load(), (*list.List).PushFront)
}

func (c *Cache) addResident(cells *Cells, columns *rle.Chunk, push func(*list.List, any) *list.Element) {
	const stringHeaderSize = 16
	size := stringHeaderSize * len(columns)
	for _, column := range columns {
		size += len(column)
	}
	c.mu.Lock()
	if c.budgetBytes > 0 {
		cells.element, cells.size = push(&c.residentCells, cells), size
		c.usedSize += size
	}
	c.mu.Unlock()
	// Evict on the caller's goroutine until usedSize <= budgetBytes. This applies backpressure when chunks are added
	// faster than they can be written.
	for victim := c.popEvictionCandidate(); victim != nil; victim = c.popEvictionCandidate() {
		victim.evict()
	}
}

func (c *Cache) popEvictionCandidate() *Cells {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.usedSize <= c.budgetBytes {
		return nil
	}
	cells := c.residentCells.Front().Value.(*Cells)
	c.removeResident(cells)
	return cells
}

func (c *Cache) removeResident(cells *Cells) {
	if cells.element != nil {
		c.residentCells.Remove(cells.element)
		c.usedSize -= cells.size
		cells.element = nil
	}
}

// Release removes cells from the eviction queue, to avoid writing data that is about to become garbage. They can
// still be loaded.
func (c *Cache) Release(cells *Cells) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.removeResident(cells)
}

func (c *Cells) evict() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.spilledChunk == nil {
		c.spilledChunk = c.cache.writer.writeChunk(c.columns.Load())
	}
	c.columns.Store(nil)
}

// GetResident returns the columns, or nil if they are evicted. Unlike [Cells.Load], it can be inlined.
func (c *Cells) GetResident() *rle.Chunk { return c.columns.Load() }

// Load returns the columns, reloading them if they were evicted. The caller must not modify them.
func (c *Cells) Load() (*rle.Chunk, error) {
	if columns := c.columns.Load(); columns != nil {
		return columns, nil
	}
	return c.reload()
}

func (c *Cells) reload() (*rle.Chunk, error) {
	c.mu.Lock()
	if columns := c.columns.Load(); columns != nil {
		c.mu.Unlock()
		return columns, nil
	}
	columns, err := c.spilledChunk.load()
	c.columns.Store(columns)
	c.mu.Unlock()
	if err == nil {
		c.cache.addResident(c, columns, (*list.List).PushBack)
	}
	return columns, err
}

// Equal reports whether c and other have the same columns. Cells that cannot be loaded equal only themselves.
func (c *Cells) Equal(other *Cells) bool {
	if c == other {
		return true
	}
	if (c.columns.Load() == nil || other.columns.Load() == nil) && c.computeDigest() != other.computeDigest() {
		return false
	}
	columns, err := c.Load()
	otherColumns, otherErr := other.Load()
	return err == nil && otherErr == nil && *columns == *otherColumns
}

func (c *Cells) computeDigest() uint64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.spilledChunk != nil {
		return c.spilledChunk.digest
	}
	buffer := bufferPool.Get().(*codecBuffer)
	defer bufferPool.Put(buffer)
	return hashBytes(buffer.serialize(c.columns.Load()))
}
