package parallel

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func setCoreCount(t *testing.T, coreCount int) {
	previousCount := runtime.GOMAXPROCS(coreCount)
	t.Cleanup(func() { runtime.GOMAXPROCS(previousCount) })
}

func TestRunTasksRunsEachTaskOnce(t *testing.T) {
	setCoreCount(t, 7)
	for _, taskCount := range []int{0, 1, 6, 7, 8, 1000} {
		runCounts := make([]int, taskCount)
		RunTasks(t.Context(), taskCount, func() func(int) { return func(i int) { runCounts[i]++ } })
		if slices.ContainsFunc(runCounts, func(runCount int) bool { return runCount != 1 }) {
			t.Errorf("%d tasks have the run counts %v, expected 1 each", taskCount, runCounts)
		}
	}
}

func TestRunOrderedKeepsOrderOfTasksWithCommonKey(t *testing.T) {
	const keyCount = 500
	setCoreCount(t, 8)
	random, taskKeys := rand.New(rand.NewPCG(1, 2)), make([][]int, 2000)
	for i := range taskKeys {
		taskKeys[i] = random.Perm(keyCount)[:random.IntN(6)]
	}
	var actual, expected [keyCount][]int
	recordTask := func(tasksByKey *[keyCount][]int, i int) {
		for _, key := range taskKeys[i] {
			tasksByKey[key] = append(tasksByKey[key], i)
		}
	}
	for i := range taskKeys {
		recordTask(&expected, i)
	}
	RunOrdered(t.Context(), taskKeys, slices.Values[[]int], func() func(int) {
		return func(i int) {
			runtime.Gosched()
			recordTask(&actual, i)
		}
	})
	if !reflect.DeepEqual(actual, expected) {
		t.Error("the tasks of some key ran out of order")
	}
}

// The test deadlocks if the two tasks run sequentially.
func TestRunOrderedRunsTasksWithDistinctKeysConcurrently(t *testing.T) {
	setCoreCount(t, 2)
	var barrier sync.WaitGroup
	barrier.Add(2)
	RunOrdered(t.Context(), [][]int{{0}, {1}}, slices.Values[[]int], func() func(int) {
		return func(int) {
			barrier.Done()
			barrier.Wait()
		}
	})
}

func TestCancellationStartsNoMoreTasks(t *testing.T) {
	const coreCount, taskCount = 4, 1000
	setCoreCount(t, coreCount)
	for name, run := range map[string]func(context.Context, WorkerFactory){
		"RunTasks": func(ctx context.Context, newWorker WorkerFactory) { RunTasks(ctx, taskCount, newWorker) },
		"RunOrdered": func(ctx context.Context, newWorker WorkerFactory) {
			RunOrdered(ctx, make([][]int, taskCount), slices.Values[[]int], newWorker)
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var startedCount atomic.Int32
		run(ctx, func() func(int) {
			return func(int) {
				startedCount.Add(1)
				cancel()
			}
		})
		if startedCount.Load() == 0 || startedCount.Load() > coreCount {
			t.Errorf("%s started %d tasks, expected 1 to %d", name, startedCount.Load(), coreCount)
		}
	}
}

func TestMapOrderedKeepsOrderAndWaitsForRunningTasks(t *testing.T) {
	setCoreCount(t, 4)
	errStop := errors.New("stop")
	inputs := make([]int, 500)
	for i := range inputs {
		inputs[i] = i
	}
	var runningCount atomic.Int32
	var actual []int
	for output, err := range MapOrdered(slices.Values(inputs), func(input int) (int, error) {
		runningCount.Add(1)
		defer runningCount.Add(-1)
		time.Sleep(time.Duration(input%3) * 100 * time.Microsecond)
		if input == 300 {
			return 0, errStop
		}
		return input, nil
	}) {
		if err != nil {
			break
		}
		actual = append(actual, output)
	}
	if !slices.Equal(actual, inputs[:300]) || runningCount.Load() != 0 {
		t.Errorf("%d tasks are still running, and the outputs are %v", runningCount.Load(), actual)
	}
}

func TestProgressCounterReportsIncreasingCountsUpToTotal(t *testing.T) {
	var actual []int
	counter := ProgressCounter{Total: 5, Report: func(done, _ int) { actual = append(actual, done) }}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { counter.Add(2) })
	}
	group.Wait()
	if expected := []int{2, 4, 5, 5}; !slices.Equal(actual, expected) {
		t.Errorf("the reported counts are %v, expected %v", actual, expected)
	}
}
