package standing

import (
	"iter"
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
	"terrace/voxel/creatures"
)

// Occupant is a creature whose feet are in the cell at Pos. Kind is nil if it is unknown.
type Occupant struct {
	Pos  voxel.BlockPos
	Kind *creatures.Kind
}

// HerdRequest describes a search for the positions of Count creatures of Kind.
type HerdRequest struct {
	Kind *creatures.Kind
	// Target is the preferred position of the first. Its Y may be [SurfaceY].
	Target voxel.BlockPos
	// Radius is the maximum distance from Target to suitable terrain, in blocks.
	Radius, Count int
	// Occupants are the creatures that the herd must not overlap.
	Occupants []Occupant
}

// FindHerd returns at most r.Count positions at which the whole body fits, nearest first. A creature can walk or swim
// from each to the others, so a herd stays within one pen, room or pond.
func (f *Finder) FindHerd(r HerdRequest) []voxel.BlockPos {
	const maxFrontierChunkCount = 1024 // a breadth-first search returns to each chunk of its frontier many times
	f.maxChunkCount = maxFrontierChunkCount
	s := herdSearch{Finder: f, body: newCreatureBody(r.Kind), margin: getMargin(r.Kind), isOccupied: map[voxel.BlockPos]bool{}}
	request := Request{Body: s.body, Target: r.Target, Radius: r.Radius, AllowsIndoors: true}
	start, isFound := f.Find(request)
	if !isFound {
		return nil
	}
	for _, occupant := range r.Occupants {
		s.occupy(occupant)
	}
	positions := s.spreadHerd(r, start)
	if column, _ := f.Column(start.Column()); len(positions) > 0 || r.Target.Y != SurfaceY && IsCovered(f.blocks, column, start.Y) {
		return positions
	}
	// start is in a pit, on a ledge or in a puddle that is too small.
	request.accepts = s.fitsAt
	request.Contains = func(pos voxel.ColumnPos) bool { return pos != r.Target.Column() }
	if start, isFound = f.Find(request); !isFound {
		return nil
	}
	return s.spreadHerd(r, start)
}

// spreadHerd returns the positions that can be reached from start, and marks them as occupied.
func (s *herdSearch) spreadHerd(r HerdRequest, start voxel.BlockPos) (positions []voxel.BlockPos) {
	if s.body.Medium == Underwater && s.fitsAt(start.Add(0, -1, 0)) {
		start.Y-- // a fish at the very surface would leap out
	}
	const cellsPerCreature, minCellCount, skipFraction = 40, 2000, 0.7
	var skippedPositions []voxel.BlockPos // irregular gaps, which are filled only if there is too little room
	addIfFree := func(pos voxel.BlockPos) {
		if len(positions) < r.Count && s.fitsAt(pos) {
			positions = append(positions, pos)
			s.occupy(Occupant{pos, r.Kind})
		}
	}
	for pos := range s.iterateReachable(start, minCellCount+r.Count*cellsPerCreature*(1+s.margin)) {
		switch {
		case len(positions) == r.Count:
			return positions
		case len(positions) > 0 && noise.White(pos.X, pos.Z, pos.Y) < skipFraction:
			skippedPositions = append(skippedPositions, pos)
		default:
			addIfFree(pos)
		}
	}
	for _, pos := range skippedPositions {
		addIfFree(pos)
	}
	return positions
}

func newCreatureBody(kind *creatures.Kind) Body {
	body := Body{Height: int(math.Ceil(kind.Height))}
	switch kind.Habitat {
	case creatures.Water:
		body.Medium = Underwater
	case creatures.WaterSurface:
		body.Medium = GroundOrWater
	case creatures.Land, creatures.Air:
	}
	return body
}

// getMargin returns the number of cells by which a body at a cell's center extends beyond it on each side.
func getMargin(kind *creatures.Kind) int {
	if kind == nil {
		return 0
	}
	return int(math.Ceil((kind.Width - 1) / 2))
}

// herdSearch holds the cells that are taken during one call of [Finder.FindHerd].
type herdSearch struct {
	*Finder
	body       Body
	margin     int
	isOccupied map[voxel.BlockPos]bool
}

func getFootprint(pos voxel.BlockPos, margin int) voxel.Area {
	return pos.Column().Area().Expand(margin)
}

// occupy reserves the footprint of occupant, from one cell below its feet, since a neighbor may stand a step lower.
func (s *herdSearch) occupy(occupant Occupant) {
	for column := range getFootprint(occupant.Pos, getMargin(occupant.Kind)).Columns() {
		for dy := -1; dy <= 1; dy++ {
			s.isOccupied[column.At(occupant.Pos.Y+dy)] = true
		}
	}
}

func (s *herdSearch) canRestAt(pos voxel.BlockPos) bool {
	column, _ := s.Column(pos.Column())
	return s.body.CanRestAt(s.blocks, column, pos.Y)
}

// fitsAt reports whether the body is safe at pos, and its footprint has no block and no other creature.
func (s *herdSearch) fitsAt(pos voxel.BlockPos) bool {
	for columnPos := range getFootprint(pos, s.margin).Columns() {
		column, _ := s.Column(columnPos)
		isFree := s.body.fitsAt(s.blocks, column, pos.Y)
		if s.body.Medium == Underwater {
			isFree = s.body.CanRestAt(s.blocks, column, pos.Y)
		}
		if !isFree || s.isOccupied[columnPos.At(pos.Y)] {
			return false
		}
	}
	return s.canRestAt(pos) && !s.IsNearFire(pos, s.body, nil)
}

// iterateReachable yields at most maxCount positions in breadth-first order from start, at most one in each column.
func (s *herdSearch) iterateReachable(start voxel.BlockPos, maxCount int) iter.Seq[voxel.BlockPos] {
	return func(yield func(voxel.BlockPos) bool) {
		queue, isVisited := []voxel.BlockPos{start}, map[voxel.ColumnPos]bool{start.Column(): true}
		for i := 0; i < min(len(queue), maxCount) && yield(queue[i]); i++ {
			for direction := range voxel.HorizontalDirectionCount {
				for _, dy := range [...]int{0, -1, 1} {
					if next := queue[i].Step(direction, 1).Add(0, dy, 0); !isVisited[next.Column()] && s.canRestAt(next) {
						isVisited[next.Column()] = true
						queue = append(queue, next)
					}
				}
			}
		}
	}
}
