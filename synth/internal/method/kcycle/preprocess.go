package kcycle

// The paper's first step, after Shende et al., changes the outputs so that 0 and
// the powers of two stay in place. It leaves nothing of an affine function, but
// its gates move a quarter of the rows or more, which ruins a sparse one.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/hash"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
)

// fanOut flips all the targets where all the controls are 1.
type fanOut struct{ controls, targets uint32 }

// preprocess is a change to a function's outputs.
type preprocess []fanOut

// newPreprocess returns the change after which f fixes 0 and the powers of two.
func newPreprocess(f circuit.Permutation) (pre preprocess) {
	image := func(row uint32) uint32 { return pre.apply(f.Values()[row]) }
	pre = append(pre, fanOut{0, image(0)})
	for line := range f.Lines() {
		// No gate may fire on a row that is fixed already: it needs a control from this line up, or two controls.
		row := uint32(1) << line
		switch y := image(row); {
		case y&row != 0:
		case y > row:
			pre = append(pre, fanOut{1 << (bits.Len32(y) - 1), row})
		default:
			pre = append(pre, fanOut{1<<(bits.Len32(y)-1) | y&-y, row})
		}
		pre = append(pre, fanOut{row, image(row) &^ row})
	}
	return slices.DeleteFunc(pre, func(step fanOut) bool { return step.targets == 0 })
}

func (pre preprocess) apply(y uint32) uint32 {
	for _, step := range pre {
		if y&step.controls == step.controls {
			y ^= step.targets
		}
	}
	return y
}

// undo returns the gates that take the change back.
func (pre preprocess) undo() (gates []mct.Gate) {
	for _, step := range slices.Backward(pre) {
		gates = mct.FanOut(gates, step.controls, step.targets)
	}
	return gates
}

// rest returns f with its outputs changed.
func (pre preprocess) rest(ctx context.Context, f circuit.Permutation) (circuit.Permutation, error) {
	values := slices.Clone(f.Values())
	err := parallel.ForBatches(ctx, len(values), 1<<14, func(_, x int) { values[x] = pre.apply(values[x]) })
	if err != nil {
		return circuit.Permutation{}, err
	}
	return circuit.NewPermutation(values)
}

// movedShare is the share of the rows that f moves after the change, from a sample if there are many.
func (pre preprocess) movedShare(f circuit.Permutation) float64 {
	values := f.Values()
	samples, moved := min(len(values), 1<<12), 0
	for i := range samples {
		x := hash.Scatter(i, len(values))
		if pre.apply(values[x]) != x {
			moved++
		}
	}
	return float64(moved) / float64(samples)
}
