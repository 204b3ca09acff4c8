package project

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"terrace/internal/message"
)

// xmlParser builds the node tree. It scans the plain tags that the game writes directly, which is many times
// faster, and passes every other token to encoding/xml.
type xmlParser struct {
	rootName  string
	text      string
	offset    int
	nodeCount int
	// nodePool holds preallocated nodes that are still unused.
	nodePool []Node
	// openElements is the stack of unclosed elements. pendingChildren holds their children so far, concatenated.
	openElements    []openElement
	pendingChildren []*Node
	root            *Node // nil until the root element is closed
}

type openElement struct {
	node *Node
	name string // including any namespace prefix
	// firstChildIndex is the index of the element's first child in xmlParser.pendingChildren.
	firstChildIndex int
}

func parseXML(text string) (*Node, error) { return parseXMLWithRoot(text, "Project") }

// parseXMLWithRoot is parseXML for a root element named rootName.
func parseXMLWithRoot(text, rootName string) (*Node, error) {
	// Reject oversized input early: an element has at most two tags and, in the game's files, three attributes.
	if strings.Count(text, "<") > 2*maxNodeCount || strings.Count(text, "=") > 4*maxNodeCount {
		return nil, errTooComplex
	}
	p := &xmlParser{text: maskIllegalChars(text), rootName: rootName}
	for p.root == nil {
		p.offset = skipSpace(p.text, p.offset)
		if err := p.readToken(); err != nil {
			return nil, err
		}
	}
	return p.root, nil
}

func (p *xmlParser) readToken() error {
	rest := p.text[p.offset:]
	switch {
	case rest == "" && len(p.openElements) == 0:
		return errors.New("it holds no XML")
	case rest == "":
		return &xml.SyntaxError{Msg: io.ErrUnexpectedEOF.Error(), Line: p.lineNumber()}
	}
	if size := measurePlainStartTag(rest); size > 0 {
		return p.startElement(rest[1:skipName(rest, 1)], size, nil)
	}
	if end := skipName(rest, 2); strings.HasPrefix(rest, "</") && end > 2 && strings.HasPrefix(rest[end:], ">") {
		return p.endElement(rest[2:end], end+1)
	}
	return p.readTokenWithDecoder(rest)
}

func (p *xmlParser) readTokenWithDecoder(rest string) error {
	decoder := xml.NewDecoder(strings.NewReader(rest))
	// The text has already been decoded to UTF-8, so ignore the declared encoding.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	token, err := decoder.RawToken()
	if syntaxErr, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return &xml.SyntaxError{Msg: syntaxErr.Msg, Line: p.lineNumber() + syntaxErr.Line - 1}
	} else if err != nil {
		return err
	}
	size := int(decoder.InputOffset())
	formatQualifiedName := func(name xml.Name) string {
		if name.Space == "" {
			return name.Local
		}
		return name.Space + ":" + name.Local
	}
	switch token := token.(type) {
	case xml.StartElement:
		return p.startElement(formatQualifiedName(token.Name), size, &tag{name: token.Name.Local, attrs: token.Attr})
	case xml.EndElement:
		return p.endElement(formatQualifiedName(token.Name), size)
	}
	p.offset += size
	return nil
}

func (p *xmlParser) lineNumber() int { return strings.Count(p.text[:p.offset], "\n") + 1 }

func (p *xmlParser) startElement(name string, size int, decodedTag *tag) error {
	p.nodeCount++
	if p.nodeCount > maxNodeCount || len(p.openElements) >= maxDepth {
		return errTooComplex
	}
	if len(p.nodePool) == 0 {
		p.nodePool = make([]Node, min(p.nodeCount, 1024))
	}
	node := &p.nodePool[0]
	*node, p.nodePool = Node{source: p.text[p.offset:][:size], decodedTag: decodedTag, start: int32(p.offset)}, p.nodePool[1:]
	if len(p.openElements) == 0 && node.tagName() != p.rootName {
		return message.Errorf("it starts with %q, not %q", node.tagName(), p.rootName)
	}
	p.offset += size
	p.pendingChildren = append(p.pendingChildren, node)
	p.openElements = append(p.openElements, openElement{node, name, len(p.pendingChildren)})
	if strings.HasSuffix(node.source, "/>") {
		return p.endElement(name, 0)
	}
	return nil
}

func (p *xmlParser) endElement(name string, size int) error {
	if len(p.openElements) == 0 {
		return message.Errorf("on line %d, </%s> closes nothing", p.lineNumber(), name)
	}
	element := p.openElements[len(p.openElements)-1]
	if element.name != name {
		return message.Errorf("on line %d, <%s> is closed by </%s>", p.lineNumber(), element.name, name)
	}
	element.node.closeStart, element.node.end = int32(p.offset), int32(p.offset+size)
	element.node.appendChildren(p.pendingChildren[element.firstChildIndex:]...)
	p.offset += size
	p.openElements, p.pendingChildren = p.openElements[:len(p.openElements)-1], p.pendingChildren[:element.firstChildIndex]
	if len(p.openElements) == 0 {
		p.root = element.node
	}
	return nil
}
