package builder

// Quantum formats often write a Toffoli gate as H t; Z a b t; H t, with the H
// gates far apart or shared. So an H is not added to the circuit: it only takes
// its line into or out of the Hadamard basis, where X and Z trade places. A gate
// is classical if, so seen, it acts as an X on just one of its lines, the target.

import (
	"errors"
	"fmt"

	"github.com/revdb/revdb/circuit"
)

// Action is what an operation does to its last operands.
type Action uint8

const (
	Flip     Action = iota // X, or by its kind a root of X
	Phase                  // the same in the Hadamard basis: Z, S or the inverse of S
	Swap                   // of the last two
	Hadamard               // which takes no control
)

// Operation is a gate that may be part of a classical circuit.
type Operation struct {
	Action   Action
	Kind     circuit.Kind
	Operands []circuit.Control
}

// ErrQuantum marks a gate that is not classical where it stands.
var ErrQuantum = errors.New("it is not classical")

// Apply adds the gates that an operation amounts to.
func (b *Builder) Apply(op Operation, place int) error {
	switch {
	case op.Action == Swap:
		return b.swap(op.Operands, place)
	case op.Action == Hadamard:
		return b.changeBasis(op.Operands, place)
	case op.Action == Flip && len(b.OpenHadamards) == 0, len(op.Operands) == 0:
		return b.Add(op.Kind, op.Operands, place)
	}
	last := len(op.Operands) - 1
	var target, targets, latestHadamard int
	for i, operand := range op.Operands {
		hadamard, open := b.OpenHadamards[operand.Line]
		writtenAsX := op.Action == Flip && i == last
		if open != writtenAsX {
			target = i
			targets++
		}
		latestHadamard = max(latestHadamard, hadamard)
	}
	switch {
	case targets == 1:
		b.reordered = append(b.reordered[:0], op.Operands...)
		b.reordered[target], b.reordered[last] = op.Operands[last], op.Operands[target]
		return b.Add(op.Kind, b.reordered, place)
	case latestHadamard == 0:
		return fmt.Errorf("%w except between H gates on one of its lines, as it changes a phase", ErrQuantum)
	}
	return fmt.Errorf("%w after the H gate in line %d", ErrQuantum, latestHadamard)
}

// swap adds a Fredkin gate as three gates, of which only the middle one needs the controls.
func (b *Builder) swap(operands []circuit.Control, place int) error {
	n := len(operands)
	if n < 2 {
		return errors.New("a swap needs two lines")
	}
	outer := []circuit.Control{operands[n-1], operands[n-2]}
	for _, gate := range [][]circuit.Control{outer, operands, outer} {
		if err := b.Apply(Operation{Operands: gate}, place); err != nil {
			return err
		}
	}
	return nil
}

func (b *Builder) changeBasis(operands []circuit.Control, place int) error {
	if len(operands) != 1 {
		return errors.New("an H gate with a control is not classical")
	}
	line := operands[0].Line
	if _, open := b.OpenHadamards[line]; open {
		delete(b.OpenHadamards, line)
	} else {
		b.OpenHadamards[line] = place
	}
	return nil
}
