package synth

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/rm"
	"github.com/revdb/revdb/synth/internal/method/young"
)

// Methods that only Auto and Hybrid run.
const (
	transformation Method = "transformation"
	structured     Method = "structure"
	beamSearch     Method = "beam"
)

// compete is play for a circuit that goes to the user, so it gets the last polish too.
func (c *contest) compete(ctx context.Context, method Method) {
	c.play(ctx, method)
	c.polish(ctx)
}

// play runs the requested method, or the methods that it stands for.
func (c *contest) play(ctx context.Context, method Method) {
	switch method {
	case Auto:
		c.auto(ctx)
	case Hybrid:
		c.hybrid(ctx)
	case Exact:
		c.exact(ctx)
	case KCycle:
		c.try(ctx, KCycle, c.kcycle, forward, 0)
	case RM:
		c.try(ctx, RM, rm.Synthesize, forward, 0)
	case Young:
		c.try(ctx, Young, young.Synthesize, forward, 0)
	}
}

// kcycle is the k-cycle method over the run's block cache. Inner contests, of
// which there may be thousands at once, leave the cache alone.
func (c *contest) kcycle(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	if c.inner {
		return kcycleMethod(nil, &Result{})(ctx, f, p)
	}
	return kcycleMethod(c.run.options.Blocks, &c.run.result)(ctx, f, p)
}

// exact searches the tables, and ends the contest if they prove its circuit optimal.
func (c *contest) exact(ctx context.Context) {
	var solution optdb.Solution
	c.try(ctx, Exact, func(ctx context.Context, f circuit.Permutation, p job.Params) (gates []mct.Gate, err error) {
		if f.Lines() > optdb.MaxExactLines {
			return nil, unsupported("exact synthesis reaches %d lines, and this function has %d: use --method auto", optdb.MaxExactLines, f.Lines())
		}
		gates, solution, err = solveExactly(ctx, f, p)
		return gates, err
	}, forward, 0)
	c.optimal = c.optimal || solution.Optimal
	if !c.inner && c.run.options.Method == Exact && solution.Circuit != nil {
		c.remark = solution.Advice
	}
}

func solveExactly(ctx context.Context, f circuit.Permutation, p job.Params) (gates []mct.Gate, solution optdb.Solution, err error) {
	if solution, err = p.OptimalTables().Exact(ctx, f, p.TableOptions()); err == nil {
		gates, _ = solution.Circuit.Packed()
	}
	return gates, solution, err
}
