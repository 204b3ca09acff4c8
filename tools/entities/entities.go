// Package entities has the operations on a world's project file: settings, players, spawn points,
// inventories and signs. Each Change or Move function is one undo step.
package entities

import (
	"context"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// projectChange collects the notes of one transaction that modifies only the project file.
type projectChange struct {
	tx     *world.Transaction
	state  *gamestate.Snapshot
	editor *project.Editor
	notes  []message.Text
}

// changeProject calls applyChange in a transaction whose undo step is named stepName, and commits it.
func changeProject(w *world.World, stepName string, applyChange func(*projectChange) error) (world.CommitResult, error) {
	tx := w.Begin(stepName)
	defer tx.Rollback()
	change := &projectChange{tx: tx, state: tx.GameState(), editor: tx.Project()}
	if change.state.IsPlaceholder {
		return world.CommitResult{}, message.Errorf("cannot change the settings, items or signs of %s: it has no project file that can be read", w.Path())
	}
	if err := applyChange(change); err != nil {
		return world.CommitResult{}, err
	}
	tx.AddNotes(change.notes...)
	result, err := tx.Commit(context.Background(), nil)
	if err == nil && !result.Stats.IsProjectChanged {
		result.Notes = change.notes // the notes explain why the project is unchanged
	}
	return result, err
}

// addEntry creates the project entry for the container or sign at pos, which must not have one.
func (c *projectChange) addEntry(pos voxel.BlockPos, block voxel.ID, detail voxel.Detail) {
	encodeStack := func(stack voxel.Stack) (int64, bool) { return gamestate.EncodeItem(c.state.Blocks, stack.Item), true }
	entry, _ := c.state.Document.NewEntryWithDetail(block.Cell(), detail, encodeStack) // the second result is always true for a container or sign
	c.editor.Entries.AddEntry(entry, pos)
}

// readCell returns the cell of w at pos, or air if pos is outside the saved chunks or the world height.
func readCell(w *world.World, pos voxel.BlockPos) (voxel.Cell, error) {
	chunk := new(voxel.Chunk)
	isFound, err := w.ReadChunk(pos.Column().Chunk(), chunk)
	if !isFound || err != nil {
		return 0, err
	}
	return chunk.Columns[pos.Column().Index()].Cell(pos.Y), nil
}
