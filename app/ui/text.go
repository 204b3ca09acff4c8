package ui

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"terrace/internal/message"
	"terrace/voxel"
)

// Translate returns text in the active language. See docs/translating.md.
func Translate(text message.Text) string { return activeCatalog.Load().Translate(text) }

// Tr is [Translate] for a phrase without format arguments.
func Tr(phrase string) string { return Translate(message.New(phrase)) }

// Trf is [Translate] for a format string with arguments.
func Trf(format string, values ...any) string { return Translate(message.New(format, values...)) }

func capitalizeText(text string) string {
	if text == "" {
		return ""
	}
	firstRune, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(firstRune)) + text[size:]
}

// FormatSentence capitalizes text and ends it with a period, which is ideographic after Chinese text.
func FormatSentence(text string) string {
	text = capitalizeText(strings.TrimSuffix(strings.TrimSuffix(text, "."), "。"))
	if lastRune, _ := utf8.DecodeLastRuneInString(text); unicode.Is(unicode.Han, lastRune) || lastRune == '）' {
		return text + "。"
	}
	return text + "."
}

// TranslateBlockName converts an identifier such as "oak_wood" to a translated, capitalized name.
func TranslateBlockName(name string) string { return capitalizeText(Translate(message.FromName(name))) }

// TruncateText limits text to maxLength runes, of which the last is an ellipsis if text was longer.
func TruncateText(text string, maxLength int) string {
	if runes := []rune(text); len(runes) > maxLength {
		return string(runes[:maxLength-1]) + "…"
	}
	return text
}

// FormatColumn formats pos as "X, Z", the syntax that coordinate fields accept.
func FormatColumn(pos voxel.ColumnPos) string {
	return strconv.Itoa(pos.X) + ", " + strconv.Itoa(pos.Z)
}

// FormatBlockPos formats pos with axis labels.
func FormatBlockPos(pos voxel.BlockPos) string { return Trf("X %d   Y %d   Z %d", pos.X, pos.Y, pos.Z) }

// TranslateAll applies [Translate] to each of texts.
func TranslateAll(texts []message.Text) []string {
	lines := make([]string, len(texts))
	for i, text := range texts {
		lines[i] = Translate(text)
	}
	return lines
}

// FormatPlayerName translates the default name "Player", and truncates any other name to 20 runes.
func FormatPlayerName(name string) string {
	if name == "Player" {
		return Tr("Player")
	}
	return TruncateText(name, 20)
}
