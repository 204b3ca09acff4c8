package tools

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"sync/atomic"

	"terrace/analysis/trees"
	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/furniture"
	"terrace/world"
)

// paster holds the state of a paste, which persists between the steps of a stroke.
type paster struct {
	Paste
	*operationState
	treeMover     *treeMover
	converter     *cellConverter
	designIndexes map[int]int // maps the clip's design indexes to those of the target world
}

// newPaster imports the clip's furniture designs and registers the transfer with the transaction. Call it once per
// transaction.
func newPaster(e *executor, op Paste, isMove bool) *paster {
	p := &paster{Paste: op, operationState: e.operationState, converter: newCellConverter(op.Clip, e.world), treeMover: newTreeMover(e.blocks, op.TerrainOptions)}
	losses, approximations := op.describeConversion(e.ctx, e.world)
	e.notes = slices.Concat(losses, approximations)
	e.isIncomplete = len(losses) > 0
	if furniture.CheckVersion(e.blocks.Version()) == nil {
		p.designIndexes = e.tx.ImportDesigns(p.converter.convertDesigns(op.Clip.Designs))
	}
	transfer := world.Transfer{ConvertItem: p.convertItem, RemovesSource: isMove, ContainsSource: p.isSourcePasted, ContainsTarget: p.hasWritten}
	if origin := op.Clip.origin; origin != nil {
		transfer.Source, transfer.Transform = origin.project, op.Clip.newTransform(op.Position)
	}
	e.tx.SetTransfer(transfer)
	return p
}

// isSourcePasted reports whether the cell at pos in the clip's source world has been pasted.
func (p *paster) isSourcePasted(pos voxel.BlockPos) bool {
	if !p.Clip.origin.containsCell(pos) {
		return false
	}
	targetPos, heights := p.Clip.newTransform(p.Position).MapBlockPos(pos), p.getHeights(p.blocks)
	return p.hasFlag(flagPasted, targetPos.Column()) && !heights.excludes(targetPos.Y)
}

// hasBlock reports whether the clip has a non-air cell at the world position pos.
func (p *paster) hasBlock(pos voxel.BlockPos) bool {
	heights := p.getHeights(p.blocks)
	return p.coversColumn(pos.Column()) && !heights.excludes(pos.Y) && p.Clip.Column(pos.X-p.Position.X, pos.Z-p.Position.Z)[pos.Y-p.Position.Y] != 0
}

// hasWritten reports whether a non-air cell of the clip has been pasted at pos.
func (p *paster) hasWritten(pos voxel.BlockPos) bool {
	return p.hasBlock(pos) && p.hasFlag(flagPasted, pos.Column())
}

func (p *paster) convertItem(item voxel.Cell) voxel.Cell {
	return p.remapDesign(p.converter.convertItem(item))
}

// remapDesign returns cell with its furniture design index in the target world, or planks if the design could not
// be imported.
func (p *paster) remapDesign(cell voxel.Cell) voxel.Cell {
	if cell.ID() != voxel.Furniture {
		return cell
	}
	if designIndex, ok := p.designIndexes[cell.DesignIndex()]; ok {
		return cell.WithDesignIndex(designIndex)
	}
	if _, hasDesign := p.Clip.Designs[cell.DesignIndex()]; !hasDesign && p.converter.sourceBlocks == p.converter.targetBlocks {
		return cell // the design is unreadable, but its index is valid in the source world
	}
	p.addOmissionNote("Some furniture became planks, because this world cannot take its design.")
	return voxel.Planks.Cell()
}

// writeColumn writes the clip's cells for pos into column.
func (p *paster) writeColumn(pos voxel.ColumnPos, column *voxel.Column) {
	heights, source := p.getHeights(p.blocks), p.getPastedColumn(pos)
	if !p.Clip.IsDense() { // a copy spans few of the layers of its group
		minLayer, maxLayer := p.Clip.cellMask.Column(pos.Add(-p.Position.X, -p.Position.Z)).Bounds()
		heights = Range{max(heights.Low, p.Position.Y+minLayer), min(heights.High, p.Position.Y+maxLayer)}
	}
	var previousCell, convertedCell voxel.Cell
	for y := heights.Low; y <= heights.High; y++ {
		if !source.overwritesCell(y-p.Position.Y, column[y]) {
			continue
		}
		if cell := source.cells[y-p.Position.Y]; cell != previousCell {
			previousCell, convertedCell = cell, p.remapDesign(p.converter.convertCell(cell))
		}
		column[y] = convertedCell
	}
}

