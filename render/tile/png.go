package tile

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"io"
	"runtime"

	"github.com/klauspost/compress/flate"
	"golang.org/x/sync/errgroup"
)

// WritePNG encodes the image, favoring speed over size. image/png would take longer than rendering the map,
// because it uses one core and tries five filters on every row.
func (img Image) WritePNG(w io.Writer) error {
	const stripeRowCount, bitDepth, colorTypeRGBA = 128, 8, 6
	size := img.Rect.Size()
	if _, err := io.WriteString(w, "\x89PNG\r\n\x1a\n"); err != nil {
		return err
	}
	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	if err := writePNGChunk(w, "IHDR", append(header, bitDepth, colorTypeRGBA, 0, 0, 0)); err != nil {
		return err
	}
	// Stripes are compressed independently and flushed to a byte boundary, so their concatenation is one deflate
	// stream.
	stripes, checksum := make([]stripeEncoder, runtime.GOMAXPROCS(0)), adler32.New()
	data := []byte{0x78, 0x01} // the zlib header
	for startY := 0; startY < size.Y; startY += stripeRowCount * len(stripes) {
		var group errgroup.Group
		for i := range stripes {
			group.Go(func() error {
				return stripes[i].compressRows(img, startY+i*stripeRowCount, min(startY+(i+1)*stripeRowCount, size.Y))
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		for i := range stripes {
			checksum.Write(stripes[i].rows)
			data = append(data, stripes[i].compressedData.Bytes()...)
		}
		if err := writePNGChunk(w, "IDAT", data); err != nil {
			return err
		}
		data = data[:0]
	}
	lastBlock := []byte{1, 0, 0, 0xFF, 0xFF} // an empty stored block
	if err := writePNGChunk(w, "IDAT", checksum.Sum(lastBlock)); err != nil {
		return err
	}
	return writePNGChunk(w, "IEND", nil)
}

type stripeEncoder struct {
	rows           []byte
	compressedData bytes.Buffer
	deflater       *flate.Writer
}

func (s *stripeEncoder) compressRows(img Image, startY, endY int) (err error) {
	const noFilter = 0
	s.rows = s.rows[:0]
	for y := startY; y < endY; y++ {
		// Every pixel is opaque or all zero, so premultiplied and straight alpha are identical.
		s.rows = append(append(s.rows, noFilter), img.Pix[y*img.Stride:][:4*img.Rect.Dx()]...)
	}
	s.compressedData.Reset()
	if s.deflater == nil {
		if s.deflater, err = flate.NewWriter(nil, flate.BestSpeed); err != nil {
			return err
		}
	}
	s.deflater.Reset(&s.compressedData)
	if _, err := s.deflater.Write(s.rows); err != nil {
		return err
	}
	return s.deflater.Flush()
}

func writePNGChunk(w io.Writer, chunkType string, data []byte) error {
	chunk := append(append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), chunkType...), data...)
	_, err := w.Write(binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])))
	return err
}
