package qasm

// What a call means. A built-in gate is one operation. A defined one is the
// operations of its body, and if those are not all classical, it may still be as
// a whole: Qiskit decomposes a wide Toffoli gate into H and phase gates.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/builder"
	"github.com/revdb/revdb/circuit/format/internal/fault"
)

// A short text can stand for very many gates. Their operands may number
// freeOperands, and operandsPerByte more for each byte of the file, so that time
// and memory stay in proportion to it. Other work is counted in operands too.
const (
	freeOperands    = 1 << 23
	operandsPerByte = 4
	operationWeight = 8  // for the memory of an operation that an expansion keeps
	angleWeight     = 64 // each new value gives a definition a new expansion to keep
)

var errExpansion = errors.New(
	"definitions and whole registers expand to more than the limit for a file of this size: write the gates out")

// expansion is the operations of a definition on its own operands, for some values of its parameters.
type expansion struct {
	operations []operation
	upToPhase  bool // they may lack a global phase, which a control would bring out
	err        error
}

// expander turns calls into operations, within the limits.
type expander struct {
	budget                       // in operands
	simulation budget            // in amplitudes
	operands   []circuit.Control // reused
}

// budget is the work that a file may still cause.
type budget int

func (b *budget) spend(work int) (withinLimit bool) {
	*b -= budget(work)
	return *b >= 0
}

// weight is the work of following a call within a definition, in operands.
func (c *call) weight() int {
	weight := 1 + len(c.operands)
	for _, a := range c.angles {
		weight += angleWeight + a.terms
	}
	return weight
}

// bind checks a call against its gate, and evaluates its angles.
func (c *call) bind(outer []float64, operands int) (values []float64, gate builtIn, err error) {
	if d := c.definition; d != nil {
		gate.parameters, gate.qubits = d.parameters, d.qubits
	} else if gate, err = findBuiltIn(c.name, operands-len(c.controls)); err != nil {
		return nil, gate, err
	}
	if qubits := gate.qubits + len(c.controls); operands != qubits || operands == 0 {
		return nil, gate, fmt.Errorf("it takes %d qubits, not %d", max(1, qubits), operands)
	}
	if len(c.angles) != gate.parameters {
		return nil, gate, fmt.Errorf("it takes %d parameters, not %d", gate.parameters, len(c.angles))
	}
	for _, a := range c.angles {
		values = append(values, a.value(outer))
	}
	return values, gate, nil
}

// expand emits the operations of a call on some lines. Their operands are valid during emit only.
func (e *expander) expand(c *call, outer []float64, lines []circuit.Control, emit func(operation) error) error {
	values, gate, err := c.bind(outer, len(lines))
	if err != nil {
		return err
	}
	emitModified := func(op operation) error { // on e.operands
		op.Operands = e.operands
		for i, negative := range c.controls {
			op.Operands[i].Negative = negative
		}
		if c.inverse && op.Kind != circuit.X {
			op.Kind = circuit.V + circuit.VDagger - op.Kind
		}
		if !e.spend(len(op.Operands)) {
			return errExpansion
		}
		return emit(op)
	}
	if c.definition == nil {
		op := gate.operationAt(values, len(lines) > 1)
		if op == nil {
			return builder.ErrQuantum
		}
		e.operands = append(e.operands[:0], lines...)
		return emitModified(*op)
	}
	body := e.expansionOf(c.definition, values)
	switch {
	case body.err != nil:
		return body.err
	case body.upToPhase && len(c.controls) > 0:
		return errors.New("it is classical only up to a phase, so it cannot take a control")
	case !e.spend(len(lines)):
		return errExpansion
	}
	controls, targets := lines[:len(c.controls)], lines[len(c.controls):]
	for i, op := range body.operations {
		if c.inverse {
			op = body.operations[len(body.operations)-1-i]
		}
		e.operands = appendMapped(append(e.operands[:0], controls...), op.Operands, targets)
		if err := emitModified(op); err != nil {
			return err
		}
	}
	return nil
}

// appendMapped appends operands within a definition as the lines that it is called on.
func appendMapped(to, operands, lines []circuit.Control) []circuit.Control {
	for _, operand := range operands {
		to = append(to, circuit.Control{Line: lines[operand.Line].Line, Negative: operand.Negative})
	}
	return to
}

func (e *expander) expansionOf(d *definition, values []float64) expansion {
	key := ""
	if len(values) > 0 {
		key = fmt.Sprint(values)
	}
	if body, known := d.expansions[key]; known {
		return body
	}
	body := e.expandBody(d, values)
	isQuantum := func(op operation) bool { return op.Action == builder.Phase || op.Action == builder.Hadamard }
	if body.err != errExpansion && (body.err != nil || slices.ContainsFunc(body.operations, isQuantum)) {
		if whole := recognise(d, values, &e.simulation); whole.err == nil {
			body = whole
		} else if body.err != nil {
			body.err = fmt.Errorf("%w, and %w", body.err, whole.err)
		}
	}
	d.expansions[key] = body
	return body
}

func (e *expander) expandBody(d *definition, values []float64) (body expansion) {
	keep := func(op operation) error {
		if !e.spend(operationWeight) {
			return errExpansion
		}
		op.Operands = slices.Clone(op.Operands)
		body.operations = append(body.operations, op)
		return nil
	}
	for i := range d.body {
		c := &d.body[i]
		if !e.spend(c.weight()) {
			return expansion{err: errExpansion}
		}
		if c.isGlobalPhase() {
			body.upToPhase = true
			continue
		}
		switch err := e.expand(c, values, c.operands, keep); {
		case err == errExpansion:
			return expansion{err: err}
		case err != nil:
			return expansion{err: fmt.Errorf("its definition has %s in line %d, which we cannot read as classical",
				fault.Quote(c.name), c.line)}
		case c.definition != nil:
			inner, _, _ := c.bind(values, len(c.operands))
			body.upToPhase = body.upToPhase || e.expansionOf(c.definition, inner).upToPhase
		case len(c.angles) > 1: // U and its like, whose phase varies
			body.upToPhase = true
		}
	}
	return body
}

// isToffoli reports whether a definition flips its last operand where all the others are 1.
func (e *expander) isToffoli(d *definition) bool {
	if d.parameters > 0 {
		return false
	}
	ops := e.expansionOf(d, nil).operations
	return len(ops) == 1 && ops[0].Action == builder.Flip && ops[0].Kind == circuit.X &&
		slices.Equal(ops[0].Operands, firstOperands(d.qubits))
}

func firstOperands(count int) (operands []circuit.Control) {
	for i := range count {
		operands = append(operands, circuit.Control{Line: i})
	}
	return operands
}
