package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"terrace/analysis/stability"
	"terrace/internal/message"
	"terrace/tools/adaptation"
	"terrace/tools/entities"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// TerrainImport describes external terrain that is imported into a new world at its original coordinates.
type TerrainImport struct {
	// Terrain must use the IDs of the latest version. Its Details method is called after all chunks are read.
	Terrain Source
	Chunks  []voxel.ChunkPos
	// Area, if not empty, restricts the import to its columns.
	Area voxel.Area
	// Spawn is the preferred spawn column. The nearest solid, dry ground is used.
	Spawn voxel.ColumnPos
}

// ImportResult describes the world that [TerrainImport.NewWorld] has created.
type ImportResult struct {
	Spawn voxel.BlockPos
	// Report lists the changes that make the terrain stable, and what the project file could not hold.
	Report message.Report
}

// NewWorld creates a world as [NewWorld] does, but with the imported terrain instead of options.Area and
// options.Spawn. It blends the generated terrain into the import's edge, and repairs what the game would change by
// itself.
func (t TerrainImport) NewWorld(ctx context.Context, options NewWorldOptions, progress world.Progress) (*world.World, ImportResult, error) {
	options.SeedText = fmt.Sprint(gamestate.ImportedSeedPrefix, options.Seed)
	w, err := options.createEmptyWorld()
	if err != nil {
		return nil, ImportResult{}, err
	}
	importer := &terrainImporter{TerrainImport: t, world: w, importFootprint: importFootprint{t.Area, map[voxel.ChunkPos]bool{}}, spawnCandidate: spawnCandidate{squaredDistance: math.MaxInt}}
	var result ImportResult
	result.Report.Notes, err = importer.loadChunks(ctx, newStageProgress(progress, 0))
	if err == nil && options.TerrainKind != VoidTerrain {
		err = blendBorder(ctx, w, importer.importFootprint)
	}
	if err == nil {
		result.Report.Rows, err = importer.repairHazards(ctx, newStageProgress(progress, 1))
	}
	if err == nil {
		result.Spawn, err = importer.setSpawn(ctx)
	}
	if err == nil {
		err = world.FinishBulkLoad(w)
	}
	if err != nil {
		return nil, ImportResult{}, errors.Join(err, w.Close())
	}
	return w, result, nil
}

// newStageProgress returns a function that reports one stage of an import to progress, which may be nil.
// stageIndex is 0 for loading and 1 for repairing, which take about equally long.
func newStageProgress(progress world.Progress, stageIndex int) world.Progress {
	const stageCount, stepsPerStage = 2, 1000
	if progress == nil {
		return nil
	}
	return func(done, total int) {
		progress(stageIndex*stepsPerStage+done*stepsPerStage/max(total, 1), stageCount*stepsPerStage)
	}
}

// terrainImporter holds the state of a running [TerrainImport].
type terrainImporter struct {
	TerrainImport
	world *world.World

	mu sync.Mutex // guards the fields below while chunks load
	importFootprint
	spawnCandidate spawnCandidate
}

// spawnCandidate is a non-empty imported column and its distance to [TerrainImport.Spawn].
type spawnCandidate struct {
	squaredDistance int
	column          voxel.ColumnPos
}

func (c spawnCandidate) compare(other spawnCandidate) int {
	return cmp.Or(cmp.Compare(c.squaredDistance, other.squaredDistance), c.column.At(0).Compare(other.column.At(0)))
}

// loadChunks writes the imported chunks and their details into the world. It returns notes about details that were
// left out.
func (im *terrainImporter) loadChunks(ctx context.Context, progress world.Progress) ([]message.Text, error) {
	generatedSource := im.world.PredictedView()
	chunks := slices.DeleteFunc(slices.Clone(im.Chunks), func(pos voxel.ChunkPos) bool { return !im.Area.Empty() && im.Area.Intersect(pos.Area()).Empty() })
	entryBlocks, err := world.BulkLoad(ctx, im.world, SortForReading(chunks), func(pos voxel.ChunkPos, chunk *voxel.Chunk) (bool, error) {
		found, err := im.readChunk(pos, chunk, generatedSource)
		if found && err == nil {
			im.recordChunk(pos, chunk)
		}
		return found, err
	}, progress)
	switch {
	case err != nil:
		return nil, err
	case im.spawnCandidate.squaredDistance == math.MaxInt:
		return nil, ErrEmptyImport
	}
	tx := im.world.Begin("Import")
	defer tx.Rollback()
	designIndexes := tx.ImportDesigns(im.Terrain.Designs())
	for _, pos := range slices.SortedFunc(maps.Keys(entryBlocks), compareByChunk) {
		cell := entryBlocks[pos]
		if cell.ID() == voxel.Furniture {
			cell = cell.WithDesignIndex(designIndexes[cell.DesignIndex()])
		}
		tx.SetCell(pos, cell)
	}
	for pos, detail := range im.Terrain.Details() {
		if im.isInArea(pos.Column()) {
			tx.SetDetail(pos, detail)
		}
	}
	result, err := tx.Commit(ctx, nil)
	return result.ProjectNotes, err
}

