package peephole

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// merge moves the top gate down past the units that it commutes with, to one
// that it cancels, pairs or merges with. These rules hold for gates of any width.
func (s *sweep) merge() bool {
	units := s.reachable()
	top := len(units) - 1
	if units[top].isPair() {
		return false
	}
	g := mct.Gate(units[top])
	for i := top - 1; i >= 0; i-- {
		u := units[i]
		h := mct.Gate(u)
		if !u.isPair() {
			gates, ok := s.combine(h, g)
			if ok && s.weigh(gates) < s.weight(units[top])+s.weight(u) {
				s.rewrite(1|1<<(top-i), 0, gates)
				return true
			}
			if !g.Commutes(h) {
				break
			}
		} else if !u.commutes(units[top]) {
			break
		}
	}
	return false
}

// combine returns another circuit for g followed by h, if a rule gives one.
func (s *sweep) combine(g, h mct.Gate) (gates []mct.Gate, ok bool) {
	gates = s.replacement[:0]
	if g == h {
		return gates, true
	}
	if mct.IsPeres(g, h) {
		return append(gates, g, h), true
	}
	both, opposed := g.Controls()&h.Controls(), g.Negative()^h.Negative()
	if both == 0 && !s.mixed || (g.Controls()>>h.Target()|h.Controls()>>g.Target())&1 == 1 {
		return nil, false
	}
	// From here the two commute. With K the controls that they share, g is on K·A and h on K·B.
	if g.NumControls() > h.NumControls() {
		g, h = h, g
	}
	a, b := g.Controls()&^both, h.Controls()&^both
	switch opposed &= both; {
	case opposed != 0:
		// K·x ⊕ K·¬x = K
		ok = g.Target() == h.Target() && a|b == 0 && bits.OnesCount32(opposed) == 1
		return append(gates, restrict(g, both&^opposed, g.Target())), ok
	case g.Target() != h.Target():
		// The change that g makes to its target is K, so copying that under B, before and after, leaves K·B.
		copied := restrict(h, b, h.Target()) | mct.New(1<<g.Target(), 0)
		return append(gates, copied, g, copied), a == 0
	case bits.OnesCount32(a) == 1:
		// K·a ⊕ K·B = K·(a ⊕ B)
		add := restrict(h, b, bits.TrailingZeros32(a))
		return append(gates, add, g, add), true
	case a == 0 && bits.OnesCount32(b) == 1:
		// K ⊕ K·b = K·¬b
		if s.mixed {
			return append(gates, h^mct.Mixed(0, b, 0)), true
		}
		not := mct.Not(bits.TrailingZeros32(b))
		return append(gates, not, h, not), true
	}
	return nil, false
}

// restrict returns the gate with some of g's controls, as they are in g, and that target.
func restrict(g mct.Gate, controls uint32, target int) mct.Gate {
	return mct.Mixed(controls, g.Negative()&controls, target)
}

// dropEqualNeighbours appends the gates to the empty slice kept, which may share their
// memory, and cancels equal neighbours from the inside out.
func (p *Pass) dropEqualNeighbours(kept, gates []mct.Gate) []mct.Gate {
	for i, g := range gates {
		n := len(kept)
		if n == 0 || kept[n-1] != g {
			kept = append(kept, g)
		} else if p.Model.PeresPays() && n > 1 && i+1 < len(gates) && g.NumControls() == 1 && kept[n-2] != gates[i+1] &&
			mct.IsPeres(kept[n-2], g) && mct.IsPeres(g, gates[i+1]) {
			kept = append(kept, g) // two Peres pairs are cheaper than their Toffoli gates alone
		} else {
			kept = kept[:n-1]
		}
	}
	return kept
}

func hasEqualNeighbours(gates []mct.Gate) bool {
	for i := 1; i < len(gates); i++ {
		if gates[i] == gates[i-1] {
			return true
		}
	}
	return false
}
