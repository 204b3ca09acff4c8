// Package sampling selects deterministic samples from slices.
package sampling

// SelectEvenly returns at most maxCount evenly spaced elements of items, in order.
func SelectEvenly[T any](items []T, maxCount int) (sample []T) {
	count := min(len(items), maxCount)
	for i := range count {
		sample = append(sample, items[(2*i+1)*len(items)/(2*count)])
	}
	return sample
}
