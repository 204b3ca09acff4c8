package features

import (
	"slices"
	"sync"

	"terrace/voxel"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

// trapezoid is a membership function t: 0 below t[0], rising to 1 at t[1], 1 up to t[2], and falling to 0 at t[3].
type trapezoid [4]float32

var unrestrictedRange = trapezoid{-1000, -1000, 1000, 1000}

func (t trapezoid) evaluate(value int) float32 {
	switch x := float32(value); {
	case x < t[0] || x > t[3]:
		return 0
	case x < t[1]:
		return (x - t[0]) / (t[1] - t[0])
	case x <= t[2]:
		return 1
	default:
		return 1 - (x-t[2])/(t[3]-t[2])
	}
}

// growthConditions holds the inputs of species selection.
type growthConditions struct{ temperature, humidity, y int }

func newGrowthConditions(c voxel.Climate, y int) growthConditions {
	return growthConditions{voxel.Version22.TemperatureAt(c, y), c.Humidity(), y}
}

// speciesRange holds the conditions under which a tree species grows.
type speciesRange struct {
	abundance                     float32
	temperature, humidity, height trapezoid
	// density returns the probability that a tree is placed after its species was selected.
	density func(growthConditions) float32
}

func (r *speciesRange) computeWeight(conditions growthConditions) float32 {
	return r.abundance * r.temperature.evaluate(conditions.temperature) * r.humidity.evaluate(conditions.humidity) * r.height.evaluate(conditions.y)
}

// speciesRangesByVersion lists the species in the order of [template.NewTrees].
var speciesRangesByVersion = [...][]speciesRange{Vegetation22.newSpeciesRanges(), Vegetation24.newSpeciesRanges(), VegetationOldFork.newSpeciesRanges(), VegetationNewFork.newSpeciesRanges()}

func (v VegetationVersion) newSpeciesRanges() []speciesRange {
	computeHumidityDensity := func(conditions growthConditions) float32 {
		return trapezoid{4, 15, 15, 15}.evaluate(conditions.humidity)
	}
	lowlandRange := trapezoid{0, 0, 82, 87}
	oak := speciesRange{1, trapezoid{4, 10, 15, 15}, trapezoid{6, 8, 15, 15}, lowlandRange, computeHumidityDensity}
	birch := speciesRange{1, trapezoid{5, 9, 9, 14}, trapezoid{3, 15, 15, 15}, lowlandRange, computeHumidityDensity}
	spruce := speciesRange{1, trapezoid{0, 0, 6, 10}, trapezoid{3, 10, 11, 12}, unrestrictedRange, computeHumidityDensity}
	tallSpruce := speciesRange{0.25, trapezoid{0, 0, 6, 10}, trapezoid{9, 11, 15, 15}, trapezoid{0, 0, 95, 100}, computeHumidityDensity}
	mimosa := speciesRange{1, trapezoid{2, 4, 12, 14}, trapezoid{0, 0, 4, 6}, unrestrictedRange, func(growthConditions) float32 { return 0.03 }}
	if v == Vegetation22 {
		return []speciesRange{oak, birch, spruce, tallSpruce, mimosa}
	}
	birch.temperature = trapezoid{5, 9, 11, 15}
	mimosa.density = func(growthConditions) float32 { return 0.04 }
	poplar := speciesRange{1, trapezoid{4, 8, 12, 15}, trapezoid{3, 15, 15, 15}, trapezoid{0, 0, 85, 92}, nil}
	poplar.density = func(conditions growthConditions) float32 {
		return trapezoid{4, 8, 10, 15}.evaluate(conditions.temperature) * poplar.humidity.evaluate(conditions.humidity) * poplar.height.evaluate(conditions.y)
	}
	if v >= VegetationOldFork {
		tallSpruce = speciesRange{0.25, trapezoid{-100, -100, 6, 10}, trapezoid{2, 11, 15, 15}, unrestrictedRange, computeHumidityDensity}
	}
	return []speciesRange{oak, birch, spruce, tallSpruce, mimosa, poplar}
}

var (
	loadTrees22 = sync.OnceValue(func() []*template.Tree { return template.NewTrees(voxel.Version22) })
	loadTrees24 = sync.OnceValue(func() []*template.Tree { return template.NewTrees(voxel.Version24) })
)

// Trees returns the tree species of v. The caller must not modify them.
func (v VegetationVersion) Trees() []*template.Tree {
	if v == Vegetation22 {
		return loadTrees22()
	}
	return loadTrees24()
}

// pickSpeciesIndex draws a weighted score for each species and returns the index of the highest, or -1 if none can
// grow.
func (v VegetationVersion) pickSpeciesIndex(random *rng.Source, conditions growthConditions) int {
	bestIndex, bestScore := -1, float32(0)
	for i := range speciesRangesByVersion[v] {
		if score := random.Float32() * speciesRangesByVersion[v][i].computeWeight(conditions); score > 0 && score >= bestScore {
			bestIndex, bestScore = i, score
		}
	}
	return bestIndex
}

// pickTree selects a species and returns it with probability densityFactor × its density, otherwise nil.
func (v VegetationVersion) pickTree(random *rng.Source, conditions growthConditions, densityFactor float32) *template.Tree {
	bestIndex := v.pickSpeciesIndex(random, conditions)
	if bestIndex < 0 || !random.Bool(densityFactor*speciesRangesByVersion[v][bestIndex].density(conditions)) {
		return nil
	}
	return v.Trees()[bestIndex]
}

// SelectTree draws a species for climate c and height y as the game does. It returns nil if none grows there.
func (v VegetationVersion) SelectTree(random *rng.Source, c voxel.Climate, y int) *template.Tree {
	bestIndex := v.pickSpeciesIndex(random, newGrowthConditions(c, y))
	if bestIndex < 0 {
		return nil
	}
	return v.Trees()[bestIndex]
}

// CanGrowAt reports whether a species with leafID grows at height y in any climate. It is true for unknown leaves.
func (v VegetationVersion) CanGrowAt(leafID voxel.ID, y int) bool {
	index := slices.IndexFunc(v.Trees(), func(tree *template.Tree) bool { return tree.Leaves.ID() == leafID })
	return index < 0 || speciesRangesByVersion[v][index].height.evaluate(max(y, 1)) > 0
}
