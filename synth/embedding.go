package synth

// Tables that are no permutation, and oracles.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/beam"
	"github.com/revdb/revdb/synth/internal/method/embed"
	"github.com/revdb/revdb/synth/internal/method/young"
)

// The methods that Auto has for embeddings.
const (
	inStages  Method = "stages"
	rowSearch Method = "rowsearch"
	completed Method = "completion" // names only an attempt that gave up
	byOutput  Method = "outputs"
)

// embedded returns a Toffoli network with described lines for a table that is no
// permutation, or for its oracle, and the table that the finished circuit must match.
func (r *run) embedded(ctx context.Context, spec *circuit.Table) (c *circuit.Circuit, verifyAgainst *circuit.Table, err error) {
	if r.options.Embedding == XOR {
		c, verifyAgainst, err = r.oracle(ctx, spec)
	} else {
		c, err = r.fewestLines(ctx, spec)
		verifyAgainst = spec
	}
	if _, tooWide := errors.AsType[*embed.TooWideError](err); tooWide {
		err = unsupported("%w", err)
	}
	return c, verifyAgainst, err
}

// embedding is a contest whose entries may each complete the table in another way.
type embedding struct {
	run     *run
	problem *embed.Problem
	params  job.Params

	best    *entry
	network embed.Network // of the best entry
	err     error         // why the last attempt gave no circuit
}

func (r *run) fewestLines(ctx context.Context, spec *circuit.Table) (*circuit.Circuit, error) {
	r.stage("embedding")
	problem, err := embed.New(ctx, spec)
	if err != nil {
		return nil, err
	}
	e := &embedding{run: r, problem: problem, params: r.params(problem.Lines())}
	r.rounds(ctx, func(ctx context.Context, effort job.Effort, seed uint64) bool {
		e.params.Effort, e.params.Seed = effort, seed
		if r.options.Method == Auto {
			e.auto(ctx)
		} else {
			for _, outputs := range problem.Layouts() {
				e.tryCompletion(ctx, outputs, effort, 0)
			}
		}
		return e.best == nil || e.over(ctx)
	})
	if e.best == nil || e.failed() {
		return nil, e.err
	}
	r.result.Method, r.result.GatesBefore, r.result.CostBefore = e.best.method, e.best.gatesBefore, e.best.costBefore
	lines := problem.Lines()
	if lines > spec.Inputs() || lines > spec.Outputs() {
		r.note("embedded in the fewest lines: %d, with %s and %s", lines,
			counted(lines-spec.Inputs(), "constant input"), counted(lines-spec.Outputs(), "garbage output"))
	} else {
		r.note("the don't-cares complete to a permutation, so no line was added")
	}
	return problem.Circuit(e.network), nil
}

