package qasm

// The syntax of calls, and of the definitions that are made of them.

import (
	"errors"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/builder"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

const (
	maxNesting    = 64 // of definitions, and of brackets in an angle: both are followed by recursion
	maxParameters = 64 // each name in an angle is looked up among them
)

var errQubitTwice = errors.New("it uses a qubit twice")

// call is a use of a gate, with its modifiers.
type call struct {
	name       string
	definition *definition // nil for a built-in gate
	controls   []bool      // one for each operand that ctrl and negctrl take; true if negative
	inverse    bool
	angles     []angle
	operands   []circuit.Control // within a definition: its own operands, by number
	line       int
}

// fault says that the call cannot be read, and why.
func (c *call) fault(why error) error {
	return fault.At(c.line, "gate %s: %w", fault.Quote(c.name), why)
}

func (c *call) isGlobalPhase() bool { return c.name == "gphase" && len(c.operands) == 0 }

type definition struct {
	name               string
	parameters, qubits int
	body               []call
	depth              int                  // of the definitions within definitions
	expansions         map[string]expansion // by the values of the parameters
	own                bool                 // one of the wide gates that we write
}

// parseCall reads a call up to its operands. Its angles may use the given parameters.
func (r *reader) parseCall(parameters []string) call {
	c := call{line: r.Line}
	for r.parseModifier(&c) {
		r.Expect("@")
	}
	c.name = r.identifier("a gate or a declaration")
	c.definition = r.definitions[c.name]
	if r.Accept("(") {
		for range r.Items(")") {
			c.angles = append(c.angles, parseAngle(&r.Lexer, parameters))
		}
	}
	return c
}

func (r *reader) parseModifier(c *call) (found bool) {
	switch r.Token {
	case "ctrl", "negctrl":
		negative, count := r.Next() == "negctrl", 1
		if r.Accept("(") {
			count = r.Integer()
			r.Expect(")")
		}
		if count < 1 || count > circuit.MaxLines-len(c.controls) || !r.spend(count) {
			r.Fail("a modifier takes 1 to %d controls, each with an operand", circuit.MaxLines)
			return false
		}
		c.controls = append(c.controls, slices.Repeat([]bool{negative}, count)...)
	case "inv":
		r.Next()
		c.inverse = !c.inverse
	case "pow":
		r.Fail("the modifier pow is not supported: write the gates out")
	default:
		return false
	}
	return true
}

// define reads "gate name(parameters) operands { body }".
func (r *reader) define() {
	start, line := r.Start, r.Line
	r.Next()
	d := &definition{name: r.identifier("the name of a gate"), expansions: map[string]expansion{}}
	var parameters []string
	if r.Accept("(") {
		parameters = r.identifiers(")", maxParameters)
	}
	operands := r.identifiers("{", circuit.MaxLines)
	d.parameters, d.qubits = len(parameters), len(operands)
	numbers := map[string]int{}
	for i, name := range operands {
		numbers[name] = i
	}
	if len(numbers) != d.qubits {
		r.Check(fault.At(line, "gate %s names an operand twice", fault.Quote(d.name)))
	}
	for r.Err == nil && r.Token != "}" {
		r.addToBody(d, parameters, numbers)
	}
	if d.depth > maxNesting {
		r.Check(fault.At(line, "gate %s nests more than the limit of %d definitions", fault.Quote(d.name), maxNesting))
	}
	if r.Err != nil {
		return
	}
	d.recogniseOwn(r.Text[start : r.Start+len("}")])
	r.definitions[d.name] = d
	clear(r.stretches) // their keys may name the definition that this replaces
	r.Next()
}

func (r *reader) addToBody(d *definition, parameters []string, numbers map[string]int) {
	c := r.parseCall(parameters)
	for range r.Items(";") {
		number, known := numbers[r.Token]
		if !known {
			r.Unexpected("an operand of " + fault.Quote(d.name))
		}
		r.Next()
		c.operands = append(c.operands, circuit.Control{Line: number})
	}
	if c.name == "barrier" {
		return
	}
	if _, repeated := builder.RepeatedLine(c.operands); repeated {
		r.Check(c.fault(errQubitTwice))
	}
	if c.definition != nil {
		d.depth = max(d.depth, c.definition.depth+1)
	}
	d.body = append(d.body, c)
}

// isIdentifier reports a name. The digits, "." and "$" open other tokens, and in ASCII they end at "9".
func isIdentifier(token string) bool { return token != "" && lex.InToken[token[0]] && token[0] > '9' }

func (r *reader) identifier(wanted string) string {
	if !isIdentifier(r.Token) {
		r.Unexpected(wanted)
	}
	return r.Next()
}

func (r *reader) identifiers(closing string, most int) (names []string) {
	for range r.Items(closing) {
		names = append(names, r.Token)
		if isIdentifier(r.Token) {
			r.Next()
		} else if len(names) <= most {
			r.Unexpected("a name")
		}
		if len(names) > most {
			r.Fail("the list has more than the limit of %d names", most)
		}
	}
	return names
}
