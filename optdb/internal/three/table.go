// Package three holds complete tables of the 40,320 functions on 3 lines. Each
// is a shortest-path search of a few milliseconds, which is quicker than
// loading it, so it is computed once per process.
package three

import (
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// Functions is the number of functions on 3 lines.
const Functions = 40320

// Table has an optimal circuit for every function, and among those the best under the metric that breaks ties.
type Table struct {
	moves      []perm.Move
	paths      *paths
	controlled [manyControls]func() *Controlled
}

var tables = func() map[*cost.Metric]func() *Table {
	tables := map[*cost.Metric]func() *Table{}
	for _, metric := range cost.Metrics {
		tables[metric] = sync.OnceValue(func() *Table { return newTable(metric) })
	}
	return tables
}()

// Optimal returns the table of a metric.
func Optimal(metric *cost.Metric) *Table { return tables[metric]() }

func newTable(metric *cost.Metric) *Table {
	t := &Table{moves: perm.Moves(metric, 3)}
	weights := make([]perm.Weight, len(t.moves))
	for i, m := range t.moves {
		weights[i] = m.Weight
	}
	t.paths = shortestPaths(weights, func(f perm.Perm, next []perm.Perm) {
		for i := range t.moves {
			next[i] = t.moves[i].After(f)
		}
	})
	for i := range t.controlled {
		t.controlled[i] = sync.OnceValue(func() *Controlled { return newControlled(metric, i+1) })
	}
	return t
}

// All lists the functions by rising size. The slice is shared.
func (t *Table) All() []perm.Perm { return t.paths.order }

// Weight is the weight of f's circuit.
func (t *Table) Weight(f perm.Perm) perm.Weight { return perm.Weight(t.paths.at(f).weight) }

// Append appends f's circuit to gates.
func (t *Table) Append(gates []mct.Gate, f perm.Perm) []mct.Gate {
	start := len(gates)
	for f != perm.Identity {
		end := t.paths.at(f)
		for _, g := range slices.Backward(t.moves[end.step].Gates) {
			gates = append(gates, g)
		}
		f = end.previous()
	}
	slices.Reverse(gates[start:])
	return gates
}
