package storage

import (
	"os"

	"terrace/internal/disk"
	"terrace/internal/parallel"
)

// chunkCost is the work of encoding one chunk or of backing it up, in the unit of [saveProgress].
const chunkCost = 4096

// saveProgress combines the stages of a save into one fraction: the backup, encoding the chunks and packing an
// archive. Its unit is one byte of an archive.
type saveProgress struct{ counter parallel.ProgressCounter }

// newSaveProgress returns a progress that ends after chunkCount chunks and byteCount bytes. report may be nil.
func newSaveProgress(chunkCount int, byteCount int64, report func(done, total int)) *saveProgress {
	return &saveProgress{parallel.ProgressCounter{Total: chunkCount*chunkCost + int(byteCount), Report: report}}
}

// estimateSaveProgress returns the progress for writing rev to l, with a backup. The packed archive is assumed to
// have the size of the current one.
func estimateSaveProgress(l *location, rev revision, report func(done, total int)) *saveProgress {
	chunkCount := len(rev.writtenChunks)
	if !l.isArchive {
		return newSaveProgress(chunkCount+rev.countChunks(), 0, report)
	}
	var archiveSize int64
	if info, err := os.Stat(l.path); err == nil { // the backup reports the error
		archiveSize = info.Size()
	}
	return newSaveProgress(chunkCount, 2*archiveSize, report)
}

// addChunk counts one chunk of one stage. It is safe for concurrent use, and p may be nil.
func (p *saveProgress) addChunk() {
	if p != nil {
		p.counter.Add(chunkCost)
	}
}

// finish reports completion, which the estimated total may not have reached.
func (p *saveProgress) finish() { p.counter.Add(p.counter.Total) }

// countWrites returns fsys with the bytes of each created file counted as progress. p may be nil.
func (p *saveProgress) countWrites(fsys disk.FS) disk.FS {
	if p == nil {
		return fsys
	}
	return countingFS{fsys, &p.counter}
}

type countingFS struct {
	disk.FS
	counter *parallel.ProgressCounter
}

func (c countingFS) Create(path string) (disk.File, error) {
	file, err := c.FS.Create(path)
	return countingFile{file, c.counter}, err
}

type countingFile struct {
	disk.File
	counter *parallel.ProgressCounter
}

func (c countingFile) Write(data []byte) (int, error) {
	byteCount, err := c.File.Write(data)
	c.counter.Add(byteCount)
	return byteCount, err
}
