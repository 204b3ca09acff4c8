// Package project reads and edits a world's Project.xml, or the Project.json of the multiplayer fork. An edit
// preserves every byte outside the changed nodes.
package project

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/net/html/charset"
	"golang.org/x/text/encoding"

	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/voxel"
)

// These limits bound the memory used to parse a file. They are far above those of any real project.
const (
	MaxSize      = 128 << 20
	maxDepth     = 64
	maxNodeCount = 2_000_000
)

var errTooComplex = message.Errorf("it is nested more than %d deep or has more than %d parts, which no real world does", maxDepth, maxNodeCount)

// Document is a parsed project file. It is immutable and safe for concurrent use; see [Document.Edit].
type Document struct {
	Root *Node

	rawBytes []byte
	text     string            // rawBytes decoded to UTF-8, including any byte order mark
	encoding encoding.Encoding // nil if text has the same bytes as rawBytes
	syntax   syntax

	// Finding the players walks all entities, and the UI thread asks for them, so Parse does it once.
	players          []PlayerData
	playersAndSpawns []PositionedEntity

	compressOnce  sync.Once
	compressedDoc *CompressedDocument
}

// Read parses the file at path.
func Read(path string) (*Document, error) {
	file, err := disk.OpenWithRetry(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // read-only
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxSize {
		return nil, message.Errorf("it is larger than %d MiB, which no real world's is", MaxSize>>20)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, MaxSize)); err != nil {
		return nil, err
	}
	return Parse(data.Bytes())
}

// Parse parses XML or JSON in UTF-8, in UTF-16 with a byte order mark, or in a declared code page. The document
// retains data, which the caller must not modify.
func Parse(data []byte) (*Document, error) {
	d := &Document{rawBytes: data, encoding: detectEncoding(data)}
	var err error
	if d.encoding != nil {
		if data, err = d.encoding.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	d.text = unsafe.String(unsafe.SliceData(data), len(data)) // avoids copying up to MaxSize immutable bytes
	body := strings.TrimLeft(d.text, "\uFEFF \t\r\n")
	switch {
	case body == "":
		err = errors.New("it is empty")
	case body[0] == '{':
		d.syntax = jsonSyntax{d}
		d.Root, err = parseJSON(d.text, len(d.text)-len(body))
	default:
		d.syntax = xmlSyntax{d}
		d.Root, err = parseXML(d.text)
	}
	if err != nil {
		return nil, err
	}
	d.players, d.playersAndSpawns = d.readPlayers(), d.listEntitiesUpTo(WorldSpawn)
	return d, nil
}

// detectEncoding returns the encoding that the byte order mark or the XML declaration of data names. It
// returns nil if data is to be used as it is: editors often save UTF-8 under an outdated declaration.
func detectEncoding(data []byte) encoding.Encoding {
	if utf8.Valid(data) {
		return nil
	}
	namedEncoding, _, isNamed := charset.DetermineEncoding(data, "text/xml;charset="+readDeclaredEncoding(data))
	if !isNamed || !isRoundTripExact(namedEncoding, data) {
		return nil
	}
	return namedEncoding
}

// readDeclaredEncoding returns the encoding label in the XML declaration of data, or "" for none or UTF-8.
func readDeclaredEncoding(data []byte) (label string) {
	const maxDeclarationSize = 1024
	decoder := xml.NewDecoder(io.LimitReader(bytes.NewReader(data), maxDeclarationSize))
	decoder.CharsetReader = func(declaredLabel string, r io.Reader) (io.Reader, error) {
		label = declaredLabel
		return r, nil
	}
	_, _ = decoder.RawToken() // parseXML reports syntax errors
	if _, name := charset.Lookup(label); strings.HasPrefix(name, "utf-16") {
		return "" // the label is outdated, because it was readable as ASCII
	}
	return label
}

// isRoundTripExact reports whether decoding and encoding reproduces data. Otherwise an edit would change unrelated bytes.
func isRoundTripExact(e encoding.Encoding, data []byte) bool {
	decodedData, _ := e.NewDecoder().Bytes(data)
	encodedData, _ := e.NewEncoder().Bytes(decodedData)
	return bytes.Equal(encodedData, data)
}

// HasInvalidUTF8 reports whether the file has text in an undeclared code page. Such bytes are read as question
// marks, and are preserved by edits.
func (d *Document) HasInvalidUTF8() bool { return !utf8.ValidString(d.text) }

// Bytes returns the encoded file, which the caller must not modify.
func (d *Document) Bytes() []byte { return d.rawBytes }

// IsJSON reports whether the document is the multiplayer fork's JSON, and not XML.
func (d *Document) IsJSON() bool {
	_, isJSON := d.syntax.(jsonSyntax)
	return isJSON
}

// Subsystem returns the node at path under Subsystems, or nil if it is missing.
func (d *Document) Subsystem(path ...string) *Node { return d.Root.Find("Subsystems").Find(path...) }

// Setting is a value in the GameInfo subsystem. Type is the game's type name, such as "int".
type Setting struct{ Name, Type, Value string }

// New returns a minimal XML project with the given game version and settings. If hasPlayers is set, it includes an
// empty Players subsystem.
func New(version string, hasPlayers bool, settings ...Setting) (*Document, error) {
	info := newGroup("GameInfo")
	for _, s := range settings {
		info.appendChildren(newValue(s.Name, s.Type, s.Value))
	}
	subsystems := newNode("Subsystems").appendChildren(info)
	if hasPlayers {
		subsystems.appendChildren(newGroup("Players", newGroup("Players")))
	}
	root := newNode("Project", "Guid", "9e9a67f8-79df-4d05-8cfa-61bd8095661e", "Name", "GameProject", "Version", version)
	var text strings.Builder
	root.appendChildren(subsystems, newNode("Entities")).writeXML(&text, "\r\n")
	return Parse([]byte(strings.TrimSpace(text.String())))
}

// ModBlocks returns the names that the world's mods have registered, by block ID.
func (d *Document) ModBlocks() map[voxel.ID]string {
	names := map[voxel.ID]string{}
	for _, n := range d.Subsystem("BlocksManager").Children() {
		id, err := strconv.ParseUint(n.Name(), 10, 16)
		if err == nil && id < voxel.IDCount {
			names[voxel.ID(id)] = n.Text()
		}
	}
	return names
}
