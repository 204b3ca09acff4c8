package message

// Notes holds the lines of a report, in order.
type Notes []Text

// AddCount appends a line if n is positive. The single %s in format receives [Count] of n and noun, such as "3
// chunks".
func (notes *Notes) AddCount(n int, noun, format string) {
	if n > 0 {
		*notes = append(*notes, New(format, Count(n, noun)))
	}
}
