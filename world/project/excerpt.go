package project

import (
	"maps"
	"slices"
	"strconv"

	"terrace/voxel"
)

// ExcerptOptions selects the contents of [Document.NewExcerpt].
type ExcerptOptions struct {
	// Version is the game version that the excerpt declares.
	Version voxel.Version
	// IsModded adds the list of mod blocks, even if it is empty, which marks the excerpt as modded.
	IsModded bool
	// ContainsCell reports whether the entries at a position are included.
	ContainsCell func(voxel.BlockPos) bool
	// Codec decodes the slots of the included containers, and encodes them for the excerpt.
	Codec   ItemCodec
	Designs map[int]voxel.Design
}

// NewExcerpt returns an XML project with only what a paste reads from d: the selected entries, the contents of the
// memory banks and truth tables in their slots, the palette, the mod blocks, and the play time, from which saplings
// count. It has no player, seed or world name.
func (d *Document) NewExcerpt(options ExcerptOptions) (*Document, error) {
	emptyDocument, err := New(options.Version.String(), false)
	if err != nil {
		return nil, err
	}
	e := emptyDocument.Edit()
	e.copyNode(d, getSubsystemPath("GameInfo", "TotalElapsedGameTime"))
	e.copyNode(d, getSubsystemPath("GameInfo", "Palette", "Colors"))
	if options.IsModded {
		e.copyNode(d, getSubsystemPath("BlocksManager"))
		e.ensureGroup(e.doc.Root, getSubsystemPath("BlocksManager")...)
	}
	for _, entry := range d.Entries() {
		if entry.Kind.Rule() != FollowBlock || !options.ContainsCell(entry.Pos) {
			continue
		}
		e.Entries.AddEntry(entry.MapSlots(options.Codec, func(stack voxel.Stack) (int64, bool) {
			contents, _ := options.Codec.Encode(stack.Item) // the paste reports unknown items
			return contents, true
		}), entry.Pos)
		for _, stack := range entry.Stacks(options.Codec) {
			if kind := KindOf(stack.Item.ID()); kind == MemoryBank || kind == TruthTable {
				e.copyNode(d, append(getMemoryItemsPath(kind), strconv.Itoa(int(stack.Item.Data()))))
			}
		}
	}
	for _, index := range slices.Sorted(maps.Keys(options.Designs)) {
		e.Designs.AddDesign(index, options.Designs[index], 0)
	}
	return e.Apply()
}

// copyNode copies the node at path from source, unless source lacks it or the edited document has it.
func (e *Editor) copyNode(source *Document, path []string) {
	n := source.Root.Find(path...)
	if n == nil {
		return
	}
	if parent := e.ensureGroup(e.doc.Root, path[:len(path)-1]...); e.findChild(parent, n.Name()) == nil {
		e.addChild(parent, n.clone())
	}
}
