package placement

import (
	"testing"

	"terrace/voxel"
)

// cellMap maps positions around the origin to cells. Missing positions are air.
type cellMap map[voxel.BlockPos]voxel.Cell

var origin voxel.BlockPos

func (m cellMap) newChecker(version voxel.Version) Checker {
	return Checker{voxel.NewCatalogue(version), func(pos voxel.BlockPos) voxel.Cell { return m[pos] }}
}

func TestIsSupportedChecksFloorBlock(t *testing.T) {
	const topSlabData = 1
	floorTorch, floorLED := voxel.NewCell(voxel.Torch, uint32(voxel.Up)), voxel.NewCell(voxel.LED, uint32(voxel.Up))
	floorUrchin := voxel.NewCell(voxel.SeaUrchin, uint32(voxel.Up)<<8)
	for name, testCase := range map[string]struct {
		cell, floor voxel.Cell
		in23, in24  bool
	}{
		"planks on air":          {voxel.Planks.Cell(), 0, true, true},
		"flower on grass":        {voxel.RedFlower.Cell(), voxel.Grass.Cell(), true, true},
		"flower on granite":      {voxel.RedFlower.Cell(), voxel.Granite.Cell(), false, false},
		"cactus on cactus":       {voxel.Cactus.Cell(), voxel.Cactus.Cell(), true, true},
		"cactus on dirt":         {voxel.Cactus.Cell(), voxel.Dirt.Cell(), false, false},
		"kelp on clay":           {voxel.Kelp.Cell(), voxel.Clay.Cell(), true, true},
		"kelp on water":          {voxel.Kelp.Cell(), voxel.Water.Cell(), false, false},
		"kelp on seagrass":       {voxel.Kelp.Cell(), voxel.Seagrass.Cell(), false, false},
		"seagrass on kelp":       {voxel.Seagrass.Cell(), voxel.Kelp.Cell(), false, false},
		"urchin on lower slab":   {floorUrchin, voxel.StoneSlab.Cell(), true, true},
		"urchin on upper slab":   {floorUrchin, voxel.NewCell(voxel.StoneSlab, topSlabData), false, false},
		"urchin on water":        {floorUrchin, voxel.Water.Cell(), false, false},
		"fallen leaves on glass": {voxel.FallenLeaves.Cell(), voxel.Glass.Cell(), false, false},
		"LED on lit furnace":     {floorLED, voxel.LitFurnace.Cell(), true, false},
		"snow on leaves":         {voxel.Snow.Cell(), voxel.OakLeaves.Cell(), true, true},
		"carpet on glass":        {voxel.Carpet.Cell(), voxel.Glass.Cell(), false, true},
		"pumpkin on planks":      {voxel.Pumpkin.Cell(), voxel.Planks.Cell(), false, true},
		"lantern on fence":       {voxel.JackOLantern.Cell(), voxel.WoodenFence.Cell(), true, true},
		"lantern on lower slab":  {voxel.JackOLantern.Cell(), voxel.WoodenSlab.Cell(), false, true},
		"torch on glass":         {floorTorch, voxel.Glass.Cell(), true, true},
		"torch on water":         {floorTorch, voxel.Water.Cell(), false, false},
		"LED on upper slab":      {floorLED, voxel.NewCell(voxel.WoodenSlab, topSlabData), true, false},
		"LED on lower slab":      {floorLED, voxel.WoodenSlab.Cell(), false, false},
		"LED on fence":           {floorLED, voxel.WoodenFence.Cell(), true, true},
	} {
		for version, expected := range map[voxel.Version]bool{voxel.Version23: testCase.in23, voxel.Version24: testCase.in24} {
			if actual := (cellMap{{Y: -1}: testCase.floor}).newChecker(version).IsSupported(origin, testCase.cell); actual != expected {
				t.Errorf("%s in %v: supported = %t, expected %t", name, version, actual, expected)
			}
		}
	}
}

func TestIsSupportedChecksEveryRequiredNeighbor(t *testing.T) {
	const topHalfBit = 1 << 3
	rock, door := voxel.Granite.Cell(), voxel.WoodenDoor.Cell()
	trapdoor := voxel.NewCell(voxel.WoodenTrapdoor, uint32(voxel.East))
	wire := voxel.NewCell(voxel.Wire, 1<<voxel.Up|1<<voxel.North)
	for name, testCase := range map[string]struct {
		cell      voxel.Cell
		neighbors cellMap
		expected  bool
	}{
		"lower door half":             {door, cellMap{{Y: -1}: rock, {Y: 1}: door}, true},
		"upper door half":             {door, cellMap{{Y: -1}: door}, true},
		"door without upper half":     {door, cellMap{{Y: -1}: rock}, false},
		"door without floor":          {door, cellMap{{Y: 1}: door}, false},
		"trapdoor with hinge block":   {trapdoor, cellMap{{X: -1}: rock}, true},
		"trapdoor with floor":         {trapdoor, cellMap{{Y: -1}: rock}, true},
		"trapdoor with diagonal":      {trapdoor, cellMap{{X: -1, Y: -1}: rock}, true},
		"trapdoor with opposite wall": {trapdoor, cellMap{{X: 1}: rock}, false},
		"upper trapdoor with floor":   {trapdoor.WithData(topHalfBit), cellMap{{Y: -1}: rock}, false},
		"upper trapdoor with ceiling": {trapdoor.WithData(topHalfBit), cellMap{{Y: 1}: rock}, true},
		"wire with both faces":        {wire, cellMap{{Y: -1}: rock, {Z: 1}: rock}, true},
		"wire with one face":          {wire, cellMap{{Y: -1}: rock}, false},
	} {
		if actual := testCase.neighbors.newChecker(voxel.Version24).IsSupported(origin, testCase.cell); actual != testCase.expected {
			t.Errorf("%s: supported = %t, expected %t", name, actual, testCase.expected)
		}
	}
}

