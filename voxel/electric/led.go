package electric

import "terrace/voxel"

// LEDColors is indexed by the color field of an LED or, if it has none, by its level less [MinHighLevel].
var LEDColors = [8]voxel.RGB{
	{R: 255, G: 255, B: 255}, {G: 255, B: 255}, {R: 255}, {B: 255}, {R: 255, G: 240}, {G: 255}, {R: 255, G: 120}, {R: 255, B: 255},
}

// SegmentMasks has the lit segments of a seven-segment display, by level. Bit 0 is the top, bits 1 to 5 go clockwise,
// and bit 6 is the middle.
var SegmentMasks = [MaxLevel + 1]uint8{0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71}

// IsLED reports whether id is one of the five kinds of LED.
func IsLED(id voxel.ID) bool {
	return id == voxel.LED || id == voxel.MulticoloredLED || id == voxel.OneLED || id == voxel.FourLED || id == voxel.SevenSegmentDisplay
}

// GetLEDColor returns the color of the lit parts of led at level.
func GetLEDColor(led voxel.Cell, level Level) voxel.RGB {
	if led.ID() == voxel.MulticoloredLED || led.ID() == voxel.OneLED {
		return LEDColors[level&7]
	}
	return LEDColors[led.Data()>>3&7]
}
