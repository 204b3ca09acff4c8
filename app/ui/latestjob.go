package ui

import "context"

// LatestJob holds the context of a background job, such as a preview, that the next one supersedes. The zero value has
// no job. It must be used only on the UI thread.
type LatestJob struct {
	cancel context.CancelFunc
}

// Restart cancels the current job, and returns the context of the next.
func (j *LatestJob) Restart() context.Context {
	j.Cancel()
	ctx, cancel := context.WithCancel(context.Background())
	j.cancel = cancel
	return ctx
}

// Cancel cancels the context of the current job, if there is one.
func (j *LatestJob) Cancel() {
	if j.cancel != nil {
		j.cancel()
	}
}
