package synth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// contest runs searches for one specification, post-processes their circuits and keeps the cheapest.
type contest struct {
	run    *run
	params job.Params
	// postProcess is set where an entry may be changed in any way that keeps a table, or may be refused.
	postProcess func(context.Context, job.Network, job.Params) (job.Network, error)
	// inner marks a contest for a part of another's work. It shows no progress, leaves
	// the block cache alone, since there may be thousands at once, and its attempts are not recorded.
	inner bool
	// askedBy is the method that has handed the function over as a part of its own, and so is not tried.
	askedBy Method

	best    *entry
	optimal bool
	fault   error // the first failure of a method
	refusal error // why a search cannot meet the request; another may

	category int    // that the hybrid flow chose
	remark   string // for the user, from the requested method
}

// entry is a circuit in a contest. For a permutation its network has only gates.
type entry struct {
	job.Network
	method                  Method
	gatesBefore, costBefore int // post-processing
}

// search fills in an entry, and may rename it.
type search func(job.Params, *entry) error

// over reports whether trying further is pointless.
func (c *contest) over(ctx context.Context) bool {
	return c.fault != nil || c.optimal || ctx.Err() != nil || c.best != nil && len(c.best.Gates) == 0
}

// bound is the measure to beat, or 0 if any circuit is welcome.
func (c *contest) bound() int {
	if c.best == nil {
		return c.params.Bound
	}
	return min(c.params.Measure(c.best.Gates), cmp.Or(c.params.Bound, math.MaxInt))
}

// rounds calls round as often as the run's options ask, with the effort and seed of each, and returns the winner.
func (c *contest) rounds(ctx context.Context, round func(context.Context)) (*entry, error) {
	c.run.rounds(ctx, func(ctx context.Context, effort budget.Effort, seed uint64) (done bool) {
		c.params.Effort, c.params.Seed = effort, seed
		round(ctx)
		return c.best == nil || c.over(ctx)
	})
	best, err := c.winner(ctx)
	if err == nil {
		result := &c.run.result
		result.Method, result.GatesBefore, result.CostBefore = best.method, best.gatesBefore, best.costBefore
	}
	return best, err
}

// play runs the method of that name on f, or the methods that it stands for.
func (c *contest) play(ctx context.Context, name Method, f circuit.Permutation) {
	if flow := methodNamed(name).flow; flow != nil {
		flow(c, ctx, f)
	} else {
		c.solve(ctx, name, f, 0)
	}
}

// solve enters the circuit of one method of the table.
func (c *contest) solve(ctx context.Context, name Method, f circuit.Permutation, bound int) {
	c.tryGates(ctx, name, bound, func(p job.Params) ([]mct.Gate, error) {
		p.Contest = func(ctx context.Context, part circuit.Permutation, p job.Params) ([]mct.Gate, error) {
			others := &contest{run: c.run, params: p, inner: true, askedBy: name}
			others.auto(ctx, part)
			best, err := others.winner(ctx)
			if err != nil {
				return nil, err
			}
			return best.Gates, nil
		}
		if !c.inner {
			p.Blocks = blockCache{c.run, f.Lines()}
		}
		return methodNamed(name).solve(ctx, f, p)
	})
}

// tryGates is try for a search that gives only gates.
func (c *contest) tryGates(ctx context.Context, name Method, bound int, search func(job.Params) ([]mct.Gate, error)) {
	c.try(ctx, name, bound, func(p job.Params, e *entry) (err error) {
		e.Gates, err = search(p)
		return err
	})
}

// try runs a search and enters its circuit. The search may give up once it sees that it will not get below
// bound, unless that is 0. try returns the entry's measure, or 0 if there is none.
func (c *contest) try(ctx context.Context, name Method, bound int, search search) (measure int) {
	if c.over(ctx) {
		return 0
	}
	start, p, e := time.Now(), c.params, &entry{method: name}
	p.Bound, p.Progress = bound, c.stage(string(name))
	err := search(p, e)
	if err == nil {
		err = c.enter(ctx, e)
	}
	attempt := Attempt{Method: e.method, GaveUp: err != nil, Time: time.Since(start)}
	if err == nil {
		measure = p.Measure(e.Gates)
		attempt.Gates, attempt.Cost = len(e.Gates), c.quantumCost(e.Gates)
	}
	c.noteError(ctx, name, err)
	if !c.inner {
		c.run.result.Attempts = append(c.run.result.Attempts, attempt)
	}
	return measure
}

func (c *contest) noteError(ctx context.Context, name Method, err error) {
	if errors.Is(err, ErrUnsupported) {
		c.refusal = err
	} else if err != nil && !errors.Is(err, job.ErrGaveUp) && ctx.Err() == nil {
		c.fault = fmt.Errorf("method %s: %w", name, err)
	}
}

// enter post-processes an entry, and keeps it if it is the best so far.
func (c *contest) enter(ctx context.Context, e *entry) (err error) {
	p, done := c.postProcessing("post-processing")
	defer done()
	e.gatesBefore, e.costBefore = len(e.Gates), c.quantumCost(e.Gates)
	if c.postProcess == nil {
		raw := e.Gates
		e.Gates = nil // a long circuit is not to be in memory once more than it must
		e.Gates = p.Simplify(ctx, raw)
	} else if e.Network, err = c.postProcess(ctx, e.Network, p); err != nil {
		return err
	}
	if c.best == nil || p.Better(e.Gates, c.best.Gates) {
		c.best = e
	}
	return nil
}

// postProcessing announces a stage of that. It returns the parameters for it, and the function that ends it.
func (c *contest) postProcessing(stage string) (p job.Params, done func()) {
	p, start := c.params, time.Now()
	p.Bound, p.Progress = 0, c.stage(stage)
	return p, func() {
		if !c.inner {
			addTime(&c.run.result.Times.PostProcessing, start)
		}
	}
}

// quantumCost is what a Result reports, under every metric.
func (c *contest) quantumCost(gates []mct.Gate) int {
	return cost.Quantum.On(c.params.Lines).Measure(gates)
}

func (c *contest) stage(name string) func(done, total int) {
	if c.inner {
		return nil
	}
	return c.run.stage(name)
}

// winner returns the best circuit, or says why there is none.
func (c *contest) winner(ctx context.Context) (*entry, error) {
	if c.fault == nil && c.best != nil {
		return c.best, nil
	}
	return nil, cmp.Or(c.fault, ctx.Err(), c.refusal, job.ErrGaveUp)
}
