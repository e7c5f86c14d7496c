// Package synth turns a truth table into a cheap, verified reversible circuit.
//
// Synthesize makes one pass: embed the table in a permutation, run the methods,
// post-process, convert to the gate set, and verify. It needs no database; a
// caller that has one passes it in as a block cache and a source of tables.
package synth

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// Synthesize returns a verified circuit for spec. If ctx ends during the search
// and there is a whole circuit by then, that is finished and returned with
// Result.Interrupted set; otherwise the error is ctx's.
func Synthesize(ctx context.Context, spec *circuit.Table, options Options) (result *Result, err error) {
	defer recoverAsError(&err)
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	var c *circuit.Circuit
	if f, notOne := spec.Permutation(); notOne != nil || r.options.Embedding == XOR {
		c, spec, err = r.embedded(ctx, spec)
	} else if c, err = r.permutation(ctx, f); err == nil {
		for i := range c.Lines() {
			c.SetLine(i, circuit.Line{Input: spec.InputName(i), Output: spec.OutputName(i)})
		}
	}
	if err != nil {
		return nil, err
	}
	ctx = r.outlast(ctx)
	if c, err = r.convert(ctx, c); err != nil {
		return nil, err
	}
	return r.finish(c, func(c *circuit.Circuit) (circuit.Verification, error) {
		return circuit.Verify(ctx, spec, c, r.verifyOptions())
	})
}

// permutation returns the cheapest Toffoli network that the requested method finds for f.
func (r *run) permutation(ctx context.Context, f circuit.Permutation) (*circuit.Circuit, error) {
	odd := f.Odd()
	if err := r.feasible(f.Lines(), odd); err != nil {
		return nil, unsupported("%w", err)
	}
	c := &contest{run: r, f: f, params: r.params(f.Lines())}
	r.rounds(ctx, func(ctx context.Context, effort job.Effort, seed uint64) bool {
		c.params.Effort, c.params.Seed = effort, seed
		c.compete(ctx, r.options.Method)
		return c.over(ctx)
	})
	best, err := c.winner(ctx)
	if err != nil {
		return nil, err
	}
	r.result.Method, r.result.GatesBefore, r.result.CostBefore = best.method, best.gatesBefore, best.costBefore
	r.result.Optimal = c.optimal && r.tablesApply(f.Lines())
	if r.result.Category = c.category; c.remark != "" && !c.optimal || c.category != 0 {
		r.note("%s", c.remark)
	}
	if odd && f.Lines() > 3 && !r.options.SpareLine {
		r.noteFullWidthGate(f.Lines())
	}
	return circuit.FromPacked(f.Lines(), best.gates), nil
}

// tablesApply reports whether the tables' proofs hold for the request. They say nothing about other gates or more lines.
func (r *run) tablesApply(lines int) bool {
	return (r.options.Gates == MCT || r.options.Gates == NCT && lines <= 3) && !r.options.SpareLine && !r.options.LNN
}

func (r *run) noteFullWidthGate(lines int) {
	price, withSpare := mct.SizeCost(lines-1, lines), mct.SizeCost(lines-1, lines+1)
	if withSpare == price {
		r.note("odd permutation: it needs a gate on all %d lines, which costs %d", lines, price)
		return
	}
	r.note("odd permutation: it needs a gate on all %d lines, which costs %d (%d with --spare-line)", lines, price, withSpare)
}
