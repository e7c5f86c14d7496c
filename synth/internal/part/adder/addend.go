package adder

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// Addend is an integer polynomial in the values of some lines, modulo a power
// of two. Its summands have distinct cubes, in ascending order.
type Addend []summand

// summand adds its weight when all the lines of its cube are 1.
type summand struct{ cube, weight uint32 }

// maxSummands is the size beyond which a polynomial explains nothing:
// the product of two 8-bit numbers, with room to spare.
const maxSummands = 96

// Interpolate returns the polynomial, modulo 2^size, that has the values on the lines, if it is short.
func Interpolate(values []uint32, lines []int, size int) (h Addend, short bool) {
	values = slices.Clone(values)
	for step := 1; step < len(values); step *= 2 {
		for x := step; x < len(values); x = (x + 1) | step {
			values[x] -= values[x-step]
		}
	}
	for cube, weight := range values {
		weight &= 1<<size - 1
		if weight != 0 {
			h = append(h, summand{mct.RelabelMask(uint32(cube), lines), weight})
			if len(h) > maxSummands {
				return nil, false
			}
		}
	}
	return h, true
}

// Values is the inverse of Interpolate. The lines must be in ascending order.
func (h Addend) Values(lines []int) []uint32 {
	place := mct.Places(lines)
	values := make([]uint32, 1<<len(lines))
	for _, term := range h {
		values[mct.RelabelMask(term.cube, place)] += term.weight
	}
	for step := 1; step < len(values); step *= 2 {
		for x := step; x < len(values); x = (x + 1) | step {
			values[x] += values[x-step]
		}
	}
	return values
}

// mapped changes each weight, and drops those that become 0.
func (h Addend) mapped(change func(weight uint32) uint32) (mapped Addend) {
	for _, term := range h {
		term.weight = change(term.weight)
		if term.weight != 0 {
			mapped = append(mapped, term)
		}
	}
	return mapped
}

func (h Addend) modulo(size int) Addend {
	return h.mapped(func(w uint32) uint32 { return w & (1<<size - 1) })
}

func (h Addend) shifted(places int) Addend {
	return h.mapped(func(w uint32) uint32 { return w >> places })
}

func (h Addend) negated(size int) Addend {
	return h.mapped(func(w uint32) uint32 { return -w & (1<<size - 1) })
}

// Widened extends each weight beyond its size bits in the way that gives it the fewest digits.
func (h Addend) Widened(size int) Addend {
	return h.mapped(func(w uint32) uint32 {
		if negative(w, size) {
			w -= 1 << size
		}
		return w
	})
}

// negative reports that subtracting takes fewer binary digits than adding.
func negative(weight uint32, size int) bool {
	return bits.OnesCount32(-weight&(1<<size-1)) < bits.OnesCount32(weight)
}

// Times multiplies by a line that h does not have.
func (h Addend) Times(cube uint32) Addend {
	h = slices.Clone(h)
	for i := range h {
		h[i].cube |= cube
	}
	return h
}

// minus subtracts summands whose cubes h has too.
func (h Addend) minus(other Addend) Addend {
	h = slices.Clone(h)
	for _, term := range other {
		h[slices.IndexFunc(h, func(t summand) bool { return t.cube == term.cube })].weight -= term.weight
	}
	return h
}

func (h Addend) support() (lines uint32) {
	for _, term := range h {
		lines |= term.cube
	}
	return lines
}

// row is the addend that one ripple of carries can take: gate·(operand + carry).
type row struct {
	gate    uint32 // a cube
	operand []int  // lines, from the lowest bit up
	carry   uint32 // a cube, or 0 for none
}

func (r row) addend() (h Addend) {
	for bit, line := range r.operand {
		h = append(h, summand{r.gate | 1<<line, 1 << bit})
	}
	if r.carry != 0 {
		h = append(h, summand{r.gate | r.carry, 1})
	}
	slices.SortFunc(h, func(a, b summand) int { return cmp.Compare(a.cube, b.cube) })
	return h
}

// longestRow finds, among the binary digits of h's positive weights, the longest row that starts at bit 0.
func (h Addend) longestRow(size int) (longest row) {
	digit := func(term summand, bit int) bool { return term.weight>>bit&1 == 1 && !negative(term.weight, size) }
	for _, first := range h {
		for line := range mct.Lines(first.cube) {
			if !digit(first, 0) {
				break
			}
			r, used := row{gate: first.cube &^ (1 << line), operand: []int{line}}, first.cube
			for bit := 1; bit == len(r.operand); bit++ {
				for _, term := range h {
					extra := term.cube ^ r.gate
					if digit(term, bit) && extra&used == 0 && bits.OnesCount32(extra) == 1 {
						r.operand, used = append(r.operand, bits.TrailingZeros32(extra)), used|extra
						break
					}
				}
			}
			for _, term := range h {
				if extra := term.cube ^ r.gate; digit(term, 0) && extra != 0 && extra&used == 0 {
					r.carry = extra
				}
			}
			if len(r.addend()) > len(longest.addend()) {
				longest = r
			}
		}
	}
	return longest
}
