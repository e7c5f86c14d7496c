package synth

// Improving the winner of a contest. It stays its method's, and that method's attempt keeps the cost from before.

import (
	"context"
	"slices"

	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/improve"
	"github.com/revdb/revdb/synth/internal/job"
)

// drive runs the drivers on gates, with every method that suits their windows.
func drive(ctx context.Context, gates []mct.Gate, p job.Params) ([]mct.Gate, error) {
	var rewriters []improve.Rewriter
	for _, m := range methods() {
		rewriters = append(rewriters, m.onWindows...)
	}
	return improve.Drive(ctx, gates, p, rewriters)
}

// drive runs the drivers on the best circuit, if it is short.
func (c *contest) drive(ctx context.Context) {
	if c.over(ctx) || c.best == nil || len(c.best.Gates) > budget.MaxDrivenGates {
		return
	}
	p, done := c.postProcessing("driver")
	defer done()
	gates, err := drive(ctx, c.best.Gates, p)
	if err == nil {
		c.best.Gates = gates
	}
	c.noteError(ctx, c.best.method, err)
}

// finish gives the best circuit, which is for that many lines, the slower, last stage of post-processing.
func (c *contest) finish(ctx context.Context, lines int) {
	if c.over(ctx) || c.best == nil {
		return
	}
	p, done := c.postProcessing("post-processing")
	defer done()
	c.best.Gates = splitWideGates(ctx, c.best.Gates, lines, p.Model)
	if p.Effort.WorthShaking(len(c.best.Gates)) {
		c.best.Gates = p.Shake(ctx, c.best.Gates)
	}
}

// splitWideGates spells a wide gate out in Toffoli gates wherever that costs less than the gate.
// With few free lines the quantum cost table charges 24 for each control, and the network
// over one borrowed line takes four products. The gates use that many lines.
func splitWideGates(ctx context.Context, gates []mct.Gate, lines int, model *cost.Model) []mct.Gate {
	worthTrying := func(g mct.Gate) bool {
		k := g.NumControls()
		return g.IsWide() && k < lines-1 && model.Gate(g) > model.Mix(4*k-8, 2)
	}
	if !slices.ContainsFunc(gates, worthTrying) {
		return gates
	}
	spelt := map[mct.Gate][]mct.Gate{}
	split := make([]mct.Gate, 0, len(gates)+len(gates)/16) // such gates are rare
	for i, g := range gates {
		if !worthTrying(g) {
			split = append(split, g)
			continue
		}
		if spelt[g] == nil {
			spelt[g] = gates[i : i+1]
			network, err := gateset.Convert(ctx, job.Circuit(lines, spelt[g]), gateset.Options{Set: gateset.NCT})
			if err == nil && model.Better(job.Gates(network), spelt[g]) {
				spelt[g] = job.Gates(network)
			}
		}
		split = append(split, spelt[g]...)
	}
	return split
}
