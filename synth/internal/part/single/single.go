// Package single builds single-target gates, target ^= f(other lines), for any f.
//
// A function with structure is factored (package esop). Any other is written in the basis of
// two walks (package walk), at a price that depends on its number of variables alone.
package single

import (
	"context"
	"errors"
	"slices"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

const (
	// MinWalkLines is the fewest lines that the walks need: three inner, one outer and the target.
	MinWalkLines = 5
	// FactoredVariables is the number of variables up to which a factored form may suit even a random function.
	FactoredVariables = 6
)

// Price estimates the measure of a single-target gate with a random function on that many lines.
// As measured, a row of its table takes 13/(2·lines) gates, of which a third are products.
func Price(lines int, model *cost.Model) int {
	return 13 * model.Mix(1, 2) << (lines - 1) / (6 * lines)
}

// Synthesize returns gates for target ^= f, where variable i of f is the line controls[i].
// It touches no other line, and costs about Price at most.
func Synthesize(ctx context.Context, f gf2.Vector, controls []int, target int, p job.Params,
	work budget.Dense) ([]mct.Gate, error) {
	gates, err := ontoTopLine(ctx, f, len(controls)+1, p, work)
	return mct.Relabel(gates, append(slices.Clip(controls), target)), err
}

// ontoTopLine factors f if that is cheap, or else takes the walks, with the best of several orders of the controls.
func ontoTopLine(ctx context.Context, f gf2.Vector, lines int, p job.Params, work budget.Dense) ([]mct.Gate, error) {
	target, bound := lines-1, Price(lines, p.Model)
	if lines < MinWalkLines {
		bound = 0
	}
	controls := mct.Range(0, target)
	gates, err := esop.Synthesize(ctx, f, mct.List(controls), target, lines, p.Part(budget.Fast, bound))
	if !errors.Is(err, job.ErrGaveUp) {
		return gates, err
	}
	walker, err := NewWalker(ctx, lines, p)
	if err != nil {
		return nil, err
	}
	tries := make([]*Piece, work.Finalists)
	err = parallel.For(ctx, len(tries), func(_, i int) error {
		order := mct.Shuffled(controls, p.Rand(i))
		tries[i] = walker.Piece(f.Reordered(mct.List(controls), order), append(order, target), i)
		if len(tries) == 1 {
			return nil
		}
		return tries[i].Emit(ctx, p, work.TrialWidth)
	})
	if err != nil {
		return nil, err
	}
	best := slices.MinFunc(tries, func(a, b *Piece) int { return p.Measure(Join(a)) - p.Measure(Join(b)) })
	if err := best.Emit(ctx, p, work.Width); err != nil {
		return nil, err
	}
	return Join(best), nil
}
