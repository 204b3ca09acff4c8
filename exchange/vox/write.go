package vox

import (
	"encoding/binary"
	"io"
	"slices"

	"terrace/internal/message"
	"terrace/tools/voxelize"
)

const (
	writtenVersion = 150
	// maxModelSide and maxColorCount follow from the single bytes of a voxel record.
	maxModelSide  = 256
	maxColorCount = 255
)

// Write encodes grid as a file with one model. It writes nothing and returns an error if a side of grid exceeds 256
// voxels, or if grid has more than 255 colors.
func Write(w io.Writer, grid *voxelize.Grid) error {
	if side := max(grid.Width, grid.Height, grid.Depth); side > maxModelSide {
		return message.Errorf("the model is %d voxels long, and a .vox file holds at most %d", side, maxModelSide)
	}
	records, rgba, err := encodeVoxels(grid)
	if err != nil {
		return err
	}
	children := slices.Concat(
		encodeChunk("SIZE", encodeInts(grid.Width, grid.Depth, grid.Height), nil),
		encodeChunk("XYZI", append(encodeInts(len(records)/voxelRecordSize), records...), nil),
		encodeChunk("RGBA", rgba, nil),
	)
	_, err = w.Write(encodeFile(children))
	return err
}

// encodeVoxels returns the voxel records of grid, and the content of the RGBA chunk that they index.
func encodeVoxels(grid *voxelize.Grid) (records, rgba []byte, err error) {
	rgba = make([]byte, 4*len(palette{}))
	paletteIndices := map[voxelize.Color]uint8{}
	for i, color := range grid.Colors {
		if color == 0 {
			continue
		}
		if paletteIndices[color] == 0 {
			if len(paletteIndices) == maxColorCount {
				return nil, nil, message.Errorf("the model has too many colours: a .vox file holds at most %d", maxColorCount)
			}
			rgb := color.RGB()
			copy(rgba[4*len(paletteIndices):], []byte{rgb.R, rgb.G, rgb.B, 0xff})
			paletteIndices[color] = uint8(len(paletteIndices) + 1)
		}
		x, y, z := i/grid.Height/grid.Depth, i%grid.Height, i/grid.Height%grid.Depth
		records = append(records, uint8(x), uint8(grid.Depth-1-z), uint8(y), paletteIndices[color])
	}
	return records, rgba, nil
}

func encodeFile(chunks []byte) []byte {
	return slices.Concat([]byte(fileSignature), encodeInts(writtenVersion), encodeChunk("MAIN", nil, chunks))
}

func encodeChunk(id string, content, children []byte) []byte {
	return slices.Concat([]byte(id), encodeInts(len(content), len(children)), content, children)
}

func encodeInts(values ...int) (data []byte) {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(value))
	}
	return data
}
