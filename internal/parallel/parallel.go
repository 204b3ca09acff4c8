// Package parallel runs indexed tasks on all CPU cores, with results that do not depend on the number of cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// WorkerFactory is called once by each worker goroutine. It returns the function that runs the task with a given
// index, which may reuse buffers between tasks.
type WorkerFactory func() func(taskIndex int)

// RunTasks runs the independent tasks 0 to taskCount-1, and starts no more once ctx is canceled.
func RunTasks(ctx context.Context, taskCount int, newWorker WorkerFactory) {
	var nextIndex atomic.Int64
	order := interleaveIndices(taskCount)
	runWorkers(taskCount, func() {
		runTask := newWorker()
		for i := int(nextIndex.Add(1)) - 1; i < taskCount && ctx.Err() == nil; i = int(nextIndex.Add(1)) - 1 {
			runTask(order[i])
		}
	})
}

// interleaveIndices returns the indices below taskCount in an order that keeps concurrent tasks far apart.
// Adjacent tasks tend to need the same data, and one would block while the other loads it.
func interleaveIndices(taskCount int) []int {
	coreCount := runtime.GOMAXPROCS(0)
	order, stride := make([]int, 0, taskCount), (taskCount+coreCount-1)/coreCount
	for firstIndex := range stride {
		for i := firstIndex; i < taskCount; i += stride {
			order = append(order, i)
		}
	}
	return order
}

// runWorkers calls run on up to maxWorkerCount goroutines and waits for them. One is the caller's, so a single
// task starts no goroutine.
func runWorkers(maxWorkerCount int, run func()) {
	var group sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), maxWorkerCount) - 1 {
		group.Go(run)
	}
	run()
	group.Wait()
}

// ProgressCounter counts completed tasks and serializes the calls of Report. It is safe for concurrent use.
type ProgressCounter struct {
	Total  int
	Report func(done, total int) // may be nil

	mu        sync.Mutex
	doneCount int
}

// Add records taskCount more completed tasks, and reports the sum, clamped to Total.
func (c *ProgressCounter) Add(taskCount int) {
	if c.Report == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.doneCount += taskCount
	c.Report(min(c.doneCount, c.Total), c.Total)
}
