package spec

// This file implements the game's rules for fluids, falling blocks and supports. It is the oracle of the property
// test, so it must not use the product's implementation of those rules or the catalog's block properties.

import (
	"slices"

	"terrace/voxel"
)

// idSet is a set of block IDs in the numbering of version 2.4.
type idSet [1024]bool

func newIDSet(ids ...voxel.ID) *idSet {
	var set idSet
	for _, id := range ids {
		set[id] = true
	}
	return &set
}

func (s *idSet) contains(cell voxel.Cell) bool { return s[cell.ID()] }

var (
	opaqueIDs = newIDSet(
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 21, 26, 39, 41, 45, 46, 47, 62, 64, 66, 67, 68, 71, 72, 73, 100, 101,
		112, 126, 148, 150, 153, 154, 155, 216, 223, 231, 243, 255, 262,
	)
	nonCollidableIDs = newIDSet(
		0, 18, 19, 20, 24, 25, 28, 31, 61, 92, 99, 104, 119, 120, 121, 133, 134, 135, 137, 140, 141, 143, 145, 146,
		156, 157, 174, 180, 181, 183, 186, 187, 188, 190, 197, 204, 224, 232, 233, 257, 261,
	)
	fluidBarrierIDs = newIDSet(
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 15, 16, 21, 26, 39, 41, 44, 45, 46, 47, 60, 62, 66, 67, 68, 71, 72, 73, 100,
		101, 112, 126, 148, 150, 153, 154, 155, 168, 216, 223, 231, 237, 238, 243, 255, 262,
	)
	// The next three sets include the blocks whose data, face or furniture design decides.
	sandSupportIDs = newIDSet(
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 21, 26, 39, 41, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 62, 64, 65,
		66, 67, 68, 69, 70, 71, 72, 73, 75, 76, 83, 84, 86, 95, 96, 100, 101, 112, 126, 136, 144, 148, 150, 153, 154,
		155, 168, 182, 216, 217, 223, 227, 231, 237, 238, 243, 253, 255, 259, 260, 262,
	)
	ladderSupportIDs = newIDSet(
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 21, 26, 39, 41, 45, 46, 47, 48, 49, 50, 51, 62, 64, 65, 66, 67, 68, 69,
		71, 72, 73, 76, 86, 96, 100, 101, 112, 126, 144, 148, 150, 153, 154, 155, 182, 185, 216, 217, 223, 227, 231,
		237, 238, 243, 253, 255, 260, 262,
	)
	urchinSupportIDs = newIDSet(
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 21, 26, 39, 41, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 62, 64, 65,
		66, 67, 68, 69, 70, 71, 72, 73, 75, 76, 86, 95, 96, 100, 101, 112, 126, 136, 144, 148, 150, 153, 154, 155, 168,
		182, 185, 208, 216, 217, 223, 227, 231, 237, 238, 243, 253, 255, 259, 260, 262,
	)
	snowSupportIDs = newIDSet(
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 21, 26, 39, 41, 44, 45, 46, 47, 60, 62, 64, 66, 67, 68,
		71, 72, 73, 100, 101, 112, 126, 148, 150, 153, 154, 155, 216, 223, 225, 231, 243, 255, 256, 262, 263,
	)
	slabIDs     = newIDSet(52, 53, 54, 55, 70, 75, 95, 136, 259)
	stairIDs    = newIDSet(48, 49, 50, 51, 69, 76, 96, 217, 260)
	fenceIDs    = newIDSet(94, 163, 164, 193, 202)
	doorIDs     = newIDSet(56, 57, 58)
	trapdoorIDs = newIDSet(83, 84)
	ladderIDs   = newIDSet(59, 213)
	waterIDs    = newIDSet(18, 226, 229, 232, 233)
	magmaIDs    = newIDSet(92)
)

// faultKind is a property that an edit violates.
type faultKind string

const (
	flowingFluid     faultKind = "flowing fluid"
	fallingBlock     faultKind = "falling block"
	unsupportedBlock faultKind = "unsupported block"
	unreachableDoor  faultKind = "unreachable door"
	protectedTerrain faultKind = "protected terrain"
)

// faceOffsets maps the game's face index to its direction. The first four are horizontal.
var faceOffsets = [6][3]int{{0, 0, 1}, {1, 0, 0}, {0, 0, -1}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}}

