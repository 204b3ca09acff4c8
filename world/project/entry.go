package project

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terrace/voxel"
)

// Entry is the project's data for the block at one position.
type Entry struct {
	Kind Kind
	Pos  voxel.BlockPos
	Node *Node

	item listItem // set if the entry is an item of a text list; Node is then a detached copy
}

// Entries returns all entries of the document, in the order of listSpecs.
func (d *Document) Entries() []Entry {
	var entries []Entry
	for i := range listSpecs {
		if spec := &listSpecs[i]; spec.format != nil {
			entries = append(entries, spec.format.read(spec, d.Root.Find(spec.path...))...)
		}
	}
	return entries
}

// getEntityKind returns None if entity is not a block entity, or if a piston is pushing it: it then belongs to a
// set of moving blocks and not to a cell.
func getEntityKind(entity *Node) Kind {
	group := entity.Find("BlockEntity")
	if group == nil || group.Find(movingSetPositionName) != nil {
		return None
	}
	return getTemplateKind(entity)
}

func getTemplateKind(entity *Node) Kind {
	guid := entity.Attr("Guid")
	for _, spec := range listSpecs {
		if spec.guid != "" && (strings.EqualFold(guid, spec.guid) || guid == "" && entity.Name() == spec.template) {
			return spec.kind
		}
	}
	return Machine
}

var treeTypes = []string{"Oak", "Birch", "Spruce", "TallSpruce", "Mimosa", "Poplar"}

// NewDefaultEntry returns the entry for a newly placed cell: an empty container, a sign without text, a magnet, or
// a sapling that grows in ten minutes. It returns false if cell needs no entry.
func (d *Document) NewDefaultEntry(cell voxel.Cell) (Entry, bool) {
	const growthTime = 600 // seconds
	entry := Entry{Kind: KindOf(cell.ID())}
	switch {
	case entry.Kind == Sign:
		entry.Node = newGroup("", newValue("Point", "Point3", ""))
	case entry.Kind == Sapling:
		entry = newSaplingEntry(cell, d.getElapsedTime()+growthTime)
	case entry.Kind == Magnet:
		entry.Node = newValue("", "string", "")
	case entry.Kind.IsEntity():
		spec := entry.Kind.findSpec()
		entry.Node = newNode("Entity", "Id", "", "Guid", spec.guid, "Name", spec.template).appendChildren(
			newGroup("BlockEntity", newValue("Coordinates", "Point3", "")),
			newGroup(spec.template, newGroup("Slots")))
	}
	return entry, entry.Node != nil
}

// getElapsedTime returns the world's total play time in seconds.
func (d *Document) getElapsedTime() float64 {
	return d.Subsystem("GameInfo").Number("TotalElapsedGameTime", 0)
}

func newSaplingEntry(cell voxel.Cell, dueTime float64) Entry {
	text := fmt.Sprintf(";%s;%s", treeTypes[int(cell.Data())%len(treeTypes)], formatNumbers(dueTime))
	return Entry{Kind: Sapling, Node: newValue("", "string", text)}
}

// ImportSapling converts entry, a sapling of the document source, to an entry of d for cell, preserving the
// remaining growth time.
func (d *Document) ImportSapling(cell voxel.Cell, source *Document, entry Entry) Entry {
	text := entry.Node.Text()
	dueTime, _ := strconv.ParseFloat(text[strings.LastIndexByte(text, ';')+1:], 64) // an invalid time gives 0, which is due immediately
	if !(dueTime > source.getElapsedTime()) || dueTime > maxNumber {
		dueTime = source.getElapsedTime()
	}
	return newSaplingEntry(cell, d.getElapsedTime()+dueTime-source.getElapsedTime())
}

// EntryEditor changes the entries of blocks.
type EntryEditor struct{ tree *Editor }

// AddEntry adds a copy of entry at pos. entry may belong to another document.
func (e *EntryEditor) AddEntry(entry Entry, pos voxel.BlockPos) {
	spec := entry.Kind.findSpec()
	spec.format.add(e.tree, spec, entry.Node.clone(), pos)
}

// RemoveEntry removes entry, which must belong to the edited document.
func (e *EntryEditor) RemoveEntry(entry Entry) {
	if entry.item.list != nil {
		e.tree.setItem(entry.item, "")
		return
	}
	e.tree.RemoveNode(entry.Node)
}

// listPersistentEntries returns the entries in chunks, except those with the rule [DropOnChange].
func (d *Document) listPersistentEntries(chunks map[voxel.ChunkPos]bool) []Entry {
	return slices.DeleteFunc(d.Entries(), func(entry Entry) bool {
		return !chunks[entry.Pos.Column().Chunk()] || entry.Kind.Rule() == DropOnChange
	})
}

func formatEntries(entries []Entry) string {
	var text strings.Builder
	for _, entry := range entries {
		entry.Node.writeXML(&text, "")
	}
	return text.String()
}

// ReplaceChunkEntries replaces the persistent entries in positions with those of source, each converted by
// convert. It does nothing if both documents have the same entries there.
func (e *EntryEditor) ReplaceChunkEntries(source *Document, positions []voxel.ChunkPos, convert func(Entry) Entry) {
	chunks := map[voxel.ChunkPos]bool{}
	for _, pos := range positions {
		chunks[pos] = true
	}
	oldEntries, newEntries := e.tree.doc.listPersistentEntries(chunks), source.listPersistentEntries(chunks)
	if formatEntries(oldEntries) == formatEntries(newEntries) {
		return
	}
	for _, entry := range oldEntries {
		e.RemoveEntry(entry)
	}
	for _, entry := range newEntries {
		e.AddEntry(convert(entry), entry.Pos)
	}
}
