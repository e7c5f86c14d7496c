package cheapest

import (
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// kind is a kind of nonlinear move. A Toffoli gate is none: it costs just as
// much as a Peres pair and a CNOT, which do the same.
type kind int

const (
	peres kind = iota
	wide       // three controls
	kinds
)

var (
	model    = cost.Quantum.On(4)
	kindCost = [kinds]int{peres: model.Peres, wide: model.Price(3)}
)

// nonlinear lists the moves of a kind.
func nonlinear(k kind) []perm.Move {
	return slices.DeleteFunc(perm.Moves(cost.Quantum, 4), func(m perm.Move) bool { return m.Size() != kindCost[k] })
}

// A step is some linear gates and then a nonlinear move. The steps that lead
// from a function to the same coset form an edge: there are 105 edges for
// Peres pairs and 120 for wide gates.
type edge struct {
	coset perm.Perm
	steps []step // by rising number of linear gates
}

type step struct {
	function perm.Perm
	linear   int
}

// postponable marks the linear gates that could as well come after the move: rule 3.
func postponable(move *perm.Move, ofItsKind []perm.Move) (gates uint16) {
	for i, gate := range affine().moves {
		// The inverse of a move is a move, so the inverse is at most one linear gate and then a move.
		both := move.After(gate.After(perm.Identity))
		if linear, _ := leastLinear(both.Inverse(), ofItsKind); linear <= 1 {
			gates |= 1 << i
		}
	}
	return gates
}

// newEdges returns the edges of a kind that have a step with at most that many linear gates, by rising
// number in their first step. With prune it leaves out the steps whose linear gates can end in a postponable one.
func newEdges(k kind, maxLinear int, prune bool) (edges []edge) {
	t, moves := affine(), nonlinear(k)
	postponed := make([]uint16, len(moves))
	for i := range moves {
		if prune {
			postponed[i] = postponable(&moves[i], moves)
		}
	}
	numbers := map[perm.Perm]int{}
	for _, a := range t.within(maxLinear) {
		endings := t.endings(a)
		for i := range moves {
			if endings&postponed[i] != 0 {
				continue
			}
			function := moves[i].After(a)
			key := coset(function)
			if _, ok := numbers[key]; !ok {
				numbers[key], edges = len(edges), append(edges, edge{coset: key})
			}
			e := &edges[numbers[key]]
			e.steps = append(e.steps, step{function, t.costOf(a)})
		}
	}
	return edges
}

// leastLinear writes p as the fewest linear gates followed by one of the moves.
func leastLinear(p perm.Perm, moves []perm.Move) (linear int, last *perm.Move) {
	linear = far
	for i := range moves {
		if before := affine().costOf(p.Then(moves[i].After(perm.Identity).Inverse())); before < linear {
			linear, last = before, &moves[i]
		}
	}
	return linear, last
}

// stepCircuit returns the gates of a step.
func stepCircuit(function perm.Perm, k kind) []mct.Gate {
	_, last := leastLinear(function, nonlinear(k))
	return append(affine().circuit(function.Then(last.After(perm.Identity).Inverse())), last.Gates...)
}

// maxRadius is the most linear gates that one side of a search places.
const maxRadius = 6

// edgeTables has the edges by kind and by the most linear gates, each made on first use.
type edgeTables [kinds][maxRadius + 1]func() []edge

var prunedEdges = newEdgeTables(true)

func newEdgeTables(prune bool) *edgeTables {
	var tables edgeTables
	for k := range kinds {
		for radius := range maxRadius + 1 {
			tables[k][radius] = sync.OnceValue(func() []edge { return newEdges(k, radius, prune) })
		}
	}
	return &tables
}

// allEdgesRadius is enough linear gates to reach every edge.
const allEdgesRadius = 4
