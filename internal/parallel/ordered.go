package parallel

import (
	"context"
	"iter"
	"slices"
	"sync/atomic"
)

// RunOrdered runs one task for each element of inputs, until ctx is canceled. Tasks for which getKeys yields a
// common key run sequentially, in the order of inputs. If each task accesses only the data that its keys identify,
// the result equals that of a sequential run.
func RunOrdered[T any, K comparable](ctx context.Context, inputs []T, getKeys func(T) iter.Seq[K], newWorker WorkerFactory) {
	if len(inputs) == 0 {
		return
	}
	dependencyCounts, dependents := findDependencies(inputs, getKeys)
	readyTasks := make(chan int, len(inputs))
	for _, i := range interleaveIndices(len(inputs)) {
		if dependencyCounts[i].Load() == 0 {
			readyTasks <- i
		}
	}
	var doneCount atomic.Int64
	runWorkers(len(inputs), func() {
		runTask := newWorker()
		for i := range readyTasks {
			if ctx.Err() == nil {
				runTask(i)
			}
			for _, dependent := range dependents[i] {
				if dependencyCounts[dependent].Add(-1) == 0 {
					readyTasks <- dependent
				}
			}
			if int(doneCount.Add(1)) == len(inputs) {
				close(readyTasks)
			}
		}
	})
}

// findDependencies returns, by task index, the number of tasks that it waits for and the indices of the tasks that
// wait for it.
func findDependencies[T any, K comparable](inputs []T, getKeys func(T) iter.Seq[K]) (dependencyCounts []atomic.Int32, dependents [][]int) {
	dependencyCounts, dependents = make([]atomic.Int32, len(inputs)), make([][]int, len(inputs))
	lastTaskByKey := make(map[K]int, len(inputs))
	for i, input := range inputs {
		for key := range getKeys(input) {
			if previousTask, exists := lastTaskByKey[key]; exists && !slices.Contains(dependents[previousTask], i) {
				dependents[previousTask] = append(dependents[previousTask], i)
				dependencyCounts[i].Add(1)
			}
			lastTaskByKey[key] = i
		}
	}
	return dependencyCounts, dependents
}
