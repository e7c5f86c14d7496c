package synth

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/profile"
	"github.com/revdb/revdb/optdb"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/beam"
	"github.com/revdb/revdb/synth/internal/method/rm"
	"github.com/revdb/revdb/synth/internal/method/structure"
	"github.com/revdb/revdb/synth/internal/method/young"
)

// maxInverseLines is the width up to which the leading method also runs on the inverse function.
const maxInverseLines = 16

// auto tries the methods that can win.
//
// The Young method costs nearly the same for any function and never fails, so
// its estimate is the first bound. The methods for special functions go before
// it: each sees within a few passes over the table if it will not get below.
func (c *contest) auto(ctx context.Context) {
	lines := c.f.Lines()
	if lines <= optdb.MaxExactLines {
		c.exact(ctx)
		return
	}
	ceiling := young.Estimate(c.f, c.params)
	bound := func() int {
		if bound := c.bound(); bound > 0 {
			return min(bound, ceiling)
		}
		return ceiling
	}
	oneSided := map[Method]job.Method{structured: c.structure, RM: rm.Synthesize, transformation: rm.TransformationBased, KCycle: c.kcycle}
	for _, name := range []Method{structured, KCycle, RM, transformation} {
		if name != structured || !c.unstructured {
			c.try(ctx, name, oneSided[name], forward, bound())
		}
	}
	if lines <= beam.MaxLines {
		c.try(ctx, beamSearch, beam.Synthesize, forward, bound())
	}
	c.try(ctx, Young, young.Synthesize, forward, c.bound())
	if c.best == nil || c.params.Effort == job.Fast && c.inner {
		return
	}
	// The other methods treat both ends alike, so the inverse is the same problem to
	// them. The search for structure nearly does, and takes too long for the little it gains.
	if leader := c.best.method; oneSided[leader] != nil && lines <= maxInverseLines &&
		(c.params.Effort == job.High || c.params.Effort == job.Normal && leader != structured) {
		c.try(ctx, leader, oneSided[leader], backward, c.bound())
	}
	c.rivalHybrid(ctx)
	c.refine(ctx)
}

// rivalHybrid runs the hybrid flow wherever its driver might overtake the leader.
func (c *contest) rivalHybrid(ctx context.Context) {
	if c.inner || c.over(ctx) || len(c.best.gates) > maxDrivenGates {
		return
	}
	start := c.measures[RM]
	switch profile.Of(c.f.Values()).Category {
	case profile.Irregular:
		return
	case profile.Small:
		start = c.measures[KCycle]
	case profile.Regular:
		if other := c.measures[transformation]; other > 0 && (start == 0 || other < start) {
			start = other
		}
	}
	if start == 0 || start > 2*c.bound() {
		return
	}
	rival := &contest{run: c.run, f: c.f, params: c.params}
	if rival.compete(ctx, Hybrid); rival.best != nil {
		c.keep(rival.best)
	}
	c.err = rival.err
}

// structure is the method for structured functions. The dense parts that it finds go to the other methods.
func (c *contest) structure(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	return structure.Synthesize(ctx, f, p, func(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		part := &contest{run: c.run, f: f, params: p, inner: true, unstructured: true}
		part.auto(ctx)
		best, err := part.winner(ctx)
		if err != nil {
			return nil, err
		}
		return best.gates, nil
	})
}
