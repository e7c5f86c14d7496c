package optdb

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/window"
	"github.com/revdb/revdb/optdb/internal/peephole"
	"github.com/revdb/revdb/optdb/internal/perm"
	"github.com/revdb/revdb/optdb/internal/three"
)

// Simplify returns a circuit with the function and the line descriptions of c
// that is no larger under the metric, in time linear in the gates. It adds
// negative controls only to a circuit that has some. When ctx ends it returns ctx's error.
func (t *Tables) Simplify(ctx context.Context, c *circuit.Circuit, options Options) (*circuit.Circuit, error) {
	gates, ok := c.Packed()
	if !ok {
		return t.simplifyInPieces(ctx, c, options)
	}
	simplified := circuit.FromPacked(c.Lines(), t.PolishPacked(ctx, gates, c.Lines(), options))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	simplified.CopyLines(c)
	return simplified, nil
}

// simplifyInPieces serves a circuit that is too wide to pack, or has V gates.
// The cuts move from round to round, and every other round first brings together
// the gates that share lines. Two rounds in a row without a gain end it.
func (t *Tables) simplifyInPieces(ctx context.Context, c *circuit.Circuit, options Options) (*circuit.Circuit, error) {
	rounds := max(2, min(pick(options.Effort, 2, 6, 16), pick(options.Effort, 0, 200_000, 8_000_000)/max(1, c.Len())))
	inner := options
	inner.Progress = nil
	for round, idle := 0, 0; round < rounds && idle < 2; round++ {
		options.report(round, rounds)
		next := c
		if round%2 == 1 {
			next = (*circuit.Circuit)(window.Cluster((*cascade.Cascade)(c)))
		}
		shakes := shakeRounds(c.Len()*rounds, options.Effort)
		rewritten, err := window.Rewrite(ctx, (*cascade.Cascade)(next), cost.Of(options.Metric).On(c.Lines()), round, func(piece window.Piece) ([]mct.Gate, error) {
			return t.polish(ctx, piece.Gates, c.Lines(), shakes, inner), nil
		})
		if err != nil {
			return nil, err
		}
		next = (*circuit.Circuit)(rewritten)
		if idle++; next.Measure(options.Metric) < c.Measure(options.Metric) {
			idle = 0
		}
		if idle == 0 || round == 0 {
			c = next
		}
	}
	return c, nil
}

// SimplifyPacked sweeps gates that stand in a circuit of that many lines to a
// fixed point, with next to no overhead. It leaves gates as they are, and when
// ctx ends returns what it has. It serves revdb's own packages and is not part of the API.
func (t *Tables) SimplifyPacked(ctx context.Context, gates []mct.Gate, lines int, options Options) []mct.Gate {
	s := t.shelf(options.Metric)
	pass, err := s.pass(ctx, gates, lines, options.Effort, s.smallDepth)
	if err != nil {
		return slices.Clone(gates)
	}
	pass.Progress = options.Progress
	return pass.Run(ctx, gates)
}

// PolishPacked is SimplifyPacked followed by a search beyond the fixed point,
// as in Simplify. It serves revdb's own packages and is not part of the API.
func (t *Tables) PolishPacked(ctx context.Context, gates []mct.Gate, lines int, options Options) []mct.Gate {
	return t.polish(ctx, gates, lines, shakeRounds(len(gates), options.Effort), options)
}

// shakeRounds shares a fixed amount of work among the gates, so a long circuit gets no round.
func shakeRounds(gates int, effort Effort) int {
	return min(pick(effort, 0, 40, 1000), pick(effort, 0, 100_000, 4_000_000)/max(1, gates))
}

func (t *Tables) polish(ctx context.Context, gates []mct.Gate, lines, shakes int, options Options) []mct.Gate {
	s, effort := t.shelf(options.Metric), options.Effort
	if !slices.ContainsFunc(gates, func(g mct.Gate) bool { return g.Support() >= 8 || g.Negative() != 0 }) {
		// The whole circuit is one window, however long it is.
		s.keepRows(ctx)
		return three.Optimal(s.metric).Append(nil, perm.Of(gates))
	}
	if shakes > 0 {
		effort = High // the circuit is short
	}
	pass, err := s.pass(ctx, gates, lines, effort, func() int {
		return s.deepestWithin(ctx, pick[int64](options.Effort, 0, 2e6, 3e7))
	})
	if err != nil {
		return slices.Clone(gates)
	}
	if shakes == 0 {
		pass.Progress = options.Progress
		return pass.Run(ctx, gates)
	}
	gates = pass.Run(ctx, gates)
	quick, patience := pass, 8+shakes/8
	quick.Reach, quick.Windows = reachAndWindows(Normal)
	gates = quick.Shake(ctx, gates, shakes, patience, rand.New(rand.NewPCG(options.Seed, 0)),
		func(round int) { options.report(round, shakes) })
	return pass.Run(ctx, gates)
}

func reachAndWindows(effort Effort) (reach, windows int) {
	return pick(effort, 16, 24, 64), pick(effort, 1, 2, 8)
}

// pass prepares a peephole pass. It asks for a depth, and loads the 4-line table, only if the gates need one.
func (s *shelf) pass(ctx context.Context, gates []mct.Gate, lines int, effort Effort, depth func() int) (pass peephole.Pass, err error) {
	s.keepRows(ctx)
	pass = peephole.Pass{Metric: s.metric, Lines: lines}
	pass.Reach, pass.Windows = reachAndWindows(effort)
	var touched uint32
	for _, g := range gates {
		if touched |= g.Support(); bits.OnesCount32(touched) >= 4 {
			pass.Four, err = s.table(ctx, depth())
			break
		}
	}
	return pass, err
}
