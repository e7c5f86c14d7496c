package kcycle

import (
	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
)

// column is one line's value in each of a block's rows, a bit a row.
type column = uint32

// matrix holds up to maxRows rows by columns, so that a gate acts on all of them at once.
type matrix struct {
	columns [circuit.MaxTableLines]column
	ones    column // a bit for each row
}

func newMatrix(rows []uint32) matrix {
	m := matrix{ones: 1<<len(rows) - 1}
	for i, row := range rows {
		for line := range mct.Lines(row) {
			m.columns[line] |= 1 << i
		}
	}
	return m
}

// row returns row i, on the lowest lines.
func (m *matrix) row(i, lines int) (row uint32) {
	for line, c := range m.columns[:lines] {
		row |= uint32(c>>i&1) << line
	}
	return row
}

// product is the AND of the lines.
func (m *matrix) product(lines uint32) column {
	c := m.ones
	for line := range mct.Lines(lines) {
		c &= m.columns[line]
	}
	return c
}

func (m *matrix) apply(gates []mct.Gate) {
	for _, g := range gates {
		m.columns[g.Target()] ^= m.product(g.Controls())
	}
}

// constant stands beside the lines in a set of terms, for the column of ones.
const constant = 1 << circuit.MaxTableLines
