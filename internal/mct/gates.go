package mct

import "slices"

// Lists of gates.

// Relabel returns a copy of the gates with each line i moved to line to[i].
func Relabel(gates []Gate, to []int) []Gate {
	moved := make([]Gate, len(gates))
	for i, g := range gates {
		moved[i] = g.Relabel(to)
	}
	return moved
}

// Inverse returns a reversed copy of the gates, which computes the inverse function.
func Inverse(gates []Gate) []Gate {
	reversed := slices.Clone(gates)
	slices.Reverse(reversed)
	return reversed
}

// Apply returns the image of the row x under the gates, taken in order.
func Apply(gates []Gate, x uint32) uint32 {
	for _, g := range gates {
		x = g.Apply(x)
	}
	return x
}

// Support is the mask of the lines that any of the gates touches.
func Support(gates []Gate) (lines uint32) {
	for _, g := range gates {
		lines |= g.Support()
	}
	return lines
}

// AnyNegative reports whether any of the gates has a negative control.
func AnyNegative(gates []Gate) bool {
	return slices.ContainsFunc(gates, func(g Gate) bool { return g.Negative() != 0 })
}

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

// Unconjugated is what is left between the gates that mirror each other at the two ends.
func Unconjugated(gates []Gate) []Gate {
	for len(gates) > 1 && gates[0] == gates[len(gates)-1] {
		gates = gates[1 : len(gates)-1]
	}
	return gates
}
