package ui

import "testing"

func TestLatestJobCancelsOnlySupersededJobs(t *testing.T) {
	var job LatestJob
	job.Cancel() // the zero value has no job
	firstCtx, secondCtx := job.Restart(), job.Restart()
	if firstCtx.Err() == nil || secondCtx.Err() != nil {
		t.Errorf("after two calls of Restart, errors = %v and %v, expected only the first", firstCtx.Err(), secondCtx.Err())
	}
	job.Cancel()
	if secondCtx.Err() == nil {
		t.Error("Cancel did not cancel the context of the current job")
	}
}
