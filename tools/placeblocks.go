package tools

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/placement"
	"terrace/world"
)

// PlaceBlocks changes individual cells by the game's rules: doors get an upper half, fences connect, and blocks
// that lose their support are removed. Run it with [PlaceBlocks.Apply] or [Stroke.AddBlocks].
type PlaceBlocks struct {
	Cells *cellset.Set
	// Block is written to Cells. Air clears them.
	Block voxel.Mix
	// Paint, if not nil, is a palette index that is applied to the existing blocks instead. -1 removes their
	// paint.
	Paint *int
	// OnlyReplaceable restricts the change to cells with air, liquids, low plants or snow. A wire also adds its
	// faces to an existing wire.
	OnlyReplaceable bool
	TerrainOptions  TerrainOptions
}

// Name implements [Operation].
func (op PlaceBlocks) Name() string {
	switch {
	case op.Paint != nil:
		return "Paint blocks"
	case op.Block.IsAir():
		return "Break blocks"
	}
	return "Place blocks"
}

func (PlaceBlocks) markUnblendable() {}
func (PlaceBlocks) markLiteral()     {}

func (op PlaceBlocks) validate(w *world.World) error {
	switch {
	case op.Cells == nil:
		return errors.New("PlaceBlocks.Cells is nil")
	case op.Paint != nil:
		return checkRange("the paint", *op.Paint, -1, len(voxel.Palette{})-1)
	}
	return validateMix(w, op.Block.Map(func(cell voxel.Cell) voxel.Cell {
		if cell.ID() == voxel.Furniture && w.GameState().Document.HasDesign(cell.DesignIndex()) {
			return 0 // unlike other operations, this one can place furniture
		}
		return cell
	}))
}

func (op PlaceBlocks) formatSummary(r Result) message.Text {
	if op.Paint != nil {
		return selectSummary(r, message.New("Painted %s.", formatChangedBlocks(r)))
	}
	return summarizeGeneric(r)
}

func (PlaceBlocks) excludeIntendedEffects(stats *world.ChangeStats) {
	stats.RemovedTreeCount = 0 // PlaceBlocks removes individual logs, not whole trees
}

// Apply applies op to w as one undo step.
func (op PlaceBlocks) Apply(ctx context.Context, w *world.World, options Options) (Result, error) {
	return Apply(ctx, w, op, selectAffectedColumns(op), options)
}

// AddBlocks applies op as a step of the stroke, and publishes the result to readers of the world. It does nothing
// unless the stroke was started with a [PlaceBlocks].
func (s *Stroke) AddBlocks(op PlaceBlocks) {
	if _, isPlaceBlocks := s.executor.op.(PlaceBlocks); s.isEnded || !isPlaceBlocks {
		return
	}
	s.executor.err = cmp.Or(s.executor.err, op.validate(s.executor.world))
	if s.executor.err == nil {
		s.executor.op, s.executor.apply = op, nil
		s.executor.runStep(selectAffectedColumns(op).toBlendedWeights(s.executor.ctx, 0))
		s.executor.tx.Publish()
	}
}

// selectAffectedColumns returns the columns of the cells of steps, and their four neighbors.
func selectAffectedColumns(steps ...PlaceBlocks) Selection {
	masks := map[voxel.ChunkPos]columnSet{}
	for _, step := range steps {
		for pos := range step.Cells.Columns() {
			addColumn(masks, pos)
			for _, neighbor := range pos.Neighbors() {
				addColumn(masks, neighbor)
			}
		}
	}
	return newSelection(masks)
}

func (op PlaceBlocks) newApplyFunc(*executor) applyFunc {
	return func(e *executor, chunks []chunkWeights) { applyPlacements(e, chunks, op) }
}

// applyPlacements writes the cells of all steps before it updates any neighbor, so a step may rest on a later one.
func applyPlacements(e *executor, chunks []chunkWeights, steps ...PlaceBlocks) {
	heights := WorldHeightRange(e.world)
	if slices.ContainsFunc(steps, func(op PlaceBlocks) bool {
		return op.Cells.ClippedCount() > 0 || op.Cells.Bounds().Max.Y > heights.High
	}) {
		e.addOmissionNote("Left out the part that lies outside this world's heights, 0 to %d.", heights.High)
	}
	writePass := newCellOverwritePass(heights, func(e *executor, pos voxel.ColumnPos, column *voxel.Column) {
		for i := range steps {
			for y := range steps[i].Cells.Column(pos).All() {
				if y <= heights.High {
					steps[i].placeCell(e, pos.At(y), column)
				}
			}
		}
	})
	e.runPasses(chunks, writePass, newChunkPass(1, func(e *executor, chunk *chunkWeights) {
		for pos := range chunk.columns() {
			for i := range steps {
				steps[i].updateNeighbors(e, pos)
			}
		}
	}))
}

