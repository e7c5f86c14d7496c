package synth

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/words"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/embed"
)

// byOutput is the search that builds an oracle one output at a time.
const byOutput Method = "outputs"

// maxOracleContestLines is the width up to which Auto also treats an oracle as any other permutation.
// Beyond it the methods' passes over the whole table take seconds.
const maxOracleContestLines = 18

// oracle returns a Toffoli network with described lines for the oracle of spec,
// and the table that the finished circuit must match.
func (r *run) oracle(ctx context.Context, spec *circuit.Table) (*circuit.Circuit, *circuit.Table, error) {
	lines := spec.Inputs() + spec.Outputs()
	c := r.newContest(lines)
	whole, err := spec.Oracle(c.params.Extra())
	if err != nil {
		return nil, nil, unsupported("%w", err)
	}
	f, err := embed.OraclePermutation(spec)
	if err != nil {
		return nil, nil, err
	}
	odd := spec.Outputs() == 1 && f.Odd()
	if odd && !c.params.BuildsOdd() {
		return nil, nil, refuseOdd(c.params.Target)
	}
	best, err := c.rounds(ctx, func(ctx context.Context) {
		if r.options.Method == Auto {
			c.autoOracle(ctx, spec, f)
		} else {
			c.play(ctx, r.options.Method, f)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	r.note("oracle (x, y) → (x, y xor f(x)), with x on the top %s and y on the bottom %d; it holds for every y",
		words.Count(spec.Inputs(), "line"), spec.Outputs())
	if odd {
		r.noteFullWidthGate(lines)
	}
	return embed.OracleCircuit(spec, best.Gates), whole, nil
}

// autoOracle tries the searches for oracles on spec, and the methods on f, which is one way to fill in its don't-cares.
func (c *contest) autoOracle(ctx context.Context, spec *circuit.Table, f circuit.Permutation) {
	c.tryGates(ctx, byOutput, 0, func(p job.Params) ([]mct.Gate, error) { return embed.Oracle(ctx, spec, p) })
	if f.Lines() <= maxOracleContestLines && !c.over(ctx) {
		effort := c.params.Effort
		c.params.Effort = effort.Less()
		c.auto(ctx, f)
		c.params.Effort, c.optimal = effort, c.optimal && spec.Complete()
	}
	c.tryGates(ctx, rowSearch, 0, func(p job.Params) ([]mct.Gate, error) {
		return embed.SearchOracle(ctx, spec, c.best.Gates, p)
	})
}
