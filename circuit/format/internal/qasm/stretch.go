package qasm

// Benchmark suites and compilers decompose a Toffoli gate into Clifford and T gates.
// So a gate that is not classical opens a stretch, which grows gate by gate as a
// definition without a name, until it is one Toffoli or V gate as a whole.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/builder"
)

// A stretch is simulated anew after each gate, so it must stay small.
const (
	maxStretchQubits = 5
	maxStretchGates  = 128
)

type stretch struct {
	definition
	lines []circuit.Control // of the circuit, for each operand
	key   []byte            // the body as text: a file has few decompositions, and repeats them
	first call              // the gate that opened it
	why   error             // that gate is not classical alone
}

// applyOnce adds a call on r.lines to the circuit, or to a stretch.
func (r *reader) applyOnce(c *call) error {
	if r.stretch == nil {
		gates := r.builder.Circuit.Len()
		err := r.expand(c, nil, r.lines, func(op operation) error { return r.builder.Apply(op, c.line) })
		if err == nil {
			return nil
		}
		if !errors.Is(err, builder.ErrQuantum) || c.definition != nil || r.builder.Circuit.Len() != gates {
			return c.fault(err)
		}
		r.stretch = &stretch{first: *c, why: err}
	}
	return r.extendStretch(*c)
}

// extendStretch adds a call on r.lines to the open stretch, and closes that if it can.
func (r *reader) extendStretch(c call) error {
	s := r.stretch
	values, _, err := c.bind(nil, len(r.lines))
	if err != nil {
		return c.fault(err)
	}
	for _, line := range r.lines {
		c.operands = append(c.operands, s.operandFor(line, r.builder))
		if s.qubits > maxStretchQubits {
			return s.unfinished()
		}
	}
	s.add(c, values)
	if len(s.body) > maxStretchGates || !r.spend(len(r.lines)) {
		return s.unfinished()
	}
	whole, known := r.stretches[string(s.key)]
	if !known {
		whole = recognise(&s.definition, nil, &r.simulation)
		r.stretches[string(s.key)] = whole
	}
	if whole.err == errTooLarge {
		return s.unfinished()
	}
	if whole.err != nil {
		return nil
	}
	r.stretch = nil
	for _, op := range whole.operations {
		op.Operands = appendMapped(nil, op.Operands, s.lines)
		if err := r.builder.Apply(op, c.line); err != nil {
			return c.fault(err)
		}
	}
	return nil
}

// operandFor makes a line an operand, if it is none yet. An H gate that is open on it becomes part of the stretch.
func (s *stretch) operandFor(line circuit.Control, b *builder.Builder) circuit.Control {
	if i := slices.Index(s.lines, line); i >= 0 {
		return circuit.Control{Line: i}
	}
	operand := circuit.Control{Line: s.qubits}
	s.lines = append(s.lines, line)
	s.qubits++
	if _, open := b.OpenHadamards[line.Line]; open {
		delete(b.OpenHadamards, line.Line)
		s.add(call{name: "h", operands: []circuit.Control{operand}}, nil)
	}
	return operand
}

func (s *stretch) add(c call, values []float64) {
	s.body = append(s.body, c)
	s.key = append(s.key, c.name...)
	if c.definition != nil || c.controls != nil || c.inverse || values != nil {
		s.key = fmt.Appendf(s.key, "(%p %v %v %v)", c.definition, c.controls, c.inverse, values)
	}
	for _, operand := range c.operands {
		s.key = strconv.AppendInt(append(s.key, ' '), int64(operand.Line), 10)
	}
	s.key = append(s.key, ';')
}

// unfinished blames the first gate of a stretch that has not become classical.
func (s *stretch) unfinished() error {
	return s.first.fault(fmt.Errorf("%w, and with the next gates it spells no Toffoli or V gate", s.why))
}