func (op Paste) newApplyFunc(e *executor) applyFunc { return newPaster(e, op, false).apply }

func (p *paster) apply(e *executor, chunks []chunkWeights) {
	heights := p.getHeights(e.blocks)
	replacedDetails := p.findReplacedDetails()
	p.shapeGround(e, Selection{})
	p.writeClip(e, chunks, func(e *executor, pos voxel.ColumnPos) bool {
		var column voxel.Column
		e.accessor.ReadColumn(pos, &column)
		newColumn := column
		p.writeColumn(pos, &newColumn)
		isSafe := newColumn == column || p.Clip.isSparse && !replacesBuild(e, pos, &column, &newColumn)
		return isSafe && !containsColumn(replacedDetails, pos) || !e.protectIfBuilt(pos, heights.Low, p.TerrainOptions)
	})
	if p.Clip.IsIndivisible && e.err == nil {
		e.err = p.checkComplete(e, chunks)
	}
}

// checkComplete returns an error if any block of the clip has been left out.
func (p *paster) checkComplete(e *executor, chunks []chunkWeights) error {
	if e.isIncomplete {
		return newIncompleteError(message.New("nothing was pasted, because it works only as a whole"), e.notes)
	}
	if e.countSkipped(world.Unsaved)+e.countSkipped(world.Damaged) > 0 {
		return errors.New("nothing was pasted, because a part of the land is damaged or not saved; choose another place")
	}
	for i := range chunks {
		for pos := range chunks[i].columns() {
			if p.coversColumn(pos) && e.hasFlag(flagProtected, pos) && !e.hasFlag(flagPasted, pos) {
				return message.Errorf("nothing was pasted, because something is built in the way at %v; choose another place, or %w", pos, ErrBlockedByBuild)
			}
		}
	}
	return nil
}

// newIncompleteError returns an error with one line for reason, and one for each of notes, which list the losses.
func newIncompleteError(reason message.Text, notes []message.Text) error {
	return message.Errorf("%s", message.JoinLines(append([]message.Text{reason}, notes...)...))
}

// replacesBuild reports whether a build cell of the column at pos differs between oldColumn and newColumn.
func replacesBuild(e *executor, pos voxel.ColumnPos, oldColumn, newColumn *voxel.Column) bool {
	for y, cell := range oldColumn {
		if cell != newColumn[y] && isBuiltCell(e, pos.At(y), cell) {
			return true
		}
	}
	return false
}

// findReplacedDetails returns the columns in which the clip would change the contents of a container or the text
// of a sign.
func (p *paster) findReplacedDetails() map[voxel.ChunkPos]columnSet {
	columns := map[voxel.ChunkPos]columnSet{}
	for pos, existingDetail := range p.world.Details() {
		pastedDetail := p.Clip.Details[pos.Add(-p.Position.X, -p.Position.Y, -p.Position.Z)]
		if p.hasBlock(pos) && !reflect.DeepEqual(pastedDetail, existingDetail) {
			addColumn(columns, pos.Column())
		}
	}
	return columns
}

// writeClip pastes the clip into the columns for which isAllowed returns true.
func (p *paster) writeClip(e *executor, chunks []chunkWeights, isAllowed func(*executor, voxel.ColumnPos) bool) {
	if p.clearsTrees {
		p.removeObstructingTrees(e)
	}
	defer e.clearHeightChanges(chunks)
	p.treeMover.trimCache()
	selectPass := newChunkPass(0, func(e *executor, chunk *chunkWeights) {
		e.chunkTable[chunk.pos].flags[flagPastePending] = nil
		for pos, w := range chunk.columns() {
			if w.isActive() && p.coversColumn(pos) && !e.hasFlag(flagPasted, pos) && isAllowed(e, pos) {
				e.setFlag(flagPastePending, pos)
				e.setFlag(flagPasted, pos)
			}
		}
	})
	removalPasses := p.treeMover.newRemovalPasses(func(e *executor, pos voxel.ColumnPos, _ weight, groundY int) bool {
		return e.hasFlag(flagPastePending, pos) && p.cutsTrunk(e, pos, groundY)
	})
	var foundationCount atomic.Int64
	writePass := newCellOverwritePass(p.getHeights(p.blocks), func(e *executor, pos voxel.ColumnPos, column *voxel.Column) {
		if e.hasFlag(flagPastePending, pos) {
			p.writeColumn(pos, column)
			foundationCount.Add(int64(p.fillFoundation(e, pos, column)))
		}
	})
	e.runPasses(chunks, slices.Concat([]pass{selectPass}, removalPasses, []pass{writePass})...)
	p.adaptForeignCells(e, chunks)
	if foundationCount.Load() > 0 {
		p.addNote("Laid %s of cobblestone as a foundation.", message.Count(int(foundationCount.Load()), "block"))
	}
	p.writeDetails(e)
	p.miswiredChips = p.findMiswiredChips(e)
}