func stepToFace(pos voxel.BlockPos, face uint32, distance int) voxel.BlockPos {
	offset := faceOffsets[face%6]
	return pos.Add(offset[0]*distance, offset[1]*distance, offset[2]*distance)
}

// findInstability returns the reason why the game changes the cell at pos on a block update, or "" if it does not.
func findInstability(s *snapshot, pos voxel.BlockPos) faultKind {
	cell := s.getCell(pos)
	switch {
	case cell.ID() == voxel.Sand || cell.ID() == voxel.Gravel:
		if pos.Y > 0 && !supportsSand(s.getCell(pos.Add(0, -1, 0))) {
			return fallingBlock
		}
	case opaqueIDs.contains(cell):
	case waterIDs.contains(cell) && !isFluidAtRest(s, pos, waterIDs, 7), magmaIDs.contains(cell) && !isFluidAtRest(s, pos, magmaIDs, 4):
		return flowingFluid
	case !isSupported(s, pos):
		return unsupportedBlock
	}
	return ""
}

func supportsSand(cell voxel.Cell) bool {
	switch {
	case slabIDs.contains(cell):
		return cell.Data()&1 != 0 // upper half
	case stairIDs.contains(cell):
		return cell.Data()&4 != 0 // upside down
	case trapdoorIDs.contains(cell):
		return cell.Data()&12 == 8 // closed, at the top of the cell
	}
	return sandSupportIDs.contains(cell)
}

func getFluidLevel(cell voxel.Cell) int { return int(cell.Data() & 15) }

// isFluidAtRest evaluates the fluid cell at pos. fluidIDs are the blocks that count as the same fluid, and
// maxLevel is the level at which it stops spreading.
func isFluidAtRest(s *snapshot, pos voxel.BlockPos, fluidIDs *idSet, maxLevel int) bool {
	level := getFluidLevel(s.getCell(pos))
	if level > 0 {
		isFed, sourceCount := fluidIDs.contains(s.getCell(pos.Add(0, 1, 0))), 0
		for face := range uint32(4) {
			side := s.getCell(stepToFace(pos, face, 1))
			isFed = isFed || fluidIDs.contains(side) && getFluidLevel(side) < level
			if fluidIDs.contains(side) && getFluidLevel(side) == 0 {
				sourceCount++
			}
		}
		if !isFed || fluidIDs == waterIDs && sourceCount >= 2 {
			return false
		}
	}
	switch below := s.getCell(pos.Add(0, -1, 0)); {
	case fluidIDs.contains(below):
		return getFluidLevel(below) <= 1
	case !fluidBarrierIDs.contains(below):
		return false
	case level >= maxLevel:
		return true
	}
	isClosed := func(face uint32, maxSideLevel int) bool {
		side := s.getCell(stepToFace(pos, face%4, 1))
		return fluidBarrierIDs.contains(side) || fluidIDs.contains(side) && getFluidLevel(side) <= maxSideLevel
	}
	allFaces := []uint32{0, 1, 2, 3}
	if !slices.ContainsFunc(allFaces, func(face uint32) bool { return !isClosed(face, level+1) }) {
		return true
	}
	flowFaces := findFlowFaces(s, pos, fluidIDs, maxLevel)
	return len(flowFaces) > 0 && !slices.ContainsFunc(flowFaces, func(face uint32) bool {
		return !isClosed(face, level+1) || !isClosed(face+1, maxLevel) || !isClosed(face+3, maxLevel)
	})
}

// findFlowFaces returns the horizontal faces of origin that start a shortest path to a cell without a barrier
// below it.
func findFlowFaces(s *snapshot, origin voxel.BlockPos, fluidIDs *idSet, maxLevel int) (flowFaces []uint32) {
	firstFaces, frontier := map[voxel.BlockPos]uint32{origin: 0}, []voxel.BlockPos{origin}
	for level := getFluidLevel(s.getCell(origin)) + 1; level <= maxLevel && len(flowFaces) == 0; level++ {
		var nextFrontier []voxel.BlockPos
		for _, pos := range frontier {
			for _, face := range []uint32{1, 3, 0, 2} {
				next := stepToFace(pos, face, 1)
				cell := s.getCell(next)
				if _, isVisited := firstFaces[next]; isVisited || fluidBarrierIDs.contains(cell) || fluidIDs.contains(cell) && getFluidLevel(cell) < level {
					continue
				}
				firstFaces[next] = firstFaces[pos]
				if pos == origin {
					firstFaces[next] = face
				}
				if !fluidBarrierIDs.contains(s.getCell(next.Add(0, -1, 0))) {
					flowFaces = append(flowFaces, firstFaces[next])
				}
				nextFrontier = append(nextFrontier, next)
			}
		}
		frontier = nextFrontier
	}
	return flowFaces
}

