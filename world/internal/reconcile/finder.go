package reconcile

import (
	"terrace/analysis/standing"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/internal/workset"
)

// NewPositionFinder returns a finder over the terrain as it will be after changes, which may be nil.
func (r *Reconciler) NewPositionFinder(changes workset.ChangeMap) *standing.Finder {
	return standing.NewFinder(r.state.Blocks, func(pos voxel.ChunkPos) *rle.Chunk {
		source := r.chunks.Source
		change, isChanged := changes[pos]
		state := change.After
		if !isChanged && source.GetEdited != nil {
			state, isChanged = source.GetEdited(pos)
		}
		if state != nil {
			columns, _ := state.Cells.Load() // nil on failure, which excludes the chunk
			return columns
		}
		if !isChanged {
			if columns, err := source.ReadSaved(pos, new(voxel.ClimateMap)); columns != nil || err != nil {
				return columns // a damaged chunk is excluded
			}
		}
		chunk := voxel.AcquireChunk()
		defer voxel.ReleaseChunk(chunk)
		if !r.predict(pos, chunk) {
			return nil
		}
		return rle.PackChunk(chunk)
	})
}
