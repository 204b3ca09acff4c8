package project

import (
	"fmt"
	"regexp"
	"strings"
)

// xmlSyntax implements syntax for XML. It reuses the document's indentation and style of type names.
type xmlSyntax struct{ doc *Document }

var attributePattern = regexp.MustCompile(`([^\s=<]+)\s*=\s*("[^"]*"|'[^']*')`)

func (s xmlSyntax) setAttr(n *Node, name, value string) []splice {
	source := s.doc.text[n.start:][:len(n.source)]
	for _, match := range attributePattern.FindAllStringSubmatchIndex(source, -1) {
		if source[match[2]:match[3]] == name {
			return []splice{{n.start + int32(match[4]+1), n.start + int32(match[5]-1), escapeXML(value)}}
		}
	}
	nameEnd := n.start + int32(1+len(n.tagName()))
	return []splice{{nameEnd, nameEnd, fmt.Sprintf(` %s="%s"`, name, escapeXML(value))}}
}

func (s xmlSyntax) spliceNodes(removedNodes map[*Node]bool, addedNodes map[*Node][]*Node) (splices []splice, err error) {
	for n := range removedNodes {
		splices = append(splices, splice{n.start - int32(len(s.findLinePrefix(n.start))), n.end, ""})
	}
	hasLongTypes := len(addedNodes) > 0 && strings.Contains(s.doc.text, `"`+longTypeNames["Vector3"]+`"`)
	for parent, children := range addedNodes {
		if hasLongTypes {
			for _, child := range children {
				expandTypeNames(child)
			}
		}
		splices = append(splices, s.appendChildren(parent, children))
	}
	return splices, nil
}

// findLinePrefix returns the line break and indentation that precede offset, or "" if there is no line break.
func (s xmlSyntax) findLinePrefix(offset int32) string {
	precedingText := s.doc.text[:offset]
	whitespace := precedingText[len(strings.TrimRight(precedingText, " \t\r\n")):]
	i := strings.LastIndexByte(whitespace, '\n')
	if i < 0 {
		return ""
	}
	if i > 0 && whitespace[i-1] == '\r' {
		i--
	}
	return whitespace[i:]
}

func (s xmlSyntax) appendChildren(parent *Node, children []*Node) splice {
	var text strings.Builder
	if parent.closeStart == parent.end {
		linePrefix := s.findLinePrefix(parent.start)
		text.WriteString(">")
		for _, child := range children {
			child.writeXML(&text, increaseIndent(linePrefix))
		}
		text.WriteString(linePrefix + "</" + parent.tagName() + ">")
		precedingText := strings.TrimRight(strings.TrimSuffix(s.doc.text[:parent.end], "/>"), " \t\r\n")
		return splice{int32(len(precedingText)), parent.end, text.String()}
	}
	linePrefix := s.findLinePrefix(parent.closeStart)
	for _, child := range children {
		child.writeXML(&text, increaseIndent(linePrefix))
	}
	offset := parent.closeStart - int32(len(linePrefix))
	return splice{offset, offset, text.String()}
}
