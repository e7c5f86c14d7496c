package synth

import (
	"context"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb"
	driver "github.com/revdb/revdb/synth/internal/improve"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/beam"
	"github.com/revdb/revdb/synth/internal/method/kcycle"
	"github.com/revdb/revdb/synth/internal/method/rm"
	"github.com/revdb/revdb/synth/internal/method/structure"
)

// maxDrivenGates is the length beyond which a synthesised circuit gains too little from the driver's few windows.
const maxDrivenGates = 3000

// windowMethods are the methods that can win on a driver's window within
// milliseconds. The Young method cannot: a window has too few gates to be dense.
var windowMethods = []job.Method{
	func(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		if f.Lines() > optdb.MaxExactLines {
			return nil, job.ErrGaveUp
		}
		gates, _, err := solveExactly(ctx, f, p)
		return gates, err
	},
	beam.Quick,
	rm.Synthesize,
	rm.TransformationBased,
	func(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		return structure.Synthesize(ctx, f, p, nil)
	},
	func(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		gates, _, err := kcycle.Synthesize(ctx, f, p, nil)
		return gates, err
	},
}

// refine runs the drivers on the best circuit, if it is short.
func (c *contest) refine(ctx context.Context) {
	if c.over(ctx) || c.best == nil || len(c.best.gates) > maxDrivenGates {
		return
	}
	c.rework("driver", func(gates []mct.Gate, p job.Params) []mct.Gate { return driver.Improve(ctx, gates, p, windowMethods) })
}

// polish gives the best circuit the slower, last stage of post-processing.
func (c *contest) polish(ctx context.Context) {
	if c.best != nil && !c.over(ctx) {
		c.rework("post-processing", func(gates []mct.Gate, p job.Params) []mct.Gate {
			gates = splitWideGates(ctx, gates, c.f.Lines(), p)
			if len(gates) > job.Pick(p.Effort, 10_000, 100_000, 4_000_000) {
				return gates // too long for more than the sweep that it has had
			}
			return p.Polish(ctx, gates)
		})
	}
}

// rework improves the best circuit. It stays its method's, and that method's attempt keeps the cost from before.
func (c *contest) rework(stage string, improve func([]mct.Gate, job.Params) []mct.Gate) {
	if !c.inner {
		defer addTime(&c.run.result.Times.PostProcessing, time.Now())
	}
	params, better := c.params, *c.best
	params.Bound, params.Progress = 0, c.stage(stage)
	better.gates = improve(better.gates, params)
	c.keep(&better)
}
