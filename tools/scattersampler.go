package tools

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"terrace/tools/seating"
	"terrace/voxel"
	"terrace/world"
)

// scatterSampler places the copies of a [Scatter] by rejection sampling. Its cost depends on the selected columns,
// and not on their bounding box.
type scatterSampler struct {
	Scatter
	seater         *seater
	selection      Selection
	variantsByClip [][]*seatedClip
	random         *rand.Rand
	copies         []seatedCopy
	// copiesByChunk lists the accepted copies that can conflict with a new one in each chunk.
	copiesByChunk map[voxel.ChunkPos][]seatedCopy
}

func newScatterSampler(op Scatter, s *seater, selection Selection, variantsByClip [][]*seatedClip) *scatterSampler {
	return &scatterSampler{
		Scatter: op, seater: s, selection: selection, variantsByClip: variantsByClip,
		random: rand.New(rand.NewPCG(uint64(op.Seed), 0)), copiesByChunk: map[voxel.ChunkPos][]seatedCopy{},
	}
}

// samplePlacements returns the accepted copies. It samples one batch of chunks at a time, so that the terrain it
// reads stays in memory.
func (s *scatterSampler) samplePlacements(progress world.Progress) []seatedCopy {
	const attemptsPerSlot, minSlotCount = 6, 8
	if s.CopyCount > 0 {
		return s.sampleFixedCount(progress)
	}
	smallestVariant := slices.MinFunc(s.variantsByClip, func(a, b []*seatedClip) int { return a[0].Width*a[0].Depth - b[0].Width*b[0].Depth })[0]
	doneColumnCount, doneAttemptCount := 0, 0
	for chunks := range slices.Chunk(s.selection.Chunks(), maxUnbatchedCount) {
		for _, chunk := range chunks {
			for _, word := range s.selection.masks[chunk] {
				doneColumnCount += bits.OnesCount64(word)
			}
		}
		slotCount := s.countSlots(doneColumnCount, smallestVariant) + minSlotCount*doneColumnCount/s.selection.Count()
		attemptCount := attemptsPerSlot*slotCount - doneAttemptCount
		if attemptCount >= len(chunks) { // most chunks will be read, so prepare them on all cores
			s.seater.runPasses(SelectChunks(chunks).toWeights(), newChunkPass(0, precomputeBuilds))
		}
		for range attemptCount {
			if s.seater.ctx.Err() != nil {
				return nil
			}
			s.tryPlacement(chunks, s.variantsByClip[s.random.IntN(len(s.variantsByClip))], 0)
		}
		doneAttemptCount += attemptCount
		progress(doneColumnCount, s.selection.Count())
	}
	return s.copies
}

// sampleFixedCount returns at most CopyCount copies. It takes the clips in turn, and skips those that have found no
// site.
func (s *scatterSampler) sampleFixedCount(progress world.Progress) []seatedCopy {
	chunks, hasFailed := s.selection.Chunks(), make([]bool, len(s.variantsByClip))
	for copyIndex := range s.CopyCount {
		if clipIndex := copyIndex % len(s.variantsByClip); !hasFailed[clipIndex] {
			hasFailed[clipIndex] = !s.placeCopy(chunks, s.variantsByClip[clipIndex])
		}
		progress(copyIndex+1, s.CopyCount)
	}
	if s.seater.ctx.Err() != nil {
		return nil
	}
	return s.copies
}

// placeCopy reports whether it has found a site for one of variants. The user expects each copy, so it accepts steeper
// sites after the level ones have failed.
func (s *scatterSampler) placeCopy(chunks []voxel.ChunkPos, variants []*seatedClip) bool {
	const attemptsPerRelief, maxExtraRelief = 400, 4
	for attempt := 0; attempt < attemptsPerRelief*(maxExtraRelief+1) && s.seater.ctx.Err() == nil; attempt++ {
		if s.tryPlacement(chunks, variants, attempt/attemptsPerRelief) {
			return true
		}
	}
	return false
}

// precomputeBuilds fills the caches of the build detector for chunk, which the serial sampling then only reads.
func precomputeBuilds(e *executor, chunk *chunkWeights) {
	e.accessor.Builds().FindStructureBase(chunk.pos.Column(0))
	e.accessor.Builds().HasBuilds(chunk.pos)
}

// tryPlacement draws a copy of one of variants in chunks. It accepts the copy if it is far enough from all others
// and its site is suitable. See isSuitableSite for extraRelief.
func (s *scatterSampler) tryPlacement(chunks []voxel.ChunkPos, variants []*seatedClip, extraRelief int) (isAccepted bool) {
	clip := variants[s.random.IntN(len(variants))]
	corner := s.drawCorner(chunks, clip)
	c := seatedCopy{clip, seating.Placement{Shape: clip.shape, Position: corner.At(0)}}
	for chunk := range c.getArea().Chunks() {
		if slices.ContainsFunc(s.copiesByChunk[chunk], func(other seatedCopy) bool { return s.isTooClose(c, other) }) {
			return false
		}
	}
	c.Placement = clip.shape.Place(s.seater.terrain, corner)
	if !s.seater.isSuitableSite(c, s.selection, extraRelief) {
		return false
	}
	s.copies = append(s.copies, c)
	for chunk := range c.getArea().Expand(max(s.Spacing, minEntranceGap)).Chunks() {
		s.copiesByChunk[chunk] = append(s.copiesByChunk[chunk], c)
	}
	return true
}

// drawCorner returns a random selected column of chunks as the minimum corner of clip. It redraws a coordinate at
// which the clip would extend beyond the bounds of the selection, so that a tight selection gets a copy.
func (s *scatterSampler) drawCorner(chunks []voxel.ChunkPos, clip *seatedClip) voxel.ColumnPos {
	drawColumn := func() voxel.ColumnPos {
		return chunks[s.random.IntN(len(chunks))].Column(s.random.IntN(voxel.ChunkColumns))
	}
	corner, bounds := drawColumn(), s.selection.Bounds()
	for !s.selection.Contains(corner) {
		corner = drawColumn()
	}
	if positionCount := max(bounds.Width-clip.Width+1, 1); corner.X-bounds.Min.X >= positionCount {
		corner.X = bounds.Min.X + s.random.IntN(positionCount)
	}
	if positionCount := max(bounds.Depth-clip.Depth+1, 1); corner.Z-bounds.Min.Z >= positionCount {
		corner.Z = bounds.Min.Z + s.random.IntN(positionCount)
	}
	return corner
}
