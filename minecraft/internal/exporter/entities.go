package exporter

import (
	"strings"

	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// chunkContents holds what the project file has in one chunk.
type chunkContents struct {
	detailPositions []voxel.BlockPos
	entities        []voxel.Entity
}

func groupContentsByChunk(job *Job) map[voxel.ChunkPos]chunkContents {
	contentsByChunk := map[voxel.ChunkPos]chunkContents{}
	addEntity := func(entity voxel.Entity) {
		contents := contentsByChunk[entity.Pos.Column().Chunk()]
		contents.entities = append(contents.entities, entity)
		contentsByChunk[entity.Pos.Column().Chunk()] = contents
	}
	for _, entity := range job.SourceEntities {
		addEntity(entity)
	}
	for pos, detail := range job.Details {
		for _, name := range detail.Creatures {
			addEntity(voxel.Entity{Name: name, Pos: pos})
		}
		contents := contentsByChunk[pos.Column().Chunk()]
		contents.detailPositions = append(contents.detailPositions, pos)
		contentsByChunk[pos.Column().Chunk()] = contents
	}
	return contentsByChunk
}

// checkHeight returns the loss of something at the source height y, or ledger.Kept.
func (j *Job) checkHeight(y int) ledger.Outcome {
	switch {
	case y < j.getMinSourceY():
		return ledger.TooDeep
	case y+j.YOffset > j.Registry.MaxY():
		return ledger.TooHigh
	}
	return ledger.Kept
}

// countLostDetails counts the items and sign texts of chunk that no element of entities has received.
func (w *worker) countLostDetails(chunk *sourceChunk, entities []level.BlockEntity) {
	positions := w.contentsByChunk[chunk.pos].detailPositions
	if len(positions) == 0 {
		return
	}
	entityByPos := make(map[voxel.BlockPos]*level.BlockEntity, len(entities))
	for i := range entities {
		entityByPos[entities[i].Pos.Add(0, -w.job.YOffset, 0)] = &entities[i]
	}
	for _, pos := range positions {
		if !chunk.isExcluded[pos.Column().Index()] {
			w.job.Entities.CountLostDetail(w.job.Details[pos], entityByPos[pos], w.job.checkHeight(pos.Y), &w.stats.Stats)
		}
	}
}

// countOmittedEntities counts the selected entities whose chunks are not in exportedChunks, as in unsaved terrain.
func countOmittedEntities(job *Job, contentsByChunk map[voxel.ChunkPos]chunkContents, exportedChunks map[voxel.ChunkPos]bool, counts ledger.Ledger) {
	for pos, contents := range contentsByChunk {
		for _, entity := range contents.entities {
			if !exportedChunks[pos] && job.containsColumn(entity.Pos.Column()) {
				counts.AddLoss(ledger.Entity, "creatures and boats", ledger.NoTerrain, 1)
			}
		}
	}
}

// mapActors returns the creatures and boats of chunk, and counts all its entities.
func (w *worker) mapActors(chunk *sourceChunk) (actors []level.Actor) {
	if w.contentsByChunk[chunk.pos].entities != nil {
		w.chunksWithEntities = append(w.chunksWithEntities, chunk.pos)
	}
	for _, entity := range w.contentsByChunk[chunk.pos].entities {
		actor, found := mapping.ExportCreature(entity)
		name, outcome := voxel.GetSpecies(entity.Name), w.job.checkHeight(entity.Pos.Y)
		switch {
		case chunk.isExcluded[entity.Pos.Column().Index()]:
		case entity.Name == voxel.PlayerEntity:
			w.stats.GetLedger().AddLoss(ledger.Entity, "players, with what they carry", ledger.Skipped, 1)
		case entity.Name == voxel.DroppedItemEntity:
			w.stats.GetLedger().AddLoss(ledger.Entity, "items on the ground", ledger.Skipped, 1)
		case found && w.job.OmitsActors:
			w.stats.GetLedger().AddLoss(ledger.Entity, name, ledger.Skipped, 1)
		case !found:
			w.stats.GetLedger().AddLoss(ledger.Entity, name, ledger.NoMatch, 1)
		case outcome.IsLoss():
			w.stats.GetLedger().AddLoss(ledger.Entity, name, outcome, 1)
		default:
			actor.Pos.Y += w.job.YOffset
			actors = append(actors, actor)
			w.stats.GetLedger().AddArrival(ledger.Entity, name, actor.Name, 1)
			if strings.HasSuffix(entity.Name, mapping.SaddledSuffix) {
				w.stats.GetLedger().AddLoss(ledger.Other, "saddles of animals", ledger.Skipped, 1)
			}
		}
	}
	return actors
}
