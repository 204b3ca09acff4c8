package features

import (
	"slices"

	"terrace/voxel"
)

// blockFlags holds the block properties that the stages test.
type blockFlags uint8

const (
	flagSolid blockFlags = 1 << iota
	flagOpaque
	flagLeaves
	flagWater
	flagMagma
	flagFluid = flagWater | flagMagma
)

var flagsByID = func() (table [voxel.IDCount]blockFlags) {
	for id := range table {
		table[id] = flagSolid | flagOpaque
	}
	setFlags := func(flags blockFlags, ids ...voxel.ID) {
		for _, id := range ids {
			table[id] = flags
		}
	}
	setFlags(0, voxel.Air, voxel.Ivy, voxel.Snow, voxel.Torch, voxel.TreasureGenerator)
	setFlags(0, voxel.TallGrass, voxel.RedFlower, voxel.PurpleFlower, voxel.WhiteFlower, voxel.DryBush, voxel.LargeDryBush, voxel.Rye, voxel.Cotton)
	setFlags(flagMagma, voxel.Magma)
	setFlags(flagWater, voxel.Water, voxel.Kelp, voxel.Seagrass)
	setFlags(flagWater|flagSolid, voxel.SeaUrchin, voxel.Starfish)
	setFlags(flagLeaves|flagSolid, voxel.OakLeaves, voxel.BirchLeaves, voxel.SpruceLeaves, voxel.TallSpruceLeaves, voxel.MimosaLeaves, voxel.PoplarLeaves)
	setFlags(flagSolid, voxel.SandstoneStairs, voxel.SandstoneSlab, voxel.BasaltStairs, voxel.BasaltSlab, voxel.StoneStairs, voxel.StoneSlab)
	setFlags(flagSolid, voxel.SpikedPlank, voxel.GrassTrap, voxel.Cactus, voxel.Pumpkin, voxel.RottenPumpkin, voxel.JackOLantern, voxel.Gravestone, voxel.Cairn)
	return table
}()

// hasAnyFlag reports whether the block in cell has at least one of flags.
func hasAnyFlag(cell voxel.Cell, flags blockFlags) bool { return flagsByID[cell.ID()]&flags != 0 }

// IsStructureBlock reports whether id is a crafted block that the generator uses in graves, traps or cairns.
func IsStructureBlock(id voxel.ID) bool {
	switch id {
	case voxel.Gravestone, voxel.Torch, voxel.JackOLantern, voxel.GrassTrap, voxel.SpikedPlank, voxel.Cairn,
		voxel.SandstoneStairs, voxel.SandstoneSlab, voxel.BasaltStairs, voxel.BasaltSlab, voxel.StoneStairs, voxel.StoneSlab:
		return true
	}
	return false
}

// CanGenerate reports whether id can occur in unmodified terrain.
func CanGenerate(id voxel.ID) bool {
	switch id {
	case voxel.Bedrock, voxel.Grass, voxel.Ice, voxel.Sandstone, voxel.Coal,
		voxel.OakWood, voxel.BirchWood, voxel.SpruceWood, voxel.MimosaWood, voxel.PoplarWood:
		return true
	}
	isPocket := func(p pocket) bool { return p.blockID == id }
	isOre := func(o ore) bool { return o.blockID == id }
	return flagsByID[id] != flagSolid|flagOpaque || slices.ContainsFunc(pocketsBefore24, isPocket) || slices.ContainsFunc(modernOres, isOre)
}
