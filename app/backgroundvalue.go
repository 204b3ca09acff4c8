package app

import (
	"context"

	"terrace/app/ui"
	"terrace/workspace"
)

// backgroundValue holds a value that is computed from a key on another goroutine, so that a large preview does not
// block the UI thread.
type backgroundValue[K comparable, V any] struct {
	key   K
	value V
	job   ui.LatestJob
}

// valueReceiver is the UI side of a [backgroundValue].
type valueReceiver struct {
	runner *workspace.Runner
	// onComputed is called on the UI thread when a new value is available.
	onComputed func()
}

// getValue returns the latest value, which is that of an earlier key until compute has finished for key. The zero
// key has the zero value.
func (c *backgroundValue[K, V]) getValue(receiver valueReceiver, key K, compute func(context.Context) V) V {
	if key == c.key {
		return c.value
	}
	if key == *new(K) {
		c.job.Cancel()
		*c = backgroundValue[K, V]{}
		return c.value
	}
	ctx := c.job.Restart()
	c.key = key
	go func() {
		value := compute(ctx)
		receiver.runner.Post(func() {
			if ctx.Err() == nil {
				c.value = value
				receiver.onComputed()
			}
		})
	}()
	return c.value
}
