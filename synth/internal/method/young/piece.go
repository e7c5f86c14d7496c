package young

import (
	"context"
	"fmt"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/young/ladder"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
	"github.com/revdb/revdb/synth/internal/part/walk"
)

// piece is a part of one half of the circuit: a single-target gate in the
// basis of the walks, a layer of a chain, or just some gates.
type piece struct {
	expansion *walk.Expansion
	climb     *ladder.Climb
	layout    *layout
	seed      int
	// gates are on the circuit's lines. For an expansion or a climb they are nil
	// until it is emitted. Those of an expansion expect its inner lines at its depth.
	gates []mct.Gate
}

// emit finds gates for the piece with a beam of that width, and keeps them unless it has cheaper ones.
func (d *decomposer) emit(ctx context.Context, p *piece, width int) error {
	if p.expansion == nil && p.climb == nil {
		return nil
	}
	gates, err := d.localGates(ctx, p, quadratic.NewSolver(width, d.params.Metric == circuit.GateCount, d.params.Rand(p.seed)))
	if err != nil {
		return err
	}
	for i, g := range gates {
		gates[i] = g.Relabel(p.layout.lines)
	}
	if p.gates == nil || d.params.Better(gates, p.gates) {
		p.gates = gates
	}
	return nil
}

func (d *decomposer) localGates(ctx context.Context, p *piece, solver *quadratic.Solver) ([]mct.Gate, error) {
	if p.climb != nil {
		return p.climb.Emit(ctx, solver)
	}
	gates, err := p.expansion.Emit(ctx, solver)
	if err != nil {
		return nil, err
	}
	top, err := d.topGates(ctx, p.expansion.Top)
	return append(gates, top...), err
}

// topGates adds h(outer lines) times the product of all inner lines to the
// target, on local lines. The same few h come up again and again.
func (d *decomposer) topGates(ctx context.Context, h gf2.Vector) ([]mct.Gate, error) {
	if h.First() < 0 {
		return nil, nil
	}
	key := fmt.Sprint(h)
	if gates, known := d.tops.Load(key); known {
		return gates.([]mct.Gate), nil
	}
	f := gf2.NewVector(1 << d.plan.Controls())
	for a := range h.Ones() {
		f.Flip((a+1)<<d.plan.Inner - 1)
	}
	controls := allLines(d.plan.Controls())
	gates, err := esop.Synthesize(ctx, f, controls, len(controls), d.lines, d.factoring(0))
	if err == nil {
		d.tops.Store(key, gates)
	}
	return gates, err
}

// factoring are the parameters for package esop.
func (d *decomposer) factoring(bound int) job.Params {
	p := d.params
	p.Effort, p.Bound, p.Progress = job.Fast, bound, nil
	return p
}

// join lays pieces end to end. A walk is the same on the way out and the way
// home, so when neighbours have the same inner lines, the first runs backwards
// on the way out, the second on the way home, and no step is taken only to be undone.
func (d *decomposer) join(pieces []*piece) []mct.Gate {
	size := 0
	for _, p := range pieces {
		size += len(p.gates)
	}
	gates := make([]mct.Gate, 0, size+size/16)
	var out *piece // the piece that left its inner lines out on the walk
	walkTo := func(depth int) {
		gates = append(gates, mct.Relabel(d.plan.Between(out.expansion.Depth, depth), out.layout.lines)...)
		out = nil
	}
	for _, p := range pieces {
		if out != nil && p.expansion != nil && slices.Equal(d.innerLines(out), d.innerLines(p)) {
			walkTo(p.expansion.Depth)
			gates = append(gates, p.gates...)
			continue
		}
		if out != nil && (p.expansion != nil || support(p.gates)&maskOf(d.innerLines(out)) != 0) {
			walkTo(0)
		}
		gates = append(gates, p.gates...)
		if p.expansion != nil {
			slices.Reverse(gates[len(gates)-len(p.gates):])
			out = p
		}
	}
	if out != nil {
		walkTo(0)
	}
	return gates
}

func (d *decomposer) innerLines(p *piece) []int { return p.layout.lines[:d.plan.Inner] }

func support(gates []mct.Gate) (lines uint32) {
	for _, g := range gates {
		lines |= g.Support()
	}
	return lines
}
