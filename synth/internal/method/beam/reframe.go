package beam

import (
	"context"
	"math"
	"math/bits"

	"github.com/revdb/revdb/internal/hash"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/internal/topk"
	"github.com/revdb/revdb/synth/internal/job"
)

// reframe searches for the circuit of the chain with the fewest NOT and CNOT
// gates and the most Peres pairs. It returns that or the known circuit,
// whichever is better, and the work done.
//
// A beam of frames sweeps along the chain from each end. Between two shears it
// takes affine gates until the next one is plain, looking ahead to those that
// follow. The circuit changes from one sweep to the other at the cheapest frame that both have visited.
func reframe(ctx context.Context, c chain, known []mct.Gate, width int, salt uint64, p job.Params) ([]mct.Gate, int) {
	sweeps := [2]*sweep{{chain: c}, {chain: c.reversed()}}
	err := parallel.ForBatches(ctx, 2, 1+64/width, func(_, i int) {
		sweeps[i].width, sweeps[i].salt, sweeps[i].params = width, salt, p
		sweeps[i].run(ctx)
	})
	if err != nil {
		return known, 0
	}
	forward, backward := sweeps[0], sweeps[1]
	gates, least := known, int32(math.MaxInt32)
	for i, v := range backward.visits {
		j, met := forward.visited[place(v.frame.of(c.start), len(c.shears)-int(v.gap))]
		if met && v.cost+forward.visits[j].cost < least {
			least = v.cost + forward.visits[j].cost
			gates = append(mct.Inverse(forward.backFrom(j)), backward.backFrom(int32(i))...)
		}
	}
	if p.Better(known, gates) {
		gates = known
	}
	visitWork := 45*c.lines*c.lines + 700 // nanoseconds: rating each CNOT, and storing the frame
	return gates, (len(forward.visits) + len(backward.visits)) * visitWork
}

// sweep is the beam search from one end of a chain.
type sweep struct {
	chain
	width  int
	salt   uint64
	params job.Params

	visits  []visit
	visited map[uint64]int32 // the cheapest visit to each place
	offers  topk.Keys
}

// visit is a frame reached in the gap before a shear, and how.
type visit struct {
	frame  frame
	gates  [2]mct.Gate
	count  uint8 // of gates
	gap    int32
	cost   int32
	before int32
}

// place is a hash of a frame in a gap.
func place(f frame, gap int) uint64 {
	return hash.Mix(hash.Mix(f.vectors) + uint64(gap)<<8 + uint64(f.offset))
}

// backFrom lists the gates that led to a visit, the latest first.
func (s *sweep) backFrom(i int32) []mct.Gate {
	gates := []mct.Gate{}
	for ; i > 0; i = s.visits[i].before {
		gates = append(gates, mct.Inverse(s.visits[i].gates[:s.visits[i].count])...)
	}
	return gates
}

const (
	gateScore = 256 // the score of one affine gate
	// slack is how far behind the best way across a gap the beam still follows others.
	slack = gateScore
)

var (
	// shearWeights score half a gate of distance to each of the next shears.
	shearWeights = [...]int{150, 70, 30}
	// endWeights score the distance to the identity, by the number of shears before it.
	endWeights = [...]int{20, 12, 7, 4, 2, 1}
)

// outlook is what lies ahead of a frame, as the lines see it.
type outlook struct {
	frame, identity frame
	shears          [3]shear
	count           int
	endWeight       int
}

func (s *sweep) outlook(f frame, gap int) outlook {
	ahead := s.shears[gap:]
	o := outlook{frame: f, identity: identityFrame(s.lines), count: min(len(ahead), len(shearWeights))}
	for i := range o.count {
		o.shears[i] = f.view(ahead[i])
	}
	if len(ahead) < len(endWeights) {
		o.endWeight = endWeights[len(ahead)]
	}
	return o
}

// scoreAfterCNOT estimates the gates still to come.
func (o *outlook) scoreAfterCNOT(control, target uint) (score int) {
	for i, s := range o.shears[:o.count] {
		score += shearWeights[i] * s.afterCNOT(control, target).distance()
	}
	if o.endWeight > 0 {
		score += o.endWeight * o.frame.afterCNOT(control, target).distance(o.identity)
	}
	return score
}

// scoreAfterNots estimates the gates still to come after NOT gates on the lines in the mask.
func (o *outlook) scoreAfterNots(mask uint8) (score int) {
	for i, s := range o.shears[:o.count] {
		s.point ^= mask
		score += shearWeights[i] * s.distance()
	}
	f := o.frame
	f.offset ^= mask
	return score + o.endWeight*f.distance(o.identity)
}