// writeDetails sets the details of the cells that have been written, and adds the clip's creatures.
func (p *paster) writeDetails(e *executor) {
	details, omittedCreatureCount, omittedItemCount := map[voxel.BlockPos]voxel.Detail{}, 0, 0
	offsets := slices.SortedFunc(maps.Keys(p.Clip.Details), voxel.BlockPos.Compare)
	for _, offset := range offsets {
		detail, pos := p.Clip.Details[offset], p.Position.Add(offset.X, offset.Y, offset.Z)
		if p.hasWritten(pos) && !detail.HasOnlyCreatures() {
			detail.Creatures = nil
			details[pos] = detail
		} else if origin := p.Clip.origin; origin == nil || origin.project == nil && !origin.hasLostEntries { // otherwise the items are still in their world
			for _, stack := range detail.Items {
				omittedItemCount += stack.Count
			}
		}
	}
	for _, offset := range offsets {
		creatures := p.Clip.Details[offset].Creatures
		if creatures == nil {
			continue
		}
		if pos, found := p.findCreaturePosition(e, p.Position.Add(offset.X, offset.Y, offset.Z)); found {
			detail := details[pos]
			detail.Creatures = slices.Concat(detail.Creatures, creatures)
			details[pos] = detail
		} else {
			omittedCreatureCount += len(creatures)
		}
	}
	for pos, detail := range details {
		e.accessor.SetDetail(pos, detail)
	}
	if omittedItemCount > 0 {
		p.addNote("Left out %s, because nothing was pasted there.", message.Count(omittedItemCount, "item"))
	}
	if omittedCreatureCount > 0 {
		p.addNote("Left out %s, because nothing was pasted there.", message.Count(omittedCreatureCount, "creature"))
	}
}

// findCreaturePosition returns the first free cell at or above pos. In a column that was not pasted, as around a seated
// build, the search starts at the ground.
func (p *paster) findCreaturePosition(e *executor, pos voxel.BlockPos) (_ voxel.BlockPos, found bool) {
	if !e.isReadable(pos.Column()) {
		return pos, false
	}
	if !p.hasFlag(flagPasted, pos.Column()) {
		pos.Y = e.accessor.GroundY(pos.Column()) + 1
	}
	for pos.Y = max(pos.Y, 1); pos.Y < p.blocks.Version().Height(); pos.Y++ {
		if block := p.blocks.Block(e.accessor.Cell(pos).ID()); !block.Collides || block.Kind == voxel.KindDoor {
			return pos, true
		}
	}
	return pos, false
}

// cutsTrunk reports whether the clip replaces a log of the trunk at pos, or removes the ground under it.
func (p *paster) cutsTrunk(e *executor, pos voxel.ColumnPos, groundY int) bool {
	if basePos := pos.At(groundY + 1); !e.isNaturalLog(basePos, e.accessor.Cell(basePos)) {
		return false
	}
	var column voxel.Column
	e.accessor.ReadColumn(pos, &column)
	newColumn := column
	p.writeColumn(pos, &newColumn)
	for y := groundY + 1; y < voxel.MaxHeight && trees.IsLog(e.blocks, column[y]); y++ {
		if newColumn[y] != column[y] {
			return true
		}
	}
	return !p.blocks.Block(newColumn[groundY].ID()).Collides
}

// isBuiltCell reports whether cell, the current cell at pos, belongs to a build. It is false for a cell that the
// transaction has cleared.
func isBuiltCell(e *executor, pos voxel.BlockPos, cell voxel.Cell) bool {
	return cell != 0 && e.accessor.Builds().IsBuilt(pos)
}
