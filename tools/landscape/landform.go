package landscape

import (
	"context"
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
)

// Kind is the type of a landform.
type Kind int

// Values of [Kind].
const (
	Mountains Kind = iota
	Hills
	Mesas
	Dunes
	Volcano
	Island
)

// HasPeak reports whether Landform.Height is an absolute peak height for k. For other kinds it is relative to the
// ground.
func (k Kind) HasPeak() bool { return k == Mountains || k == Volcano || k == Island }

// Landform raises terrain in an area and blends it into the ground at the border. It never lowers the ground.
type Landform struct {
	Kind Kind
	// Height is the y of the peak if Kind.HasPeak is true, and otherwise the maximum number of blocks added.
	Height int
	Seed   int
	// FitsArea derives Height from the size of the area.
	FitsArea bool
	// MaxY limits a peak that FitsArea derives.
	MaxY int
}

// InputHeightField holds the existing ground heights under a landform, and the limits that builds impose.
type InputHeightField struct {
	// area includes a one-column border that stays unset.
	area                                 voxel.Area
	groundHeights, maxHeights, buildMask *grid
}

// NewInputHeightField returns a field for bounds in which every column is unset.
func NewInputHeightField(bounds voxel.Area) *InputHeightField {
	area := bounds.Expand(1)
	return &InputHeightField{area, computeGrid(area.Width, area.Depth, func(int, int) float64 { return -1 }), newGrid(area.Width, area.Depth), newGrid(area.Width, area.Depth)}
}

// Add sets column pos, which may be raised up to maxY unless isBuilt is true. It is safe to call concurrently for different columns.
func (p *InputHeightField) Add(pos voxel.ColumnPos, groundY, maxY int, isBuilt bool) {
	i := (pos.Z-p.area.Min.Z)*p.area.Width + pos.X - p.area.Min.X
	p.groundHeights.values[i], p.maxHeights.values[i] = float32(groundY), float32(maxY)
	if isBuilt {
		p.buildMask.values[i] = 1
	}
}

// landformPlanner computes one landform. Its x and z coordinates are relative to area.Min.
type landformPlanner struct {
	Landform
	*InputHeightField
	ctx      context.Context
	seaLevel float64
	// edgeDistance is the distance to the landform's noise-perturbed outline, or 0 outside it. radius is its
	// maximum.
	edgeDistance *grid
	radius       float64
	// meanGround is the blurred ground height.
	meanGround *grid
}

// relief is the shape of a landform before it is scaled to Landform.Height.
type relief struct {
	// fraction is the relative height of each column. computeHeights normalizes its maximum to 1.
	fraction *grid
	// baseHeight, if not nil, replaces the existing ground as the height at fraction 0.
	baseHeight func(x, z int) float64
	// referenceGround, if not nil, is the height to which Landform.Height is added at fraction 1.
	referenceGround *grid
	// selectCover, if not nil, replaces the Natural cover.
	selectCover func(x, z int, height float64) Cover
	// ruggedness scales the game's crags and overhangs. 0 omits them.
	ruggedness float64
	// postprocess, if not nil, modifies the completed plan.
	postprocess func(*Plan)
}

// Plan computes the landform on field. It returns an empty plan if ctx is canceled or field is too narrow.
func (f Landform) Plan(ctx context.Context, field *InputHeightField, seaLevel int) *Plan {
	p := &landformPlanner{Landform: f, InputHeightField: field, ctx: ctx, seaLevel: float64(seaLevel)}
	p.computeOutline()
	if p.radius < 1 || ctx.Err() != nil {
		return newPlan()
	}
	if f.FitsArea {
		p.Height = p.fitHeight()
	}
	r := [...]func() relief{Mountains: p.generateMountains, Hills: p.generateHills, Mesas: p.generateMesas, Dunes: p.generateDunes, Volcano: p.generateVolcano, Island: p.generateIsland}[f.Kind]()
	if ctx.Err() != nil {
		return newPlan()
	}
	return p.buildPlan(r)
}

// fitHeight returns the Landform.Height at which the slopes in the area are like the game's.
func (p *landformPlanner) fitHeight() int {
	rule := [...]struct{ slope, minRise, maxRise float64 }{
		Mountains: {0.8, 8, 95}, Hills: {0.3, 3, 20}, Mesas: {0.45, 5, 28}, Dunes: {0.2, 3, 9}, Volcano: {0.7, 8, 80}, Island: {0.3, 4, 40},
	}[p.Kind]
	rise := clamp(rule.slope*p.radius, rule.minRise, rule.maxRise)
	if !p.Kind.HasPeak() {
		return int(rise)
	}
	_, x, z := p.edgeDistance.findMax()
	baseY := max(p.meanGround.at(x, z), p.seaLevel)
	return min(int(baseY+min(rise, 0.85*(float64(p.MaxY)-baseY))), p.MaxY)
}

func (p *landformPlanner) computeField(valueAt func(x, z int) float64) *grid {
	return computeGrid(p.area.Width, p.area.Depth, valueAt)
}

// sampleNoise returns fractal noise for the landform's seed. Each value of channel selects an independent pattern.
func (p *landformPlanner) sampleNoise(x, z int, size float64, octaveCount, channel int) float64 {
	return noise.FractalGradient(float64(x), float64(z), size, octaveCount, p.Seed*101+channel*1009)
}

