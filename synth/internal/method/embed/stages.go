package embed

// Synthesis in stages, each a single-target gate: line ^= f(other lines).
//
// It is the Young-subgroup decomposition with the table's freedom put to use.
// An output goes straight onto a line if no two rows become equal by that, as on
// a constant line they never do. Where no output can, one stage settles a line
// so that both of its halves still have room for what remains: first the
// garbage lines, which need no second stage, and then lines for the outputs.

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// stageBuilder is one attempt. Its rows are those of the table that ask for anything.
type stageBuilder struct {
	*Problem
	*gateBuilder

	rows   []uint32
	points []uint32 // for each row, the values of the lines so far
	values []uint32 // for each row, the outputs
	at     []int32  // for each point, its row, or -1

	gates   []mct.Gate
	homes   []int
	waiting uint32 // the outputs that have no line yet
	open    uint32 // the lines that are not settled
	later   []int  // the outputs whose lines are settled, to be finished last to first
}

// inStages returns a network that begins with the given gates.
func (p *Problem) inStages(ctx context.Context, first []mct.Gate, params job.Params, random *rand.Rand,
	noise float64) (Network, error) {
	s := &stageBuilder{
		Problem:     p,
		gateBuilder: newGateBuilder(ctx, p.lines, p.lines, params, random, noise),
		at:          slices.Repeat([]int32{-1}, 1<<p.lines),
		gates:       slices.Clone(first),
		homes:       make([]int, p.outputs),
		waiting:     mct.Range(0, p.outputs),
		open:        mct.Range(0, p.lines),
	}
	for x := range p.caredRows().Ones() {
		point := mct.Apply(first, uint32(x))
		s.at[point] = int32(len(s.rows))
		s.rows = append(s.rows, uint32(x))
		s.points, s.values = append(s.points, point), append(s.values, p.fitted[x])
	}
	for s.waiting != 0 {
		params.Report(p.outputs-bits.OnesCount32(s.waiting), p.outputs+len(s.later))
		if err := s.advance(); err != nil {
			return Network{}, err
		}
	}
	for i, k := range slices.Backward(s.later) {
		params.Report(p.outputs+len(s.later)-1-i, p.outputs+len(s.later))
		if err := s.finish(k, i == 0); err != nil {
			return Network{}, err
		}
	}
	n := p.ordered(s.gates, s.homes)
	if narrow := p.Narrowed(n); params.Better(narrow.Gates, n.Gates) {
		n = narrow
	}
	return p.trim(n, params), nil
}

// advance settles one more line.
func (s *stageBuilder) advance() error {
	k, line, direct := s.chooseDirect()
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if direct {
		s.homes[k], s.waiting, s.open = line, s.waiting&^(1<<k), s.open&^(1<<line)
		return s.finish(k, s.waiting == 0 && s.later == nil)
	}
	choices := s.waiting
	if bits.OnesCount32(s.open) > bits.OnesCount32(s.waiting) {
		choices = 0 // a garbage line
	}
	return s.halve(choices)
}

// chooseDirect picks an output and an open line that it can go straight onto.
// The outputs that fit the fewest lines go first, and get the lines that fit all.
func (s *stageBuilder) chooseDirect() (output, line int, ok bool) {
	if output, line, ok = s.chooseDone(); ok {
		return output, line, true
	}
	var fits [mct.MaxLines]uint32    // for each line, the outputs that collide nowhere on it
	var collisions [mct.MaxLines]int // for each output, its fewest collisions on a line where rows meet
	for k := range collisions {
		collisions[k] = len(s.rows)
	}
	var lonely uint32 // the lines in which alone no two rows differ
	for line := range mct.Lines(s.open) {
		if s.ctx.Err() != nil {
			return 0, 0, false
		}
		var counts [mct.MaxLines]int
		pairs := 0
		fits[line] = s.waiting
		for row, point := range s.points {
			if other := s.at[point|1<<line]; other >= 0 && int(other) != row {
				same := s.waiting &^ (s.values[row] ^ s.values[other])
				fits[line], pairs = fits[line]&^same, pairs+1
				for k := range mct.Lines(same) {
					counts[k]++
				}
			}
		}
		if pairs == 0 {
			lonely |= 1 << line
			continue
		}
		for k := range mct.Lines(s.waiting) {
			collisions[k] = min(collisions[k], counts[k])
		}
	}
	best := -1.0
	for t := range mct.Lines(s.open) {
		for k := range mct.Lines(fits[t]) {
			// High outputs first suits arithmetic, where they depend on the lines that the low ones take.
			merit := float64(1+k) * (1 + s.noise*4*s.random.Float64())
			if lonely>>t&1 == 1 { // before all others, and the output that collides most elsewhere first
				const first, perCollision = 1000, 100 // each above any merit so far
				merit = (first + merit + perCollision*float64(collisions[k])) * (1 + s.noise*s.random.Float64())
			}
			if t >= s.inputs {
				merit *= 2
			}
			if merit > best {
				best, output, line = merit, k, t
			}
		}
	}
	return output, line, best >= 0
}

