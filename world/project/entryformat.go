package project

import (
	"strings"

	"terrace/voxel"
)

// entryFormat is one of the formats in which the game stores a list of entries.
type entryFormat interface {
	read(spec *listSpec, list *Node) []Entry
	// add sets the position of the detached node n to pos, and appends n to the list of spec.
	add(e *Editor, spec *listSpec, n *Node, pos voxel.BlockPos)
}

func parseBlockPos(text string) (voxel.BlockPos, bool) {
	coordinates, ok := ParseNumbers(text, 3)
	if !ok {
		return voxel.BlockPos{}, false
	}
	return voxel.BlockPos{X: int(coordinates[0]), Y: int(coordinates[1]), Z: int(coordinates[2])}, true
}

// readChildEntries returns an entry for each child of list for which getPosText returns a valid position.
func readChildEntries(spec *listSpec, list *Node, getPosText func(*Node) string) (entries []Entry) {
	for _, n := range list.Children() {
		if pos, ok := parseBlockPos(getPosText(n)); ok {
			entries = append(entries, Entry{Kind: spec.kind, Pos: pos, Node: n})
		}
	}
	return entries
}

// groupFormat stores each entry as a numbered group, with the position in a nested value.
type groupFormat struct {
	posPath    []string
	numberAttr string // the attribute that holds the entry's number
}

func (f groupFormat) read(spec *listSpec, list *Node) []Entry {
	return readChildEntries(spec, list, func(n *Node) string {
		if n.tagName() == "Entity" && getEntityKind(n) != spec.kind {
			return ""
		}
		return n.Text(f.posPath...)
	})
}

func (f groupFormat) add(e *Editor, spec *listSpec, n *Node, pos voxel.BlockPos) {
	n.Find(f.posPath...).setAttr("Value", pos.String())
	e.addNumberedChild(e.ensureGroup(e.doc.Root, spec.path...), n, f.numberAttr)
}

// saplingFormat stores each entry as a numbered value "x,y,z;Type;time".
type saplingFormat struct{}

func (saplingFormat) read(spec *listSpec, list *Node) []Entry {
	return readChildEntries(spec, list, func(n *Node) string {
		posText, _, _ := strings.Cut(n.Text(), ";")
		return posText
	})
}

func (saplingFormat) add(e *Editor, spec *listSpec, n *Node, pos voxel.BlockPos) {
	_, rest, _ := strings.Cut(n.Text(), ";")
	n.setAttr("Value", pos.String()+";"+rest)
	e.addNumberedChild(e.ensureGroup(e.doc.Root, spec.path...), n, "Name")
}

// namedFormat stores each entry as a value whose name is its position.
type namedFormat struct{}

func (namedFormat) read(spec *listSpec, list *Node) []Entry {
	return readChildEntries(spec, list, (*Node).Name)
}

func (namedFormat) add(e *Editor, spec *listSpec, n *Node, pos voxel.BlockPos) {
	n.setAttr("Name", pos.String())
	e.addChild(e.ensureGroup(e.doc.Root, spec.path...), n)
}

// textFormat stores the whole list as one ";"-separated value, whose items start with "x,y,z".
type textFormat struct {
	// isTerminated is set if the last item is followed by ";" too. In any other list, a trailing ";" makes the
	// game fail to load the world.
	isTerminated bool
}

// cutPosition splits item after its third comma-separated field. rest keeps the leading comma.
func cutPosition(item string) (posText, rest string) {
	fields := strings.SplitN(item, ",", 4)
	posText = strings.Join(fields[:min(len(fields), 3)], ",")
	return posText, item[len(posText):]
}

func (f textFormat) read(spec *listSpec, list *Node) (entries []Entry) {
	for i, text := range splitItems(list) {
		posText, _ := cutPosition(text)
		if pos, ok := parseBlockPos(posText); ok {
			entries = append(entries, Entry{spec.kind, pos, newValue("", "string", text), listItem{list, i, f.isTerminated}})
		}
	}
	return entries
}

func (f textFormat) add(e *Editor, spec *listSpec, n *Node, pos voxel.BlockPos) {
	_, rest := cutPosition(n.Text())
	lastIndex := len(spec.path) - 1
	e.appendItem(e.ensureGroup(e.doc.Root, spec.path[:lastIndex]...), spec.path[lastIndex], f.isTerminated, pos.String()+rest)
}
