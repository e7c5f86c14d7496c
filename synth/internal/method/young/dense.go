package young

// A dense step takes two lines off the remainder, with gates in the basis of the
// walks. It takes two so that the gates of each side can share one inner walk.
// Many choices are free: the two lines, which lines are inner and in what order,
// a CNOT in front. They are sampled, sifted by estimate, and the best few emitted.

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// parityTries is how many gates are tried in front of a split to make both its gates even.
const parityTries = 8

func (d *decomposer) denseStep(ctx context.Context, from *draft) (*draft, error) {
	seed := d.random.Uint64()
	sample := func(i int) (*draft, error) {
		return d.sampleDense(ctx, from, rand.New(rand.NewPCG(seed, uint64(i))))
	}
	if d.work.Samples == 1 {
		return sample(0)
	}
	// Only prices are kept, since a draft is large and can be sampled again.
	type rated struct{ index, price int }
	ratings := make([]rated, d.work.Samples)
	rate := func(price func(*draft) (int, error)) error {
		err := parallel.For(ctx, len(ratings), func(_, i int) error {
			t, err := sample(ratings[i].index)
			if err == nil {
				ratings[i].price, err = price(t)
			}
			return err
		})
		slices.SortStableFunc(ratings, func(a, b rated) int { return cmp.Compare(a.price, b.price) })
		return err
	}
	for i := range ratings {
		ratings[i].index = i
	}
	if err := rate(func(t *draft) (int, error) { return t.price, nil }); err != nil {
		return nil, err
	}
	ratings = ratings[:d.work.Finalists]
	if len(ratings) == 1 {
		return sample(ratings[0].index)
	}
	if err := rate(func(t *draft) (int, error) { return d.measure(ctx, t) }); err != nil {
		return nil, err
	}
	best, err := sample(ratings[0].index)
	if err == nil {
		_, err = d.measure(ctx, best)
	}
	return best, err
}

// measure emits a draft with a narrow beam and returns what it costs.
func (d *decomposer) measure(ctx context.Context, t *draft) (total int, err error) {
	for _, pieces := range t.pieces {
		for _, p := range pieces {
			if err := p.Emit(ctx, d.params, d.work.TrialWidth); err != nil {
				return 0, err
			}
		}
		total += d.params.Measure(single.Join(pieces...))
	}
	return total, nil
}

func (d *decomposer) sampleDense(ctx context.Context, from *draft, random *rand.Rand) (*draft, error) {
	t := &draft{remainder: from.remainder, free: from.free}
	everyLine := uint32(1)<<d.lines - 1
	free, fixed := mct.Shuffled(t.free, random), mct.Shuffled(everyLine&^t.free, random)
	targets, free := free[:min(2, len(free))], free[min(2, len(free)):]

	// The other target is an outer line of each gate; these are the rest. Free
	// ones let the colours reach every top term, and fixed ones keep the linear
	// system small.
	count := d.walker.Outer + 1 - len(targets)
	freeCount := min(count, len(free))
	for freeCount > max(0, count-len(fixed)) && d.expectedCycles(len(fixed)+1)>>(count-freeCount) > d.recolourer.limit {
		freeCount--
	}
	outer := slices.Concat(free[:freeCount], fixed[:count-freeCount])
	inner := everyLine &^ mct.Mask(outer) &^ mct.Mask(targets)
	innerOrder := [2][]int{mct.Shuffled(inner, random), mct.Shuffled(inner, random)}
	priority := priority{favoured: side(random.IntN(2)), other: random.IntN(2)}
	if len(free) == 0 { // the middle gate goes on the left, so the right has no walk to share
		priority.favoured = right
	}

	reach := everyLine
	for i, target := range targets {
		s := d.evenSplit(t, target, reach, random)
		reach &^= inner // the inner lines are out on their walk between the two gates

		outer, freeOuter := outer, freeCount
		if len(targets) == 2 && i == 0 {
			outer, freeOuter = slices.Concat(targets[1:], outer), freeCount+1
		} else if len(targets) == 2 {
			outer = slices.Concat(outer, targets[:1])
		}
		var layouts [2]*layout
		for _, side := range sides {
			layouts[side] = newLayout(slices.Concat(innerOrder[side], outer), target)
		}
		if t.free == 1<<target {
			s.colourFor(right)
		} else if err := d.recolourer.spend(ctx, s, layouts, freeOuter, priority); err != nil {
			return nil, err
		} else if d.avoidsFullWidth() {
			s.evenOut()
		}
		d.take(t, s, layouts, func(side side, f gf2.Vector, l *layout) bool {
			d.addExpansion(t, side, f, l, random.Int())
			return true
		})
	}
	return t, nil
}

// expectedCycles is about the number of cycles in a split of a random remainder with that many fixed lines.
// Each of their values has a permutation of its own, whose cycles grow with the logarithm of its rows.
func (d *decomposer) expectedCycles(fixed int) int {
	return int((1 + 0.6*float64(max(0, d.lines-1-fixed))) * math.Pow(2, float64(fixed)))
}

// evenSplit splits the remainder. Half the time the two gates differ in parity
// whatever the colours; a CNOT in front, within reach, deals the cycles anew.
func (d *decomposer) evenSplit(t *draft, target int, reach uint32, random *rand.Rand) *split {
	s := newSplit(t.remainder, target)
	movable := t.free & reach &^ (1 << target)
	// With many samples, most deal anew even if they need not, for the sake of variety.
	if movable == 0 || !d.avoidsFullWidth() || s.evenOut() && (d.work.Samples == 1 || random.IntN(4) == 0) {
		return s
	}
	for range parityTries {
		onto := mct.Shuffled(movable, random)[0]
		side, gate := side(random.IntN(2)), mct.CNOT(mct.Shuffled(reach&^(1<<onto), random)[0], onto)
		if dealt := newSplit(t.remainder.after(side, gate), target); dealt.evenOut() {
			d.addGates(t, side, gate)
			return dealt
		}
	}
	return s
}

func (d *decomposer) addExpansion(t *draft, s side, f gf2.Vector, l *layout, seed int) {
	if f.First() < 0 {
		return
	}
	p := d.walker.Piece(f, l.lines, seed)
	t.pieces[s] = append(t.pieces[s], p)
	t.price += d.walker.Estimate(p)
}
