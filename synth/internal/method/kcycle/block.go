package kcycle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
)

// maxRows is the most rows that one block moves.
const maxRows = 16

// block is a few disjoint cycles that are synthesised together, the longest first.
type block [][]uint32

func newBlock(cycles ...[]uint32) block {
	slices.SortStableFunc(cycles, func(a, b []uint32) int { return len(b) - len(a) })
	return cycles
}

// rows lists the rows cycle after cycle.
func (b block) rows() []uint32 { return slices.Concat(b...) }

// size is the number of rows.
func (b block) size() (rows int) {
	for _, cycle := range b {
		rows += len(cycle)
	}
	return rows
}

// kind names the lengths of the cycles, such as "(4,2)".
func (b block) kind() string {
	text := []byte{'('}
	for _, cycle := range b {
		text = append(strconv.AppendInt(text, int64(len(cycle)), 10), ',')
	}
	return strings.TrimSuffix(string(text), ",") + ")"
}

// String writes the cycles as "(3 5)(9 67)".
func (b block) String() string {
	var text []byte
	for _, cycle := range b {
		text = append(text, '(')
		for _, row := range cycle {
			text = append(strconv.AppendUint(text, uint64(row), 10), ' ')
		}
		text[len(text)-1] = ')'
	}
	return string(text)
}

// parseBlock reads what String writes.
func parseBlock(text string, lines int) (block, error) {
	if lines < 1 || lines > circuit.MaxTableLines {
		return nil, fmt.Errorf("a block has 1 to %d lines, not %d", circuit.MaxTableLines, lines)
	}
	var cycles [][]uint32
	var seen []uint32
	for part := range strings.SplitSeq(strings.Trim(text, "()"), ")(") {
		start := len(seen)
		for word := range strings.SplitSeq(part, " ") {
			row, err := strconv.ParseUint(word, 10, lines)
			if err != nil || len(seen) == maxRows || slices.Contains(seen, uint32(row)) {
				return nil, fmt.Errorf("the key does not list up to %d different rows of %d lines", maxRows, lines)
			}
			seen = append(seen, uint32(row))
		}
		if len(seen)-start < 2 {
			return nil, fmt.Errorf("the key has a cycle of one row")
		}
		cycles = append(cycles, seen[start:])
	}
	return newBlock(cycles...), nil
}

// cyclesOf lists the cycles in which the permutation next moves the rows, which must be closed under it.
func cyclesOf(rows []uint32, next func(uint32) uint32) block {
	var cycles [][]uint32
	var seen []uint32
	for _, row := range rows {
		start := len(seen)
		for ; !slices.Contains(seen, row); row = next(row) {
			seen = append(seen, row)
		}
		if len(seen)-start > 1 {
			cycles = append(cycles, seen[start:len(seen):len(seen)])
		}
	}
	return newBlock(cycles...)
}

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
