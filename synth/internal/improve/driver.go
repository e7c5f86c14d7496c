// Package driver improves a circuit by synthesising its subcircuits again,
// after Maslov, Dueck and Miller, "Techniques for the synthesis of reversible
// Toffoli networks" (2007).
//
// The random driver draws windows of the circuit, gives each to every method,
// post-processes what they return and keeps it unless it is dearer. Taking
// equally dear circuits too lets it drift across plateaus. The exhaustive
// driver does the same for every run of gates of a short circuit.
package driver

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
)

// Improve returns gates for the same function that are no larger under the
// metric, at the prices of p.Lines. They use no line that the given gates leave
// alone, and have negative controls only where those had.
//
// The effort sets the number of windows, which is bounded however long the
// circuit is. Each method is called at effort Fast, on at most maxLines lines,
// and should take milliseconds; one that fails is passed over. When ctx ends,
// Improve returns the best that it has.
func Improve(ctx context.Context, gates []mct.Gate, p job.Params, methods []job.Method) []mct.Gate {
	d := &driver{gates: slices.Clone(gates), params: p, methods: methods, random: p.Rand(0)}
	if len(gates) < 2 {
		return d.gates
	}
	for _, g := range gates {
		d.used |= g.Support()
	}
	most := job.Pick(p.Effort, 8, 128, 4096)
	d.total = min(most, job.Pick(p.Effort, 1, 2, 16)*len(gates))
	for d.done < d.total && len(d.gates) > 1 && ctx.Err() == nil {
		windows := make([]window, min(d.total-d.done, max(4, len(d.gates)/32)))
		for i := range windows {
			windows[i] = randomWindow(d.gates, d.random)
		}
		d.try(ctx, windows)
	}
	for left := most; ctx.Err() == nil; {
		runs := len(d.gates) * (len(d.gates) - 1) / 2
		if left -= runs; left < 0 || !d.try(ctx, everyRun(d.gates)) {
			break
		}
	}
	return d.gates
}

type driver struct {
	gates       []mct.Gate
	used        uint32 // the lines that may be touched
	params      job.Params
	methods     []job.Method
	random      *rand.Rand
	done, total int // windows
}

// edit replaces the gates from one place up to another.
type edit struct {
	from, to int
	gates    []mct.Gate
	gain     int
}

// try works on the windows side by side, and makes the best edits that do not
// overlap. It reports whether the circuit became smaller.
func (d *driver) try(ctx context.Context, windows []window) bool {
	edits, seed := make([]*edit, len(windows)), d.random.Uint64()
	// An edit stands by itself, so those made before an error are as good as any.
	_ = parallel.For(ctx, len(windows), func(_, i int) error {
		p := d.params
		p.Effort, p.Seed, p.Bound, p.Progress = job.Fast, seed+uint64(i), 0, nil
		edits[i] = d.rewrite(ctx, windows[i], p)
		return nil
	})
	d.done += len(windows)
	d.params.Report(min(d.done, d.total), d.total)

	edits = slices.DeleteFunc(edits, func(e *edit) bool { return e == nil })
	slices.SortStableFunc(edits, func(a, b *edit) int { return b.gain - a.gain })
	var chosen []*edit
	for _, e := range edits {
		if !slices.ContainsFunc(chosen, func(c *edit) bool { return c.from < e.to && e.from < c.to }) {
			chosen = append(chosen, e)
		}
	}
	slices.SortFunc(chosen, func(a, b *edit) int { return cmp.Compare(a.from, b.from) })
	gates, next := make([]mct.Gate, 0, len(d.gates)), 0
	for _, e := range chosen {
		gates, next = append(append(gates, d.gates[next:e.from]...), e.gates...), e.to
	}
	d.gates = append(gates, d.gates[next:]...)
	return len(edits) > 0 && edits[0].gain > 0
}

// margin is the number of gates on each side of a window that are post-processed with it.
const margin = 3

// rewrite returns the best edit for a window, or nil if all are dearer or change nothing.
func (d *driver) rewrite(ctx context.Context, w window, p job.Params) (best *edit) {
	// An edit that parts no Peres pair changes the cost of the circuit by its own gain, or does better.
	from, to := max(w.from-margin, 0), min(w.to+margin, len(d.gates))
	for from > 0 && mct.IsPeres(d.gates[from-1], d.gates[from]) {
		from--
	}
	for to < len(d.gates) && mct.IsPeres(d.gates[to-1], d.gates[to]) {
		to++
	}
	old := d.gates[from:to]
	for _, gates := range resynthesize(ctx, w.gates, d.used, p, d.methods) {
		gates = p.Simplify(ctx, slices.Concat(d.gates[from:w.from], gates, w.passed, d.gates[w.to:to]))
		gain := p.Measure(old) - p.Measure(gates)
		if !p.Better(old, gates) && !slices.Equal(old, gates) && (best == nil || p.Better(gates, best.gates)) {
			best = &edit{from, to, gates, gain}
		}
	}
	return best
}