// repairHazards makes all terrain of the world stable, and returns rows for the changes.
func (im *terrainImporter) repairHazards(ctx context.Context, progress world.Progress) ([]message.Row, error) {
	var report adaptation.Report
	err := world.BulkRepair(ctx, im.world, func(editor *world.BulkEditor, hazards []stability.Hazard) {
		adaptation.Repair(ctx, adaptation.Target{
			Terrain: editor, Blocks: im.world.Catalogue(), Palette: im.world.Palette(), IsWorld: true,
			IsKnown: editor.Has, CanEdit: func(voxel.BlockPos) bool { return true },
		}, hazards, &report)
	}, progress)
	return report.Rows(), err
}

// setSpawn sets the spawn point near im.spawnCandidate and returns it. It must be called after all terrain
// changes.
func (im *terrainImporter) setSpawn(ctx context.Context) (voxel.BlockPos, error) {
	tx := im.world.Begin("Import")
	defer tx.Rollback()
	spawn, err := entities.SetSpawnNear(ctx, tx, im.spawnCandidate.column, im.isImported)
	if err == nil {
		_, err = tx.Commit(ctx, nil)
	}
	return spawn, err
}

// SortForReading sorts chunks in place for read locality, and returns them. An Anvil region file stores a square of
// chunks, and a Bedrock database stores the chunks along z contiguously.
func SortForReading(chunks []voxel.ChunkPos) []voxel.ChunkPos {
	slices.SortFunc(chunks, func(p, q voxel.ChunkPos) int {
		return cmp.Or(cmp.Compare(p.X>>4, q.X>>4), cmp.Compare(p.Z>>7, q.Z>>7), cmp.Compare(p.X, q.X), cmp.Compare(p.Z, q.Z))
	})
	return chunks
}

func compareByChunk(a, b voxel.BlockPos) int {
	return cmp.Or(a.Column().Chunk().Compare(b.Column().Chunk()), a.Compare(b))
}

// ErrEmptyImport is returned by [TerrainImport.NewWorld] if the import contains no blocks.
var ErrEmptyImport = message.Errorf("there is no land there that fits in the world; choose another area, or another y offset")

// readChunk reads the chunk at pos into chunk and converts it to the world's IDs. Columns outside Area are read
// from generatedSource.
func (im *terrainImporter) readChunk(pos voxel.ChunkPos, chunk *voxel.Chunk, generatedSource world.PredictedView) (bool, error) {
	if found, err := im.Terrain.ReadChunk(pos, chunk); !found || err != nil {
		return false, err
	}
	if blocks := im.world.Catalogue(); blocks.Version() < voxel.CanonicalCatalogue().Version() {
		var previousCell, convertedCell voxel.Cell
		for i := range chunk.Columns {
			for y, cell := range chunk.Columns[i][:chunk.Columns[i].TopY()+1] {
				if cell != previousCell {
					previousCell, convertedCell = cell, blocks.FromCanonical(cell)
				}
				chunk.Columns[i][y] = convertedCell
			}
		}
	}
	if im.isChunkInArea(pos) {
		return true, nil
	}
	generatedChunk := voxel.AcquireChunk()
	defer voxel.ReleaseChunk(generatedChunk)
	_, err := generatedSource.ReadChunk(pos, generatedChunk)
	for i := range chunk.Columns {
		if !im.isInArea(pos.Column(i)) {
			chunk.Columns[i], chunk.Climate[i] = generatedChunk.Columns[i], generatedChunk.Climate[i]
		}
	}
	return true, err
}

// recordChunk marks pos as imported and updates the spawn candidate from chunk. It is safe for concurrent use.
func (im *terrainImporter) recordChunk(pos voxel.ChunkPos, chunk *voxel.Chunk) {
	im.mu.Lock()
	defer im.mu.Unlock()
	im.importedChunks[pos] = true
	for i := range chunk.Columns {
		column := pos.Column(i)
		dx, dz := min(max(column.X-im.Spawn.X, -1<<28), 1<<28), min(max(column.Z-im.Spawn.Z, -1<<28), 1<<28)
		if candidate := (spawnCandidate{dx*dx + dz*dz, column}); candidate.squaredDistance <= im.spawnCandidate.squaredDistance && candidate.compare(im.spawnCandidate) < 0 && im.isInArea(column) && chunk.Columns[i].TopY() >= 0 {
			im.spawnCandidate = candidate
		}
	}
}