// isSupported reports whether the block at pos has the support that it requires. Where the versions differ, it
// accepts a support that any of them accepts.
func isSupported(s *snapshot, pos voxel.BlockPos) bool {
	cell, below := s.getCell(pos), s.getCell(pos.Add(0, -1, 0))
	isOn := func(ids ...voxel.ID) bool { return slices.Contains(ids, below.ID()) }
	switch cell.ID() {
	case 56, 57, 58: // doors
		return doorIDs.contains(below) || isSolid(below) && doorIDs.contains(s.getCell(pos.Add(0, 1, 0)))
	case 119, 138, 167, 189, 208, 209: // sapling, battery, magnet, gravestone, carpet, campfire
		return isSolid(below)
	case 19, 20, 24, 25, 28, 99, 174, 204: // plants
		return isOn(voxel.Dirt, voxel.Grass, voxel.Sand, voxel.Soil)
	case 131, 132, 244: // pumpkins
		return isCollidable(below)
	case voxel.Cactus:
		return isOn(voxel.Sand, voxel.Cactus)
	case 232, 233: // kelp, seagrass
		return isOn(voxel.Dirt, voxel.Sand, voxel.Clay, cell.ID())
	case voxel.Snow:
		return snowSupportIDs.contains(below)
	case 261: // fallen leaves
		return opaqueIDs.contains(below)
	}
	return isAttached(s, pos)
}

// isAttached is isSupported for the blocks whose data selects the supporting cell.
func isAttached(s *snapshot, pos voxel.BlockPos) bool {
	cell := s.getCell(pos)
	data := cell.Data()
	getSupport := func(face uint32) voxel.Cell { return s.getCell(stepToFace(pos, face, -1)) }
	isMounted := func(face uint32) bool {
		support := getSupport(face)
		return isSolid(support) || ladderSupportIDs.contains(support) || face == 4 && fenceIDs.contains(support)
	}
	switch cell.ID() {
	case voxel.Torch:
		return isCollidable(getSupport(data & 7))
	case 59, 213: // ladders
		return ladderSupportIDs.contains(getSupport(data & 3))
	case 98, 211: // attached signs
		return isCollidable(getSupport(data & 3))
	case 97, 210: // posted signs; bit 3 selects the ceiling
		return isCollidable(getSupport(4 + data>>3&1))
	case 83, 84: // trapdoors; bit 3 selects the top of the cell
		hingePos, verticalFace := stepToFace(pos, data&3, -1), 4+data>>3&1
		return isSolid(s.getCell(hingePos)) || isSolid(getSupport(verticalFace)) || isSolid(s.getCell(stepToFace(hingePos, verticalFace, -1)))
	case 226, 229: // sea urchin, starfish
		return urchinSupportIDs.contains(getSupport(data >> 8 & 7))
	case voxel.Ivy: // its face points towards the support
		above := s.getCell(pos.Add(0, 1, 0))
		return isCollidable(s.getCell(stepToFace(pos, data&3, 1))) || above.ID() == voxel.Ivy && above.Data()&3 == data&3
	case 133: // wire; it has one bit for each face
		return !slices.ContainsFunc([]uint32{0, 1, 2, 3, 4, 5}, func(face uint32) bool { return data>>face&1 != 0 && !isSolid(getSupport(face)) })
	case 120, 121, 185, 199: // thermometer, hygrometer, display, target
		return isMounted(data & 3)
	case 139, 142, 147, 151, 152, 179, 182, 253, 254: // lights, button, detonator, sensors
		return isMounted(data & 7)
	case 141, 144: // switch, pressure plate
		return isMounted(data >> 1 & 7)
	case 86: // spiked plank
		return isMounted((data>>1 + 4) % 6)
	case 134, 135, 137, 140, 143, 145, 146, 156, 157, 180, 181, 183, 184, 186, 187, 188, 224: // logic gates and chips
		return isMounted(data >> 2 & 7)
	}
	return true
}

func isSolid(cell voxel.Cell) bool { return opaqueIDs.contains(cell) || cell.ID() == voxel.Glass }

func isCollidable(cell voxel.Cell) bool { return !nonCollidableIDs.contains(cell) }
