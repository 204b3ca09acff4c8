package builds

import (
	"terrace/analysis/provenance"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

// SetProvenance makes the recorded origins of cells take precedence over the heuristics. listRecords returns the
// argument for [provenance.Match], and must be safe for concurrent use. Call it before the first query.
func (d *Detector) SetProvenance(listRecords func(voxel.ChunkPos) []*provenance.Record) {
	d.listRecords = listRecords
}

// GetLabel returns the provenance label that applies to the column at pos, or nil. The caller must not modify it.
func (d *Detector) GetLabel(pos voxel.ColumnPos) *provenance.Label {
	return d.getChunkLabels(pos.Chunk()).GetLabel(pos.Index())
}

// getChunkLabels returns the labels that apply to the chunk at pos, or nil.
func (d *Detector) getChunkLabels(pos voxel.ChunkPos) *provenance.ChunkLabels {
	c := d.getClassification(pos)
	c.labelsOnce.Do(func() {
		if chunk := d.terrain.getChunk(pos); chunk.isStored && d.listRecords != nil {
			c.labels = provenance.Match(d.terrain.blocks, chunk.columns, d.listRecords(pos))
		}
	})
	return c.labels
}

// isRecordedAsTerrain reports whether the provenance of the cell at pos is terrain.
func (d *Detector) isRecordedAsTerrain(pos voxel.BlockPos) bool {
	return d.GetLabel(pos.Column()).GetOrigin(pos.Y) == provenance.Terrain
}

// isUniformlyNatural is a fast test for a run r of ground that has no build cell. label is that of the column at
// pos. Without a label, ground is built only from the top down.
func (d *Detector) isUniformlyNatural(pos voxel.ColumnPos, r rle.Run, label *provenance.Label) bool {
	switch {
	case !d.terrain.blocks.IsGround(r.Cell):
		return false
	case label == nil:
		return !d.classifyCell(pos.At(r.MaxY), r.Cell)
	}
	return label.Built.Union(label.Unknown).Intersect(cellset.NewHeightMask(r.MinY, r.MaxY)).Empty()
}

// findLabeledStructureBase implements [Detector.FindStructureBase] for the column at pos, which has a label.
func (d *Detector) findLabeledStructureBase(pos voxel.ColumnPos) (baseY int, isStructure bool) {
	for r := range d.terrain.getColumn(pos).RunsBackward() {
		for y := r.MaxY; y >= r.MinY && d.terrain.blocks.IsGround(r.Cell); y-- {
			if !d.isBuiltGround(pos.At(y)) {
				return y, isStructure
			}
			isStructure = true
		}
	}
	return -1, isStructure
}

// isBuiltGround reports whether the ground cell at pos is built, regardless of whether its block is crafted.
func (d *Detector) isBuiltGround(pos voxel.BlockPos) bool {
	if origin := d.GetLabel(pos.Column()).GetOrigin(pos.Y); origin != provenance.Unknown {
		return origin == provenance.Built
	}
	baseY, isStructure := d.inferStructureBase(pos.Column())
	return isStructure && pos.Y > baseY
}
