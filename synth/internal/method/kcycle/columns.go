package kcycle

import (
	"math/bits"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
)

// column is one line's value in each of a block's rows, a bit a row.
type column uint16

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

// sum is a column together with a set of terms whose XOR it is.
type sum uint64

func newSum(value column, terms uint32) sum { return sum(value) | sum(terms)<<maxRows }

func (s sum) value() column { return column(s) }
func (s sum) terms() uint32 { return uint32(s >> maxRows) }

// span is the linear span of some columns, by Gaussian elimination.
type span struct {
	basis [maxRows]sum // no later value has the lowest bit of an earlier one
	rank  int
}

// reduce takes out of s all that the span holds. The value that remains is 0
// if s lies in the span. The result is linear in s.
func (sp *span) reduce(s sum) sum {
	for _, b := range sp.basis[:sp.rank] {
		s ^= b & -(s >> (bits.TrailingZeros64(uint64(b)) & 63) & 1)
	}
	return s
}

// add extends the span by s. If s lies in it already, add returns the terms that show so: their XOR is 0.
func (sp *span) add(s sum) (dependency uint32, independent bool) {
	if s = sp.reduce(s); s.value() == 0 {
		return s.terms(), false
	}
	sp.basis[sp.rank] = s
	sp.rank++
	return 0, true
}
