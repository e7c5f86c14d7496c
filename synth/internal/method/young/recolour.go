package young

// Spending the colours. Each cycle of a split is a free bit, and late splits have
// very many. Recolouring a cycle adds a fixed vector to the coefficients of both
// gates, so Gaussian elimination can clear as many coefficients as there are
// cycles. It clears the dearest: first the top terms, which need wide gates,
// then whole views from the far end of the walk.

import (
	"context"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/part/walk"
)

// recolourer holds what spending colours needs to know of a plan.
type recolourer struct {
	plan *walk.Plan
	// limit is the most cycles that are eliminated together. Time grows with its cube.
	limit int
	// signature[b] is what the inner row b adds to an inner function's dearest
	// coefficients: bit 0 is the top term, and the plan's probes follow.
	signature []gf2.Vector
	words     int
	viewEnds  []int // in a signature, for the views that it covers whole
	rowsOf    [][]int
}

func newRecolourer(plan *walk.Plan, limit int) *recolourer {
	probes, ends := plan.Probes()
	probes = probes[:min(len(probes), limit)]
	r := &recolourer{plan: plan, limit: limit, words: len(probes)/64 + 1}
	for range 1 << plan.Inner {
		signature := make(gf2.Vector, r.words)
		signature.Flip(0)
		r.signature = append(r.signature, signature)
	}
	for k, probe := range probes {
		for b := range probe.Ones() {
			r.signature[b].Flip(1 + k)
		}
	}
	for _, end := range ends {
		if end <= len(probes) {
			r.viewEnds = append(r.viewEnds, 1+end)
		}
	}
	for a := range 1 << plan.Outer {
		r.rowsOf = append(r.rowsOf, plan.RowsOf(a))
	}
	return r
}

// priority says which coefficients to clear after the top terms.
type priority struct {
	favoured side // most go to this side's views
	other    int  // the number of views that the other side gets first
}

// spend recolours s. The outer lines of both layouts start with the same
// freeOuter lines that are not yet fixed, and go on with the same fixed ones.
func (r *recolourer) spend(ctx context.Context, s *split, layouts [2]*layout, freeOuter int, first priority) error {
	if s.cycles() <= r.limit {
		all := make([]int, s.cycles())
		for i := range all {
			all[i] = i
		}
		r.eliminate(s, layouts, all, 1<<r.plan.Outer, r.rowsOf, first)
		return nil
	}
	// A cycle stays within one value of the fixed lines, so those among the
	// outer lines cut the system into independent groups.
	groups := make([][]int, 1<<(r.plan.Outer-freeOuter))
	for i := range s.cycles() {
		group := layouts[left].Of(s.cycle(i)[0]) >> (r.plan.Inner + freeOuter)
		groups[group] = append(groups[group], i)
	}
	rowsOf := make([][]int, 1<<r.plan.Outer)
	for a := range rowsOf {
		rowsOf[a] = []int{a & (1<<freeOuter - 1)}
	}
	return parallel.For(ctx, len(groups), func(_, group int) error {
		r.eliminate(s, layouts, groups[group], 1<<freeOuter, rowsOf, first)
		return nil
	})
}

// eliminate recolours some of the cycles. It works on vectors with a signature
// for each side and row, followed by a mark for each cycle that went into them.
func (r *recolourer) eliminate(s *split, layouts [2]*layout, cycles []int, rows int, rowsOf [][]int, first priority) {
	used := min(len(cycles), r.limit)
	offset := func(side side, row int) int { return (int(side)*rows + row) * r.words }
	marks := 2 * rows * r.words
	size := marks + used/64 + 1
	memory := make(gf2.Vector, (used+1)*size)
	current, changes := memory[:size], make([]gf2.Vector, used)
	for k, i := range cycles {
		// Cycles are taken evenly, since neighbours in the list touch too few inner rows.
		var change gf2.Vector
		if slot := k * used / len(cycles); changes[slot] == nil {
			change = memory[(slot+1)*size:][:size]
			change.Flip(64*marks + slot)
			changes[slot], cycles[slot] = change, i
		}
		for _, x := range s.cycle(i) {
			for _, side := range sides {
				at := layouts[side].Of(s.at(side, x))
				signature, fires := r.signature[at&(1<<r.plan.Inner-1)], s.fires(side, x)
				for _, row := range rowsOf[at>>r.plan.Inner] {
					if change != nil {
						change[offset(side, row):][:r.words].Add(signature)
					}
					if fires {
						current[offset(side, row):][:r.words].Add(signature)
					}
				}
			}
		}
	}
	clearBits := func(side side, from, to int) {
		for row := range rows {
			for bit := from; bit < to && len(changes) > 0; bit++ {
				changes = clearBit(current, changes, 64*offset(side, row)+bit)
			}
		}
	}
	clearViews := func(side side, count int) {
		from := 1
		for _, end := range r.viewEnds[:min(count, len(r.viewEnds))] {
			clearBits(side, from, end)
			from = end
		}
	}
	clearBits(1-first.favoured, 0, 1)
	clearBits(first.favoured, 0, 1)
	clearViews(1-first.favoured, first.other)
	clearViews(first.favoured, len(r.viewEnds))
	for slot := range current[marks:].Ones() {
		s.recolour(cycles[slot])
	}
}

// clearBit spends one of the changes on clearing a bit of current for good, and returns the others.
func clearBit(current gf2.Vector, changes []gf2.Vector, bit int) []gf2.Vector {
	first := slices.IndexFunc(changes, func(change gf2.Vector) bool { return change.Bit(bit) })
	if first < 0 {
		return changes
	}
	pivot := changes[first]
	for _, change := range changes[first+1:] {
		if change.Bit(bit) {
			change.Add(pivot)
		}
	}
	if current.Bit(bit) {
		current.Add(pivot)
	}
	changes[first] = changes[0]
	return changes[1:]
}
