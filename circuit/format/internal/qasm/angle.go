package qasm

// Angles: numbers, pi and a gate's parameters, with + - * / and powers.

import (
	"math"
	"slices"
	"strconv"

	"github.com/revdb/revdb/circuit/format/internal/lex"
)

const maxTerms = 256 // in an angle, which is evaluated anew for each call of its definition

type angle struct {
	value formula
	terms int // numbers, names and operators
}

type formula func(parameters []float64) float64

// The precedences of operators.
const (
	sum = iota + 1
	product
	power
)

var (
	constants = map[string]float64{"pi": math.Pi, "π": math.Pi, "tau": 2 * math.Pi, "τ": 2 * math.Pi}
	operators = map[string]struct {
		precedence int
		apply      func(a, b float64) float64
	}{
		"+": {sum, func(a, b float64) float64 { return a + b }},
		"-": {sum, func(a, b float64) float64 { return a - b }},
		"*": {product, func(a, b float64) float64 { return a * b }},
		"/": {product, func(a, b float64) float64 { return a / b }},
		"^": {power, math.Pow},
	}
)

type angleParser struct {
	*lex.Lexer
	parameters []string
	terms      int
}

func parseAngle(l *lex.Lexer, parameters []string) angle {
	p := angleParser{Lexer: l, parameters: parameters}
	value := p.expression(sum, 0)
	return angle{value, p.terms}
}

// expression reads an operand, and the operators that bind at least that tightly.
func (p *angleParser) expression(precedence, depth int) (value formula) {
	if depth > maxNesting || p.terms > maxTerms {
		p.Fail("the angle has more than the limit of %d terms or %d levels", maxTerms, maxNesting)
	}
	switch {
	case p.Accept("-"):
		value = p.operation(p.number(0), "-", power, depth)
	case p.Accept("("):
		value = p.expression(sum, depth+1)
		p.Expect(")")
	case slices.Contains(p.parameters, p.Token):
		i := slices.Index(p.parameters, p.Next())
		value = func(parameters []float64) float64 { return parameters[i] }
		p.terms++
	case constants[p.Token] != 0:
		value = p.number(constants[p.Next()])
	default:
		x, err := strconv.ParseFloat(p.Token, 64)
		if err != nil {
			p.Unexpected("an angle made of numbers, pi, + - * / and ^")
		}
		p.Next()
		value = p.number(x)
	}
	for operators[p.Token].precedence >= precedence {
		tighter := min(operators[p.Token].precedence+1, power) // powers group from the right
		value = p.operation(value, p.Next(), tighter, depth)
	}
	return value
}

func (p *angleParser) number(x float64) formula {
	p.terms++
	return func([]float64) float64 { return x }
}

// operation reads the right side of an operator.
func (p *angleParser) operation(left formula, operator string, precedence, depth int) formula {
	apply, right := operators[operator].apply, p.expression(precedence, depth+1)
	p.terms++
	return func(parameters []float64) float64 { return apply(left(parameters), right(parameters)) }
}
