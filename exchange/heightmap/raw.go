package heightmap

import (
	"encoding/binary"
	"image"
	"io"
	"math"

	"terrace/internal/message"
)

// readSquare reads a headerless square of 16-bit samples, inferring sideLength from the file size.
func readSquare(data *io.SectionReader, pixelLimit int) (buffer []byte, sideLength int, err error) {
	sideLength = int(math.Round(math.Sqrt(float64(data.Size() / 2))))
	if sideLength == 0 || 2*int64(sideLength)*int64(sideLength) != data.Size() {
		return nil, 0, message.Errorf("its %d bytes are not a square of 16-bit heights; save it as a square, or as a 16-bit PNG", data.Size())
	}
	if err := newImageLimits(pixelLimit).Check(sideLength, sideLength); err != nil {
		return nil, 0, err
	}
	buffer = make([]byte, data.Size())
	_, err = io.ReadFull(rewindReader(data), buffer)
	return buffer, sideLength, err
}

// readHGT reads a Shuttle Radar Topography Mission tile: big-endian int16 meters, with -32768 for no data.
func readHGT(data *io.SectionReader, pixelLimit int) (*File, error) {
	buffer, sideLength, err := readSquare(data, pixelLimit)
	if err != nil {
		return nil, err
	}
	grid := newGrid(sideLength, sideLength)
	for i := range grid.values {
		grid.values[i] = float32(int16(binary.BigEndian.Uint16(buffer[2*i:])))
		if grid.values[i] == math.MinInt16 {
			grid.values[i] = missingValue
		}
	}
	return &File{samples: grid}, nil
}

// readRaw reads 16-bit grays in the byte order that has the lower total variation.
func readRaw(data *io.SectionReader, pixelLimit int) (*File, error) {
	buffer, sideLength, err := readSquare(data, pixelLimit)
	if err != nil {
		return nil, err
	}
	f := &File{
		img:   &image.Gray16{Pix: buffer, Stride: 2 * sideLength, Rect: image.Rect(0, 0, sideLength, sideLength)},
		notes: message.Notes{message.New("The file does not say its size. It is read as a square of %d by %d pixels.", sideLength, sideLength)},
	}
	if computeTotalVariation(buffer, binary.LittleEndian) <= computeTotalVariation(buffer, binary.BigEndian) {
		for i := 0; i < len(buffer); i += 2 {
			buffer[i], buffer[i+1] = buffer[i+1], buffer[i]
		}
	}
	return f, nil
}

func computeTotalVariation(buffer []byte, order binary.ByteOrder) (sum float64) {
	for i := 2; i < len(buffer); i += 2 {
		sum += math.Abs(float64(order.Uint16(buffer[i:])) - float64(order.Uint16(buffer[i-2:])))
	}
	return sum
}
