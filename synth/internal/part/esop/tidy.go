package esop

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// reach is how far Tidy looks for a gate's partner.
const reach = 128

// Tidy is the quick clean-up that computing and undoing call for. It cancels
// equal gates that can be moved together and, under quantum cost, turns Toffoli
// gates into Peres gates where a CNOT is at hand or two can share one.
func Tidy(gates []mct.Gate, p job.Params) []mct.Gate {
	var kept []mct.Gate
	for _, g := range gates {
		if i := reachBack(kept, g, func(i int) bool { return kept[i] == g }); i >= 0 {
			kept = slices.Delete(kept, i, i+1)
		} else {
			kept = append(kept, g)
		}
	}
	if p.Metric == circuit.GateCount {
		return kept
	}
	for range 2 { // once in each direction
		kept = attachCNOTs(kept)
		slices.Reverse(kept)
	}
	if kept = pairTwins(kept); p.Better(gates, kept) { // cancelling has broken up Peres gates
		return gates
	}
	return kept
}

// reachBack moves g back from the end of the gates until it meets a wanted one, and returns its index or -1.
func reachBack(gates []mct.Gate, g mct.Gate, wanted func(i int) bool) int {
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
		if i := reachBack(gates[:j], g, func(i int) bool { return mct.IsPeres(gates[i], g) && single(gates, i) }); i >= 0 {
			copy(gates[i+2:j+1], gates[i+1:j])
			gates[i+1] = g
		}
	}
	return gates
}

// pairTwins finds two single Toffoli gates with the same controls, and gives each
// a CNOT between those, provided that the two CNOTs cancel across the gap.
func pairTwins(gates []mct.Gate) []mct.Gate {
	paired := make([]mct.Gate, 0, len(gates))
	for j, g := range gates {
		if g.NumControls() == 2 && single(gates, j) {
			a, b := bits.TrailingZeros32(g.Controls()), bits.Len32(g.Controls())-1
			for _, cnot := range []mct.Gate{mct.CNOT(a, b), mct.CNOT(b, a)} {
				if i := reachBack(paired, cnot, func(i int) bool { return paired[i].Controls() == g.Controls() && single(paired, i) }); i >= 0 {
					paired = append(slices.Insert(paired, i+1, cnot), cnot)
					break
				}
			}
		}
		paired = append(paired, g)
	}
	return paired
}
