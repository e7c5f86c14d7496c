package mct

import "iter"

// A permutation is the list of its values.

// Values lists the image of each row of that many lines under the gates.
func Values(gates []Gate, lines int) []uint32 {
	values := make([]uint32, 1<<lines)
	for x := range values {
		values[x] = Apply(gates, uint32(x))
	}
	return values
}

// InverseValues lists the row that a permutation takes to each value.
func InverseValues(values []uint32) []uint32 {
	rows := make([]uint32, len(values))
	for x, y := range values {
		rows[y] = uint32(x)
	}
	return rows
}

// Cycles yields the cycles of a permutation that have two rows or more, each from its least row.
// One cycle makes way for the next.
func Cycles(values []uint32) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		seen := make([]bool, len(values))
		var cycle []uint32
		for start := range values {
			cycle = cycle[:0]
			for x := uint32(start); !seen[x]; x = values[x] {
				seen[x], cycle = true, append(cycle, x)
			}
			if len(cycle) > 1 && !yield(cycle) {
				return
			}
		}
	}
}

// Moved counts the rows that a permutation does not leave in place.
func Moved(values []uint32) (rows int) {
	for x, y := range values {
		if uint32(x) != y {
			rows++
		}
	}
	return rows
}
