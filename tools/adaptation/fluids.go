package adaptation

import (
	"terrace/analysis/stability"
	"terrace/voxel"
	"terrace/voxel/placement"
)

// repairFluid resolves each flow of the moving fluid at wet. A stream runs on as in the game, except that it
// destroys no build and starts no new fall. Still fluid is contained.
func (a *adapter) repairFluid(wet voxel.BlockPos) {
	fluid := a.Blocks.FluidID(a.checker.Cell(wet))
	for _, flow := range a.checker.PredictFlows(wet) {
		if a.Blocks.FluidID(a.checker.Cell(wet)) != fluid || !a.resolveFlow(wet, fluid, flow) {
			continue
		}
		column := wet.Column()
		a.changedAreas[column.Chunk()] = a.changedAreas[column.Chunk()].Union(column.Area().Expand(1))
	}
}

// resolveFlow performs or prevents flow, which comes from the fluid at wet. It reports whether it wrote a cell.
func (a *adapter) resolveFlow(wet voxel.BlockPos, fluid voxel.ID, flow stability.Flow) bool {
	cell := a.checker.Cell(flow.Pos)
	switch kind := a.Blocks.Kind(cell); {
	case flow.Level == stability.DryLevel:
		return a.setCell(flow.Pos, 0, &a.report.FlowCount)
	case a.Blocks.FluidID(cell) == fluid:
		return a.setCell(flow.Pos, cell.WithFlowLevel(flow.Level), &a.report.FlowCount)
	case a.Blocks.FluidID(cell) != voxel.Air: // water and magma meet
		return a.setCell(flow.Pos, voxel.Basalt.Cell(), &a.report.PlugCount) || a.setCell(wet, voxel.Basalt.Cell(), &a.report.PlugCount)
	case kind != voxel.KindAir && kind != voxel.KindCover && kind != voxel.KindFire && (kind != voxel.KindPlant || a.Blocks.Block(cell.ID()).Collides):
		return a.protectBlock(wet, flow.Pos, fluid)
	case !a.canEdit(wet):
		return false
	case !a.canEdit(flow.Pos):
		return a.checker.Cell(wet).FlowLevel() > 0 && a.endStream(wet, flow.Pos, fluid)
	case a.canExtendStream(wet, flow.Pos, fluid):
		return a.setCell(flow.Pos, fluid.Cell().WithFlowLevel(flow.Level), &a.report.FlowCount)
	}
	return a.setCell(flow.Pos, a.selectPlug(wet), &a.report.PlugCount)
}

// endStream stops the stream at wet, which would leave the editable cells at dry.
func (a *adapter) endStream(wet, dry voxel.BlockPos, fluid voxel.ID) bool {
	return dry.Y == wet.Y && a.deepenFluid(wet, fluid) || a.setCell(wet, a.selectPlug(wet), &a.report.PlugCount)
}

// canExtendStream reports whether the fluid at wet is part of a stream that may run into the empty cell at dry.
func (a *adapter) canExtendStream(wet, dry voxel.BlockPos, fluid voxel.ID) bool {
	isRunning := func(pos voxel.BlockPos) bool {
		cell := a.checker.Cell(pos)
		return a.Blocks.FluidID(cell) == fluid && cell.FlowLevel() > 0
	}
	if dry.Y < wet.Y {
		return isRunning(wet)
	}
	if a.checker.IsOpenTo(fluid, dry.Step(voxel.Down, 1)) {
		return false
	}
	for side := range voxel.HorizontalDirectionCount {
		if isRunning(wet.Step(side, 1)) {
			return true
		}
	}
	return isRunning(wet)
}

// protectBlock keeps the fluid at wet from destroying the block at dry, which does not block fluids.
func (a *adapter) protectBlock(wet, dry voxel.BlockPos, fluid voxel.ID) bool {
	if !a.canEdit(dry) {
		return false
	}
	cell, isSubmerged := a.checker.Cell(dry), dry.Y < wet.Y
	if wall, found := a.findEquivalentWall(cell, fluid, isSubmerged); found {
		return a.setCell(dry, wall, &a.report.SolidifiedCount)
	}
	switch {
	case !isSubmerged && a.deepenFluid(wet, fluid):
		return true
	case isIrreplaceable(a.Blocks, cell) || !isSubmerged && a.Blocks.Kind(cell) == voxel.KindLadder:
		return a.setCell(wet, voxel.Glass.Cell(), &a.report.PlugCount)
	case isSubmerged:
		return a.setCell(dry, fluid.Cell(), &a.report.FloodedCount)
	}
	return a.setCell(dry, a.selectPlug(wet), &a.report.SolidifiedCount)
}

