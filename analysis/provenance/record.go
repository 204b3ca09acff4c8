package provenance

import (
	"sync"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// Record holds the labels and hashes of some columns of one chunk. It is immutable. A nil *Record has no columns.
type Record struct {
	hashes       *chunkHashes               // read it with getHashes
	labelIndices *[voxel.ChunkColumns]uint8 // nil if all are 0
	labels       labelList
	// computeHashes, if not nil, supplies hashes on first use.
	computeHashes func() *chunkHashes
	hashesOnce    sync.Once
}

// chunkHashes has the parts of each columnHash in separate arrays, because its padding would add a third.
type chunkHashes struct {
	stable   [voxel.ChunkColumns]uint32
	volatile [voxel.ChunkColumns]uint16
}

func (h *chunkHashes) set(columnIndex int, hash columnHash) {
	h.stable[columnIndex], h.volatile[columnIndex] = hash.stable, hash.volatile
}

func newEmptyRecord() *Record { return &Record{hashes: new(chunkHashes)} }

// NewLazyRecord returns a record with a label for every column. It takes a tenth of the usual memory until it is first
// read, when it calls loadColumns and hashes the result.
func NewLazyRecord(blocks *voxel.Catalogue, loadColumns func() *rle.Chunk, computeLabel func(columnIndex int) Label) *Record {
	record := &Record{computeHashes: func() *chunkHashes {
		hashes := new(chunkHashes)
		for i, column := range loadColumns() {
			hashes.set(i, hashColumn(blocks, column))
		}
		return hashes
	}}
	for i := range voxel.ChunkColumns {
		label := computeLabel(i)
		record.setLabelIndex(i, record.labels.add(&label))
	}
	record.labels.clip()
	return record
}

// Resolve computes the hashes of a record from [NewLazyRecord], and releases its columns. r may be nil.
func (r *Record) Resolve() {
	if r == nil {
		return
	}
	r.hashesOnce.Do(func() {
		if r.computeHashes != nil {
			r.hashes, r.computeHashes = r.computeHashes(), nil
		}
	})
}

func (r *Record) getHashes() *chunkHashes {
	r.Resolve()
	return r.hashes
}

// getHash returns the hash of the column at columnIndex, or the zero value if r has none.
func (r *Record) getHash(columnIndex int) columnHash {
	if r == nil {
		return columnHash{}
	}
	hashes := r.getHashes()
	return columnHash{hashes.stable[columnIndex], hashes.volatile[columnIndex]}
}

func (r *Record) hasColumn(columnIndex int) bool { return r.getHash(columnIndex).stable != 0 }

func (r *Record) getLabelIndex(columnIndex int) uint8 {
	if r.labelIndices == nil {
		return 0
	}
	return r.labelIndices[columnIndex]
}

// setLabelIndex may be called only while r is under construction, and once for each columnIndex.
func (r *Record) setLabelIndex(columnIndex int, labelIndex uint8) {
	if labelIndex == 0 {
		return
	}
	if r.labelIndices == nil {
		r.labelIndices = new([voxel.ChunkColumns]uint8)
	}
	r.labelIndices[columnIndex] = labelIndex
}

// getLabel returns the label of the column at columnIndex, or the zero value if r has none.
func (r *Record) getLabel(columnIndex int) Label {
	if !r.hasColumn(columnIndex) {
		return Label{}
	}
	return r.labels.get(int(r.getLabelIndex(columnIndex)))
}

// setColumn adds a column to r, which is under construction. It must be called at most once for each columnIndex.
func (r *Record) setColumn(columnIndex int, hash columnHash, label *Label) {
	r.hashes.set(columnIndex, hash)
	r.setLabelIndex(columnIndex, r.labels.add(label))
}

// Update returns a copy of r with a new label for each of columns for which computeLabel returns true.
func (r *Record) Update(blocks *voxel.Catalogue, columns *rle.Chunk, computeLabel func(columnIndex int) (Label, bool)) *Record {
	result := newEmptyRecord()
	for i, column := range columns {
		if label, isUpdated := computeLabel(i); isUpdated {
			result.setColumn(i, hashColumn(blocks, column), &label)
		} else if r.hasColumn(i) {
			result.setColumn(i, r.getHash(i), new(r.getLabel(i)))
		}
	}
	result.labels.clip()
	return result
}

// selectSuperseded returns the columns of r that describe other cells than those of newer, or nil if there are none.
// It omits a user-defined label that newer lacks, because that was undone.
func (r *Record) selectSuperseded(newer *Record) (result *Record) {
	for i := range voxel.ChunkColumns {
		if !r.hasColumn(i) || newer.getHash(i).stable == r.getHash(i).stable {
			continue
		}
		if label := r.getLabel(i); newer.hasColumn(i) || !label.IsUserDefined() {
			if result == nil {
				result = newEmptyRecord()
			}
			result.setColumn(i, r.getHash(i), &label)
		}
	}
	return result
}

func (r *Record) hasUserLabel() bool {
	for i := 0; r != nil && i < r.labels.getCount(); i++ {
		if label := r.labels.get(i); label.IsUserDefined() {
			return true
		}
	}
	return false
}

// hasEqualUserLabels reports whether r and other agree in each column that is user-defined in either.
func (r *Record) hasEqualUserLabels(other *Record) bool {
	if !r.hasUserLabel() && !other.hasUserLabel() {
		return true // without resolving a lazy record
	}
	for i := range voxel.ChunkColumns {
		if a, b := r.getLabel(i), other.getLabel(i); (a.IsUserDefined() || b.IsUserDefined()) && a != b {
			return false
		}
	}
	return true
}
