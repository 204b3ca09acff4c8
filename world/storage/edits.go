package storage

import (
	"context"
	"maps"
	"slices"

	"terrace/analysis/provenance"
	"terrace/chunksdat"
	"terrace/internal/disk"
	"terrace/voxel"
	"terrace/world/internal/journal"
	"terrace/world/project"
)

// Edits is the unsaved state of a world.
type Edits struct {
	// Summary describes the edits in the list of backups and autosaves.
	Summary string
	// Chunks has each chunk that differs from the saved one. The value is nil for a removed chunk.
	Chunks map[voxel.ChunkPos]EditedChunk
	// GetClimateChange returns the climate of an element of Chunks if its cells equal the saved ones, and else nil.
	GetClimateChange func(voxel.ChunkPos) *voxel.ClimateMap
	// Project is the current project. It is modified if it is not [Files.Project].
	Project *project.Document
	// Provenance has the unsaved provenance records. Only an autosave stores them; see [Profile.WriteProvenance].
	Provenance []provenance.Entry
	// ForcesSnapshotUpdate makes [Files.Save] update the restart snapshot even if nothing else has changed.
	ForcesSnapshotUpdate bool
	// OnSaved is called once [Files.Terrain] returns the edited chunks.
	OnSaved func()
}

// EditedChunk is an immutable chunk. Values that are equal by == have the same contents.
type EditedChunk interface {
	Unpack(into *voxel.Chunk) error
}

// listChunks returns the sorted keys of e.Chunks, split into writtenChunks and removedChunks.
func (e Edits) listChunks() (writtenChunks, removedChunks []voxel.ChunkPos) {
	for _, pos := range slices.SortedFunc(maps.Keys(e.Chunks), voxel.ChunkPos.Compare) {
		if e.Chunks[pos] != nil {
			writtenChunks = append(writtenChunks, pos)
		} else {
			removedChunks = append(removedChunks, pos)
		}
	}
	return writtenChunks, removedChunks
}

// encodeEditedChunk unpacks source into a pooled chunk, and passes that to encode.
func encodeEditedChunk(source EditedChunk, encode func(*voxel.Chunk) ([]byte, error)) ([]byte, error) {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	if err := source.Unpack(chunk); err != nil {
		return nil, err
	}
	return encode(chunk)
}

// revision is a change to a world's files, in terms of encoded records.
type revision struct {
	summary                      string
	writtenChunks, removedChunks []voxel.ChunkPos
	// getRecord returns the record of an element of writtenChunks. It must be safe for concurrent use.
	getRecord chunksdat.RecordFunc
	// climates has the chunks of which only the climate is written.
	climates map[voxel.ChunkPos]*voxel.ClimateMap
	project  *project.Document // nil if the project file is unchanged
	// restoredBackupNumber is the number of the backup that the revision restores, or 0.
	restoredBackupNumber int
	// restoredSnapshot is the restart snapshot in that backup, or nil if it has none.
	restoredSnapshot disk.Contents
	progress         *saveProgress // may be nil
}

func (rev revision) countChunks() int {
	return len(rev.writtenChunks) + len(rev.removedChunks) + len(rev.climates)
}

func (rev revision) listChunks() []voxel.ChunkPos {
	return slices.Concat(rev.writtenChunks, rev.removedChunks, slices.SortedFunc(maps.Keys(rev.climates), voxel.ChunkPos.Compare))
}

// withProgress returns rev with its backup and the encoding of its chunks reporting to progress.
func (rev revision) withProgress(progress *saveProgress) revision {
	getRecord := rev.getRecord
	rev.progress = progress
	rev.getRecord = func(pos voxel.ChunkPos, previous []byte) ([]byte, error) {
		progress.addChunk()
		return getRecord(pos, previous)
	}
	return rev
}

// planChanges returns the file changes that apply rev to the directory of index.
// The project file is last: it is the sentinel by which recovery detects that the game has run.
func (rev revision) planChanges(index fileIndex, terrain store) ([]journal.Change, error) {
	changes, err := terrain.planChanges(rev)
	if rev.project != nil {
		changes = append(changes, journal.Change{Name: index.selectProjectName(rev.project), Contents: disk.BytesContents(rev.project.Bytes())})
	}
	return changes, err
}

// newRevision returns the revision that applies edits. Set patchesClimate only if the target files have
// the cells that f has. Encoding a chunk fails once ctx is canceled.
func (f *Files) newRevision(ctx context.Context, edits Edits, patchesClimate bool) revision {
	rev := revision{summary: edits.Summary, climates: map[voxel.ChunkPos]*voxel.ClimateMap{}}
	rev.writtenChunks, rev.removedChunks = edits.listChunks()
	if edits.Project != f.project || f.isProjectFallback {
		rev.project = edits.Project
	}
	if patchesClimate {
		rev.writtenChunks = slices.DeleteFunc(rev.writtenChunks, func(pos voxel.ChunkPos) bool {
			if climate := edits.GetClimateChange(pos); climate != nil {
				rev.climates[pos] = climate
			}
			return rev.climates[pos] != nil
		})
	}
	rev.getRecord = func(pos voxel.ChunkPos, previous []byte) ([]byte, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return encodeEditedChunk(edits.Chunks[pos], func(chunk *voxel.Chunk) ([]byte, error) { return EncodeChunk(f.blocks, pos, chunk, previous) })
	}
	return rev
}
