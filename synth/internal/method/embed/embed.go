// Package embed builds reversible circuits for tables that are no permutations.
//
// Such a table fixes only a part of the circuit's function: the rows in which
// the constant lines have their values, and of those only the cared-for bits on
// the output lines. The methods here spend the rest on making the circuit cheap:
//
//   - InStages builds any table from single-target gates (stages.go);
//   - Search improves on that for small tables (search.go, beam.go);
//   - Complete makes a whole permutation, for the other methods (complete.go);
//   - Oracle and SearchOracle build (x, y) → (x, y ⊕ f(x)) (oracle.go).
//
// The line on which an output leaves is called its home.
package embed

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// Problem is a table together with the fewest lines that hold it.
type Problem struct {
	table                  *circuit.Table
	inputs, outputs, lines int
	fitted                 []uint32 // the rows with their don't-cares filled in so that they fit the lines
	goals                  func() []goal
	// mirrored marks an oracle's problem, in which only the input lines are read,
	// but for CNOT gates among the others. See mirror.
	mirrored bool
}

// New returns the problem, or ctx's error, or else says that the table needs too many lines.
func New(ctx context.Context, table *circuit.Table) (*Problem, error) {
	lines, fitted, err := fit(ctx, table)
	if err != nil {
		return nil, err
	}
	if lines > circuit.MaxTableLines {
		return nil, fmt.Errorf("this embedding of %d inputs and %d outputs needs %d lines, and the limit is %d: "+
			"split the outputs among several tables", table.Inputs(), table.Outputs(), lines, circuit.MaxTableLines)
	}
	return newProblem(table, lines, fitted), nil
}

func newProblem(table *circuit.Table, lines int, fitted []uint32) *Problem {
	return &Problem{table: table, inputs: table.Inputs(), outputs: table.Outputs(), lines: lines, fitted: fitted,
		goals: sync.OnceValue(func() []goal { return goalsOf(table) })}
}

// Lines is the fewest lines.
func (p *Problem) Lines() int { return p.lines }

// Network is a circuit for the problem. Outputs on input lines ascend.
type Network = job.Network

// Circuit describes the network's lines, and moves each constant line to where
// the inputs and the outputs are both in order.
func (p *Problem) Circuit(n Network) *circuit.Circuit {
	var order []int
	next := 0 // the lowest input that has no place yet
	for _, line := range n.Outputs {
		if line >= p.inputs {
			order = append(order, line)
		}
		for ; next <= line && line < p.inputs; next++ {
			order = append(order, next)
		}
	}
	to := make([]int, p.lines)
	for line := range to {
		if !slices.Contains(order, line) {
			order = append(order, line)
		}
		to[line] = slices.Index(order, line)
	}
	c := cascade.FromPacked(p.lines, mct.Relabel(n.Gates, to))
	for line, place := range to {
		described := cascade.Line{Garbage: !slices.Contains(n.Outputs, line)}
		if line >= p.inputs {
			described.Start = uint8(circuit.Zero) + uint8(n.Ones>>line&1)
		}
		c.SetLine(place, described)
	}
	c.Label(p.table, false)
	return (*circuit.Circuit)(c)
}
