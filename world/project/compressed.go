package project

import (
	"bytes"
	"errors"
	"io"
	"sync"
	"weak"

	"github.com/klauspost/compress/s2"
)

// CompressedDocument is an S2-compressed document, which reduces the memory of the undo history. It is safe for
// concurrent use.
type CompressedDocument struct {
	data []byte

	mu          sync.Mutex
	originalDoc weak.Pointer[Document]
}

// Compress returns the compressed form of d. Every call returns the same pointer.
func (d *Document) Compress() *CompressedDocument {
	d.compressOnce.Do(func() {
		if d.compressedDoc == nil {
			d.compressedDoc = &CompressedDocument{data: compressBytes(d.rawBytes), originalDoc: weak.Make(d)}
		}
	})
	return d.compressedDoc
}

func compressBytes(data []byte) []byte {
	var buffer bytes.Buffer
	w := s2.NewWriter(&buffer)
	_ = errors.Join(w.EncodeBuffer(data), w.Close()) // writes to a bytes.Buffer cannot fail
	return buffer.Bytes()
}

// Size returns the compressed size in bytes, or 0 if c is nil.
func (c *CompressedDocument) Size() int {
	if c == nil {
		return 0
	}
	return len(c.data)
}

// Decompress returns the original document if it has not been garbage collected, and otherwise parses a new copy.
func (c *CompressedDocument) Decompress() *Document {
	c.mu.Lock()
	defer c.mu.Unlock()
	if d := c.originalDoc.Value(); d != nil {
		return d
	}
	// Neither call can fail: this package compressed the bytes, and has parsed them before.
	data, _ := io.ReadAll(s2.NewReader(bytes.NewReader(c.data)))
	d, _ := Parse(data)
	d.compressedDoc, c.originalDoc = c, weak.Make(d)
	return d
}
