// Package placement implements the game's block placement rules: orientation and required support. The game checks
// support only when a neighbor changes, and then destroys an unsupported block.
package placement

import "terrace/voxel"

// Checker evaluates support rules on the terrain that Cell returns, which uses the encoding of Blocks.
type Checker struct {
	Blocks *voxel.Catalogue
	Cell   func(voxel.BlockPos) voxel.Cell
}

// supportPos returns the position of the block on whose face a block at pos is mounted.
func supportPos(pos voxel.BlockPos, face voxel.Direction) voxel.BlockPos { return pos.Step(face, -1) }

// supportRule reports whether a block at pos with the given canonical data is supported.
type supportRule func(c Checker, pos voxel.BlockPos, data uint32) bool

// supportPredicate reports whether cell can support a block that is mounted on its face.
type supportPredicate func(c Checker, cell voxel.Cell, face voxel.Direction) bool

// newMountedRule returns the rule for a block whose mounting face is in the bitCount data bits from firstBit.
func newMountedRule(firstBit, bitCount int, canSupport supportPredicate) supportRule {
	return func(c Checker, pos voxel.BlockPos, data uint32) bool {
		face := voxel.Direction(data >> firstBit & (1<<bitCount - 1))
		return canSupport(c, c.Cell(supportPos(pos, face)), face)
	}
}

func newFloorRule(canSupport supportPredicate) supportRule {
	return func(c Checker, pos voxel.BlockPos, _ uint32) bool {
		return canSupport(c, c.Cell(supportPos(pos, voxel.Up)), voxel.Up)
	}
}

// rulesByID maps a block ID to its support rule. The rule is nil for fire, which the game adds and removes
// automatically, and for sand and gravel, which fall but are not destroyed.
var rulesByID = func() (byID [voxel.IDCount]supportRule) {
	for _, row := range []struct {
		rule supportRule
		ids  []voxel.ID
	}{
		{isDoorSupported, []voxel.ID{voxel.WoodenDoor, voxel.IronDoor, voxel.CellDoor}},
		{isTrapdoorSupported, []voxel.ID{voxel.WoodenTrapdoor, voxel.CellTrapdoor}},
		{newMountedRule(0, 2, hasFullFace), []voxel.ID{voxel.WoodenLadder, voxel.IronLadder}},
		{newMountedRule(0, 3, isCollidable), []voxel.ID{voxel.Torch}},
		{newMountedRule(0, 2, isCollidable), []voxel.ID{voxel.WoodenAttachedSign, voxel.IronAttachedSign}},
		{isPostedSignSupported, []voxel.ID{voxel.WoodenPostedSign, voxel.IronPostedSign}},
		{newMountedRule(0, 3, supportsCircuit), []voxel.ID{
			voxel.Lightbulb, voxel.Button, voxel.Detonator, voxel.Photodiode, voxel.LED, voxel.MotionDetector,
			voxel.FourLED, voxel.OneLED, voxel.MulticoloredLED,
		}},
		{newMountedRule(0, 2, supportsCircuit), []voxel.ID{voxel.SevenSegmentDisplay, voxel.Target}},
		{newMountedRule(1, 3, supportsCircuit), []voxel.ID{voxel.Switch, voxel.PressurePlate}},
		{newMountedRule(2, 3, supportsCircuit), []voxel.ID{
			voxel.NandGate, voxel.NorGate, voxel.AndGate, voxel.NotGate, voxel.OrGate, voxel.DelayGate,
			voxel.SRLatch, voxel.XorGate, voxel.RandomGenerator, voxel.DigitalToAnalogConverter,
			voxel.AnalogToDigitalConverter, voxel.SoundGenerator, voxel.Counter, voxel.MemoryBank,
			voxel.RealTimeClock, voxel.TruthTableCircuit, voxel.AdjustableDelayGate,
		}},
		{isSpikedPlankSupported, []voxel.ID{voxel.SpikedPlank}},
		{isIvySupported, []voxel.ID{voxel.Ivy}},
		{isWireSupported, []voxel.ID{voxel.Wire}},
		{newMountedRule(0, 2, isSolid), []voxel.ID{voxel.Thermometer, voxel.Hygrometer}},
		{newFloorRule(isSolid), []voxel.ID{
			voxel.Battery, voxel.Carpet, voxel.Campfire, voxel.Magnet, voxel.Gravestone, voxel.Sapling,
		}},
		{newFloorRule(newIDPredicate(voxel.Dirt, voxel.Grass, voxel.Sand, voxel.Soil)), []voxel.ID{
			voxel.TallGrass, voxel.RedFlower, voxel.PurpleFlower, voxel.WhiteFlower, voxel.DryBush,
			voxel.LargeDryBush, voxel.Rye, voxel.Cotton,
		}},
		{newFloorRule(supportsPumpkin), []voxel.ID{voxel.Pumpkin, voxel.RottenPumpkin}},
		{newFloorRule(supportsLantern), []voxel.ID{voxel.JackOLantern}},
		{newFloorRule(newIDPredicate(voxel.Sand, voxel.Cactus)), []voxel.ID{voxel.Cactus}},
		{newFloorRule(newIDPredicate(voxel.Dirt, voxel.Sand, voxel.Clay, voxel.Kelp)), []voxel.ID{voxel.Kelp}},
		{newFloorRule(newIDPredicate(voxel.Dirt, voxel.Sand, voxel.Clay, voxel.Seagrass)), []voxel.ID{voxel.Seagrass}},
		{newMountedRule(8, 3, supportsUrchin), []voxel.ID{voxel.SeaUrchin, voxel.Starfish}},
		{newFloorRule(supportsSnow), []voxel.ID{voxel.Snow}},
		{newFloorRule(isOpaque), []voxel.ID{voxel.FallenLeaves}},
	} {
		for _, id := range row.ids {
			byID[id] = row.rule
		}
	}
	return byID
}()

