package driver

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/beam"
)

// resynthesize returns other circuits for the function of the gates, on the
// lines in the mask used: what the methods make of it on its own lines, and of
// what is left when the shared controls are peeled off.
func resynthesize(ctx context.Context, gates []mct.Gate, used uint32, p job.Params, methods []job.Method) [][]mct.Gate {
	lines := footprintOf(gates)
	// A wide gate can be taken apart only over a line that it does not touch.
	own, idle := lines.support, used&^lines.support
	if bits.OnesCount32(own) < 6 && slices.ContainsFunc(gates, func(g mct.Gate) bool { return g.NumControls() > 2 }) {
		own |= idle & -idle
	}
	circuits := onLines(ctx, gates, own, p, methods)
	if lines.shared == 0 {
		return circuits
	}
	inner := make([]mct.Gate, len(gates))
	for i, g := range gates {
		inner[i] = mct.Mixed(g.Controls()&^lines.shared, g.Negative()&^lines.shared, g.Target())
	}
	// Under the shared controls no gate is cheap, so their number counts.
	p.Metric = circuit.GateCount
	for _, gates := range onLines(ctx, inner, lines.support&^lines.shared, p, methods) {
		circuits = append(circuits, controlled(gates, lines))
	}
	return circuits
}

// controlled puts the shared controls back on. Gates at the two ends that undo each other need none.
func controlled(gates []mct.Gate, lines footprint) []mct.Gate {
	middle := gates
	for len(middle) > 1 && middle[0] == middle[len(middle)-1] {
		middle = middle[1 : len(middle)-1]
	}
	for i, g := range middle {
		middle[i] = mct.Mixed(g.Controls()|lines.shared, g.Negative()|lines.negative, g.Target())
	}
	return gates
}

// onLines returns what the methods make of the gates as a function of the lines in the mask.
func onLines(ctx context.Context, gates []mct.Gate, mask uint32, p job.Params, methods []job.Method) (circuits [][]mct.Gate) {
	lines := slices.Collect(mct.Lines(mask))
	if len(lines) > maxLines {
		return nil
	}
	numbers := make([]int, mct.MaxLines)
	for i, line := range lines {
		numbers[line] = i
	}
	gates = mct.Relabel(gates, numbers)
	values := make([]uint32, 1<<len(lines))
	for x := range values {
		values[x] = mct.Apply(gates, uint32(x))
	}
	f, err := circuit.NewPermutation(values)
	if err != nil {
		panic(err) // gates are reversible
	}
	if len(lines) <= beam.MaxLines {
		circuits = append(circuits, mct.Relabel(beam.Reframe(ctx, len(lines), gates, p), lines))
	}
	// Post-processing may still win back a little.
	p.Bound = p.Measure(gates)*9/8 + 2
	for _, method := range methods {
		if found, err := method(ctx, f, p); err == nil && p.Measure(found) < 2*p.Bound {
			circuits = append(circuits, mct.Relabel(found, lines))
		}
	}
	return circuits
}
