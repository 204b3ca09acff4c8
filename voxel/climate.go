package voxel

import "math"

// MaxClimate is the maximum temperature and humidity. The minimum is 0.
const MaxClimate = 15

// Climate packs the temperature (low 4 bits) and humidity (high 4 bits) of a column.
type Climate uint8

// NewClimate clamps temperature and humidity to 0..MaxClimate and packs them.
func NewClimate(temperature, humidity int) Climate {
	return Climate(min(max(temperature, 0), MaxClimate) | min(max(humidity, 0), MaxClimate)<<4)
}

// Temperature returns the temperature, from 0 (freezing) to 15.
func (c Climate) Temperature() int { return int(c & 15) }

// Humidity returns the humidity, from 0 (dry) to 15.
func (c Climate) Humidity() int { return int(c >> 4) }

// temperatureOffsetByY is the altitude term that 2.2 and later add to the temperature.
var temperatureOffsetByY = func() (offsets [MaxHeight]int8) {
	for y := range offsets {
		altitude := float32(y - 64) // float32 as in the game, because the precision affects rounding ties
		if altitude <= 0 {
			offsets[y] = int8(math.RoundToEven(float64(-0.1 * altitude)))
		} else {
			offsets[y] = int8(math.RoundToEven(float64(-0.0008 * (altitude * altitude))))
		}
	}
	return offsets
}()

// TemperatureAt returns the effective temperature of climate c at height y, ignoring seasons. The result can be
// outside 0..15.
func (v Version) TemperatureAt(c Climate, y int) int {
	if v < Version22 {
		return c.Temperature()
	}
	return c.Temperature() + int(temperatureOffsetByY[min(max(y, 0), MaxHeight-1)])
}

// IsFreezing reports whether snow and ice form on a column with climate c whose top block is at y, ignoring
// seasons.
func (v Version) IsFreezing(c Climate, y int) bool {
	if v >= Version22 {
		return v.TemperatureAt(c, y) <= 0
	}
	altitudeFraction := min(max(float64(y-90)/38, 0), 1)
	return float64(c.Temperature()) <= math.RoundToEven(15*altitudeFraction*altitudeFraction)
}
