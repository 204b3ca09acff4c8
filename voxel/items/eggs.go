package items

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/creatures"
)

// Bit fields in the data of an egg.
const (
	eggCookedBit   = 1
	eggNumberShift = 4
	eggNumberMask  = 0xFFF
)

const noEgg = -1

// egg has a creature's template and its egg numbers in versions 2.0 and 2.3.
type egg struct {
	template           string
	number20, number23 int
}

// eggs is indexed by the canonical egg number, which is that of version 2.4.
var eggs = [...]egg{
	{"Seagull", 0, 0},
	{"Duck", 1, 1},
	{"Raven", 2, 2},
	{"Pigeon", noEgg, 48},
	{"Sparrow", noEgg, 49},
	{"Bull_Black", 4, 4},
	{"Bull_Brown", 5, 5},
	{"Bull_White", noEgg, 6},
	{"Cow_Black", 6, 7},
	{"Cow_Brown", 7, 8},
	{"Wolf_Coyote", 9, 9},
	{"Wolf_Gray", 8, 10},
	{"Bear_Black", 10, 11},
	{"Bear_Brown", 11, 12},
	{"Bear_Polar", 12, 13},
	{"Horse_Black", 14, 14},
	{"Horse_Bay", 15, 15},
	{"Horse_Chestnut", 16, 16},
	{"Horse_Palomino", 17, 17},
	{"Horse_White", 18, 18},
	{"Camel", 19, 19},
	{"Giraffe", 20, 20},
	{"Zebra", 21, 21},
	{"Rhino", 22, 22},
	{"Tiger", 24, 23},
	{"Tiger_White", noEgg, 24},
	{"Lion", 23, 25},
	{"Jaguar", noEgg, 26},
	{"Leopard", noEgg, 27},
	{"Reindeer", 25, 28},
	{"Moose", 29, 29},
	{"Bison", 30, 30},
	{"Donkey", 28, 31},
	{"Wildboar", 3, 3},
	{"Cassowary", 31, 32},
	{"Ostrich", 32, 33},
	{"Hyena", 27, 34},
	{"Gnu", 26, 35},
	{"Werewolf", 13, 36},
	{"Bass_Freshwater", 36, 37},
	{"Bass_Sea", 37, 38},
	{"Ray_Yellow", 33, 39},
	{"Ray_Brown", 34, 40},
	{"Barracuda", 38, 41},
	{"Shark_Bull", 35, 42},
	{"Shark_Tiger", noEgg, 43},
	{"Shark_GreatWhite", noEgg, 44},
	{"Piranha", 39, 45},
	{"Orca", noEgg, 46},
	{"Beluga", noEgg, 47},
}

// getEggCount returns the number of eggs that version is known to have. Their numbers are consecutive from 0.
// Versions 2.1 and 2.2 are unverified: they are assumed to have the numbers of 2.3, up to the first creature that
// they lack.
func getEggCount(version voxel.Version) int {
	switch {
	case version >= voxel.Version23:
		return len(eggs)
	case version >= voxel.Version22:
		return 48
	case version >= voxel.Version21:
		return 44
	}
	return 40
}

// eggNumbering maps each canonical egg number to that of one version. It is a permutation, so that any stored value
// survives a round trip: creatures that the version lacks take the numbers from [getEggCount] upward.
type eggNumbering [len(eggs)]int

var eggNumbering20, eggNumbering23, eggNumbering24 = buildEggNumberings()

func buildEggNumberings() (numbering20, numbering23, numbering24 eggNumbering) {
	unusedNumber := getEggCount(voxel.Version20)
	for i, definition := range eggs {
		numbering20[i], numbering23[i], numbering24[i] = definition.number20, definition.number23, i
		if definition.number20 == noEgg {
			numbering20[i] = unusedNumber
			unusedNumber++
		}
	}
	return numbering20, numbering23, numbering24
}

func getEggNumbering(version voxel.Version) *eggNumbering {
	switch {
	case version >= voxel.Version24:
		return &eggNumbering24
	case version >= voxel.Version21:
		return &eggNumbering23
	}
	return &eggNumbering20
}

// decodeEggNumber returns false if item is not an egg, or if its number is past those of the unmodded game.
func decodeEggNumber(item voxel.Cell) (number int, isKnown bool) {
	number = int(item.Data() >> eggNumberShift & eggNumberMask)
	return number, item.ID() == voxel.Egg && number < len(eggs)
}

func withEggNumber(item voxel.Cell, number int) voxel.Cell {
	return withField(item, eggNumberMask<<eggNumberShift, uint32(number)<<eggNumberShift)
}

// ToCanonicalEgg converts the egg number of item from that of blocks to the canonical one. Other items, and the
// eggs of mods, are returned unchanged.
func ToCanonicalEgg(blocks *voxel.Catalogue, item voxel.Cell) voxel.Cell {
	if number, isKnown := decodeEggNumber(item); isKnown {
		return withEggNumber(item, slices.Index(getEggNumbering(blocks.EggVersion())[:], number))
	}
	return item
}

// FromCanonicalEgg is the inverse of [ToCanonicalEgg]. If [IsMissingEgg] is true, the result is invalid.
func FromCanonicalEgg(blocks *voxel.Catalogue, item voxel.Cell) voxel.Cell {
	if number, isKnown := decodeEggNumber(item); isKnown {
		return withEggNumber(item, getEggNumbering(blocks.EggVersion())[number])
	}
	return item
}

// IsMissingEgg reports whether item is an egg that the newest version has and version lacks.
func IsMissingEgg(version voxel.Version, item voxel.Cell) bool {
	number, isKnown := decodeEggNumber(item)
	return isKnown && getEggNumbering(version)[number] >= getEggCount(version)
}

// lookupEggCreature returns the creature that item hatches, or nil unless item is an egg that version has.
func lookupEggCreature(version voxel.Version, item voxel.Cell) *creatures.Kind {
	if number, isKnown := decodeEggNumber(item); isKnown && !IsMissingEgg(version, item) {
		return creatures.Lookup(eggs[number].template)
	}
	return nil
}
