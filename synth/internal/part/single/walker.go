package single

import (
	"context"
	"fmt"
	"sync"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
	"github.com/revdb/revdb/synth/internal/part/walk"
)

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
		gates, err := e.Emit(ctx, solver)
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
