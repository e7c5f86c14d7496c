package walk

import (
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// stop is one α of the outer walk: after the gates, it is the product of the control lines.
type stop struct {
	gates    []mct.Gate
	controls uint32
}

// searchStops finds an outer walk in which nearly every Peres gate shows a new
// function. The duals are those of 1 and of each stop's α.
func searchStops(shape Shape, random *rand.Rand) (stops []stop, duals []gf2.Vector) {
	count, first := shape.Outer, shape.Inner
	b, l := newBasis(count, random), inputLines(count)
	// Only the product of all lines has odd weight, so parity is its dual.
	stops = []stop{{controls: (1<<count - 1) << first}}
	duals = []gf2.Vector{b.add(constant(count), nil), constant(count)}
	if count == 1 {
		return stops, duals
	}
	take := func(line int, gates []mct.Gate) bool {
		dual := b.add(l[line], duals)
		if dual != nil {
			stops, duals = append(stops, stop{gates, 1 << (first + line)}), append(duals, dual)
		}
		return dual != nil
	}
	for line := range count {
		take(line, nil)
	}
	var idle []mct.Gate // steps that showed nothing new
	for misses := 0; b.missing() > 0; {
		order := random.Perm(count)
		step := peres{order[0], order[1], order[2]}
		l.advance(step)
		gates := slices.Concat(idle, step.gates(first))
		misses++
		switch {
		case take(step.target, gates):
			idle, misses = nil, 0
		case misses > 8*count*count*count: // every step has been drawn several times, so none from here helps
			idle, misses = gates, 0
		default:
			l.retreat(step)
		}
	}
	return stops, duals
}
