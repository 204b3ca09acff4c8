package worldgen

import (
	"math"

	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/simplex"
)

// coast is the coastline of a non-flat world: a west and a north shore that start at corner, and for an island
// also an east and a south shore.
type coast struct {
	corner    f32.Point
	amplitude float32 // maximum displacement of a shore, in blocks
	noise     simplex.Octaves
	isIsland  bool
	size      f32.Point
}

// maxShoreInfluence is the distance beyond which the shore does not affect terrain, in blocks.
const maxShoreInfluence = 64

func newCoast(e edition, s Settings, version voxel.Version) coast {
	c := coast{corner: f32.Point{X: -200, Z: -200}, amplitude: 150, isIsland: s.isIsland(), size: f32.Point{X: s.IslandWidth, Z: s.IslandDepth}}
	noiseScale := float32(3)
	if e < edition21 {
		random := newSubtractiveSource(s.Seed + 100)
		drawCoordinate := func() float32 { return f32.Lerp(2000, 4000, float32(float64(random.nextValue())/math.MaxInt32)) }
		c.corner.X = drawCoordinate()
		c.corner.Z = drawCoordinate()
		c.amplitude, noiseScale = 100, 1
	} else if c.isIsland {
		minSideLength := min(c.size.X, c.size.Z)
		c.amplitude, noiseScale = f32.Clamp(2*minSideLength, 0, 150), f32.Clamp(0.04*minSideLength, 0.5, 3)
	}
	if e == edition21 {
		c.corner = f32.Point{X: -100, Z: -100}
	}
	c.noise = simplex.NewOctaves(0.005/noiseScale, 4, 1.95, 1)
	if version < voxel.Version21 {
		c.noise.Count = 3
	}
	return c
}

func (c *coast) westShoreX(z float32) float32 {
	return c.corner.X + float32(c.amplitude*c.noise.Noise2D(f32.Point{X: z}))
}
func (c *coast) northShoreZ(x float32) float32 {
	return c.corner.Z + float32(c.amplitude*c.noise.Noise2D(f32.Point{Z: x}))
}

// shoreDistance returns the distance from p to the nearest shore, at most maxDistance. It is negative at sea.
// Shores that cannot be the nearest are not evaluated.
func (c *coast) shoreDistance(p f32.Point, maxDistance float32) float32 {
	const oppositeShift = 1000
	x, z := p.X-c.corner.X, p.Z-c.corner.Z
	distanceBound := min(x, z, maxDistance)
	if c.isIsland {
		distanceBound = min(distanceBound, c.size.X+c.amplitude-x, c.size.Z+c.amplitude-z)
	}
	nearestDistance := maxDistance
	if x-c.amplitude <= distanceBound {
		nearestDistance = min(nearestDistance, p.X-c.westShoreX(p.Z))
	}
	if z-c.amplitude <= distanceBound {
		nearestDistance = min(nearestDistance, p.Z-c.northShoreZ(p.X))
	}
	if c.isIsland && c.size.X-x <= distanceBound {
		nearestDistance = min(nearestDistance, c.westShoreX(p.Z+oppositeShift)+c.size.X-p.X)
	}
	if c.isIsland && c.size.Z-z <= distanceBound {
		nearestDistance = min(nearestDistance, c.northShoreZ(p.X+oppositeShift)+c.size.Z-p.Z)
	}
	return nearestDistance
}
