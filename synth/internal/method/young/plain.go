package young

// A plain step takes one line off the remainder with factored gates. The walks
// cost the same for any function, so this is for those that are worth less:
// sparse, of low degree, or on few lines.

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

// plainStep returns nil if no plain step costs less than bound. A bound of 0 takes any.
func (d *decomposer) plainStep(ctx context.Context, from *draft, bound int) (best *draft, err error) {
	for _, target := range d.leastChangedLines(from) {
		controls := mct.Without(mct.First(d.lines), target)
		l := newLayout(controls, target)
		s := newSplit(from.remainder, target)
		for _, busy := range sides {
			s.colourFor(1 - busy)
			if from.free != 1<<target && d.avoidsFullWidth() {
				s.evenOut()
			}
			if bound > 0 && slices.ContainsFunc(sides[:], func(side side) bool {
				return esop.Hopeless(s.function(side, l), len(controls), bound, d.params.Model)
			}) {
				continue
			}
			t := &draft{free: from.free}
			taken := d.take(t, s, [2]*layout{l, l}, func(side side, f gf2.Vector, _ *layout) bool {
				var gates []mct.Gate
				if bound > 0 && t.price >= bound {
					return false
				}
				p := d.params.Part(budget.Fast, max(0, bound-t.price))
				gates, err = esop.Synthesize(ctx, f, controls, target, d.lines, p)
				d.addGates(t, side, gates...)
				return err == nil
			})
			if err != nil && !errors.Is(err, job.ErrGaveUp) {
				return nil, err
			}
			if taken && (bound == 0 || t.price < bound) {
				best, bound = t, t.price
				if bound == 0 {
					return best, nil
				}
			}
		}
	}
	return best, nil
}

// leastChangedLines lists the few free lines that the remainder changes most seldom, or nearly always.
func (d *decomposer) leastChangedLines(t *draft) []int {
	var changes [mct.MaxLines]int
	rows := t.remainder[left]
	for x, y := range rows {
		for differ := uint32(x) ^ y; differ != 0; differ &= differ - 1 {
			changes[bits.TrailingZeros32(differ)]++
		}
	}
	changed := func(line int) int { return min(changes[line], len(rows)-changes[line]) }
	lines := slices.SortedStableFunc(mct.Lines(t.free), func(a, b int) int { return changed(a) - changed(b) })
	return lines[:min(len(lines), d.work.PlainTargets)]
}
