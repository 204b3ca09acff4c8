package panels

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
)

// Toolbox is the column of tool buttons, grouped by category. Each shows the tool's icon, name and shortcut key.
type Toolbox struct {
	Content fyne.CanvasObject
	rows    map[string]toolRow
	// lastMemberIDs has the tool that an entry's button selects, by the ID of its first tool, which is the default.
	lastMemberIDs map[string]string
}

type toolRow struct {
	button        *ui.Button
	shortcutLabel *widget.RichText
	shortcut      rune
}

// NewToolbox returns a toolbox that calls onSelected with the ID of the tapped tool.
func NewToolbox(onSelected func(id string)) *Toolbox {
	t := &Toolbox{rows: map[string]toolRow{}, lastMemberIDs: map[string]string{}}
	column := container.New(uniformRowLayout{})
	for _, group := range ListGroups() {
		if group.Name != "" {
			column.Add(newGroupTitle(group.Name))
		}
		for _, entry := range group.Entries {
			tool, key := entry.Tools[0], ""
			if tool.Key != 0 {
				key = strings.ToUpper(string(tool.Key))
			}
			row := toolRow{button: ui.NewButton(entry.Name, ui.LoadIcon(tool.ID), func() { onSelected(cmp.Or(t.lastMemberIDs[tool.ID], tool.ID)) }), shortcutLabel: newDimmedText(key, false), shortcut: tool.Key}
			row.button.Alignment, row.button.Importance = widget.ButtonAlignLeading, widget.LowImportance
			t.rows[tool.ID] = row
			paddedButton := ui.WithMinSize(row.button.MinSize().Width+18, 0, row.button)
			column.Add(container.NewStack(paddedButton, container.NewBorder(nil, nil, nil, container.NewCenter(row.shortcutLabel))))
		}
	}
	t.Content = container.NewVScroll(ui.WithPadding(2, 0, 4, 0, column))
	return t
}

func newDimmedText(text string, isBold bool) *widget.RichText {
	style := widget.RichTextStyle{SizeName: theme.SizeNameCaptionText, ColorName: theme.ColorNamePlaceHolder, TextStyle: fyne.TextStyle{Bold: isBold}}
	return widget.NewRichText(&widget.TextSegment{Text: text, Style: style})
}

func newGroupTitle(name string) fyne.CanvasObject {
	return container.NewBorder(nil, nil, container.NewCenter(newDimmedText(name, true)), nil, container.New(dividerLayout{}, widget.NewSeparator()))
}

// dividerLayout stretches a separator horizontally through the vertical center of its container.
type dividerLayout struct{}

func (dividerLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (dividerLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(fyne.NewSize(max(size.Width-6, 0), 1))
	objects[0].Move(fyne.NewPos(0, size.Height/2))
}

// uniformRowLayout divides the available height equally among the rows, between minRowHeight and maxRowHeight
// each.
type uniformRowLayout struct{}

const minRowHeight, maxRowHeight = 20, 30

func (uniformRowLayout) MinSize(rows []fyne.CanvasObject) fyne.Size {
	size := fyne.NewSize(0, float32(minRowHeight*len(rows)))
	for _, row := range rows {
		size.Width = max(size.Width, row.MinSize().Width)
	}
	return size
}

func (uniformRowLayout) Layout(rows []fyne.CanvasObject, size fyne.Size) {
	height := min(size.Height/float32(len(rows)), maxRowHeight)
	for i, row := range rows {
		row.Resize(fyne.NewSize(size.Width, height))
		row.Move(fyne.NewPos(0, float32(i)*height))
	}
}

// HighlightTool highlights the entry of the tool with activeID, and resets the others.
func (t *Toolbox) HighlightTool(activeID string) {
	firstID := FindEntry(activeID).Tools[0].ID
	if firstID == BuildTool { // rooms and corridors alternate with other tools, such as Creatures
		t.lastMemberIDs[firstID] = activeID
	}
	activeID = firstID
	for id, row := range t.rows {
		importance, color := widget.LowImportance, theme.ColorNamePlaceHolder
		if id == activeID {
			importance, color = widget.HighImportance, theme.ColorNameForegroundOnPrimary
		}
		if row.button.Importance == importance {
			continue
		}
		row.button.Importance = importance
		row.shortcutLabel.Segments[0].(*widget.TextSegment).Style.ColorName = color
		row.button.Refresh()
		row.shortcutLabel.Refresh()
	}
}

// HideShortcuts hides the shortcut labels for which isReserved returns true, and shows the others.
func (t *Toolbox) HideShortcuts(isReserved func(key rune) bool) {
	for _, row := range t.rows {
		ui.SetVisible(row.shortcutLabel, !isReserved(row.shortcut))
	}
}
