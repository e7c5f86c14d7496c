// Package judge compares a circuit with a SPEC for revdb verify, and finds out why it nearly matches.
package judge

import (
	"context"
	"errors"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/internal/cascade"
)

// Judge holds a specification: a table, or else a circuit that is compared on every line.
type Judge struct {
	ctx     context.Context
	table   *circuit.Table
	circuit *circuit.Circuit
}

// New settles what the SPEC asks of a circuit like got. An oracle is
// (x, y) → (x, y xor f(x)), with y in the low bits, and a spare line on top if got has room for one.
func New(ctx context.Context, spec *files.Input, got *circuit.Circuit, oracle bool) (j *Judge, err error) {
	j = &Judge{ctx, spec.Table, spec.Circuit}
	switch {
	case oracle:
		if j.table, err = spec.Function(ctx); err == nil {
			spare := 0
			if got.Lines() == j.table.Inputs()+j.table.Outputs()+1 {
				spare = 1
			}
			j.table, err = j.table.Oracle(spare)
		}
	case j.circuit != nil && j.circuit.Lines() != got.Lines():
		// Two embeddings of one function can agree only on its inputs and outputs.
		j.table, err = embeddedFunction(ctx, j.circuit)
		if j.table != nil && !fitsPorts(j.table, got) {
			j.table = nil
		}
	}
	return j, exit.BadInput(err)
}

// fitsPorts reports whether c has the table's inputs and outputs, with or without a spare line.
func fitsPorts(table *circuit.Table, c *circuit.Circuit) bool {
	inputs, outputs := (*cascade.Cascade)(c).Ports()
	spare := len(inputs) - table.Inputs()
	return (spare == 0 || spare == 1) && len(outputs) == table.Outputs()+spare
}

// Check returns the errors of circuit.Verify.
func (j *Judge) Check(got *circuit.Circuit, options circuit.VerifyOptions) (circuit.Verification, error) {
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

// HasSpareLine tells, of a circuit whose shape fits, whether it has a line more than the SPEC needs.
func (j *Judge) HasSpareLine(got *circuit.Circuit) bool {
	if j.table == nil {
		return got.Lines() > j.circuit.Lines()
	}
	inputs, _ := (*cascade.Cascade)(got).Ports()
	return len(inputs) > j.table.Inputs()
}

// NearMisses tries the usual mistakes on a wrong circuit, and returns those that would make it
// right: by their names in JSON, and as hints. The remedy is added to the hint on the bit order.
func (j *Judge) NearMisses(got *circuit.Circuit, remedy string) (names, hints []string) {
	found := func(name, hint string) { names, hints = append(names, name), append(hints, "it would match "+hint) }
	reversed := withLinesReversed(got)
	if j.matches(reversed) {
		found("other-bit-order", "in the other bit order"+remedy)
	}
	if j.matches(got.Inverse()) {
		found("inverse", "as the inverse: its gates are in the opposite order")
	}
	if names == nil && j.matches(reversed.Inverse()) {
		found("inverse-in-other-bit-order", "as the inverse in the other bit order")
	}
	if names == nil && j.table != nil && j.matchesReordered(got) {
		found("other-output-order", "with its outputs in another order")
	}
	if j.table == nil {
		table, _ := embeddedFunction(j.ctx, j.circuit)
		if table != nil && (&Judge{ctx: j.ctx, table: table}).matches(got) {
			found("without-garbage", "if constant lines kept their values and garbage were ignored")
		}
	}
	return names, hints
}

func (j *Judge) matches(got *circuit.Circuit) bool {
	_, err := j.Check(got, circuit.VerifyOptions{})
	return err == nil
}

// matchesReordered reports whether each output of the table is some output of
// the circuit. Published circuits often leave them on whichever lines came cheapest.
func (j *Judge) matchesReordered(got *circuit.Circuit) bool {
	const quickLines = 18 // a hint is not worth a longer wait than the check itself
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
	return hasOutputs(computed, j.table)
}
