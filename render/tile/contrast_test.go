package tile

import (
	"math"
	"testing"

	"terrace/voxel"
)

// computeContrastRatio returns the WCAG contrast ratio of a and b, from 1 to 21.
func computeContrastRatio(a, b voxel.RGB) float64 {
	toLinear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
	computeLuminance := func(c voxel.RGB) float64 {
		return 0.2126*toLinear(c.R) + 0.7152*toLinear(c.G) + 0.0722*toLinear(c.B) + 0.05
	}
	return max(computeLuminance(a), computeLuminance(b)) / min(computeLuminance(a), computeLuminance(b))
}

func TestOutlineAndSnowHaveMinimumContrast(t *testing.T) {
	blocks, palette := voxel.NewCatalogue(voxel.Version24), voxel.DefaultPalette()
	blockColor := func(id voxel.ID) voxel.RGB { return blocks.MapColor(id.Cell(), voxel.NewClimate(8, 11), 64, &palette) }
	for _, id := range []voxel.ID{voxel.Sand, voxel.Snow, voxel.Grass, voxel.Water, voxel.Granite} {
		if actual := computeContrastRatio(blockColor(id), computeOutlineColor(blockColor(id))); actual < 1.7 {
			t.Errorf("the outline of saved terrain has a contrast of %.2f on %s", actual, blocks.Block(id).Name)
		}
	}
	if actual := computeContrastRatio(blockColor(voxel.Snow), skyColor); actual < 2 {
		t.Errorf("snow has a contrast of %.2f against the sky", actual)
	}
}
