package sampling

import (
	"slices"
	"testing"
)

func TestSelectEvenlyTakesMidpointOfEachInterval(t *testing.T) {
	items := []int{0, 1, 2, 3, 4, 5, 6, 7, 8}
	for maxCount, expected := range map[int][]int{0: nil, 1: {4}, 3: {1, 4, 7}, 20: items} {
		if actual := SelectEvenly(items, maxCount); !slices.Equal(actual, expected) {
			t.Errorf("maxCount %d: %v, expected %v", maxCount, actual, expected)
		}
	}
}
