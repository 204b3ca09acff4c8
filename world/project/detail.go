package project

import (
	"fmt"

	"terrace/voxel"
)

const signLineCount = 4

// Details returns the sign texts, memory contents and container items of the document, by position.
func (d *Document) Details(codec ItemCodec) map[voxel.BlockPos]voxel.Detail {
	details := map[voxel.BlockPos]voxel.Detail{}
	for _, entry := range d.Entries() {
		detail := details[entry.Pos]
		switch {
		case entry.Kind == Sign:
			readSign(entry.Node, &detail)
		case entry.Kind == MemoryBank, entry.Kind == TruthTable:
			detail.Memory = entry.Node.Text()
		case entry.Kind.IsEntity():
			detail.Items = entry.Stacks(codec)
		default:
			continue
		}
		details[entry.Pos] = detail
	}
	return details
}

func readSign(n *Node, detail *voxel.Detail) {
	detail.Lines, detail.Colors, detail.URL = make([]string, signLineCount), make([]voxel.RGB, signLineCount), n.Text("Url")
	for i := range signLineCount {
		detail.Lines[i] = n.Text(fmt.Sprint("Line", i+1))
		detail.Colors[i], _ = ParseColor(n.Text(fmt.Sprint("Color", i+1)))
	}
}

// ParseColor parses "R,G,B" or "R,G,B,A", discarding the alpha value.
func ParseColor(text string) (voxel.RGB, bool) {
	for _, componentCount := range []int{3, 4} {
		if components, ok := ParseNumbers(text, componentCount); ok {
			return voxel.RGB{R: uint8(int64(components[0])), G: uint8(int64(components[1])), B: uint8(int64(components[2]))}, true
		}
	}
	return voxel.RGB{}, false
}

func formatColor(c voxel.RGB) string { return fmt.Sprintf("%d,%d,%d", c.R, c.G, c.B) }

// NewEntryWithDetail is like [Document.NewDefaultEntry], but the entry holds detail. encodeStack returns the slot
// contents for a stack, or false to leave its slot empty.
func (d *Document) NewEntryWithDetail(cell voxel.Cell, detail voxel.Detail, encodeStack func(voxel.Stack) (int64, bool)) (Entry, bool) {
	entry, isNeeded := d.NewDefaultEntry(cell)
	switch {
	case entry.Kind == Sign:
		writeSign(entry.Node, detail)
	case entry.Kind == MemoryBank, entry.Kind == TruthTable:
		entry.Node = newValue("", "string", detail.Memory)
		return entry, detail.Memory != ""
	case entry.Kind.IsEntity():
		slots := findSlotLists(entry.Node)[0]
		for _, stack := range detail.Items {
			if contents, ok := encodeStack(stack); ok {
				slots.appendChildren(newSlot(stack.Slot, contents, stack.Count))
			}
		}
	}
	return entry, isNeeded
}

func writeSign(n *Node, detail voxel.Detail) {
	for i, text := range detail.Lines[:min(len(detail.Lines), signLineCount)] {
		if text != "" {
			n.appendChildren(newValue(fmt.Sprint("Line", i+1), "string", text))
		}
		if i < len(detail.Colors) && detail.Colors[i] != (voxel.RGB{}) {
			n.appendChildren(newValue(fmt.Sprint("Color", i+1), "Color", formatColor(detail.Colors[i])))
		}
	}
	if detail.URL != "" {
		n.appendChildren(newValue("Url", "string", detail.URL))
	}
}

// SetSignLine sets the text and color of the line at the zero-based lineIndex of sign. Like the game, it omits
// empty text and the color black.
func (e *EntryEditor) SetSignLine(sign Entry, lineIndex int, text string, color voxel.RGB) {
	textName, colorName := fmt.Sprint("Line", lineIndex+1), fmt.Sprint("Color", lineIndex+1)
	if text == "" {
		e.tree.removeValues(sign.Node, textName)
	} else {
		e.tree.SetValue(sign.Node, nil, textName, "string", text)
	}
	oldColor, _ := ParseColor(sign.Node.Text(colorName))
	switch color {
	case oldColor:
	case voxel.RGB{}:
		e.tree.removeValues(sign.Node, colorName)
	default:
		e.tree.SetValue(sign.Node, nil, colorName, "Color", formatColor(color))
	}
}
