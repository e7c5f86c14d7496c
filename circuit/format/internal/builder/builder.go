// Package builder collects the gates that a reader finds into a circuit, within
// the limits, and refuses them if they are not classical.
package builder

import (
	"errors"
	"fmt"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/fault"
)

const maxGates = 100_000_000 // 800 MB, on few lines

// Builder is a circuit that is being read. Its methods take a gate's place, which
// is its line in the file, to say later where the circuit stops being classical.
type Builder struct {
	Circuit *circuit.Circuit
	// OpenHadamards has the place of the H gate for each line that is in the Hadamard basis.
	OpenHadamards map[int]int
	places        []int32           // of each gate from the first V on
	reordered     []circuit.Control // reused
}

func New(lines int) (*Builder, error) {
	c, err := circuit.New(lines)
	return &Builder{Circuit: c, OpenHadamards: map[int]int{}}, err
}

// Resize moves the gates so far to a circuit with that many lines.
func (b *Builder) Resize(lines int) error {
	if b.Circuit.Lines() == lines {
		return nil
	}
	c, err := circuit.New(lines)
	if err != nil {
		return err
	}
	for _, g := range b.Circuit.Gates() {
		if err := c.Append(g); err != nil {
			return err
		}
	}
	b.Circuit = c
	return nil
}

// Add appends a gate whose last operand is the target.
func (b *Builder) Add(kind circuit.Kind, operands []circuit.Control, place int) error {
	if len(operands) == 0 {
		return errors.New("it has no target")
	}
	controls, target := operands[:len(operands)-1], operands[len(operands)-1]
	switch {
	case target.Negative:
		return errors.New("a target cannot be negative")
	case kind != circuit.X && len(controls) > 1:
		return errors.New("a V gate takes at most one control")
	case b.Circuit.Len() == maxGates:
		return fmt.Errorf("the circuit has more than the limit of %d gates", maxGates)
	}
	if err := b.Circuit.Append(circuit.Gate{Kind: kind, Controls: controls, Target: target.Line}); err != nil {
		if line, found := RepeatedLine(operands); found && line < b.Circuit.Lines() {
			return fmt.Errorf("it uses line %s twice", b.quotedName(line))
		}
		return err
	}
	if kind != circuit.X || b.places != nil {
		b.places = append(b.places, int32(place))
	}
	return nil
}

func (b *Builder) quotedName(line int) string { return fault.Quote(b.Circuit.Line(line).Name) }

// RepeatedLine finds the first operand that is on the line of an earlier one.
func RepeatedLine(operands []circuit.Control) (line int, found bool) {
	const few = 32 // comparing all pairs of so many is cheaper than a map
	if len(operands) <= few {
		for i, operand := range operands {
			for _, earlier := range operands[:i] {
				if earlier.Line == operand.Line {
					return operand.Line, true
				}
			}
		}
		return 0, false
	}
	seen := map[int]bool{}
	for _, operand := range operands {
		if seen[operand.Line] {
			return operand.Line, true
		}
		seen[operand.Line] = true
	}
	return 0, false
}

// Finish returns the circuit, unless an H gate is left over or its V gates make it non-classical.
func (b *Builder) Finish() (*circuit.Circuit, error) {
	for line := range b.Circuit.Lines() {
		if place, open := b.OpenHadamards[line]; open {
			return nil, fault.At(place, `gate "H": no second H on line %s undoes it, so the circuit is not classical`,
				b.quotedName(line))
		}
	}
	if err := b.checkVGates(); err != nil {
		return nil, err
	}
	return b.Circuit, nil
}
