package peephole

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// Shake looks beyond a fixed point. A window mostly has many optimal circuits,
// and with another of them its neighbours may fit together. So each round, in
// the opposite direction to the last, trades every window for a random circuit
// of the same size and simplifies again. It returns the best circuit seen, which
// may be gates itself, and gives up after patience rounds without a gain.
// progress is told of each round that is done.
func (p Pass) Shake(ctx context.Context, gates []mct.Gate, rounds, patience int,
	random *rand.Rand, progress func(round int)) []mct.Gate {
	if p.Four == nil {
		return gates
	}
	best, bestSize := gates, p.measure(gates)
	gates = slices.Clone(gates)
	for round, idle := 1, 0; round <= rounds && idle < patience && ctx.Err() == nil; round++ {
		slices.Reverse(gates)
		gates = p.run(ctx, gates, random)
		size := p.measure(gates)
		idle++
		if size[0] < bestSize[0] {
			idle = 0
		}
		if slices.Compare(size[:], bestSize[:]) < 0 {
			best, bestSize = slices.Clone(gates), size
			if round%2 == 1 {
				slices.Reverse(best)
			}
		}
		progress(round)
	}
	return best
}

// measure is the size of the gates under the metric, and then under the one that breaks ties.
func (p Pass) measure(gates []mct.Gate) [2]int {
	return [2]int{p.Model.Measure(gates), p.Model.Tie().Measure(gates)}
}

// shake replaces the longest window at the top that the table holds by a random circuit of no larger size.
func (s *sweep) shake() {
	if !s.stack[len(s.stack)-1].fitsWindow() {
		return
	}
	f := s.open(0, 0)
	s.gather(&f, 4)
	for i := f.members - 1; i > 0; i-- {
		t := &s.window.tails[i]
		var ok bool
		if s.replacement, ok = s.Four.AppendAny(s.replacement[:0], t.inverse, s.random); !ok {
			continue
		}
		if s.window.place(s.replacement, t.lines) && s.weigh(s.replacement).Size() <= t.weight.Size() {
			slices.Reverse(s.replacement)
			s.rewrite(t.members, f.stuck, s.replacement)
		}
		return
	}
}
