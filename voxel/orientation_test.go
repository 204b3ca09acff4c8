package voxel

import (
	"reflect"
	"testing"
)

func TestRotateAndMirrorCellSatisfyGroupIdentities(t *testing.T) {
	blocks := NewCatalogue(Version24)
	for block := range blocks.PlaceableBlocks() {
		for data := range uint32(1 << 18) {
			cell := NewCell(block.ID, data)
			if blocks.RotateCell(blocks.RotateCell(blocks.RotateCell(blocks.RotateCell(cell)))) != cell || blocks.MirrorCell(blocks.MirrorCell(cell)) != cell {
				t.Fatalf("%s with data %d changes after four rotations or two reflections", block.Name, data)
			}
			// A reflection inverts a rotation, so (rotate ∘ mirror)² is the identity.
			if data < 1<<12 && blocks.RotateCell(blocks.MirrorCell(blocks.RotateCell(blocks.MirrorCell(cell)))) != cell {
				t.Fatalf("%s with data %d has inconsistent rotation and reflection", block.Name, data)
			}
		}
	}
}

func TestRotateCellMapsNorthToEast(t *testing.T) {
	blocks := NewCatalogue(Version24)
	for name, cells := range map[string][3]Cell{ // original, rotated, rotated and then mirrored
		"stairs rising north":  {NewCell(CobblestoneStairs, 0), NewCell(CobblestoneStairs, 3), NewCell(CobblestoneStairs, 1)},
		"outer corner at NE":   {NewCell(CobblestoneStairs, 8), NewCell(CobblestoneStairs, 8|3), NewCell(CobblestoneStairs, 8|2)},
		"torch leaning north":  {NewCell(Torch, 2), NewCell(Torch, 1), NewCell(Torch, 3)},
		"standing torch":       {NewCell(Torch, 4), NewCell(Torch, 4), NewCell(Torch, 4)},
		"log along Z":          {NewCell(OakWood, 1), NewCell(OakWood, 2), NewCell(OakWood, 2)},
		"fence arm to north":   {NewCell(WoodenFence, 8), NewCell(WoodenFence, 1), NewCell(WoodenFence, 2)},
		"sign looking north":   {NewCell(WoodenPostedSign, 4), NewCell(WoodenPostedSign, 2), NewCell(WoodenPostedSign, 6)},
		"wire on faces 2, up":  {NewCell(Wire, 4|16), NewCell(Wire, 2|16), NewCell(Wire, 8|16)},
		"door on north side":   {NewCell(WoodenDoor, 2), NewCell(WoodenDoor, 1), NewCell(WoodenDoor, 3|8)},
		"piston pushing north": {NewCell(Piston, 2<<3|1), NewCell(Piston, 1<<3|1), NewCell(Piston, 3<<3|1)},
	} {
		if rotatedCell := blocks.RotateCell(cells[0]); rotatedCell != cells[1] || blocks.MirrorCell(rotatedCell) != cells[2] {
			t.Errorf("%s: data %d, then %d", name, rotatedCell.Data(), blocks.MirrorCell(rotatedCell).Data())
		}
	}
}

func TestDesignMirrorReversesRows(t *testing.T) {
	d := Design{Resolution: 2, Runs: []Run{{3, 1}, {0, 6}, {5, 1}}}
	if actual := d.Mirror().Runs; !reflect.DeepEqual(actual, []Run{{0, 1}, {3, 1}, {0, 4}, {5, 1}, {0, 1}}) {
		t.Errorf("runs %v", actual)
	}
}

func TestFromCanonicalInvertsToCanonical(t *testing.T) {
	blocks := NewCatalogue(Version128)
	for _, id := range []ID{
		Granite, legacyPaintedPlanks, Wire, legacyWireUpDown, Lightbulb, LED,
		legacyPaintedGranite, legacyPaintedBricks, legacyPaintedBasalt, FourLED, SevenSegmentDisplay,
	} {
		for data := range uint32(16) {
			if cell := NewCell(id, data); blocks.FromCanonical(blocks.ToCanonical(cell)) != cell && (id != Granite || data == 0) {
				t.Errorf("ID %d with data %d does not round-trip", id, data)
			}
		}
	}
}
