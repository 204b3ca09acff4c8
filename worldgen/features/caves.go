package features

import (
	"terrace/voxel"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
	"terrace/worldgen/template"
)

// caveRadius is the maximum distance of a cave from its start chunk, in chunks.
const caveRadius = 2

// cave is a tunnel system carved by random walkers, one at a time. Its positions are in world coordinates.
type cave struct {
	// getHeight returns the y of the surface, above which a walker ends.
	getHeight func(f32.Point) float32
	random    *rng.Source
	center    f32.Point // center of the start chunk
	walkers   []walker  // finished, active and pending walkers
}

type walker struct {
	pos, heading              f32.Vector
	sizeClass                 int // size class of its cave segments
	pathLength, maxPathLength int
}

// startCave returns the cave that starts in the chunk at pos, or nil. Caves start only on steep slopes.
func (d *Decorator) startCave(pos voxel.ChunkPos) *cave {
	random, corner := d.newRandom(pos, 9973), pos.Column(0)
	localPos := pickColumn(random, 0, maxLocalCoordinate)
	entrancePos := corner.Add(localPos.X, localPos.Z)
	if !random.Bool(0.5) {
		return nil
	}
	heightAt := func(dx, dz int) int { return int(d.terrain.Height(f32.NewPoint(entrancePos.Add(dx, dz)))) }
	y := heightAt(0, 0)
	heading := f32.NewVector(voxel.BlockPos{X: 3 * (heightAt(3, 0) - y), Y: -9, Z: 3 * (heightAt(0, 3) - y)}).Normalize()
	if heading.Y <= -0.6 {
		return nil
	}
	return newCave(pos, random, d.terrain.Height, walker{pos: f32.NewVector(entrancePos.At(y - 1)), heading: heading})
}

// newCave returns a cave that starts in the chunk at pos. It draws the length of firstWalker.
func newCave(pos voxel.ChunkPos, random *rng.Source, getHeight func(f32.Point) float32, firstWalker walker) *cave {
	firstWalker.maxPathLength = random.IntRange(80, 240)
	return &cave{getHeight, random, f32.NewPoint(pos.Column(0).Add(voxel.ChunkSide/2, voxel.ChunkSide/2)), []walker{firstWalker}}
}

// caveCacheCapacity is in chunks, at about 1 KB each.
const caveCacheCapacity = 1024

// caveSegment is a shape of a cave, with its origin in world coordinates.
type caveSegment struct {
	shape   *template.Shape
	x, y, z int32
}

// getOrigin returns the origin of s relative to corner.
func (s caveSegment) getOrigin(corner voxel.ColumnPos) voxel.BlockPos {
	return voxel.BlockPos{X: int(s.x) - corner.X, Y: int(s.y), Z: int(s.z) - corner.Z}
}

// appendSegments runs all walkers of c, and appends their segments to segments.
func (c *cave) appendSegments(d *Decorator, segments []caveSegment) []caveSegment {
	shapes := &d.undergroundShapes().CaveSegments
	for i := 0; i < len(c.walkers); i++ {
		for w, isActive := c.walkers[i], true; isActive; isActive = c.advanceWalker(&w) {
			origin := w.pos.Floor()
			segments = append(segments, caveSegment{&shapes[w.sizeClass][c.random.IntRange(0, 2)], int32(origin.X), int32(origin.Y), int32(origin.Z)})
		}
	}
	return segments
}

func carveCaves(d *Decorator, b *chunkBuffer) {
	for pos := range b.nearbyChunks(caveRadius) {
		for _, segment := range d.getCaveSegments(pos) {
			carveSegment(d, b, segment.shape, segment.getOrigin(b.pos.Column(0)))
		}
	}
}

// getCaveSegments returns the segments of the cave that starts in the chunk at pos, if there is one.
func (d *Decorator) getCaveSegments(pos voxel.ChunkPos) []caveSegment {
	return d.caveCache.GetOrCompute(pos, func() []caveSegment {
		if c := d.startCave(pos); c != nil {
			return c.appendSegments(d, nil)
		}
		return nil
	})
}

