// Package message represents user-visible text as an ID with arguments, so that a front end can translate it.
//
// The ID is the English format string, as for [fmt.Sprintf]. Call sites therefore show the message, and English
// needs no catalog.
package message

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	xmessage "golang.org/x/text/message"
)

// Text is a message or a fragment of one. The zero value is empty.
type Text struct {
	ID string
	// Args holds the format arguments. An element of type Text or error is translated recursively.
	Args []any
}

// New returns a message. If args is empty, id is literal text and may contain an unescaped %.
func New(id string, args ...any) Text { return Text{id, args} }

// String returns the message in English.
func (t Text) String() string {
	if len(t.Args) == 0 {
		return t.ID
	}
	return fmt.Sprintf(strings.ReplaceAll(t.ID, "%w", "%v"), t.Args...)
}

// IsEmpty reports whether t has no ID.
func (t Text) IsEmpty() bool { return t.ID == "" }

// Equal reports whether t and other have the same ID and deeply equal arguments.
func (t Text) Equal(other Text) bool { return reflect.DeepEqual(t, other) }

// MapStrings returns a copy of t with transform applied to each string argument and each ID that has no arguments,
// recursively.
func (t Text) MapStrings(transform func(string) string) Text {
	if len(t.Args) == 0 {
		return Text{ID: transform(t.ID)}
	}
	args := make([]any, len(t.Args))
	for i, arg := range t.Args {
		switch arg := arg.(type) {
		case string:
			args[i] = transform(arg)
		case Text:
			args[i] = arg.MapStrings(transform)
		case error:
			args[i] = FromError(arg).MapStrings(transform)
		default:
			args[i] = arg
		}
	}
	return Text{t.ID, args}
}

// FormatEnglish returns the English string of each element of texts, or nil if texts is empty.
func FormatEnglish(texts []Text) (lines []string) {
	for _, t := range texts {
		lines = append(lines, t.String())
	}
	return lines
}

// JoinList joins parts with commas.
func JoinList(parts ...Text) Text { return joinBalanced("%s, %s", parts) }

// JoinLines joins parts with line breaks.
func JoinLines(parts ...Text) Text { return joinBalanced("%s\n%s", parts) }

func joinBalanced(id string, parts []Text) Text {
	switch len(parts) {
	case 0:
		return Text{}
	case 1:
		return parts[0]
	}
	middleIndex := len(parts) / 2
	return New(id, joinBalanced(id, parts[:middleIndex]), joinBalanced(id, parts[middleIndex:]))
}

// FromName converts a snake_case name such as oak_wood to a message with spaces. "unknown_N" gets N as an
// argument.
func FromName(name string) Text {
	idText, isUnknown := strings.CutPrefix(name, "unknown_")
	if id, err := strconv.Atoi(idText); isUnknown && err == nil {
		return New("unknown %d", id)
	}
	return New(strings.ReplaceAll(name, "_", " "))
}

// Count returns n with noun, adding "s" unless n is 1: "1 chunk", "1,024 chunks".
func Count(n int, noun string) Text {
	if n != 1 {
		noun += "s"
	}
	return New("%d "+noun, groupedInt(n))
}

// Number returns n with thousands separators.
func Number(n int64) Text { return New("%d", groupedInt(n)) }

// groupedInt is an integer that is formatted with thousands separators.
type groupedInt int

var englishPrinter = xmessage.NewPrinter(language.English)

func (n groupedInt) Format(state fmt.State, _ rune) {
	_, _ = englishPrinter.Fprintf(state, "%d", int(n)) // writes to a fmt.State cannot fail
}
