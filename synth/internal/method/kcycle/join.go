package kcycle

// Where two blocks meet, the first one's π⁻¹ runs into the second one's π. Both
// are mostly NOTs and CNOTs, and the more alike the blocks' rows are, the more of them cancel.

import (
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// reach is how many gates on either side of a border take part.
const reach = 32

// join appends next to gates, and cancels and merges across the border where that pays.
func join(gates, next []mct.Gate, p job.Params) []mct.Gate {
	border, taken := len(gates), min(len(next), reach)
	start := max(0, border-reach)
	gates = append(gates, next[:taken]...)
	merged := append(make([]mct.Gate, 0, 2*reach), gates[start:border]...)
	for _, g := range next[:taken] {
		merged = absorb(merged, g)
	}
	// Taking the CNOT out of a Peres gate raises the cost, and so may cutting a pair off at either end.
	before, after := gates[max(0, start-1):start], next[taken:min(len(next), taken+1)]
	if len(merged) < len(gates)-start && p.Better(slices.Concat(before, merged, after), slices.Concat(before, gates[start:], after)) {
		gates = append(gates[:start], merged...)
	}
	return append(gates, next[taken:]...)
}

// absorb appends g, unless it can move back to an equal gate. Then the two cancel,
// or merge if one NOT or CNOT h on a control stands between: g h g = h g', where g' reads h's control instead.
func absorb(gates []mct.Gate, g mct.Gate) []mct.Gate {
	between := -1
	for i, h := range slices.Backward(gates) {
		switch {
		case h == g && between < 0:
			return slices.Delete(gates, i, i+1)
		case h == g:
			h = gates[between]
			copy(gates[i:], gates[i+1:between+1])
			gates[between] = mct.New(g.Controls()&^(1<<h.Target())|h.Controls(), g.Target())
			return gates
		case g.Commutes(h):
		case between < 0 && h.NumControls() <= 1 && h.Controls()>>g.Target()&1 == 0:
			between = i
		default:
			return append(gates, g)
		}
	}
	return append(gates, g)
}
