package gf2

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// Sum is a vector of 32 bits, together with a set of terms whose sum it is. Sums add by xor.
type Sum uint64

// NewSum returns the vector that is the sum of those terms.
func NewSum(value, terms uint32) Sum { return Sum(value) | Sum(terms)<<32 }

// Value is the vector.
func (s Sum) Value() uint32 { return uint32(s) }

// Terms is the set of terms.
func (s Sum) Terms() uint32 { return uint32(s >> 32) }

// Span is a subspace that grows one vector at a time, by Gaussian elimination. The zero value is {0}.
type Span struct {
	basis [mct.MaxLines]Sum // no later value has the lowest bit of an earlier one
	rank  int
}

// Dimension is the number of independent vectors.
func (s *Span) Dimension() int { return s.rank }

// Clear makes the span {0}.
func (s *Span) Clear() { s.rank = 0 }

// Reduce takes out of v all that the span holds. The value that remains is 0
// if v lies in the span. The result is linear in v.
func (s *Span) Reduce(v Sum) Sum {
	for _, b := range s.basis[:s.rank] {
		v ^= b & -(v >> (bits.TrailingZeros64(uint64(b)) & 63) & 1)
	}
	return v
}

// AddSum extends the span by v. If v lies in it already, AddSum returns the terms that show so: they sum to 0.
func (s *Span) AddSum(v Sum) (dependency uint32, independent bool) {
	v = s.Reduce(v)
	if v.Value() == 0 {
		return v.Terms(), false
	}
	s.basis[s.rank] = v
	s.rank++
	return 0, true
}

// Terms is the set of all terms in the independent vectors.
func (s *Span) Terms() (terms uint32) {
	for _, b := range s.basis[:s.rank] {
		terms |= b.Terms()
	}
	return terms
}

// Add extends the span by v, as the next term, and reports whether v was outside it.
func (s *Span) Add(v uint32) bool {
	_, independent := s.AddSum(NewSum(v, 1<<s.rank))
	return independent
}

// Coordinates is the set of terms that sum to v, which must lie in the span.
func (s *Span) Coordinates(v uint32) uint32 { return s.Reduce(NewSum(v, 0)).Terms() }

// Basis returns the reduced echelon basis in ascending order: the highest bit of each vector is in no other.
func (s *Span) Basis() (basis []uint32) {
	for _, b := range s.basis[:s.rank] {
		v := b.Value()
		for _, other := range basis {
			v = min(v, v^other) // clears the highest bit of other
		}
		for i, other := range basis {
			basis[i] = min(other, other^v)
		}
		basis = append(basis, v)
	}
	slices.Sort(basis)
	return basis
}

// Orthogonal returns a basis of the masks on that many lines that meet every
// vector of the span in an even number of bits.
func (s *Span) Orthogonal(lines int) (masks []uint32) {
	basis, free := s.Basis(), mct.Range(0, lines)
	for _, v := range basis {
		free &^= 1 << (bits.Len32(v) - 1)
	}
	for line := range mct.Lines(free) {
		mask := uint32(1) << line
		for _, v := range basis {
			mask |= v >> line & 1 << (bits.Len32(v) - 1)
		}
		masks = append(masks, mask)
	}
	return masks
}
