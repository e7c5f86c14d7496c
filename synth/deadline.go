package synth

import (
	"context"
	"time"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/hash"
)

// rounds calls round once with the run's own effort and seed. Under
// Options.Time it goes on until the deadline or until round says that it is
// done: first a fast round, which the deadline does not stop because there must
// be a circuit, then rounds of rising effort, then of ever new seeds.
func (r *run) rounds(ctx context.Context, round func(context.Context, budget.Effort, uint64) (done bool)) {
	if r.options.Time == 0 {
		round(ctx, r.options.Effort.level(), r.options.Seed)
		return
	}
	timed, cancel := context.WithDeadline(ctx, r.start.Add(r.options.Time))
	defer cancel()
	done := round(ctx, budget.Fast, r.options.Seed)
	for i := uint64(0); !done && timed.Err() == nil; i++ {
		effort, seed := budget.Normal, r.options.Seed
		if i > 0 {
			// An odd multiplier keeps the seeds of runs with neighbouring seeds apart.
			effort, seed = budget.High, seed+(i-1)*hash.Golden
		}
		start := time.Now()
		done = round(timed, effort, seed)
		// A round this short has found nothing to search in, and its successors would only fill the record.
		done = done || i > 0 && time.Since(start) < time.Millisecond
	}
}