// placeCell applies op to the cell at pos in column.
func (op PlaceBlocks) placeCell(e *executor, pos voxel.BlockPos, column *voxel.Column) {
	existingCell, newCell := column[pos.Y], op.Block.CellAt(pos)
	if op.Paint != nil {
		newCell = repaintCell(e.blocks, existingCell, *op.Paint)
	}
	isWireMerge := op.OnlyReplaceable && op.Paint == nil && existingCell.ID() == voxel.Wire && newCell.ID() == voxel.Wire
	if isWireMerge {
		newCell = mergeWires(e, existingCell, newCell)
	}
	if newCell == existingCell || op.OnlyReplaceable && !isWireMerge && !isReplaceable(e.blocks, existingCell) {
		return
	}
	if !op.TerrainOptions.ClearBuilds && e.accessor.Builds().IsBuilt(pos) {
		e.setFlag(flagProtected, pos.Column())
		return
	}
	if isExtendedPistonPart(e.blocks, existingCell) {
		e.addOmissionNote("Left an extended piston as it is, since it is several blocks long. Fill, under Shapes, can clear it whole.")
		return
	}
	if newCell.ID() == voxel.Piston {
		newCell = newCell.WithData(newCell.Data() &^ pistonExtendedBit) // no piston head is placed, so the piston must be retracted
	}
	if e.blocks.Kind(newCell) == voxel.KindDoor && op.Paint == nil {
		placeDoor(e, pos, column, newCell)
		return
	}
	column[pos.Y] = newCell
}

// mergeWires is [placement.MergeWires], with a note if the added faces do not get the paint of newWire.
func mergeWires(e *executor, existingWire, newWire voxel.Cell) voxel.Cell {
	mergedWire := placement.MergeWires(existingWire, newWire)
	if mergedWire != existingWire && mergedWire != placement.MergeWires(newWire, existingWire) {
		e.addNote("Wires that share a block have one colour, so the new one took that of the old one.")
	}
	return mergedWire
}

// pistonExtendedBit is set in the data of a piston that has a head.
const pistonExtendedBit = 1

func isExtendedPistonPart(blocks *voxel.Catalogue, cell voxel.Cell) bool {
	return blocks.Kind(cell) == voxel.KindElectric && (cell.ID() == voxel.PistonHead || cell.ID() == voxel.Piston && cell.Data()&pistonExtendedBit != 0)
}

// placeDoor writes both halves of a door into column, replacing an existing door at pos. It adds a note instead if
// there is no space or the door would stand on another.
func placeDoor(e *executor, pos voxel.BlockPos, column *voxel.Column, door voxel.Cell) {
	isDoor := func(y int) bool { return y >= 0 && e.blocks.Kind(column[y]) == voxel.KindDoor }
	lowerY := pos.Y
	if isDoor(lowerY) && isDoor(lowerY-1) {
		lowerY--
	}
	hasSpace := lowerY < WorldHeightRange(e.world).High && (isReplaceable(e.blocks, column[lowerY+1]) || isDoor(lowerY) && isDoor(lowerY+1))
	if isDoor(lowerY-1) || !hasSpace {
		e.addOmissionNote("Left out a door, which needs two free blocks above a floor.")
		return
	}
	column.Fill(lowerY, lowerY+1, door)
}

// repaintCell returns cell painted with paintIndex, or unpainted if paintIndex is negative. It returns cell
// unchanged if the version of blocks cannot represent the result.
func repaintCell(blocks *voxel.Catalogue, cell voxel.Cell, paintIndex int) voxel.Cell {
	canonicalCell := blocks.ToCanonical(cell)
	paintedCell, isPaintable := blocks.ApplyPaint(canonicalCell, max(paintIndex, 0))
	if !isPaintable {
		return cell
	}
	if paintIndex < 0 {
		paintFlag, _ := blocks.ApplyPaint(canonicalCell.ID().Cell(), 0)
		return blocks.FromCanonical(paintedCell.WithData(paintedCell.Data() &^ paintFlag.Data()))
	}
	if resultPaintIndex, isPainted := blocks.PaintIndex(blocks.FromCanonical(paintedCell)); !isPainted || resultPaintIndex != paintIndex {
		return cell
	}
	return blocks.FromCanonical(paintedCell)
}
