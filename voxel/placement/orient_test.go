package placement

import (
	"slices"
	"testing"

	"terrace/voxel"
)

var blocks = voxel.NewCatalogue(voxel.Version24)

// The support rules are an independent check of OrientBlock: a block attached to a face must be supported by it.
func TestOrientBlockAttachesToTargetedFace(t *testing.T) {
	wallMountedIDs := []voxel.ID{
		voxel.WoodenLadder, voxel.IronLadder, voxel.Thermometer, voxel.Hygrometer,
		voxel.SevenSegmentDisplay, voxel.Target,
	}
	faceMountedIDs := []voxel.ID{
		voxel.SpikedPlank, voxel.WoodenPostedSign, voxel.WoodenAttachedSign, voxel.IronPostedSign,
		voxel.IronAttachedSign, voxel.Wire, voxel.NandGate, voxel.Lightbulb, voxel.Switch, voxel.Button,
		voxel.PressurePlate, voxel.LED, voxel.MemoryBank, voxel.AdjustableDelayGate,
	}
	for _, id := range slices.Concat(wallMountedIDs, faceMountedIDs, []voxel.ID{voxel.Torch}) {
		for face := range voxel.DirectionCount {
			if face >= voxel.Up && slices.Contains(wallMountedIDs, id) || face == voxel.Down && id == voxel.Torch {
				continue
			}
			checker := Checker{Blocks: blocks, Cell: func(pos voxel.BlockPos) voxel.Cell {
				if pos == (voxel.BlockPos{}) {
					return voxel.Bricks.Cell()
				}
				return 0
			}}
			if cell := OrientBlock(blocks, id.Cell(), Aim{face, voxel.West}); !NeedsSupport(cell) || !checker.IsSupported(face.Offset(), cell) {
				t.Errorf("%s on face %d has data %d and is unsupported", blocks.Block(id).Name, face, cell.Data())
			}
		}
	}
}

// Catalogue.RotateCell is an independent check: rotating the view direction must rotate the placed block.
func TestOrientBlockFollowsViewDirection(t *testing.T) {
	clockwiseDirections := [...]voxel.Direction{voxel.South: voxel.West, voxel.West: voxel.North, voxel.North: voxel.East, voxel.East: voxel.South}
	for _, id := range []voxel.ID{
		voxel.WoodenStairs, voxel.WoodenDoor, voxel.WoodenTrapdoor, voxel.WoodenFenceGate,
		voxel.WoodenPostedSign, voxel.Chest, voxel.Furnace, voxel.Dispenser, voxel.JackOLantern,
		voxel.Gravestone, voxel.Piston, voxel.Furniture,
	} {
		for viewDirection := range voxel.Up {
			originalCell, rotatedCell := OrientBlock(blocks, id.Cell(), Aim{voxel.Up, viewDirection}), OrientBlock(blocks, id.Cell(), Aim{voxel.Up, clockwiseDirections[viewDirection]})
			if blocks.RotateCell(originalCell) != rotatedCell {
				t.Errorf("%s has the data %d, and %d after a quarter turn", blocks.Block(id).Name, originalCell.Data(), rotatedCell.Data())
			}
		}
	}
}

func TestOrientBlockSetsExpectedData(t *testing.T) {
	const redStairs = 1<<5 | 14<<6
	for name, testCase := range map[string]struct {
		cell     voxel.Cell
		aim      Aim
		expected voxel.Cell
	}{
		"stairs ascend away from the player and keep paint": {voxel.NewCell(voxel.WoodenStairs, redStairs|2), Aim{voxel.Up, voxel.North}, voxel.NewCell(voxel.WoodenStairs, redStairs)},
		"stairs on a ceiling are upside down":               {voxel.NewCell(voxel.WoodenStairs, 0), Aim{voxel.Down, voxel.East}, voxel.NewCell(voxel.WoodenStairs, 3|4)},
		"a chest faces the player":                          {voxel.Chest.Cell(), Aim{voxel.Up, voxel.East}, voxel.NewCell(voxel.Chest, uint32(voxel.West))},
		"a log is perpendicular to the wall":                {voxel.OakWood.Cell(), Aim{voxel.East, voxel.West}, voxel.NewCell(voxel.OakWood, 2)},
		"a sign on a wall becomes an attached sign":         {voxel.NewCell(voxel.WoodenPostedSign, 1<<4|3<<5), Aim{voxel.North, voxel.South}, voxel.NewCell(voxel.WoodenAttachedSign, 2|1<<2|3<<3)},
		"ivy faces the wall":                                {voxel.Ivy.Cell(), Aim{voxel.West, voxel.East}, voxel.NewCell(voxel.Ivy, uint32(voxel.East))},
	} {
		if actual := OrientBlock(blocks, testCase.cell, testCase.aim); actual != testCase.expected {
			t.Errorf("%s: actual %d:%d, expected %d:%d", name, actual.ID(), actual.Data(), testCase.expected.ID(), testCase.expected.Data())
		}
	}
}
