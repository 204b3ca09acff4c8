package tools

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"terrace/internal/message"
	"terrace/internal/parallel"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// DefaultWorldSize is the side length, in blocks, of the area that a new world stores. The game generates the
// terrain outside it.
const DefaultWorldSize = 64

// NewWorld creates a world that has no path until it is saved; see [world.New].
func NewWorld(ctx context.Context, o NewWorldOptions, progress world.Progress) (*world.World, error) {
	w, err := o.createEmptyWorld()
	if err != nil {
		return nil, err
	}
	if err := o.generateTerrain(ctx, w, progress); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// createEmptyWorld returns a world with the settings of o and no chunks.
func (o NewWorldOptions) createEmptyWorld() (*world.World, error) {
	if err := cmp.Or(gamestate.ValidateName(o.Name), o.validateTerrain()); err != nil {
		return nil, err
	}
	return world.New(gamestate.InitialSettings{Name: o.Name, Version: o.Version, Terrain: o.Terrain(), SeedText: o.SeedText})
}

// generateTerrain stores the initial chunks in w and sets its spawn point.
func (o NewWorldOptions) generateTerrain(ctx context.Context, w *world.World, progress world.Progress) error {
	minY, maxY := GroundHeightRange(w)
	if o.TerrainKind != GeneratedTerrain {
		if err := checkRange("the height", o.Level, minY+1, maxY-2); err != nil {
			return err
		}
	}
	if block := w.Catalogue().Block(o.Ground); o.TerrainKind == FlatTerrain && (block.Transparent || block.Kind == voxel.KindContainer || block.Kind == voxel.KindUnknown) {
		return message.Errorf("a flat world cannot be made of %s; choose a plain solid block", block.Name)
	}
	generator, spawnPos := o.Preview()
	size := max(o.Size, 1)
	area := cmp.Or(o.Area, voxel.Area{Min: spawnPos.Add(-size/2, -size/2), Width: size, Depth: size})
	if err := CheckSize(area); err != nil {
		return err
	}
	if !area.Contains(spawnPos) {
		return message.Errorf("the spawn point %v lies outside the area %v; choose one inside it", spawnPos, area)
	}
	tx := w.Begin("New world")
	defer tx.Rollback()
	tx.RecordProvenance(func(*world.Accessor) world.Origins { return world.Origins{} })
	chunks := slices.Collect(area.Chunks())
	counter := parallel.ProgressCounter{Total: len(chunks), Report: progress}
	tx.RunParallel(ctx, getChunkAreas(chunks), func(worker *world.Accessor, i int) {
		chunk, generatedPos := voxel.AcquireChunk(), chunks[i]
		defer voxel.ReleaseChunk(chunk)
		if o.TerrainKind != GeneratedTerrain {
			generatedPos = voxel.ChunkPos{X: 1000, Z: 1000} // copy an inland chunk, so that area never contains the flat world's ocean
		}
		generator.GenerateChunk(generatedPos, chunk)
		worker.PutChunk(chunks[i], chunk)
		counter.Add(1)
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	if o.TerrainKind == VoidTerrain {
		const platformRadius = 4
		for pos := range spawnPos.Area().Expand(platformRadius).Intersect(area).Columns() {
			tx.SetCell(pos.At(o.Level), voxel.Granite.Cell())
		}
	}
	if _, err := entities.SetSpawnNear(ctx, tx, spawnPos, area.Contains); err != nil {
		return err
	}
	if _, err := tx.Commit(ctx, nil); err != nil {
		return err
	}
	return world.FinishBulkLoad(w)
}
