package features

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/worldgen/f32"
	"terrace/worldgen/rng"
)

// The methods of this file run single stages on terrain that the decorator did not generate.

// AddPockets adds the pockets of soil and rock, but no pools, to chunk, which is at pos and has rock only from minY to maxY.
func (d *Decorator) AddPockets(pos voxel.ChunkPos, chunk *voxel.Chunk, minY, maxY int) {
	b := &chunkBuffer{pos: pos, chunk: chunk, minRockY: minY, maxRockY: maxY}
	for sourcePos, corner := range b.nearbyChunks(1) {
		placeDeposits(b, d.getPockets(sourcePos).placements, corner)
	}
}

// AddOres is like [Decorator.AddPockets] for ores. It adds no solid coal, which would count as a build.
func (d *Decorator) AddOres(pos voxel.ChunkPos, chunk *voxel.Chunk, minY, maxY int) {
	addOres(d, &chunkBuffer{pos: pos, chunk: chunk, minRockY: minY, maxRockY: maxY, omitsSolidCoal: true})
}

// AddVegetation adds plants, sea life, snow and, if addsTrees is set, trees to chunk, which is at pos. It freezes no
// water. d.Vegetation must not be VegetationNewFork.
func (d *Decorator) AddVegetation(pos voxel.ChunkPos, chunk *voxel.Chunk, addsTrees bool) {
	const openSeaDistance = -64
	b := &chunkBuffer{pos: pos, chunk: chunk}
	for i := range chunk.Columns {
		b.samples[i].ShoreDistance = openSeaDistance
		if topPos := b.topPos(voxel.ChunkPos{}.Column(i)); b.cell(topPos).ID() == voxel.Grass {
			b.setCell(topPos, voxel.Dirt.Cell()) // the input of addPlants
		}
	}
	plantStages[0](d, b) // small plants also grow under trees
	if addsTrees {
		addLogs(d, b)
		addTrees(d, b)
	}
	for _, run := range plantStages[1:] {
		run(d, b)
	}
	addIvy(d, b)
	addSnowAndIce(d, b)
}

// FindBuriedCaves stores in caves, by column index, the heights at which caves pass through the chunk at pos if the
// world is solid rock. The game starts a cave on a slope. These start at any height instead, so that they do not
// depend on the terrain, and separate edits continue each other's caves. The result is complete only from minY
// to maxY.
func (d *Decorator) FindBuriedCaves(pos voxel.ChunkPos, minY, maxY int, caves *[voxel.ChunkColumns]cellset.HeightMask) {
	clear(caves[:])
	corner := pos.Column(0)
	for startPos := range (&chunkBuffer{pos: pos}).nearbyChunks(caveRadius) {
		for _, segment := range d.buriedCaveCache.GetOrCompute(startPos, func() []caveSegment { return d.listBuriedCaveSegments(startPos) }) {
			origin := segment.getOrigin(corner)
			if origin.Y+segment.shape.Max.Y < minY || origin.Y+segment.shape.Min.Y > maxY || !overlapsChunk(segment.shape, origin) {
				continue
			}
			for _, run := range segment.shape.Runs {
				if column := origin.Column().Add(int(run.X), int(run.Z)); isInChunk(column) {
					caves[column.Index()] = caves[column.Index()].Union(cellset.NewHeightMask(max(origin.Y+int(run.MinY), 0), min(origin.Y+int(run.MaxY), maxFilledY)))
				}
			}
		}
	}
}

// listBuriedCaveSegments returns the segments of the buried caves that start in the chunk at pos.
func (d *Decorator) listBuriedCaveSegments(pos voxel.ChunkPos) (segments []caveSegment) {
	const minStartY, bandHeight, slope = 60, 16, 15
	random, corner := rng.New(int32(rng.Hash(uint32(d.chunkSeed(pos, 9973))))), pos.Column(0)
	for bandY := minStartY; bandY < maxFilledY; bandY += bandHeight {
		if !random.Bool(getCaveProbability(bandY)) {
			continue
		}
		offset, direction := pickColumn(random, 0, maxLocalCoordinate), random.HorizontalVector(rng.Uniform, func() float32 { return slope })
		c := newCave(pos, random, func(f32.Point) float32 { return voxel.MaxHeight }, walker{
			pos:     f32.NewVector(corner.Add(offset.X, offset.Z).At(bandY + random.IntRange(0, bandHeight-1))),
			heading: f32.Vector{X: direction.X, Y: -9, Z: direction.Z}.Normalize(),
		})
		segments = c.appendSegments(d, segments)
	}
	return segments
}

// getCaveProbability returns the probability that a chunk has a buried cave that starts in the 16 heights from y. It
// is fitted to the fraction of generated rock that is cave at each height.
func getCaveProbability(y int) float32 {
	return f32.Lerp(0.015, 0.066, f32.InverseLerp(float32(y), 76, 140))
}
