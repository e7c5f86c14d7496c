package young

// A chain builds a dense remainder from ladders, which cost about a third less
// than walks but need two lines to write on.
//
// A scramble cuts each single-target gate into a half that ignores the previous
// target and a half that ignores the next. The second half of one gate and the
// first half of the next then form one layer: two functions of the other lines,
// added onto the two targets. That is what a ladder does.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/young/ladder"
)

const (
	// minScramble is the number of lines that a chain leaves to its middle. Below
	// that there are too few colours to make every gate even where it must be.
	minScramble = 3
	// minChainLines is the fewest lines on which a chain is cheaper than walks.
	minChainLines = 9
	// The first half of all has no partner. Up to this width a half-idle ladder still beats the
	// walks; beyond it they save 1 or 2% in all, for the time that it takes to plan them.
	maxIdleLadderLines = 13
	// chainTries is how many line orders and CNOTs in front are tried.
	chainTries = 400
)

// chainLines is the mask of the lines that a chain should take, or 0 if walks suit the draft better.
//
// A chain's first split must come out even on every fibre, by chance, so it can
// leave only a few fixed lines alone. It may take the others as if they were free.
func (d *decomposer) chainLines(t *draft) uint32 {
	if d.lines < minChainLines || d.mostFixed < 0 {
		return 0
	}
	free, fixed := bits.OnesCount32(t.free), slices.Collect(mct.Lines((1<<d.lines-1)&^t.free))
	if len(fixed) <= d.mostFixed {
		return t.free
	}
	if chainPrice(d.lines, d.lines-d.mostFixed, d.params.Metric) < (2*free-2)*d.densePrice() {
		return t.free | maskOf(fixed[d.mostFixed:])
	}
	return 0
}

// chainStep returns nil if no colouring fits. The next chain then leaves fewer lines alone.
func (d *decomposer) chainStep(ctx context.Context, from *draft, lines uint32) (*draft, error) {
	c := newColouring(d.lines, bits.OnesCount32(lines)-1, d.random)
	for try := 0; try < chainTries && c.patience > 0 && ctx.Err() == nil; try++ {
		t := &draft{remainder: from.remainder, free: lines}
		for range min(try/4, 3) {
			pair := shuffled(t.free, d.random)
			d.takeGates(t, side(d.random.IntN(2)), mct.CNOT(pair[0], pair[1]))
		}
		// The colouring works on renumbered lines, and takes the free ones from the top down.
		order := slices.Concat(shuffled(t.free, d.random), slices.Collect(mct.Lines((1<<d.lines-1)&^t.free)))
		if c.colourAll(ctx, renumbered(t.remainder[left], inverseOrder(order))) {
			t.free = 0
			return t, d.buildChain(ctx, t, c, order)
		}
	}
	d.mostFixed = d.lines - bits.OnesCount32(lines) - 1
	return nil, ctx.Err()
}

// buildChain adds the gates of a colouring to the draft. order is the circuit's line for each of the colouring's.
func (d *decomposer) buildChain(ctx context.Context, t *draft, c *colouring, order []int) error {
	var pairs []ladder.Pair
	var layers []*piece
	addLayer := func(side side, pair ladder.Pair, variables []int, x, y int) {
		p := &piece{seed: d.random.Int(), layout: &layout{}}
		for _, line := range slices.Concat(variables, []int{x, y}) {
			p.layout.lines = append(p.layout.lines, order[line])
		}
		pairs, layers, t.pieces[side] = append(pairs, pair), append(layers, p), append(t.pieces[side], p)
	}
	// The few parts that are no layers are built at the end, while the layers are solved.
	var builds []func() error
	addLater := func(side side, build func() ([]mct.Gate, error)) {
		p := &piece{}
		t.pieces[side] = append(t.pieces[side], p)
		builds = append(builds, func() error {
			gates, err := build()
			p.gates = mct.Relabel(gates, order)
			return err
		})
	}

	for _, side := range sides {
		var waiting gf2.Vector // the second half of the gate before
		var waitingOn []int    // and its variables
		for target := c.top; target >= minScramble; target-- {
			s, controls := c.scrambleAt(target)
			previous, next := controls[s.size], controls[s.size-1]
			before, after := s.halves(reordered(c.gates[side][target], without(allLines(d.lines), target), controls), d.lines-1)
			switch variables := without(controls, previous); {
			case target < c.top:
				addLayer(side, ladder.Pair{before, reordered(waiting, waitingOn, variables)}, variables, target, previous)
			case d.lines <= maxIdleLadderLines || d.params.Effort == job.Fast:
				addLayer(side, ladder.Pair{before, make(gf2.Vector, len(before))}, variables, target, previous)
			default:
				addLater(side, func() ([]mct.Gate, error) { return d.halfGate(ctx, before, variables, target) })
			}
			d.addGates(t, side, mct.Relabel(mct.Relabel(s.gates, controls), order)...)
			waiting, waitingOn = after, without(controls, next)
		}
		addLayer(side, ladder.Pair{c.sharedGate(side), waiting}, waitingOn, minScramble-1, minScramble)
	}
	addLater(left, func() ([]mct.Gate, error) { return d.parityGates(ctx, c) })
	d.addGates(t, left, mct.Relabel(middleGates[0], order)...)
	for i, gates := range middleGates[1:] {
		addLayer(left, ladder.Pair{c.middleLayer(i, 0), c.middleLayer(i, 1)}, allLines(d.lines)[2:], 0, 1)
		d.addGates(t, left, mct.Relabel(gates, order)...)
	}

	builds = slices.Insert(builds, 0, func() error {
		climbs, err := ladder.Solve(ctx, d.lines-2, d.work.ladderVariables, pairs)
		for i, climb := range climbs {
			layers[i].climb = climb
		}
		return err
	})
	return parallel.For(ctx, len(builds), func(_, i int) error { return builds[i]() })
}

// halfGate builds a half that has no partner for a layer.
func (d *decomposer) halfGate(ctx context.Context, f gf2.Vector, controls []int, target int) ([]mct.Gate, error) {
	return singleTargetWith(ctx, f, controls, target, d.params, d.work)
}
