// Package peephole simplifies a circuit by rewriting a few gates at a time,
// after Prasad, Shende, Markov, Hayes and Patel. It brings together gates that
// lie on at most 4 lines, or on 3 lines under shared further controls, and
// replaces them from the tables; and it cancels and merges gates of any width.
//
// A rewrite reaches a bounded number of gates and makes the circuit lighter, so
// the time is linear and the metric never rises.
package peephole

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/four"
	"github.com/revdb/revdb/optdb/internal/three"
)

// Pass says what to minimise and how hard to look.
type Pass struct {
	Model *cost.Model
	// Four is the 4-line table. It may be nil if the gates touch at most 3 lines.
	Four *four.Table
	// Reach is how many units back a rewrite looks, at most 64. A unit is a gate or a Peres pair.
	Reach int
	// Windows is how many choices of lines are tried for each unit.
	Windows int
	// Progress, if set, is told how far the sweep of a long circuit is, one call at a time.
	Progress func(done, total int)
}

// chunkGates is the length of the parts of a long circuit that are swept in parallel.
const chunkGates = 1 << 11

const chunksPerReport = 64

var sweeps = sync.Pool{New: func() any {
	return &sweep{forks: make([]frontier, 0, 4), replacement: make([]mct.Gate, 0, 32)}
}}

// Run returns the simplified gates in a new slice. When ctx ends it stops improving them.
func (p Pass) Run(ctx context.Context, gates []mct.Gate) []mct.Gate {
	if hasEqualNeighbours(gates) {
		// A run that meets its mirror image cancels whole, but only until one of the two is rewritten.
		gates = p.dropEqualNeighbours(make([]mct.Gate, 0, len(gates)), gates)
	}
	return p.run(ctx, gates, nil)
}

// run sweeps the gates, and shakes them too if there is a generator for that.
func (p Pass) run(ctx context.Context, gates []mct.Gate, random *rand.Rand) []mct.Gate {
	mixed := mct.AnyNegative(gates)
	if len(gates) <= chunkGates {
		return p.sweepAll(ctx, mixed, random, whole, gates)
	}
	chunks := cut(gates)
	randoms := make([]*rand.Rand, len(chunks))
	for i := range randoms {
		if random != nil {
			randoms[i] = rand.New(rand.NewPCG(random.Uint64(), 0))
		}
	}
	var reporting sync.Mutex
	// Only ctx can stop the workers, and a chunk that they have not swept is as it was.
	_ = parallel.For(ctx, len(chunks), func(_, i int) error {
		chunks[i] = p.sweepAll(ctx, mixed, randoms[i], interior, chunks[i])
		if p.Progress != nil && i > 0 && i%chunksPerReport == 0 && reporting.TryLock() {
			defer reporting.Unlock()
			p.Progress(i, len(chunks))
		}
		return nil
	})
	return p.sweepAll(ctx, mixed, nil, seams, chunks...)
}

// cut divides the gates into chunks without parting a Peres pair.
func cut(gates []mct.Gate) (chunks [][]mct.Gate) {
	for len(gates) > 0 {
		end := min(chunkGates, len(gates))
		start := end - 1 // of the run of gates that could pair with their neighbours
		for start > 0 && mct.IsPeres(gates[start-1], gates[start]) {
			start--
		}
		if end < len(gates) && (end-start)%2 == 1 && mct.IsPeres(gates[end-1], gates[end]) {
			end++
		}
		chunks, gates = append(chunks, gates[:end]), gates[end:]
	}
	return chunks
}

// sweepAll runs one sweep over the parts in turn.
func (p Pass) sweepAll(ctx context.Context, mixed bool, random *rand.Rand, r role, parts ...[]mct.Gate) []mct.Gate {
	s := sweeps.Get().(*sweep)
	s.Pass, s.three = p, three.Optimal(p.Model.Metric)
	s.mixed, s.random, s.lastWide = mixed, random, 0
	total := 0
	for _, part := range parts {
		total += len(part)
	}
	s.stack = slices.Grow(s.stack[:0], total)
	for i, part := range parts {
		s.run(ctx, part, r)
		parts[i] = nil // a long circuit is not to be in memory once more than it must
	}
	gates := s.gates()
	s.input = nil
	if cap(s.stack) <= 4*chunkGates { // the pool is not to hold on to a whole long circuit
		sweeps.Put(s)
	}
	return gates
}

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
	best, bestSize := gates, p.Model.Score(gates)
	gates = slices.Clone(gates)
	for round, idle := 1, 0; round <= rounds && idle < patience && ctx.Err() == nil; round++ {
		slices.Reverse(gates)
		gates = p.run(ctx, gates, random)
		size := p.Model.Score(gates)
		idle++
		if size[0] < bestSize[0] {
			idle = 0
		}
		if size.Compare(bestSize) < 0 {
			best, bestSize = slices.Clone(gates), size
			if round%2 == 1 {
				slices.Reverse(best)
			}
		}
		progress(round)
	}
	return best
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
