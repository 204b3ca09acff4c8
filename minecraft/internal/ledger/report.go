package ledger

import (
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/minecraft/internal/level"
)

var lossReasons = map[Outcome]string{
	NoMatch: "left out: nothing like it", NoRoom: "left out: no room", NoSupport: "left out: cannot grow there",
	TooDeep: "cut off: too deep", TooHigh: "cut off: too high", Outside: "left out: outside the build",
	NoTerrain: "left out: no land is saved there", Unreadable: "left out: cannot be read", Skipped: "left out",
}

var totalFormats = [...]string{Block: "%s of %s blocks", Item: "%s of %s items", Sign: "%s of %s signs", Entity: "%s of %s creatures and objects"}

// circuitBlockNames has the blocks, of either game, of which every circuit has one.
var circuitBlockNames = []string{"redstone_wire", "repeater", "comparator", "observer", "wire", "painted_wire"}

// Report returns a row for each change and loss, under a sentence with the totals if anything is lost.
func (l Ledger) Report() message.Report {
	var report message.Report
	hasCircuits := false
	for entry, count := range l {
		if entry.Outcome != Kept {
			report.Rows = append(report.Rows, entry.toRow(count))
		}
		hasCircuits = hasCircuits || entry.Category == Block && slices.Contains(circuitBlockNames, entry.From)
	}
	var totals []message.Text
	isComplete := true
	for category, format := range totalFormats {
		if arrivedCount, sourceCount := l.CountArrived(Category(category)), l.CountSource(Category(category)); sourceCount > 0 {
			totals = append(totals, message.New(format, message.Number(arrivedCount), message.Number(sourceCount)))
			isComplete = isComplete && arrivedCount == sourceCount
		}
	}
	if !isComplete {
		report.Notes = []message.Text{message.New("What arrives: %s.", message.JoinList(totals...))}
	}
	if hasCircuits {
		report.Notes = append(report.Notes, message.New("Circuits will not work: their parts only look similar."))
	}
	return message.Report{}.Merge(report)
}

func formatName(name string) message.Text {
	if blockName, isPainted := strings.CutPrefix(name, "painted_"); isPainted {
		return message.New("painted %s", formatName(blockName))
	}
	return message.FromName(level.SanitizeText(name))
}

func (e Entry) toRow(count int64) message.Row {
	row := message.Row{From: formatName(e.From), To: formatName(e.To), Count: count, Severity: message.Substitution}
	switch {
	case e.Category == Item:
		row.From = message.New("%s (item)", row.From)
	case e.Category == Block && e.IsMinor && (e.Outcome == TooDeep || e.Outcome == TooHigh):
		row.From = message.New("rock and other natural blocks")
	}
	switch {
	case e.Outcome == Added:
		row.From = message.New("(added)")
	case e.Outcome == Guessed:
		row.To, row.Severity = message.New("%s (a guess)", row.To), message.Guess
	case e.Outcome.IsLoss() && e.IsMinor:
		row.To, row.Severity = message.New(lossReasons[e.Outcome]), message.MinorLoss
	case e.Outcome.IsLoss():
		row.To, row.Severity = message.New(lossReasons[e.Outcome]), message.MajorLoss
	}
	return row
}