func counted(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// auto works on the table's rows alone, and tries whole completions too, which
// win where the table leaves little open or a completion has a known structure.
func (e *embedding) auto(ctx context.Context) {
	e.try(ctx, inStages, func(p job.Params) (embed.Network, error) { return e.problem.InStages(ctx, p) })
	var closest []int
	least := 0
	for _, outputs := range e.problem.Layouts() {
		if measure := e.tryCompletion(ctx, outputs, job.Fast, e.nearly()); measure > 0 && (closest == nil || measure < least) {
			closest, least = outputs, measure
		}
	}
	if e.best != nil && e.problem.Searchable() {
		e.try(ctx, rowSearch, func(p job.Params) (embed.Network, error) { return e.problem.Search(ctx, e.network, p), nil })
	}
	if closest != nil && least <= e.nearly() && e.params.Effort > job.Fast {
		e.tryCompletion(ctx, closest, e.params.Effort, e.nearly())
	}
}

// nearly is the measure from which a circuit may yet win, given more effort or trimming, or 0 if any may.
func (e *embedding) nearly() int {
	if e.best == nil {
		return 0
	}
	return e.params.Measure(e.best.gates) * 5 / 4
}

// failed reports a fault in a method, as opposed to its giving up or being stopped.
func (e *embedding) failed() bool {
	return e.err != nil && !errors.Is(e.err, job.ErrGaveUp) && !errors.Is(e.err, ErrUnsupported) &&
		!errors.Is(e.err, context.Canceled) && !errors.Is(e.err, context.DeadlineExceeded)
}

func (e *embedding) over(ctx context.Context) bool {
	return e.failed() || e.best != nil && (ctx.Err() != nil || len(e.best.gates) == 0)
}

// tryCompletion runs the requested method on a completion with the outputs on
// those lines. It returns the measure of the circuit, or 0 if there is none.
func (e *embedding) tryCompletion(ctx context.Context, outputs []int, effort job.Effort, bound int) int {
	method := completed
	if e.run.options.Method != Auto {
		method = e.run.options.Method
	}
	return e.tryNamed(ctx, &method, func(p job.Params) (embed.Network, error) {
		f, err := e.problem.Complete(ctx, outputs)
		if err != nil {
			return embed.Network{}, err
		}
		p.Effort, p.Bound = effort, bound
		c := &contest{run: e.run, f: f, params: p, inner: true}
		if bound > 0 && f.Lines() > beam.MaxLines && young.Estimate(f, p) > 2*bound {
			c.try(ctx, structured, c.structure, forward, bound) // no method for any function comes near
		} else {
			c.play(ctx, e.run.options.Method)
		}
		best, err := c.winner(ctx)
		if err != nil {
			return embed.Network{}, err
		}
		method = best.method
		return embed.Network{Gates: best.gates, Outputs: outputs}, nil
	})
}

func (e *embedding) try(ctx context.Context, name Method, method func(job.Params) (embed.Network, error)) {
	e.tryNamed(ctx, &name, method)
}

// tryNamed runs a method, which may change its name, and enters its network. It returns the measure, or 0.
func (e *embedding) tryNamed(ctx context.Context, name *Method, method func(job.Params) (embed.Network, error)) int {
	if e.over(ctx) {
		return 0
	}
	start, params := time.Now(), e.params
	params.Progress = e.run.stage(string(*name))
	n, err := method(params)
	if odd := e.run.feasible(e.problem.Lines(), err == nil && e.problem.Odd(n)); odd != nil {
		if n, err = e.problem.Narrowed(ctx, n, e.params); errors.Is(err, job.ErrGaveUp) {
			err = unsupported("%w", odd)
		}
	}
	attempt := Attempt{Method: *name, GaveUp: err != nil}
	if e.err = err; err == nil {
		n = e.enter(ctx, *name, n)
		attempt.Gates, attempt.Cost = len(n.Gates), mct.Cost(n.Gates, params.Lines)
	}
	attempt.Time = time.Since(start)
	e.run.result.Attempts = append(e.run.result.Attempts, attempt)
	if err != nil {
		return 0
	}
	return params.Measure(n.Gates)
}

// enter post-processes a network, keeps it if it is the best so far, and returns it.
func (e *embedding) enter(ctx context.Context, name Method, n embed.Network) embed.Network {
	defer addTime(&e.run.result.Times.PostProcessing, time.Now())
	e.run.stage("post-processing")
	before := n.Gates
	if polished := e.problem.Polish(ctx, n, e.params); e.run.feasible(e.problem.Lines(), e.problem.Odd(polished)) == nil {
		n = polished
	}
	if e.best == nil || e.params.Better(n.Gates, e.best.gates) {
		e.best, e.network = &entry{name, n.Gates, len(before), mct.Cost(before, e.params.Lines)}, n
	}
	return n
}

// maxOracleContestLines is the width up to which Auto also treats an oracle as any other permutation.
const maxOracleContestLines = 18

func (r *run) oracle(ctx context.Context, spec *circuit.Table) (*circuit.Circuit, *circuit.Table, error) {
	lines := spec.Inputs() + spec.Outputs()
	params := r.params(lines)
	whole, err := spec.Oracle(params.Lines - lines)
	if err != nil {
		return nil, nil, unsupported("%w", err)
	}
	f, err := embed.OraclePermutation(spec)
	if err != nil {
		return nil, nil, err
	}
	odd := spec.Outputs() == 1 && f.Odd()
	if err := r.feasible(lines, odd); err != nil {
		return nil, nil, unsupported("%w", err)
	}
	c := &contest{run: r, f: f, params: params}
	r.rounds(ctx, func(ctx context.Context, effort job.Effort, seed uint64) bool {
		c.params.Effort, c.params.Seed = effort, seed
		if r.options.Method != Auto {
			c.play(ctx, r.options.Method)
			return c.over(ctx)
		}
		c.try(ctx, byOutput, func(ctx context.Context, _ circuit.Permutation, p job.Params) ([]mct.Gate, error) {
			return embed.Oracle(ctx, spec, p)
		}, forward, 0)
		if lines <= maxOracleContestLines && !c.over(ctx) {
			c.params.Effort = max(job.Fast, effort-1)
			c.play(ctx, Auto)
			c.params.Effort, c.optimal = effort, c.optimal && spec.Complete()
		}
		c.try(ctx, rowSearch, func(ctx context.Context, _ circuit.Permutation, p job.Params) ([]mct.Gate, error) {
			return embed.SearchOracle(ctx, spec, slices.Clone(c.best.gates), p)
		}, forward, 0)
		return c.over(ctx)
	})
	best, err := c.winner(ctx)
	if err != nil {
		return nil, nil, err
	}
	r.result.Method, r.result.GatesBefore, r.result.CostBefore = best.method, best.gatesBefore, best.costBefore
	r.note("oracle (x, y) → (x, y xor f(x)), with x on the top %s and y on the bottom %d; it holds for every y", counted(spec.Inputs(), "line"), spec.Outputs())
	if odd && lines > 3 && !r.options.SpareLine {
		r.noteFullWidthGate(lines)
	}
	return embed.OracleCircuit(spec, best.gates), whole, nil
}
