package dialogs

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools/parse"
)

// SearchEntry is a result of the command search.
type SearchEntry struct {
	// Name is matched first, then Description, which gives the entry's menu path or effect.
	Name, Description string
	// DrawIcon, if not nil, sets the entry's icon.
	DrawIcon func(*canvas.Image)
	// Action is nil if the entry is disabled.
	Action func()
}

// EntryFinder searches for text in the background. It calls onDone on the UI thread, unless ctx is canceled first.
type EntryFinder func(ctx context.Context, text string, onDone func([]SearchEntry))

// rankEntries returns the entries whose name matches text, best match first, and those of which only the
// description matches. Entries of equal rank keep their order.
func rankEntries(entries []SearchEntry, text string) (nameMatches, descriptionMatches []SearchEntry) {
	var byRank [3][]SearchEntry
	for _, entry := range entries {
		if rank, isMatch := parse.RankName(entry.Name, text); isMatch {
			byRank[rank] = append(byRank[rank], entry)
		} else if _, isMatch := parse.RankName(entry.Description, text); isMatch {
			descriptionMatches = append(descriptionMatches, entry)
		}
	}
	return slices.Concat(byRank[:]...), descriptionMatches
}

// commandSearch is the dialog of [ShowCommandSearch].
type commandSearch struct {
	host             *ui.Host
	entries, results []SearchEntry
	findEntries      EntryFinder
	// findJob is the pending call of findEntries.
	findJob          ui.LatestJob
	highlightedIndex int
	dialog           *ui.Modal
	list             *ui.List
	hintLabel        *widget.Label
}

// ShowCommandSearch shows a list of entries that is filtered as the user types, and runs the selected one. The
// results of findEntries follow the entries whose name matches.
func ShowCommandSearch(host *ui.Host, entries []SearchEntry, findEntries EntryFinder) {
	s := &commandSearch{host: host, entries: entries, findEntries: findEntries, hintLabel: ui.WithCaptionSize(ui.NewTruncatedLabel(""))}
	s.list = ui.NewImageList(func() int { return len(s.results) }, s.updateRow)
	s.list.OnSelected = s.runResult
	searchField := host.NewTextField("")
	searchField.PlaceHolder = ui.Tr("Type the name of a tool, an action, or something in the world")
	searchField.OnChanged = s.updateResults
	searchField.OnArrowKey = func(delta int) { s.highlightRow(s.highlightedIndex + delta) }
	s.dialog = host.NewModal(ui.Tr("Search"), container.NewBorder(searchField, s.hintLabel, nil, nil, ui.WithMinSize(0, 330, s.list)), ui.WideDialogWidth)
	s.dialog.OnClosed = s.findJob.Cancel
	s.dialog.Show(s.dialog.NewCloseButton(ui.Tr("Close"), nil))
	s.updateResults("")
	host.FocusField(searchField)
}

func (s *commandSearch) updateRow(index int, img *canvas.Image, label *widget.Label) {
	result := s.results[index]
	label.Importance, label.TextStyle.Bold = widget.MediumImportance, index == s.highlightedIndex
	if result.Action == nil {
		label.Importance = widget.LowImportance
	}
	text := result.Name
	if result.Description != "" {
		text += "   ·   " + result.Description
	}
	label.SetText(text)
	img.Image, img.Resource = nil, nil
	if result.DrawIcon != nil {
		result.DrawIcon(img)
	}
	img.Refresh()
}

func (s *commandSearch) highlightRow(index int) {
	s.highlightedIndex = max(min(index, len(s.results)-1), 0)
	s.list.ScrollTo(s.highlightedIndex)
	s.list.Refresh()
}

// updateResults lists the entries whose name matches text at once, and appends the others when findEntries has
// finished, so that no row moves under the pointer. If no name matches, an Enter waits for the other results.
func (s *commandSearch) updateResults(text string) {
	s.findJob.Cancel()
	nameMatches, descriptionMatches := rankEntries(s.entries, text)
	s.results = nameMatches
	s.highlightRow(0)
	s.hintLabel.SetText("")
	isAccepted := false
	s.dialog.Accept = func() {
		isAccepted = len(s.results) == 0
		s.list.Select(s.highlightedIndex)
	}
	if strings.TrimSpace(text) == "" {
		return
	}
	s.findEntries(s.findJob.Restart(), text, func(foundEntries []SearchEntry) {
		s.results = slices.Concat(nameMatches, foundEntries, descriptionMatches)
		s.list.Refresh()
		if len(s.results) == 0 {
			s.hintLabel.SetText(ui.Tr("Nothing has that name. Try a shorter word."))
		}
		if isAccepted && s.host.TopDialog() == s.dialog {
			s.dialog.Accept()
		}
	})
}

func (s *commandSearch) runResult(index int) {
	s.list.UnselectAll()
	action := s.results[index].Action
	if action == nil {
		s.hintLabel.SetText(ui.Tr("That cannot be done just now. It may need a selection, or something to paste."))
		return
	}
	s.dialog.Close()
	action()
}
