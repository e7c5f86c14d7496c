package embed

// The states of the beam search.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/hash"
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
	// overwritten has, for each output, its home and the lines whose present values will
	// be gone when its turn comes. No one gate adds a monomial that holds any of them.
	overwritten        []uint32
	weight, collisions int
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
// the lines. Without it the relabellings of one state would fill the beam of a symmetric function.
func (s *state) shape() uint64 {
	total := uint64(s.known)
	var colours [32]uint64
	for k, p := range s.rest {
		colours[s.homes[k]] += hash.Mix(^uint64(k))
		colours[len(s.columns)-len(s.rest)+k] += hash.Mix(^uint64(k << 8))
		for _, monomial := range p {
			colour := hash.Mix(uint64(k<<8 | bits.OnesCount32(monomial) + 1))
			for line := range mct.Lines(monomial) {
				colours[line] += colour
			}
		}
	}
	for line, colour := range colours[:len(s.columns)] {
		colours[line] = hash.Mix(colour)
	}
	for k, p := range s.rest {
		for _, monomial := range p {
			sum := uint64(k)
			for line := range mct.Lines(monomial) {
				sum += colours[line]
			}
			total += hash.Mix(sum + 1)
		}
	}
	return total
}

func (s *state) readsOverwritten() bool {
	for k, p := range s.rest {
		for _, monomial := range p {
			if monomial&s.overwritten[k] != 0 {
				return true
			}
		}
	}
	return false
}
