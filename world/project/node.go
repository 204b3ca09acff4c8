package project

import (
	"encoding/xml"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Node is an element of the project: a group, a value or an entity. A nil Node represents a missing element, and
// is valid for all exported methods except Size.
type Node struct {
	// source is the start tag in the document's text. A large project has millions of tags, so the attributes of a
	// plain tag are parsed on demand.
	source     string
	decodedTag *tag // nil for a plain tag
	children   []*Node

	// Byte offsets in the document's text, all 0 for a node that is in no document. The end tag starts at
	// closeStart, which equals end for <a/>.
	start, closeStart, end int32
}

type tag struct {
	name   string
	attrs  []xml.Attr
	layout *jsonLayout // nil unless the node was parsed from JSON
}

// newNode returns a detached node. attrs holds alternating names and values.
func newNode(name string, attrs ...string) *Node {
	n := &Node{decodedTag: &tag{name: name}}
	for pair := range slices.Chunk(attrs, 2) {
		n.setAttr(pair[0], pair[1])
	}
	return n
}

func (n *Node) tagName() string {
	if n.decodedTag != nil {
		return n.decodedTag.name
	}
	return n.source[1:skipName(n.source, 1)]
}

// attrs yields each attribute's name and value.
func (n *Node) attrs() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		if n.decodedTag != nil {
			for _, a := range n.decodedTag.attrs {
				if !yield(a.Name.Local, a.Value) {
					return
				}
			}
			return
		}
		name, value, rest := cutAttribute(n.source[skipName(n.source, 1):])
		for name != "" && yield(name, value) {
			name, value, rest = cutAttribute(rest)
		}
	}
}

func newValue(name, typeName, value string) *Node {
	return newNode("Value", "Name", name, "Type", typeName, "Value", value)
}

func newGroup(name string, children ...*Node) *Node {
	return newNode("Values", "Name", name).appendChildren(children...)
}

func (n *Node) appendChildren(children ...*Node) *Node {
	n.children = append(n.children, children...)
	return n
}

func (n *Node) clone() *Node {
	c := newNode(n.tagName())
	for name, value := range n.attrs() {
		c.decodedTag.attrs = append(c.decodedTag.attrs, xml.Attr{Name: xml.Name{Local: name}, Value: value})
	}
	for _, child := range n.children {
		c.children = append(c.children, child.clone())
	}
	return c
}

// setAttr sets or appends an attribute. n must not belong to a finished document.
func (n *Node) setAttr(name, value string) {
	attrs := n.decodedTag.attrs
	if i := slices.IndexFunc(attrs, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		attrs[i].Value = value
		return
	}
	n.decodedTag.attrs = append(attrs, xml.Attr{Name: xml.Name{Local: name}, Value: value})
}

// Attr returns the value of the attribute attrName, or "" if it is missing.
func (n *Node) Attr(attrName string) string {
	if n == nil {
		return ""
	}
	for name, value := range n.attrs() {
		if name == attrName {
			return value
		}
	}
	return ""
}

// Name returns the key that [Node.Find] matches: the Name attribute, or the tag name for Subsystems and Entities.
func (n *Node) Name() string {
	if n == nil {
		return ""
	}
	if name := n.tagName(); name == "Subsystems" || name == "Entities" {
		return name
	}
	return n.Attr("Name")
}

// Children returns the child nodes, which the caller must not modify.
func (n *Node) Children() []*Node {
	if n == nil {
		return nil
	}
	return n.children
}

// Size returns the length in bytes of the node's text in its document.
func (n *Node) Size() int { return int(n.end - n.start) }

// Find returns the descendant at path, a sequence of node names, or nil if there is none.
func (n *Node) Find(path ...string) *Node {
	for _, name := range path {
		i := slices.IndexFunc(n.Children(), func(child *Node) bool { return child.Name() == name })
		if i < 0 {
			return nil
		}
		n = n.children[i]
	}
	return n
}

// Text returns the Value attribute of the descendant at path, or "" if there is none.
func (n *Node) Text(path ...string) string { return n.Find(path...).Attr("Value") }

// Number returns the numeric value of the child name, or fallback if it is missing or invalid.
func (n *Node) Number(name string, fallback float64) float64 {
	if numbers, ok := ParseNumbers(n.Text(name), 1); ok {
		return numbers[0]
	}
	return fallback
}

// maxNumber is the largest magnitude up to which a float64 represents every integer.
const maxNumber = 1 << 53

// formatNumbers joins numbers with commas, rounded to 7 decimal places to remove floating-point error.
func formatNumbers(numbers ...float64) string {
	fields := make([]string, len(numbers))
	for i, n := range numbers {
		roundedValue := math.Round(n*1e7) / 1e7
		if roundedValue == 0 {
			roundedValue = 0 // normalize negative zero
		}
		fields[i] = strconv.FormatFloat(roundedValue, 'f', -1, 64)
	}
	return strings.Join(fields, ",")
}

// ParseNumbers parses exactly expectedCount comma-separated numbers, each with a magnitude of at most 2^53.
func ParseNumbers(text string, expectedCount int) ([]float64, bool) {
	fields := strings.SplitN(text, ",", expectedCount+1)
	if len(fields) != expectedCount {
		return nil, false
	}
	numbers := make([]float64, expectedCount)
	for i, field := range fields {
		n, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !(math.Abs(n) <= maxNumber) {
			return nil, false
		}
		numbers[i] = n
	}
	return numbers, true
}

// writeXML formats the node as the game does. linePrefix is the line break and indentation before each tag.
func (n *Node) writeXML(b *strings.Builder, linePrefix string) {
	b.WriteString(linePrefix + "<" + n.tagName())
	for name, value := range n.attrs() {
		b.WriteString(" " + name + `="` + escapeXML(value) + `"`)
	}
	if len(n.children) == 0 {
		b.WriteString(" />")
		return
	}
	b.WriteString(">")
	for _, child := range n.children {
		child.writeXML(b, increaseIndent(linePrefix))
	}
	b.WriteString(linePrefix + "</" + n.tagName() + ">")
}

func increaseIndent(linePrefix string) string {
	if linePrefix == "" {
		return "" // the document has no line breaks
	}
	return linePrefix + "  "
}

func escapeXML(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // writes to a strings.Builder cannot fail
	return b.String()
}
