package rooms

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// Corridor is a passage between two floor cells. It runs along the longer axis first, and turns at most once.
type Corridor struct {
	From, To voxel.BlockPos
	// Width and Height are its inside size, in blocks.
	Width, Height int
	// IsMirroredX and IsMirroredZ put the extra column of an even width on the west or north side.
	IsMirroredX, IsMirroredZ bool
}

// crossSection is one block of the length of a corridor.
type crossSection struct {
	floor     voxel.BlockPos
	direction voxel.Direction // of travel
	// If isStairs is true, the floor is stairs that ascend in the direction ascent.
	isStairs bool
	ascent   voxel.Direction
}

// listSections returns the level path of c, and the index of its corner, which is -1 if it is straight.
func (c Corridor) listSections() (sections []crossSection, cornerIndex int) {
	dx, dz := c.To.X-c.From.X, c.To.Z-c.From.Z
	legs := []voxel.BlockPos{{X: dx}, {Z: dz}}
	if max(dz, -dz) > max(dx, -dx) {
		slices.Reverse(legs)
	}
	pos, cornerIndex := c.From, -1
	for i, leg := range legs {
		length := max(leg.X, -leg.X, leg.Z, -leg.Z)
		if length == 0 {
			break
		}
		direction, _ := voxel.DirectionOf(voxel.BlockPos{X: leg.X / length, Z: leg.Z / length})
		if i == 0 {
			sections = append(sections, crossSection{floor: pos, direction: direction})
		} else {
			cornerIndex = len(sections) - 1
		}
		for range length {
			pos = pos.Step(direction, 1)
			sections = append(sections, crossSection{floor: pos, direction: direction})
		}
	}
	return sections, cornerIndex
}

// getFootprint returns the columns of s. A corner is a square.
func (c Corridor) getFootprint(s crossSection, isCorner bool) voxel.Area {
	getMinOffset := func(isMirrored bool) int {
		if isMirrored {
			return -c.Width / 2
		}
		return -(c.Width - 1) / 2
	}
	area := s.floor.Column().Area()
	if isCorner || s.direction.Offset().X == 0 {
		area.Min.X, area.Width = area.Min.X+getMinOffset(c.IsMirroredX), c.Width
	}
	if isCorner || s.direction.Offset().Z == 0 {
		area.Min.Z, area.Depth = area.Min.Z+getMinOffset(c.IsMirroredZ), c.Width
	}
	return area
}

// maxDrift is the sideways distance, in blocks, up to which a drag counts as straight.
const maxDrift = 2

// findStraightEnd returns the end of c without its second leg, and the length of that leg.
func (c Corridor) findStraightEnd() (end voxel.BlockPos, drift int) {
	dx, dz := max(c.To.X-c.From.X, c.From.X-c.To.X), max(c.To.Z-c.From.Z, c.From.Z-c.To.Z)
	if dz > dx {
		return voxel.BlockPos{X: c.From.X, Y: c.To.Y, Z: c.To.Z}, dx
	}
	return voxel.BlockPos{X: c.To.X, Y: c.To.Y, Z: c.From.Z}, dz
}

// straightenCorridor removes the second leg of c if it lies within one room, or is short and leads to none.
func (t Terrain) straightenCorridor(c Corridor) Corridor {
	end, drift := c.findStraightEnd()
	isInOneRoom := !slices.ContainsFunc(cellset.RasterizeLine(end, c.To), func(pos voxel.BlockPos) bool { return !t.isRoomFloor(pos) })
	if isInOneRoom || drift <= maxDrift && !t.isRoomFloor(c.To) {
		c.To = end
	}
	return c
}

// Outline returns the inside of c at the height of From, for a preview.
func (c Corridor) Outline() *cellset.Set {
	if end, drift := c.findStraightEnd(); drift <= maxDrift {
		c.To = end
	}
	sections, cornerIndex := c.listSections()
	return c.rasterize(sections, cornerIndex).Cavity
}

// rasterize returns the closed tube along sections.
func (c Corridor) rasterize(sections []crossSection, cornerIndex int) Layout {
	tube, l := NewLayout(), NewLayout()
	for i, s := range sections {
		area, height := c.getFootprint(s, i == cornerIndex), c.Height
		if s.isStairs {
			tube.Stairs[s.ascent].AddBox(cellset.NewBoxFromArea(area, s.floor.Y, s.floor.Y))
			tube.Walls.AddBox(cellset.NewBoxFromArea(area.Expand(1), s.floor.Y-1, s.floor.Y-1))
		}
		if s.isStairs || i > 0 && sections[i-1].floor.Y > s.floor.Y || i+1 < len(sections) && sections[i+1].floor.Y > s.floor.Y {
			height++ // headroom for the step
		}
		tube.Cavity.AddBox(cellset.NewBoxFromArea(area, s.floor.Y+1, s.floor.Y+height))
		tube.Walls.AddBox(cellset.NewBoxFromArea(area.Expand(1), s.floor.Y, s.floor.Y+height+1))
	}
	l.Merge(tube)
	return l
}

