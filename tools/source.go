package tools

import (
	"cmp"
	"context"
	"slices"

	"terrace/internal/parallel"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// Source is a readable world: a *[world.World], or a [world.PredictedView], which also provides unsaved chunks.
// ReadChunk must be safe for concurrent use.
type Source interface {
	ReadChunk(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error)
	Catalogue() *voxel.Catalogue
	Palette() voxel.Palette
	Details() map[voxel.BlockPos]voxel.Detail
	Designs() map[int]voxel.Design
}

// projectSource is a [Source] with a project file, whose entries a paste copies.
type projectSource interface {
	GameState() *gamestate.Snapshot
}

var _, _ projectSource = (*world.World)(nil), world.PredictedView{}

// readColumns calls visit for each column of selection in order, skipping missing and damaged chunks. The column is
// valid only during the call. The chunks are read on all cores.
func readColumns(ctx context.Context, src Source, selection Selection, progress world.Progress, visit func(voxel.ColumnPos, *voxel.Column, voxel.Climate)) error {
	readChunk := func(pos voxel.ChunkPos) (*voxel.Chunk, error) {
		chunk := voxel.AcquireChunk()
		found, err := src.ReadChunk(pos, chunk)
		if found && err == nil {
			return chunk, nil
		}
		voxel.ReleaseChunk(chunk)
		if voxel.IsDamage(err) {
			return nil, nil
		}
		return nil, err
	}
	chunks, doneCount := selection.Chunks(), 0
	for chunk, err := range parallel.MapOrdered(slices.Values(chunks), readChunk) {
		if progress != nil {
			progress(doneCount, len(chunks))
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		pos := chunks[doneCount]
		doneCount++
		if chunk == nil {
			continue
		}
		set := selection.masks[pos]
		for i := range chunk.Columns {
			if set.has(i) {
				visit(pos.Column(i), &chunk.Columns[i], chunk.Climate[i])
			}
		}
		voxel.ReleaseChunk(chunk)
	}
	return nil
}
