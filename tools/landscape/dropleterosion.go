package landscape

import (
	"math"
	"slices"

	"terrace/internal/noise"
	"terrace/voxel"
)

// DropletErosion simulates particle-based hydraulic erosion in an area. A droplet picks up sediment on steep
// slopes and deposits it on gentle ones, so gullies end in alluvial fans.
type DropletErosion struct {
	area     voxel.Area
	heights  *grid
	deltas   *grid
	seaLevel float64
}

// NewDropletErosion reads the height of each column of area from getGroundY, which returns -1 for an unknown
// column. A droplet that reaches such a column is discarded.
func NewDropletErosion(area voxel.Area, getGroundY func(voxel.ColumnPos) int, seaLevel, seed int) *DropletErosion {
	e := &DropletErosion{area: area, heights: newGrid(area.Width, area.Depth), seaLevel: float64(seaLevel)}
	for chunk := range area.Chunks() {
		for pos := range area.Intersect(chunk.Area()).Columns() {
			height := float32(getGroundY(pos))
			if height < 0 {
				height = float32(math.NaN())
			}
			e.heights.values[e.getIndex(pos)] = height
		}
	}
	e.smoothHeights()
	e.addChannelNoise(seed)
	return e
}

func (e *DropletErosion) getIndex(pos voxel.ColumnPos) int {
	return (pos.Z-e.area.Min.Z)*e.area.Width + pos.X - e.area.Min.X
}

// smoothHeights applies a 3x3 mean filter, because a droplet would stop on the flat top of each block.
func (e *DropletErosion) smoothHeights() {
	originalHeights := &grid{e.heights.width, e.heights.depth, slices.Clone(e.heights.values)}
	for i := range originalHeights.values {
		var sum float64
		for _, offset := range neighborOffsets {
			sum += originalHeights.at(i%originalHeights.width+offset.x, i/originalHeights.width+offset.z)
		}
		e.heights.values[i] = (float32(sum) + originalHeights.values[i]) / 9
	}
}

// addChannelNoise adds noise to e.heights, proportional to the slope. The noise affects droplet paths but is not
// part of HeightDelta. Droplets converge in its local minima, and erode a few curved gullies instead of many
// parallel ones.
func (e *DropletErosion) addChannelNoise(seed int) {
	const wavelength, amplitude = 24, 12.0 // in blocks; amplitude applies at slope 1
	originalHeights := &grid{e.heights.width, e.heights.depth, slices.Clone(e.heights.values)}
	for i := range originalHeights.values {
		x, z := i%originalHeights.width, i/originalHeights.width
		gradientX, gradientZ := originalHeights.at(x+4, z)-originalHeights.at(x-4, z), originalHeights.at(x, z+4)-originalHeights.at(x, z-4)
		if slope := math.Sqrt(gradientX*gradientX+gradientZ*gradientZ) / 8; slope > 0 {
			e.heights.values[i] += float32(amplitude * min(slope, 1) * noise.FractalGradient(float64(e.area.Min.X+x), float64(e.area.Min.Z+z), wavelength, 1, seed))
		}
	}
}

// Simulate runs passCount passes of droplets. It may be called only once. A droplet's start depends only on seed
// and on world coordinates, so overlapping areas erode almost identically.
func (e *DropletErosion) Simulate(passCount, seed int) {
	const dropletsPerColumn = 0.09
	initialHeights := slices.Clone(e.heights.values)
	for pass := range passCount {
		for i := range e.heights.values {
			x, z := i%e.area.Width, i/e.area.Width
			if noise.White(e.area.Min.X+x, e.area.Min.Z+z, seed+pass) < dropletsPerColumn {
				e.simulateDroplet(float64(x), float64(z))
			}
		}
	}
	e.deltas = newGrid(e.area.Width, e.area.Depth)
	for i, height := range e.heights.values {
		if !math.IsNaN(float64(height - initialHeights[i])) {
			e.deltas.values[i] = height - initialHeights[i]
		}
	}
	// Droplets cut only narrow channels. Adding a blurred copy of the deltas models the collapse of their sides.
	const blurredWeight, rawWeight = 1.3, 0.55
	for i, blurredDelta := range e.deltas.boxBlur(2).values {
		e.deltas.values[i] = blurredWeight*blurredDelta + rawWeight*e.deltas.values[i]
	}
	e.heights = nil // free the memory: a large edit retains thousands of simulations
}

// HeightDelta returns the height change of column pos in blocks. It is valid after [DropletErosion.Simulate].
func (e *DropletErosion) HeightDelta(pos voxel.ColumnPos) float64 {
	return float64(e.deltas.values[e.getIndex(pos)])
}

// sampleHeight returns the interpolated height at (x, z) and its gradient. height is NaN near the border.
func (e *DropletErosion) sampleHeight(x, z float64) (height, gradientX, gradientZ float64) {
	g := e.heights
	if x < 1 || z < 1 || x >= float64(g.width-2) || z >= float64(g.depth-2) {
		return math.NaN(), 0, 0
	}
	i, u, v := int(z)*g.width+int(x), x-float64(int(x)), z-float64(int(z))
	nw, ne, sw, se := float64(g.values[i]), float64(g.values[i+1]), float64(g.values[i+g.width]), float64(g.values[i+g.width+1])
	return lerp(lerp(nw, ne, u), lerp(sw, se, u), v), lerp(ne-nw, se-sw, v), lerp(sw-nw, se-ne, u)
}

func (e *DropletErosion) simulateDroplet(x, z float64) {
	const (
		maxStepCount                = 44 // each step is one block
		inertia                     = 0.25
		capacityFactor              = 3.0 // sediment capacity in blocks, at slope 1
		erosionRate, depositionRate = 0.12, 0.16
		maxSlope, minSpeed          = 1.5, 0.02
	)
	var sediment, dx, dz float64
	height, gradientX, gradientZ := e.sampleHeight(x, z)
	for step := 0; step < maxStepCount && !math.IsNaN(height); step++ {
		dx, dz = inertia*dx-(1-inertia)*gradientX, inertia*dz-(1-inertia)*gradientZ
		speed := math.Sqrt(dx*dx + dz*dz)
		if speed < minSpeed {
			break
		}
		dx, dz = dx/speed, dz/speed
		nextHeight, nextGradientX, nextGradientZ := e.sampleHeight(x+dx, z+dz)
		if math.IsNaN(nextHeight) {
			return
		}
		descent := height - nextHeight
		// The capacity ramps up over the first 10 steps, which preserves ridges.
		capacity := capacityFactor * clamp(descent-0.15, 0, maxSlope) * (float64(min(step, 10)) / 10)
		if height < e.seaLevel {
			capacity = 0
		}
		deposit := (sediment - capacity) * depositionRate
		if sediment < capacity {
			deposit = -min((capacity-sediment)*erosionRate, descent)
		}
		e.addSediment(x, z, deposit)
		sediment -= deposit
		x, z, height, gradientX, gradientZ = x+dx, z+dz, nextHeight, nextGradientX, nextGradientZ
	}
}

// addSediment distributes sediment, which may be negative, over the 3x3 points around (x, z).
func (e *DropletErosion) addSediment(x, z, sediment float64) {
	width := e.heights.width
	centerIndex := int(z+0.5)*width + int(x+0.5)
	for row, rowWeight := range [3]float32{0.25, 0.5, 0.25} {
		points, amount := e.heights.values[centerIndex+(row-1)*width-1:][:3], float32(sediment)*rowWeight
		points[0] += amount / 4
		points[1] += amount / 2
		points[2] += amount / 4
	}
}
