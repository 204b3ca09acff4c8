package app

import (
	"context"
	"testing"

	"terrace/app/internal/uitest"
)

func TestBackgroundValueKeepsOldValueUntilLatestKeyIsComputed(t *testing.T) {
	window, computedCount := uitest.NewWindow(t), 0
	var cache backgroundValue[int, int]
	getValue := func(key int) int {
		return cache.getValue(valueReceiver{window.Runner, func() { computedCount++ }}, key, func(context.Context) int { return 10 * key })
	}
	uitest.ExpectEqual(t, "value before the first result", getValue(1), 0)
	window.WaitUntil("the first value", func() bool { return getValue(1) == 10 })
	getValue(2)
	uitest.ExpectEqual(t, "value while a newer one is computed", getValue(3), 10)
	window.WaitUntil("the last value", func() bool { return getValue(3) == 30 })
	uitest.ExpectEqual(t, "delivered values", computedCount, 2)
	uitest.ExpectEqual(t, "value of the zero key", getValue(0), 0)
}
