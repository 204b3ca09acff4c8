package provenance

import (
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/voxel/rle"
)

// ChunkLabels holds the labels that apply to the columns of one chunk. It is immutable. A nil *ChunkLabels has none.
type ChunkLabels struct {
	// labelNumbers holds, by column index, the index in labels plus 1, or 0 for a column without a label.
	labelNumbers [voxel.ChunkColumns]uint16
	labels       []Label
}

// GetLabel returns the label of the column at columnIndex, or nil if c has none. The caller must not modify it.
func (c *ChunkLabels) GetLabel(columnIndex int) *Label {
	if c == nil || c.labelNumbers[columnIndex] == 0 {
		return nil
	}
	return &c.labels[c.labelNumbers[columnIndex]-1]
}

// Match returns the labels that apply to columns. records holds the records of their chunk, newest first; each
// column gets its label from the first one whose hash matches.
func Match(blocks *voxel.Catalogue, columns *rle.Chunk, records []*Record) *ChunkLabels {
	if len(records) == 0 {
		return nil
	}
	result, distinctLabels := new(ChunkLabels), new(labelList)
	for i, column := range columns {
		if label, found := matchColumn(blocks, column, i, records); found {
			result.labelNumbers[i] = uint16(distinctLabels.add(&label)) + 1
		}
	}
	result.labels = make([]Label, distinctLabels.getCount())
	for i := range result.labels {
		result.labels[i] = distinctLabels.get(i)
	}
	return result
}

// matchColumn implements [Match] for column, which has the given index.
func matchColumn(blocks *voxel.Catalogue, column rle.Column, index int, records []*Record) (label Label, found bool) {
	hash := hashColumn(blocks, column)
	for _, record := range records {
		recordedHash := record.getHash(index)
		if recordedHash.stable != hash.stable {
			continue
		}
		label = record.getLabel(index)
		if recordedHash.volatile != hash.volatile {
			label.Unknown = label.Unknown.Union(findVolatileCells(blocks, column).Subtract(label.Built).Subtract(label.Unprotected))
		}
		return label, true
	}
	newestLabel := records[0].getLabel(index)
	otherCells := cellset.NewHeightMask(0, voxel.MaxHeight-1).Subtract(newestLabel.Built)
	return Label{Built: newestLabel.Built, Unknown: otherCells, IsPinned: true}, newestLabel.IsPinned
}
