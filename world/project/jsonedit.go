package project

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
)

// jsonSyntax implements syntax for JSON, in the style of the multiplayer fork: compact, with each value a ["type",
// value] pair.
type jsonSyntax struct{ doc *Document }

func (s jsonSyntax) setAttr(n *Node, name, value string) []splice {
	typeName := map[string]string{"Value": n.Attr("Type"), "Id": "int"}[name]
	for _, attr := range slices.Backward(n.decodedTag.layout.attrs) { // the last of duplicate keys takes precedence
		if attr.name == name {
			return []splice{{attr.start, attr.end, formatJSONScalar(typeName, value)}}
		}
	}
	return nil
}

func (s jsonSyntax) spliceNodes(removedNodes map[*Node]bool, addedNodes map[*Node][]*Node) (splices []splice, err error) {
	for parent := range addedNodes {
		if parent.decodedTag.layout.contentStart == 0 {
			return nil, message.Errorf("the project's entry %q should be a group, and is not; check and repair the world", parent.Name())
		}
	}
	var visit func(parent *Node)
	visit = func(parent *Node) {
		removals, isEmpty := s.removeMembers(parent, removedNodes)
		splices = append(splices, removals...)
		if children := addedNodes[parent]; len(children) > 0 {
			splices = append(splices, s.appendMembers(parent, children, isEmpty))
		}
		for _, child := range parent.children {
			if !removedNodes[child] && child.decodedTag.layout.contentStart != 0 {
				visit(child)
			}
		}
	}
	visit(s.doc.Root)
	return splices, nil
}

// removeMembers deletes the children of parent that are in removedNodes, each with one comma. isEmpty is set if no
// member remains.
func (s jsonSyntax) removeMembers(parent *Node, removedNodes map[*Node]bool) (splices []splice, isEmpty bool) {
	text := s.doc.text
	firstMemberOffset := skipSpace(text, int(parent.decodedTag.layout.contentStart))
	for _, child := range parent.children {
		switch {
		case !removedNodes[child]:
		case int(child.start) != firstMemberOffset:
			splices = append(splices, splice{int32(strings.LastIndexByte(text[:child.start], ',')), child.end, ""})
		default:
			end := int(child.end)
			firstMemberOffset = skipSpace(text, end)
			if text[firstMemberOffset] == ',' {
				firstMemberOffset = skipSpace(text, firstMemberOffset+1)
				end = firstMemberOffset
			}
			splices = append(splices, splice{child.start, int32(end), ""})
		}
	}
	return splices, firstMemberOffset == int(parent.closeStart)
}

func (s jsonSyntax) appendMembers(parent *Node, children []*Node, isEmpty bool) splice {
	var text strings.Builder
	if !isEmpty {
		text.WriteByte(',')
	}
	// An entity's key is a sequence number that is independent of its Id.
	lastKey := 0
	for _, child := range parent.children {
		if keyNumber, err := strconv.ParseInt(child.decodedTag.layout.key, 10, 32); err == nil {
			lastKey = max(lastKey, int(keyNumber))
		}
	}
	writeJSONMembers(&text, children, s.doc.text[parent.closeStart] == '}', lastKey)
	offset := int32(len(strings.TrimRight(s.doc.text[:parent.closeStart], " \t\r\n")))
	return splice{offset, offset, text.String()}
}

// writeJSONMembers writes nodes separated by commas, with keys if hasKeys is set. The keys of entities are
// numbered from lastKey+1.
func writeJSONMembers(text *strings.Builder, nodes []*Node, hasKeys bool, lastKey int) {
	for i, n := range nodes {
		if i > 0 {
			text.WriteByte(',')
		}
		key := n.Name()
		if n.tagName() == "Entity" {
			key = strconv.Itoa(lastKey + 1 + i)
		}
		if hasKeys {
			text.WriteString(quoteJSON(key) + ":")
		}
		writeJSONValue(text, n)
	}
}

func writeJSONValue(text *strings.Builder, n *Node) {
	members := n.children
	switch n.tagName() {
	case "Value":
		typeName := shortenTypeName(n.Attr("Type"))
		text.WriteString("[" + quoteJSON(typeName) + "," + formatJSONScalar(typeName, n.Text()) + "]")
		return
	case "Entity":
		members = []*Node{newValue("Id", "int", n.Attr("Id"))}
		if guid := n.Attr("Guid"); guid != "" {
			members = append(members, newValue("Guid", "System.Guid", guid))
		}
		members = append(members, newValue("Name", "string", n.Name()), newGroup("Overrides", n.children...))
	}
	text.WriteByte('{')
	writeJSONMembers(text, members, true, 0)
	text.WriteByte('}')
}

var numericTypes = []string{"sbyte", "byte", "short", "ushort", "int", "uint", "long", "ulong", "float", "double"}

// formatJSONScalar returns value as a literal if typeName is bool or numeric, and otherwise as a string.
func formatJSONScalar(typeName, value string) string {
	switch {
	case typeName == "bool":
		return strconv.FormatBool(strings.EqualFold(value, "true"))
	case slices.Contains(numericTypes, typeName) && isNumber(value) && json.Valid([]byte(value)):
		return value
	}
	return quoteJSON(value)
}

func quoteJSON(text string) string {
	quotedData, _ := json.Marshal(text) // encoding a string cannot fail
	return string(quotedData)
}
