package qasm

// A definition made of quantum gates may be one Toffoli or V gate as a whole. To
// find out, it is run on a single state with random amplitudes: two different
// unitaries all but never agree on such a state, so one run stands for the whole
// matrix. The amplitudes that change show the controls, and leave a few
// candidates to compare with.

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/fault"
)

const (
	maxSimulatedQubits = 16      // a state of 1 MiB
	maxSimulationWork  = 1 << 29 // amplitudes × gates in a file: seconds of work
	// tolerance is far above rounding errors, and far below the effect of the finest angle in a gate of that size.
	tolerance = 1e-7
)

var (
	errNotOneGate = errors.New("as a whole it is no Toffoli or V gate either")
	errTooLarge   = errors.New("it is too large to simulate as a whole")
)

func near(a, b complex128) bool { return cmplx.Abs(a-b) < tolerance }

// state is the amplitudes of some qubits.
type state []complex128

// condition holds on the rows whose bits under mask are those of value.
type condition struct{ mask, value int }

func (c condition) and(control circuit.Control) condition {
	c.mask |= 1 << control.Line
	if !control.Negative {
		c.value |= 1 << control.Line
	}
	return c
}

func (s state) apply(m matrix, target int, when condition) {
	for x := range s {
		if y := x | 1<<target; y != x && x&when.mask == when.value {
			s[x], s[y] = m[0]*s[x]+m[1]*s[y], m[2]*s[x]+m[3]*s[y]
		}
	}
}

// equals compares up to a global phase.
func (s state) equals(other state) bool {
	global := s[0] / other[0]
	return slices.EqualFunc(s, other, func(a, b complex128) bool { return near(a, global*b) })
}

// recognise returns the one operation that a definition amounts to, or none for the identity.
func recognise(d *definition, values []float64, work *budget) expansion {
	const passesPerQubit = 4 // over the state, to compare it with the candidates
	if d.qubits > maxSimulatedQubits || !work.spend(passesPerQubit*(d.qubits+1)<<d.qubits) {
		return expansion{err: errTooLarge}
	}
	random := rand.New(rand.NewPCG(1, 2)) // any fixed seed
	before := make(state, 1<<d.qubits)
	for x := range before {
		before[x] = cmplx.Rect(1+random.Float64(), 2*math.Pi*random.Float64())
	}
	after := slices.Clone(before)
	err := after.run(d, binding{values: values, lines: firstOperands(d.qubits)}, work)
	if err != nil || after.equals(before) {
		return expansion{upToPhase: true, err: err}
	}
	ones, zeros := len(before)-1, len(before)-1 // the bits that are so in every row that changed
	for x := range before {
		if math.Abs(cmplx.Abs(after[x])-cmplx.Abs(before[x])) > tolerance {
			ones, zeros = ones&x, zeros&^x
		}
	}
	var controls, targets []circuit.Control
	for line := range d.qubits {
		if (ones|zeros)>>line&1 == 1 {
			controls = append(controls, circuit.Control{Line: line, Negative: zeros>>line&1 == 1})
		} else {
			targets = append(targets, circuit.Control{Line: line})
		}
	}
	for _, target := range targets {
		for kind, m := range flipMatrices {
			candidate := slices.Clone(before)
			candidate.apply(m, target.Line, condition{ones | zeros, ones})
			if after.equals(candidate) {
				op := operation{Kind: circuit.Kind(kind), Operands: append(controls, target)}
				return expansion{operations: []operation{op}, upToPhase: true}
			}
		}
	}
	return expansion{err: errNotOneGate}
}

// binding is how a gate is used: with which parameters, on which lines, where, and whether inverted.
type binding struct {
	values  []float64
	lines   []circuit.Control
	when    condition
	inverse bool
}

func (s state) run(d *definition, outer binding, work *budget) error {
	const amplitudesPerOperand = 32 // so that calls count on a small state too
	for i := range d.body {
		c := &d.body[i]
		if outer.inverse {
			c = &d.body[len(d.body)-1-i]
		}
		if !work.spend(len(s) + amplitudesPerOperand*c.weight()) {
			return errTooLarge
		}
		if c.isGlobalPhase() && outer.when.mask == 0 {
			continue
		}
		values, gate, err := c.bind(outer.values, len(c.operands))
		if err != nil {
			return fmt.Errorf("gate %s within it cannot be simulated: %v", fault.Quote(c.name), err)
		}
		lines := appendMapped(nil, c.operands, outer.lines)
		inner := binding{values, lines[len(c.controls):], outer.when, outer.inverse != c.inverse}
		for k, negative := range c.controls {
			inner.when = inner.when.and(circuit.Control{Line: lines[k].Line, Negative: negative})
		}
		if c.definition != nil {
			err = s.run(c.definition, inner, work)
		} else {
			err = s.runBuiltIn(gate, inner)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s state) runBuiltIn(g builtIn, b binding) error {
	if g.phaseVaries && b.when.mask != 0 {
		return errNotOneGate
	}
	controls, target := b.lines[:len(b.lines)-1], b.lines[len(b.lines)-1]
	for _, control := range controls {
		b.when = b.when.and(control)
	}
	if g.matrix == nil { // a swap is a Toffoli gate between two CNOT gates
		other, x := controls[len(controls)-1], flipMatrices[circuit.X]
		s.apply(x, other.Line, condition{}.and(target))
		s.apply(x, target.Line, b.when)
		s.apply(x, other.Line, condition{}.and(target))
		return nil
	}
	m := g.matrix(b.values)
	if b.inverse {
		m = matrix{cmplx.Conj(m[0]), cmplx.Conj(m[2]), cmplx.Conj(m[1]), cmplx.Conj(m[3])}
	}
	s.apply(m, target.Line, b.when)
	return nil
}
