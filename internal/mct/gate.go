// Package mct is the working vocabulary of the algorithms: a multiple-control
// Toffoli gate packed in one machine word, sets of lines as masks, and permutations as lists of values.
//
// A packed gate reaches MaxLines lines, which covers every truth table. Wider
// circuits exist only as a cascade.Cascade.
package mct

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

const (
	// MaxLines is the number of lines that a packed gate can name.
	MaxLines = 28
	// MaxTableLines is the most lines of a truth table, which then takes 64 MB.
	MaxTableLines = 24
)

// Gate flips its target when every control holds. From the low end the word
// has 28 bits of controls, 28 bits that mark the negative ones among them, and
// 5 bits of target. The top 3 bits are zero. Equal gates are equal words.
type Gate uint64

const (
	lineMask    = 1<<MaxLines - 1
	targetShift = 2 * MaxLines
)

// New returns the gate with a positive control on each line in the mask.
func New(controls uint32, target int) Gate {
	return Gate(controls) | Gate(target)<<targetShift
}

// Mixed returns a gate whose controls in the subset negative fire on 0.
func Mixed(controls, negative uint32, target int) Gate {
	return New(controls, target) | Gate(negative)<<MaxLines
}

// Not returns the gate target ^= 1.
func Not(target int) Gate { return New(0, target) }

// CNOT returns the gate target ^= control.
func CNOT(control, target int) Gate { return New(1<<control, target) }

// Toffoli returns the gate target ^= a & b.
func Toffoli(a, b, target int) Gate { return New(1<<a|1<<b, target) }

// Controls is the mask of all control lines, positive and negative.
func (g Gate) Controls() uint32 { return uint32(g) & lineMask }

// Negative is the mask of the controls that fire on 0.
func (g Gate) Negative() uint32 { return uint32(g>>MaxLines) & lineMask }

// Target is the line that the gate flips.
func (g Gate) Target() int { return int(g>>targetShift) & 31 }

// Support is the mask of the controls and the target.
func (g Gate) Support() uint32 { return g.Controls() | 1<<g.Target() }

// NumControls counts the controls.
func (g Gate) NumControls() int { return bits.OnesCount32(g.Controls()) }

// IsWide reports whether the gate has three controls or more.
func (g Gate) IsWide() bool { return g.NumControls() > 2 }

// Fits reports whether the word is a gate on that many lines.
func (g Gate) Fits(lines int) bool {
	return g == Mixed(g.Controls()&^(1<<g.Target()), g.Negative()&g.Controls(), g.Target()) &&
		g.Support()>>min(lines, MaxLines) == 0
}

// Apply returns the image of the row x.
func (g Gate) Apply(x uint32) uint32 {
	if x&g.Controls() == g.Controls()^g.Negative() {
		x ^= 1 << g.Target()
	}
	return x
}

// Commutes reports a sufficient condition for g and h to trade places: neither
// writes a line that the other reads, or they never fire on the same row.
func (g Gate) Commutes(h Gate) bool {
	gc, hc := g.Controls(), h.Controls()
	return (gc>>h.Target()|hc>>g.Target())&1 == 0 || gc&hc&(g.Negative()^h.Negative()) != 0
}

// IsPeres reports whether two neighbours, in either order, are a Peres pair: a Toffoli
// gate and a CNOT between its two controls, with every control positive.
func IsPeres(g, h Gate) bool {
	if g.NumControls() == 1 {
		g, h = h, g
	}
	return g.Controls() == h.Support() && h.NumControls() == 1 && (g|h).Negative() == 0
}

// Relabel moves each line i of the gate to line to[i].
func (g Gate) Relabel(to []int) Gate {
	return Mixed(RelabelMask(g.Controls(), to), RelabelMask(g.Negative(), to), to[g.Target()])
}

// String writes the gate as "0,-2>3": controls, then the target.
func (g Gate) String() string {
	var controls []string
	for line := range Lines(g.Controls()) {
		controls = append(controls, fmt.Sprintf("%s%d", "-"[:g.Negative()>>line&1], line))
	}
	return fmt.Sprintf("%s>%d", strings.Join(controls, ","), g.Target())
}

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

// FanOut appends a gate with those controls for each of the targets.
func FanOut(gates []Gate, controls, targets uint32) []Gate {
	for target := range Lines(targets) {
		gates = append(gates, New(controls, target))
	}
	return gates
}
