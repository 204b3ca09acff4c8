package storage

import (
	"cmp"
	"io"
	"path"
	"slices"

	"terrace/internal/parallel"
	"terrace/regions"
	"terrace/voxel"
	"terrace/world/internal/journal"
)

// regionStore is a directory of region files. A save rewrites each changed file.
type regionStore struct {
	*regions.Directory
	name string
}

func (regionStore) Close() error { return nil }

func (s regionStore) viewRecord(pos voxel.ChunkPos, consumeRecord func([]byte)) error {
	record, err := s.ReadRecord(pos)
	if record != nil {
		consumeRecord(record)
	}
	return err
}

func (regionStore) canPatchClimate() bool { return false }

func (s regionStore) planChanges(rev revision) ([]journal.Change, error) {
	changedRegions := map[regions.Pos]bool{}
	groupByRegion := func(chunks []voxel.ChunkPos) map[regions.Pos][]voxel.ChunkPos {
		groups := map[regions.Pos][]voxel.ChunkPos{}
		for _, pos := range chunks {
			region := regions.PosOf(pos)
			changedRegions[region] = true
			groups[region] = append(groups[region], pos)
		}
		return groups
	}
	writtenByRegion, removedByRegion := groupByRegion(rev.writtenChunks), groupByRegion(rev.removedChunks)
	getRecord := func(pos voxel.ChunkPos) ([]byte, error) { return rev.getRecord(pos, nil) }
	return s.planRewrites(changedRegions, func(w io.Writer, region regions.Pos) error {
		records, i := map[voxel.ChunkPos][]byte{}, 0
		for _, pos := range removedByRegion[region] {
			records[pos] = nil
		}
		for record, err := range parallel.MapOrdered(slices.Values(writtenByRegion[region]), getRecord) {
			if err != nil {
				return err
			}
			records[writtenByRegion[region][i]] = record
			i++
		}
		return s.Rewrite(w, region, records)
	}), nil
}

func (s regionStore) planRepairs(damagedChunks []voxel.ChunkPos, onLost func([]voxel.ChunkPos)) []journal.Change {
	corruptRegions := map[regions.Pos]bool{}
	for _, pos := range damagedChunks {
		corruptRegions[regions.PosOf(pos)] = true
	}
	for _, corruption := range s.Corruptions() {
		if region, ok := regions.ParseFileName(corruption.File); ok {
			corruptRegions[region] = true
		}
	}
	return s.planRewrites(corruptRegions, func(w io.Writer, region regions.Pos) error {
		lostChunks, err := s.Rebuild(w, region)
		onLost(lostChunks)
		return err
	})
}

// planRewrites returns one change for each element of regionSet, ordered by file name.
func (s regionStore) planRewrites(regionSet map[regions.Pos]bool, writeRegion func(io.Writer, regions.Pos) error) []journal.Change {
	var changes []journal.Change
	for region := range regionSet {
		contents := func(w io.Writer) error { return writeRegion(w, region) }
		changes = append(changes, journal.Change{Name: path.Join(s.name, s.FileName(region)), Contents: contents})
	}
	slices.SortFunc(changes, func(a, b journal.Change) int { return cmp.Compare(a.Name, b.Name) })
	return changes
}
