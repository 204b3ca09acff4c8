// Package reconcile updates a project file to match changed terrain: the entries of blocks,
// the furniture designs, and the positions of players, creatures and items.
package reconcile

import (
	"slices"
	"sync"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/gamestate"
	"terrace/world/internal/workset"
	"terrace/world/project"
)

// Reconciler collects the changes to the project file of one transaction.
type Reconciler struct {
	// Editor receives the changes.
	Editor *project.Editor
	// Transfer is nil unless the transaction pastes or moves cells.
	Transfer *Transfer
	// MovedEntries maps the old position of each moved entry to its new one.
	MovedEntries map[voxel.BlockPos]voxel.BlockPos

	state   *gamestate.Snapshot // at the start of the transaction
	chunks  *workset.Set
	predict ChunkPredictor

	importedDesigns map[int]voxel.Design // by their index in this world; not yet added to Editor

	detailsMu sync.Mutex
	details   map[voxel.BlockPos]voxel.Detail
}

// ChunkPredictor writes the terrain that the game will generate at a position. It returns false if that is unknown.
type ChunkPredictor = func(voxel.ChunkPos, *voxel.Chunk) bool

// New returns a reconciler for a transaction that starts at state and modifies chunks.
func New(state *gamestate.Snapshot, chunks *workset.Set, predict ChunkPredictor) *Reconciler {
	return &Reconciler{
		Editor:       state.Document.Edit(),
		MovedEntries: map[voxel.BlockPos]voxel.BlockPos{},
		state:        state,
		chunks:       chunks,
		predict:      predict,
		details:      map[voxel.BlockPos]voxel.Detail{},
	}
}

// SetDetail sets the contents or text for the block that is at pos at commit. It is safe for concurrent use.
func (r *Reconciler) SetDetail(pos voxel.BlockPos, detail voxel.Detail) {
	r.detailsMu.Lock()
	defer r.detailsMu.Unlock()
	r.details[pos] = detail
}

// NewBlocks lists the blocks that a transaction has added and that the project file must record.
type NewBlocks struct {
	// EntryColumns has the columns with a new block of a kind that needs an entry.
	EntryColumns []voxel.ColumnPos
	// FurnitureCounts has the number of new cells minus that of removed cells, for each design index.
	FurnitureCounts map[int]int
}

// Result describes the side effects of a reconciliation.
type Result struct {
	Notes []message.Text
	// Warnings is the subset of Notes that describes UnsafeColumns.
	Warnings []message.Text
	// MovedCreatureCount includes boats.
	MovedCreatureCount int
	// UnsafeColumns has the column of each entity for which no safe position was found.
	UnsafeColumns []voxel.ColumnPos
}

// Reconcile updates the entries, designs and entity positions for changes.
func (r *Reconciler) Reconcile(changes workset.ChangeMap, newBlocks NewBlocks) Result {
	if len(changes)+len(r.details) == 0 && r.Transfer == nil {
		return Result{}
	}
	incoming := collectIncomingEntries(r)
	r.addFurniture(newBlocks.FurnitureCounts, incoming.itemDesigns)
	removalNotes := updateEntries(r, changes, incoming.byPosition, newBlocks.EntryColumns)
	result := r.RelocateEntities(changes)
	result.Notes = slices.Concat(removalNotes, incoming.formatNotes(), result.Notes)
	return result
}
