package gametest

import (
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"strings"
)

func (f Files) loadRegions() (Terrain, error) {
	terrain := Terrain{}
	for name, data := range f {
		var rx, rz int32
		if !strings.HasPrefix(name, "Regions/") {
			continue
		}
		if _, err := fmt.Sscanf(name, "Regions/Region %d,%d.dat", &rx, &rz); err != nil || name != fmt.Sprintf("Regions/Region %d,%d.dat", rx, rz) {
			return nil, fmt.Errorf("%s is not a valid region file name", name)
		}
		if err := loadRegion(terrain, rx, rz, data); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return terrain, nil
}

func loadRegion(terrain Terrain, rx, rz int32, data []byte) error {
	if len(data) < 2052 || len(data) > 268435456 || string(data[:4]) != "RGN1" {
		return fmt.Errorf("invalid file size %d or magic number", len(data))
	}
	var usedRanges [][2]int
	for slot := range 256 {
		start, size := int(readInt32(data, 4+8*slot)), int(readInt32(data, 8+8*slot))
		if start <= 0 && size == 0 {
			continue
		}
		end := start + 4 + size
		if start < 2052 || size < 0 || size > 262400 || end > len(data) || string(data[start:start+4]) != "CHK1" {
			return fmt.Errorf("slot %d holds %d bytes at %d", slot, size, start)
		}
		for _, other := range usedRanges {
			if start < other[1] && other[0] < end {
				return fmt.Errorf("slot %d overlaps another", slot)
			}
		}
		usedRanges = append(usedRanges, [2]int{start, end})
		chunk, err := inflateChunk(data[start+4 : end])
		if err != nil {
			return fmt.Errorf("slot %d: %w", slot, err)
		}
		terrain[[2]int32{16*rx + int32(slot%16), 16*rz + int32(slot/16)}] = chunk
	}
	return nil
}

func inflateChunk(payload []byte) (Chunk, error) {
	data, err := io.ReadAll(flate.NewReader(bytes.NewReader(payload)))
	if err != nil || len(data) >= 262400 {
		return Chunk{}, errors.Join(err, fmt.Errorf("inflated to %d bytes; the game's buffer holds 262400", len(data)))
	}
	cells, cursor := make([]int32, 0, 65536), 256
	for cursor+4 <= len(data) {
		word := readInt32(data, cursor)
		length := int(word>>10&15) + 1
		cursor += 4
		if length == 16 {
			cursor++
			if cursor <= len(data) {
				length += int(data[cursor-1])
			}
		}
		for range length {
			cells = append(cells, word&^(15<<10))
		}
	}
	if len(cells) != 65536 || cursor != len(data) {
		return Chunk{}, fmt.Errorf("%d cells in %d of %d bytes", len(cells), cursor, len(data))
	}
	return Chunk{
		Record:  payload,
		Height:  256,
		Cell:    func(x, y, z int) (int, int, int) { return splitCell(cells[x+16*z+256*y]) },
		Climate: func(x, z int) (int, int) { return int(data[z+16*x] >> 4), int(data[z+16*x] & 15) },
	}, nil
}
