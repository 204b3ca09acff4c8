package project

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"weak"
)

// dumpTree appends to lines the offsets, name and attributes of n and its descendants.
func dumpTree(n *Node, lines []string) []string {
	line := fmt.Sprint(n.start, int(n.start)+len(n.source), n.tagName())
	for name, value := range n.attrs() {
		line += fmt.Sprintf(" %s=%q", name, value)
	}
	lines = append(lines, line)
	for _, child := range n.children {
		lines = dumpTree(child, lines)
	}
	return append(lines, fmt.Sprint(n.closeStart, n.end))
}

// dumpWithStandardDecoder returns the lines of dumpTree, using only encoding/xml.
func dumpWithStandardDecoder(text string) (lines []string, err error) {
	decoder := xml.NewDecoder(strings.NewReader(maskIllegalChars(text)))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for depth := 0; depth > 0 || lines == nil; {
		startOffset := decoder.InputOffset()
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			line := fmt.Sprint(startOffset, decoder.InputOffset(), token.Name.Local)
			for _, a := range token.Attr {
				line += fmt.Sprintf(" %s=%q", a.Name.Local, a.Value)
			}
			if lines == nil && token.Name.Local != "Project" || depth == maxDepth {
				return nil, errors.New("wrong root element, or nested too deeply")
			}
			lines, depth = append(lines, line), depth+1
		case xml.EndElement:
			lines, depth = append(lines, fmt.Sprint(startOffset, decoder.InputOffset())), depth-1
		}
	}
	return lines, nil
}

func FuzzParserAgreesWithLibrary(f *testing.F) {
	for _, text := range []string{
		sampleXML, "\uFEFF<?xml version='1.0'?><!-- <a> --><Project/>", `<Project a="&amp;" b='"' c = "1"d="\r"><![CDATA[<]]></Project >`,
		`<x:Project xmlns:x="y"><x:a x:b="1"/>text</x:Project>`, "<Project a=\"\uFFFE\"/>", "<Project a=\"\r\n\x01\xFF，\"/>",
		`<Project><a></b></Project>`, `</Project>`, `<Project><a b="<"/></Project>`, `<Project><a b="1`, `<Project><`, `<Project><1/></Project>`, `<Project/ >`,
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		expected, expectedErr := dumpWithStandardDecoder(text)
		root, err := parseXML(text)
		if (err == nil) != (expectedErr == nil) {
			t.Fatalf("parseXML returns %v, encoding/xml returns %v", err, expectedErr)
		}
		if err == nil && !slices.Equal(dumpTree(root, nil), expected) {
			t.Fatalf("actual   %q\nexpected %q", dumpTree(root, nil), expected)
		}
	})
}

func TestParseErrorsIncludeLineNumber(t *testing.T) {
	for _, text := range []string{"<Project>\n<a>\n</b>", "<Project>\n<a\nb=c>", "<Project>\n<a>\n"} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), "line 3") {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestCompressedDocumentRoundTrips(t *testing.T) {
	doc, err := Parse([]byte(sampleXML))
	must(t, err)
	compressedDoc, weakDoc := doc.Compress(), weak.Make(doc)
	if compressedDoc.Decompress() != doc {
		t.Error("Decompress returns a copy although the original is still referenced")
	}
	runtime.GC()
	if weakDoc.Value() != nil {
		t.Error("the compressed document keeps the original reachable")
	}
	if decompressedDoc := compressedDoc.Decompress(); string(decompressedDoc.Bytes()) != sampleXML || decompressedDoc.Compress() != compressedDoc || len(decompressedDoc.Entries()) == 0 {
		t.Errorf("actual text:\n%s", decompressedDoc.Bytes())
	}
}
