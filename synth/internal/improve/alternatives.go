package improve

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
)

// footprint is the lines that some gates touch, and the controls that they all have with one polarity.
type footprint struct {
	support, shared, negative uint32
}

func footprintOf(gates []mct.Gate) footprint {
	f := footprint{shared: gates[0].Controls(), negative: gates[0].Negative()}
	for _, g := range gates {
		f = f.with(g)
	}
	return f
}

func (f footprint) with(g mct.Gate) footprint {
	shared := f.shared & g.Controls() &^ (f.negative ^ g.Negative())
	return footprint{support: f.support | g.Support(), shared: shared, negative: f.negative & shared}
}

// alternatives returns other circuits for the function of the gates: what the rewriters make of
// it on its own lines, and of what is left when the shared controls are taken off.
func (d driver) alternatives(ctx context.Context, gates []mct.Gate) [][]mct.Gate {
	const quickLines = 6 // up to which one more line takes the methods little time
	lines := footprintOf(gates)
	// A wide gate can be taken apart only over a line that it does not touch.
	own, idle := lines.support, d.used&^lines.support
	if bits.OnesCount32(own) < quickLines && slices.ContainsFunc(gates, mct.Gate.IsWide) {
		own |= idle & -idle
	}
	circuits := d.onLines(ctx, gates, own)
	if lines.shared == 0 {
		return circuits
	}
	inner := make([]mct.Gate, len(gates))
	for i, g := range gates {
		inner[i] = mct.Mixed(g.Controls()&^lines.shared, g.Negative()&^lines.shared, g.Target())
	}
	// Under the shared controls no gate is cheap, so their number counts.
	d.params.Model = cost.Gates.On(d.params.Lines)
	for _, gates := range d.onLines(ctx, inner, lines.support&^lines.shared) {
		circuits = append(circuits, controlled(gates, lines))
	}
	return circuits
}

// controlled puts the shared controls back on. Gates at the two ends that undo each other need none.
func controlled(gates []mct.Gate, lines footprint) []mct.Gate {
	middle := mct.Unconjugated(gates)
	for i, g := range middle {
		middle[i] = mct.Mixed(g.Controls()|lines.shared, g.Negative()|lines.negative, g.Target())
	}
	return gates
}

// onLines returns what the rewriters make of the gates as a function of the lines in the mask.
func (d driver) onLines(ctx context.Context, gates []mct.Gate, mask uint32) (circuits [][]mct.Gate) {
	lines, p := mct.List(mask), d.params
	if len(lines) > maxLines {
		return nil
	}
	gates = mct.Relabel(gates, mct.Places(lines))
	f, err := circuit.NewPermutation(mct.Values(gates, len(lines)))
	if err != nil {
		panic(err) // gates are reversible
	}
	// Post-processing may still win back a little, and now and then half.
	p.Bound = p.Measure(gates)*9/8 + p.Mix(0, 2)
	for _, rewrite := range d.rewriters {
		if found, err := rewrite(ctx, gates, f, p); err == nil && p.Measure(found) < 2*p.Bound {
			circuits = append(circuits, mct.Relabel(found, lines))
		}
	}
	return circuits
}
