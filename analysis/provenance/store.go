package provenance

import (
	"maps"
	"slices"

	"terrace/voxel"
)

// Limits of the superseded records, which apply again after a backup is restored.
const (
	maxSupersededPerChunk = 16
	maxSupersededCount    = 8192
)

// Entry is the record of the chunk at Pos.
type Entry struct {
	Pos    voxel.ChunkPos
	Record *Record
}

// Store holds the saved and unsaved records of one world. The zero value is empty. Methods that do not modify it may
// run concurrently.
type Store struct {
	// savedEntries is in chronological order. The last entry for a chunk is current.
	savedEntries []Entry
	// savedRecords indexes savedEntries by chunk, newest first.
	savedRecords   map[voxel.ChunkPos][]*Record
	unsavedRecords map[voxel.ChunkPos]*Record
}

// NewStore returns a store with savedEntries, which are from [Store.MergeEntries].
func NewStore(savedEntries []Entry) *Store {
	s := &Store{savedEntries: savedEntries, savedRecords: map[voxel.ChunkPos][]*Record{}}
	for _, entry := range slices.Backward(savedEntries) {
		s.savedRecords[entry.Pos] = append(s.savedRecords[entry.Pos], entry.Record)
	}
	return s
}

func (s *Store) getSavedRecord(pos voxel.ChunkPos) *Record {
	if records := s.savedRecords[pos]; len(records) > 0 {
		return records[0]
	}
	return nil
}

// GetRecord returns the current record of the chunk at pos, or nil.
func (s *Store) GetRecord(pos voxel.ChunkPos) *Record {
	if record, isUnsaved := s.unsavedRecords[pos]; isUnsaved {
		return record
	}
	return s.getSavedRecord(pos)
}

// ListRecords returns the current and the superseded records of the chunk at pos, as the argument for [Match].
func (s *Store) ListRecords(pos voxel.ChunkPos) []*Record {
	records := s.savedRecords[pos]
	if record, isUnsaved := s.unsavedRecords[pos]; isUnsaved {
		return append([]*Record{record}, records[min(1, len(records)):]...)
	}
	return records
}

// SetRecord makes record, which may be nil, the current record of the chunk at pos.
func (s *Store) SetRecord(pos voxel.ChunkPos, record *Record) {
	if record == s.getSavedRecord(pos) {
		delete(s.unsavedRecords, pos)
		return
	}
	if s.unsavedRecords == nil {
		s.unsavedRecords = map[voxel.ChunkPos]*Record{}
	}
	s.unsavedRecords[pos] = record
}

// HasUnsavedRecords reports whether any current record differs from the saved one.
func (s *Store) HasUnsavedRecords() bool { return len(s.unsavedRecords) > 0 }

// HasUnsavedUserLabels reports whether the user-defined labels differ from the saved ones.
func (s *Store) HasUnsavedUserLabels() bool {
	for pos, record := range s.unsavedRecords {
		if !record.hasEqualUserLabels(s.getSavedRecord(pos)) {
			return true
		}
	}
	return false
}

// ListUnsavedEntries returns the current records that differ from the saved ones, ordered by position.
func (s *Store) ListUnsavedEntries() (entries []Entry) {
	for _, pos := range slices.SortedFunc(maps.Keys(s.unsavedRecords), voxel.ChunkPos.Compare) {
		entries = append(entries, Entry{pos, s.unsavedRecords[pos]})
	}
	return entries
}

// MergeEntries returns the current records and the newest superseded ones, in chronological order.
func (s *Store) MergeEntries() (entries []Entry) {
	entryCounts, supersededCount := map[voxel.ChunkPos]int{}, 0
	for _, entry := range slices.Backward(slices.Concat(s.savedEntries, s.ListUnsavedEntries())) {
		if entryCounts[entry.Pos] > 0 {
			if newer, isUnsaved := s.unsavedRecords[entry.Pos]; isUnsaved && entry.Record == s.getSavedRecord(entry.Pos) {
				entry.Record = entry.Record.selectSuperseded(newer)
			}
			if entry.Record == nil || entryCounts[entry.Pos] > maxSupersededPerChunk || supersededCount == maxSupersededCount {
				continue
			}
			supersededCount++
		}
		entryCounts[entry.Pos]++
		entries = append(entries, entry)
	}
	slices.Reverse(entries)
	return entries
}
