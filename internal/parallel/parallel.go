// Package parallel spreads numbered pieces of work over the cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Workers is the number of goroutines that For uses at most.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls work(worker, i) for each i in [0, n), handing the pieces out in
// order. worker is below Workers() and is never in two calls at once, so it can
// index scratch space. For stops at the first error or when ctx ends. A panic
// in work comes back as an error, because no caller could recover it from here.
//
// A result stays independent of the number of cores as long as piece i depends
// on i alone and writes only its own slot.
func For(ctx context.Context, n int, work func(worker, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(Workers(), n) {
		group.Go(func() (err error) {
			defer Recover(&err)
			for i := int(next.Add(1)) - 1; i < n && err == nil; i = int(next.Add(1)) - 1 {
				if err = running.Err(); err == nil {
					err = work(worker, i)
				}
			}
			return err
		})
	}
	return group.Wait()
}

// ForBatches is For for pieces so small that only a batch of them is worth handing to a core.
func ForBatches(ctx context.Context, n, batch int, work func(worker, i int)) error {
	run := func(worker, k int) error {
		for i := k * batch; i < min((k+1)*batch, n); i++ {
			work(worker, i)
		}
		return ctx.Err()
	}
	if n <= batch {
		return run(0, 0)
	}
	return For(ctx, (n+batch-1)/batch, run)
}

// Recover, when deferred, turns a panic into an error. So a fault of ours takes no caller's program
// down, and users never see a stack trace.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v; please report it with the command and its input", cause)
	}
}
