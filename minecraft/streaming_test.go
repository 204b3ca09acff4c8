package minecraft

import (
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"terrace/voxel"
)

// repeatingSource returns the same chunk, with hills, water, leaves and lit caves, at every position.
type repeatingSource struct{ *memorySource }

func newRepeatingSource() repeatingSource {
	source := newMemorySource().fillBox(newArea(0, 0, 15, 15), 0, 64, voxel.Water)
	for pos := range newArea(0, 0, 15, 15).Columns() {
		column, groundY := source.column(pos), 58+pos.X/2+pos.Z/3
		column.Fill(0, groundY, voxel.Granite.Cell())
		column.Fill(groundY-2, groundY, voxel.Dirt.Cell())
		column.Fill(20, 20+pos.X%5, voxel.Air.Cell())
	}
	source.fillBox(newArea(9, 9, 13, 13), 74, 77, voxel.OakLeaves).setBlock(4, 20, 4, voxel.Magma)
	return repeatingSource{source}
}

func (s repeatingSource) ReadChunk(_ voxel.ChunkPos, dst *voxel.Chunk) (bool, error) {
	return s.memorySource.ReadChunk(voxel.ChunkPos{}, dst)
}

func listSquareChunks(sideLength int) []voxel.ChunkPos {
	return slices.Collect(newArea(0, 0, 16*sideLength-1, 16*sideLength-1).Chunks())
}

var javaFormats = []Format{FormatWorld, FormatSchematic, FormatPacket}

func TestExportMemoryIsIndependentOfArea(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	src := newRepeatingSource()
	measureFinalHeap := func(format Format, chunkCount int) (heapSize uint64) {
		chunkRow := slices.Collect(newArea(0, 0, 16*chunkCount-1, 0).Chunks())
		_, err := Export(t.Context(), src, format, filepath.Join(t.TempDir(), "out"), Options{Chunks: chunkRow, Progress: func(done, total int) {
			if done == total {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				heapSize = stats.HeapAlloc
			}
		}})
		must(t, err)
		return heapSize
	}
	// Retaining even the encoded packets of the additional chunks would take over 10 MB.
	for _, format := range javaFormats {
		if smallHeapSize, largeHeapSize := measureFinalHeap(format, 32), measureFinalHeap(format, 320); largeHeapSize > smallHeapSize+1<<20 {
			t.Errorf("%s: 32 chunks retain %d bytes, but 320 retain %d", format, smallHeapSize, largeHeapSize)
		}
	}
}

func BenchmarkExport(b *testing.B) {
	src, chunks := newRepeatingSource(), listSquareChunks(32)
	for _, format := range javaFormats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				_, err := Export(b.Context(), src, format, filepath.Join(b.TempDir(), "out"), Options{Chunks: chunks})
				must(b, err)
			}
			b.ReportMetric(float64(b.N*len(chunks))/b.Elapsed().Seconds(), "chunks/s")
		})
	}
}
