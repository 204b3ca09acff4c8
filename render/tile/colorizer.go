package tile

import (
	"encoding/binary"
	"image"

	"terrace/voxel"
)

// contourInterval is the height difference between contour lines at level 0, in blocks.
const contourInterval = 4

// damagedColor marks chunks that cannot be read.
var damagedColor = voxel.UnpackRGB(0xE0248C)

// predictedFadeColor is mixed into predicted terrain to distinguish it from saved terrain.
var predictedFadeColor = voxel.UnpackRGB(0xB4BCC4)

// sampleGrid is a rectangle of samples. Its first row and column are a margin that provides the north and west
// neighbors for shading.
type sampleGrid struct {
	width   int // including the margin
	samples []Sample
}

func newSampleGrid(width, height int) sampleGrid {
	return sampleGrid{width + 1, make([]Sample, (width+1)*(height+1))}
}

// row returns row z, including its margin sample. Row -1 is the margin row.
func (g sampleGrid) row(z int) []Sample { return g.samples[(z+1)*g.width:][:g.width] }

// renderTerrain returns an image of the grid in the terrain layer.
func (g sampleGrid) renderTerrain(level int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, g.width-1, len(g.samples)/g.width-1))
	c := newColorizer(Terrain, level, 0, false)
	for z := range img.Rect.Dy() {
		c.renderRow(img.Pix[z*img.Stride:], g, z)
	}
	return img
}

// colorizer converts samples to pixels.
type colorizer struct {
	layer Layer
	// level is the zoom level: adjacent samples are 2^level blocks apart.
	level int
	// showsRelief adds shorelines and faint hill shading to the climate layers, for orientation.
	showsRelief bool
	// markSaved outlines saved terrain, and fades predicted terrain in the terrain layer.
	markSaved    bool
	ramp         [256]voxel.RGB
	shadeFactors [511]int32 // out of 256, indexed by 255 plus the height difference from the north and west neighbors
}

func newColorizer(layer Layer, level, seaLevel int, showsRelief bool) *colorizer {
	c := &colorizer{layer: layer, level: level, showsRelief: showsRelief}
	for value := range c.ramp {
		c.ramp[value] = layer.Color(value, seaLevel)
	}
	horizontalDistance := 2 + 0.9*float32(int(1)<<level) // exaggerates slopes when zoomed out, so that hills stay visible
	for i := range c.shadeFactors {
		heightDifference := float32(i - 255)
		c.shadeFactors[i] = int32(256 + 125*heightDifference/(max(heightDifference, -heightDifference)+horizontalDistance))
	}
	return c
}

// applyHillShade lights color from the north-west, given the heights of a sample and two neighbors. The effect is
// divided by 2^strengthShift.
func (c *colorizer) applyHillShade(color voxel.RGB, currentSample, northSample, westSample uint8, strengthShift int) voxel.RGB {
	heightDifference := min(max(2*int(currentSample)-int(northSample)-int(westSample), -255), 255)
	return scaleColor(color, 256+(c.shadeFactors[heightDifference+255]-256)>>strengthShift)
}

func scaleColor(c voxel.RGB, factor256 int32) voxel.RGB {
	if factor256 == 256 {
		return c
	}
	scaleChannel := func(v uint8) uint8 { return uint8(min(int32(v)*factor256>>8, 255)) }
	return voxel.RGB{R: scaleChannel(c.R), G: scaleChannel(c.G), B: scaleChannel(c.B)}
}

// renderRow writes row z of g to pixels as RGBA. Samples without terrain are transparent.
func (c *colorizer) renderRow(pixels []byte, g sampleGrid, z int) {
	previousRow, row := g.row(z-1), g.row(z)
	for x := 1; x < len(row); x++ {
		var pixel uint32
		if currentSample := &row[x]; currentSample.HasTerrain() {
			northSample, westSample := selectKnownSample(&previousRow[x], currentSample), selectKnownSample(&row[x-1], currentSample)
			color := c.computeColor(currentSample, northSample, westSample)
			if c.markSaved && (currentSample.Source != northSample.Source || currentSample.Source != westSample.Source) {
				color = computeOutlineColor(color)
			} else if c.markSaved && currentSample.Source == Predicted && c.layer == Terrain {
				color = color.Lerp(predictedFadeColor, 0.2)
			}
			pixel = packRGBA(color)
		} else if currentSample.Source == Damaged {
			pixel = packRGBA(scaleColor(damagedColor, 256-int32((x+z)&2)*50))
		}
		binary.LittleEndian.PutUint32(pixels[4*(x-1):], pixel)
	}
}

// computeLuma returns the Rec. 601 luma of c, from 0 to 255,000.
func computeLuma(c voxel.RGB) int { return 299*int(c.R) + 587*int(c.G) + 114*int(c.B) }

// computeOutlineColor darkens c if it is light, as sand and snow are, and lightens it otherwise.
func computeOutlineColor(c voxel.RGB) voxel.RGB {
	const lightThreshold = 150 // luma above which a color is light, out of 255
	if computeLuma(c)/1000 > lightThreshold {
		return c.Lerp(voxel.UnpackRGB(0x202020), 0.5)
	}
	return c.Lerp(voxel.UnpackRGB(0xFFFFFF), 0.5)
}

func selectKnownSample(s, fallback *Sample) *Sample {
	if s.HasTerrain() {
		return s
	}
	return fallback
}

func packRGBA(c voxel.RGB) uint32 { return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | 0xFF<<24 }

func (c *colorizer) computeColor(currentSample, northSample, westSample *Sample) voxel.RGB {
	value := currentSample.Climate.Temperature()
	switch c.layer {
	case Terrain:
		if currentSample.isWater {
			return c.applyHillShade(currentSample.color, currentSample.shadeHeight, northSample.shadeHeight, westSample.shadeHeight, 2)
		}
		return c.applyHillShade(currentSample.color, currentSample.shadeHeight, northSample.shadeHeight, westSample.shadeHeight, 0)
	case Height:
		contourIndex := func(s *Sample) int { return int(s.GroundY) / contourInterval >> c.level }
		if contourIndex(currentSample) != contourIndex(northSample) || contourIndex(currentSample) != contourIndex(westSample) {
			return scaleColor(c.ramp[currentSample.GroundY], 190)
		}
		return c.applyHillShade(c.ramp[currentSample.GroundY], currentSample.GroundY, northSample.GroundY, westSample.GroundY, 2)
	case Changes:
		return c.computeChangeColor(currentSample, northSample, westSample)
	case Humidity:
		value = currentSample.Climate.Humidity()
	case Temperature:
	}
	switch {
	case !c.showsRelief:
		return c.ramp[value]
	case currentSample.isWater != northSample.isWater || currentSample.isWater != westSample.isWater:
		return scaleColor(c.ramp[value], 180) // darken the shoreline
	case currentSample.isWater:
		return c.ramp[value]
	}
	return c.applyHillShade(c.ramp[value], currentSample.shadeHeight, northSample.shadeHeight, westSample.shadeHeight, 2)
}
