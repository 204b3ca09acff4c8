package storage

import (
	"io"

	"terrace/chunksdat"
	"terrace/internal/disk"
	"terrace/voxel"
	"terrace/world/internal/journal"
)

// fileStore is a single terrain file, which a save patches in place.
type fileStore struct {
	chunkReader
	file   *chunksdat.File // nil if the file does not exist yet
	layout chunksdat.Layout
	name   string
}

func (s fileStore) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

func (s fileStore) viewRecord(pos voxel.ChunkPos, consumeRecord func([]byte)) (err error) {
	if s.file != nil {
		_, err = s.file.ViewRecord(pos, consumeRecord)
	}
	return err
}

func (s fileStore) canPatchClimate() bool { return s.file != nil }

func (s fileStore) planChanges(rev revision) ([]journal.Change, error) {
	if rev.countChunks() == 0 {
		return nil, nil
	}
	if s.file == nil {
		writeFile := func(w io.Writer) error { return s.layout.Write(w, rev.writtenChunks, rev.getRecord) }
		return []journal.Change{{Name: s.name, Contents: writeFile}}, nil
	}
	chunkPlan, err := s.file.PlanWrites(rev.writtenChunks, rev.removedChunks)
	if err != nil {
		return nil, err
	}
	climatePlan, err := s.file.PlanClimateWrites(rev.climates)
	if err != nil {
		return nil, err
	}
	patchFile := func(file disk.File) error {
		if err := climatePlan.Apply(file, nil); err != nil {
			return err
		}
		return chunkPlan.ApplyParallel(file, rev.getRecord)
	}
	overwrittenRanges := func(yield func(offset, length int64) bool) {
		for _, plan := range []*chunksdat.WritePlan{climatePlan, chunkPlan} {
			for offset, length := range plan.OverwrittenRanges() {
				if !yield(offset, length) {
					return
				}
			}
		}
	}
	return []journal.Change{{Name: s.name, Patch: patchFile, Overwritten: overwrittenRanges, PatchedSize: chunkPlan.Size()}}, nil
}

func (s fileStore) planRepairs(damagedChunks []voxel.ChunkPos, onLost func([]voxel.ChunkPos)) []journal.Change {
	if len(damagedChunks)+len(s.Corruptions()) == 0 {
		return nil
	}
	return []journal.Change{{Name: s.name, Contents: func(w io.Writer) error {
		lostChunks, err := s.file.Rebuild(w)
		onLost(lostChunks)
		return err
	}}}
}
