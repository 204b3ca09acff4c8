package panels

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/internal/uitest"
)

func TestMessageLineOffersFullTextOnlyIfTruncated(t *testing.T) {
	window := uitest.NewWindow(t)
	line := NewMessageLine(window.Host)
	window.SetContent(line.Content)
	line.Content.Resize(fyne.NewSize(500, 26))
	line.ShowMessage(Message{Headline: "Done", Notes: []string{"A note."}})
	window.ExpectText("Done. A note.")
	uitest.ExpectEqual(t, "Show all button for a short message", window.FindButton("Show all…"), nil)

	line.ShowMessage(Message{Headline: "Done.", Notes: []string{strings.Repeat("word ", maxLineLength), "Last note."}})
	uitest.ExpectEqual(t, "last note on the line", window.HasText("Last note."), false)
	window.TapButton("Show all…")
	window.ExpectText("Last note.")
}

func TestMessageLineActionBelongsToOneMessage(t *testing.T) {
	window, tapCount := uitest.NewWindow(t), 0
	line := NewMessageLine(window.Host)
	window.SetContent(line.Content)
	line.ShowMessage(Message{Headline: "Alice is dead.", ActionLabel: "Revive", OnAction: func() { tapCount++ }})
	line.SetHint("Navigation hint")
	window.TapButton("Revive")
	uitest.ExpectEqual(t, "tapCount", tapCount, 1)
	line.Clear()
	window.ExpectText("Navigation hint")
	uitest.ExpectEqual(t, "action button after Clear", window.FindButton("Revive"), nil)
}

func TestWarningBoxOffersUndoOnlyForEditAndFullTextOnlyIfTruncated(t *testing.T) {
	window := uitest.NewWindow(t)
	box := NewWarningBox(window.Host, WarningActions{OnResized: func() {}})
	window.SetContent(box.PassiveCard)
	box.ShowWarnings([]string{"The disk is full."}, false)
	uitest.ExpectEqual(t, "Undo button", window.FindButton("Undo"), nil)
	uitest.ExpectEqual(t, "Show all button", window.FindButton("Show all…"), nil)

	box.ShowWarnings([]string{"1", "2", "3", "fourth warning"}, true)
	window.RequireButton("Undo")
	uitest.ExpectEqual(t, "fourth warning in the box", window.HasText("fourth warning"), false)
	window.TapButton("Show all…")
	window.ExpectText("fourth warning")
}

func TestTruncateWarningsCutsListAtItemBoundary(t *testing.T) {
	item := strings.Repeat("x", 70)
	uitest.ExpectEqual(t, "truncated list", truncateWarnings([]string{item + ", " + item + ", " + item}), item+", "+item+", …")
	uitest.ExpectEqual(t, "truncated word", truncateWarnings([]string{strings.Repeat("я", 300)}), strings.Repeat("я", maxWarningLength-1)+"…")
}
