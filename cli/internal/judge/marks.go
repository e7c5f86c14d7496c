package judge

// What a circuit computes, as its constants and garbage marks have it.

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
)

// withLinesReversed turns a circuit upside down.
func withLinesReversed(c *circuit.Circuit) *circuit.Circuit {
	top := c.Lines() - 1
	reversed, _ := circuit.New(c.Lines())
	for line := range c.Lines() {
		reversed.SetLine(top-line, c.Line(line))
	}
	for _, g := range c.Gates() {
		g.Target = top - g.Target
		for k := range g.Controls {
			g.Controls[k].Line = top - g.Controls[k].Line
		}
		_ = reversed.Append(g) // a valid gate stays valid
	}
	return reversed
}

// embeddedFunction tabulates a circuit from its free lines to those that are no
// garbage. It is nil if that is all the lines, or they are too many.
func embeddedFunction(ctx context.Context, c *circuit.Circuit) (*circuit.Table, error) {
	inputs, outputs := (*cascade.Cascade)(c).Ports()
	unmarked := len(inputs) == c.Lines() && len(outputs) == c.Lines()
	if unmarked || c.Lines() > circuit.MaxTableLines || len(inputs) == 0 || len(outputs) == 0 {
		return nil, nil
	}
	whole, err := c.Permutation(ctx)
	if err != nil {
		return nil, err
	}
	ones := 0
	for line := range c.Lines() {
		if c.Line(line).Start == circuit.One {
			ones |= 1 << line
		}
	}
	values := make([]uint32, 1<<len(inputs))
	for x := range values {
		row := ones
		for k, line := range inputs {
			row |= x >> k & 1 << line
		}
		for k, line := range outputs {
			values[x] |= whole.Values()[row] >> line & 1 << k
		}
	}
	return circuit.NewTable(len(outputs), values, nil)
}

// hasOutputs reports whether each output of wanted is some output of computed, which has the same inputs.
func hasOutputs(computed, wanted *circuit.Table) bool {
	var taken uint32
	for output := range wanted.Outputs() {
		candidates := (uint32(1)<<computed.Outputs() - 1) &^ taken
		for x, y := range wanted.Values() {
			if wanted.Open(uint32(x))>>output&1 == 0 {
				candidates &= computed.Values()[x] ^ (y>>output&1 - 1) // the outputs that have this bit's value
			}
		}
		if candidates == 0 {
			return false
		}
		taken |= candidates & -candidates
	}
	return true
}
