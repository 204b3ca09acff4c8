package message

import (
	"cmp"
	"slices"
)

// Report describes a conversion: a few sentences above a table.
type Report struct {
	Notes []Text
	Rows  []Row
}

// Severity orders the rows of a [Report]. A lower value is more important to the user.
type Severity int

// Values of [Severity].
const (
	// MajorLoss is the loss of something that a player has made or collected.
	MajorLoss Severity = iota
	// MinorLoss is the loss of natural terrain, or of a detail of a block that arrives.
	MinorLoss
	// Guess is a substitute for something that Terrace does not know.
	Guess
	// Substitution is a change that keeps the look or the function.
	Substitution
)

// Row states that Count of From became To. For a loss, To gives the reason.
type Row struct {
	From, To Text
	Count    int64
	Severity Severity
}

// IsLoss reports whether r.From does not arrive.
func (r Row) IsLoss() bool { return r.Severity <= MinorLoss }

// IsEmpty reports whether r has neither notes nor rows.
func (r Report) IsEmpty() bool { return len(r.Notes)+len(r.Rows) == 0 }

// Merge returns the notes of r and then those of other, with the rows of both. Rows that differ only in their counts
// are summed. They are sorted by severity, and then by descending count.
func (r Report) Merge(other Report) Report {
	merged, indexByKey := Report{Notes: slices.Concat(r.Notes, other.Notes)}, map[[2]string]int{}
	for _, row := range slices.Concat(r.Rows, other.Rows) {
		key := [2]string{row.From.String(), row.To.String()}
		if index, exists := indexByKey[key]; exists {
			merged.Rows[index].Count += row.Count
		} else if row.Count > 0 {
			indexByKey[key] = len(merged.Rows)
			merged.Rows = append(merged.Rows, row)
		}
	}
	slices.SortFunc(merged.Rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(b.Count, a.Count), cmp.Compare(a.From.String(), b.From.String()), cmp.Compare(a.To.String(), b.To.String()))
	})
	return merged
}

// Lines returns the notes, and then one line for each row, for an output that cannot show a table.
func (r Report) Lines() []Text {
	lines := slices.Clone(r.Notes)
	for _, row := range r.Rows {
		lines = append(lines, New("%s: %s (%s)", row.From, row.To, Number(row.Count)))
	}
	return lines
}
