package parallel

import (
	"iter"
	"runtime"
)

// Queue runs tasks concurrently and returns their results in the order of submission. It is not safe for
// concurrent use.
type Queue[T any] struct{ pendingResults []chan taskResult[T] }

type taskResult[T any] struct {
	value T
	err   error
}

// Submit starts task on a new goroutine. If the queue is full, the caller should call [Queue.Next] first.
func (q *Queue[T]) Submit(task func() (T, error)) {
	resultChannel := make(chan taskResult[T], 1)
	q.pendingResults = append(q.pendingResults, resultChannel)
	go func() {
		value, err := task()
		resultChannel <- taskResult[T]{value, err}
	}()
}

// IsFull reports whether enough tasks are pending to keep all cores busy while one task is slow.
func (q *Queue[T]) IsFull() bool { return len(q.pendingResults) >= 4*runtime.GOMAXPROCS(0) }

// IsEmpty reports whether all results have been received.
func (q *Queue[T]) IsEmpty() bool { return len(q.pendingResults) == 0 }

// Next waits for the oldest pending task and returns its result. The queue must not be empty.
func (q *Queue[T]) Next() (T, error) {
	r := <-q.pendingResults[0]
	q.pendingResults = q.pendingResults[1:]
	return r.value, r.err
}

// MapOrdered applies convert to inputs concurrently and yields the results in the order of inputs. It reads inputs
// on the caller's goroutine, with a bounded lookahead. No call of convert is still running when the iteration
// ends.
func MapOrdered[In, Out any](inputs iter.Seq[In], convert func(In) (Out, error)) iter.Seq2[Out, error] {
	return func(yield func(Out, error) bool) {
		var q Queue[Out]
		defer func() {
			for !q.IsEmpty() {
				_, _ = q.Next() // the consumer has stopped, so the result is discarded
			}
		}()
		for in := range inputs {
			q.Submit(func() (Out, error) { return convert(in) })
			if q.IsFull() && !yield(q.Next()) {
				return
			}
		}
		for !q.IsEmpty() {
			if !yield(q.Next()) {
				return
			}
		}
	}
}
