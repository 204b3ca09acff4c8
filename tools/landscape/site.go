package landscape

import (
	"math"

	"terrace/internal/noise"
	"terrace/voxel"
)

// PadKind selects how a [Pad] constrains the ground in its column and around it.
type PadKind uint8

const (
	// OverhangPad is under a roof or a balcony. The ground is cut to its height, but not filled.
	OverhangPad PadKind = iota
	// FoundationPad has a foundation in place of fill. The ground beside it may leave a few blocks of it visible.
	FoundationPad
	// GroundPad is cut or filled to its height.
	GroundPad
	// EntrancePad is a GroundPad in front of a door, with a wider level apron.
	EntrancePad
)

// Pad is the ground height that a structure requires in one column.
type Pad struct {
	Pos  voxel.ColumnPos
	Y    int
	Kind PadKind
	// FluidDepth is the number of fluid blocks that the structure has on this ground.
	FluidDepth int
}

// Site is the set of pads of one structure, in world coordinates.
type Site struct {
	Pads []Pad
	// NoFill forbids raising the ground, and NoCut lowering it.
	NoFill, NoCut bool
}

// maxSiteRadius is the maximum distance, in blocks, from a pad to ground that it changes.
const maxSiteRadius = 24

// siteColumn accumulates the constraints of all pads on one column.
type siteColumn struct {
	isRead, hasPad bool
	info           ColumnInfo
	pad            Pad
	// distanceScale varies smoothly around 1, so that contours do not repeat the outline of the pads.
	distanceScale float64
	// minY and maxY bound the new ground height. maxChange bounds its difference to info.GroundY.
	minY, maxY, maxChange float64
}

type sitePlanner struct {
	terrain Terrain
	chunks  map[voxel.ChunkPos]*[voxel.ChunkColumns]siteColumn
	// lastChunk is the entry of chunks for lastPos, or nil.
	lastChunk *[voxel.ChunkColumns]siteColumn
	lastPos   voxel.ChunkPos
}

// PlanSites returns the plan that moves the ground to the pads of sites and blends it into the terrain around them.
// It omits protected columns.
func PlanSites(terrain Terrain, sites []Site) *Plan {
	p := sitePlanner{terrain: terrain, chunks: map[voxel.ChunkPos]*[voxel.ChunkColumns]siteColumn{}}
	for _, site := range sites {
		p.addSite(site)
	}
	plan := newPlan()
	for chunk, columns := range p.chunks {
		for i := range columns {
			c, pos := &columns[i], chunk.Column(i)
			if !c.isRead || c.info.GroundY < 0 {
				continue
			}
			target := Column{GroundY: int16(min(max(c.computeHeight(), 1), terrain.MaxGroundY))}
			if c.hasPad && c.pad.Kind != OverhangPad {
				target.Cover = Verge
			}
			isChanged := int(target.GroundY) != c.info.GroundY || target.Cover == Verge
			if isChanged && !terrain.IsProtected(pos, min(int(target.GroundY), c.info.GroundY)) {
				plan.setColumn(pos, target)
			}
		}
	}
	return plan
}

func (p *sitePlanner) getColumn(pos voxel.ColumnPos) *siteColumn {
	const wavelength, maxJitter = 13, 0.3
	if chunkPos := pos.Chunk(); p.lastChunk == nil || p.lastPos != chunkPos {
		if p.chunks[chunkPos] == nil {
			p.chunks[chunkPos] = new([voxel.ChunkColumns]siteColumn)
		}
		p.lastChunk, p.lastPos = p.chunks[chunkPos], chunkPos
	}
	c := &p.lastChunk[pos.Index()]
	if !c.isRead {
		jitter := clamp(1.5*noise.FractalGradient(float64(pos.X), float64(pos.Z), wavelength, 2, 0), -1, 1)
		*c = siteColumn{isRead: true, info: p.terrain.ColumnAt(pos), distanceScale: 1 + maxJitter*jitter, minY: -voxel.MaxHeight, maxY: 2 * voxel.MaxHeight}
	}
	return c
}

