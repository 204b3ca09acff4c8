package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/tools/search"
	"terrace/voxel"
)

// location is a search result: a position in the world, or a query that finds some.
type location struct {
	pos  voxel.BlockPos
	text string
	// drawIcon, if not nil, sets the icon of the row.
	drawIcon func(*canvas.Image)
	// showEditor, if not nil, opens the editor of the sign or inventory at pos.
	showEditor func()
	// query, if not nil, is the terrain search that the row starts. pos is then unused.
	query *search.Query
}

func (l location) formatBearing(origin voxel.ColumnPos) string {
	return ui.Translate(search.FormatBearing(origin, l.pos.Column()))
}

// locationList displays locations, each with its position and its distance and direction from origin.
type locationList struct {
	widget.List
	origin    voxel.ColumnPos
	locations []location
	// highlightedIndex is the row that Enter selects.
	highlightedIndex int
}

func newLocationList(origin voxel.ColumnPos, onSelected func(i int)) *locationList {
	l := &locationList{origin: origin}
	l.Length = func() int { return len(l.locations) }
	l.CreateItem = func() fyne.CanvasObject { return newLocationRow() }
	l.UpdateItem = func(i widget.ListItemID, item fyne.CanvasObject) {
		if row, ok := item.(*locationRow); ok {
			row.setLocation(l.locations[i], l.origin, i == l.highlightedIndex)
		}
	}
	l.OnSelected = onSelected
	l.ExtendBaseWidget(l)
	return l
}

// setLocations replaces the rows and scrolls to the top. The list must be on a canvas, or Fyne cannot scroll it.
func (l *locationList) setLocations(locations []location) {
	l.locations, l.highlightedIndex = locations, 0
	l.ScrollToTop()
	l.Refresh()
}

// moveHighlight moves the highlight by delta rows, within the list.
func (l *locationList) moveHighlight(delta int) {
	l.highlightedIndex = max(min(l.highlightedIndex+delta, len(l.locations)-1), 0)
	l.ScrollTo(l.highlightedIndex)
	l.Refresh()
}

type locationRow struct {
	widget.BaseWidget
	icon                                    *canvas.Image
	nameLabel, distanceLabel, positionLabel *widget.Label
	details                                 fyne.CanvasObject
}

func newLocationRow() *locationRow {
	const iconSize = 24
	row := &locationRow{nameLabel: ui.NewTruncatedLabel(""), distanceLabel: widget.NewLabel(""), positionLabel: widget.NewLabel("")}
	row.icon = &canvas.Image{FillMode: canvas.ImageFillContain}
	row.icon.SetMinSize(fyne.NewSquareSize(iconSize))
	row.positionLabel.Alignment = fyne.TextAlignTrailing
	row.details = ui.WithPadding(0, 0, 0, 10, container.NewHBox(row.distanceLabel, ui.WithMinSize(190, 0, row.positionLabel)))
	row.ExtendBaseWidget(row)
	return row
}

func (r *locationRow) setLocation(l location, origin voxel.ColumnPos, isHighlighted bool) {
	r.nameLabel.TextStyle.Bold = isHighlighted
	r.nameLabel.SetText(l.text)
	r.distanceLabel.SetText(l.formatBearing(origin))
	r.positionLabel.SetText(ui.FormatBlockPos(l.pos))
	ui.SetVisible(r.details, l.query == nil)
	r.icon.Image, r.icon.Resource, r.icon.Hidden = nil, nil, l.drawIcon == nil
	if l.drawIcon != nil {
		l.drawIcon(r.icon)
	}
	r.Refresh()
}

// CreateRenderer implements [fyne.Widget].
func (r *locationRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewBorder(nil, nil, r.icon, r.details, r.nameLabel))
}
