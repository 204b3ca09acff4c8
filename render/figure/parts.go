package figure

import (
	"terrace/voxel"
	"terrace/voxel/creatures"
)

type material int

const (
	coat material = iota
	shaded
	eye
	beak
	saddle
)

// part is a box in percent of the collision box. x and z are from -50 to 50, and y from 0 to 100; the head is at
// negative z. A part with minX >= 0 also has a mirror image.
type part struct {
	minX, maxX, minY, maxY, minZ, maxZ float64
	material                           material
}

func selectParts(kind *creatures.Kind) []part {
	switch voxel.GetSpecies(kind.Template) {
	case "horse", "donkey", "zebra", "camel", "moose", "reindeer":
		return horseParts
	case "giraffe":
		return giraffeParts
	case "ostrich", "cassowary":
		return ostrichParts
	case "werewolf":
		return bipedParts
	case "ray":
		return rayParts
	}
	return [...][]part{creatures.Land: quadrupedParts, creatures.Air: birdParts, creatures.Water: fishParts, creatures.WaterSurface: boatParts}[kind.Habitat]
}

var (
	quadrupedParts = []part{
		{-21, 21, 36, 84, -26, 42, coat}, {8, 20, 0, 36, -24, -11, shaded}, {8, 20, 0, 36, 28, 41, shaded}, {-14, 14, 58, 92, -44, -24, coat},
		{-8, 8, 60, 74, -50, -44, shaded}, {7, 14, 92, 100, -32, -26, shaded}, {5, 11, 79, 85, -45, -44, eye}, {-3, 3, 52, 80, 42, 50, shaded},
	}
	horseParts = []part{
		{-16, 16, 38, 66, -28, 42, coat}, {6, 15, 0, 38, -27, -17, shaded}, {6, 15, 0, 38, 31, 41, shaded}, {-8, 8, 58, 90, -34, -18, coat},
		{-7, 7, 80, 94, -50, -24, coat}, {3, 7, 94, 100, -28, -23, shaded}, {7, 8, 87, 91, -38, -33, eye}, {-3, 3, 66, 92, -18, -13, shaded},
		{-3, 3, 30, 62, 42, 50, shaded},
	}
	saddleParts  = []part{{-18, 18, 50, 69, -6, 20, saddle}}
	giraffeParts = []part{
		{-17, 17, 36, 54, -22, 45, coat}, {7, 16, 0, 36, -21, -11, shaded}, {7, 16, 0, 36, 34, 44, shaded}, {-7, 7, 50, 94, -28, -12, coat},
		{-8, 8, 90, 97, -50, -14, coat}, {2, 6, 97, 100, -22, -17, shaded}, {8, 9, 93, 95, -34, -28, eye}, {-2, 2, 34, 52, 45, 50, shaded},
	}
	ostrichParts = []part{
		{-26, 26, 38, 64, -24, 50, coat}, {8, 16, 0, 38, 8, 16, beak}, {-6, 6, 56, 92, -30, -18, shaded}, {-9, 9, 91, 100, -38, -16, shaded},
		{-5, 5, 92, 95, -50, -38, beak}, {9, 10, 95, 98, -33, -27, eye},
	}
	bipedParts = []part{
		{-36, 36, 42, 78, -16, 22, coat}, {6, 32, 0, 42, -10, 18, shaded}, {36, 50, 40, 76, -12, 14, shaded}, {-22, 22, 78, 95, -30, 14, coat},
		{-11, 11, 80, 87, -50, -30, shaded}, {10, 22, 95, 100, -6, 6, shaded}, {7, 16, 89, 92, -31, -30, eye}, {-6, 6, 38, 48, 22, 50, shaded},
	}
	birdParts = []part{
		{-18, 18, 22, 62, -26, 32, coat}, {5, 10, 0, 22, 0, 5, beak}, {-12, 12, 62, 100, -36, -10, coat}, {-5, 5, 72, 82, -50, -36, beak},
		{12, 13, 82, 90, -30, -22, eye}, {18, 24, 32, 58, -14, 30, shaded}, {-10, 10, 48, 58, 32, 50, shaded},
	}
	fishParts = []part{
		{-11, 11, 10, 75, -50, 15, coat}, {-6, 6, 25, 60, 15, 36, coat}, {-2, 2, 0, 90, 36, 50, shaded}, {-2, 2, 75, 100, -20, 2, shaded},
		{11, 26, 15, 25, -24, -10, shaded}, {11, 12, 45, 60, -43, -37, eye},
	}
	rayParts  = []part{{-24, 24, 0, 90, -50, 15, coat}, {24, 50, 0, 50, -34, 0, shaded}, {-2, 2, 0, 50, 15, 50, shaded}, {6, 12, 90, 100, -42, -36, eye}}
	boatParts = []part{
		{-26, 26, 0, 25, -40, 50, shaded}, {26, 32, 0, 100, -40, 50, coat}, {-26, 26, 0, 100, -50, -40, coat}, {-26, 26, 25, 100, 44, 50, coat},
		{-26, 26, 55, 70, 2, 16, coat},
	}
)
