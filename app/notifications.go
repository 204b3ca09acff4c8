package app

import (
	"slices"

	"fyne.io/fyne/v2"

	"terrace/app/panels"
	"terrace/app/ui"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
)

// warningSample is a subset of the columns that the warning box refers to, which the box must not cover.
type warningSample struct {
	columns []voxel.ColumnPos
	groundY int // at the center of the columns
}

// showNotification puts notification in the status bar. A loss or a danger also opens the warning box.
func (e *editor) showNotification(notification workspace.Notification) {
	line := panels.Message{
		Headline: ui.FormatSentence(ui.Translate(notification.Headline)), Notes: ui.TranslateAll(notification.Notes), IsEmphasized: notification.IsRejection,
	}
	if notification.HasProtectedColumns {
		line.ActionLabel = ui.Tr("Not a build?")
		line.OnAction = func() { e.controller.selectTool(panels.ProtectionTool) }
	}
	e.statusBar.Messages.ShowMessage(line)
	if !notification.IsWarning && len(notification.Warnings) == 0 {
		return
	}
	var warnings []string
	for _, warning := range ui.TranslateAll(notification.Warnings) {
		warnings = append(warnings, ui.FormatSentence(warning))
	}
	if len(warnings) == 0 { // the marked columns have no note of their own
		warnings = slices.Concat([]string{line.Headline}, line.Notes)
	}
	e.warningSample = warningSample{}
	if notification.IsWarning {
		marked := e.session.Highlights.Warnings
		e.warningSample = warningSample{sampleColumns(marked), int(e.views.mapView.Tiles().At(marked.Bounds().Center()).GroundY)}
	}
	e.warningBox.ShowWarnings(warnings, notification.IsWarning)
}

// dismissNotifications clears the status bar's message and hides the warning box.
func (e *editor) dismissNotifications() {
	e.statusBar.Messages.Clear()
	e.warningBox.Hide()
}

// sampleColumns returns evenly spaced columns of selection. Its cost is bounded, however large selection is.
func sampleColumns(selection tools.Selection) (columns []voxel.ColumnPos) {
	const maxChunkCount, maxColumnCount = 256, 1000
	chunks := selection.Chunks()
	chunkStride := len(chunks)/maxChunkCount + 1
	columnStride := selection.Count()/chunkStride/maxColumnCount + 1
	columnCount := 0
	for i := 0; i < len(chunks); i += chunkStride {
		for pos := range chunks[i].Area().Columns() {
			if !selection.Contains(pos) {
				continue
			}
			if columnCount%columnStride == 0 {
				columns = append(columns, pos)
			}
			columnCount++
		}
	}
	return columns
}

func (e *editor) listWarningPoints() []fyne.Position {
	return e.views.projectColumns(e.warningSample.columns, e.warningSample.groundY+1)
}

// showWarningColumns centers the views on Highlights.Warnings, at a zoom at which those end above the warning box.
func (e *editor) showWarningColumns() {
	const minMargin, minHalfHeight = 24, 40 // in blocks, and in Fyne units
	markedArea := e.session.Highlights.Warnings.Bounds()
	if markedArea.Empty() {
		return
	}
	centerY := e.views.content.Size().Height / 2
	scale := centerY / max(e.overlayLayout.GetDefaultFloatingY()-centerY, minHalfHeight)
	e.views.Fit(markedArea.Expand(max(int(float32(markedArea.Depth)*(scale-1)/2), minMargin)))
}
