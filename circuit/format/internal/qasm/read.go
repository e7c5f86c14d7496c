// Package qasm reads and writes OpenQASM 2 and 3.
//
// The reader parses statements and definitions into calls, and expands each call
// into the operations of package builder. Where a definition or a stretch of calls
// is not classical gate by gate, it simulates that as a whole.
package qasm

// The statements of a program. The registers lie end to end in the order of their
// declarations, so q[i] of the first is bit i.

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/builder"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
	"github.com/revdb/revdb/circuit/format/internal/naming"
	"github.com/revdb/revdb/internal/cascade"
)

type reader struct {
	lex.Lexer
	expander
	src         *codec.Source
	builder     *builder.Builder
	registers   map[string]qubits
	names       []string // of the lines so far
	definitions map[string]*definition
	measured    bool

	stretch   *stretch             // the open one, if any
	stretches map[string]expansion // those so far, by key

	// Buffers that statements reuse.
	arguments []qubits
	lines     []circuit.Control
}

// qubits is a register, or one line of it.
type qubits struct {
	first, size int
	whole       bool // a gate repeats over it
}

func read(src *codec.Source) (*circuit.Circuit, error) {
	r := &reader{
		src:         src,
		registers:   map[string]qubits{},
		definitions: map[string]*definition{},
		stretches:   map[string]expansion{},
	}
	r.budget, r.simulation = budget(freeOperands+operandsPerByte*len(src.Text)), maxSimulationWork
	r.builder, _ = builder.New(1) // cannot fail; declarations resize it
	for _, text := range []string{qiskitGates, src.Text} {
		r.Lexer = lex.New(text)
		for r.Token != "" {
			r.statement()
		}
	}
	if r.stretch != nil {
		r.Check(r.stretch.unfinished())
	}
	if len(r.names) == 0 {
		r.Check(fault.New("the program declares no qubits"))
	}
	if r.Err != nil {
		return nil, r.Err
	}
	if err := r.builder.Resize(len(r.names)); err != nil {
		return nil, err
	}
	r.describeLines()
	return r.builder.Finish()
}

func (r *reader) statement() {
	switch r.Token {
	case "qreg", "qubit":
		r.declare()
	case "gate":
		r.define()
	case ";", "OPENQASM", "include", "creg", "bit", "barrier", "opaque", "gphase", "measure":
		r.skipStatement()
	case "reset":
		r.Fail("reset is not reversible: remove it")
	case "if", "for", "while", "switch", "box", "def", "defcal",
		"let", "const", "input", "output", "int", "uint", "float", "angle", "bool":
		r.Fail("%s is not supported: the program must be a plain list of gates", fault.Quote(r.Token))
	default:
		start := r.Lexer
		c := r.parseCall(nil)
		if r.Token == "=" || r.Token == "[" {
			r.Lexer = start
			r.skipAssignment()
		} else {
			r.applyCall(&c)
		}
	}
}

// skipAssignment passes "c[0] = measure q[0];".
func (r *reader) skipAssignment() {
	if statement, _, _ := strings.Cut(r.Text[r.Start:], ";"); !strings.Contains(statement, "measure") {
		r.Fail("an assignment is not supported: the program must be a plain list of gates")
	}
	r.skipStatement()
}

// skipStatement passes a statement that does not change the function. Measuring
// a classical value does not.
func (r *reader) skipStatement() {
	for line := r.Line; r.Err == nil && !r.Accept(";"); r.Next() {
		switch {
		case r.Token == "", r.Line > line && r.startsStatement():
			r.Unexpected(`";"`)
		case r.Token != "measure":
		case r.stretch != nil:
			r.Check(r.stretch.unfinished())
		case len(r.builder.OpenHadamards) > 0:
			r.Fail("measure follows an H gate that is not undone, so the circuit is not classical")
		case !r.measured:
			r.measured = true
			r.src.Warn(r.Line, "skipped the measurements")
		}
	}
}

// startsStatement tells a forgotten semicolon from a statement that goes on in the next line.
func (r *reader) startsStatement() bool {
	_, isRegister := r.registers[r.Token]
	return isIdentifier(r.Token) && !isRegister && r.Token != "measure"
}

// declare reads "qreg q[3];", "qubit[3] q;" or "qubit q;".
func (r *reader) declare() {
	line, register := r.Line, qubits{first: len(r.names), size: 1}
	optionalSize := func() {
		if r.Accept("[") {
			register.size, register.whole = r.Integer(), true
			r.Expect("]")
		}
	}
	r.Next()
	optionalSize()
	name := r.identifier("the name of a register")
	optionalSize()
	if _, repeated := r.registers[name]; repeated {
		r.Check(fault.At(line, "register %s is declared twice", fault.Quote(name)))
	}
	if register.size < 1 || register.size > circuit.MaxLines-register.first {
		r.Check(fault.At(line, "register %s takes the qubits outside the limit of 1 to %d",
			fault.Quote(name), circuit.MaxLines))
		return
	}
	r.registers[name] = register
	for i := range register.size {
		switch {
		case name == "q" && register.first == 0:
			r.names = append(r.names, "")
		case register.size == 1:
			r.names = append(r.names, strings.Clone(name))
		default:
			r.names = append(r.names, naming.Restrict(name, naming.InName)+"_"+strconv.Itoa(i))
		}
	}
	lines := len(r.names)
	if r.builder.Circuit.Len() > 0 { // more registers may follow, and the gates should move only once
		lines = circuit.MaxLines
	}
	r.Check(r.builder.Resize(lines))
	r.Expect(";")
}

