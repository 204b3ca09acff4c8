package tools

import (
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
)

// The extent of the border. Distances are in blocks.
const (
	// The imported terrain continues for minMargin to maxMargin, by noise, before the transition begins.
	minMargin, maxMargin = 2, 46
	// The transition widens by widthPerMismatch for each block of height that it spans.
	minTransitionWidth, maxTransitionWidth, widthPerMismatch = 26, 88, 1.1
	maxBorderReach                                           = maxMargin + maxTransitionWidth
	// edgeRange exceeds the distance from any blended column to the nearest boundary.
	edgeRange = maxBorderReach + maxGapChunkCount*voxel.ChunkSide*3/4
	// segmentRange is the distance up to which the segments of an edge have an effect, and not only their mean.
	segmentRange = 40
	// fieldSpacing is the distance between the nodes of a borderField.
	fieldSpacing = 4
)

// The seeds of the border's noise functions. Fractal noise also uses the next few.
const (
	outlineSeed = 1000 * (iota + 1)
	gullySeed
	hillSeed
	roughnessSeed
	climateSeed
	warpXSeed
	warpZSeed
	coverSeed
	patchSeed
	ditherSeed
)

// sampleNoise returns smooth noise from about -1 to 1, whose largest features measure size blocks.
func sampleNoise(pos voxel.ColumnPos, size float64, octaveCount, seed int) float64 {
	return noise.FractalGradient(float64(pos.X), float64(pos.Z), size, octaveCount, seed)
}

// fieldValue is the imported terrain, extrapolated to one column.
type fieldValue struct {
	groundY, temperature, humidity, roughness float64
	// weight is the share of the imported terrain in the ground, from 0 to 1, and climateWeight that in the climate.
	weight, climateWeight float64
	// edgeDistance is the approximate distance to the import, in blocks.
	edgeDistance float64
}

func (v *fieldValue) addScaled(other *fieldValue, factor float64) {
	v.groundY += factor * other.groundY
	v.temperature += factor * other.temperature
	v.humidity += factor * other.humidity
	v.roughness += factor * other.roughness
	v.weight += factor * other.weight
	v.climateWeight += factor * other.climateWeight
	v.edgeDistance += factor * other.edgeDistance
}

const nodesPerSide = voxel.ChunkSide/fieldSpacing + 1

// borderField holds the smooth part of the blend on a grid over one chunk. Adjacent chunks share their outer nodes.
type borderField struct {
	origin voxel.ColumnPos
	// edges lists those within edgeRange of the chunk, and nearEdges those within segmentRange.
	edges, nearEdges []*importEdge
	// filledAreas lists the imported areas and gaps that can be nearest to a node.
	filledAreas []voxel.Area
	nodes       [nodesPerSide][nodesPerSide]fieldValue
}

// newField returns the field of the chunk at pos, or nil if all its weights are 0.
func (b *borderBlend) newField(pos voxel.ChunkPos) *borderField {
	const nodeRadius = voxel.ChunkSide * 3 / 4 // exceeds the distance from the center to any node
	f := &borderField{origin: pos.Column(0)}
	nearArea, center := pos.Area().Expand(segmentRange+voxel.ChunkSide), pos.Area().Center()
	minDistance, maxMismatch := math.Inf(1), 0.0
	for other := range b.outline.iterateChunks(pos.Area().Expand(edgeRange + voxel.ChunkSide)) {
		if other.edge != nil {
			f.edges = append(f.edges, other.edge)
			maxMismatch = max(maxMismatch, other.edge.mismatch)
			if nearArea.Contains(other.area.Min) {
				f.nearEdges = append(f.nearEdges, other.edge)
			}
		}
		if distance := measureAreaDistance(center, other.area); distance < minDistance+2*nodeRadius {
			minDistance = min(minDistance, distance)
			f.filledAreas = append(f.filledAreas, other.area)
		}
	}
	if minDistance-nodeRadius > maxMargin+computeTransitionWidth(maxMismatch) {
		return nil
	}
	hasWeight := false
	var reliefs [nodesPerSide][nodesPerSide]float64
	for i := range nodesPerSide * nodesPerSide {
		x, z := i/nodesPerSide, i%nodesPerSide
		reliefs[x][z] = f.computeWeights(f.origin.Add(x*fieldSpacing, z*fieldSpacing), &f.nodes[x][z])
		hasWeight = hasWeight || f.nodes[x][z].weight+f.nodes[x][z].climateWeight > 0
	}
	if !hasWeight {
		return nil
	}
	for i := range nodesPerSide * nodesPerSide {
		x, z := i/nodesPerSide, i%nodesPerSide
		f.extrapolateTerrain(f.origin.Add(x*fieldSpacing, z*fieldSpacing), reliefs[x][z], &f.nodes[x][z])
	}
	return f
}

func computeTransitionWidth(mismatch float64) float64 {
	return min(minTransitionWidth+widthPerMismatch*mismatch, maxTransitionWidth)
}

// measureAreaDistance returns the distance from pos to the nearest column of area.
func measureAreaDistance(pos voxel.ColumnPos, area voxel.Area) float64 {
	dx, dz := max(area.Min.X-pos.X, pos.X-area.Max().X, 0), max(area.Min.Z-pos.Z, pos.Z-area.Max().Z, 0)
	return math.Sqrt(float64(dx*dx + dz*dz))
}

