package gf2

import "slices"

// Gatherer takes some bits of a row and puts them in a given order, by one look-up for each half of the row.
type Gatherer struct {
	low, high []uint32
	lowBits   int
}

// NewGatherer returns the gatherer whose bit i is bit from[i] of a row of that many bits.
func NewGatherer(from []int, bits int) Gatherer {
	columns := make([]uint32, bits)
	for place, bit := range from {
		columns[bit] = 1 << place
	}
	return Gatherer{Sums(columns[:bits/2]), Sums(columns[bits/2:]), bits / 2}
}

// Of gathers the bits of a row.
func (g *Gatherer) Of(row uint32) uint32 { return g.low[row&(1<<g.lowBits-1)] | g.high[row>>g.lowBits] }

// Renumbered returns the permutation whose line i is line from[i] of the given one.
func Renumbered(values []uint32, from []int) []uint32 {
	g, moved := NewGatherer(from, len(from)), make([]uint32, len(values))
	for x, y := range values {
		moved[g.Of(uint32(x))] = g.Of(y)
	}
	return moved
}

// Reordered returns a truth table over the lines from, as one over the same lines in the order to.
func (v Vector) Reordered(from, to []int) Vector {
	variables := make([]int, len(to))
	for i, line := range to {
		variables[i] = slices.Index(from, line)
	}
	g, moved := NewGatherer(variables, len(to)), make(Vector, len(v))
	for x := range v.Ones() {
		moved.Flip(int(g.Of(uint32(x))))
	}
	return moved
}
