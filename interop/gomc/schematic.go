package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"os"

	"github.com/Tnze/go-mc/nbt"
)

type blocks struct {
	Palette       map[string]int32
	Data          []byte
	BlockEntities []map[string]any
}

// schematic has the fields of Sponge format versions 2 and 3.
type schematic struct {
	Schematic             *schematic
	Width, Height, Length int16
	Offset                []int32
	Metadata              struct{ WorldEdit struct{ Origin []int32 } }
	Palette               map[string]int32
	BlockData             []byte
	BlockEntities         []map[string]any
	Blocks                blocks
}

func readSchematic(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	gzipReader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return err
	}
	s := new(schematic)
	if _, err := nbt.NewDecoder(bufio.NewReader(gzipReader)).Decode(s); err != nil {
		return err
	}
	contents, minCorner := blocks{s.Palette, s.BlockData, s.BlockEntities}, s.Offset
	if s.Schematic != nil {
		s = s.Schematic
		contents, minCorner = s.Blocks, s.Metadata.WorldEdit.Origin
	}
	b := box{X: int(minCorner[0]), Y: int(minCorner[1]), Z: int(minCorner[2]), Width: int(s.Width), Height: int(s.Height), Length: int(s.Length), States: map[int]string{}}
	for text, index := range contents.Palette {
		b.States[int(index)] = text
	}
	for _, tags := range contents.BlockEntities {
		id, pos := popTag[string](tags, "Id"), popTag[[]int32](tags, "Pos")
		if innerTags := popTag[map[string]any](tags, "Data"); innerTags != nil {
			tags = innerTags
		}
		b.Entities = append(b.Entities, entity{id, minCorner[0] + pos[0], minCorner[1] + pos[1], minCorner[2] + pos[2], tags})
	}
	cells, rest := make([]uint16, b.Width*b.Height*b.Length), contents.Data
	for i := range cells {
		index, size := binary.Uvarint(rest)
		if size <= 0 {
			return fmt.Errorf("the data ends at cell %d", i)
		}
		cells[i], rest = uint16(index), rest[size:]
	}
	if len(rest) > 0 {
		return fmt.Errorf("%d bytes follow the cells", len(rest))
	}
	return writeBox(b, cells)
}
