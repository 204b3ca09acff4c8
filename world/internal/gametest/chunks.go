package gametest

import (
	"bytes"
	"fmt"
)

const directoryEnd = 786444

type chunksFileFormat struct {
	name                         string
	recordSize, height, cellSize int
	secondMagic                  int32
}

func (s chunksFileFormat) load(files Files, isStrict bool) (Terrain, error) {
	data, exists := files[s.name]
	terrain := Terrain{}
	if !exists {
		return terrain, nil
	}
	if len(data) < directoryEnd {
		return nil, fmt.Errorf("%s has only %d bytes", s.name, len(data))
	}
	usedOffsets, slot := map[int]bool{}, 0
	for ; slot <= 65536; slot++ {
		pos, recordOffset := [2]int32{readInt32(data, 12*slot), readInt32(data, 12*slot+4)}, int(readInt32(data, 12*slot+8))
		if s.cellSize == 2 && recordOffset == 0 || s.cellSize == 4 && recordOffset < 0 {
			break
		}
		if s.cellSize == 4 {
			recordOffset = directoryEnd + recordOffset*s.recordSize
		}
		if recordOffset < directoryEnd || recordOffset+s.recordSize > len(data) || (recordOffset-directoryEnd)%s.recordSize != 0 {
			return nil, fmt.Errorf("%s: slot %d has the invalid offset %d", s.name, slot, recordOffset)
		}
		record := data[recordOffset : recordOffset+s.recordSize]
		if string(record[:4]) != "\xEF\xBE\xAD\xDE" || readInt32(record, 4) != s.secondMagic {
			return nil, fmt.Errorf("%s: chunk %v has bad magic", s.name, pos)
		}
		if isStrict && pos != [2]int32{readInt32(record, 8), readInt32(record, 12)} {
			return nil, fmt.Errorf("%s: chunk %v has the coordinates of another chunk in its header", s.name, pos)
		}
		terrain[pos], usedOffsets[recordOffset] = s.decodeChunk(record), true
	}
	if !isStrict {
		return terrain, nil
	}
	if len(terrain) != slot || len(usedOffsets) != slot || len(data) != directoryEnd+slot*s.recordSize {
		return nil, fmt.Errorf("%s: %d slots, %d chunks, %d records and %d bytes", s.name, slot, len(terrain), len(usedOffsets), len(data))
	}
	emptySlot := make([]byte, 12)
	if s.cellSize == 4 {
		copy(emptySlot[8:], "\xFF\xFF\xFF\xFF")
	}
	if slot > 65536 || !bytes.Equal(data[12*slot:directoryEnd], bytes.Repeat(emptySlot, 65537-slot)) {
		return nil, fmt.Errorf("%s: the directory is not empty from slot %d to the sentinel slot", s.name, slot)
	}
	return terrain, nil
}

func (s chunksFileFormat) decodeChunk(record []byte) Chunk {
	readSurface := func(x, z int) int { return int(readInt32(record, len(record)-1024+4*(z+16*x))) }
	return Chunk{
		Record: record,
		Height: s.height,
		Cell: func(x, y, z int) (id, data, light int) {
			word := readInt32(record, 16+s.cellSize*(y+s.height*z+16*s.height*x))
			if s.cellSize == 2 {
				return int(word & 255), int(word >> 12 & 15), int(word >> 8 & 15)
			}
			return splitCell(word)
		},
		Climate: func(x, z int) (int, int) { return readSurface(x, z) >> 8 & 15, readSurface(x, z) >> 12 & 15 },
		Top:     func(x, z int) int { return readSurface(x, z) & 255 },
	}
}