// isIrreplaceable reports whether cell is a passage, or may have items or text.
func isIrreplaceable(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	kind := blocks.Kind(cell)
	return kind == voxel.KindDoor || kind == voxel.KindGate || kind == voxel.KindSign || kind == voxel.KindContainer || kind == voxel.KindUnknown || cell.ID() == voxel.Furniture
}

// wallIDs maps blocks that fluids destroy to the most similar block that holds them. Slabs and stairs are in
// [placement.FindFullBlock].
var wallIDs = map[voxel.ID]voxel.ID{
	voxel.WoodenFence:      voxel.Planks,
	voxel.WoodenFenceGate:  voxel.Planks,
	voxel.WoodenTrapdoor:   voxel.Planks,
	voxel.StoneFence:       voxel.Cobblestone,
	voxel.BasaltFence:      voxel.Basalt,
	voxel.BrickFence:       voxel.Bricks,
	voxel.IronFence:        voxel.Glass,
	voxel.IronFenceGate:    voxel.Glass,
	voxel.CellTrapdoor:     voxel.Glass,
	voxel.WickerLamp:       voxel.Marble,
	voxel.OakLeaves:        voxel.OakWood,
	voxel.BirchLeaves:      voxel.BirchWood,
	voxel.SpruceLeaves:     voxel.SpruceWood,
	voxel.TallSpruceLeaves: voxel.SpruceWood,
	voxel.MimosaLeaves:     voxel.MimosaWood,
	voxel.PoplarLeaves:     voxel.PoplarWood,
}

// findEquivalentWall returns the block that looks most like cell and holds fluid. A gate has one only if it is under
// the fluid, since it is a passage otherwise.
func (a *adapter) findEquivalentWall(cell voxel.Cell, fluid voxel.ID, isSubmerged bool) (wall voxel.Cell, found bool) {
	wall, found = placement.FindFullBlock(a.Blocks, cell)
	if id, hasWall := wallIDs[a.Blocks.ToCanonical(cell).ID()]; hasWall && (isSubmerged || a.Blocks.Kind(cell) != voxel.KindGate) {
		wall, found = a.Blocks.FromCanonical(a.Blocks.CopyPaint(id.Cell(), cell)), true
	}
	if found && fluid == voxel.Magma && a.Blocks.Block(wall.ID()).Flammable {
		wall = voxel.Bricks.Cell()
	}
	return wall, found
}

// deepenFluid replaces the floor under wet with fluid, and reports whether it did. Fluid that lies on the same fluid
// does not spread sideways, so the blocks beside wet can stay.
func (a *adapter) deepenFluid(wet voxel.BlockPos, fluid voxel.ID) bool {
	floor := wet.Step(voxel.Down, 1)
	if kind := a.Blocks.Kind(a.checker.Cell(floor)); floor.Y < 1 || kind == voxel.KindContainer || kind == voxel.KindElectric || kind == voxel.KindUnknown {
		return false
	}
	for direction := range voxel.DirectionCount {
		neighbor := floor.Step(direction, 1)
		canBePlugged := a.checker.Cell(neighbor) == 0 && a.canEdit(neighbor)
		if a.checker.IsOpenTo(fluid, neighbor) && !canBePlugged {
			return false
		}
	}
	// Under a stream, the level is that of a fall.
	return a.setCell(floor, fluid.Cell().WithFlowLevel(min(a.checker.Cell(wet).FlowLevel(), 1)), &a.report.DeepenedCount)
}

// selectPlug returns the block with which to close an opening of the fluid at wet: natural ground like that under or
// beside wet, or glass in a build.
func (a *adapter) selectPlug(wet voxel.BlockPos) voxel.Cell {
	hasCraftedWall := false
	for _, direction := range [...]voxel.Direction{voxel.Down, voxel.South, voxel.East, voxel.North, voxel.West, voxel.Up} {
		cell := a.checker.Cell(wet.Step(direction, 1))
		switch id := cell.ID(); {
		case !a.Blocks.IsGround(cell):
			hasCraftedWall = hasCraftedWall || a.Blocks.Block(id).BlocksFluids && a.Blocks.IsCrafted(cell)
		case id == voxel.Grass || id == voxel.Dirt:
			return voxel.Dirt.Cell()
		case id == voxel.Sand || id == voxel.Sandstone:
			return voxel.Sandstone.Cell()
		case id == voxel.Basalt:
			return voxel.Basalt.Cell()
		default:
			return voxel.Granite.Cell()
		}
	}
	if a.IsWorld && !hasCraftedWall {
		return voxel.Granite.Cell()
	}
	return voxel.Glass.Cell()
}
