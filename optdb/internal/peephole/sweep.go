package peephole

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/perm"
	"github.com/revdb/revdb/optdb/internal/three"
)

// sweep takes gates one unit at a time onto a stack, and after each looks for
// a rewrite that ends in the new top. A rewrite puts what it touched back in
// front of the input. So every unit on the stack has been examined with just
// what is below it now, and one sweep reaches a fixed point.
type sweep struct {
	Pass
	three *three.Table
	mixed bool // negative controls may be added

	// random, if set, has the sweep shake the circuit as it goes.
	random *rand.Rand

	stack    []unit
	returned []mct.Gate // gates to take before the input, the next one last
	input    []mct.Gate
	lastWide int // no unit above this height of the stack is wide

	// Scratch space.
	window      window
	forks       []frontier
	replacement []mct.Gate
}

// role is what a sweep does for a circuit. Every role examines a unit only with all that it can reach below it.
type role int

const (
	whole    role = iota
	interior      // of one chunk: the units that cannot reach its start
	seams         // of the chunks in turn: the other units, and those that can reach a change
)

// stepsPerCheck is how often a sweep looks at the context: about every half millisecond.
const stepsPerCheck = 512

// run takes all the gates onto the stack.
func (s *sweep) run(ctx context.Context, gates []mct.Gate, r role) {
	s.input = gates
	minHeight, maxQuiet := 2, math.MaxInt
	switch r {
	case interior:
		minHeight = s.Reach
	case seams:
		maxQuiet = s.Reach
	}
	unshaken := len(gates) // the input that was left at the last shake
	for step, quiet := 1, 0; len(s.input)+len(s.returned) > 0; step++ {
		if step%stepsPerCheck == 0 && maxQuiet >= 0 && ctx.Err() != nil {
			maxQuiet = -1
		}
		quiet++
		if len(s.returned) > 0 {
			quiet = 0
		}
		s.push()
		if quiet > maxQuiet || len(s.stack) < minHeight {
			continue
		}
		if s.merge() || s.optimiseWindows() || s.optimiseShared() {
			quiet = 0
		} else if s.random != nil && len(s.input) < unshaken {
			unshaken = len(s.input)
			s.shake()
		}
	}
}

// push moves the next unit to the stack. It pairs from the left as cost.Model
// does, so the weights of the units add up to the circuit's.
func (s *sweep) push() {
	g := s.take()
	u := unit(g)
	if top := len(s.stack) - 1; top >= 0 && !s.stack[top].isPair() && mct.IsPeres(mct.Gate(s.stack[top]), g) {
		u, s.stack = pair(mct.Gate(s.stack[top]), g), s.stack[:top]
	} else if next, ok := s.peek(); ok && mct.IsPeres(g, next) {
		u = pair(g, s.take())
	} else if u.isWide() {
		s.lastWide = len(s.stack) + 1
	}
	s.stack = append(s.stack, u)
}

func (s *sweep) peek() (g mct.Gate, ok bool) {
	if n := len(s.returned); n > 0 {
		return s.returned[n-1], true
	}
	if len(s.input) > 0 {
		return s.input[0], true
	}
	return 0, false
}

func (s *sweep) take() (g mct.Gate) {
	if n := len(s.returned); n > 0 {
		g, s.returned = s.returned[n-1], s.returned[:n-1]
	} else {
		g, s.input = s.input[0], s.input[1:]
	}
	return g
}

// reachable is the part of the stack that a rewrite can touch.
func (s *sweep) reachable() []unit { return s.stack[max(0, len(s.stack)-s.Reach):] }

// depths is a set of units: bit d stands for the one d places below the top.
type depths uint64

// rewrite replaces the members by the gates. Of the units in between, those in
// before end up in front of the gates, and the others behind them.
func (s *sweep) rewrite(members, before depths, gates []mct.Gate) {
	bottom := len(s.stack) - bits.Len64(uint64(members))
	start := len(s.returned)
	giveBack := func(which depths) {
		for i := bottom; i < len(s.stack); i++ {
			if which>>(len(s.stack)-1-i)&1 == 1 {
				s.returned = s.stack[i].appendTo(s.returned)
			}
		}
	}
	giveBack(before)
	s.returned = append(s.returned, gates...)
	giveBack(^(members | before))
	slices.Reverse(s.returned[start:])
	s.stack = s.stack[:bottom]
}

// weigh adds up the weights of the units that the gates make.
func (s *sweep) weigh(gates []mct.Gate) (weight perm.Weight) {
	for i := 0; i < len(gates); i++ {
		u := unit(gates[i])
		if i+1 < len(gates) && mct.IsPeres(gates[i], gates[i+1]) {
			u = pairFlag
			i++
		}
		weight += s.weight(u)
	}
	return weight
}

func (s *sweep) weight(u unit) perm.Weight {
	if u.isPair() {
		return perm.NewWeight(s.Model.Peres, s.Model.Tie().Peres)
	}
	return perm.NewWeight(s.Model.Gate(mct.Gate(u)), s.Model.Tie().Gate(mct.Gate(u)))
}

// gates returns the stack as a circuit.
func (s *sweep) gates() []mct.Gate {
	count := len(s.stack)
	for _, u := range s.stack {
		count += int(u >> 63)
	}
	gates := make([]mct.Gate, 0, count)
	for _, u := range s.stack {
		gates = u.appendTo(gates)
	}
	return gates
}
