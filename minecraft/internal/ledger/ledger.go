// Package ledger accounts for everything in the source of a conversion, in either direction.
package ledger

import "slices"

// Category is a kind of thing that is counted.
type Category uint8

// Values of [Category]. Each thing in the source is in exactly one entry of its category.
const (
	// Block counts the cells that are not air.
	Block Category = iota
	// Item counts single items, and not stacks.
	Item
	// Sign counts the signs that have text.
	Sign
	// Entity counts creatures, vehicles, dropped items and the like.
	Entity
	// Other has no total. It counts skipped chunks, and properties of things that are in another category. Its names are
	// phrases.
	Other
)

// Outcome is what a conversion does with a thing.
type Outcome uint8

// Values of [Outcome].
const (
	Kept Outcome = iota
	Substituted
	// Guessed is a substitution for something whose name is unknown.
	Guessed
	// Added counts blocks that are not in the source.
	Added
	// NoMatch and the following values are losses.
	NoMatch
	NoRoom
	NoSupport
	TooDeep
	TooHigh
	Outside
	NoTerrain
	Unreadable
	Skipped
)

// IsLoss reports whether the thing does not arrive.
func (o Outcome) IsLoss() bool { return o >= NoMatch }

// Entry identifies one count. From and To are in snake case. To is empty for [Kept] and for a loss.
type Entry struct {
	Category Category
	Outcome  Outcome
	From, To string
	// IsMinor marks natural terrain, and details that few players miss.
	IsMinor bool
}

// Ledger holds the counts of a conversion. It is not safe for concurrent use.
type Ledger map[Entry]int64

// Add adds count, which may be negative, to entry.
func (l Ledger) Add(entry Entry, count int64) {
	if l[entry] += count; l[entry] == 0 {
		delete(l, entry)
	}
}

// AddArrival counts things named from that arrive as to. They are [Kept] if to is empty or equal to from.
func (l Ledger) AddArrival(category Category, from, to string, count int64) {
	if to == "" || to == from {
		l.Add(Entry{Category: category, From: from}, count)
	} else {
		l.Add(Entry{Category: category, Outcome: Substituted, From: from, To: to}, count)
	}
}

// AddLoss counts things named from that do not arrive because of outcome.
func (l Ledger) AddLoss(category Category, from string, outcome Outcome, count int64) {
	l.Add(Entry{Category: category, Outcome: outcome, From: from}, count)
}

// AddLostDetail counts a property, such as paint, that is lost from things that arrive.
func (l Ledger) AddLostDetail(phrase string, count int64) {
	l.Add(Entry{Category: Other, Outcome: NoMatch, From: phrase, IsMinor: true}, count)
}

// Merge adds all counts of other to l.
func (l Ledger) Merge(other Ledger) {
	for entry, count := range other {
		l.Add(entry, count)
	}
}

// Sum returns the number of things of category with one of outcomes.
func (l Ledger) Sum(category Category, outcomes ...Outcome) (sum int64) {
	for entry, count := range l {
		if entry.Category == category && slices.Contains(outcomes, entry.Outcome) {
			sum += count
		}
	}
	return sum
}

// CountArrived returns the number of things of category in the source that arrive.
func (l Ledger) CountArrived(category Category) int64 {
	return l.Sum(category, Kept, Substituted, Guessed)
}

// CountLost returns the number of things of category in the source that do not arrive.
func (l Ledger) CountLost(category Category) (sum int64) {
	for entry, count := range l {
		if entry.Category == category && entry.Outcome.IsLoss() {
			sum += count
		}
	}
	return sum
}

// CountSource returns the number of things of category in the source.
func (l Ledger) CountSource(category Category) int64 {
	return l.CountArrived(category) + l.CountLost(category)
}
