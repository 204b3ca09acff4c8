package tools

import (
	"context"
	"errors"
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/tools/extract"
	"terrace/tools/grading"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/transform"
	"terrace/world"
)

// Move is like [Paste.Apply], but also clears the clip's source, which must be in w. It moves the source's current
// contents, including creatures and players. If any part cannot be moved, it returns an error and leaves w
// unchanged.
func (op Paste) Move(ctx context.Context, w *world.World, options Options) (Result, error) {
	origin := op.Clip.origin
	if origin == nil || origin.blocks != w.Catalogue() {
		return Result{}, errors.New("only what was copied from this world can be moved in it")
	}
	clip, err := origin.copyAgain(ctx, w)
	if err != nil {
		return Result{}, err
	}
	op.Clip = clip.applyOrientation(op.Clip.orientation)
	if op.IsSeated {
		op.Clip = op.Clip.PrepareSeating()
	}
	source, err := op.extractSource(ctx, w)
	if err != nil {
		return Result{}, err
	}
	options.Mask = Mask{}
	if op, err = op.resolve(ctx, w, source, options); err != nil {
		return Result{}, err
	}
	targetSelection, err := op.selectColumns()
	if err != nil {
		return Result{}, err
	}
	move := moveOperation{op, source, SelectCells(source.Volume)}
	return Apply(ctx, w, move, targetSelection.Union(move.sourceColumns).Union(clip.origin.selection), options)
}

// extractSource returns what a move of op.Clip, which must be from w, removes and leaves behind.
func (op Paste) extractSource(ctx context.Context, w *world.World) (*extract.Extraction, error) {
	origin := op.Clip.origin
	switch {
	case origin.building != nil:
		return origin.building, nil
	case origin.cellMask != nil:
		return &extract.Extraction{Volume: origin.cellMask}, nil
	}
	cells, mapping := new(cellset.Set), op.Clip.newTransform(voxel.BlockPos{})
	for pos := range origin.selection.columns() {
		layers := cellset.NewHeightMask(0, op.Clip.Height-1)
		if op.IsSeated { // the margin that seating omits stays where it is
			layers = op.Clip.seated.cellMask.Column(mapping.MapBlockPos(pos.At(0)).Column())
		}
		for layer := range layers.All() {
			cells.Add(pos.At(origin.heights.Low + layer))
		}
	}
	return extract.ExtractCells(ctx, w, cells)
}

// moveOperation is the operation of [Paste.Move]: a paste that clears its source.
type moveOperation struct {
	paste         Paste
	source        *extract.Extraction
	sourceColumns Selection
}

func (moveOperation) Name() string                     { return "Cut and paste" }
func (moveOperation) markUnblendable()                 {}
func (op moveOperation) validate(w *world.World) error { return op.paste.validate(w) }

func (moveOperation) formatSummary(r Result) message.Text {
	return message.New("Moved it: %s changed.", formatChangedBlocks(r))
}

func (op moveOperation) getTargetHeights(blocks *voxel.Catalogue, pos voxel.ColumnPos) Range {
	origin, targetHeights := op.paste.Clip.origin, op.paste.getTargetHeights(blocks, pos)
	isInTarget := op.paste.Area().Contains(pos) || op.paste.ground.At(pos).Planned
	switch isInSource := origin.selection.Contains(pos); {
	case isInSource && (origin.building != nil || op.paste.clearsTrees):
		return Range{0, voxel.MaxHeight - 1}
	case isInSource && isInTarget:
		return Range{min(targetHeights.Low, origin.heights.Low), max(targetHeights.High, origin.heights.High)}
	case isInSource:
		return origin.heights
	case isInTarget:
		return targetHeights
	}
	return Range{0, -1} // only the crown of a removed tree is in this column
}

func (op moveOperation) specifiesCell(e *executor, pos voxel.BlockPos) bool {
	return op.paste.specifiesCell(e, pos)
}

func (op moveOperation) newApplyFunc(*executor) applyFunc { return op.apply }

