package voxel

import (
	"sync"
	"testing"
)

// countCachedEntries returns how many of the positions x = 0..endX-1, z = 0 are in cache.
func countCachedEntries(cache *ChunkCache[int32], endX int32) (count int) {
	for x := range endX {
		if _, found := cache.Get(ChunkPos{X: x}); found {
			count++
		}
	}
	return count
}

func TestChunkCacheEvictsOneEntryWhenFull(t *testing.T) {
	for capacity, maxCount := range map[int]int{0: 1, 1: 1, 4: 4} {
		cache := NewChunkCache[int32](capacity)
		for x := range int32(20) {
			cache.Put(ChunkPos{X: x}, x)
			if actual, found := cache.Get(ChunkPos{X: x}); !found || actual != x {
				t.Fatalf("capacity %d: Get after Put(%d) = %d, %t", capacity, x, actual, found)
			}
			if actual, expected := countCachedEntries(cache, 20), min(int(x)+1, maxCount); actual != expected {
				t.Fatalf("capacity %d: %d entries after %d insertions, expected %d", capacity, actual, x+1, expected)
			}
		}
	}
}

func TestChunkCacheOverwriteDoesNotEvict(t *testing.T) {
	cache := NewChunkCache[int32](3)
	for x := range int32(3) {
		cache.Put(ChunkPos{X: x}, x)
	}
	for value := range int32(20) {
		cache.Put(ChunkPos{X: 1}, value)
	}
	if actual, _ := cache.Get(ChunkPos{X: 1}); actual != 19 || countCachedEntries(cache, 3) != 3 {
		t.Errorf("value %d with %d entries, expected 19 with 3", actual, countCachedEntries(cache, 3))
	}
}

func TestChunkCacheRemoveReturnsValueOnce(t *testing.T) {
	const workerCount, entryCount = 4, 200
	cache := NewChunkCache[int32](entryCount)
	for x := range int32(entryCount) {
		cache.Put(ChunkPos{X: x}, x+1)
	}
	var sums [workerCount]int32
	var waitGroup sync.WaitGroup
	for workerIndex := range sums {
		waitGroup.Go(func() {
			for x := range int32(entryCount) {
				if value, found := cache.Remove(ChunkPos{X: x}); found {
					sums[workerIndex] += value
				}
			}
		})
	}
	waitGroup.Wait()
	if actual, expected := sums[0]+sums[1]+sums[2]+sums[3], int32(entryCount*(entryCount+1)/2); actual != expected {
		t.Errorf("sum of removed values = %d, expected %d", actual, expected)
	}
	if count := countCachedEntries(cache, entryCount); count != 0 {
		t.Errorf("%d entries remain, expected 0", count)
	}
}
