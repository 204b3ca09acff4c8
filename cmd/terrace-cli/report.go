package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"terrace/internal/message"
)

// printReport prints the notes of report, and then its rows as a table.
func (c *console) printReport(report message.Report) {
	c.printNotes(report.Notes...)
	if len(report.Rows) == 0 {
		return
	}
	countWidth := len("Count")
	for _, row := range report.Rows {
		countWidth = max(countWidth, len(message.Number(row.Count).String()))
	}
	var table strings.Builder
	writer := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	writeRow := func(from, to, count any) {
		_, _ = fmt.Fprintf(writer, "  %v\t%v\t%*v\n", from, to, countWidth, count) // a strings.Builder cannot fail
	}
	writeRow("From", "To", "Count")
	for _, row := range report.Rows {
		writeRow(row.From, row.To, message.Number(row.Count))
	}
	_ = writer.Flush()
	_, _ = fmt.Fprint(c.stderr, sanitizeText(table.String())) // a failure to write to stderr cannot be reported
	c.warnings = append(c.warnings, message.FormatEnglish(message.Report{Rows: report.Rows}.Lines())...)
}
