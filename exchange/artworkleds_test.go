package exchange_test

import (
	"errors"
	"image"
	"image/color"
	"maps"
	"slices"
	"testing"

	"terrace/analysis/circuit"
	"terrace/dev/worldtest"
	"terrace/exchange"
	"terrace/tools"
	"terrace/tools/artwork"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/voxel/placement"
	"terrace/world"
)

// newLEDImage returns an image with each color of an LED, black, gray, and transparent pixels.
func newLEDImage() *image.NRGBA {
	colors := []color.NRGBA{{}, {A: 255}, {R: 150, G: 150, B: 150, A: 255}}
	for _, rgb := range electric.LEDColors {
		colors = append(colors, color.NRGBA{R: rgb.R, G: rgb.G, B: rgb.B, A: 255})
	}
	img := image.NewNRGBA(image.Rect(0, 0, 7, 5))
	for i := range 7 * 5 {
		img.SetNRGBA(i%7, i/7, colors[i%len(colors)])
	}
	return img
}

func convertToLEDs(t *testing.T, picture voxelize.Picture, options artwork.Options, version voxel.Version) (artwork.Result, error) {
	options.Material = artwork.LEDs
	return artwork.Convert(t.Context(), picture, options, artwork.Target{Blocks: voxel.NewCatalogue(version)})
}

// simulateDisplay returns the color of each LED of w. It reports the parts that have no support.
func simulateDisplay(t *testing.T, w *world.World) map[voxel.BlockPos]voxel.RGB {
	terrain := worldtest.TakeSnapshot(t, w)
	layout := circuit.Layout{Cells: map[voxel.BlockPos]voxel.Cell{}, Memories: map[voxel.BlockPos]string{}, Version: w.Catalogue().Version()}
	checker, details := placement.Checker{Blocks: w.Catalogue(), Cell: terrain.Cell}, w.Details()
	for _, pos := range terrain.FindCells(func(cell voxel.Cell) bool { return electric.HasPorts(cell.ID()) }) {
		layout.Cells[pos], layout.Memories[pos] = terrain.Cell(pos), details[pos].Memory
		if !checker.IsSupported(pos, terrain.Cell(pos)) {
			t.Errorf("the part at %v has no support", pos)
		}
	}
	c := circuit.New(layout)
	simulator, colors := circuit.NewSimulator(c, circuit.Options{ShuffleSeed: 1}), map[voxel.BlockPos]voxel.RGB{}
	for range 5 {
		simulator.Step()
	}
	for i, part := range c.Parts {
		if level := simulator.GetLevel(i); part.Cell.ID() == voxel.OneLED && level.IsHigh() {
			colors[part.Pos] = electric.GetLEDColor(part.Cell, level)
		} else if part.Cell.ID() == voxel.OneLED {
			colors[part.Pos] = voxel.RGB{}
		}
	}
	return colors
}

// findLEDOffset returns the position of the LED of a pixel, relative to that of the top left pixel.
func findLEDOffset(x, row int, isFloor bool, turnCount int) voxel.BlockPos {
	offset := voxel.BlockPos{X: x, Y: -row}
	if isFloor {
		offset = voxel.BlockPos{X: x, Z: row}
	}
	for range turnCount {
		offset.X, offset.Z = -offset.Z, offset.X
	}
	return offset
}

func TestPastedLEDsShowPreview(t *testing.T) {
	worldtest.SetTempHome(t)
	for _, testCase := range []struct {
		name              string
		isFloor, isSeated bool
		y, turnCount      int
	}{
		{"wall on the ground", false, true, 70, 0}, {"turned wall on the ground", false, true, 70, 3}, {"wall in the air", false, false, 120, 1},
		{"wall in rock", false, false, 20, 2}, {"floor on the ground", true, true, 70, 0}, {"floor in the air", true, false, 120, 1},
	} {
		t.Run(testCase.name, func(t *testing.T) {
			picture, w := voxelize.Picture{Image: newLEDImage(), IsFloor: testCase.isFloor}, worldtest.NewIsland(t, voxel.Version23, 2)
			result, err := convertToLEDs(t, picture, artwork.Options{Size: 7, Dithers: testCase.turnCount == 1}, voxel.Version23)
			worldtest.Must(t, err)
			clip := exchange.NewArtworkClip(result)
			for range testCase.turnCount {
				clip = clip.Rotate()
			}
			_, err = tools.Paste{Clip: clip, Position: voxel.BlockPos{X: -2, Y: testCase.y, Z: -2}, IsSeated: testCase.isSeated}.Apply(t.Context(), w, tools.Options{})
			worldtest.Must(t, err)
			expectedColors := map[voxel.BlockPos]voxel.RGB{}
			for i := range 7 * 5 {
				if pixel := result.Preview.NRGBAAt(i%7, i/7); pixel.A != 0 {
					expectedColors[findLEDOffset(i%7, i/7, testCase.isFloor, testCase.turnCount)] = voxel.RGB{R: pixel.R, G: pixel.G, B: pixel.B}
				}
			}
			if colors := normalizePositions(simulateDisplay(t, w)); len(colors) != 31 || !maps.Equal(colors, normalizePositions(expectedColors)) {
				t.Errorf("colors = %v, expected %v", colors, normalizePositions(expectedColors))
			}
		})
	}
}

// normalizePositions returns colors with its positions relative to the lowest one.
func normalizePositions(colors map[voxel.BlockPos]voxel.RGB) map[voxel.BlockPos]voxel.RGB {
	positions, normalizedColors := slices.SortedFunc(maps.Keys(colors), voxel.BlockPos.Compare), map[voxel.BlockPos]voxel.RGB{}
	for _, pos := range positions {
		normalizedColors[pos.Add(-positions[0].X, -positions[0].Y, -positions[0].Z)] = colors[pos]
	}
	return normalizedColors
}

func TestLEDPreviewKeepsExactColorsAndMakesGrayWhite(t *testing.T) {
	img := newLEDImage()
	result, err := convertToLEDs(t, voxelize.Picture{Image: img}, artwork.Options{Size: 7}, voxel.Version21)
	worldtest.Must(t, err)
	for i := range 7 * 5 {
		expected := img.NRGBAAt(i%7, i/7)
		if expected.R == 150 {
			expected = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
		}
		if actual := result.Preview.NRGBAAt(i%7, i/7); actual != expected {
			t.Errorf("pixel %d = %v, expected %v", i, actual, expected)
		}
	}
}

func TestLEDsAreRefusedInOldVersionAndAbovePixelLimit(t *testing.T) {
	picture := voxelize.Picture{Image: image.NewGray(image.Rect(0, 0, 1, 1))}
	if _, err := convertToLEDs(t, picture, artwork.Options{Size: 128}, voxel.Version24); err != nil {
		t.Errorf("128 by 128 pixels: %v", err)
	}
	if _, err := convertToLEDs(t, picture, artwork.Options{Size: 129}, voxel.Version24); !errors.As(err, new(artwork.LimitError)) {
		t.Errorf("129 by 129 pixels: err = %v, expected a LimitError", err)
	}
	if _, err := convertToLEDs(t, picture, artwork.Options{Size: 1}, voxel.Version129); err == nil {
		t.Error("version 1.29 was accepted")
	}
}