func (p *sitePlanner) addSite(site Site) {
	const maxApronDifference = 3 // a cliff beside an entrance is not graded away
	kinds := make(map[voxel.ColumnPos]PadKind, len(site.Pads))
	for _, pad := range site.Pads {
		kinds[pad.Pos] = max(kinds[pad.Pos], pad.Kind)
		c := p.getColumn(pad.Pos)
		isAllowed := site.limitDifference(pad, c.info.GroundY) != 0 || pad.Y == c.info.GroundY
		if isAllowed && (!c.hasPad || pad.Kind > c.pad.Kind) {
			c.hasPad, c.pad = true, pad
		}
	}
	var edgePads []Pad
	maxDifference := 0
	for _, pad := range site.Pads {
		isEdge := pad.Kind == EntrancePad
		for _, neighbor := range pad.Pos.Neighbors() {
			kind, hasPad := kinds[neighbor]
			isEdge = isEdge || !hasPad || kind == OverhangPad && pad.Kind != OverhangPad
		}
		if !isEdge {
			continue
		}
		edgePads = append(edgePads, pad)
		for pos := range pad.Pos.Area().Expand(1).Columns() {
			switch groundY := p.getColumn(pos).info.GroundY; {
			case groundY >= 0 && pos == pad.Pos:
				maxDifference = max(maxDifference, site.limitDifference(pad, groundY))
			case groundY >= 0 && pad.Kind == EntrancePad:
				maxDifference = max(maxDifference, min(site.limitDifference(pad, groundY), maxApronDifference))
			}
		}
	}
	for i := 0; i < len(edgePads) && maxDifference > 0; i++ {
		p.addSlopes(site, edgePads[i], maxDifference)
	}
}

// limitDifference returns the absolute difference between pad.Y and groundY, or 0 if s forbids that change.
func (s Site) limitDifference(pad Pad, groundY int) int {
	switch {
	case pad.Y+pad.FluidDepth > groundY && !s.NoFill && pad.Kind != OverhangPad:
		return pad.Y + pad.FluidDepth - groundY
	case pad.Y < groundY && !s.NoCut:
		return groundY - pad.Y
	}
	return 0
}

// addSlopes constrains the columns around pad. maxDifference, the largest height change along the edge of site,
// determines the radius and bounds the change, so that a cliff or a ravine nearby keeps its shape.
func (p *sitePlanner) addSlopes(site Site, pad Pad, maxDifference int) {
	radius := min(4+3*maxDifference, maxSiteRadius)
	cutApron, fillApron, exposure := 1.0, 0.0, 0.0
	// A steep site gets steeper slopes and a taller foundation, since gentle slopes would not meet its terrain.
	steepness := clamp(float64(maxDifference)/5, 1, 2)
	switch pad.Kind {
	case EntrancePad:
		cutApron, fillApron, steepness = 1.5, 1.5, min(steepness, 1.25)
	case FoundationPad:
		exposure = float64(min(1+maxDifference/5, 4))
	case OverhangPad, GroundPad:
	}
	for pos := range pad.Pos.Area().Expand(radius).Columns() {
		dx, dz := pos.X-pad.Pos.X, pos.Z-pad.Pos.Z
		if dx*dx+dz*dz >= radius*radius {
			continue
		}
		c, distance := p.getColumn(pos), math.Sqrt(float64(dx*dx+dz*dz))
		c.maxChange = max(c.maxChange, float64(maxDifference+1)*(1-smoothstep(distance, 0.4*float64(radius), float64(radius))))
		rimY := float64(pad.Y + pad.FluidDepth)
		if !site.NoCut {
			c.maxY = min(c.maxY, rimY+steepness*computeSiteRise((distance-cutApron)*c.distanceScale))
		}
		if c.info.hasWater() {
			rimY = float64(pad.Y) // the pad's fluid needs no rim towards other water
		}
		if !site.NoFill && pad.Kind != OverhangPad {
			c.minY = max(c.minY, rimY-exposure-steepness*computeSiteRise((distance-fillApron)*c.distanceScale))
		}
	}
}

// computeSiteRise returns the maximum height difference to a pad at distance blocks from its apron. The slope stays
// walkable for walkableLength blocks, and then steepens to meet a mountainside.
func computeSiteRise(distance float64) float64 {
	const initialSlope, curvature, rampLength, walkableLength = 0.4, 0.06, 6.0, 12.0
	distance = max(distance, 0)
	ramp, beyond := min(distance, rampLength), max(distance-walkableLength, 0)
	return ramp*(initialSlope+curvature*ramp/2) + (distance-ramp)*(initialSlope+curvature*rampLength) + curvature*beyond*beyond
}

// computeHeight returns the new ground height of c.
func (c *siteColumn) computeHeight() int {
	if c.hasPad && c.pad.Kind >= GroundPad {
		return c.pad.Y
	}
	if c.hasPad && c.pad.Kind == FoundationPad {
		return min(c.pad.Y, c.info.GroundY)
	}
	groundY := float64(c.info.GroundY)
	y := clamp(groundY, c.minY, c.maxY)
	if c.minY > c.maxY { // between pads of different heights
		y = (c.minY + c.maxY) / 2
	}
	height := roundToInt(clamp(y, groundY-c.maxChange, groundY+c.maxChange))
	if c.hasPad {
		return min(height, c.pad.Y)
	}
	return height
}
