package tools

import (
	"math"
	"slices"

	"terrace/internal/noise"
	"terrace/voxel"
)

// The soil, plants and trees of the border are copied in patches from the imported chunks at the boundary, which
// preserves their density and their clusters.
const (
	patchSpacing   = 2 * fieldSpacing
	patchesPerSide = voxel.ChunkSide/patchSpacing + 1
)

// donorColumn is an imported column whose surface and tree are copied.
type donorColumn struct {
	pos      voxel.ColumnPos
	surfaces *chunkSurfaces // those of the chunk of pos
	// isSubstitute is set if adjacent columns can have the same donor, so its plant and tree must not be copied.
	isSubstitute bool
}

func (d donorColumn) getSurface() *columnSurface { return &d.surfaces[d.pos.Index()] }

// translate returns the donor at the offset dx, dz from d. It wraps around within the chunk.
func (d donorColumn) translate(dx, dz int) donorColumn {
	return donorColumn{pos: d.pos.Chunk().Column(d.pos.Add(dx, dz).Index()), surfaces: d.surfaces}
}

// surfacePatch holds the donors for the center of a patch: a dry one and a wet one. Their surfaces are nil if there
// is none.
type surfacePatch struct{ dryDonor, wetDonor donorColumn }

// selectPatches sets p.patches, whose centers are every second node of p.field.
func (p *borderPlanner) selectPatches() {
	for i := range patchesPerSide * patchesPerSide {
		x, z := i/patchesPerSide, i%patchesPerSide
		if center := p.field.origin.Add(x*patchSpacing, z*patchSpacing); p.field.interpolate(center).weight > 0 {
			p.patches[x][z] = p.selectPatch(center)
		}
	}
}

// selectPatch draws random columns from the edges near center, and returns those that best match its height and
// temperature.
func (p *borderPlanner) selectPatch(center voxel.ColumnPos) (patch surfacePatch) {
	const (
		candidateCount  = 6
		temperatureCost = 4 // in blocks of height for each step
		tolerance       = 4 // in blocks; a smaller height difference is no advantage, so that level terrain is sampled evenly
	)
	value := p.field.interpolate(center)
	warp := min(value.edgeDistance, 2*voxel.ChunkSide)
	x := float64(center.X) + warp*sampleNoise(center, 40, 1, warpXSeed)
	z := float64(center.Z) + warp*sampleNoise(center, 40, 1, warpZSeed)
	cumulativeWeights, weightSum := make([]float64, len(p.field.edges)), 0.0
	for i, edge := range p.field.edges {
		weight := edge.mean.computeWeight(x-edge.mean.x, z-edge.mean.z, voxel.ChunkSide, edgeRange-2*voxel.ChunkSide)
		// A high power keeps the surfaces of distant edges from mixing.
		weightSum += weight * weight * weight
		cumulativeWeights[i] = weightSum
	}
	dryCost, wetCost := math.Inf(1), math.Inf(1)
	for attempt := 0; attempt < candidateCount && weightSum > 0; attempt++ {
		drawRandom := func(stream int) float64 { return noise.White(center.X, center.Z, patchSeed+3*attempt+stream) }
		edgeIndex, _ := slices.BinarySearch(cumulativeWeights, (1-drawRandom(0))*weightSum)
		area := p.field.edges[edgeIndex].area
		pos := area.Min.Add(int(drawRandom(1)*float64(area.Width)), int(drawRandom(2)*float64(area.Depth)))
		donor := donorColumn{pos: pos, surfaces: p.getSurfaces(pos.Chunk())}
		surface := donor.getSurface()
		cost := max(math.Abs(float64(surface.groundY)-value.groundY), tolerance)
		cost += temperatureCost * max(math.Abs(float64(surface.climate.Temperature())-value.temperature)-1, 0)
		switch {
		case !surface.isNatural():
		case surface.isWet() && cost < wetCost:
			patch.wetDonor, wetCost = donor, cost
		case !surface.isWet() && cost < dryCost:
			patch.dryDonor, dryCost = donor, cost
		}
	}
	return patch
}

// selectDonor returns the donor for the column at pos from one of the four patches around it. It prefers the nearest
// patch after a warp by warpX and warpZ, and a height near groundY.
func (p *borderPlanner) selectDonor(pos voxel.ColumnPos, warpX, warpZ, groundY float64, isWet bool) (best donorColumn, found bool) {
	const maxWarp, heightCost, substituteCost = 7, 1.5, 1000
	minCost := math.Inf(1)
	for corner := range 4 {
		x, z := (pos.X-p.field.origin.X)/patchSpacing+corner/2, (pos.Z-p.field.origin.Z)/patchSpacing+corner%2
		dx, dz := pos.X-p.field.origin.X-x*patchSpacing, pos.Z-p.field.origin.Z-z*patchSpacing
		center := p.patches[x][z].dryDonor
		if isWet {
			center = p.patches[x][z].wetDonor
		}
		if center.surfaces == nil {
			continue
		}
		warpedX, warpedZ := float64(dx)+maxWarp*warpX, float64(dz)+maxWarp*warpZ
		cost := warpedX*warpedX + warpedZ*warpedZ
		donor := center.translate(dx, dz)
		if surface := donor.getSurface(); !surface.isNatural() || surface.isWet() != isWet {
			donor = center
			donor.isSubstitute = true
			cost += substituteCost
		}
		cost += heightCost * math.Abs(float64(donor.getSurface().groundY)-groundY)
		if cost < minCost {
			best, minCost = donor, cost
		}
	}
	return best, best.surfaces != nil
}
