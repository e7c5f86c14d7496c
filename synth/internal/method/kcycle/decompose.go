package kcycle

// A plan is a list of blocks whose product, from left to right, is the function.
// An odd function's plan has exactly one block of kind (2), the only kind whose
// kernel touches every line.

import "slices"

// cut takes count disjoint cycles of that width off the front of a cycle, which is their
// product with the remainder: (a b c d e f g) = (a b c)(d e f)(g a d). A remainder of one row is nil.
func cut(cycle []uint32, width, count int) (pieces [][]uint32, remainder []uint32) {
	remainder = slices.Clone(cycle[count*width:])
	for piece := range slices.Chunk(cycle[:count*width], width) {
		pieces, remainder = append(pieces, piece), append(remainder, piece[0])
	}
	if len(remainder) == 1 {
		return pieces, nil
	}
	return pieces, remainder
}

// paperWidth is the length of the cycles that the paper extracts.
const paperWidth = 5

// extract is the paper's 5-cycle extraction. It cuts each long cycle into disjoint
// 5-cycles and a remainder a fifth as long, which is cut in the next round. The
// function is the product of the rounds and then of the short cycles, listed by length.
func extract(cycles [][]uint32) (rounds [][][]uint32, short [paperWidth][][]uint32) {
	for _, cycle := range cycles {
		for round := 0; len(cycle) >= paperWidth; round++ {
			if round == len(rounds) {
				rounds = append(rounds, nil)
			}
			var fives [][]uint32
			fives, cycle = cut(cycle, paperWidth, len(cycle)/paperWidth)
			rounds[round] = append(rounds[round], fives...)
		}
		if cycle != nil {
			short[len(cycle)] = append(short[len(cycle)], cycle)
		}
	}
	return rounds, short
}

// paperPlan pairs the extracted cycles, in the order of the paper's section 3.2.
func paperPlan(cycles [][]uint32) (plan []block) {
	rounds, short := extract(alignTwins(cycles, paperWidth))
	var single []uint32
	pair := func(cycles [][]uint32) {
		var pairs []block
		pairs, single = pairUp(cycles)
		plan = append(plan, pairs...)
	}
	finishSingle := func() {
		if single != nil {
			plan = append(plan, block{single})
		}
	}
	for _, round := range rounds {
		// The 5-cycle that the last round left over can still pair with one that it does not meet.
		i := slices.IndexFunc(round, func(c []uint32) bool { return disjoint(single, c) })
		if single != nil && i >= 0 {
			plan, round = append(plan, block{single, round[i]}), slices.Delete(round, i, i+1)
		} else {
			finishSingle()
		}
		pair(round)
	}
	finishSingle()
	pair(short[3])
	finishSingle()
	pair(short[4])
	twos := short[2]
	switch {
	case single != nil && len(twos) > 0:
		plan, twos = append(plan, block{single, twos[0]}), twos[1:]
	case single != nil:
		plan = append(plan, block{single[:3]}, block{{single[0], single[3]}})
	}
	pair(twos)
	finishSingle()
	return plan
}

// pairUp pairs disjoint cycles of one length, twins first, and returns the one that is left over, if any.
func pairUp(cycles [][]uint32) (pairs []block, single []uint32) {
	twins, others := findTwins(cycles)
	for _, t := range twins {
		pairs = append(pairs, block{t.first, t.second})
	}
	for ; len(others) >= 2; others = others[2:] {
		pairs = append(pairs, block{others[0], others[1]})
	}
	if len(others) == 1 {
		single = others[0]
	}
	return pairs, single
}

func disjoint(a, b []uint32) bool {
	return !slices.ContainsFunc(a, func(row uint32) bool { return slices.Contains(b, row) })
}

// transpositionPlan is the 2-cycle path. A cycle is the product of two
// reflections, so the function is two layers of disjoint transpositions.
func transpositionPlan(cycles [][]uint32, lines int) (plan []block) {
	var first, second [][]uint32
	for _, cycle := range cycles {
		for i, j := 1, len(cycle)-1; i < j; i, j = i+1, j-1 {
			second = append(second, []uint32{cycle[i], cycle[j]})
		}
		for i, j := 0, len(cycle)-1; i < j; i, j = i+1, j-1 {
			first = append(first, []uint32{cycle[i], cycle[j]})
		}
	}
	if lines <= 3 { // a gate on all lines is no dearer than a Toffoli gate
		for _, swap := range slices.Concat(first, second) {
			plan = append(plan, block{swap})
		}
		return plan
	}
	plan, early := pairUp(first)
	later, late := pairUp(second)
	switch {
	case early != nil && late != nil && disjoint(early, late):
		plan = append(plan, block{early, late})
	case early != nil && late != nil:
		// Two transpositions that meet each pair with a third, which is thereby undone.
		spare := []uint32{0, 1}
		for !disjoint(spare, early) || !disjoint(spare, late) {
			spare = []uint32{spare[0] + 2, spare[1] + 2}
		}
		plan = append(plan, block{early, spare}, block{spare, late})
	case early != nil:
		plan = append(plan, block{early})
	case late != nil:
		plan = append(plan, block{late})
	}
	return append(plan, later...)
}
