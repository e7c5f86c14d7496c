package embed

// The stage that settles a line when no output can go straight onto one.
//
// Rows that agree on the settled lines and on the waiting outputs form a group,
// and only the remaining garbage lines will tell them apart. So neither value of
// the line may take more rows of a group than those lines have patterns. Pairs
// of a crowded group that must end up on different sides make sure of it.

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// halve settles the open line that needs the least change, for one of the given
// outputs to be finished on later, or as garbage if there are none.
func (s *stageBuilder) halve(outputs uint32) error {
	lines := s.open
	if outputs != 0 {
		// The outputs take the open lines in order.
		turn := s.random.IntN(bits.OnesCount32(outputs))
		k, line := nthLine(outputs, turn), nthLine(lines, turn)
		s.homes[k], s.waiting, s.later, lines = line, s.waiting&^(1<<k), append(s.later, k), 1<<line
	}
	groups, count := s.groups()
	room := 1 << (bits.OnesCount32(s.open) - 1 - bits.OnesCount32(s.waiting))
	best, least := -1, 0.0
	for line := range mct.Lines(lines) {
		excess := 0
		for _, size := range s.sides(groups, count, line) {
			excess += max(0, int(size)-room)
		}
		if score := (float64(excess) + s.noise) * (1 + s.noise*s.random.Float64()); best < 0 || score < least {
			best, least = line, score
		}
	}
	s.open &^= 1 << best
	gate, err := s.meet(s.partings(groups, count, best, room), best, 0)
	if err == nil {
		s.take(gate)
		s.mixedUp = s.mixedUp || len(gate.gates) > s.lines
	}
	return err
}

func nthLine(mask uint32, n int) int {
	for range n {
		mask &= mask - 1
	}
	return bits.TrailingZeros32(mask)
}

// groups numbers each row's group, from 0 to count-1.
func (s *stageBuilder) groups() (groups []int32, count int) {
	to := make([]int, s.outputs) // the waiting outputs take the places of open lines
	for turn := range bits.OnesCount32(s.waiting) {
		to[nthLine(s.waiting, turn)] = nthLine(s.open, turn)
	}
	groups, numbers := make([]int32, len(s.rows)), make([]int32, 1<<s.lines)
	for row, point := range s.points {
		key := point&^s.open | mct.RelabelMask(s.values[row]&s.waiting, to)
		if numbers[key] == 0 {
			count++
			numbers[key] = int32(count)
		}
		groups[row] = numbers[key] - 1
	}
	return groups, count
}

// sides counts the rows of group g with value v on the line in entry 2g+v.
func (s *stageBuilder) sides(groups []int32, count, line int) []int32 {
	sizes := make([]int32, 2*count)
	for row, point := range s.points {
		sizes[2*groups[row]+int32(point>>line&1)]++
	}
	return sizes
}

// partings returns demands that leave at most room rows of each group on either side of the line.
func (s *stageBuilder) partings(groups []int32, count, line, room int) (demands []demand) {
	// Each pair takes one row off the most that a side can get.
	needed, sizes := make([]int32, count), s.sides(groups, count, line)
	for g := range needed {
		needed[g] = sizes[2*g] + sizes[2*g+1] - int32(room)
	}
	paired := make([]bool, len(s.rows))
	// Rows that differ in this line alone part whatever the gate does.
	for row, point := range s.points {
		if other := s.at[point|1<<line]; other >= 0 && int(other) != row && groups[other] == groups[row] {
			paired[row], paired[other] = true, true
			needed[groups[row]]--
		}
	}
	// Then come rows that are on different sides already, and then any. Those that wait are chained.
	for _, mask := range []uint32{1, 0} {
		last, before := make([]int32, 2*count), make([]int32, len(s.rows)) // numbered from 1
		for row, point := range s.points {
			g := groups[row]
			if paired[row] || needed[g] <= 0 {
				continue
			}
			side := 2*g + int32(point>>line&mask)
			if opposite := &last[side^int32(mask)]; *opposite == 0 {
				before[row], last[side] = last[side], int32(row+1)
			} else {
				other := *opposite - 1
				*opposite, paired[row], paired[other] = before[other], true, true
				needed[g]--
				demands = append(demands, demand{point, s.points[other], (point^s.points[other])>>line&1 == 0})
			}
		}
	}
	return demands
}
