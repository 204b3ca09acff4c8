package message

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

func TestStringFormatsEnglish(t *testing.T) {
	for expected, text := range map[string]Text{
		"100% done":     New("100% done"),
		"1 chunk":       Count(1, "chunk"),
		"12,345 chunks": Count(12345, "chunk"),
		"a, b, c":       JoinList(New("a"), New("b"), New("c")),
		"oak wood":      FromName("oak_wood"),
		"unknown 300":   FromName("unknown_300"),
		"x: denied":     New("x: %w", errors.New("denied")),
		"":              JoinLines(),
	} {
		if actual := text.String(); actual != expected {
			t.Errorf("the text is %q, expected %q", actual, expected)
		}
	}
}

func TestFromErrorKeepsFormatAndArguments(t *testing.T) {
	err := Errorf("cannot read %s: %w", "a.dat", fs.ErrNotExist)
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap its cause", err)
	}
	if text := FromError(fmt.Errorf("%w", err)); !text.Equal(New("cannot read %s: %w", "a.dat", fs.ErrNotExist)) {
		t.Errorf("a wrapped error gives %#v", text)
	}
	if text := FromError(errors.Join(err, errors.New("second"))); !text.Equal(JoinLines(FromError(err), New("second"))) {
		t.Errorf("joined errors give %#v", text)
	}
}

func TestMapStringsAppliesToNestedArgumentsButNotFormats(t *testing.T) {
	text := New("sign %s, %s, %v, %d", "a", New("block %s", "b"), errors.New("c"), 7)
	if actual, expected := text.MapStrings(strings.ToUpper).String(), "sign A, block B, C, 7"; actual != expected {
		t.Errorf("the text is %q, expected %q", actual, expected)
	}
}

func TestNotesOmitZeroCounts(t *testing.T) {
	var notes Notes
	notes.AddCount(0, "tree", "Removed %s.")
	notes.AddCount(2, "chunk", "Skipped %s.")
	if actual := FormatEnglish(notes); !slices.Equal(actual, []string{"Skipped 2 chunks."}) {
		t.Errorf("the notes are %q", actual)
	}
}
