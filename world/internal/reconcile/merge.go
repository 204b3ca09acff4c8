package reconcile

import (
	"errors"
	"maps"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/rle"
	"terrace/world/gamestate"
	"terrace/world/internal/spill"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// NoteSettingsNotMerged tells the user that a merge includes only chunks and their entries.
var NoteSettingsNotMerged = message.New("Any changes that you made to the world's settings or players are left out.")

// NewDetached returns a reconciler for a project that belongs to no transaction.
// readSaved supplies its terrain; nothing is predicted or spilled to disk.
func NewDetached(doc *project.Document, blocks *voxel.Catalogue, readSaved func(voxel.ChunkPos, *voxel.ClimateMap) (*rle.Chunk, error)) *Reconciler {
	chunks := workset.New(workset.Source{ReadSaved: readSaved}, spill.New(0, nil))
	return New(&gamestate.Snapshot{Document: doc, Blocks: blocks}, chunks, func(voxel.ChunkPos, *voxel.Chunk) bool { return false })
}

// Apply returns the project with the collected changes.
func (r *Reconciler) Apply() (*project.Document, error) {
	doc, err := r.Editor.Apply()
	return doc, errors.Join(r.chunks.Err(), err)
}

// NewChange returns the change of the chunk at pos from its state before the transaction to after.
func (r *Reconciler) NewChange(pos voxel.ChunkPos, after *workset.State) workset.Change {
	return workset.Change{Pos: pos, Before: r.chunks.Get(pos).Before, After: after}
}

// MergeEntries replaces the entries in chunks with those of source, another state of the same world. The game may
// have upgraded the world between the two states.
func (r *Reconciler) MergeEntries(source *project.Document, chunks []voxel.ChunkPos) {
	version := r.state.Blocks.Version()
	blocks := r.state.Blocks.WithEggVersion(gamestate.ReadEggVersion(r.state.Document, version))
	sourceCodec := gamestate.NewItemCodec(blocks.WithEggVersion(gamestate.ReadEggVersion(source, version)))
	r.Editor.Entries.ReplaceChunkEntries(source, chunks, func(entry project.Entry) project.Entry {
		return entry.MapSlots(sourceCodec, func(stack voxel.Stack) (int64, bool) {
			item, _ := r.Editor.Items.ImportMemoryItem(stack.Item, source, getMaxMemoryItemCount(version)) // keeps its index if none is free
			return gamestate.EncodeItem(blocks, item), true
		})
	})
}

// CountFurniture adds the number of furniture cells in state, which may be nil, to cellCounts by design index.
func (r *Reconciler) CountFurniture(state *workset.State, cellCounts map[int]int) {
	for _, column := range r.chunks.Columns(state) {
		for run := range column.Runs() {
			if run.Cell.ID() == voxel.Furniture {
				cellCounts[run.Cell.DesignIndex()] += run.Len()
			}
		}
	}
}

// MergeDesigns adds cellCounts to the use counts, and restores each design of source that the game has since discarded:
// an item or a linked design may reference one that no cell does. It returns a note if the game has reused an index.
func (r *Reconciler) MergeDesigns(source *project.Document, cellCounts map[int]int) (notes []message.Text) {
	doc, sourceDesigns := r.state.Document, source.Designs()
	existingDesigns := doc.Designs()
	for _, index := range slices.Sorted(maps.Keys(sourceDesigns)) {
		if !doc.HasDesign(index) {
			r.Editor.Designs.AddDesign(index, sourceDesigns[index], cellCounts[index])
			continue
		}
		r.Editor.Designs.AddDesignUses(index, cellCounts[index])
		if cellCounts[index] > 0 && !slices.Equal(existingDesigns[index].Runs, sourceDesigns[index].Runs) {
			notes = []message.Text{message.New("Some furniture in those chunks has another look, because the game has since given its number to a new design.")}
		}
	}
	return notes
}