// computeWeight returns the inverse-distance weight of s at the offset dx, dz from it. It falls to 0 at maxDistance,
// and levels off within coreRadius.
func (s *edgeSample) computeWeight(dx, dz, coreRadius, maxDistance float64) float64 {
	window := 1 - (dx*dx+dz*dz)/(maxDistance*maxDistance)
	if window <= 0 {
		return 0
	}
	squaredDistance := dx*dx + dz*dz + coreRadius*coreRadius
	return float64(s.columnCount) * window * window / (squaredDistance * math.Sqrt(squaredDistance))
}

// computeWeights sets the weights and edgeDistance of node, which is at pos. It returns the mean relief nearby.
func (f *borderField) computeWeights(pos voxel.ColumnPos, node *fieldValue) (relief float64) {
	var weightSum, mismatch float64
	node.edgeDistance = edgeRange
	for _, edge := range f.edges {
		if weight := edge.mean.computeWeight(float64(pos.X)-edge.mean.x, float64(pos.Z)-edge.mean.z, 2*voxel.ChunkSide, edgeRange); weight > 0 {
			weightSum += weight
			mismatch += weight * edge.mismatch
			relief += weight * edge.relief
			node.edgeDistance = min(node.edgeDistance, measureAreaDistance(pos, edge.area))
		}
	}
	if weightSum == 0 {
		return 0
	}
	distance := math.Inf(1)
	for _, area := range f.filledAreas {
		distance = min(distance, measureAreaDistance(pos, area))
	}
	width := computeTransitionWidth(mismatch / weightSum)
	// A clamp instead of tanh would make stretches of the outline parallel to the boundary.
	margin := minMargin + (maxMargin-minMargin)*(1+math.Tanh(2*sampleNoise(pos, 56, 3, outlineSeed)-0.15))/2
	if distance >= margin+width {
		return relief / weightSum
	}
	// The noise vanishes at both ends of the transition.
	distort := func(fraction, amount float64) float64 { return fraction + amount*fraction*(1-fraction) }
	node.weight = smoothstep(distort(saturate(1-(distance-margin)/width), 0.8*sampleNoise(pos, 26, 2, gullySeed)))
	node.climateWeight = saturate(distort(saturate(1-(distance-margin/2)/(width+margin/2)), 1.3*sampleNoise(pos, 30, 3, climateSeed)))
	return relief / weightSum
}

// extrapolateTerrain sets the ground and the climate of node, which is at pos, from the nearby edges.
func (f *borderField) extrapolateTerrain(pos voxel.ColumnPos, relief float64, node *fieldValue) {
	const (
		maxWarp     = 12  // in blocks; without a warp, features would extend at right angles to the boundary
		slopeLength = 10  // the distance, in blocks, at which a slope has half of its effect
		meanShare   = 0.3 // the weight of an edge's mean relative to its segments
	)
	warp := min(node.edgeDistance, maxWarp)
	x := float64(pos.X) + warp*sampleNoise(pos, 22, 1, warpXSeed)
	z := float64(pos.Z) + warp*sampleNoise(pos, 22, 1, warpZSeed)
	var sum fieldValue
	var weightSum float64
	addSample := func(s *edgeSample, weight float64) {
		if weight == 0 {
			return
		}
		dx, dz := x-s.x, z-s.z
		rise := (float64(s.slopeX)*dx + float64(s.slopeZ)*dz) / (1 + math.Sqrt(dx*dx+dz*dz)/slopeLength)
		sum.addScaled(&fieldValue{groundY: float64(s.groundY) + rise, temperature: float64(s.temperature), humidity: float64(s.humidity), roughness: float64(s.roughness)}, weight)
		weightSum += weight
	}
	for _, edge := range f.edges {
		addSample(&edge.mean, meanShare*edge.mean.computeWeight(x-edge.mean.x, z-edge.mean.z, voxel.ChunkSide, edgeRange))
	}
	for _, edge := range f.nearEdges {
		for i := range edge.segments {
			segment := &edge.segments[i]
			addSample(segment, segment.computeWeight(x-segment.x, z-segment.z, fieldSpacing/2, segmentRange))
		}
	}
	if weightSum == 0 {
		*node = fieldValue{edgeDistance: node.edgeDistance}
		return
	}
	node.addScaled(&sum, 1/weightSum)
	node.groundY += 2 * relief * smoothstep(node.edgeDistance/28) * sampleNoise(pos, 30, 2, hillSeed)
}

// interpolate returns the field at pos by bilinear interpolation. It extrapolates outside the chunk.
func (f *borderField) interpolate(pos voxel.ColumnPos) (value fieldValue) {
	dx, dz := pos.X-f.origin.X, pos.Z-f.origin.Z
	x, z := min(max(dx/fieldSpacing, 0), nodesPerSide-2), min(max(dz/fieldSpacing, 0), nodesPerSide-2)
	fractionX, fractionZ := float64(dx)/fieldSpacing-float64(x), float64(dz)/fieldSpacing-float64(z)
	value.addScaled(&f.nodes[x][z], (1-fractionX)*(1-fractionZ))
	value.addScaled(&f.nodes[x+1][z], fractionX*(1-fractionZ))
	value.addScaled(&f.nodes[x][z+1], (1-fractionX)*fractionZ)
	value.addScaled(&f.nodes[x+1][z+1], fractionX*fractionZ)
	return value
}
