package embed

// Simulation on the table's rows only. A column has the value of one line on each row.

import (
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// goal is the values that an output must have on the rows in care.
type goal struct{ want, care gf2.Vector }

// start returns the value of each line on each row at the entry, and the rows that ask for anything.
func (p *Problem) start(ones uint32) (columns []gf2.Vector, rows gf2.Vector) {
	rows = p.caredRows()
	for line := range p.lines {
		switch {
		case line < p.inputs:
			columns = append(columns, gf2.Variable(line, p.inputs))
		case ones>>line&1 == 1:
			columns = append(columns, slices.Clone(rows))
		default:
			columns = append(columns, gf2.NewVector(len(p.fitted)))
		}
	}
	return columns, rows
}

// after is start for the end of the network.
func (p *Problem) after(n Network) (columns []gf2.Vector, rows gf2.Vector) {
	columns, rows = p.start(n.Ones)
	for _, g := range n.Gates {
		apply(g, columns, rows)
	}
	return columns, rows
}

// caredRows marks the rows that ask for anything.
func (p *Problem) caredRows() gf2.Vector {
	rows := gf2.NewVector(len(p.fitted))
	for _, g := range p.goals() {
		for j, word := range g.care {
			rows[j] |= word
		}
	}
	return rows
}

// goalsOf returns the goal of each output.
func goalsOf(table *circuit.Table) (goals []goal) {
	cared := make([]uint32, len(table.Values()))
	for x := range cared {
		cared[x] = ^table.Open(uint32(x))
	}
	for k := range table.Outputs() {
		goals = append(goals, goal{gf2.Column(table.Values(), k), gf2.Column(cared, k)})
	}
	return goals
}

// apply runs the gate on the columns, in place.
func apply(g mct.Gate, columns []gf2.Vector, rows gf2.Vector) {
	polynomial{g.Controls()}.addTo(columns[g.Target()], columns, rows)
}
