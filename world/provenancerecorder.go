package world

import (
	"slices"

	"terrace/analysis/provenance"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
)

// provenanceRecorder computes the records of a transaction on one goroutine.
type provenanceRecorder struct {
	*Accessor
	Origins
	markedCells map[voxel.ColumnPos]cellset.HeightMask
}

// updateRecord returns record with new labels for the columns of the chunk at pos that are in areas.
func (r provenanceRecorder) updateRecord(record *provenance.Record, pos voxel.ChunkPos, areas []voxel.Area) *provenance.Record {
	chunk := r.getChunk(pos)
	if chunk.IsDamaged {
		return record
	}
	if chunk.Current == nil {
		return nil
	}
	oldColumns, newColumns := r.chunks.Columns(chunk.Initial), r.chunks.Columns(chunk.Current)
	return record.Update(r.blocks, newColumns, func(i int) (provenance.Label, bool) {
		columnPos := pos.Column(i)
		if !slices.ContainsFunc(areas, func(area voxel.Area) bool { return area.Contains(columnPos) }) {
			return provenance.Label{}, false
		}
		return r.computeLabel(columnPos, oldColumns[i], newColumns[i]), true
	})
}

// newLazyRecord returns a record with new labels for all columns of chunk. It is valid until the chunk changes again.
func (r provenanceRecorder) newLazyRecord(chunk *workset.Chunk) *provenance.Record {
	oldColumns, newColumns := r.chunks.Columns(chunk.Initial), r.chunks.Columns(chunk.Current)
	loadColumns := func() *rle.Chunk {
		columns, err := chunk.Current.Cells.Load() // capturing the cells would keep them in memory after the next change
		if err != nil {
			return new(rle.Chunk) // the hashes then match nothing, and whatever needs the cells reports the error
		}
		return columns
	}
	return provenance.NewLazyRecord(r.blocks, loadColumns, func(i int) provenance.Label {
		return r.computeLabel(chunk.Pos.Column(i), oldColumns[i], newColumns[i])
	})
}

func (r provenanceRecorder) computeLabel(pos voxel.ColumnPos, oldColumn, newColumn rle.Column) (label provenance.Label) {
	oldLabel, builtCells := r.Builds().GetLabel(pos), r.Builds().GetBuiltCells(pos)
	label.MinCaveY = r.findMinCaveY(oldLabel, oldColumn, newColumn)
	if r.GetOrigin == nil && builtCells.Empty() && !oldLabel.IsUserDefined() && r.markedCells == nil && !newColumn.ContainsCrafted(r.blocks) {
		return label // the usual case: terrain has replaced terrain
	}
	keptCells := cellset.NewHeightMask(0, voxel.MaxHeight-1)
	if oldColumn != newColumn {
		for run, oldCell := range newColumn.Diff(oldColumn) {
			if run.Cell.ID() != oldCell.ID() || r.blocks.IsCrafted(run.Cell) != r.blocks.IsCrafted(oldCell) {
				keptCells = keptCells.Subtract(cellset.NewHeightMask(run.MinY, run.MaxY))
				r.labelWrittenRun(&label, pos, run)
			}
		}
		keptCells = r.labelRewrittenCells(&label, pos, newColumn, keptCells)
	}
	keptBuiltCells := builtCells.Intersect(keptCells)
	label.Built = label.Built.Union(keptBuiltCells).Union(r.markedCells[pos])
	if oldLabel.IsUserDefined() {
		label.Unprotected = oldLabel.Unprotected.Intersect(keptCells)
		label.IsPinned = oldLabel.IsPinned && !keptBuiltCells.Empty()
	}
	return label
}

// findMinCaveY returns [provenance.Label.MinCaveY] for newColumn, which replaces oldColumn with oldLabel. Air that a
// terrain operation covers is a cave. Air that another operation covers or digs is a room.
func (r provenanceRecorder) findMinCaveY(oldLabel *provenance.Label, oldColumn, newColumn rle.Column) (minCaveY uint8) {
	if oldLabel != nil {
		minCaveY = oldLabel.MinCaveY
	}
	if oldColumn == newColumn {
		return minCaveY
	}
	oldGroundY, newGroundY := oldColumn.GroundY(r.blocks), newColumn.GroundY(r.blocks)
	for run := range newColumn.Runs() {
		if run.MinY >= newGroundY {
			break
		}
		if run.Cell != 0 || run.MaxY < oldGroundY && oldColumn.Cell(run.MinY) == 0 && oldColumn.Cell(run.MaxY) == 0 {
			continue
		}
		for run.MinY < min(run.MaxY, oldGroundY) && oldColumn.Cell(run.MinY) == 0 {
			run.MinY++ // this air was covered before
		}
		switch {
		case r.GetOrigin == nil && (minCaveY == 0 || run.MinY < int(minCaveY)):
			minCaveY = uint8(run.MinY)
		case r.GetOrigin != nil && minCaveY > 0 && run.MaxY >= int(minCaveY):
			minCaveY = uint8(run.MaxY + 1)
		}
	}
	return minCaveY
}

// labelRewrittenCells adds to label the elements of keptCells in column, which is at pos, that r.IsRewritten accepts.
// It returns the others.
func (r provenanceRecorder) labelRewrittenCells(label *provenance.Label, pos voxel.ColumnPos, column rle.Column, keptCells cellset.HeightMask) cellset.HeightMask {
	if r.IsRewritten == nil {
		return keptCells
	}
	for y := range keptCells.Intersect(cellset.NewHeightMask(r.collector.GetTargetHeights(pos))).Intersect(cellset.NewHeightMask(0, column.TopY())).All() {
		if r.IsRewritten(pos.At(y)) {
			keptCells = keptCells.Subtract(cellset.NewHeightMask(y, y))
			r.labelWrittenRun(label, pos, rle.Run{Cell: column.Cell(y), MinY: y, MaxY: y})
		}
	}
	return keptCells
}

// labelWrittenRun adds the cells of run, which the transaction has written at pos, to label.
func (r provenanceRecorder) labelWrittenRun(label *provenance.Label, pos voxel.ColumnPos, run rle.Run) {
	isCrafted := r.blocks.IsCrafted(run.Cell)
	if r.GetOrigin == nil && !isCrafted || !provenance.CanBeBuilt(r.blocks, run.Cell) {
		return
	}
	step := 1
	if r.GetOrigin == nil || r.IsUniform && r.Builds().GetBuiltCells(pos).Empty() {
		step = run.Len()
	}
	for y := run.MinY; y <= run.MaxY; y += step {
		origin := provenance.Terrain
		if r.GetOrigin != nil {
			origin = r.GetOrigin(pos.At(y), run.Cell)
		}
		if origin == provenance.Built {
			label.Built = label.Built.Union(cellset.NewHeightMask(y, y+step-1))
		} else if origin == provenance.Unknown || isCrafted {
			label.Unknown = label.Unknown.Union(cellset.NewHeightMask(y, y+step-1))
		}
	}
}
