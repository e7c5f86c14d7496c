package young

import (
	"context"
	"errors"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

// SingleTarget returns gates for target ^= f, where variable i of f is the line
// controls[i]. It touches no other line, and costs about GatePrice at most.
func SingleTarget(ctx context.Context, f gf2.Vector, controls []int, target int, p job.Params) ([]mct.Gate, error) {
	return singleTargetWith(ctx, f, controls, target, p, workFor(len(controls)+1, p.Effort))
}

// singleTargetWith is SingleTarget with the work chosen by the caller.
func singleTargetWith(ctx context.Context, f gf2.Vector, controls []int, target int, p job.Params, w work) ([]mct.Gate, error) {
	d := &decomposer{params: p, lines: len(controls) + 1, work: w}
	gates, err := d.singleTarget(ctx, f)
	return mct.Relabel(gates, append(slices.Clip(controls), target)), err
}

// singleTarget adds f to the top line: factored if that is cheap, or else by
// the walks, with the best of several orders of the controls.
func (d *decomposer) singleTarget(ctx context.Context, f gf2.Vector) ([]mct.Gate, error) {
	target := d.lines - 1
	bound := d.densePrice()
	if d.lines < minWalkLines {
		bound = 0
	}
	gates, err := esop.Synthesize(ctx, f, allLines(target), target, d.lines, d.factoring(bound))
	if !errors.Is(err, job.ErrGaveUp) {
		return gates, err
	}
	if d.plan, err = planFor(ctx, d.lines); err != nil {
		return nil, err
	}
	tries := make([]*piece, d.work.finalists)
	err = parallel.For(ctx, len(tries), func(_, i int) error {
		l := newLayout(shuffled(1<<target-1, d.params.Rand(i)), target)
		tries[i] = &piece{expansion: d.plan.Expand(reordered(f, allLines(target), l.controls())), layout: l, seed: i}
		if len(tries) == 1 {
			return nil
		}
		return d.emit(ctx, tries[i], d.work.trialWidth)
	})
	if err != nil {
		return nil, err
	}
	measure := func(p *piece) int { return d.params.Measure(d.join([]*piece{p})) }
	best := slices.MinFunc(tries, func(a, b *piece) int { return measure(a) - measure(b) })
	if err := d.emit(ctx, best, d.work.width); err != nil {
		return nil, err
	}
	return d.join([]*piece{best}), nil
}
