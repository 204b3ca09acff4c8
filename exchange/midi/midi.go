// Package midi reads Standard MIDI Files of formats 0 and 1.
package midi

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"

	"terrace/exchange/internal/inputfile"
	"terrace/internal/message"
	"terrace/tools/music"
)

// The limits of a file.
const (
	maxFileSize   = 8 << 20
	maxNoteCount  = 200_000
	maxTrackCount = 256
	maxHours      = 24
)

const chunkHeaderSize = 8

var (
	errNotMIDI   = errors.New("it is not a MIDI file")
	errTruncated = errors.New("the end of the song is missing")
)

// Read reads the MIDI file at path.
func Read(path string) (*music.Song, error) {
	song, err := readFile(path)
	if err != nil {
		return nil, message.Errorf("cannot read %s: %w", path, err)
	}
	return song, nil
}

func readFile(path string) (*music.Song, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	return decodeSong(data)
}

func decodeSong(data []byte) (*music.Song, error) {
	if err := inputfile.CheckSize(int64(len(data)), maxFileSize); err != nil {
		return nil, err
	}
	h, data, err := decodeHeader(data)
	if err != nil {
		return nil, err
	}
	var s sequence
	for len(s.trackNames) < h.trackCount {
		if len(data) < chunkHeaderSize {
			return nil, errTruncated
		}
		// Some programs count an end-of-track event that they do not write.
		const endOfTrackSize = 4
		chunkType, size := string(data[:4]), int64(binary.BigEndian.Uint32(data[4:]))
		data = data[chunkHeaderSize:]
		if size > int64(len(data))+endOfTrackSize {
			return nil, errTruncated
		}
		body := data[:min(int(size), len(data))]
		data = data[len(body):]
		if chunkType != "MTrk" {
			continue
		}
		if err := s.decodeTrack(body); err != nil {
			return nil, err
		}
	}
	return s.buildSong(h)
}

// header is the contents of the MThd chunk.
type header struct {
	trackCount int
	// A file has either ticksPerQuarter, or a fixed ticksPerSecond that tempo events do not change.
	ticksPerQuarter, ticksPerSecond float64
}

// decodeHeader returns the header and the bytes after it. It skips a RIFF or MacBinary wrapper.
func decodeHeader(data []byte) (h header, rest []byte, err error) {
	const maxWrapperSize, minBodySize = 4096, 6
	offset := bytes.Index(data[:min(len(data), maxWrapperSize)], []byte("MThd"))
	if offset < 0 {
		return h, nil, errNotMIDI
	}
	data = data[offset:]
	if len(data) < chunkHeaderSize+minBodySize {
		return h, nil, errTruncated
	}
	size, body := int64(binary.BigEndian.Uint32(data[4:])), data[chunkHeaderSize:]
	if size < minBodySize || size > int64(len(body)) {
		return h, nil, errNotMIDI
	}
	if format := int(binary.BigEndian.Uint16(body)); format > 1 {
		return h, nil, message.Errorf("it has MIDI format %d; save it as format 0 or 1", format)
	}
	h.trackCount = int(binary.BigEndian.Uint16(body[2:]))
	if frameRate := -int(int8(body[4])); frameRate > 0 {
		const dropFrameCode, dropFrameRate = 29, 29.97
		h.ticksPerSecond = float64(frameRate) * float64(body[5])
		if frameRate == dropFrameCode {
			h.ticksPerSecond = dropFrameRate * float64(body[5])
		}
	} else {
		h.ticksPerQuarter = float64(binary.BigEndian.Uint16(body[4:]))
	}
	if h.ticksPerQuarter == 0 && h.ticksPerSecond == 0 {
		return h, nil, errNotMIDI
	}
	return h, body[size:], nil
}