func (p *landformPlanner) computeOutline() {
	const maxNoiseScale = 140 // in blocks; the outline noise stops scaling with the radius above this
	borderDistance := computeDistanceField(p.area.Width, p.area.Depth, func(x, z int) bool { return p.groundHeights.at(x, z) < 0 })
	radius, _, _ := borderDistance.findMax()
	noiseScale := min(radius, maxNoiseScale)
	// Erode the corners that a disk of diskRadius cannot reach from inside, so that the outline of the selection
	// is not visible.
	diskRadius := 0.85 * radius
	coreDistance := computeDistanceField(p.area.Width, p.area.Depth, func(x, z int) bool { return borderDistance.at(x, z) >= diskRadius })
	roundedDistance := p.computeField(func(x, z int) float64 {
		return borderDistance.at(x, z) - clamp(borderDistance.at(x, z)+coreDistance.at(x, z)-diskRadius, 0, 0.3*noiseScale)
	}).boxBlur(int(noiseScale / 8))
	p.edgeDistance = p.computeField(func(x, z int) float64 {
		distance := min(borderDistance.at(x, z), roundedDistance.at(x, z))
		return max(distance-noiseScale*(0.02+0.36*smoothstep(p.sampleNoise(x, z, 0.65*noiseScale+4, 4, 1), -0.6, 0.9)), 0)
	})
	p.radius, _, _ = p.edgeDistance.findMax()
	p.meanGround = p.computeMeanGround(min(int(p.radius/5), 16))
}

func (p *landformPlanner) computeMeanGround(blurRadius int) *grid {
	sum := p.computeField(func(x, z int) float64 { return max(p.groundHeights.at(x, z), 0) }).boxBlur(blurRadius).boxBlur(blurRadius)
	count := p.computeField(func(x, z int) float64 { return min(p.groundHeights.at(x, z)+1, 1) }).boxBlur(blurRadius).boxBlur(blurRadius)
	return p.computeField(func(x, z int) float64 { return sum.at(x, z) / max(count.at(x, z), 1e-6) })
}

// blendGround interpolates the height at (x, z) from groundHeights at thickness 0 to meanGround at
// fullBlendThickness.
func (p *landformPlanner) blendGround(x, z int, thickness float64) float64 {
	const fullBlendThickness = 14
	return lerp(p.groundHeights.at(x, z), p.meanGround.at(x, z), smoothstep(thickness, 0, fullBlendThickness))
}

// computeHeights scales r to absolute heights. For a kind with a peak, the maximum is exactly Landform.Height.
func (p *landformPlanner) computeHeights(r relief) *grid {
	maxFraction, _, _ := r.fraction.findMax()
	return p.computeField(func(x, z int) float64 {
		fraction, height := r.fraction.at(x, z)/max(maxFraction, 1e-9), float64(p.Height)
		switch {
		case r.baseHeight != nil:
			return lerp(r.baseHeight(x, z), height, fraction)
		case r.referenceGround != nil:
			return lerp(p.blendGround(x, z, 2*fraction*height), r.referenceGround.at(x, z)+height, fraction)
		case p.Kind.HasPeak():
			return lerp(p.blendGround(x, z, fraction*(height-p.meanGround.at(x, z))), height, fraction)
		}
		return p.blendGround(x, z, 2*fraction*height) + fraction*height
	})
}

func (p *landformPlanner) buildPlan(r relief) *Plan {
	const maxNaturalSlope = 1.6
	heights, plan, abovePeakCount := p.computeHeights(r), newPlan(), 0
	if r.ruggedness > 0 {
		maxY, _, _ := heights.findMax()
		plan.gaps = p.carveCrags(heights, r.ruggedness, math.Round(maxY))
	}
	for pos := range p.area.Columns() {
		x, z := pos.X-p.area.Min.X, pos.Z-p.area.Min.Z
		groundY, height := p.groundHeights.at(x, z), heights.at(x, z)
		if p.Kind.HasPeak() && groundY > float64(p.Height) {
			abovePeakCount++
		}
		if groundY < 0 || height < groundY+0.5 {
			continue
		}
		if p.buildMask.at(x, z) > 0 {
			plan.ProtectedColumns = append(plan.ProtectedColumns, pos)
		} else if height = min(height, p.maxHeights.at(x, z)); height >= groundY+0.5 {
			column := Column{GroundY: int16(math.Round(height))}
			if r.selectCover != nil {
				column.Cover = r.selectCover(x, z, height)
			}
			plan.setColumn(pos, column)
		}
	}
	for pos := range plan.gaps {
		if column := plan.At(pos); column.Planned {
			column.hasGaps = true
			plan.setColumn(pos, column)
		}
	}
	if r.postprocess != nil {
		r.postprocess(plan)
	}
	if maxFraction, x, z := r.fraction.findMax(); maxFraction > 0 && p.Kind.HasPeak() && float64(p.Height)-p.meanGround.at(x, z) > maxNaturalSlope*p.radius {
		plan.addNote("The area is narrow for that height, so the sides are very steep. A wider area looks more natural.")
	}
	if p.FitsArea && p.Kind.HasPeak() {
		plan.addNote("The peak is at height %d.", p.Height)
	}
	if abovePeakCount > 0 {
		plan.addNote("Some of the land is higher than the peak already, and stays as it is.")
	}
	if len(plan.ProtectedColumns) > 0 {
		plan.addNote("The new land stays low around what is built there, so it may not reach its full height.")
	}
	return plan
}
