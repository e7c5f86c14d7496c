package profile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// CycleCount is the number of cycles of one length.
type CycleCount struct {
	Length int `json:"length"`
	Count  int `json:"count"`
}

// CycleType counts the cycles of each length, longest first. A fixed row is a cycle of length 1.
type CycleType []CycleCount

// shownLengths is the most lengths that String spells out.
const shownLengths = 12

// String writes the type as "8 3^2 1^2": one 8-cycle, two 3-cycles and two
// fixed rows. Of very many lengths it gives the longest and counts the rest.
func (t CycleType) String() string {
	var words []string
	for _, c := range t[:min(len(t), shownLengths)] {
		words = append(words, strings.TrimSuffix(fmt.Sprintf("%d^%d", c.Length, c.Count), "^1"))
	}
	if len(t) > shownLengths {
		rest := 0
		for _, c := range t[shownLengths:] {
			rest += c.Count
		}
		words = append(words, fmt.Sprintf("and %d shorter", rest))
	}
	return strings.Join(words, " ")
}

func (t CycleType) odd() bool {
	swaps := 0
	for _, c := range t {
		swaps += (c.Length - 1) * c.Count
	}
	return swaps%2 == 1
}

// Following one long cycle through a large table waits for memory at every
// step. So the cycles are cut at every row that is a multiple of markerGap,
// and many of the stretches between those markers are walked side by side.
const (
	markerGap = 256
	walkers   = 32
)

// stretch is the way from a marker to the row that a walker has reached.
type stretch struct{ marker, row, length uint32 }

func cycleType(values []uint32) CycleType {
	seen := make([]uint64, (len(values)+63)/64)
	counts := map[int]int{}
	stretches := walkStretches(values, seen)
	for _, s := range stretches {
		length := 0
		for at := &stretches[s.marker]; at.length != 0; at = &stretches[at.row/markerGap] {
			length += int(at.length)
			at.length = 0
		}
		counts[length]++
	}
	fixed := 0
	for start := range values { // the cycles that pass no marker
		length := 0
		for x := uint32(start); seen[x/64]>>(x%64)&1 == 0; x = values[x] {
			seen[x/64] |= 1 << (x % 64)
			length++
		}
		if length == 1 {
			fixed++
		} else if length > 1 {
			counts[length]++
		}
	}
	counts[1] += fixed
	var t CycleType
	for _, length := range slices.Backward(slices.Sorted(maps.Keys(counts))) {
		if length > 0 && counts[length] > 0 {
			t = append(t, CycleCount{length, counts[length]})
		}
	}
	return t
}

// walkStretches goes from each marker to the next, and marks the rows on the way.
func walkStretches(values []uint32, seen []uint64) []stretch {
	done := make([]stretch, (len(values)+markerGap-1)/markerGap)
	var active []stretch
	for next := uint32(0); int(next) < len(done) || len(active) > 0; {
		for ; int(next) < len(done) && len(active) < walkers; next++ {
			active = append(active, stretch{marker: next, row: next * markerGap})
		}
		for i := range active {
			s := &active[i]
			seen[s.row/64] |= 1 << (s.row % 64)
			s.row = values[s.row]
			s.length++
		}
		for i := len(active) - 1; i >= 0; i-- {
			if s := active[i]; s.row%markerGap == 0 {
				done[s.marker], active[i] = s, active[len(active)-1]
				active = active[:len(active)-1]
			}
		}
	}
	return done
}
