// Package light computes the sky light and block light of a volume by Minecraft's rules.
package light

import (
	"terrace/minecraft/internal/gamedata"
)

// MaxDistance is the maximum horizontal propagation distance of light, in blocks. Light levels are exact in cells
// at least this far from the sides of a [Volume].
const MaxDistance = gamedata.MaxLight - 1

// Volume is a box of block states and their light levels. Its top layer must be air. Call [Volume.Reset] before
// use.
type Volume struct {
	// States, SkyLight and BlockLight are indexed by [Volume.ColumnOffset] plus y.
	States               []gamedata.State
	SkyLight, BlockLight []uint8

	width, depth, height int
	minSkyY              []int // per column, the lowest y with direct sky light
	// queues holds, per light level, the cells whose light has not been propagated yet.
	queues [gamedata.MaxLight + 1][]cellPos
}

type cellPos struct{ x, y, z int16 }

// Reset resizes v and fills it with air at light level 0, reusing its buffers.
func (v *Volume) Reset(width, depth, height int) {
	v.width, v.depth, v.height = width, depth, height
	cellCount := width * depth * height
	v.States, v.SkyLight, v.BlockLight = resizeAndClear(v.States, cellCount), resizeAndClear(v.SkyLight, cellCount), resizeAndClear(v.BlockLight, cellCount)
	v.minSkyY = resizeAndClear(v.minSkyY, width*depth)
}

func resizeAndClear[T any](s []T, length int) []T {
	if length > cap(s) {
		// Allocate 2*length to avoid a reallocation at each new height. Unwritten capacity uses no physical
		// memory.
		return make([]T, length, 2*length)
	}
	clear(s[:length])
	return s[:length]
}

// Height returns the number of cells in a column.
func (v *Volume) Height() int { return v.height }

// ColumnOffset returns the index of the cell at x, 0, z.
func (v *Volume) ColumnOffset(x, z int) int { return (x*v.depth + z) * v.height }

// ComputeLight computes SkyLight and BlockLight from States. traits is indexed by state. Call it once after each
// Reset.
func (v *Volume) ComputeLight(traits []gamedata.Traits) {
	for x := range v.width {
		for z := range v.depth {
			v.initColumn(x, z, traits)
		}
	}
	v.propagateLight(v.BlockLight, traits)
	v.enqueueSkyLight()
	v.propagateLight(v.SkyLight, traits)
}

// initColumn sets the direct sky light of the column at x, z and enqueues its light sources.
func (v *Volume) initColumn(x, z int, traits []gamedata.Traits) {
	columnOffset := v.ColumnOffset(x, z)
	states, skyLight := v.States[columnOffset:columnOffset+v.height], v.SkyLight[columnOffset:columnOffset+v.height]
	y := v.height
	for y > 0 {
		t := &traits[states[y-1]]
		if t.Opacity > 0 || t.OccludingFaces&gamedata.Up != 0 {
			break
		}
		y--
		skyLight[y] = gamedata.MaxLight
		if t.OccludingFaces&gamedata.Down != 0 {
			break
		}
	}
	v.minSkyY[x*v.depth+z] = y
	for y, state := range states {
		if level := traits[state].Emission; level > 0 {
			v.BlockLight[columnOffset+y] = level
			v.queues[level] = append(v.queues[level], cellPos{int16(x), int16(y), int16(z)})
		}
	}
}

// enqueueSkyLight enqueues the cells with direct sky light that are adjacent to a cell without it: the lowest of
// each column, and those below the minSkyY of an adjacent column.
func (v *Volume) enqueueSkyLight() {
	minSkyYAt := func(x, z int) int { return v.minSkyY[min(max(x, 0), v.width-1)*v.depth+min(max(z, 0), v.depth-1)] }
	queue := &v.queues[gamedata.MaxLight]
	for x := range v.width {
		for z := range v.depth {
			startY := minSkyYAt(x, z)
			endY := min(max(startY+1, minSkyYAt(x-1, z), minSkyYAt(x+1, z), minSkyYAt(x, z-1), minSkyYAt(x, z+1)), v.height)
			for y := startY; y < endY; y++ {
				*queue = append(*queue, cellPos{int16(x), int16(y), int16(z)})
			}
		}
	}
}

// propagateLight drains the queues in descending light level, so that each cell is expanded once.
func (v *Volume) propagateLight(light []uint8, traits []gamedata.Traits) {
	steps := [...]struct {
		offset              cellPos
		stride              int
		exitFace, entryFace gamedata.Faces
	}{
		{cellPos{0, -1, 0}, -1, gamedata.Down, gamedata.Up},
		{cellPos{0, 1, 0}, 1, gamedata.Up, gamedata.Down},
		{cellPos{0, 0, -1}, -v.height, gamedata.North, gamedata.South},
		{cellPos{0, 0, 1}, v.height, gamedata.South, gamedata.North},
		{cellPos{-1, 0, 0}, -v.height * v.depth, gamedata.West, gamedata.East},
		{cellPos{1, 0, 0}, v.height * v.depth, gamedata.East, gamedata.West},
	}
	for level := uint8(gamedata.MaxLight); level > 1; level-- {
		for _, source := range v.queues[level] {
			i := v.ColumnOffset(int(source.x), int(source.z)) + int(source.y)
			if light[i] != level {
				continue // stale queue entry: another source has since raised light[i]
			}
			occludingFaces := traits[v.States[i]].OccludingFaces
			for s := range steps {
				step := &steps[s]
				neighbor := cellPos{source.x + step.offset.x, source.y + step.offset.y, source.z + step.offset.z}
				j := i + step.stride
				if !v.contains(neighbor) || light[j] >= level-1 || occludingFaces&step.exitFace != 0 {
					continue
				}
				t := &traits[v.States[j]]
				if attenuation := max(t.Opacity, 1); attenuation < level-light[j] && t.OccludingFaces&step.entryFace == 0 {
					light[j] = level - attenuation
					v.queues[level-attenuation] = append(v.queues[level-attenuation], neighbor)
				}
			}
		}
	}
	for level := range v.queues {
		v.queues[level] = v.queues[level][:0]
	}
}

func (v *Volume) contains(c cellPos) bool {
	return uint(c.x) < uint(v.width) && uint(c.y) < uint(v.height) && uint(c.z) < uint(v.depth)
}
