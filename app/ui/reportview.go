package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/internal/message"
)

// ReportView shows a [message.Report]: its notes above a table of from, to and count. Both scroll together.
type ReportView struct {
	*container.Scroll
	notesLabel *widget.Label
	table      *fyne.Container
	moreButton *widget.Button
	// hiddenRows are the rows that moreButton adds.
	hiddenRows []message.Row
}

// reportPageSize is the number of rows that are added at a time, because laying out hundreds of labels is slow.
const reportPageSize = 30

// NewReportView returns an empty view.
func NewReportView() *ReportView {
	v := &ReportView{notesLabel: WithCaptionSize(NewParagraph("")), table: NewCompactVBox()}
	v.moreButton = widget.NewButton("", v.addPage)
	v.Scroll = container.NewVScroll(container.NewVBox(v.notesLabel, v.table, container.NewCenter(v.moreButton)))
	v.SetText("")
	return v
}

// SetText replaces the report with text, which is already translated.
func (v *ReportView) SetText(text string) { v.SetReport(text, message.Report{}) }

// SetReport shows report after introduction, which is already translated and may be empty.
func (v *ReportView) SetReport(introduction string, report message.Report) {
	lines := TranslateAll(report.Notes)
	if introduction != "" {
		lines = append([]string{introduction}, lines...)
	}
	v.notesLabel.SetText(JoinLines(lines))
	SetVisible(v.notesLabel, len(lines) > 0)
	v.table.Objects, v.hiddenRows = nil, report.Rows
	if len(report.Rows) > 0 {
		v.table.Objects = append(v.table.Objects, newReportRow(Tr("What it was"), Tr("What it becomes"), Tr("How many"), func(label *widget.Label) { label.TextStyle.Bold = true }))
	}
	v.addPage()
	v.ScrollToTop()
}

func (v *ReportView) addPage() {
	count := min(len(v.hiddenRows), reportPageSize)
	for _, row := range v.hiddenRows[:count] {
		v.table.Objects = append(v.table.Objects, newReportRow(Translate(row.From), Translate(row.To), Translate(message.Number(row.Count)), func(label *widget.Label) {
			if row.Severity == message.MajorLoss {
				label.Importance = widget.WarningImportance
			}
		}))
	}
	v.hiddenRows = v.hiddenRows[count:]
	v.moreButton.SetText(Trf("Show more (%d)", len(v.hiddenRows)))
	SetVisible(v.moreButton, len(v.hiddenRows) > 0)
	// The height of wrapped text is known only after its width is set.
	for range 2 {
		v.table.Refresh()
		v.Refresh()
	}
}

func newReportRow(from, to, count string, applyStyle func(*widget.Label)) fyne.CanvasObject {
	const countWidth = 96
	labels := [...]*widget.Label{NewParagraph(from), NewParagraph(to), widget.NewLabelWithStyle(count, fyne.TextAlignTrailing, fyne.TextStyle{})}
	for _, label := range labels {
		applyStyle(WithCaptionSize(label))
	}
	return container.NewBorder(nil, nil, nil, WithPadding(0, 0, 0, 8, WithMinSize(countWidth, 0, labels[2])), container.NewGridWithColumns(2, labels[0], labels[1]))
}

// ShowReport shows report in a dialog, after introduction.
func (h *Host) ShowReport(title, introduction string, report message.Report) {
	view := NewReportView()
	m := h.NewModal(title, WithMinSize(0, 380, view.Scroll), WideDialogWidth)
	m.Show(m.NewDefaultCloseButton(Tr("OK"), nil))
	view.SetReport(introduction, report)
}
