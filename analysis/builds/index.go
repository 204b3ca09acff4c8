package builds

import (
	"terrace/analysis/provenance"
	"terrace/voxel"
	"terrace/voxel/cellset"
)

// chunkIndex holds the built cells of one chunk. It is immutable. A nil *chunkIndex has none.
type chunkIndex struct {
	// maskNumbers holds, by column index, the index in masks plus 1, or 0 for a column without built cells.
	maskNumbers [voxel.ChunkColumns]uint16
	masks       []cellset.HeightMask
}

// getMask returns the built cells of the column with the given index, or nil if there are none.
func (x *chunkIndex) getMask(columnIndex int) *cellset.HeightMask {
	if x == nil || x.maskNumbers[columnIndex] == 0 {
		return nil
	}
	return &x.masks[x.maskNumbers[columnIndex]-1]
}

// getIndex returns the index of the chunk at pos, and computes it on first use.
func (d *Detector) getIndex(pos voxel.ChunkPos) *chunkIndex {
	c := d.getClassification(pos)
	c.indexOnce.Do(func() { c.index = d.loadIndex(pos) })
	return c.index
}

// loadIndex returns the index of the chunk at pos from d.indexCache, or else computes it.
func (d *Detector) loadIndex(pos voxel.ChunkPos) *chunkIndex {
	index, isCached := d.indexCache.get(pos)
	if !isCached {
		// An unsaved chunk reads differently from one transaction to the next.
		if reads := d.terrain.trackReads(func() { index = d.computeIndex(pos) }); !reads.hasUnstoredChunk {
			d.indexCache.put(pos, index, reads.area)
		}
	}
	return index
}

func (d *Detector) computeIndex(chunk voxel.ChunkPos) (index *chunkIndex) {
	if !d.terrain.getChunk(chunk).isStored {
		return nil
	}
	var isNatural func(columnIndex int) bool
	labels := d.getChunkLabels(chunk)
	for i := range voxel.ChunkColumns {
		label := labels.GetLabel(i)
		if label == nil && isNatural == nil {
			isNatural = d.newNaturalColumnTest(chunk)
		}
		if label.IsAllTerrain() || label == nil && isNatural(i) {
			continue
		}
		if builtCells := d.classifyColumn(chunk.Column(i), label); !builtCells.Empty() {
			if index == nil {
				index = new(chunkIndex)
			}
			index.masks = append(index.masks, builtCells)
			index.maskNumbers[i] = uint16(len(index.masks))
		}
	}
	return index
}

// classifyColumn returns the built cells of the stored column at pos, which has label.
func (d *Detector) classifyColumn(pos voxel.ColumnPos, label *provenance.Label) (builtCells cellset.HeightMask) {
	column := d.terrain.getColumn(pos)
	for r := range column.Runs() {
		if !provenance.CanBeBuilt(d.terrain.blocks, r.Cell) || d.isUniformlyNatural(pos, r, label) || label.GetOrigin(r.MinY) != provenance.Built && isVeinCoal(column, r) {
			continue
		}
		for y := r.MinY; y <= r.MaxY; y++ {
			if d.classifyCell(pos.At(y), r.Cell) {
				builtCells.Add(y)
			}
		}
	}
	return builtCells
}

// newNaturalColumnTest returns a fast test for the columns of chunk in which the heuristics find no build.
func (d *Detector) newNaturalColumnTest(chunk voxel.ChunkPos) func(columnIndex int) bool {
	summary, heights, suspectContents := d.terrain.getSummary(chunk), d.getBaseHeights(chunk), contentCrafted|contentIceOrCactus
	if summary.allContents&contentLog != 0 && len(d.getBuiltLogs(chunk)) > 0 {
		suspectContents |= contentLog
	}
	if summary.allContents&contentLeaves != 0 && len(d.getHedges(chunk)) > 0 {
		suspectContents |= contentLeaves
	}
	return func(i int) bool {
		return summary.contents[i]&suspectContents == 0 && (heights == nil || heights[i] == noStructure)
	}
}

// HasBuilds reports whether the chunk at pos has any build cell.
func (d *Detector) HasBuilds(pos voxel.ChunkPos) bool { return d.getIndex(pos) != nil }

// HasBuildAbove reports whether the column at pos has a build cell at y >= fromY.
func (d *Detector) HasBuildAbove(pos voxel.ColumnPos, fromY int) bool {
	return d.FindTopBuildY(pos, fromY) >= 0
}

// FindTopBuildY returns the y of the highest build cell at y >= minY in the column at pos, or -1.
func (d *Detector) FindTopBuildY(pos voxel.ColumnPos, minY int) int {
	if mask := d.getIndex(pos.Chunk()).getMask(pos.Index()); mask != nil {
		if _, topY := mask.Bounds(); topY >= minY {
			return topY
		}
	}
	return -1
}

// GetBuiltCells returns the heights at which the column at pos has a build cell.
func (d *Detector) GetBuiltCells(pos voxel.ColumnPos) cellset.HeightMask {
	if mask := d.getIndex(pos.Chunk()).getMask(pos.Index()); mask != nil {
		return *mask
	}
	return cellset.HeightMask{}
}

// IsBuilt reports whether the cell at pos belongs to a build.
func (d *Detector) IsBuilt(pos voxel.BlockPos) bool {
	mask := d.getIndex(pos.Column().Chunk()).getMask(pos.Column().Index())
	return mask != nil && mask.Has(pos.Y)
}
