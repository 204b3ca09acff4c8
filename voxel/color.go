package voxel

// RGB is an opaque color.
type RGB struct{ R, G, B uint8 }

// UnpackRGB returns the color whose hexadecimal form is 0xRRGGBB.
func UnpackRGB(packed uint32) RGB { return RGB{uint8(packed >> 16), uint8(packed >> 8), uint8(packed)} }

// GetSquaredDistance returns the squared Euclidean distance between c and other.
func (c RGB) GetSquaredDistance(other RGB) int {
	red, green, blue := int(c.R)-int(other.R), int(c.G)-int(other.G), int(c.B)-int(other.B)
	return red*red + green*green + blue*blue
}

// Lerp interpolates linearly from c to target. fraction is in 0..1.
func (c RGB) Lerp(target RGB, fraction float32) RGB {
	lerpChannel := func(a, b uint8) uint8 { return uint8(float32(a) + (float32(b)-float32(a))*fraction) }
	return RGB{lerpChannel(c.R, target.R), lerpChannel(c.G, target.G), lerpChannel(c.B, target.B)}
}

func (c RGB) multiply(other RGB) RGB {
	multiplyChannel := func(a, b uint8) uint8 { return uint8(uint(a) * uint(b) / 255) }
	return RGB{multiplyChannel(c.R, other.R), multiplyChannel(c.G, other.G), multiplyChannel(c.B, other.B)}
}

// Palette is the 16 paint colors of a world.
type Palette [16]RGB

// DefaultPalette returns the game's default paint colors.
func DefaultPalette() Palette {
	return Palette{
		{255, 255, 255}, {181, 255, 255}, {255, 181, 255}, {160, 181, 255},
		{255, 240, 160}, {181, 255, 181}, {255, 181, 160}, {181, 181, 181},
		{112, 112, 112}, {32, 112, 112}, {112, 32, 112}, {26, 52, 128},
		{87, 54, 31}, {24, 116, 24}, {136, 32, 32}, {24, 24, 24},
	}
}

// tint is the multiplier of a block's color, indexed by [Climate].
type tint [256]RGB

// tintCorners are the colors between which a tint is interpolated: cold dry, hot dry, cold wet and hot wet.
type tintCorners [4]RGB

var tintsUpTo23 = map[string]tintCorners{
	"grass":       {{141, 198, 166}, {210, 201, 93}, {141, 198, 166}, {79, 225, 56}},
	"water":       {{0, 0, 128}, {0, 80, 100}, {0, 45, 85}, {0, 113, 97}},
	"oak":         {{96, 161, 123}, {174, 164, 42}, {96, 161, 123}, {30, 191, 1}},
	"birch":       {{96, 161, 96}, {174, 109, 42}, {96, 161, 96}, {107, 191, 1}},
	"spruce":      {{96, 161, 150}, {129, 174, 42}, {96, 161, 150}, {1, 191, 53}},
	"tall_spruce": {{90, 141, 160}, {119, 152, 51}, {86, 141, 162}, {1, 158, 65}},
	"mimosa":      {{146, 191, 176}, {160, 191, 176}, {146, 191, 166}, {150, 201, 141}},
	"kelp":        {{80, 110, 90}, {110, 110, 50}, {80, 110, 90}, {110, 110, 50}},
	"seagrass":    {{50, 120, 110}, {80, 120, 70}, {50, 120, 110}, {80, 120, 70}},
}

var tintsChangedIn24 = map[string]tintCorners{
	"grass":       {{151, 184, 195}, {210, 201, 93}, {151, 184, 195}, {79, 225, 56}},
	"water":       {{0, 0, 120}, {0, 80, 100}, {0, 40, 85}, {0, 113, 97}},
	"birch":       {{76, 181, 96}, {174, 109, 42}, {66, 215, 116}, {77, 235, 96}},
	"poplar":      {{76, 181, 96}, {174, 109, 42}, {56, 205, 106}, {67, 215, 86}},
	"spruce":      {{96, 161, 155}, {129, 174, 42}, {96, 161, 155}, {1, 191, 53}},
	"tall_spruce": {{90, 141, 165}, {119, 152, 51}, {86, 141, 165}, {1, 158, 65}},
}

// newTint builds the tint with the given name for version v. It returns nil for an unknown name.
func newTint(name string, v Version) *tint {
	cornerColors, ok := tintsChangedIn24[name]
	if !ok || v < Version24 {
		if cornerColors, ok = tintsUpTo23[name]; !ok {
			return nil
		}
	}
	t := new(tint)
	for i := range t {
		temperatureFraction := min(float32(Climate(i).Temperature())/8, 1)
		humidityFraction := min(max(float32(Climate(i).Humidity()-4)/10, 0), 1)
		t[i] = cornerColors[0].Lerp(cornerColors[1], temperatureFraction).Lerp(cornerColors[2].Lerp(cornerColors[3], temperatureFraction), humidityFraction)
	}
	return t
}

// MapColor returns the map color of cell at height y: its palette color if it is painted, otherwise the block
// color multiplied by any climate tint.
func (c *Catalogue) MapColor(cell Cell, climate Climate, y int, palette *Palette) RGB {
	if paletteIndex, ok := c.PaintIndex(cell); ok {
		return palette[paletteIndex].multiply(RGB{235, 235, 235})
	}
	block := c.Block(cell.ID())
	if block.tint == nil {
		return block.color
	}
	return block.color.multiply(block.tint[NewClimate(c.version.TemperatureAt(climate, y), climate.Humidity())])
}