func (s *sweep) run(ctx context.Context) {
	s.visited = make(map[uint64]int32, 4*s.width*(len(s.shears)+1))
	arrivals := []visit{{frame: s.start}}
	for gap := 0; gap <= len(s.shears) && len(arrivals) > 0; gap++ {
		arrivals = s.cross(ctx, gap, arrivals)
	}
}

// admit records a visit unless its place was reached as cheaply before.
func (s *sweep) admit(v visit) {
	at := place(v.frame, int(v.gap))
	if i, seen := s.visited[at]; !seen || v.cost < s.visits[i].cost {
		s.visited[at] = int32(len(s.visits))
		s.visits = append(s.visits, v)
	}
}

// cross takes the best arrivals across a gap, and returns the arrivals in the next.
func (s *sweep) cross(ctx context.Context, gap int, arrivals []visit) (next []visit) {
	s.offers.Reset(2 * s.width)
	for i, v := range arrivals {
		o := s.outlook(v.frame, gap)
		s.offer(int(v.cost)*gateScore+o.scoreAfterNots(0), i, 0)
	}
	first := len(s.visits)
	for _, key := range s.offers.Sorted() {
		if len(s.visits) < first+s.width {
			s.admit(arrivals[key>>8&(1<<24-1)])
		}
	}
	limit := math.MaxInt32
	for round := 0; round < s.lines*s.lines && first < len(s.visits) && ctx.Err() == nil; round++ {
		s.offers.Reset(2 * s.width)
		for i := first; i < len(s.visits); i++ {
			v := &s.visits[i]
			o := s.outlook(v.frame, gap)
			if o.count == 0 && v.frame == o.identity {
				return nil
			}
			if o.count > 0 && o.shears[0].distance() == 0 {
				next = s.pass(next, int32(i), o.shears[0])
				limit = min(limit, int(v.cost)*gateScore+o.scoreAfterNots(0)+slack)
			}
			base := int(v.cost+1) * gateScore
			for target := range uint(s.lines) {
				for control := range uint(s.lines) {
					score := base
					if control == target {
						score += o.scoreAfterNots(1 << target)
					} else {
						score += o.scoreAfterCNOT(control, target)
					}
					if score <= limit {
						s.offer(score, i-first, control<<3|target)
					}
				}
			}
		}
		last := len(s.visits)
		for _, key := range s.offers.Sorted() {
			if len(s.visits) == last+s.width {
				break
			}
			before, control, target := first+int(key>>8&(1<<24-1)), int(key>>3&7), int(key&7)
			g := mct.New(1<<control&^(1<<target), target)
			v := &s.visits[before]
			s.admit(visit{v.frame.after(g), [2]mct.Gate{g}, 1, v.gap, v.cost + 1, int32(before)})
		}
		first = last
	}
	return next
}

// offer considers a move from a state. Ties are many, so chance breaks them.
func (s *sweep) offer(score, state int, move uint) {
	low := uint64(state)<<8 | uint64(move)
	s.offers.Offer(uint64(score)<<40 | hash.Mix(low+s.salt)>>56<<32 | low)
}

// pass adds the arrivals from a visit where the next shear is plain: by its gate alone, and in each Peres pair.
func (s *sweep) pass(arrivals []visit, from int32, seen shear) []visit {
	v := s.visits[from]
	gate := seen.gate()
	arrive := func(f frame, price int, gates ...mct.Gate) {
		to := visit{frame: f, count: uint8(len(gates)), gap: v.gap + 1, cost: v.cost + int32(price), before: from}
		copy(to.gates[:], gates)
		arrivals = append(arrivals, to)
	}
	// Every circuit for the chain has the same gate here, so only the discount of a pair counts, in CNOTs.
	past := v.frame.past(seen)
	arrive(past, (s.params.Toffoli-s.params.Product)/s.params.CNOT, gate)
	if seen.controls == 2 && s.params.PeresPays() {
		a, b := uint(bits.TrailingZeros8(seen.support())), uint(bits.Len8(seen.support())-1)
		for _, pair := range [2][2]uint{{a, b}, {b, a}} {
			cnot := mct.CNOT(int(pair[0]), int(pair[1]))
			arrive(past.afterCNOT(pair[0], pair[1]), 0, gate, cnot)
			arrive(v.frame.afterCNOT(pair[0], pair[1]).past(seen.afterCNOT(pair[0], pair[1])), 0, cnot, gate)
		}
	}
	return arrivals
}
