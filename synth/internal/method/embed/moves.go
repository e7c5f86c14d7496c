package embed

// The moves of the beam search, and their ranking by substitution alone.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/hash"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/topk"
)

// move is one gate, or the two of a Peres pair.
type move struct {
	pair  [2]mct.Gate
	count int
}

func one(g mct.Gate) move    { return move{[2]mct.Gate{g}, 1} }
func two(g, h mct.Gate) move { return move{[2]mct.Gate{g, h}, 2} }

func (m *move) gates() []mct.Gate { return m.pair[:m.count] }

// offer is a move from a state.
type offer struct {
	from *state
	move move
}

// An offer is ranked by the weight that its move is expected to leave, and then by that many bits of noise.
const noiseBits = 10

// term is a monomial in the polynomial of an output.
type term struct {
	monomial, overwritten uint32
	output                uint16
}

// scorer holds one state's polynomials, so that a substitution can be weighed and taken back.
type scorer struct {
	// present is -1 in the slot of each term, and 0 elsewhere. A collision only blurs a rank.
	present [1 << 16]int8
	// factors has, for each line, the terms that are multiplied by whatever a gate adds to it.
	factors         [mct.MaxLines][]term
	terms, combined []term
	tried           []uint32
}

// load puts a state in the scorer. The caller takes it out again by toggling the terms.
func (b *beam) load(s *state) {
	for line := range b.lines {
		b.factors[line] = b.factors[line][:0]
	}
	b.terms = b.terms[:0]
	for _, k := range s.order[:s.known] {
		p := s.rest[k]
		t := term{0, s.overwritten[k], uint16(k)}
		b.factors[s.homes[k]] = append(b.factors[s.homes[k]], t)
		for _, monomial := range p {
			t.monomial = monomial
			b.terms = append(b.terms, t)
			for line := range mct.Lines(monomial & (1<<b.lines - 1)) {
				t.monomial = monomial &^ (1 << line)
				b.factors[line] = append(b.factors[line], t)
			}
		}
	}
	b.flip(b.terms, 0)
}

func (t term) slot(controls uint32) uint16 { return slot(t.monomial|controls) + t.output*0x3779 }

// flip adds each term times the controls. A second call undoes it.
func (b *beam) flip(terms []term, controls uint32) {
	for _, t := range terms {
		b.present[t.slot(controls)] ^= -1
	}
}

// toggle is flip that returns the change of weight.
func (b *beam) toggle(terms []term, controls uint32) (change int) {
	for _, t := range terms {
		monomial, entry := t.monomial|controls, &b.present[t.slot(controls)]
		weight, overwritten := b.plain.of(monomial), b.overwritten.of(monomial)
		if monomial&t.overwritten != 0 {
			weight = overwritten
		}
		change += weight * int(*entry|1)
		*entry ^= -1
	}
	b.work += 15 + 4*len(terms)
	return change
}

