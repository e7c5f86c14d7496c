package synth

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/internal/pieces"
	"github.com/revdb/revdb/synth/internal/improve"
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
	defer parallel.Recover(&err)
	options.Gates = cmp.Or(options.Gates, GateSetOf(c))
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	o := &optimizer{run: r, anew: r.newContest(c.Lines())}
	if o.rewritten, err = toffoliNetwork(ctx, c, r.options.Gates); err != nil {
		return nil, err
	}
	if err := o.tabulate(ctx, c); err != nil {
		return nil, err
	}
	r.rounds(ctx, o.round)
	if err := cmp.Or(o.anew.fault, o.anew.refusal); err != nil {
		return nil, err
	}

	// Converting to the gate set can change the order of the candidates, so it comes before the choice.
	ctx = r.outlast(ctx)
	candidates := []candidate{{Peephole, o.rewritten}}
	if r.options.Gates != MCT || r.options.LNN || r.target.Extra() > 0 {
		candidates = append(candidates, candidate{Peephole, c})
	}
	if o.anew.best != nil {
		fresh := job.Circuit(c.Lines(), o.anew.best.Gates)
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
func GateSetOf(c *circuit.Circuit) GateSet { return GateSet(gateset.Of(c)) }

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
	anew      *contest
	f         *circuit.Permutation // nil if there is no truth table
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
	if f.Odd() && !o.anew.params.BuildsOdd() {
		return refuseOdd(o.anew.params.Target)
	}
	o.f = &f
	return nil
}

func (o *optimizer) round(ctx context.Context, effort budget.Effort, seed uint64) (done bool) {
	r, anew, start := o.run, o.anew, time.Now()
	anew.params.Effort, anew.params.Seed = effort, seed
	anew.noteError(ctx, Peephole, o.rewrite(ctx, anew.params.Part(effort, 0)))
	addTime(&r.result.Times.PostProcessing, start)
	r.result.Attempts = append(r.result.Attempts,
		Attempt{Method: Peephole, Gates: o.rewritten.Len(), Cost: o.rewritten.Cost(), Time: time.Since(start)})
	if o.f != nil && o.rewritten.Len() > 0 {
		anew.params.Bound = o.rewritten.Measure(r.options.Metric) * 9 / 8 // the driver may yet make up that much
		anew.play(ctx, r.options.Method, *o.f)
		anew.finish(ctx, o.f.Lines())
	}
	return o.rewritten.Len() == 0 || anew.refusal != nil || anew.over(ctx)
}

// rewrite post-processes the circuit and runs the drivers on it. On an error, as when ctx ends, it keeps what it has.
func (o *optimizer) rewrite(ctx context.Context, p job.Params) error {
	p.Model = p.Metric.On(o.rewritten.Lines()) // the circuit gets its extra lines when it is converted
	type step func(context.Context, job.Params) (*circuit.Circuit, error)
	for _, step := range []step{o.simplify, o.drive, o.simplify} {
		c, err := step(ctx, p)
		if err != nil {
			return err
		}
		o.rewritten = c
	}
	return nil
}

func (o *optimizer) simplify(ctx context.Context, p job.Params) (*circuit.Circuit, error) {
	p.Progress = o.run.stage("post-processing")
	return p.OptimalTables().Simplify(ctx, o.rewritten, p.TableOptions())
}

func (o *optimizer) drive(ctx context.Context, p job.Params) (*circuit.Circuit, error) {
	c, stride := (*cascade.Cascade)(o.rewritten), uint64(1)
	p.Progress = o.run.stage("driver")
	if _, packed := c.Packed(); !packed {
		// A wide circuit falls into many pieces. Of very many, the seed picks some.
		stride, p.Progress = uint64(p.Effort.DrivenPieceStride(c.Len())), nil
	}
	round := int(p.Seed % math.MaxInt32)
	driven, err := pieces.Rewrite(ctx, c, p.Model, round, func(piece pieces.Piece) ([]mct.Gate, error) {
		if (uint64(piece.Index)+p.Seed)%stride != 0 {
			return piece.Gates, nil
		}
		gates, err := structure.Repeel(ctx, piece.Gates, p)
		if err != nil {
			return nil, err
		}
		return runDrivers(ctx, gates, p)
	})
	if err != nil {
		return nil, err
	}
	if gates, packed := driven.Packed(); packed && c.Lines() <= mct.MaxLines {
		driven = cascade.FromPacked(c.Lines(), improve.SplitWideGates(ctx, gates, c.Lines(), p.Model)).CopyLines(c)
	}
	return (*circuit.Circuit)(driven), nil
}

// candidate is a Toffoli network and where it came from.
type candidate struct {
	method  Method
	circuit *circuit.Circuit
}

// cheapestConverted converts the candidates to the gate set, and returns the first of the cheapest.
func (r *run) cheapestConverted(ctx context.Context, candidates []candidate) (candidate, error) {
	var converted []candidate
	var firstErr error
	for _, c := range candidates {
		network, err := r.convert(ctx, c.circuit)
		if err == nil {
			converted = append(converted, candidate{c.method, network})
		}
		firstErr = cmp.Or(firstErr, err)
	}
	if len(converted) == 0 {
		return candidate{}, firstErr
	}
	return slices.MinFunc(converted, func(a, b candidate) int {
		return cmp.Compare(a.circuit.Measure(r.options.Metric), b.circuit.Measure(r.options.Metric))
	}), nil
}
