package workspace

import "sync"

// worker runs jobs serially, in FIFO order, on its own goroutine. Every edit, save and close of a world is a job,
// so they never overlap.
type worker struct {
	mu        sync.Mutex
	jobAdded  *sync.Cond
	jobs      []func()
	isStopped bool
	done      chan struct{}
}

func newWorker() *worker {
	w := &worker{done: make(chan struct{})}
	w.jobAdded = sync.NewCond(&w.mu)
	go w.run()
	return w
}

// enqueue appends job to the unbounded queue without blocking.
func (w *worker) enqueue(job func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.jobs = append(w.jobs, job)
	w.jobAdded.Signal()
}

// shutdown waits for the queued jobs and stops the goroutine. Later jobs never run.
func (w *worker) shutdown() {
	w.enqueue(func() { w.isStopped = true })
	<-w.done
}

func (w *worker) run() {
	defer close(w.done)
	for !w.isStopped {
		w.mu.Lock()
		for len(w.jobs) == 0 {
			w.jobAdded.Wait()
		}
		job := w.jobs[0]
		w.jobs[0], w.jobs = nil, w.jobs[1:]
		w.mu.Unlock()
		job()
	}
}