// offerMoves enters the moves from a state that has cost that much so far among the offers.
func (b *beam) offerMoves(s *state, cost, bound int) {
	b.load(s)
	defer b.flip(b.terms, 0)
	var closed topk.List[offer] // takes nothing
	list := func(price int) *topk.List[offer] {
		if cost+price >= bound {
			return &closed
		}
		if b.offers[cost+price] == nil {
			b.offers[cost+price] = topk.New[offer](6*b.width + 8) // most lead to states that were seen
		}
		return b.offers[cost+price]
	}
	watch := s.collisions > 0 || s.known < len(s.order) && b.countsCollisions()
	if watch {
		b.collisions(s, true)
	}
	offerTo := func(l *topk.List[offer], change int, m move) {
		if b.mirrored {
			l = list(b.mirroredPrice(m, bound))
		}
		if watch {
			collisions := s.collisions
			for _, g := range m.gates() {
				collisions += int(b.effects[g.Target()][g.Controls()])
			}
			change += b.weighCollisions(collisions) - b.weighCollisions(s.collisions)
		}
		if rank := max(0, s.weight+change) << noiseBits; l.Admits(rank) {
			b.salt = hash.Mix(b.salt + hash.Golden)
			b.work += 60
			l.Offer(rank|int(b.salt>>(64-noiseBits)), offer{s, m})
		}
	}
	var bySize [circuit.MaxTableLines]*topk.List[offer]
	offerGate := func(controls uint32, target int) {
		g := mct.New(controls, target)
		size := g.NumControls()
		if bySize[size] == nil {
			bySize[size] = list(b.params.Gate(g))
		}
		change := b.toggle(b.factors[target], controls)
		b.flip(b.factors[target], controls)
		offerTo(bySize[size], change, one(g))
	}
	all := uint32(1)<<b.lines - 1
	for target, factors := range b.factors[:b.lines] {
		if len(factors) == 0 && s.collisions == 0 {
			continue
		}
		others := all &^ (1 << target)
		offerGate(0, target)
		for first := range mct.Lines(others) {
			offerGate(1<<first, target)
			for second := range mct.Lines(others & (1<<first - 1)) {
				offerGate(1<<first|1<<second, target)
			}
		}
		// A wider gate must cancel a term.
		b.tried = b.tried[:0]
		if s.collisions > 0 {
			for controls, effect := range b.effects[target] {
				if effect < 0 && uint32(controls)&^others == 0 && bits.OnesCount(uint(controls)) > 2 {
					offerGate(uint32(controls), target)
				}
			}
		}
		for _, factor := range factors {
			p := s.rest[factor.output]
			b.work += len(p)
			for _, monomial := range p {
				controls := monomial &^ factor.monomial
				cancels := factor.monomial&^monomial == 0 && controls&^others == 0
				if cancels && bits.OnesCount32(controls) > 2 && !slices.Contains(b.tried, controls) {
					b.tried = append(b.tried, controls)
					offerGate(controls, target)
				}
			}
		}
	}
	if b.params.PeresPays() {
		peres := list(b.params.Peres)
		b.weighPeres(func(change int, m move) { offerTo(peres, change, m) })
	}
}

// mirroredPrice is what a move adds to an oracle, or the bound if it has no place in one.
func (b *beam) mirroredPrice(m move, bound int) int {
	var undone move
	for _, g := range m.gates() {
		readsY := g.Controls()>>b.inputs != 0
		if readsY && (g.Target() < b.inputs || m.count > 1 || g.NumControls() > 1) {
			return bound
		}
		if readsY || g.Target() < b.inputs {
			undone.pair[undone.count] = g
			undone.count++
		}
	}
	b.work += 40
	return b.params.Measure(m.gates()) + b.params.Measure(undone.gates())
}

// weighPeres yields each Peres pair with its change of weight.
func (b *beam) weighPeres(yield func(change int, m move)) {
	all := uint32(1)<<b.lines - 1
	for sum, moved := range b.factors[:b.lines] {
		for control := range mct.Lines(all &^ (1 << sum)) {
			cnot, both := mct.CNOT(control, sum), uint32(1<<control|1<<sum)
			base := b.toggle(moved, 1<<control)
			for target := range mct.Lines(all &^ both) {
				if len(b.factors[target]) == 0 {
					continue
				}
				factors := append(b.combined[:0], b.factors[target]...)
				for _, t := range moved {
					if t.monomial>>target&1 == 1 {
						t.monomial = t.monomial&^(1<<target) | 1<<control
						factors = append(factors, t)
					}
				}
				b.combined = factors
				b.work += 10 + len(moved)
				toffoli := mct.New(both, target)
				change := base + b.toggle(factors, both)
				yield(change, two(cnot, toffoli))
				// Before the CNOT, the product of the two lines differs by the control.
				yield(change+b.toggle(factors, 1<<control), two(toffoli, cnot))
				b.flip(factors, 1<<control)
				b.flip(factors, both)
			}
			b.flip(moved, 1<<control)
		}
	}
}
