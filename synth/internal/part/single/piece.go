package single

import (
	"context"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
	"github.com/revdb/revdb/synth/internal/part/walk"
)

// Piece is a part of a circuit whose gates a beam search finds, as often and as thoroughly as is asked.
type Piece struct {
	// Source makes the gates on local lines. If it is nil, the gates are given.
	Source func(context.Context, *quadratic.Solver) ([]mct.Gate, error)
	Lines  []int // the circuit's line for each local one
	Seed   int
	// Gates are on the circuit's lines, and nil until they are emitted.
	// Those of a walker's piece expect its inner lines out on their walk: see Join.
	Gates     []mct.Gate
	expansion *walk.Expansion // of a walker's piece
}

// Emit finds gates with a beam of that width, and keeps them unless the piece has cheaper ones.
func (p *Piece) Emit(ctx context.Context, params job.Params, width int) error {
	if p.Source == nil {
		return nil
	}
	gates, err := p.Source(ctx, quadratic.NewSolver(width, params.Model, params.Rand(p.Seed)))
	if err != nil {
		return err
	}
	for i, g := range gates {
		gates[i] = g.Relabel(p.Lines)
	}
	if p.Gates == nil || params.Better(gates, p.Gates) {
		p.Gates = gates
	}
	return nil
}

func (p *Piece) innerLines() []int { return p.Lines[:p.expansion.Plan.Inner] }

// Join lays pieces end to end. A walk is the same on the way out and the way
// home, so when neighbours have the same inner lines, the first runs backwards
// on the way out, the second on the way home, and no step is taken only to be undone.
func Join(pieces ...*Piece) []mct.Gate {
	size := 0
	for _, p := range pieces {
		size += len(p.Gates)
	}
	gates := make([]mct.Gate, 0, size+size/16) // the walks are a small share
	var out *Piece                             // the piece that left its inner lines out on the walk
	walkTo := func(depth int) {
		steps := out.expansion.Plan.Between(out.expansion.Depth, depth)
		gates = append(gates, mct.Relabel(steps, out.Lines)...)
		out = nil
	}
	for _, p := range pieces {
		if out != nil && p.expansion != nil && slices.Equal(out.innerLines(), p.innerLines()) {
			walkTo(p.expansion.Depth)
			gates = append(gates, p.Gates...)
			continue
		}
		if out != nil && (p.expansion != nil || mct.Support(p.Gates)&mct.Mask(out.innerLines()) != 0) {
			walkTo(0)
		}
		gates = append(gates, p.Gates...)
		if p.expansion != nil {
			slices.Reverse(gates[len(gates)-len(p.Gates):])
			out = p
		}
	}
	if out != nil {
		walkTo(0)
	}
	return gates
}
