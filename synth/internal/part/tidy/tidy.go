// Package tidy is the quick clean-up that computing and undoing call for: cancelling equal
// gates, and making Peres pairs. The thorough one, with the optimal tables, is optdb's.
package tidy

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
)

// reach is how far back a gate's partner is sought. It keeps the time linear.
const reach = 128

// Cancel removes the equal gates that can be moved together. It appends those that remain to kept,
// whose gates take part, and which may be the empty start of the gates' own memory.
func Cancel(kept, gates []mct.Gate) []mct.Gate {
	for _, g := range gates {
		if i := ReachBack(kept, g, func(i int) bool { return kept[i] == g }); i >= 0 {
			kept = slices.Delete(kept, i, i+1)
		} else {
			kept = append(kept, g)
		}
	}
	return kept
}

// Gates cancels and, where Peres pairs pay, turns Toffoli gates into such pairs if
// a CNOT is at hand or two can share one. The result is never dearer.
func Gates(gates []mct.Gate, model *cost.Model) []mct.Gate {
	kept := Cancel(nil, gates)
	if !model.PeresPays() {
		return kept
	}
	for range 2 { // once in each direction
		kept = attachCNOTs(kept)
		slices.Reverse(kept)
	}
	kept = shareCNOTs(kept)
	if model.Better(gates, kept) { // cancelling has broken up Peres gates
		return gates
	}
	return kept
}

// ReachBack moves g back from the end of the gates until it meets a wanted one, and returns its index or -1.
func ReachBack(gates []mct.Gate, g mct.Gate, wanted func(i int) bool) int {
	for i := len(gates) - 1; i >= max(0, len(gates)-reach); i-- {
		if wanted(i) {
			return i
		}
		if !g.Commutes(gates[i]) {
			break
		}
	}
	return -1
}

// single reports whether gate i forms a Peres gate with neither neighbour.
func single(gates []mct.Gate, i int) bool {
	return (i == 0 || !mct.IsPeres(gates[i-1], gates[i])) && (i+1 == len(gates) || !mct.IsPeres(gates[i], gates[i+1]))
}

// attachCNOTs moves single CNOTs back to single Toffoli gates that they complete.
func attachCNOTs(gates []mct.Gate) []mct.Gate {
	for j, g := range gates {
		if g.NumControls() != 1 || !single(gates, j) {
			continue
		}
		completed := func(i int) bool { return mct.IsPeres(gates[i], g) && single(gates, i) }
		if i := ReachBack(gates[:j], g, completed); i >= 0 {
			copy(gates[i+2:j+1], gates[i+1:j])
			gates[i+1] = g
		}
	}
	return gates
}

// shareCNOTs finds two single Toffoli gates with the same controls, and gives each
// a CNOT between those, provided that the two CNOTs cancel across the gap.
func shareCNOTs(gates []mct.Gate) []mct.Gate {
	paired := make([]mct.Gate, 0, len(gates))
	for j, g := range gates {
		if g.NumControls() == 2 && single(gates, j) {
			a, b := bits.TrailingZeros32(g.Controls()), bits.Len32(g.Controls())-1
			partner := func(i int) bool { return paired[i].Controls() == g.Controls() && single(paired, i) }
			for _, cnot := range []mct.Gate{mct.CNOT(a, b), mct.CNOT(b, a)} {
				if i := ReachBack(paired, cnot, partner); i >= 0 {
					paired = append(slices.Insert(paired, i+1, cnot), cnot)
					break
				}
			}
		}
		paired = append(paired, g)
	}
	return paired
}
