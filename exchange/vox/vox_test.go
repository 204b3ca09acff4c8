package vox

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terrace/tools/voxelize"
	"terrace/voxel"
)

func encodeDictionary(keysAndValues ...string) []byte {
	data := encodeInts(len(keysAndValues) / 2)
	for _, text := range keysAndValues {
		data = slices.Concat(data, encodeInts(len(text)), []byte(text))
	}
	return data
}

func encodeModel(size vector, records ...byte) []byte {
	return slices.Concat(encodeChunk("SIZE", encodeInts(size[:]...), nil), encodeChunk("XYZI", append(encodeInts(len(records)/4), records...), nil))
}

func encodeTransform(id, childID, layerID int, nodeAttributes []byte, frames ...[]byte) []byte {
	return encodeChunk("nTRN", slices.Concat(encodeInts(id), nodeAttributes, encodeInts(childID, -1, layerID, len(frames)), slices.Concat(frames...)), nil)
}

func encodeGroup(id int, childIDs ...int) []byte {
	return encodeChunk("nGRP", slices.Concat(encodeInts(id, 0, len(childIDs)), encodeInts(childIDs...)), nil)
}

func encodeShape(id, modelIndex int) []byte {
	return encodeChunk("nSHP", encodeInts(id, 0, 1, modelIndex, 0), nil)
}

func encodeChunks(chunks ...[]byte) []byte { return encodeFile(slices.Concat(chunks...)) }

var (
	noAttributes = encodeDictionary()
	// axesModel has the palette index 1 at its origin, and 2, 3 and 4 beside it along x, y and z.
	axesModel   = encodeModel(vector{2, 2, 2}, 0, 0, 0, 1, 1, 0, 0, 2, 0, 1, 0, 3, 0, 0, 1, 4)
	singleVoxel = encodeModel(vector{1, 1, 1}, 0, 0, 0, 5)
	// nestedScene turns a translated axesModel a quarter counterclockwise about z, beside a voxel at the origin.
	nestedScene = encodeChunks(axesModel, singleVoxel, encodeGroup(0, 1, 5),
		encodeTransform(1, 2, noLayer, noAttributes, encodeDictionary("_r", "17", "_t", "0 0 3")), encodeGroup(2, 3),
		encodeTransform(3, 4, 0, noAttributes, encodeDictionary("_t", "5 0 0")), encodeShape(4, 0), encodeShape(5, 1))
)

// formatVoxels lists each voxel as "index:x,y,z", by its index in the default palette.
func formatVoxels(grid *voxelize.Grid) string {
	colors := computeDefaultPalette()
	var entries []string
	for i, color := range grid.Colors {
		if color != 0 {
			entries = append(entries, fmt.Sprintf("%d:%d,%d,%d", slices.Index(colors[:], color), i/grid.Height/grid.Depth, i%grid.Height, i/grid.Height%grid.Depth))
		}
	}
	slices.Sort(entries)
	return strings.Join(entries, " ")
}

func TestSceneIsPlacedInWorldAxes(t *testing.T) {
	hidden := encodeDictionary("_hidden", "1")
	for _, test := range []struct {
		name                         string
		data                         []byte
		expectedVoxels, expectedNote string
	}{
		{"axes", encodeChunks(axesModel), "1:0,0,1 2:1,0,1 3:0,0,0 4:0,1,1", "no palette"},
		{"nested transforms", nestedScene, "1:1,2,1 2:1,2,0 3:0,2,1 4:1,3,1 5:1,0,5", "no palette"},
		{"frames without a scene graph", encodeChunks(singleVoxel, axesModel), "5:0,0,0", "first frame"},
		{"keyframes of a shape", encodeChunks(axesModel, singleVoxel, encodeChunk("nSHP", slices.Concat(
			encodeInts(0, 0, 2, 0), encodeDictionary("_f", "7"), encodeInts(1), encodeDictionary("_f", "0")), nil)), "5:0,0,0", "first frame"},
		{"hidden node", encodeChunks(axesModel, singleVoxel, encodeGroup(0, 1, 3), encodeTransform(1, 2, 0, hidden, noAttributes),
			encodeShape(2, 0), encodeShape(3, 1)), "5:0,0,0", "hidden"},
		{"hidden layer", encodeChunks(axesModel, singleVoxel, encodeGroup(0, 1, 3), encodeTransform(1, 2, 6, noAttributes, noAttributes),
			encodeShape(2, 0), encodeShape(3, 1), encodeChunk("LAYR", slices.Concat(encodeInts(6), hidden, encodeInts(-1)), nil)), "5:0,0,0", "hidden"},
	} {
		t.Run(test.name, func(t *testing.T) {
			grid, notes, err := decodeGrid(test.data)
			if err != nil {
				t.Fatal(err)
			}
			if actual := formatVoxels(grid); actual != test.expectedVoxels || !strings.Contains(fmt.Sprint(notes), test.expectedNote) {
				t.Errorf("voxels = %s and notes = %v, expected %s and %q", actual, notes, test.expectedVoxels, test.expectedNote)
			}
		})
	}
}

