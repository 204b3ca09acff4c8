package tile

import (
	"slices"

	"terrace/voxel"
)

// Layer selects the quantity that the map's colors represent.
type Layer int

// The Layer values.
const (
	Terrain Layer = iota
	Height
	Temperature
	Humidity
	// Changes shows the blocks that players have placed and removed.
	Changes
)

// LayerNames returns the names of the layers, in the order of their values.
func LayerNames() []string {
	return []string{"terrain", "height", "temperature", "humidity", "changes"}
}

// ParseLayer returns the layer called name, and whether there is one.
func ParseLayer(name string) (Layer, bool) {
	i := slices.Index(LayerNames(), name)
	return Layer(i), i >= 0
}

// colorStop is a control point of a color ramp.
type colorStop struct {
	value int
	color voxel.RGB
}

// Each ramp varies in lightness, or between hues that color-blind users can distinguish.
var (
	temperatureRamp = []colorStop{
		{0, voxel.UnpackRGB(0x27549C)}, {4, voxel.UnpackRGB(0x7FB2D8)}, {7, voxel.UnpackRGB(0xE9EFE6)},
		{11, voxel.UnpackRGB(0xF2A961)}, {15, voxel.UnpackRGB(0xB5301F)},
	}
	humidityRamp = []colorStop{
		{0, voxel.UnpackRGB(0x8A5416)}, {4, voxel.UnpackRGB(0xD6B46E)}, {7, voxel.UnpackRGB(0xF0EDDC)},
		{11, voxel.UnpackRGB(0x66B8B4)}, {15, voxel.UnpackRGB(0x0B5672)},
	}
	// The values of heightRamp are relative to sea level.
	heightRamp = []colorStop{
		{-40, voxel.UnpackRGB(0x10244E)}, {-12, voxel.UnpackRGB(0x2C5C9C)}, {-1, voxel.UnpackRGB(0x7FB4DC)},
		{0, voxel.UnpackRGB(0x2F6B46)}, {8, voxel.UnpackRGB(0x6C9A4E)}, {20, voxel.UnpackRGB(0xBDB868)},
		{45, voxel.UnpackRGB(0xE0BE8C)}, {90, voxel.UnpackRGB(0xEDDDD0)}, {160, voxel.UnpackRGB(0xFFFFFF)},
	}
)

func interpolateRamp(ramp []colorStop, value int) voxel.RGB {
	i := slices.IndexFunc(ramp, func(s colorStop) bool { return s.value >= value })
	switch i {
	case -1:
		return ramp[len(ramp)-1].color
	case 0:
		return ramp[0].color
	}
	lowerStop, upperStop := ramp[i-1], ramp[i]
	return lowerStop.color.Lerp(upperStop.color, float32(value-lowerStop.value)/float32(upperStop.value-lowerStop.value))
}

// Color returns the color of value, which is a height, temperature or humidity according to l. seaLevel applies
// only to heights.
func (l Layer) Color(value, seaLevel int) voxel.RGB {
	switch l {
	case Temperature:
		return interpolateRamp(temperatureRamp, value)
	case Humidity:
		return interpolateRamp(humidityRamp, value)
	}
	return interpolateRamp(heightRamp, value-seaLevel)
}

// Swatch is an entry in the legend of the terrain layer.
type Swatch struct {
	Block voxel.ID
	Color voxel.RGB
}

// Swatches returns the terrain layer's colors of the most common blocks in a temperate climate.
func (m *Map) Swatches() []Swatch {
	var swatches []Swatch
	uncutSampler := newSampler(m.currentSummaries().world, SourceOptions{})
	for _, id := range []voxel.ID{voxel.Water, voxel.Sand, voxel.Grass, voxel.OakLeaves, voxel.Granite, voxel.Snow} {
		var column voxel.Column
		column.Fill(60, 64, id.Cell())
		column[59] = voxel.Sand.Cell()
		swatches = append(swatches, Swatch{id, uncutSampler.sampleColumn(&column, voxel.NewClimate(8, 11)).color})
	}
	return swatches
}
