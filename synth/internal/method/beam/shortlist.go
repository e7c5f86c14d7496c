package beam

import (
	"math"
	"slices"
)

// shortlist keeps the least of the keys offered to it. A key has a score in its
// high bits and says in its low bits which move from which state earned it, so
// the outcome does not depend on the order of the offers.
type shortlist struct {
	size  int
	limit uint64 // no key from here up can be among the least
	keys  []uint64
}

func (s *shortlist) reset(size int) {
	s.size, s.limit, s.keys = size, math.MaxUint64, s.keys[:0]
}

func (s *shortlist) offer(key uint64) {
	if key < s.limit {
		if s.keys = append(s.keys, key); len(s.keys) >= 2*s.size {
			s.trim()
		}
	}
}

// trim drops all but the least keys, by Hoare's selection.
func (s *shortlist) trim() {
	keys, last := s.keys, s.size-1
	if len(keys) <= s.size {
		return
	}
	for low, high := 0, len(keys)-1; low < high; {
		pivot, i, j := keys[last], low, high
		for i <= j {
			for keys[i] < pivot {
				i++
			}
			for pivot < keys[j] {
				j--
			}
			if i <= j {
				keys[i], keys[j] = keys[j], keys[i]
				i, j = i+1, j-1
			}
		}
		if j < last {
			low = i
		}
		if last < i {
			high = j
		}
	}
	s.keys, s.limit = keys[:s.size], keys[last]
}

// sorted returns the least keys in ascending order, valid until the next reset.
func (s *shortlist) sorted() []uint64 {
	s.trim()
	slices.Sort(s.keys)
	return s.keys
}

// scramble spreads the bits of x, to break ties and to hash.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}
