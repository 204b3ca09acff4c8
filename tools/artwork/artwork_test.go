package artwork

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/voxel/furniture"
)

func newTarget(version voxel.Version) Target {
	return Target{Blocks: voxel.NewCatalogue(version), Palette: voxel.DefaultPalette()}
}

func newImage(width, height int, getColor func(x, y int) color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		img.SetNRGBA(i%width, i/width, getColor(i%width, i/width))
	}
	return img
}

func getPaintColor(index int) color.NRGBA {
	rgb := voxel.DefaultPalette()[index]
	return color.NRGBA{R: rgb.R, G: rgb.G, B: rgb.B, A: 255}
}

// newPaintedClay returns the value that the game stores.
func newPaintedClay(paintIndex int) voxel.Cell { return voxel.Cell(16456 + 32768*paintIndex) }

func mustConvert(t *testing.T, source voxelize.Source, options Options, target Target) Result {
	t.Helper()
	result, err := Convert(t.Context(), source, options, target)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestPictureIsUprightAndUnmirroredInEveryForm(t *testing.T) {
	const width, height = 32, 16
	getPaint := func(x, y int) int { return (x + 3*y) % 16 }
	img := newImage(width, height, func(x, y int) color.NRGBA {
		if x == 0 && y == 0 {
			return color.NRGBA{}
		}
		return getPaintColor(getPaint(x, y))
	})
	for _, isFloor := range []bool{false, true} {
		source := voxelize.Picture{Image: img, IsFloor: isFloor}
		blocks := mustConvert(t, source, Options{Size: width}, newTarget(voxel.Version24)).Structure
		tiles := mustConvert(t, source, Options{Size: 2, Material: Furniture}, newTarget(voxel.Version24)).Structure
		for i := range width * height {
			x, row := i%width, i/width
			y, z, tileY := height-1-row, 0, height-1-row
			if isFloor {
				y, z, tileY = 0, row, 1
			}
			expected := newPaintedClay(getPaint(x, row))
			if i == 0 {
				expected = 0
			}
			tileVoxel := furniture.ListVoxels(tiles.Designs[tiles.Column(x/16, 0)[0].DesignIndex()])[x%16+16*tileY+256*z]
			if block := blocks.Column(x, z)[y]; block != expected || tileVoxel != expected {
				t.Fatalf("isFloor = %v: pixel %d,%d is the block %d and the voxel %d, expected %d", isFloor, x, row, block, tileVoxel, expected)
			}
		}
	}
}

func TestEqualTilesShareADesignAndEmptyOnesHaveNone(t *testing.T) {
	source := voxelize.Picture{Image: newImage(64, 32, func(x, _ int) color.NRGBA {
		if x < 16 {
			return color.NRGBA{}
		}
		return getPaintColor(x % 16)
	})}
	target := newTarget(voxel.Version22)
	result := mustConvert(t, source, Options{Size: 4, Material: Furniture}, target)
	if len(result.Structure.Designs) != 1 || result.Structure.Column(0, 0)[0] != 0 || !strings.Contains(fmt.Sprint(result.Notes), "1 of the 1024") {
		t.Fatalf("%d designs and the notes %v, expected 1 and an empty first column", len(result.Structure.Designs), result.Notes)
	}
	target.Designs = result.Structure.Designs
	if notes := fmt.Sprint(mustConvert(t, source, Options{Size: 4, Material: Furniture}, target).Notes); !strings.Contains(notes, "0 of the 1023") {
		t.Errorf("notes in a world with that design = %s, expected none to be taken", notes)
	}
}

func newNoisyGradient(side int) voxelize.Picture {
	random := rand.New(rand.NewPCG(1, 2))
	return voxelize.Picture{Image: newImage(side, side, func(x, y int) color.NRGBA {
		return color.NRGBA{R: uint8(x*200/side + random.IntN(40)), G: uint8(y*200/side + random.IntN(40)), B: 90, A: 255}
	})}
}

func TestDenseWallAndFloorStayWithinTheVertexBudget(t *testing.T) {
	for _, isFloor := range []bool{false, true} {
		source := newNoisyGradient(256)
		source.IsFloor = isFloor
		result := mustConvert(t, source, Options{Size: 16, Material: Furniture, Dithers: true}, newTarget(voxel.Version23))
		var counts [voxel.DirectionCount]int
		for pos := range result.Structure.StoredColumns() {
			for _, cell := range result.Structure.Column(pos.X, pos.Z) {
				for direction, count := range furniture.CountRectangles(result.Structure.Designs[cell.DesignIndex()]) {
					counts[direction] += count
				}
			}
		}
		if vertexCount := 4 * max(counts[voxel.South], counts[voxel.North], counts[voxel.Up]+counts[voxel.Down]); vertexCount > 65535 || len(result.Notes) != 2 {
			t.Errorf("isFloor = %v: %d vertices in a group and the notes %v, expected at most 65535 and a note about the colours", isFloor, vertexCount, result.Notes)
		}
	}
}

func TestLargestSizeIsOfferedForEachLimit(t *testing.T) {
	source, crowdedTarget := newNoisyGradient(128), newTarget(voxel.Version24)
	crowdedTarget.Designs = map[int]voxel.Design{}
	for index := range furniture.MaxDesignCount - 10 {
		crowdedTarget.Designs[index] = voxel.Design{}
	}
	for _, c := range []struct {
		options      Options
		target       Target
		expectedSize int
	}{{Options{Size: 8, Material: Furniture}, crowdedTarget, 3}, {Options{Size: 300}, newTarget(voxel.Version21), 128}} {
		_, err := Convert(t.Context(), source, c.options, c.target)
		if size := FindLargestSize(t.Context(), source, c.options, c.target); !errors.As(err, new(LimitError)) || size != c.expectedSize {
			t.Errorf("%+v: error = %v and largest size = %d, expected a LimitError and %d", c.options, err, size, c.expectedSize)
		}
	}
}

func TestFittingKeepsUsedPaintsAndEmptyPictureIsRefused(t *testing.T) {
	target := newTarget(voxel.Version24)
	target.IsPaintFree[4], target.IsPaintFree[9] = true, true
	palette := mustConvert(t, newNoisyGradient(32), Options{Size: 32}, target).Palette
	for i := range palette {
		if isChanged := palette[i] != target.Palette[i]; isChanged != target.IsPaintFree[i] {
			t.Errorf("entry %d: changed = %v, expected %v", i, isChanged, target.IsPaintFree[i])
		}
	}
	if _, err := Convert(t.Context(), voxelize.Picture{Image: image.NewNRGBA(image.Rect(0, 0, 4, 4))}, Options{Size: 1, Material: Furniture}, target); err == nil {
		t.Error("a transparent picture gives no error")
	}
}
