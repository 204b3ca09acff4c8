package deflate

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
)

func TestWriterOutputIsStandardAndIndependentOfCoreCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random, input := rand.New(rand.NewPCG(1, 2)), make([]byte, 9*blockSize+5)
	for i := range input {
		input[i] = byte(random.IntN(1 + i/1000%7))
	}
	for _, size := range []int{0, 1, blockSize, blockSize + 1, len(input)} {
		var streams [2]bytes.Buffer
		for i, coreCount := range []int{1, 8} {
			runtime.GOMAXPROCS(coreCount)
			w, _ := Default.NewWriter(&streams[i])
			_, err := io.CopyBuffer(w, io.LimitReader(bytes.NewReader(input), int64(size)), make([]byte, 70_001))
			if err := errors.Join(err, w.Close()); err != nil {
				t.Fatal(err)
			}
		}
		isIdentical := bytes.Equal(streams[0].Bytes(), streams[1].Bytes())
		decompressedData, err := io.ReadAll(flate.NewReader(&streams[0]))
		if err != nil || !isIdentical || !bytes.Equal(decompressedData, input[:size]) || streams[0].Len() > 0 {
			t.Errorf("%d bytes decompress to %d (%v); identical for all core counts: %v", size, len(decompressedData), err, isIdentical)
		}
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriterReturnsOutputError(t *testing.T) {
	for _, size := range []int{1, 100 * blockSize} {
		w, _ := Fast.NewWriter(failingWriter{})
		_, err := w.Write(make([]byte, size))
		if err == nil {
			err = w.Close()
		}
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%d bytes give %v", size, err)
		}
	}
}
