package cli

// Comparing a circuit with a SPEC, and finding out why it nearly matches.

import (
	"context"
	"errors"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/cli/internal/files"
)

// judge holds a specification: a table, or else a circuit that is compared on every line.
type judge struct {
	ctx     context.Context
	table   *circuit.Table
	circuit *circuit.Circuit
	format  format.Format
}

// newJudge settles what the SPEC asks of a circuit like got.
func newJudge(ctx context.Context, spec *files.Input, got *circuit.Circuit, oracle bool) (j *judge, err error) {
	j = &judge{ctx, spec.Table, spec.Circuit, spec.Format}
	switch {
	case oracle:
		if j.table, err = spec.Function(ctx); err == nil {
			j.table, err = oracleOf(j.table, got.Lines())
		}
	case j.circuit != nil && j.circuit.Lines() != got.Lines():
		// Two embeddings of one function can agree only on its inputs and outputs.
		if j.table, err = embeddedFunction(ctx, j.circuit); j.table != nil && !fitsPorts(j.table, got) {
			j.table = nil
		}
	}
	return j, badInput(err)
}

func (j *judge) check(got *circuit.Circuit, options circuit.VerifyOptions) (circuit.Verification, error) {
	switch {
	case j.table != nil:
		return circuit.Verify(j.ctx, j.table, got, options)
	case j.circuit.Lines() != got.Lines()+1:
		return circuit.Equivalent(j.ctx, j.circuit, got, options)
	}
	done, err := circuit.Equivalent(j.ctx, got, j.circuit, options) // the SPEC has the spare line
	if mismatch, ok := errors.AsType[*circuit.Mismatch](err); ok {
		mismatch.Want, mismatch.Got = mismatch.Got, mismatch.Want
	}
	return done, err
}

// hasSpareLine tells, of a circuit whose shape fits, whether it has a line more than the SPEC needs.
func (j *judge) hasSpareLine(got *circuit.Circuit) bool {
	if j.table == nil {
		return got.Lines() > j.circuit.Lines()
	}
	inputs, _ := portsOf(got)
	return len(inputs) > j.table.Inputs()
}

// nearMisses tries the usual mistakes on a wrong circuit, and returns those that
// would make it right: by their names in JSON, and as hints.
func (j *judge) nearMisses(given *files.Input, lsbFirst bool) (names, hints []string) {
	matches := func(got *circuit.Circuit) bool {
		_, err := j.check(got, circuit.VerifyOptions{})
		return err == nil
	}
	found := func(name, hint string) { names, hints = append(names, name), append(hints, hint) }
	remedy := ""
	if hasBitOrder(j.format) != hasBitOrder(given.Format) { // else the flag turns both files, or neither
		remedy = map[bool]string{false: ": add --lsb-first", true: ": leave out --lsb-first"}[lsbFirst]
	}
	got := given.Circuit
	reversed := withLinesReversed(got)
	if matches(reversed) {
		found("other-bit-order", "it would match in the other bit order"+remedy)
	}
	if matches(got.Inverse()) {
		found("inverse", "it would match as the inverse: its gates are in the opposite order")
	}
	if names == nil && matches(reversed.Inverse()) {
		found("inverse-in-other-bit-order", "it would match as the inverse in the other bit order")
	}
	if names == nil && j.table != nil && j.matchesReordered(got) {
		found("other-output-order", "it would match with its outputs in another order")
	}
	if j.table == nil {
		if table, _ := embeddedFunction(j.ctx, j.circuit); table != nil {
			if _, err := circuit.Verify(j.ctx, table, got, circuit.VerifyOptions{}); err == nil {
				found("without-garbage", "it would match if constant lines kept their values and garbage were ignored")
			}
		}
	}
	return names, hints
}

// matchesReordered reports whether each output of the table is some output of
// the circuit. Published circuits often leave them on whichever lines came cheapest.
func (j *judge) matchesReordered(got *circuit.Circuit) bool {
	const quickLines = 18
	if got.Lines() > quickLines {
		return false
	}
	computed, _ := embeddedFunction(j.ctx, got)
	if computed == nil || computed.Inputs() != j.table.Inputs() {
		whole, err := got.Permutation(j.ctx)
		if err != nil || whole.Lines() != j.table.Inputs() {
			return false
		}
		computed = whole.Table()
	}
	var taken uint32
	for wanted := range j.table.Outputs() {
		candidates := uint32(1)<<computed.Outputs() - 1
		for x, y := range j.table.Values() {
			if j.table.Open(uint32(x))>>wanted&1 == 0 {
				candidates &= computed.Values()[x] ^ (y>>wanted&1 - 1) // the outputs that have this bit's value
			}
		}
		if candidates &^= taken; candidates == 0 {
			return false
		}
		taken |= candidates & -candidates
	}
	return true
}

// hasBitOrder reports whether --lsb-first changes how a format is read.
func hasBitOrder(f format.Format) bool {
	return slices.Contains([]format.Format{format.Real, format.TFC, format.QC, format.Spec, format.PLA}, f)
}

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

// portsOf lists the free lines and the lines that are no garbage.
func portsOf(c *circuit.Circuit) (inputs, outputs []int) {
	for line := range c.Lines() {
		if c.Line(line).Start == circuit.Free {
			inputs = append(inputs, line)
		}
		if !c.Line(line).Garbage {
			outputs = append(outputs, line)
		}
	}
	return inputs, outputs
}

// fitsPorts reports whether c has the table's inputs and outputs, with or without a spare line.
func fitsPorts(table *circuit.Table, c *circuit.Circuit) bool {
	inputs, outputs := portsOf(c)
	spare := len(inputs) - table.Inputs()
	return (spare == 0 || spare == 1) && len(outputs) == table.Outputs()+spare
}

// embeddedFunction tabulates a circuit from its free lines to those that are no
// garbage. It is nil if that is all the lines, or they are too many.
func embeddedFunction(ctx context.Context, c *circuit.Circuit) (*circuit.Table, error) {
	inputs, outputs := portsOf(c)
	if c.Lines() > circuit.MaxTableLines || min(len(inputs), len(outputs)) == 0 || len(inputs)+len(outputs) == 2*c.Lines() {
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

// oracleOf returns (x, y) → (x, y xor f(x)), with y in the low bits, and a spare
// line on top if the circuit has room for one.
func oracleOf(f *circuit.Table, circuitLines int) (*circuit.Table, error) {
	spare := 0
	if circuitLines == f.Inputs()+f.Outputs()+1 {
		spare = 1
	}
	whole, err := f.Oracle(spare)
	if err != nil {
		return nil, badInput(err)
	}
	return whole, nil
}
