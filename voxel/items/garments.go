package items

import (
	"slices"

	"terrace/voxel"
)

// BodyPart is the game's name for one of a player's four lists of worn garments.
type BodyPart string

// Values of [BodyPart].
const (
	Head  BodyPart = "Head"
	Torso BodyPart = "Torso"
	Legs  BodyPart = "Legs"
	Feet  BodyPart = "Feet"
)

// ClothingSlot holds one worn garment. Garments with a higher Layer are worn over those with a lower one.
type ClothingSlot struct {
	Part  BodyPart
	Layer int
}

// ClothingSlots lists each slot that some garment fits, by body part and then by ascending layer.
var ClothingSlots = [...]ClothingSlot{
	{Head, 1},
	{Torso, 0}, {Torso, 1}, {Torso, 2}, {Torso, 3}, {Torso, 4},
	{Legs, 0}, {Legs, 1}, {Legs, 4},
	{Feet, 0}, {Feet, 1},
}

// Bit fields in the data of a garment.
const (
	garmentIndexMask = 0xFF
	garmentDyeShift  = 12
	garmentModShift  = 16 // nonzero bits from here select a mod's garment
)

type garmentFlags int

const (
	dyeable garmentFlags = 1 << iota
	armor
)

type garment struct {
	name  string
	slot  ClothingSlot
	flags garmentFlags
}

// garments is indexed by the game's clothing index, which is the same in all versions from 2.0.
var garments = [...]garment{
	{"old_pants", ClothingSlot{Legs, 1}, dyeable},
	{"old_shirt", ClothingSlot{Torso, 1}, dyeable},
	{"chain_mail", ClothingSlot{Torso, 3}, armor},
	{"iron_chest_plate", ClothingSlot{Torso, 4}, armor},
	{"iron_leggings", ClothingSlot{Legs, 4}, armor},
	{"leather_jerkin", ClothingSlot{Torso, 2}, dyeable},
	{"fur_coat", ClothingSlot{Torso, 4}, dyeable},
	{"fur_leggings", ClothingSlot{Legs, 4}, dyeable},
	{"leather_boots", ClothingSlot{Feet, 1}, dyeable},
	{"iron_boots", ClothingSlot{Feet, 1}, armor},
	{"iron_helmet", ClothingSlot{Head, 1}, armor},
	{"leather_hat", ClothingSlot{Head, 1}, dyeable},
	{"leather_pants", ClothingSlot{Legs, 1}, dyeable},
	{"shirt", ClothingSlot{Torso, 1}, dyeable},
	{"t-shirt", ClothingSlot{Torso, 0}, dyeable},
	{"tank_top", ClothingSlot{Torso, 0}, dyeable},
	{"pants", ClothingSlot{Legs, 1}, dyeable},
	{"shorts", ClothingSlot{Legs, 1}, dyeable},
	{"fur_hat", ClothingSlot{Head, 1}, dyeable},
	{"diamond_chest_plate", ClothingSlot{Torso, 4}, armor},
	{"diamond_leggings", ClothingSlot{Legs, 4}, armor},
	{"diamond_helmet", ClothingSlot{Head, 1}, armor},
	{"diamond_boots", ClothingSlot{Feet, 1}, armor},
	{"wooden_chest_plate", ClothingSlot{Torso, 4}, armor},
	{"sweater", ClothingSlot{Torso, 2}, dyeable},
	{"long_johns", ClothingSlot{Legs, 0}, dyeable},
	{"socks", ClothingSlot{Feet, 0}, dyeable},
	{"cavalry_boots", ClothingSlot{Feet, 1}, 0},
	{"wooden_leggings", ClothingSlot{Legs, 4}, armor},
	{"leather_sandals", ClothingSlot{Feet, 1}, dyeable},
	{"fedora", ClothingSlot{Head, 1}, dyeable},
	{"cowboy_hat", ClothingSlot{Head, 1}, dyeable},
	{"old_hat", ClothingSlot{Head, 1}, dyeable},
	{"copper_helmet", ClothingSlot{Head, 1}, armor},
	{"copper_chest_plate", ClothingSlot{Torso, 4}, armor},
	{"copper_leggings", ClothingSlot{Legs, 4}, armor},
	{"copper_boots", ClothingSlot{Feet, 1}, armor},
	{"old_tank_top", ClothingSlot{Torso, 0}, dyeable},
}

// DecodeClothingIndex returns the clothing type of item, and whether an unmodded version of the game defines it.
func DecodeClothingIndex(item voxel.Cell) (index uint32, isKnown bool) {
	index = item.Data() & garmentIndexMask
	return index, int(index) < len(garments)
}

// lookupGarment returns false unless item is a garment of the unmodded game.
func lookupGarment(item voxel.Cell) (garment, bool) {
	index, isKnown := DecodeClothingIndex(item)
	if item.ID() != voxel.Clothing || !isKnown || item.Data()>>garmentModShift != 0 {
		return garment{}, false
	}
	return garments[index], true
}

// FindClothingSlot returns the index in [ClothingSlots] at which item is worn. It returns false unless item is a
// garment of the unmodded game.
func FindClothingSlot(item voxel.Cell) (index int, isGarment bool) {
	definition, isGarment := lookupGarment(item)
	return slices.Index(ClothingSlots[:], definition.slot), isGarment
}
