package circuit

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// Permutation is a reversible function: a bijection on the rows 0 to 2^n-1.
// It is immutable and cheap to copy.
type Permutation struct {
	values []uint32
}

// ValueError says why a list of values is no permutation.
type ValueError struct {
	Row      int    // where the list goes wrong
	Value    uint32 // what stands there
	Rows     int    // the length of the list
	Repeated bool   // the value also stands in FirstRow; otherwise it is out of range
	FirstRow int
}

func (e *ValueError) Error() string {
	if e.Repeated {
		return fmt.Sprintf("value %d is repeated, in rows %d and %d", e.Value, e.FirstRow, e.Row)
	}
	return fmt.Sprintf("value %d in row %d is out of range: %d rows take 0 to %d", e.Value, e.Row, e.Rows, e.Rows-1)
}

// NewPermutation returns the function x → values[x] and takes over the slice.
// A repeated or out-of-range value gives a *ValueError.
func NewPermutation(values []uint32) (Permutation, error) {
	if err := checkRows(len(values)); err != nil {
		return Permutation{}, err
	}
	seen := make([]bool, len(values))
	for x, y := range values {
		if uint64(y) >= uint64(len(values)) {
			return Permutation{}, &ValueError{Row: x, Value: y, Rows: len(values)}
		}
		if seen[y] {
			first := slices.Index(values, y)
			return Permutation{}, &ValueError{Row: x, Value: y, Rows: len(values), Repeated: true, FirstRow: first}
		}
		seen[y] = true
	}
	return Permutation{values}, nil
}

func checkRows(rows int) error {
	if rows > 1<<MaxTableLines {
		return fmt.Errorf("%d rows need more than the limit of %d lines", rows, MaxTableLines)
	}
	if rows < 2 || rows&(rows-1) != 0 {
		return fmt.Errorf("a table has 2, 4, 8, 16, ... rows, not %d", rows)
	}
	return nil
}

// FromCycles returns the product of the cycles, composed from left to right.
// They need not be disjoint.
func FromCycles(lines int, cycles [][]uint32) (Permutation, error) {
	if lines < 1 || lines > MaxTableLines {
		return Permutation{}, fmt.Errorf("a permutation has 1 to %d lines, not %d", MaxTableLines, lines)
	}
	// source[y] is the row that the cycles so far send to y, so a further cycle only rotates entries.
	source := make([]uint32, 1<<lines)
	for y := range source {
		source[y] = uint32(y)
	}
	inCycle := make([]bool, len(source))
	for i, cycle := range cycles {
		for _, y := range cycle {
			if y>>lines != 0 {
				return Permutation{}, fmt.Errorf("value %d in cycle %d is out of range: %d lines take 0 to %d",
					y, i+1, lines, len(source)-1)
			}
			if inCycle[y] {
				return Permutation{}, fmt.Errorf("value %d is repeated in cycle %d", y, i+1)
			}
			inCycle[y] = true
		}
		for _, y := range cycle {
			source[y], source[cycle[0]] = source[cycle[0]], source[y]
			inCycle[y] = false
		}
	}
	return Permutation{source}.Inverse(), nil
}

// Lines is the number of lines.
func (p Permutation) Lines() int { return bits.Len(uint(len(p.values))) - 1 }

// Values lists the image of each row. The slice is shared: do not modify it.
func (p Permutation) Values() []uint32 { return p.values }

// Equal reports whether p and q are the same function.
func (p Permutation) Equal(q Permutation) bool { return slices.Equal(p.values, q.values) }

// Inverse returns the function that undoes p.
func (p Permutation) Inverse() Permutation { return Permutation{mct.InverseValues(p.values)} }

// Cycles lists the disjoint cycles of two rows or more. Each starts with its
// least row, and they come in the order of those.
func (p Permutation) Cycles() [][]uint32 {
	var cycles [][]uint32
	for cycle := range mct.Cycles(p.values) {
		cycles = append(cycles, slices.Clone(cycle))
	}
	return cycles
}

// CycleType maps each length, from 2 up, to the number of cycles of that length.
func (p Permutation) CycleType() map[int]int {
	counts := map[int]int{}
	for cycle := range mct.Cycles(p.values) {
		counts[len(cycle)]++
	}
	return counts
}

// Odd reports whether p is a product of an odd number of transpositions. Then
// every circuit for it has a gate that touches all the lines.
func (p Permutation) Odd() (odd bool) {
	for cycle := range mct.Cycles(p.values) {
		odd = odd != (len(cycle)%2 == 0)
	}
	return odd
}

// Table returns p as a truth table.
func (p Permutation) Table() *Table { return &Table{outputs: p.Lines(), values: p.values} }
