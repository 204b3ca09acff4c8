package dialogs

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools/search"
	"terrace/workspace"
)

// findDialog lists the results of a [Finder] for the text of one search box.
type findDialog struct {
	Finder
	dialog      *ui.Modal
	searchField *ui.TextField
	list        *locationList
	hintLabel   *widget.Label
	// activeQuery is the terrain query whose matches are listed, or nil.
	activeQuery *search.Query
	// searchJob is the pending search of updateResults.
	searchJob ui.LatestJob
}

// ShowDialog shows the Find dialog, which at first lists all players, containers, signs and creatures.
func (f Finder) ShowDialog() { f.showDialog("", nil) }

// showDialog shows the Find dialog with text in its search box, and runs query unless it is nil.
func (f Finder) showDialog(text string, query *search.Query) {
	d := &findDialog{Finder: f, searchField: f.NewTextField(text), hintLabel: ui.WithCaptionSize(ui.NewTruncatedLabel(""))}
	d.list = newLocationList(workspace.FindHomePosition(f.Session.World).Column(), d.selectResult)
	d.searchField.PlaceHolder = ui.Tr("A block, a cave, an item, a sign, a player or a creature")
	d.searchField.CursorColumn = len([]rune(text))
	d.searchField.OnChanged = func(string) { d.updateResults(nil) }
	d.searchField.OnArrowKey = d.list.moveHighlight
	header := container.NewVBox(d.searchField, d.newOriginControl())
	d.dialog = f.NewModal(ui.Tr("Find"), container.NewBorder(header, d.hintLabel, nil, nil, ui.WithMinSize(0, 280, d.list)), ui.WideDialogWidth)
	d.dialog.Show(d.dialog.NewCloseButton(ui.Tr("Close"), nil))
	f.FocusField(d.searchField)
	d.updateResults(query)
}

// FindEntries is the [EntryFinder] of the command search. A terrain query opens the Find dialog.
func (f Finder) FindEntries(ctx context.Context, text string, onDone func([]SearchEntry)) {
	origin := workspace.FindHomePosition(f.Session.World).Column()
	f.findResults(ctx, text, origin, func(results []location) {
		entries := make([]SearchEntry, len(results))
		for i, result := range results {
			entries[i] = SearchEntry{Name: result.text, DrawIcon: result.drawIcon, Action: func() { f.showDialog(text, result.query) }}
			if result.query == nil {
				entries[i].Name, entries[i].Description = ui.TruncateText(result.text, 48), result.formatBearing(origin)
				entries[i].Action = func() { f.goToResult(result, origin) }
			}
		}
		onDone(entries)
	})
}

func (d *findDialog) newOriginControl() fyne.CanvasObject {
	isPlayerOrigin, playerLabel := true, ui.Tr("Near the player")
	if len(d.Session.World.Info().Players) == 0 {
		playerLabel = ui.Tr("Near the spawn point")
	}
	return container.NewHBox(ui.NewSegmentedControl(&isPlayerOrigin, func() {
		d.list.origin = d.Camera.Center()
		if isPlayerOrigin {
			d.list.origin = workspace.FindHomePosition(d.Session.World).Column()
		}
		d.updateResults(d.activeQuery)
	}, ui.NewOption(true, playerLabel), ui.NewOption(false, ui.Tr("Near the middle of the map"))).Container)
}

// updateResults searches for the text of the search box in the background, and then runs query unless it is nil.
// An Enter that is pressed in the meantime applies to the results.
func (d *findDialog) updateResults(query *search.Query) {
	ctx := d.searchJob.Restart()
	d.activeQuery = nil
	isAccepted := false
	d.dialog.Accept = func() { isAccepted = true }
	d.findResults(ctx, d.searchField.Text, d.list.origin, func(results []location) {
		if d.TopDialog() != d.dialog {
			return
		}
		d.showResults(results)
		switch {
		case query != nil:
			d.searchTerrain(query)
		case isAccepted:
			d.dialog.Accept()
		}
	})
}

func (d *findDialog) showResults(results []location) {
	d.list.setLocations(results)
	d.dialog.Accept = func() { d.list.Select(d.list.highlightedIndex) }
	switch {
	case len(results) > 0:
		d.hintLabel.SetText(ui.Tr("Click one to go there. North is the top of the map."))
	case d.searchField.Text == "":
		d.hintLabel.SetText("")
	default:
		d.hintLabel.SetText(ui.Tr("Nothing has that name. Try a shorter word."))
	}
}

func (d *findDialog) selectResult(index int) {
	d.list.UnselectAll()
	switch result := d.list.locations[index]; {
	case result.query != nil:
		d.updateResults(result.query)
	default:
		d.searchJob.Cancel()
		d.dialog.Close()
		d.goToResult(result, d.list.origin)
	}
}

// searchTerrain replaces the queries in the list with the matches of query. The entities stay below them, unless
// the search box is empty.
func (d *findDialog) searchTerrain(query *search.Query) {
	query.Origin = d.list.origin
	d.Session.FindNearest(*query, func(matches []search.Match) {
		var results []location
		for _, match := range matches {
			results = append(results, d.newTerrainResult(match))
		}
		if d.searchField.Text != "" {
			results = append(results, slices.DeleteFunc(d.list.locations, func(result location) bool { return result.query != nil })...)
		}
		d.activeQuery = query
		d.showResults(results)
		d.Canvas.Focus(d.searchField)
		switch {
		case len(matches) > 0:
		case d.Session.World.Prediction().IsExact:
			d.hintLabel.SetText(ui.Trf("Nothing was found in the saved land, or within %d blocks.", search.MaxRadius))
		default:
			d.hintLabel.SetText(ui.Tr("Nothing was found in the saved land."))
		}
	})
}
