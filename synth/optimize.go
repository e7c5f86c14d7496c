package synth

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/window"
	driver "github.com/revdb/revdb/synth/internal/improve"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/structure"
)

// Optimize returns a circuit that is verified to be equivalent to c on every
// line, constants and garbage included, and keeps the lines' descriptions. It
// post-processes c, runs the drivers on it, and synthesises its function anew
// if that is narrow enough for a truth table.
//
// Options.Gates defaults to GateSetOf(c). If c meets the options as it stands,
// the result is no larger under the metric. ctx acts as in Synthesize.
func Optimize(ctx context.Context, c *circuit.Circuit, options Options) (result *Result, err error) {
	defer recoverAsError(&err)
	options.Gates = cmp.Or(options.Gates, GateSetOf(c))
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	o := &optimizer{run: r}
	if o.rewritten, err = toffoliNetwork(ctx, c, r.options.Gates); err != nil {
		return nil, err
	}
	if err := o.tabulate(ctx, c); err != nil {
		return nil, err
	}
	r.rounds(ctx, o.round)
	if o.anew != nil && o.anew.err != nil {
		return nil, o.anew.err
	}

	// Converting to the gate set can change the order of the candidates, so it comes before the choice.
	ctx = r.outlast(ctx)
	candidates := []candidate{{Peephole, o.rewritten}}
	if r.options.Gates != MCT || r.options.LNN || r.options.SpareLine {
		candidates = append(candidates, candidate{Peephole, c})
	}
	if o.anew != nil && o.anew.best != nil {
		fresh := circuit.FromPacked(c.Lines(), o.anew.best.gates)
		fresh.CopyLines(c)
		candidates = append(candidates, candidate{o.anew.best.method, fresh})
		r.result.Optimal = o.anew.optimal && r.tablesApply(c.Lines())
	}
	best, err := r.cheapestConverted(ctx, candidates)
	if err != nil {
		return nil, err
	}
	r.result.Method = best.method
	result, err = r.finish(best.circuit, func(got *circuit.Circuit) (circuit.Verification, error) {
		return circuit.Equivalent(ctx, c, got, r.verifyOptions())
	})
	if err == nil {
		result.GatesBefore, result.CostBefore = c.Len(), c.Cost()
	}
	return result, err
}

// GateSetOf is NCV for a circuit with a V gate, Mixed for one with a negative control, and else MCT.
func GateSetOf(c *circuit.Circuit) GateSet {
	set := MCT
	for _, g := range c.Gates() {
		if g.Kind != circuit.X {
			return NCV
		}
		if slices.ContainsFunc(g.Controls, func(control circuit.Control) bool { return control.Negative }) {
			set = Mixed
		}
	}
	return set
}

// toffoliNetwork returns c in the gates that post-processing works best on, as far as it can be.
func toffoliNetwork(ctx context.Context, c *circuit.Circuit, goal GateSet) (*circuit.Circuit, error) {
	if own := GateSetOf(c); own == MCT || own == Mixed && goal == Mixed {
		return c, nil
	}
	network, err := gateset.Convert(ctx, c, gateset.Options{Set: gateset.MCT})
	if errors.Is(err, gateset.ErrTangled) {
		return c, nil
	}
	return network, err
}

// optimizer holds the two lines of work: the given circuit rewritten, and its function synthesised anew.
type optimizer struct {
	run       *run
	rewritten *circuit.Circuit
	anew      *contest // nil if there is no truth table
}

// maxTabulationWork bounds gates × rows for finding a circuit's truth table: about a minute on one core.
const maxTabulationWork = 1 << 44