func (op moveOperation) apply(e *executor, chunks []chunkWeights) {
	clip := op.paste.Clip
	if mapping := clip.newTransform(op.paste.Position); mapping.From == mapping.To && clip.orientation == (transform.Orientation{}) {
		return
	}
	p := newPaster(e, op.paste, true)
	e.err = op.validateMove(e, p, chunks)
	if e.err != nil {
		return
	}
	if splitsBuild(e, clip.origin) {
		e.addNote("A part of the building was outside the selection, and stayed behind.")
	}
	e.grader = grading.New(e.mayGradeChunk, func(pos voxel.ColumnPos) bool { return !op.sourceColumns.Contains(pos) && e.gradesTowards(pos) })
	e.runPasses(op.sourceColumns.toWeights(), newCellOverwritePass(Range{0, voxel.MaxHeight - 1}, func(_ *executor, pos voxel.ColumnPos, column *voxel.Column) {
		op.source.ClearColumn(pos, column)
	}))
	p.shapeGround(e, op.sourceColumns)
	p.writeClip(e, chunks, func(*executor, voxel.ColumnPos) bool { return true })
	if e.isIncomplete {
		e.err = newIncompleteMoveError(e.notes)
	}
}

func newIncompleteMoveError(notes []message.Text) error {
	const reason = "nothing was moved, because some of its blocks would be lost; choose another position, or copy it instead"
	return newIncompleteError(message.New(reason), notes)
}

// validateMove returns an error if a part of the clip cannot be moved.
func (op moveOperation) validateMove(e *executor, p *paster, chunks []chunkWeights) error {
	if p.isIncomplete {
		return newIncompleteMoveError(p.notes)
	}
	var mu sync.Mutex
	var obstacles []voxel.BlockPos
	e.runPasses(chunks, newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		if cellPos, found := p.findReplacedBuild(e, chunk); found {
			mu.Lock()
			defer mu.Unlock()
			obstacles = append(obstacles, cellPos)
		}
	}))
	slices.SortFunc(obstacles, func(a, b voxel.BlockPos) int { return a.Column().Chunk().Compare(b.Column().Chunk()) })
	isDamaged := slices.ContainsFunc(p.Clip.origin.requestedSelection.Chunks(), func(pos voxel.ChunkPos) bool { return e.accessor.Presence(pos) == world.Damaged })
	switch {
	case e.countSkipped(world.Unsaved)+e.countSkipped(world.Damaged) > 0 || isDamaged:
		return errors.New("nothing was moved, because a part of the land is damaged or not saved; choose another place, or copy it instead")
	case len(obstacles) > 0:
		return message.Errorf("nothing was moved, because something is built in the way at %v; choose another place, or %w", obstacles[0], ErrBlockedByBuild)
	}
	return nil
}

// findReplacedBuild returns the first build cell in chunk that the move would overwrite, outside its own source.
func (p *paster) findReplacedBuild(e *executor, chunk *chunkWeights) (voxel.BlockPos, bool) {
	heights := p.getHeights(p.blocks)
	for pos := range chunk.columns() {
		if !p.coversColumn(pos) || p.TerrainOptions.ClearBuilds {
			continue
		}
		source := p.getPastedColumn(pos)
		for y := heights.Low; y <= heights.High; y++ {
			if cellPos := pos.At(y); e.accessor.Builds().IsBuilt(cellPos) && !p.Clip.origin.containsCell(cellPos) && source.overwritesCell(y-p.Position.Y, e.accessor.Cell(cellPos)) {
				return cellPos, true
			}
		}
	}
	return voxel.BlockPos{}, false
}

// ErrBlockedByBuild is wrapped by the error of a move, or a paste of an indivisible clip, that would overwrite a build while
// [TerrainOptions.ClearBuilds] is false. Its text is only the last clause of that error.
var ErrBlockedByBuild = errors.New("stop protecting builds")

// splitsBuild reports whether a crafted block that origin contains is beside one outside its columns.
func splitsBuild(e *executor, origin *clipOrigin) bool {
	detector := e.accessor.Builds()
	isCrafted := func(pos voxel.BlockPos) bool {
		cell := detector.Column(pos.Column()).Cell(pos.Y)
		return e.blocks.IsCrafted(cell) && detector.IsBuilt(pos)
	}
	for pos := range origin.selection.columns() {
		for _, neighbor := range pos.Neighbors() {
			for y := origin.heights.Low; y <= origin.heights.High && !origin.selection.Contains(neighbor); y++ {
				if origin.containsCell(pos.At(y)) && isCrafted(pos.At(y)) && isCrafted(neighbor.At(y)) {
					return true
				}
			}
		}
	}
	return false
}
