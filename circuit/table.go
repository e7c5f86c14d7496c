package circuit

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// Table is a truth table from n inputs to m outputs. It may be irreversible,
// and may leave output bits open (don't-cares). It is immutable.
type Table struct {
	outputs                 int
	values                  []uint32 // open bits are 0
	open                    []uint32 // nil when the table is complete
	inputNames, outputNames []string
}

// NewTable returns the table x → values[x]. The bits set in open[x] are
// don't-cares; open may be nil. The table takes over both slices.
func NewTable(outputs int, values, open []uint32) (*Table, error) {
	if err := checkRows(len(values)); err != nil {
		return nil, err
	}
	if outputs < 1 || outputs > MaxTableLines {
		return nil, fmt.Errorf("a table has 1 to %d outputs, not %d", MaxTableLines, outputs)
	}
	if open != nil && len(open) != len(values) {
		return nil, fmt.Errorf("%d rows of don't-cares for %d rows of values", len(open), len(values))
	}
	complete := true
	for x := range open {
		open[x] &= 1<<outputs - 1
		values[x] &^= open[x]
		complete = complete && open[x] == 0
	}
	if complete {
		open = nil
	}
	if x := slices.IndexFunc(values, func(y uint32) bool { return y>>outputs != 0 }); x >= 0 {
		return nil, fmt.Errorf("value %d in row %d does not fit in %d outputs", values[x], x, outputs)
	}
	return &Table{outputs: outputs, values: values, open: open}, nil
}

// Inputs is the number of input bits.
func (t *Table) Inputs() int { return bits.Len(uint(len(t.values))) - 1 }

// Outputs is the number of output bits.
func (t *Table) Outputs() int { return t.outputs }

// Values lists the output of each row, with open bits as 0. The slice is
// shared: do not modify it.
func (t *Table) Values() []uint32 { return t.values }

// Open is the mask of the don't-care bits of row x.
func (t *Table) Open(x uint32) uint32 {
	if t.open == nil {
		return 0
	}
	return t.open[x]
}

// Complete reports whether the table has no don't-cares.
func (t *Table) Complete() bool { return t.open == nil }

// Permutation returns the table as a permutation, or says why it is none.
func (t *Table) Permutation() (Permutation, error) {
	if t.outputs != t.Inputs() {
		return Permutation{}, fmt.Errorf("the table has %d inputs and %d outputs", t.Inputs(), t.outputs)
	}
	if !t.Complete() {
		return Permutation{}, errors.New("the table has don't-cares")
	}
	return NewPermutation(t.values)
}

// WithNames returns the same table with names for its input and output bits,
// bit 0 first. Either list may be nil.
func (t *Table) WithNames(inputs, outputs []string) *Table {
	named := *t
	named.inputNames, named.outputNames = slices.Clone(inputs), slices.Clone(outputs)
	return &named
}

// InputName is the name of input bit i, or "".
func (t *Table) InputName(i int) string { return nameAt(t.inputNames, i) }

// OutputName is the name of output bit i, or "".
func (t *Table) OutputName(i int) string { return nameAt(t.outputNames, i) }

func nameAt(names []string, i int) string {
	if i < len(names) {
		return names[i]
	}
	return ""
}

// Oracle returns the reversible function (x, y) → (x, y ⊕ t(x)) with y in the low bits, and
// that many idle lines above x. The don't-cares of t stay open for every y.
func (t *Table) Oracle(idle int) (*Table, error) {
	lines := t.Inputs() + t.outputs + max(idle, 0)
	if lines > MaxTableLines {
		return nil, fmt.Errorf("the oracle of %d inputs and %d outputs needs %d lines, and the limit is %d: "+
			"split the outputs among several tables", t.Inputs(), t.outputs, lines, MaxTableLines)
	}
	values := make([]uint32, 1<<lines)
	var open []uint32
	if !t.Complete() {
		open = make([]uint32, len(values))
	}
	for row := range values {
		x := row >> t.outputs & (len(t.values) - 1)
		values[row] = uint32(row) ^ t.values[x]
		if open != nil {
			open[row] = t.open[x]
		}
	}
	return NewTable(lines, values, open)
}
