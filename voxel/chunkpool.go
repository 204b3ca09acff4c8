package voxel

import (
	"sync"
)

// chunkPool avoids allocating 256 KiB for each temporary chunk.
var chunkPool = sync.Pool{New: func() any { return new(Chunk) }}

// AcquireChunk returns a chunk from the pool. Its contents are undefined.
func AcquireChunk() *Chunk { return chunkPool.Get().(*Chunk) }

// ReleaseChunk returns chunk to the pool. The caller must not use it afterwards.
func ReleaseChunk(chunk *Chunk) { chunkPool.Put(chunk) }
