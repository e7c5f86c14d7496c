package db

// Holding a stored run to its word: its circuit must decode, have the recorded
// size, keep to the run's constraints and compute the run's function.

import (
	"context"
	"errors"
	"fmt"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/synth"
)

// errNoSpecification means that a run's circuit may be sound, but what it should compute is lost.
var errNoSpecification = errors.New("there is nothing to verify it against")

// specification is what a circuit must compute: a table, or else what a circuit does.
type specification struct {
	table   *circuit.Table
	circuit *circuit.Circuit
}

// verify checks c, whose lines are described as in the run's result.
func (spec specification) verify(ctx context.Context, c *circuit.Circuit, options synth.Options) (circuit.Verification, error) {
	if err := checkConstraints(c, options); err != nil {
		return circuit.Verification{}, err
	}
	how := circuit.VerifyOptions{Full: options.VerifyFull, Seed: options.Seed}
	lines := c.Lines()
	if options.SpareLine {
		lines--
	}
	switch {
	case spec.table == nil && lines == spec.circuit.Lines():
		return circuit.Equivalent(ctx, spec.circuit, c, how)
	case spec.table == nil:
	case options.Embedding == synth.XOR:
		if whole, err := spec.table.Oracle(0); err == nil && lines == whole.Inputs() {
			return circuit.Verify(ctx, whole, withoutLines(c), how)
		}
	case !isPermutation(spec.table):
		return circuit.Verify(ctx, spec.table, c, how)
	case lines == spec.table.Inputs(): // every line counts, whatever its marks
		return circuit.Verify(ctx, spec.table, withoutLines(c), how)
	}
	return circuit.Verification{}, fmt.Errorf("its %d lines are not those of the function", c.Lines())
}

func isPermutation(table *circuit.Table) bool {
	_, err := table.Permutation()
	return err == nil
}

func checkConstraints(c *circuit.Circuit, options synth.Options) error {
	if options.LNN && !gateset.IsLNN(c) {
		return errors.New("it has a gate on lines that are no neighbours")
	}
	return gateset.Set(options.Gates).Check(c)
}

func checkSize(c *circuit.Circuit, gates, cost int) error {
	if c.Len() != gates || c.Cost() != cost {
		return fmt.Errorf("it has %d gates and cost %d, but is recorded with %d and %d", c.Len(), c.Cost(), gates, cost)
	}
	return nil
}

// loadResult returns the run's circuit with its lines described, not yet simulated.
func (r *record) loadResult(ctx context.Context, q querier) (*circuit.Circuit, error) {
	c, err := loadCircuit(ctx, q, r.circuitID)
	if err != nil {
		return nil, err
	}
	if err := checkSize(c, r.Gates, r.Cost); err != nil {
		return nil, err
	}
	return c, decodeLines(c, r.lineDescriptions)
}

func (r *record) loadSpecification(ctx context.Context, q querier) (spec specification, err error) {
	function, err := loadFunctionRow(ctx, q, r.functionID)
	switch {
	case err != nil:
	case function.kind == wideKind:
		if spec.circuit, err = loadCircuit(ctx, q, r.inputCircuitID); err == nil && hashOf(encodeCircuit(spec.circuit)) != function.hash {
			err = errDamaged
		}
	default:
		spec.table, err = function.table()
	}
	if errors.Is(err, errDropped) || errors.Is(err, errDamaged) {
		err = fmt.Errorf("%w, as function %d is damaged", errNoSpecification, r.functionID)
	}
	return spec, err
}

// audit returns the run's circuit, verified against the function that the store has for it.
func (r *record) audit(ctx context.Context, q querier) (c *circuit.Circuit, v circuit.Verification, err error) {
	if c, err = r.loadResult(ctx, q); err != nil {
		return nil, v, err
	}
	spec, err := r.loadSpecification(ctx, q)
	if err == nil {
		v, err = spec.verify(ctx, c, r.Options)
	}
	if err != nil {
		return nil, v, err
	}
	return c, v, nil
}

// claim is all that audit depends on. Of the runs that make one claim, one needs auditing.
type claim struct {
	function, circuit int64
	gates, cost       int
	lines             string
	set               synth.GateSet
	spareLine, lnn    bool
	embedding         synth.Embedding
}

func (r *record) claim() claim {
	o := r.Options
	return claim{r.functionID, r.circuitID, r.Gates, r.Cost, r.lineDescriptions, o.Gates, o.SpareLine, o.LNN, o.Embedding}
}
