package ui

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
)

// maxTextLength is the limit of a text field in runes, enough for a Windows path. Fyne's caret positioning is
// quadratic in the text length, so pasting a long text would block the UI thread.
const maxTextLength = 300

// getRemainingLength returns the number of runes that may replace the selected text.
func (f *TextField) getRemainingLength() int {
	return max(cmp.Or(f.MaxLength, maxTextLength)-utf8.RuneCountInString(f.Text)+utf8.RuneCountInString(f.SelectedText()), 0)
}

// singleLineClipboard reads a clipboard as one line of at most maxLength characters.
type singleLineClipboard struct {
	fyne.Clipboard
	maxLength int
}

// Content returns the clipboard text with each run of control characters replaced by a space, or removed at either
// end, truncated to maxLength runes.
func (c singleLineClipboard) Content() string {
	line := []rune(strings.Join(strings.FieldsFunc(c.Clipboard.Content(), unicode.IsControl), " "))
	return string(line[:min(len(line), c.maxLength)])
}
