package project

import (
	"cmp"
	"slices"
)

// Editor accumulates changes to the nodes of a document. Its exported fields translate changes to the game's objects
// into those. It is not safe for concurrent use.
type Editor struct {
	Designs  DesignEditor
	Entities EntityEditor
	Entries  EntryEditor
	Items    ItemEditor

	doc          *Document
	splices      []splice
	removedNodes map[*Node]bool
	addedNodes   map[*Node][]*Node // by parent node
	textLists    map[*Node]*textList
	lastIndices  map[*Node]int // the last index allocated, by list node
}

// splice replaces the bytes from start to end (exclusive) of the document's text with text.
type splice struct {
	start, end int32
	text       string
}

// syntax converts tree changes to splices of XML or JSON text.
type syntax interface {
	setAttr(n *Node, name, value string) []splice
	// spliceNodes returns the splices that delete removedNodes, and append the nodes in addedNodes to their
	// parents.
	spliceNodes(removedNodes map[*Node]bool, addedNodes map[*Node][]*Node) ([]splice, error)
}

// Edit returns an empty Editor for d. [Editor.Apply] creates the edited document.
func (d *Document) Edit() *Editor {
	e := &Editor{doc: d, removedNodes: map[*Node]bool{}, addedNodes: map[*Node][]*Node{}, textLists: map[*Node]*textList{}, lastIndices: map[*Node]int{}}
	e.Designs.tree, e.Entities.tree, e.Entries.tree, e.Items.tree = e, e, e, e
	return e
}

// HasChanges reports whether any change has been recorded.
func (e *Editor) HasChanges() bool {
	return len(e.splices)+len(e.removedNodes)+len(e.addedNodes)+len(e.textLists)+len(e.lastIndices) > 0
}

// ReplaceDocument replaces the entire text with that of other.
func (e *Editor) ReplaceDocument(other *Document) {
	if other.text != e.doc.text {
		e.splices = []splice{{0, int32(len(e.doc.text)), other.text}}
	}
}

// RemoveNode removes n, which must belong to the edited document.
func (e *Editor) RemoveNode(n *Node) { e.removedNodes[n] = true }

// SetAttr sets the attribute name of n, which must belong to the edited document.
func (e *Editor) SetAttr(n *Node, name, value string) {
	if n.Attr(name) != value {
		e.splices = append(e.splices, e.doc.syntax.setAttr(n, name, value)...)
	}
}

// SetValue sets the value name in the group at groupPath under ancestor. It creates missing groups, and creates a
// missing value with the type typeName.
func (e *Editor) SetValue(ancestor *Node, groupPath []string, name, typeName, value string) {
	parent := e.ensureGroup(ancestor, groupPath...)
	if n := e.findChild(parent, name); n != nil {
		e.updateValue(n, value)
	} else {
		e.addChild(parent, newValue(name, typeName, value))
	}
}

// updateValue sets the Value attribute of n, which is either in the document or pending insertion.
func (e *Editor) updateValue(n *Node, value string) {
	if n.end == 0 {
		n.setAttr("Value", value)
	} else {
		e.SetAttr(n, "Value", value)
	}
}

// removeValues removes the children of group with the given names, ignoring those that are missing.
func (e *Editor) removeValues(group *Node, names ...string) {
	for _, name := range names {
		if n := group.Find(name); n != nil {
			e.RemoveNode(n)
		}
	}
}

// findChild returns the existing or pending child of parent with the given name, or nil.
func (e *Editor) findChild(parent *Node, name string) *Node {
	return cmp.Or(parent.Find(name), (&Node{children: e.addedNodes[parent]}).Find(name))
}

// ensureGroup returns the group at path under ancestor, creating missing groups.
func (e *Editor) ensureGroup(ancestor *Node, path ...string) *Node {
	for _, name := range path {
		child := e.findChild(ancestor, name)
		if child == nil {
			child = newGroup(name)
			if ancestor == e.doc.Root {
				child = newNode(name)
			}
			e.addChild(ancestor, child)
		}
		ancestor = child
	}
	return ancestor
}

func (e *Editor) addChild(parent, child *Node) {
	if parent.end == 0 { // parent is itself pending insertion
		parent.appendChildren(child)
		return
	}
	e.addedNodes[parent] = append(e.addedNodes[parent], child)
}

// Apply returns a new document with the changes, or the original one if its text is unchanged.
func (e *Editor) Apply() (*Document, error) {
	if !e.HasChanges() {
		return e.doc, nil
	}
	e.advanceNextID()
	e.flushTextLists()
	splices, err := e.doc.syntax.spliceNodes(e.removedNodes, e.addedNodes)
	if err != nil {
		return nil, err
	}
	splices = slices.Concat(e.splices, splices)
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) })
	capacity := len(e.doc.text)
	for _, s := range splices {
		capacity += len(s.text)
	}
	text := make([]byte, 0, capacity)
	var copiedEnd int32
	for _, s := range splices {
		if s.start >= copiedEnd { // skip a splice that overlaps a range already replaced
			text = append(append(text, e.doc.text[copiedEnd:s.start]...), s.text...)
			copiedEnd = s.end
		}
	}
	text = append(text, e.doc.text[copiedEnd:]...)
	if string(text) == e.doc.text {
		return e.doc, nil
	}
	if e.doc.encoding != nil {
		// The encoders of package charset write a character reference for a character that the code page lacks.
		if text, err = e.doc.encoding.NewEncoder().Bytes(text); err != nil {
			return nil, err
		}
	}
	return Parse(text)
}
