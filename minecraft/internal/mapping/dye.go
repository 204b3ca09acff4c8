package mapping

import (
	"math"
	"slices"

	"terrace/voxel"
)

// dyes is in Minecraft's order, so an index is also the legacy metadata of a dyed block. colors[0] is the dye's
// RGB value. colors[1] is an additional RGB value that must map to this dye, although it is nearer to another.
var dyes = [...]struct {
	name   string
	colors []uint32
}{
	{"white", []uint32{0xF9FFFE}},
	{"orange", []uint32{0xF9801D}},
	{"magenta", []uint32{0xC74EBD, 0xFF00FF}},
	{"light_blue", []uint32{0x3AB3DA, 0xA8C8FF}},
	{"yellow", []uint32{0xFED83D}},
	{"lime", []uint32{0x80C71F}},
	{"pink", []uint32{0xF38BAA, 0xFFC0F0}},
	{"gray", []uint32{0x474F52}},
	{"light_gray", []uint32{0x9D9D97}},
	{"cyan", []uint32{0x169C9C}},
	{"purple", []uint32{0x8932B8}},
	{"blue", []uint32{0x3C44AA, 0x0000FF}},
	{"brown", []uint32{0x835432}},
	{"green", []uint32{0x5E7C16}},
	{"red", []uint32{0xB02E26, 0xFF0000}},
	{"black", []uint32{0x1D1D21}},
}

// hvcColor is a color as hue, in turns, and value and chroma, from 0 to 1.
type hvcColor struct{ hue, value, chroma float64 }

func newHVCColor(c voxel.RGB) hvcColor {
	r, g, b := float64(c.R)/255, float64(c.G)/255, float64(c.B)/255
	hue := math.Atan2(math.Sqrt(3)*(g-b), 2*r-g-b) / (2 * math.Pi)
	return hvcColor{hue, max(r, g, b), max(r, g, b) - min(r, g, b)}
}

func (c hvcColor) isGray() bool { return c.chroma < 0.12 }

// computeDistance compares chromatic colors mainly by hue, and adds grayPenalty between a gray and a chromatic
// color. Half of the game's paints have low saturation, so RGB distance would map them to white.
func (c hvcColor) computeDistance(other hvcColor) float64 {
	const hueWeight, chromaWeight, grayPenalty = 2.5, 0.2, 10
	switch {
	case c.isGray() != other.isGray():
		return grayPenalty + math.Abs(c.value-other.value)
	case c.isGray():
		return math.Abs(c.value - other.value)
	}
	hueDelta := math.Remainder(c.hue-other.hue, 1)
	return math.Hypot(c.value-other.value, math.Hypot(hueWeight*hueDelta, chromaWeight*(c.chroma-other.chroma)))
}

func unpackRGB(c uint32) voxel.RGB {
	return voxel.RGB{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c)}
}

func computeDyeDistance(color voxel.RGB, dye int) float64 {
	minDistance := math.Inf(1)
	for _, c := range dyes[dye].colors {
		minDistance = min(minDistance, newHVCColor(color).computeDistance(newHVCColor(unpackRGB(c))))
	}
	return minDistance
}

func findNearestDye(color voxel.RGB) (nearestDye int) {
	for dye := range dyes {
		if computeDyeDistance(color, dye) < computeDyeDistance(color, nearestDye) {
			nearestDye = dye
		}
	}
	return nearestDye
}

// NearestDyeName returns the element of [DyeNames] that is closest to color.
func NearestDyeName(color voxel.RGB) string { return dyes[findNearestDye(color)].name }

// Paint is the Minecraft representation of one palette color.
type Paint struct {
	Dye int
	// Rank is the number of palette colors with the same Dye that are closer to it. Each rank selects a different
	// material, so that similar paints stay distinguishable.
	Rank int
}

func mapPaletteToDyes(palette voxel.Palette) (paints [paintCount]Paint) {
	for i, color := range palette {
		paints[i].Dye = findNearestDye(color)
		for j := range i {
			switch dye := paints[i].Dye; {
			case paints[j].Dye != dye:
			case computeDyeDistance(palette[j], dye) <= computeDyeDistance(color, dye):
				paints[i].Rank++
			default:
				paints[j].Rank++
			}
		}
	}
	return paints
}

// DyeNames returns the names of the dyes, in Minecraft's order.
func DyeNames() (names []string) {
	for _, dye := range dyes {
		names = append(names, dye.name)
	}
	return names
}

// DyeColor returns the color of dye, an index in [DyeNames].
func DyeColor(dye int) voxel.RGB { return unpackRGB(dyes[dye].colors[0]) }

// NearestPaint returns the palette index for dye: the paint of rank 0 that maps to dye if there is one, or else
// the closest color.
func NearestPaint(palette voxel.Palette, dye int) int {
	if paint := slices.Index(new(mapPaletteToDyes(palette))[:], Paint{Dye: dye}); paint >= 0 {
		return paint
	}
	nearestIndex := 0
	for paint, color := range palette {
		if computeDyeDistance(color, dye) < computeDyeDistance(palette[nearestIndex], dye) {
			nearestIndex = paint
		}
	}
	return nearestIndex
}