// PlanCorridor returns the layout of c. It opens into each room that it meets, and to the outside at its ends. If the
// ends differ in height, it has stairs in the middle of its free part.
func (t Terrain) PlanCorridor(c Corridor) (Layout, error) {
	c = t.straightenCorridor(c)
	sections, cornerIndex := c.listSections()
	if len(sections) == 0 {
		return Layout{}, message.Errorf("drag from the start of the corridor to its end")
	}
	if err := t.checkHeights(min(c.From.Y, c.To.Y), max(c.From.Y, c.To.Y)+c.Height+1); err != nil {
		return Layout{}, err
	}
	if err := t.addStairs(c, sections, cornerIndex); err != nil {
		return Layout{}, err
	}
	first, last := sections[0], sections[len(sections)-1]
	first.direction = first.direction.Opposite()
	leadIn, leadOut := t.extendThroughWall(first), t.extendThroughWall(last)
	slices.Reverse(leadIn)
	if cornerIndex >= 0 {
		cornerIndex += len(leadIn)
	}
	sections = slices.Concat(leadIn, sections, leadOut)
	l := c.rasterize(sections, cornerIndex)
	// Inside a room there is nothing to dig, even if the corridor is wide enough to reach into a wall.
	indoorCells, dugCells := new(cellset.Set), new(cellset.Set)
	for i, s := range sections {
		cells := dugCells
		if t.isRoomFloor(s.floor) {
			cells = indoorCells
		}
		cells.AddBox(cellset.NewBoxFromArea(c.getFootprint(s, i == cornerIndex), s.floor.Y+1, s.floor.Y+c.Height+1))
	}
	l.Cavity = l.Cavity.Subtract(filterCells(indoorCells.Subtract(dugCells), t.isWall))
	l.Doorways = filterCells(l.Cavity, t.isRoomWall)
	for _, end := range [...]crossSection{first, last} {
		end.floor = end.floor.Step(end.direction, 1)
		endCap := new(cellset.Set)
		endCap.AddBox(cellset.NewBoxFromArea(c.getFootprint(end, false), end.floor.Y+1, end.floor.Y+c.Height))
		l.Walls = l.Walls.Subtract(filterCells(endCap, t.isFree))
	}
	return t.excludePreservedCells(l, true), nil
}

// PlanExit returns the layout of a corridor whose stairs lead from c.From to the surface. It runs straight towards c.To,
// and beyond it if the stairs need that.
func (t Terrain) PlanExit(c Corridor) (Layout, error) {
	const maxExtension = 128 // in blocks
	c.To, _ = c.findStraightEnd()
	sections, _ := c.listSections()
	if len(sections) == 0 {
		return t.PlanCorridor(c)
	}
	for extension := 0; ; extension++ {
		c.To = t.findSurface(c.To.Column().At(t.Blocks.Version().Height() - 1))
		layout, err := t.PlanCorridor(c)
		if extension == maxExtension && err == nil && !t.isWalkable(c.To) {
			err = message.Errorf("there is no dry ground that way; drag in another direction")
		}
		if extension == maxExtension || err == nil && t.isWalkable(c.To) && t.isFree(c.To.Step(sections[0].direction, 1).Add(0, 2, 0)) {
			return layout, err
		}
		c.To = c.To.Step(sections[0].direction, 1)
	}
}

// extendThroughWall returns the sections beyond end that lead through a wall into a room, if there is one nearby.
func (t Terrain) extendThroughWall(end crossSection) (sections []crossSection) {
	const maxLength = 3
	for !t.isRoomFloor(end.floor) {
		if len(sections) == maxLength {
			return nil
		}
		end.floor = end.floor.Step(end.direction, 1)
		sections = append(sections, end)
	}
	return sections
}

// addStairs sets the heights of sections, so that they lead from c.From to c.To.
func (t Terrain) addStairs(c Corridor, sections []crossSection, cornerIndex int) error {
	rise := c.To.Y - c.From.Y
	stepCount := max(rise, -rise)
	var freeIndices []int
	for i := 1; i < len(sections)-1 && stepCount > 0; i++ {
		isAtCorner := cornerIndex >= 0 && max(i-cornerIndex, cornerIndex-i) <= c.Width/2+1
		if !isAtCorner && !t.hasWalls(c.getFootprint(sections[i], false).Expand(1), min(c.From.Y, c.To.Y), max(c.From.Y, c.To.Y)+c.Height) {
			freeIndices = append(freeIndices, i)
		}
	}
	if len(freeIndices) < stepCount {
		return message.Errorf("the ends differ in height by %d, so the stairs need %s more between the rooms", stepCount, message.Count(stepCount-len(freeIndices), "block"))
	}
	stepIndices, y := freeIndices[(len(freeIndices)-stepCount)/2:][:stepCount], c.From.Y
	for i := range sections {
		s := &sections[i]
		s.floor.Y, s.isStairs = y, slices.Contains(stepIndices, i)
		switch {
		case s.isStairs && rise > 0:
			y++
			s.floor.Y, s.ascent = y, s.direction
		case s.isStairs:
			y--
			s.ascent = s.direction.Opposite()
		}
	}
	return nil
}

func (t Terrain) hasWalls(area voxel.Area, minY, maxY int) bool {
	for column := range area.Columns() {
		for y := minY; y <= maxY; y++ {
			if t.isWall(column.At(y)) {
				return true
			}
		}
	}
	return false
}
