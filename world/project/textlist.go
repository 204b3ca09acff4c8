package project

import (
	"slices"
	"strings"
)

// listItem identifies one item of a value that is a ";"-separated list.
type listItem struct {
	list         *Node
	index        int
	isTerminated bool // see [textFormat]
}

// textList holds the items of a ";"-separated value during an edit. A removed item is the empty string.
type textList struct {
	items        []string
	isTerminated bool
}

func splitItems(list *Node) []string { return strings.Split(list.Text(), ";") }

func splitNonEmptyItems(list *Node) []string {
	return strings.FieldsFunc(list.Text(), func(r rune) bool { return r == ';' })
}

func (e *Editor) loadTextList(list *Node, isTerminated bool) *textList {
	if e.textLists[list] == nil {
		e.textLists[list] = &textList{splitItems(list), isTerminated}
	}
	return e.textLists[list]
}

// setItem replaces item with text, or removes it if text is empty.
func (e *Editor) setItem(item listItem, text string) {
	e.loadTextList(item.list, item.isTerminated).items[item.index] = text
}

// appendItem appends text to the list value name in group, creating the value if it is missing.
func (e *Editor) appendItem(group *Node, name string, isTerminated bool, text string) {
	list := e.findChild(group, name)
	if list == nil {
		list = newValue(name, "string", "")
		e.addChild(group, list)
	}
	l := e.loadTextList(list, isTerminated)
	l.items = append(l.items, text)
}

func (e *Editor) flushTextLists() {
	for n, list := range e.textLists {
		text := strings.Join(slices.DeleteFunc(list.items, func(item string) bool { return item == "" }), ";")
		if list.isTerminated && text != "" {
			text += ";"
		}
		e.updateValue(n, text)
	}
	clear(e.textLists)
}
