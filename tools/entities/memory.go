package entities

import (
	"cmp"
	"slices"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/world"
	"terrace/world/project"
)

// ReadMemory returns the 256 levels of the memory bank at pos, by address, or the 16 of the truth table there, by
// row. It returns an error for any other block.
func ReadMemory(w *world.World, pos voxel.BlockPos) ([]electric.Level, error) {
	_, digitCount, err := readMemoryBlock(w, pos)
	if err != nil {
		return nil, err
	}
	memory, _ := electric.ParseMemory(w.Details()[pos].Memory)
	return memory[:digitCount], nil
}

// readMemoryBlock returns the ID and the capacity of the memory bank or truth table at pos.
func readMemoryBlock(w *world.World, pos voxel.BlockPos) (id voxel.ID, digitCount int, err error) {
	cell, err := readCell(w, pos)
	switch id = w.Catalogue().ToCanonical(cell).ID(); id {
	case voxel.MemoryBank:
		return id, len(electric.Memory{}), nil
	case voxel.TruthTableCircuit:
		return id, electric.TruthTableSize, nil
	}
	blockName := message.FromName(w.Catalogue().Block(cell.ID()).Name)
	return id, 0, cmp.Or(err, message.Errorf("the block at %v is %s, and not a memory bank or a truth table", pos, blockName))
}

// ChangeMemory sets the contents of the memory bank or truth table at pos to levels, followed by zeros. It keeps the
// held output of a memory bank.
func ChangeMemory(w *world.World, pos voxel.BlockPos, levels []electric.Level) (world.CommitResult, error) {
	return changeProject(w, "Memory", func(c *projectChange) error {
		id, digitCount, err := readMemoryBlock(w, pos)
		if err != nil {
			return err
		}
		if len(levels) > digitCount {
			return message.Errorf("the block at %v holds at most %d digits", pos, digitCount)
		}
		oldMemory, heldOutput := electric.ParseMemory(c.state.Details()[pos].Memory)
		var memory electric.Memory
		copy(memory[:], levels)
		if slices.Equal(memory[:digitCount], oldMemory[:digitCount]) {
			return nil
		}
		if id == voxel.TruthTableCircuit {
			heldOutput = 0
		}
		text, hasEntry := electric.FormatMemory(memory, heldOutput), false
		for _, entry := range c.state.Document.Entries() {
			if entry.Pos == pos && entry.Kind == project.KindOf(id) {
				c.editor.SetAttr(entry.Node, "Value", text)
				hasEntry = true
			}
		}
		if !hasEntry {
			c.addEntry(pos, id, voxel.Detail{Memory: text})
		}
		return nil
	})
}
