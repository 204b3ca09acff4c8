package project

import (
	"encoding/json"
	"errors"
	"strings"
)

// span is a half-open range of byte offsets in a document's text.
type span struct{ start, end int32 }

// jsonLayout holds the offsets of a node that was parsed from JSON. The node's start and end cover the whole
// member, including its key.
type jsonLayout struct {
	key string
	// contentStart is the offset after the bracket that encloses the children, or 0 if the node cannot have any.
	contentStart int32
	// attrs holds the span of the JSON scalar for each editable attribute.
	attrs []jsonAttr
}

type jsonAttr struct {
	name string
	span
}

// jsonParser builds the same node tree as xmlParser, so that the rest of the package handles both formats. It
// checks no syntax, because its text has already been validated.
type jsonParser struct {
	text   string
	offset int
}

// parseJSON parses the object that starts at offset in text.
func parseJSON(text string, offset int) (*Node, error) {
	text, err := prescanJSON(text)
	if err != nil {
		return nil, err
	}
	if err := json.NewDecoder(strings.NewReader(text[offset:])).Decode(new(json.RawMessage)); err != nil {
		return nil, err
	}
	p := &jsonParser{text, offset}
	root := newJSONNode("Project", "")
	p.parseChildren(root, func(key string) *Node {
		switch {
		case key == "Version":
			p.parseAttr(root, key)
		case key == "Subsystems" && p.peek() == '{':
			return p.parseChildren(newJSONNode(key, key), p.parseMember)
		case key == "Entities" && p.isContainer():
			return p.parseChildren(newJSONNode(key, key), p.parseEntity)
		default:
			p.skipValue()
		}
		return nil
	})
	if root.Find("Subsystems") == nil {
		return nil, errors.New("it has no Subsystems")
	}
	root.end = int32(p.offset)
	return root, nil
}

// prescanJSON enforces maxDepth and maxNodeCount before any node is allocated. It also replaces each bare
// Infinity, which the fork writes, with a number of the same length, so that offsets stay valid.
func prescanJSON(text string) (string, error) {
	var maskedText []byte
	depth, commaCount := 0, 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i = findStringEnd(text, i) - 1
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case ',':
			commaCount++
		case 'I':
			if strings.HasPrefix(text[i:], "Infinity") {
				if maskedText == nil {
					maskedText = []byte(text)
				}
				copy(maskedText[i:], "99999999")
			}
		}
		if depth > maxDepth || commaCount > maxNodeCount {
			return "", errTooComplex
		}
	}
	if maskedText != nil {
		return string(maskedText), nil
	}
	return text, nil
}

// findStringEnd returns the offset after the string whose opening quote is at start.
func findStringEnd(text string, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

func newJSONNode(tagName, key string, attrs ...string) *Node {
	n := newNode(tagName, attrs...)
	n.decodedTag.layout = &jsonLayout{key: key}
	return n
}

// peek skips white space and separators, and returns the first byte of the next token.
func (p *jsonParser) peek() byte {
	for strings.IndexByte(" \t\r\n,:", p.text[p.offset]) >= 0 {
		p.offset++
	}
	return p.text[p.offset]
}

func (p *jsonParser) isContainer() bool { return p.peek() == '{' || p.peek() == '[' }

// forEachMember calls parseValue for each member of the next object or array. It must
// consume the value. The key is empty in an array, and start is the member's offset.
func (p *jsonParser) forEachMember(parseValue func(key string, start int)) {
	isObject := p.peek() == '{'
	p.offset++
	for p.peek() != '}' && p.peek() != ']' {
		start, key := p.offset, ""
		if isObject {
			key, _ = p.parseText()
		}
		parseValue(key, start)
	}
	p.offset++
}

// parseChildren adds to parent each node that parseChild returns for a member of the next object or array.
func (p *jsonParser) parseChildren(parent *Node, parseChild func(key string) *Node) *Node {
	p.peek()
	parent.decodedTag.layout.contentStart = int32(p.offset + 1)
	p.forEachMember(func(key string, start int) {
		if child := parseChild(key); child != nil {
			child.start, child.end = int32(start), int32(p.offset)
			parent.appendChildren(child)
		}
	})
	parent.closeStart = int32(p.offset - 1)
	return parent
}

// parseMember parses a group or a ["type", value] pair. It returns nil for anything else.
func (p *jsonParser) parseMember(key string) *Node {
	if p.peek() == '{' {
		return p.parseChildren(newJSONNode("Values", key, "Name", key), p.parseMember)
	}
	texts, spans := p.parseElements()
	if len(texts) != 2 {
		return nil
	}
	n := newJSONNode("Value", key, "Name", key, "Type", texts[0], "Value", texts[1])
	n.decodedTag.layout.attrs = []jsonAttr{{"Type", spans[0]}, {"Value", spans[1]}}
	return n
}

func (p *jsonParser) parseEntity(key string) *Node {
	entity := newJSONNode("Entity", key, "Id", "", "Guid", "", "Name", "")
	if p.peek() != '{' {
		p.skipValue()
		return entity
	}
	p.forEachMember(func(key string, _ int) {
		switch {
		case key == "Id", key == "Guid", key == "Name":
			p.parseAttr(entity, key)
		case key == "Overrides" && p.peek() == '{' && entity.closeStart == 0:
			p.parseChildren(entity, p.parseMember)
		default:
			p.skipValue()
		}
	})
	return entity
}

// parseAttr parses a scalar, or a ["type", value] pair, as the attribute name of n.
func (p *jsonParser) parseAttr(n *Node, name string) {
	texts, spans := p.parseElements()
	if lastIndex := len(texts) - 1; lastIndex >= 0 {
		n.setAttr(name, texts[lastIndex])
		n.decodedTag.layout.attrs = append(n.decodedTag.layout.attrs, jsonAttr{name, spans[lastIndex]})
	}
}

// parseElements returns the elements of the next array. Any other value counts as one element.
func (p *jsonParser) parseElements() (texts []string, spans []span) {
	parseElement := func(string, int) {
		text, location := p.parseText()
		texts, spans = append(texts, text), append(spans, location)
	}
	if p.peek() == '[' {
		p.forEachMember(parseElement)
	} else {
		parseElement("", 0)
	}
	return texts, spans
}

// parseText returns the next value in its XML representation. The elements of an array are joined with commas.
func (p *jsonParser) parseText() (text string, location span) {
	firstByte, start := p.peek(), p.offset
	if firstByte == '[' {
		texts, _ := p.parseElements()
		return strings.Join(texts, ","), span{int32(start), int32(p.offset)}
	}
	p.skipValue()
	text = p.text[start:p.offset]
	switch firstByte {
	case '"':
		text = unquoteJSON(text)
	case 't':
		text = "True"
	case 'f':
		text = "False"
	case 'n', '{':
		text = ""
	}
	return text, span{int32(start), int32(p.offset)}
}

func unquoteJSON(quotedText string) (text string) {
	if !strings.Contains(quotedText, `\`) {
		return strings.ToValidUTF8(quotedText[1:len(quotedText)-1], "?")
	}
	_ = json.Unmarshal([]byte(quotedText), &text) // the document has been validated
	return text
}

func (p *jsonParser) skipValue() {
	switch {
	case p.isContainer():
		p.forEachMember(func(string, int) { p.skipValue() })
	case p.peek() == '"':
		p.offset = findStringEnd(p.text, p.offset)
	default:
		p.offset += strings.IndexAny(p.text[p.offset:], " \t\r\n,]}")
	}
}
