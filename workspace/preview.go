package workspace

import (
	"context"
	"time"
)

// previewScheduler keeps at most one preview pending. The zero value has none.
type previewScheduler struct{ cancelPending context.CancelFunc }

// schedule cancels the pending preview, and passes compute to [Runner.EnqueuePreview] after debounceDelay, or at once
// if that is 0.
func (s *previewScheduler) schedule(runner *Runner, debounceDelay time.Duration, compute func(context.Context) (showResult func())) {
	s.cancel()
	ctx, cancel := context.WithCancel(context.Background())
	s.cancelPending = cancel
	if debounceDelay == 0 {
		runner.EnqueuePreview(ctx, compute)
		return
	}
	runner.PostAfter(debounceDelay, func() { runner.EnqueuePreview(ctx, compute) })
}

// cancel stops the pending preview, if there is one, and discards its result.
func (s *previewScheduler) cancel() {
	if s.cancelPending != nil {
		s.cancelPending()
	}
}
