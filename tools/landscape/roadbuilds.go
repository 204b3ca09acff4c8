package landscape

import (
	"cmp"
	"slices"
)

// getWalkingHeight returns the height of the top block of the ground in a column, or of a deck that is too low to
// pass under. A slab counts half.
func getWalkingHeight(info ColumnInfo) float64 {
	switch {
	case !info.hasDeck() || info.Deck.BottomY-Headroom > info.GroundY && !info.hasWater():
		return float64(info.GroundY)
	case info.Deck.HasSlab:
		return float64(info.Deck.TopY) + 0.5
	}
	return float64(info.Deck.TopY)
}

// heightConstraint requires the road at a point of its line to be within slack of height.
type heightConstraint struct {
	index         int
	height, slack float64
}

// meetBuilds adjusts rp.heights so that the road crosses other roads at their height, and passes buildings with a
// walkable slope up or down to them. It ignores the builds under a high bridge. Closer builds take precedence.
func (rp *roadPlanner) meetBuilds(groundHeights []float64) {
	var constraints []heightConstraint
	for i, p := range rp.line {
		if rp.heights[i]-groundHeights[i] > maxEmbankmentHeight {
			continue
		}
		if rp.terrain.IsProtected(p.column(), int(groundHeights[i])) {
			if rp.terrain.ColumnAt(p.column()).hasDeck() {
				constraints = append(constraints, heightConstraint{i, groundHeights[i], 0})
			}
			continue
		}
		for _, side := range [...]float64{-1, 1} {
			if constraint, isFound := rp.findBuildingBeside(i, side); isFound {
				constraints = append(constraints, constraint)
			}
		}
		for _, adjacentPoint := range [...]point{rp.line[max(i-1, 0)], rp.line[min(i+1, len(rp.line)-1)]} {
			if rp.terrain.hasBuilding(adjacentPoint.column()) {
				constraints = append(constraints, heightConstraint{i, groundHeights[i], 0})
			}
		}
	}
	slices.SortStableFunc(constraints, func(a, b heightConstraint) int { return cmp.Compare(b.slack, a.slack) })
	for _, constraint := range constraints {
		rp.constrainHeight(constraint.index, constraint.height, constraint.slack)
	}
}

// findBuildingBeside returns the constraint from the nearest building on one side of rp.line[i]. side is 1 for the
// right and -1 for the left.
func (rp *roadPlanner) findBuildingBeside(i int, side float64) (constraint heightConstraint, isFound bool) {
	const maxDistance, apronWidth, maxSlope = 12, 3, 0.6 // from the edge of the road
	for offset := 1.0; offset <= rp.halfWidth()+maxDistance; offset++ {
		if rp.terrain.hasBuilding(rp.line.offsetPoint(i, side*offset).column()) {
			apronHeight := getWalkingHeight(rp.terrain.ColumnAt(rp.line.offsetPoint(i, side*(offset-1)).column()))
			return heightConstraint{i, apronHeight, maxSlope * max(offset-rp.halfWidth()-apronWidth, 0)}, apronHeight >= 0
		}
	}
	return constraint, false
}
