package tools

import (
	"cmp"
	"context"
	"slices"

	"terrace/internal/message"
	"terrace/tools/seating"
	"terrace/voxel"
	"terrace/voxel/transform"
	"terrace/world"
)

// MaxSpacing is the maximum of [Scatter.Spacing], in blocks.
const MaxSpacing = 128

// maxScatterChunkCount is the maximum number of chunks in which one [Scatter] may place copies. It limits the memory
// for their ground.
const maxScatterChunkCount = 1 << 14

// progressAfterSampling is the progress value at which all copies have a position.
const progressAfterSampling = progressTotal / 3

// minEntranceGap is the minimum gap, in blocks, between a scattered copy that has a door and any other.
const minEntranceGap = 3

// Scatter seats copies of Clips at random positions, avoiding water, builds and steep slopes. It omits the terrain
// that was copied with each clip.
type Scatter struct {
	Clips []Clip
	// Spacing is the minimum gap between the boxes of two copies, in blocks.
	Spacing int
	// CopyCount, from 1 to [MaxCopies], places that many copies and takes the clips in turn. 0 fills the selection.
	CopyCount int
	// RandomizeOrientation rotates and mirrors each copy at random. A clip with furniture is only rotated.
	RandomizeOrientation bool
	Seed                 int
}

// listVariants returns the orientations of each clip that has blocks above its ground layer.
func (op Scatter) listVariants() (variantsByClip [][]*seatedClip) {
	for _, clip := range slices.DeleteFunc(slices.Clone(op.Clips), Clip.isEmpty) {
		variants := []*seatedClip{clip.newSeatedClip(true)}
		variantCount := 8
		if len(clip.Designs) > 0 {
			variantCount = 4 // all copies share the furniture designs, so none can be mirrored
		}
		for i := 1; i < variantCount && op.RandomizeOrientation; i++ {
			variants = append(variants, clip.applyOrientation(transform.Orientation{Turns: i % 4, Mirror: i >= 4}).newSeatedClip(true))
		}
		if len(variants[0].shape.Pads) > 0 {
			variantsByClip = append(variantsByClip, variants)
		}
	}
	return variantsByClip
}

// Apply scatters the clips over selection as one undo step.
func (op Scatter) Apply(ctx context.Context, w *world.World, selection Selection, options Options) (Result, error) {
	if err := checkRange("the spacing", op.Spacing, 0, MaxSpacing); err != nil {
		return Result{}, err
	}
	if err := checkRange("the number of copies", op.CopyCount, 0, MaxCopies); err != nil {
		return Result{}, err
	}
	var notes []message.Text
	op.Clips, notes = unifyClips(op.Clips, w)
	variantsByClip := op.listVariants()
	if len(variantsByClip) == 0 {
		return Result{}, message.Errorf("there is nothing above the ground to scatter; copy a tree, a rock or a build first")
	}
	if err := op.checkSize(selection, variantsByClip); err != nil {
		return Result{}, err
	}
	progress := &progressBar{callback: options.Progress}
	options.Progress = nil
	s, err := newSeater(ctx, w, nil, options)
	if err != nil {
		return Result{}, err
	}
	defer s.tx.Rollback()
	progress.startStage(progressAfterSampling)
	sampler := newScatterSampler(op, s, selection, variantsByClip)
	copies := sampler.samplePlacements(progress.reportProgress)
	if len(copies) == 0 {
		return Result{}, cmp.Or(ctx.Err(), message.Errorf("no copy found room; choose a larger area of dry, open land that is not too steep"))
	}
	paste, err := s.newPaste(Paste{}, copies)
	if err != nil {
		return Result{}, err
	}
	s.tx.Rollback()
	columns, err := paste.selectColumns()
	if err != nil {
		return Result{}, err
	}
	progress.startStage(progressTotal)
	options.Mask, options.Progress = Mask{}, progress.reportProgress
	result, err := Apply(ctx, w, scatterPaste{paste, len(copies)}, columns, options)
	if len(copies) < op.CopyCount {
		notes = append(notes, message.New("Only %d of %d found room. For the others, choose a larger area of dry, open land.", len(copies), op.CopyCount))
	}
	result.notes = append(notes, result.notes...)
	return result, err
}

// countSlots returns an upper estimate of the number of copies of clip that fit in columnCount columns.
func (op Scatter) countSlots(columnCount int, clip *seatedClip) int {
	slotCount := columnCount / ((clip.Width + op.Spacing) * (clip.Depth + op.Spacing))
	return min(slotCount, cmp.Or(op.CopyCount, slotCount))
}

// checkSize returns an error if the copies may touch more than maxScatterChunkCount chunks. It reads no terrain.
func (op Scatter) checkSize(selection Selection, variantsByClip [][]*seatedClip) error {
	for _, variants := range variantsByClip {
		clip := variants[0]
		chunksPerCopy := float64((clip.Width+voxel.ChunkSide)*(clip.Depth+voxel.ChunkSide)) / voxel.ChunkColumns
		touchedChunkCount := min(float64(selection.Count())/voxel.ChunkColumns, chunksPerCopy*float64(op.countSlots(selection.Count(), clip)))
		if touchedChunkCount > maxScatterChunkCount {
			return message.Errorf("that is too many copies at once: at this gap the limit is an area of 2048 by 2048 blocks; choose a wider gap, or a part at a time")
		}
	}
	return nil
}

func (op Scatter) isTooClose(a, b seatedCopy) bool {
	minGap := op.Spacing
	if len(a.Entrances)+len(b.Entrances) > 0 {
		minGap = max(minGap, minEntranceGap)
	}
	return !a.getArea().Expand(minGap).Intersect(b.getArea()).Empty()
}

// isSuitableSite reports whether the site of c is dry, within the slope limit, inside selection, and free of builds
// and players. extraRelief, in blocks, raises the slope limit.
func (s *seater) isSuitableSite(c seatedCopy, selection Selection, extraRelief int) bool {
	const maxRelief = 6
	minY, maxY := voxel.MaxHeight, 0
	for _, pad := range c.NewSite().Pads {
		info := s.readColumn(pad.Pos)
		if info.GroundY < 0 || info.SurfaceY > info.GroundY || s.isMaskedOut(pad.Pos) || s.isProtected(pad.Pos, min(pad.Y, info.GroundY)) {
			return false
		}
		minY, maxY = min(minY, info.GroundY), max(maxY, info.GroundY)
	}
	heights, allowedRelief := c.getHeights(), 1
	if c.Class == seating.Build {
		allowedRelief = 2
	}
	allowedRelief = min(max(allowedRelief, (heights.High-c.Position.Y-c.GroundLayer+1)/4)+extraRelief, maxRelief)
	if c.IsFloating || maxY-minY > allowedRelief || heights.Low < 1 || heights.High+1 >= s.blocks.Version().Height() {
		return false
	}
	for pos := range c.getArea().Columns() {
		if !selection.Contains(pos) || !s.isReadable(pos) || s.isProtected(pos, min(heights.Low, minY)) || s.isOccupiedByPlayer(pos.At(heights.Low)) {
			return false
		}
	}
	return true
}

// scatterPaste is the paste of all scattered copies.
type scatterPaste struct {
	Paste
	copyCount int
}

// Name implements [Operation].
func (scatterPaste) Name() string { return "Scatter" }

func (op scatterPaste) formatSummary(r Result) message.Text {
	return selectSummary(r, message.New("Scattered %s: %s changed.", message.Count(op.copyCount, "piece"), formatChangedBlocks(r)))
}
