package vox

import (
	"terrace/tools/voxelize"
	"terrace/voxel"
)

// palette maps a voxel's index to its color. Index 0 is empty space, so the RGBA chunk starts with index 1.
type palette [256]voxelize.Color

// computeDefaultPalette returns the colors of a file without an RGBA chunk: a 6x6x6 color cube from white down,
// without black, and then ramps of red, green, blue and gray in the ten multiples of 0x11 that the cube lacks.
func computeDefaultPalette() (colors palette) {
	const cubeStep, rampStep, cubeColorCount = 0x33, 0x11, 6*6*6 - 1
	for i := range uint8(cubeColorCount) {
		colors[i+1] = voxelize.NewColor(voxel.RGB{R: (5 - i/36) * cubeStep, G: (5 - i/6%6) * cubeStep, B: (5 - i%6) * cubeStep})
	}
	index := cubeColorCount + 1
	for _, mask := range []voxel.RGB{{R: 1}, {G: 1}, {B: 1}, {R: 1, G: 1, B: 1}} {
		for level := uint8(0xff); level > 0; level -= rampStep {
			if level%cubeStep != 0 {
				colors[index] = voxelize.NewColor(voxel.RGB{R: mask.R * level, G: mask.G * level, B: mask.B * level})
				index++
			}
		}
	}
	return colors
}
