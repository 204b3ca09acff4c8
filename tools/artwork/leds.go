package artwork

import (
	"errors"

	"terrace/internal/message"
	"terrace/tools/quantize"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/voxel/electric"
)

// MaxLEDCount is the maximum number of pixels, including transparent ones, of a picture on LEDs. Each is an entry of
// the project file, and three elements of the game's circuit simulation.
const MaxLEDCount = 128 * 128

// ledLayerCount is the thickness of a display: a truth table, a through block and an LED.
const ledLayerCount = 3

// ledColors has the lit colors, by level less [electric.MinHighLevel], and then that of a dark LED.
var ledColors = append(electric.LEDColors[:], voxel.RGB{})

// CheckLEDSupport returns an error if version lacks the LED that fills a face.
func CheckLEDSupport(version voxel.Version) error {
	if version < voxel.Version21 {
		return errors.New("the LED that a picture needs came with version 2.1 of the game, and this world is older")
	}
	return nil
}

// newLEDPoint is [quantize.NewPoint] with more weight on the hue. The LEDs have no gray, and a gray would otherwise be
// nearer to orange or blue than to white or dark.
func newLEDPoint(color voxel.RGB) quantize.Point {
	const hueWeight = 2.5
	point := quantize.NewPoint(color)
	return quantize.Point{point[0], hueWeight * point[1], hueWeight * point[2]}
}

// convertToLEDs returns a display that shows grid, the pixels of a wall or, with isFloor, of a floor.
func convertToLEDs(grid *voxelize.Grid, isFloor, dithers bool, target Target) (Result, error) {
	if pixelCount := len(grid.Colors); pixelCount > MaxLEDCount {
		return Result{}, LimitError{message.Errorf("a picture on LEDs may have at most %d pixels, and this would have %d", MaxLEDCount, pixelCount)}
	}
	front, height, depth := voxel.South, grid.Height, ledLayerCount
	if isFloor {
		front, height, depth = voxel.Up, ledLayerCount, grid.Depth
	}
	structure, err := voxel.NewStructure(grid.Width, height, depth)
	if err != nil {
		return Result{}, err
	}
	layers := [ledLayerCount]voxel.Cell{
		electric.MountChip(voxel.TruthTableCircuit.Cell(), electric.Mounting{Face: front.Opposite()}),
		electric.NewThroughBlock(voxel.WireThroughStone, front),
		electric.NewPart(voxel.OneLED, front),
	}
	p := newPainter(grid, ledColors, newLEDPoint)
	p.paint(dithers, 0)
	for i, paint := range p.paints {
		if paint == 0 {
			continue
		}
		tablePos := voxel.BlockPos{X: i / grid.Height / grid.Depth, Y: i % grid.Height, Z: i / grid.Height % grid.Depth}
		for layer, cell := range layers {
			pos := tablePos.Step(front, layer)
			structure.Column(pos.X, pos.Z)[pos.Y] = cell
		}
		if colorIndex := electric.Level(paint - 1); int(colorIndex) < len(electric.LEDColors) { // a table with no entry gives 0
			structure.Details[tablePos] = voxel.Detail{Memory: (electric.MinHighLevel + colorIndex).String()}
		}
	}
	notes := []message.Text{message.New("It lights up in the game. To see that here, choose the Circuits tool and press Run.")}
	return Result{Structure: structure, Palette: target.Palette, IsWall: !isFloor, IsCircuit: true, Notes: notes, Preview: p.renderPreview()}, nil
}
