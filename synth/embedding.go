package synth

// Tables that are no permutation, in the fewest lines.

import (
	"cmp"
	"context"
	"math"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/words"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/embed"
)

// The searches that Auto has for embeddings.
const (
	inStages  Method = "stages"
	rowSearch Method = "rowsearch"
	completed Method = "completion" // names only an attempt that gave up
)

// LinesNeeded returns the fewest lines that a circuit for the table can have,
// with its don't-cares filled in at best. It may pass circuit.MaxTableLines.
func LinesNeeded(ctx context.Context, table *circuit.Table) (int, error) {
	return embed.FewestLines(ctx, table)
}

// embedding is a contest whose entries may each complete the table in another way.
type embedding struct {
	*contest
	problem *embed.Problem
}

// fewestLines returns a Toffoli network with described lines.
func (r *run) fewestLines(ctx context.Context, spec *circuit.Table) (*circuit.Circuit, error) {
	r.stage("embedding")
	problem, err := embed.New(ctx, spec)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), unsupported("%w", err))
	}
	lines := problem.Lines()
	e := embedding{r.newContest(lines), problem}
	e.postProcess = e.trim
	best, err := e.rounds(ctx, e.round)
	if err != nil {
		return nil, err
	}
	if lines > spec.Inputs() || lines > spec.Outputs() {
		r.note("embedded in the fewest lines: %d, with %s and %s", lines,
			words.Count(lines-spec.Inputs(), "constant input"), words.Count(lines-spec.Outputs(), "garbage output"))
	} else {
		r.note("the don't-cares complete to a permutation, so no line was added")
	}
	return problem.Circuit(best.Network), nil
}

func (e embedding) round(ctx context.Context) {
	if e.run.options.Method == Auto {
		e.auto(ctx)
		return
	}
	for _, outputs := range e.problem.Layouts() {
		e.tryCompletion(ctx, e.run.options.Method, outputs, e.params.Effort, 0)
	}
}

// auto works on the table's rows alone, and tries whole completions too, which
// win where the table leaves little open or a completion has a known structure.
func (e embedding) auto(ctx context.Context) {
	e.try(ctx, inStages, 0, func(p job.Params, found *entry) (err error) {
		found.Network, err = e.problem.InStages(ctx, p)
		return err
	})
	var closest []int
	least := math.MaxInt
	for _, outputs := range e.problem.Layouts() {
		measure := e.tryCompletion(ctx, completed, outputs, budget.Fast, e.nearly())
		if measure > 0 && measure < least {
			closest, least = outputs, measure
		}
	}
	if e.best != nil && e.problem.Searchable() {
		e.try(ctx, rowSearch, 0, func(p job.Params, found *entry) (err error) {
			found.Network, err = e.problem.Search(ctx, e.best.Network, p)
			return err
		})
	}
	if least <= e.nearly() && e.params.Effort.CompletesTwice() {
		e.tryCompletion(ctx, completed, closest, e.params.Effort, e.nearly())
	}
}

// nearly is the measure from which a circuit may yet win, or 0 if any may.
// More effort and trimming together take off up to a fifth.
func (e embedding) nearly() int { return e.bound() * 5 / 4 }

// tryCompletion runs the requested method on a completion with the outputs on
// those lines. It returns the measure of the circuit, or 0 if there is none.
func (e embedding) tryCompletion(ctx context.Context, name Method, outputs []int, effort budget.Effort, bound int) int {
	return e.try(ctx, name, bound, func(p job.Params, found *entry) error {
		f, err := e.problem.Complete(ctx, outputs)
		if err != nil {
			return err
		}
		c := &contest{run: e.run, params: p.Part(effort, bound), inner: true}
		if bound > 0 && f.Lines() > methodNamed(beamSearch).maxLines && ceiling(f, c.params) > 2*bound {
			c.solve(ctx, structured, f, bound) // no method for any function comes near
		} else {
			c.play(ctx, e.run.options.Method, f)
		}
		best, err := c.winner(ctx)
		if err == nil {
			found.method, found.Gates, found.Outputs = best.method, best.Gates, outputs
		}
		return err
	})
}

// trim post-processes a network as far as the table allows, and keeps it even if the gate set needs that.
func (e embedding) trim(ctx context.Context, n job.Network, p job.Params) (job.Network, error) {
	if p.BuildsOdd() {
		return e.problem.PostProcess(ctx, n, p), nil
	}
	if e.problem.Odd(n) {
		n = e.problem.Narrowed(n)
	}
	if e.problem.Odd(n) {
		return n, refuseOdd(p.Target)
	}
	if trimmed := e.problem.PostProcess(ctx, n, p); !e.problem.Odd(trimmed) {
		return trimmed, nil
	}
	return n, nil
}
