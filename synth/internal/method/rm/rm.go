// Package rm has the two methods of Maslov, Dueck and Miller, "Techniques for
// the synthesis of reversible Toffoli networks" (2007): synthesis from the
// Reed-Muller spectra, and transformation-based synthesis.
//
// Both go down the rows, and set each right with gates that leave the earlier
// rows alone, so both always converge. The gates go on the output side of the
// function or, by doing the same to its inverse, on the input side.
package rm

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// side is the end of the circuit that gates are taken off.
type side int

const (
	output side = iota
	input
)

// remainder is the function that is still to be synthesised, and the gates taken off so far.
type remainder struct {
	tables [2][]uint32   // by side: the function, and its inverse
	gates  [2][]mct.Gate // by side, from the outside inwards
	spent  int           // their measure
	work   int           // rows moved
}

// fanOut exchanges each row that has the controls set, and the highest target clear,
// with the row that differs from it in the targets. That is a gate with several
// targets, unless some of them are controls too.
type fanOut struct{ controls, targets uint32 }

// step sets one row right.
type step struct {
	side   side
	gates  []mct.Gate
	effect []fanOut // the same as the gates, but touching fewer rows
}

// apply relabels the values of one table by exchanging rows of the other, so
// that a gate with c controls visits only 2^(n-c) of them.
func (r *remainder) apply(s step) {
	values, rows := r.tables[s.side], r.tables[1-s.side]
	for _, g := range s.effect {
		free := uint32(len(rows)-1) &^ (g.controls | 1<<(bits.Len32(g.targets)-1))
		for rest := free; ; rest = (rest - 1) & free {
			a, b := g.controls|rest, (g.controls|rest)^g.targets
			rows[a], rows[b] = rows[b], rows[a]
			values[rows[a]], values[rows[b]] = a, b
			r.work++
			if rest == 0 {
				break
			}
		}
	}
	r.gates[s.side] = append(r.gates[s.side], s.gates...)
}

// chooser returns the step for a row that is the first wrong one.
type chooser func(r *remainder, row uint32) step

// pass is one run down the rows.
type pass struct {
	ordering
	next chooser
}

// checkEvery is the number of rows moved between two looks at the context.
const checkEvery = 1 << 16

// bestOf runs the passes, each only for as long as it may beat the bound and
// the passes before, and returns the best circuit.
func bestOf(ctx context.Context, p job.Params, passes []pass) ([]mct.Gate, error) {
	limit, best := math.MaxInt, cost.Best{Model: p.Model}
	if p.Bound > 0 {
		limit = withSlack(p.Bound, p)
	}
	rows := len(passes[0].values)
	for i, pass := range passes {
		gates, err := pass.run(ctx, p, limit, func(row int) { p.Report(i*rows+row, len(passes)*rows) })
		if errors.Is(err, job.ErrGaveUp) {
			continue
		}
		if err != nil {
			break
		}
		limit = min(limit, withSlack(p.Measure(gates), p))
		best.Offer(simplify(ctx, gates, p))
	}
	switch {
	case best.Found:
		p.Report(len(passes)*rows, len(passes)*rows)
		return best.Gates, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, job.ErrGaveUp
}

// withSlack is the most that a circuit may measure if simplifying is to bring it down to the goal:
// that takes off up to a third, and a few gates of a short circuit.
func withSlack(goal int, p job.Params) int { return goal + goal/2 + p.Mix(0, 4) }

func (a pass) run(ctx context.Context, p job.Params, limit int, report func(row int)) ([]mct.Gate, error) {
	r := &remainder{tables: [2][]uint32{slices.Clone(a.values), mct.InverseValues(a.values)}}
	check := 0
	for row := range uint32(len(a.values)) {
		if r.tables[output][row] == row {
			continue
		}
		if r.work >= check {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			// With a bound the caller has another way, and a wide table must not hold it up for minutes.
			if p.Bound > 0 && r.work > p.Effort.RowMoves() {
				return nil, job.ErrGaveUp
			}
			check = r.work + checkEvery
			report(int(row))
		}
		s := a.next(r, row)
		r.spent += p.Measure(s.gates)
		if r.spent > limit {
			return nil, job.ErrGaveUp
		}
		r.apply(s)
	}
	return mct.Relabel(append(r.gates[input], mct.Inverse(r.gates[output])...), a.lines), nil
}

// cheaper takes at each row the cheapest step on any of the sides.
func cheaper(p job.Params, stepFor func(s side, row, value uint32) step, sides ...side) chooser {
	return func(r *remainder, row uint32) (best step) {
		for i, s := range sides {
			if candidate := stepFor(s, row, r.tables[s][row]); i == 0 || p.Better(candidate.gates, best.gates) {
				best = candidate
			}
		}
		return best
	}
}

// everyDirection returns the passes that take the cheaper side, the output side alone, and the input side alone.
func everyDirection(o ordering, p job.Params, stepFor func(s side, row, value uint32) step) []pass {
	return []pass{
		{o, cheaper(p, stepFor, output, input)},
		{o, cheaper(p, stepFor, output)},
		{o, cheaper(p, stepFor, input)},
	}
}