// advanceWalker moves w by one step and reports whether it continues.
func (c *cave) advanceWalker(w *walker) bool {
	const maxWalkers, maxOffset = 12, 34
	w.pos = w.pos.Add(w.heading.Scale(2))
	w.pathLength += 2
	offset := f32.Point{X: w.pos.X - c.center.X, Z: w.pos.Z - c.center.Z}
	c.steerWalker(w, offset)
	if c.random.Bool(0.33) {
		w.sizeClass = c.pickSize()
	}
	if c.random.Bool(0.06) && len(c.walkers) < maxWalkers && w.pathLength > 20 && w.pos.Y < 58 {
		heading := flattenDirection(c.random.UnitVector(rng.DiagonalBiased))
		c.random.Int31() // the game draws a length here, which does not affect the result
		c.walkers = append(c.walkers, walker{pos: w.pos, heading: heading, sizeClass: c.pickSize(), maxPathLength: c.random.IntRange(40, 180)})
	}
	if w.pathLength >= w.maxPathLength || f32.Abs(offset.X) > maxOffset || f32.Abs(offset.Z) > maxOffset || w.pos.Y < 5 || w.pos.Y > 246 {
		return false
	}
	return w.pathLength%20 != 0 || w.pos.Y <= c.getHeight(f32.Point{X: w.pos.X, Z: w.pos.Z})+1
}

func (c *cave) steerWalker(w *walker, offset f32.Point) {
	random := c.random
	if random.Bool(0.5) {
		turn := random.UnitVector(rng.Uniform).Normalize()
		turn.X = reflectTowardCenter(turn.X, offset.X)
		turn.Z = reflectTowardCenter(turn.Z, offset.Z)
		if w.heading.Y > 0.1 && turn.Y > 0 {
			turn.Y = -turn.Y
		}
		w.heading = w.heading.Add(turn.Scale(0.5)).Normalize()
	}
	if w.pathLength > 20 && random.Bool(0.06) {
		w.heading = flattenDirection(random.UnitVector(rng.Uniform))
	}
	if w.pathLength > 20 && random.Bool(0.05) {
		w.heading.Y = 0
		w.sizeClass = min(w.sizeClass+2, template.CaveSizeCount-1)
	}
	if w.pathLength > 30 && random.Bool(0.03) {
		w.heading = f32.Vector{Y: -1}
	}
	if w.pathLength > 30 && w.pos.Y < 30 && random.Bool(0.02) {
		w.heading = f32.Vector{Y: 1}
	}
}

// reflectTowardCenter negates the steering component turn if it points away from the start chunk and offset
// exceeds 25.5 blocks.
func reflectTowardCenter(turn, offset float32) float32 {
	const steeringLimit = 25.5
	if offset > steeringLimit && turn > 0 || offset < -steeringLimit && turn < 0 {
		return -turn
	}
	return turn
}

func flattenDirection(v f32.Vector) f32.Vector {
	return f32.Vector{X: v.X, Y: v.Y * 0.33, Z: v.Z}.Normalize()
}

// pickSize returns a size class. The seventh power of a uniform draw biases it toward small sizes.
func (c *cave) pickSize() int {
	fraction := float64(c.random.FloatRange(0, 0.999))
	fractionCubed := fraction * fraction * fraction
	return int(float32(fractionCubed*fractionCubed*fraction) * template.CaveSizeCount)
}

// carveSegment sets the cells of segment at origin to air, except those for which isAdjacentToSea is true.
func carveSegment(d *Decorator, b *chunkBuffer, segment *template.Shape, origin voxel.BlockPos) {
	if !overlapsChunk(segment, origin) {
		return
	}
	b.hasCavities = true
	for _, run := range segment.Runs {
		cells := b.runCells(run, origin)
		bottomPos := voxel.BlockPos{X: origin.X + int(run.X), Y: max(origin.Y+int(run.MinY), 0), Z: origin.Z + int(run.Z)}
		for i, cell := range cells {
			if cell != 0 && !isAdjacentToSea(d, b, bottomPos.Add(0, i, 0)) {
				cells[i] = 0
			}
		}
	}
}

func isAdjacentToSea(d *Decorator, b *chunkBuffer, pos voxel.BlockPos) bool {
	const water = voxel.Cell(voxel.Water)
	if pos.Y > d.SeaLevel {
		return false
	}
	if b.cell(pos) == water || b.cell(pos.Add(0, 1, 0)) == water {
		return true
	}
	for side := range voxel.HorizontalDirectionCount {
		if getColumnOrBase(d, b, pos.Step(side, 1).Column())[pos.Y] == water {
			return true
		}
	}
	return false
}

// getColumnOrBase returns the column at the chunk-local pos. Outside the chunk it returns base terrain. The game
// reads the neighbor chunk in whatever state it is in at that time, which cannot be reproduced.
func getColumnOrBase(d *Decorator, b *chunkBuffer, pos voxel.ColumnPos) *voxel.Column {
	if isInChunk(pos) {
		return b.column(pos)
	}
	if b.outsideColumns == nil {
		b.outsideColumns = map[voxel.ColumnPos]*voxel.Column{}
	}
	column := b.outsideColumns[pos]
	if column == nil {
		column = new(voxel.Column)
		d.terrain.GenerateBaseColumn(b.pos.Column(0).Add(pos.X, pos.Z), column)
		b.outsideColumns[pos] = column
	}
	return column
}