// argument reads "q[2]" or "q".
func (r *reader) argument() qubits {
	register, declared := r.registers[r.Token]
	if !declared {
		r.Unexpected("a declared register")
	}
	name := r.Next()
	if !r.Accept("[") {
		return register
	}
	i := r.Integer()
	if i >= register.size {
		r.Fail("index %d is out of range: register %s has %d qubits", i, fault.Quote(name), register.size)
	}
	r.Expect("]")
	return qubits{first: register.first + i, size: 1}
}

// applyCall reads the arguments of a call, and adds its gates to the circuit.
func (r *reader) applyCall(c *call) {
	r.arguments = r.arguments[:0]
	for range r.Items(";") {
		r.arguments = append(r.arguments, r.argument())
	}
	if len(r.names) == 0 {
		r.Check(c.fault(errors.New("no qubits are declared before it")))
	}
	if r.Err != nil {
		return
	}
	// Some versions of Qiskit define mcx for one width, and use the name for all.
	d := c.definition
	if c.name == "mcx" && d != nil && d.qubits+len(c.controls) != len(r.arguments) && r.isToffoli(d) {
		r.src.Warn(c.line, "mcx is defined on %d qubits, and used on %d: taking it as a Toffoli gate of any size",
			d.qubits, len(r.arguments))
		c.definition = nil
		delete(r.definitions, c.name)
	}
	r.Check(r.broadcast(c))
}

// broadcast applies a call once, or to each line of the whole registers among its arguments.
func (r *reader) broadcast(c *call) error {
	times := 1
	if i := slices.IndexFunc(r.arguments, func(q qubits) bool { return q.whole }); i >= 0 {
		times = r.arguments[i].size
	}
	for i := range times {
		r.lines = r.lines[:0]
		for _, argument := range r.arguments {
			if argument.whole && argument.size != times {
				return c.fault(errors.New("its registers differ in size"))
			}
			r.lines = append(r.lines, circuit.Control{Line: argument.first + min(i, argument.size-1)})
		}
		if _, repeated := builder.RepeatedLine(r.lines); repeated {
			return c.fault(errQubitTwice)
		}
		if err := r.applyOnce(c); err != nil {
			return err
		}
	}
	return nil
}

// lineComment is how our own files keep what OpenQASM has no words for.
var lineComment = regexp.MustCompile(`^ *// q\[(\d{1,5})\]: (\{.*\})\s*$`)

// describeLines names the lines after their registers, or as the comments above the first register say.
func (r *reader) describeLines() {
	c := r.builder.Circuit
	for i, name := range r.names {
		if name != "" {
			c.SetLine(i, circuit.Line{Name: name})
		}
	}
	place := 0
	for text := range strings.Lines(r.Text) {
		if strings.HasPrefix(text, "qreg") || strings.HasPrefix(text, "qubit") {
			break
		}
		place++
		if match := lineComment.FindStringSubmatch(text); match != nil {
			i, _ := strconv.Atoi(match[1])
			if err := describeLine(c, i, match[2]); err != nil {
				r.src.Warn(place, "skipped the description of q[%d]: %v", i, err)
			}
		}
	}
}

func describeLine(c *circuit.Circuit, i int, text string) error {
	var description cascade.Description
	if err := json.Unmarshal([]byte(text), &description); err != nil {
		return err
	}
	return (*cascade.Cascade)(c).SetDescription(i, description)
}

// The versions share a reader. Version 2 is written with gates of the specification's
// qelib1.inc, or defined in the file, and version 3 with stdgates.inc and modifiers.
var (
	Version2 = codec.Codec{Clue: codec.FirstWord, Detect: detect2, ReadCircuit: read, WriteCircuit: write2}
	Version3 = codec.Codec{Clue: codec.FirstWord, Detect: detect3, ReadCircuit: read, WriteCircuit: write3}
)

func detect2(src *codec.Source) (bool, error) {
	l := lex.New(src.Text)
	first := l.Next()
	return first == "OPENQASM" && strings.HasPrefix(l.Token, "2") || first == "qreg", nil
}

// detect3 takes what detect2 leaves. Version 3 need not announce itself.
func detect3(src *codec.Source) (bool, error) {
	l := lex.New(src.Text)
	first := l.Next()
	return first == "OPENQASM" || first == "qubit" || first == "include" && strings.HasSuffix(l.Token, `.inc"`), nil
}
