package kcycle

// A kernel's rows can stand for a block's rows in many ways: each cycle may be
// rotated, cycles of equal length may trade places, and the kernel may run
// backwards. The choice fixes the columns that π has to make on the core lines.

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// casting is one assignment of roles.
type casting struct {
	kernel    *kernel
	backwards bool
	goals     [maxCore]column // one for each of the kernel's core lines
	distances [maxCore]int    // a guess at the price of making each goal
	distance  int             // their sum
}

// castings walks through the roles, mostly downhill, and returns the most promising ones that it met.
func (s *search) castings(start *state, k *kernel, steps, count int) []*casting {
	random := rand.New(rand.NewPCG(2, 2))
	core := slices.Collect(mct.Lines(k.core))
	seen := map[[maxCore]column]*casting{}
	var met []*casting
	var roles [maxRows]uint32
	copy(roles[:], k.cycles.rows())
	var current *casting
	for range steps {
		next, backwards := roles, false
		if current != nil {
			backwards = current.backwards != recast(&next, k.cycles, random)
		}
		var goals [maxCore]column
		for i, line := range core {
			for row, role := range next {
				goals[i] |= column(role>>line&1) << row
			}
		}
		c := seen[goals]
		if c == nil {
			c = &casting{kernel: k, backwards: backwards, goals: goals}
			for i := range core {
				c.distances[i] = s.distance(start, goals[i])
				c.distance += c.distances[i]
			}
			seen[goals], met = c, append(met, c)
		}
		if current == nil || c.distance <= current.distance+random.IntN(4) {
			roles, current = next, c
		}
	}
	slices.SortStableFunc(met, func(a, b *casting) int { return cmp.Compare(a.distance, b.distance) })
	return met[:min(count, len(met))]
}

// recast changes the roles at random, and reports whether it reversed the cycles.
func recast(roles *[maxRows]uint32, kind block, random *rand.Rand) (reversed bool) {
	var cycles [maxRows / 2][]uint32
	rest := roles[:]
	for i, cycle := range kind {
		cycles[i], rest = rest[:len(cycle)], rest[len(cycle):]
	}
	if random.IntN(8) == 0 {
		for _, cycle := range cycles {
			slices.Reverse(cycle)
		}
		return true
	}
	a, b := cycles[random.IntN(len(kind))], cycles[random.IntN(len(kind))]
	if len(a) == len(b) {
		for i := range a {
			a[i], b[i] = b[i], a[i]
		}
	}
	by := random.IntN(len(a))
	slices.Reverse(a[:by])
	slices.Reverse(a[by:])
	slices.Reverse(a)
	return false
}

// distance guesses the price of making the goal on some line.
func (s *search) distance(from *state, goal column) int {
	if rest := from.span.reduce(newSum(goal, 0)); rest.value() == 0 {
		fewest := bits.OnesCount32(rest.terms())
		for i, a := range from.dependencies() {
			fewest = min(fewest, bits.OnesCount32(rest.terms()^a))
			for _, b := range from.dependencies()[:i] {
				fewest = min(fewest, bits.OnesCount32(rest.terms()^a^b))
			}
		}
		return fewest - 1
	}
	// It takes Toffoli gates. The rows in which the nearest column is wrong give the walk a slope.
	wrong := maxRows
	for _, c := range from.columns[:s.lines] {
		wrong = min(wrong, bits.OnesCount16(uint16(c^goal)), bits.OnesCount16(uint16(c^goal^from.ones)))
	}
	return 2*s.toffoli + wrong
}
