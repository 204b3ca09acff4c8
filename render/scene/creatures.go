package scene

import (
	"cmp"
	"slices"
	"sync"

	"terrace/render"
	"terrace/render/figure"
	"terrace/render/geom"
	"terrace/world/gamestate"
)

// These limits make the cost of a frame almost independent of the number of creatures in the world.
const (
	maxFigureDistance = 96 // in blocks
	maxFigureCount    = 300
)

// newFigureLoader returns a memoized function that returns the figure of each creature that source does not cut off.
func newFigureLoader(source Source) func() []render.Instance {
	return sync.OnceValue(func() (figures []render.Instance) {
		stateSource, hasState := source.Terrain.(interface{ GameState() *gamestate.Snapshot })
		if !hasState {
			return nil
		}
		for _, creature := range stateSource.GameState().Creatures() {
			if !source.Cut || creature.BaseCell().Y <= source.CutAt+1 {
				figures = append(figures, figure.NewInstance(creature.Template, geom.Vec{creature.X, creature.Y, creature.Z}, creature.Heading))
			}
		}
		return figures
	})
}

// listVisibleFigures returns at most maxFigureCount figures, nearest first.
func (s *Snapshot) listVisibleFigures(projection geom.Projection) (figures []render.Instance) {
	frustum, maxDistance := projection.Frustum(), min(s.visibleRadius(), maxFigureDistance)
	getDistance := func(instance render.Instance) float64 { return instance.Origin.Sub(projection.Eye).Length() }
	for _, instance := range s.loadFigures() {
		if getDistance(instance) < maxDistance && frustum.MayIntersect(instance.Bounds()) {
			figures = append(figures, instance)
		}
	}
	slices.SortStableFunc(figures, func(a, b render.Instance) int { return cmp.Compare(getDistance(a), getDistance(b)) })
	return figures[:min(len(figures), maxFigureCount)]
}
