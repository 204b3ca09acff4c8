package world

import (
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/prediction"
	"terrace/worldgen"
)

// Prediction returns the generator for the unsaved terrain. The first call reads a sample of chunks; the result is cached.
func (w *World) Prediction() prediction.Result { return w.files.Prediction() }

// PredictedView reads a world with each missing chunk generated, as a transaction would create it. Use it for one
// operation, such as an export: it does not reflect later changes to the set of chunks.
type PredictedView struct {
	world    *World
	generate func(voxel.ChunkPos, *voxel.Chunk)
}

// PredictedView returns a view of w. Without a trusted generator, it extrapolates missing chunks from their neighbors.
func (w *World) PredictedView() PredictedView {
	if generator := w.Prediction().Generator; generator != nil {
		return PredictedView{w, generator.GenerateChunk}
	}
	settings := gamestate.ReadTerrainSettings(w.GameState().Document)
	return PredictedView{w, worldgen.NewExtrapolator(settings, w.Catalogue().Version(), w.Chunks(), w.ReadChunk).GenerateChunk}
}

// ReadChunk is like [World.ReadChunk], and returns true unless it fails.
func (v PredictedView) ReadChunk(pos voxel.ChunkPos, into *voxel.Chunk) (bool, error) {
	isFound, err := v.world.ReadChunk(pos, into)
	if !isFound && err == nil {
		v.generate(pos, into)
	}
	return err == nil, err
}

// ReadColumns is like [World.ReadColumns], and returns columns unless it fails.
func (v PredictedView) ReadColumns(pos voxel.ChunkPos, climate *voxel.ClimateMap) (*rle.Chunk, error) {
	if columns, err := v.world.ReadColumns(pos, climate); columns != nil || err != nil {
		return columns, err
	}
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	v.generate(pos, chunk)
	*climate = chunk.Climate
	return rle.PackChunk(chunk), nil
}

// FindGroundY returns the y of the highest ground cell in the column at pos, or -1.
func (v PredictedView) FindGroundY(pos voxel.ColumnPos) (int, error) {
	chunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(chunk)
	if _, err := v.ReadChunk(pos.Chunk(), chunk); err != nil {
		return -1, err
	}
	return v.Catalogue().GroundY(&chunk.Columns[pos.Index()]), nil
}

// Catalogue returns [World.Catalogue].
func (v PredictedView) Catalogue() *voxel.Catalogue { return v.world.Catalogue() }

// GameState returns [World.GameState].
func (v PredictedView) GameState() *gamestate.Snapshot { return v.world.GameState() }

// Palette returns [World.Palette].
func (v PredictedView) Palette() voxel.Palette { return v.world.Palette() }

// Entities returns [World.Entities].
func (v PredictedView) Entities() []voxel.Entity { return v.world.Entities() }

// Details returns [World.Details].
func (v PredictedView) Details() map[voxel.BlockPos]voxel.Detail { return v.world.Details() }

// Designs returns [World.Designs].
func (v PredictedView) Designs() map[int]voxel.Design { return v.world.Designs() }
