// Package deflate compresses data in parallel into a standard deflate stream. The output does not depend on the
// number of cores.
package deflate

import (
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"terrace/internal/parallel"
)

// blockSize is the number of bytes that are compressed independently. The loss in compression is a fraction of a
// percent.
const blockSize = 1 << 20

// Level is a compression level, with a pool of writers.
type Level struct{ writers *sync.Pool }

// The available compression levels.
var (
	Fast    = newLevel(flate.BestSpeed)
	Default = newLevel(flate.DefaultCompression)
)

func newLevel(level int) Level {
	return Level{&sync.Pool{New: func() any {
		w, _ := flate.NewWriter(nil, level) // fails only for an invalid level
		return w
	}}}
}

// Compress returns data as a complete deflate stream, compressed on the calling goroutine.
func (l Level) Compress(data []byte) ([]byte, error) {
	return l.compressBlock(data, (*flate.Writer).Close)
}

func (l Level) compressBlock(data []byte, finish func(*flate.Writer) error) ([]byte, error) {
	var out bytes.Buffer
	w := l.writers.Get().(*flate.Writer)
	defer l.writers.Put(w)
	w.Reset(&out)
	_, err := w.Write(data)
	err = errors.Join(err, finish(w))
	return out.Bytes(), err
}

// NewWriter returns a parallel compressor that writes to out. It has the signature of zip.Compressor. The writer
// need not be closed after an error.
func (l Level) NewWriter(out io.Writer) (io.WriteCloser, error) {
	return &writer{level: l, out: out, block: blockPool.Get().(*[blockSize]byte)}, nil
}

var blockPool = sync.Pool{New: func() any { return new([blockSize]byte) }}

type writer struct {
	level         Level
	out           io.Writer
	block         *[blockSize]byte
	blockLength   int
	pendingBlocks parallel.Queue[[]byte]
}

func (w *writer) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; {
		copiedSize := copy(w.block[w.blockLength:], rest)
		w.blockLength, rest = w.blockLength+copiedSize, rest[copiedSize:]
		if w.blockLength < blockSize {
			break
		}
		w.submitBlock((*flate.Writer).Flush) // Flush aligns to a byte boundary, so the blocks can be concatenated
		w.block, w.blockLength = blockPool.Get().(*[blockSize]byte), 0
		if w.pendingBlocks.IsFull() {
			if err := w.writeOldestBlock(); err != nil {
				return 0, err
			}
		}
	}
	return len(data), nil
}

func (w *writer) submitBlock(finish func(*flate.Writer) error) {
	block, size := w.block, w.blockLength
	w.pendingBlocks.Submit(func() ([]byte, error) {
		defer blockPool.Put(block)
		return w.level.compressBlock(block[:size], finish)
	})
}

func (w *writer) writeOldestBlock() error {
	compressedData, err := w.pendingBlocks.Next()
	if err == nil {
		_, err = w.out.Write(compressedData)
	}
	return err
}

func (w *writer) Close() (err error) {
	w.submitBlock((*flate.Writer).Close)
	for err == nil && !w.pendingBlocks.IsEmpty() {
		err = w.writeOldestBlock()
	}
	return err
}
