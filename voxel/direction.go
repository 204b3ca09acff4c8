package voxel

// Direction is an axis direction, and the cell face that has it as its normal.
// The values are those that the game stores in cell data.
type Direction uint8

// The directions. Those below [HorizontalDirectionCount] are horizontal.
const (
	South Direction = iota // +Z
	East                   // +X
	North                  // -Z
	West                   // -X
	Up                     // +Y
	Down                   // -Y

	// DirectionCount is the number of valid directions.
	DirectionCount
	// HorizontalDirectionCount is the number of directions that have no Y component.
	HorizontalDirectionCount = Up
)

// directionOffsets has an entry for each 3-bit value that cell data can hold.
var directionOffsets = [8]BlockPos{{Z: 1}, {X: 1}, {Z: -1}, {X: -1}, {Y: 1}, {Y: -1}}

// Offset returns the unit vector of d. It is zero for the invalid values 6 and 7.
func (d Direction) Offset() BlockPos { return directionOffsets[d&7] }

// IsHorizontal reports whether d is South, East, North or West.
func (d Direction) IsHorizontal() bool { return d < HorizontalDirectionCount }

// Opposite returns the reverse of d.
func (d Direction) Opposite() Direction {
	if d.IsHorizontal() {
		return d ^ 2
	}
	return d ^ 1
}

// Rotate returns d after quarterTurns counterclockwise turns about the Y axis, seen from above.
// quarterTurns may be negative. Up and Down are unchanged.
func (d Direction) Rotate(quarterTurns int) Direction {
	if !d.IsHorizontal() {
		return d
	}
	return Direction((int(d) + quarterTurns) & 3)
}

// DirectionOf returns the direction whose unit vector is offset, and whether there is one.
func DirectionOf(offset BlockPos) (Direction, bool) {
	for d := range DirectionCount {
		if d.Offset() == offset {
			return d, true
		}
	}
	return 0, false
}

// Step returns the position that is distance blocks from p in direction d. distance may be negative.
func (p BlockPos) Step(d Direction, distance int) BlockPos {
	offset := d.Offset()
	return p.Add(offset.X*distance, offset.Y*distance, offset.Z*distance)
}
