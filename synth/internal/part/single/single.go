// Package single builds single-target gates, target ^= f(other lines), for any f.
//
// A function with structure is factored (package esop). Any other is written in the basis of
// two walks (package walk), at a price that depends on its number of variables alone.
package single

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
	"github.com/revdb/revdb/synth/internal/part/walk"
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

// innerLines[n] is the number of inner lines that measured cheapest for a single-target gate on n lines.
var innerLines = [...]int{5: 3, 6: 4, 7: 5, 8: 5, 9: 7, 10: 7, 11: 7, 12: 8, 13: 8, 14: 9, 15: 10, 16: 10,
	17: 11, 18: 11, 19: 11, 20: 12, 21: 12, 22: 12, 23: 12, 24: 12}

// Walker writes the single-target gates on some number of lines in the basis of the walks.
// It is safe for concurrent use.
type Walker struct {
	*walk.Plan
	params job.Params
	tops   sync.Map // the gates of topGates, since the same few come up again and again
}

// NewWalker returns the walker for gates on that many lines, at least MinWalkLines.
func NewWalker(ctx context.Context, lines int, p job.Params) (*Walker, error) {
	plan, err := walk.For(ctx, walk.Shape{Outer: lines - 1 - innerLines[lines], Inner: innerLines[lines]})
	return &Walker{Plan: plan, params: p}, err
}

// Piece returns the gate that adds f to the last of the lines. The others are f's variables.
func (w *Walker) Piece(f gf2.Vector, lines []int, seed int) *Piece {
	e := w.Expand(f)
	source := func(ctx context.Context, solver *quadratic.Solver) ([]mct.Gate, error) {
		gates, err := e.Emit(ctx, solver, w.params.Model)
		if err != nil {
			return nil, err
		}
		top, err := w.topGates(ctx, e.Top)
		return append(gates, top...), err
	}
	return &Piece{Source: source, Lines: lines, Seed: seed, expansion: e}
}

// Estimate is about what a piece of this walker will cost.
func (w *Walker) Estimate(p *Piece) int {
	price := p.expansion.Estimate(w.params.Model)
	if p.expansion.Top.First() >= 0 {
		price += w.params.Price(w.Inner + 1)
	}
	return price
}

// topGates adds h(outer lines) times the product of all inner lines to the target, on local lines.
func (w *Walker) topGates(ctx context.Context, h gf2.Vector) ([]mct.Gate, error) {
	if h.First() < 0 {
		return nil, nil
	}
	key := fmt.Sprint(h)
	if gates, known := w.tops.Load(key); known {
		return gates.([]mct.Gate), nil
	}
	target := w.Controls()
	f := gf2.NewVector(1 << target)
	for a := range h.Ones() {
		f.Flip((a+1)<<w.Inner - 1)
	}
	gates, err := esop.Synthesize(ctx, f, mct.First(target), target, target+1, w.params.Part(budget.Fast, 0))
	if err == nil {
		w.tops.Store(key, gates)
	}
	return gates, err
}
