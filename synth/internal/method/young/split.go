package young

import (
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// side is one end of the circuit. Both halves are built from the outside in,
// so whatever holds for the left with a permutation holds for the right with its inverse.
type side int

const (
	left side = iota
	right
)

var sides = [...]side{left, right}

// remainder is the permutation that is left between the two halves: entry left
// maps inputs to outputs, and entry right maps them back. It is never modified.
type remainder [2][]uint32

func newRemainder(image []uint32) remainder { return remainder{image, mct.InverseValues(image)} }

// after returns what remains once the gates are added to a side.
func (r remainder) after(s side, gates ...mct.Gate) remainder {
	if len(gates) == 0 {
		return r
	}
	moved := make([]uint32, len(r[s]))
	for x, y := range r[s] {
		moved[mct.Apply(gates, uint32(x))] = y
	}
	next := newRemainder(moved)
	return remainder{next[s], next[1-s]}
}

// split writes a remainder as a gate on the target, a permutation that leaves
// the target alone, and another gate on the target.
//
// Join the two inputs that differ only in the target, and the two whose outputs
// do. Every input then lies on a cycle of even length. Colour each cycle
// alternately 0 and 1: the colour is the target's value between the two gates.
// Each cycle can be coloured in two ways.
type split struct {
	remainder remainder
	target    int
	zeros     []uint32   // the inputs of colour 0, cycle after cycle
	ends      []int32    // where each cycle ends in zeros
	seen      gf2.Vector // for findCycles
}

func newSplit(r remainder, target int) *split {
	rows := len(r[left])
	s := &split{remainder: r, target: target, zeros: make([]uint32, 0, rows/2), seen: gf2.NewVector(rows)}
	s.findCycles()
	return s
}

func (s *split) findCycles() {
	image, source, bit := s.remainder[left], s.remainder[right], uint32(1)<<s.target
	s.zeros, s.ends = s.zeros[:0], s.ends[:0]
	clear(s.seen)
	for start := range uint32(len(image)) {
		if start&bit != 0 || s.seen.Bit(int(start)) {
			continue
		}
		for x := start; !s.seen.Bit(int(x &^ bit)); x = source[image[x^bit]^bit] {
			s.seen.Flip(int(x &^ bit))
			s.zeros = append(s.zeros, x)
		}
		s.ends = append(s.ends, int32(len(s.zeros)))
	}
}

func (s *split) cycles() int { return len(s.ends) }

// cycle lists a cycle's inputs of colour 0.
func (s *split) cycle(i int) []uint32 {
	if i == 0 {
		return s.zeros[:s.ends[0]]
	}
	return s.zeros[s.ends[i-1]:s.ends[i]]
}

// recolour exchanges a cycle's colours, which inverts both gates on all its rows.
func (s *split) recolour(i int) {
	cycle := s.cycle(i)
	for k := range cycle {
		cycle[k] ^= 1 << s.target
	}
}

// at is an input as a side sees it: itself on the left, its image on the right.
func (s *split) at(side side, x uint32) uint32 {
	if side == right {
		return s.remainder[left][x]
	}
	return x
}

// fires reports whether the side's gate flips the target of an input of colour 0.
func (s *split) fires(side side, x uint32) bool { return s.at(side, x)>>s.target&1 == 1 }

// firing counts, for each side, the inputs among zeros that its gate fires on.
func (s *split) firing(zeros []uint32) (count [2]int) {
	for _, x := range zeros {
		count[left] += int(x >> s.target & 1)
		count[right] += int(s.remainder[left][x] >> s.target & 1)
	}
	return count
}

// evenOut recolours so that both gates have even weight, if it can, and reports
// whether they have. An odd one would need the full-width gate. Recolouring a
// cycle of odd length changes the parity of both.
func (s *split) evenOut() bool {
	count := s.firing(s.zeros)
	if count[left]%2 != count[right]%2 || count[left]%2 == 0 {
		return count[left]%2 == count[right]%2
	}
	shortest := s.shortestOddCycle()
	if shortest >= 0 {
		s.recolour(shortest)
	}
	return shortest >= 0
}

// shortestOddCycle is -1 if every cycle has an even number of inputs of colour 0.
func (s *split) shortestOddCycle() int {
	shortest := -1
	for i := range s.cycles() {
		if n := len(s.cycle(i)); n%2 == 1 && (shortest < 0 || n < len(s.cycle(shortest))) {
			shortest = i
		}
	}
	return shortest
}

// layout is the lines of a single-target gate: its controls in order, then the target.
// It gathers the row of the gate's truth table that a row of the circuit falls in.
type layout struct {
	gf2.Gatherer
	lines []int
}

func newLayout(controls []int, target int) *layout {
	return &layout{gf2.NewGatherer(controls, len(controls)+1), append(slices.Clip(controls), target)}
}

// function is the truth table of a side's gate, over the layout's controls.
func (s *split) function(side side, l *layout) gf2.Vector {
	f := gf2.NewVector(len(s.zeros))
	for _, x := range s.zeros {
		if s.fires(side, x) {
			f.Flip(int(l.Of(s.at(side, x))))
		}
	}
	return f
}

// inner returns what remains between the two gates.
func (s *split) inner() remainder {
	bit, outer := uint32(1)<<s.target, s.remainder[left]
	image := make([]uint32, len(outer))
	for _, x := range s.zeros {
		image[x&^bit], image[x|bit] = outer[x]&^bit, outer[x^bit]|bit
	}
	return newRemainder(image)
}

// colourFor makes one side's gate fire as seldom as it can. On the last line it then never does.
func (s *split) colourFor(side side) {
	for i := range s.cycles() {
		if cycle := s.cycle(i); 2*s.firing(cycle)[side] > len(cycle) {
			s.recolour(i)
		}
	}
}