func (o *optimizer) tabulate(ctx context.Context, c *circuit.Circuit) error {
	r := o.run
	if r.options.KeepStructure {
		return nil
	}
	if c.Lines() > circuit.MaxTableLines || c.Len() > maxTabulationWork>>c.Lines() {
		r.note("not synthesised anew: the circuit is too large for a truth table")
		return nil
	}
	f, err := c.Permutation(ctx)
	if errors.Is(err, circuit.ErrNotClassical) {
		return unsupported("%w", err)
	} else if err != nil {
		return err
	}
	o.anew = &contest{run: r, f: f, params: r.params(c.Lines())}
	if err := r.feasible(c.Lines(), f.Odd()); err != nil {
		return unsupported("%w", err)
	}
	return nil
}

func (o *optimizer) round(ctx context.Context, effort job.Effort, seed uint64) (done bool) {
	r := o.run
	params := r.params(o.rewritten.Lines())
	params.Effort, params.Seed = effort, seed
	start := time.Now()
	o.rewrite(ctx, params)
	addTime(&r.result.Times.PostProcessing, start)
	r.result.Attempts = append(r.result.Attempts, Attempt{Method: Peephole, Gates: o.rewritten.Len(), Cost: o.rewritten.Cost(), Time: time.Since(start)})
	if o.rewritten.Len() == 0 || o.anew == nil {
		return o.rewritten.Len() == 0
	}
	o.anew.params = params
	o.anew.params.Bound = o.rewritten.Measure(params.Metric) * 9 / 8 // the driver may yet make up that much
	o.anew.compete(ctx, r.options.Method)
	return o.anew.over(ctx)
}

// rewrite post-processes the circuit and runs the drivers on it. When ctx ends it keeps what it has.
func (o *optimizer) rewrite(ctx context.Context, params job.Params) {
	keep := func(c *circuit.Circuit, err error) {
		if err == nil {
			o.rewritten = c
		}
	}
	simplify := func() {
		params.Progress = o.run.stage("post-processing")
		keep(params.OptimalTables().Simplify(ctx, o.rewritten, params.TableOptions()))
	}
	simplify()
	params.Lines, params.Progress = o.rewritten.Lines(), o.run.stage("driver")
	stride := 1
	if _, narrow := o.rewritten.Packed(); !narrow {
		// A wide circuit falls into many pieces. Of very many, the seed picks some.
		stride += o.rewritten.Len() / job.Pick(params.Effort, 64, 512, 8192)
		params.Progress = nil
	}
	rewritten, err := (window.Rewrite(ctx, (*cascade.Cascade)(o.rewritten), cost.Of(params.Metric).On(params.Lines), int(params.Seed%64), func(piece window.Piece) ([]mct.Gate, error) {
		if (uint64(piece.Index)+params.Seed)%uint64(stride) != 0 {
			return piece.Gates, nil
		}
		gates := piece.Gates
		// Polish factors controls that gates share, which no window of few lines can see.
		if factored, err := structure.Polish(ctx, gates, params); err == nil {
			gates = factored
		}
		return driver.Improve(ctx, gates, params, windowMethods), nil
	}))
	keep((*circuit.Circuit)(rewritten), err)
	if gates, narrow := o.rewritten.Packed(); narrow {
		split := circuit.FromPacked(params.Lines, splitWideGates(ctx, gates, params.Lines, params))
		split.CopyLines(o.rewritten)
		o.rewritten = split
	}
	simplify()
}

// candidate is a Toffoli network and where it came from.
type candidate struct {
	method  Method
	circuit *circuit.Circuit
}

// cheapestConverted converts the candidates to the gate set, and returns the first of the cheapest.
func (r *run) cheapestConverted(ctx context.Context, candidates []candidate) (best candidate, err error) {
	for _, c := range candidates {
		converted, failure := r.convert(ctx, c.circuit)
		if err = cmp.Or(err, failure); failure == nil &&
			(best.circuit == nil || converted.Measure(r.options.Metric) < best.circuit.Measure(r.options.Metric)) {
			best = candidate{c.method, converted}
		}
	}
	if best.circuit == nil {
		return best, err
	}
	return best, nil
}
