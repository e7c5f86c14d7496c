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
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/topk"
	"github.com/revdb/revdb/synth/internal/job"
)

// searchBlock returns a cheap circuit for the block. Unless ctx ends, it depends on
// the block, the prices and the effort alone, and a higher effort never gives a dearer one.
func searchBlock(ctx context.Context, b block, kernels []*kernel, lines int, p job.Params) []mct.Gate {
	s, best := search{params: p, lines: lines}, cost.Best{Model: p.Model}
	for effort, work := range p.Effort.BlockSearches() {
		s.params.Effort = effort
		for _, final := range bestDistinct(s.run(b, kernels, work.Width), work.Finalists) {
			pi := final.path()
			// Only π is post-processed, so that the two ends stay mirror images for the check.
			// On few lines that could bring in a gate on all of them.
			if work.Simplify && lines >= allKindsFrom {
				pi = s.params.Simplify(ctx, pi)
			}
			best.Offer(slices.Concat(pi, s.placeKernel(final), mct.Inverse(pi)))
		}
	}
	return best.Gates
}

type search struct {
	params job.Params
	lines  int
	random *rand.Rand
	ranked topk.List[*move]
}

// state is the block's rows after the first steps of π.
type state struct {
	matrix
	assignment *assignment
	parent     *state
	gates      []mct.Gate // since the parent
	open       uint32     // the lines that are not final
	placed     uint32     // the lines that hold a goal
	goalAt     [maxCore]uint8

	cost  int // of the whole block so far: the kernel, and π twice
	score int // cost and a guess at what is to come

	span         gf2.Span // of the open and placed lines, and the constant
	dependent    [circuit.MaxTableLines]uint32
	numDependent int
}

// dependencies are sets of terms whose XOR is 0, one for each line that adds nothing to the span.
func (st *state) dependencies() []uint32 { return st.dependent[:st.numDependent] }

func (st *state) eliminate() {
	st.span.Clear()
	st.numDependent = 0
	st.span.AddSum(gf2.NewSum(st.ones, constant))
	for _, lines := range [2]uint32{st.placed, st.open} {
		for line := range mct.Lines(lines) {
			dependency, independent := st.span.AddSum(gf2.NewSum(st.columns[line], 1<<line))
			if !independent {
				st.dependent[st.numDependent] = dependency
				st.numDependent++
			}
		}
	}
}

// goal is the next column to make. It is placing until the core is complete.
func (st *state) goal() (goal column, placing bool) {
	if i := bits.OnesCount32(st.placed); i < bits.OnesCount32(st.assignment.kernel.core) {
		return st.assignment.goals[i], true
	}
	return st.ones, false
}

// lateSteps is how many of the last steps get a wider beam. They have the fewest
// lines to draw on, and their prices differ most.
const lateSteps = 7

// run returns states in which π is complete.
func (s *search) run(b block, kernels []*kernel, width int) []*state {
	s.random = rand.New(rand.NewPCG(3, 3))
	start := state{matrix: newMatrix(b.rows()), open: mct.Range(0, s.lines)}
	start.eliminate()
	const stepsPerAssignment = 12 // of the walk through the roles, for each one that is kept
	var beam []*state
	for _, k := range kernels {
		for _, c := range s.assignments(&start, k, 2*width*stepsPerAssignment, 2*width) {
			st := start
			st.assignment, st.cost = c, s.params.Measure(k.gates)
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
		for _, st := range bestDistinct(beam, width) {
			moves = s.appendMoves(moves, st)
		}
		beam = s.advance(moves, 2*width)
	}
	return beam
}

// rate scores a state. Each dimension that the span has beyond the core's takes a product and about
// two CNOTs to remove. All of π counts twice.
func (s *search) rate(st *state) {
	ahead := s.params.Mix(1, 2) * max(0, st.span.Dimension()-1-bits.OnesCount32(st.assignment.kernel.core))
	for _, distance := range st.assignment.distances[bits.OnesCount32(st.placed):] {
		ahead += distance
	}
	st.score = st.cost + 2*ahead
}

// bestDistinct keeps the best states, no two of them alike.
func bestDistinct(states []*state, width int) []*state {
	slices.SortStableFunc(states, func(a, b *state) int { return cmp.Compare(a.score, b.score) })
	kept := states[:0]
	for _, st := range states {
		alike := func(other *state) bool { return other.assignment == st.assignment && other.columns == st.columns }
		if len(kept) < width && !slices.ContainsFunc(kept, alike) {
			kept = append(kept, st)
		}
	}
	return kept
}

// advance makes the most promising moves, with ties broken at random.
func (s *search) advance(moves []move, count int) (states []*state) {
	const tieBits = 12
	s.ranked.Reset(count)
	for i, m := range moves {
		s.ranked.Offer((m.from.score+2*m.price)<<tieBits|int(s.random.Uint64N(1<<tieBits)), &moves[i])
	}
	for _, m := range s.ranked.Best() {
		st := s.after(m.from, s.gatesFor(*m))
		st.open &^= 1 << m.line
		if _, placing := st.goal(); placing {
			st.goalAt[bits.OnesCount32(st.placed)] = uint8(m.line)
			st.placed |= 1 << m.line
		}
		st.eliminate()
		s.rate(st)
		states = append(states, st)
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
	k := final.assignment.kernel
	to := make([]int, s.lines)
	goals, others := final.goalAt[:], mct.List(mct.Range(0, s.lines)&^final.placed)
	for line := range to {
		if k.core>>line&1 == 1 {
			to[line], goals = int(goals[0]), goals[1:]
		} else {
			to[line], others = others[0], others[1:]
		}
	}
	middle := mct.Relabel(k.gates, to)
	if final.assignment.backwards {
		slices.Reverse(middle)
	}
	return middle
}
