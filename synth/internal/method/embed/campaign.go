package embed

// Spending an effort on many attempts, and the attempts in stages.

import (
	"context"
	"math/rand/v2"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
)

// Work is counted in steps of a nanosecond or two.
const (
	mostWork = 1_200_000_000 // at the normal effort
	// stageWork is what synthesis in stages takes for each unit of the circuit's cost.
	stageWork = 25_000
	// polishWork is what post-processing takes for each gate.
	polishWork = 20_000
	// workPerSquaredCost keeps the search short where the circuit is.
	workPerSquaredCost = 400_000
)

// budget is the work to spend on improving a circuit.
func budget(n Network, params job.Params) int {
	cost := min(mct.Cost(n.Gates, params.Lines), 1000)
	return min(mostWork, workPerSquaredCost*cost*cost) / 24 * job.Pick(params.Effort, 1, 24, 480)
}

// attempt is the outcome of one piece of work. It has no network if Outputs is nil.
type attempt struct {
	Network
	work int
}

// campaign keeps the best network of many attempts.
type campaign struct {
	*Problem
	params job.Params
	best   Network
	spent  int
	pieces int // handed out so far
}

// batch is the number of attempts that run side by side. It must not depend on the cores.
func (c *campaign) batch() int { return job.Pick(c.params.Effort, 2, 2, 8) }

// try runs a batch of attempts, each with a number of its own.
func (c *campaign) try(ctx context.Context, work func(piece int) attempt) []attempt {
	attempts := make([]attempt, c.batch())
	err := parallel.For(ctx, len(attempts), func(_, i int) error {
		attempts[i] = work(c.pieces + i)
		return nil
	})
	if err != nil && ctx.Err() == nil {
		panic(err) // a panic on another core, passed on
	}
	c.pieces += len(attempts)
	for _, a := range attempts {
		// An equal is taken too, to drift across plateaus.
		if c.spent += a.work + 100_000; a.Outputs != nil && c.params.Measure(a.Gates) <= c.params.Measure(c.best.Gates) {
			c.best = a.Network
		}
	}
	return attempts
}

// within reports whether less than that percentage of the budget is spent.
func (c *campaign) within(ctx context.Context, percent int) bool {
	total := budget(c.best, c.params)
	c.params.Report(min(c.spent, total)>>20, total>>20)
	return c.spent < total/100*percent && ctx.Err() == nil
}

// InStages returns the best of some attempts in stages. It serves any table.
func (p *Problem) InStages(ctx context.Context, params job.Params) (Network, error) {
	first, err := p.inStages(ctx, nil, params, params.Rand(0), 0)
	if err != nil {
		return first, err
	}
	c := &campaign{Problem: p, params: params, best: first, pieces: 1}
	share := 100
	if p.Searchable() {
		share = 15 // the search does more with the rest
	}
	for c.spent = c.batch() * p.stagesWork(mct.Cost(first.Gates, params.Lines)); c.within(ctx, share); {
		c.try(ctx, func(piece int) attempt {
			random := params.Rand(piece)
			return c.finishInStages(ctx, c.someOpening(random.IntN(p.outputs), random), random)
		})
	}
	return c.best, nil
}

// someOpening mostly returns an opening if output k needs one, and else no gate.
func (c *campaign) someOpening(k int, random *rand.Rand) []mct.Gate {
	if c.needsOpening(k) && random.IntN(4) > 0 {
		return c.opening(k, c.params, random)
	}
	return nil
}

func (c *campaign) finishInStages(ctx context.Context, first []mct.Gate, random *rand.Rand) attempt {
	params := c.params
	params.Effort, params.Progress = job.Fast, nil
	n, err := c.inStages(ctx, first, params, random, random.Float64())
	if err != nil {
		return attempt{}
	}
	return c.polished(ctx, attempt{n, c.stagesWork(mct.Cost(n.Gates, params.Lines) - mct.Cost(first, params.Lines))})
}

// stagesWork is what it takes to build gates of that cost in stages, each of which passes over all points.
func (p *Problem) stagesWork(cost int) int { return stageWork*max(0, cost) + 50*(p.outputs+2)<<p.lines }

// polished post-processes an attempt quickly if it has a chance, since that often changes which is best.
func (c *campaign) polished(ctx context.Context, a attempt) attempt {
	if params := c.params; a.Outputs != nil && params.Measure(a.Gates) <= params.Measure(c.best.Gates)*3/2 {
		params.Effort, params.Progress = job.Fast, nil
		a.Network, a.work = c.Polish(ctx, a.Network, params), a.work+polishWork*len(a.Gates)
	}
	return a
}
