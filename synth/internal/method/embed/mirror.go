package embed

// The beam search for an oracle. It computes f onto y = 0 without ever making x
// depend on y, so what it did to x can be undone, and any y is carried along.

import (
	"context"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

// SearchOracle returns gates for the oracle of f that are no larger than the
// known ones. The search may change x on the way, at twice the price, because
// it undoes that at the end. It returns job.ErrGaveUp if f is too large.
func SearchOracle(ctx context.Context, f *circuit.Table, known []mct.Gate, params job.Params) ([]mct.Gate, error) {
	p := oracleProblem(f)
	if !p.Searchable() {
		return nil, job.ErrGaveUp
	}
	homes := slices.Collect(mct.Lines(1<<p.lines - 1<<p.inputs))
	c := &campaign{Problem: p, params: params, best: Network{Gates: known, Outputs: homes}}
	c.explore(ctx, func(piece, width, allowance int) attempt {
		random := params.Rand(piece)
		b := p.newBeam(width, allowance, params, random)
		b.horizon = horizons[piece%len(horizons)]
		columns, _ := p.start(0)
		finished, _ := b.run(ctx, p.roots(ctx, b, columns, [][]int{homes}, random), params.Measure(c.best.Gates)*3/2+2)
		a := attempt{work: b.work}
		for _, s := range finished[:min(len(finished), 16)] {
			if gates := esop.Tidy(p.fromWorkingOrder(p.mirror(s.gates())), params); a.Outputs == nil || params.Better(gates, a.Gates) {
				a.Network = Network{Gates: gates, Outputs: homes}
			}
		}
		return a
	})
	if p.lines > maxSearchInputs {
		return c.best.Gates, nil
	}
	// Stretches of the circuit are searched again as those of a permutation, so that they hold for every y.
	values := make([]uint32, 1<<p.lines)
	for row := range values {
		values[row] = mct.Apply(c.best.Gates, uint32(row))
	}
	whole, err := circuit.NewTable(p.lines, values, nil)
	if err != nil {
		return nil, err
	}
	c.Problem, c.best.Outputs = newProblem(whole, p.lines, values), slices.Collect(mct.Lines(1<<p.lines-1))
	c.refine(ctx)
	return c.best.Gates, nil
}

// mirror turns gates that compute f onto y = 0 into the oracle. It undoes those
// on x afterwards, and the CNOT gates within y beforehand.
func (p *Problem) mirror(gates []mct.Gate) []mct.Gate {
	var before, after []mct.Gate
	for _, g := range slices.Backward(gates) {
		if g.Target() < p.inputs {
			after = append(after, g)
		} else if g.Controls()>>p.inputs != 0 {
			before = append(before, g)
		}
	}
	return slices.Concat(before, gates, after)
}