// NeedsSupport reports whether the block in cell has a support rule.
func NeedsSupport(cell voxel.Cell) bool { return rulesByID[cell.ID()] != nil }

// IsSupported reports whether cell would be supported at pos.
func (c Checker) IsSupported(pos voxel.BlockPos, cell voxel.Cell) bool {
	cell = c.Blocks.ToCanonical(cell)
	rule := rulesByID[cell.ID()]
	return rule == nil || rule(c, pos, cell.Data())
}

func isDoorSupported(c Checker, pos voxel.BlockPos, _ uint32) bool {
	cellBelow := c.Cell(pos.Add(0, -1, 0))
	if c.Blocks.Kind(cellBelow) == voxel.KindDoor {
		return true // upper half; only the lower half is checked
	}
	return isSolid(c, cellBelow, voxel.Up) && c.Blocks.Kind(c.Cell(pos.Add(0, 1, 0))) == voxel.KindDoor
}

const trapdoorOpenBit, trapdoorTopHalfBit = 1 << 2, 1 << 3

func isTrapdoorSupported(c Checker, pos voxel.BlockPos, data uint32) bool {
	hingeFace, verticalFace := voxel.Direction(data&3), voxel.Up
	if data&trapdoorTopHalfBit != 0 {
		verticalFace = voxel.Down
	}
	return isSolid(c, c.Cell(supportPos(pos, hingeFace)), hingeFace) || isSolid(c, c.Cell(supportPos(pos, verticalFace)), verticalFace) ||
		isSolid(c, c.Cell(supportPos(supportPos(pos, hingeFace), verticalFace)), verticalFace)
}

func isPostedSignSupported(c Checker, pos voxel.BlockPos, data uint32) bool {
	const hangingBit = 1 << 3
	if data&hangingBit != 0 {
		return isCollidable(c, c.Cell(supportPos(pos, voxel.Down)), voxel.Down)
	}
	return isCollidable(c, c.Cell(supportPos(pos, voxel.Up)), voxel.Up)
}

// getSpikedPlankFace returns the face on which a spiked plank with data is mounted.
func getSpikedPlankFace(data uint32) voxel.Direction {
	return voxel.Direction((data>>1 + uint32(voxel.Up)) % uint32(voxel.DirectionCount))
}

func isSpikedPlankSupported(c Checker, pos voxel.BlockPos, data uint32) bool {
	face := getSpikedPlankFace(data)
	return supportsCircuit(c, c.Cell(supportPos(pos, face)), face)
}

func isWireSupported(c Checker, pos voxel.BlockPos, data uint32) bool {
	for face := range voxel.DirectionCount {
		if data>>face&1 != 0 && !isSolid(c, c.Cell(supportPos(pos, face)), face) {
			return false
		}
	}
	return true
}

// isIvySupported reports whether the ivy at pos has a block on the side that data points to, or hangs from ivy that
// faces the same way.
func isIvySupported(c Checker, pos voxel.BlockPos, data uint32) bool {
	side, above := voxel.Direction(data&3), c.Cell(pos.Step(voxel.Up, 1))
	return isCollidable(c, c.Cell(pos.Step(side, 1)), side) || above.ID() == voxel.Ivy && above.Data()&3 == data&3
}
