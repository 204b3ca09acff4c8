package entities

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/project"
)

// MaxSignLineLength is the maximum length of a changed [SignLine.Text], in runes.
const MaxSignLineLength = 64

// SignLine is one line of a sign.
type SignLine struct {
	Text  string
	Color voxel.RGB
}

// SignText holds the lines of a sign, from top to bottom.
type SignText [4]SignLine

// ReadSign returns the unsanitized text of the sign at pos, or an error if there is no sign.
func ReadSign(w *world.World, pos voxel.BlockPos) (SignText, error) {
	var text SignText
	cell, err := readCell(w, pos)
	detail := w.Details()[pos]
	if project.KindOf(cell.ID()) != project.Sign && detail.Lines == nil {
		return text, cmp.Or(err, message.Errorf("the block at %v is %s, and not a sign", pos, message.FromName(w.Catalogue().Block(cell.ID()).Name)))
	}
	for i, line := range detail.Lines {
		text[i] = SignLine{line, detail.Colors[i]}
	}
	return text, nil
}

// ChangeSign sets the text of the sign at pos, and keeps its URL.
func ChangeSign(w *world.World, pos voxel.BlockPos, text SignText) (world.CommitResult, error) {
	return changeProject(w, "Sign", func(c *projectChange) error {
		oldText, err := ReadSign(w, pos)
		if err != nil || oldText == text {
			return err
		}
		var detail voxel.Detail
		for i, line := range text {
			if err := validateSignLine(line.Text); err != nil && line.Text != oldText[i].Text {
				return err
			}
			detail.Lines = append(detail.Lines, line.Text)
			detail.Colors = append(detail.Colors, line.Color)
		}
		entries := c.state.Document.Entries()
		slices.Reverse(entries) // if a sign has duplicate entries, the game uses the last one
		index := slices.IndexFunc(entries, func(entry project.Entry) bool { return entry.Kind == project.Sign && entry.Pos == pos })
		if index < 0 {
			block, _ := project.Sign.DefaultBlock()
			c.addEntry(pos, block, detail)
			return nil
		}
		for i, line := range text {
			if line != oldText[i] {
				c.editor.Entries.SetSignLine(entries[index], i, line.Text, line.Color)
			}
		}
		return nil
	})
}

func validateSignLine(text string) error {
	paddedText := "." + text + "." // prevents Sanitize from trimming leading and trailing spaces, which are valid
	if paddedText != message.Sanitize(paddedText) || utf8.RuneCountInString(text) > MaxSignLineLength {
		return message.Errorf("a line of a sign must be plain text of at most %d characters", MaxSignLineLength)
	}
	return nil
}
