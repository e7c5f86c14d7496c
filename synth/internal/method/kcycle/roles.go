package kcycle

// A kernel's rows can stand for a block's rows in many ways: each cycle may be
// rotated, cycles of equal length may trade places, and the kernel may run
// backwards. The choice fixes the columns that π has to make on the core lines.

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// assignment says which row of a kernel stands for each row of a block.
type assignment struct {
	kernel    *kernel
	backwards bool
	goals     [maxCore]column // one for each of the kernel's core lines
	distances [maxCore]int    // a guess at the price of making each goal
	distance  int             // their sum
}

// maxClimb bounds, in CNOTs, how far uphill one step of the walk through the roles may go.
const maxClimb = 4

// assignments walks through the roles, mostly downhill, and returns the most promising ones that it met.
func (s *search) assignments(start *state, k *kernel, steps, count int) []*assignment {
	random := rand.New(rand.NewPCG(2, 2))
	core := mct.List(k.core)
	seen := map[[maxCore]column]*assignment{}
	var met []*assignment
	var roles [maxRows]uint32
	copy(roles[:], k.cycles.rows())
	var current *assignment
	for range steps {
		next, backwards := roles, false
		if current != nil {
			backwards = current.backwards != reassign(&next, k.cycles, random)
		}
		var goals [maxCore]column
		for i, line := range core {
			for row, role := range next {
				goals[i] |= column(role>>line&1) << row
			}
		}
		c := seen[goals]
		if c == nil {
			c = &assignment{kernel: k, backwards: backwards, goals: goals}
			for i := range core {
				c.distances[i] = s.distance(start, goals[i])
				c.distance += c.distances[i]
			}
			seen[goals], met = c, append(met, c)
		}
		if current == nil || c.distance <= current.distance+s.params.Mix(0, random.IntN(maxClimb)) {
			roles, current = next, c
		}
	}
	slices.SortStableFunc(met, func(a, b *assignment) int { return cmp.Compare(a.distance, b.distance) })
	return met[:min(count, len(met))]
}

// reassign changes the roles at random, and reports whether it reversed the cycles.
func reassign(roles *[maxRows]uint32, kind block, random *rand.Rand) (reversed bool) {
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
	if rest := from.span.Reduce(gf2.NewSum(goal, 0)); rest.Value() == 0 {
		fewest := bits.OnesCount32(rest.Terms())
		for i, a := range from.dependencies() {
			fewest = min(fewest, bits.OnesCount32(rest.Terms()^a))
			for _, b := range from.dependencies()[:i] {
				fewest = min(fewest, bits.OnesCount32(rest.Terms()^a^b))
			}
		}
		return s.params.Mix(0, fewest-1)
	}
	// It takes Toffoli gates. The rows in which the nearest column is wrong give the walk a slope.
	wrong := maxRows
	for _, c := range from.columns[:s.lines] {
		wrong = min(wrong, bits.OnesCount32(c^goal), bits.OnesCount32(c^goal^from.ones))
	}
	return s.params.Mix(2, wrong)
}