func TestHasFullFaceFollowsStairsShape(t *testing.T) {
	const upsideDownBit, outerCorner, innerCorner = 1 << 2, 1 << 3, 2 << 3
	checker := cellMap{}.newChecker(voxel.Version23)
	for data, expectedMask := range map[uint32]int{ // data 0 ascends to the north
		0:             1<<voxel.Down | 1<<voxel.North,
		1:             1<<voxel.Down | 1<<voxel.West,
		upsideDownBit: 1<<voxel.Up | 1<<voxel.North,
		outerCorner:   1 << voxel.Down,
		innerCorner:   1<<voxel.Down | 1<<voxel.North | 1<<voxel.East,
	} {
		for face := range voxel.DirectionCount {
			expected := expectedMask>>face&1 != 0
			if actual := hasFullFace(checker, voxel.NewCell(voxel.WoodenStairs, data), face); actual != expected {
				t.Errorf("data %d, face %d: full = %t, expected %t", data, face, actual, expected)
			}
		}
	}
}

func TestRepairSupportChangesOneCell(t *testing.T) {
	const topSlabData, openBit, topHalfBit = 1, 1 << 2, 1 << 3
	rock, belowPos := voxel.Granite.Cell(), voxel.BlockPos{Y: -1}
	paintedSlab, _ := blocks.ApplyPaint(voxel.NewCell(voxel.BrickSlab, topSlabData), 6)
	paintedBricks, _ := blocks.ApplyPaint(voxel.Bricks.Cell(), 6)
	for name, testCase := range map[string]struct {
		cells       cellMap
		target      voxel.BlockPos
		replacement voxel.Cell // 0 if no repair is expected
	}{
		"torch prefers the floor": {
			cellMap{origin: voxel.Torch.Cell(), belowPos: rock, {X: 1}: rock}, origin, voxel.NewCell(voxel.Torch, uint32(voxel.Up)),
		},
		"torch moves to a wall": {
			cellMap{origin: voxel.Torch.Cell(), {X: 1}: rock}, origin, voxel.NewCell(voxel.Torch, uint32(voxel.West)),
		},
		"closed trapdoor changes its hinge": {
			cellMap{origin: voxel.WoodenTrapdoor.Cell(), {Z: 1}: rock}, origin, voxel.NewCell(voxel.WoodenTrapdoor, uint32(voxel.North)),
		},
		"open trapdoor changes its half": {
			cellMap{origin: voxel.NewCell(voxel.WoodenTrapdoor, openBit), {Y: 1}: rock}, origin, voxel.NewCell(voxel.WoodenTrapdoor, openBit|topHalfBit),
		},
		"upper slab becomes a full block": {cellMap{origin: voxel.Carpet.Cell(), belowPos: paintedSlab}, belowPos, paintedBricks},
		"lower slab is not replaced":      {cells: cellMap{origin: voxel.Carpet.Cell(), belowPos: voxel.BrickSlab.Cell()}},
		"full block would not support":    {cells: cellMap{origin: voxel.RedFlower.Cell(), belowPos: paintedSlab}},
		"no neighbors":                    {cells: cellMap{origin: voxel.Torch.Cell()}},
	} {
		target, replacement, found := testCase.cells.newChecker(voxel.Version24).RepairSupport(origin)
		if found != (testCase.replacement != 0) || found && (target != testCase.target || replacement != testCase.replacement) {
			t.Errorf("%s: actual %v, %#x, %t; expected %v, %#x", name, target, replacement, found, testCase.target, testCase.replacement)
		}
	}
}

func TestFullBlockIDsCoversAllSlabsAndStairs(t *testing.T) {
	for block := range blocks.PlaceableBlocks() {
		fullID, found := fullBlockIDs[block.ID]
		if found != (block.Kind == voxel.KindSlab || block.Kind == voxel.KindStairs) || found && blocks.Block(fullID).Transparent {
			t.Errorf("%s: full block %d, found %t", block.Name, fullID, found)
		}
	}
}
