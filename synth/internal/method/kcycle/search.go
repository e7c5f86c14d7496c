package kcycle

// A block is π κ0 π⁻¹, where π takes the block's rows to the kernel's and may do
// anything to all other rows. The paper builds π a row at a time. Here it is built
// a line at a time: first the kernel's core columns are made, each on whichever
// line is nearest, and then every other line is made all ones. A beam search
// chooses the kernel, the roles, the lines and their order.

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// searchBlock returns a cheap circuit for the block. Unless ctx ends, it depends on
// the block, the prices and the effort alone, and a higher effort never gives a dearer one.
func searchBlock(ctx context.Context, b block, kernels []*kernel, lines int, p job.Params) (best []mct.Gate) {
	s := search{params: p, lines: lines, toffoli: toffoliPrice(p)}
	for effort := job.Fast; effort <= p.Effort; effort++ {
		s.params.Effort = effort
		for _, final := range fittest(s.run(b, kernels, job.Pick(effort, 1, 12, 80)), job.Pick(effort, 1, 3, 12)) {
			pi := final.path()
			// Only π is post-processed, so that the two ends stay mirror images for the check.
			// On few lines that could bring in a gate on all of them.
			if effort > job.Fast && lines >= allKindsFrom {
				pi = s.params.Simplify(ctx, pi)
			}
			if gates := slices.Concat(pi, s.placeKernel(final), mct.Inverse(pi)); best == nil || p.Better(gates, best) {
				best = gates
			}
		}
	}
	return best
}

// toffoliPrice is what a Toffoli gate adds to π, where it is mostly half of a Peres gate.
func toffoliPrice(p job.Params) int {
	if p.Metric == circuit.GateCount {
		return 1
	}
	return mct.PeresCost
}

type search struct {
	params  job.Params
	lines   int
	toffoli int
	random  *rand.Rand
}

// state is the block's rows after the first steps of π.
type state struct {
	matrix
	casting *casting
	parent  *state
	gates   []mct.Gate // since the parent
	open    uint32     // the lines that are not final
	placed  uint32     // the lines that hold a goal
	goalAt  [maxCore]uint8

	cost  int // of the whole block so far: the kernel, and π twice
	score int // cost and a guess at what is to come

	span         span // of the open and placed lines, and the constant
	dependent    [circuit.MaxTableLines]uint32
	numDependent int
}

// dependencies are sets of terms whose XOR is 0, one for each line that adds nothing to the span.
func (st *state) dependencies() []uint32 { return st.dependent[:st.numDependent] }

func (st *state) eliminate() {
	st.span.rank, st.numDependent = 0, 0
	st.span.add(newSum(st.ones, constant))
	for _, lines := range [2]uint32{st.placed, st.open} {
		for line := range mct.Lines(lines) {
			if dependency, independent := st.span.add(newSum(st.columns[line], 1<<line)); !independent {
				st.dependent[st.numDependent] = dependency
				st.numDependent++
			}
		}
	}
}

// goal is the next column to make. It is placing until the core is complete.
func (st *state) goal() (goal column, placing bool) {
	if i := bits.OnesCount32(st.placed); i < bits.OnesCount32(st.casting.kernel.core) {
		return st.casting.goals[i], true
	}
	return st.ones, false
}

// lateSteps is how many of the last steps get a wider beam. They have the fewest
// lines to draw on, and their prices differ most.
const lateSteps = 7

// run returns states in which π is complete.
func (s *search) run(b block, kernels []*kernel, width int) []*state {
	s.random = rand.New(rand.NewPCG(3, 3))
	start := state{matrix: newMatrix(b.rows()), open: lineRange(0, s.lines)}
	start.eliminate()
	var beam []*state
	for _, k := range kernels {
		for _, c := range s.castings(&start, k, 24*width, 2*width) {
			st := start
			st.casting, st.cost = c, s.params.Measure(k.gates)
			s.rate(&st)
			beam = append(beam, &st)
		}
	}
	var moves []move
	for left := s.lines; left > 0; left-- {
		if left == min(s.lines, lateSteps) {
			width *= 4
		}
		moves = moves[:0]
		for _, st := range fittest(beam, width) {
			moves = s.appendMoves(moves, st)
		}
		beam = s.advance(moves, 2*width)
	}
	return beam
}

// rate scores a state. Each dimension that the span has beyond the core's takes a Toffoli gate to remove.
func (s *search) rate(st *state) {
	ahead := (s.toffoli + 2) * max(0, st.span.rank-1-bits.OnesCount32(st.casting.kernel.core))
	for _, distance := range st.casting.distances[bits.OnesCount32(st.placed):] {
		ahead += distance
	}
	st.score = st.cost + 2*ahead
}

// fittest keeps the best states, no two of them alike.
func fittest(states []*state, width int) []*state {
	slices.SortStableFunc(states, func(a, b *state) int { return cmp.Compare(a.score, b.score) })
	kept := states[:0]
	for _, st := range states {
		alike := func(other *state) bool { return other.casting == st.casting && other.columns == st.columns }
		if len(kept) < width && !slices.ContainsFunc(kept, alike) {
			kept = append(kept, st)
		}
	}
	return kept
}

// advance makes the most promising moves, with ties broken at random.
func (s *search) advance(moves []move, count int) []*state {
	const indexBits, tieBits = 20, 12
	order := make([]uint64, len(moves))
	for i, m := range moves {
		order[i] = (uint64(m.from.score+2*m.price)<<tieBits|s.random.Uint64N(1<<tieBits))<<indexBits | uint64(i)
	}
	slices.Sort(order)
	states := make([]*state, min(len(moves), count))
	for i := range states {
		m := moves[order[i]&(1<<indexBits-1)]
		st := s.after(m.from, s.gatesFor(m))
		st.open &^= 1 << m.line
		if _, placing := st.goal(); placing {
			st.goalAt[bits.OnesCount32(st.placed)] = uint8(m.line)
			st.placed |= 1 << m.line
		}
		st.eliminate()
		s.rate(st)
		states[i] = st
	}
	return states
}

// after returns a copy of the state with the gates applied.
func (s *search) after(from *state, gates []mct.Gate) *state {
	st := *from
	st.parent, st.gates = from, gates
	st.cost += 2 * s.params.Measure(gates)
	st.apply(gates)
	return &st
}

// path lists all the gates that lead to the state.
func (st *state) path() []mct.Gate {
	if st == nil {
		return nil
	}
	return append(st.parent.path(), st.gates...)
}

// placeKernel returns the kernel on the lines that π has chosen.
func (s *search) placeKernel(final *state) []mct.Gate {
	k := final.casting.kernel
	to := make([]int, s.lines)
	goals, others := final.goalAt[:], slices.Collect(mct.Lines(lineRange(0, s.lines)&^final.placed))
	for line := range to {
		if k.core>>line&1 == 1 {
			to[line], goals = int(goals[0]), goals[1:]
		} else {
			to[line], others = others[0], others[1:]
		}
	}
	middle := mct.Relabel(k.gates, to)
	if final.casting.backwards {
		slices.Reverse(middle)
	}
	return middle
}
