package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/workspace"
)

// History is the panel that lists the undo steps. Selecting a row undoes or redoes up to that step.
type History struct {
	Content fyne.CanvasObject

	session      *workspace.Workspace
	list         *ui.List
	stepNames    []string
	appliedCount int
	isSyncing    bool
}

// NewHistory returns a hidden panel. Its close button calls onClose.
func NewHistory(host *ui.Host, session *workspace.Workspace, onClose func()) *History {
	h := &History{session: session}
	h.list = ui.NewList(func() int { return len(h.stepNames) + 1 }, h.updateRow)
	h.list.OnSelected = func(stepIndex widget.ListItemID) {
		if h.isSyncing {
			return
		}
		host.Canvas.Unfocus()
		if host.IsInputBlocked() {
			h.Refresh()
			return
		}
		session.History.GoTo(stepIndex)
	}
	titleRow := container.NewBorder(nil, nil, nil, ui.NewFlatButton("", theme.CancelIcon(), onClose), ui.NewHeading(ui.Tr("History")))
	hint := ui.WithCaptionSize(ui.NewParagraph(ui.Tr("Click a step to see the world as it was just after it. The later steps are kept until you edit again.")))
	h.Content = container.NewBorder(ui.NewCompactVBox(widget.NewSeparator(), titleRow), hint, nil, nil, h.list)
	h.Content.Hide()
	return h
}

func (h *History) updateRow(stepIndex int, row *widget.Label) {
	row.Importance = widget.MediumImportance
	if stepIndex > h.appliedCount {
		row.Importance = widget.LowImportance
	}
	if stepIndex == 0 {
		row.SetText(ui.Tr("Before these edits"))
		return
	}
	row.SetText(ui.Trf("%d. %s", stepIndex, ui.Tr(h.stepNames[stepIndex-1])))
}

// Refresh reloads the steps from the world. It does nothing while the panel is hidden.
func (h *History) Refresh() {
	if !h.Content.Visible() {
		return
	}
	h.stepNames, h.appliedCount = h.session.World.History()
	h.isSyncing = true
	h.list.Refresh()
	h.list.Select(h.appliedCount)
	h.isSyncing = false
}
