package embed

// The states of the beam search.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// plan says where the outputs will be, and in which order they will be finished.
type plan struct{ homes, order []int }

// state is a circuit's beginning, and what is left to do.
type state struct {
	*plan
	parent *state
	move   move
	// columns has the value on each row of each variable: the lines, then the finished outputs.
	columns []gf2.Vector
	rest    []polynomial // for each output, what its home still lacks
	known   int          // how many outputs, in their order, have such a polynomial
	// tangled has, for each output, its home and the lines whose present values will
	// be gone when its turn comes. No one gate adds a monomial that holds any of them.
	tangled         []uint32
	weight, clashes int
}

func (s *state) gates() (gates []mct.Gate) {
	for ; s.parent != nil; s = s.parent {
		gates = append(gates, mct.Inverse(s.move.gates())...)
	}
	slices.Reverse(gates)
	return gates
}

// after returns the state that the move leads to, with the polynomials substituted.
func (s *state) after(m move) *state {
	next := &state{parent: s, move: m, columns: s.columns, plan: s.plan, known: s.known, rest: slices.Clone(s.rest)}
	for _, g := range m.gates() {
		for _, k := range s.order[:s.known] {
			next.rest[k] = next.rest[k].after(g, s.homes[k])
		}
	}
	return next
}

// shape is a hash of the polynomials that does not depend on the numbering of
// the lines. Without it the twins of one state would fill the beam of a symmetric function.
func (s *state) shape() uint64 {
	hash := uint64(s.known)
	var colours [32]uint64
	for k, p := range s.rest {
		colours[s.homes[k]] += scramble(^uint64(k))
		colours[len(s.columns)-len(s.rest)+k] += scramble(^uint64(k << 8))
		for _, monomial := range p {
			colour := scramble(uint64(k<<8 | bits.OnesCount32(monomial)))
			for line := range mct.Lines(monomial) {
				colours[line] += colour
			}
		}
	}
	for line, colour := range colours[:len(s.columns)] {
		colours[line] = scramble(colour)
	}
	for k, p := range s.rest {
		for _, monomial := range p {
			sum := uint64(k)
			for line := range mct.Lines(monomial) {
				sum += colours[line]
			}
			hash += scramble(sum)
		}
	}
	return hash
}

// scramble is the mixing function of SplitMix64.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (s *state) isTangled() bool {
	for k, p := range s.rest {
		for _, monomial := range p {
			if monomial&s.tangled[k] != 0 {
				return true
			}
		}
	}
	return false
}
