package three

import (
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// Controlled has a cheap circuit for every 3-line function that acts only
// where some further controls hold. Not every gate needs those: in U·W·U⁻¹ the
// two U cancel wherever W does nothing. So a circuit grows by a gate with the
// further controls at either end, or by a move without them at both ends.
type Controlled struct {
	steps []growth
	paths *paths
}

type growth struct {
	move          perm.Move
	before, after bool
}

// manyControls is where more shared controls no longer change which circuit is cheapest much.
const manyControls = 3

// Under returns the table for that many further controls, one or more.
func (t *Table) Under(shared int) *Controlled { return t.controlled[min(shared, manyControls)-1]() }

func newControlled(metric *cost.Metric, shared int) *Controlled {
	model := metric.On(mct.MaxLines) // with lines enough to borrow
	var steps []growth
	var weights []perm.Weight
	for _, m := range perm.Moves(metric, 3) {
		steps = append(steps, growth{m, true, true})
		weights = append(weights, 2*m.Weight)
		if len(m.Gates) == 1 {
			controls := shared + m.Gates[0].NumControls()
			weight := perm.NewWeight(model.Price(controls), model.Tie().Price(controls))
			steps = append(steps, growth{m, true, false}, growth{m, false, true})
			weights = append(weights, weight, weight)
		}
	}
	return &Controlled{steps, shortestPaths(weights, func(f perm.Perm, next []perm.Perm) {
		for i := range steps {
			next[i] = f
			if steps[i].before {
				next[i] = steps[i].move.UndoneBefore(f)
			}
			if steps[i].after {
				next[i] = steps[i].move.After(next[i])
			}
		}
	})}
}

// Marker is the line that stands for the further controls in the circuits of a Controlled.
const Marker = 3

// Append appends the circuit that does f where line Marker is 1.
func (t *Controlled) Append(gates []mct.Gate, f perm.Perm) []mct.Gate {
	if f == perm.Identity {
		return gates
	}
	end := t.paths.at(f)
	step := &t.steps[end.step]
	first := step.move.Gates[0]
	if step.before && step.after {
		for i := range step.move.Gates {
			gates = append(gates, step.move.Gates[len(step.move.Gates)-1-i])
		}
		return append(t.Append(gates, end.previous()), step.move.Gates...)
	}
	marked := mct.New(first.Controls()|1<<Marker, first.Target())
	if step.before {
		return t.Append(append(gates, marked), end.previous())
	}
	return append(t.Append(gates, end.previous()), marked)
}