// chooseDone finds a waiting output that an open line holds already.
func (s *stageBuilder) chooseDone() (output, line int, ok bool) {
	for line := range mct.Lines(s.open) {
		held := s.waiting
		for row := 0; row < len(s.rows) && held != 0; row++ {
			held &^= s.values[row] ^ -(s.points[row] >> line & 1)
		}
		if held != 0 {
			return bits.TrailingZeros32(held), line, true
		}
	}
	return 0, 0, false
}

// finish puts output k on its home. It uses the output's don't-cares if the rest of the table still fits then.
func (s *stageBuilder) finish(k int, last bool) error {
	home := s.homes[k]
	demands := func(cared func(row int) bool) (all []demand) {
		for row, point := range s.points {
			if cared(row) {
				all = append(all, demand{point, alone, (point>>home^s.values[row]>>k)&1 == 1})
			}
		}
		return all
	}
	var keep uint32
	if last {
		keep = mct.Mask(s.homes)
	}
	some := demands(func(row int) bool { return s.table.Open(s.rows[row])>>k&1 == 0 })
	if last || len(some) < len(s.rows) && s.later == nil {
		gate, err := s.meet(some, home, keep)
		if err != nil {
			return err
		}
		if last || s.refit(k, gate) {
			s.take(gate)
			return nil
		}
	}
	gate, err := s.meet(demands(func(int) bool { return true }), home, 0)
	if err == nil {
		s.take(gate)
	}
	return err
}

// refit fills in the don't-cares of the waiting outputs anew for the state after
// the gate that finishes output k, and reports whether they fit.
func (s *stageBuilder) refit(k int, gate stage) bool {
	// Stand-ins for the waiting outputs: the lowest open lines.
	to := make([]int, s.outputs)
	rest := s.open
	for j := range mct.Lines(s.waiting) {
		to[j], rest = bits.TrailingZeros32(rest), rest&(rest-1)
	}
	m := newMatching(s.lines, len(s.rows), func(row int) (value, open uint32) {
		open = mct.RelabelMask(s.table.Open(s.rows[row])&s.waiting, to)
		return gate.apply(s.points[row])&^s.open | mct.RelabelMask(s.values[row]&s.waiting, to)&^open, open
	})
	m.capacity = 1 << bits.OnesCount32(rest)
	if done, _ := m.complete(s.ctx); !done || slices.Max(m.load) > m.capacity {
		return false
	}
	for row, value := range m.values {
		for j := range mct.Lines(s.waiting) {
			s.values[row] = s.values[row]&^(1<<j) | value>>to[j]&1<<j
		}
	}
	return true
}

// take appends a stage.
func (s *stageBuilder) take(gate stage) {
	s.gates = append(s.gates, gate.gates...)
	for row, point := range s.points {
		s.at[point], s.points[row] = -1, gate.apply(point)
	}
	for row, point := range s.points {
		s.at[point] = int32(row)
	}
}

// ordered returns the network, with CNOT gates at the end that bring the outputs on input lines in order.
func (p *Problem) ordered(gates []mct.Gate, homes []int) Network {
	var inPlace, lines []int
	for k, home := range homes {
		if home < p.inputs {
			inPlace, lines = append(inPlace, k), append(lines, home)
		}
	}
	slices.Sort(lines)
	for i, k := range inPlace {
		if from, to := homes[k], lines[i]; from != to {
			gates = append(gates, mct.CNOT(to, from), mct.CNOT(from, to), mct.CNOT(to, from))
			homes[slices.Index(homes, to)], homes[k] = from, to
		}
	}
	return Network{Gates: gates, Outputs: homes}
}
