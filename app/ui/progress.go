package ui

import (
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/workspace"
)

// progressDialog is the state of the running task's progress dialog. Its widgets are nil until the dialog is
// shown.
type progressDialog struct {
	task             *workspace.Task
	dialog           *Modal
	determinateBar   *widget.ProgressBar
	indeterminateBar *widget.ProgressBarInfinite
}

// UpdateProgress must be called for each [workspace.TaskChanged] event. It updates or closes the progress dialog,
// and schedules one for a new task that runs longer than 300 ms.
func (h *Host) UpdateProgress() {
	const showDelay = 300 * time.Millisecond
	p, task := &h.progress, h.Runner.CurrentTask()
	if task == p.task {
		p.updateBars()
		return
	}
	if p.dialog != nil {
		p.indeterminateBar.Stop()
		p.dialog.Close()
	}
	*p = progressDialog{task: task}
	h.Runner.PostAfter(showDelay, func() {
		if p.task == task {
			h.ShowProgress()
		}
	})
}

// ShowProgress shows the progress dialog of the running task immediately. It does nothing if there is no task.
func (h *Host) ShowProgress() {
	p := &h.progress
	if p.task == nil || p.dialog != nil {
		return
	}
	p.determinateBar, p.indeterminateBar = widget.NewProgressBar(), widget.NewProgressBarInfinite()
	p.determinateBar.TextFormatter = func() string { return "" } // no single text color is legible on both parts of the bar
	p.dialog = h.NewModal(Translate(p.task.Title), container.NewStack(p.determinateBar, p.indeterminateBar), NarrowDialogWidth)
	p.dialog.Dismiss = p.task.Cancel // UpdateProgress closes the dialog once the task has stopped
	p.dialog.Show(widget.NewButton(Tr("Cancel"), p.task.Cancel))
	p.updateBars()
}

// updateBars shows the indeterminate bar while the completed fraction is 0 or at least 0.99, and otherwise the
// determinate one.
func (p *progressDialog) updateBars() {
	if p.dialog == nil {
		return
	}
	fraction := p.task.Fraction()
	p.determinateBar.SetValue(fraction)
	isDeterminate := fraction > 0 && fraction < 0.99
	SetVisible(p.determinateBar, isDeterminate)
	SetVisible(p.indeterminateBar, !isDeterminate)
}
