package storage

import (
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/reconcile"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// mergeProjects returns currentDoc updated for rev, which overwrites chunks of terrain with those of another state
// of the world. It copies the entries and designs of those chunks from otherDoc, and relocates the entities in
// them to the new ground.
func mergeProjects(currentDoc, otherDoc *project.Document, terrain store, blocks *voxel.Catalogue, rev revision) (*project.Document, []message.Text, error) {
	reconciler := reconcile.NewDetached(currentDoc, blocks, terrain.ReadColumns)
	reconciler.MergeEntries(otherDoc, slices.Concat(rev.writtenChunks, rev.removedChunks))
	hasEntity := map[voxel.ChunkPos]bool{}
	for _, entity := range currentDoc.ListPositionedEntities() {
		hasEntity[entity.BaseCell().Column().Chunk()] = true
	}
	hasDesigns := otherDoc != currentDoc && len(otherDoc.Designs()) > 0
	chunk, furnitureCounts, changes := new(voxel.Chunk), map[int]int{}, workset.ChangeMap{}
	for _, pos := range rev.writtenChunks {
		if !hasEntity[pos] && !hasDesigns {
			continue
		}
		record, err := rev.getRecord(pos, nil)
		if err != nil {
			return nil, nil, err
		}
		if decodeChunk(blocks.Version(), record, chunk) != nil {
			continue // a backup may hold damaged chunks
		}
		state := workset.NewState(chunk)
		reconciler.CountFurniture(state, furnitureCounts)
		if hasEntity[pos] {
			changes[pos] = reconciler.NewChange(pos, state)
		}
	}
	notes := reconciler.RelocateEntities(changes).Notes
	if hasDesigns {
		notes = append(notes, reconciler.MergeDesigns(otherDoc, furnitureCounts)...)
	}
	mergedDoc, err := reconciler.Apply()
	return mergedDoc, notes, err
}