func TestDefaultPaletteMatchesSpecification(t *testing.T) {
	colors := computeDefaultPalette()
	for index, rgb := range map[int]voxelize.Color{1: 0xffffff, 2: 0xffffcc, 7: 0xffccff, 37: 0xccffff, 215: 0x000033, 216: 0xee0000, 225: 0x110000, 226: 0x00ee00, 236: 0x0000ee, 248: 0xbbbbbb, 255: 0x111111} {
		if expected := voxelize.NewColor(rgb.RGB()); colors[index] != expected {
			t.Errorf("color %d = %x, expected %x", index, colors[index], expected)
		}
	}
}

func TestInvalidFileErrorNamesPathAndCause(t *testing.T) {
	exponentialScene := slices.Concat(singleVoxel, encodeShape(40, 0))
	for id := range 40 {
		exponentialScene = append(exponentialScene, encodeGroup(id, id+1, id+1)...)
	}
	for _, test := range []struct {
		data     []byte
		expected string
	}{
		{nil, "not a MagicaVoxel file"},
		{nestedScene[:len(nestedScene)-1], "cut short"},
		{encodeChunks(), "no visible voxels"},
		{encodeChunks(encodeChunk("SIZE", encodeInts(1, 1, 1), nil), encodeChunk("XYZI", encodeInts(1<<30), nil)), `"XYZI" is invalid`},
		{encodeChunks(singleVoxel, encodeShape(0, 1)), `"nSHP" is invalid`},
		{encodeChunks(encodeTransform(0, 1, 0, noAttributes, encodeDictionary("_r", "15"))), `"nTRN" is invalid`},
		{encodeChunks(encodeGroup(0, 9)), "part 9 of the scene is missing"},
		{encodeChunks(encodeGroup(0, 0)), "nested too deeply"},
		{encodeChunks(exponentialScene), "too many parts"},
		{encodeChunks(singleVoxel, encodeGroup(0, 1, 2), encodeTransform(1, 2, 0, noAttributes, encodeDictionary("_t", "999 999 999")), encodeShape(2, 0)), "1000 by 1000 by 1000"},
	} {
		path := filepath.Join(t.TempDir(), "model.vox")
		if err := os.WriteFile(path, test.data, 0o666); err != nil {
			t.Fatal(err)
		}
		if _, _, err := Read(path); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), test.expected) {
			t.Errorf("err = %v, expected the path and %q", err, test.expected)
		}
	}
}

// buildGradientGrid returns a full grid with colorCount colors, one of which is black.
func buildGradientGrid(width, height, depth, colorCount int) *voxelize.Grid {
	grid := &voxelize.Grid{Width: width, Height: height, Depth: depth}
	for i := range width * height * depth {
		grid.Colors = append(grid.Colors, voxelize.NewColor(voxel.RGB{R: uint8(i % colorCount), B: uint8(i % colorCount / 2)}))
	}
	return grid
}

func TestWrittenGridReadsBack(t *testing.T) {
	expected := buildGradientGrid(3, 5, maxModelSide, maxColorCount)
	expected.Colors[7] = 0
	var data bytes.Buffer
	if err := Write(&data, expected); err != nil {
		t.Fatal(err)
	}
	if actual, notes, err := decodeGrid(data.Bytes()); err != nil || len(notes) > 0 || !reflect.DeepEqual(actual, expected) {
		t.Errorf("the grid differs after a round trip: notes = %v, err = %v", notes, err)
	}
}

func TestWriteRejectsGridBeyondFormat(t *testing.T) {
	for _, grid := range []*voxelize.Grid{buildGradientGrid(1, maxModelSide+1, 1, 2), buildGradientGrid(8, 8, 8, maxColorCount+1)} {
		var data bytes.Buffer
		if err := Write(&data, grid); err == nil || data.Len() > 0 {
			t.Errorf("height %d: err = %v after %d bytes, expected an error and no output", grid.Height, err, data.Len())
		}
	}
}

func FuzzRead(f *testing.F) {
	// Fuzzing the chunks without the file header keeps its length valid.
	const headerSize = 20
	f.Add(nestedScene[headerSize:])
	f.Add(slices.Concat(axesModel, encodeChunk("RGBA", make([]byte, 1024), nil), encodeChunk("LAYR", encodeInts(0, 0, -1), nil)))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, file := range [][]byte{data, encodeFile(data)} {
			grid, _, err := decodeGrid(file)
			if err != nil || len(grid.Colors) > 1<<16 {
				continue
			}
			scaled, err := voxelize.NewGridSource(grid).Voxelize(t.Context(), 5, false)
			if err != nil || slices.Max(scaled.Colors) == 0 {
				t.Fatalf("a grid that was read scales to no voxels: err = %v", err)
			}
		}
	})
}
